//! Follows every reading of an input at once, straight from the rules, and builds no automaton.

use super::rules::{Item, Rules};
use std::collections::{BTreeMap, BTreeSet};
use std::ptr;

/// An item, by its address.
#[derive(Clone, Copy)]
struct At<'a>(&'a Item);

impl PartialEq for At<'_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.0, other.0)
    }
}

impl Eq for At<'_> {}

impl PartialOrd for At<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for At<'_> {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        ptr::from_ref(self.0).cmp(&ptr::from_ref(other.0))
    }
}

/// Where each labelled number starts and ends, and its encoding.
type Numbers = BTreeMap<usize, (usize, usize, &'static str)>;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Task<'a> {
    Match(At<'a>),
    /// A repetition that has had this many rounds.
    Rounds(At<'a>, u32),
    EndNumber(usize),
    /// This many bytes of a class, at least one.
    Bytes(&'a [u8], u64),
    /// The numbers of the rule that goes on.
    Return(Numbers),
}

/// What is left to do, last first.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Reading<'a> {
    tasks: Vec<Task<'a>>,
    numbers: Numbers,
}

#[derive(Clone)]
pub struct Reference<'a> {
    rules: &'a Rules,
    pub input: Vec<u8>,
    readings: BTreeSet<Reading<'a>>,
    /// The offset and length of each field that has started.
    pub fields: Vec<(usize, u32)>,
    /// A field has started with more bytes than a `u32` can count.
    pub is_too_large: bool,
    /// A field has started beside another reading.
    pub has_had_rivals: bool,
    /// One of those was no field of the same length.
    pub has_had_doubt: bool,
}

impl<'a> Reference<'a> {
    pub fn new(rules: &'a Rules) -> Self {
        let mut reference = Self {
            rules,
            input: Vec::new(),
            readings: BTreeSet::new(),
            fields: Vec::new(),
            is_too_large: false,
            has_had_rivals: false,
            has_had_doubt: false,
        };
        reference.settle(vec![Reading {
            tasks: vec![Task::Match(At(&rules.0[0]))],
            numbers: Numbers::new(),
        }]);
        reference
    }

    pub fn readings(&self) -> usize {
        self.readings.len()
    }

    pub fn is_sentence(&self) -> bool {
        self.readings.iter().any(|reading| reading.tasks.is_empty())
    }

    pub fn expected(&self) -> BTreeSet<u8> {
        let classes = self.readings.iter().map(|it| match it.tasks.last() {
            Some(Task::Bytes(class, _)) => *class,
            _ => &[],
        });
        classes.flatten().copied().collect()
    }

    pub fn push(&mut self, byte: u8) {
        self.input.push(byte);
        let mut moved = Vec::new();
        for mut reading in std::mem::take(&mut self.readings) {
            if let Some(Task::Bytes(class, count)) = reading.tasks.pop()
                && class.contains(&byte)
            {
                reading
                    .tasks
                    .extend((count > 1).then(|| Task::Bytes(class, count - 1)));
                moved.push(reading);
            }
        }
        self.settle(moved);
    }

    /// Takes every step that needs no input, the starts of fields last.
    fn settle(&mut self, mut pending: Vec<Reading<'a>>) {
        loop {
            self.readings = self.expand(pending);
            let lengths: BTreeSet<_> = self.readings.iter().map(|it| self.field_len(it)).collect();
            let Some(&Some(len)) = lengths.last() else {
                return;
            };
            self.has_had_rivals |= self.readings.len() > 1;
            self.has_had_doubt |= lengths.len() > 1;
            self.is_too_large = len > u32::MAX.into();
            self.fields
                .extend(u32::try_from(len).map(|len| (self.input.len(), len)));
            pending = Vec::new();
            if len < 0 || self.has_had_doubt {
                return self.readings.clear();
            }
            for mut reading in std::mem::take(&mut self.readings) {
                if let Some(Task::Match(At(Item::Field { class, .. }))) = reading.tasks.pop() {
                    reading
                        .tasks
                        .extend((len > 0).then_some(Task::Bytes(class, len as u64)));
                }
                pending.push(reading);
            }
        }
    }

    /// The readings that wait for a byte or a field, or are complete.
    fn expand(&self, mut pending: Vec<Reading<'a>>) -> BTreeSet<Reading<'a>> {
        let (mut seen, mut waiting) = (BTreeSet::new(), BTreeSet::new());
        while let Some(whole) = pending.pop() {
            if !seen.insert(whole.clone()) {
                continue;
            }
            let (mut reading, here) = (whole.clone(), self.input.len());
            let with = |reading: &Reading<'a>, tasks: &[Task<'a>]| Reading {
                tasks: [&reading.tasks, tasks].concat(),
                numbers: reading.numbers.clone(),
            };
            match reading.tasks.pop() {
                None | Some(Task::Bytes(..) | Task::Match(At(Item::Field { .. }))) => {
                    waiting.insert(whole);
                    continue;
                }
                Some(Task::Match(At(Item::Class(class)))) => {
                    reading.tasks.push(Task::Bytes(class, 1))
                }
                Some(Task::Match(At(Item::Rule(rule)))) => {
                    let outer = Task::Return(std::mem::take(&mut reading.numbers));
                    reading
                        .tasks
                        .extend([outer, Task::Match(At(&self.rules.0[*rule]))]);
                }
                Some(Task::Return(numbers)) => reading.numbers = numbers,
                Some(Task::Match(At(Item::Sequence(parts)))) => {
                    reading
                        .tasks
                        .extend(parts.iter().rev().map(|it| Task::Match(At(it))));
                }
                Some(Task::Match(At(Item::Choice(parts)))) => {
                    pending.extend(
                        parts
                            .iter()
                            .map(|it| with(&reading, &[Task::Match(At(it))])),
                    );
                    continue;
                }
                Some(Task::Match(At(Item::Number(label, encoding, item)))) => {
                    reading.numbers.insert(*label, (here, here, encoding));
                    reading
                        .tasks
                        .extend([Task::EndNumber(*label), Task::Match(At(item))]);
                }
                Some(Task::EndNumber(label)) => reading.numbers.get_mut(&label).unwrap().1 = here,
                Some(Task::Match(repeat)) => reading.tasks.push(Task::Rounds(repeat, 0)),
                Some(Task::Rounds(repeat, done)) => {
                    let Item::Repeat(item, min, max) = repeat.0 else {
                        unreachable!()
                    };
                    if max.is_none_or(|max| done < max) {
                        let again = Task::Rounds(repeat, (done + 1).min(max.unwrap_or(*min)));
                        pending.push(with(&reading, &[again, Task::Match(At(item))]));
                    }
                    if done < *min {
                        continue;
                    }
                }
            }
            pending.push(reading);
        }
        waiting
    }

    /// The length of the field that `reading` waits for. It saturates far above a `u32`.
    fn field_len(&self, reading: &Reading) -> Option<i64> {
        let Some(Task::Match(At(Item::Field {
            label,
            factor,
            offset,
            ..
        }))) = reading.tasks.last()
        else {
            return None;
        };
        let (start, end, encoding) = reading.numbers[label];
        let mut digits: Vec<i64> = self.input[start..end].iter().map(|&it| it.into()).collect();
        let radix = match encoding {
            "decimal" => 10,
            "hex" => 16,
            "varint" => 128,
            _ => 256,
        };
        if radix <= 16 {
            let value = |digit: &i64| char::from(*digit as u8).to_digit(16).unwrap().into();
            digits = digits.iter().map(value).collect();
        } else if encoding != "be" {
            digits.reverse();
        }
        let number = (digits.iter()).fold(0, |sum, digit| (sum * radix + digit).min(1 << 40));
        Some(number * i64::from(*factor) + offset)
            .map(|len| if number >> 32 > 0 { 1 << 40 } else { len })
    }
}
