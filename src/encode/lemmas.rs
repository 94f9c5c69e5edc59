//! The functions that are derived from the shapes of data types, each proved once.

use super::Encoded;
use crate::base::Name;
use crate::calculus::PartialType;
use crate::expr::{Annotation, Global, Judgement};
use crate::program::{Def, Kind, Program, Scope};

/// The prelude's names, where they differ from those that would be made up.
const PRELUDE: [(&str, &str); 3] =
    [("lift_nat", "lift"), ("lift_word", "coer"), ("dup_bool", "copy")];

struct Derived {
    def: Def,
    /// What it was asked for as.
    key: (String, PartialType),
}

pub struct Lemmas<'a> {
    pub scope: &'a Scope,
    /// The nodes in the types and terms that were derived, since this was last emptied.
    pub steps: usize,
    derived: Vec<Derived>,
}

impl<'a> Lemmas<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        Self { scope, steps: 0, derived: Vec::new() }
    }

    /// Those that a program names, each after those that it names itself.
    pub fn used_by(&self, program: &Program) -> Vec<Def> {
        let mut used: Vec<&Def> = Vec::new();
        for Derived { def, .. } in self.derived.iter().rev() {
            let programs = used.iter().filter_map(|it| it.program()).chain([program]);
            if programs
                .flat_map(Program::nodes)
                .any(|it| matches!(it.kind(), Kind::Def(it) if it == def))
            {
                used.push(def);
            }
        }
        used.into_iter().rev().cloned().collect()
    }

    /// The prelude's function of this name and type if it is in scope, and else a new one.
    pub fn lemma(
        &mut self,
        wish: String,
        ty: PartialType,
        body: impl FnOnce(&mut Self) -> Option<Program>,
    ) -> Option<Def> {
        let name = PRELUDE.iter().find(|it| it.0 == wish).map_or(&*wish, |it| it.1);
        let fits = |it: &&Def| {
            let lemma = it.global().lemma();
            lemma.is_some_and(|it| self.scope.sees(it.definition()) && it.ty().partial() == ty)
        };
        if let Some(standard) = self.scope.standard(name).filter(fits) {
            return Some(standard.clone());
        }
        let key = (wish, ty);
        if let Some(known) = self.derived.iter().find(|it| it.key == key) {
            return Some(known.def.clone());
        }
        let program = body(self)?;
        let term = Encoded::of(&program, self).ok()?.term;
        self.steps += (term.size() + key.1.size()) as usize;
        let is_taken = |name| {
            self.scope.def(name).is_some() || self.derived.iter().any(|it| it.def.name() == name)
        };
        let ty = Some(Annotation { partial: key.1.clone(), span: program.span() });
        let judgement = Judgement { context: Vec::new(), term, ty };
        let lemma =
            self.scope.library.as_ref()?.lemma(Name::new(&key.0).avoiding(is_taken), &judgement)?;
        let def = Def::new(Global::typed(lemma, None), Some(program));
        self.derived.push(Derived { def: def.clone(), key });
        Some(def)
    }
}
