//! Text for SVG and HTML.

use super::columns::{count, printable};
use super::token::{Kind, is_accent, tokens};

/// `text` as the content of an element or of a quoted attribute.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in printable(text).chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// In one column, ⊸ and ⇒ can hardly be told apart. They come from a mathematical font instead.
const ARROWS: [char; 2] = ['⊸', '⇒'];
/// As in the style sheet of the web page.
const ARROW_COLUMNS: f64 = 1.75;

/// The width of a [`formula`], in columns.
pub fn width(text: &str) -> f64 {
    count(text) as f64 + text.matches(ARROWS).count() as f64 * (ARROW_COLUMNS - 1.0)
}

/// The opening and closing tags around what is set apart in a formula.
pub struct Tags {
    pub keyword: [&'static str; 2],
    pub arrow: [&'static str; 2],
    /// Monospace fonts tend to put the bar of δ̄ beside its letter.
    pub accented: [&'static str; 2],
}

/// Like [`escape`], with each of those in its tags.
pub fn formula(text: &str, tags: &Tags) -> String {
    let is_right_to_left = |c| ('\u{590}'..='\u{8ff}').contains(&c);
    let pieces = tokens(text).map(|(kind, spelling)| match kind {
        Kind::Keyword => tags.keyword.join(spelling),
        Kind::Symbol(c) if ARROWS.contains(&c) => tags.arrow.join(spelling),
        // Without the mark, a Hebrew or Arabic function would trade places with its argument.
        Kind::Name if spelling.contains(is_right_to_left) => escape(spelling) + "\u{200e}",
        Kind::Name if spelling.contains(is_accent) => tags.accented.join(&escape(spelling)),
        _ => escape(spelling),
    });
    pieces.collect()
}
