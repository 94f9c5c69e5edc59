//! What the stepper, K_B and T(M) look like as graphs. Past the limit, the rest is folded.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::cursor::{Cursor, Walk};
use super::machine::{Visit, configuration};
use super::stepper::Reduct;
use super::transform::Place;
use crate::base::diagnostic::counted;
use crate::base::{Limit, guard};
use crate::calculus::reduction::Reduction;
use crate::draw::{Edge, Node, Picture, Plot, Stroke, Tone};
use crate::machine::{self, Assignment, Configuration, Subject, TreeRule};
use crate::syntax::print::Look;
use crate::syntax::{Printer, Scope, Text};

/// The longest line in a node.
const WIDTH: usize = 56;
/// A reduction graph is cut when its terms have this many nodes in all.
const MOST_TERM_NODES: u64 = 5_000_000;
const MOST_ASSIGNED: usize = 3;
/// A larger T(M) has its deterministic runs folded.
const SMALL_TREE: u64 = 24;

fn picture(title: String, legend: &[(Tone, &str)]) -> Picture {
    let legend = legend.iter().map(|&(tone, text)| (tone, text.to_owned())).collect();
    Picture { title, nodes: Vec::new(), edges: Vec::new(), legend, plot: None }
}

fn line(text: Text) -> String {
    text.clipped(WIDTH).to_string()
}

fn is_full(picture: &Picture, waiting: usize) -> bool {
    (picture.nodes.len() + waiting) as u64 >= guard::limit(Limit::Picture)
}

/// Keeps the entries of the legend that some node needs.
fn finished(mut picture: Picture) -> Picture {
    picture.legend.retain(|(tone, _)| picture.nodes.iter().any(|node| node.tone == *tone));
    picture
}

/// Every β and δ reduct of the term that the stepper began with.
pub fn reduction_graph(scope: &Scope, reduct: &Reduct) -> Picture {
    let (start, current) = (&reduct.origin.term, reduct.term().expand());
    let mut printer = Printer::new(scope);
    let title = format!("The reducts of {}", line(printer.term(start)));
    let mut picture =
        picture(title, &[(Tone::Final, "normal form"), (Tone::Folded, "has more reducts")]);
    let (mut terms, mut numbers) =
        (vec![start.clone()], FxHashMap::from_iter([(start.expand(), 0)]));
    let mut size = 0;
    while let Some(term) = terms.get(picture.nodes.len()).cloned() {
        let (from, mut tone) =
            (picture.nodes.len(), if term.is_normal() { Tone::Final } else { Tone::Plain });
        let first_edge = picture.edges.len();
        for redex in term.redexes() {
            size += u64::from(term.size_hint());
            if size > MOST_TERM_NODES || is_full(&picture, terms.len() - from) {
                tone = Tone::Folded;
                break;
            }
            let next = term.reduce(&redex);
            let to = *numbers.entry(next.expand()).or_insert(terms.len());
            if to == terms.len() {
                terms.push(next);
            }
            let label = redex.reduction.symbol().to_owned();
            let stroke =
                if redex.reduction == Reduction::Beta { Stroke::Solid } else { Stroke::Dashed };
            if !picture.edges[first_edge..].iter().any(|edge| edge.to == to && edge.label == label)
            {
                picture.edges.push(Edge { from, to, label, stroke });
            }
        }
        let lines = vec![line(printer.term_as(&term, Look::SUGARED))];
        picture.nodes.push(Node { lines, tone, current: false });
    }
    if let Some(&number) = numbers.get(&current) {
        picture.nodes[number].current = true;
    }
    finished(picture)
}

/// A node of a tree that is drawn. If it is cut, its sons are not.
struct Drawn<N> {
    node: N,
    is_cut: bool,
}

