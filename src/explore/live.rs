//! An explorer as pictures that can be clicked, and the ways on from where it is.

use std::ops::Range;

use super::cursor::Direction;
use super::drawing::drawing;
use super::pictures::{self, Frame, STAY, largest_close_up};
use super::stepper::{Reduct, command};
use super::{Explorer, State, derive, prove};
use crate::calculus::reduction::{Part, Redex, Reduction, numbered};
use crate::draw::{Chart, Document, Picture, Proof, Step};
use crate::print::text::Cue;
use crate::print::{Look, Printer, Style, Text};
use crate::program::Scope;

/// Each redex costs a printing of the term, and may unfold a name.
const MOST_REDEXES: usize = 24;
/// Each of these has three δ̄ redexes.
const MOST_IFS: usize = 4;
/// A larger pure term is not worth printing that often.
const MOST_NODES: u32 = 20_000;
/// A tree that is drawn whole has at most this many nodes.
const SMALL_TREE: usize = 24;
/// A close-up has this many even if the panel must scroll.
const SMALLEST: usize = 5;
/// It then has room for this many reducts.
const MOST_ABREAST: usize = 3;
/// The steps and the depths in a chart of vect_d.
const MOST_STEPS: usize = 40;
const MOST_DEPTHS: usize = 8;
/// The characters of a son that its choice shows.
const GLIMPSE: usize = 48;

/// In pixels.
#[derive(Clone, Copy)]
pub struct Room {
    pub width: f64,
    pub height: f64,
    pub plot_width: f64,
}

impl Room {
    /// How long the lines of a box may be, if up to this many are to stand side by side.
    fn columns(self, boxes: usize) -> usize {
        const CHARACTER: f64 = 8.5;
        const AROUND_A_BOX: f64 = 44.0;
        const FEWEST: usize = 15;
        let columns = |boxes| ((self.width / boxes as f64 - AROUND_A_BOX) / CHARACTER) as usize;
        (1..=boxes.max(1)).rev().map(columns).find(|&it| it >= FEWEST).unwrap_or(FEWEST)
    }
}

#[derive(Default)]
pub struct Live {
    /// The stepper's term.
    pub term: Option<Text>,
    /// The first of its redexes, each before those inside it. In a tree, the sons of the node.
    pub choices: Vec<Clickable>,
    /// SVG, as are the next two.
    pub picture: Option<String>,
    pub legend: Vec<String>,
    pub plot: Option<String>,
    /// The link of the picture's current node.
    pub current: &'static str,
}

pub struct Clickable {
    /// Where a redex is in the term.
    pub place: Range<usize>,
    /// Whether a click there means it. One on an `if` cannot tell which of its parts δ̄ is to keep.
    pub owns_place: bool,
    /// Such as `β 2`.
    pub label: String,
    /// What it leads to.
    pub detail: String,
    pub command: String,
}

impl Explorer {
    pub fn live(&self, scope: &Scope, room: Room) -> Live {
        let mut live = Live { choices: self.sons(scope), current: STAY, ..Live::default() };
        let graph = match self.state() {
            State::Step(reduct) => {
                if let Some((term, redexes)) = with_redexes(reduct, scope) {
                    (live.term, live.choices) = (Some(term), redexes);
                }
                live.plot = self.vectors().map(|chart| chart.svg(room.plot_width));
                let reducts = reduct.term().redexes().take(MOST_ABREAST).count();
                close_up(room, reducts, |it| {
                    pictures::reduction_graph(scope, reduct, self.reducts().skip(1), it)
                })
            }
            State::Machine(cursor) => tree(room, 2, |it| pictures::computation(scope, cursor, it)),
            State::Transform(cursor) => {
                live.plot = pictures::measures_so_far(cursor).svg(room.plot_width);
                tree(room, 3, |it| pictures::places(scope, cursor, it, it.is_close_up))
            }
            State::Derive(cursor) => {
                let current = if cursor.node.is_constant() { ":go 1" } else { STAY };
                let link = |_: &Proof, way: &[usize]| match way {
                    [] => Some(current.to_owned()),
                    _ => Some(way.iter().fold(":go".to_owned(), |go, son| format!("{go} {son}"))),
                };
                let picture = linked(derive::drawing_at(cursor, scope).proof, room, link);
                return Live { picture: Some(picture), current, ..live };
            }
            State::Prove(proof) => {
                let mut drawn = drawing(scope, std::slice::from_ref(proof.derivation())).proof;
                prove::show_resources(&mut drawn, &proof.goals(scope));
                let link = |node: &Proof, _: &[usize]| match node.step {
                    Step::Open { goal } => Some(format!(":goal {goal}")),
                    _ => None,
                };
                return Live {
                    picture: Some(linked(drawn, room, link)),
                    current: ":goal 1",
                    ..live
                };
            }
        };
        let (picture, legend) = graph.svg_parts();
        Live { picture: Some(picture), legend, ..live }
    }

