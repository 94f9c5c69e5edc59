//! What each node of the term asks of the flags and the levels.

use rustc_hash::FxHashMap;

use super::Reading;
use super::decorated::{Decorated, Form, Types};
use super::flags::Flag;
use super::graph::{Because, Level};
use super::slack::Slack;
use super::uses::Uses;
use crate::base::{Span, guard};
use crate::calculus::{Arrow, Constant, TypeVar, Var};
use crate::expr::{Annotation, ExprKind, Pin};
use crate::infer::error::{Callee, Equation, Reason, Use};
use crate::infer::limits::roomy;
use crate::infer::skeleton::{Shape, Skeleton};
use crate::infer::tree::{Node, Nodes, Slot, constant_type};
use crate::infer::{Given, Problem};

/// The unknowns of one node.
#[derive(Clone, Copy, Default)]
pub struct Decoration {
    /// Variables, holes and annotations have none.
    pub depth: Option<Level>,
    /// Of a λ or an application.
    pub flag: Option<Flag>,
    /// The domain of a λ, the argument of a type application, or the type of a hole. A type
    /// application that [cancels](Constraints::cancels) its Λ has none.
    pub ty: Option<Decorated>,
    /// For a λ, whether its variable occurs. For a type application, whether the innermost type
    /// variable around does in its function.
    pub is_used: bool,
    /// For a type application, the ∀ type of its function.
    general: Option<Decorated>,
}

/// The two sides of an [`Equation`], and the depth from which a message shows them.
#[derive(Clone, Copy)]
pub struct Sides {
    pub found: Decorated,
    pub expected: Decorated,
    /// The two as the user knows them.
    pub shown: [Decorated; 2],
    pub depth: Level,
    pub flag: Flag,
}

#[derive(Clone, Copy)]
struct Binder {
    depth: Level,
    /// For a term variable.
    declared: Option<(Flag, Decorated)>,
}

/// A variable that is bound outside the term.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Outer {
    /// By its position in the context.
    Term(usize),
    Type(TypeVar),
}

pub struct Constraints<'a> {
    pub nodes: &'a Nodes,
    pub problem: &'a Problem<'a>,
    pub reading: Reading<'a>,
    pub types: Types<'a>,
    /// Whether some type was read as data.
    pub has_data: bool,
    /// The type of each constant that is opened.
    pub opened: FxHashMap<Slot, Decorated>,
    /// Each `if` with a variable of both its condition and a branch, if the reading restricts those.
    pub shared: Vec<(Slot, Var)>,
    pub reasons: Vec<Reason>,
    pub decorations: Vec<Decoration>,
    /// The type of each node, if the problem keeps its anatomy.
    pub node_types: FxHashMap<Slot, Decorated>,
    /// The types of the judgement's variables.
    pub context: Vec<Decorated>,
    /// For a ⇒ application: its depth is that of the binder of its argument's variable.
    pub promotions: Vec<(Flag, Level, Level, Because)>,
    /// The flag of each variable's binder.
    pub flags_of: FxHashMap<Var, Flag>,
    /// The equations that are left out, to see what their sides become.
    relaxed: &'a [Equation],
    /// The sides of each equation, if any is left out.
    pub sides: FxHashMap<Equation, Sides>,
    /// Where data may be coerced, if that is allowed.
    pub slack: Option<Slack<'a>>,
    /// Outermost first.
    binders: Vec<Binder>,
    variables: FxHashMap<Var, usize>,
    type_variables: FxHashMap<TypeVar, usize>,
    /// The type of each constant, or of the booleans, as seen from depth 0. All its uses share it.
    constants: FxHashMap<Option<Constant>, Decorated>,
}

