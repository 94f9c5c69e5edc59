//! Types in which each node has an unknown level and each arrow an unknown flag.
//!
//! A skeleton is decorated only as far as something looks into it. A part that is made equal to
//! another type before that just becomes the other type. So a term with large types still gives
//! few constraints.

use rustc_hash::FxHashMap;

use super::flags::{Flag, Flags};
use super::graph::{Because, Graph, Level};
use crate::base::guard;
use crate::calculus::{Arrow, Quantifier, Type, TypeVar};
use crate::infer::limits::roomy;
use crate::infer::skeleton::{Shape, Skeleton, Skeletons, Unknowns};

/// A decorated type: a node, with all its levels raised by `base + shift`.
#[derive(Clone, Copy, Debug)]
pub struct Decorated {
    node: u32,
    /// The unknown that the node's levels count from, if they are all known. Otherwise it is zero.
    base: u32,
    shift: i64,
}

impl Decorated {
    pub fn shifted(self, by: i64) -> Self {
        Self { shift: self.shift + by, ..self }
    }

    /// A type whose levels are all known, as seen from `depth` instead of zero.
    pub fn seen_from(self, depth: Level) -> Self {
        Self { base: depth.unknown, ..self.shifted(depth.constant) }
    }

    /// A part of the node of `whole`, raised as that is.
    fn within(self, whole: Self) -> Self {
        Self { base: self.base + whole.base, ..self.shifted(whole.shift) }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Form {
    /// Any decoration of the skeleton, whose parts have no levels yet.
    Unexplored(Skeleton),
    /// It was made equal to this type before it was explored.
    Same(Decorated),
    /// This type, with all its levels raised by an offset that is not known yet.
    Raised(Decorated, Level),
    Arrow(Flag, Decorated, Decorated),
    Forall(Quantifier, Decorated),
    Bound {
        index: u32,
        offset: Level,
    },
    Bool,
    Rigid(TypeVar),
    /// A meta that was never solved.
    Unknown(Skeleton),
}

struct Node {
    level: Level,
    form: Form,
    loose: u32,
}

pub struct Types<'a> {
    pub skeletons: &'a mut Skeletons,
    pub graph: Graph,
    pub flags: Flags,
    nodes: Vec<Node>,
    /// The arrows whose domains must be a level up if they turn out ⇒.
    arrows: Vec<(Flag, Level, Level)>,
    /// The solution for each node that has been read, without its leading §.
    solutions: Vec<Option<Type>>,
    /// The same for skeletons that nothing looked into.
    undecorated: FxHashMap<Skeleton, Type>,
    pub unknowns: Unknowns,
    /// Whether a part becomes the type it is made equal to. That leaves no trace of the reason.
    pub shortcuts: bool,
    /// Whether a skeleton's offsets are unknown even where they were written.
    pub frees_offsets: bool,
    /// The written ∀ types that leave an offset open, since this was last emptied.
    pub open_foralls: Vec<Decorated>,
    /// N and W as seen from depth 0, which all their uses share.
    pub churches: FxHashMap<(Quantifier, u32), Decorated>,
    /// What each `?` stands for, and the level from which it was first seen.
    pub wildcards: FxHashMap<TypeVar, (Decorated, Level)>,
}

impl<'a> Types<'a> {
    pub fn new(skeletons: &'a mut Skeletons) -> Self {
        let unknowns = Unknowns::avoiding(skeletons);
        Self {
            skeletons,
            graph: Graph::default(),
            flags: Flags::default(),
            nodes: roomy(),
            arrows: roomy(),
            solutions: Vec::new(),
            undecorated: FxHashMap::default(),
            unknowns,
            shortcuts: true,
            frees_offsets: false,
            open_foralls: Vec::new(),
            churches: FxHashMap::default(),
            wildcards: FxHashMap::default(),
        }
    }

