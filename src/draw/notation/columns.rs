//! Text as a row of columns: counting them, and making text fit in so many.

use unicode_width::UnicodeWidthChar;

use crate::base::guard;

/// Marks allowed on one letter. With a bound, a count of columns also bounds a length in bytes.
const MOST_MARKS: usize = 4;
/// Deeper parentheses are not kept together, so that filling takes linear time.
const DEEPEST_KEPT: usize = 3;

fn of_char(c: char) -> usize {
    c.width().unwrap_or(0)
}

pub fn count(text: &str) -> usize {
    text.chars().map(of_char).sum()
}

/// `text` without what would steer a terminal, reorder a line, or be refused by XML.
pub fn printable(text: &str) -> String {
    let visible = text.chars().map(|c| match c {
        _ if c.is_whitespace() => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fe0f}' => '\u{fffd}',
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => '\u{fffd}',
        _ => c,
    });
    let mut marks = 0;
    visible
        .filter(|&c| {
            marks = if of_char(c) == 0 { marks + 1 } else { 0 };
            marks <= MOST_MARKS
        })
        .collect()
}

/// The length in bytes of as many `chars` as fit in `width`.
fn bytes_within(chars: impl Iterator<Item = char>, width: usize) -> usize {
    let mut used = 0;
    let fitting = chars.take_while(|&c| {
        used += of_char(c);
        used <= width
    });
    fitting.map(char::len_utf8).sum()
}

/// The longest start of `text` that fits in `width`, without trailing spaces.
pub fn clip(text: &str, width: usize) -> &str {
    text[..bytes_within(text.chars(), width)].trim_end()
}

/// `text` within `width`, with `dots` for its middle if need be. Both ends of a term tell most.
pub fn elide(text: &str, width: usize, dots: &str) -> String {
    if count(text) <= width {
        return text.into();
    }
    let Some(room) = width.checked_sub(count(dots)) else { return clip(dots, width).into() };
    let start = &text[..bytes_within(text.chars(), room - room / 3)];
    let end = &text[text.len() - bytes_within(text.chars().rev(), room / 3)..];
    format!("{start}{dots}{}", end.trim_start_matches(|c| of_char(c) == 0))
}

/// Fills lines of `width` with `phrases`, breaking one only if it needs more than a whole line.
pub fn fill(phrases: &[&str], width: f64, measure: fn(&str) -> f64) -> Vec<String> {
    let mut lines = Lines { done: Vec::new(), used: 0.0, width, measure };
    for phrase in phrases {
        if measure(phrase) > width {
            lines.used = f64::INFINITY;
        }
        lines.add_phrase(phrase, 0);
    }
    lines.done
}

/// `text` in lines of at most `width` columns.
pub fn wrapped(text: &str, width: usize) -> Vec<String> {
    fill(&[text], width as f64, |text| count(text) as f64)
}

struct Lines {
    done: Vec<String>,
    /// Of the last line.
    used: f64,
    width: f64,
    measure: fn(&str) -> f64,
}

impl Lines {
    fn add(&mut self, glue: &str, piece: &str) {
        guard::tick();
        let needed = (self.measure)(piece);
        self.used += (self.measure)(glue) + needed;
        match self.done.last_mut() {
            Some(line) if self.used <= self.width => line.extend([glue, piece]),
            _ => {
                self.done.push(piece.into());
                self.used = needed;
            }
        }
    }

    /// Breaks, if it must, outside parentheses. `depth` counts the cuts that led to `phrase`.
    fn add_phrase(&mut self, phrase: &str, depth: usize) {
        if (self.measure)(phrase) <= self.width {
            self.add(" ", phrase);
        } else if !phrase.contains(' ') {
            for (at, letter) in phrase.match_indices(|_| true) {
                self.add(if at == 0 { " " } else { "" }, letter);
            }
        } else if depth == DEEPEST_KEPT {
            phrase.split(' ').for_each(|word| self.add_phrase(word, depth));
        } else {
            outermost_parts(phrase).for_each(|part| self.add_phrase(part, depth + 1));
        }
    }
}

/// `phrase`, cut at the spaces that lie within the fewest parentheses.
fn outermost_parts(phrase: &str) -> impl Iterator<Item = &str> {
    let step = |nesting: &mut i64, c: char| {
        *nesting += i64::from(c == '(') - i64::from(c == ')');
        (c == ' ').then_some(*nesting)
    };
    let mut nesting = 0;
    let least = phrase.chars().filter_map(|c| step(&mut nesting, c)).min();
    nesting = 0;
    phrase.split(move |c| step(&mut nesting, c).is_some_and(|it| Some(it) == least))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn elision_keeps_both_ends() {
        assert_eq!(elide("λf x. f (f (f x))", 10, "…"), "λf x. …x))");
        assert_eq!(elide("名前名前名前", 8, "…"), "名前…前");
        assert_eq!(elide("long", 2, "..."), "..");
    }

    #[test]
    fn filling_prefers_phrases_then_words_then_letters() {
        let filled = |phrases: &[&str]| fill(phrases, 7.0, |text| count(text) as f64);
        assert_eq!(filled(&["a b", "c d e", "f"]), ["a b", "c d e f"]);
        assert_eq!(filled(&["a", "bc def ghi"]), ["a", "bc def", "ghi"]);
        assert_eq!(filled(&["a b (c d) e"]), ["a b", "(c d) e"]);
        assert_eq!(filled(&["abcdefghi"]), ["abcdefg", "hi"]);
    }

    #[test]
    fn controls_do_not_pass() {
        assert_eq!(printable("a\n\x1b[0m\u{202e}δ̄"), "a \u{fffd}[0m\u{fffd}δ̄");
    }
}
