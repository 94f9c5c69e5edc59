//! From an explicit term to a derivation, in one pass.
//!
//! The pass keeps an [`OpenBox`] for each depth from 0 to where it is. A node that is deeper than
//! that opens a box with (§ i). A node that is shallower is cut out: a variable takes its place,
//! and (§ e) puts it back when the box closes. Each use of a ⇒ variable takes a copy, and its
//! binder contracts them. So each derivation has just the variables that it uses.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::boxes::{Cut, Door, OpenBox};
use super::{Declaration, Explicit, Extension, Kind};
use crate::base::guard;
use crate::calculus::{Arrow, Var};
use crate::kernel::{Context, Derivation, RuleError, rules};

type Outcome = Result<Derivation, RuleError>;

/// The parts of an `if` share copies only in contexts up to this size. Sharing saves a
/// contraction, but costs a pass over the context.
const SHARING_LIMIT: usize = 64;

/// The derivation of `term` in `context`, from depth 0.
pub fn rebuild<X: Extension>(context: &[Declaration], term: &Explicit<X>) -> Outcome {
    Rebuilder::new(false).under(context, term)
}

/// The same for a closed term, where no condition shares a copy of a ⇒ variable with its branches.
pub fn rebuild_sequential(term: &Explicit) -> Outcome {
    Rebuilder::new(true).under(&[], term)
}

/// The derivation that a (literal) leaf stands for.
pub fn spelled_out(literal: &Derivation) -> Option<Derivation> {
    // This holds the literal to the limit on nesting.
    literal.term().unfolded();
    rebuild(&[], &Explicit::of(literal).unfold()?).ok()
}

/// The state of the pass. Its public methods are for an [`Extension`] to derive its nodes with.
pub struct Rebuilder<X: Extension> {
    /// By the depth of their insides. The first is the whole derivation, and never closes.
    boxes: Vec<OpenBox<X>>,
    /// Those in scope.
    variables: FxHashMap<Var, Variable>,
    /// The ⇒ variable that each copy stands for.
    originals: FxHashMap<Var, Var>,
    is_sequential: bool,
}

struct Variable {
    declaration: Declaration,
    /// Those made so far, of which the first is the variable itself.
    copies: Vec<Var>,
}

impl<X: Extension> Rebuilder<X> {
    fn new(is_sequential: bool) -> Self {
        let (variables, originals) = Default::default();
        Self { boxes: vec![OpenBox::new(Door::CopyPerUse)], variables, originals, is_sequential }
    }

    fn depth(&self) -> u32 {
        self.boxes.len() as u32 - 1
    }

    /// The derivation of t as seen from the present depth, whatever its own.
    pub fn derive(&mut self, t: &Explicit<X>) -> Outcome {
        guard::tick();
        let own = match t.kind() {
            Kind::Var(x) => {
                let declaration = self.declaration(*x)?;
                self.depth().max(declaration.depth + declaration.zone.depth())
            }
            _ => t.depth(),
        };
        match own.cmp(&self.depth()) {
            Ordering::Equal => self.rule(t),
            Ordering::Greater => self.paragraph(Door::CopyPerUse, t),
            Ordering::Less => self.cut_out(t),
        }
    }

    /// The rule at the root of t, which is at the present depth.
    fn rule(&mut self, t: &Explicit<X>) -> Outcome {
        let children = t.children();
        match t.kind() {
            Kind::Var(x) => self.occurrence(*x).and_then(|x| rules::id(x.var, x.ty)),
            Kind::Bool(value) => Ok(rules::bool_intro(*value)),
            Kind::Literal(literal) => rules::literal(literal.clone()),
            Kind::Def(lemma) => Ok(rules::def(lemma)),
            Kind::Lam(_) => self.abstractions(t),
            Kind::App(Arrow::Linear) => {
                rules::linear_elim(self.derive(&children[0])?, self.derive(&children[1])?)
            }
            Kind::App(Arrow::Bang) => {
                let function = self.derive(&children[0])?;
                let (argument, _) = self.boxed(Door::OneCopy, &children[1])?;
                rules::bang_elim(function, argument)
            }
            Kind::If => self.conditional(children),
            Kind::TypeLam(alpha) => rules::forall_intro(*alpha, self.derive(&children[0])?),
            Kind::TypeApp(b) => rules::forall_elim(self.derive(&children[0])?, b.clone()),
            Kind::Extra(extra) => extra.derive(children, self),
        }
    }

