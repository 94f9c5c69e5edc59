//! Decision trees: the order in which patterns look at the parts of a value.
//!
//! One tree serves the check of a `case` and its encoding. A value is missed where no row is left,
//! and a branch can never be taken if no leaf has it.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::data::Family;
use super::pattern::{Pattern, PatternKind, Spelling};
use crate::base::{Limit, Name, Span, guard};
use crate::calculus::Constant;
use crate::expr::{Annotation, Origin};

/// The whole value, or a field of a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Part(u32);

impl Part {
    pub const WHOLE: Self = Self(0);
}

pub enum Decision {
    Leaf(Leaf),
    Switch(Box<Switch>),
}

pub struct Leaf {
    pub branch: usize,
    /// The variables of the branch that are needed, in the order of the text.
    pub bindings: Vec<(Part, Pattern)>,
}

pub struct Switch {
    pub part: Part,
    pub family: Family,
    /// Of the first pattern for the part.
    pub span: Span,
    /// What those patterns say of its type.
    pub annotations: Vec<Annotation>,
    /// The other parts that are needed later.
    pub live: Vec<Part>,
    /// Constructors are in their family's order, and literals in that of the text.
    pub cases: Vec<Case>,
    pub default: Option<Decision>,
    /// Whether the default needs the part itself.
    pub keeps_part: bool,
}

pub struct Case {
    pub head: Head,
    pub fields: Vec<FieldPart>,
    pub decision: Decision,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Head {
    Constructor(usize),
    /// Literals that meet no other constructor pattern are compared whole, however long they are.
    Literal(Constant),
}

pub struct FieldPart {
    pub part: Part,
    /// The first variable for it, if there is one.
    pub name: Option<(Name, Span)>,
    pub is_needed: bool,
}

/// Why patterns make no `case`.
pub enum Flaw {
    /// Two patterns for one part take different types apart.
    Clash { first: Pattern, second: Pattern },
    /// No branch takes these values.
    Missing(Vec<Pattern>),
    /// The branch can never be taken. The other is one that is taken in its place.
    Unreachable { branch: usize, instead: usize },
}

impl Switch {
    /// How many constructors go to the default. All the literals that do count as one.
    pub fn ways_to_default(&self) -> usize {
        match self.cases[0].head {
            Head::Constructor(_) => self.family.positions().len() - self.cases.len(),
            Head::Literal(_) => 1,
        }
    }
}

impl Decision {
    /// Each before those that follow it.
    pub fn switches(&self) -> impl Iterator<Item = &Switch> {
        let mut todo = vec![self];
        std::iter::from_fn(move || {
            loop {
                if let Self::Switch(switch) = todo.pop()? {
                    todo.extend(
                        switch.cases.iter().map(|it| &it.decision).chain(&switch.default).rev(),
                    );
                    return Some(&**switch);
                }
            }
        })
    }
}

/// There is at least one pattern.
pub fn decide(patterns: &[&Pattern]) -> Result<Decision, Box<Flaw>> {
    let row = |(branch, pattern): (usize, &&Pattern)| {
        let mut row = Row { branch, ..Row::default() };
        row.add(Part::WHOLE, pattern);
        row
    };
    let rows = patterns.iter().enumerate().map(row).collect();
    let fates = vec![Fate::Unseen; patterns.len()];
    let mut builder = Builder { parts: 1, fates, known: FxHashMap::default() };
    let decision = builder.decision(rows, None)?;
    for (branch, fate) in builder.fates.into_iter().enumerate() {
        if let Fate::Hidden(instead) = fate {
            return Err(Flaw::Unreachable { branch, instead }.into());
        }
    }
    Ok(decision)
}

/// What is left of one branch's pattern.
#[derive(Clone, Default)]
struct Row {
    branch: usize,
    /// The last is looked at first.
    tests: Vec<(Part, Pattern)>,
    bindings: Vec<(Part, Pattern)>,
    /// What the values of the bindings are made of: parts that have not been taken apart.
    needs: Vec<Part>,
}

impl Row {
    fn add(&mut self, part: Part, pattern: &Pattern) {
        if pattern.family().is_some() {
            if pattern.is_refutable() || pattern.parts().any(Pattern::is_needed) {
                self.tests.push((part, pattern.clone()));
            }
        } else if pattern.is_needed() {
            self.bindings.push((part, pattern.clone()));
            self.needs.push(part);
        }
    }

    fn parts(&self) -> impl Iterator<Item = Part> {
        self.tests.iter().map(|it| it.0).chain(self.needs.iter().copied())
    }

    fn take_test(&mut self, part: Part) -> Option<Pattern> {
        Some(self.tests.remove(self.tests.iter().rposition(|it| it.0 == part)?).1)
    }

