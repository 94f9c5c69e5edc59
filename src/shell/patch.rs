//! Changes some lines of a file, and no other byte of it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::base::decode::{LINE_ENDS, decode, encoding_of};

/// Lines are those of the decoded text, counted from 0.
pub struct Edit {
    pub removed: Vec<usize>,
    /// Whole lines, and the one that they follow.
    pub added: String,
    pub after: usize,
}

/// `None` if there is no way to write the new lines such that the file reads as it should.
pub fn patched(file: &[u8], edits: &[Edit]) -> Option<Vec<u8>> {
    let wanted = Lines::of(decode(file).ok()?.as_bytes(), UTF_8).edited(edits, UTF_8)?;
    let (encoding, _) = encoding_of(file);
    let lines = Lines::of(file, encoding);
    // Windows-1252 has no ⊸, but a few of its letters are still understood among UTF-8.
    let mut attempts = [encoding, UTF_8].into_iter().filter_map(|it| lines.edited(edits, it));
    attempts.find(|new| decode(new).is_ok_and(|text| text.as_bytes() == wanted))
}

/// Each line with its end, and what that end is. Only the last may have none.
struct Lines<'a>(Vec<(&'a [u8], &'static str)>);

impl<'a> Lines<'a> {
    fn of(mut file: &'a [u8], encoding: &'static Encoding) -> Self {
        let ends: Vec<_> =
            LINE_ENDS.iter().filter_map(|&end| Some((encoded(end, encoding)?, end))).collect();
        let unit = if encoding.is_ascii_compatible() { 1 } else { 2 };
        let mut lines = Vec::new();
        while !file.is_empty() {
            let end_at = |at: usize| {
                let (bytes, end) = ends.iter().find(|(bytes, _)| file[at..].starts_with(bytes))?;
                Some((at + bytes.len(), *end))
            };
            let found = (0..file.len()).step_by(unit).find_map(end_at);
            let (length, end) = found.unwrap_or((file.len(), ""));
            lines.push((&file[..length], end));
            file = &file[length..];
        }
        Self(lines)
    }

    /// The edits are in the order of the file. New lines end as the nearest one above them does.
    fn edited(&self, edits: &[Edit], encoding: &'static Encoding) -> Option<Vec<u8>> {
        let mut removed = edits.iter().flat_map(|edit| &edit.removed).peekable();
        let mut edits = edits.iter().peekable();
        let (mut file, mut usual_end) = (Vec::new(), "\n");
        for (index, &(line, end)) in self.0.iter().enumerate() {
            if end.starts_with(['\r', '\n']) {
                usual_end = end;
            }
            if removed.next_if_eq(&&index).is_none() {
                file.extend(line);
            }
            if let Some(edit) = edits.next_if(|edit| edit.after == index) {
                let start = if end.is_empty() { "\n" } else { "" };
                let added = format!("{start}{}", edit.added).replace('\n', usual_end);
                file.extend(encoded(&added, encoding)?);
            }
        }
        Some(file)
    }
}

/// `None` if the encoding lacks one of the characters.
fn encoded(text: &str, encoding: &'static Encoding) -> Option<Vec<u8>> {
    if encoding == UTF_16LE {
        Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect())
    } else if encoding == UTF_16BE {
        Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect())
    } else {
        let (bytes, _, lacks_one) = encoding.encode(text);
        (!lacks_one).then(|| bytes.into_owned())
    }
}
