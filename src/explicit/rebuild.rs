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

use super::{Declaration, Explicit, Goal, Kind};
use crate::base::guard;
use crate::calculus::{Arrow, Term, Type, Var};
use crate::kernel::{Context, Derivation, RuleError, rules};

type Outcome = Result<Derivation, RuleError>;

/// The parts of an `if` share copies only in contexts up to this size. Sharing saves a
/// contraction, but costs a pass over the context.
const SHARING_LIMIT: usize = 64;

/// The derivation of `term` in `context`, from depth 0.
pub fn rebuild(context: &[Declaration], term: &Explicit) -> Outcome {
    let mut rebuilder = Rebuilder { storeys: vec![Storey::default()], ..Rebuilder::default() };
    rebuilder.under(context, term)
}

#[derive(Default)]
struct Rebuilder {
    storeys: Vec<Storey>,
    variables: FxHashMap<Var, Variable>,
    /// The ⇒ variable that each copy stands for.
    originals: FxHashMap<Var, Var>,
}

struct Variable {
    declaration: Declaration,
    copies: Vec<Var>,
}

#[derive(Default)]
struct Storey {
    /// The subterms cut out of this storey, to be derived in the one below.
    holes: Vec<Hole>,
    /// The holes whose oldest linear variable is the key.
    holes_using: FxHashMap<Var, Vec<usize>>,
    /// Copies that earlier parts of an `if` took, and that the present part may take again.
    spare: FxHashMap<Var, BTreeSet<Var>>,
    /// Whether the way in was (⇒ e) and not (§ i).
    is_argument: bool,
    /// The one copy that such an argument may use.
    only_copy: Option<Var>,
}

struct Hole {
    var: Var,
    subterm: Explicit,
    erased: OnceCell<Term>,
    derivation: Derivation,
}

impl Hole {
    fn erased(&self) -> &Term {
        self.erased.get_or_init(|| self.subterm.erase())
    }
}

impl Rebuilder {
    fn depth(&self) -> u32 {
        self.storeys.len() as u32 - 1
    }

