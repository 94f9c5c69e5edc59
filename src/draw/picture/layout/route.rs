//! Gives each layer its height, and draws each edge as a smooth curve through its vertices.

use super::layers::{Chain, Graph, PORT_SPACING};
use super::{Layout, Route, Size, place};
use crate::base::guard;
use crate::draw::picture::scene::{Point, Rect, Segment, at};

/// The room that a route leaves for the head of its arrow.
pub const ARROW: f64 = 7.0;

/// The gap between two layers grows with the sideways run of its edges, to keep them apart.
const LEAST_GAP: f64 = 9.0;
const GREATEST_GAP: f64 = 90.0;
const GAP_PER_RUN: f64 = 0.13;
/// The share of its sideways run that an edge saves by leaving a wide box off its middle.
const LEAN: f64 = 0.6;
/// Sideways per unit down. A flatter arrow would lay its head on the box.
const FLATTEST_END: f64 = 1.8;

struct Router<'a> {
    graph: &'a Graph,
    middles: &'a [f64],
    /// The top and the bottom of each layer.
    bands: Vec<(f64, f64)>,
    /// For a vertex next to a box, where its edge meets the box above, and the box below.
    exits: Vec<f64>,
    entries: Vec<f64>,
}

pub fn finish(graph: &Graph, middles: &[f64]) -> Layout {
    let router = Router {
        graph,
        middles,
        bands: bands(graph, middles),
        exits: ports(graph, middles, |id| &graph.vertices[id].below),
        entries: ports(graph, middles, |id| &graph.vertices[id].above),
    };
    let rights = middles.iter().enumerate().map(|(id, x)| x + place::room(graph, id).right);
    let height = router.bands.last().map_or(0.0, |band| band.1);
    Layout {
        size: Size { width: rights.fold(0.0, f64::max), height },
        boxes: (0..graph.boxes).map(|id| router.rect(id)).collect(),
        routes: graph.chains.iter().map(|chain| router.route(chain)).collect(),
    }
}

fn bands(graph: &Graph, middles: &[f64]) -> Vec<(f64, f64)> {
    let mut top = 0.0;
    let bands = graph.layers.iter().enumerate().map(|(index, layer)| {
        let height = layer.iter().map(|&id| graph.vertices[id].size.height).fold(0.0, f64::max);
        let runs = layer.iter().flat_map(|&id| {
            graph.vertices[id].below.iter().map(move |&next| (middles[id] - middles[next]).abs())
        });
        let gap = (LEAST_GAP + GAP_PER_RUN * runs.fold(0.0, f64::max)).min(GREATEST_GAP);
        let band = (top, top + height);
        top += height + gap + if index % 2 == 1 { ARROW } else { 0.0 };
        band
    });
    bands.collect()
}

/// Spreads the edges along one side of each box, in order, each leaning the way it goes.
fn ports<'a>(graph: &Graph, middles: &[f64], side: impl Fn(usize) -> &'a Vec<usize>) -> Vec<f64> {
    let mut ports = vec![0.0; middles.len()];
    for id in 0..graph.boxes {
        let mut neighbours = side(id).clone();
        neighbours.sort_by(|&a, &b| middles[a].total_cmp(&middles[b]));
        let reach = (graph.vertices[id].size.width / 2.0 - PORT_SPACING).max(1.0);
        let half = (neighbours.len() as f64 - 1.0) / 2.0;
        let spacing = PORT_SPACING.min(reach / half.max(0.5));
        let slack = (reach - half * spacing).max(0.0);
        for (index, neighbour) in neighbours.into_iter().enumerate() {
            let lean = ((middles[neighbour] - middles[id]) * LEAN).max(-slack).min(slack);
            ports[neighbour] = middles[id] + (index as f64 - half) * spacing + lean;
        }
    }
    ports
}

/// Where an edge enters and leaves a layer, and its sideways slope there.
#[derive(Clone, Copy)]
struct Passage {
    top: Point,
    bottom: Point,
    slope: f64,
}

