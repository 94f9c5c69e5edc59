//! Why a loop may have no coercions that would do.
//!
//! It is found in a program that has been rewritten, so it quotes the text that was written and
//! never a node.

use super::findings::{Argument, Findings, Link};
use super::insertion::User;
use crate::base::{Diagnostic, ErrorKind, Source, Span};
use crate::calculus::{Arrow, Type, TypeKind};
use crate::encode::function_of;
use crate::expr::Origin;
use crate::print::quoted;
use crate::program::{Def, Kind, Pattern, Program, Scope};

/// A loop whose state cannot stay at one level.
pub struct Impasse {
    user: User,
    step: Span,
    harm: Harm,
}

/// What each round does to the state.
enum Harm {
    /// It uses this variable twice.
    Copies(Span),
    /// It passes it through this function, or iterates it.
    Deepens(Option<Span>),
}

impl Impasse {
    /// The loop in a conflict that no rewrite answers.
    pub(super) fn of(conflict: &[Link], findings: &Findings, scope: &Scope) -> Option<Self> {
        let arguments = || {
            conflict
                .iter()
                .filter_map(|it| if let Link::Argument(it) = it { Some(it) } else { None })
        };
        let steps = arguments().filter(|it| {
            it.is_boxed && it.arrows[0] > 0 && is_a_loop(&User::of(&it.owner, findings))
        });
        let Argument { owner, terms, .. } =
            steps.max_by_key(|it| it.terms.iter().map(Program::size).sum::<u32>())?;
        let step = terms.iter().max_by_key(|it| it.size())?;
        let pattern = owner.pattern_for(step);

        let repeated = conflict.iter().find_map(|link| match link {
            Link::Repeated(x) => step.uses(*x).last(),
            _ => None,
        });
        let lambdas =
            std::iter::successors(Some(step), |it| it.kind().scopes().next().map(|it| it.1));
        let lambdas = lambdas.map_while(|it| {
            if let Kind::Lam(pattern, ..) = it.kind() { Some(&**pattern) } else { None }
        });
        let state: Vec<_> =
            pattern.into_iter().chain(lambdas).flat_map(Pattern::variables).collect();
        let linked = arguments()
            .map(|it| &it.owner)
            .filter(|it| step.nodes().any(|node| node.anchor() == it.anchor()));
        let applied = step.nodes().filter(|it| state.iter().any(|&x| it.uses(x).next().is_some()));
        let deepening: Vec<_> =
            linked.chain(applied).filter(|it| deepens(it, findings, scope)).collect();
        let written = deepening.iter().find_map(|it| written_function(it));
        let copied = deepening
            .iter()
            .filter_map(|it| it.kind().children().nth(1))
            .find(|it| it.as_var().is_some());
        // A step that was put under a λ is a function whose variable the user has never seen.
        let is_expanded = matches!(step.kind(), Kind::Lam(..)) && step.origin() == Origin::Inserted;
        let harm = match (repeated, written, copied) {
            _ if is_expanded => {
                let is_named = |it: &&Program| {
                    matches!(it.kind(), Kind::Def(_)) && it.origin() == Origin::Written
                };
                Harm::Deepens(step.nodes().find(is_named).map(Program::span))
            }
            (Some(x), ..) | (_, None, Some(x)) => Harm::Copies(x.span()),
            (_, function, _) => Harm::Deepens(function),
        };
        let fields = pattern.and_then(|it| it.fields().first());
        Some(Self {
            user: User::of(owner, findings),
            step: fields.map_or(step.span(), |it| it.span.to(step.span())),
            harm,
        })
    }

    /// In a sentence.
    pub fn summary(&self, source: &Source) -> String {
        format!(
            "{} would have to {}",
            self.user.named(|it| quoted(source.slice(it.span()))),
            self.harm(source)
        )
    }

    /// What the loop would have to do.
    fn harm(&self, source: &Source) -> String {
        let quoted = |span| quoted(source.slice(span));
        match self.harm {
            Harm::Copies(x) => format!("copy its accumulator {} in every round", quoted(x)),
            Harm::Deepens(through) => {
                let through =
                    through.map(|it| format!(" through {}", quoted(it))).unwrap_or_default();
                format!("deepen its accumulator{through} in every round")
            }
        }
    }

    /// Why it may not.
    fn reason(&self) -> &'static str {
        match self.harm {
            Harm::Copies(_) => {
                "a copy lies one § deeper than its original, or else a loop could double its data"
            }
            Harm::Deepens(_) => {
                "what a loop or a product gives lies one § deeper than what it takes, and only data with a polynomial bound can come back"
            }
        }
    }

    pub fn diagnostic(&self, kind: ErrorKind, source: &Source) -> Diagnostic {
        Diagnostic::new(kind, format!("coercions do not mend this: {}", self.summary(source)))
            .label(self.step, "this step must give back its accumulator at the level where it took it")
            .note(self.reason())
            .help("a round may add to its accumulator, as `succ x` and `add m x` do, and test it in an `if` as often as it likes")
    }
}

/// A function is one if, like `fold`, it takes by ⇒ something that gives what it takes.
fn is_a_loop(user: &User) -> bool {
    let is_step = |ty: &Type| matches!(arrows(ty).last(), Some((_, a, b)) if a == b);
    match user {
        User::Loop(_) => true,
        User::Function(it) if let Kind::Def(def) = it.kind() => {
            arrows_of(def).any(|(arrow, domain, _)| arrow == Arrow::Bang && is_step(domain))
        }
        _ => false,
    }
}

/// Whether a node is part of an application that gives its result under a §.
fn deepens(t: &Program, findings: &Findings, scope: &Scope) -> bool {
    let ends_deeper = |def: &Def| arrows_of(def).any(|(.., result)| result.paragraphs().0 > 0);
    match (t.kind(), t.spine().0.kind()) {
        (Kind::App(..), Kind::Def(def)) => ends_deeper(def),
        (Kind::Infix(operator, ..), _) => {
            function_of(*operator, scope).is_some_and(|it| ends_deeper(&it))
        }
        _ => findings.boxing.contains(&t.anchor()),
    }
}

/// The place of what such a node applies or iterates, unless that was inserted.
fn written_function(t: &Program) -> Option<Span> {
    let head = t.spine().0;
    let place = match head.kind() {
        Kind::Infix(_, symbol, _) => *symbol,
        Kind::Match(it) => it.scrutinee.span(),
        Kind::Let(..) => return None,
        _ => head.span(),
    };
    (head.origin() != Origin::Inserted || head.as_var().is_some()).then_some(place)
}

fn arrows_of(def: &Def) -> impl Iterator<Item = (Arrow, &Type, &Type)> {
    def.global().lemma().into_iter().flat_map(|it| arrows(it.ty()))
}

/// The arrows of `∀a…. A₁ ⊸ … ⊸ Aₙ ⊸ B`, each with what stands on its two sides.
fn arrows(mut ty: &Type) -> impl Iterator<Item = (Arrow, &Type, &Type)> {
    while let TypeKind::Forall(_, body) = ty.kind() {
        ty = body;
    }
    std::iter::from_fn(move || {
        let TypeKind::Arrow(arrow, domain, codomain) = ty.kind() else { return None };
        ty = codomain;
        Some((*arrow, domain, codomain))
    })
}
