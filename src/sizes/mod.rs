//! Polynomial bounds on a recursion: on its depth, on its data, and where it matters on its calls.
//!
//! A value has a few [sizes](metric). Along each way through a body, the tests and the patterns give
//! linear constraints on them, which [`trace`] collects. [`facts`] finds what each function gives, and
//! [`questions`] then asks for the bounds.
//!
//! A bound that is too small gives a term that has a type and a wrong value. So all arithmetic here is
//! exact, and whatever cannot be shown is refused.

mod descent;
mod evidence;
mod facts;
mod form;
mod growth;
mod metric;
mod operations;
mod path;
mod polynomial;
mod questions;
mod region;
mod search;
mod summary;
mod trace;
mod words;

pub use evidence::{Arguments, Evidence, Quantity};
pub use polynomial::Polynomial;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use form::Form;
use metric::{Metric, Precision};
use questions::Inquiry;
use region::Steps;
use summary::Summary;

use crate::base::guard;
use crate::first_order::{Function, Group, Term};

/// For each precision. A step is about one row of a linear programme that is rewritten.
pub const MOST_STEPS: usize = 2_000_000;
/// A helper without recursion is followed at each call if it has at most so many nodes, with those
/// that it calls itself.
const MOST_UNFOLDED: usize = 60;

/// The variables of each polynomial are the sizes of the arguments of the first call.
pub struct Bounds {
    pub group: Group,
    /// Of the arguments of each member.
    metrics: Vec<Vec<Metric>>,
    /// In lexicographic order, each with a form for every member.
    measures: Vec<Vec<Form>>,
    /// The most calls that wait for one another, beside the first.
    pub depth: Polynomial,
    /// The number of all calls, if that was asked for or the group [needs a stack](Group::needs_a_stack).
    pub calls: Option<Polynomial>,
    /// Of any one argument or result.
    size: Polynomial,
    /// Of the arguments of a call, a result and all that one body keeps, together.
    pub data: Polynomial,
}

/// Why no bounds were found.
pub struct Doubt {
    pub group: Group,
    /// The function in whose body it arises.
    pub caller: usize,
    pub question: Question,
    /// A call there of a helper whose result has no bound.
    pub unbounded: Option<Term>,
}

/// The one that has no answer.
pub enum Question {
    /// Whether this call can be made for ever.
    End(Term),
    /// How large this call makes the argument at a position.
    Argument(Term, usize),
    /// How many calls there are, if a body makes these.
    Calls(Vec<Term>),
    /// How large this result gets, which comes of those calls.
    Result(Term, Vec<Term>),
    /// How large this value is, which has to wait for a call.
    Kept(Term),
    /// The analysis has reached its limit in steps, or a number has overflowed.
    Unfinished,
}

/// What bounds are to show.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// That a term can be made. A helper that has a typed definition needs none.
    Term,
    /// That a run takes polynomial time. Then the calls of each recursion must be few.
    Time,
}

/// For each recursion that the first function leads to.
pub fn bounds(functions: &[Function], aim: Aim) -> Result<Vec<Bounds>, Doubt> {
    let analyses = [Precision::Plain, Precision::Largest, Precision::Emptiness]
        .map(|it| Analysis::new(functions, it));
    let (mut all, mut seen, mut todo) = (Vec::new(), BTreeSet::from([0]), vec![0]);
    while let Some(f) = todo.pop() {
        let group = Group::of(f, functions);
        if let Some(group) = &group {
            let [plain, finer @ ..] = &analyses;
            all.push(plain.bounds(group, aim).or_else(|doubt| match doubt.question {
                Question::Unfinished => Err(doubt),
                _ => finer.iter().find_map(|it| it.bounds(group, aim).ok()).ok_or(doubt),
            })?);
        }
        let members = group.map_or(vec![f], |it| it.members);
        let callees = members.iter().flat_map(|&it| &functions[it].body).flat_map(Term::callees);
        todo.extend(callees.filter(|&it| {
            (aim == Aim::Time || functions[it].def.is_none())
                && !members.contains(&it)
                && seen.insert(it)
        }));
    }
    Ok(all)
}

/// What the analysis of one group asks about the rest of the program.
trait Helpers {
    fn functions(&self) -> &[Function];
    fn precision(&self) -> Precision;
    fn steps(&self) -> &Steps;
    /// The body of a function, if it is small enough to be followed at each call.
    fn to_unfold(&self, f: usize) -> Option<&Term>;
    fn summary(&self, f: usize) -> Rc<Summary>;
}

struct Analysis<'a> {
    functions: &'a [Function],
    precision: Precision,
    steps: Steps,
    summaries: RefCell<Vec<Option<Rc<Summary>>>>,
}

impl<'a> Analysis<'a> {
    fn new(functions: &'a [Function], precision: Precision) -> Self {
        let summaries = RefCell::new(vec![None; functions.len()]);
        Self { functions, precision, steps: Steps::new(MOST_STEPS), summaries }
    }

    fn bounds(&self, group: &Group, aim: Aim) -> Result<Bounds, Doubt> {
        guard::attempt(|| Inquiry::new(self, group).bounds(aim)).unwrap_or_else(|| {
            let (group, caller) = (group.clone(), group.members[0]);
            Err(Doubt { group, caller, question: Question::Unfinished, unbounded: None })
        })
    }

    /// What is left of `room` after the nodes of a function and of all that it calls.
    fn room_after(&self, f: usize, room: usize) -> Option<usize> {
        let body = self.functions[f].body.as_ref()?;
        let room = room.checked_sub(body.nodes().take(room + 1).count())?;
        body.callees().try_fold(room, |room, it| match self.functions[it].body {
            Some(_) => self.room_after(it, room),
            None => Some(room),
        })
    }
}

impl Helpers for Analysis<'_> {
    fn functions(&self) -> &[Function] {
        self.functions
    }

    fn precision(&self) -> Precision {
        self.precision
    }

    fn steps(&self) -> &Steps {
        &self.steps
    }

    fn to_unfold(&self, f: usize) -> Option<&Term> {
        self.room_after(f, MOST_UNFOLDED).and(self.functions[f].body.as_ref())
    }

    fn summary(&self, f: usize) -> Rc<Summary> {
        if let Some(known) = &self.summaries.borrow()[f] {
            return known.clone();
        }
        let Function { result, body, .. } = &self.functions[f];
        let has_sizes = !self.precision.metrics(result).is_empty();
        let summary = Rc::new(match body {
            Some(_) if has_sizes => {
                let group = Group::of(f, self.functions).unwrap_or(Group { members: vec![f] });
                Inquiry::new(self, &group).summary()
            }
            _ => Summary::silent(has_sizes),
        });
        self.summaries.borrow_mut()[f] = Some(summary.clone());
        summary
    }
}
