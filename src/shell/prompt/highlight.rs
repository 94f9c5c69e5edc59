//! Colours for the line being typed.

use std::borrow::Cow;
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use rustyline::highlight::{CmdKind, Highlighter};

use super::Assistant;
use crate::analysis::Class;
use crate::base::Span;
use crate::syntax::lexer::{self, Token};
use crate::syntax::{items, parser};

/// The line is coloured again at each key, which a long paste would make slow.
const LONGEST_COLOURED: usize = 20_000;

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if line.len() > LONGEST_COLOURED {
            return line.into();
        }
        let scope = self.session.scope();
        let tokens =
            parser::tokens(line, Span::new(0..line.len()), |name| scope.def(name).is_some());
        let pair = brackets(&tokens, cursor).filter(|_| !self.is_final.get());
        let commands = command_names(line);
        let (mut coloured, mut end) = (String::new(), 0);
        for (index, &(token, span)) in tokens.iter().enumerate() {
            let style = match token {
                _ if pair.is_some_and(|pair| pair.contains(&index)) => Style::new().bold().invert(),
                _ if commands.iter().any(|name| name.contains(&span.start())) => {
                    AnsiColor::Blue.on_default().bold()
                }
                Token::Name if scope.constructor(lexer::name(&line[span.range()])).is_some() => {
                    style(Class::Constructor)
                }
                _ => Class::of(token).map_or(Style::new(), style),
            };
            let start = span.start().max(end);
            coloured += &format!(
                "{}{style}{}{style:#}",
                &line[end..start],
                &line[start..span.end().max(start)]
            );
            end = span.end().max(start);
        }
        (coloured + &line[end..]).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        let style = AnsiColor::Green.on_default().bold();
        format!("{style}{prompt}{style:#}").into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        let style = Style::new().dimmed();
        format!("{style}{hint}{style:#}").into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        line.len() <= LONGEST_COLOURED
    }
}

/// Where `:name` starts a line. What was pasted may have many.
fn command_names(text: &str) -> Vec<Range<usize>> {
    let mut end = 0;
    let name = |line: &str| {
        end += line.len();
        items::command(line).map(|(_, rest)| end - line.len()..end - rest.len())
    };
    text.split_inclusive('\n').filter_map(name).collect()
}

fn style(class: Class) -> Style {
    match class {
        Class::Comment => Style::new().dimmed(),
        Class::Number | Class::Quoted | Class::Constructor => AnsiColor::Cyan.on_default(),
        Class::Operator | Class::Type => AnsiColor::Magenta.on_default(),
        Class::Hole => AnsiColor::Yellow.on_default(),
        Class::Keyword => Style::new().bold(),
        _ => Style::new(),
    }
}

/// The bracket at the cursor or just before it, and its partner.
fn brackets(tokens: &[(Token, Span)], cursor: usize) -> Option<[usize; 2]> {
    let is_near =
        |index: usize| (tokens[index].1.start()..=tokens[index].1.end()).contains(&cursor);
    let mut open = Vec::new();
    tokens.iter().enumerate().find_map(|(index, (token, _))| match token.brackets() {
        1 => {
            open.push(index);
            None
        }
        -1 => open
            .pop()
            .map(|opener| [opener, index])
            .filter(|pair| pair.iter().copied().any(is_near)),
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bracket_finds_its_partner_and_not_one_in_a_comment() {
        let line = "(f (x)) -- )";
        let tokens: Vec<_> = lexer::tokens(line, Span::new(0..line.len())).collect();
        assert_eq!(
            [0, 4, 7, 12].map(|cursor| brackets(&tokens, cursor)),
            [Some([0, 5]), Some([2, 4]), Some([0, 5]), None]
        );
    }
}
