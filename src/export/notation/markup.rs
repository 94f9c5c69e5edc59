//! Text for SVG and HTML.

use super::columns::printable;
use super::token::{Kind, tokens};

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

/// Like [`escape`], with each keyword between `open` and `close`.
pub fn formula(text: &str, open: &str, close: &str) -> String {
    let is_right_to_left = |c| ('\u{590}'..='\u{8ff}').contains(&c);
    let pieces = tokens(text).map(|(kind, spelling)| match kind {
        Kind::Keyword => format!("{open}{spelling}{close}"),
        // Without the mark, a Hebrew or Arabic function would trade places with its argument.
        Kind::Name if spelling.contains(is_right_to_left) => escape(spelling) + "\u{200e}",
        _ => escape(spelling),
    });
    pieces.collect()
}
