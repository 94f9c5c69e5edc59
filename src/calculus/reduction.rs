//! β, δ and δ̄ (section 2.1 and Definition 5), and the strategies that choose among redexes.

use super::term::NO_REDEX;
use super::{Term, TermKind, Var};
use crate::base::guard;

/// The way from the root of a pure term to a subterm: the position of each child taken.
pub type Path = Vec<u8>;

/// One of the three parts of an `if`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Condition,
    Then,
    Else,
}

impl Part {
    pub const ALL: [Part; 3] = [Part::Condition, Part::Then, Part::Else];

    pub fn name(self) -> &'static str {
        ["cond", "then", "else"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    Beta,
    Delta,
    DeltaBar(Part),
}

/// Each redex with its number among those of its kind, from 1.
pub fn numbered(redexes: impl Iterator<Item = Redex>) -> impl Iterator<Item = (Redex, usize)> {
    let mut counts = [0; 5];
    redexes.map(move |redex| {
        let kind = match redex.reduction {
            Reduction::Beta => 0,
            Reduction::Delta => 1,
            Reduction::DeltaBar(part) => 2 + part as usize,
        };
        counts[kind] += 1;
        (redex, counts[kind])
    })
}

impl Reduction {
    /// For the redex with this number among those of its kind.
    pub fn label(self, number: usize) -> String {
        match self {
            Self::DeltaBar(part) => format!("{} {} {number}", self.symbol(), part.name()),
            _ => format!("{} {number}", self.symbol()),
        }
    }

    /// As JSON has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Beta => "beta",
            Self::Delta => "delta",
            Self::DeltaBar(_) => "deltabar",
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Beta => "β",
            Self::Delta => "δ",
            Self::DeltaBar(_) => "δ̄",
        }
    }
}

/// A place where a term can be reduced, and how.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Redex {
    pub reduction: Reduction,
    pub path: Path,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// Leftmost-outermost.
    #[default]
    Normal,
    /// Leftmost-innermost.
    Applicative,
    /// The leftmost-outermost of the shallowest redexes.
    Level,
}

impl Strategy {
    pub const ALL: [Strategy; 3] = [Strategy::Normal, Strategy::Applicative, Strategy::Level];
}

impl Term {
    /// Whether there is no β or δ redex.
    pub fn is_normal(&self) -> bool {
        self.facts().shallowest_redex == NO_REDEX
    }

    /// The rule that applies at the root, if it is a β or δ redex.
    fn reduction(&self) -> Option<Reduction> {
        let is_if = matches!(self.kind(), TermKind::If(..));
        self.kind().redex_level().map(|_| if is_if { Reduction::Delta } else { Reduction::Beta })
    }

    /// The contractum, if the root is a β or δ redex.
    fn contract(&self) -> Option<Term> {
        let operator = self.kind().children().next()?.unfolded();
        match (self.kind(), operator.kind()) {
            (TermKind::App(_, u, _), TermKind::Lam(_, t)) => Some(t.instantiate(u)),
            (TermKind::If([_, u, _], _), TermKind::Bool(true)) => Some(u.clone()),
            (TermKind::If([_, _, v], _), TermKind::Bool(false)) => Some(v.clone()),
            _ => None,
        }
    }

    /// The β and δ redexes, leftmost-outermost first.
    pub fn redexes(&self) -> impl Iterator<Item = Redex> + use<> {
        self.search(|t| !t.is_normal(), Term::reduction)
    }

    /// The δ̄ redexes that keep `part`: one for each `if` with a closed condition.
    pub fn delta_bar_redexes(&self, part: Part) -> impl Iterator<Item = Redex> + use<> {
        let is_literal =
            |t: &Term| matches!(t.kind(), TermKind::Const(c, _) if c.literal_shape().is_some());
        self.search(
            move |t| !is_literal(t),
            move |t| match t.kind() {
                TermKind::If([t0, ..], _) if t0.is_closed() => Some(Reduction::DeltaBar(part)),
                _ => None,
            },
        )
    }

    /// The three δ̄ redexes of each such `if`.
    pub fn all_delta_bar_redexes(&self) -> impl Iterator<Item = Redex> + use<> {
        self.delta_bar_redexes(Part::Condition).flat_map(|Redex { path, .. }| {
            Part::ALL.map(|part| Redex { reduction: Reduction::DeltaBar(part), path: path.clone() })
        })
    }

    /// The β and δ redexes, and then those of δ̄.
    pub fn all_redexes(&self) -> impl Iterator<Item = Redex> + use<> {
        self.redexes().chain(self.all_delta_bar_redexes())
    }

