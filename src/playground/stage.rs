//! The open explorer beside the log: its pictures, and the moves that a click can make.

use serde::Serialize;

use super::spans::{self, Span};
use crate::base::Limit;
use crate::draw::{Document, Proof, Step};
use crate::explore::view::View;
use crate::explore::{Clickable, FORMATS, Live, SHRINKING};
use crate::session::{Outcome, Reply, Script, Session};
use crate::syntax::Text;

/// A picture is drawn after each move, so it may cost less than an export.
const LIMITS: [(Limit, u64); 2] = [(Limit::Timeout, 2_000), (Limit::Tree, 500_000)];
/// A narrower panel scrolls.
const NARROWEST: f64 = 460.0;

const GRAPH_FORMATS: &[&str] = &["svg", "latex", "dot", "text"];
const DERIVATION_FORMATS: &[&str] = &["svg", "latex", "html", "json", "coq", "text"];

#[derive(Default, Serialize)]
pub struct Stage {
    prompt: &'static str,
    /// The command that opened it.
    title: String,
    /// What the picture does not show.
    state: Vec<Span>,
    /// The stepper's term. Each piece has the commands of the redexes around it, innermost last.
    term: Vec<(Span, Vec<String>)>,
    moves: Vec<Move>,
    /// Redexes or rules.
    choices: Vec<Move>,
    /// SVG.
    picture: Option<String>,
    plot: Option<String>,
    /// Each format, and the extension of its files.
    exports: Vec<(&'static str, &'static str)>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Move {
    label: String,
    command: String,
    /// What it would leave.
    detail: String,
    /// Whether the user has to finish the command.
    is_template: bool,
}

impl Move {
    fn new(label: &str, command: &str) -> Self {
        Self {
            label: label.into(),
            command: command.into(),
            detail: String::new(),
            is_template: false,
        }
    }
}

/// `None` if no explorer is open.
pub fn of(session: &Session, width: f64, columns: usize) -> Option<Stage> {
    let (explorer, mut session) = (session.explorer().ok()?, session.clone());
    for (limit, most) in LIMITS {
        session.settings.limits[limit] = most;
    }
    let title = Text::from(explorer.labels()[0]).clipped(200).to_string();
    let mut stage = Stage { prompt: session.prompt(), title, ..Stage::default() };
    let width = width.max(NARROWEST);
    let drawn = session.guarded(|| {
        stage.show_live(explorer.live(session.scope(), width));
        stage.show_view(&session, (width * SHRINKING) as usize, columns);
    });
    if let Err(error) = drawn {
        let error = error.without_help().note("so there is no picture; the commands still work");
        stage.state = spans::of(&Outcome::of_warnings(vec![error]), columns, true);
    }
    let (moves, formats): (&[_], _) = match stage.prompt {
        "step" => (&["Next", "Back", "Run"], GRAPH_FORMATS),
        "derive" => (&["Up", "Back", "Normalize"], DERIVATION_FORMATS),
        "prove" => (&["Back", "Qed"], DERIVATION_FORMATS),
        _ => (&["Next", "Back", "Up", "Run"], GRAPH_FORMATS),
    };
    let moves = moves.iter().chain(&["Done"]);
    stage.moves = moves.map(|it| Move::new(it, &format!(":{}", it.to_lowercase()))).collect();
    let formats = FORMATS.iter().filter(|(name, _)| formats.contains(name));
    stage.exports = formats.map(|(name, extensions)| (*name, extensions[0])).collect();
    Some(stage)
}

/// A session is a value, so asking a copy leaves no trace.
fn ask(session: &Session, command: &str) -> Outcome {
    session.clone().answer(&Script::of_text(command), 0)
}

impl Stage {
    fn show_live(&mut self, Live { term, graph, plot }: Live) {
        (self.picture, self.plot) = (graph, plot);
        let Some((term, redexes)) = term else { return };
        self.choices = redexes.iter().map(|it| Move::new(&it.label, &it.command)).collect();
        let unbroken = spans::of(&Ok(Reply::Term { term }).into(), usize::MAX / 8, false);
        self.term = cut(unbroken, &redexes);
    }

    fn show_view(&mut self, session: &Session, width: usize, columns: usize) {
        let draw = |proof: Proof, link: &dyn Fn(&Proof, &[usize]) -> Option<String>| {
            let mut links = Vec::new();
            visit(&proof, &mut Vec::new(), &mut |node, way| links.push(link(node, way)));
            Some(Document { lemmas: Vec::new(), proof }.live_svg(width, &links))
        };
        let mut shown = ask(session, ":show");
        match &mut shown.result {
            Ok(Reply::Explorer(View::Derive(state))) => {
                self.picture = draw(state.drawing.clone(), &|_, way| match way {
                    [] => state.opens.then(|| ":go 1".to_owned()),
                    _ => Some(way.iter().fold(":go".to_owned(), |go, son| format!("{go} {son}"))),
                });
                return;
            }
            Ok(Reply::Explorer(View::Prove(state))) => {
                let goal = |node: &Proof, _: &[usize]| match node.step {
                    Step::Open { goal } => Some(format!(":goal {goal}")),
                    _ => None,
                };
                self.picture = state.drawing.take().and_then(|proof| draw(proof, &goal));
                self.choices = rules(session);
            }
            Ok(Reply::Explorer(View::Step(_))) if !self.term.is_empty() => return,
            _ => {}
        }
        self.state = spans::of(&shown, columns, true);
    }
}

/// In preorder, each with the premises that lead to it, counted from 1.
fn visit(proof: &Proof, way: &mut Vec<usize>, each: &mut impl FnMut(&Proof, &[usize])) {
    each(proof, way);
    for (premise, number) in proof.premises().iter().zip(1..) {
        way.push(number);
        visit(premise, way, each);
        way.pop();
    }
}

fn rules(session: &Session) -> Vec<Move> {
    let Ok(Reply::Rules { mut rules }) = ask(session, ":rules").result else { return Vec::new() };
    rules.sort_by_key(|it| it.is_template);
    let rules = rules.into_iter().map(|it| Move {
        detail: it.leaves.to_string(),
        is_template: it.is_template,
        ..Move::new(&it.label, &it.line)
    });
    let auto = Move { detail: "searches for the rest".to_owned(), ..Move::new("auto", ":auto") };
    rules.chain([auto]).collect()
}

/// Cuts the spans of a term wherever a redex starts or ends.
fn cut(spans: Vec<Span>, redexes: &[Clickable]) -> Vec<(Span, Vec<String>)> {
    let (mut pieces, mut offset) = (Vec::<(Span, Vec<String>)>::new(), 0);
    for (text, classes) in spans {
        for c in text.chars() {
            let around = redexes.iter().filter(|it| it.place.contains(&offset));
            let around = around.map(|it| &it.command);
            match pieces.last_mut() {
                Some(((text, own), commands))
                    if *own == classes && around.clone().eq(&*commands) =>
                {
                    text.push(c);
                }
                _ => pieces.push(((c.to_string(), classes.clone()), around.cloned().collect())),
            }
            offset += c.len_utf8();
        }
    }
    pieces
}
