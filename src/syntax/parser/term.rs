//! The grammar of terms.

use super::{Bracketed, Parser, Token};
use crate::base::{Diagnostic, Limit, Name, Span, guard};
use crate::calculus::{Arrow, Constant, Mark};
use crate::syntax::Precedence;
use crate::syntax::surface::{Argument, Function, MatchKind, Pattern, Term, TermKind, Type};

pub const NOT_BINARY: &str = "a word is made of `0` and `1`";
const NO_MODALITY: &str = "terms carry no §: inference places it, and `(t : §A)` asks for it";

// The rules that are not inlined would put their locals on the stack for each level of a term.
impl Parser<'_> {
    pub fn term(&mut self) -> Term {
        self.nested(|parser| match parser.peek() {
            Token::Lambda => parser.abstraction(),
            Token::If => parser.conditional(),
            Token::Let => parser.local_names(),
            Token::Case => parser.matching(MatchKind::Case),
            Token::Iterate => parser.matching(MatchKind::Iterate),
            _ if parser.is_at_type_lambda() => parser.type_abstraction(),
            _ => {
                let (start, left) = (parser.span(), parser.operation(Precedence::Or));
                if parser.peek() != Token::Tensor {
                    return left;
                }
                let (symbol, sides) = (parser.advance(), [left, parser.term()]);
                Term::new(parser.since(start), TermKind::Tensor { sides, symbol })
            }
        })
    }

    /// Whether a term starts here that extends as far right as it can.
    fn is_at_keyword(&self) -> bool {
        use Token::*;
        matches!(self.peek(), Lambda | If | Let | Case | Iterate) || self.is_at_type_lambda()
    }

    /// A term with no operator at its root that is looser than `loosest`.
    fn operation(&mut self, loosest: Precedence) -> Term {
        let (start, outside) = (self.span(), self.nesting);
        let mut term = if self.is_at_keyword() { self.term() } else { self.spine() };
        let mut precedence = Precedence::Application;
        while let Some(operator) = self.peek().operator().filter(|it| it.precedence() >= loosest) {
            let [left, right] = operator.operands();
            if precedence < left {
                self.fail(Self::chained_comparison);
            }
            self.deepen();
            let (symbol, sides) = (self.advance(), [term, self.operation(right)]);
            term = Term::new(self.since(start), TermKind::Infix { operator, symbol, sides });
            precedence = operator.precedence();
        }
        self.nesting = outside;
        term
    }

    fn chained_comparison(&self) -> Diagnostic {
        Diagnostic::syntax("comparisons do not chain")
            .label(self.span(), "this is the second")
            .help("write `a < b && b < c` for a < b < c")
    }

    #[inline(never)]
    fn abstraction(&mut self) -> Term {
        let start = self.advance();
        let mark = self.power().map(|depth| Mark {
            depth,
            arrow: if self.eat(Token::Bang) { Arrow::Bang } else { Arrow::Linear },
        });
        let parameters = self.parameters();
        if parameters.is_empty() {
            self.fail(|it| it.expected("the name of a variable"));
        }
        let ty = self.signature();
        let has_dot =
            [Token::Dot, Token::OpenArrow, Token::BangArrow].iter().any(|&it| self.eat(it));
        if !has_dot && self.peek() != Token::Lambda {
            self.fail(|it| {
                Diagnostic::syntax("this λ has no dot")
                    .label(it.since(start), "these are all read as its variables")
                    .help("a dot goes between the variables and the body: `λx y. t`")
            });
        }
        let body = self.term();
        Term::new(self.since(start), TermKind::Lam { mark, parameters, ty, body })
    }

    /// `Λ` is a letter, so only the dot after its variables tells it from the start of a name.
    fn is_at_type_lambda(&self) -> bool {
        match self.peek() {
            Token::TypeLambda => true,
            Token::Name
                if self.text.as_bytes()[self.span().start()..].starts_with("Λ".as_bytes()) =>
            {
                self.ahead().find(|&token| token != Token::Name) == Some(Token::Dot)
            }
            _ => false,
        }
    }

    #[inline(never)]
    fn type_abstraction(&mut self) -> Term {
        let start = self.span();
        let variables = if self.eat(Token::TypeLambda) {
            self.type_variables(start)
        } else {
            self.split_off(|parser| parser.type_variables(start))
        };
        let body = self.term();
        Term::new(self.since(start), TermKind::TypeLam(variables, body))
    }

    #[inline(never)]
    fn conditional(&mut self) -> Term {
        let (start, condition) = (self.advance(), self.term());
        self.complete(start, Token::Then, "`then`");
        let then = self.term();
        self.complete(start, Token::Else, "`else`");
        let parts = [condition, then, self.term()];
        Term::new(self.since(start), TermKind::If(parts))
    }

    #[inline(never)]
    fn local_names(&mut self) -> Term {
        self.refuse_reserved_name();
        let start = self.advance();
        let mut bindings = vec![self.binding(start)];
        while self.eat(Token::Semicolon) && self.peek() != Token::In {
            bindings.push(self.binding(start));
        }
        self.complete(start, Token::In, "`in`");
        let body = self.term();
        Term::new(self.since(start), TermKind::Let(bindings, body))
    }

    fn binding(&mut self, start: Span) -> (Pattern, Function) {
        self.refuse_reserved_name();
        let mut brackets = 0;
        let after_pattern = self.ahead().find(|token| {
            brackets += token.brackets();
            brackets < 0 || brackets == 0 && !token.is_in_patterns() || *token == Token::Let
        });
        if !after_pattern.is_some_and(|it| it.defines() || it == Token::Colon) {
            let body = self.term();
            self.complete(start, Token::Be, "`=` or `be`");
            return (self.bound_pattern(), Function { parameters: Vec::new(), ty: None, body });
        }
        let (pattern, parameters, ty) = (self.bound_pattern(), self.parameters(), self.signature());
        self.equals();
        (pattern, Function { parameters, ty, body: self.term() })
    }

    /// The `=` after the parameters of a definition.
    pub(super) fn equals(&mut self) {
        if !self.eat(Token::Equals) {
            self.fail(|it| match it.peek() {
                Token::ColonEquals => {
                    it.expected("`=`").help("a `let` takes `=`: only a whole definition is coerced")
                }
                token if token.is_in_patterns() => it.expected("`=`").help(
                    "only variables and tuples can stand here: a `case` takes the rest apart",
                ),
                _ => it.expected("`=`"),
            });
        }
    }

    #[inline(never)]
    fn matching(&mut self, kind: MatchKind) -> Term {
        let (keyword, scrutinee) = (self.advance(), self.term());
        self.complete(keyword, Token::Of, "`of`");
        self.eat(Token::Bar);
        let mut branches = Vec::new();
        while branches.is_empty() || !self.is_at_next_clause() && self.eat(Token::Bar) {
            let pattern = self.pattern();
            if !self.eat(Token::BangArrow) {
                self.expect(Token::OpenArrow, "`->`");
            }
            branches.push((pattern, self.term()));
        }
        Term::new(self.since(keyword), TermKind::Match { kind, keyword, scrutinee, branches })
    }

    fn spine(&mut self) -> Term {
        let (start, head) = (self.span(), self.atom());
        let mut next = || self.argument().map(|it| (self.since(start), it));
        let Some(first) = next() else { return head };
        // Few functions take more, and a small block is quicker to allocate.
        let mut arguments = Vec::with_capacity(2);
        arguments.push(first);
        arguments.extend(std::iter::from_fn(next));
        Term::new(self.since(start), TermKind::Apply(head, arguments))
    }

    fn argument(&mut self) -> Option<Argument> {
        use Token::*;
        let arrow = self.eat(Bang).then_some(Arrow::Bang);
        match self.peek() {
            _ if self.is_at_keyword() => Some(Argument::Term(self.term(), arrow)),
            OpenSquare if arrow.is_none() && !self.in_fun => Some(self.square_argument()),
            Name | Hole | Number | Quoted | True | False | Open | OpenSquare => {
                Some(Argument::Term(self.atom(), arrow))
            }
            _ => {
                if arrow.is_some() {
                    self.fail(|it| it.expected("an argument"));
                }
                None
            }
        }
    }

    /// After a function, a bracket may be a type or a list. In a `fun`, it is a list.
    #[inline(never)]
    fn square_argument(&mut self) -> Argument {
        if !self.is_type_until(self.at + 1, Token::CloseSquare) {
            return Argument::Term(self.atom(), None);
        }
        match (self.attempt(Self::type_argument), self.attempt(Self::atom)) {
            (Some((ty, end)), Some((list, _))) => {
                self.at = end;
                Argument::TypeOrList(ty, list)
            }
            (None, Some(_)) => Argument::Term(self.atom(), None),
            (_, None) => Argument::Type(self.type_argument()),
        }
    }

    fn type_argument(&mut self) -> Type {
        let (opener, ty) = (self.advance(), self.ty());
        self.complete(opener, Token::CloseSquare, "`]`");
        ty
    }

    fn atom(&mut self) -> Term {
        let start = self.span();
        let kind = match self.peek() {
            Token::Open => match self.bracketed(|parser| (parser.term(), parser.signature())) {
                Bracketed::One((term, None)) => return term,
                parts => TermKind::Tuple(parts.into()),
            },
            Token::OpenSquare => TermKind::List(self.listed(Self::term)),
            _ => return self.leaf(),
        };
        Term::new(self.since(start), kind)
    }

    #[inline(never)]
    fn leaf(&mut self) -> Term {
        let span = self.span();
        let kind = match self.peek() {
            Token::Name => TermKind::Name(self.name().name),
            Token::Hole => {
                self.advance();
                TermKind::Hole(Name::new(self.slice(span)))
            }
            Token::True | Token::False => TermKind::Bool(self.boolean()),
            Token::Number | Token::Quoted => TermKind::Literal(self.literal()),
            token => {
                self.fail(|it| match token {
                    Token::Paragraph => it.expected("a term").help(NO_MODALITY),
                    _ => it.expected("a term"),
                });
                TermKind::Invalid
            }
        };
        Term::new(span, kind)
    }

    pub(super) fn boolean(&mut self) -> bool {
        let value = self.peek() == Token::True;
        self.advance();
        value
    }

    /// A numeral or a word.
    pub(super) fn literal(&mut self) -> Constant {
        if self.peek() == Token::Number {
            return Constant::Numeral(self.number(Limit::Numeral, guard::limit(Limit::Numeral)));
        }
        let (span, mut letters) = (self.span(), self.slice(self.span()).char_indices());
        letters.next();
        letters.next_back();
        if let Some((at, letter)) = letters.clone().find(|(_, it)| !matches!(it, '0' | '1')) {
            let at = span.start() + at;
            let place = Span::new(at..at + letter.len_utf8());
            self.fail(|_| Diagnostic::syntax(NOT_BINARY).label(place, "this is neither"));
        }
        self.advance();
        Constant::Word(letters.map(|(_, letter)| letter == '1').collect())
    }
}
