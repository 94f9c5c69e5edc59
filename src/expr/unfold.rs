//! The term of a name or a literal, read from its derivation.

use rustc_hash::FxHashSet;

use super::{Annotation, Binder, Expr, ExprKind, Global, Pin, Role};
use crate::base::Span;
use crate::calculus::{Type, Var};
use crate::explicit::{Declaration, Explicit, Kind};

/// Which types of a derivation are written into its term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Types {
    All,
    /// Only what inference could not do without: the closed types of variables, and the pairs.
    Needed,
}

impl Expr {
    /// This name or literal as a leaf of the core language, if it is one that has a type.
    pub fn as_leaf(&self, depth: u32) -> Option<Explicit> {
        let kind = match self.kind() {
            ExprKind::Global(global) => Kind::Def(global.lemma()?.clone()),
            ExprKind::Literal(literal) => Kind::Literal(literal.clone()),
            _ => return None,
        };
        Some(Explicit::new(depth, kind, []))
    }

    /// Its term, if it is such a leaf.
    pub fn unfolded(&self, types: Types) -> Option<Self> {
        let mut reader = Reader { span: self.span(), types, pairs: FxHashSet::default() };
        Some(reader.read(&self.as_leaf(0)?.unfold()?, Role::Function))
    }
}

struct Reader {
    span: Span,
    types: Types,
    /// The variables of a ⊗ type.
    pairs: FxHashSet<Var>,
}

impl Reader {
    /// `role` is for the node, if it is a λ.
    fn read(&mut self, t: &Explicit, role: Role) -> Expr {
        let (children, is_all) = (t.children(), self.types == Types::All);
        let mut child = |k: usize| self.read(&children[k], Role::Function);
        let kind = match t.kind() {
            Kind::Var(x) => ExprKind::Var(*x),
            Kind::Bool(value) => ExprKind::Bool(*value),
            Kind::Literal(literal) => ExprKind::Literal(literal.clone()),
            Kind::Def(lemma) => ExprKind::Global(Global::typed(lemma.clone(), None)),
            Kind::If => ExprKind::If([0, 1, 2].map(child)),
            Kind::TypeLam(alpha) if is_all => ExprKind::TypeLam(*alpha, child(0)),
            Kind::TypeApp(b) if is_all => ExprKind::TypeApp(child(0), self.annotation(b)),
            Kind::TypeApp(_) => return child(0),
            Kind::TypeLam(alpha) => {
                let is_pair = matches!(children[0].kind(), Kind::Lam(k)
                    if Type::forall(*alpha, &Type::arrow(k.zone, k.ty.clone(), Type::var(*alpha)))
                        .as_tensor()
                        .is_some());
                return self.read(&children[0], if is_pair { Role::Pair } else { role });
            }
            Kind::Lam(x) => {
                ExprKind::Lam(self.binder(x, role), self.read(&children[0], Role::Function))
            }
            Kind::App(_) => {
                let function = child(0);
                let splits = !is_all && function.as_var().is_some_and(|p| self.pairs.contains(&p));
                let role = if splits { Role::Split } else { Role::Function };
                ExprKind::App(function, self.read(&children[1], role), Pin::default())
            }
            Kind::Extra(_) => unreachable!("a lemma has no hole"),
        };
        Expr::new(self.span, kind)
    }

    fn binder(&mut self, x: &Declaration, role: Role) -> Box<Binder> {
        let core = x.ty.paragraphs().1;
        if core.as_tensor().is_some() {
            self.pairs.insert(x.var);
        }
        let ty = match self.types {
            Types::All => Some(&x.ty),
            Types::Needed => Some(core).filter(|it| it.youngest() == 0 && !it.is_boolean()),
        };
        let annotation = ty.map(|it| self.annotation(it));
        Box::new(Binder { annotation, role, ..Binder::new(self.span, x.var) })
    }

    fn annotation(&self, ty: &Type) -> Annotation {
        Annotation { partial: ty.partial(), span: self.span }
    }
}
