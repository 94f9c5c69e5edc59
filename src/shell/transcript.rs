//! Reads transcripts, on their own and inside Markdown.

use std::rc::Rc;

use super::markdown::{self, Block};
use super::patch::Edit;
use crate::base::{Diagnostic, Source, Span, guard};
use crate::dialogue::transcript::{Embedded, continuation, escaped, input, is_comment, unescaped};

pub struct Transcript<'a> {
    /// The lines before the first input.
    pub heading: Vec<&'a str>,
    pub exchanges: Vec<Exchange>,
}

pub struct Exchange {
    /// Counted from 1.
    pub line: usize,
    /// Each file that the transcript gives before this input, by name.
    pub files: Vec<(String, String)>,
    pub input: String,
    /// Without escapes, and with a line end after each line.
    pub output: String,
    /// Indices among the lines of the file. There may be comments between those of the output.
    last_input_line: usize,
    output_lines: Vec<usize>,
    /// Of the Markdown block around.
    margin: Rc<str>,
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
        let (mut next, mut embedded) = (0, Embedded::default());
        for Block { first, contents, margin } in blocks {
            if transcript.exchanges.is_empty() {
                transcript.heading.extend(lines[next..first].iter().map(|&it| source.slice(it)));
            }
            next = first + contents.len();
            let mut reader = Reader { exchanges: Vec::new(), blanks: Vec::new(), margin };
            for (content, index) in contents.into_iter().zip(first..) {
                guard::tick();
                if embedded.takes(content) {
                    continue;
                }
                reader.line(content, index, &mut embedded).ok_or_else(|| stray(lines[index]))?;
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
    fn line(&mut self, content: &str, index: usize, embedded: &mut Embedded) -> Option<()> {
        if let Some(input) = input(content) {
            self.blanks.clear();
            self.exchanges.push(Exchange {
                line: index + 1,
                files: embedded.take(),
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
    use crate::dialogue::transcript::{embedded, exchange, remark};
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
    fn a_file_comes_back_to_the_letter_and_a_remark_is_none() {
        for file in ["", "\n", "a", "  a \n\ndlal> b\n-- | c\n-- replay: file d\n"] {
            let name = "my \"own\" -- file";
            let remark = remark("| e\nreplay: file f");
            let text = [embedded(name, file), remark, exchange("dlal", "T", "")].concat();
            let source = Source::new("a", &text);
            let transcript = Transcript::parse(&source, false).unwrap().unwrap();
            assert_eq!(transcript.exchanges[0].files, [(name.to_owned(), file.to_owned())]);
        }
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
