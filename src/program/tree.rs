//! Programs.
//!
//! Each binder has a variable of its own, so nothing can be captured.

use std::ptr::NonNull;
use std::rc::Rc;

use super::data::Family;
use super::decision::{self, Decision, Flaw};
use super::def::Def;
use super::pattern::{Pattern, PatternKind, Spelling};
use crate::base::walk::preorder;
use crate::base::{Limit, Name, Span, guard, host};
use crate::calculus::{Arrow, Constant, Mark, TypeVar, Var};
use crate::expr::{Anchor, Annotation, Origin};
use crate::syntax::Operator;
use crate::syntax::surface::MatchKind;

#[derive(Clone)]
pub struct Program(Rc<Node>);

struct Node {
    place: Place,
    height: u32,
    size: u32,
    kind: Kind,
}

/// Where a node comes from. One that is inserted has the span of what it is there for.
#[derive(Clone, Copy)]
pub struct Place {
    pub span: Span,
    pub origin: Origin,
}

#[derive(Clone)]
pub enum Kind {
    Var(Var),
    Def(Def),
    Literal(Constant),
    Bool(bool),
    Hole(Name),
    /// For a name whose definition has failed.
    StandIn(Name),
    Lam(Rc<Pattern>, Option<Mark>, Program),
    /// With the ⇒ of `t ! u`.
    App([Program; 2], Option<Arrow>),
    If([Program; 3]),
    /// What is bound, and the body.
    Let(Rc<Pattern>, [Program; 2]),
    Pair([Program; 2]),
    List(Vec<Program>),
    /// With the place of its symbol.
    Infix(Operator, Span, [Program; 2]),
    Match(Box<Match>),
    Annotated(Program, Annotation),
    /// `Λα. t`. The annotations in t know α as this variable.
    TypeLam(TypeVar, Program),
    TypeApp(Program, Annotation),
}

/// A `case` or an `iterate` that takes every value, and has no branch to spare.
#[derive(Clone)]
pub struct Match {
    pub kind: MatchKind,
    pub keyword: Span,
    pub scrutinee: Program,
    pub branches: Vec<Branch>,
    decision: Rc<Decision>,
}

#[derive(Clone)]
pub struct Branch {
    pub pattern: Pattern,
    pub body: Program,
}

impl Match {
    pub fn new(
        kind: MatchKind,
        keyword: Span,
        scrutinee: Program,
        branches: Vec<Branch>,
    ) -> Result<Self, Box<Flaw>> {
        let patterns: Vec<_> = branches.iter().map(|it| &it.pattern).collect();
        let decision = Rc::new(decision::decide(&patterns)?);
        Ok(Self { kind, keyword, scrutinee, branches, decision })
    }

    pub fn decision(&self) -> &Decision {
        &self.decision
    }

    /// Whether its branches may run many times. On any other type, `iterate` is `case`.
    pub fn is_loop(&self) -> bool {
        let family = self.branches[0].pattern.family();
        self.kind == MatchKind::Iterate && family.is_some_and(|it| it.is_recursive())
    }
}

impl Kind {
    /// In the order of the text.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Program> {
        let (parts, branches): (&[Program], &[Branch]) = match self {
            Self::Lam(.., t)
            | Self::Annotated(t, _)
            | Self::TypeLam(_, t)
            | Self::TypeApp(t, _) => (std::slice::from_ref(t), &[]),
            Self::App(parts, _)
            | Self::Let(_, parts)
            | Self::Pair(parts)
            | Self::Infix(.., parts) => (parts, &[]),
            Self::If(parts) => (parts, &[]),
            Self::List(parts) => (parts, &[]),
            Self::Match(it) => (std::slice::from_ref(&it.scrutinee), &it.branches),
            _ => (&[], &[]),
        };
        parts.iter().chain(branches.iter().map(|it| &it.body))
    }

    /// Each pattern of this node, with the term in which its variables are bound.
    pub fn scopes(&self) -> impl Iterator<Item = (&Pattern, &Program)> {
        let (only, branches) = match self {
            Self::Lam(pattern, _, body) | Self::Let(pattern, [_, body]) => {
                (Some((&**pattern, body)), &[][..])
            }
            Self::Match(it) => (None, &it.branches[..]),
            _ => (None, &[][..]),
        };
        only.into_iter().chain(branches.iter().map(|it| (&it.pattern, &it.body)))
    }

    pub(super) fn map(&self, mut change: impl FnMut(&Program) -> Program) -> Self {
        match self {
            Self::Lam(pattern, mark, body) => Self::Lam(pattern.clone(), *mark, change(body)),
            Self::App(parts, arrow) => Self::App(parts.each_ref().map(change), *arrow),
            Self::If(parts) => Self::If(parts.each_ref().map(change)),
            Self::Let(pattern, parts) => Self::Let(pattern.clone(), parts.each_ref().map(change)),
            Self::Pair(parts) => Self::Pair(parts.each_ref().map(change)),
            Self::List(parts) => Self::List(parts.iter().map(change).collect()),
            Self::Infix(operator, symbol, parts) => {
                Self::Infix(*operator, *symbol, parts.each_ref().map(change))
            }
            Self::Match(old) => {
                let mut new = old.clone();
                new.scrutinee = change(&old.scrutinee);
                new.branches.iter_mut().for_each(|it| it.body = change(&it.body));
                Self::Match(new)
            }
            Self::Annotated(t, it) => Self::Annotated(change(t), it.clone()),
            Self::TypeLam(alpha, t) => Self::TypeLam(*alpha, change(t)),
            Self::TypeApp(t, it) => Self::TypeApp(change(t), it.clone()),
            leaf => leaf.clone(),
        }
    }
}

