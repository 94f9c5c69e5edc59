//! Why a program has no type by rule, in its own names.

use crate::base::diagnostic::grouped;
use crate::base::{Diagnostic, ErrorKind};
use crate::first_order::{Function, Group, Kind, Term, Unfit};
use crate::print::{MOST_OF_A_TYPE, Printer};
use crate::program::{self, Family, Scope};
use crate::sizes::{Arguments, Doubt, Evidence, MOST_STEPS, Quantity, Question};

/// Of a series, of a chain of calls, and of the helpers on the way.
const MOST_SHOWN: usize = 5;

const COUNT_DOWN: &str =
    "give it a parameter that counts down, such as a `fuel` that each call takes 1 from";
const DIVIDE: &str = "move some of its work into functions of their own";
const CAP: &str = "data must stay within a polynomial: put a `min` or a `%` on what grows";
const SPLIT: &str = "calls that give data must divide the arguments among them, as the halves of a list do; or keep their results in a table";

fn refused(message: String) -> Diagnostic {
    Diagnostic::new(ErrorKind::Bound, message)
}

pub fn unfit(unfit: Unfit, function: &program::Function, scope: &Scope) -> Diagnostic {
    let error = refused(format!("no type was found for `{}`", function.name.name()));
    match unfit {
        Unfit::Type(span, ty) => error
            .label(span, format!("this works on a value of type `{}`", Printer::new(scope).partial(&ty).clipped(MOST_OF_A_TYPE)))
            .note("coercions did not give it one, and bounded recursion needs plain data, with no function and no § inside"),
        Unfit::Unreadable(span, name) => error
            .label(span, format!("nothing is known of what `{name}` does here"))
            .note("coercions did not give it one, and bounds need a definition that has an ML type as it is written")
            .help(format!("define `{name}` with `fun`")),
        Unfit::Growing(span, name) => error
            .label(span, format!("`{name}` is given a larger function at each call"))
            .note("bounds are found for a copy of a function for each function that it is given, and there would be no end of those")
            .help("hand on data that says what is left to do, such as a list, in place of the function"),
        Unfit::TooLarge => error.label(function.span, "it is too large to look for its bounds").help(DIVIDE),
    }
}

pub fn with_constants(reason: Diagnostic) -> Diagnostic {
    reason.note("it was tried with constant functions for those that it takes")
}

struct Reason<'a> {
    functions: &'a [Function],
    group: &'a Group,
    caller: &'a Function,
}

pub fn doubt(doubt: &Doubt, functions: &[Function]) -> Diagnostic {
    let reason = Reason { functions, group: &doubt.group, caller: &functions[doubt.caller] };
    let (entry, evidence) = (&functions[doubt.group.members[0]], doubt.evidence(functions));
    if let Some(Evidence::Cycle(calls, span)) = &evidence {
        return refused(format!("{} does not always end", named(entry)))
            .label(*span, "this call comes back to itself")
            .note(chain(calls) + " again");
    }
    let (mut error, repair) = reason.question(&doubt.question, entry);
    if doubt.caller != doubt.group.members[0] {
        error = error.note(format!(
            "{} leads back to {}, so its calls count too",
            named(reason.caller),
            named(entry)
        ));
    }
    let sources = reason.sources(culprits(&doubt.question));
    let unbounded =
        doubt.unbounded.as_ref().filter(|call| sources.iter().any(|it| it.span.covers(call.span)));
    if let Some((term, Kind::Call(f, _))) = unbounded.map(|it| (it, it.kind())) {
        error = error.label(
            term.span,
            format!("no bound is known for the result of {}", named(&functions[*f])),
        );
    }
    let seen = match evidence {
        Some(Evidence::Multiplies { quantity, values, arguments }) => {
            multiplying(entry, quantity, &values, arguments)
        }
        Some(Evidence::Chain(calls, depth)) => {
            format!("{}, and had not ended {depth} calls deep", chain(&calls))
        }
        _ => "it may well have one: the search for bounds is not complete".to_owned(),
    };
    error.note(seen).help(repair)
}

/// The values that a question is about.
fn culprits(question: &Question) -> Vec<&Term> {
    match question {
        Question::End(call) => call.children().collect(),
        Question::Argument(call, position) => call.children().nth(*position).into_iter().collect(),
        Question::Calls(calls) => calls.iter().flat_map(Term::children).collect(),
        Question::Result(value, _) | Question::Kept(value) => vec![value],
        Question::Unfinished => Vec::new(),
    }
}

fn named(function: &Function) -> String {
    if function.is_loop { "the loop".to_owned() } else { format!("`{}`", function.name) }
}

/// The first calls and the last.
fn chain(calls: &[String]) -> String {
    let mut quoted: Vec<_> = calls.iter().map(|it| format!("`{it}`")).collect();
    if quoted.len() > MOST_SHOWN {
        quoted.splice(MOST_SHOWN - 2..quoted.len() - 2, ["…".to_owned()]);
    }
    format!("{} calls {}", quoted[0], quoted[1..].join(", then "))
}

