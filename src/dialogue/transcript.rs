//! The lines of a transcript.

use crate::base::Span;
use crate::base::decode::with_plain_line_ends;
use crate::session::PROMPTS;
use crate::syntax::items;

const CONTINUATION: &str = "...";
const ESCAPE: &str = "| ";

/// Starts a comment that `dlal replay` obeys.
pub const DIRECTIVE: &str = "-- replay: ";
const FILE: &str = "file ";
const FILE_LINE: &str = "-- |";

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

/// Prose, as comments.
pub fn remark(text: &str) -> String {
    // A second space keeps a line from being read as a directive or as part of a file.
    let line = |line: &str| match format!("-- {line}") {
        it if it.starts_with(DIRECTIVE) || it.starts_with(FILE_LINE) => format!("--  {line}\n"),
        it => it.trim_end().to_owned() + "\n",
    };
    with_plain_line_ends(text).lines().map(line).collect()
}

/// The comments that give a file this text, for the inputs that follow them.
pub fn embedded(name: &str, text: &str) -> String {
    let line = |line: &str| match line {
        "" => format!("{FILE_LINE}\n"),
        _ => format!("{FILE_LINE} {line}\n"),
    };
    let lines: String = text.split('\n').map(line).collect();
    format!("{DIRECTIVE}{FILE}{}\n{lines}", items::quoted(name))
}

/// Reads [`embedded`] files back, from the lines of a transcript.
#[derive(Default)]
pub struct Embedded {
    /// Each with its name, and with a line end before each of its lines.
    files: Vec<(String, String)>,
    is_inside: bool,
}

impl Embedded {
    /// Whether the line is part of a file.
    pub fn takes(&mut self, line: &str) -> bool {
        // An editor may have put another kind of space in.
        let start: String = line.chars().take(DIRECTIVE.len() + FILE.len()).collect();
        let plain = start.replace('\u{a0}', " ");
        if plain.strip_prefix(DIRECTIVE) == Some(FILE) {
            let words = items::words(line, Span::new(start.len()..line.len()));
            let name = words.map(|word| word.text).collect::<Vec<_>>().join(" ");
            self.files.push((name, String::new()));
            self.is_inside = true;
            return true;
        }
        self.is_inside &= plain.starts_with(FILE_LINE);
        if let Some((_, text)) = self.files.last_mut().filter(|_| self.is_inside) {
            let rest = line.split_once('|').map_or("", |(_, rest)| rest);
            text.extend(["\n", rest.strip_prefix([' ', '\u{a0}']).unwrap_or(rest)]);
        }
        self.is_inside
    }

    /// The name and the text of each file since this was last asked.
    pub fn take(&mut self) -> Vec<(String, String)> {
        let file = |(name, text): (String, String)| (name, text.replacen('\n', "", 1));
        self.files.drain(..).map(file).collect()
    }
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
