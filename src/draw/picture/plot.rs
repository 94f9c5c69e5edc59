//! The measure along a branch, and under it the fall at each step, on logarithmic scales.
//!
//! One early step often falls further than all the others together, and then the first curve
//! looks flat. The second panel shows that it still falls.

use super::Plot;
use super::scale::{LogScale, fall, round_step};
use super::scene::{LABEL_SIZE, Measure, Point, Rect, Scene, Shape, at};
use super::style::{BLUE, FAINT, GREY, INK, Line};
use crate::draw::notation::{Anchor, Face};
use crate::draw::svg::Pen;

const WIDTH: f64 = 520.0;
const NARROWEST: f64 = 120.0;
/// The room beside a panel for half of its last mark.
const RIGHT: f64 = 16.0;
/// The room above a panel for its title, and below it for the marks of the steps.
const HEAD: f64 = 30.0;
const FOOT: f64 = 56.0;
/// With more points than this, their dots would run together.
const MOST_DOTS: usize = 80;
/// No measure that can be computed has a larger logarithm.
const GREATEST: f64 = 1e15;

pub const TICK: Pen =
    Pen { face: Face::Formula, size: LABEL_SIZE, anchor: Anchor::Middle, colour: INK };
pub const CAPTION: Pen = Pen { face: Face::Prose, colour: GREY, ..TICK };
pub const TITLE: Pen = Pen { face: Face::Prose, size: 15.0, anchor: Anchor::Start, colour: INK };

pub struct Panel {
    /// Steps with their logarithms.
    values: Vec<(usize, f64)>,
    scale: LogScale,
}

/// What the panels share.
pub struct Frame {
    pub scene: Scene,
    /// Where the panels start, and how wide they are.
    left: f64,
    width: f64,
    steps: usize,
    marks: Marks,
    has_dots: bool,
}

