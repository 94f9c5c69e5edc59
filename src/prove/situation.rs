//! The goals of a sketch, and what each may use.
//!
//! No context is ever split. A goal has every variable in scope, and a linear one is spent as
//! soon as a part of the term that could not share it uses it.

use rustc_hash::FxHashSet;

use super::sketch::{Goal, Manual, Sketch};
use crate::base::guard;
use crate::calculus::{Arrow, TypeVar, Var};
use crate::explicit::{Declaration, Kind};

/// A goal and its surroundings.
#[derive(Clone, Debug)]
pub struct Situation {
    pub goal: Goal,
    pub depth: u32,
    /// No node may be shallower than this: the depth of the ⇒ argument around, or 0.
    pub floor: u32,
    /// Oldest first.
    pub resources: Vec<Resource>,
    /// The type variables bound around, each with the depth of its (∀ i).
    pub type_variables: Vec<(TypeVar, u32)>,
    /// The variables bound around that are no resources of the goal, in the order of their loss.
    pub lost: Vec<(Var, Loss)>,
}

/// What has kept a variable from a goal.
#[derive(Clone, Copy, Debug)]
pub enum Loss {
    /// The door of (§ i).
    Paragraph,
    /// The door of (⇒ e).
    Argument,
    /// The goal has been cut out of the box in which the variable is bound.
    Deeper,
    Weakened,
    Contracted([Var; 2]),
}

/// A variable in the scope of a goal.
#[derive(Clone, Debug)]
pub struct Resource {
    pub declaration: Declaration,
    elsewhere: Elsewhere,
    /// Nothing uses it yet, and this is the first goal that could. A drawing puts it here.
    pub idle: bool,
}

/// What the other premises of the multiplicative rules around a goal do with a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Elsewhere {
    Unused,
    /// One uses it in Γ, so the goal can have another copy.
    Copied,
    /// One uses it in Δ, but across (§ e*). The kernel decides whether the goal can use it too.
    Shared,
    Spent,
}

impl Resource {
    pub fn is_spent(&self) -> bool {
        self.elsewhere == Elsewhere::Spent
    }
}

impl Situation {
    pub fn unspent(&self) -> impl DoubleEndedIterator<Item = &Declaration> {
        self.resources.iter().filter(|it| !it.is_spent()).map(|it| &it.declaration)
    }

    /// A variable of the goal's term that the goal does not have.
    pub fn lacking(&self) -> Option<Var> {
        let unspent: FxHashSet<_> = self.unspent().map(|x| x.var).collect();
        self.goal.uses.iter().copied().find(|x| !unspent.contains(x))
    }
}

/// The goals of `term`, from left to right.
pub fn situations(context: &[Declaration], term: &Sketch) -> Vec<Situation> {
    if !term.is_open() {
        return Vec::new();
    }
    let mut search = Search { used: term.uses(), found: Vec::new() };
    let mut around = Around::default();
    context.iter().for_each(|x| search.declare(&mut around, x.clone()));
    search.visit(term, around);
    search.found
}

/// A [`Situation`] in the making, on the way from the root to a goal.
#[derive(Clone, Default)]
struct Around {
    floor: u32,
    resources: Vec<Resource>,
    type_variables: Vec<(TypeVar, u32)>,
    lost: Vec<(Var, Loss)>,
}

impl Around {
    fn forget(&mut self, loss: Loss, is_lost: impl Fn(&Declaration) -> bool) {
        let gone = self.resources.extract_if(.., |it| is_lost(&it.declaration));
        self.lost.extend(gone.map(|it| (it.declaration.var, loss)));
    }

    /// Takes the variables of this depth through a door, if they `may_pass` and can.
    fn enter(&mut self, depth: u32, door: Loss, may_pass: impl Fn(&Declaration) -> bool) {
        self.forget(door, |x| !may_pass(x) || x.seen_from(depth + 1).is_none());
        for Resource { declaration: x, .. } in &mut self.resources {
            if let Some(ty) = x.seen_from(depth + 1).filter(|_| x.depth == depth) {
                *x = Declaration { var: x.var, zone: Arrow::Linear, ty, depth: depth + 1 };
            }
        }
    }

