//! Proofs by hand: each rule as a move, with a given term and without, and moves that lead nowhere.

use proptest::arbitrary::any;
use proptest::collection::vec;
use proptest::sample::{Index, select};
use proptest::strategy::Strategy;

use super::{holds, parse, proof, source, with_prelude};
use crate::base::Diagnostic;
use crate::calculus::Term;
use crate::print::Printer;
use crate::program::Scope;
use crate::prove::{Move, Proof};
use crate::syntax::rule::RuleName;

/// A context, a term, its type, and the moves that derive it whether or not the term is given.
type Example = [&'static str; 4];

#[rustfmt::skip]
const EXAMPLES: &[Example] = &[
    ["", r"\x. x", "forall a. a -o a", "forall i, -o i x, id x"],
    ["; f : a -o b, x : a", "f x", "b", "-o e a, id f, id x"],
    ["", r"\x. x", "a => $a", "=> i x, $ i, id"],
    ["x : a; f : a => b", "f x", "b", "=> e a, id, id"],
    ["; x : a, y : b", "x", "a", "weak y, id"],
    ["x : a;", "x * x", "$(a * a)", "cntr x, $ i, * i, id x1, id x2"],
    ["; p : a * b", "let x * y = p in y * x", "b * a", "* e p, id, * i, id y, id x"],
    ["; v : forall a. a", "v", "b", "forall e forall a. a, id"],
    ["; b : Bool", "if b then F else T", "Bool", "B e, id, B0 i, B1 i"],
    ["", "succ 2", "N", "-o e N, def succ, literal 2"],
    ["; f : a -o $b, x : a", r"\y. f x", "$(c -o b)", "$ e f x, -o e a, id, id, $ i, -o i y, id z"],
    [SHARED, SHARING, "$(Bool -o b)",
        r"$ e* f x, -o e a, id, id, $ e* (\w. f w) x, :exact (\w. f w) x, $ i, -o i y, B e, id y, id z, id z1"],
    [SHARED, SHARING, "$(Bool -o b)",
        r"$ e* f x, :auto, :intro y, :refine if y then z else ?e, :exact (\w. f w) x"],
];

const SHARED: &str = "; f : a -o $b, x : a";
const SHARING: &str = r"\y. if y then f x else (\w. f w) x";

/// The example's claim with its term, and without.
fn claims([context, term, ty, _]: Example) -> [String; 2] {
    let context = if context.is_empty() { String::new() } else { format!("{context} |- ") };
    [format!("{context}{term} : {ty}"), format!("{context}{ty}")]
}

fn moves(script: &str) -> impl Iterator<Item = &str> {
    script.split(", ")
}

/// A tactic, or else what follows `:rule`.
fn play(proof: &Proof, line: &str, scope: &Scope) -> Result<Proof, Diagnostic> {
    let (kind, arguments) = match line.split_once(' ').unwrap_or((line, "")) {
        (":intro", rest) => (Move::Intro, rest),
        (":apply", rest) => (Move::Apply, rest),
        (":exact", rest) => (Move::Exact, rest),
        (":refine", rest) => (Move::Refine, rest),
        (":auto", rest) => (Move::Auto, rest),
        _ => (Move::Rule, line),
    };
    let arguments = source(arguments);
    proof.play(kind, &arguments, arguments.whole(), scope)
}

fn played(claim: &str, script: &str, scope: &Scope) -> Proof {
    moves(script).fold(proof(scope, claim), |proof, line| {
        play(&proof, line, scope).unwrap_or_else(|it| panic!("{claim}: {line}: {}", it.message))
    })
}

#[test]
fn every_rule_has_an_example() {
    let lines = EXAMPLES.iter().flat_map(|[.., script]| moves(script));
    let used: Vec<_> = lines.filter_map(RuleName::starting).map(|(rule, _)| rule).collect();
    for rule in RuleName::ALL {
        assert!(used.contains(&rule), "no example uses ({})", rule.written());
    }
}

#[test]
fn the_moves_derive_the_term_whether_or_not_it_is_given() {
    with_prelude(|scope| {
        // Each reading of a context makes new variables, so terms are compared as text.
        let shown = |term: &Term| Printer::new(scope).term(term).to_string();
        for &example @ [.., script] in EXAMPLES {
            let claims = claims(example);
            let asked = parse(scope, &claims[0]);
            let (term, ty) =
                (shown(&asked.term.erase()), asked.ty.unwrap().partial.exact().unwrap());
            for claim in claims {
                let proof = played(&claim, script, scope);
                let derivation = proof.derivation();
                assert!(derivation.is_finished(), "{claim}");
                assert_eq!((&shown(&derivation.term()), derivation.ty()), (&term, &ty), "{claim}");
                assert_eq!(derivation.is_starred(), script.contains("e*"), "{claim}");
            }
        }
    });
}

#[test]
fn either_premise_of_a_starred_cut_may_be_found_last() {
    with_prelude(|scope| {
        let claim = format!("{SHARED} |- $(Bool -o b)");
        let cut = played(&claim, "$ e* ?u : $b", scope).focused_on(1, scope).unwrap();
        let minor = play(&cut, r":exact \y. if y then z else (\w. f w) x", scope).unwrap();
        let proof = play(&minor, ":auto", scope).unwrap();
        assert!(proof.derivation().is_finished() && proof.derivation().is_starred());
    });
}

#[test]
fn a_move_is_refused_if_a_variable_would_be_used_where_it_cannot_be() {
    let (twice, spent) = ("would use `f` a second time", "another part of the term has spent it");
    #[rustfmt::skip]
    let cases = [
        // Only (§ e*) shares, and only between the parts of an `if`.
        ("; f : $b |- $b * $b", "$ e f, id, * i, id z", "id f", spent),
        ("; f : $b |- $b * $b", "$ e* f, id, * i, id z", "id f", twice),
        (r"; f : $b |- \y. f * f : c -o $b * $b", "-o i", "$ e* f", twice),
        ("f : $b; |- $($b * $b)", "$ i, $ e* f, id, * i, id z", "id f", twice),
        // The kernel sees no variable that stays outside a door.
        (r"; f : a -o $b, x : a |- \y. f x * f x : $(c -o b * b)", ":intro y", ":refine ?l * ?r", spent),
        (r"; g : a => b |- \x. g x : a -o b", "-o i", ":refine g ?x", "would need `x`"),
    ];
    with_prelude(|scope| {
        for (claim, script, line, why) in cases {
            let refusal = play(&played(claim, script, scope), line, scope).err();
            let message = &refusal.unwrap_or_else(|| panic!("{claim}: {line} was played")).message;
            assert!(message.contains(why), "{claim}: {message}");
        }
    });
}

/// Moves with holes, which can give any part of a term a goal of its own.
const STRAY: [&str; 12] = [
    ":intro",
    ":apply f",
    ":refine ?t",
    ":refine ?t ?u",
    ":refine (?t : a => $b) ?u",
    ":refine ?l * ?r",
    r":refine \y. ?t",
    ":refine if ?c then ?t else ?e",
    "$ e ?u : $b",
    "$ e* ?u : $b",
    "$ e* f x",
    "* e p : a * b",
];

/// An example's own moves, with others put in among them.
#[test]
fn no_sequence_of_moves_panics() {
    let lines = EXAMPLES.iter().flat_map(|[.., script]| moves(script));
    let lines: Vec<_> = lines.chain(STRAY.repeat(6)).filter(|&line| line != ":auto").collect();
    let detours = vec((any::<Index>(), select(lines)), 4..12);
    let cases = (select(EXAMPLES), 0..2_usize, detours).prop_map(|(example, form, detours)| {
        let mut script: Vec<_> = moves(example[3]).collect();
        for (place, line) in detours {
            script.insert(place.index(script.len()), line);
        }
        (claims(example)[form].clone(), form == 0, script)
    });
    holds(1500, cases, |scope, (claim, is_given, script)| {
        let (mut proof, mut count) = (proof(scope, &claim), 0);
        for line in script {
            let Ok(next) = play(&proof, line, scope) else { continue };
            (proof, count) = (next, count + 1);
            // Inference is tried on each goal that comes up. A search would take too long.
            if is_given {
                drop(play(&proof, ":auto", scope));
            }
        }
        count >= 3
    });
}
