//! Random derivations, grown from a random conclusion by the kernel's rules.
//!
//! A goal that no rule closes becomes an assumption, and the assumptions are bound at the root.

use proptest::prelude::*;

use crate::base::Name;
use crate::base::choices::Choices;
use crate::calculus::{Arrow, Type, TypeKind, TypeVar, Var};
use crate::kernel::{Context, Derivation, rules};

/// Derivations of `; ⊢ t : A`.
pub fn derivations() -> impl Strategy<Value = Derivation> {
    prop::collection::vec(any::<u16>(), 600).prop_map(|choices| {
        let mut grower = Grower { choices: Choices::new(choices), eigenvariables: Vec::new() };
        let goal = grower.ty(3);
        let derivation = grower.derive(&goal, &mut Vec::new(), 5);
        let assumed: Vec<_> = derivation.context().iter().map(|(x, it)| (x, it.zone)).collect();
        let bind = |body, (x, zone)| rules::arrow_intro(zone, x, body).unwrap();
        assumed.into_iter().fold(derivation, bind)
    })
}

/// A variable that a goal may use. A linear one leaves the list when it is used.
#[derive(Clone)]
struct Hypothesis {
    var: Var,
    zone: Arrow,
    ty: Type,
}

struct Grower {
    choices: Choices,
    /// Those of the (∀ i) below.
    eigenvariables: Vec<TypeVar>,
}

impl Grower {
    fn ty(&mut self, fuel: u32) -> Type {
        match self.choices.below(if fuel == 0 { 4 } else { 12 }) {
            0 => Type::boolean(),
            1 | 2 if !self.eigenvariables.is_empty() => {
                Type::var(self.choices.of(&self.eigenvariables))
            }
            1..=3 => Type::var(TypeVar::named(Name::new(self.choices.of(&["a", "b"])))),
            4..=6 => Type::arrow(Arrow::Linear, self.ty(fuel - 1), self.ty(fuel - 1)),
            7 => Type::arrow(Arrow::Bang, self.ty(fuel - 1), self.ty(fuel - 1)),
            8 | 9 => self.ty(fuel - 1).para(1),
            _ => {
                let alpha = TypeVar::fresh(Name::new("q"));
                self.eigenvariables.push(alpha);
                let body = self.ty(fuel - 1);
                self.eigenvariables.pop();
                Type::forall(alpha, &body)
            }
        }
    }

    fn derive(&mut self, goal: &Type, scope: &mut Vec<Hypothesis>, fuel: u32) -> Derivation {
        for _ in 0..3 {
            let mut left = scope.clone();
            let derivation = match self.choices.below(if fuel == 0 { 1 } else { 12 }) {
                0..=2 => self.hypothesis(goal, &mut left, fuel),
                3..=7 => self.introduce(goal, &mut left, fuel - 1),
                _ => self.eliminate(goal, &mut left, fuel - 1),
            };
            if let Some(derivation) = derivation {
                *scope = left;
                return derivation;
            }
        }
        self.assume(goal)
    }

    /// An assumption may not mention an eigenvariable, so it holds for all of those.
    fn assume(&self, goal: &Type) -> Derivation {
        let own: Vec<_> = self.eigenvariables.iter().filter(|it| goal.mentions(**it)).collect();
        let general = own.iter().rfold(goal.clone(), |ty, &&alpha| Type::forall(alpha, &ty));
        let instantiate = |it, &alpha: &TypeVar| rules::forall_elim(it, Type::var(alpha)).unwrap();
        own.into_iter().fold(rules::id(Var::fresh("h"), general).unwrap(), instantiate)
    }

    /// (Id), and as many eliminations as lead from the variable's type to the goal.
    fn hypothesis(
        &mut self,
        goal: &Type,
        scope: &mut Vec<Hypothesis>,
        fuel: u32,
    ) -> Option<Derivation> {
        let linear: Vec<_> = (0..scope.len()).filter(|&k| scope[k].zone == Arrow::Linear).collect();
        let fitting = linear.iter().copied().find(|&k| scope[k].ty == *goal);
        let chosen = fitting.or_else(|| (!linear.is_empty()).then(|| self.choices.of(&linear)))?;
        let Hypothesis { var, ty, .. } = scope.remove(chosen);
        let mut derivation = rules::id(var, ty).ok()?;
        while derivation.ty() != goal {
            derivation = match derivation.ty().kind().clone() {
                TypeKind::Arrow(arrow, a, _) => {
                    self.applied(derivation, arrow, &a, scope, fuel.checked_sub(1)?)?
                }
                TypeKind::Forall(_, body) if body.instantiate(goal) != *derivation.ty() => {
                    rules::forall_elim(derivation, goal.clone()).ok()?
                }
                _ => return None,
            };
            if derivation.nodes().count() > 60 {
                return None;
            }
        }
        Some(derivation)
    }

