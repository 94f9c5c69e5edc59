//! A `case`, of which the known constructors decide as much as they can.

use super::Specialiser;
use super::parts::{Answer, Value};
use crate::calculus::Var;
use crate::program::decision::{Flaw, decide};
use crate::program::{Branch, Family, Kind, Match, Pattern, PatternKind, Place, Program};
use crate::syntax::surface::MatchKind;

/// What is left of a branch.
struct Row<'t> {
    body: &'t Program,
    bindings: Vec<(Var, Value)>,
    /// The terms that are still to be matched. Two are the same if they are one node.
    tests: Vec<(Program, Pattern)>,
}

impl Specialiser<'_, '_, '_> {
    /// Not inlined, or its locals would be on the stack for each level of a term.
    #[inline(never)]
    pub fn case(&mut self, t: &Program, it: &Match) -> Program {
        let (mut pieces, mut computed) = (Vec::new(), Vec::new());
        spread(&it.scrutinee, it.branches.iter().map(|it| &it.pattern).collect(), &mut pieces);
        let value = |&(piece, _): &(&Program, _)| match self.knowledge.part(piece) {
            Some(part) => Value::Part(part),
            None => {
                let term = self.term(piece);
                computed.extend(piece.bare().as_var().is_none().then(|| term.anchor()));
                Value::Term(term)
            }
        };
        let (values, mut rows): (Vec<_>, _) = (pieces.iter().map(value).collect(), Vec::new());
        for (position, Branch { body, .. }) in it.branches.iter().enumerate() {
            let mut row = Row { body, bindings: Vec::new(), tests: Vec::new() };
            match self
                .all_match(values.iter().zip(pieces.iter().map(|it| it.1[position])), &mut row)
            {
                Answer::Stuck(part, constructor) => return self.split(&part, constructor, t),
                Answer::No => continue,
                _ => rows.push(row),
            }
            if !rows[rows.len() - 1].tests.iter().any(|it| it.1.is_refutable()) {
                break;
            }
        }
        // A variable for anything else stands for that term, wherever it is used.
        let mut columns: Vec<Program> = Vec::new();
        for (term, pattern) in rows.iter().flat_map(|it| &it.tests) {
            let is_column = pattern.family().is_some() || computed.contains(&term.anchor());
            if is_column && columns.iter().all(|it| it.anchor() != term.anchor()) {
                columns.push(term.clone());
            }
        }
        self.residual(t.place(), &columns, rows)
    }

    fn all_match<'v>(
        &mut self,
        pairs: impl Iterator<Item = (&'v Value, &'v Pattern)>,
        row: &mut Row,
    ) -> Answer {
        pairs.fold(Answer::Yes, |answer, (value, pattern)| {
            answer.and(self.matches(value, pattern, row))
        })
    }

    /// As far as the parts tell. The rest is added to the row.
    fn matches(&mut self, value: &Value, pattern: &Pattern, row: &mut Row) -> Answer {
        let is_long = matches!(&pattern.kind, PatternKind::Literal(it) if it.literal_shape().is_some_and(|it| it.1 > self.plan.look_ahead.into()));
        match (value, pattern.opened()) {
            (_, None) if !pattern.is_needed() => {}
            (Value::Term(term), _) => row.tests.push((term.clone(), pattern.clone())),
            (Value::Part(_), None) => {
                row.bindings.extend(pattern.as_var().map(|x| (x, value.clone())))
            }
            (Value::Part(part), Some((constructor, patterns))) => {
                match (part.is(constructor), part.known()) {
                    (Answer::Yes, Some((_, fields))) => {
                        return self.all_match(fields.iter().zip(&*patterns), row);
                    }
                    (Answer::Stuck(..), _) if is_long => {
                        row.tests.push((self.kept(part), pattern.clone()))
                    }
                    (answer, _) => return answer,
                }
            }
        }
        Answer::Yes
    }

    /// The `case` on these terms that the rows have come to.
    fn residual(&mut self, at: Place, columns: &[Program], rows: Vec<Row>) -> Program {
        let parameters = &self.folder.system.parameters;
        let matched =
            columns.iter().filter_map(|it| parameters.iter().position(|&x| it.as_var() == Some(x)));
        self.needs.matched.extend(matched.filter(|&it| self.folder.types[it].is_some()));
        let mut rows: Vec<_> =
            rows.into_iter().map(|row| (self.row_pattern(at, columns, &row), row.body)).collect();
        // Without the rows that are gone, one may be left with no value.
        while let Err(flaw) = decide(&rows.iter().map(|it| &it.0).collect::<Vec<_>>())
            && let Flaw::Unreachable { branch, .. } = *flaw
        {
            rows.remove(branch);
        }
        let branches =
            rows.into_iter().map(|(pattern, body)| Branch { pattern, body: self.term(body) });
        case_of(at, columns, branches.collect())
    }

    /// A tuple with a pattern for each column. It binds the other variables of the row.
    fn row_pattern(&mut self, at: Place, columns: &[Program], row: &Row) -> Pattern {
        let mut patterns = vec![None; columns.len().max(1)];
        self.knowledge.values.extend(row.bindings.iter().cloned());
        for (term, pattern) in &row.tests {
            match columns.iter().position(|it| it.anchor() == term.anchor()) {
                Some(column) => patterns[column] = Some(self.binder(pattern)),
                None => self
                    .knowledge
                    .values
                    .extend(pattern.as_var().map(|x| (x, Value::Term(term.clone())))),
            }
        }
        Pattern::tuple(patterns.into_iter().map(|it| it.unwrap_or_else(|| at.ignored())).collect())
    }
}

/// The parts of a tuple that is written there and that no branch names, each with its patterns.
fn spread<'t>(
    scrutinee: &'t Program,
    patterns: Vec<&'t Pattern>,
    pieces: &mut Vec<(&'t Program, Vec<&'t Pattern>)>,
) {
    let is_open = |it: &&Pattern| it.family() == Some(Family::Tuple) || !it.is_needed();
    match scrutinee.bare().kind() {
        Kind::Pair(halves) if patterns.iter().all(is_open) => {
            for (k, half) in halves.iter().enumerate() {
                spread(
                    half,
                    patterns.iter().map(|it| it.fields().get(k).unwrap_or(it)).collect(),
                    pieces,
                );
            }
        }
        _ => pieces.push((scrutinee, patterns)),
    }
}

/// `case (t, u, …) of …`, or less if that does the same.
pub fn case_of(at: Place, terms: &[Program], mut branches: Vec<Branch>) -> Program {
    if terms.is_empty() || branches.iter().all(|it| is_same_constant(&it.body, &branches[0].body)) {
        return branches.remove(0).body;
    }
    let scrutinee = Place::implied(at.span).tuple(terms.iter().map(Program::copied).collect());
    match &branches[..] {
        [Branch { pattern, body }] if !pattern.is_refutable() => {
            at.node(Kind::Let(pattern.clone().into(), [scrutinee, body.clone()]))
        }
        _ => at.matching(MatchKind::Case, scrutinee, branches),
    }
}

fn is_same_constant(a: &Program, b: &Program) -> bool {
    match (a.kind(), b.kind()) {
        (Kind::Bool(a), Kind::Bool(b)) => a == b,
        (Kind::Literal(a), Kind::Literal(b)) => a == b,
        (Kind::Def(a), Kind::Def(b)) => a == b,
        (Kind::List(a), Kind::List(b)) => a.is_empty() && b.is_empty(),
        _ => false,
    }
}
