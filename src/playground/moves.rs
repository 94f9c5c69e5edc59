//! The buttons of an explorer. Each is a command.

use std::path::Path;

use serde::Serialize;

use crate::base::Name;
use crate::explore::{Clickable, Explorer, FORMATS, State};
use crate::prove::Proof;
use crate::session::reply::Applicable;
use crate::session::{Reply, Script, Session};

const GRAPH_FORMATS: &[&str] = &["svg", "latex", "dot", "text"];
const DERIVATION_FORMATS: &[&str] = &["svg", "latex", "html", "json", "coq", "text"];

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Move {
    label: String,
    command: String,
    /// What it would leave.
    detail: String,
    is_disabled: bool,
    /// Whether two quick clicks mean it twice.
    repeats: bool,
    /// Whether it means the same wherever the explorer is, so that it need not wait for the picture.
    is_timeless: bool,
    /// What the user has to put in before the command runs.
    blank: Option<Blank>,
    /// What the user must agree to, as it loses something.
    question: Option<&'static str>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Blank {
    /// What stands for it, at the end of the command.
    text: String,
    advice: &'static str,
}

impl Move {
    fn new(label: &str, command: &str) -> Self {
        Self { label: label.into(), command: command.into(), ..Self::default() }
    }
}

impl From<&Clickable> for Move {
    fn from(choice: &Clickable) -> Self {
        Self { detail: choice.detail.clone(), ..Self::new(&choice.label, &choice.command) }
    }
}

/// Those that the explorer always has.
pub fn of(explorer: &Explorer, session: &Session) -> Vec<Move> {
    let next = Move { repeats: true, is_timeless: true, ..Move::new("Next", ":next") };
    let up = Move { repeats: true, is_disabled: !explorer.can_go_up(), ..Move::new("Up", ":up") };
    let (run, done) = (Move::new("Run", ":run"), Move::new("Done", ":done"));
    let count = explorer.moves_since_pause();
    let back = if count > 1 { format!(":back {count}") } else { ":back".to_owned() };
    let back = Move { repeats: true, is_disabled: count == 0, ..Move::new("Back", &back) };
    match explorer.state() {
        State::Step(_) => vec![next, back, run, done],
        State::Machine(_) | State::Transform(_) => vec![next, back, up, run, done],
        State::Derive(_) => vec![up, back, Move::new("Normalize", ":normalize"), done],
        State::Prove(proof) => {
            let question = Some("Give this proof up? Only Qed keeps it.");
            vec![back, qed(proof, session), Move { question, ..done }]
        }
    }
}

fn qed(proof: &Proof, session: &Session) -> Move {
    let qed = Move { is_disabled: proof.goal_count() > 0, ..Move::new("Qed", ":qed") };
    if !proof.derivation().context().is_empty() {
        let question =
            "A judgement with a context cannot have a name. Check this proof and close it?";
        return Move { question: Some(question), ..qed };
    }
    let name = Name::new("lemma").avoiding(|name| session.scope().global(name).is_some());
    let blank = Blank { text: name.to_string(), advice: "Name the proof, and press Enter." };
    Move { command: format!(":qed {name}"), blank: Some(blank), ..qed }
}

/// The rules that apply to the goal, if a proof has one.
pub fn rules(session: &Session) -> Vec<Move> {
    let listed = session.clone().answer(&Script::of_text(":rules"), 0).result;
    let Ok(Reply::Rules { mut rules }) = listed else { return Vec::new() };
    rules.sort_by_key(|it| it.placeholder.is_some());
    let (ready, templates) = rules.split_at(rules.partition_point(|it| it.placeholder.is_none()));
    let rule = |it: &Applicable| {
        let advice = "Put in the rule's argument, and press Enter.";
        match it.placeholder {
            None => Move { detail: it.leaves.to_string(), ..Move::new(&it.label, &it.line) },
            Some(text) => Move {
                blank: Some(Blank { text: text.into(), advice }),
                ..Move::new(&format!("{} …", it.label), &it.line)
            },
        }
    };
    let auto = Move { detail: "searches for the rest".to_owned(), ..Move::new("auto", ":auto") };
    ready.iter().map(rule).chain([auto]).chain(templates.iter().map(rule)).collect()
}

/// Each writes what is on the screen, to a file that is not there yet.
pub fn exports(explorer: &Explorer, session: &Session) -> Vec<Move> {
    let (formats, options) = match explorer.state() {
        State::Derive(_) if explorer.can_go_up() => (DERIVATION_FORMATS, "here=yes "),
        State::Derive(_) | State::Prove(_) => (DERIVATION_FORMATS, ""),
        _ => (GRAPH_FORMATS, ""),
    };
    let export = |(format, extensions): &(&str, &[&str])| {
        let file = |stem: Name| format!("{stem}.{}", extensions[0]);
        let is_taken = |stem| session.files.is_occupied(Path::new(&file(stem)));
        let file = file(Name::new(session.prompt()).avoiding(is_taken));
        Move::new(format, &format!(":export {options}{format} {file}"))
    };
    FORMATS.iter().filter(|(name, _)| formats.contains(name)).map(export).collect()
}
