//! Turns a picture into shapes.

use super::layout::{self, ARROW, Item, Link, Route, Size};
use super::scene::{LABEL_SIZE, Measure, Point, Rect, Scene, Segment, Shape, TEXT_SIZE, at};
use super::style::{GREY, HERE, INK, Line, WHITE};
use super::{Edge, Node, Picture, Tone, plot};
use crate::draw::notation::{Anchor, Face, columns};
use crate::draw::svg::Pen;

const MARGIN: f64 = 18.0;
/// For a part of a page, which has margins of its own.
pub const SLIM_MARGIN: f64 = 4.0;
const LINE_HEIGHT: f64 = 18.0;
const PADDING: Size = Size { width: 11.0, height: 5.0 };
/// How far a loop stands out from its box.
const LOOP: f64 = 26.0;
const SWATCH: Size = Size { width: 30.0, height: 16.0 };

const TEXT: Pen = Pen { face: Face::Formula, size: TEXT_SIZE, anchor: Anchor::Middle, colour: INK };
const LABEL: Pen = Pen { size: LABEL_SIZE, ..TEXT };
const TITLE: Pen = Pen { face: Face::Prose, size: 17.0, anchor: Anchor::Start, colour: INK };
const KEY: Pen = Pen { size: LABEL_SIZE, colour: GREY, ..TITLE };

/// The title and the legend, and under them the graph with its plot.
pub fn scene(picture: &Picture, measure: Measure) -> Scene {
    let picture = shortened(picture.checked());
    let mut scene = header(&picture, measure);
    let graph = graph(&picture, measure);
    let top = scene.height;
    let (tall, width, height) = (graph.height > graph.width, graph.width, graph.height);
    let plot = picture.plot.as_ref().and_then(|it| plot::scene(it, measure));
    let beside = plot.is_some() && tall;
    let whole = scene.width.max(plot.as_ref().map_or(0.0, |it| it.width)).max(width);
    scene.include(graph, at(if beside { 0.0 } else { (whole - width) / 2.0 }, top));
    if let Some(plot) = plot {
        let under = at((whole - plot.width) / 2.0, top + height + 2.0 * MARGIN);
        scene.include(plot, if beside { at(width + 2.0 * MARGIN, top) } else { under });
    }
    with_margin(scene, MARGIN)
}

pub fn with_margin(scene: Scene, margin: f64) -> Scene {
    let (width, height) = (scene.width + 2.0 * margin, scene.height + 2.0 * margin);
    let mut framed = Scene { width, height, shapes: Vec::new() };
    framed.include(scene, at(margin, margin));
    framed
}

/// Lets each edge that is too long to draw end at a small box that quotes its target.
fn shortened(mut picture: Picture) -> Picture {
    let ends: Vec<_> = picture.edges.iter().map(|edge| (edge.from, edge.to)).collect();
    for index in layout::overlong(picture.nodes.len(), &ends) {
        let target = std::mem::replace(&mut picture.edges[index].to, picture.nodes.len());
        let quoted = picture.nodes[target].lines.first().map_or("", String::as_str);
        let lines = vec![format!("→ {}", columns::elide(quoted, 60, "…"))];
        picture.nodes.push(Node { lines, tone: Tone::Folded, current: false, link: None });
    }
    picture
}

fn header(picture: &Picture, measure: Measure) -> Scene {
    let mut scene = Scene::default();
    if !picture.title.is_empty() {
        scene.text(at(0.0, 10.0), &picture.title, TITLE);
        (scene.width, scene.height) = (measure(&picture.title) * TITLE.size, 32.0);
    }
    let mut x = 0.0;
    for meaning in meanings(picture) {
        let corner = at(x, scene.height);
        x = key(&mut scene, corner, meaning, measure) + 24.0;
    }
    if x > 0.0 {
        (scene.width, scene.height) =
            (scene.width.max(x - 17.0), scene.height + SWATCH.height + 22.0);
    }
    scene
}

/// A tone, whether its box is the current one, and what that means.
type Meaning<'a> = (Tone, bool, &'a str);

fn meanings(picture: &Picture) -> impl Iterator<Item = Meaning<'_>> {
    let tones = picture.legend.iter().map(|(tone, meaning)| (*tone, false, meaning.as_str()));
    tones.chain(picture.has_current().then_some((Tone::Plain, true, "current")))
}

/// Draws one entry of the legend, and tells about where it ends.
fn key(scene: &mut Scene, corner: Point, meaning: Meaning, measure: Measure) -> f64 {
    let (tone, current, text) = meaning;
    let rect = Rect { left: corner.x, top: corner.y, width: SWATCH.width, height: SWATCH.height };
    frame(scene, rect, tone, current);
    scene.text(at(rect.right() + 7.0, rect.centre().y), text, KEY);
    rect.right() + measure(text) * KEY.size
}

/// Each entry of the legend on its own.
pub fn legend(picture: &Picture, measure: Measure) -> impl Iterator<Item = Scene> {
    meanings(picture).map(move |meaning| {
        let mut scene = Scene { height: SWATCH.height, ..Scene::default() };
        scene.width = key(&mut scene, Point::default(), meaning, measure) + 7.0;
        scene
    })
}

