//! A program on its way to a type.

use super::findings::Findings;
use super::insertion::Insertion;
use crate::encode::Lemmas;
use crate::program::Program;

pub struct Rewrite {
    pub program: Program,
    pub insertions: Vec<Insertion>,
}

pub struct Rewriter<'a, 's> {
    pub program: &'a Program,
    pub findings: &'a Findings,
    pub lemmas: &'a mut Lemmas<'s>,
}

impl Rewriter<'_, '_> {
    pub fn replaced(
        &self,
        old: &Program,
        new: Program,
        insertions: Vec<Insertion>,
    ) -> Option<Rewrite> {
        let program =
            self.program.replace(&mut |node| (node.anchor() == old.anchor()).then(|| new.clone()));
        (!insertions.is_empty()).then_some(Rewrite { program, insertions })
    }
}