    fn applied(
        &mut self,
        function: Derivation,
        arrow: Arrow,
        a: &Type,
        scope: &mut Vec<Hypothesis>,
        fuel: u32,
    ) -> Option<Derivation> {
        if arrow == Arrow::Linear {
            return rules::linear_elim(function, self.derive(a, scope, fuel)).ok();
        }
        let only = scope.iter().rposition(|x| x.zone == Arrow::Bang).map(|k| scope.remove(k));
        let mut inside = Vec::from_iter(only.map(|x| Hypothesis { zone: Arrow::Linear, ..x }));
        rules::bang_elim(function, self.derive(a, &mut inside, fuel)).ok()
    }

    fn introduce(
        &mut self,
        goal: &Type,
        scope: &mut Vec<Hypothesis>,
        fuel: u32,
    ) -> Option<Derivation> {
        match goal.kind() {
            TypeKind::Bool => Some(rules::bool_intro(self.choices.below(2) == 0)),
            TypeKind::Arrow(zone, a, b) => {
                let (x, body) = self.under(*zone, a, b, scope, fuel)?;
                rules::arrow_intro(*zone, x, body).ok()
            }
            TypeKind::Forall(name, body) => {
                let alpha = TypeVar::fresh(*name);
                self.eigenvariables.push(alpha);
                let premise = self.derive(&body.instantiate(&Type::var(alpha)), scope, fuel);
                self.eigenvariables.pop();
                rules::forall_intro(alpha, premise).ok()
            }
            _ => {
                let through_door = |x: &Hypothesis| {
                    let ty = x.ty.unpara(1 - x.zone.depth())?;
                    Some(Hypothesis { var: x.var, zone: Arrow::Linear, ty })
                };
                let inside = &mut scope.iter().filter_map(through_door).collect();
                let premise = self.derive(&goal.unpara(1)?, inside, fuel);
                let in_gamma = |x| scope.iter().any(|it| it.var == x && it.zone == Arrow::Bang);
                let derivation = rules::para_intro(premise, in_gamma).ok()?;
                scope.retain(|x| derivation.context().get(x.var).is_none());
                Some(derivation)
            }
        }
    }

    /// Derives `goal` with a new variable of type `a`: two copies of it, if it is in Γ.
    fn under(
        &mut self,
        zone: Arrow,
        a: &Type,
        goal: &Type,
        scope: &mut Vec<Hypothesis>,
        fuel: u32,
    ) -> Option<(Var, Derivation)> {
        let copies: Vec<_> = (0..=zone.depth()).map(|_| Var::fresh("x")).collect();
        scope.extend(copies.iter().map(|&var| Hypothesis { var, zone, ty: a.clone() }));
        let body = self.derive(goal, scope, fuel);
        scope.retain(|x| !copies.contains(&x.var));
        let mut unused = Context::default();
        for &x in copies.iter().filter(|&&x| body.context().get(x).is_none()) {
            unused.declare(x, zone, a.clone()).ok()?;
        }
        let body = rules::weak(body, &unused).ok()?;
        match copies[..] {
            [x, y] => Some((x, rules::cntr(x, [x, y], body).ok()?)),
            _ => Some((copies[0], body)),
        }
    }

    fn eliminate(
        &mut self,
        goal: &Type,
        scope: &mut Vec<Hypothesis>,
        fuel: u32,
    ) -> Option<Derivation> {
        let a = self.ty(1);
        match self.choices.below(7) {
            0..=2 => {
                let arrow = self.choices.of(&[Arrow::Linear, Arrow::Linear, Arrow::Bang]);
                let function =
                    self.derive(&Type::arrow(arrow, a.clone(), goal.clone()), scope, fuel);
                self.applied(function, arrow, &a, scope, fuel)
            }
            3 => {
                let major = self.derive(&a.para(1), scope, fuel);
                let (x, minor) = self.under(Arrow::Linear, &a.para(1), goal, scope, fuel)?;
                rules::para_elim(major, x, minor).ok()
            }
            4 => {
                let tested = Type::boolean().para(self.choices.below(2) as u32);
                let parts =
                    [&tested, goal, goal].map(|ty| self.derive(ty, &mut scope.clone(), fuel));
                let derivation = rules::bool_elim(rules::weak_alike(parts).ok()?).ok()?;
                scope.retain(|x| derivation.context().get(x.var).is_none());
                Some(derivation)
            }
            _ => {
                let (alpha, part) = (TypeVar::fresh(Name::new("p")), self.part_of(goal));
                let general = Type::forall(alpha, &replaced(goal, &part, alpha));
                rules::forall_elim(self.derive(&general, scope, fuel), part).ok()
            }
        }
    }

    fn part_of(&mut self, ty: &Type) -> Type {
        let mut parts: Vec<_> = ty.children().filter(|part| part.loose() == 0).collect();
        parts.push(ty);
        match self.choices.of(&parts) {
            part if part == ty => ty.clone(),
            part => self.part_of(part),
        }
    }
}

fn replaced(ty: &Type, part: &Type, alpha: TypeVar) -> Type {
    if ty == part { Type::var(alpha) } else { ty.map(|child, _| replaced(child, part, alpha)) }
}
