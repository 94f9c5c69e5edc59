//! Why a `fun` that has an ML type is not defined.

use super::system::System;
use super::translate::Obstacle;
use crate::base::{Diagnostic, ErrorKind, Name, Source};
use crate::calculus::Type;
use crate::expr::Annotation;
use crate::ml::Types;
use crate::print::{MOST_OF_A_TYPE, Printer};
use crate::program::{Function, Kind, Scope};

pub fn refusal(obstacle: Obstacle, functions: &[Function], source: &Source) -> Diagnostic {
    let name = functions[0].name.name();
    match obstacle {
        Obstacle::Use(error) => error,
        Obstacle::Stray(call) => unbounded(name).label(call, "this call is not on a part of the argument").note(
            "every call must be on a part of one and the same argument, as `r` is a part of `x :: r`, and \
             `n` of `succ n`",
        ),
        Obstacle::Untypable(impasse) => {
            let system = System::of(functions);
            let calls = || system.calls().map(|it| it.span());
            let blamed = calls().find(|&call| impasse.as_ref().is_some_and(|it| it.is_about(call)));
            let error = match blamed.or(calls().next()) {
                Some(call) => unbounded(name).label(call, "no type was found for the fold that makes this call"),
                None => Diagnostic::new(ErrorKind::Bound, format!("no coercions were found that give `{name}` a type"))
                    .label(functions[0].span, "it has an ML type, and does not call itself"),
            };
            match impasse {
                Some(it) => error.note(format!("a loop would have to {}", it.harm(source))).note(it.reason()),
                None => error.note("coercions lift and copy data, and never a function, nor what a loop hands from round to round"),
            }
        }
    }
}

/// For two of some functions that call one another.
pub fn unlike(functions: &[Function], other: &Function) -> Diagnostic {
    let (own, others) = (functions[0].name.name(), other.name.name());
    let call = functions.iter().find_map(|it| it.program.uses(other.name).next());
    unbounded(own)
        .label(call.map_or(other.span, |it| it.span()), format!("`{others}` leads back to `{own}`"))
        .note("functions that call one another become one fold only if they have the same type and parameters")
}

fn unbounded(name: Name) -> Diagnostic {
    Diagnostic::new(ErrorKind::Bound, format!("no bound was found for the recursion of `{name}`"))
}

/// For a signature with levels. `found` is the type that the function has without it.
pub fn unmet(
    function: &Function,
    signature: &Annotation,
    found: Option<&Type>,
    scope: &Scope,
) -> Diagnostic {
    let name = function.name.name();
    let error = Diagnostic::new(
        ErrorKind::Levels,
        format!("no fold for `{name}` was found to have the type of its signature"),
    )
    .label(signature.span, "as an ML type this is right");
    let found = found.map(|it| {
        format!(
            "without it, `{name}` has type `{}`",
            Printer::new(scope).ty(it).clipped(MOST_OF_A_TYPE)
        )
    });
    found
        .into_iter()
        .fold(error, Diagnostic::note)
        .help("a signature with only `->` and no § leaves the levels open")
}

/// A hole has no value to fold, and a mark would be about a term that is not the one typed.
pub fn refuse_unfinished(
    function: &Function,
    types: &Types,
    scope: &Scope,
) -> Result<(), Diagnostic> {
    function.program.nodes().try_for_each(|node| match node.kind() {
        Kind::StandIn(_) => Err(Diagnostic::echo(node.span())),
        Kind::Hole(name) => {
            let ty = Printer::new(scope).partial(&types.of_term(node)).clipped(MOST_OF_A_TYPE);
            let error = Diagnostic::usage(format!(
                "`{}` has a hole, and is not defined",
                function.name.name()
            ));
            Err(error.label(node.span(), format!("`{name}` needs a term of type `{ty}`")))
        }
        Kind::Lam(_, Some(_), _) | Kind::App(_, Some(_)) => {
            Err(Diagnostic::syntax("a `fun` takes no stratified marks")
                .label(node.span(), "this has one")
                .note("its depths are those of the fold that it becomes"))
        }
        _ => Ok(()),
    })
}