    pub fn add(&mut self, level: Level, form: Form) -> Decorated {
        guard::tick();
        let loose = |a: Decorated| self.nodes[a.node as usize].loose;
        let loose = match form {
            Form::Arrow(_, a, b) => loose(a).max(loose(b)),
            Form::Forall(_, body) => loose(body).saturating_sub(1),
            Form::Bound { index, .. } => index + 1,
            Form::Raised(a, _) => loose(a),
            _ => 0,
        };
        self.nodes.push(Node { level, form, loose });
        Decorated { node: self.nodes.len() as u32 - 1, base: 0, shift: 0 }
    }

    pub fn level(&self, a: Decorated) -> Level {
        let own = self.nodes[a.node as usize].level;
        Level { unknown: own.unknown + a.base, constant: own.constant + a.shift }
    }

    /// Whether it uses no ∀ around it.
    pub fn is_closed(&self, a: Decorated) -> bool {
        self.nodes[a.node as usize].loose == 0
    }

    /// Whether it is a ∀ whose variable does not occur.
    pub fn is_vacuous(&mut self, a: Decorated) -> bool {
        matches!(self.form(a), Form::Forall(_, body) if self.is_closed(body))
    }

    /// Any decoration of a skeleton.
    pub fn decorate(&mut self, skeleton: Skeleton) -> Decorated {
        let level = self.graph.fresh();
        self.add(level, Form::Unexplored(skeleton))
    }

    /// An arrow whose sides are no lower than itself.
    pub fn arrow(&mut self, level: Level, flag: Flag, a: Decorated, b: Decorated) -> Form {
        for side in [a, b] {
            self.graph.at_least(self.level(side), level, Because::STRUCTURE);
        }
        self.arrows.push((flag, level, self.level(a)));
        Form::Arrow(flag, a, b)
    }

    /// `a` with all its levels raised by `offset`.
    fn raised(&mut self, a: Decorated, offset: Level) -> Decorated {
        if let Some(known) = offset.known() {
            return a.shifted(known);
        }
        let level = self.graph.sum(self.level(a), offset);
        self.add(level, Form::Raised(a, offset))
    }

    /// The node that says what `a` looks like, at whatever level.
    fn origin(&mut self, a: Decorated) -> Decorated {
        let a = self.resolve(a);
        match self.nodes[a.node as usize].form {
            Form::Raised(lower, _) => self.origin(lower),
            _ => a,
        }
    }

    /// The node that `a` has become.
    fn resolve(&mut self, a: Decorated) -> Decorated {
        let Form::Same(next) = self.nodes[a.node as usize].form else { return a };
        guard::tick();
        let end = self.resolve(next);
        self.nodes[a.node as usize].form = Form::Same(end);
        end.shifted(a.shift)
    }

    /// The root of `a`, which is not [`Form::Same`], [`Form::Raised`] or [`Form::Unexplored`].
    pub fn form(&mut self, a: Decorated) -> Form {
        let a = self.resolve(a);
        let Node { level, form, .. } = self.nodes[a.node as usize];
        let form = match form {
            Form::Unexplored(skeleton) => self.explore(skeleton, level, &mut Vec::new()),
            Form::Raised(lower, offset) => match self.form(lower) {
                Form::Arrow(flag, x, y) => {
                    Form::Arrow(flag, self.raised(x, offset), self.raised(y, offset))
                }
                Form::Forall(hint, body) => Form::Forall(hint, self.raised(body, offset)),
                leaf => leaf,
            },
            explored => explored,
        };
        self.nodes[a.node as usize].form = form;
        match form {
            Form::Arrow(flag, x, y) => Form::Arrow(flag, x.within(a), y.within(a)),
            Form::Forall(hint, body) => Form::Forall(hint, body.within(a)),
            leaf => leaf,
        }
    }

