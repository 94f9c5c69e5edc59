//! The search through rewrites.
//!
//! It first takes the likeliest answer to each conflict, and then the ways that differ from that
//! least. It keeps the result of least depth, and among those the one with the fewest coercions.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::explain::Impasse;
use super::lemmas::Coercions;
use super::rewrite::{Insertion, Kind, Rewrite, Rewriter};
use crate::expr::{Expr, ExprKind, Judgement};
use crate::infer::{Fit, Placing, survey};

/// For the first way, and for all others together. A step is a node that is decorated.
const MOST_STEPS: [usize; 2] = [2_000_000, 30_000];

pub fn search(
    judgement: &Judgement,
    placing: Placing,
    coercions: &mut Coercions,
) -> Result<(Expr, Vec<Insertion>), Option<Impasse>> {
    // A survey knows nodes by their identity, so none may stand in two places.
    let start = Rewrite { term: judgement.term.refreshed(), insertions: Vec::new() };
    // By how many likelier answers they have passed over, and then by age.
    let mut waiting = BTreeMap::from([((0, 0), start)]);
    let (mut seen, mut steps) = (FxHashSet::default(), [0; 2]);
    let (mut best, mut impasse) = (None::<((i64, usize), Rewrite, Fit)>, None);
    while let Some(((detours, _), state)) = waiting.pop_first() {
        let budget = usize::from(detours > 0);
        if steps[budget] > MOST_STEPS[budget] {
            break;
        }
        let posed = Judgement { term: state.term.clone(), ..judgement.clone() };
        let Some(survey) = survey(&posed, placing, coercions.scope) else { continue };
        steps[budget] += survey.steps + std::mem::take(&mut coercions.steps);
        let conflict = match survey.outcome {
            Ok(fit) => {
                let cost = (fit.depth, state.insertions.len() + fit.count());
                if best.as_ref().is_none_or(|(least, ..)| cost < *least) {
                    best = Some((cost, state, fit));
                }
                continue;
            }
            Err(ref conflict) => conflict,
        };
        let answers = Rewriter { term: &state.term, survey: &survey, coercions }.answers(conflict);
        if answers.is_empty() && impasse.is_none() {
            impasse = Impasse::of(conflict, &survey);
        }
        let mut rank = 0;
        for Rewrite { term, insertions } in answers {
            let insertions = [&state.insertions[..], &insertions].concat();
            let mut key: Vec<_> = insertions.iter().map(Insertion::key).collect();
            key.sort();
            if seen.insert((key, term.size())) {
                waiting.insert((detours + rank, seen.len()), Rewrite { term, insertions });
                rank += 1;
            }
        }
    }
    let (_, Rewrite { term, mut insertions }, fit) = best.ok_or(impasse)?;
    let term = lifted(&term, &fit, coercions, &mut insertions).ok_or(None)?;
    insertions.sort_by_key(|it| it.subject.span().start());
    Ok((term, insertions))
}

fn lifted(
    t: &Expr,
    fit: &Fit,
    coercions: &mut Coercions,
    insertions: &mut Vec<Insertion>,
) -> Option<Expr> {
    let mut is_whole = true;
    let subject = t.map(|child| {
        lifted(child, fit, coercions, insertions).unwrap_or_else(|| {
            is_whole = false;
            child.clone()
        })
    });
    let subject = is_whole.then_some(subject)?;
    let Some(lift) = fit.lifts.get(&t.id()) else { return Some(subject) };
    let new = coercions.lifted(subject.clone(), &lift.from.partial(), &lift.to.partial())?;
    let coercion = match new.spine().0.kind() {
        ExprKind::Global(global) => Some(global.clone()),
        _ => None,
    };
    insertions.push(Insertion { kind: Kind::Lift(coercion, lift.count()), subject: t.clone() });
    Some(new)
}
