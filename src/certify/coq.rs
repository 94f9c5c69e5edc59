//! A derivation as a Coq file, which proves its judgement by the rules of `theory/Statement.v`.
//!
//! There variables are de Bruijn indices, and each rule is a constructor of `theory/Checker.v`.
//! Of the user's text, only the ASCII letters and digits of names reach the file.

use rustc_hash::FxHashMap;

use super::Theorem;
use crate::base::diagnostic::grouped;
use crate::base::{Diagnostic, ErrorKind, Limit, guard};
use crate::calculus::{Arrow, Constant, Term, TermKind, Type, TypeKind, TypeVar, Var};
use crate::explicit::spelled_out;
use crate::kernel::{Assumption, Derivation, Rule};
use crate::print::sequent::lemmas;

const HEADING: &str = "\
(* Written by dlal. `theory/check FILE` has Coq check it. *)

From Coq Require Import Arith List.
Import ListNotations.
From DLAL Require Import Statement Checker Main.
";

/// What the last part of a file starts with, if it is about a sequential program.
pub const SEQUENTIAL_PART: &str = "(* The program also has a sequential derivation. *)";

/// Coq takes ten seconds over a numeral of 400, and its time grows faster than the square.
const LONGEST_LITERAL: u64 = 500;

/// `sequential` is asked for a sequential derivation of the same term, if that is a program.
pub fn coq(
    root: &Derivation,
    sequential: impl FnOnce() -> Option<Theorem>,
) -> Result<String, Diagnostic> {
    if !root.is_finished() {
        return Err(Diagnostic::usage("the derivation has open goals, so it proves nothing"));
    }
    check_literals(root)?;
    let mut file = File { text: HEADING.to_owned(), ..File::default() };
    let variables = root.context().iter().map(|(x, _)| x).collect();
    let mut scope = Scope { variables, ..Scope::default() };

    let subject = file.term(&root.term(), &scope, 0);
    let assumptions = scope.variables.clone().into_iter().rev();
    let assumptions = assumptions.filter_map(|x| Some(scope.assumption(root.context().get(x)?)));
    let context = match Vec::from_iter(assumptions).join("; ") {
        none if none.is_empty() => "empty".to_owned(),
        list => format!("(context_of [{list}])"),
    };
    let (depth, ty) = (root.depth(), scope.ty(root.ty(), 0));
    let steps = file.derivation(root, &mut scope)?;
    file.add(format!("Definition subject := {subject}."));
    file.prove(format!("Theorem judgement : typing {depth} {context} subject {ty}"), &steps);
    file.add("Print Assumptions judgement.".to_owned());

    // The bound is for a program of size 2 or more.
    if root.context().is_empty() && root.ty().is_boolean() && root.term().size_hint() > 1 {
        let (n, _) = root.ty().paragraphs();
        file.add(format!(
            "Theorem time_bound : time_at_most subject (size subject ^ 3 ^ ({depth} + 3)).\n\
             Proof. apply (program_time {n} judgement). vm_compute. reflexivity. Qed."
        ));
        if let Some(theorem) = sequential() {
            file.sequential_time(theorem.derivation())?;
        }
    }
    Ok(file.text)
}

/// The variables of a sequent, with the one that has index 0 last.
#[derive(Default)]
struct Scope {
    variables: Vec<Var>,
    type_variables: Vec<TypeVar>,
}

impl Scope {
    fn index(&self, x: Var) -> usize {
        self.variables.iter().rev().position(|&it| it == x).expect("the kernel has checked scopes")
    }

    /// A type variable that no (∀ i) binds is further out than all that are known.
    fn type_index(&mut self, alpha: TypeVar) -> usize {
        self.type_variables.iter().rev().position(|&it| it == alpha).unwrap_or_else(|| {
            self.type_variables.insert(0, alpha);
            self.type_variables.len() - 1
        })
    }

    /// Under this many ∀.
    fn ty(&mut self, ty: &Type, binders: usize) -> String {
        guard::tick();
        let text = match ty.kind() {
            TypeKind::Bound(index) => format!("(Alpha {index})"),
            TypeKind::Free(alpha) => format!("(Alpha {})", binders + self.type_index(*alpha)),
            TypeKind::Bool => "Bool".to_owned(),
            TypeKind::Arrow(arrow, a, b) => {
                format!("({} {} {})", self.ty(a, binders), arrow.symbol(), self.ty(b, binders))
            }
            TypeKind::Para(1, a) => format!("(§ {})", self.ty(a, binders)),
            TypeKind::Para(n, a) => format!("(paras {n} {})", self.ty(a, binders)),
            TypeKind::SomePara(_) => unreachable!("only a pattern has one"),
            TypeKind::Forall(_, a) => format!("(All {})", self.ty(a, binders + 1)),
        };
        limited(text)
    }