impl<'a> Constraints<'a> {
    pub fn new(
        nodes: &'a Nodes,
        problem: &'a Problem<'a>,
        reading: Reading<'a>,
        mut types: Types<'a>,
        relaxed: &'a [Equation],
    ) -> Self {
        let (context, promotions, flags_of, binders, variables, type_variables) =
            Default::default();
        let mut reasons = roomy();
        reasons.push(Reason::Structure);
        types.frees_offsets = reading.frees_offsets;
        Self {
            nodes,
            problem,
            reading,
            has_data: false,
            opened: FxHashMap::default(),
            shared: Vec::new(),
            types,
            reasons,
            decorations: vec![Decoration::default(); nodes.len()],
            node_types: FxHashMap::default(),
            context,
            promotions,
            flags_of,
            relaxed,
            sides: FxHashMap::default(),
            slack: None,
            binders,
            variables,
            type_variables,
            constants: FxHashMap::default(),
        }
    }

    /// Constrains the whole judgement, and gives its type.
    pub fn judgement(&mut self) -> Decorated {
        let problem = self.problem;
        let written = |given: &Given| {
            let level = Level::exactly(given.depth + given.hypothesis.zone.depth());
            self.written(&given.hypothesis.annotation, level)
        };
        self.context = problem.context.iter().map(written).collect();
        // `place` relies on inner binders being no shallower than outer ones.
        let terms = problem.context.iter().enumerate().map(|(k, it)| (it.depth, Outer::Term(k)));
        let types =
            problem.type_variables.iter().map(|&(alpha, depth)| (depth, Outer::Type(alpha)));
        let mut outside: Vec<_> = terms.chain(types).collect();
        outside.sort();
        for (depth, binder) in outside {
            match binder {
                Outer::Term(k) => self.assume(&problem.context[k], self.context[k]),
                Outer::Type(alpha) => self.bind_type(alpha, Level::exactly(depth)),
            }
        }

        let (ty, mut uses) = self.walk(Slot::ROOT);
        while !self.binders.is_empty() {
            self.unbind(&mut uses);
        }
        let depth = Level::exactly(problem.depth);
        let reported = match problem.goal {
            Some(goal) => self.annotate(problem.term.span(), ty, goal, depth),
            None => ty,
        };
        if self.reading.opened.is_some() {
            let why = self.because(Reason::Data(problem.term.span()));
            let assumed = self.context.iter().map(|&ty| (ty, true));
            for (ty, is_negative) in assumed.chain([(reported, false)]) {
                self.has_data |= self.types.keep_data(ty, is_negative, self.reading.data, why);
            }
        }
        self.types.graph.at_least(self.types.level(ty), depth, Because::STRUCTURE);
        ty
    }

    fn assume(&mut self, Given { hypothesis, depth }: &Given, ty: Decorated) {
        let flag = self.types.flags.fresh();
        let why = match hypothesis.zone {
            Arrow::Bang => Because::STRUCTURE,
            Arrow::Linear => {
                self.because(Reason::Linear(Use { var: hypothesis.var, span: hypothesis.span }))
            }
        };
        self.types.flags.equal(flag, hypothesis.zone.into(), why);
        self.bind(hypothesis.var, Level::exactly(*depth), flag, ty);
    }

    pub fn because(&mut self, reason: Reason) -> Because {
        self.reasons.push(reason);
        Because(self.reasons.len() as u32 - 1)
    }

