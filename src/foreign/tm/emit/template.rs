//! Source text with `{holes}`, so that the fixed part of a program is written as a program.

use crate::base::decode::with_plain_line_ends;
use crate::base::guard;

/// Short of a full line, to leave room for what follows a hole.
const MARGIN: usize = 84;

/// What goes in a hole.
pub enum Filling {
    Text(String),
    /// Words, with a new line wherever one would pass the margin.
    Words(Vec<String>),
}

pub type Holes = Vec<(&'static str, Filling)>;

/// Fills each hole of a template. What is put in is not searched for holes in its turn.
pub fn fill(template: &str, holes: &[(&str, Filling)]) -> String {
    let template = with_plain_line_ends(template);
    let mut parts = template.split('{');
    let mut text = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let (name, after) = part.split_once('}').expect("a template closes its holes");
        match &holes.iter().find(|hole| hole.0 == name).expect("every hole is filled").1 {
            Filling::Text(filling) => text.push_str(filling),
            Filling::Words(words) => wrap(&mut text, words),
        }
        text.push_str(after);
    }
    text
}

/// Further lines are indented past the first, so they continue its item.
fn wrap(text: &mut String, words: &[String]) {
    let line = text.rsplit('\n').next().unwrap_or_default();
    let (mut column, indent) = (line.chars().count(), line.len() - line.trim_start().len() + 4);
    for (index, word) in words.iter().enumerate() {
        guard::tick();
        let width = word.chars().count();
        if index > 0 && column + width > MARGIN {
            text.push('\n');
            text.push_str(&" ".repeat(indent));
            column = indent;
        } else if index > 0 {
            text.push(' ');
            column += 1;
        }
        text.push_str(word);
        column += width;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_filling_may_hold_braces() {
        let holes = [("x", Filling::Text("{x}".into()))];
        assert_eq!(fill("a {x} b {x}", &holes), "a {x} b {x}");
    }

    #[test]
    fn long_lists_are_wrapped_and_indented() {
        let word = "w".repeat(40);
        let holes = [("x", Filling::Words(vec![word.clone(); 3]))];
        assert_eq!(fill("  λ{x}.", &holes), format!("  λ{word} {word}\n      {word}."));
    }
}