    fn declaration(&self, x: Var) -> Result<&Declaration, RuleError> {
        let variable = self.variables.get(&x).ok_or(RuleError::NotInZone(x, Arrow::Linear))?;
        Ok(&variable.declaration)
    }

    /// Whether a sequent at this depth can have x in its context.
    pub fn is_visible(&self, x: Var) -> bool {
        self.declaration(x).is_ok_and(|it| it.is_visible_at(self.depth()))
    }

    /// The variable that stands for one use of x here, as a sequent at this depth declares it.
    pub fn occurrence(&mut self, x: Var) -> Result<Declaration, RuleError> {
        let (original, depth) = (self.declaration(x)?.clone(), self.depth());
        let (zone, ty) = match original.seen_from(depth) {
            _ if original.depth == depth => (original.zone, original.ty),
            Some(ty) => (Arrow::Linear, ty),
            None => return Err(RuleError::NotAParagraph(original.ty)),
        };
        let var = match original.zone {
            Arrow::Linear => x,
            Arrow::Bang => self.copy(x, original.depth as usize),
        };
        Ok(Declaration { var, zone, ty, depth })
    }

    /// The copy for one use of the ⇒ variable x, which is bound at `depth`.
    ///
    /// The premises of (⊸ e), (⇒ e) and (§ e) have no variable of Γ in common, so in general each
    /// use needs a new copy. There are two exceptions, in this order:
    ///
    /// 1. All uses behind a [`Door::OneCopy`] are the same copy, as the argument of (⇒ e) may have
    ///    only one variable. The kernel then checks that the copy is linear there. Only the first
    ///    door that x passes has a say, which is that of the box at `depth + 1`.
    /// 2. The parts of an `if` have one context, so a copy that an earlier part took can serve
    ///    again, which saves a (Cntr). That `if` may be in any box from x's to the present one.
    ///    A subterm that is cut out is a premise of (§ e), and must not share with the boxes that
    ///    it left. It cannot, as [`Self::cut_out`] takes them off the stack meanwhile.
    fn copy(&mut self, x: Var, depth: usize) -> Var {
        if let Some(&copy) = self.boxes.get(depth + 1).and_then(|first| first.entered.get(&x)) {
            return copy;
        }
        let copy = self.spare_copy(x, depth).unwrap_or_else(|| self.new_copy(x));
        if let Some(first) = self.boxes.get_mut(depth + 1)
            && first.door == Door::OneCopy
        {
            first.entered.insert(x, copy);
        }
        copy
    }

    fn spare_copy(&mut self, x: Var, depth: usize) -> Option<Var> {
        self.boxes[depth..].iter_mut().rev().find_map(|it| it.spare.get_mut(&x)?.pop_first())
    }

    fn new_copy(&mut self, x: Var) -> Var {
        let copies = &mut self.variables.get_mut(&x).expect("x was looked up").copies;
        let copy = x.copy(copies.len());
        copies.push(copy);
        self.originals.insert(copy, x);
        copy
    }

    /// Derives `body` with exactly one of each declared variable in its context.
    pub fn under(&mut self, declarations: &[Declaration], body: &Explicit<X>) -> Outcome {
        for x in declarations {
            self.variables.insert(x.var, Variable { declaration: x.clone(), copies: Vec::new() });
        }
        let (mut derivation, mut unused) = (self.derive(body)?, Context::default());
        for x in declarations.iter().rev() {
            let mut copies = self.variables.remove(&x.var).map_or(Vec::new(), |it| it.copies);
            // A subterm that turned out equal to an earlier one took its copies away with it.
            copies.retain(|&copy| derivation.context().get(copy).is_some());
            // Each copy is contracted into the one before it, so the first is left.
            for pair in copies.windows(2).rev() {
                derivation = rules::cntr(pair[0], [pair[0], pair[1]], derivation)?;
            }
            if derivation.context().get(x.var).is_none() {
                unused.declare(x.var, x.zone, x.ty.clone())?;
            }
        }
        if unused.is_empty() { Ok(derivation) } else { rules::weak(derivation, &unused) }
    }

