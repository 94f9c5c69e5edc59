//! Reads back what the screen showed.
//!
//! Transcripts outlive the release that wrote them, so the forms here can only be added to.

use crate::dialogue::transcript;
use crate::render::DIGEST;

/// How a line starts if it only gives advice. The last is a line about a command.
const ADVICE: [&str; 3] = ["note: ", "help: ", "`:"];

/// A line that starts in column 1, with the indented lines under it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry<'a> {
    Error {
        kind: &'a str,
    },
    Warning,
    /// An input that was indented by mistake, and so not run. It must not pass for the words of
    /// an error or of help.
    Prompt(&'a str),
    /// Of what the answer before it has cut.
    Digest(&'a str),
    Text(&'a str),
}

/// The text without what editors change unasked.
pub fn tidied(screen: &str) -> String {
    let plain = |c| match c {
        '\u{a0}' | '\u{202f}' => ' ',
        '“' | '”' => '"',
        '‘' | '’' => '\'',
        _ => c,
    };
    let lines: Vec<_> = screen.trim_end().lines().map(str::trim_end).collect();
    lines.join("\n").chars().map(plain).collect()
}

/// The tidied text, without the `(:go …)` after the name of a derivation's piece. That is advice.
pub fn comparable(screen: &str) -> String {
    let screen = tidied(screen);
    let mut parts = screen.split(" (:go");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| {
        let after_moves =
            part.trim_start_matches(|c: char| c.is_ascii_digit() || c.is_whitespace());
        match after_moves.strip_prefix(')') {
            Some(rest) => text + rest,
            None => text + " (:go" + part,
        }
    })
}

pub fn starts_with_goals(screen: &str) -> bool {
    screen.starts_with("goal 1 of ") || screen.starts_with("no goal is left")
}

/// The entries of a tidied screen, but for those that only give advice.
pub fn entries(screen: &str) -> Vec<Entry<'_>> {
    let is_advice = |text: &str| ADVICE.iter().any(|start| text.starts_with(start));
    let texts =
        split_before(screen, |line| !line.starts_with(char::is_whitespace) || has_prompt(line));
    texts.into_iter().filter(|text| !is_advice(text)).map(entry).collect()
}

pub fn has_digest(screen: &str) -> bool {
    screen.lines().any(|line| line.starts_with(DIGEST))
}

pub fn without_digests(screen: &str) -> String {
    screen.split_inclusive('\n').filter(|line| !line.starts_with(DIGEST)).collect()
}

fn has_prompt(line: &str) -> bool {
    transcript::input(line.trim_start()).is_some()
}

fn entry(text: &str) -> Entry<'_> {
    if let Some((kind, _)) = text.strip_prefix("error[").and_then(|rest| rest.split_once(']')) {
        Entry::Error { kind }
    } else if text.starts_with("warning:") {
        Entry::Warning
    } else if text.starts_with(DIGEST) {
        Entry::Digest(text)
    } else if has_prompt(text) {
        Entry::Prompt(text)
    } else {
        Entry::Text(text)
    }
}

/// Cuts the text before each line that `starts_a_part`.
pub fn split_before(text: &str, starts_a_part: impl Fn(&str) -> bool) -> Vec<&str> {
    let (mut parts, mut start, mut end) = (Vec::new(), 0, 0);
    for line in text.split_inclusive('\n') {
        if end > start && starts_a_part(line) {
            parts.push(text[start..end].trim_end());
            start = end;
        }
        end += line.len();
    }
    if end > start {
        parts.push(text[start..].trim_end());
    }
    parts
}
