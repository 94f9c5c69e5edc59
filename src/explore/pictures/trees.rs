//! The computation tree of K_B, and T(M).

use std::collections::VecDeque;

use super::Frame;
use super::captions::{FULL, STAY, close_up, finished, line, numbered, picture, stops_early};
use crate::base::diagnostic::counted;
use crate::base::{Limit, guard};
use crate::draw::{Edge, Node, Picture, Plot, Stroke, Tone, wrapped};
use crate::explore::cursor::{Cursor, Walk};
use crate::explore::machine::{Visit, assignment, configuration, new_assignments};
use crate::explore::transform::Place;
use crate::kb::{self, Configuration, Extent, Subject, TreeRule};
use crate::print::{Look, Printer, tuple};
use crate::program::Scope;

const MOST_ASSIGNED: usize = 3;
/// A larger T(M) has its deterministic runs folded.
const SMALL_TREE: u64 = 24;
/// A close-up has this many of the forks above the current node.
const FORKS_ABOVE: usize = 2;

/// How the nodes of a tree are drawn.
struct Manner<N> {
    /// Whether a node with one son is left out, unless it is the current one.
    folds: bool,
    /// The rule that led to a node.
    rule: fn(&N) -> &'static str,
    /// Whether a leaf is left out, unless it can be clicked. It must be an only son.
    is_hidden: fn(&N) -> bool,
    /// Whether such a leaf is drawn if it is the current node.
    shows_current: bool,
}

/// A node of a tree that is drawn. If it is cut, its sons are not.
struct Drawn<N> {
    node: N,
    is_cut: bool,
}

/// The node where a picture starts, and the way from there to the cursor.
fn top<N: Walk>(cursor: &Cursor<N>, frame: Frame) -> (&N, Vec<usize>) {
    let mut way = cursor.way();
    if frame.is_close_up {
        let mut forks = cursor.above.iter().zip(1..).filter(|((node, _), _)| node.sons().len() > 1);
        if let Some(((fork, _), distance)) = forks.nth(FORKS_ABOVE - 1)
            && forks.next().is_some()
        {
            return (fork, way.split_off(way.len() - distance));
        }
    }
    (cursor.root(), way)
}

/// Draws the edges of a tree breadth first, and gives its nodes.
fn tree<N: Walk>(
    picture: &mut Picture,
    cursor: &Cursor<N>,
    frame: Frame,
    Manner { folds, rule, is_hidden, shows_current }: Manner<N>,
) -> Vec<Drawn<N>> {
    // With each node goes the rest of the way to the cursor, if the node is on that way.
    let sons = |node: &N, way: Option<&[usize]>| {
        let mut sons = node.sons();
        sons.retain(|son| frame.is_live || !is_hidden(son) || shows_current && way == Some(&[0]));
        sons
    };
    let (top, whole_way) = top(cursor, frame);
    let (mut drawn, mut walked) = (Vec::new(), 0);
    let mut queue =
        VecDeque::from([(top.clone(), Some(&whole_way[..]), frame.is_live.then(Vec::new))]);
    while let Some((node, way, from_top)) = queue.pop_front() {
        let (from, own) = (drawn.len(), sons(&node, way));
        let is_needed = frame.is_close_up && way.is_some();
        let is_cut = !own.is_empty() && !is_needed && from + queue.len() + own.len() >= frame.most;
        let count = if is_cut { 0 } else { own.len() };
        // Each son of the current node is a choice.
        let folds = folds && !(frame.is_live && way == Some(&[]));
        for (position, mut son) in own.into_iter().enumerate().take(count) {
            let mut way = way.and_then(|way| way.strip_prefix(&[position]));
            let mut rules = vec![rule(&son)];
            while folds
                && way != Some(&[])
                && let Ok([only]) = <[N; 1]>::try_from(sons(&son, way))
                && !is_hidden(&only)
            {
                walked += 1;
                guard::within(Limit::Tree, walked);
                way = way.and_then(|way| way.strip_prefix(&[0]));
                rules.push(rule(&only));
                son = only;
            }
            let stroke = if rules.len() > 1 { Stroke::Run } else { Stroke::Solid };
            let label = label(&rules, (count > 1).then_some(position + 1));
            picture.edges.push(Edge { from, to: from + 1 + queue.len(), label, stroke });
            let run = std::iter::once(position).chain(std::iter::repeat_n(0, rules.len() - 1));
            let from_top = from_top.as_ref().map(|it| it.iter().copied().chain(run).collect());
            queue.push_back((son, way, from_top));
        }
        picture.nodes.push(Node {
            lines: Vec::new(),
            tone: Tone::Plain,
            current: way == Some(&[]),
            link: from_top.map(|to: Vec<_>| moves(&whole_way, &to)),
        });
        drawn.push(Drawn { node, is_cut });
    }
    let skipped = cursor.above.len() - whole_way.len();
    if frame.is_close_up {
        let start = match skipped {
            0 => String::new(),
            _ => format!(", from {} below the root", counted(skipped, "step")),
        };
        picture.notes.push(close_up(&format!("the nodes near the current one{start}")));
    } else if drawn.iter().any(|it| it.is_cut) {
        picture.notes.push(stops_early(picture, FULL));
    }
    drawn
}

