//! A defined name, as inference knows it.

use std::rc::Rc;

use super::Expr;
use crate::base::chain::drop_link;
use crate::calculus::Definition;
use crate::kernel::Lemma;

#[derive(Clone, Debug)]
pub struct Global(Rc<Meaning>);

#[derive(Debug)]
struct Meaning {
    definition: Definition,
    lemma: Option<Lemma>,
    unfolding: Option<Expr>,
    is_constructor: bool,
}

impl Global {
    /// `unfolding` is the body of a definition with no signature, for inference to fall back on.
    pub fn typed(lemma: Lemma, unfolding: Option<Expr>) -> Self {
        let definition = lemma.definition().clone();
        Self(Rc::new(Meaning { definition, lemma: Some(lemma), unfolding, is_constructor: false }))
    }

    pub fn constructor(lemma: Lemma) -> Self {
        let definition = lemma.definition().clone();
        Self(Rc::new(Meaning {
            definition,
            lemma: Some(lemma),
            unfolding: None,
            is_constructor: true,
        }))
    }

    pub fn untyped(definition: Definition) -> Self {
        Self(Rc::new(Meaning { definition, lemma: None, unfolding: None, is_constructor: false }))
    }

    pub fn definition(&self) -> &Definition {
        &self.0.definition
    }

    pub fn lemma(&self) -> Option<&Lemma> {
        self.0.lemma.as_ref()
    }

    pub fn is_constructor(&self) -> bool {
        self.0.is_constructor
    }

    pub fn unfolding(&self) -> Option<&Expr> {
        self.0.unfolding.as_ref()
    }
}

impl Drop for Meaning {
    fn drop(&mut self) {
        drop_link(self.unfolding.take());
    }
}
