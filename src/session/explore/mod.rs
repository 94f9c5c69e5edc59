//! The five explorers, and the commands that they share.

mod cursor;
mod derive;
mod export;
mod history;
mod machine;
mod pictures;
mod prove;
mod stepper;
mod transform;

use std::rc::Rc;

use cursor::Cursor;
use history::{History, Moment};

use super::reply::{self, Branch};
use super::{Answer, Call, Reply, Session};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, Limit, guard};
use crate::prove::Proof;
use crate::syntax::Text;

pub type Explorer = History<State>;

pub enum State {
    Step(stepper::Reduct),
    Machine(Cursor<machine::Visit>),
    Transform(Cursor<transform::Place>),
    Derive(Cursor<derive::Premise>),
    Prove(Proof),
}

/// The prompt outside any explorer, and then that of each.
pub const PROMPTS: [&str; 6] = ["dlal", "step", "machine", "transform", "derive", "prove"];

/// `:history` describes this many of the latest states.
const MOST_DESCRIBED: usize = 20;

impl State {
    fn prompt(&self) -> &'static str {
        PROMPTS[match self {
            Self::Step(_) => 1,
            Self::Machine(_) => 2,
            Self::Transform(_) => 3,
            Self::Derive(_) => 4,
            Self::Prove(_) => 5,
        }]
    }

    /// The next node of a tree, depth first.
    fn walked(&self) -> Option<Self> {
        match self {
            Self::Machine(cursor) => cursor.next().map(Self::Machine),
            Self::Transform(cursor) => cursor.next().map(Self::Transform),
            Self::Derive(cursor) => cursor.next().map(Self::Derive),
            Self::Step(_) | Self::Prove(_) => None,
        }
    }

    fn moved(&self, son: Option<usize>) -> Answer<Self> {
        match self {
            Self::Machine(cursor) => cursor.moved(son).map(Self::Machine),
            Self::Transform(cursor) => cursor.moved(son).map(Self::Transform),
            Self::Derive(cursor) => cursor.moved(son).map(Self::Derive),
            Self::Step(_) | Self::Prove(_) => {
                Err(Diagnostic::usage(format!("`:{}` is no tree to walk in", self.prompt()))
                    .help("`:next` goes on and `:back` goes back"))
            }
        }
    }
}

fn is_same_move(known: &Moment<State>, new: &Moment<State>) -> bool {
    match (&known.state, &new.state) {
        (State::Step(known), State::Step(new)) => known.is_same(new),
        (State::Machine(known), State::Machine(new)) => known.way() == new.way(),
        (State::Transform(known), State::Transform(new)) => known.way() == new.way(),
        _ => known.label == new.label,
    }
}

