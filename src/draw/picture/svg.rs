//! A picture as SVG.

use super::draw::SLIM_MARGIN;
use super::scene::{Point, Rect, Scene, Segment, Shape};
use super::style::Line;
use super::{Chart, Curves, Picture, Plot, draw, plot};
use crate::base::guard;
use crate::draw::svg;

impl Picture {
    /// A standalone picture.
    pub fn svg(&self) -> String {
        document(&self.title, &draw::scene(self, svg::width))
    }

    /// The graph, and each entry of its legend, for a page that moves one and not the others.
    pub fn svg_parts(&self) -> (String, Vec<String>) {
        let legend = draw::legend(self, svg::width).map(|key| part("", key)).collect();
        (document("", &draw::graph_alone(self, svg::width)), legend)
    }
}

impl Plot {
    /// Only its falls, in `width` pixels. `None` if there is nothing to plot.
    pub fn svg(&self, width: f64) -> Option<String> {
        Some(part(&self.title, plot::brief(self, svg::width, width - 2.0 * SLIM_MARGIN)?))
    }
}

impl Chart {
    /// With as many of the last columns as fit in `width` pixels.
    pub fn svg(&self, width: f64) -> String {
        part(&self.title, self.scene(width - 2.0 * SLIM_MARGIN))
    }
}

impl Curves {
    /// `None` if there is nothing to plot.
    pub fn svg(&self) -> Option<String> {
        Some(part(&self.title, self.scene(svg::width)?))
    }
}

fn part(title: &str, scene: Scene) -> String {
    document(title, &draw::with_margin(scene, SLIM_MARGIN))
}

fn document(title: &str, scene: &Scene) -> String {
    let body: String = scene.shapes.iter().map(element).collect();
    svg::document(title, scene.width, scene.height, &body)
}

fn element(shape: &Shape) -> String {
    guard::tick();
    match shape {
        Shape::Box { rect: Rect { left, top, width, height }, radius, fill, border } => format!(
            "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" \
             rx=\"{radius}\" fill=\"{}\"{}/>\n",
            fill.map_or("none".into(), |fill| format!("#{fill:06x}")),
            border.map(stroke).unwrap_or_default(),
        ),
        Shape::Path { segments, line } => {
            let data: String = segments.iter().map(command).collect();
            format!("<path d=\"{data}\" fill=\"none\"{}/>\n", stroke(*line))
        }
        Shape::Triangle { corners, fill } => {
            format!("<polygon points=\"{}\" fill=\"#{fill:06x}\"/>\n", corners.map(pair).join(" "))
        }
        Shape::Text { place, text, pen } => svg::text(place.x, place.y, text, *pen),
        Shape::Link { rect, commands } => {
            svg::link([rect.left, rect.top, rect.width, rect.height], commands)
        }
    }
}

fn pair(Point { x, y }: Point) -> String {
    format!("{x:.1},{y:.1}")
}

fn command(segment: &Segment) -> String {
    match *segment {
        Segment::Move(point) => format!("M{}", pair(point)),
        Segment::Line(point) => format!("L{}", pair(point)),
        Segment::Curve(points) => format!("C{}", points.map(pair).join(" ")),
    }
}

fn stroke(Line { colour, weight, dashes }: Line) -> String {
    let dashes = dashes.map(|(on, off)| format!(" stroke-dasharray=\"{on} {off}\""));
    format!(" stroke=\"#{colour:06x}\" stroke-width=\"{weight}\"{}", dashes.unwrap_or_default())
}