    fn sons(&self, scope: &Scope) -> Vec<Clickable> {
        let son = |number| {
            let state = self.state().moved(Direction::Son(number)).ok()?;
            Some(Clickable {
                place: 0..0,
                owns_place: false,
                label: format!("go {number}"),
                detail: state.brief(scope).clipped(GLIMPSE).to_string(),
                command: format!(":go {number}"),
            })
        };
        (1..).map_while(son).collect()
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

fn frame(most: usize, is_close_up: bool, columns: usize) -> Frame {
    Frame { most, is_close_up, is_text: false, is_live: true, columns: Some(columns) }
}

/// With boxes so narrow that this many fit `abreast`.
fn close_up(room: Room, abreast: usize, draw: impl Fn(Frame) -> Picture) -> Picture {
    largest_close_up(
        SMALLEST,
        |most| draw(frame(most, true, room.columns(abreast))),
        |it| it.graph_fits(room.width, room.height),
    )
}

/// The whole of a small tree, which then stands still while the user walks in it.
fn tree(room: Room, abreast: usize, draw: impl Fn(Frame) -> Picture) -> Picture {
    let whole = draw(frame(SMALL_TREE, false, room.columns(1)));
    let is_complete = whole.notes.is_empty() && whole.has_current();
    if is_complete && whole.graph_fits(room.width, room.height) {
        return whole;
    }
    close_up(room, abreast, draw)
}

/// `link` is given each node, and the premises that lead to it, counted from 1.
fn linked(proof: Proof, room: Room, link: impl Fn(&Proof, &[usize]) -> Option<String>) -> String {
    let (mut links, mut todo) = (Vec::new(), vec![(&proof, Vec::new())]);
    while let Some((node, way)) = todo.pop() {
        links.push(link(node, &way));
        let premises = node.premises().iter().enumerate().rev();
        todo.extend(premises.map(|(position, it)| (it, [&way[..], &[position + 1]].concat())));
    }
    Document { lemmas: Vec::new(), proof }.live_svg(room.width, &links)
}

fn with_redexes(reduct: &Reduct, scope: &Scope) -> Option<(Text, Vec<Clickable>)> {
    let term = Some(reduct.term()).filter(|it| it.size_hint() <= MOST_NODES)?;
    let ifs = term.all_delta_bar_redexes().take(MOST_IFS * Part::ALL.len());
    let redexes: Vec<_> = numbered(term.redexes().take(MOST_REDEXES).chain(ifs)).collect();
    let term = redexes.iter().fold(term, |term, (redex, _)| term.exposing(&redex.path));
    let look = Look { marks: reduct.is_stratified(), ..Look::PLAIN };
    let print = |redex| Printer::new(scope).term_as(&term, Look { redex, ..look });
    let mut clickable = Vec::new();
    for (Redex { reduction, path }, number) in &redexes {
        clickable.push(Clickable {
            place: marked(&print(Some(path)))?,
            owns_place: !matches!(reduction, Reduction::DeltaBar(_)),
            label: reduction.label(*number),
            detail: in_words(*reduction).to_owned(),
            command: command(*reduction, *number),
        });
    }
    let style = if look.marks { Style::Depth(0) } else { Style::Code };
    Some((Text::styled(style, print(None)), clickable))
}

/// A reader knows β and δ.
fn in_words(reduction: Reduction) -> &'static str {
    match reduction {
        Reduction::Beta | Reduction::Delta => "",
        Reduction::DeltaBar(Part::Condition) => "only the condition",
        Reduction::DeltaBar(Part::Then) => "the first branch",
        Reduction::DeltaBar(Part::Else) => "the other branch",
    }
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
