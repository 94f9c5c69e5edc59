//! Why a `fun` that has an ML type is not defined, other than for want of a bound.

use crate::base::{Diagnostic, ErrorKind, Name};
use crate::calculus::Type;
use crate::expr::Annotation;
use crate::ml::Types;
use crate::print::{MOST_OF_A_TYPE, Printer};
use crate::program::{Function, Kind, Scope};

/// For a signature with levels. `found` is the type that the function has without it.
pub fn unmet(
    name: Name,
    signature: &Annotation,
    found: Option<&Type>,
    scope: &Scope,
) -> Diagnostic {
    let error = Diagnostic::new(
        ErrorKind::Levels,
        format!("no term for `{name}` was found to have the type of its signature"),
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
                .note("its depths are those of the term that it becomes"))
        }
        _ => Ok(()),
    })
}
