//! Data may be used deeper than it is made.
//!
//! At each subterm of a data type, "the levels are equal" becomes "the use is at least as deep".
//! That is still a difference constraint, and its slack is the number of lifts.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::decorated::{Decorated, Form, Types};
use super::flags::Flag;
use super::graph::{Because, Level};
use crate::calculus::{PartialType, TypeKind, TypeVar};
use crate::encode::{Inductive, is_data};
use crate::expr::Anchor;
use crate::infer::tree::{Node, Nodes, Slot};
use crate::program::Family;
use crate::program::Scope;

pub struct Slack<'a> {
    scope: &'a Scope,
    /// The nodes of the program around which no lift can go.
    fixed: &'a FxHashSet<Anchor>,
    /// The first gap for each node.
    first: FxHashMap<Anchor, usize>,
    /// Each after those inside it.
    pub gaps: Vec<Gap>,
    /// Each with the reasons that it gave, and the type of its argument.
    pub applications: Vec<(Slot, Range<usize>, Decorated)>,
}

/// A subterm, between the type that it has and the one at which it is used.
pub struct Gap {
    pub slot: Slot,
    pub anchor: Anchor,
    pub made: Decorated,
    pub used: Decorated,
    /// The levels in which the two may differ.
    pub levels: Vec<(Level, Level)>,
    /// Both without their §, if every part is data.
    pub plain: Option<PartialType>,
}

/// What each parameter of a family stands for, as seen from the root.
type Arguments = FxHashMap<TypeVar, Decorated>;

impl<'a> Slack<'a> {
    pub fn new(scope: &'a Scope, fixed: &'a FxHashSet<Anchor>) -> Self {
        Self {
            scope,
            fixed,
            first: FxHashMap::default(),
            gaps: Vec::new(),
            applications: Vec::new(),
        }
    }

    /// The type at which a node of type `made` is used. Its variables are bound down to `floor`.
    pub fn allow(
        &mut self,
        types: &mut Types,
        nodes: &Nodes,
        slot: Slot,
        made: Decorated,
        floor: Level,
    ) -> Decorated {
        let is_value = matches!(
            nodes.node(slot),
            Node::Leaf | Node::App { .. } | Node::If(_) | Node::Annotated(..)
        );
        // A lift goes into the program, so there is no room for one inside an encoding.
        let Some(anchor) = nodes.source(slot).anchor().filter(|_| is_value) else { return made };
        let mut levels = Vec::new();
        let Some((used, plain)) = self.stretched(types, made, floor, &mut levels) else {
            return made;
        };
        let mut equal = |a, b| types.graph.equal(a, b, Because::STRUCTURE);
        if self.fixed.contains(&anchor) {
            levels.iter().for_each(|&(from, to)| equal(from, to));
        }
        // All copies of a branch get the same lifts.
        if let Some(first) = self.gaps.get(*self.first.entry(anchor).or_insert(self.gaps.len())) {
            for (own, other) in levels.iter().zip(&first.levels) {
                equal(own.0, other.0);
                equal(own.1, other.1);
            }
        }
        self.gaps.push(Gap { slot, anchor, made, used, levels, plain });
        used
    }

    /// Any type to which `made` can be coerced, and both without their §.
    fn stretched(
        &self,
        types: &mut Types,
        made: Decorated,
        floor: Level,
        levels: &mut Vec<(Level, Level)>,
    ) -> Option<(Decorated, Option<PartialType>)> {
        let (data, partial, mut arguments) = self.recognised(types, made)?;
        let (from, to) = (types.level(made), types.graph.fresh());
        levels.push((from, to));
        types.graph.at_least(to, floor, Because::STRUCTURE);
        // An `if` reads a boolean under any number of §.
        if !matches!(data.family, Family::Bool) {
            types.graph.at_least(to, from, Because::STRUCTURE);
        }
        let usual = instance(types, &partial, from, &arguments);
        types.same(made, usual, Because::STRUCTURE);
        let plain = data.arguments.iter().map(|parameter| {
            let TypeKind::Free(alpha) = parameter.kind() else { unreachable!("it is a `?`") };
            let Some(argument) = arguments.get_mut(alpha) else {
                return Some(PartialType::boolean());
            };
            let (used, plain) =
                self.stretched(types, *argument, to, levels).unwrap_or((*argument, None));
            types.graph.at_least(types.level(used), to, Because::STRUCTURE);
            *argument = used;
            plain
        });
        let plain: Option<_> = plain.collect::<Vec<_>>().into_iter().collect();
        let plain = plain.map(|arguments| Inductive { arguments, ..data }.partial());
        Some((instance(types, &partial, to, &arguments), plain))
    }

    fn recognised(
        &self,
        types: &mut Types,
        ty: Decorated,
    ) -> Option<(Inductive, PartialType, Arguments)> {
        let families = match types.form(ty) {
            Form::Bool => vec![Family::Bool],
            Form::Forall(hint, _) => match hint.declared {
                Some(id) => {
                    let family = Family::Declared(self.scope.data_type(id)?.clone());
                    vec![Some(family).filter(|it| is_data(it, self.scope))?]
                }
                None => Family::BUILT_IN.into(),
            },
            _ => return None,
        };
        families.into_iter().map(Inductive::open).find_map(|data| {
            let (partial, mut matcher) = (
                data.partial(),
                Matcher { types, binders: Vec::new(), arguments: Arguments::default() },
            );
            matcher.matches(&partial, 0, ty).then_some((data, partial, matcher.arguments))
        })
    }
}

fn instance(
    types: &mut Types,
    partial: &PartialType,
    level: Level,
    arguments: &Arguments,
) -> Decorated {
    types.wildcards.extend(arguments.iter().map(|(&alpha, &argument)| (alpha, (argument, level))));
    types.written(partial, level)
}

/// Compares a decorated type with an encoding, in all that is already known of it.
struct Matcher<'a, 'b> {
    types: &'a mut Types<'b>,
    /// How far each ∀ around is above the root.
    binders: Vec<i64>,
    arguments: Arguments,
}

impl Matcher<'_, '_> {
    /// `pattern` stands this many levels above the root.
    fn matches(&mut self, partial: &PartialType, height: i64, ty: Decorated) -> bool {
        match (partial.kind(), self.types.form(ty)) {
            (TypeKind::Para(n, a), _) => self.matches(a, height + i64::from(*n), ty),
            (TypeKind::Free(alpha), _) => {
                self.arguments.entry(*alpha).or_insert(ty.shifted(-height));
                self.types.is_closed(ty)
            }
            (TypeKind::Bool, Form::Bool) => true,
            (TypeKind::Bound(i), Form::Bound { index, offset }) if *i == index => {
                let binder = self.binders[self.binders.len() - 1 - index as usize];
                offset.known().is_none_or(|offset| offset == height - binder)
            }
            (TypeKind::Forall(_, a), Form::Forall(_, body)) => {
                self.binders.push(height);
                let matches = self.matches(a, height, body);
                self.binders.pop();
                matches
            }
            (TypeKind::Arrow(Some(arrow), a, b), Form::Arrow(flag, domain, codomain)) => {
                (!flag.is_known() || flag == Flag::from(*arrow))
                    && self.matches(a, height + i64::from(arrow.depth()), domain)
                    && self.matches(b, height, codomain)
            }
            _ => false,
        }
    }
}
