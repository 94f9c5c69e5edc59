//! Patterns: of a branch, and of a λ or a `let`, where they are only variables and tuples.

use std::rc::Rc;

use super::data::Family;
use crate::base::walk::preorder;
use crate::base::{Limit, Span, guard, host};
use crate::calculus::{Constant, Var};
use crate::expr::{Annotation, Origin};
use crate::syntax::Precedence;

#[derive(Clone, Debug)]
pub struct Pattern {
    pub span: Span,
    pub origin: Origin,
    pub annotation: Option<Annotation>,
    pub kind: PatternKind,
    height: u32,
    is_refutable: bool,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    /// In a branch it is known whether the body uses it. Elsewhere it is taken to.
    Var {
        var: Var,
        is_used: bool,
    },
    /// A `_` that is a whole branch's pattern. Any other is a variable by that name.
    Wildcard,
    Literal(Constant),
    Constructor {
        family: Family,
        position: usize,
        fields: Rc<[Pattern]>,
        spelling: Spelling,
    },
}

/// How the `cons` of a list was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    Prefix,
    /// `p :: q`
    Infix,
    /// `[p, q]`
    Bracketed,
}

/// A part of the text of a pattern.
pub enum Piece<'a> {
    Text(&'a str),
    Variable(Var, Origin),
    Type(&'a Annotation),
}

impl Pattern {
    pub fn new(span: Span, origin: Origin, kind: PatternKind) -> Self {
        guard::tick();
        let (height, is_refutable) = match &kind {
            PatternKind::Var { .. } | PatternKind::Wildcard => (0, false),
            PatternKind::Literal(_) => (0, true),
            PatternKind::Constructor { family, fields, .. } => (
                fields.iter().map(|it| it.height + 1).max().unwrap_or(0),
                *family != Family::Tuple || fields.iter().any(Self::is_refutable),
            ),
        };
        if height > host::nesting() {
            guard::exceeded(Limit::Nesting);
        }
        Self { span, origin, annotation: None, kind, height, is_refutable }
    }

    pub fn var(span: Span, origin: Origin, var: Var) -> Self {
        Self::new(span, origin, PatternKind::Var { var, is_used: true })
    }

    pub fn constructed(
        span: Span,
        origin: Origin,
        (family, position): (Family, usize),
        fields: Vec<Self>,
        spelling: Spelling,
    ) -> Self {
        let fields = fields.into();
        Self::new(span, origin, PatternKind::Constructor { family, position, fields, spelling })
    }

    /// `(p, q, r)` is `(p, (q, r))`. There is at least one part.
    pub fn tuple(parts: Vec<Self>) -> Self {
        let pair = |second: Self, first: Self| {
            let (span, origin) = (first.span.to(second.span), first.origin);
            let fields = vec![first, second];
            Self::constructed(span, origin, (Family::Tuple, 0), fields, Spelling::Prefix)
        };
        parts.into_iter().rev().reduce(pair).expect("a tuple has parts")
    }

    /// Whether some value of its type could fail to match, as far as its form tells.
    pub fn is_refutable(&self) -> bool {
        self.is_refutable
    }

    pub fn fields(&self) -> &[Self] {
        if let PatternKind::Constructor { fields, .. } = &self.kind { fields } else { &[] }
    }

    pub fn as_var(&self) -> Option<Var> {
        if let PatternKind::Var { var, .. } = self.kind { Some(var) } else { None }
    }

    /// The type that it takes apart, unless it takes anything.
    pub fn family(&self) -> Option<Family> {
        match &self.kind {
            PatternKind::Var { .. } | PatternKind::Wildcard => None,
            PatternKind::Literal(Constant::Numeral(_)) => Some(Family::Numeral),
            PatternKind::Literal(_) => Some(Family::Word),
            PatternKind::Constructor { family, .. } => Some(family.clone()),
        }
    }

    /// The position of its outermost constructor, and the patterns for the fields of that.
    pub fn opened(&self) -> Option<(usize, Rc<[Self]>)> {
        let rest = |it| [Self::new(self.span, self.origin, PatternKind::Literal(it))].into();
        Some(match &self.kind {
            PatternKind::Constructor { position, fields, .. } => (*position, fields.clone()),
            PatternKind::Literal(Constant::Numeral(0)) => (1, [].into()),
            PatternKind::Literal(Constant::Numeral(n)) => (0, rest(Constant::Numeral(n - 1))),
            PatternKind::Literal(Constant::Word(bits)) => match bits.split_first() {
                Some((&bit, bits)) => (bit.into(), rest(Constant::Word(bits.into()))),
                None => (2, [].into()),
            },
            _ => return None,
        })
    }

    /// Every part, each before its own, from left to right.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        preorder(self, |part| part.fields().iter())
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.parts().filter_map(Self::as_var)
    }

    /// Whether its value has to be at hand: for the body, or to check an annotation.
    pub fn is_needed(&self) -> bool {
        self.annotation.is_some() || matches!(self.kind, PatternKind::Var { is_used: true, .. })
    }

    /// A copy in which `change` has seen each part, after the parts of that.
    pub fn map(&self, change: &mut impl FnMut(&mut Self)) -> Self {
        let mut copy = self.clone();
        if let PatternKind::Constructor { fields, .. } = &mut copy.kind {
            *fields = fields.iter().map(|it| it.map(change)).collect();
        }
        change(&mut copy);
        copy
    }

    /// Gives its text to `write`, in brackets if its place needs them.
    pub fn spell(&self, place: Precedence, write: &mut impl FnMut(Piece)) {
        let own = match &self.kind {
            PatternKind::Constructor { spelling: Spelling::Infix, .. } => Precedence::List,
            PatternKind::Constructor { family, fields, spelling: Spelling::Prefix, .. }
                if *family != Family::Tuple && !fields.is_empty() =>
            {
                Precedence::Application
            }
            _ => Precedence::Atom,
        };
        let is_bracketed = own < place || self.annotation.is_some();
        write(Piece::Text(if is_bracketed { "(" } else { "" }));
        self.spell_inside(write);
        if let Some(annotation) = &self.annotation {
            write(Piece::Text(" : "));
            write(Piece::Type(annotation));
        }
        write(Piece::Text(if is_bracketed { ")" } else { "" }));
    }

    fn spell_inside(&self, write: &mut impl FnMut(Piece)) {
        match &self.kind {
            PatternKind::Var { var, .. } => write(Piece::Variable(*var, self.origin)),
            PatternKind::Wildcard => write(Piece::Text("_")),
            PatternKind::Literal(literal) => write(Piece::Text(&literal.spelling())),
            PatternKind::Constructor { family: Family::Tuple, .. } => {
                let mut rest = self;
                write(Piece::Text("("));
                while let [first, second] = rest.fields() {
                    first.spell(Precedence::Open, write);
                    write(Piece::Text(", "));
                    rest = second;
                    if rest.family() != Some(Family::Tuple) || rest.annotation.is_some() {
                        break;
                    }
                }
                rest.spell(Precedence::Open, write);
                write(Piece::Text(")"));
            }
            PatternKind::Constructor { spelling: Spelling::Bracketed, .. } => {
                let cells = std::iter::successors(Some(self), |it| it.fields().last());
                write(Piece::Text("["));
                for (position, element) in cells.filter_map(|it| it.fields().first()).enumerate() {
                    write(Piece::Text(if position > 0 { ", " } else { "" }));
                    element.spell(Precedence::Open, write);
                }
                write(Piece::Text("]"));
            }
            PatternKind::Constructor { spelling: Spelling::Infix, fields, .. } => {
                fields[0].spell(Precedence::Application, write);
                write(Piece::Text(" :: "));
                fields[1].spell(Precedence::List, write);
            }
            PatternKind::Constructor { family, position, fields, .. } => {
                write(Piece::Text(family.constructor(*position)));
                for field in fields.iter() {
                    write(Piece::Text(" "));
                    field.spell(Precedence::Atom, write);
                }
            }
        }
    }
}
