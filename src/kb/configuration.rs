//! The abstract alternating machine K_B (Definitions 14 to 16, and Figure 2).

use super::Subject;
use super::subject::Step;
use crate::calculus::Term;

/// `{b; t}`, with the context of t.
#[derive(Clone)]
pub struct Goal {
    /// `true` for yes.
    pub want: bool,
    pub subject: Subject,
}

#[derive(Clone)]
pub enum Configuration {
    Rejecting,
    Accepting,
    Exists(Goal),
    Forall([Goal; 2]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    Exists,
    Forall,
}

impl Quantifier {
    /// The verdict of a successor that settles the matter, whatever the other's is.
    fn decisive(self) -> bool {
        self == Self::Exists
    }

    /// The verdict of a configuration, if those known of its successors are enough.
    pub fn combine(self, successors: &[Option<bool>]) -> Option<bool> {
        let is_decided = successors.contains(&Some(self.decisive()));
        (is_decided || !successors.contains(&None)).then_some(is_decided == self.decisive())
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Exists => "∃",
            Self::Forall => "∀",
        }
    }
}

impl Configuration {
    /// `⟦(∃) ∅ | {yes; t}⟧`
    pub fn initial(program: &Term) -> Self {
        Self::Exists(Goal { want: true, subject: Subject::new(program) })
    }

    /// The name of the transition, and the successors. One marked 1/2 has a single successor.
    pub fn transition(&self) -> (&'static str, Vec<Self>) {
        match self {
            Self::Rejecting | Self::Accepting => ("", Vec::new()),
            Self::Forall(goals) => ("if'", goals.clone().map(Self::Exists).into()),
            &Self::Exists(Goal { want, ref subject }) => match subject.step() {
                Step::Beta(_, subject) => ("β", vec![Self::Exists(Goal { want, subject })]),
                Step::H(subject) => ("h", vec![Self::Exists(Goal { want, subject })]),
                Step::If([m0, m1, m2]) => {
                    let guess = |value, subject| {
                        Self::Forall([
                            Goal { want: value, subject: m0.clone() },
                            Goal { want, subject },
                        ])
                    };
                    ("if", vec![guess(true, m1), guess(false, m2)])
                }
                Step::Value(value) => {
                    ("base", vec![if value == want { Self::Accepting } else { Self::Rejecting }])
                }
            },
        }
    }

    pub fn goals(&self) -> &[Goal] {
        match self {
            Self::Rejecting | Self::Accepting => &[],
            Self::Exists(goal) => std::slice::from_ref(goal),
            Self::Forall(goals) => goals,
        }
    }

    /// Whether it accepts, if it is final.
    pub fn verdict(&self) -> Option<bool> {
        self.goals().is_empty().then_some(matches!(self, Self::Accepting))
    }

    pub fn quantifier(&self) -> Quantifier {
        if matches!(self, Self::Forall(_)) { Quantifier::Forall } else { Quantifier::Exists }
    }
}

/// Whether K_B accepts from here, and how many configurations a depth-first search visits. It
/// holds one branch at a time, which is why alternating polynomial time is polynomial space.
/// It gives no verdict if that would take more than `most` visits.
pub fn decide(mut configuration: Configuration, most: u64) -> (Option<bool>, u64) {
    let (mut alternatives, mut visited) = (Vec::<(Quantifier, Configuration)>::new(), 0);
    while visited < most {
        visited += 1;
        let mut successors = configuration.transition().1.into_iter();
        if let Some(first) = successors.next() {
            alternatives.extend(successors.map(|second| (configuration.quantifier(), second)));
            configuration = first;
            continue;
        }
        let accepts = matches!(configuration, Configuration::Accepting);
        let mut pending = std::iter::from_fn(|| alternatives.pop());
        match pending.find(|(quantifier, _)| quantifier.decisive() != accepts) {
            Some((_, second)) => configuration = second,
            None => return (Some(accepts), visited),
        }
    }
    (None, visited)
}
