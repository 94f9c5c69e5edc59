//! The soundness theorem on one program: what really happens, beside what is promised.

use num_bigint::BigUint;

use super::subject::{Step, Subject};
use super::{Magnitude, Node, Program, TreeRule};
use crate::base::persistent::Stack;
use crate::base::{Limit, guard};

/// The fall of the measure is checked on the numbers themselves up to this length. Past it, only
/// the hypothesis of Lemma 9 is, from which the fall follows.
const MOST_DIGITS_COMPARED: f64 = 1_000.0;

pub struct Measurement {
    pub whole: Extent,
    pub measure: Magnitude,
    /// m^(3^(d+3))
    pub bound: Magnitude,
    /// Whether measures were small enough to compare at each node.
    pub compared: bool,
    /// The first lemma to fail, and the sons to take from the root to the node where it does.
    pub broken: Option<(&'static str, Vec<usize>)>,
}

/// The size of a subtree of T(M), and of the computation of K_B that it describes.
pub struct Extent {
    pub value: bool,
    pub nodes: u64,
    pub height: u64,
    pub time: u64,
    pub configurations: BigUint,
    /// The son that a longest branch takes at each (if).
    pub longest: Stack<usize>,
}

impl Extent {
    fn leaf(value: bool) -> Self {
        Self {
            value,
            nodes: 1,
            height: 0,
            time: 1,
            configurations: 2u8.into(),
            longest: Stack::new(),
        }
    }

    /// K_B runs the condition twice, once for each guess, under an ∃ and two ∀.
    fn fork([m0, m1, m2]: [Self; 3]) -> Self {
        let (son, tallest) = [&m0, &m1, &m2]
            .into_iter()
            .enumerate()
            .rev()
            .max_by_key(|(_, it)| it.height)
            .unwrap_or((0, &m0));
        Self {
            longest: tallest.longest.push_front(son),
            value: if m0.value { m1.value } else { m2.value },
            nodes: 1 + m0.nodes + m1.nodes + m2.nodes,
            height: 1 + tallest.height,
            time: 2 + m0.time.max(m1.time).max(m2.time),
            configurations: m0.configurations * 2u8 + m1.configurations + m2.configurations + 3u8,
        }
    }

    fn after(self, steps: u64) -> Self {
        Self {
            nodes: self.nodes + steps,
            height: self.height + steps,
            time: self.time + steps,
            configurations: self.configurations + steps,
            ..self
        }
    }
}

/// Walks T(M) whole, holding one branch at a time.
pub fn measured(program: &Program) -> Measurement {
    // Measuring is much cheaper than checking, so a tree past the limit is refused quickly.
    let whole = extent(program);
    let measure = program.measure(&program.root(), Magnitude::MOST_DIGITS);
    let bound = Magnitude::tower(program.m, program.d + 3);
    let theorem = !bound.covers(whole.time.into()) || whole.time > 2 * whole.height + 1;
    let broken = first_broken(program, &measure)
        .or_else(|| theorem.then(|| ("Theorem 5: the time is within the bound", Vec::new())));
    Measurement { whole, compared: measure.log10 < MOST_DIGITS_COMPARED, measure, bound, broken }
}

/// An (if) node whose sons are being measured.
struct Fork {
    steps_before: u64,
    waiting: Vec<Subject>,
    done: Vec<Extent>,
}

/// Measures T(M), holding one branch at a time.
pub fn extent(program: &Program) -> Extent {
    let mut subject = Subject::new(&program.term);
    let (mut forks, mut steps) = (Vec::<Fork>::new(), 0);
    for _ in 0..guard::limit(Limit::Tree) {
        subject = match subject.step() {
            Step::Beta(_, son) | Step::H(son) => {
                steps += 1;
                son
            }
            Step::If([m0, m1, m2]) => {
                let steps_before = std::mem::take(&mut steps);
                forks.push(Fork { steps_before, waiting: vec![m2, m1], done: Vec::new() });
                m0
            }
            Step::Value(value) => {
                let mut extent = Extent::leaf(value).after(std::mem::take(&mut steps));
                loop {
                    let Some(mut fork) = forks.pop() else { return extent };
                    fork.done.push(extent);
                    if let Some(next) = fork.waiting.pop() {
                        forks.push(fork);
                        break next;
                    }
                    let sons = fork.done.try_into().ok().expect("an (if) node has three sons");
                    extent = Extent::fork(sons).after(fork.steps_before);
                }
            }
        };
    }
    guard::exceeded(Limit::Tree)
}

fn first_broken(program: &Program, at_root: &Magnitude) -> Option<(&'static str, Vec<usize>)> {
    let measure = |node: &Node| program.measure(node, MOST_DIGITS_COMPARED).exact;
    let compares = at_root.log10 < MOST_DIGITS_COMPARED;
    // Each node waits with its father's measure, the length of the way to him, and its position.
    let (mut todo, mut way) = (vec![(program.root(), None, 0, None)], Vec::new());
    while let Some((node, above, length, position)) = todo.pop() {
        way.truncate(length);
        way.extend(position);
        let own = match node.rule {
            Some(TreeRule::H) => above.clone(),
            _ => compares.then(|| measure(&node)).flatten(),
        };
        let falls =
            node.rule == Some(TreeRule::H) || above.is_none() || own.is_some() && own < above;
        let count = node.counters;
        let (assigned, lowered) =
            (count.beta_bang + count.beta, count.beta_bang + count.beta + count.ifs);
        let is_short =
            at_root.covers(lowered.into()) && count.h <= assigned.saturating_mul(lowered);
        let broken = node.broken.or((!falls).then_some("Lemma 11: the measure falls"));
        if let Some(lemma) =
            broken.or((!is_short).then_some("Lemma 12: the measure bounds the counters"))
        {
            return Some((lemma, way));
        }
        let sons = program.sons(&node).into_iter().enumerate().rev();
        todo.extend(sons.map(|(k, son)| (son, own.clone(), way.len(), Some(k + 1))));
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calculus::{Arrow, Binder, Constant, Mark, Term, TermKind};

    /// `2 ! (λᵏb. b) T`, which is well stratified for k = 1 only.
    fn twice_identity(k: u32) -> Program {
        let binder =
            Binder { hint: "b".into(), mark: Some(Mark { depth: k, arrow: Arrow::Linear }) };
        let identity = Term::new(TermKind::Lam(binder, Term::bound(0)));
        let two = Term::constant(Constant::Numeral(2));
        let iterated = Term::new(TermKind::App(two, identity, Arrow::Bang));
        Program::new(Term::app(iterated, Term::boolean(true)), 1)
    }

    #[test]
    fn wrong_marks_break_a_lemma_at_a_node() {
        assert_eq!(measured(&twice_identity(1)).broken, None);
        let expected = ("Lemma 10: vect_d of a ! assignment is at most b", vec![1]);
        assert_eq!(measured(&twice_identity(0)).broken, Some(expected));
    }
}
