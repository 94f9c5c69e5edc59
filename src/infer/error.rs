//! Why a term has no type, as data. [`super::explain`] puts it into words.

use super::Anatomy;
use super::skeleton::Clash;
use super::tree::Slot;
use crate::base::Span;
use crate::calculus::{PartialType, Type, Var};
use crate::certify::Refusal;
use crate::expr::Expr;
use crate::kernel::RuleError;

/// Why the term as written has no type, and how much further inference looked.
#[derive(Debug)]
pub struct Untypable {
    pub error: TypeError,
    pub searched: Searched,
}

impl From<TypeError> for Untypable {
    fn from(error: TypeError) -> Self {
        Self { error, searched: Searched::Nothing }
    }
}

impl Untypable {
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
    /// The functions in it that are only the `case`, `iterate` or `[` of an encoding.
    pub keywords: Vec<Span>,
    /// The λ that only stand for a `let`, a pattern or a pair, each with its binder.
    pub locals: Vec<(Span, Use)>,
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

/// A place where two types must be the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Equation {
    /// With the argument's variable, if it has just one.
    Argument {
        function: Span,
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
            Self::Argument { function, .. } => function,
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
        function: Span,
        uses: [Use; 2],
    },
    /// The variable of a ⇒ argument is bound by ⇒, at the depth of the application.
    Promoted {
        function: Span,
        used: Use,
    },
    /// Everything in a ⇒ argument is deeper than the application.
    Inside {
        function: Span,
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
