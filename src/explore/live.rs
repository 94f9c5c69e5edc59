//! The stepper, K_B and T(M) as pictures that can be clicked.

use std::ops::Range;

use super::pictures::{self, Frame, largest_close_up};
use super::stepper::{Reduct, command};
use super::{Explorer, State};
use crate::calculus::reduction::{Redex, numbered};
use crate::draw::{Chart, Picture};
use crate::syntax::print::Look;
use crate::syntax::text::Cue;
use crate::syntax::{Printer, Scope, Style, Text};

/// Each redex costs a printing of the term, and may unfold a name.
const MOST_REDEXES: usize = 24;
/// A larger pure term is not worth printing that often.
const MOST_NODES: u32 = 20_000;
/// A tree that is drawn whole has at most this many nodes.
const SMALL_TREE: usize = 24;
/// A close-up has this many even if the panel must scroll.
const SMALLEST: usize = 7;
/// The steps and the depths in a chart of vect_d.
const MOST_STEPS: usize = 40;
const MOST_DEPTHS: usize = 8;

/// A picture may be this much wider than its panel, which shrinks it.
pub const SHRINKING: f64 = 1.2;
/// The height of a graph in pixels, alone and under a plot.
const HIGHEST: f64 = 760.0;
const HIGHEST_UNDER_A_PLOT: f64 = 460.0;

#[derive(Clone, Copy)]
struct Room {
    width: f64,
    height: f64,
}

#[derive(Default)]
pub struct Live {
    /// The stepper's term, and the first of its redexes, each before those inside it.
    pub term: Option<(Text, Vec<Clickable>)>,
    /// SVG.
    pub graph: Option<String>,
    pub plot: Option<String>,
}

pub struct Clickable {
    pub place: Range<usize>,
    /// Such as `β 2`.
    pub label: String,
    pub command: String,
}

impl Explorer {
    /// For a panel of this `width`. Empty for a derivation and a proof, whose views have their drawings.
    pub fn live(&self, scope: &Scope, width: f64) -> Live {
        let mut live = Live::default();
        let has_plot = !matches!(self.state(), State::Machine(_));
        let height = if has_plot { HIGHEST_UNDER_A_PLOT } else { HIGHEST };
        let room = Room { width: width * SHRINKING, height };
        let graph = match self.state() {
            State::Step(reduct) => {
                live.term = with_redexes(reduct, scope);
                live.plot = self.vectors().map(|chart| chart.svg(width));
                close_up(room, |it| {
                    pictures::reduction_graph(scope, reduct, self.reducts().skip(1), it)
                })
            }
            State::Machine(cursor) => tree(room, |it| pictures::computation(scope, cursor, it)),
            State::Transform(cursor) => {
                live.plot = pictures::measures_so_far(cursor).svg();
                tree(room, |it| pictures::places(scope, cursor, it, it.is_close_up))
            }
            State::Derive(_) | State::Prove(_) => return live,
        };
        Live { graph: Some(graph.svg()), ..live }
    }

    fn vectors(&self) -> Option<Chart> {
        let column = |reduct: &Reduct| {
            let mut vect = reduct.vect()?;
            let ifs = vect.pop()?;
            vect.truncate(MOST_DEPTHS);
            Some((reduct.step_count().to_string(), [vect, vec![ifs]].concat()))
        };
        let mut columns: Vec<_> =
            self.reducts().take(MOST_STEPS).map(column).collect::<Option<_>>()?;
        columns.reverse();
        let depths = (0..columns.last()?.1.len() - 1).map(|depth| format!("depth {depth}"));
        let rows = depths.chain(["if".to_owned()]).collect();
        Some(Chart { title: "vect: the λ at each depth, and the ifs".to_owned(), rows, columns })
    }
}

fn frame(most: usize, is_close_up: bool) -> Frame {
    Frame { most, is_close_up, is_text: false, is_live: true }
}

/// The page has a heading of its own, and a click shows what a note would say is left out.
fn bare(picture: Picture) -> Picture {
    Picture { title: String::new(), notes: Vec::new(), ..picture }
}

fn close_up(room: Room, draw: impl Fn(Frame) -> Picture) -> Picture {
    largest_close_up(
        SMALLEST,
        |most| bare(draw(frame(most, true))),
        |it| it.fits(room.width, room.height),
    )
}

/// The whole of a small tree, which then stands still while the user walks in it.
fn tree(room: Room, draw: impl Fn(Frame) -> Picture) -> Picture {
    let whole = Some(draw(frame(SMALL_TREE, false))).filter(|it| it.notes.is_empty()).map(bare);
    let serves = |it: &Picture| it.has_current() && it.fits(room.width, room.height);
    whole.filter(serves).unwrap_or_else(|| close_up(room, draw))
}

fn with_redexes(reduct: &Reduct, scope: &Scope) -> Option<(Text, Vec<Clickable>)> {
    let term = Some(reduct.term()).filter(|it| it.size_hint() <= MOST_NODES)?;
    let redexes: Vec<_> = numbered(term.redexes()).take(MOST_REDEXES).collect();
    let term = redexes.iter().fold(term, |term, (redex, _)| term.exposing(&redex.path));
    let look = Look { marks: reduct.is_stratified(), ..Look::PLAIN };
    let print = |redex| Printer::new(scope).term_as(&term, Look { redex, ..look });
    let mut clickable = Vec::new();
    for (Redex { reduction, path }, number) in &redexes {
        let (label, command) = (reduction.label(*number), command(*reduction, *number));
        clickable.push(Clickable { place: marked(&print(Some(path)))?, label, command });
    }
    Some((
        Text::styled(if look.marks { Style::Depth(0) } else { Style::Code }, print(None)),
        clickable,
    ))
}

/// Where the redex stands out.
fn marked(text: &Text) -> Option<Range<usize>> {
    let mut cues = text.cues().iter().skip_while(|(_, cue)| *cue != Cue::Push(Style::Redex));
    let (start, mut open) = (cues.next()?.0, 1);
    let (end, _) = cues.find(|(_, cue)| {
        open += i32::from(matches!(cue, Cue::Push(_))) - i32::from(*cue == Cue::Pop);
        open == 0
    })?;
    Some(start..*end)
}
