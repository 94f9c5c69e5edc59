//! Inference accepts what is derivable, and nothing that is exponential.

use std::cell::Cell;

use super::generate::made;
use super::{holds, source, top_down, typing};
use crate::base::choices::Choices;
use crate::calculus::{Type, TypeKind};
use crate::certify::{certificate, verify};
use crate::explicit::{Explicit, Kind};
use crate::kernel::Derivation;
use crate::print::Printer;
use crate::program::Scope;

const CASES: u32 = 2_000;

/// The judgement as source. If it is `annotated`, each Λ, type argument and variable's type is written.
fn written(scope: &Scope, derivation: &Derivation, annotated: bool) -> String {
    fn term(t: &Explicit, printer: &mut Printer) -> String {
        let parts: Vec<_> = t.children().iter().map(|part| term(part, printer)).collect();
        match t.kind() {
            Kind::Var(x) => printer.variable(*x).to_string(),
            Kind::Lam(x) => format!("(λ({}). {})", printer.declaration(x.var, &x.ty), parts[0]),
            Kind::App(_) => format!("({} {})", parts[0], parts[1]),
            Kind::If => format!("(if {} then {} else {})", parts[0], parts[1], parts[2]),
            Kind::TypeLam(alpha) => format!("(Λ{}. {})", printer.type_variable(*alpha), parts[0]),
            Kind::TypeApp(b) => format!("({} [{}])", parts[0], printer.ty(b)),
            _ => printer.term(&t.erase()).to_string(),
        }
    }
    let mut printer = Printer::new(scope);
    let ty = printer.ty(derivation.ty());
    match annotated {
        true => format!("{} : {ty}", term(&Explicit::of(derivation), &mut printer)),
        false => format!("{} : {ty}", printer.term(&derivation.term())),
    }
}

fn has_forall(ty: &Type) -> bool {
    matches!(ty.kind(), TypeKind::Forall(..)) || ty.children().any(has_forall)
}

/// Whether a λ has a variable with a ∀ in its type, other than the λ at the root, which the
/// judgement's type speaks for.
fn has_polymorphic_variable(t: &Explicit, is_at_root: bool) -> bool {
    let stays_at_root = is_at_root && matches!(t.kind(), Kind::Lam(_) | Kind::TypeLam(_));
    matches!(t.kind(), Kind::Lam(x) if !is_at_root && has_forall(&x.ty))
        || t.children().iter().any(|part| has_polymorphic_variable(part, stays_at_root))
}

fn is_of_interest(derivation: &Derivation) -> bool {
    derivation.nodes().count() > 8
}

#[test]
fn a_derivable_judgement_with_every_annotation_is_accepted() {
    holds(CASES, top_down::derivations(), |scope, derivation| {
        let text = written(scope, &derivation, true);
        assert!(typing(scope, &text).is_some(), "{text}");
        is_of_interest(&derivation)
    });
}

/// `--nocapture` shows the share that is refused.
#[test]
fn with_its_type_alone_it_is_accepted_unless_a_variable_is_polymorphic() {
    let refused = Cell::new(0);
    holds(CASES, top_down::derivations(), |scope, derivation| {
        let text = written(scope, &derivation, false);
        if typing(scope, &text).is_none() {
            assert!(has_polymorphic_variable(&Explicit::of(&derivation), true), "{text}");
            refused.set(refused.get() + 1);
        }
        is_of_interest(&derivation)
    });
    println!("{} of {CASES} were refused", refused.get());
    assert!(refused.get() <= CASES / 100);
}

/// Terms for 2k, in which `k` is a numeral.
const DOUBLINGS: [&str; 10] = [
    "add k k",
    "mult 2 k",
    "mult k 2",
    "2 (add k) 0",
    "k (λm. succ (succ m)) 0",
    "λf x. k f (k f x)",
    "λf. k (λx. f (f x))",
    "λf. k (2 f)",
    "let a ⊗ b = dup_nat k in add a b",
    "share_nat (λm. add m m) k",
];

const SYSTEM_F_N: &str = "∀a. (a → a) → a → a";

/// A term with the same value, or one that is no smaller.
fn disguised(choices: &mut Choices, term: &str) -> String {
    match choices.below(12) {
        0 => format!("(lift {term})"),
        1 => format!("(succ {term})"),
        2 => format!("(if T then {term} else 0)"),
        3 => format!("(let y = {term} in y)"),
        4 => format!("(fst ({term} ⊗ T))"),
        5 => format!("({term} : {})", choices.of(&["N", "?", "§?N", SYSTEM_F_N])),
        6 => format!("(Λb. {term} [b])"),
        _ => term.to_owned(),
    }
}

/// A loop at a type of functions on numerals, with `step` for the new state.
fn iterated(choices: &mut Choices, step: &str) -> String {
    let step = disguised(choices, &format!("({step})"));
    let k =
        choices.of(&["k", "k", "(k : N)", "(k : ?)", &format!("(k : {SYSTEM_F_N})")]).to_owned();
    let (counter, start) = (disguised(choices, "n"), disguised(choices, "1"));
    let body = match choices.below(3) {
        0 => format!("let step = λ{k}. {step} in {counter} step {start}"),
        _ => format!("{counter} (λ{k}. {step}) {start}"),
    };
    let ty = choices.of(&["N ⊸ §?N", "N ⇒ §?N", "N ⊸ §N", "N ⇒ §³N", "N → N"]);
    format!("λn. {} : {ty}", disguised(choices, &format!("({body})")))
}

#[test]
fn no_loop_that_doubles_its_state_is_accepted() {
    let loops = made(|choices| {
        let doubling = choices.of(&DOUBLINGS);
        iterated(choices, doubling)
    });
    holds(150, loops, |scope, text| {
        assert!(typing(scope, &text).is_none(), "{text}");
        true
    });
}

/// So the refusals above are for the doubling, and not for the disguise.
#[test]
fn most_such_loops_are_accepted_if_they_only_add() {
    holds(100, made(|choices| iterated(choices, "add 2 k")), |scope, text| {
        let Some(theorem) = typing(scope, &text) else { return false };
        verify(&source(certificate(scope, theorem.derivation()))).unwrap();
        true
    });
}