/// Draws the edges of a tree breadth first, and gives its nodes. If it `folds`, a node
/// with one son is left out. `here` is the way to the user's node.
fn tree<N: Walk>(
    picture: &mut Picture,
    root: &N,
    here: &[usize],
    folds: bool,
    rule: impl Fn(&N) -> &'static str,
) -> Vec<Drawn<N>> {
    let (mut drawn, mut walked) = (Vec::new(), 0);
    let mut queue = VecDeque::from([(root.clone(), Some(here), here.is_empty())]);
    while let Some((node, here, current)) = queue.pop_front() {
        let (from, sons) = (drawn.len(), node.sons());
        let is_cut = !sons.is_empty() && is_full(picture, queue.len() + sons.len());
        let count = if is_cut { 0 } else { sons.len() };
        for (position, mut son) in sons.into_iter().enumerate().take(count) {
            let mut here = here.and_then(|way| way.strip_prefix(&[position]));
            let (mut current, mut rules) = (here.is_some_and(<[_]>::is_empty), vec![rule(&son)]);
            while folds && let Ok([only]) = <[N; 1]>::try_from(son.sons()) {
                walked += 1;
                guard::within(Limit::Tree, walked);
                here = here.and_then(|way| way.strip_prefix(&[0]));
                current |= here.is_some_and(<[_]>::is_empty);
                rules.push(rule(&only));
                son = only;
            }
            let stroke = if rules.len() > 1 { Stroke::Run } else { Stroke::Solid };
            let label = label(&rules, (count > 1).then_some(position + 1));
            picture.edges.push(Edge { from, to: from + 1 + queue.len(), label, stroke });
            queue.push_back((son, here, current));
        }
        picture.nodes.push(Node { lines: Vec::new(), tone: Tone::Plain, current });
        drawn.push(Drawn { node, is_cut });
    }
    drawn
}

/// For each node of a tree but the root. Edges are made in the order of their targets.
fn fathers(picture: &Picture) -> Vec<usize> {
    picture.edges.iter().map(|edge| edge.from).collect()
}

/// The latest assignments that a node's context has and its father's has not.
fn assigned(
    printer: &mut Printer,
    own: Option<&Subject>,
    earlier: Option<&Subject>,
    look: Look,
) -> Vec<String> {
    let count = |subject: Option<&Subject>| subject.map_or(0, |it| it.assignments().len());
    let new = own
        .into_iter()
        .flat_map(Subject::assignments)
        .take((count(own) - count(earlier)).min(MOST_ASSIGNED));
    let show = |x: &Assignment| {
        line(Text::from(printer.variable(x.var())) + " := " + printer.term_as(&x.term(), look))
    };
    let mut lines: Vec<_> = new.map(show).collect();
    lines.reverse();
    lines
}

fn label(rules: &[&str], number: Option<usize>) -> String {
    let run = |rules: &[&str]| match rules.len() {
        ..=4 => rules.join(" "),
        count => counted(count, "step"),
    };
    match number {
        Some(number) if rules.len() > 1 => format!("({}) {number}, {}", rules[0], run(&rules[1..])),
        Some(number) => format!("({}) {number}", rules[0]),
        None => run(rules),
    }
}