    /// Visits the pure term in preorder, but for the subterms that are not `worth` a look.
    fn search<W, R>(&self, worth: W, rule: R) -> impl Iterator<Item = Redex> + use<W, R>
    where
        W: Fn(&Term) -> bool,
        R: Fn(&Term) -> Option<Reduction>,
    {
        let mut path = Path::new();
        // Each subterm waits with the length of its parent's path, and its position there.
        let mut todo = vec![(self.clone(), 0, None)];
        std::iter::from_fn(move || {
            while let Some((t, above, position)) = todo.pop() {
                guard::tick();
                if !worth(&t) {
                    continue;
                }
                let t = t.unfolded();
                path.truncate(above);
                path.extend(position);
                let children: Vec<_> = t.kind().children().cloned().zip(0..3u8).collect();
                todo.extend(children.into_iter().rev().map(|(u, k)| (u, path.len(), Some(k))));
                if let Some(reduction) = rule(&t) {
                    return Some(Redex { reduction, path: path.clone() });
                }
            }
            None
        })
    }

    /// The redex that `strategy` takes next.
    pub fn next_redex(&self, strategy: Strategy) -> Option<Redex> {
        let mut zipper = Zipper::new(self);
        let reduction = zipper.seek(strategy)?;
        Some(Redex { reduction, path: zipper.above.iter().map(|(_, k)| *k as u8).collect() })
    }

    /// The subterm at `path`. A variable bound on the way to it becomes a free one.
    pub fn subterm(&self, path: &[u8]) -> Term {
        let Zipper { above, focus } = Zipper::at(self, path);
        let binders = above.iter().rev().filter_map(|(ancestor, _)| match ancestor.kind() {
            TermKind::Lam(binder, _) => Some(Term::free(Var::fresh(binder.hint.name))),
            _ => None,
        });
        let binders: Vec<_> = binders.take(focus.loose() as usize).collect();
        focus.map_loose(&mut |index, _| binders[index as usize].clone())
    }

    /// The same term, with the constants on the way to `path`, and there, unfolded.
    pub fn exposing(&self, path: &[u8]) -> Term {
        Zipper::at(self, path).root()
    }

    /// The reduct by a redex of this term.
    pub fn reduce(&self, redex: &Redex) -> Term {
        let mut zipper = Zipper::at(self, &redex.path);
        let contractum = match redex.reduction {
            Reduction::Beta | Reduction::Delta => zipper.focus.contract(),
            Reduction::DeltaBar(part) => zipper.focus.kind().children().nth(part as usize).cloned(),
        };
        zipper.focus = contractum.expect("the redex was found in this term");
        match redex.reduction {
            Reduction::DeltaBar(Part::Condition) => zipper.focus,
            _ => zipper.root(),
        }
    }

    /// Takes up to `most` steps. Gives the term reached and the rule of each step.
    pub fn run(&self, strategy: Strategy, most: usize) -> (Term, Vec<Reduction>) {
        let (mut zipper, mut steps) = (Zipper::new(self), Vec::new());
        while steps.len() < most
            && let Some(reduction) = zipper.seek(strategy)
        {
            zipper.focus = zipper.focus.contract().expect("the zipper stopped at a redex");
            zipper.up();
            steps.push(reduction);
        }
        (zipper.root(), steps)
    }
}

/// A term with one subterm in focus, so that a run need not return to the root at each step.
struct Zipper {
    /// The ancestors, each with the position of the child that leads here.
    above: Vec<(Term, usize)>,
    focus: Term,
}

impl Zipper {
    fn new(t: &Term) -> Self {
        Self { above: Vec::new(), focus: t.clone() }
    }

    fn at(t: &Term, path: &[u8]) -> Self {
        let mut zipper = Self::new(&t.unfolded());
        path.iter().for_each(|&position| zipper.down(position.into()));
        zipper
    }

    fn down(&mut self, position: usize) {
        let child = self.focus.kind().children().nth(position).map(Term::unfolded);
        let child = child.expect("the path was found in this term");
        self.above.push((std::mem::replace(&mut self.focus, child), position));
    }

    fn up(&mut self) -> bool {
        let Some((parent, position)) = self.above.pop() else { return false };
        self.focus =
            parent.map(|k, old| if k == position { self.focus.clone() } else { old.clone() });
        true
    }

    fn root(mut self) -> Term {
        while self.up() {}
        self.focus
    }

    /// Moves to the next redex. There must be none to the left of the focus, and under the
    /// normal strategy none above it.
    fn seek(&mut self, strategy: Strategy) -> Option<Reduction> {
        while (self.focus.is_normal() || strategy == Strategy::Level) && self.up() {}
        let level = self.focus.facts().shallowest_redex;
        if level == NO_REDEX {
            return None;
        }
        let wanted =
            |found: u32| found != NO_REDEX && (strategy != Strategy::Level || found == level);
        self.focus = self.focus.unfolded();
        loop {
            guard::tick();
            let kind = self.focus.kind();
            let here = kind.redex_level().is_some_and(wanted);
            let below = kind.children().position(|child| wanted(child.facts().shallowest_redex));
            match below {
                Some(position) if !here || strategy == Strategy::Applicative => self.down(position),
                _ => return self.focus.reduction(),
            }
        }
    }
}
