//! Copies of programs, with new variables.

use rustc_hash::FxHashMap;

use super::pattern::{Pattern, PatternKind};
use super::tree::{Branch, Kind, Match, Place, Program};
use crate::base::Span;
use crate::calculus::Var;
use crate::expr::Annotation;

impl Program {
    /// A copy with binders of its own, so that the two can stand in one term.
    pub fn copied(&self) -> Self {
        Copier { place: None, variables: FxHashMap::default() }.copy(self)
    }

    /// The same for the body of a definition, which is inserted at `span`. It loses its marks,
    /// and what speaks of the definition's own type variables.
    pub fn inserted_at(&self, span: Span) -> Self {
        Copier { place: Some(Place::inserted(span)), variables: FxHashMap::default() }.copy(self)
    }
}

struct Copier {
    place: Option<Place>,
    variables: FxHashMap<Var, Var>,
}

impl Copier {
    fn copy(&mut self, t: &Program) -> Program {
        let (place, is_moved) = (self.place.unwrap_or(t.place()), self.place.is_some());
        let moved = |span| if is_moved { place.span } else { span };
        place.node(match t.kind() {
            Kind::Var(x) => Kind::Var(*self.variables.get(x).unwrap_or(x)),
            Kind::Lam(pattern, mark, body) => {
                Kind::Lam(self.pattern(pattern).into(), mark.filter(|_| !is_moved), self.copy(body))
            }
            Kind::App(parts, _) if is_moved => {
                Kind::App(parts.each_ref().map(|it| self.copy(it)), None)
            }
            Kind::Let(pattern, parts) => {
                Kind::Let(self.pattern(pattern).into(), parts.each_ref().map(|it| self.copy(it)))
            }
            Kind::Infix(operator, symbol, parts) => {
                Kind::Infix(*operator, moved(*symbol), parts.each_ref().map(|it| self.copy(it)))
            }
            Kind::Match(old) => {
                let scrutinee = self.copy(&old.scrutinee);
                let branch = |it: &Branch| Branch {
                    pattern: self.pattern(&it.pattern),
                    body: self.copy(&it.body),
                };
                let branches = old.branches.iter().map(branch).collect();
                let new = Match::new(old.kind, moved(old.keyword), scrutinee, branches);
                Kind::Match(Box::new(new.ok().expect("its patterns have the same shapes")))
            }
            Kind::Annotated(inner, it) if is_moved => match closed(it, place.span) {
                Some(it) => Kind::Annotated(self.copy(inner), it),
                None => return self.copy(inner),
            },
            Kind::TypeLam(_, inner) | Kind::TypeApp(inner, _) if is_moved => {
                return self.copy(inner);
            }
            kind => kind.map(|child| self.copy(child)),
        })
    }

    fn pattern(&mut self, pattern: &Pattern) -> Pattern {
        pattern.map(&mut |part| {
            if let PatternKind::Var { var, .. } = &mut part.kind {
                let copy = Var::fresh(var.hint());
                self.variables.insert(std::mem::replace(var, copy), copy);
            }
            if let Some(Place { span, origin }) = self.place {
                (part.span, part.origin) = (span, origin);
                part.annotation = part.annotation.as_ref().and_then(|it| closed(it, span));
            }
        })
    }
}

/// The annotation at `span`, unless it names a type variable.
fn closed(annotation: &Annotation, span: Span) -> Option<Annotation> {
    let is_closed = annotation.partial.free_variables().iter().all(|it| it.is_wildcard());
    is_closed.then(|| Annotation { span, ..annotation.clone() })
}