    fn explore(&mut self, skeleton: Skeleton, level: Level, binders: &mut Vec<Level>) -> Form {
        self.skeletons.count_step();
        match self.skeletons.force(skeleton) {
            (_, Shape::Arrow(a, b)) => {
                let (flag, [a, b]) = (self.flags.fresh(), [a, b].map(|it| self.child(it, binders)));
                self.arrow(level, flag, a, b)
            }
            (_, Shape::Forall { hint, body, .. }) => {
                binders.push(level);
                let body = self.child(body, binders);
                binders.pop();
                self.graph.at_least(self.level(body), level, Because::STRUCTURE);
                Form::Forall(hint, body)
            }
            (_, Shape::Bound { .. }) => unreachable!("a variable is the child of something"),
            (_, Shape::Bool) => Form::Bool,
            (_, Shape::Rigid(alpha)) => Form::Rigid(alpha),
            (meta, Shape::Meta { .. } | Shape::Solved(_)) => Form::Unknown(meta),
        }
    }

    /// A part that uses a ∀ around it is explored at once, since its variables' levels are tied.
    fn child(&mut self, skeleton: Skeleton, binders: &mut Vec<Level>) -> Decorated {
        if self.skeletons.loose(skeleton) == 0 {
            return self.decorate(skeleton);
        }
        let Shape::Bound { index, offset } = self.skeletons.shape(skeleton) else {
            let level = self.graph.fresh();
            let form = self.explore(skeleton, level, binders);
            return self.add(level, form);
        };
        let offset = match offset {
            Some(written) if !self.frees_offsets => Level::exactly(written),
            _ => self.graph.fresh(),
        };
        let level = self.graph.sum(binders[binders.len() - 1 - index as usize], offset);
        self.add(level, Form::Bound { index, offset })
    }

    /// The body of a ∀ with `value` for its variable, which is the one with this index.
    pub fn instantiate(&mut self, body: Decorated, index: u32, value: Decorated) -> Decorated {
        if self.nodes[body.node as usize].loose <= index {
            return body;
        }
        let form = match self.form(body) {
            Form::Bound { offset, .. } => return self.raised(value, offset),
            Form::Forall(hint, a) => Form::Forall(hint, self.instantiate(a, index + 1, value)),
            Form::Arrow(flag, a, b) => Form::Arrow(
                flag,
                self.instantiate(a, index, value),
                self.instantiate(b, index, value),
            ),
            closed => closed,
        };
        self.add(self.level(body), form)
    }

    /// Whether `a` has the offsets and the hints that [`Self::explore`] would give the skeleton.
    /// The levels that exploring would make unknowns for [are counted](Graph::count) instead.
    pub fn decorates(&mut self, a: Decorated, skeleton: Skeleton) -> bool {
        self.skeletons.count_step();
        let (form, shape) = (self.form(a), self.skeletons.shape(skeleton));
        let mut part = |a, skeleton| {
            if !matches!(self.skeletons.shape(skeleton), Shape::Bound { .. }) {
                self.graph.count(self.level(a));
            }
            self.skeletons.loose(skeleton) == 0 || self.decorates(a, skeleton)
        };
        match (form, shape) {
            (Form::Arrow(_, a, b), Shape::Arrow(c, d)) => part(a, c) && part(b, d),
            (Form::Forall(own, a), Shape::Forall { hint, body, .. }) => {
                own == hint && part(a, body)
            }
            (Form::Bound { offset, .. }, Shape::Bound { offset: written, .. }) => {
                written.map(Level::exactly) == Some(offset)
            }
            _ => false,
        }
    }

    /// Makes two decorations of one skeleton equal.
    pub fn same(&mut self, a: Decorated, b: Decorated, why: Because) {
        self.skeletons.count_step();
        self.graph.equal(self.level(a), self.level(b), why);
        let (a, b) = (self.resolve(a), self.resolve(b));
        if self.origin(a).node == self.origin(b).node {
            return;
        }
        for (this, other) in [(a, b), (b, a)] {
            if self.shortcuts
                && let form @ Form::Unexplored(_) = &mut self.nodes[this.node as usize].form
            {
                *form = Form::Same(other.shifted(-this.shift));
                return;
            }
        }
        match (self.form(a), self.form(b)) {
            (Form::Arrow(f, a, b), Form::Arrow(g, c, d)) => {
                self.flags.equal(f, g, why);
                self.same(a, c, why);
                self.same(b, d, why);
            }
            (Form::Forall(_, a), Form::Forall(_, b)) => self.same(a, b, why),
            // It follows from their levels, but only through sums.
            (Form::Bound { offset: own, .. }, Form::Bound { offset: other, .. })
                if own.above(other).is_none() =>
            {
                self.graph.equal(own, other, why)
            }
            _ => {}
        }
    }

