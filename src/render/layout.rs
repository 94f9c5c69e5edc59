//! Breaks a [`Text`] into lines, and colours it.
//!
//! A group stays on one line if it fits. Otherwise its marked breaks are all taken, and any other
//! space is taken when what follows it, a word or a whole group, does not fit.
//!
//! It works on a flat string. A crate's tree of documents for a term of 50,000,000 nodes would not
//! fit in memory.

use anstyle::{AnsiColor, Effects};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::Options;
use super::painted::Painted;
use crate::base::guard;
use crate::print::text::Cue;
use crate::print::{Style, Text};

/// How a line of marks or of reasons starts. No line of the term starts further left.
pub const COMMENT: &str = "  --";

const DEPTHS: [AnsiColor; 5] =
    [AnsiColor::Blue, AnsiColor::Green, AnsiColor::Magenta, AnsiColor::Cyan, AnsiColor::Red];

/// How `style` looks inside text that looks like `around`.
fn paint(style: Style, around: anstyle::Style) -> anstyle::Style {
    let coloured = |colour: AnsiColor| around.fg_color(Some(colour.into()));
    match style {
        Style::Code => around,
        Style::Keyword | Style::Strong => around | Effects::BOLD,
        // In a stratified term, colour means depth and nothing else.
        Style::Literal if around.get_fg_color().is_some() => around,
        Style::Literal => coloured(AnsiColor::Cyan),
        Style::Depth(depth) => coloured(DEPTHS[depth as usize % DEPTHS.len()]),
        Style::Redex => around | Effects::UNDERLINE | Effects::BOLD,
        Style::Inserted => coloured(AnsiColor::Green) | Effects::UNDERLINE,
        Style::Dim => around | Effects::DIMMED,
        Style::Good => coloured(AnsiColor::Green),
        Style::Bad => coloured(AnsiColor::Red) | Effects::BOLD,
    }
}

#[derive(Clone, Copy)]
struct Group {
    indent: usize,
    is_flat: bool,
}

struct Layout<'a> {
    options: Options,
    text: &'a str,
    output: &'a mut Painted,
    groups: Vec<Group>,
    /// How the text looks inside each style, and the style around it that needs a mark.
    looks: Vec<(anstyle::Style, Option<Style>)>,
    column: usize,
    /// Of the present line.
    indent: usize,
    /// What goes under the present line, where there is no colour.
    carets: String,
}

/// Adds `text` to `output`, with its later lines indented by at least `hang`.
pub fn lay_out(text: &Text, hang: usize, options: Options, output: &mut Painted) {
    let (cues, string) = (text.cues(), text.as_str());
    if !options.colour && is_one_plain_line(text, options.width) {
        output.push_str(string);
        output.end_line();
        return;
    }
    let (mut ends, mut open) = (vec![string.len(); cues.len()], Vec::new());
    for (index, &(offset, cue)) in cues.iter().enumerate() {
        match cue {
            Cue::Open(_) => open.push(index),
            Cue::Close => open.pop().into_iter().for_each(|opener| ends[opener] = offset),
            _ => {}
        }
    }
    let (groups, looks) = (vec![Group { indent: hang, is_flat: false }], vec![Default::default()]);
    let (column, indent, carets) = Default::default();
    let mut layout =
        Layout { options, text: string, output, groups, looks, column, indent, carets };
    let mut next = 0;
    for (offset, c) in string.char_indices() {
        guard::tick();
        let mut is_break = false;
        while let Some(&(_, cue)) = cues.get(next).filter(|&&(at, _)| at <= offset) {
            is_break |= cue == Cue::Break;
            layout.cue(cue, offset..ends[next]);
            next += 1;
        }
        let starting =
            cues[next..].iter().zip(&ends[next..]).take_while(|((at, _), _)| *at == offset + 1);
        let group_end = || {
            starting
                .into_iter()
                .find(|((_, cue), _)| matches!(cue, Cue::Open(_)))
                .map(|(_, end)| *end)
        };
        if c == '\n' || c == ' ' && layout.breaks_at(offset, is_break, group_end) {
            layout.end_line();
            layout.indent = layout.group().indent;
            layout.column = layout.indent;
            layout.output.push_str(&" ".repeat(layout.indent));
        } else {
            layout.put(c);
        }
    }
    layout.end_line();
}

