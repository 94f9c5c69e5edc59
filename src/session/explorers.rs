//! The commands that open explorers and move in them.

use super::proving::unfinished;
use super::{Answer, Call, Purpose, Reply, Session};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, guard};
use crate::calculus::reduction::{Part, Reduction};
use crate::explore::{self, Direction, Explorer, Kind, PROMPTS, Reduct, State};
use crate::infer::{Effort, infer};
use crate::print::{Look, quoted};
use crate::program::Scope;

/// An explorer that has not been left.
#[derive(Clone)]
pub struct Open {
    explorer: Explorer,
    /// How many changes to the definitions came before it. `:undo` leaves those alone.
    floor: usize,
}

impl Open {
    fn prompt(&self) -> &'static str {
        self.explorer.state().prompt()
    }

    pub(super) fn unfinished_proof(&self, scope: &Scope) -> Option<Diagnostic> {
        unfinished(self.explorer.state(), scope)
    }
}

impl Session {
    pub fn prompt(&self) -> &'static str {
        self.reading.explorers.first().map_or(PROMPTS[0], Open::prompt)
    }

    /// What an empty line at the prompt stands for.
    pub fn empty_line(&self) -> &'static str {
        if self.reading.explorers.is_empty() { "" } else { ":next" }
    }

    /// The innermost of the proofs that ending the session would lose.
    pub fn unfinished_proof(&self) -> Option<Diagnostic> {
        self.reading.explorers.iter().find_map(|it| it.unfinished_proof(self.scope()))
    }

    /// The floor of the innermost explorer. A file defines the same whether or not that opened.
    pub(super) fn floor(&self) -> Option<usize> {
        let opened = self.reading.explorers.first().map(|open| open.floor);
        opened.max(self.reading.unopened.first().copied())
    }

    fn innermost(&self) -> Answer<&Open> {
        self.reading.explorers.first().ok_or_else(|| {
            Diagnostic::usage("no explorer is open")
                .help("open one with `:step`, `:machine`, `:transform`, `:derive` or `:prove`")
        })
    }

    pub fn explorer(&self) -> Answer<&Explorer> {
        Ok(&self.innermost()?.explorer)
    }

    pub(super) fn state(&self) -> Answer<&State> {
        Ok(self.explorer()?.state())
    }

    /// The error for a command that belongs to another explorer.
    pub(super) fn outside(&self, kind: Kind) -> Diagnostic {
        let error = Diagnostic::usage(format!("this works only inside `:{}`", kind.name()));
        let is_waiting = self.reading.explorers.iter().any(|it| it.explorer.state().kind() == kind);
        if is_waiting { error.help("`:done` returns to it") } else { error }
    }

    pub(super) fn open(&mut self, call: Call, state: State) -> Answer {
        let explorer = Explorer::new(call.text(), state);
        self.reading.explorers.push_front_mut(Open { explorer, floor: self.past.len() });
        self.shown()
    }

    /// Changes the innermost explorer, and shows where that leads.
    fn explore(&mut self, change: impl FnOnce(&mut Explorer) -> Answer<()>) -> Answer {
        let mut open = self.innermost()?.clone();
        change(&mut open.explorer)?;
        self.replace_innermost(open);
        self.shown()
    }

    /// See [`Explorer::pause`].
    pub fn pause(&mut self) {
        let Ok(mut open) = self.innermost().cloned() else { return };
        open.explorer.pause();
        self.replace_innermost(open);
    }

    fn replace_innermost(&mut self, open: Open) {
        self.reading.explorers.drop_first_mut();
        self.reading.explorers.push_front_mut(open);
    }

    pub(super) fn make_move(&mut self, label: &str, state: State) -> Answer {
        self.explore(|explorer| {
            explorer.advance(label, state);
            Ok(())
        })
    }

    fn shown(&self) -> Answer {
        Ok(Reply::Explorer(self.explorer()?.view(self.scope(), self.settings.explorers)))
    }

    /// `:step t`
    pub(super) fn step(&mut self, call: Call) -> Answer {
        let mut reader = call.reader(self.scope())?;
        let judgement = self.posed(reader.judgement()?)?.encoded;
        let theorem = if judgement.ty.is_some() || !judgement.context.is_empty() {
            Some(self.theorem(call)?)
        } else if reader.has_types().is_ok() {
            guard::attempt(|| infer(&judgement, Effort::Search).ok()?.theorem()).flatten()
        } else {
            None
        };
        let reduct = theorem.map_or_else(|| Reduct::untyped(&judgement.term), Reduct::typed);
        self.open(call, State::Step(reduct))
    }

    fn reduct(&self) -> Answer<&Reduct> {
        match self.state() {
            Ok(State::Step(reduct)) => Ok(reduct),
            _ => Err(self.outside(Kind::Step)),
        }
    }

    /// `:beta [K]` and `:delta [K]`
    pub(super) fn reduce(&mut self, reduction: Reduction, mut call: Call) -> Answer {
        let (before, number) = (self.reduct()?, call.count()?);
        let reduct = before.take(reduction, number, self.scope())?;
        self.make_move(&reduction.label(number), State::Step(reduct))
    }

    /// `:deltabar cond|then|else [K]`
    pub(super) fn delta_bar(&mut self, mut call: Call) -> Answer {
        let word = call.word().map(|word| word.text);
        let part = Part::ALL.into_iter().find(|part| Some(part.name()) == word.as_deref());
        let part = part.ok_or_else(|| call.misused("needs the part to keep"))?;
        self.reduce(Reduction::DeltaBar(part), call)
    }

    /// `:redexes`
    pub(super) fn redexes(&mut self, call: Call) -> Answer {
        call.end()?;
        let term = self.reduct()?.term();
        let all = term.redexes().chain(term.delta_bar_redexes(Part::Then));
        let mut redexes = self.listed(&term, all, |redex| (term.subterm(&redex.path), Look::PLAIN));
        for redex in &mut redexes {
            redex.label = redex.label.replace(" then", "");
        }
        Ok(Reply::Redexes { redexes })
    }

    /// `:machine t`
    pub(super) fn open_machine(&mut self, call: Call) -> Answer {
        self.open(call, State::machine(self.program(call)?.term()))
    }

    /// `:transform t`
    pub(super) fn transform(&mut self, call: Call) -> Answer {
        self.open(call, State::transform(self.program(call)?))
    }

    /// `:derive [t]`
    pub(super) fn derive(&mut self, call: Call) -> Answer {
        let derivation = match self.state() {
            Ok(State::Step(reduct)) if call.is_empty() => reduct.derivation(self.scope())?,
            Ok(State::Prove(proof)) if call.is_empty() => proof.derivation().clone(),
            _ => self.theorem(call)?.derivation().clone(),
        };
        self.open(call, State::derive(derivation))
    }

    /// `:normalize`
    pub(super) fn normalize(&mut self, call: Call) -> Answer {
        call.end()?;
        let Ok(State::Derive(cursor)) = self.state() else {
            return Err(self.outside(Kind::Derive));
        };
        self.make_move(":normalize", State::Derive(cursor.normalized(self.scope())?))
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
        if matches!(self.state()?, State::Prove(_)) {
            let error = Diagnostic::usage("a proof does not run");
            return Err(error.help("`:auto` tries to close the goal"));
        }
        self.go_on(None)
    }

    fn go_on(&mut self, count: Option<usize>) -> Answer {
        let strategy = self.settings.explorers.strategy;
        self.explore(|explorer| {
            explorer.go_on(count, strategy);
            Ok(())
        })
    }

    /// `:go K…`
    pub(super) fn go(&mut self, mut call: Call) -> Answer {
        let mut sons = vec![call.number()?.unwrap_or(1)];
        while let Some(son) = call.number()? {
            sons.push(son);
        }
        self.explore(|explorer| sons.iter().try_for_each(|&son| explorer.go(Direction::Son(son))))
    }

    /// `:up [N]`
    pub(super) fn up(&mut self, mut call: Call) -> Answer {
        let count = call.count()?;
        self.explore(|explorer| (0..count).try_for_each(|_| explorer.go(Direction::Up)))
    }

    /// `:back [N]`
    pub(super) fn back(&mut self, mut call: Call) -> Answer {
        let count = call.count()?;
        let moves: Vec<_> = self.explorer()?.moves().take(count).collect();
        let taken = match &moves[..] {
            [] => None,
            [only] => Some(quoted(only)),
            [last, .., first] => Some(format!(
                "{}, from {} to {}",
                counted(moves.len(), "move"),
                quoted(first),
                quoted(last)
            )),
        };
        let reply = self.explore(|explorer| explorer.back(count))?;
        self.notes.extend(taken.map(|it| format!("took back {it}")));
        Ok(reply)
    }

    /// `:show`
    pub(super) fn show(&mut self, call: Call) -> Answer {
        call.end()?;
        match self.state()? {
            State::Prove(proof) => Ok(Reply::Explorer(explore::prove::drawn(proof, self.scope()))),
            _ => self.shown(),
        }
    }

    /// `:history`
    pub(super) fn history(&mut self, call: Call) -> Answer {
        call.end()?;
        Ok(Reply::History { history: self.explorer()?.history(self.scope()) })
    }

    /// `:branches`
    pub(super) fn branches(&mut self, call: Call) -> Answer {
        call.end()?;
        Ok(Reply::Branches { branches: self.explorer()?.branches(self.scope()) })
    }

    /// `:switch K`
    pub(super) fn switch(&mut self, mut call: Call) -> Answer {
        let number = call.number()?.ok_or_else(|| call.misused("needs the number of a branch"))?;
        call.end()?;
        self.explore(|explorer| explorer.switch(number))
    }

    /// `:done`
    pub(super) fn done(&mut self, call: Call) -> Answer {
        call.end()?;
        let left = self.state()?.prompt();
        if self.purpose != Purpose::Use {
            self.reading.given_up.extend(unfinished(self.state()?, self.scope()));
        }
        self.reading.explorers.drop_first_mut();
        Ok(Reply::done(format!("left `:{left}`")))
    }
}
