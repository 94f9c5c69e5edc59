//! What the tests of this room share.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// Text that would do harm in some format if it were copied as it is.
pub const HOSTILE: &str = r#"</text><script>\input{x}%&lt;"]]>"#;

/// The same cases on every run.
pub fn seeded() -> Config {
    Config {
        cases: 96,
        rng_seed: RngSeed::Fixed(2012),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Mostly what the REPL prints, and now and then any characters at all.
pub fn text() -> impl Strategy<Value = String> {
    prop_oneof![4 => "[a-f λ.,;:()⊸⇒§₁²名]{0,40}", 1 => "(?s).{0,120}"]
}

/// The content of each `<text>` of a picture, which must be well formed.
pub fn texts_of(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    assert!(document.root_element().has_tag_name("svg"));
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts
        .map(|text| {
            text.descendants().filter(|it| it.is_text()).filter_map(|it| it.text()).collect()
        })
        .collect()
}

pub fn assert_fits(screen: &str, width: usize) {
    for line in screen.lines() {
        assert!(super::notation::columns::count(line) <= width, "too wide:\n{screen}");
        assert!(!line.ends_with(' ') && !line.contains(char::is_control), "{line:?}");
    }
}
