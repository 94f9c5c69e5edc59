//! The search through rewrites.
//!
//! It first takes the likeliest answer to each conflict, and then the ways that differ from that
//! least. It keeps the result of least depth, and among those the one with the fewest coercions.
//! It starts from the program as it is, and again from the one that is [`rebound`].

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::findings::Findings;
use super::impasse::Impasse;
use super::insertion::{Coercion, Insertion};
use super::rebind::rebound;
use super::rewrite::{Rewrite, Rewriter};
use crate::encode::Lemmas;
use crate::expr::Judgement;
use crate::infer::{Fit, Placing};
use crate::program::{Kind, Program};

/// For the first way, and for all others together. A step is a node that is decorated.
const MOST_STEPS: [usize; 2] = [2_000_000, 30_000];

/// How long the search goes on for a better result, once it has one.
#[derive(Clone, Copy)]
pub enum Polish {
    /// The user reads the result, and so it should have the fewest coercions.
    Full,
    Brief,
}

impl Polish {
    fn steps(self) -> usize {
        match self {
            Self::Full => MOST_STEPS[1],
            Self::Brief => MOST_STEPS[1] / 5,
        }
    }
}

pub fn search(
    judgement: &Judgement<Program>,
    (placing, polish): (Placing, Polish),
    lemmas: &mut Lemmas,
) -> Result<(Program, Vec<Insertion>), Option<Impasse>> {
    let mut impasse = None;
    let has_a_case = judgement.term.nodes().any(|it| matches!(it.kind(), Kind::Match(_)));
    let findings = has_a_case.then(|| Findings::of(judgement, placing, lemmas)).flatten();
    let roomy = findings.map(|it| rebound(&judgement.term, &it));
    let roomy = roomy.filter(|it| it.size() > judgement.term.size());
    let starts = [judgement.term.clone()].into_iter().chain(roomy);
    let results =
        starts.filter_map(|it| best(&judgement.about(it), (placing, polish), lemmas, &mut impasse));
    let (_, Rewrite { program, mut insertions }, fit) =
        results.min_by_key(|it| it.0).ok_or(impasse)?;
    let program = lifted(&program, &fit, lemmas, &mut insertions).ok_or(None)?;
    insertions.sort_by_key(|it| it.subject.span().start());
    Ok((program, insertions))
}

/// The depth of a result, and its number of coercions.
type Cost = (i64, usize);

/// From one start. The first `impasse` on the way is kept.
fn best(
    judgement: &Judgement<Program>,
    (placing, polish): (Placing, Polish),
    lemmas: &mut Lemmas,
    impasse: &mut Option<Impasse>,
) -> Option<(Cost, Rewrite, Fit)> {
    let start = Rewrite { program: judgement.term.clone(), insertions: Vec::new() };
    // By how many likelier answers they have passed over, and then by age.
    let mut waiting = BTreeMap::from([((0, 0), start)]);
    let (mut seen, mut steps) = (FxHashSet::default(), [0; 2]);
    let mut best = None::<(Cost, Rewrite, Fit)>;
    while let Some(((detours, _), state)) = waiting.pop_first() {
        let budget = usize::from(detours > 0);
        if steps[budget] > MOST_STEPS[budget] || best.is_some() && steps[1] > polish.steps() {
            break;
        }
        let posed = judgement.about(state.program.clone());
        let Some(findings) = Findings::of(&posed, placing, lemmas) else { continue };
        steps[budget] += findings.steps + std::mem::take(&mut lemmas.steps);
        let conflict = match findings.outcome {
            Ok(fit) => {
                let cost = (fit.depth, state.insertions.len() + fit.count());
                if best.as_ref().is_none_or(|(least, ..)| cost < *least) {
                    best = Some((cost, state, fit));
                }
                continue;
            }
            Err(ref conflict) => conflict,
        };
        let answers =
            Rewriter { program: &state.program, findings: &findings, lemmas }.answers(conflict);
        if answers.is_empty() && impasse.is_none() {
            *impasse = Impasse::of(conflict, &findings, lemmas.scope);
        }
        let mut rank = 0;
        for Rewrite { program, insertions } in answers {
            let insertions = [&state.insertions[..], &insertions].concat();
            let mut key: Vec<_> = insertions.iter().map(Insertion::key).collect();
            key.sort();
            if seen.insert((key, program.size())) {
                waiting.insert((detours + rank, seen.len()), Rewrite { program, insertions });
                rank += 1;
            }
        }
    }
    best
}

fn lifted(
    t: &Program,
    fit: &Fit,
    lemmas: &mut Lemmas,
    insertions: &mut Vec<Insertion>,
) -> Option<Program> {
    let mut is_whole = true;
    let subject = t.map(|child| {
        lifted(child, fit, lemmas, insertions).unwrap_or_else(|| {
            is_whole = false;
            child.clone()
        })
    });
    let subject = is_whole.then_some(subject)?;
    let Some(lift) = fit.lifts.get(&t.anchor()) else { return Some(subject) };
    let new = lemmas.lifted(subject, &lift.from.partial(), &lift.to.partial())?;
    let function = if let Kind::Def(def) = new.spine().0.kind() { Some(def.clone()) } else { None };
    insertions
        .push(Insertion { coercion: Coercion::Lift(function, lift.count()), subject: t.clone() });
    Some(new)
}
