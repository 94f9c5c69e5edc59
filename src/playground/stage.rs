//! The open explorer beside the log: its pictures, and the moves that a click can make.

use serde::{Deserialize, Serialize};

use super::moves::{self, Move};
use super::spans::{self, Span};
use crate::base::Limit;
use crate::explore::{Clickable, Live, Room, State};
use crate::print::Text;
use crate::render::Options;
use crate::session::{Outcome, Reply, Session};

/// A picture is drawn after each move, so it may cost less than an export.
const LIMITS: [(Limit, u64); 2] = [(Limit::Timeout, 2_000), (Limit::Tree, 500_000)];

/// In pixels, but for the columns of text.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Panel {
    width: f64,
    height: f64,
    plot_width: f64,
    columns: usize,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Scene"))]
pub struct Stage {
    /// The command that opened it.
    title: String,
    /// What the log would show, where that is not the picture or the term.
    state: Vec<Span>,
    /// The stepper's term.
    term: Vec<Piece>,
    moves: Vec<Move>,
    /// Redexes, sons or rules.
    choices: Vec<Move>,
    /// SVG, as are the next two.
    picture: Option<String>,
    legend: Vec<String>,
    plot: Option<String>,
    /// The command of the picture's current node.
    current: &'static str,
    exports: Vec<Move>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Piece {
    span: Span,
    /// The commands of the redexes around it.
    redexes: Vec<String>,
    /// That of the innermost one that a click can mean.
    command: Option<String>,
}

/// `None` if no explorer is open.
pub fn of(session: &Session, panel: Panel) -> Option<Stage> {
    let (explorer, mut session) = (session.explorer().ok()?, session.clone());
    let Panel { width, height, plot_width, columns } = panel;
    for (limit, most) in LIMITS {
        session.settings.limits[limit] = most;
    }
    let mut stage = Stage {
        title: Text::from(explorer.labels()[0]).clipped(200).to_string(),
        moves: moves::of(explorer, &session),
        exports: moves::exports(explorer, &session),
        ..Stage::default()
    };
    let drawn = session.guarded(|| {
        stage.show(explorer.live(session.scope(), Room { width, height, plot_width }));
        stage.choices.extend(moves::rules(&session));
        if stage.term.is_empty() && !matches!(explorer.state(), State::Derive(_)) {
            let view = explorer.view(session.scope(), session.settings.explorers);
            stage.state = spans::of(&Ok(Reply::Explorer(view)).into(), columns, true);
        }
    });
    if let Err(error) = drawn {
        let error = error.without_help().note("so there is no picture; the commands still work");
        stage.state = spans::of(&Outcome::of_warnings(vec![error]), columns, true);
    }
    Some(stage)
}

impl Stage {
    fn show(&mut self, Live { term, choices, picture, legend, plot, current }: Live) {
        (self.picture, self.legend, self.plot, self.current) = (picture, legend, plot, current);
        self.choices = choices.iter().map(Move::from).collect();
        if let Some(term) = term {
            let unbroken = spans::of(&Ok(Reply::Term { term }).into(), Options::UNBOUNDED, false);
            self.term = cut(unbroken, &choices);
        }
    }
}

/// Cuts the spans of a term wherever a redex starts or ends.
fn cut(spans: Vec<Span>, redexes: &[Clickable]) -> Vec<Piece> {
    let (mut pieces, mut offset) = (Vec::<Piece>::new(), 0);
    for Span(text, classes) in spans {
        for c in text.chars() {
            let around = redexes.iter().filter(|it| it.place.contains(&offset));
            let commands = around.clone().map(|it| &it.command);
            match pieces.last_mut() {
                Some(Piece { span: Span(text, own), redexes, .. })
                    if *own == classes && commands.clone().eq(&*redexes) =>
                {
                    text.push(c);
                }
                _ => pieces.push(Piece {
                    span: Span(c.to_string(), classes.clone()),
                    redexes: commands.cloned().collect(),
                    command: around.rev().find(|it| it.owns_place).map(|it| it.command.clone()),
                }),
            }
            offset += c.len_utf8();
        }
    }
    pieces
}