fn multiplying(
    entry: &Function,
    quantity: Quantity,
    values: &[u64],
    arguments: Arguments,
) -> String {
    let first = Vec::from_iter(values[..MOST_SHOWN].iter().map(u64::to_string)).join(", ");
    let subject = match quantity {
        Quantity::Result if *entry.result.family() == Family::Numeral => "its results",
        Quantity::Result => "the sizes of its results",
        Quantity::Argument => "the sizes of its largest arguments",
        Quantity::Calls => "the numbers of its calls",
    };
    let range = match arguments {
        Arguments::Numeral => "0 to 4".to_owned(),
        Arguments::Numerals(call) => format!("`{call}`, with k from 0 to 4,"),
        Arguments::Data(call) => format!("`{call}`, where k has 0 to 4 nodes,"),
    };
    let last = values[MOST_SHOWN..].last().map(|it| format!(", and {it} for {}", values.len() - 1));
    format!("{subject} for {range} are {first}{}", last.unwrap_or_default())
}

impl Reason<'_> {
    /// With the repair.
    fn question(&self, question: &Question, entry: &Function) -> (Diagnostic, &'static str) {
        let unbounded =
            |what: &str| refused(format!("no bound was found for {what} {}", named(entry)));
        let through = self.through(question);
        match question {
            Question::End(call) => (
                unbounded("the depth of").label(
                    call.span,
                    format!("nothing was found that falls at this call{through}"),
                ),
                COUNT_DOWN,
            ),
            Question::Argument(call, position) => {
                let Kind::Call(callee, _) = *call.kind() else { unreachable!("it is a call") };
                let callee = &self.functions[callee];
                let name = callee.parameters[*position].var.name();
                let error = refused(format!(
                    "no bound was found for the argument `{name}` of {}",
                    named(callee)
                ));
                (
                    error.label(call.span, format!("this call may make it grow too fast{through}")),
                    CAP,
                )
            }
            Question::Calls(calls) => {
                let label = |error: Diagnostic, (k, call): (usize, &Term)| {
                    error.label(
                        call.span,
                        if k == 0 {
                            "the arguments of this call"
                        } else {
                            "may overlap with those of this one"
                        },
                    )
                };
                (calls.iter().enumerate().fold(unbounded("the number of calls of"), label), SPLIT)
            }
            Question::Result(result, calls) => {
                let span = calls.first().unwrap_or(result).span;
                let label = match calls.is_empty() {
                    true => "this result may be too large".to_owned(),
                    false => format!("what this call gives may grow too fast{through}"),
                };
                (unbounded("the results of").label(span, label), CAP)
            }
            Question::Kept(value) => (
                unbounded("a value in")
                    .label(value.span, "this has to be kept while a call is made"),
                CAP,
            ),
            Question::Unfinished => {
                let label = format!(
                    "the search would take more than {} steps, or too large numbers",
                    grouped(MOST_STEPS)
                );
                (unbounded("the recursion of").label(entry.span, label), DIVIDE)
            }
        }
    }

    /// The helpers that the values in question come through. For a result, those after a recursive call.
    fn through(&self, question: &Question) -> String {
        let is_after_a_call = matches!(question, Question::Result(..));
        let is_member =
            |it: &Term| matches!(it.kind(), Kind::Call(f, _) if self.group.members.contains(f));
        let mut names = Vec::new();
        for node in self.sources(culprits(question)) {
            if let Kind::Call(f, _) = node.kind()
                && !is_member(node)
                && (!is_after_a_call || self.sources([node]).into_iter().any(is_member))
                && !names.contains(&named(&self.functions[*f]))
            {
                names.push(named(&self.functions[*f]));
            }
        }
        names.truncate(MOST_SHOWN);
        if names.is_empty() { String::new() } else { format!(", through {}", names.join(" and ")) }
    }

    /// The nodes of some terms of the caller, and of the terms that their variables come from.
    fn sources<'t>(&'t self, values: impl IntoIterator<Item = &'t Term>) -> Vec<&'t Term> {
        let mut found: Vec<_> = values.into_iter().flat_map(Term::nodes).collect();
        let mut needed: Vec<_> = found.iter().filter_map(|it| Some(it.as_local()?.var)).collect();
        // A binder comes before the uses of its variable, so one pass backwards finds them all.
        for node in Vec::from_iter(self.caller.body.iter().flat_map(Term::nodes)).into_iter().rev()
        {
            match node.kind() {
                Kind::Let(x, [bound, _]) if needed.contains(&x.var) => {
                    found.extend(bound.nodes());
                    needed.extend(bound.uses().map(|it| it.var));
                }
                Kind::Case(subject, arms)
                    if arms.iter().flat_map(|it| &it.fields).any(|it| needed.contains(&it.var)) =>
                {
                    needed.push(subject.var);
                }
                _ => {}
            }
        }
        found
    }
}
