//! The graph of the reducts of a term.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Frame;
use super::captions::{FULL, STAY, WIDTH, close_up, finished, line, picture, stops_early};
use crate::calculus::Term;
use crate::calculus::reduction::{Reduction, numbered};
use crate::draw::{Edge, Node, Picture, Stroke, Tone, wrapped};
use crate::explore::stepper::{Reduct, command};
use crate::print::{Look, Printer};
use crate::program::Scope;

/// A graph is cut when its terms have this many nodes in all.
const MOST_TERM_NODES: u64 = 5_000_000;
/// The same for each half of a close-up, of which several may be tried.
const MOST_CLOSE_UP_NODES: u64 = 500_000;
/// The boxes of a close-up are narrow, so that the reducts of a term can stand side by side.
const BOX_COLUMNS: usize = 36;
const BOX_LINES: usize = 5;
/// Where room is short, the whole term is shown beside the picture.
const FEW_LINES: usize = 4;
/// How much of a long term is shown before the place where it changed.
const LEAD: usize = 16;

/// Terms and the steps between them. Terms that are α-equal are one node.
#[derive(Default)]
struct Graph {
    terms: Vec<Term>,
    numbers: FxHashMap<Term, usize>,
    edges: Vec<Edge>,
    /// Two redexes of one kind that give the same term are one edge.
    joined: FxHashSet<(usize, usize, &'static str)>,
    /// The sizes of the terms that were reduced, once for each step.
    work: u64,
    /// The commands that lead to each term from the current one.
    links: FxHashMap<usize, String>,
}

impl Graph {
    fn number(&mut self, term: Term) -> usize {
        *self.numbers.entry(term.expand()).or_insert_with(|| {
            self.terms.push(term);
            self.terms.len() - 1
        })
    }

    fn join(&mut self, from: usize, to: usize, reduction: Reduction, label: String) {
        let stroke = if reduction == Reduction::Beta { Stroke::Solid } else { Stroke::Dashed };
        if self.joined.insert((from, to, reduction.symbol())) {
            self.edges.push(Edge { from, to, label, stroke });
        }
    }

    /// Adds the steps that lead through `earlier` to `last`, and gives the number of its term.
    fn follow<'a>(&mut self, earlier: &[&'a Reduct], last: &'a Reduct) -> usize {
        let mut before = None;
        for (reduct, age) in earlier.iter().rev().chain([&last]).zip((0..=earlier.len()).rev()) {
            let to = self.number(reduct.term());
            self.links.insert(to, if age == 0 { STAY.to_owned() } else { format!(":back {age}") });
            if let (Some(from), Some(reduction)) = (before.replace(to), reduct.last_step()) {
                self.join(from, to, reduction, reduction.symbol().into());
            }
        }
        before.unwrap_or_default()
    }

    /// Adds the reducts of a term, and tells whether there was room for all.
    fn expand(&mut self, from: usize, frame: Frame) -> bool {
        let term = self.terms[from].clone();
        let budget = if frame.is_close_up { MOST_CLOSE_UP_NODES } else { MOST_TERM_NODES };
        for (redex, number) in numbered(term.redexes()) {
            self.work += u64::from(term.size_hint());
            if self.work > budget || self.terms.len() >= frame.most {
                return false;
            }
            let reduction = redex.reduction;
            // A close-up helps to choose the next move, so it numbers them as `:redexes` does.
            let label =
                if frame.is_close_up { reduction.label(number) } else { reduction.symbol().into() };
            let to = self.number(term.reduce(&redex));
            self.join(from, to, reduction, label);
            if let Some(way) = self.links.get(&from) {
                let way = if way == STAY { String::new() } else { format!("{way}\n") };
                self.links.entry(to).or_insert(way + &command(reduction, number));
            }
        }
        true
    }
}

