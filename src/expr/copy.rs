//! Copies of a term, with binders of their own, so that several can stand in one term.

use rustc_hash::FxHashMap;

use super::{Annotation, Binder, Expr, ExprKind, Origin, Role};
use crate::base::Span;
use crate::calculus::Var;

impl Expr {
    pub fn copied(&self) -> Self {
        self.copy(None, &|it| Some(it.clone()))
    }

    /// For a term that was read from other text: all of the copy is at `span`.
    pub fn moved(&self, span: Span) -> Self {
        self.copy(Some(span), &|it| Some(it.clone()))
    }

    /// Each annotation becomes what `change` gives, if it gives any.
    pub fn copy(
        &self,
        place: Option<Span>,
        change: &dyn Fn(&Annotation) -> Option<Annotation>,
    ) -> Self {
        Copier { place, change, variables: FxHashMap::default() }.copy(self)
    }
}

struct Copier<'a> {
    place: Option<Span>,
    change: &'a dyn Fn(&Annotation) -> Option<Annotation>,
    variables: FxHashMap<Var, Var>,
}

impl Copier<'_> {
    fn copy(&mut self, t: &Expr) -> Expr {
        let kind = match t.kind() {
            ExprKind::Var(x) => ExprKind::Var(self.variable(*x)),
            ExprKind::Lam(x, body) => ExprKind::Lam(self.binder(x), self.copy(body)),
            ExprKind::Annotated(inner, it) => match self.annotation(it) {
                Some(it) => ExprKind::Annotated(self.copy(inner), it),
                None => return self.copy(inner),
            },
            ExprKind::TypeApp(inner, it) => match self.annotation(it) {
                Some(it) => ExprKind::TypeApp(self.copy(inner), it),
                None => return self.copy(inner),
            },
            _ => t.map(|child| self.copy(child)).kind().clone(),
        };
        match self.place {
            Some(span) => Expr::new(span, kind),
            None => t.with(kind),
        }
    }

    fn variable(&self, x: Var) -> Var {
        *self.variables.get(&x).unwrap_or(&x)
    }

    fn binder(&mut self, x: &Binder) -> Box<Binder> {
        let var = Var::fresh(x.var.hint());
        self.variables.insert(x.var, var);
        let (span, origin) = self.place.map_or((x.span, x.origin), |it| (it, Origin::Implied));
        let annotation = x.annotation.as_ref().and_then(|it| self.annotation(it));
        let role =
            if let Role::Passed(y) = x.role { Role::Passed(self.variable(y)) } else { x.role };
        Box::new(Binder { var, span, annotation, pin: x.pin, origin, role })
    }

    fn annotation(&self, annotation: &Annotation) -> Option<Annotation> {
        (self.change)(annotation).map(|it| Annotation { span: self.place.unwrap_or(it.span), ..it })
    }
}