/// What the marks along the lower axis are, and each with its step.
type Marks = (&'static str, Vec<(usize, String)>);

/// `None` if there is nothing to plot.
pub fn scene(plot: &Plot, measure: Measure) -> Option<Scene> {
    let (heights, falls) = (Panel::heights(plot)?, Panel::falls(plot));
    let left = falls.iter().chain([&heights]).map(|it| it.margin(measure)).fold(0.0, f64::max);
    let mut frame = Frame::of(plot, measure, left, WIDTH);
    let (_, points) = frame.add(&heights, &plot.title, 210.0);
    frame.curve(&points, BLUE);
    if let Some(falls) = falls {
        frame.stems(&falls, "Its fall at each step, where large enough to plot", 130.0);
    }
    Some(frame.scene)
}

/// The falls alone, low, and in a `room` of so many pixels. `None` if none can be plotted.
pub fn brief(plot: &Plot, measure: Measure, room: f64) -> Option<Scene> {
    let falls = Panel::falls(plot)?;
    let left = falls.margin(measure);
    let mut frame = Frame::of(plot, measure, left, (room - left - RIGHT).clamp(NARROWEST, WIDTH));
    frame.stems(&falls, &plot.title, 90.0);
    Some(frame.scene)
}

impl Panel {
    fn heights(plot: &Plot) -> Option<Panel> {
        Panel::new(plot.points.iter().map(|point| point.0).enumerate())
    }

    fn falls(plot: &Plot) -> Option<Panel> {
        Panel::new((1..).zip(plot.points.windows(2).map(|pair| fall(pair[0].0, pair[1].0))))
    }

    /// The room that the marks of its scale need.
    pub fn margin(&self, measure: Measure) -> f64 {
        let ticks = self.scale.ticks().into_iter();
        ticks.map(|(_, label)| measure(&label) * TICK.size).fold(0.0, f64::max) + 8.0
    }

    /// From 1 to 100 at least, so that small counts too are marked in powers of ten.
    pub fn of_counts(values: Vec<(usize, f64)>) -> Panel {
        let high = values.iter().map(|value| value.1).fold(2.0, f64::max);
        Panel { values, scale: LogScale::new(0.0, high) }
    }

    fn new(values: impl Iterator<Item = (usize, f64)>) -> Option<Panel> {
        // Zero has no logarithm, and no place on this scale.
        let values: Vec<_> = values.filter(|(_, value)| value.abs() <= GREATEST).collect();
        let low = values.iter().map(|value| value.1).reduce(f64::min)?;
        let high = values.iter().map(|value| value.1).fold(low, f64::max);
        Some(Panel { values, scale: LogScale::new(low, high) })
    }
}

impl Frame {
    pub fn new(left: f64, width: f64, steps: usize, marks: Marks) -> Frame {
        let scene = Scene { width: left + width + RIGHT, ..Scene::default() };
        Frame { scene, left, width, steps, marks, has_dots: true }
    }

    fn of(plot: &Plot, measure: Measure, left: f64, width: f64) -> Frame {
        let mut frame = Frame::new(left, width, plot.points.len(), marks(plot, measure, width));
        frame.scene.width = frame.scene.width.max(measure(&plot.title) * TITLE.size);
        Frame { has_dots: frame.steps <= MOST_DOTS, ..frame }
    }

    /// Draws axes under what is there. Returns the height of their floor, and the panel's points.
    pub fn add(&mut self, panel: &Panel, title: &str, height: f64) -> (f64, Vec<Point>) {
        let scene = &mut self.scene;
        let area = Rect { left: self.left, top: scene.height + HEAD, width: self.width, height };
        let floor = area.bottom();
        let x = |step: usize| area.left + (step as f64 + 0.5) * area.width / self.steps as f64;
        let y = |value: f64| floor - panel.scale.fraction(value) * height;
        scene.text(at(0.0, scene.height + 11.0), title, TITLE);
        for (value, label) in panel.scale.ticks() {
            let across = [at(area.left, y(value)), at(area.right(), y(value))];
            scene.shapes.push(Shape::polyline(across, Line::solid(FAINT, 1.0)));
            scene.text(at(area.left - 8.0, y(value)), &label, Pen { anchor: Anchor::End, ..TICK });
        }
        let axes = [at(area.left, area.top), at(area.left, floor), at(area.right(), floor)];
        scene.shapes.push(Shape::polyline(axes, Line::solid(GREY, 1.0)));
        for (step, label) in &self.marks.1 {
            let tick = [at(x(*step), floor), at(x(*step), floor + 4.0)];
            scene.shapes.push(Shape::polyline(tick, Line::solid(GREY, 1.0)));
            scene.text(at(x(*step), floor + 15.0), label, TICK);
        }
        scene.text(at(area.centre().x, floor + 34.0), self.marks.0, CAPTION);
        scene.height = floor + FOOT;
        (floor, panel.values.iter().map(|&(step, value)| at(x(step), y(value))).collect())
    }

    fn stems(&mut self, panel: &Panel, title: &str, height: f64) {
        let (floor, points) = self.add(panel, title, height);
        let line = Line::solid(BLUE, (0.6 * self.width / self.steps as f64).min(1.8));
        let stems = points.iter().map(|&point| Shape::polyline([at(point.x, floor), point], line));
        self.scene.shapes.extend(stems);
        self.dots(&points, BLUE);
    }

    pub fn curve(&mut self, points: &[Point], colour: u32) {
        self.scene.shapes.push(Shape::polyline(points.iter().copied(), Line::solid(colour, 1.8)));
        self.dots(points, colour);
    }

    fn dots(&mut self, points: &[Point], colour: u32) {
        if self.has_dots {
            let rects = points.iter().map(|&centre| Rect::around(centre, 6.0, 6.0));
            let dot = |rect| Shape::Box { rect, radius: 3.0, fill: Some(colour), border: None };
            self.scene.shapes.extend(rects.map(dot));
        }
    }
}

/// The caption and marks of the lower axis: every rule if there is room, else round numbers.
fn marks(plot: &Plot, measure: Measure, width: f64) -> Marks {
    let count = plot.points.len();
    let widths: Vec<_> = plot.points.iter().map(|(_, rule)| measure(rule) * TICK.size).collect();
    if widths.windows(2).all(|pair| (pair[0] + pair[1]) / 2.0 + 2.0 <= width / count as f64) {
        let rules = plot.points.iter().map(|(_, rule)| rule.clone());
        return ("rule applied", rules.enumerate().collect());
    }
    round_marks("steps from the root", count, width)
}

pub fn round_marks(caption: &'static str, count: usize, width: f64) -> Marks {
    let stride = (round_step(count as f64, 10.0 * width / WIDTH) as usize).max(1);
    (caption, (0..count).step_by(stride).map(|step| (step, step.to_string())).collect())
}
