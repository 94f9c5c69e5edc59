//! The grammar of what `:assert` takes.

use super::{Parser, Token};
use crate::syntax::surface::Assertion;

impl Parser<'_> {
    pub fn assertion(&mut self) -> Assertion {
        let first = self.term();
        let assertion = match self.peek() {
            Token::Equals => {
                self.advance();
                Assertion::Equal([first, self.term()])
            }
            Token::LeadsTo => {
                let mut terms = vec![first];
                while self.eat(Token::LeadsTo) {
                    terms.push(self.term());
                }
                Assertion::Chain(terms)
            }
            _ => Assertion::True(first),
        };
        if let Some(advice) = advice(self.peek()) {
            self.fail(|it| it.expected("the end of the assertion").without_help().help(advice));
        }
        assertion
    }
}

/// For a token that follows a whole assertion.
fn advice(token: Token) -> Option<&'static str> {
    Some(match token {
        Token::Equals | Token::LeadsTo => {
            "an assertion is one equation `t = u`, or one chain `t ~> u ~> v`"
        }
        Token::OpenArrow | Token::BangArrow => "a step is written `t ~> u`",
        Token::Colon | Token::Turnstile => "`:check t : A` asserts a type",
        _ => return None,
    })
}
