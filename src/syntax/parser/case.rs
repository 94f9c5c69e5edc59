//! The grammar of `case` and `iterate`.

use super::{Parsed, Parser, Token};
use crate::base::{Diagnostic, Name};
use crate::expr::Expr;
use crate::syntax::sugar::{Branch, Matching, Motive};

impl Parser<'_> {
    pub(super) fn matching(&mut self) -> Parsed<Expr> {
        let motive = if self.peek() == Token::Case { Motive::Case } else { Motive::Iterate };
        let (keyword, scrutinee) = (self.advance(), self.term()?);
        self.complete(keyword, Token::Of, "`of`")?;
        self.eat(Token::Bar);
        let mut branches = vec![self.branch()?];
        while self.eat(Token::Bar) {
            branches.push(self.branch()?);
        }
        let failed = branches.iter().find(|it| self.scope.assumed(it.constructor).is_some());
        let echo = failed.map(|branch| Diagnostic::echo(branch.span));
        match (Matching { motive, keyword, scrutinee, branches }).encode(self.scope) {
            Ok(term) => Ok(term.at(self.since(keyword))),
            // A definition that calls itself has the greater trouble.
            Err(error) => Err(self.recursion().or(echo).unwrap_or(error)),
        }
    }

    fn branch(&mut self) -> Parsed<Branch> {
        let start = self.span();
        let constructor = self.constructor()?;
        let fields = self.binders()?;
        self.distinct(&fields)?;
        let span = self.since(start);
        if !self.eat(Token::BangArrow) {
            self.expect(Token::OpenArrow, "`->`").map_err(|error| self.in_pattern(error))?;
        }
        let body = self.term()?;
        self.undeclare(&fields);
        Ok(Branch { constructor, span, fields, body })
    }

    /// The head of a pattern, in the one spelling that the encodings know.
    fn constructor(&mut self) -> Parsed<Name> {
        let text = self.slice(self.span());
        let spelling = match self.peek() {
            Token::Name if text == "nil" && self.scope.data_type(Name::new(text)).is_none() => "[]",
            Token::Name => return Ok(self.name()?.0),
            Token::Open => return Ok(Name::new("(,)")),
            Token::Quoted if text.chars().count() == 2 => "\"\"",
            Token::True | Token::False | Token::Number | Token::Quoted => text,
            Token::OpenSquare if self.ahead().nth(1) == Some(Token::CloseSquare) => {
                self.advance();
                "[]"
            }
            Token::OpenSquare => {
                return Err(self
                    .expected("a pattern")
                    .help("the patterns of a list are `[]` and `cons x r`"));
            }
            _ => return Err(self.expected("a pattern")),
        };
        self.advance();
        Ok(Name::new(spelling))
    }
}
