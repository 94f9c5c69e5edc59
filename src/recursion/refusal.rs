//! Why a `fun` that has an ML type is not defined.

use super::system::System;
use super::translate::Obstacle;
use crate::base::{Diagnostic, ErrorKind, Name, Source};
use crate::calculus::Type;
use crate::expr::Annotation;
use crate::ml::Types;
use crate::print::{MOST_OF_A_TYPE, Printer, quoted};
use crate::program::{Function, Kind, Scope};

const STRUCTURAL: &str = "a `fun` becomes a fold if each call is on a part of the same argument, as \
    `r` is of `x :: r`, and `n` of `succ n`";

pub fn refusal(obstacle: Obstacle, functions: &[Function], source: &Source) -> Diagnostic {
    let (name, system) = (functions[0].name.name(), System::of(functions));
    match obstacle {
        Obstacle::Use(error) => error,
        Obstacle::Stray(call) => unbounded(name)
            .label(call, "this call is not on a part of the argument")
            .note(STRUCTURAL)
            .help("add a parameter that counts down, and stop when it is 0"),
        Obstacle::Untypable(folded, impasse) => {
            let is_blamed = |call: &_| impasse.as_ref().is_some_and(|it| it.is_about(*call));
            let calls = || system.calls().map(|it| it.span());
            let error = match calls().find(is_blamed).or(calls().next()).filter(|_| folded.is_some()) {
                Some(call) => unbounded(name)
                    .label(call, "this call is on a part, but no coercions were found that type the fold")
                    .note(format!("each round must take and give its values at the same levels, so it may not copy or deepen what {} takes or gives", quoted(source.slice(call)))),
                None => Diagnostic::new(ErrorKind::Bound, format!("no coercions were found that give `{name}` a type"))
                    .label(functions[0].span, "it has an ML type, and does not call itself"),
            };
            impasse.into_iter().fold(error, |error, it| error.note(it.summary(source)))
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
