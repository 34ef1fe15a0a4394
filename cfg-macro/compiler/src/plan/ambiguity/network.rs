//! A grammar's rules as Thompson automata, in which every derivation is a path.

use crate::grammar::byte_set::ByteSet;
use crate::grammar::count::Field;
use crate::grammar::{Expr, Grammar, Marker, RuleId, analysis};

/// A larger network would use up the work before the search begins.
const MOST_POINTS: usize = 60_000;
/// The optional rounds of a count that are written out.
const MOST_OPTIONAL_ROUNDS: u32 = 16;
/// A part that needs more rounds is left out.
const MOST_ROUNDS: u32 = 256;

/// A place in [`Network::points`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PointId(pub usize);

/// A place in a rule's body, and what comes next there.
pub enum Point {
    Take(Terminal, PointId),
    Call(RuleId, PointId),
    Mark(Marker, PointId),
    Choice(Vec<PointId>),
    Finish,
}

/// What a derivation takes from the input.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Terminal {
    Byte(ByteSet),
    Field(Field),
    End,
}

impl Terminal {
    /// What both take.
    pub fn shared_with(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Byte(a), Self::Byte(b)) => a.intersects(b).then(|| Self::Byte(a & b)),
            _ => (self == other).then_some(self),
        }
    }
}

pub struct Network {
    pub points: Vec<Point>,
    /// The rule of each point.
    pub owners: Vec<RuleId>,
    /// The first point of each rule.
    pub entries: Vec<PointId>,
    /// For each rule, the points that call it.
    pub callers: Vec<Vec<PointId>>,
    /// For each rule, the written rule that it was made from.
    pub written: Vec<RuleId>,
    /// For each rule that is shown, the written rule of its nodes.
    pub shown_as: Vec<Option<RuleId>>,
    /// An added rule: the start rule, then the end of the input.
    pub root: RuleId,
    /// Every derivation of fewer bytes than this is a path, or has a shorter one like it.
    pub complete_below: usize,
}

impl Network {
    /// `None` if the plain `grammar` is too large.
    pub fn new(grammar: &Grammar) -> Option<Self> {
        let grammar = &analysis::without_useless(grammar, &[grammar.start]);
        let root = RuleId(grammar.rules.len());
        let shown_as = |rule| grammar.is_shown(rule).then(|| grammar.written(rule));
        let mut network = Self {
            points: Vec::new(),
            owners: Vec::new(),
            entries: Vec::new(),
            callers: vec![Vec::new(); root.0 + 1],
            written: grammar
                .ids()
                .map(|it| grammar.written(it))
                .chain([root])
                .collect(),
            shown_as: grammar.ids().map(shown_as).chain([None]).collect(),
            root,
            complete_below: usize::MAX,
        };
        let nullable = analysis::nullable(grammar);
        for rule in &grammar.rules {
            let finish = network.add(Point::Finish)?;
            let entry = network.before(&rule.body, finish, &nullable)?;
            network.entries.push(entry);
        }
        let finish = network.add(Point::Finish)?;
        let end = network.add(Point::Take(Terminal::End, finish))?;
        let entry = network.add(Point::Call(grammar.start, end))?;
        network.entries.push(entry);
        Some(network)
    }

    /// For the same rules, with none of them built.
    pub fn without_points(&self) -> Self {
        Self {
            points: Vec::new(),
            owners: Vec::new(),
            entries: Vec::new(),
            callers: vec![Vec::new(); self.callers.len()],
            written: self.written.clone(),
            shown_as: self.shown_as.clone(),
            ..*self
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = PointId> + use<> {
        (0..self.points.len()).map(PointId)
    }

    /// The points that follow `point` in its rule.
    pub fn after(&self, point: PointId) -> &[PointId] {
        match &self.points[point.0] {
            Point::Take(_, next) | Point::Call(_, next) | Point::Mark(_, next) => {
                std::slice::from_ref(next)
            }
            Point::Choice(branches) => branches,
            Point::Finish => &[],
        }
    }

    /// The points other than choices that `point` is, or leads to through choices.
    pub fn moves(&self, point: PointId) -> Vec<PointId> {
        let mut seen = std::collections::BTreeSet::new();
        let mut moves = Vec::new();
        let mut pending = vec![point];
        while let Some(point) = pending.pop() {
            match &self.points[point.0] {
                _ if !seen.insert(point) => {}
                Point::Choice(branches) => pending.extend(branches.iter().rev()),
                _ => moves.push(point),
            }
        }
        moves
    }

    /// Adds `point` to the rule that is being built.
    pub fn add(&mut self, point: Point) -> Option<PointId> {
        let id = PointId(self.points.len());
        if let Point::Call(callee, _) = point {
            self.callers[callee.0].push(id);
        }
        self.points.push(point);
        self.owners.push(RuleId(self.entries.len()));
        (id.0 < MOST_POINTS).then_some(id)
    }

    /// The point from which `expr` leads to `next`.
    fn before(
        &mut self,
        expr: &Expr,
        next: PointId,
        nullable: &analysis::RuleSet,
    ) -> Option<PointId> {
        let point = match expr {
            Expr::Bytes(bytes) => Point::Take(Terminal::Byte(*bytes), next),
            Expr::Field(field) => {
                // The search takes a field for one byte, whatever its count.
                self.complete_below = 0;
                Point::Take(Terminal::Field(*field), next)
            }
            Expr::Rule(rule) => Point::Call(*rule, next),
            Expr::Marker(marker) => Point::Mark(*marker, next),
            Expr::Sequence(parts) if !parts.is_empty() => {
                let mut parts = parts.iter().rev();
                return parts.try_fold(next, |next, part| self.before(part, next, nullable));
            }
            // A point even for nothing, so that counts of nothing reach the limit.
            Expr::Sequence(_) => Point::Choice(vec![next]),
            Expr::Choice(parts) => {
                let branches = parts.iter().map(|part| self.before(part, next, nullable));
                Point::Choice(branches.collect::<Option<_>>()?)
            }
            Expr::Repeat { item, min, max } => {
                return self.repeat(item, *min, *max, next, nullable);
            }
            Expr::Form(_) => unreachable!("the grammar is plain"),
        };
        self.add(point)
    }

    fn repeat(
        &mut self,
        item: &Expr,
        min: u32,
        max: Option<u32>,
        exit: PointId,
        nullable: &analysis::RuleSet,
    ) -> Option<PointId> {
        let mut leave_out = |rounds: u32| {
            let bytes = if analysis::is_nullable(item, nullable) {
                0
            } else {
                rounds
            };
            self.complete_below = self.complete_below.min(bytes as usize);
        };
        if min > MOST_ROUNDS {
            leave_out(min);
            return self.add(Point::Choice(Vec::new()));
        }
        let (mut next, mut required) = (exit, min);
        if let Some(max) = max {
            if max - min > MOST_OPTIONAL_ROUNDS {
                leave_out(min + MOST_OPTIONAL_ROUNDS + 1);
            }
            for _ in 0..(max - min).min(MOST_OPTIONAL_ROUNDS) {
                let round = self.before(item, next, nullable)?;
                next = self.add(Point::Choice(vec![exit, round]))?;
            }
        } else {
            let again = self.add(Point::Choice(Vec::new()))?;
            let round = self.before(item, again, nullable)?;
            self.points[again.0] = Point::Choice(vec![exit, round]);
            next = if min == 0 { again } else { round };
            required = min.saturating_sub(1);
        }
        (0..required).try_fold(next, |next, _| self.before(item, next, nullable))
    }
}
