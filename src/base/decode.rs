//! Bytes to text, in the ways that people and editors save files.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text of a file, with `\n` for its line ends, or why it has none.
pub fn decode(bytes: &[u8]) -> Result<String, &'static str> {
    if bytes.starts_with(&[0xff, 0xfe, 0, 0]) || bytes.starts_with(&[0, 0, 0xfe, 0xff]) {
        return Err("it is in UTF-32; save it as UTF-8");
    }
    let (encoding, bom) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[bom..]);
    let text = text.ok_or("its bytes do not fit its byte-order mark; save it as UTF-8")?;
    if text.contains('\0') {
        return Err("it is not a text file");
    }
    Ok(with_plain_line_ends(text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}')))
}

pub fn with_plain_line_ends(text: &str) -> String {
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    text.replace(['\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'], "\n")
}

/// Text in UTF-16 has a zero in every other byte, as long as it is mostly ASCII.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros_from = |at| start.iter().skip(at).step_by(2).filter(|&&byte| byte == 0).count();
    match [0, 1].map(|at| zeros_from(at) > start.len() / 4) {
        [false, true] => UTF_16LE,
        [true, false] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_gives_the_same_text() {
        let text = "a : §N\nb\n";
        let wide =
            |order: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(order).collect();
        let forms: [Vec<u8>; 7] = [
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
    fn what_is_not_text_is_refused() {
        assert_eq!(
            decode(b"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00"),
            Err("it is not a text file")
        );
        assert!(
            decode(b"\xef\xbb\xbf\xa7").is_err()
                && decode(b"\xff\xfe\x00\x00a\x00\x00\x00").is_err()
        );
    }
}
