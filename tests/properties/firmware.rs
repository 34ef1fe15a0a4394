//! The kernel as firmware has it: codes of one byte where they fit, errors that refer to the table, and
//! lists of exactly the sizes that the macro gives them. Firmware's lists drop what does not fit without
//! a word, and these report it.

use crate::compare::{BUDGETS, Subject};
use crate::for_grammars;
use crate::random::Style;
use crate::seeds::effort;
use cfg_compiler::plan::memory::{Limit, Memory, least_ram};
use cfg_compiler::table::Table as Owned;
use cfg_compiler::with_table_fields;
use cfg_runtime::__private::{Alphabet, Code, Config, Kernel, List, Table};
use cfg_runtime::Error;
use cfg_tool::engine::{Checker, view};
use fastrand::Rng;
use std::cell::Cell;

const LISTS: [&str; 5] = ["frames", "items", "columns", "pool", "scratch"];

thread_local! {
    static BOUNDS: Cell<[usize; 5]> = const { Cell::new([0; 5]) };
    static OVERFLOWED: Cell<Option<&'static str>> = const { Cell::new(None) };
}

/// The list with this place in [`LISTS`].
#[derive(Clone)]
struct Bounded<T, const LIST: usize>(Vec<T>);

impl<T: Copy, const LIST: usize> List<T> for Bounded<T, LIST> {
    const NEW: Self = Self(Vec::new());

    fn view(&self) -> &[T] {
        &self.0
    }

    fn view_mut(&mut self) -> &mut [T] {
        &mut self.0
    }

    fn append(&mut self, elements: &[T]) {
        self.0.extend_from_slice(elements);
        if self.0.len() > BOUNDS.get()[LIST] {
            OVERFLOWED.set(Some(LISTS[LIST]));
        }
    }

    fn keep(&mut self, len: usize) {
        self.0.truncate(len);
    }
}

/// A table that lasts for ever, as one in flash does.
#[derive(Clone, Copy)]
struct Flash<C: 'static>(Table<'static, C>, &'static Alphabet);

impl<C: Code> Flash<C> {
    fn new(table: Owned<C>, alphabet: fn(&Table<'static, C>) -> Alphabet) -> Self {
        let table = view(Box::leak(Box::new(table)));
        Self(table, Box::leak(Box::new(alphabet(&table))))
    }
}

/// A table as the compiler has it, and as it is emitted.
struct Image {
    table: Owned,
    flash: Width,
}

enum Width {
    Narrow(Flash<u8>),
    Wide(Flash<u16>),
}

impl Image {
    fn new(table: Owned) -> Self {
        let flash = match table.wide {
            true => Width::Wide(Flash::new(table.clone(), Table::<u16>::alphabet)),
            false => Width::Narrow(Flash::new(narrowed(&table), Table::<u8>::alphabet)),
        };
        Self { table, flash }
    }
}

struct Board<C: 'static> {
    flash: Flash<C>,
    memory: Memory,
}

impl<C: Code> Config for Board<C> {
    type Code = C;
    type Frames = Bounded<C, 0>;
    type Items = Bounded<u32, 1>;
    type Columns = Bounded<u32, 2>;
    type Pool = Bounded<u32, 3>;
    type Scratch = Bounded<u32, 4>;
    type Registers = [u8; 4];

    fn table(&self) -> Table<'_, C> {
        self.flash.0
    }

    fn alphabet(&self) -> Option<&'static Alphabet> {
        Some(self.flash.1)
    }

    fn capacity(&self) -> usize {
        self.memory.capacity
    }

    fn pool_words(&self) -> usize {
        self.memory.pool
    }

    fn scratch_words(&self) -> usize {
        self.memory.scratch
    }
}

/// An element of one of a table's arrays, as it is emitted with narrow codes.
trait Narrow {
    type Output;
    fn narrow(&self) -> Self::Output;
}

macro_rules! impl_narrow {
    ($($from:ty => $to:ty: $convert:expr;)*) => {$(
        impl Narrow for $from {
            type Output = $to;
            fn narrow(&self) -> $to {
                $convert(*self)
            }
        }
    )*};
}
impl_narrow! {
    u16 => u8: |code| code as u8;
    [u16; 3] => [u8; 3]: |codes: [u16; 3]| codes.map(|code| code as u8);
    u8 => u8: std::convert::identity;
    [u32; 4] => [u32; 4]: std::convert::identity;
}

