//! Words that many answers have, and that look the same in each.

use super::page::Page;
use crate::explore::view::Typed;
use crate::print::{Style, Text};

pub fn dim(text: impl Into<Text>) -> Text {
    Text::styled(Style::Dim, text)
}

pub fn strong(text: impl Into<Text>) -> Text {
    Text::styled(Style::Strong, text)
}

pub fn verdict(accepts: bool) -> Text {
    if accepts { Text::styled(Style::Good, "accepts") } else { Text::styled(Style::Bad, "rejects") }
}

/// A remark that is also a comment, so that the line before it still parses.
pub fn remark(text: impl std::fmt::Display) -> Text {
    Text::from("  ") + dim(format!("-- {text}")).grouped(2)
}

impl Page {
    pub(super) fn typed(&mut self, start: Text, typed: &Typed, end: Text) {
        let ty = self.long(&typed.ty);
        self.line(start + ty.grouped(2) + end);
        if typed.starred {
            self.aside("the derivation uses (§ e*), which Figure 1 lacks");
        }
    }
}
