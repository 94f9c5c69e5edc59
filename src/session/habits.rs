//! Advice for a command that was typed without its colon, as other systems take it.

use super::commands;
use super::{Script, Session};
use crate::base::{Diagnostic, ErrorKind, Name};
use crate::syntax::lexer::{self, Token};

/// A longer item is not quoted back.
const LONGEST_QUOTED: usize = 50;

impl Session {
    /// Adds the command that an item which failed may have been meant as.
    pub(super) fn with_command_advice(
        &self,
        error: Diagnostic,
        script: &Script,
        index: usize,
    ) -> Diagnostic {
        let is_unread =
            matches!(error.kind, ErrorKind::Syntax | ErrorKind::Scope) && error.causes.is_empty();
        if !is_unread || script.signed_by(index).is_some() {
            return error;
        }
        match self.meant_command(script.source.slice(script.items[index])) {
            Some(command) => error.help(format!("a command starts with a colon: `{command}`")),
            None => error,
        }
    }

    pub(super) fn meant_command(&self, item: &str) -> Option<String> {
        let (first, span) = lexer::meaningful(item).next()?;
        let (word, rest) = (&item[span.range()], &item[span.end()..]);
        let is_definition = lexer::meaningful(item).any(|(token, _)| token == Token::Equals);
        let is_defined = self.scope().global(Name::new(word)).is_some();
        if !matches!(first, Token::Name | Token::Type) || is_definition || is_defined {
            return None;
        }
        let command = commands::named(&word.to_lowercase())?;
        // Coq ends a command with a full stop, and Python calls it.
        let arguments = rest.trim().trim_end_matches(['.', ';']).trim_end_matches("()");
        let is_quoted = arguments.len() <= LONGEST_QUOTED && !arguments.contains(['\n', '`']);
        match (command.arguments, arguments) {
            (_, "") => Some(format!(":{}", command.name)),
            ("", _) => None,
            _ if is_quoted => Some(format!(":{} {arguments}", command.name)),
            _ => Some(command.synopsis()),
        }
    }
}
