//! The format of transcripts, on their own and inside Markdown.

use std::rc::Rc;

use super::markdown::{self, Block, fence};
use super::patch::Edit;
use crate::base::{Diagnostic, Source, Span, guard};
use crate::session::PROMPTS;
use crate::syntax::items;

const CONTINUATION: &str = "...";
const ESCAPE: &str = "| ";

pub struct Transcript<'a> {
    /// The lines before the first input.
    pub heading: Vec<&'a str>,
    pub exchanges: Vec<Exchange>,
}

pub struct Exchange {
    /// Counted from 1.
    pub line: usize,
    pub input: String,
    /// Without escapes, and with a line end after each line.
    pub output: String,
    /// Indices among the lines of the file. There may be comments between those of the output.
    last_input_line: usize,
    output_lines: Vec<usize>,
    /// Of the Markdown block around.
    margin: Rc<str>,
}

/// What follows the prompt, if the line starts with one.
pub fn input(line: &str) -> Option<&str> {
    let rest = PROMPTS.iter().find_map(|prompt| line.strip_prefix(prompt)?.strip_prefix('>'))?;
    Some(rest.strip_prefix(char::is_whitespace).unwrap_or(rest))
}

fn continuation(line: &str) -> Option<&str> {
    let rest = line
        .trim_start()
        .strip_prefix(CONTINUATION)
        .or_else(|| line.trim_start().strip_prefix("… "))?;
    rest.strip_prefix(char::is_whitespace).or(rest.is_empty().then_some(rest))
}

fn is_comment(line: &str) -> bool {
    line.starts_with("--") || line.starts_with('#')
}

/// Output as a transcript has it.
fn escaped(output: &str, margin: &str) -> String {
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
fn unescaped(line: &str) -> &str {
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

impl<'a> Transcript<'a> {
    /// `None` for Markdown with no session in it.
    pub fn parse(source: &'a Source, is_markdown: bool) -> Result<Option<Self>, Diagnostic> {
        let blocks = if is_markdown {
            markdown::sessions(source)?
        } else {
            vec![Block { first: 0, contents: source.text.lines().collect(), margin: "".into() }]
        };
        if blocks.is_empty() {
            return Ok(None);
        }
        let lines = markdown::lines(source);
        let mut transcript = Self { heading: Vec::new(), exchanges: Vec::new() };
        let mut next = 0;
        for Block { first, contents, margin } in blocks {
            if transcript.exchanges.is_empty() {
                transcript.heading.extend(lines[next..first].iter().map(|&it| source.slice(it)));
            }
            next = first + contents.len();
            let mut reader = Reader { exchanges: Vec::new(), blanks: Vec::new(), margin };
            for (content, index) in contents.into_iter().zip(first..) {
                guard::tick();
                reader.line(content, index).ok_or_else(|| stray(lines[index]))?;
                if transcript.exchanges.is_empty() && reader.exchanges.is_empty() {
                    transcript.heading.push(content);
                }
            }
            transcript.exchanges.extend(reader.exchanges);
        }
        Ok(Some(transcript))
    }
}

fn stray(span: Span) -> Diagnostic {
    Diagnostic::syntax("this line is neither an input nor a comment")
        .label(span, "no input comes before it")
        .help("an input follows `dlal> `, and a comment starts with `--`")
}

/// Reads one block.
struct Reader {
    exchanges: Vec<Exchange>,
    /// Blank lines, which are part of the output only if more of it follows.
    blanks: Vec<usize>,
    margin: Rc<str>,
}

impl Reader {
    /// `None` if the line would be output, and there has been no input.
    fn line(&mut self, content: &str, index: usize) -> Option<()> {
        if let Some(input) = input(content) {
            self.blanks.clear();
            self.exchanges.push(Exchange {
                line: index + 1,
                input: input.to_owned(),
                output: String::new(),
                last_input_line: index,
                output_lines: Vec::new(),
                margin: self.margin.clone(),
            });
        } else if content.trim().is_empty() {
            self.blanks.push(index);
        } else if !is_comment(content) {
            let (exchange, blanks) = (self.exchanges.last_mut()?, std::mem::take(&mut self.blanks));
            if let Some(more) = continuation(content).filter(|_| exchange.output.is_empty()) {
                exchange.input += &format!("\n{more}");
                exchange.last_input_line = index;
            } else {
                exchange.output += &"\n".repeat(blanks.len());
                exchange.output += &format!("{}\n", unescaped(content).trim_end());
                exchange.output_lines.extend(blanks.into_iter().chain([index]));
            }
        }
        Some(())
    }
}

impl Exchange {
    /// The change to the file that gives this input another output.
    pub fn answered(&self, output: &str) -> Edit {
        Edit {
            after: self.output_lines.first().map_or(self.last_input_line, |first| first - 1),
            removed: self.output_lines.clone(),
            added: escaped(output, &self.margin),
        }
    }

    /// An empty line goes on in an explorer, and a comment does nothing anywhere.
    pub fn is_empty_line(&self) -> bool {
        self.input.trim().is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shell::patch::patched;

    #[test]
    fn output_that_looks_like_anything_else_comes_back_as_output() {
        let output = "dlal> x\n-- y\n  ... z\n\n| w\n```\n";
        let text = exchange("step", "f =\n  T", output);
        assert!(text.starts_with("step> f =\n  ...   T\n| dlal> x\n"));
        let source = Source::new("a", &text);
        let transcript = Transcript::parse(&source, false).unwrap().unwrap();
        let read: Vec<_> =
            transcript.exchanges.iter().map(|it| (it.input.clone(), it.output.clone())).collect();
        assert_eq!(read, [("f =\n  T".to_owned(), output.to_owned())]);
    }

    #[test]
    fn markdown_has_sessions_only_in_its_labelled_blocks() {
        let text = "dlal> no\n````\n```dlal-session\ndlal> no\n```\n````\n  ```dlal-session\n  dlal> T\n  old\n\n  -- why\n  ```\n";
        let source = Source::new("a", text);
        let exchanges = Transcript::parse(&source, true).unwrap().unwrap().exchanges;
        let edits: Vec<_> = exchanges.iter().map(|it| it.answered("new\n")).collect();
        assert_eq!(patched(text.as_bytes(), &edits), Some(text.replace("old", "new").into()));
    }

    #[test]
    fn output_before_any_input_is_refused() {
        assert!(Transcript::parse(&Source::new("a", "dlal > T\n"), false).is_err());
    }
}
