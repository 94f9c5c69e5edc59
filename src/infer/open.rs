//! Opening a constant, and folding it again.
//!
//! An opened name or literal stands for the System F term of its own derivation, whose levels and
//! flags are then inferred afresh. If it comes out at another type, that is a second lemma.

use rustc_hash::FxHashMap;

use super::limits::LONGEST_LITERAL;
use super::tree::constant_type;
use crate::base::{Span, guard};
use crate::calculus::{Constant, Type};
use crate::certify::second_lemma;
use crate::explicit::{Declaration, Explicit, Kind, rebuild};
use crate::expr::{Annotation, Binder, Expr, ExprKind, Global, Pin};
use crate::kernel::Lemma;

/// The term of a constant with every type written, unless it is a literal that is too long.
pub fn body(constant: &Expr) -> Option<Expr> {
    let is_long = |(_, length)| length > LONGEST_LITERAL;
    if constant.constant()?.literal_shape().is_some_and(is_long) {
        return None;
    }
    Some(annotated(&leaf(constant, 0).unfold()?, constant.span()))
}

pub fn leaf(constant: &Expr, depth: u32) -> Explicit {
    let kind = match constant.kind() {
        ExprKind::Global(it) => Kind::Def(it.lemma().expect("the parser checked it").clone()),
        ExprKind::Literal(literal) => Kind::Literal(literal.clone()),
        _ => unreachable!("it is a constant"),
    };
    Explicit::new(depth, kind, [])
}

fn annotated(t: &Explicit, span: Span) -> Expr {
    let child = |k: usize| annotated(&t.children()[k], span);
    let annotation = |ty: &Type| Annotation { partial: ty.partial(), span };
    let kind = match t.kind() {
        Kind::Var(x) => ExprKind::Var(*x),
        Kind::Bool(value) => ExprKind::Bool(*value),
        Kind::Literal(literal) => ExprKind::Literal(literal.clone()),
        Kind::Def(lemma) => ExprKind::Global(Global::typed(lemma.clone(), None)),
        Kind::Lam(x) => {
            let (annotation, pin) = (Some(annotation(&x.ty)), Pin::default());
            ExprKind::Lam(Box::new(Binder { var: x.var, span, annotation, pin }), child(0))
        }
        Kind::App(_) => ExprKind::App(child(0), child(1), Pin::default()),
        Kind::If => ExprKind::If([0, 1, 2].map(child)),
        Kind::TypeLam(alpha) => ExprKind::TypeLam(*alpha, child(0)),
        Kind::TypeApp(b) => ExprKind::TypeApp(child(0), annotation(b)),
        Kind::Extra(_) => unreachable!("a lemma has no hole"),
    };
    Expr::new(span, kind)
}

/// The second lemmas of one derivation, so that each is proved once.
#[derive(Default)]
pub struct SecondLemmas(FxHashMap<Constant, Vec<Lemma>>);

impl SecondLemmas {
    /// A leaf in place of the opened `body` of a constant, which has this type at this level.
    pub fn folded(
        &mut self,
        constant: &Expr,
        body: Explicit,
        (level, core): (u32, &Type),
    ) -> Explicit {
        let shallowest = shallowest(&body);
        // Where a lemma of type `ty` must stand to do instead, if it can.
        let depth_for = |ty: &Type| {
            let (paragraphs, own) = ty.paragraphs();
            level.checked_sub(paragraphs).filter(|&depth| depth >= shallowest && own == core)
        };
        if let Some(depth) = depth_for(&constant_type(constant)) {
            return leaf(constant, depth);
        }
        let constant = constant.constant().expect("only constants are opened");
        let known = self.0.entry(constant.clone()).or_default();
        let (lemma, depth) = match known.iter().find_map(|it| Some((it, depth_for(it.ty())?))) {
            Some((lemma, depth)) => (lemma.clone(), depth),
            None => {
                let derivation = rebuild(&[], &lowered(&body, shallowest)).ok();
                // The kernel will meet the same fault in the whole, and report it.
                let Some(lemma) = derivation.and_then(|it| second_lemma(&constant, it)) else {
                    return body;
                };
                known.push(lemma.clone());
                (lemma, shallowest)
            }
        };
        Explicit::new(depth, Kind::Def(lemma), [])
    }
}

/// The least depth of a node. A variable has none of its own.
fn shallowest(t: &Explicit) -> u32 {
    guard::tick();
    let own = if matches!(t.kind(), Kind::Var(_)) { u32::MAX } else { t.depth() };
    t.children().iter().map(shallowest).fold(own, u32::min)
}

fn lowered(t: &Explicit, by: u32) -> Explicit {
    let kind = match t.kind() {
        Kind::Lam(x) => Kind::Lam(Declaration { depth: x.depth - by, ..x.clone() }),
        other => other.clone(),
    };
    Explicit::new(t.depth().saturating_sub(by), kind, t.children().iter().map(|it| lowered(it, by)))
}