    fn assumption(&mut self, Assumption { zone, ty, .. }: &Assumption) -> String {
        let side = if *zone == Arrow::Bang { "In_Gamma" } else { "In_Delta" };
        format!("({side} {})", self.ty(ty, 0))
    }
}

#[derive(Default)]
struct File {
    text: String,
    /// What Coq calls the term of each constant, and the lemma that types it.
    terms: FxHashMap<Constant, String>,
    lemmas: FxHashMap<Constant, String>,
    /// Whether the lemmas are about sequential derivations.
    is_sequential: bool,
}

impl File {
    fn sequential_time(&mut self, root: &Derivation) -> Result<(), Diagnostic> {
        self.add(SEQUENTIAL_PART.to_owned());
        (self.lemmas, self.is_sequential) = (FxHashMap::default(), true);
        let (depth, n, mut scope) = (root.depth(), root.ty().paragraphs().0, Scope::default());
        let (ty, steps) = (scope.ty(root.ty(), 0), self.derivation(root, &mut scope)?);
        self.prove(
            format!("Theorem sequential : sequential_typing {depth} empty subject {ty}"),
            &steps,
        );
        self.add(format!(
            "Theorem sequential_time :\n  \
             sequential_time_at_most subject (size subject ^ 3 ^ ({depth} + 3)).\n\
             Proof. apply (sequential_program_time {n} sequential). vm_compute. reflexivity. Qed."
        ));
        Ok(())
    }

    fn add(&mut self, sentence: String) {
        self.text = limited(std::mem::take(&mut self.text) + "\n" + &sentence + "\n");
    }

    fn prove(&mut self, statement: String, steps: &str) {
        self.add(format!("{statement}.\nProof.\n  by_derivation {steps}.\nQed."));
    }

    /// Under this many λ.
    fn term(&mut self, t: &Term, scope: &Scope, binders: usize) -> String {
        guard::tick();
        let mut part = |t| self.term(t, scope, binders);
        limited(match t.kind() {
            TermKind::Bound(index) => format!("(Var {index})"),
            TermKind::Free(x) => format!("(Var {})", binders + scope.index(*x)),
            TermKind::Bool(value) => if *value { "T" } else { "F" }.to_owned(),
            TermKind::App(t, u, _) => format!("(App {} {})", part(t), part(u)),
            TermKind::If([t, u, v], _) => format!("(If {} {} {})", part(t), part(u), part(v)),
            TermKind::Lam(_, body) => format!("(Lam {})", self.term(body, scope, binders + 1)),
            TermKind::Const(constant, _) => self.constant(constant),
        })
    }

    fn constant(&mut self, constant: &Constant) -> String {
        if !self.terms.contains_key(constant) {
            let body = self.term(&constant.body(), &Scope::default(), 0);
            let name = format!("term{}_{}", self.terms.len() + 1, stem(constant));
            self.add(format!("Definition {name} := {body}."));
            self.terms.insert(constant.clone(), name);
        }
        self.terms[constant].clone()
    }

    /// Cites the typing of a constant, which is proved first if it is new.
    fn cite(&mut self, constant: &Constant, leaf: &Derivation) -> Result<String, Diagnostic> {
        if !self.lemmas.contains_key(constant) {
            let derivation = match leaf.rule() {
                Rule::Def(lemma) => lemma.derivation().clone(),
                _ => spelled_out(leaf)
                    .ok_or_else(|| Diagnostic::internal("a literal has no type"))?,
            };
            let (term, mut scope) = (self.constant(constant), Scope::default());
            let (ty, steps) = (scope.ty(leaf.ty(), 0), self.derivation(&derivation, &mut scope)?);
            let typing = if self.is_sequential { "sequential_typing" } else { "typing" };
            let name = format!("{typing}{}_{}", self.lemmas.len() + 1, stem(constant));
            self.prove(
                format!("Lemma {name} : {typing} {} empty {term} {ty}", leaf.depth()),
                &steps,
            );
            self.lemmas.insert(constant.clone(), name);
        }
        Ok(format!("(lemma {})", self.lemmas[constant]))
    }

