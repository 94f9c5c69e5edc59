//! Items, terms, patterns and types as they were written.
//!
//! Where only the meaning of a name can tell two readings apart, the tree has both. Where the text
//! stops parsing it has `Invalid` nodes, so that an editor can still use all that came before.

use super::Operator;
use crate::base::{Name, Span};
use crate::calculus::{Arrow, Constant, Mark};

/// A name, where it is written.
#[derive(Clone, Copy)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

pub struct Node<K> {
    /// Without the brackets that only group.
    pub span: Span,
    pub kind: Box<K>,
}

impl<K> Node<K> {
    pub fn new(span: Span, kind: K) -> Self {
        Self { span, kind: Box::new(kind) }
    }
}

pub type Term = Node<TermKind>;
pub type Pattern = Node<PatternKind>;
pub type Type = Node<TypeKind>;

pub enum Item {
    ImportModule(Ident),
    ImportFile(String, Span),
    Alias {
        head: TypeHead,
        body: Type,
    },
    DataType {
        head: TypeHead,
        constructors: Vec<(Ident, Vec<Piece>)>,
    },
    /// `x :: f y` reads as a term too.
    Signature {
        name: Ident,
        ty: Type,
        as_term: Option<Judgement>,
    },
    Definition(Definition),
    /// `fun f p q = t | …`. There is at least one clause.
    Fun(Vec<Clause>),
    Term(Judgement),
}

/// `type Name a b`
pub struct TypeHead {
    pub name: Ident,
    pub parameters: Vec<Ident>,
}

/// `name x y : A = t`
pub struct Definition {
    pub name: Ident,
    /// The `=` or the `:=`.
    pub sign: Span,
    /// Its last token.
    pub end: Span,
    pub is_coerced: bool,
    pub function: Function,
}

/// `name p q : A = t`
pub struct Clause {
    pub span: Span,
    pub name: Ident,
    /// The name and the patterns.
    pub head: Span,
    pub function: Function,
}

/// What follows the name in a definition, a clause or a `let`. After parameters, the type is the
/// result's.
pub struct Function {
    pub parameters: Vec<Pattern>,
    pub ty: Option<Type>,
    pub body: Term,
}

/// `Γ; Δ ⊢ t : A`, of which all but the term may be left out.
pub struct Judgement {
    pub context: Vec<Hypothesis>,
    pub term: Term,
    pub ty: Option<Type>,
}

/// `Γ; Δ ⊢ t : A`, of which all but the type may be left out.
pub struct Statement {
    pub context: Vec<Hypothesis>,
    pub term: Option<Term>,
    pub ty: Type,
}

/// What `:assert` claims.
pub enum Assertion<T = Term> {
    /// `t`
    True(T),
    /// `t = u`
    Equal([T; 2]),
    /// `t ⇝ u ⇝ v`
    Chain(Vec<T>),
}

impl<T> Assertion<T> {
    pub fn map<U>(&self, mut change: impl FnMut(&T) -> U) -> Assertion<U> {
        match self {
            Self::True(term) => Assertion::True(change(term)),
            Self::Equal(sides) => Assertion::Equal(sides.each_ref().map(change)),
            Self::Chain(terms) => Assertion::Chain(terms.iter().map(change).collect()),
        }
    }
}

pub struct Hypothesis {
    pub name: Ident,
    pub zone: Arrow,
    pub ty: Type,
}

pub enum TermKind {
    Name(Name),
    Hole(Name),
    Bool(bool),
    Literal(Constant),
    /// The type is for the parameters that have none of their own.
    Lam {
        mark: Option<Mark>,
        parameters: Vec<Pattern>,
        ty: Option<Type>,
        body: Term,
    },
    TypeLam(Vec<Ident>, Term),
    /// Each argument comes with the span of the application that ends with it.
    Apply(Term, Vec<(Span, Argument)>),
    If([Term; 3]),
    Let(Vec<(Pattern, Function)>, Term),
    /// `(t : A)` and `(t, u : B, v)`
    Tuple(Vec<(Term, Option<Type>)>),
    Tensor {
        sides: [Term; 2],
        symbol: Span,
    },
    List(Vec<Term>),
    Infix {
        operator: Operator,
        symbol: Span,
        sides: [Term; 2],
    },
    Match {
        kind: MatchKind,
        keyword: Span,
        scrutinee: Term,
        branches: Vec<(Pattern, Term)>,
    },
    Invalid,
}

pub enum Argument {
    /// With the ⇒ of `t ! u`.
    Term(Term, Option<Arrow>),
    Type(Type),
    /// `f [g x]`
    TypeOrList(Type, Term),
}

/// What a recursive field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MatchKind {
    /// The field itself.
    Case,
    /// The result for that field.
    Iterate,
}

impl MatchKind {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Case => "case",
            Self::Iterate => "iterate",
        }
    }
}

pub enum PatternKind {
    /// A variable, or a constructor and its fields, or the variables of `(x y : A)`.
    Names(Ident, Vec<Pattern>),
    Bool(bool),
    Literal(Constant),
    List(Vec<Pattern>),
    Cons([Pattern; 2]),
    /// Of at least two parts.
    Tuple(Vec<Pattern>),
    Tensor([Pattern; 2]),
    Annotated(Pattern, Type),
    Invalid,
}

impl Pattern {
    /// Whether a value could fail to match it, if only constructors start with a capital.
    pub fn looks_refutable(&self) -> bool {
        match &*self.kind {
            PatternKind::Names(Ident { name, .. }, fields) => {
                let name = name.as_str();
                !fields.is_empty() || name == "nil" || name.starts_with(char::is_uppercase)
            }
            PatternKind::Tuple(parts) => parts.iter().any(Self::looks_refutable),
            PatternKind::Tensor(parts) => parts.iter().any(Self::looks_refutable),
            PatternKind::Annotated(inner, _) => inner.looks_refutable(),
            _ => true,
        }
    }
}

pub enum TypeKind {
    Arrow(Option<Arrow>, Type, Type),
    /// `A ⊗ B` and `(A, B, C)`
    Tensor(Vec<Type>),
    /// `Either §List a b²`, which groups by the number of parameters of each alias. It is not
    /// empty, and does not end in a §.
    Row(Vec<Piece>),
    Invalid,
}

pub struct Piece {
    pub span: Span,
    pub kind: PieceKind,
}

pub enum PieceKind {
    Name(Name),
    Bool,
    /// `?`
    Unknown,
    Bracketed(Type),
    Forall(Vec<Ident>, Type),
    /// `§³`, or `§?` if there is no number.
    Paragraphs(Option<u32>),
    Power(u32),
}