    /// Goes on with the fields of `part`, for which it may have had a pattern.
    fn open(&mut self, part: Part, fields: &[Part], pattern: Option<&Pattern>) {
        if let Some(at) = self.needs.iter().position(|&it| it == part) {
            self.needs.splice(at..=at, fields.iter().copied());
        }
        if let Some((_, patterns)) = pattern.and_then(Pattern::opened) {
            fields.iter().zip(patterns.iter()).rev().for_each(|(&field, it)| self.add(field, it));
        }
    }
}

#[derive(Clone, Copy)]
enum Fate {
    Unseen,
    /// So far only behind this branch.
    Hidden(usize),
    Taken,
}

struct Builder {
    parts: u32,
    fates: Vec<Fate>,
    /// For each part that has been looked at on the way here, the values that it could be.
    known: FxHashMap<Part, Known>,
}

struct Known {
    family: Family,
    heads: Vec<Head>,
    fields: Vec<Part>,
}

/// A row, with the pattern that it had for the part in question.
type Entry = (Row, Option<Pattern>);

impl Builder {
    /// `last` is the part that was looked at last.
    fn decision(&mut self, mut rows: Vec<Row>, last: Option<Part>) -> Result<Decision, Box<Flaw>> {
        guard::tick();
        if let Some(sure) =
            rows.iter().position(|row| !row.tests.iter().any(|it| it.1.is_refutable()))
        {
            for row in rows.split_off(sure + 1) {
                if let Fate::Unseen = self.fates[row.branch] {
                    self.fates[row.branch] = Fate::Hidden(rows[sure].branch);
                }
            }
        }
        let Some(first) = rows.first() else { return Err(self.missing(last).into()) };
        // A tuple cannot fail, and taking it apart first shows what else there is to look at.
        let mut tests = rows.iter().flat_map(|row| row.tests.iter().rev());
        let tuple = tests.find(|it| it.1.family() == Some(Family::Tuple));
        let Some((part, _)) = tuple.or(first.tests.last()) else {
            let Row { branch, mut bindings, .. } = rows.swap_remove(0);
            bindings.sort_by_key(|it| it.1.as_var());
            self.fates[branch] = Fate::Taken;
            return Ok(Decision::Leaf(Leaf { branch, bindings }));
        };
        self.switch(*part, rows).map(Decision::Switch)
    }

    fn switch(&mut self, part: Part, rows: Vec<Row>) -> Result<Box<Switch>, Box<Flaw>> {
        let live: BTreeSet<_> = rows.iter().flat_map(Row::parts).filter(|&it| it != part).collect();
        let entry = |mut row: Row| {
            let pattern = row.take_test(part);
            (row, pattern)
        };
        let entries: Vec<Entry> = rows.into_iter().map(entry).collect();
        let patterns = || entries.iter().filter_map(|it| it.1.as_ref());
        let first = patterns().next().expect("some row looks at the part");
        let family = first.family().expect("a test is no variable");
        if let Some(second) = patterns().find(|it| it.family().as_ref() != Some(&family)) {
            return Err(Flaw::Clash { first: first.clone(), second: second.clone() }.into());
        }
        let mut switch = Box::new(Switch {
            part,
            family,
            span: first.span,
            annotations: patterns().filter_map(|it| it.annotation.clone()).collect(),
            live: live.into_iter().collect(),
            cases: Vec::new(),
            default: None,
            keeps_part: false,
        });
        let (groups, rest) = grouped(entries);
        // The default is tried first, as a value that is missed there is the smaller one.
        let heads = remaining(&switch.family, groups.iter().map(|it| &it.0).collect());
        if !heads.is_empty() {
            let known = Known { family: switch.family.clone(), heads, fields: Vec::new() };
            self.known.insert(part, known);
            switch.keeps_part = rest.iter().any(|row| row.needs.contains(&part));
            switch.default = Some(self.decision(rest, Some(part))?);
        }
        for (head, entries) in groups {
            let case = self.case(&switch, head, entries)?;
            switch.cases.push(case);
        }
        Ok(switch)
    }

    fn case(
        &mut self,
        switch: &Switch,
        head: Head,
        entries: Vec<Entry>,
    ) -> Result<Case, Box<Flaw>> {
        let (part, family) = (switch.part, switch.family.clone());
        let count = if let Head::Constructor(it) = head { family.fields(it).len() } else { 0 };
        let parts: Vec<_> = (self.parts..).take(count).map(Part).collect();
        self.parts += count as u32;
        guard::within(Limit::Nodes, self.parts.into());
        let open = |(mut row, pattern): Entry| {
            if let Head::Constructor(_) = head {
                row.open(part, &parts, pattern.as_ref());
            }
            row
        };
        let rows: Vec<_> = entries.into_iter().map(open).collect();
        let needed: BTreeSet<_> = rows.iter().flat_map(Row::parts).collect();
        let field = |&part: &Part| {
            let named =
                rows.iter().flat_map(|row| row.bindings.iter().rev()).find(|it| it.0 == part);
            let name = named.and_then(|(_, it)| Some((it.as_var()?.name(), it.span)));
            FieldPart { part, name, is_needed: needed.contains(&part) }
        };
        let fields = parts.iter().map(field).collect();
        self.known.insert(part, Known { family, heads: vec![head.clone()], fields: parts });
        let decision = self.decision(rows, Some(part))?;
        self.known.remove(&part);
        Ok(Case { head, fields, decision })
    }