    fn derive(&mut self, t: &Explicit) -> Outcome {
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

    fn rule(&mut self, t: &Explicit) -> Outcome {
        let children = t.children();
        match t.kind() {
            Kind::Var(x) => self.occurrence(*x).and_then(|(x, _, ty)| rules::id(x, ty)),
            Kind::Bool(value) => Ok(rules::bool_intro(*value)),
            Kind::Literal(literal) => rules::literal(literal.clone()),
            Kind::Def(lemma) => Ok(rules::def(lemma)),
            Kind::Lam(_) => self.abstractions(t),
            Kind::App(Arrow::Linear) => {
                rules::linear_elim(self.derive(&children[0])?, self.derive(&children[1])?)
            }
            Kind::App(Arrow::Bang) => {
                let function = self.derive(&children[0])?;
                let storey = Storey { is_argument: true, ..Storey::default() };
                rules::bang_elim(function, self.upstairs(storey, &children[1])?.0)
            }
            Kind::If => self.conditional(children),
            Kind::TypeLam(alpha) => rules::forall_intro(*alpha, self.derive(&children[0])?),
            Kind::TypeApp(b) => rules::forall_elim(self.derive(&children[0])?, b.clone()),
            Kind::Door => self.door(&children[0]),
            Kind::Cut(x) => {
                let major = self.derive(&children[0])?;
                put_back(major, x.var, self.under(std::slice::from_ref(x), &children[1])?)
            }
            Kind::Cntr(x, copies) => {
                let (x, zone, ty) = self.occurrence(*x)?;
                let copy = |var| Declaration { var, zone, ty: ty.clone(), depth: t.depth() };
                rules::cntr(x, *copies, self.under(&copies.map(copy), &children[0])?)
            }
            Kind::Weak(variables) => {
                let added = self.context_of(variables)?.0;
                rules::weak(self.derive(&children[0])?, &added)
            }
            Kind::Goal(goal) => self.goal(goal),
        }
    }

    fn declaration(&self, x: Var) -> Result<&Declaration, RuleError> {
        let variable = self.variables.get(&x).ok_or(RuleError::NotInZone(x, Arrow::Linear))?;
        Ok(&variable.declaration)
    }

    /// The variable that stands for one use of x here, with its zone and its type.
    fn occurrence(&mut self, x: Var) -> Result<(Var, Arrow, Type), RuleError> {
        let declaration = self.declaration(x)?.clone();
        let (zone, ty) = match declaration.seen_from(self.depth()) {
            _ if declaration.depth == self.depth() => (declaration.zone, declaration.ty),
            Some(ty) => (Arrow::Linear, ty),
            None => return Err(RuleError::NotAParagraph(declaration.ty)),
        };
        match declaration.zone {
            Arrow::Linear => Ok((x, zone, ty)),
            Arrow::Bang => Ok((self.copy(x, declaration.depth as usize), zone, ty)),
        }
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

    /// A context with one use of each variable, and the variables that stand for them in it.
    fn context_of(&mut self, uses: &[Var]) -> Result<(Context, Vec<Var>), RuleError> {
        let (mut context, mut copies) = (Context::default(), Vec::new());
        for &x in uses {
            let (copy, zone, ty) = self.occurrence(x)?;
            context.declare(copy, zone, ty)?;
            copies.push(copy);
        }
        Ok((context, copies))
    }

    fn goal(&mut self, goal: &Goal) -> Outcome {
        // A variable that is outside a door stays there until the goal's subterms are cut out.
        let is_visible =
            |x: &Var| self.declaration(*x).is_ok_and(|it| it.is_visible_at(self.depth()));
        let uses: Vec<_> = goal.uses.iter().copied().filter(is_visible).collect();
        let (context, copies) = self.context_of(&uses)?;
        let copies: FxHashMap<_, _> = uses.iter().zip(copies).collect();
        let term = goal.term.map_free(&mut |x, _| copies.get(&x).copied().map(Term::free));
        Ok(rules::open(goal.number, context, term, goal.ty.clone()))
    }

    /// Derives `body` with exactly one of each declared variable in its context.
    fn under(&mut self, declarations: &[Declaration], body: &Explicit) -> Outcome {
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
    fn abstractions(&mut self, t: &Explicit) -> Outcome {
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

    fn conditional(&mut self, parts: &[Explicit]) -> Outcome {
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
        storey: Storey,
        t: &Explicit,
    ) -> Result<(Derivation, Storey), RuleError> {
        self.storeys.push(storey);
        let derivation = self.derive(t)?;
        Ok((derivation, self.storeys.pop().expect("it was pushed above")))
    }

    fn door(&mut self, t: &Explicit) -> Outcome {
        let (inside, storey) = self.upstairs(Storey::default(), t)?;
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

    fn cut_out(&mut self, t: &Explicit) -> Outcome {
        let mut above = self.storeys.split_off(t.depth() as usize + 1);
        let derivation = self.rule(t)?;
        let outside = derivation.ty().clone();
        let inside = outside.unpara(above.len() as u32).ok_or(RuleError::NotAParagraph(outside))?;
        let var = above[0].hole_for(t, derivation);
        self.storeys.append(&mut above);
        rules::id(var, inside)
    }
}

impl Storey {
    /// Equal subterms with a linear variable stand in different parts of an `if`. They get one
    /// hole, for which (§ e) will do where two would need (§ e*).
    fn hole_for(&mut self, subterm: &Explicit, derivation: Derivation) -> Var {
        let linear = derivation.context().iter().find(|(_, it)| it.zone == Arrow::Linear);
        let linear = linear.map(|(x, _)| x);
        let (var, subterm) = (Var::fresh("z"), subterm.clone());
        let hole = Hole { var, subterm, erased: OnceCell::new(), derivation };
        if let Some(x) = linear {
            let others = self.holes_using.entry(x).or_default();
            let is_equal = |other: &&Hole| {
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
fn put_back(major: Derivation, x: Var, minor: Derivation) -> Outcome {
    match rules::para_elim(major.clone(), x, minor.clone()) {
        Err(RuleError::Shared(_)) => rules::para_elim_star(major, x, minor),
        outcome => outcome,
    }
}
