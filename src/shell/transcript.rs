//! The format of transcripts, on their own and inside Markdown.

use std::rc::Rc;

use super::markdown::{self, Block, fence};
use crate::base::{Diagnostic, Source, Span, guard};
use crate::session::PROMPTS;
use crate::syntax::items;

const CONTINUATION: &str = "...";
const ESCAPE: &str = "| ";

/// A file as the lines that are kept, and the outputs between them.
pub struct Transcript<'a> {
    parts: Vec<Part<'a>>,
}

enum Part<'a> {
    Kept(Line<'a>),
    Exchange(Exchange<'a>),
}

#[derive(Clone, Copy)]
struct Line<'a> {
    written: &'a str,
    /// Without the margin of the Markdown around it.
    content: &'a str,
}

pub struct Exchange<'a> {
    /// Counted from 1.
    pub line: usize,
    pub input: String,
    /// Without escapes, and with a line end after each line.
    pub output: String,
    /// The lines of the input as the file has them, and the comments among its output.
    written: Vec<&'a str>,
    comments: Vec<&'a str>,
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
        format!("{margin}{escape}{line}").trim_end().to_owned() + "\n"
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
    let first: String =
        lines.by_ref().take(prompted).map(|line| format!("{prompt}> {line}\n")).collect();
    let rest = lines.map(|line| format!("{}{line}\n", continuation_prompt(prompt)));
    first + &rest.collect::<String>() + &escaped(output, "")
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
        let prose = |&span| {
            let written = source.slice(span);
            Part::Kept(Line { written, content: written })
        };
        let mut reader = Reader { parts: Vec::new(), open: None, trailing: Vec::new() };
        let mut next = 0;
        for Block { first, contents, margin } in blocks {
            reader.parts.extend(lines[next..first].iter().map(prose));
            next = first + contents.len();
            for (content, index) in contents.into_iter().zip(first..) {
                guard::tick();
                let line = Line { written: source.slice(lines[index]), content };
                reader.line(line, &margin, index + 1).ok_or_else(|| stray(lines[index]))?;
            }
            reader.close();
        }
        reader.parts.extend(lines[next..].iter().map(prose));
        Ok(Some(Self { parts: reader.parts }))
    }

    pub fn exchanges(&mut self) -> impl Iterator<Item = &mut Exchange<'a>> {
        self.parts
            .iter_mut()
            .filter_map(|part| if let Part::Exchange(it) = part { Some(it) } else { None })
    }

    /// The lines before the first input.
    pub fn comments(&self) -> impl Iterator<Item = &'a str> {
        self.parts
            .iter()
            .map_while(|part| if let Part::Kept(line) = part { Some(line.content) } else { None })
    }

    pub fn text(&self) -> String {
        let lines =
            |lines: &[&str]| lines.iter().map(|line| format!("{line}\n")).collect::<String>();
        let part = |part: &Part| match part {
            Part::Kept(line) => lines(&[line.written]),
            Part::Exchange(it) => {
                lines(&it.written) + &escaped(&it.output, &it.margin) + &lines(&it.comments)
            }
        };
        self.parts.iter().map(part).collect()
    }
}

fn stray(span: Span) -> Diagnostic {
    Diagnostic::syntax("this line is neither an input nor a comment")
        .label(span, "no input comes before it")
        .help("an input follows `dlal> `, and a comment starts with `--`")
}

struct Reader<'a> {
    parts: Vec<Part<'a>>,
    open: Option<Exchange<'a>>,
    /// Blank lines and comments, which are part of the output only if more of it follows.
    trailing: Vec<Line<'a>>,
}

impl<'a> Reader<'a> {
    /// `None` if the line would be output, and there has been no input.
    fn line(&mut self, line: Line<'a>, margin: &Rc<str>, number: usize) -> Option<()> {
        let Line { written, content } = line;
        if let Some(input) = input(content) {
            self.close();
            let (input, output, comments) = (input.to_owned(), String::new(), Vec::new());
            self.open = Some(Exchange {
                line: number,
                input,
                output,
                written: vec![written],
                comments,
                margin: margin.clone(),
            });
        } else if is_comment(content) || content.trim().is_empty() {
            self.trailing.push(line);
        } else {
            let exchange = self.open.as_mut()?;
            let more = continuation(content).filter(|_| exchange.output.is_empty());
            for line in self.trailing.drain(..) {
                match more {
                    Some(_) => exchange.written.push(line.written),
                    None if line.content.trim().is_empty() => exchange.output.push('\n'),
                    None => exchange.comments.push(line.written),
                }
            }
            if let Some(more) = more {
                exchange.written.push(written);
                exchange.input += &format!("\n{more}");
            } else {
                exchange.output += &format!("{}\n", unescaped(content).trim_end());
            }
        }
        Some(())
    }

    fn close(&mut self) {
        self.parts.extend(self.open.take().map(Part::Exchange));
        self.parts.extend(self.trailing.drain(..).map(Part::Kept));
    }
}

impl Exchange<'_> {
    /// An empty line goes on in an explorer, and a comment does nothing anywhere.
    pub fn is_empty_line(&self) -> bool {
        self.input.trim().is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn output_that_looks_like_anything_else_comes_back_as_output() {
        let output = "dlal> x\n-- y\n  ... z\n\n| w\n```\n";
        let text = exchange("step", "f =\n  T", output);
        assert!(text.starts_with("step> f =\n  ...   T\n| dlal> x\n"));
        let source = Source::new("a", &text);
        let mut transcript = Transcript::parse(&source, false).unwrap().unwrap();
        let read: Vec<_> =
            transcript.exchanges().map(|it| (it.input.clone(), it.output.clone())).collect();
        assert_eq!(read, [("f =\n  T".to_owned(), output.to_owned())]);
        assert_eq!(transcript.text(), text);
    }

    #[test]
    fn markdown_has_sessions_only_in_its_labelled_blocks() {
        let text = "dlal> no\n````\n```dlal-session\ndlal> no\n```\n````\n  ```dlal-session\n  dlal> T\n  old\n\n  -- why\n  ```\n";
        let source = Source::new("a", text);
        let mut transcript = Transcript::parse(&source, true).unwrap().unwrap();
        assert_eq!(transcript.exchanges().count(), 1);
        transcript.exchanges().for_each(|it| it.output = "new\n".to_owned());
        assert_eq!(transcript.text(), text.replace("old", "new"));
    }

    #[test]
    fn output_before_any_input_is_refused() {
        assert!(Transcript::parse(&Source::new("a", "dlal > T\n"), false).is_err());
    }
}