fn narrowed(table: &Owned) -> Owned<u8> {
    macro_rules! narrow {
        (
            arrays { $($(#[$_array_doc:meta])* $array:ident: $_element:ty,)* }
            numbers { $($(#[$_number_doc:meta])* $number:ident: $_type:ty,)* }
        ) => {
            Owned {
                wide: false,
                $($array: table.$array.iter().map(Narrow::narrow).collect(),)*
                $($number: table.$number,)*
            }
        };
    }
    with_table_fields!(narrow)
}

/// The verdict, which `push` and `check` must agree on, or the list that overflowed once the one that is
/// `lowered` has one element less.
fn run(
    image: &Image,
    limit: Limit,
    input: &[u8],
    lowered: Option<usize>,
) -> Result<Result<(), Error>, &'static str> {
    fn verdict<C: Code>(board: &Board<C>, input: &[u8]) -> Result<(), Error> {
        let mut kernel = Kernel::new();
        let pushed = input.iter().try_for_each(|&byte| kernel.push(board, byte));
        let pushed = pushed.and_then(|()| kernel.finish(board));
        assert_eq!(Kernel::new().check(board, input), pushed);
        pushed
    }
    let memory = Memory::new(&image.table, limit);
    let mut bounds = [
        memory.frames,
        memory.items,
        memory.columns,
        memory.pool,
        memory.scratch,
    ];
    if let Some(list) = lowered {
        bounds[list] = bounds[list].saturating_sub(1);
    }
    BOUNDS.set(bounds);
    let verdict = match image.flash {
        Width::Narrow(flash) => verdict(&Board { flash, memory }, input),
        Width::Wide(flash) => verdict(&Board { flash, memory }, input),
    };
    OVERFLOWED.take().map_or(Ok(verdict), Err)
}

/// Calls `test` with a checker, a limit and an input, for many of each.
fn for_cases(grammars: u64, mut test: impl FnMut(&Checker, &Image, Limit, &[u8])) {
    let mut on_grammar = |subject: &Subject, rng: &mut Rng| {
        let inputs = [2, 5, 12, 40].map(|len| subject.walk(&mut |below| rng.usize(..below), len));
        for budget in BUDGETS {
            let compile = || Checker::new(subject.grammar, budget).unwrap();
            let checker = compile();
            let table = match rng.usize(..4) {
                0 => compile().for_speed().table().clone(),
                _ => checker.table().clone(),
            };
            let mut limits = Vec::from([1, 2, 5, 33].map(Limit::Capacity));
            // What `#[ram]` has room for depends on the width of the codes.
            if table.wide == checker.table().wide {
                limits.extend([0, 200].map(|more| Limit::Ram(least_ram(&table) + more)));
            }
            let image = Image::new(table);
            for limit in limits {
                inputs
                    .iter()
                    .for_each(|input| test(&checker, &image, limit, input));
            }
        }
    };
    for style in [Style::SMALL, Style::NESTING] {
        for_grammars(grammars, style, &mut on_grammar);
    }
    for_grammars(grammars / 8, Style::LARGE, on_grammar);
}

#[test]
fn narrow_codes_and_exact_lists_give_the_same_answers() {
    let (mut narrow, mut wide) = (0, 0);
    for_cases(effort(100, 300), |checker, image, limit, input| {
        let expected = Ok(checker.check(input, limit));
        assert_eq!(
            run(image, limit, input, None),
            expected,
            "{limit:?} on {input:?}"
        );
        *if image.table.wide {
            &mut wide
        } else {
            &mut narrow
        } += 1;
    });
    assert!(narrow > wide && wide > 0, "{narrow} narrow, {wide} wide");
}

#[test]
fn a_list_that_is_one_element_too_short_is_noticed() {
    let mut noticed = [false; LISTS.len()];
    for_cases(80, |_, image, limit, input| {
        for (list, noticed) in noticed.iter_mut().enumerate().filter(|it| !*it.1) {
            *noticed = run(image, limit, input, Some(list)) == Err(LISTS[list]);
        }
    });
    assert_eq!(noticed, [true; LISTS.len()], "{LISTS:?}");
}
