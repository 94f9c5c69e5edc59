//! Finds the sessions in Markdown. A fence that is meant as one is never passed over in silence.
//!
//! Sessions count inside quotes, lists and HTML too. One that is shown inside a longer fence is an
//! example, and is left alone. Any other that cannot be replayed is an error.

use std::ops::Range;
use std::rc::Rc;

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};

use crate::base::{Diagnostic, Source, Span, guard};
use crate::dialogue::transcript::fence;

const LABEL: &str = "dlal-session";

/// The lines between the fences of a session.
pub struct Block<'a> {
    /// The index of the first among the lines of the file.
    pub first: usize,
    /// Each without its margin.
    pub contents: Vec<&'a str>,
    /// What keeps a new line inside the quotes and lists around the block.
    pub margin: Rc<str>,
}

/// Each without its line end.
pub fn lines(source: &Source) -> Vec<Span> {
    let mut start = 0;
    let span = |line: &str| {
        let span = Span::new(start..start + line.len());
        start = span.end() + 1;
        span
    };
    source.text.lines().map(span).collect()
}

pub fn sessions(source: &Source) -> Result<Vec<Block<'_>>, Diagnostic> {
    let (lines, fenced) = (lines(source), Fenced::all(&source.text));
    let (mut blocks, mut next) = (Vec::new(), 0);
    while let Some(&line) = lines.get(next) {
        guard::tick();
        next += 1;
        let Some(opener) = Opener::of(source.slice(line)) else { continue };
        let refuse = |why: &str| {
            Err(Diagnostic::syntax("this session would not be replayed").label(line, why))
        };
        let contents = match Fenced::at(&fenced, line) {
            Some(outer) if outer.whole.start < line.start() => {
                if outer.has_as_example(line) {
                    continue;
                }
                return refuse("a block before it is not closed");
            }
            _ if opener.label != LABEL => return refuse(&format!("the label must be `{LABEL}`")),
            Some(block) if block.is_closed() => block.contents(&lines[next..]),
            _ if opener.before.trim().is_empty() => opener.indented(source, &lines[next..]),
            Some(_) => return refuse("this block is not closed"),
            None => return refuse("Markdown has no block here"),
        };
        let first = next;
        next += contents.len();
        blocks.push(Block { first, contents, margin: opener.margin().into() });
    }
    Ok(blocks)
}

/// A line that looks as if it opened a session.
struct Opener<'a> {
    /// Indentation, and the marks of quotes and lists.
    before: &'a str,
    fence: &'a str,
    label: &'a str,
}

impl<'a> Opener<'a> {
    fn of(line: &'a str) -> Option<Self> {
        let (before, rest) = line.split_at(line.find(['`', '~'])?);
        let (fence, info) = fence(rest)?;
        let label = info.split_whitespace().next()?;
        let is_prose = before.contains(char::is_alphabetic) || info.contains(fence);
        let is_meant = !is_prose && label.to_lowercase().contains(LABEL);
        is_meant.then_some(Self { before, fence, label })
    }

    /// The contents where CommonMark sees no whole block, as in HTML or an indented admonition.
    fn indented(&self, source: &'a Source, later: &[Span]) -> Vec<&'a str> {
        let closes = |line: &str| {
            fence(line)
                .is_some_and(|(it, rest)| it.starts_with(self.fence) && rest.trim().is_empty())
        };
        let lines = later.iter().map(|&line| source.slice(line)).take_while(|line| !closes(line));
        lines.map(|line| line.strip_prefix(self.before).unwrap_or(line)).collect()
    }

    fn margin(&self) -> String {
        // A quote takes the space after its mark, which must not be one of the output's.
        let spaced = self.before.replace("> ", ">").replace('>', "> ");
        spaced.replace(|c: char| c != '>' && !c.is_whitespace(), " ")
    }
}

/// A fenced block of any language, as CommonMark reads it.
struct Fenced<'a> {
    text: &'a str,
    /// From the opening fence on.
    whole: Range<usize>,
    /// The content, which margins cut into pieces.
    pieces: Vec<Range<usize>>,
}

impl<'a> Fenced<'a> {
    /// In the order of the text.
    fn all(text: &'a str) -> Vec<Self> {
        let (mut blocks, mut open) = (Vec::new(), None::<Self>);
        for (event, range) in Parser::new(text).into_offset_iter() {
            guard::tick();
            match (event, &mut open) {
                (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_))), _) => {
                    open = Some(Self { text, whole: range, pieces: Vec::new() });
                }
                (Event::Text(_), Some(block)) => block.pieces.push(range),
                _ => blocks.extend(open.take()),
            }
        }
        blocks
    }

    /// The block that starts on this line, or has it inside.
    fn at(blocks: &[Self], line: Span) -> Option<&Self> {
        let earlier = blocks.partition_point(|block| block.whole.end <= line.start());
        blocks.get(earlier).filter(|block| block.whole.start < line.end())
    }

    fn opening_line(&self) -> &'a str {
        self.text[self.whole.clone()].lines().next().unwrap_or_default()
    }

    fn fence(&self) -> &'a str {
        fence(self.opening_line()).map_or("", |(fence, _)| fence)
    }

    fn content_end(&self) -> usize {
        self.pieces.last().map_or(self.whole.start + self.opening_line().len(), |piece| piece.end)
    }

    /// A block may also just end, with the quote, the list item or the file that it is in.
    fn is_closed(&self) -> bool {
        self.text
            .get(self.content_end()..self.whole.end)
            .is_some_and(|it| it.contains(self.fence()))
    }

    /// Whether the session that opens on this line is shown as an example. If it can close this
    /// block, it is here by mistake.
    fn has_as_example(&self, opener: Span) -> bool {
        self.is_closed() && !self.content(opener).trim_start().starts_with(self.fence())
    }

    fn content(&self, line: Span) -> &'a str {
        let earlier = self.pieces.partition_point(|piece| piece.end <= line.start());
        let start = self.pieces.get(earlier).map_or(line.end(), |piece| piece.start);
        &self.text[start.clamp(line.start(), line.end())..line.end()]
    }

    fn contents(&self, later: &[Span]) -> Vec<&'a str> {
        let inside = later.iter().take_while(|line| line.start() < self.content_end());
        inside.map(|&line| self.content(line)).collect()
    }
}