impl Place {
    pub fn written(span: Span) -> Self {
        Self { span, origin: Origin::Written }
    }

    pub fn implied(span: Span) -> Self {
        Self { span, origin: Origin::Implied }
    }

    pub fn inserted(span: Span) -> Self {
        Self { span, origin: Origin::Inserted }
    }

    pub fn node(self, kind: Kind) -> Program {
        guard::tick();
        let (height, size) = kind.children().fold((0, 1u32), |(height, size), child| {
            (height.max(child.0.height + 1), size.saturating_add(child.size()))
        });
        // Annotations may double the height of a term that is within the limit.
        if height > 2 * host::nesting() + 1 {
            guard::exceeded(Limit::Nesting);
        }
        Program(Rc::new(Node { place: self, height, size, kind }))
    }

    pub fn var(self, x: Var) -> Program {
        self.node(Kind::Var(x))
    }

    pub fn literal(self, n: u32) -> Program {
        self.node(Kind::Literal(Constant::Numeral(n)))
    }

    pub fn infix(self, operator: Operator, sides: [Program; 2]) -> Program {
        self.node(Kind::Infix(operator, self.span, sides))
    }

    pub fn pattern(self, x: Var) -> Pattern {
        Pattern::var(self.span, self.origin, x)
    }

    pub fn apply(self, function: Program, arguments: impl IntoIterator<Item = Program>) -> Program {
        arguments.into_iter().fold(function, |t, u| self.node(Kind::App([t, u], None)))
    }

    pub fn call(self, function: Def, arguments: impl IntoIterator<Item = Program>) -> Program {
        self.apply(self.node(Kind::Def(function)), arguments)
    }

    /// `λx y …. body`
    pub fn function(self, variables: &[Var], body: Program) -> Program {
        self.abstracted(variables.iter().map(|&x| self.pattern(x)), body)
    }

    /// `λp q …. body`
    pub fn abstracted(
        self,
        patterns: impl IntoIterator<Item = Pattern, IntoIter: DoubleEndedIterator>,
        body: Program,
    ) -> Program {
        patterns.into_iter().rfold(body, |body, it| self.node(Kind::Lam(it.into(), None, body)))
    }

    /// A `case` or an `iterate` whose patterns are known to make one.
    pub fn matching(self, kind: MatchKind, scrutinee: Program, branches: Vec<Branch>) -> Program {
        let matching = Match::new(kind, self.span, scrutinee, branches).ok();
        self.node(Kind::Match(matching.expect("the patterns take each value once").into()))
    }

    /// The pattern for a numeral.
    pub fn numeral(self, n: u32) -> Pattern {
        Pattern::new(self.span, self.origin, PatternKind::Literal(Constant::Numeral(n)))
    }

    /// The pattern `_`.
    pub fn ignored(self) -> Pattern {
        let kind = PatternKind::Var { var: Var::fresh("_"), is_used: false };
        Pattern::new(self.span, self.origin, kind)
    }

    /// The pattern for a constructor and its fields.
    pub fn constructed(self, family: &Family, position: usize, fields: Vec<Pattern>) -> Pattern {
        Pattern::constructed(
            self.span,
            self.origin,
            (family.clone(), position),
            fields,
            Spelling::Prefix,
        )
    }

