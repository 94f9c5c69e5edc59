//! Functions that are defined by `fun`, as they were written.

use super::construction::Construction;
use super::pattern::Pattern;
use super::tree::Program;
use crate::base::{Name, Span};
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
    /// It has none if coercions gave it a type, as it is or as a fold.
    pub construction: Option<Construction>,
}

impl Function {
    /// For a definition that does not call itself.
    pub fn plain(name: Name, program: Program) -> Self {
        let (name, span) = (Var::fresh(name), program.span());
        Self { name, span, program, clauses: Vec::new(), binders: Vec::new() }
    }

    /// The patterns of the λs that it starts with, and what is under them.
    pub fn opened(&self) -> (Vec<&Pattern>, &Program) {
        self.program.parameters()
    }

    /// A copy for a use at `span`, in a text that may be another.
    pub fn inserted_at(&self, span: Span) -> Self {
        Self { name: self.name, ..Self::plain(self.name.name(), self.program.inserted_at(span)) }
    }
}

impl Fun {
    pub fn inserted_at(&self, span: Span) -> Vec<Function> {
        self.functions.iter().map(|it| it.inserted_at(span)).collect()
    }
}
