//! The tables that nodes come from.

use super::events::Doubts;
use super::forest::Full;
use super::step::{Op, Step};
use super::transducer::Positions;
use crate::cyk::Kernel;
use crate::cyk::storage::Config;
use crate::table::{Class, Code, Machine, State, Table};
use core::marker::PhantomData;

/// A deterministic pushdown transducer from bytes to nodes.
#[derive(Clone, Copy)]
pub struct Transducer<'a, C> {
    /// Its cells shift, or escape to one of the `chains`.
    pub table: Table<'a, C>,
    /// The first step and the target of each.
    pub chains: &'a [[u16; 2]],
    /// Their steps.
    pub steps: &'a [Step],
    /// The chain for each frame, for all the switches.
    pub cases: &'a [u16],
    /// A bit for each operation that some step has. The others cost no flash.
    pub ops: u32,
    /// The class for the end of the input. The next one is for a pause in it.
    pub end_class: usize,
    /// The class for a whole counted field, if the grammar has any.
    pub field_class: Option<usize>,
    /// Whether errors can be told from this table, without a [`Witness`].
    pub is_exact: bool,
    /// Whether a doubt can ever hold back the text of a leaf.
    pub holds_text: bool,
    /// How many rules are shown, notes included.
    pub shown: usize,
    /// The first of them that stands for a note.
    pub notes: usize,
    /// For each of them, 1 if it is a leaf. Only with doubts.
    pub leaves: &'a [u8],
    /// The forest's code for each of its states, ascending, and this table's. Only with doubts.
    pub resumes: &'a [[u16; 2]],
}

impl<C: Code> Transducer<'_, C> {
    #[inline(always)]
    pub(super) fn uses(&self, op: Op) -> bool {
        self.ops & op.bit() != 0
    }

    #[inline(always)]
    pub(super) fn has_doubts(&self) -> bool {
        self.uses(Op::Doubt) || self.uses(Op::DoubtAtStart)
    }

    #[inline(always)]
    pub(super) fn idle_class(&self) -> Class {
        Class(self.end_class + 1)
    }

    #[inline(always)]
    pub(super) fn is_leaf(&self, rule: usize) -> bool {
        self.leaves.get(rule) == Some(&1)
    }

    /// The state in which to go on once the forest has settled in `state`.
    pub(super) fn resume(&self, state: State) -> State {
        let place = self
            .resumes
            .partition_point(|pair| usize::from(pair[0]) < state.0);
        State(self.resumes.get(place).map_or(0, |pair| pair[1].into()))
    }
}

/// The forest's rules, with the shown ones kept apart. Machine 0 is the start rule, any machine may
/// be called or match nothing, and a callee need not go on with a shift.
#[derive(Clone, Copy)]
pub struct TreeTable<'a, C> {
    /// The machines. Their classes are the transducer's.
    pub table: Table<'a, C>,
    /// The class that stands for the end of the input.
    pub end_class: usize,
    /// For each machine, its place among the shown rules; or, if it is hidden, any larger number.
    pub rules: &'a [u16],
    /// For each machine, bit 0 if its nodes count when they are empty, and bit 1 if when they are not.
    /// Trees with the fewest such nodes come first, which keeps cycles out of them.
    pub counted: &'a [u8],
    /// How many rules are shown.
    pub shown: usize,
    /// Whether any machine can lead to a call of itself.
    pub nests: bool,
}

impl<C: Code> TreeTable<'_, C> {
    #[inline(always)]
    pub(super) fn rule(&self, machine: Machine) -> Option<usize> {
        let rule = usize::from(*self.rules.get(machine.0)?);
        (rule < self.shown).then_some(rule)
    }

    #[inline(always)]
    pub(super) fn is_counted(&self, machine: Machine, is_empty: bool) -> bool {
        let bit = if is_empty { 1 } else { 2 };
        self.counted.get(machine.0).is_some_and(|it| it & bit != 0)
    }
}

/// What to do with a chain's target, once its last step is taken.
#[allow(missing_docs)]
pub enum Ending {
    Shift,
    Stay,
    Switch,
    Doubt { is_at_start: bool },
    Accept,
}

/// Takes the steps of a chain.
pub trait Stepper {
    /// Takes one. Any step but the last gives `Shift`.
    fn take(&mut self, step: Step) -> Result<Ending, Full>;
}

/// Where to find the tables for nodes.
pub trait TreeSource {
    /// The width of the transducer's codes.
    type TransducerCode: Code;
    /// The width of the forest's codes.
    type Code: Code;
    /// The table and storage of `check`.
    type Check: Config;
    /// Its kernel, unless the transducer is exact.
    type Witness: Witness<Self::Check>;
    /// What a stream keeps of a doubt: an array of one, or of none if the transducer leaves none.
    type Doubts: Doubts;
    /// An array with a word for each register that the steps use.
    type Positions: Positions;

    /// The transducer.
    fn transducer(&self) -> Transducer<'_, Self::TransducerCode>;
    /// The forest's rules, which mean nothing unless the transducer has doubts.
    fn tree_table(&self) -> TreeTable<'_, Self::Code>;
    /// The table of `check`.
    fn check(&self) -> Self::Check;
    /// Takes the steps of a chain from the one at `first`. A source with few steps has them as code
    /// instead, so that the optimiser keeps only what each one does.
    #[inline(always)]
    fn take_steps(&self, first: usize, stepper: &mut impl Stepper) -> Result<Ending, Full> {
        for &step in self.transducer().steps.get(first..).ok_or(Full)? {
            match stepper.take(step)? {
                Ending::Shift if !step.is_last() => {}
                ending => return Ok(ending),
            }
        }
        Err(Full)
    }
    /// Called for each record that the forest reads, so that tests can count work.
    #[inline(always)]
    fn count_work(&self) {}
}

/// A [`TreeSource`] that is fixed at compile time.
pub trait CompiledTrees: TreeSource<Witness: Send + Sync> + 'static {
    /// The only value of this type.
    const SOURCE: Self;
    /// If not, the tables are those of another grammar, and nothing may use them.
    const FITS: bool;
    /// Room for the frames and tail calls of a stream.
    type Stack: AsMut<[u16]> + Clone + Send + Sync;
    /// All zeroes.
    const STACK: Self::Stack;
}

/// Fails the build of a program that asks for the nodes of a grammar too large to have any.
#[inline(always)]
pub const fn assert_fits<S: CompiledTrees>() {
    const {
        assert!(
            S::FITS,
            "this grammar's tree table is too large: show fewer rules, or use `check` alone"
        )
    }
}

/// The kernel of `check`, run ahead of the transducer to find counted fields and exact errors.
pub trait Witness<S: Config>: Clone {
    /// Before any input.
    const NEW: Self;
    /// The kernel, if there is one.
    fn kernel(&mut self) -> Option<&mut Kernel<S>>;
}

impl<S: Config> Witness<S> for Kernel<S> {
    const NEW: Self = Self::new();

    #[inline(always)]
    fn kernel(&mut self) -> Option<&mut Self> {
        Some(self)
    }
}

/// No kernel, in no RAM.
#[derive(Clone)]
pub struct NoWitness(PhantomData<()>);

impl<S: Config> Witness<S> for NoWitness {
    const NEW: Self = Self(PhantomData);

    #[inline(always)]
    fn kernel(&mut self) -> Option<&mut Kernel<S>> {
        None
    }
}
