//! The prelude's functions that encodings use, whatever their names have come to mean.

use super::Encoding;
use crate::base::{Diagnostic, ErrorKind, Span};
use crate::expr::{Expr, ExprKind};
use crate::program::{Def, Scope};
use crate::syntax::Operator;

/// A module, and a name that it defines.
#[derive(Clone, Copy)]
pub struct Primitive(pub &'static str, pub &'static str);

impl Primitive {
    pub const SUCC: Self = Self("nat", "succ");
    pub const PRED: Self = Self("nat", "pred");
    pub const IS_ZERO: Self = Self("nat", "is_zero");
    pub const EQUAL: Self = Self("operators", "same");
    pub const LETTERS: [Self; 2] = [Self("word", "cons0"), Self("word", "cons1")];
    pub const HEAD: Self = Self("word", "head");
    pub const TAIL: Self = Self("word", "tail");
    pub const IS_EMPTY: Self = Self("word", "is_empty");
    pub const WORD_EQUAL: Self = Self("word", "word_equal");
    pub const CONS: Self = Self("list", "cons");
    pub const TAIL_LIST: Self = Self("sort", "tail_list");
    pub const MAYBE: [Self; 2] = [Self("maybe", "Nothing"), Self("maybe", "Just")];
    pub const IS_NIL: Self = Self("operators", "is_nil");
    pub const EITHER: [Self; 2] = [Self("maybe", "Left"), Self("maybe", "Right")];

    /// `None` for `&&` and `||`, which are no functions.
    pub fn of(operator: Operator) -> Option<Self> {
        Some(match operator {
            Operator::Or | Operator::And => return None,
            Operator::Equal => Self::EQUAL,
            Operator::Unequal => Self("operators", "differs"),
            Operator::Less => Self("operators", "below"),
            Operator::AtMost => Self("operators", "at_most"),
            Operator::Greater => Self("operators", "greater"),
            Operator::AtLeast => Self("operators", "at_least"),
            Operator::Cons => Self::CONS,
            Operator::Concat => Self("list", "concat"),
            Operator::Plus => Self("nat", "add"),
            Operator::Minus => Self("operators", "minus"),
            Operator::Times => Self("nat", "mult"),
            Operator::Quotient => Self("operators", "quotient"),
            Operator::Remainder => Self("operators", "remainder"),
        })
    }

    pub fn def(self, scope: &Scope) -> Option<Def> {
        let Self(module, name) = self;
        scope.standard(name).cloned().or_else(|| scope.library.as_ref()?.definition(module, name))
    }

    pub fn at(self, span: Span, scope: &Scope) -> Encoding {
        let def = self.def(scope).ok_or_else(|| {
            Diagnostic::new(ErrorKind::Scope, format!("this needs the prelude's `{}`", self.1))
                .label(span, "here")
        })?;
        Ok(Expr::new(span, ExprKind::Global(def.global().clone())))
    }
}

/// The function that an operator stands for.
pub fn function_of(operator: Operator, scope: &Scope) -> Option<Def> {
    Primitive::of(operator)?.def(scope)
}
