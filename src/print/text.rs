//! Text that knows its styles and where it may be broken.
//!
//! It is one flat string with cues beside it, not a tree of documents: a term of fifty million
//! nodes has to fit in memory, and JSON wants the string as it is.

use std::fmt;

use crate::base::{Name, guard};
use crate::syntax::spelling::Speller;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// A term or a type.
    Code,
    Keyword,
    Literal,
    /// A part of a stratified term at this depth.
    Depth(u32),
    /// The redex that will be taken next.
    Redex,
    /// A coercion, which nobody wrote.
    Inserted,
    Strong,
    Dim,
    Good,
    Bad,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cue {
    /// Starts a group, which stays on one line if it can. Its later lines are indented so far.
    Open(u8),
    Close,
    /// The space here ends the line whenever its group is too long. Any other space ends the
    /// line only if what follows does not fit.
    Break,
    Push(Style),
    Pop,
}

/// Past this many cues, a text is only ever filled into lines.
const MOST_CUES: usize = 1 << 22;

#[derive(Clone, Debug, Default)]
pub struct Text {
    string: String,
    /// By offset.
    cues: Vec<(usize, Cue)>,
}

impl Text {
    pub fn styled(style: Style, text: impl Into<Text>) -> Self {
        let mut styled = Self::default();
        styled.cues.push((0, Cue::Push(style)));
        styled = styled + text;
        styled.cues.push((styled.string.len(), Cue::Pop));
        styled
    }

    /// Words in which the code between backticks stays on one line if it can.
    pub fn prose(text: &str) -> Self {
        let parts = text.split('`').zip([false, true].into_iter().cycle());
        let last = text.matches('`').count();
        parts.enumerate().fold(Self::default(), |prose, (index, (part, is_code))| match is_code {
            true if index < last => prose + Self::from(format!("`{part}`")).grouped(2),
            true => prose + "`" + part,
            false => prose + part,
        })
    }

    pub fn join(parts: impl IntoIterator<Item = Text>, separator: &str) -> Self {
        let separated = parts.into_iter().reduce(|joined, part| joined + separator + part);
        separated.unwrap_or_default()
    }

    /// The same text as a group, whose later lines are indented.
    pub fn grouped(mut self, indent: u8) -> Self {
        self.cues.insert(0, (0, Cue::Open(indent)));
        self.cues.push((self.string.len(), Cue::Close));
        self
    }

    pub fn push(&mut self, text: &str) {
        guard::spell(text.len());
        self.string.push_str(text);
    }

    pub fn cue(&mut self, cue: Cue) {
        if self.cues.len() < MOST_CUES {
            self.cues.push((self.string.len(), cue));
        }
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    pub fn cues(&self) -> &[(usize, Cue)] {
        &self.cues
    }

    /// The first `most` characters, and `…` if there were more.
    pub fn clipped(&self, most: usize) -> Self {
        let Some((end, _)) = self.string.char_indices().nth(most) else { return self.clone() };
        let string = format!("{}…", self.string[..end].trim_end());
        let kept =
            self.cues.iter().take_while(|&&(offset, _)| offset < string.len() - '…'.len_utf8());
        let (mut cues, mut unclosed) = (Vec::new(), Vec::new());
        for &(offset, cue) in kept {
            cues.push((offset, cue));
            match cue {
                Cue::Open(_) => unclosed.push(Cue::Close),
                Cue::Push(_) => unclosed.push(Cue::Pop),
                Cue::Close | Cue::Pop => drop(unclosed.pop()),
                Cue::Break => {}
            }
        }
        cues.extend(unclosed.into_iter().rev().map(|cue| (string.len(), cue)));
        Self { string, cues }
    }

    pub fn ascii(&self) -> Self {
        let (mut speller, mut cues, mut styles) = (Speller::default(), Vec::new(), Vec::new());
        let (mut pending, mut code, mut quoted) = (self.cues.iter().peekable(), 0, false);
        let mut chars = self.string.char_indices().peekable();
        while let Some((offset, c)) = chars.next() {
            guard::tick();
            while let Some(&(_, cue)) = pending.next_if(|&&(at, _)| at <= offset) {
                cues.push((speller.output.len(), cue));
                match cue {
                    Cue::Push(style) => {
                        styles.push(style);
                        code += usize::from(style == Style::Code);
                    }
                    Cue::Pop => code -= usize::from(styles.pop() == Some(Style::Code)),
                    _ => {}
                }
            }
            quoted ^= c == '`';
            speller.push(c, chars.peek().map(|&(_, next)| next), quoted || code > 0);
        }
        cues.extend(pending.map(|&(_, cue)| (speller.output.len(), cue)));
        Self { string: speller.output, cues }
    }
}

impl From<String> for Text {
    fn from(string: String) -> Self {
        Self { string, cues: Vec::new() }
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<&Text> for Text {
    fn from(text: &Text) -> Self {
        text.clone()
    }
}

impl From<Name> for Text {
    fn from(name: Name) -> Self {
        Self::styled(Style::Code, name.as_str())
    }
}

impl<T: Into<Text>> std::ops::Add<T> for Text {
    type Output = Text;

    fn add(mut self, more: T) -> Text {
        let (more, shift) = (more.into(), self.string.len());
        self.cues.extend(more.cues.into_iter().map(|(offset, cue)| (offset + shift, cue)));
        self.push(&more.string);
        self
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.string)
    }
}

/// In JSON, text is whole and in ASCII.
impl serde::Serialize for Text {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.ascii().string)
    }
}
