//! Where items begin and end, and the words of a command line.

use crate::base::Span;

fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

fn comment_text(line: &str) -> Option<&str> {
    let line = line.trim_matches(is_space);
    line.strip_prefix("--").or_else(|| line.strip_prefix('#'))
}

/// Whether there is nothing on the line but white space and a comment.
pub fn is_blank(line: &str) -> bool {
    line.chars().all(is_space) || comment_text(line).is_some()
}

/// The name in `:name rest`, and the rest.
pub fn command(text: &str) -> Option<(&str, &str)> {
    // Further right, `:?` may be the type in a signature.
    if let Some(rest) = text.strip_prefix(":?").filter(|it| it.chars().next().is_none_or(is_space))
    {
        return Some(("?", rest));
    }
    let text = text.trim_start_matches(is_space).strip_prefix(':')?;
    let length = text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len());
    (length > 0).then(|| text.split_at(length))
}

/// Whether, in a file, this line would belong to the item before it.
pub fn continues(line: &str) -> bool {
    let line = line.trim_start_matches('\u{feff}');
    is_blank(line)
        || command(line).is_none() && line.starts_with(|c| is_space(c) || ")]".contains(c))
        || line.starts_with('|') && !line.starts_with("|-")
}

/// Whether, in a file, the first item of `text` would be more of the item before it.
pub fn starts_indented(text: &str) -> bool {
    text.lines().find(|line| !is_blank(line)).is_some_and(continues)
}

/// The items of a text. `joins` is given each line that is not blank, and whether it
/// [`continues`] an item. It says whether the line belongs to that item.
pub fn split(text: &str, mut joins: impl FnMut(&str, bool) -> bool) -> Vec<Span> {
    let (mut items, mut start) = (Vec::<Span>::new(), 0);
    for line in text.split_inclusive('\n') {
        let indent = line.len() - line.trim_start_matches(is_space).len();
        let end = start + line.trim_end_matches(is_space).len();
        if !is_blank(line) {
            match (joins(line, !items.is_empty() && continues(line)), items.last_mut()) {
                (true, Some(item)) => *item = Span::new(item.start()..end),
                _ => items.push(Span::new(start + indent..end)),
            }
        }
        start += line.len();
    }
    items
}

/// Where the comment lines start that are directly above the line with `offset` in it.
pub fn comment_start(text: &str, offset: usize) -> usize {
    let above = text[..offset].trim_end_matches(|c| c != '\n');
    let comment = above.split_inclusive('\n').rev().take_while(|it| comment_text(it).is_some());
    above.len() - comment.map(str::len).sum::<usize>()
}

/// The comment lines directly above the item that starts at `start`, without their dashes.
pub fn comment_above(text: &str, start: usize) -> String {
    let lines = text[comment_start(text, start)..start].lines().map_while(comment_text);
    lines.map(|line| line.strip_prefix(' ').unwrap_or(line)).collect::<Vec<_>>().join("\n")
}

/// A word of a command line, without its quotes.
#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

/// The words in a part of `text`, up to a comment.
pub fn words(text: &str, part: Span) -> impl Iterator<Item = Word> {
    let mut at = part.start();
    std::iter::from_fn(move || {
        let rest = text[at..part.end()].trim_start_matches(is_space);
        if is_blank(rest) {
            return None;
        }
        let (start, mut quoted) = (part.end() - rest.len(), false);
        let length = rest.find(|c| {
            quoted ^= is_quote(c);
            !quoted && is_space(c)
        });
        at = start + length.unwrap_or(rest.len());
        Some(Word { text: unquoted(&text[start..at]), span: Span::new(start..at) })
    })
}

pub fn is_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”')
}

/// Between quotes, a quote that is written twice stands for itself.
fn unquoted(word: &str) -> String {
    let (mut characters, mut text, mut is_inside) = (word.chars().peekable(), String::new(), false);
    while let Some(c) = characters.next() {
        if !is_quote(c) || is_inside && characters.next_if_eq(&c).is_some() {
            text.push(c);
        } else {
            is_inside = !is_inside;
        }
    }
    text
}

/// How to write a word so that [`words`] gives it back.
pub fn quoted(word: &str) -> String {
    let doubled = word.chars().flat_map(|c| std::iter::repeat_n(c, 1 + usize::from(is_quote(c))));
    format!("\"{}\"", doubled.collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_item_goes_on_over_blank_and_indented_lines() {
        let text = "a =\n\n-- why\n  (b\n)\nc\n  :type c\n";
        let items: Vec<_> =
            split(text, |_, continues| continues).into_iter().map(|it| &text[it.range()]).collect();
        assert_eq!(items, ["a =\n\n-- why\n  (b\n)", "c", ":type c"]);
    }

    #[test]
    fn a_doc_comment_stops_at_a_blank_line() {
        let text = "-- module\n\n-- one\n# two\nx = T";
        assert_eq!(comment_above(text, text.len() - 5), "one\ntwo");
    }

    #[test]
    fn words_keep_quoted_spaces_and_drop_comments() {
        let text = r#"blank=# "a b.txt" -- why"#;
        let words: Vec<_> = words(text, Span::new(0..text.len())).map(|word| word.text).collect();
        assert_eq!(words, ["blank=#", "a b.txt"]);
    }

    #[test]
    fn a_quoted_word_comes_back() {
        for word in ["", "\"", "a \"b\" -- c", "“d” e"] {
            let text = quoted(word);
            let read: Vec<_> = words(&text, Span::new(0..text.len())).map(|it| it.text).collect();
            assert_eq!(read, [word]);
        }
    }
}
