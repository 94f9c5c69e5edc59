//! The transformation tree T(M) (Definitions 17 and 19, and Figure 3).

use std::cell::RefCell;

use super::measure::{Magnitude, measure};
use super::subject::{Step, Subject};
use crate::base::{Limit, guard};
use crate::calculus::occurrences::most_occurrences;
use crate::calculus::stratified::{Counter, Vect};
use crate::calculus::{Arrow, Term};

/// The program M that section 3 fixes, and its constants.
pub struct Program {
    pub term: Term,
    /// |M|
    pub m: u128,
    pub r: u128,
    pub d: u32,
    counter: RefCell<Counter>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeRule {
    /// With the depth k of the λ.
    BetaBang(u32),
    Beta(u32),
    H,
    If,
}

impl TreeRule {
    pub fn name(self) -> &'static str {
        match self {
            Self::BetaBang(_) => "β!",
            Self::Beta(_) => "β",
            Self::H => "h",
            Self::If => "if",
        }
    }
}

/// How often each rule was used on the way from the root (Definition 20).
#[derive(Clone, Copy, Debug, Default, serde::Serialize)]
pub struct Counters {
    pub beta_bang: u64,
    pub beta: u64,
    pub h: u64,
    #[serde(rename = "if")]
    pub ifs: u64,
}

/// `⟦(i) (𝒜 | t) (a, b)⟧`
#[derive(Clone)]
pub struct Node {
    pub subject: Subject,
    pub a: Vec<u128>,
    pub b: Vec<u128>,
    pub counters: Counters,
    /// The rule that led here.
    pub rule: Option<TreeRule>,
    /// A lemma of the paper that fails at this node.
    pub broken: Option<&'static str>,
}

impl Program {
    /// `term` is stratified by a derivation of depth `d`.
    pub fn new(term: Term, d: u32) -> Self {
        guard::within(Limit::Nodes, term.size_hint().into());
        let (m, r) = (term.size_hint().into(), most_occurrences(&term).into());
        Self { term, m, r, d, counter: RefCell::default() }
    }

    pub fn root(&self) -> Node {
        let columns = self.d as usize + 2;
        let (a, b) = (vec![self.m; columns], vec![0; columns]);
        let (subject, counters) = (Subject::new(&self.term), Counters::default());
        self.checked(Node { subject, a, b, counters, rule: None, broken: None })
    }

    pub fn sons(&self, node: &Node) -> Vec<Node> {
        let (rule, subjects) = match node.subject.step() {
            Step::Beta(mark, son) if mark.arrow == Arrow::Bang => {
                (TreeRule::BetaBang(mark.depth), vec![son])
            }
            Step::Beta(mark, son) => (TreeRule::Beta(mark.depth), vec![son]),
            Step::H(son) => (TreeRule::H, vec![son]),
            Step::If(sons) => (TreeRule::If, sons.into()),
            Step::Value(_) => return Vec::new(),
        };
        let (a, b, mut count) = (&node.a, &node.b, node.counters);
        let (lowered, b, counter) = match rule {
            TreeRule::BetaBang(k) => (self.t(k, a, b), self.v(k, b), &mut count.beta_bang),
            TreeRule::Beta(k) => (u(k, a), b.clone(), &mut count.beta),
            TreeRule::H => (Some(a.clone()), b.clone(), &mut count.h),
            TreeRule::If => (u(self.d + 1, a), b.clone(), &mut count.ifs),
        };
        *counter += 1;
        let broken = lowered.is_none().then_some("Lemma 9: a stays in ℕ");
        let a = lowered.unwrap_or_else(|| a.clone());
        let son = |subject| Node {
            subject,
            a: a.clone(),
            b: b.clone(),
            counters: count,
            rule: Some(rule),
            broken,
        };
        subjects.into_iter().map(|subject| self.checked(son(subject))).collect()
    }

    /// t_k(a), if it is in ℕ.
    fn t(&self, k: u32, a: &[u128], b: &[u128]) -> Option<Vec<u128>> {
        let mut a = u(k, a)?;
        for (a, b) in a.iter_mut().zip(b).skip(k as usize + 1) {
            *a += self.r * (b + self.m);
        }
        Some(a)
    }

    /// v_k(b)
    fn v(&self, k: u32, b: &[u128]) -> Vec<u128> {
        b.iter().zip(0..).map(|(b, i)| if i > k { b + self.m } else { *b }).collect()
    }

    pub fn measure(&self, node: &Node, most_digits: f64) -> Magnitude {
        measure(&node.a, &node.b, self.m, self.r, most_digits)
    }

    /// vect_d((t)^𝒜)
    pub fn vect(&self, node: &Node) -> Vect {
        node.subject.vect(&mut self.counter.borrow_mut())
    }

    /// Checks Lemma 10. As b only grows, an assignment is checked once, when it is new.
    fn checked(&self, node: Node) -> Node {
        let is_within = |vect: &Vect, bound: &[u128]| {
            vect.depth() <= self.d
                && vect.entries(self.d).zip(bound).all(|(count, &most)| count <= most)
        };
        let newest_fits = node.subject.assignments().next().is_none_or(|x| {
            let vect = x.vect(&mut self.counter.borrow_mut());
            x.arrow == Arrow::Linear || is_within(vect, &node.b)
        });
        let broken = match (newest_fits, is_within(&self.vect(&node), &node.a)) {
            (false, _) => Some("Lemma 10: vect_d of a ! assignment is at most b"),
            (_, false) => Some("Lemma 10: vect_d of the term is at most a"),
            _ => None,
        };
        Node { broken: node.broken.or(broken), ..node }
    }
}

/// u_k(a), if it is in ℕ.
fn u(k: u32, a: &[u128]) -> Option<Vec<u128>> {
    let mut a = a.to_vec();
    let entry = a.get_mut(k as usize)?;
    *entry = entry.checked_sub(1)?;
    Some(a)
}
