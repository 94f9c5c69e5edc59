use proptest::collection::vec;
use proptest::prelude::*;

use super::{Item, Layout, Link, Size, layout};
use crate::draw::picture::scene::{Point, Rect, Segment, at};
use crate::draw::testing::seeded;

fn laid_out(sizes: &[(f64, f64)], edges: &[(usize, usize, f64)]) -> Layout {
    let item = |&(width, height): &_| Item { size: Size { width, height }, margin: 0.0 };
    let link = |&(from, to, width): &_| Link { from, to, label: Size { width, height: 18.0 } };
    let links =
        edges.iter().map(link).filter(|it| it.from != it.to && it.from.max(it.to) < sizes.len());
    let links: Vec<_> = links.collect();
    let layout = layout(&sizes.iter().map(item).collect::<Vec<_>>(), &links);
    assert_eq!((layout.boxes.len(), layout.routes.len()), (sizes.len(), links.len()));
    layout
}

fn overlap(a: Rect, b: Rect) -> bool {
    a.left < b.right() && b.left < a.right() && a.top < b.bottom() && b.top < a.bottom()
}

/// Points along a path.
fn samples(segments: &[Segment]) -> Vec<Point> {
    let mut points = Vec::new();
    for segment in segments {
        let from = points.last().copied().unwrap_or_default();
        let controls = match *segment {
            Segment::Move(to) => [to; 4],
            Segment::Line(to) => [from, from, to, to],
            Segment::Curve([first, second, to]) => [from, first, second, to],
        };
        points.extend((0..=16).map(|step| f64::from(step) / 16.0).map(|t| {
            let s = 1.0 - t;
            let weights = [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t];
            let add = |sum: Point, (it, weight): (&Point, f64)| {
                at(sum.x + it.x * weight, sum.y + it.y * weight)
            };
            controls.iter().zip(weights).fold(Point::default(), add)
        }));
    }
    points
}

fn assert_clear(layout: &Layout) {
    let labels = layout.routes.iter().map(|route| route.label);
    let rects: Vec<_> = labels.chain(layout.boxes.iter().copied()).collect();
    for (index, &rect) in rects.iter().enumerate() {
        assert!(rect.left >= 0.0 && rect.right() <= layout.size.width);
        assert!(rects[..index].iter().all(|&other| !overlap(rect, other)), "{rect:?} overlaps");
        for (_, route) in layout.routes.iter().enumerate().filter(|&(own, _)| own != index) {
            let inside = |point: Point| overlap(Rect::around(point, 0.0, 0.0), rect.grown(-0.01));
            assert!(!samples(&route.segments).into_iter().any(inside), "an edge crosses {rect:?}");
        }
    }
}

#[test]
fn a_parent_is_centred_over_its_children_in_order() {
    let layout = laid_out(&[(40.0, 28.0), (90.0, 28.0), (30.0, 28.0)], &[(0, 2, 9.0), (0, 1, 9.0)]);
    let [parent, second, first] = [0, 1, 2].map(|id| layout.boxes[id].centre().x);
    assert!(first < second);
    assert_eq!(parent, (first + second) / 2.0);
}

#[test]
fn a_needless_crossing_is_undone() {
    let edges = [(0, 1), (0, 2), (0, 3), (1, 4), (2, 5), (3, 4)].map(|(from, to)| (from, to, 9.0));
    let layout = laid_out(&[(40.0, 28.0); 6], &edges);
    let [left, middle, right] = [1, 2, 3].map(|id| layout.boxes[id].left);
    assert!(middle < left.min(right) || middle > left.max(right));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn nothing_overlaps_in_a_graph(
        sizes in vec((36.0..400.0, 28.0..70.0), 1..12),
        edges in vec((0..12usize, 0..12usize, 4.0..90.0), 0..30),
    ) {
        assert_clear(&laid_out(&sizes, &edges));
    }

    #[test]
    fn nothing_overlaps_in_a_tree(nodes in vec((36.0..400.0, 28.0..70.0, any::<usize>()), 1..40)) {
        let sizes: Vec<_> = nodes.iter().map(|&(width, height, _)| (width, height)).collect();
        let edges: Vec<_> = (1..nodes.len()).map(|id| (nodes[id].2 % id, id, 30.0)).collect();
        assert_clear(&laid_out(&sizes, &edges));
    }
}
