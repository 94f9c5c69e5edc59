//! A vector at each step, as a row of bars for each of its entries.

use super::plot::{CAPTION, TICK, TITLE};
use super::scene::{Rect, Scene, Shape, at};
use super::style::{BLUE, GREY, HERE, Line};
use crate::draw::notation::Anchor;
use crate::draw::svg::Pen;

/// The room for the names of the rows, and for the title.
const LEFT: f64 = 70.0;
const HEAD: f64 = 26.0;
const COLUMN: f64 = 36.0;
const ROW: f64 = 38.0;
/// The rest of a row is for the number.
const TALLEST_BAR: f64 = 18.0;

pub struct Chart {
    pub title: String,
    /// The name of each entry.
    pub rows: Vec<String>,
    /// Each step's name and vector. The last is the current one.
    pub columns: Vec<(String, Vec<u128>)>,
}

impl Chart {
    pub(super) fn scene(&self, width: f64) -> Scene {
        let most = (((width - LEFT) / COLUMN) as usize).max(2);
        let columns = &self.columns[self.columns.len().saturating_sub(most)..];
        let right = LEFT + COLUMN * most as f64;
        let middle = |column: usize| LEFT + COLUMN * (column as f64 + 0.5);
        let floor = |row: usize| HEAD + ROW * (row + 1) as f64;
        let foot = HEAD + ROW * self.rows.len() as f64 + 14.0;
        let mut scene = Scene { width: right, height: foot + 8.0, shapes: Vec::new() };
        let name = Pen { anchor: Anchor::Start, ..CAPTION };

        scene.text(at(0.0, 8.0), &self.title, TITLE);
        for (row, text) in self.rows.iter().enumerate() {
            scene.text(at(0.0, floor(row) - 8.0), text, name);
            let axis = [at(LEFT, floor(row)), at(right, floor(row))];
            scene.shapes.push(Shape::polyline(axis, Line::solid(GREY, 1.0)));
        }
        scene.text(at(0.0, foot), "step", name);
        let greatest = columns.iter().flat_map(|(_, vector)| vector).fold(1, |a, &b| b.max(a));
        for (column, (step, vector)) in columns.iter().enumerate() {
            scene.text(at(middle(column), foot), step, CAPTION);
            let fill = Some(if column + 1 == columns.len() { HERE.colour } else { BLUE });
            for (row, &count) in vector.iter().enumerate() {
                let height = TALLEST_BAR * count as f64 / greatest as f64;
                let centre = at(middle(column), floor(row) - height / 2.0);
                let rect = Rect::around(centre, COLUMN / 2.0, height);
                scene.shapes.push(Shape::Box { rect, radius: 0.0, fill, border: None });
                let number =
                    if count < 10_000 { count.to_string() } else { format!("{count:.0e}") };
                scene.text(at(centre.x, rect.top - 9.0), &number, TICK);
            }
        }
        scene
    }
}