/// Whether there is nothing to break, replace or underline, as in most replies.
fn is_one_plain_line(text: &Text, width: usize) -> bool {
    let needs_layout = |cue| matches!(cue, Cue::Break | Cue::Push(Style::Redex | Style::Inserted));
    // No character is wider than its bytes.
    text.as_str().len() <= width
        && !text.as_str().contains(char::is_control)
        && !text.cues().iter().any(|&(_, cue)| needs_layout(cue))
}

impl Layout<'_> {
    fn group(&self) -> Group {
        self.groups[self.groups.len() - 1]
    }

    fn look(&self) -> (anstyle::Style, Option<Style>) {
        self.looks[self.looks.len() - 1]
    }

    fn cue(&mut self, cue: Cue, extent: std::ops::Range<usize>) {
        match cue {
            Cue::Open(more) => {
                // `then` and `else` line up under their `if`; a body is indented from its line.
                let (around, more) = (self.group(), usize::from(more));
                let wanted = if more < 2 {
                    self.column + more
                } else {
                    self.indent.max(around.indent.saturating_sub(2)) + more
                };
                let indent = if wanted <= self.options.width / 2 {
                    wanted.max(self.groups[0].indent)
                } else {
                    around.indent
                };
                self.groups.push(Group {
                    indent,
                    is_flat: around.is_flat || self.fits(extent, self.column),
                });
            }
            Cue::Close if self.groups.len() > 1 => drop(self.groups.pop()),
            Cue::Push(style) => {
                let (around, marked) = self.look();
                let own = matches!(style, Style::Redex | Style::Inserted).then_some(style);
                self.looks.push((paint(style, around), marked.or(own)));
            }
            Cue::Pop if self.looks.len() > 1 => drop(self.looks.pop()),
            _ => {}
        }
    }

    /// Whether this part, up to the next space, fits from `column` on.
    fn fits(&self, part: std::ops::Range<usize>, column: usize) -> bool {
        let room = self.options.width.saturating_sub(column);
        // No character takes more than four bytes.
        let horizon = self.text.ceil_char_boundary(part.start + 4 * room + 4);
        part.end <= horizon && {
            let end =
                self.text[part.end..horizon].find([' ', '\n']).map_or(horizon, |at| part.end + at);
            self.text[part.start..end].width() <= room
        }
    }

    fn breaks_at(
        &self,
        space: usize,
        is_marked: bool,
        group_end: impl FnOnce() -> Option<usize>,
    ) -> bool {
        let (Group { indent, is_flat }, start) = (self.group(), space + 1);
        if is_flat || is_marked {
            return !is_flat;
        }
        let end = group_end().filter(|&end| self.fits(start..end, indent)).unwrap_or(start);
        self.column > indent && !self.fits(start..end, self.column + 1)
    }

    fn put(&mut self, c: char) {
        let ((look, marked), start) = (self.look(), self.column);
        if self.options.colour {
            self.output.paint(look);
        }
        // A control character could make the terminal do anything.
        let c = if c.is_control() { char::REPLACEMENT_CHARACTER } else { c };
        self.output.push(c);
        self.column += c.width().unwrap_or(0);
        // Under a coerced term the marks are a comment, so that it can be pasted with them.
        if marked == Some(Style::Inserted) && self.carets.is_empty() {
            self.carets.push_str(COMMENT);
        }
        if marked.is_some() {
            for (filler, end) in [(' ', start), ('^', self.column)] {
                self.carets
                    .extend(std::iter::repeat_n(filler, end.saturating_sub(self.carets.len())));
            }
        }
    }

    fn end_line(&mut self) {
        self.output.end_line();
        let carets = std::mem::take(&mut self.carets);
        if !carets.is_empty() && !self.options.colour {
            self.output.push_str(&(carets + "\n"));
        }
    }
}
