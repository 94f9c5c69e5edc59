//! K_B, one transition at a time.

use rustc_hash::FxHashSet;

use super::Preferences;
use super::cursor::{Cursor, Walk};
use super::view::{Assignments, Fork, MachineGoal, MachineState, View};
use crate::calculus::occurrences::free_variables;
use crate::calculus::{Arrow, Term};
use crate::kb::{Assignment, Configuration, Subject};
use crate::print::{Look, Printer, Text};
use crate::program::Scope;

/// A context with more assignments than this shows only those in use.
const SHORT_CONTEXT: usize = 6;

/// A configuration, and what the walk has found out about it.
#[derive(Clone)]
pub struct Visit {
    pub configuration: Configuration,
    /// The transition that led here.
    pub rule: Option<&'static str>,
    /// The verdicts of its successors.
    known: [Option<bool>; 2],
    verdict: Option<bool>,
}

impl Walk for Visit {
    const SON: &str = "successor";

    fn sons(&self) -> Vec<Self> {
        let (rule, successors) = self.configuration.transition();
        let visit = |(configuration, known): (Configuration, Option<bool>)| Self {
            verdict: configuration.verdict().or(known),
            configuration,
            rule: Some(rule),
            known: [None; 2],
        };
        successors.into_iter().zip(self.known).map(visit).collect()
    }

    /// A successor is skipped when the verdict does not need it.
    fn next_son(&self, _: Option<usize>) -> Option<usize> {
        self.known.iter().position(Option::is_none).filter(|_| self.verdict.is_none())
    }

    fn back_from(&self, position: usize, son: &Self) -> Self {
        let mut known = self.known;
        known[position] = son.verdict;
        let count = if is_fork(son) { 2 } else { 1 };
        let verdict = self.configuration.quantifier().combine(&known[..count]).or(self.verdict);
        Self { known, verdict, ..self.clone() }
    }
}

/// Whether the transition that led here has two successors.
fn is_fork(son: &Visit) -> bool {
    matches!(son.rule, Some("if" | "if'"))
}

/// As the paper writes it, with `context` for 𝒜.
pub fn configuration(printer: &mut Printer, configuration: &Configuration, context: &str) -> Text {
    let goals = configuration.goals().iter().map(|goal| {
        let term = printer.term_as(&goal.subject.term(), Look::PLAIN);
        Text::from(format!("{{{}; ", want(goal.want))) + term + "}"
    });
    match configuration.verdict() {
        Some(accepts) => format!("⟦({})⟧", if accepts { "Accepting" } else { "Rejecting" }).into(),
        None => {
            Text::from(format!("⟦({}) {context}", configuration.quantifier().symbol()))
                + Text::join(goals, " ")
                + "⟧"
        }
    }
}

/// Those that a context has and an `earlier` one has not, the latest first.
pub fn new_assignments<'a>(
    own: Option<&'a Subject>,
    earlier: Option<&Subject>,
) -> impl Iterator<Item = &'a Assignment> + use<'a> {
    let count = |subject: Option<&Subject>| subject.map_or(0, |it| it.assignments().len());
    own.into_iter().flat_map(Subject::assignments).take(count(own).saturating_sub(count(earlier)))
}

/// `x := t`, or `x! := t` where marks are shown.
pub fn assignment(printer: &mut Printer, x: &Assignment, look: Look) -> Text {
    let sign = if look.marks && x.arrow == Arrow::Bang { "! := " } else { " := " };
    Text::from(printer.variable(x.var())) + sign + printer.term_as(&x.term(), look)
}

fn want(yes: bool) -> &'static str {
    if yes { "yes" } else { "no" }
}

/// The initial configuration of K_B on a program.
pub fn start(program: &Term) -> Cursor<Visit> {
    let configuration = Configuration::initial(program);
    let root = Visit { configuration, rule: None, known: [None; 2], verdict: None };
    Cursor::new(root)
}

pub fn view(cursor: &Cursor<Visit>, scope: &Scope, preferences: Preferences) -> View {
    let Visit { configuration, rule, .. } = &cursor.node;
    let (mut printer, goals) = (Printer::new(scope), configuration.goals());
    let terms: Vec<_> = goals.iter().map(|goal| goal.subject.term()).collect();
    let assignments = assignments(
        &mut printer,
        goals.first().map(|it| &it.subject),
        &terms,
        Look::PLAIN,
        preferences,
    );
    let goals = goals.iter().zip(&terms);
    let goals = goals.map(|(it, term)| MachineGoal {
        want: want(it.want),
        term: printer.term_as(term, Look::PLAIN),
    });
    let (next, successors) = configuration.transition();

    let fork = |at: &Cursor<Visit>, taken| {
        let Visit { configuration, known, verdict, .. } = &at.node;
        Fork {
            step: at.above.len(),
            quantifier: configuration.quantifier(),
            known: *known,
            taken,
            verdict: *verdict,
        }
    };
    let mut forks = Vec::new();
    if successors.len() == 2 {
        forks.push(fork(cursor, None));
    }
    let mut at = cursor.clone();
    while let Some((father, position)) = at.father() {
        if is_fork(&at.node) {
            forks.push(fork(&father, Some(position)));
        }
        at = father;
    }
    forks.reverse();

    View::Machine(Box::new(MachineState {
        kind: match configuration {
            Configuration::Rejecting => "rejecting",
            Configuration::Accepting => "accepting",
            Configuration::Exists(_) => "exists",
            Configuration::Forall(_) => "forall",
        },
        goals: goals.collect(),
        assignments,
        steps: cursor.above.len(),
        rule: *rule,
        next: (next, successors.len()),
        accepts: at.node.verdict,
        forks,
    }))
}

/// The context of `subject`, and which of it the `terms` use.
pub fn assignments(
    printer: &mut Printer,
    subject: Option<&Subject>,
    terms: &[Term],
    look: Look,
    preferences: Preferences,
) -> Assignments {
    let mut all: Vec<_> = subject.into_iter().flat_map(Subject::assignments).collect();
    all.reverse();
    let entries: Vec<_> = all.iter().map(|x| (x.var(), x.term())).collect();
    let names: Vec<_> = entries.iter().map(|(x, _)| printer.variable(*x)).collect();
    let shows_all = preferences.whole_context || all.len() <= SHORT_CONTEXT;
    let mut used: FxHashSet<_> = terms.iter().flat_map(free_variables).collect();
    let mut shown = Vec::new();
    for (position, (x, term)) in entries.iter().enumerate().rev() {
        if shows_all || used.contains(x) {
            used.extend(free_variables(term));
            shown.push((position, look.marks && all[position].arrow == Arrow::Bang));
        }
    }
    shown.reverse();
    let terms = entries.iter().map(|(_, term)| printer.term_as(term, look));
    Assignments { context: names.into_iter().zip(terms).collect(), shown }
}
