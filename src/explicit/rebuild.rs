//! From an explicit term to a derivation, in one pass.
//!
//! The pass keeps one [`Storey`] for each depth from 0 to where it is. A node that is deeper than
//! that opens a door with (§ i). A node that is shallower is cut out: a variable takes its place,
//! and (§ e) puts it back when its storey's door closes. Each use of a ⇒ variable takes a copy,
//! and its binder contracts them. So each derivation has just the variables that it uses.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Declaration, Explicit, Extension, Kind};
use crate::base::guard;
use crate::calculus::{Arrow, Term, Var};
use crate::kernel::{Context, Derivation, RuleError, rules};

type Outcome = Result<Derivation, RuleError>;

/// The parts of an `if` share copies only in contexts up to this size. Sharing saves a
/// contraction, but costs a pass over the context.
const SHARING_LIMIT: usize = 64;

/// The derivation of `term` in `context`, from depth 0.
pub fn rebuild<X: Extension>(context: &[Declaration], term: &Explicit<X>) -> Outcome {
    let (variables, originals) = Default::default();
    Rebuilder { storeys: vec![Storey::new(false)], variables, originals }.under(context, term)
}

/// The state of the pass. Its public methods are for an [`Extension`] to derive its nodes with.
pub struct Rebuilder<X: Extension> {
    storeys: Vec<Storey<X>>,
    variables: FxHashMap<Var, Variable>,
    /// The ⇒ variable that each copy stands for.
    originals: FxHashMap<Var, Var>,
}

struct Variable {
    declaration: Declaration,
    copies: Vec<Var>,
}

struct Storey<X: Extension> {
    /// The subterms cut out of this storey, to be derived in the one below.
    holes: Vec<Hole<X>>,
    /// The holes whose oldest linear variable is the key.
    holes_using: FxHashMap<Var, Vec<usize>>,
    /// Copies that earlier parts of an `if` took, and that the present part may take again.
    spare: FxHashMap<Var, BTreeSet<Var>>,
    /// Whether the way in was (⇒ e) and not (§ i).
    is_argument: bool,
    /// The one copy that such an argument may use.
    only_copy: Option<Var>,
}

struct Hole<X: Extension> {
    var: Var,
    subterm: Explicit<X>,
    erased: OnceCell<Term>,
    derivation: Derivation,
}

impl<X: Extension> Hole<X> {
    fn erased(&self) -> &Term {
        self.erased.get_or_init(|| self.subterm.erase())
    }
}

impl<X: Extension> Rebuilder<X> {
    fn depth(&self) -> u32 {
        self.storeys.len() as u32 - 1
    }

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
            Ordering::Greater => self.door(t),
            Ordering::Less => self.cut_out(t),
        }
    }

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
                let storey = Storey::new(true);
                rules::bang_elim(function, self.upstairs(storey, &children[1])?.0)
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

    fn copy(&mut self, x: Var, depth: usize) -> Var {
        let taken = self.storeys.get(depth + 1).and_then(|storey| storey.only_copy);
        if let Some(copy) = taken.filter(|copy| self.originals[copy] == x) {
            return copy;
        }
        let mut spares = self.storeys[depth..].iter_mut().rev();
        let copy = spares.find_map(|it| it.spare.get_mut(&x)?.pop_first()).unwrap_or_else(|| {
            let copies = &mut self.variables.get_mut(&x).expect("x was looked up").copies;
            let copy = x.copy(copies.len());
            copies.push(copy);
            self.originals.insert(copy, x);
            copy
        });
        if let Some(storey) = self.storeys.get_mut(depth + 1).filter(|it| it.is_argument) {
            storey.only_copy = Some(copy);
        }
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
        let mut part = |k: usize| -> Outcome {
            let derivation = self.derive(&parts[k])?;
            let context = derivation.context();
            if k < 2 && context.len() <= SHARING_LIMIT {
                lent.extend(
                    context.iter().filter_map(|(c, _)| Some((*self.originals.get(&c)?, c))),
                );
            }
            let spare = &mut self.storeys.last_mut().expect("storey 0 stays").spare;
            for &(x, copy) in &lent {
                let copies = spare.entry(x).or_default();
                if k < 2 {
                    copies.insert(copy)
                } else {
                    copies.remove(&copy)
                };
            }
            Ok(derivation)
        };
        rules::bool_elim(rules::weak_alike([part(0)?, part(1)?, part(2)?])?)
    }

    fn upstairs(
        &mut self,
        storey: Storey<X>,
        t: &Explicit<X>,
    ) -> Result<(Derivation, Storey<X>), RuleError> {
        self.storeys.push(storey);
        let derivation = self.derive(t)?;
        Ok((derivation, self.storeys.pop().expect("it was pushed above")))
    }

    pub fn door(&mut self, t: &Explicit<X>) -> Outcome {
        let (inside, storey) = self.upstairs(Storey::new(false), t)?;
        let bound_here = |copy| {
            let original = self.originals.get(&copy).and_then(|x| self.variables.get(x));
            original.is_some_and(|x| x.declaration.depth == self.depth())
        };
        let mut derivation = rules::para_intro(inside, bound_here)?;
        for hole in storey.holes {
            if derivation.context().get(hole.var).is_some() {
                derivation = put_back(hole.derivation, hole.var, derivation)?;
            }
        }
        Ok(derivation)
    }

    fn cut_out(&mut self, t: &Explicit<X>) -> Outcome {
        let mut above = self.storeys.split_off(t.depth() as usize + 1);
        let derivation = self.rule(t)?;
        let outside = derivation.ty().clone();
        let inside = outside.unpara(above.len() as u32).ok_or(RuleError::NotAParagraph(outside))?;
        let var = above[0].hole_for(t, derivation);
        self.storeys.append(&mut above);
        rules::id(var, inside)
    }
}

impl<X: Extension> Storey<X> {
    fn new(is_argument: bool) -> Self {
        let (holes, holes_using, spare) = Default::default();
        Self { holes, holes_using, spare, is_argument, only_copy: None }
    }

    /// Equal subterms with a linear variable stand in different parts of an `if`. They get one
    /// hole, for which (§ e) will do where two would need (§ e*).
    fn hole_for(&mut self, subterm: &Explicit<X>, derivation: Derivation) -> Var {
        let linear = derivation.context().iter().find(|(_, it)| it.zone == Arrow::Linear);
        let linear = linear.map(|(x, _)| x);
        let (var, subterm) = (Var::fresh("z"), subterm.clone());
        let hole = Hole { var, subterm, erased: OnceCell::new(), derivation };
        if let Some(x) = linear {
            let others = self.holes_using.entry(x).or_default();
            let is_equal = |other: &&Hole<X>| {
                other.derivation.ty() == hole.derivation.ty() && other.erased() == hole.erased()
            };
            if let Some(equal) = others.iter().map(|&k| &self.holes[k]).find(is_equal) {
                return equal.var;
            }
            others.push(self.holes.len());
        }
        self.holes.push(hole);
        var
    }
}

/// (§ e) where it applies, and (§ e*) where it does not.
pub fn put_back(major: Derivation, x: Var, minor: Derivation) -> Outcome {
    match rules::para_elim(major.clone(), x, minor.clone()) {
        Err(RuleError::Shared(_)) => rules::para_elim_star(major, x, minor),
        outcome => outcome,
    }
}
