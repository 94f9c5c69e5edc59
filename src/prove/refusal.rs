//! Why a move cannot use a variable, in terms of the moves that came before.

use super::situation::Loss;
use crate::base::{Diagnostic, Name};
use crate::certify::explain_rule;
use crate::kernel::RuleError;
use crate::print::Printer;

const DOOR: &str = "a door leads into a § or into an argument passed by ⇒. A linear variable \
                        gives up a § of its type to pass one";
const ONE_VARIABLE: &str = "an argument passed by ⇒ may be copied, so it can use just one variable";

pub fn spent(name: Name) -> Diagnostic {
    Diagnostic::rule(format!("`{name}` is linear, and another part of the term has spent it"))
        .note("only the parts of an `if` can share a linear variable")
}

/// For a variable that the goal shows as outside the door.
pub fn outside(name: Name) -> Diagnostic {
    Diagnostic::rule(format!("`{name}` is outside the door, and its type has no § to give up"))
        .note(DOOR)
        .help(format!("`{name}` can still be used within a subterm whose type starts with §"))
}

/// For a variable that is bound around the goal, but that a rule has kept from it.
pub fn lost(name: Name, loss: &Loss, printer: &mut Printer) -> Diagnostic {
    let error = |whereabouts: &str| Diagnostic::rule(format!("`{name}` {whereabouts}"));
    match *loss {
        Loss::Paragraph => error("was left outside the door of (§ i), as its type has no §")
            .note(DOOR)
            .help("`:back` takes a move back"),
        Loss::Argument => error("was left outside the door of (⇒ e)")
            .note(ONE_VARIABLE)
            .note("that variable must be in Γ"),
        Loss::Deeper => error("is bound behind a door, and this goal is outside it"),
        Loss::Weakened => error("was dropped by (Weak)").help("`:back` takes a move back"),
        Loss::Contracted(copies) => {
            let [first, second] = copies.map(|copy| printer.variable(copy));
            error(&format!("was split by (Cntr) into `{first}` and `{second}`"))
        }
    }
}

/// The kernel has refused the proof as a move would leave it. The move saw only its own goal, so
/// the trouble is with what the other parts of the term use.
pub fn by_kernel(error: &RuleError, printer: &mut Printer) -> Diagnostic {
    match error {
        RuleError::Shared(x) | RuleError::UsedTwice(x) => {
            Diagnostic::rule(format!("this move would use `{}` a second time", x.name())).note(
                "a linear variable has one use in the whole term, with what (§ e) cut out put back",
            )
        }
        RuleError::TwoVariables(x, y) => Diagnostic::rule(format!(
            "after this move, an argument passed by ⇒ would use both `{}` and `{}`",
            x.name(),
            y.name()
        ))
        .note(ONE_VARIABLE),
        _ => Diagnostic::rule(format!("this move breaks a rule: {}", explain_rule(error, printer)))
            .help("`:rules` lists the rules that apply here"),
    }
}
