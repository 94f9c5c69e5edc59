//! Functions that are defined by `fun`, as they were written.

use super::pattern::Pattern;
use super::tree::{Kind, Program};
use crate::base::Span;
use crate::calculus::{PartialType, Var};

/// The clauses for one name.
#[derive(Clone)]
pub struct Function {
    /// What the name is in the programs of its item.
    pub name: Var,
    /// Of the name in its first clause.
    pub span: Span,
    /// `λx y…. case (x, y, …) of …`, with a branch for each clause.
    pub program: Program,
    pub clauses: Vec<Span>,
    /// Where a clause has a plain variable for a parameter of the program.
    pub binders: Vec<(Span, Var)>,
}

/// What a name that `fun` has defined keeps beside its term.
pub struct Fun {
    /// Its own clauses, and then those of the functions that it calls and that call it.
    pub functions: Vec<Function>,
    pub ml_type: PartialType,
    /// Whether its term lacks that general type, so that each use gets a term of its own.
    pub is_remade: bool,
}

impl Function {
    /// The patterns of the λs that it starts with, and what is under them.
    pub fn opened(&self) -> (Vec<&Pattern>, &Program) {
        let (mut parameters, mut body) = (Vec::new(), &self.program);
        while let Kind::Lam(pattern, _, rest) = body.bare().kind() {
            parameters.push(&**pattern);
            body = rest;
        }
        (parameters, body)
    }
}

impl Fun {
    /// A copy of its functions for a use at `span`, in a text that may be another.
    pub fn inserted_at(&self, span: Span) -> Vec<Function> {
        let inserted = |it: &Function| Function {
            name: it.name,
            span,
            program: it.program.inserted_at(span),
            clauses: Vec::new(),
            binders: Vec::new(),
        };
        self.functions.iter().map(inserted).collect()
    }
}
