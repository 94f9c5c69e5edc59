//! T(M), node by node.

use std::rc::Rc;

use super::Preferences;
use super::cursor::{Cursor, Walk};
use super::machine::assignments;
use super::view::{TransformState, View};
use crate::certify::Theorem;
use crate::kb::{Magnitude, Node, Program, TreeRule};
use crate::print::{Look, Printer};
use crate::program::Scope;

#[derive(Clone)]
pub struct Place {
    pub program: Rc<Program>,
    pub node: Node,
}

impl Walk for Place {
    const SON: &str = "son";

    fn sons(&self) -> Vec<Self> {
        let sons = self.program.sons(&self.node).into_iter();
        sons.map(|node| Self { program: self.program.clone(), node }).collect()
    }
}

/// The root of T(M), for the typing of a program.
pub fn start(theorem: Theorem) -> Cursor<Place> {
    let program = Rc::new(Program::new(theorem.term().clone(), theorem.depth()));
    Cursor::new(Place { node: program.root(), program })
}

pub fn view(cursor: &Cursor<Place>, scope: &Scope, preferences: Preferences) -> View {
    let (Place { program, node }, mut printer) = (&cursor.node, Printer::new(scope));
    let (term, sons) = (node.subject.term(), program.sons(node));
    let unchanged = || "unchanged".to_owned();
    let made_by = match node.rule {
        None => ["(m, …, m)".to_owned(), "(0, …, 0)".to_owned()],
        Some(TreeRule::BetaBang(k)) => [format!("t_{k}(a)"), format!("v_{k}(b)")],
        Some(TreeRule::Beta(k)) => [format!("u_{k}(a)"), unchanged()],
        Some(TreeRule::If) => [format!("u_{}(a)", program.d + 1), unchanged()],
        Some(TreeRule::H) => [unchanged(), unchanged()],
    };
    let terms = std::slice::from_ref(&term);
    View::Transform(Box::new(TransformState {
        assignments: assignments(
            &mut printer,
            Some(&node.subject),
            terms,
            Look::STRATIFIED,
            preferences,
        ),
        term: printer.term_as(&term, Look::STRATIFIED),
        a: node.a.clone(),
        b: node.b.clone(),
        vect: program.vect(node).entries(program.d).collect(),
        measure: program.measure(node, Magnitude::MOST_DIGITS),
        counters: node.counters,
        rule: node.rule.map(TreeRule::name),
        broken: node.broken,
        made_by,
        next: sons.first().and_then(|son| son.rule).map(|rule| (rule.name(), sons.len())),
    }))
}
