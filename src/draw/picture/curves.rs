//! Figures against a size, on one logarithmic scale.

use super::plot::{CAPTION, Frame, Panel, round_marks};
use super::scene::{Measure, Scene, at};
use super::style::{BLUE, GREEN, ORANGE};
use crate::draw::notation::Anchor;
use crate::draw::svg::Pen;

const WIDTH: f64 = 340.0;
const HEIGHT: f64 = 190.0;
/// Between the names of two curves.
const GAP: f64 = 16.0;

pub struct Curves {
    pub title: String,
    /// Each name, with the figure at each size.
    pub curves: Vec<(String, Vec<(u64, u64)>)>,
}

impl Curves {
    /// `None` if there is nothing to plot.
    pub(super) fn scene(&self, measure: Measure) -> Option<Scene> {
        // Zero has no logarithm.
        let logarithms = |figures: &[(u64, u64)]| {
            let positive = figures.iter().filter(|it| it.1 > 0);
            Vec::from_iter(positive.map(|&(n, figure)| (n as usize, (figure as f64).log10())))
        };
        let curves: Vec<_> = self.curves.iter().map(|(_, it)| logarithms(it)).collect();
        let sizes = curves.iter().flatten().map(|it| it.0).max()? + 1;
        let panel = Panel::of_counts(curves.concat());
        let marks = round_marks("n", sizes, WIDTH);
        let mut frame = Frame::new(panel.margin(measure), WIDTH, sizes, marks);
        let (_, points) = frame.add(&panel, &self.title, HEIGHT);

        let (mut rest, mut ends) = (&points[..], Vec::new());
        for (((name, _), curve), colour) in
            self.curves.iter().zip(&curves).zip([BLUE, ORANGE, GREEN])
        {
            let own = rest.split_off(..curve.len())?;
            frame.curve(own, colour);
            ends.extend(own.last().map(|it| (it.y, name, colour)));
        }
        // Each name stands level with the end of its curve, unless the one above is in its way.
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut scene, mut y) = (frame.scene, 0.0);
        let left = scene.width;
        for (end, name, colour) in ends {
            y = end.max(y + GAP);
            scene.text(at(left, y), name, Pen { anchor: Anchor::Start, colour, ..CAPTION });
            scene.width = scene.width.max(left + measure(name) * CAPTION.size);
        }
        Some(scene)
    }
}
