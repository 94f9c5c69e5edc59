//! What a terminal would show, as pieces of text with their looks.

use anstream::adapter::WinconBytes;
use anstyle::{Color, Effects, Style};

use crate::render::{self, Options};
use crate::session::Outcome;

/// Text, and its classes in the page's style sheet.
pub type Span = (String, String);

pub fn of(outcome: &Outcome, width: usize, elide: bool) -> Vec<Span> {
    let screen = render::screen(outcome, Options { width, colour: true, elide, ..Options::PLAIN });
    let mut parser = WinconBytes::new();
    parser
        .extract_next(screen.trim_end().as_bytes())
        .map(|(style, text)| (text, classes(style)))
        .collect()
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
