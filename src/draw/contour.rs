//! The outline of a tree, row by row, so that subtrees pack as closely as their shapes allow.
//!
//! This is the idea of Reingold and Tilford. Moving an outline costs nothing, and joining two
//! costs the height of the lower, so a whole tree is packed in linear time.

/// A horizontal stretch.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Span {
    pub left: f64,
    pub right: f64,
}

impl Span {
    /// The stretch around 0. It starts on a whole unit, as a terminal requires.
    pub fn centred(width: f64) -> Span {
        let left = -(width / 2.0).floor();
        Span { left, right: left + width }
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn middle(self) -> f64 {
        (self.left + self.right) / 2.0
    }

    pub fn moved(self, by: f64) -> Span {
        Span { left: self.left + by, right: self.right + by }
    }

    pub fn union(self, other: Span) -> Span {
        Span { left: self.left.min(other.left), right: self.right.max(other.right) }
    }
}

#[derive(Default)]
pub struct Contour {
    /// The root's row is the last.
    rows: Vec<Span>,
    /// Still to be added to every row.
    offset: f64,
}

impl Contour {
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn extent(&self) -> Span {
        self.rows.iter().copied().reduce(Span::union).unwrap_or_default().moved(self.offset)
    }

    /// Adds `count` rows on the side of the root.
    pub fn push(&mut self, span: Span, count: usize) {
        self.rows.extend(std::iter::repeat_n(span.moved(-self.offset), count));
    }

    pub fn shift(&mut self, by: f64) {
        self.offset += by;
    }

    /// Widens every row to the bounding box.
    pub fn square_off(&mut self) {
        let extent = self.extent().moved(-self.offset);
        self.rows.fill(extent);
    }

    /// Puts `other` to the right, roots level and at least `gap` away. Returns how far it moved.
    pub fn join(&mut self, mut other: Contour, gap: f64) -> f64 {
        let facing = self.rows.iter().rev().zip(other.rows.iter().rev());
        let overlap = facing.map(|(ours, theirs)| ours.right - theirs.left).reduce(f64::max);
        let distance = overlap.map_or(0.0, |overlap| overlap + self.offset - other.offset + gap);
        other.shift(distance);
        if other.height() > self.height() {
            std::mem::swap(self, &mut other);
        }
        for (kept, row) in self.rows.iter_mut().rev().zip(other.rows.iter().rev()) {
            *kept = kept.union(row.moved(other.offset - self.offset));
        }
        distance
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(widths: &[f64]) -> Contour {
        let mut contour = Contour::default();
        widths.iter().for_each(|&width| contour.push(Span::centred(width), 1));
        contour
    }

    #[test]
    fn a_low_tree_tucks_under_a_spreading_one() {
        let mut both = outline(&[20.0, 2.0]);
        assert_eq!(both.join(outline(&[4.0]), 1.0), 4.0);
        assert_eq!(both.extent(), Span::centred(20.0));
    }

    #[test]
    fn boxes_do_not_interlock() {
        let mut both = outline(&[20.0, 2.0]);
        both.square_off();
        assert_eq!(both.join(outline(&[4.0]), 1.0), 13.0);
    }
}