/// The commands that lead from the end of one way to the end of another.
fn moves(from: &[usize], to: &[usize]) -> String {
    let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
    let sons: String = to[shared..].iter().map(|position| format!(" {}", position + 1)).collect();
    match (from.len() - shared, &*sons) {
        (0, "") => STAY.to_owned(),
        (0, sons) => format!(":go{sons}"),
        (up, "") => format!(":up {up}"),
        (up, sons) => format!(":up {up}\n:go{sons}"),
    }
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
    let new = new_assignments(own, earlier).take(MOST_ASSIGNED);
    let mut lines: Vec<_> = new.map(|x| line(assignment(printer, x, look))).collect();
    lines.reverse();
    lines
}

fn label(rules: &[&str], number: Option<usize>) -> String {
    let run = |rules: &[&str]| match rules.len() {
        ..=4 => rules.join(" "),
        count => counted(count, "step"),
    };
    match number {
        Some(_) if rules.len() > 1 => {
            format!("{}, {}", numbered(rules[0], number), run(&rules[1..]))
        }
        Some(_) => numbered(rules[0], number),
        None => run(rules),
    }
}

/// The computation tree of K_B, in which a colour stands for each final configuration.
pub fn computation(scope: &Scope, cursor: &Cursor<Visit>, frame: Frame) -> Picture {
    let (root, mut printer) = (cursor.root(), Printer::new(scope));
    let program = printer.term(&root.configuration.goals()[0].subject.term());
    let legend = [
        (Tone::Accepting, "accepts"),
        (Tone::Rejecting, "rejects"),
        (Tone::Folded, "not explored"),
    ];
    let mut picture = picture(format!("K_B on {}", line(program)), &legend);
    let manner = Manner::<Visit> {
        folds: true,
        rule: |visit| visit.rule.unwrap_or_default(),
        is_hidden: |visit| visit.configuration.verdict().is_some(),
        // Transcripts hold the outline of a whole tree to the letter.
        shows_current: frame.is_close_up || !frame.is_text,
    };
    let drawn = tree(&mut picture, cursor, frame, manner);

    let (fathers, mut verdicts) = (fathers(&picture), vec![Vec::new(); drawn.len()]);
    // Several close-ups may be tried before one fits, so each gets less.
    let mut budget = guard::limit(Limit::Tree) / if frame.is_close_up { 50 } else { 10 };
    for (number, Drawn { node: visit, is_cut }) in drawn.iter().enumerate().rev() {
        let here: &Configuration = &visit.configuration;
        let verdict = if verdicts[number].is_empty() {
            let (verdict, visited) = kb::decide(here.clone(), budget.max(2));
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
        let father = father.map(|father| &drawn[father].node.configuration);
        let [own, earlier] = [Some(here), father].map(|it| Some(&it?.goals().first()?.subject));
        node.lines.extend(assigned(&mut printer, own, earlier, Look::PLAIN));
        if *is_cut {
            node.lines.push("⋮".to_owned());
        }
        node.tone =
            verdict.map_or(Tone::Folded, |it| if it { Tone::Accepting } else { Tone::Rejecting });
    }
    finished(narrowed(picture, frame))
}

fn narrowed(mut picture: Picture, frame: Frame) -> Picture {
    let Some(columns) = frame.columns else { return picture };
    for node in &mut picture.nodes {
        node.lines = node.lines.iter().flat_map(|line| wrapped(line, columns)).collect();
    }
    picture
}

fn rule_of(place: &Place) -> &'static str {
    place.node.rule.map_or("", TreeRule::name)
}

