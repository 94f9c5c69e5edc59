//! Bytes to text, in the ways that people and editors save files.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How a compressed file starts, and the program that makes and unpacks it.
const COMPRESSORS: [(&[u8], &str); 4] = [
    (b"\x1f\x8b", "gzip"),
    (b"BZh91AY&SY", "bzip2"),
    (b"\xfd7zXZ", "xz"),
    (b"\x28\xb5\x2f\xfd", "zstd"),
];

/// The text of a file, with `\n` for its line ends and without colours, or why it has none.
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    let text = with_plain_line_ends(&as_saved(bytes)?);
    match text.split_once('\0').map(|(before, _)| before.split('\n').count()) {
        Some(1) => Err("it is not a text file".into()),
        Some(line) => Err(format!("it is not a text file: line {line} has a zero byte")),
        None => Ok(without_colours(&text)),
    }
}

/// The text as an editor would show it.
pub fn as_saved(bytes: &[u8]) -> Result<String, String> {
    if bytes.starts_with(&[0xff, 0xfe, 0, 0]) || bytes.starts_with(&[0, 0, 0xfe, 0xff]) {
        return Err("it is in UTF-32; save it as UTF-8".into());
    }
    if let Some((_, tool)) = COMPRESSORS.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(format!("it is compressed with {tool}; unpack it with `{tool} -d`"));
    }
    if bytes.starts_with(b"PK\x03\x04") {
        return Err("it is a zip archive; unpack it with `unzip`".into());
    }
    let (encoding, mark) = encoding_of(bytes);
    let text = match encoding == UTF_8 {
        true => with_stray_bytes(&bytes[mark..]).into(),
        false => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .ok_or("it starts as UTF-16 but does not go on so; save it as UTF-8")?,
    };
    Ok(text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}').to_owned())
}

/// The encoding of a file, and the length of its byte-order mark.
pub fn encoding_of(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0))
}

/// Every line end that is in use, each before any other that it starts with.
pub const LINE_ENDS: [&str; 10] =
    ["\r\r\r\n", "\r\r\n", "\r\n", "\n", "\r", "\u{b}", "\u{c}", "\u{85}", "\u{2028}", "\u{2029}"];

/// Each of the [`LINE_ENDS`] becomes `\n`.
pub fn with_plain_line_ends(text: &str) -> String {
    // Each replacement copies the text, and most texts need none.
    let others = LINE_ENDS.into_iter().filter(|&end| end != "\n" && text.contains(end));
    others.fold(text.to_owned(), |text, end| text.replace(end, "\n"))
}

/// The same, with spaces for the bytes that are saved, so that every offset keeps its meaning. A
/// byte-order mark becomes a space of no width, which [`decode`] leaves.
pub fn with_padded_line_ends(text: &str) -> String {
    let others = LINE_ENDS.into_iter().filter(|&end| end != "\n" && text.contains(end));
    let padded = |text: String, end: &str| text.replace(end, &format!("{:>1$}", '\n', end.len()));
    others.fold(text.replace('\u{feff}', "\u{200b}"), padded)
}

/// Text in UTF-16 has a zero in every other byte, as long as it is mostly ASCII.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros_from = |at| start.iter().skip(at).step_by(2).filter(|&&byte| byte == 0).count();
    match [0, 1].map(|at| zeros_from(at) > start.len() / 4) {
        [false, true] => UTF_16LE,
        [true, false] => UTF_16BE,
        _ if is_mostly_utf8(bytes) => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// One letter from another editor must not garble every λ in the file.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let strays: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let characters = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    characters.filter(|c| !c.is_ascii()).take(strays).count() == strays
}

/// UTF-8, in which any byte that does not fit is read as Windows-1252.
fn with_stray_bytes(bytes: &[u8]) -> String {
    let stray = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), stray(chunk.invalid())]).collect()
}

/// The text without codes such as `ESC [ 1 ; 32 m`. Any other control character stays, so that
/// the parser can point at it.
pub fn without_colours(text: &str) -> String {
    let mut pieces = text.split("\u{1b}[");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').strip_prefix('m') {
            Some(rest) => plain += rest,
            None => plain.extend(["\u{1b}[", piece]),
        }
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_gives_the_same_text() {
        let text = "a : §N\nb\n";
        let wide =
            |order: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(order).collect();
        let forms: [Vec<u8>; 8] = [
            "a : \x1b[1;32m§N\x1b[m\nb\n".into(),
            "\u{feff}a : §N\r\nb\r\n".into(),
            "a : §N\rb\r\u{1a}".into(),
            b"a : \xa7N\nb\n".into(),
            wide(u16::to_le_bytes, "\u{feff}a : §N\r\nb\r\n"),
            wide(u16::to_be_bytes, "\u{feff}a : §N\nb\n"),
            wide(u16::to_le_bytes, text),
            wide(u16::to_be_bytes, text),
        ];
        for form in forms {
            assert_eq!(decode(&form).as_deref(), Ok(text), "{form:?}");
        }
    }

    #[test]
    fn a_stray_byte_leaves_the_rest_alone() {
        let bytes = ["λ ".as_bytes(), b"-- caf\xe9\n", "§\n".as_bytes()].concat();
        assert_eq!(decode(&bytes).unwrap(), "λ -- café\n§\n");
        // The first two bytes could be UTF-8 by chance.
        assert_eq!(decode(b"\xc9\xa0: \xa7\xa7N").unwrap(), "É\u{a0}: §§N");
    }

    #[test]
    fn what_is_not_text_is_refused() {
        let why = |bytes: &[u8]| decode(bytes).unwrap_err();
        assert_eq!(why(b"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00"), "it is not a text file");
        assert!(why(b"one\r\ntwo\0\r\n").ends_with("line 2 has a zero byte"));
        assert!(why(b"\xff\xfe\x00\x00a\x00\x00\x00").contains("UTF-32"));
        assert!(why(b"\xff\xfea\x00b").contains("UTF-16"));
    }
}
