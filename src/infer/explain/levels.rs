//! The levels in the story of a conflict, as numbers.

use super::Explainer;
use crate::base::{Diagnostic, guard};
use crate::calculus::{Type, TypeKind};
use crate::infer::error::{Mismatch, Story};

/// A longer way into a type is not put into words.
const MOST_STEPS: usize = 2;

impl Explainer<'_> {
    /// Adds to each label the level of what it points at, and sums up where the two sides part.
    pub fn with_levels(&self, mut error: Diagnostic, story: &Story) -> Diagnostic {
        let Some(Mismatch { equation, found, expected, depth }) = &story.mismatch else {
            return error;
        };
        let mut way = Vec::new();
        let Some([has, needs]) = first_difference(found, expected, *depth, &mut way) else {
            return error;
        };
        for (span, text) in error.labels_mut() {
            // The label on the other side of the equation tells of a need, and not of a value.
            if let Some(subterm) =
                story.anatomy.at(*span).filter(|_| *span != equation.other_side())
            {
                *text = format!("at level {}: {text}", subterm.level());
            }
        }
        let part = match way.len() {
            ..=MOST_STEPS => way.iter().rev().map(|step| format!("the {step} of ")).collect(),
            _ => "a part of the type of ".to_owned(),
        };
        let value = self.quote(equation.place(), "this term");
        error.label(
            equation.place(),
            format!("so {part}{value} is at level {has}, and is needed at level {needs}"),
        )
    }
}

/// The levels of the first nodes at which two types that are seen from `depth` differ, with the
/// `way` to them. `None` if they differ only in an arrow.
fn first_difference(a: &Type, b: &Type, depth: u32, way: &mut Vec<&str>) -> Option<[u32; 2]> {
    guard::tick();
    let ((own, a), (other, b)) = (a.paragraphs(), b.paragraphs());
    if own != other {
        return Some([depth + own, depth + other]);
    }
    let level = depth + own;
    match (a.kind(), b.kind()) {
        (TypeKind::Forall(_, a), TypeKind::Forall(_, b)) => first_difference(a, b, level, way),
        (TypeKind::Arrow(k, a, c), TypeKind::Arrow(l, b, d)) if k == l => {
            let (step, a, b, depth) = match a == b {
                false => ("argument", a, b, level + k.depth()),
                true => ("result", c, d, level),
            };
            way.push(step);
            first_difference(a, b, depth, way)
        }
        _ => None,
    }
}