impl Passage {
    fn upright(x: f64, top: f64, bottom: f64) -> Passage {
        Passage { top: at(x, top), bottom: at(x, bottom), slope: 0.0 }
    }
}

impl Router<'_> {
    fn band(&self, id: usize) -> (f64, f64) {
        self.bands[self.graph.vertices[id].layer]
    }

    fn rect(&self, id: usize) -> Rect {
        let Size { width, height } = self.graph.vertices[id].size;
        Rect { left: self.middles[id] - width / 2.0, top: self.band(id).0, width, height }
    }

    fn route(&self, chain: &Chain) -> Route {
        let ids = &chain.vertices;
        let last = ids.len() - 1;
        let (upper, lower) = (self.rect(ids[0]), self.rect(ids[last]));
        let start = at(self.exits[ids[1]], upper.bottom());
        let end = at(self.entries[ids[last - 1]], lower.top);

        let inner = ids[1..last].iter().map(|&id| {
            let (top, bottom) = self.band(id);
            Passage::upright(self.middles[id], top, bottom)
        });
        let mut passages = vec![Passage::upright(start.x, start.y, self.band(ids[0]).1)];
        passages.extend(inner.chain([Passage::upright(end.x, end.y, end.y)]));
        for index in 1..last {
            guard::tick();
            let leeway = place::room(self.graph, ids[index]).right - 3.0;
            let (from, to) = (passages[index - 1].bottom, passages[index + 1].top);
            passages[index] = slanted(passages[index], from, to, leeway);
        }
        // From a box lower than its neighbours, an edge must first drop straight past them.
        if passages[0].bottom == start {
            passages[0].slope = end_slope(start, passages[1].top, passages[1].slope);
        }
        passages[last].slope = end_slope(passages[last - 1].bottom, end, passages[last - 1].slope);

        let (tip, target, back) =
            if chain.reversed { (start, 0, ARROW) } else { (end, last, -ARROW) };
        let Passage { slope, bottom, .. } = passages[target];
        let rise = back / slope.hypot(1.0);
        let neck = at(tip.x + slope * rise, tip.y + rise);
        let bottom = if bottom.y > neck.y && chain.reversed { bottom } else { neck };
        passages[target] = Passage { top: neck, bottom, slope };
        Route { segments: curve(&passages), label: self.rect(chain.label), neck, tip }
    }
}

/// The slope at a box that makes one even bend of a curve whose other end has slope `other`.
fn end_slope(from: Point, to: Point, other: f64) -> f64 {
    let chord = (to.x - from.x) / (to.y - from.y);
    (1.5 * chord - 0.5 * other).clamp(-FLATTEST_END, FLATTEST_END)
}

/// Tilts a passage towards its neighbours, by at most `leeway` to each side.
fn slanted(passage: Passage, from: Point, to: Point, leeway: f64) -> Passage {
    let Passage { top, bottom, .. } = passage;
    let half = (bottom.y - top.y) / 2.0;
    let before = (top.x - from.x) / (top.y + half - from.y);
    let after = (to.x - top.x) / (to.y - top.y - half);
    // The gentler slope, and none at a turning point, so that the curve does not overshoot.
    let slope = if before * after > 0.0 { before.abs().min(after.abs()) } else { 0.0 };
    let slope = slope.min(leeway / half).copysign(before);
    Passage {
        top: at(top.x - slope * half, top.y),
        bottom: at(top.x + slope * half, bottom.y),
        slope,
    }
}

/// The control points stay in the gap between two layers, and so the curve does.
fn curve(passages: &[Passage]) -> Vec<Segment> {
    let mut segments = Vec::from_iter(passages.first().map(|first| Segment::Move(first.top)));
    for pair in passages.windows(2) {
        let (from, to) = (pair[0].bottom, pair[1].top);
        if pair[0].top != from {
            segments.push(Segment::Line(from));
        }
        let reach = (to.y - from.y) / 3.0;
        let leaving = at(from.x + pair[0].slope * reach, from.y + reach);
        let arriving = at(to.x - pair[1].slope * reach, to.y - reach);
        segments.push(Segment::Curve([leaving, arriving, to]));
    }
    segments
}