    /// A value for each thing that the `last` part could be.
    fn missing(&self, last: Option<Part>) -> Flaw {
        let count = last.map_or(1, |part| self.known[&part].heads.len());
        Flaw::Missing((0..count).map(|k| self.example(Part::WHOLE, last, k)).collect())
    }

    fn example(&self, part: Part, last: Option<Part>, k: usize) -> Pattern {
        let new = |kind| Pattern::new(Span::default(), Origin::Implied, kind);
        let Some(Known { family, heads, fields }) = self.known.get(&part) else {
            return new(PatternKind::Wildcard);
        };
        let position = match &heads[if last == Some(part) { k } else { 0 }] {
            Head::Constructor(position) => *position,
            Head::Literal(literal) => return new(PatternKind::Literal(literal.clone())),
        };
        let field = |at: usize| match fields.get(at) {
            Some(&part) => self.example(part, last, k),
            None => new(PatternKind::Wildcard),
        };
        let fields: Vec<_> = (0..family.fields(position).len()).map(field).collect();
        let spelling = match (family, fields.last().map(|it| &it.kind)) {
            (Family::Numeral, None) => return new(PatternKind::Literal(Constant::Numeral(0))),
            (Family::Numeral, Some(PatternKind::Literal(Constant::Numeral(n)))) => {
                return new(PatternKind::Literal(Constant::Numeral(n.saturating_add(1))));
            }
            (
                Family::List,
                None | Some(PatternKind::Constructor { spelling: Spelling::Bracketed, .. }),
            ) => Spelling::Bracketed,
            (Family::List, _) => Spelling::Infix,
            _ => Spelling::Prefix,
        };
        let (family, fields) = (family.clone(), fields.into());
        new(PatternKind::Constructor { family, position, fields, spelling })
    }
}

/// The rows that are left for each head that some pattern has, and those for any other.
fn grouped(entries: Vec<Entry>) -> (Vec<(Head, Vec<Entry>)>, Vec<Row>) {
    let kinds = || entries.iter().filter_map(|it| Some(&it.1.as_ref()?.kind));
    let length = |kind: &PatternKind| match kind {
        PatternKind::Literal(literal) => literal.literal_shape().map(|(_, length)| length),
        _ => None,
    };
    let compares = kinds().all(|it| length(it).is_some()) && kinds().any(|it| length(it) > Some(0));

    let (mut literals, mut groups, mut rest) = (FxHashMap::default(), BTreeMap::new(), Vec::new());
    for (row, pattern) in entries {
        let (order, head) = match (pattern.as_ref().map(|it| &it.kind), &pattern) {
            (Some(PatternKind::Literal(literal)), _) if compares => {
                let next = literals.len();
                (*literals.entry(literal.clone()).or_insert(next), Head::Literal(literal.clone()))
            }
            (_, Some(it)) if let Some((at, _)) = it.opened() => (at, Head::Constructor(at)),
            _ => {
                let all = groups.values_mut();
                all.for_each(|(_, group): &mut (_, Vec<_>)| group.push((row.clone(), None)));
                rest.push(row);
                continue;
            }
        };
        let earlier = || (head, rest.iter().map(|row| (row.clone(), None)).collect());
        groups.entry(order).or_insert_with(earlier).1.push((row, pattern));
    }
    (groups.into_values().collect(), rest)
}

/// What the part could be in the default. Of the literals, that is the shortest one.
fn remaining(family: &Family, taken: FxHashSet<&Head>) -> Vec<Head> {
    if taken.iter().any(|it| matches!(it, Head::Constructor(_))) {
        let all = family.positions().map(Head::Constructor);
        return all.filter(|it| !taken.contains(it)).collect();
    }
    // The words are counted by their binary digits after the first.
    let word = |n: u32| (0..(n + 1).ilog2()).rev().map(|bit| (n + 1) >> bit & 1 == 1).collect();
    let literal = |n| match family {
        Family::Numeral => Head::Literal(Constant::Numeral(n)),
        _ => Head::Literal(Constant::Word(word(n))),
    };
    (0..).map(literal).filter(|it| !taken.contains(it)).take(1).collect()
}
