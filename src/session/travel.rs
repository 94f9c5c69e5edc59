//! Time travel. Environments are values, so going to one costs nothing.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::env::{Entry, Env, Key};
use super::{Answer, Call, Reply, Session};
use crate::base::diagnostic::counted;
use crate::base::persistent::Stack;
use crate::base::{Diagnostic, ErrorKind, Name};

impl Session {
    /// `:undo [N]`
    pub(super) fn undo(&mut self, mut call: Call) -> Answer {
        let mut count = call.count()?;
        if let Some(floor) = self.floor() {
            count = count.min(self.past.len().saturating_sub(floor));
            if count == 0 {
                return Err(Diagnostic::usage(
                    "no definition has changed since the explorer opened",
                )
                .help("`:back` takes a move back")
                .help("to undo an earlier definition, first leave with `:done`"));
            }
        }
        self.travel(count, "undo", |session| {
            (&mut session.past, &mut session.future, &mut session.env)
        })
    }

    /// `:redo [N]`
    pub(super) fn redo(&mut self, mut call: Call) -> Answer {
        self.travel(call.count()?, "redo", |session| {
            (&mut session.future, &mut session.past, &mut session.env)
        })
    }

    fn travel(
        &mut self,
        count: usize,
        verb: &str,
        stacks: fn(&mut Self) -> (&mut Envs, &mut Envs, &mut Env),
    ) -> Answer {
        let start = self.env.clone();
        let (ahead, behind, env) = stacks(self);
        if ahead.is_empty() {
            return Err(Diagnostic::usage(format!("there is nothing to {verb}")));
        }
        for _ in 0..count {
            let Some(next) = ahead.first().cloned() else { break };
            ahead.drop_first_mut();
            behind.push_front_mut(std::mem::replace(env, next));
        }
        let longer = if start.len() > env.len() { &start } else { &*env };
        let changed = longer.newest().take(start.len().abs_diff(env.len()));
        let what = match changed.filter(|entry| !entry.is_constructor()).collect::<Vec<_>>()[..] {
            [] => "a change".to_owned(),
            [only] => format!("the definition of `{}`", only.name()),
            ref several => counted(several.len(), "definition"),
        };
        Ok(Reply::done(format!("{verb}ne: {what}")))
    }

    /// `:checkpoint NAME`
    pub(super) fn checkpoint(&mut self, mut call: Call) -> Answer {
        let name = Name::new(&call.last_word("a name")?.text);
        let moved = self.checkpoints.insert(name, self.env.clone()).is_some();
        Ok(Reply::done(format!("checkpoint `{name}` {}", if moved { "moved here" } else { "set" })))
    }

    /// `:restore NAME`
    pub(super) fn restore(&mut self, call: Call) -> Answer {
        let (name, env) = self.named_checkpoint(call)?;
        self.advance(env);
        Ok(Reply::done(format!("restored `{name}`; `:undo` goes back")))
    }

    /// `:diff NAME`
    pub(super) fn diff(&mut self, call: Call) -> Answer {
        fn by_name(env: &Env) -> FxHashMap<Key, &Rc<Entry>> {
            env.visible().into_iter().map(|entry| (entry.key(), entry)).collect()
        }
        let (_, old) = self.named_checkpoint(call)?;
        let (then, now) = (by_name(&old), by_name(&self.env));
        let (mut added, mut changed, mut before) = (Vec::new(), Vec::new(), Vec::new());
        for entry in self.env.visible() {
            match then.get(&entry.key()) {
                None => added.push(self.summary(entry)),
                Some(earlier) if !Rc::ptr_eq(earlier, entry) => {
                    changed.push(self.summary(entry));
                    before.push(self.summary(earlier));
                }
                Some(_) => {}
            }
        }
        let removed = old.visible().into_iter().filter(|entry| !now.contains_key(&entry.key()));
        Ok(Reply::Diff {
            added,
            removed: removed.map(|it| self.summary(it)).collect(),
            changed,
            before,
        })
    }

    fn named_checkpoint(&self, mut call: Call) -> Answer<(Name, Env)> {
        let word = call.last_word("the name of a checkpoint")?;
        let name = Name::new(&word.text);
        self.checkpoints.get(&name).map(|env| (name, env.clone())).ok_or_else(|| {
            let mut known: Vec<_> = self.checkpoints().map(|name| format!("`{name}`")).collect();
            known.sort();
            let error =
                Diagnostic::new(ErrorKind::Scope, format!("there is no checkpoint `{name}`"));
            if known.is_empty() {
                error.help("`:checkpoint NAME` sets one")
            } else {
                error.note(format!("the checkpoints are {}", known.join(", ")))
            }
        })
    }
}

type Envs = Stack<Env>;
