//! The boxes that are open while a term is rebuilt.
//!
//! As in proof nets, a *box* is the premise of (§ i) or the argument of (⇒ e). It is one level
//! deeper than what is around it, and variables enter it through its *door*.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Explicit, Extension};
use crate::calculus::{Arrow, Term, Var};
use crate::kernel::Derivation;

/// Where the uses in a box of a ⇒ variable that is bound just outside it are contracted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Door {
    /// Outside: each use enters as a copy of its own.
    CopyPerUse,
    /// Nowhere: the variable enters once, and is linear inside.
    OneCopy,
}

pub struct OpenBox<X: Extension> {
    pub door: Door,
    /// For [`Door::OneCopy`], the copy by which each variable has entered.
    pub entered: FxHashMap<Var, Var>,
    /// Copies that earlier parts of an `if` took, and that the present part may take again.
    pub spare: FxHashMap<Var, BTreeSet<Var>>,
    /// To be put back by (§ e) when the box closes.
    pub cuts: Vec<Cut<X>>,
    /// The positions of the cuts whose oldest linear variable is the key.
    cuts_using: FxHashMap<Var, Vec<usize>>,
}

/// A subterm that stands in the box but is derived outside it.
pub struct Cut<X: Extension> {
    /// Takes the subterm's place in the box.
    pub var: Var,
    pub derivation: Derivation,
    subterm: Explicit<X>,
    erased: OnceCell<Term>,
}

impl<X: Extension> OpenBox<X> {
    pub fn new(door: Door) -> Self {
        let (entered, spare, cuts, cuts_using) = Default::default();
        Self { door, entered, spare, cuts, cuts_using }
    }

    /// Cuts the subterm out, and gives the variable that takes its place.
    ///
    /// Equal subterms with a linear variable stand in different parts of an `if`. They get one
    /// cut, for which (§ e) will do where two would need (§ e*).
    pub fn cut(&mut self, subterm: &Explicit<X>, derivation: Derivation) -> Var {
        let linear = derivation.context().iter().find(|(_, it)| it.zone == Arrow::Linear);
        let linear = linear.map(|(x, _)| x);
        let (var, subterm) = (Var::fresh("z"), subterm.clone());
        let cut = Cut { var, derivation, subterm, erased: OnceCell::new() };
        if let Some(x) = linear {
            let others = self.cuts_using.entry(x).or_default();
            if let Some(equal) = others.iter().map(|&k| &self.cuts[k]).find(|it| it.equals(&cut)) {
                return equal.var;
            }
            others.push(self.cuts.len());
        }
        self.cuts.push(cut);
        var
    }
}

impl<X: Extension> Cut<X> {
    fn equals(&self, other: &Self) -> bool {
        self.derivation.ty() == other.derivation.ty() && self.erased() == other.erased()
    }

    fn erased(&self) -> &Term {
        self.erased.get_or_init(|| self.subterm.erase())
    }
}