    /// The type of a function once it has this many arguments.
    pub fn result(&mut self, a: Decorated, arguments: u16) -> Decorated {
        (0..arguments)
            .fold(a, |a, _| if let Form::Arrow(_, _, rest) = self.form(a) { rest } else { a })
    }

    /// The levels of the leaves of `a`, which this explores to the end.
    pub fn leaves(&mut self, a: Decorated, found: &mut Vec<Level>) {
        self.skeletons.count_step();
        match self.form(a) {
            Form::Arrow(_, a, b) => [a, b].into_iter().for_each(|side| self.leaves(side, found)),
            Form::Forall(_, body) => self.leaves(body, found),
            _ => found.push(self.level(a)),
        }
    }

    /// Adds what the solved flags ask of the levels.
    pub fn raise_domains(&mut self) {
        for (flag, level, domain) in std::mem::take(&mut self.arrows) {
            if self.flags.arrow(flag) == Arrow::Bang {
                self.graph.at_least(domain, level + 1, Because::STRUCTURE);
            }
        }
    }

    /// The solution for `a`, as seen from `depth`.
    pub fn solution(&mut self, a: Decorated, depth: i64) -> Type {
        let level = self.graph.value(self.level(a));
        let a = self.origin(a);
        self.solutions.resize(self.nodes.len(), None);
        let core = match self.solutions[a.node as usize].take() {
            Some(known) => known,
            None => self.core(a, self.graph.value(self.level(a))),
        };
        self.solutions[a.node as usize].insert(core).para((level - depth).try_into().unwrap_or(0))
    }

    fn core(&mut self, a: Decorated, level: i64) -> Type {
        guard::tick();
        if let Form::Unexplored(skeleton) = self.nodes[a.node as usize].form {
            return self.undecorated(skeleton);
        }
        match self.form(a) {
            Form::Arrow(flag, a, b) => {
                let arrow = self.flags.arrow(flag);
                let a = self.solution(a, level + i64::from(arrow.depth()));
                Type::arrow(arrow, a, self.solution(b, level))
            }
            Form::Forall(hint, body) => Type::quantified(hint, self.solution(body, level)),
            Form::Bound { index, .. } => Type::bound(index),
            Form::Rigid(alpha) => Type::var(alpha),
            Form::Unknown(meta) => Type::var(self.unknowns.name(meta)),
            Form::Bool | Form::Same(_) | Form::Raised(..) | Form::Unexplored(_) => Type::boolean(),
        }
    }

    /// Nothing constrains this skeleton, so the plainest decoration will do.
    fn undecorated(&mut self, skeleton: Skeleton) -> Type {
        guard::tick();
        let (skeleton, shape) = self.skeletons.force(skeleton);
        if let Some(known) = self.undecorated.get(&skeleton) {
            return known.clone();
        }
        let ty = match shape {
            Shape::Arrow(a, b) => {
                Type::arrow(Arrow::Linear, self.undecorated(a), self.undecorated(b))
            }
            Shape::Forall { hint, body, .. } => Type::quantified(hint, self.undecorated(body)),
            Shape::Bound { index, offset } => Type::bound(index).para(offset.unwrap_or(0)),
            Shape::Bool => Type::boolean(),
            Shape::Rigid(alpha) => Type::var(alpha),
            Shape::Meta { .. } | Shape::Solved(_) => Type::var(self.unknowns.name(skeleton)),
        };
        self.undecorated.entry(skeleton).or_insert(ty).clone()
    }
}
