//! The five explorers: the stepper, K_B, T(M), a derivation and a proof.
//!
//! An [`Explorer`] is a tree of the [`State`]s that it has been in, and a move adds one. The
//! explorers know nothing of commands or of the session.

mod cursor;
mod derive;
mod drawing;
mod export;
mod history;
mod live;
mod machine;
mod pictures;
pub mod prove;
mod state;
mod stepper;
mod transform;
pub mod view;

use std::rc::Rc;

pub use cursor::Direction;
pub use export::{Content, FORMATS, Request, format_of};
pub use live::{Clickable, Live, Room};
pub use state::{Kind, PROMPTS, State};
pub use stepper::Reduct;

use crate::base::persistent::Stack;
use crate::base::{Diagnostic, Limit, guard};
use crate::calculus::reduction::Strategy;
use crate::program::Scope;
use history::{History, Moment};
use view::{Branch, View};

type Outcome<T = ()> = Result<T, Diagnostic>;

/// The settings that bear on explorers.
#[derive(Clone, Copy, Default)]
pub struct Preferences {
    pub strategy: Strategy,
    /// Whether the stepper shows pure terms.
    pub strat: bool,
    /// Whether a long context of the machine is shown whole.
    pub whole_context: bool,
}

#[derive(Clone)]
pub struct Explorer {
    history: History<State>,
    /// How many moves from the start the user has paused, on the way to here. Latest first.
    pauses: Stack<usize>,
    /// Whether the present state was come back to, and not reached by its move.
    has_returned: bool,
}

/// `:history` describes this many of the latest states.
const MOST_DESCRIBED: usize = 20;

impl Explorer {
    /// `label` is the command that opened it.
    pub fn new(label: &str, state: State) -> Self {
        Self { history: History::new(label, state), pauses: Stack::new(), has_returned: false }
    }

    pub fn state(&self) -> &State {
        &self.history.now().state
    }

    /// The command that opened it, and then the moves that led here.
    pub fn labels(&self) -> Vec<&str> {
        let mut labels: Vec<_> = self.history.way_back().map(|moment| &*moment.label).collect();
        labels.reverse();
        labels
    }

    /// The moves that led here, the latest first.
    pub fn moves(&self) -> impl Iterator<Item = &str> {
        self.history.way_back().take(self.history.now().moves).map(|moment| &*moment.label)
    }

    /// In the stepper, the present reduct and then those before it.
    fn reducts(&self) -> impl Iterator<Item = &Reduct> {
        self.history.way_back().filter_map(|moment| match &moment.state {
            State::Step(reduct) => Some(reduct),
            _ => None,
        })
    }

    /// Makes a move. If it was made from here before, it is no new branch.
    pub fn advance(&mut self, label: impl Into<Rc<str>>, state: State) {
        self.has_returned = false;
        self.history.advance(label.into(), state, |known, new| {
            known.state.is_same(&new.state).unwrap_or(known.label == new.label)
        });
    }

    /// Makes `count` moves, or all that there are.
    pub fn go_on(&mut self, count: Option<usize>, strategy: Strategy) {
        let limit = usize::try_from(guard::limit(Limit::RunSteps)).unwrap_or(usize::MAX);
        let most = count.unwrap_or(usize::MAX).min(limit.saturating_add(1));
        let start = self.history.now().moves;
        if let State::Step(reduct) = self.state() {
            stepper::take_steps(reduct.clone(), strategy, most, |label, next| {
                self.advance(label, State::Step(next));
            });
        }
        let label: Rc<str> = ":next".into();
        while self.history.now().moves - start < most
            && let Some(next) = self.state().walked()
        {
            guard::tick();
            self.advance(label.clone(), next);
        }
        guard::within(Limit::RunSteps, (self.history.now().moves - start) as u64);
    }

    pub fn go(&mut self, direction: Direction) -> Outcome {
        let label = match direction {
            Direction::Up => ":up".to_owned(),
            Direction::Son(number) => format!(":go {number}"),
        };
        self.advance(label, self.state().moved(direction)?);
        Ok(())
    }

    pub fn can_go_up(&self) -> bool {
        self.state().moved(Direction::Up).is_ok()
    }

    /// Says that the moves from here on are one input, however many they are.
    pub fn pause(&mut self) {
        let now = self.history.now().moves;
        while self.pauses.first().is_some_and(|&it| it >= now) {
            self.pauses.drop_first_mut();
        }
        self.pauses.push_front_mut(now);
    }

    /// The moves of the input that led here. There are none at the start.
    pub fn moves_since_pause(&self) -> usize {
        let now = self.history.now().moves;
        now - self.pauses.iter().find(|&&it| it < now).unwrap_or(&0)
    }

    /// Takes back `count` moves, or all that there are.
    pub fn back(&mut self, count: usize) -> Outcome {
        self.has_returned = true;
        match (0..count).take_while(|_| self.history.back()).count() {
            0 => Err(Diagnostic::usage("there is no move to take back")
                .help("`:done` leaves the explorer")),
            _ => Ok(()),
        }
    }

    /// Goes to the tip of a branch, counted from 1.
    pub fn switch(&mut self, number: usize) -> Outcome {
        self.has_returned = true;
        if self.history.switch(number - 1) {
            return Ok(());
        }
        Err(Diagnostic::usage(format!("there is no branch {number}"))
            .help("`:branches` lists them"))
    }

    /// The present state, and how it differs from the one before.
    pub fn view(&self, scope: &Scope, preferences: Preferences) -> View {
        let before = self.history.way_back().nth(1).map(|moment| &moment.state);
        // A proof would tell what its last move did, as if that had just happened.
        let before = before.filter(|it| !(self.has_returned && it.kind() == Kind::Prove));
        self.state().view(before, scope, preferences)
    }

    /// The moves that led here, oldest first.
    pub fn history(&self, scope: &Scope) -> Vec<view::Moment> {
        let moment = |(age, moment): (usize, &Moment<State>)| view::Moment {
            label: (*moment.label).into(),
            state: (age < MOST_DESCRIBED).then(|| moment.state.brief(scope)),
        };
        let mut history: Vec<_> = self.history.way_back().enumerate().map(moment).collect();
        history.reverse();
        history
    }

    pub fn branches(&self, scope: &Scope) -> Vec<Branch> {
        let branch = |(tip, current): (&Moment<State>, _)| Branch {
            moves: tip.moves,
            current,
            state: tip.state.brief(scope),
        };
        self.history.branches().map(branch).collect()
    }
}
