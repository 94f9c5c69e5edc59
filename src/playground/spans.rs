//! What a terminal would show, as pieces of text with their looks.

use anstyle::{Color, Effects, Style};
use serde::Serialize;

use crate::render::{self, Options};
use crate::session::Outcome;

/// Text, and its classes in the page's style sheet.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Span(pub String, pub String);

pub fn of(outcome: &Outcome, width: usize, elide: bool) -> Vec<Span> {
    let options = Options { width, colour: true, elide, ..Options::PLAIN };
    let mut screen = render::screen(outcome, options);
    screen.trim_end(char::is_whitespace);
    screen.runs().map(|(look, run)| Span(run.to_owned(), classes(look))).collect()
}

fn classes(style: Style) -> String {
    let effects =
        [(Effects::BOLD, "bold"), (Effects::DIMMED, "dim"), (Effects::UNDERLINE, "marked")];
    let effects = effects.into_iter().filter(|(effect, _)| style.get_effects().contains(*effect));
    let mut classes: Vec<_> = effects.map(|(_, class)| class.to_owned()).collect();
    if let Some(Color::Ansi(colour)) = style.get_fg_color() {
        classes.push(format!("{colour:?}").to_lowercase());
    }
    classes.join(" ")
}