    /// The node at `slot`, where a constant that this reading does not open is a leaf.
    pub fn node(&self, slot: Slot) -> &'a Node {
        let is_opened = || {
            let constant = self.nodes.source(slot).constant();
            self.reading.opened.zip(constant).is_some_and(|(opened, it)| opened.contains(&it))
        };
        match self.nodes.node(slot) {
            Node::Openable(_) if !is_opened() => &Node::Leaf,
            node => node,
        }
    }

    /// In the solution, if the node has a depth of its own.
    pub fn depth_of(&self, slot: Slot) -> Option<u32> {
        self.decorations[slot.0].depth.map(|depth| self.types.graph.value(depth) as u32)
    }

    /// In the solution. A node that is no λ and no application counts as linear.
    pub fn arrow_of(&self, slot: Slot) -> Arrow {
        self.decorations[slot.0].flag.map_or(Arrow::Linear, |flag| self.types.flags.arrow(flag))
    }

    fn walk(&mut self, slot: Slot) -> (Decorated, Uses) {
        let slot = self.nodes.settled(slot);
        let (ty, uses) = self.constrain(slot);
        if self.problem.keeps_anatomy {
            self.node_types.insert(slot, ty);
        }
        let Some(slack) = &mut self.slack else { return (ty, uses) };
        let floor = uses.innermost().map_or(Level::exactly(0), |(it, _)| self.binders[it].depth);
        (slack.allow(&mut self.types, self.nodes, slot, ty, floor), uses)
    }

    /// The rules are not inlined, or the stack would hold the locals of them all for each node.
    fn constrain(&mut self, slot: Slot) -> (Decorated, Uses) {
        guard::tick();
        let nodes = self.nodes;
        let source = nodes.source(slot);
        let (depth, ty, uses) = match *self.node(slot) {
            Node::Pending | Node::Same(_) => unreachable!("the slot is settled"),
            Node::Annotated(inner, ref annotation) => {
                let ((ty, uses), level) = (self.walk(inner), self.types.graph.fresh());
                return (self.annotate(nodes.source(inner).span(), ty, annotation, level), uses);
            }
            Node::Openable(body) => {
                let (ty, uses) = self.walk(body);
                self.opened.insert(slot, ty);
                return (ty, uses);
            }
            Node::Hole(skeleton) => return self.hole(slot, skeleton),
            Node::Leaf => match source.kind() {
                ExprKind::Var(x) => return self.variable(Use { var: *x, span: source.span() }),
                _ => self.constant(slot),
            },
            Node::Lam { domain, ref annotation, body } => {
                self.lam(slot, domain, annotation.as_ref(), body)
            }
            Node::App { function, argument, pin } => {
                let parts = [self.walk(function), self.walk(argument)];
                self.app(slot, [function, argument], parts, pin)
            }
            Node::If(parts) => self.conditional(slot, parts),
            Node::TypeLam { alpha, forall, body } => self.type_lam(alpha, forall, body),
            Node::TypeApp { function, instance, ref annotation } => {
                let function = self.walk(function);
                self.type_app(slot, function, instance, annotation.as_ref())
            }
        };
        self.place(slot, depth, &uses);
        (ty, uses)
    }

    /// A node is no shallower than the binders of its variables. The innermost is enough: the
    /// others are free in that binder's own node.
    #[inline(never)]
    fn place(&mut self, slot: Slot, depth: Level, uses: &Uses) {
        self.decorations[slot.0].depth = Some(depth);
        let sees_all = uses.has_hole && self.problem.holes_see_all;
        let innermost = match self.binders.len().checked_sub(1) {
            Some(last) if sees_all => Some((last, None)),
            _ => uses.innermost(),
        };
        if let Some((binder, used)) = innermost {
            let term = self.nodes.source(slot).span();
            let why =
                used.map_or(Because::STRUCTURE, |used| self.because(Reason::Scope { term, used }));
            self.types.graph.at_least(depth, self.binders[binder].depth, why);
        }
    }

    fn variable(&mut self, used: Use) -> (Decorated, Uses) {
        let binder = self.variables[&used.var];
        let (_, ty) = self.binders[binder].declared.expect("it is a term variable");
        (ty, Uses::single(binder, used))
    }

    #[inline(never)]
    fn constant(&mut self, slot: Slot) -> Typed {
        let (depth, source) = (self.types.graph.fresh(), self.nodes.source(slot));
        let written = || self.types.written(&constant_type(source), Level::exactly(0));
        let mut ty =
            self.constants.entry(source.constant()).or_insert_with(written).seen_from(depth);
        if self.reading.opened.is_some() && source.constant().is_some() {
            let why = self.because(Reason::Constant(slot));
            ty = self.types.traced(ty, why);
        }
        (depth, ty, Uses::default())
    }

    /// The type of an annotation, as seen from `level`.
    fn written(&mut self, annotation: &Annotation, level: Level) -> Decorated {
        let ty = self.types.written(&annotation.partial, level);
        for forall in std::mem::take(&mut self.types.open_foralls) {
            let why = self.because(Reason::Data(annotation.span));
            self.has_data |= self.types.read_as_data(forall, self.reading.data, why);
        }
        ty
    }

    #[inline(never)]
    fn hole(&mut self, slot: Slot, skeleton: Skeleton) -> (Decorated, Uses) {
        let (ty, mut uses) = (self.types.decorate(skeleton), Uses::default());
        self.mention(skeleton, &mut uses);
        self.decorations[slot.0].ty = Some(ty);
        uses.has_hole = true;
        (ty, uses)
    }

    #[inline(never)]
    fn lam(
        &mut self,
        slot: Slot,
        skeleton: Skeleton,
        annotation: Option<&Annotation>,
        body: Slot,
    ) -> Typed {
        let ExprKind::Lam(binder, _) = self.nodes.source(slot).kind() else {
            unreachable!("it is a λ")
        };
        let (depth, flag) = (self.types.graph.fresh(), self.types.flags.fresh());
        let mut domain = self.types.decorate(skeleton);
        if let Some(annotation) = annotation {
            let level = self.types.graph.fresh();
            domain = self.annotate(binder.span, domain, annotation, level);
        }
        self.pin(binder.pin, binder.span, depth, flag);
        self.bind(binder.var, depth, flag, domain);
        let (codomain, mut uses) = self.walk(body);
        let is_used = self.unbind(&mut uses);
        self.mention(skeleton, &mut uses);
        self.decorations[slot.0] =
            Decoration { depth: None, flag: Some(flag), ty: Some(domain), is_used, general: None };
        let arrow = self.types.arrow(depth, flag, domain, codomain);
        (depth, self.types.add(depth, arrow), uses)
    }

    #[inline(never)]
    fn app(
        &mut self,
        slot: Slot,
        [function, argument]: [Slot; 2],
        [(arrow, outside), (found, inside)]: [(Decorated, Uses); 2],
        pin: Pin,
    ) -> Typed {
        let Form::Arrow(flag, expected, codomain) = self.types.form(arrow) else {
            unreachable!("stage 1 found an arrow")
        };
        let (depth, mut shown) =
            (self.types.level(arrow), [self.own_type(argument, found), expected]);
        if let Some(encoded) = pin.encoded {
            shown = shown.map(|ty| self.types.result(ty, encoded.binders));
        }
        let [function, argument] = [function, argument].map(|it| self.nodes.source(it));
        let (function, argument) = (Callee::of(function, argument, pin), argument.span());
        let first_reason = self.reasons.len();
        let first_uses = inside.first_two();
        let only = if let [Some((_, used)), None] = first_uses { Some(used) } else { None };
        self.equate(
            Equation::Argument { function, argument, only },
            Sides { found, expected, shown, depth, flag },
        );
        self.pin(pin, function.span.to(argument), depth, flag);
        match first_uses {
            _ if flag == Arrow::Linear.into() => {}
            [Some((_, first)), Some((_, second))] => {
                let why = self.because(Reason::Crowded { function, uses: [first, second] });
                self.types.flags.implies(flag, Arrow::Linear, why);
            }
            [Some((binder, used)), None] => {
                let why = self.because(Reason::Promoted { function, used });
                self.types.flags.implies(flag, self.flags_of[&used.var], why);
                self.promotions.push((flag, depth, self.binders[binder].depth, why));
            }
            _ => {}
        }
        self.decorations[slot.0].flag = Some(flag);
        if let Some(slack) = &mut self.slack {
            slack.applications.push((slot, first_reason..self.reasons.len(), found));
        }
        (depth, codomain, outside.sum(inside))
    }

    #[inline(never)]
    fn conditional(&mut self, slot: Slot, parts: [Slot; 3]) -> Typed {
        let [(condition, u0), (expected, u1), (found, u2)] = parts.map(|part| self.walk(part));
        let [tested, then, otherwise] = parts.map(|part| self.nodes.source(part).span());
        let (depth, flag) = (self.types.graph.fresh(), Arrow::Linear.into());
        let shown = [self.own_type(parts[2], found), self.own_type(parts[1], expected)];
        self.equate(
            Equation::Branches { then, otherwise },
            Sides { found, expected, shown, depth, flag },
        );
        let why = self.because(Reason::Condition(tested));
        self.types.graph.at_least(self.types.level(condition), depth, why);
        self.types.graph.at_least(self.types.level(expected), depth, Because::STRUCTURE);
        let may_be_shared = |x| {
            let Some(allowed) = self.reading.may_share else { return true };
            self.shared.push((slot, x));
            allowed.contains(&x)
        };
        (depth, expected, Uses::conditional([u0, u1, u2], may_be_shared))
    }

    #[inline(never)]
    fn type_lam(&mut self, alpha: TypeVar, skeleton: Skeleton, body: Slot) -> Typed {
        let forall = self.types.decorate(skeleton);
        let depth = self.types.level(forall);
        self.bind_type(alpha, depth);
        let body = self.nodes.settled(body);
        let (found, mut uses) = match self.expanded(alpha, body) {
            None => self.walk(body),
            Some((function, instance)) => {
                let (general, mut uses) = self.walk(function);
                if self.cancels(skeleton, general, &uses) {
                    self.decorations[body.0].general = Some(general);
                    self.types.same(forall, general, Because::STRUCTURE);
                    self.unbind(&mut uses);
                    self.mention(skeleton, &mut uses);
                    return (depth, forall, uses);
                }
                let (own, found, uses) = self.type_app(body, (general, uses), instance, None);
                self.place(body, own, &uses);
                (found, uses)
            }
        };
        self.unbind(&mut uses);
        self.mention(skeleton, &mut uses);
        let variable = self.types.add(depth, Form::Rigid(alpha));
        let expected = self.instance(forall, variable);
        self.types.same(expected, found, Because::STRUCTURE);
        (depth, forall, uses)
    }

    /// The u and the α, if this is the body of Λα. u [α]. Stage 1 writes that for each u that it
    /// checks against a ∀.
    fn expanded(&mut self, alpha: TypeVar, body: Slot) -> Option<(Slot, Skeleton)> {
        let Node::TypeApp { function, instance, annotation: None } = *self.nodes.node(body) else {
            return None;
        };
        let is_alpha =
            matches!(self.types.skeletons.shape(instance), Shape::Rigid(it) if it == alpha);
        // An anatomy needs the type of each node.
        (is_alpha && !self.problem.keeps_anatomy).then_some((function, instance))
    }

    /// Whether Λα. u [α] can only have the type of u, so that neither ∀ needs to be taken off.
    ///
    /// The application is no shallower than the Λ, as it mentions α, and no deeper than α. Equal
    /// offsets put α at the depth of the Λ. So all three have one depth, and the types are equal.
    fn cancels(&mut self, forall: Skeleton, general: Decorated, uses: &Uses) -> bool {
        // A search that opens constants asks which ∀ types were inferred.
        let may_skip = self.types.shortcuts && self.reading.opened.is_none();
        may_skip
            && !self.uses_innermost(uses)
            && !self.types.is_vacuous(general)
            && self.types.decorates(general, forall)
    }

    /// Whether the innermost binder is a Λ whose variable is among these.
    fn uses_innermost(&self, uses: &Uses) -> bool {
        uses.types.last().is_some_and(|binder| binder + 1 == self.binders.len())
    }

    #[inline(never)]
    fn type_app(
        &mut self,
        slot: Slot,
        (forall, mut uses): (Decorated, Uses),
        skeleton: Skeleton,
        annotation: Option<&Annotation>,
    ) -> Typed {
        let depth = self.types.level(forall);
        let value = match annotation {
            Some(annotation) => self.written(annotation, depth),
            None => self.types.decorate(skeleton),
        };
        self.types.graph.at_least(self.types.level(value), depth, Because::STRUCTURE);
        let is_used = self.uses_innermost(&uses);
        self.mention(skeleton, &mut uses);
        self.decorations[slot.0] =
            Decoration { depth: None, flag: None, ty: Some(value), is_used, general: Some(forall) };
        (depth, self.instance(forall, value), uses)
    }

    /// The type of u if the node is Λα. u [α], which only stage 1 knows of, and otherwise `ty`.
    fn own_type(&self, slot: Slot, ty: Decorated) -> Decorated {
        let Node::TypeLam { body, .. } = *self.nodes.node(slot) else { return ty };
        self.decorations[self.nodes.settled(body).0].general.unwrap_or(ty)
    }

    fn instance(&mut self, forall: Decorated, value: Decorated) -> Decorated {
        let Form::Forall(_, body) = self.types.form(forall) else {
            unreachable!("stage 1 found a ∀")
        };
        self.types.instantiate(body, 0, value)
    }

    /// Makes `found` the written type as seen from `depth`, and gives that type.
    #[inline(never)]
    fn annotate(
        &mut self,
        term: Span,
        found: Decorated,
        written: &Annotation,
        depth: Level,
    ) -> Decorated {
        let (expected, flag) = (self.written(written, depth), Arrow::Linear.into());
        let equation = Equation::Annotation { term, annotation: written.span };
        if self.relaxed.contains(&equation) {
            // Without its ∀ types to go by, the term would get a decoration that nobody knows.
            let level = self.types.graph.fresh();
            let loose = self
                .written(&Annotation { partial: written.partial.loosened(), ..*written }, level);
            self.types.same(found, loose, Because::STRUCTURE);
        }
        self.equate(equation, Sides { found, expected, shown: [found, expected], depth, flag });
        expected
    }

    fn equate(&mut self, equation: Equation, sides: Sides) {
        // The applications of an encoding may share their spans, and then the first stands for all.
        let is_new = !self.relaxed.is_empty() && !self.sides.contains_key(&equation);
        if is_new {
            self.sides.insert(equation, sides);
        }
        if !is_new || !self.relaxed.contains(&equation) {
            let why = self.because(Reason::Equation(equation));
            self.types.same(sides.found, sides.expected, why);
        }
    }

    fn pin(&mut self, pin: Pin, span: Span, depth: Level, flag: Flag) {
        if let Some(arrow) = pin.arrow {
            let why = self.because(Reason::Mark(span));
            self.types.flags.equal(flag, arrow.into(), why);
            if let Some(k) = pin.depth {
                self.types.graph.equal(depth, Level::exactly(k), why);
            }
        }
    }

    fn bind(&mut self, x: Var, depth: Level, flag: Flag, ty: Decorated) {
        self.variables.insert(x, self.binders.len());
        self.flags_of.insert(x, flag);
        self.binders.push(Binder { depth, declared: Some((flag, ty)) });
    }

    fn bind_type(&mut self, alpha: TypeVar, depth: Level) {
        self.type_variables.insert(alpha, self.binders.len());
        self.binders.push(Binder { depth, declared: None });
    }

    /// Leaves the innermost binder, which is ⇒ if its variable is used twice. Says if it is used.
    fn unbind(&mut self, uses: &mut Uses) -> bool {
        let declared = self.binders.pop().and_then(|binder| binder.declared);
        let found = uses.remove(self.binders.len());
        if let (Some((flag, _)), Some((first, Some(second)))) = (declared, found) {
            let why = self.because(Reason::UsedTwice([first, second]));
            self.types.flags.implies(Arrow::Bang, flag, why);
        }
        found.is_some()
    }

    /// Counts the type variables of a skeleton as used.
    fn mention(&mut self, skeleton: Skeleton, uses: &mut Uses) {
        let variables = self.types.skeletons.variables(skeleton);
        uses.types.extend(variables.iter().filter_map(|alpha| self.type_variables.get(alpha)));
    }
}

/// A node's depth, its type and its free variables.
type Typed = (Level, Decorated, Uses);
