//! The measure along a branch, on a logarithmic scale.

use super::Plot;
use super::scale::{LogScale, round_step};
use super::scene::{LABEL_SIZE, Measure, Point, Rect, Scene, Shape, at};
use super::style::{BLUE, FAINT, GREY, INK, Line};
use crate::export::notation::{Anchor, Face};
use crate::export::svg::Pen;

const WIDTH: f64 = 520.0;
const HEIGHT: f64 = 230.0;
const TOP: f64 = 30.0;
/// With more points than this, their dots would run together.
const MOST_DOTS: usize = 80;
/// No measure that can be computed has a larger logarithm.
const GREATEST: f64 = 1e15;

const TICK: Pen =
    Pen { face: Face::Formula, size: LABEL_SIZE, anchor: Anchor::Middle, colour: INK };
const CAPTION: Pen = Pen { face: Face::Prose, colour: GREY, ..TICK };
const TITLE: Pen = Pen { face: Face::Prose, size: 15.0, anchor: Anchor::Start, colour: INK };

/// `None` if there is nothing to plot.
pub fn scene(plot: &Plot, measure: Measure) -> Option<Scene> {
    // A measure of 0 has no logarithm, and no place on this scale.
    let logarithms = plot.points.iter().map(|point| point.0).enumerate();
    let values: Vec<_> = logarithms.filter(|(_, value)| value.abs() <= GREATEST).collect();
    let low = values.iter().map(|value| value.1).reduce(f64::min)?;
    let scale = LogScale::new(low, values.iter().map(|value| value.1).fold(low, f64::max));
    let ticks = scale.ticks();
    let left = ticks.iter().map(|(_, label)| measure(label) * TICK.size).fold(0.0, f64::max) + 8.0;
    let area = Rect { left, top: TOP, width: WIDTH, height: HEIGHT };
    let x = |step: usize| area.left + (step as f64 + 0.5) * WIDTH / plot.points.len() as f64;
    let y = |value: f64| area.bottom() - scale.fraction(value) * HEIGHT;

    let width = (area.right() + 16.0).max(measure(&plot.title) * TITLE.size);
    let mut scene = Scene { width, height: area.bottom() + 44.0, shapes: Vec::new() };
    scene.text(at(0.0, 9.0), &plot.title, TITLE);
    for (value, label) in &ticks {
        let across = [at(area.left, y(*value)), at(area.right(), y(*value))];
        scene.shapes.push(Shape::polyline(across, Line::solid(FAINT, 1.0)));
        scene.text(at(area.left - 8.0, y(*value)), label, Pen { anchor: Anchor::End, ..TICK });
    }
    let axes = [at(area.left, TOP), at(area.left, area.bottom()), at(area.right(), area.bottom())];
    scene.shapes.push(Shape::polyline(axes, Line::solid(GREY, 1.0)));

    let (caption, marks) = steps(plot, measure);
    for (step, label) in marks {
        let tick = [at(x(step), area.bottom()), at(x(step), area.bottom() + 4.0)];
        scene.shapes.push(Shape::polyline(tick, Line::solid(GREY, 1.0)));
        scene.text(at(x(step), area.bottom() + 15.0), &label, TICK);
    }
    scene.text(at(area.centre().x, area.bottom() + 36.0), caption, CAPTION);

    let points: Vec<_> = values.iter().map(|&(step, value)| at(x(step), y(value))).collect();
    scene.shapes.push(Shape::polyline(points.iter().copied(), Line::solid(BLUE, 1.8)));
    if points.len() <= MOST_DOTS {
        scene.shapes.extend(points.into_iter().map(dot));
    }
    Some(scene)
}

/// The caption and marks of the lower axis: every rule if there is room, else round numbers.
fn steps(plot: &Plot, measure: Measure) -> (&'static str, Vec<(usize, String)>) {
    let count = plot.points.len();
    let widths: Vec<_> = plot.points.iter().map(|(_, rule)| measure(rule) * TICK.size).collect();
    if widths.windows(2).all(|pair| (pair[0] + pair[1]) / 2.0 + 2.0 <= WIDTH / count as f64) {
        let rules = plot.points.iter().map(|(_, rule)| rule.clone());
        return ("rule applied at each step", rules.enumerate().collect());
    }
    let stride = (round_step(count as f64, 10.0) as usize).max(1);
    (
        "steps from the root",
        (0..count).step_by(stride).map(|step| (step, step.to_string())).collect(),
    )
}

fn dot(centre: Point) -> Shape {
    Shape::Box { rect: Rect::around(centre, 6.0, 6.0), radius: 3.0, fill: Some(BLUE), border: None }
}
