//! A derivation as it is drawn, with (⊗ i) and (⊗ e) for the steps that they abbreviate.

use crate::base::{Limit, guard};
use crate::calculus::{Arrow, Sugar};
use crate::draw::{Document, Proof, Step};
use crate::kernel::{Derivation, Rule};
use crate::print::sequent::{Second, Sequents, lemma_names, lemmas};
use crate::print::{Look, Text};
use crate::program::Scope;
use crate::syntax::rule::RuleName;

/// The last rule of a derivation, and its premises.
pub struct Inference<'a> {
    pub rule: RuleName,
    pub premises: Vec<&'a Derivation>,
}

impl<'a> Inference<'a> {
    pub fn of(derivation: &'a Derivation) -> Self {
        let derived = |rule| move |premises: [_; 2]| Self { rule, premises: premises.into() };
        let pair = tensor_intro(derivation).map(derived(RuleName::TensorIntro));
        pair.or_else(|| tensor_elim(derivation).map(derived(RuleName::TensorElim))).unwrap_or_else(
            || Self {
                rule: RuleName::of(derivation.rule()),
                premises: derivation.premises().iter().collect(),
            },
        )
    }
}

fn premises(derivation: &Derivation, rule: RuleName) -> Option<&[Derivation]> {
    (RuleName::of(derivation.rule()) == rule).then(|| derivation.premises())
}

fn abstraction(derivation: &Derivation, sugar: Option<Sugar>) -> Option<&Derivation> {
    let Rule::Intro(Arrow::Linear, x) = derivation.rule() else { return None };
    sugar.is_none_or(|sugar| x.hint().sugar == sugar).then(|| &derivation.premises()[0])
}

const APPLICATION: RuleName = RuleName::Elim(Arrow::Linear);

/// `Λα. λk. k t₁ t₂`
fn tensor_intro(derivation: &Derivation) -> Option<[&Derivation; 2]> {
    derivation.ty().as_tensor()?;
    let body = abstraction(&premises(derivation, RuleName::ForallIntro)?[0], Some(Sugar::Pair))?;
    let [start, second] = premises(body, APPLICATION)? else { return None };
    let [head, first] = premises(start, APPLICATION)? else { return None };
    let is_consumer = matches!(head.rule(), Rule::Id(k) if derivation.context().get(*k).is_none());
    is_consumer.then_some([first, second])
}

/// `u [B] (λx₁. λx₂. t)`
fn tensor_elim(derivation: &Derivation) -> Option<[&Derivation; 2]> {
    let [instance, consumer] = premises(derivation, APPLICATION)? else { return None };
    let pair = &premises(instance, RuleName::ForallElim)?[0];
    pair.ty().as_tensor()?;
    Some([pair, abstraction(abstraction(consumer, Some(Sugar::Split))?, None)?])
}

/// A node of a derivation, with the nodes above it.
pub struct Drawing {
    pub proof: Proof,
    pub term: Text,
    pub ty: Text,
}

/// A terminal shows less than this anyway.
const MOST_DRAWN: usize = 200;
/// Each drawn node prints its whole term, so a large term gets fewer.
const MOST_PRINTED: usize = 400_000;
const MOST_EXPORTED: usize = 10_000_000;

/// The last node of `way`, in which each node is a premise of the one before.
pub fn drawing(scope: &Scope, way: &[Derivation]) -> Drawing {
    let (root, node) = (&way[0], &way[way.len() - 1]);
    let names = lemma_names(scope, [root], Second::AsWritten);
    let mut sequents = Sequents::new(scope, &names, Look::SUGARED, root);
    way.windows(2).for_each(|pair| drop(sequents.introduce(&pair[0], &pair[1])));
    let most = MOST_DRAWN.min(MOST_PRINTED / node.nodes().count());
    let (term, ty) = (sequents.term(node), sequents.ty(node.ty()));
    Drawing { proof: proof(&mut sequents, node, height_within(node, most)), term, ty }
}

/// The derivation, and its lemmas if they are wanted, folded to at most `most` nodes in all.
pub fn document(
    scope: &Scope,
    derivation: &Derivation,
    mut most: usize,
    with_lemmas: bool,
) -> Document {
    let lemmas = if with_lemmas { lemmas(derivation) } else { Vec::new() };
    let names = lemma_names(
        scope,
        [derivation].into_iter().chain(lemmas.iter().map(|it| it.derivation())),
        Second::AsWritten,
    );
    let mut draw = |root: &Derivation| {
        let size = root.nodes().count();
        guard::within(Limit::Tree, size as u64);
        let height = height_within(root, most.min(MOST_EXPORTED / size));
        most = most.saturating_sub(size);
        proof(&mut Sequents::new(scope, &names, Look::SUGARED, root), root, height)
    };
    let proof = draw(derivation);
    let named =
        lemmas.iter().map(|it| (names.of(it.definition()).to_string(), draw(it.derivation())));
    Document { lemmas: named.collect(), proof }
}

/// How many rows of premises fit in `most` nodes.
fn height_within(root: &Derivation, most: usize) -> usize {
    let (mut row, mut count, mut height) = (vec![root], 1, 0);
    while !row.is_empty() {
        row = row.into_iter().flat_map(|node| Inference::of(node).premises).collect();
        count += row.len();
        if count > most && !row.is_empty() {
            break;
        }
        height += 1;
    }
    height
}

fn proof(sequents: &mut Sequents, node: &Derivation, height: usize) -> Proof {
    let (context, term, ty) = (sequents.context(node), sequents.term(node), sequents.ty(node.ty()));
    let Inference { rule, premises } = Inference::of(node);
    let step = match node.rule() {
        &Rule::Open(goal, _) => Step::Open { goal },
        _ if height == 0 && !premises.is_empty() => Step::Folded,
        _ => {
            let above =
                |premise| sequents.above(node, premise, |it| proof(it, premise, height - 1));
            Step::Rule {
                name: rule.written().to_owned(),
                premises: premises.into_iter().map(above).collect(),
            }
        }
    };
    Proof { context: context.to_string(), term: term.to_string(), ty: ty.to_string(), step }
}