    fn reach(self, goal: &Goal, depth: u32) -> Situation {
        let Self { floor, mut resources, type_variables, lost } = self;
        // A given term has no use for what another premise has, unless it mentions that.
        let is_needless = |x: &Declaration| goal.is_given && !goal.uses.contains(&x.var);
        resources.retain(|it| !(it.elsewhere == Elsewhere::Copied && is_needless(&it.declaration)));
        for resource in &mut resources {
            if resource.elsewhere == Elsewhere::Shared && is_needless(&resource.declaration) {
                resource.elsewhere = Elsewhere::Spent;
            }
        }
        Situation { goal: goal.clone(), depth, floor, resources, type_variables, lost }
    }
}

struct Search {
    /// The variables that the whole term uses.
    used: FxHashSet<Var>,
    found: Vec<Situation>,
}

impl Search {
    fn declare(&self, around: &mut Around, declaration: Declaration) {
        let idle = !self.used.contains(&declaration.var);
        around.resources.push(Resource { declaration, elsewhere: Elsewhere::Unused, idle });
    }

    fn visit(&mut self, t: &Sketch, mut around: Around) {
        guard::tick();
        let depth = t.depth();
        around.forget(Loss::Deeper, |x| x.depth > depth);
        around.type_variables.retain(|&(_, bound_at)| bound_at <= depth);
        match t.kind() {
            Kind::Extra(Manual::Goal(goal)) => return self.found.push(around.reach(goal, depth)),
            Kind::Lam(x) => self.declare(&mut around, x.clone()),
            Kind::TypeLam(alpha) => around.type_variables.push((*alpha, depth)),
            Kind::Extra(Manual::ParaIntro) => around.enter(depth, Loss::Paragraph, |_| true),
            Kind::Extra(Manual::Weak(variables)) => {
                around.forget(Loss::Weakened, |x| variables.contains(&x.var))
            }
            Kind::Extra(Manual::Cntr(x, copies)) => {
                let original = around.resources.iter().find(|it| it.declaration.var == *x).cloned();
                around.forget(Loss::Contracted(*copies), |it| it.var == *x);
                if let Some(Resource { declaration, .. }) = original {
                    for &var in copies {
                        self.declare(&mut around, Declaration { var, ..declaration.clone() });
                    }
                }
            }
            _ => {}
        }
        let children = t.children().iter().enumerate().filter(|(_, child)| child.is_open());
        let children: Vec<_> = children.collect();
        let copies = std::iter::repeat_n(around, children.len());
        for ((position, child), mut around) in children.into_iter().zip(copies) {
            if matches!(t.kind(), Kind::App(_) | Kind::Extra(Manual::ParaElim { .. })) {
                self.split(t, position, &mut around);
            }
            self.visit(child, around);
        }
    }

    /// Leaves to one premise of a multiplicative rule what the other does not take.
    fn split(&self, t: &Sketch, position: usize, around: &mut Around) {
        let other = &t.children()[1 - position];
        let taken = other.uses();
        let is_starred = matches!(t.kind(), Kind::Extra(Manual::ParaElim { starred: true, .. }));
        for resource in &mut around.resources {
            let x = &resource.declaration;
            let there = match x.zone {
                _ if !taken.contains(&x.var) => Elsewhere::Unused,
                Arrow::Bang => Elsewhere::Copied,
                Arrow::Linear if is_starred => Elsewhere::Shared,
                Arrow::Linear => Elsewhere::Spent,
            };
            resource.elsewhere = resource.elsewhere.max(there);
            resource.idle &= position == 0 || !other.is_open();
        }
        match (t.kind(), position) {
            (Kind::Extra(Manual::ParaElim { x, .. }), 1) => self.declare(around, x.clone()),
            (Kind::App(Arrow::Bang), 1) => {
                let (depth, used) = (t.depth(), t.children()[1].uses());
                let mut declared = around.resources.iter().map(|it| it.declaration.var);
                let only = declared.find(|x| used.contains(x));
                around.enter(depth, Loss::Argument, |x| {
                    x.zone == Arrow::Bang && x.depth == depth && only.is_none_or(|z| z == x.var)
                });
                around.resources.iter_mut().for_each(|it| it.idle = false);
                around.floor = depth + 1;
            }
            _ => {}
        }
    }
}
