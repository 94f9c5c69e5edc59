//! The grammar of a `fun`.

use super::{Parser, Token};
use crate::base::Diagnostic;
use crate::syntax::surface::{Clause, Function};

impl Parser<'_> {
    /// Whether `fun` opens clauses here. Before a dot or an arrow, it is a λ.
    pub(super) fn is_at_fun(&self) -> bool {
        self.slice(self.span()) == "fun" && self.is_clause_at(self.at + 1)
    }

    /// Whether a `|` comes next that starts a clause, and so ends any `case` before it.
    pub(super) fn is_at_next_clause(&self) -> bool {
        self.in_fun && self.peek() == Token::Bar && self.is_clause_at(self.at + 1)
    }

    /// Whether a name and patterns stand there, followed by what only a clause has.
    pub(super) fn is_clause_at(&self, start: usize) -> bool {
        use Token::*;
        let (tokens, mut brackets) = (&self.tokens[start..], 0);
        let length = tokens.iter().position(|&(token, _)| {
            brackets += token.brackets();
            token == End || brackets <= 0 && !token.is_in_patterns()
        });
        let (head, rest) = tokens.split_at(length.expect("the tokens end with `End`"));
        let no_lambda_has = |it: &(Token, _)| matches!(it.0, Number | Quoted | OpenSquare);
        matches!(head, [(Name, _), ..])
            && match rest[0].0 {
                Equals | ColonEquals => true,
                Colon => self.is_type_until(start + head.len() + 1, Equals),
                Bar => self.tokens[start - 1].0 == Lambda,
                End => self.tokens[start - 1].0 == Lambda && head.iter().any(no_lambda_has),
                _ => false,
            }
    }

    pub(super) fn clauses(&mut self) -> Vec<Clause> {
        self.advance();
        self.in_fun = true;
        let mut clauses = vec![self.clause()];
        while self.eat(Token::Bar) {
            clauses.push(self.clause());
        }
        self.in_fun = false;
        if self.peek() == Token::Equals {
            self.fail(|it| {
                it.expected("the end")
                    .help("a `|` goes before each later clause, and a comparison is written `==`")
            });
        }
        clauses
    }

    fn clause(&mut self) -> Clause {
        if self.slice(self.span()) == "fun" {
            self.fail(|it| {
                Diagnostic::syntax("only the first clause starts with `fun`")
                    .label(it.span(), "leave this out")
            });
        }
        let (name, parameters) = (self.name(), self.fields());
        let (head, ty) = (self.since(name.span), self.signature());
        if !self.eat(Token::Equals) {
            self.fail(|it| match it.peek() {
                Token::ColonEquals => it.expected("`=`").help("a `fun` gets its coercions unasked"),
                Token::DoubleColon | Token::Tensor => {
                    it.expected("`=`").help("put brackets around the pattern, as in `(x :: r)`")
                }
                Token::Infix(_) => it.expected("`=`").help("a pattern has no arithmetic"),
                Token::Bar => it.expected("`=`").help("a clause has no guard: use `if`"),
                _ => it.expected("`=`"),
            });
        }
        let function = Function { parameters, ty, body: self.term() };
        Clause { span: self.since(name.span), name, head, function }
    }
}
