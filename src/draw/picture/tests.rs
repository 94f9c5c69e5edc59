use proptest::prelude::*;

use super::{Edge, Node, Picture, Plot, Stroke, Tone};
use crate::draw::Wrapping;
use crate::draw::testing::{HOSTILE, assert_fits, seeded, text, texts_of};

fn picture(lines: &[&str], edges: &[(usize, usize, &str)]) -> Picture {
    let node = |line: &&str| Node {
        lines: vec![line.to_string()],
        tone: Tone::Plain,
        current: false,
        link: None,
    };
    let edge = |&(from, to, label): &(_, _, &str)| Edge {
        from,
        to,
        label: label.into(),
        stroke: Stroke::Solid,
    };
    let (nodes, edges) = (lines.iter().map(node).collect(), edges.iter().map(edge).collect());
    Picture { nodes, edges, ..Picture::default() }
}

#[test]
fn chains_stay_in_line_and_merges_are_references() {
    let edges = [(0, 1, "β"), (1, 2, "β"), (1, 3, "δ"), (2, 4, "δ"), (3, 4, "β")];
    let mut diamond = picture(&["a", "b", "c", "d", "e"], &edges);
    diamond.nodes[3].current = true;
    diamond.nodes[4].tone = Tone::Accepting;
    let expected = ["a", "β → b", "├─ β → c", "│  δ → e ✓  #1", "└─ δ → d ◀ here", "   β → see #1"];
    assert_eq!(diamond.text(80, false), expected.join("\n"));
}

#[test]
fn a_loop_ends_in_ascii() {
    assert_eq!(picture(&["omega"], &[(0, 0, "beta")]).text(80, true), "omega  #1\nbeta -> see #1");
}

#[test]
fn hostile_text_stays_text() {
    let mut hostile = picture(&[HOSTILE, "b"], &[(0, 1, HOSTILE)]);
    hostile.title = HOSTILE.into();
    hostile.legend.push((Tone::Final, HOSTILE.into()));
    assert_eq!(texts_of(&hostile.svg()).iter().filter(|text| *text == HOSTILE).count(), 4);
    assert!(!hostile.latex(Wrapping::Document).contains(r"\input"));
    assert_eq!(hostile.dot().matches(r#"</text><script>\\input{x}%&amp;lt;\"]]>""#).count(), 4);
}

#[test]
fn edges_that_skip_too_many_layers_end_at_a_quotation() {
    let edges: Vec<_> = (1..400).flat_map(|to| [(to - 1, to, ""), (to, 0, "")]).collect();
    let lines = [&["root"], &["step"; 399][..]].concat();
    assert!(texts_of(&picture(&lines, &edges).svg()).contains(&"→ root".into()));
}

fn pictures() -> impl Strategy<Value = Picture> {
    use prop::collection::vec;
    let tones = [Tone::Plain, Tone::Accepting, Tone::Rejecting, Tone::Final, Tone::Folded];
    let node = (vec(text(), 0..3), prop::sample::select(tones.to_vec()), any::<bool>())
        .prop_map(|(lines, tone, current)| Node { lines, tone, current, link: None });
    let edge = (0..12usize, 0..12usize, text()).prop_map(|(from, to, label)| Edge {
        from,
        to,
        label,
        stroke: Stroke::Dashed,
    });
    let value = prop_oneof![0.0..1e6, prop::num::f64::ANY];
    let plot = prop::option::of((text(), vec((value, text()), 0..6)))
        .prop_map(|plot| plot.map(|(title, points)| Plot { title, points }));
    (text(), vec(node, 0..12), vec(edge, 0..24), plot).prop_map(|(title, nodes, edges, plot)| {
        Picture { notes: vec![title.clone()], title, nodes, edges, legend: Vec::new(), plot }
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_picture_is_drawn_in_every_format(picture in pictures(), width in 0..100usize, ascii: bool) {
        assert_fits(&picture.text(width, ascii), width);
        let svg = picture.svg();
        texts_of(&svg);
        prop_assert!(!svg.contains("NaN"));
        prop_assert!(!picture.latex(Wrapping::Document).contains("NaN"));
        prop_assert!(picture.dot().starts_with("digraph"));
    }
}
