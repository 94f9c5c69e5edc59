//! An inferred derivation's rules, played as moves, close the goal.

use rustc_hash::FxHashMap;

use super::{generate, holds, proof, source, typing};
use crate::base::Name;
use crate::calculus::{Term, TermKind, Type, TypeVar, Var};
use crate::kernel::{Derivation, Rule};
use crate::print::{Look, Printer};
use crate::program::Scope;
use crate::prove::{Move, Proof};
use crate::syntax::rule::RuleName;

struct Player<'a> {
    scope: &'a Scope,
    proof: Proof,
    type_names: Vec<(TypeVar, Name)>,
}

/// What the goal calls each variable of the derivation.
type Names = FxHashMap<Var, Name>;

impl Player<'_> {
    fn ty(&self, ty: &Type) -> String {
        let rename = |ty: Type, &(alpha, name): &(TypeVar, Name)| {
            ty.substitute(alpha, &Type::var(TypeVar::named(name)))
        };
        Printer::new(self.scope).ty(&self.type_names.iter().fold(ty.clone(), rename)).to_string()
    }

    fn arguments(&mut self, node: &Derivation, names: &Names) -> String {
        let premises = node.premises();
        match *node.rule() {
            Rule::Elim(_) => self.ty(premises[1].ty()),
            Rule::ForallElim(_) | Rule::BoolElim => self.ty(premises[0].ty()),
            Rule::ForallIntro(alpha) => {
                let name = Name::new("t").numbered(self.type_names.len());
                self.type_names.push((alpha, name));
                name.to_string()
            }
            Rule::Weak => {
                let added =
                    node.context().iter().filter(|&(x, _)| premises[0].context().get(x).is_none());
                added.map(|(x, _)| format!("{} ", names[&x])).collect()
            }
            Rule::Cntr { x, copies } => {
                let is_copy = |t: &Term| copies.map(Term::free).contains(t);
                format!("{} {}", names[&x], places(&premises[0].term(), &is_copy, copies[0], " "))
            }
            Rule::ParaElim { x, .. } => {
                let u = premises[0].term();
                let at = places(&premises[1].term(), &|t| *t == u || *t == Term::free(x), x, ",");
                let u = u.map_free(&mut |x, _| Some(Term::free(Var::named(names[&x]))));
                format!(
                    "at={at} {} : {}",
                    Printer::new(self.scope).term_as(&u, Look::PLAIN),
                    self.ty(premises[0].ty())
                )
            }
            _ => String::new(),
        }
    }

    fn play(&mut self, node: &Derivation, names: &Names) {
        let line = source(format!(
            "{} {}",
            RuleName::of(node.rule()).typed(),
            self.arguments(node, names)
        ));
        let played = self.proof.play(Move::Rule, &line, line.whole(), self.scope);
        self.proof =
            played.unwrap_or_else(|error| panic!(":rule {}: {}", line.text, error.message));
        let (goal, bound) = match node.rule() {
            Rule::Intro(_, x) => (0, vec![*x]),
            Rule::Cntr { copies, .. } => (0, copies.to_vec()),
            Rule::ParaElim { x, .. } => (1, vec![*x]),
            _ => (0, Vec::new()),
        };
        let mut names = names.clone();
        if !bound.is_empty() {
            let newest = self.proof.goals(self.scope).swap_remove(goal).variables.into_iter().rev();
            names.extend(bound.into_iter().rev().zip(newest.map(|x| x.name)));
        }
        node.premises().iter().for_each(|premise| self.play(premise, &names));
    }
}

/// Of the subterms that are `counted`, the numbers of those that are x.
fn places(term: &Term, counted: &dyn Fn(&Term) -> bool, x: Var, separator: &str) -> String {
    fn collect<'a>(t: &'a Term, counted: &dyn Fn(&Term) -> bool, found: &mut Vec<&'a Term>) {
        if counted(t) {
            found.push(t)
        } else {
            t.kind().children().for_each(|child| collect(child, counted, found))
        }
    }
    let mut found = Vec::new();
    collect(term, counted, &mut found);
    let numbers = found
        .into_iter()
        .zip(1..)
        .filter(|(t, _)| matches!(t.kind(), TermKind::Free(y) if *y == x));
    numbers.map(|(_, number): (_, usize)| number.to_string()).collect::<Vec<_>>().join(separator)
}

#[test]
fn replaying_a_derivation_closes_its_goal() {
    holds(150, generate::terms(), |scope, text| {
        let Some(typing) = typing(scope, &text) else { return false };
        let ty = Printer::new(scope).ty(typing.ty());
        let proof = proof(scope, &format!("{text} : {ty}"));
        let mut player = Player { scope, proof, type_names: Vec::new() };
        player.play(typing.derivation(), &Names::default());

        let rules = |root: &Derivation| {
            root.nodes().map(|node| RuleName::of(node.rule())).collect::<Vec<_>>()
        };
        let proved = player.proof.derivation();
        assert!(proved.is_finished());
        assert!(proved.term().has_pure_term_of(typing.term()));
        assert_eq!(rules(proved), rules(typing.derivation()));
        true
    });
}