    /// Takes a run of λ at one depth together, so that one (Weak) serves them all.
    fn abstractions(&mut self, t: &Explicit<X>) -> Outcome {
        let (mut binders, mut body) = (Vec::new(), t);
        while let Kind::Lam(x) = body.kind()
            && x.depth == t.depth()
        {
            binders.push(x.clone());
            body = &body.children()[0];
        }
        let body = self.under(&binders, body)?;
        binders.iter().try_rfold(body, |body, x| rules::arrow_intro(x.zone, x.var, body))
    }

    fn conditional(&mut self, parts: &[Explicit<X>]) -> Outcome {
        let mut lent = Vec::new();
        let condition = self.derive(&parts[0])?;
        // In a box, a copy is a linear variable.
        if !self.is_sequential {
            self.lend(&condition, &mut lent);
        }
        let then = self.derive(&parts[1])?;
        self.lend(&then, &mut lent);
        let otherwise = self.derive(&parts[2])?;
        // What follows the `if` may share nothing with it.
        for (x, copy) in lent {
            self.innermost().spare.entry(x).or_default().remove(&copy);
        }
        rules::bool_elim(rules::weak_alike([condition, then, otherwise])?)
    }

    /// Adds the copies in this part of an `if` to those `lent`, and offers all to the next part.
    fn lend(&mut self, part: &Derivation, lent: &mut Vec<(Var, Var)>) {
        if part.context().len() <= SHARING_LIMIT {
            for (copy, _) in part.context().iter() {
                if let Some(&x) = self.originals.get(&copy) {
                    lent.push((x, copy));
                }
            }
        }
        for &(x, copy) in lent.iter() {
            self.innermost().spare.entry(x).or_default().insert(copy);
        }
    }

    fn innermost(&mut self) -> &mut OpenBox<X> {
        self.boxes.last_mut().expect("the first box never closes")
    }

    /// Derives t in a new box, and gives the subterms that were cut out of it too.
    fn boxed(
        &mut self,
        door: Door,
        t: &Explicit<X>,
    ) -> Result<(Derivation, Vec<Cut<X>>), RuleError> {
        self.boxes.push(OpenBox::new(door));
        let derivation = self.derive(t)?;
        Ok((derivation, self.boxes.pop().expect("it was pushed above").cuts))
    }

    /// (§ i) on t, and then (§ e) for each subterm that was cut out of the box.
    pub fn paragraph(&mut self, door: Door, t: &Explicit<X>) -> Outcome {
        let (inside, cuts) = self.boxed(door, t)?;
        let bound_here = |copy| {
            let original = self.originals.get(&copy).and_then(|x| self.variables.get(x));
            original.is_some_and(|x| x.declaration.depth == self.depth())
        };
        let mut derivation = rules::para_intro(inside, bound_here)?;
        for cut in cuts {
            if derivation.context().get(cut.var).is_some() {
                derivation = put_back(cut.derivation, cut.var, derivation)?;
            }
        }
        Ok(derivation)
    }

    /// Derives t at its own depth, outside the boxes that it stands in, and gives (Id) for the
    /// variable that takes its place.
    fn cut_out(&mut self, t: &Explicit<X>) -> Outcome {
        let mut left = self.boxes.split_off(t.depth() as usize + 1);
        let derivation = self.rule(t)?;
        let outside = derivation.ty().clone();
        let inside = outside.unpara(left.len() as u32).ok_or(RuleError::NotAParagraph(outside))?;
        let var = left[0].cut(t, derivation);
        self.boxes.append(&mut left);
        rules::id(var, inside)
    }
}

/// (§ e) where it applies, and (§ e*) where it does not.
pub fn put_back(major: Derivation, x: Var, minor: Derivation) -> Outcome {
    match rules::para_elim(major.clone(), x, minor.clone()) {
        Err(RuleError::Shared(_)) => rules::para_elim_star(major, x, minor),
        outcome => outcome,
    }
}
