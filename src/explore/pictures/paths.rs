//! The way that was taken: a reduction sequence, or a branch of K_B or of T(M).

use super::captions::{line, numbered};
use crate::base::{Limit, guard};
use crate::draw::{Row, Trace};
use crate::explore::cursor::{Cursor, Walk};
use crate::explore::machine::{self, Visit};
use crate::explore::stepper::Reduct;
use crate::explore::transform::Place;
use crate::kb::Subject;
use crate::print::{Look, Printer, tuple};
use crate::program::Scope;

/// Of `count` rows. If they are more than `most`, the middle ones become dots.
fn trace(
    title: String,
    headings: Vec<String>,
    count: usize,
    most: usize,
    mut row: impl FnMut(usize) -> Row,
) -> Trace {
    let (mut rows, mut characters) = (Vec::<Row>::new(), 0);
    let gap = most.div_ceil(2).max(1)..count.saturating_sub((most / 2).max(1));
    for position in (0..count).filter(|it| !gap.contains(it)) {
        let row = row(position);
        characters += (row.state.len() + row.facts.concat().len()) as u64;
        guard::within(Limit::Nodes, characters);
        if position == gap.end && !gap.is_empty() {
            let facts = vec![String::new(); row.facts.len()];
            rows.push(Row { rule: None, state: "⋮".to_owned(), facts });
        }
        rows.push(row);
    }
    Trace { title, headings, rows, left_out: gap.len() }
}

/// `reducts` go from the first to the current one. If they are `pure`, every name is unfolded.
pub fn reduction(scope: &Scope, reducts: &[&Reduct], pure: bool, most: usize) -> Trace {
    let (first, mut printer) = (reducts[0], Printer::new(scope));
    let look = if first.is_stratified() { Look::STRATIFIED } else { Look::SUGARED };
    let title = format!("A reduction of {}", line(printer.term(&first.origin.term)));
    let row = |position: usize| {
        let (reduct, term) = (reducts[position], reducts[position].term());
        Row {
            rule: reduct.last_step().map(|it| it.symbol().to_owned()),
            state: printer.term_as(&if pure { term.expand() } else { term }, look).to_string(),
            facts: Vec::from_iter(reduct.vect().map(|it| tuple(&it).to_string())),
        }
    };
    let heading = first.vect().map(|vect| format!("vect_{}", vect.len() - 2));
    trace(title, Vec::from_iter(heading), reducts.len(), most, row)
}

/// From the root to the cursor, each node with its number if it has brothers.
fn branch<N: Walk>(cursor: &Cursor<N>) -> Vec<(&N, Option<usize>)> {
    let (mut branch, mut son) = (Vec::new(), &cursor.node);
    for (father, position) in cursor.above.iter() {
        branch.push((son, (father.sons().len() > 1).then_some(position + 1)));
        son = father;
    }
    branch.push((son, None));
    branch.reverse();
    branch
}

/// What one step has added to the context.
fn assigned(
    printer: &mut Printer,
    own: Option<&Subject>,
    earlier: Option<&Subject>,
    look: Look,
) -> String {
    let mut new = machine::new_assignments(own, earlier);
    new.next().map(|x| machine::assignment(printer, x, look).to_string()).unwrap_or_default()
}

pub fn computation(scope: &Scope, cursor: &Cursor<Visit>, most: usize) -> Trace {
    let (branch, mut printer) = (branch(cursor), Printer::new(scope));
    let subject =
        |position: usize| Some(&branch[position].0.configuration.goals().first()?.subject);
    let program = subject(0).map(|it| line(printer.term(&it.term()))).unwrap_or_default();
    let row = |position: usize| {
        let ((visit, number), earlier) =
            (branch[position], position.checked_sub(1).and_then(subject));
        Row {
            rule: visit.rule.map(|it| numbered(it, number)),
            state: machine::configuration(&mut printer, &visit.configuration, "").to_string(),
            facts: vec![assigned(&mut printer, subject(position), earlier, Look::PLAIN)],
        }
    };
    let (title, headings) = (format!("A run of K_B on {program}"), vec!["assigns".to_owned()]);
    trace(title, headings, branch.len(), most, row)
}

pub fn transformation(scope: &Scope, cursor: &Cursor<Place>, most: usize) -> Trace {
    let (branch, program, mut printer) =
        (branch(cursor), &cursor.node.program, Printer::new(scope));
    let title = format!("A branch of T(M) for {}", line(printer.term(&program.term)));
    let row = |position: usize| {
        let (Place { node, .. }, number) = branch[position];
        let earlier = position.checked_sub(1).map(|it| &branch[it].0.node.subject);
        Row {
            rule: node.rule.map(|it| numbered(it.name(), number)),
            state: printer.term_as(&node.subject.term(), Look::STRATIFIED).to_string(),
            facts: vec![
                assigned(&mut printer, Some(&node.subject), earlier, Look::STRATIFIED),
                tuple(&program.vect(node).entries(program.d).collect::<Vec<_>>()).to_string(),
                tuple(&node.a).to_string(),
                tuple(&node.b).to_string(),
                program.measure(node, 30.0).to_string(),
            ],
        }
    };
    let headings =
        ["assigns", &format!("vect_{}", program.d), "a", "b", "measure"].map(String::from);
    trace(title, headings.into(), branch.len(), most, row)
}
