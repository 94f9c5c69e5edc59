//! What each insertion is for, and why a loop may have no coercions that would do.

use rustc_hash::FxHashSet;

use super::Coerced;
use super::rewrite::{Insertion, Kind};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, ErrorKind};
use crate::calculus::{Type, TypeKind};
use crate::expr::{Expr, ExprKind, Global};
use crate::infer::{Link, Survey};
use crate::print::Printer;

/// A quoted term is cut at this many characters.
const MOST_OF_A_TERM: usize = 28;

fn quoted(t: &Expr, printer: &mut Printer) -> String {
    format!("`{}`", printer.expr(t.bare()).clipped(MOST_OF_A_TERM))
}

/// A line for each insertion. `printer` has printed the term, and so named its variables.
pub fn purposes(coerced: &Coerced, printer: &mut Printer) -> Vec<String> {
    let purpose = |Insertion { kind, subject }: &Insertion| {
        let (name, subject) =
            (|it: &Global| it.definition().name(), quoted(subject, &mut printer.clone()));
        match kind {
            Kind::Lift(None, _) => {
                format!("`if` reads {subject}, and gives it at the level where it is used")
            }
            Kind::Lift(Some(lift), 1) => {
                format!("`{}` takes {subject} deeper, to where it is used", name(lift))
            }
            Kind::Lift(Some(lift), times) => format!(
                "`{}` takes {subject} deeper by {}, to where it is used",
                name(lift),
                counted(times, "level")
            ),
            Kind::Share { coercion, user, parts } => {
                let user = user.named(&mut printer.clone());
                let form = if *parts > 1 { "as one variable, which" } else { "so that" };
                let object = if *parts > 1 { "" } else { " it" };
                format!(
                    "`{}` rebuilds {subject} {form} {user} may use{object} many times",
                    name(coercion)
                )
            }
            Kind::Copy(dup, copies) => {
                format!("`{}` makes {copies} copies of {subject}, one for each use", name(dup))
            }
            Kind::Inline(x) => format!(
                "{subject} is written out, so that its `if` uses `{}` only once",
                printer.variable(*x)
            ),
            Kind::Expand => format!("{subject} is put under a λ, to make room for a coercion"),
        }
    };
    let mut seen = FxHashSet::default();
    coerced.insertions.iter().map(purpose).filter(|it| seen.insert(it.clone())).collect()
}

/// What takes a ⇒ argument.
#[derive(Clone)]
pub enum User {
    /// Data that is iterated.
    Loop(Expr),
    Function(Expr),
}

impl User {
    pub fn of(application: &Expr, survey: &Survey) -> Self {
        fn function(t: &Expr) -> Option<&Expr> {
            t.argument().and_then(|_| t.kind().children().next())
        }
        let mut functions = std::iter::successors(function(application), |it| function(it));
        match functions.find(|it| survey.data.contains_key(&it.bare().id())) {
            Some(data) => Self::Loop(data.clone()),
            None => Self::Function(application.spine().0.clone()),
        }
    }

    fn named(&self, printer: &mut Printer) -> String {
        match self {
            Self::Loop(data) => format!("the loop over {}", quoted(data, printer)),
            Self::Function(it) if it.as_lam().is_some() => "the `let`".to_owned(),
            Self::Function(it) => quoted(it, printer),
        }
    }
}

/// A loop whose state cannot stay at one level.
pub struct Impasse {
    user: User,
    step: Expr,
    harm: Harm,
}

/// What each round does to the state.
enum Harm {
    /// It uses this variable twice.
    Copies(Expr),
    /// It passes it through this function, or iterates it.
    Deepens(Option<Expr>),
}

impl Impasse {
    /// The loop in a conflict that no rewrite answers.
    pub(super) fn of(conflict: &[Link], survey: &Survey) -> Option<Self> {
        let applications = || {
            conflict.iter().filter_map(|link| match link {
                Link::Argument(application, arrows) => Some((application, *arrows)),
                _ => None,
            })
        };
        let loops =
            applications().filter(|(it, arrows)| *arrows > 0 && survey.boxed.contains(&it.id()));
        let (application, _) = loops.max_by_key(|(it, _)| it.argument().map(Expr::size))?;
        let (user, step) = (User::of(application, survey), application.argument()?.clone());

        let repeated = conflict.iter().find_map(|link| match link {
            Link::Repeated(x) => step.uses(*x).last().cloned(),
            _ => None,
        });
        let linked = applications()
            .map(|it| it.0)
            .filter(|it| step.nodes().any(|node| node.id() == it.id()));
        let parameters =
            || std::iter::successors(step.as_lam(), |it| it.1.as_lam()).map(|it| it.0.var);
        let applied = step.nodes().filter(|it| {
            it.argument().is_some() && parameters().any(|x| it.uses(x).next().is_some())
        });
        let deepening: Vec<_> = linked.chain(applied).filter(|it| deepens(it, survey)).collect();
        let written = deepening.iter().map(|it| it.spine().0).find(|it| !it.is_inserted());
        let copied =
            deepening.iter().filter_map(|it| it.argument()).find(|it| it.as_var().is_some());
        // A step that was put under a λ is a function whose variable the user has never seen.
        let is_expanded = step.as_lam().is_some_and(|(x, _)| x.span.range().is_empty());
        let harm = match (repeated, written, copied) {
            _ if is_expanded => Harm::Deepens(
                step.nodes().find(|it| it.constant().is_some() && !it.is_inserted()).cloned(),
            ),
            (Some(x), ..) => Harm::Copies(x),
            (_, None, Some(x)) => Harm::Copies(x.clone()),
            (_, function, _) => Harm::Deepens(function.cloned()),
        };
        Some(Self { user, step, harm })
    }

    /// In a sentence.
    pub fn summary(&self, printer: &mut Printer) -> String {
        let name = self.user.named(printer);
        match &self.harm {
            Harm::Copies(x) => format!(
                "{name} would have to copy its accumulator {} in every round",
                quoted(x, printer)
            ),
            Harm::Deepens(through) => {
                let through = through
                    .as_ref()
                    .map(|it| format!(" through {}", quoted(it, printer)))
                    .unwrap_or_default();
                format!("{name} would have to deepen its accumulator{through} in every round")
            }
        }
    }

    pub fn diagnostic(&self, kind: ErrorKind, printer: &mut Printer) -> Diagnostic {
        let error =
            Diagnostic::new(kind, format!("coercions do not mend this: {}", self.summary(printer)));
        let error = error.label(
            self.step.span(),
            "this step must give back its accumulator at the level where it took it",
        );
        let error = error.note(match self.harm {
            Harm::Copies(_) => "a copy lies one § deeper than its original, or else a loop could double its data",
            Harm::Deepens(_) => "what a loop or a product gives lies one § deeper than what it takes, and no rule takes a § away",
        });
        error.help("a round may add to its accumulator, as `succ x` and `add m x` do, and test it in an `if` as often as it likes")
    }
}

/// Whether an application is part of one that gives its result under a §.
fn deepens(application: &Expr, survey: &Survey) -> bool {
    fn ends_deeper(ty: &Type) -> bool {
        match ty.kind() {
            TypeKind::Forall(_, body) => ends_deeper(body),
            TypeKind::Arrow(_, _, rest) => {
                matches!(rest.kind(), TypeKind::Para(..))
                    || matches!(rest.kind(), TypeKind::Arrow(..)) && ends_deeper(rest)
            }
            _ => false,
        }
    }
    match application.spine().0.kind() {
        ExprKind::Global(global) => global.lemma().is_some_and(|it| ends_deeper(it.ty())),
        _ => survey.boxed.contains(&application.id()),
    }
}