    fn derivation(&mut self, node: &Derivation, scope: &mut Scope) -> Result<String, Diagnostic> {
        guard::tick();
        let linear_or_not = |arrow, end| match arrow {
            Arrow::Linear => format!("lolli_{end}"),
            Arrow::Bang => format!("implies_{end}"),
        };
        // Each rule, and the variables that it binds in its last premise.
        let (rule, bound) = match *node.rule() {
            Rule::Id(x) => (format!("id {} {}", scope.index(x), scope.ty(node.ty(), 0)), vec![]),
            Rule::Intro(arrow, x) => (linear_or_not(arrow, 'i'), vec![x]),
            Rule::Elim(arrow) => (linear_or_not(arrow, 'e'), vec![]),
            Rule::Weak => {
                let before = node.premises()[0].context();
                let added = node.context().iter().filter(|(x, _)| before.get(*x).is_none());
                let added =
                    added.map(|(x, it)| format!("({}, {})", scope.index(x), scope.assumption(it)));
                (format!("weak [{}]", Vec::from_iter(added).join("; ")), vec![])
            }
            Rule::Cntr { x, copies } => (format!("cntr {}", scope.index(x)), copies.into()),
            Rule::ParaIntro => {
                let in_gamma = node.context().iter().filter(|(_, it)| it.zone == Arrow::Bang);
                let in_gamma = in_gamma.map(|(x, _)| scope.index(x).to_string());
                (format!("para_i [{}]", Vec::from_iter(in_gamma).join("; ")), vec![])
            }
            Rule::ParaElim { x, starred: false } => ("para_e".to_owned(), vec![x]),
            Rule::ParaElim { x, starred: true } => ("para_e_star".to_owned(), vec![x]),
            Rule::ForallIntro(alpha) => {
                scope.type_variables.push(alpha);
                let premise = self.derivation(&node.premises()[0], scope)?;
                scope.type_variables.pop();
                return Ok(format!("(all_i {premise})"));
            }
            Rule::ForallElim(ref b) => (format!("all_e {}", scope.ty(b, 0)), vec![]),
            Rule::BoolIntro(value) => return Ok(format!("b{}_i", u8::from(value))),
            Rule::BoolElim => ("b_e".to_owned(), vec![]),
            Rule::Def(ref lemma) => {
                return self.cite(&Constant::Def(lemma.definition().clone()), node);
            }
            Rule::Literal(ref literal) => return self.cite(literal, node),
            Rule::Open(..) => unreachable!("the derivation is finished"),
        };
        let (mut text, outside) = (format!("({rule}"), scope.variables.len());
        for (premise, number) in node.premises().iter().zip(1..) {
            if number == node.premises().len() {
                scope.variables.extend(&bound);
            }
            text = text + " " + &self.derivation(premise, scope)?;
        }
        scope.variables.truncate(outside);
        Ok(limited(text + ")"))
    }
}

/// What can be kept of a constant's name in one of Coq's.
fn stem(constant: &Constant) -> String {
    match constant {
        Constant::Def(definition) => {
            let name = definition.name().as_str().chars();
            name.filter(|&c| c.is_ascii_alphanumeric() || c == '_').take(40).collect()
        }
        Constant::Numeral(n) => n.to_string(),
        Constant::Word(_) => "word".to_owned(),
    }
}

fn limited(text: String) -> String {
    guard::within(Limit::Nodes, text.len() as u64);
    text
}

/// Refuses a literal before it is spelled out.
fn check_literals(root: &Derivation) -> Result<(), Diagnostic> {
    let lemmas = lemmas(root);
    let roots = lemmas.iter().map(|it| it.derivation()).chain([root]);
    let length = |node: &Derivation| match node.rule() {
        Rule::Literal(literal) => literal.literal_shape().map_or(0, |(_, length)| length),
        _ => 0,
    };
    if roots.flat_map(Derivation::nodes).all(|node| length(node) <= LONGEST_LITERAL) {
        return Ok(());
    }
    let message = format!("a numeral or a word for Coq is limited to {}", grouped(LONGEST_LITERAL));
    Err(Diagnostic::new(ErrorKind::Limit, message)
        .help("build it from shorter ones, as `mult 100 100` does"))
}