/// The graph and nothing else.
pub fn graph_alone(picture: &Picture, measure: Measure) -> Scene {
    with_margin(graph(&shortened(picture.checked()), measure), SLIM_MARGIN)
}

fn graph(picture: &Picture, measure: Measure) -> Scene {
    let (loops, edges): (Vec<&Edge>, Vec<&Edge>) =
        picture.edges.iter().partition(|it| it.from == it.to);
    let mut loops_at = vec![Vec::new(); picture.nodes.len()];
    loops.into_iter().for_each(|edge| loops_at[edge.from].push(edge));
    let label_size = |label: &str| match label {
        "" => Size::default(),
        _ => Size { width: measure(label) * LABEL.size + 4.0, height: LINE_HEIGHT },
    };
    let items = picture.nodes.iter().zip(&loops_at).map(|(node, loops)| {
        let text = node.lines.iter().map(|line| measure(line) * TEXT.size).fold(14.0, f64::max);
        let height = node.lines.len().max(1) as f64 * LINE_HEIGHT + 2.0 * PADDING.height;
        let margin =
            if loops.is_empty() { 0.0 } else { LOOP + label_size(&loop_label(loops)).width };
        Item { size: Size { width: text + 2.0 * PADDING.width, height }, margin }
    });
    let links =
        edges.iter().map(|it| Link { from: it.from, to: it.to, label: label_size(&it.label) });
    let layout = layout::layout(&items.collect::<Vec<_>>(), &links.collect::<Vec<_>>());

    let mut scene =
        Scene { width: layout.size.width, height: layout.size.height, shapes: Vec::new() };
    for ((node, &rect), loops) in picture.nodes.iter().zip(&layout.boxes).zip(&loops_at) {
        frame(&mut scene, rect, node.tone, node.current);
        for (index, line) in node.lines.iter().enumerate() {
            let y = rect.top + PADDING.height + (index as f64 + 0.5) * LINE_HEIGHT;
            scene.text(at(rect.centre().x, y), line, TEXT);
        }
        scene.shapes.extend(node.link.clone().map(|commands| Shape::Link { rect, commands }));
        if let Some(first) = loops.first() {
            self_loop(&mut scene, rect, &loop_label(loops), first.stroke.line(node.tone));
        }
    }
    for (edge, route) in edges.iter().zip(layout.routes) {
        arrow(&mut scene, route, &edge.label, edge.stroke.line(picture.nodes[edge.to].tone));
    }
    scene
}

fn frame(scene: &mut Scene, rect: Rect, tone: Tone, current: bool) {
    let look = tone.look();
    let mut outline = |grown: f64, fill, border| {
        let rect = rect.grown(grown);
        let radius = (look.radius + grown).min(rect.height / 2.0).max(0.0);
        scene.shapes.push(Shape::Box { rect, radius, fill, border: Some(border) });
    };
    let here = Line { dashes: look.border.dashes, ..HERE };
    outline(0.0, Some(look.fill), if current { here } else { look.border });
    if look.double {
        outline(-3.0, None, look.border);
    }
}

fn arrow(scene: &mut Scene, route: Route, label: &str, line: Line) {
    scene.shapes.push(Shape::Path { segments: route.segments, line });
    scene.shapes.push(head(route.neck, route.tip, line));
    if !label.is_empty() {
        // The label interrupts its own edge, so there is no doubt whose it is.
        let rect = Rect::around(route.label.centre(), route.label.width, route.label.height - 1.0);
        scene.shapes.push(Shape::Box { rect, radius: 0.0, fill: Some(WHITE), border: None });
        scene.text(rect.centre(), label, LABEL);
    }
}

fn head(neck: Point, tip: Point, line: Line) -> Shape {
    let half = (2.4 + 0.8 * line.weight) / ARROW;
    let wing = |side: f64| at(neck.x + (tip.y - neck.y) * side, neck.y - (tip.x - neck.x) * side);
    Shape::Triangle { corners: [tip, wing(half), wing(-half)], fill: line.colour }
}

/// All the loops of a node are drawn as one.
fn loop_label(loops: &[&Edge]) -> String {
    let labels: Vec<_> = loops.iter().map(|edge| edge.label.as_str()).collect();
    columns::elide(&labels.join(", "), 40, "…")
}

fn self_loop(scene: &mut Scene, rect: Rect, label: &str, line: Line) {
    let (x, y) = (rect.right(), rect.centre().y);
    let far = x + LOOP + 3.0;
    let turn = Segment::Curve([at(far, y - 9.0), at(far, y + 7.0), at(x + ARROW, y + 7.0)]);
    scene.shapes.push(Shape::Path { segments: vec![Segment::Move(at(x, y - 7.0)), turn], line });
    scene.shapes.push(head(at(x + ARROW, y + 7.0), at(x, y + 7.0), line));
    scene.text(at(x + LOOP + 1.0, y), label, Pen { anchor: Anchor::Start, ..LABEL });
}
