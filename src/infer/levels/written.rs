//! Written types as decorated ones.

use super::decorated::{Decorated, Form, Types};
use super::graph::{Because, Level, Sum};
use crate::calculus::{Arrows, Quantifier, Type, TypeKind, TypeVar};

/// A ∀ around the present part.
struct Enclosing {
    level: Level,
    /// Whether a `→` or a `§?` stands between it and an occurrence of its variable.
    is_open: bool,
}

impl Types<'_> {
    /// A written type, as seen from `level`.
    pub fn written<A: Arrows>(&mut self, ty: &Type<A>, level: Level) -> Decorated {
        self.written_under(ty, level, &mut Vec::new())
    }

    fn written_under<A: Arrows>(
        &mut self,
        ty: &Type<A>,
        level: Level,
        binders: &mut Vec<Enclosing>,
    ) -> Decorated {
        let form = match ty.kind() {
            TypeKind::Para(n, a) => return self.written_under(a, level + *n, binders),
            TypeKind::SomePara(a) => {
                let own = self.graph.fresh();
                self.graph.at_least(own, level, Because::STRUCTURE);
                return self.written_under(a, own, binders);
            }
            TypeKind::Bool => Form::Bool,
            TypeKind::Free(alpha) if alpha.is_wildcard() => return self.wildcard(*alpha, level),
            TypeKind::Free(alpha) => Form::Rigid(*alpha),
            TypeKind::Bound(index) => {
                let position = binders.len() - 1 - *index as usize;
                Form::Bound { index: *index, offset: self.offset(level, &mut binders[position]) }
            }
            TypeKind::Forall(hint, a) => {
                let Some(church) = ty.as_church() else {
                    return self.forall(*hint, a, level, binders);
                };
                if let Some(known) = self.churches.get(&church) {
                    return known.seen_from(level);
                }
                let new = self.forall(*hint, a, Level::exactly(0), binders);
                return self.churches.entry(church).or_insert(new).seen_from(level);
            }
            TypeKind::Arrow(arrow, a, b) => match (*arrow).into() {
                Some(arrow) => {
                    let a = self.written_under(a, level + arrow.depth(), binders);
                    Form::Arrow(arrow.into(), a, self.written_under(b, level, binders))
                }
                None => {
                    let [a, b] = [a, b].map(|side| {
                        let own = self.graph.fresh();
                        self.written_under(side, own, binders)
                    });
                    let flag = self.flags.fresh();
                    self.arrow(level, flag, a, b)
                }
            },
        };
        self.add(level, form)
    }

    fn forall<A: Arrows>(
        &mut self,
        hint: Quantifier,
        body: &Type<A>,
        level: Level,
        binders: &mut Vec<Enclosing>,
    ) -> Decorated {
        binders.push(Enclosing { level, is_open: false });
        let body = self.written_under(body, level, binders);
        let forall = self.add(level, Form::Forall(hint, body));
        if binders.pop().is_some_and(|binder| binder.is_open) {
            self.open_foralls.push(forall);
        }
        forall
    }

    /// How far a variable at `level` is above its ∀.
    fn offset(&mut self, level: Level, binder: &mut Enclosing) -> Level {
        if let Some(known) = level.above(binder.level) {
            return Level::exactly(0) + known;
        }
        binder.is_open = true;
        let offset = self.graph.fresh();
        self.graph.sums.push(Sum { total: level, base: binder.level, offset });
        offset
    }

    /// An alias may repeat a `?`, which is then one type wherever the § between are written.
    fn wildcard(&mut self, alpha: TypeVar, level: Level) -> Decorated {
        if let Some(&(ty, first)) = self.wildcards.get(&alpha)
            && let Some(shift) = level.above(first)
        {
            return ty.shifted(shift);
        }
        let ty = self.decorate(self.skeletons.wildcard(alpha));
        self.graph.at_least(self.level(ty), level, Because::STRUCTURE);
        self.wildcards.insert(alpha, (ty, level));
        ty
    }

    /// A copy of a written type that is tied to it node by node, so that any conflict over one of
    /// its levels or flags has `why` among its reasons.
    pub fn traced(&mut self, ty: Decorated, why: Because) -> Decorated {
        let level = self.graph.fresh();
        self.graph.equal(level, self.level(ty), why);
        let form = match self.form(ty) {
            Form::Arrow(written, a, b) => {
                let flag = self.flags.fresh();
                self.flags.equal(flag, written, why);
                Form::Arrow(flag, self.traced(a, why), self.traced(b, why))
            }
            Form::Forall(hint, body) => Form::Forall(hint, self.traced(body, why)),
            leaf => leaf,
        };
        self.add(level, form)
    }
}
