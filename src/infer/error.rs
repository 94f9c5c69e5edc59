//! Why a term has no type, as data. [`super::explain`] puts it into words.

use super::Anatomy;
use super::plan::Plan;
use super::skeleton::Clash;
use super::tree::Slot;
use crate::base::{Name, Span};
use crate::calculus::{PartialType, Type, Var};
use crate::certify::Refusal;
use crate::expr::{Construct, Expr, Pin, Role};
use crate::kernel::RuleError;

/// Why a term has no type, and how far inference looked.
#[derive(Debug)]
pub struct Untypable {
    pub error: TypeError,
    pub searched: Searched,
    /// How a search found the System F typing that the error is about, if it took one.
    pub(super) plan: Option<Plan>,
}

impl From<TypeError> for Untypable {
    fn from(error: TypeError) -> Self {
        Self { error, searched: Searched::Nothing, plan: None }
    }
}

impl Untypable {
    /// Whether the term has no System F typing as it is written.
    pub fn needs_search(&self) -> bool {
        self.plan.is_some() || matches!(self.error, TypeError::Skeleton(_))
    }

    pub fn story(&self) -> Option<&Story> {
        match &self.error {
            TypeError::Duplication(story) | TypeError::Levels(story) => Some(story),
            _ => None,
        }
    }
}

/// What a search that failed has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Searched {
    /// There was none, or it found no System F typing.
    Nothing,
    /// The System F typing has no decoration, or none that `keeps_data` as data.
    Everything {
        keeps_data: bool,
    },
    Until(Stop),
}

/// A limit that a search can reach. [`super::limits`] has their values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Steps,
    Typings,
    Literal,
    Programme,
}

#[derive(Debug)]
pub enum TypeError {
    Skeleton(Box<SkeletonError>),
    /// The reasons lead from what forces a ⇒ to what forbids it.
    Duplication(Box<Story>),
    /// The reasons form a cycle, which puts a level above itself.
    Levels(Box<Story>),
    /// The kernel refused what inference found.
    Refused(RuleError),
    /// The kernel derived another judgement than the one that was asked for.
    Strayed(Refusal),
}

#[derive(Debug)]
pub enum SkeletonError {
    Clash {
        clash: Clash,
        term: Expr,
        found: PartialType,
        expected: PartialType,
        demand: Option<Demand>,
    },
    /// The function of this application has a type that takes no such argument.
    CannotApply { application: Expr, ty: PartialType },
}

impl SkeletonError {
    /// Whether the failure leaves this node without a type. A term that clashes has one of its own.
    pub fn spoils(&self, node: &Expr) -> bool {
        match self {
            Self::Clash { term, .. } => {
                node.span() != term.span() && node.span().covers(term.span())
            }
            Self::CannotApply { application, .. } => node.span().covers(application.span()),
        }
    }
}

/// What makes a type the expected one.
#[derive(Clone, Copy, Debug)]
pub enum Demand {
    Function(Span),
    Annotation(Span),
    Condition,
}

/// Constraints that cannot all hold, in the order in which a message tells them.
#[derive(Debug)]
pub struct Story {
    pub reasons: Vec<Reason>,
    /// The equation among the reasons that is to blame.
    pub mismatch: Option<Mismatch>,
    /// The others, each with the type that it is about.
    pub agreements: Vec<Agreement>,
    /// The variables in the story that are bound by ⇒, each with what forces that.
    pub copied: Vec<(Use, Option<Reason>)>,
    /// The typing that the mismatch is taken from, if it was asked for.
    pub anatomy: Anatomy,
}

/// An equation, and what its two sides are once every other constraint holds.
#[derive(Debug)]
pub struct Mismatch {
    pub equation: Equation,
    pub found: Type,
    pub expected: Type,
    /// From which both are seen.
    pub depth: u32,
}

/// The type that an equation asks for once the mismatch is let go.
#[derive(Debug)]
pub struct Agreement {
    pub equation: Equation,
    pub ty: Type,
}

/// One use of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Use {
    pub var: Var,
    pub span: Span,
}

/// The function of an application.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Callee {
    pub span: Span,
    pub kind: CalleeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CalleeKind {
    Term,
    /// The λ that stands for a `let`, with the name and the place of its variable.
    Let(Name, Span),
    /// A pair that is taken apart, with the place of the first variable for it.
    Split(Span),
    Encoded(Construct),
}

impl Callee {
    pub fn of(function: &Expr, argument: &Expr, pin: Pin) -> Self {
        let kind = match (pin.encoded, function.as_lam(), argument.as_lam()) {
            (Some(encoded), ..) => CalleeKind::Encoded(encoded.construct),
            (_, _, Some((x, _))) if x.role == Role::Split => CalleeKind::Split(x.span),
            (_, Some((x, _)), _) if x.role == Role::Let => CalleeKind::Let(x.var.name(), x.span),
            _ => CalleeKind::Term,
        };
        Self { span: function.span(), kind }
    }
}

/// A place where two types must be the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Equation {
    /// With the argument's variable, if it has just one.
    Argument {
        function: Callee,
        argument: Span,
        only: Option<Use>,
    },
    Branches {
        then: Span,
        otherwise: Span,
    },
    Annotation {
        term: Span,
        annotation: Span,
    },
}

impl Equation {
    /// The term whose type may be the wrong one.
    pub fn place(self) -> Span {
        match self {
            Self::Argument { argument, .. } => argument,
            Self::Branches { otherwise, .. } => otherwise,
            Self::Annotation { term, .. } => term,
        }
    }

    /// What asks for the type.
    pub fn other_side(self) -> Span {
        match self {
            Self::Argument { function, .. } => function.span,
            Self::Branches { then, .. } => then,
            Self::Annotation { annotation, .. } => annotation,
        }
    }
}

/// Where a constraint on flags or levels comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The shape of types or of derivations, which is no use in a story.
    Structure,
    Equation(Equation),
    UsedTwice([Use; 2]),
    /// The judgement has the variable in Δ.
    Linear(Use),
    /// A ⇒ argument has at most one use of a variable.
    Crowded {
        function: Callee,
        uses: [Use; 2],
    },
    /// The variable of a ⇒ argument is bound by ⇒, at the depth of the application.
    Promoted {
        function: Callee,
        used: Use,
    },
    /// Everything in a ⇒ argument is deeper than the application.
    Inside {
        function: Callee,
        argument: Span,
    },
    /// A term is at least as deep as the binders of its variables.
    Scope {
        term: Span,
        used: Use,
    },
    /// An `if` is no deeper than its condition.
    Condition(Span),
    Mark(Span),
    /// A type with the shape of an encoding is read as data.
    Data(Span),
    /// The type of a constant that has not been opened. Only a search asks for this.
    Constant(Slot),
}