/// The computation tree of K_B.
pub fn computation(scope: &Scope, cursor: &Cursor<Visit>) -> Picture {
    let (root, mut printer) = (cursor.root(), Printer::new(scope));
    let program = printer.term(&root.configuration.goals()[0].subject.term());
    let legend = [
        (Tone::Accepting, "accepts"),
        (Tone::Rejecting, "rejects"),
        (Tone::Folded, "not explored"),
    ];
    let mut picture = picture(format!("K_B on {}", line(program)), &legend);
    let drawn = tree(&mut picture, &Shortened(root.clone()), &cursor.way(), true, |it| {
        it.0.rule.unwrap_or_default()
    });

    let fathers = fathers(&picture);
    let (mut verdicts, mut budget) =
        (vec![Vec::new(); drawn.len()], guard::limit(Limit::Tree) / 10);
    for (number, Drawn { node: Shortened(visit), is_cut }) in drawn.iter().enumerate().rev() {
        let here: &Configuration = &visit.configuration;
        let verdict = if verdicts[number].is_empty() {
            let (verdict, visited) = machine::decide(here.clone(), budget.max(2));
            budget = budget.saturating_sub(visited);
            verdict
        } else {
            here.quantifier().combine(&verdicts[number])
        };
        let father = number.checked_sub(1).map(|edge| fathers[edge]);
        if let Some(father) = father {
            verdicts[father].push(verdict);
        }
        let node = &mut picture.nodes[number];
        node.lines = vec![line(configuration(&mut printer, here, ""))];
        let father = father.map(|father| &drawn[father].node.0.configuration);
        let [own, earlier] = [Some(here), father].map(|it| Some(&it?.goals().first()?.subject));
        node.lines.extend(assigned(&mut printer, own, earlier, Look::PLAIN));
        if *is_cut {
            node.lines.push("⋮".to_owned());
        }
        node.tone =
            verdict.map_or(Tone::Folded, |it| if it { Tone::Accepting } else { Tone::Rejecting });
    }
    finished(picture)
}

/// The tree without its final configurations, which a picture shows by colour.
#[derive(Clone)]
struct Shortened(Visit);

impl Walk for Shortened {
    const SON: &str = Visit::SON;

    fn sons(&self) -> Vec<Self> {
        self.0
            .sons()
            .into_iter()
            .filter(|son| son.configuration.verdict().is_none())
            .map(Self)
            .collect()
    }
}

/// T(M), and the measure along its longest branch.
pub fn transformation(scope: &Scope, cursor: &Cursor<Place>) -> Picture {
    let (root, mut printer) = (cursor.root(), Printer::new(scope));
    let (program, extent) = (&root.program, machine::extent(&root.program));
    let title = format!("T(M) for {}", line(printer.term(&program.term)));
    let mut picture = picture(title, &[(Tone::Final, "leaf"), (Tone::Folded, "has more sons")]);
    let rule = |place: &Place| place.node.rule.map_or("", TreeRule::name);
    let drawn = tree(&mut picture, root, &cursor.way(), extent.nodes > SMALL_TREE, rule);
    let fathers = fathers(&picture);
    for (number, Drawn { node: place, is_cut }) in drawn.iter().enumerate() {
        let (node, subject) = (&mut picture.nodes[number], &place.node.subject);
        let earlier = number.checked_sub(1).map(|edge| &drawn[fathers[edge]].node.node.subject);
        node.lines = vec![line(printer.term_as(&subject.term(), Look::STRATIFIED))];
        node.lines.extend(assigned(&mut printer, Some(subject), earlier, Look::STRATIFIED));
        for (name, vector) in [("a", &place.node.a), ("b", &place.node.b)] {
            let entries = Text::join(vector.iter().map(|it| it.to_string().into()), ", ");
            node.lines.push(line(format!("{name} = ({entries})").into()));
        }
        node.lines.push(format!("measure {}", program.measure(&place.node, 30.0)));
        let is_leaf = place.sons().is_empty();
        node.tone = if *is_cut {
            Tone::Folded
        } else if is_leaf {
            Tone::Final
        } else {
            Tone::Plain
        };
    }

    let mut choices = extent.longest.iter();
    let branch = std::iter::successors(Some(root.clone()), |place| {
        let mut sons = place.sons();
        let position = if sons.len() > 1 { *choices.next()? } else { 0 };
        (!sons.is_empty()).then(|| sons.swap_remove(position))
    });
    let stride = (extent.height / guard::limit(Limit::Picture)) as usize + 1;
    let point = |place: Place| (program.measure(&place.node, 0.0).log10, rule(&place).to_owned());
    let every = if stride > 1 { format!(", at one node in {stride}") } else { String::new() };
    let title = format!("The measure along the longest branch{every}");
    picture.plot = Some(Plot { title, points: branch.step_by(stride).map(point).collect() });
    finished(picture)
}
