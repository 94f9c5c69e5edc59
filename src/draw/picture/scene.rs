//! Plain shapes at fixed places: all that SVG and TikZ need to know.
//!
//! The unit is a pixel of SVG, and y grows downwards.

use super::style::Line;
use crate::draw::svg::Pen;

/// The size of the text in a box.
pub const TEXT_SIZE: f64 = 14.0;
/// The size of the label of an edge or an axis.
pub const LABEL_SIZE: f64 = 12.5;

/// The width of a text in ems. It differs between formats, and the layout with it.
pub type Measure = fn(&str) -> f64;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub fn at(x: f64, y: f64) -> Point {
    Point { x, y }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    pub fn around(centre: Point, width: f64, height: f64) -> Rect {
        Rect { left: centre.x - width / 2.0, top: centre.y - height / 2.0, width, height }
    }

    pub fn right(self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(self) -> f64 {
        self.top + self.height
    }

    pub fn centre(self) -> Point {
        at(self.left + self.width / 2.0, self.top + self.height / 2.0)
    }

    pub fn grown(self, by: f64) -> Rect {
        Rect::around(self.centre(), self.width + 2.0 * by, self.height + 2.0 * by)
    }
}

#[derive(Clone, Copy)]
pub enum Segment {
    Move(Point),
    Line(Point),
    /// Two control points and the end.
    Curve([Point; 3]),
}

pub enum Shape {
    Box { rect: Rect, radius: f64, fill: Option<u32>, border: Option<Line> },
    Path { segments: Vec<Segment>, line: Line },
    Triangle { corners: [Point; 3], fill: u32 },
    Text { place: Point, text: String, pen: Pen },
    Link { rect: Rect, commands: String },
}

impl Shape {
    /// Straight lines through `points`.
    pub fn polyline(points: impl IntoIterator<Item = Point>, line: Line) -> Shape {
        let segment =
            |(index, point)| if index == 0 { Segment::Move(point) } else { Segment::Line(point) };
        Shape::Path { segments: points.into_iter().enumerate().map(segment).collect(), line }
    }

    fn shift(&mut self, by: Point) {
        let shift = |point: &mut Point| *point = at(point.x + by.x, point.y + by.y);
        match self {
            Shape::Box { rect, .. } | Shape::Link { rect, .. } => {
                (rect.left, rect.top) = (rect.left + by.x, rect.top + by.y)
            }
            Shape::Path { segments, .. } => segments.iter_mut().for_each(|segment| match segment {
                Segment::Move(point) | Segment::Line(point) => shift(point),
                Segment::Curve(points) => points.iter_mut().for_each(shift),
            }),
            Shape::Triangle { corners, .. } => corners.iter_mut().for_each(shift),
            Shape::Text { place, .. } => shift(place),
        }
    }
}

/// Shapes from back to front, between the origin and `(width, height)`.
#[derive(Default)]
pub struct Scene {
    pub width: f64,
    pub height: f64,
    pub shapes: Vec<Shape>,
}

impl Scene {
    pub fn text(&mut self, place: Point, text: &str, pen: Pen) {
        if !text.is_empty() {
            self.shapes.push(Shape::Text { place, text: text.into(), pen });
        }
    }

    /// Adds `other` with its origin at `corner`, and grows to hold it.
    pub fn include(&mut self, mut other: Scene, corner: Point) {
        other.shapes.iter_mut().for_each(|shape| shape.shift(corner));
        self.shapes.append(&mut other.shapes);
        self.width = self.width.max(corner.x + other.width);
        self.height = self.height.max(corner.y + other.height);
    }
}