/// The β and δ reducts of the term that the stepper began with. A close-up has the last steps that
/// led to the `current` term, and then its reducts. `earlier` goes back from it, step by step.
pub fn reduction_graph<'a>(
    scope: &Scope,
    current: &'a Reduct,
    earlier: impl Iterator<Item = &'a Reduct>,
    frame: Frame,
) -> Picture {
    let (mut graph, mut printer) = (Graph::default(), Printer::new(scope));
    let title = format!("The reducts of {}", line(printer.term(&current.origin.term)));
    let mut picture =
        picture(title, &[(Tone::Final, "normal form"), (Tone::Folded, "has more reducts")]);

    let taken = if frame.is_close_up { latest(earlier, frame) } else { Vec::new() };
    let start = match frame.is_close_up {
        true => graph.follow(&taken, current),
        false => graph.number(current.origin.term.clone()),
    };
    let mut is_expanded = vec![false; start];
    while is_expanded.len() < graph.terms.len() {
        is_expanded.push(graph.expand(is_expanded.len(), frame));
    }

    let here = graph.numbers.get(&current.term().expand()).copied();
    let texts: Vec<_> = graph.terms.iter().map(|it| printer.term_as(it, Look::SUGARED)).collect();
    for (number, term) in graph.terms.iter().enumerate() {
        let lines = if frame.is_close_up {
            let father = graph.edges.iter().find(|edge| edge.to == number);
            let (text, before) =
                (texts[number].as_str(), father.map_or("", |it| texts[it.from].as_str()));
            let (columns, lines) = frame
                .columns
                .map_or((BOX_COLUMNS, BOX_LINES), |it| (it.min(BOX_COLUMNS), FEW_LINES));
            match frame.is_text {
                true => vec![excerpt(text, before, WIDTH)],
                false => wrapped(&excerpt(text, before, columns * lines), columns),
            }
        } else {
            vec![line(texts[number].clone())]
        };
        // Before the start, only the step that was taken is drawn.
        let is_whole = is_expanded[number] || number < start && term.redexes().nth(1).is_none();
        let tone = match (term.is_normal(), is_whole) {
            (true, _) => Tone::Final,
            (false, true) => Tone::Plain,
            (false, false) => Tone::Folded,
        };
        let link = graph.links.remove(&number).filter(|_| frame.is_live);
        picture.nodes.push(Node { lines, tone, current: here == Some(number), link });
    }
    picture.edges = graph.edges;

    if frame.is_close_up {
        let last = current.step_count();
        let steps = match taken.len() {
            0 => format!("step {last}"),
            count => format!("steps {} to {last}", last - count),
        };
        picture.notes.push(close_up(&format!("{steps} and the nearest reducts")));
    } else if is_expanded.contains(&false) {
        let why = if graph.work > MOST_TERM_NODES { "its terms are too large" } else { FULL };
        picture.notes.push(stops_early(&picture, why));
    }
    finished(picture)
}

/// The first of the `earlier` reducts, as far as a close-up has room for them.
fn latest<'a>(earlier: impl Iterator<Item = &'a Reduct>, frame: Frame) -> Vec<&'a Reduct> {
    let mut size = 0;
    let fits = |reduct: &&Reduct| {
        size += u64::from(reduct.term().size_hint());
        size <= MOST_CLOSE_UP_NODES
    };
    earlier.take(frame.most / 3).take_while(fits).collect()
}

/// At most `room` characters of a term. Long reducts start alike, so they are taken from where
/// `text` first differs from the term `before` it.
fn excerpt(text: &str, before: &str, room: usize) -> String {
    let length = text.chars().count();
    let shared = text.chars().zip(before.chars()).take_while(|(own, other)| own == other).count();
    let start = shared.saturating_sub(LEAD).min(length.saturating_sub(room));
    let part: String = text.chars().skip(start).take(room).collect();
    let dots = |is_cut| if is_cut { "…" } else { "" };
    format!("{}{}{}", dots(start > 0), part.trim(), dots(start + room < length))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_excerpt_shows_what_changed() {
        let long = |middle| format!("{}{middle}{}", "f ".repeat(200), " x".repeat(200));
        assert_eq!(excerpt("λx. x", "λx. y", WIDTH), "λx. x");
        let shown = excerpt(&long("new"), &long("old"), WIDTH);
        assert!(shown.starts_with("…f f") && shown.contains("new") && shown.ends_with("x…"));
    }
}
