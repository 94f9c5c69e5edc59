//! What has been inserted, and what for.

use super::findings::Findings;
use crate::base::Span;
use crate::base::diagnostic::counted;
use crate::calculus::Var;
use crate::print::{MOST_QUOTED, Printer};
use crate::program::{Def, Kind, Program};
use crate::syntax::Operator;

#[derive(Clone)]
pub struct Insertion {
    pub coercion: Coercion,
    /// What it is applied to.
    pub subject: Program,
}

#[derive(Clone)]
pub enum Coercion {
    /// With this function so many times, or else with an `if`.
    Lift(Option<Def>, usize),
    /// The subject is a tuple if there are several `parts`.
    Share {
        share: Def,
        user: User,
        parts: usize,
    },
    Copy(Def, usize),
    /// For the sake of this variable.
    Inline(Var),
    Expand,
    /// A `case` as its `if`.
    Conditional,
}

impl Insertion {
    pub fn count(&self) -> usize {
        match self.coercion {
            Coercion::Lift(_, times) => times,
            _ => 1,
        }
    }

    /// The same for the same rewrite, whichever others came before it.
    pub fn key(&self) -> (Span, u8) {
        let kind = match self.coercion {
            Coercion::Lift(..) => 0,
            Coercion::Share { .. } => 1,
            Coercion::Copy(..) => 2,
            Coercion::Inline(_) => 3,
            Coercion::Expand => 4,
            Coercion::Conditional => 5,
        };
        (self.subject.span(), kind)
    }

    pub fn purpose(&self, printer: &Printer) -> String {
        let quoted =
            |t: &Program| format!("`{}`", printer.clone().program(t.bare()).clipped(MOST_QUOTED));
        let subject = quoted(&self.subject);
        match &self.coercion {
            Coercion::Lift(None, _) => {
                format!("`if` reads {subject}, and gives it at the level where it is used")
            }
            Coercion::Lift(Some(lift), times) => {
                let by = if *times > 1 {
                    format!(" by {}", counted(times, "level"))
                } else {
                    String::new()
                };
                format!("`{}` takes {subject} deeper{by}, to where it is used", lift.name())
            }
            Coercion::Share { share, user, parts } => {
                let (form, object) =
                    if *parts > 1 { ("as one variable, which", "") } else { ("so that", " it") };
                let (share, user) = (share.name(), user.named(quoted));
                format!("`{share}` rebuilds {subject} {form} {user} may use{object} many times")
            }
            Coercion::Copy(dup, copies) => {
                format!("`{}` makes {copies} copies of {subject}, one for each use", dup.name())
            }
            Coercion::Inline(x) => {
                let x = printer.clone().variable(*x);
                format!("{subject} is written out, so that its `if` uses `{x}` only once")
            }
            Coercion::Expand => format!("{subject} is put under a λ, to make room for a coercion"),
            Coercion::Conditional => {
                format!("{subject} is written as an `if`, to make room for a coercion")
            }
        }
    }
}

/// What takes a ⇒ argument.
#[derive(Clone)]
pub enum User {
    /// Data that is iterated.
    Loop(Program),
    Function(Program),
    Operator(Operator),
    Let,
}

impl User {
    /// For the node that has such an argument.
    pub fn of(owner: &Program, findings: &Findings) -> Self {
        let mut functions = std::iter::successors(owner.function(), |it| it.function());
        if let Some(data) = functions.find(|it| findings.data.contains_key(&it.bare().anchor())) {
            return Self::Loop(data.clone());
        }
        let head = owner.spine().0;
        match head.kind() {
            Kind::Match(it) if it.is_loop() => Self::Loop(it.scrutinee.clone()),
            Kind::Infix(operator, ..) => Self::Operator(*operator),
            Kind::Let(..) | Kind::Lam(..) => Self::Let,
            _ => Self::Function(head.clone()),
        }
    }

    pub fn named(&self, quoted: impl Fn(&Program) -> String) -> String {
        match self {
            Self::Loop(data) => format!("the loop over {}", quoted(data)),
            Self::Function(it) => quoted(it),
            Self::Operator(it) => format!("`{}`", it.symbol()),
            Self::Let => "the `let`".to_owned(),
        }
    }
}