impl Session {
    pub fn prompt(&self) -> &'static str {
        self.reading.explorers.first().map_or(PROMPTS[0], |explorer| explorer.now().state.prompt())
    }

    /// What an empty line at the prompt stands for.
    pub fn empty_line(&self) -> &'static str {
        if self.reading.explorers.is_empty() { "" } else { ":next" }
    }

    fn explorer(&self) -> Answer<&Explorer> {
        self.reading.explorers.first().ok_or_else(|| {
            Diagnostic::usage("no explorer is open")
                .help("open one with `:step`, `:machine`, `:transform`, `:derive` or `:prove`")
        })
    }

    fn state(&self) -> Answer<&State> {
        Ok(&self.explorer()?.now().state)
    }

    /// The error for a command that belongs to another explorer.
    fn outside(&self, prompt: &str) -> Diagnostic {
        let error = Diagnostic::usage(format!("this works only inside `:{prompt}`"));
        let is_waiting = self.reading.explorers.iter().any(|it| it.now().state.prompt() == prompt);
        if is_waiting { error.help("`:done` returns to it") } else { error }
    }

    fn open(&mut self, call: Call, state: State) -> Answer {
        self.reading.explorers.push_front_mut(History::new(call.text(), state));
        self.shown()
    }

    /// Changes the innermost explorer, and shows where that leads.
    fn explore(&mut self, change: impl FnOnce(&Self, &mut Explorer) -> Answer<()>) -> Answer {
        let mut explorer = self.explorer()?.clone();
        change(self, &mut explorer)?;
        self.reading.explorers.drop_first_mut();
        self.reading.explorers.push_front_mut(explorer);
        self.shown()
    }

    fn make(&mut self, label: &str, state: State) -> Answer {
        self.explore(|_, explorer| {
            explorer.advance(label.into(), state, is_same_move);
            Ok(())
        })
    }

    fn shown(&self) -> Answer {
        let mut way = self.explorer()?.way_back();
        let (now, before) = (way.next().map(|it| &it.state), way.next().map(|it| &it.state));
        Ok(match (now.expect("there is a present"), before) {
            (State::Step(reduct), Some(State::Step(before))) => {
                self.show_step(reduct, Some(before))
            }
            (State::Step(reduct), _) => self.show_step(reduct, None),
            (State::Machine(cursor), _) => self.show_machine(cursor),
            (State::Transform(cursor), _) => self.show_transform(cursor),
            (State::Derive(cursor), _) => self.show_derivation(cursor),
            (State::Prove(proof), Some(State::Prove(before))) => {
                self.show_proof(proof, Some(before), false)
            }
            (State::Prove(proof), _) => self.show_proof(proof, None, false),
        })
    }

    /// A state in a few words.
    fn brief(&self, state: &State) -> Text {
        let mut printer = self.printer();
        let text = match state {
            State::Step(reduct) => printer.term(&reduct.term()),
            State::Machine(cursor) => {
                machine::configuration(&mut printer, &cursor.node.configuration, "")
            }
            State::Transform(cursor) => printer.term(&cursor.node.node.subject.term()),
            State::Derive(cursor) => {
                printer.term(&cursor.node.0.term()) + " : " + printer.ty(cursor.node.0.ty())
            }
            State::Prove(proof) => {
                Text::from(counted(proof.goal_count(), "goal") + ": ")
                    + printer.term(&proof.derivation().term())
            }
        };
        text.clipped(120)
    }

    /// `:next [N]`
    pub(super) fn next(&mut self, mut call: Call) -> Answer {
        let count = call.count()?;
        match self.state()? {
            State::Prove(proof) => self.turn_to(count % proof.goal_count().max(1)),
            _ => self.go_on(Some(count)),
        }
    }

    /// `:run`
    pub(super) fn run(&mut self, call: Call) -> Answer {
        call.end()?;
        match self.state()? {
            State::Prove(_) => {
                Err(Diagnostic::usage("a proof does not run")
                    .help("`:auto` tries to close the goal"))
            }
            _ => self.go_on(None),
        }
    }

    /// Makes `count` moves, or all that there are.
    fn go_on(&mut self, count: Option<usize>) -> Answer {
        let limit = usize::try_from(guard::limit(Limit::RunSteps)).unwrap_or(usize::MAX);
        let most = count.unwrap_or(usize::MAX).min(limit.saturating_add(1));
        self.explore(|session, explorer| {
            let start = explorer.now().moves;
            if matches!(explorer.now().state, State::Step(_)) {
                stepper::take_steps(explorer, session.settings.strategy, most);
            }
            let label: Rc<str> = ":next".into();
            while explorer.now().moves - start < most
                && let Some(next) = explorer.now().state.walked()
            {
                guard::tick();
                explorer.advance(label.clone(), next, is_same_move);
            }
            guard::within(Limit::RunSteps, (explorer.now().moves - start) as u64);
            Ok(())
        })
    }

    /// `:go K…`
    pub(super) fn go(&mut self, mut call: Call) -> Answer {
        let mut sons =
            std::iter::from_fn(|| call.number().transpose()).collect::<Answer<Vec<_>>>()?;
        sons.extend(sons.is_empty().then_some(1));
        self.walk(sons.into_iter().map(Some))
    }

    /// `:up [N]`
    pub(super) fn up(&mut self, mut call: Call) -> Answer {
        self.walk(std::iter::repeat_n(None, call.count()?))
    }

    fn walk(&mut self, moves: impl Iterator<Item = Option<usize>>) -> Answer {
        self.explore(|_, explorer| {
            for son in moves {
                let label = son.map_or_else(|| ":up".to_owned(), |number| format!(":go {number}"));
                explorer.advance(label.into(), explorer.now().state.moved(son)?, is_same_move);
            }
            Ok(())
        })
    }

    /// `:back [N]`
    pub(super) fn back(&mut self, mut call: Call) -> Answer {
        let count = call.count()?;
        self.explore(|_, explorer| match (0..count).take_while(|_| explorer.back()).count() {
            0 => Err(Diagnostic::usage("there is no move to take back")
                .help("`:done` leaves the explorer")),
            _ => Ok(()),
        })
    }

    /// `:show`
    pub(super) fn show(&mut self, call: Call) -> Answer {
        call.end()?;
        match self.state()? {
            State::Prove(proof) => Ok(self.show_proof(proof, None, true)),
            _ => self.shown(),
        }
    }

    /// `:history`
    pub(super) fn history(&mut self, call: Call) -> Answer {
        call.end()?;
        let moment = |(age, moment): (usize, &Moment<State>)| reply::Moment {
            label: (*moment.label).into(),
            state: (age < MOST_DESCRIBED).then(|| self.brief(&moment.state)),
        };
        let mut history: Vec<_> = self.explorer()?.way_back().enumerate().map(moment).collect();
        history.reverse();
        Ok(Reply::History { history })
    }

    /// `:branches`
    pub(super) fn branches(&mut self, call: Call) -> Answer {
        call.end()?;
        let branch = |(tip, current): (&Moment<State>, _)| Branch {
            moves: tip.moves,
            current,
            state: self.brief(&tip.state),
        };
        Ok(Reply::Branches { branches: self.explorer()?.branches().map(branch).collect() })
    }

    /// `:switch K`
    pub(super) fn switch(&mut self, mut call: Call) -> Answer {
        let number = call.number()?.ok_or_else(|| call.misused("needs the number of a branch"))?;
        call.end()?;
        self.explore(|_, explorer| {
            let missing = || {
                Diagnostic::usage(format!("there is no branch {number}"))
                    .help("`:branches` lists them")
            };
            explorer.switch(number - 1).then_some(()).ok_or_else(missing)
        })
    }

    /// `:done`
    pub(super) fn done(&mut self, call: Call) -> Answer {
        call.end()?;
        let left = self.state()?.prompt();
        self.reading.explorers.drop_first_mut();
        Ok(Reply::done(format!("left `:{left}`")))
    }
}