    /// `let (x, y, …) = bound in body`
    pub fn unpacked(self, variables: &[Var], bound: Program, body: Program) -> Program {
        let pattern = Pattern::tuple(variables.iter().map(|&x| self.pattern(x)).collect());
        self.node(Kind::Let(pattern.into(), [bound, body]))
    }

    /// `(t, u, v)` is `(t, (u, v))`. There is at least one part.
    pub fn tuple(self, parts: Vec<Program>) -> Program {
        let pair = |rest, first| self.node(Kind::Pair([first, rest]));
        parts.into_iter().rev().reduce(pair).expect("a tuple has parts")
    }
}

impl Program {
    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn place(&self) -> Place {
        self.0.place
    }

    pub fn span(&self) -> Span {
        self.0.place.span
    }

    pub fn origin(&self) -> Origin {
        self.0.place.origin
    }

    /// Tells a node from all others that are alive.
    pub fn anchor(&self) -> Anchor {
        Anchor(NonNull::from(&*self.0).addr())
    }

    /// The number of nodes, but for those of patterns and types.
    pub fn size(&self) -> u32 {
        self.0.size
    }

    /// Another node from the same place.
    pub fn with(&self, kind: Kind) -> Self {
        self.0.place.node(kind)
    }

    /// The same node from another place.
    pub fn at(mut self, place: Place) -> Self {
        match Rc::get_mut(&mut self.0) {
            Some(node) => node.place = place,
            None => return place.node(self.kind().clone()),
        }
        self
    }

    pub fn as_var(&self) -> Option<Var> {
        if let Kind::Var(x) = self.kind() { Some(*x) } else { None }
    }

    /// The term without the annotations at its root.
    pub fn bare(&self) -> &Self {
        match self.kind() {
            Kind::Annotated(t, _) | Kind::TypeLam(_, t) | Kind::TypeApp(t, _) => t.bare(),
            _ => self,
        }
    }

    /// The function, if this is an application to a term or to a type.
    pub fn function(&self) -> Option<&Self> {
        if let Kind::App([t, _], _) | Kind::TypeApp(t, _) = self.kind() { Some(t) } else { None }
    }

    /// The head of an application and its arguments. Any other term is its own head.
    pub fn spine(&self) -> (&Self, Vec<&Self>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let Some(function) = head.function() {
            arguments.extend(head.kind().children().nth(1));
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }

    /// The patterns of the λs that it starts with, and what is under them.
    pub fn parameters(&self) -> (Vec<&Pattern>, &Self) {
        let (mut parameters, mut body) = (Vec::new(), self);
        while let Kind::Lam(pattern, _, rest) = body.bare().kind() {
            parameters.push(&**pattern);
            body = rest;
        }
        (parameters, body)
    }

    /// The pattern whose variables are bound in this child.
    pub fn pattern_for(&self, child: &Self) -> Option<&Pattern> {
        self.kind().scopes().find(|(_, body)| body.anchor() == child.anchor()).map(|it| it.0)
    }

    /// Every node, each before its children.
    pub fn nodes(&self) -> impl Iterator<Item = &Self> {
        preorder(self, |node| node.kind().children())
    }

    /// Those of its terms and of its patterns.
    pub fn annotations(&self) -> impl Iterator<Item = &Annotation> {
        self.nodes().flat_map(|node| {
            let own = if let Kind::Annotated(_, it) = node.kind() { Some(it) } else { None };
            let parts = node.kind().scopes().flat_map(|it| it.0.parts());
            parts.filter_map(|it| it.annotation.as_ref()).chain(own)
        })
    }

    /// The occurrences of x, from left to right.
    pub fn uses(&self, x: Var) -> impl Iterator<Item = &Self> {
        self.nodes().filter(move |node| node.as_var() == Some(x))
    }

    /// This node with each child replaced.
    pub fn map(&self, change: impl FnMut(&Self) -> Self) -> Self {
        self.with(self.kind().map(change))
    }

    /// Replaces the outermost subterms for which `replace` gives a term, from left to right.
    pub fn replace(&self, replace: &mut impl FnMut(&Self) -> Option<Self>) -> Self {
        replace(self).unwrap_or_else(|| self.map(|child| child.replace(replace)))
    }

    /// Replaces each variable for which `value` gives a term, given the place of its use.
    pub fn substituted(&self, value: impl Fn(Var, Place) -> Option<Self>) -> Self {
        self.replace(&mut |node| value(node.as_var()?, node.place()))
    }
}