/// Draws T(M) in any frame, with the measure along its longest branch. That takes a walk of the
/// whole tree, which is made once.
pub fn transformation(scope: &Scope, cursor: &Cursor<Place>) -> impl Fn(Frame) -> Picture {
    let extent = kb::extent(&cursor.node.program);
    let plot = measures(cursor.root(), &extent);
    move |frame| {
        let folds = extent.nodes > SMALL_TREE || frame.is_close_up;
        Picture { plot: Some(plot.clone()), ..places(scope, cursor, frame, folds) }
    }
}

pub fn places(scope: &Scope, cursor: &Cursor<Place>, frame: Frame, folds: bool) -> Picture {
    let (program, mut printer) = (&cursor.node.program, Printer::new(scope));
    let title = format!("T(M) for {}", line(printer.term(&program.term)));
    let mut picture = picture(title, &[(Tone::Final, "leaf"), (Tone::Folded, "has more sons")]);
    let manner = Manner { folds, rule: rule_of, is_hidden: |_| false, shows_current: true };
    let drawn = tree(&mut picture, cursor, frame, manner);
    let fathers = fathers(&picture);
    for (number, Drawn { node: place, is_cut }) in drawn.iter().enumerate() {
        let (node, subject) = (&mut picture.nodes[number], &place.node.subject);
        let earlier = number.checked_sub(1).map(|edge| &drawn[fathers[edge]].node.node.subject);
        node.lines = vec![line(printer.term_as(&subject.term(), Look::STRATIFIED))];
        node.lines.extend(assigned(&mut printer, Some(subject), earlier, Look::STRATIFIED));
        for (name, vector) in [("a", &place.node.a), ("b", &place.node.b)] {
            node.lines.push(line(format!("{name} = {}", tuple(vector)).into()));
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
    finished(narrowed(picture, frame))
}

fn measures(root: &Place, extent: &Extent) -> Plot {
    let mut choices = extent.longest.iter();
    let branch = std::iter::successors(Some(root.clone()), |place| {
        let mut sons = place.sons();
        let position = if sons.len() > 1 { *choices.next()? } else { 0 };
        (!sons.is_empty()).then(|| sons.swap_remove(position))
    });
    plot("The measure along the longest branch", branch, extent.height)
}

/// From the root to the cursor.
pub fn measures_so_far(cursor: &Cursor<Place>) -> Plot {
    let above: Vec<_> = cursor.above.iter().map(|(place, _)| place).collect();
    let branch = above.iter().rev().copied().chain([&cursor.node]).cloned();
    plot("The measure's fall at each step", branch, above.len() as u64)
}

fn plot(title: &str, branch: impl Iterator<Item = Place>, height: u64) -> Plot {
    let stride = (height / guard::limit(Limit::Picture)) as usize + 1;
    let point =
        |place: Place| (place.program.measure(&place.node, 0.0).log10, rule_of(&place).to_owned());
    let every = if stride > 1 { format!(", at one node in {stride}") } else { String::new() };
    let title = format!("{title}{every}");
    Plot { title, points: branch.step_by(stride).map(point).collect() }
}
