use proptest::prelude::*;

use super::{Document, Headings, Proof, Step};
use crate::base::host::with_deep_stack;
use crate::draw::Wrapping;
use crate::draw::testing::{HOSTILE, assert_fits, seeded, text, texts_of};

fn judged(context: &str, term: &str, ty: &str, step: Step) -> Proof {
    Proof { context: context.into(), term: term.into(), ty: ty.into(), step }
}

fn by(name: &str, premises: impl Into<Vec<Proof>>) -> Step {
    Step::Rule { name: name.into(), premises: premises.into() }
}

fn id(name: &str, ty: &str) -> Proof {
    judged(&format!("; {name} : {ty}"), name, ty, by("Id", []))
}

fn alone(proof: Proof) -> Document {
    Document { lemmas: Vec::new(), proof }
}

fn two() -> Proof {
    let once = by("⊸ e", [id("g", "a ⊸ a"), id("x", "a")]);
    let once = judged("; g : a ⊸ a, x : a", "g x", "a", once);
    let twice = by("⊸ e", [id("f", "a ⊸ a"), once]);
    let twice = judged("; f : a ⊸ a, g : a ⊸ a, x : a", "f (g x)", "a", twice);
    let below = [
        ("⊸ i", "; f : a ⊸ a, g : a ⊸ a", "λx. f (g x)", "a ⊸ a"),
        ("§ i", "f : a ⊸ a, g : a ⊸ a;", "λx. f (g x)", "§(a ⊸ a)"),
        ("Cntr", "f : a ⊸ a;", "λx. f (f x)", "§(a ⊸ a)"),
        ("⇒ i", ";", "λf x. f (f x)", "(a ⊸ a) ⇒ §(a ⊸ a)"),
        ("∀ i", ";", "λf x. f (f x)", "N"),
    ];
    below.iter().fold(twice, |above, (rule, context, term, ty)| {
        judged(context, term, ty, by(rule, [above]))
    })
}

fn comb(applications: usize) -> Proof {
    (0..applications).fold(id("x", "a"), |argument, _| {
        judged("; f : a ⊸ a, x : a", "f x", "a", by("⊸ e", [id("f", "a ⊸ a"), argument]))
    })
}

fn inferences(proof: &Proof) -> usize {
    let own = usize::from(!matches!(proof.step, Step::Folded));
    own + proof.premises().iter().map(inferences).sum::<usize>()
}

#[test]
fn a_numeral_shows_whole_in_80_columns() {
    let screen = two().bars(80, false, Headings::Moves);
    assert_eq!(screen.matches("─ (").count(), 10, "{screen}");
    assert!(!screen.contains(":go"), "{screen}");
}

#[test]
fn goals_and_folds_are_drawn_in_ascii() {
    let goal = judged(";", "?1", "a -o b", Step::Open { goal: 1 });
    let proof = judged(";", "?1 u", "b", by("-o e", [goal, judged(";", "u", "a", Step::Folded)]));
    let expected = [
        "................ goal 1        :",
        "; |- ?1 : a -o b          ; |- u : a",
        "------------------------------------ (-o e)",
        "            ; |- ?1 u : b",
    ];
    assert_eq!(proof.bars(80, true, Headings::Moves), expected.join("\n"));
}

#[test]
fn what_does_not_fit_is_drawn_under_the_moves_that_reach_it() {
    let screen = two().bars(40, false, Headings::Moves);
    assert!(screen.starts_with("D₁ (:go 1 1 1 1 1 2)\n"), "{screen}");
    assert_eq!(screen.matches("─ (").count(), 10, "{screen}");
}

#[test]
fn a_deep_derivation_is_folded_to_a_screen() {
    let screen = comb(100).bars(80, false, Headings::Moves);
    assert!(screen.lines().count() <= 40 && screen.contains('⋮'), "{screen}");
}

#[test]
fn latex_is_plain_bussproofs() {
    let expected = r"
  \AxiomC{}
  \RightLabel{\footnotesize$(\mathrm{Id})$}
  \UnaryInfC{${;}\;x : a \vdash x : a$}
";
    assert!(alone(id("x", "a")).latex(Wrapping::Document).contains(expected));
}

#[test]
fn hostile_text_stays_text() {
    let proof = judged(";", HOSTILE, "a", by(HOSTILE, []));
    let document = Document { lemmas: vec![(HOSTILE.into(), proof.clone())], proof };
    assert!(texts_of(&document.svg()).contains(&format!("; ⊢ {HOSTILE} : a")));
    assert!(!document.html().contains("<script"));
    assert!(!document.latex(Wrapping::Document).contains(r"\input"));
}

#[test]
fn a_cited_lemma_is_a_link() {
    let proof = judged(";", "two", "N", by("def", []));
    let page = Document { lemmas: vec![("two".into(), two())], proof }.html();
    assert!(page.contains("href=\"#lemma-1\"") && page.contains("id=\"lemma-1\""));
}

#[test]
fn a_page_nests_less_deeply_than_browsers_allow() {
    let page = with_deep_stack(|| alone(comb(1000)).html());
    let depths = page.split('<').scan(0, |depth, tag| {
        *depth += i32::from(tag.starts_with("div")) - i32::from(tag.starts_with("/div"));
        Some(*depth)
    });
    assert!((1..250).contains(&depths.max().unwrap()));
    assert_eq!(page.matches("<small>").count(), 2001);
}

fn proofs() -> impl Strategy<Value = Proof> {
    let concluded = |step: BoxedStrategy<Step>| {
        (text(), text(), text(), step).prop_map(|(context, term, ty, step)| Proof {
            context,
            term,
            ty,
            step,
        })
    };
    let leaves = prop_oneof![Just(by("Id", [])), Just(Step::Open { goal: 1 }), Just(Step::Folded)];
    concluded(leaves.boxed()).prop_recursive(6, 60, 3, move |premise| {
        concluded(prop::collection::vec(premise, 1..4).prop_map(|all| by("§ e*", all)).boxed())
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn bars_keep_to_any_width(proof in proofs(), width in 0..120usize, ascii: bool) {
        let screen = proof.bars(width, ascii, Headings::Moves);
        assert_fits(&screen, width);
        prop_assert!(width < 40 || screen.lines().count() <= 44, "{}", screen);
    }

    #[test]
    fn splitting_draws_every_inference_once(proof in proofs()) {
        let (expected, document) = (inferences(&proof), alone(proof));
        prop_assert_eq!(document.latex(Wrapping::Document).matches(r"\RightLabel").count(), expected);
        prop_assert_eq!(document.html().matches("<small>").count(), expected);
        prop_assert_eq!(document.svg().matches("<path").count(), expected);
        prop_assert!(!texts_of(&document.svg()).is_empty());
    }
}
