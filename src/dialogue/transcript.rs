//! The lines of a transcript.

use crate::session::PROMPTS;
use crate::syntax::items;

const CONTINUATION: &str = "...";
const ESCAPE: &str = "| ";

/// What follows the prompt, if the line starts with one.
pub fn input(line: &str) -> Option<&str> {
    let rest = PROMPTS.iter().find_map(|prompt| line.strip_prefix(prompt)?.strip_prefix('>'))?;
    Some(rest.strip_prefix(char::is_whitespace).unwrap_or(rest))
}

pub fn continuation(line: &str) -> Option<&str> {
    let rest = line
        .trim_start()
        .strip_prefix(CONTINUATION)
        .or_else(|| line.trim_start().strip_prefix("… "))?;
    rest.strip_prefix(char::is_whitespace).or(rest.is_empty().then_some(rest))
}

pub fn is_comment(line: &str) -> bool {
    line.starts_with("--") || line.starts_with('#')
}

/// Output as a transcript has it.
pub fn escaped(output: &str, margin: &str) -> String {
    let line = |line: &str| {
        let could_mislead =
            input(line).is_some() || continuation(line).is_some() || fence(line).is_some();
        let escape =
            if could_mislead || is_comment(line) || line.starts_with('|') { ESCAPE } else { "" };
        [[margin, escape, line].concat().trim_end(), "\n"].concat()
    };
    output.trim_end().lines().map(line).collect()
}

/// An editor may have put another kind of space after the bar.
pub fn unescaped(line: &str) -> &str {
    line.strip_prefix('|').and_then(|it| it.strip_prefix(char::is_whitespace)).unwrap_or(line)
}

/// What stands before the later lines of an item, as wide as `prompt` with its `> `.
pub fn continuation_prompt(prompt: &str) -> String {
    format!("{CONTINUATION:>width$} ", width = prompt.len() + 1)
}

/// One input and its output, as `:record` writes them.
pub fn exchange(prompt: &str, input: &str, output: &str) -> String {
    // The comment above an item is typed at prompts of its own.
    let mut lines = input.lines();
    let prompted = input.lines().take_while(|line| items::is_blank(line)).count() + 1;
    let mut text = String::with_capacity(2 * (input.len() + output.len()));
    for line in lines.by_ref().take(prompted) {
        text.extend([prompt, "> ", line, "\n"]);
    }
    for line in lines {
        text.extend([&continuation_prompt(prompt), line, "\n"]);
    }
    text + &escaped(output, "")
}

/// The run of backticks or tildes that starts a fence, and what follows it.
pub fn fence(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_start();
    let mark = line.chars().next().filter(|mark| "`~".contains(*mark))?;
    let length = line.len() - line.trim_start_matches(mark).len();
    (length >= 3).then(|| line.split_at(length))
}
