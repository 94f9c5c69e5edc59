//! Where items begin and end, and the words of a command line.

use super::lexer::{self, Token};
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
    let text = text.trim_start_matches(is_space).strip_prefix(':')?;
    let length = text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len());
    (length > 0).then(|| text.split_at(length))
}

/// Whether, in a file, this line would belong to the item before it.
pub fn continues(line: &str) -> bool {
    let line = line.trim_start_matches('\u{feff}');
    is_blank(line)
        || command(line).is_none() && line.starts_with(|c| is_space(c) || ")]".contains(c))
}

/// Whether, in a file, the first item of `text` would be more of the item before it.
pub fn starts_indented(text: &str) -> bool {
    text.lines().find(|line| !is_blank(line)).is_some_and(continues)
}

/// The items of a text. `is_unfinished` is given each line of each item, and whether it is the
/// first. After a line for which it holds, the item also takes in one that starts in column 0.
pub fn split(text: &str, mut is_unfinished: impl FnMut(&str, bool) -> bool) -> Vec<Span> {
    let (mut items, mut start, mut is_open) = (Vec::<Span>::new(), 0, false);
    for line in text.split_inclusive('\n') {
        let indent = line.len() - line.trim_start_matches(is_space).len();
        let end = start + line.trim_end_matches(is_space).len();
        match items.last_mut() {
            _ if is_blank(line) => {}
            Some(item) if continues(line) || is_open && command(line).is_none() => {
                *item = Span::new(item.start()..end);
                is_open = is_unfinished(line, false);
            }
            _ => {
                items.push(Span::new(start + indent..end));
                is_open = is_unfinished(line, true);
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

/// What the start of a term, a type or a definition has left open.
#[derive(Default)]
pub struct Openings {
    brackets: isize,
    /// Each `if` without its `else`, and each `let` without its `in`.
    keywords: isize,
    last: Option<Token>,
    /// Nothing that follows could make it parse.
    is_hopeless: bool,
}

impl Openings {
    pub fn feed(&mut self, text: &str) {
        use Token::*;
        for (token, _) in lexer::meaningful(text) {
            self.brackets += token.brackets();
            self.keywords +=
                isize::from(matches!(token, If | Let)) - isize::from(matches!(token, Else | In));
            let is_reserved_binder = self.last == Some(Lambda) && token.is_keyword();
            self.is_hopeless |= token == Unknown || self.brackets < 0 || is_reserved_binder;
            self.last = Some(token);
        }
    }

    pub fn are_open(&self) -> bool {
        use Token::*;
        let ends_well = self.last.is_none_or(|last| {
            matches!(
                last,
                Name | Hole
                    | Number
                    | Superscript
                    | Quoted
                    | True
                    | False
                    | Bool
                    | Close
                    | CloseSquare
            )
        });
        !self.is_hopeless && (self.brackets > 0 || self.keywords > 0 || !ends_well)
    }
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

fn is_quote(c: char) -> bool {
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
            split(text, |_, _| false).into_iter().map(|it| &text[it.range()]).collect();
        assert_eq!(items, ["a =\n\n-- why\n  (b\n)", "c", ":type c"]);
    }

    #[test]
    fn unfinished_items() {
        let is_unfinished = |text| {
            let mut openings = Openings::default();
            openings.feed(text);
            openings.are_open()
        };
        for text in ["f =", "(a b", r"\x.", "if a then b", "let x = y", "f : N -o -- why"] {
            assert!(is_unfinished(text), "{text}");
        }
        for text in ["", "f = x", "a) (", r"\x x", "if a then b else c", "(¬", r"\if. x"] {
            assert!(!is_unfinished(text), "{text}");
        }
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
