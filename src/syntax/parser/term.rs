//! The grammar of terms.

use super::{Parsed, Parser, Token, unknown};
use crate::base::{Diagnostic, ErrorKind, Limit, Name, Span, guard};
use crate::calculus::{Arrow, Constant, Hint, Sugar, TypeVar, Var};
use crate::syntax::expr::{Binder, Pin};
use crate::syntax::{Expr, ExprKind, spelling};

/// `x ⊗ y ⊗ z = u`, with its variables in scope until the end of the `let`.
struct Binding {
    pattern: Vec<(Var, Span)>,
    bound: Expr,
}

impl Parser<'_> {
    pub fn term(&mut self) -> Parsed<Expr> {
        self.nested(|parser| match parser.peek() {
            Token::Lambda => parser.abstraction(),
            _ if parser.is_at_type_lambda() => parser.type_abstraction(),
            Token::If => parser.conditional(),
            Token::Let => parser.local_names(),
            _ => {
                let left = parser.spine()?;
                if parser.eat(Token::Tensor) {
                    Ok(Expr::pair(left, parser.term()?))
                } else {
                    Ok(left)
                }
            }
        })
    }

    fn abstraction(&mut self) -> Parsed<Expr> {
        let start = self.advance();
        let depth = self.power()?;
        let arrow = depth.map(|_| if self.eat(Token::Bang) { Arrow::Bang } else { Arrow::Linear });
        let mut binders = self.binders()?;
        match &mut binders[..] {
            [] => return Err(self.expected("the name of a variable")),
            [only] => only.pin = Pin { depth, arrow },
            [_, second, ..] if depth.is_some() => {
                let error = Diagnostic::syntax("a λ with a depth binds one variable");
                return Err(error.label(second.span, "this needs a λ of its own"));
            }
            _ => {}
        }
        if ![Token::Dot, Token::OpenArrow, Token::BangArrow].iter().any(|&it| self.eat(it)) {
            let error = Diagnostic::syntax("this λ has no dot")
                .label(self.since(start), "these are all read as its variables");
            return Err(error.help("a dot goes between the variables and the body: `λx y. t`"));
        }
        let body = self.term()?;
        Ok(self.abstracted(binders, body).at(self.since(start)))
    }

    /// `Λ` is a letter, so only the dot after its variables tells it from the start of a name.
    fn is_at_type_lambda(&self) -> bool {
        match self.peek() {
            Token::TypeLambda => true,
            Token::Name if self.slice(self.span()).starts_with('Λ') => {
                self.ahead().find(|&token| token != Token::Name) == Some(Token::Dot)
            }
            _ => false,
        }
    }

    /// Its variables are known by name, like those of a signature.
    fn type_abstraction(&mut self) -> Parsed<Expr> {
        let start = if self.peek() == Token::Name { self.split_off('Λ') } else { self.advance() };
        let variables = self.quantifier(start, TypeVar::named)?;
        let body = self.term()?;
        self.type_locals.pop(variables.len());
        let span = self.since(start);
        Ok(variables
            .into_iter()
            .rfold(body, |t, alpha| Expr::new(span, ExprKind::TypeLam(alpha, t))))
    }

    /// Any number of binders, which it puts in scope.
    pub(super) fn binders(&mut self) -> Parsed<Vec<Binder>> {
        let mut binders = Vec::new();
        loop {
            let typed = self.peek() == Token::Open
                && self.ahead().skip(1).find(|&token| token != Token::Name) == Some(Token::Colon);
            if !typed && self.peek() != Token::Name {
                return Ok(binders);
            }
            let opener = typed.then(|| self.advance());
            let (mut names, mut annotation) = (vec![self.name()?], None);
            if let Some(opener) = opener {
                while !self.eat(Token::Colon) {
                    names.push(self.name()?);
                }
                annotation = Some(self.annotation()?);
                self.complete(opener, Token::Close, "`)`")?;
            }
            for (name, span) in names {
                let var = Var::fresh(name);
                self.bind(name, var);
                binders.push(Binder {
                    var,
                    span,
                    annotation: annotation.clone(),
                    pin: Pin::default(),
                });
            }
        }
    }

    /// Puts the binders around the body, and takes them out of scope.
    pub(super) fn abstracted(&mut self, binders: Vec<Binder>, body: Expr) -> Expr {
        self.locals.pop(binders.len());
        binders.into_iter().rfold(body, |body, binder| {
            Expr::new(binder.span.to(body.span()), ExprKind::Lam(Box::new(binder), body))
        })
    }

    fn conditional(&mut self) -> Parsed<Expr> {
        let start = self.advance();
        let condition = self.term()?;
        self.complete(start, Token::Then, "`then`")?;
        let then = self.term()?;
        self.complete(start, Token::Else, "`else`")?;
        let parts = [condition, then, self.term()?];
        Ok(Expr::new(self.since(start), ExprKind::If(parts)))
    }

    fn local_names(&mut self) -> Parsed<Expr> {
        let start = self.advance();
        let mut bindings = vec![self.binding(start)?];
        while self.eat(Token::Semicolon) && self.peek() != Token::In {
            bindings.push(self.binding(start)?);
        }
        self.complete(start, Token::In, "`in`")?;
        let body = self.term()?;
        let term = bindings.into_iter().rfold(body, |body, Binding { pattern, bound }| {
            self.locals.pop(pattern.len());
            match pattern[..] {
                [(x, span)] => Expr::app(Expr::lam(span, x, body), bound),
                _ => split(&pattern, bound, body),
            }
        });
        Ok(term.at(self.since(start)))
    }

    fn binding(&mut self, start: Span) -> Parsed<Binding> {
        let after_pattern = self.ahead().find(|it| !matches!(it, Token::Name | Token::Tensor));
        let (names, bound) = if after_pattern == Some(Token::Equals) {
            let names = self.pattern()?;
            self.expect(Token::Equals, "`=`")?;
            (names, self.term()?)
        } else {
            let bound = self.term()?;
            self.complete(start, Token::Be, "`=` or `be`")?;
            (self.pattern()?, bound)
        };
        let declare = |(position, &(name, span)): (usize, &(Name, Span))| {
            let sugar = match names.len() {
                1 => Sugar::Let,
                length if position + 1 < length => Sugar::Split,
                _ => Sugar::None,
            };
            let x = Var::fresh(Hint { name, sugar });
            self.bind(name, x);
            (x, span)
        };
        Ok(Binding { pattern: names.iter().enumerate().map(declare).collect(), bound })
    }

    fn pattern(&mut self) -> Parsed<Vec<(Name, Span)>> {
        let mut names = vec![self.name()?];
        while self.eat(Token::Tensor) {
            names.push(self.name()?);
        }
        Ok(names)
    }

    fn spine(&mut self) -> Parsed<Expr> {
        use Token::*;
        let start = self.span();
        let mut term = self.atom()?;
        loop {
            let pin = Pin { depth: None, arrow: self.eat(Bang).then_some(Arrow::Bang) };
            let kind = match self.peek() {
                Lambda | If | Let => ExprKind::App(term, self.term()?, pin),
                _ if self.is_at_type_lambda() => ExprKind::App(term, self.term()?, pin),
                Name | Hole | Number | Quoted | True | False | Open => {
                    ExprKind::App(term, self.atom()?, pin)
                }
                _ if pin.arrow.is_some() => return Err(self.expected("an argument")),
                OpenSquare => {
                    let opener = self.advance();
                    let annotation = self.annotation()?;
                    self.complete(opener, CloseSquare, "`]`")?;
                    ExprKind::TypeApp(term, annotation)
                }
                _ => return Ok(term),
            };
            term = Expr::new(self.since(start), kind);
        }
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let span = self.span();
        let kind = match self.peek() {
            Token::Open => return self.bracketed(),
            Token::Name => return self.name().map(|(name, _)| self.look_up(name, span)),
            Token::Hole => {
                self.advance();
                return Ok(Expr::hole(span, Name::new(self.slice(span)), None));
            }
            Token::True => ExprKind::Bool(true),
            Token::False => ExprKind::Bool(false),
            Token::Number => ExprKind::Literal(self.numeral(span)?),
            Token::Quoted => ExprKind::Literal(self.word(span)?),
            Token::Paragraph => return Err(self.expected("a term").help(NO_MODALITY)),
            _ => return Err(self.expected("a term")),
        };
        self.advance();
        Ok(Expr::new(span, kind))
    }

    fn bracketed(&mut self) -> Parsed<Expr> {
        let opener = self.advance();
        let term = self.term()?;
        let annotation = self.eat(Token::Colon).then(|| self.annotation()).transpose()?;
        self.complete(opener, Token::Close, "`)`")?;
        Ok(match annotation {
            Some(it) => Expr::new(self.since(opener), ExprKind::Annotated(term, it)),
            None => term,
        })
    }

    fn numeral(&self, span: Span) -> Parsed<Constant> {
        let limit = guard::limit(Limit::Numeral);
        match spelling::number(self.slice(span)).filter(|&n| n <= limit) {
            Some(n) => Ok(Constant::Numeral(n as u32)),
            None => Err(Limit::Numeral.passed(limit).label(span, "this is too large")),
        }
    }

    fn word(&self, span: Span) -> Parsed<Constant> {
        let mut letters = self.slice(span).char_indices();
        letters.next();
        letters.next_back();
        let bits = letters.map(|(at, letter)| match letter {
            '0' | '1' => Ok(letter == '1'),
            _ => {
                let at = span.start() + at;
                let error = Diagnostic::syntax("a word is made of `0` and `1`");
                Err(error.label(Span::new(at..at + letter.len_utf8()), "this is neither"))
            }
        });
        bits.collect::<Parsed<_>>().map(Constant::Word)
    }

    fn look_up(&mut self, name: Name, span: Span) -> Expr {
        if let Some(&x) = self.locals.innermost.get(&name) {
            return Expr::var(span, x);
        }
        let global = self.scope.global(name);
        if self.untypable.is_none() && global.is_none_or(|global| global.lemma().is_none()) {
            self.untypable = Some(self.has_no_type(name, span));
        }
        let free = ExprKind::Var(Var::named(name));
        Expr::new(span, global.cloned().map_or(free, ExprKind::Global))
    }

    fn has_no_type(&self, name: Name, span: Span) -> Diagnostic {
        let error = unknown("name", name, span);
        if self.scope.global(name).is_some() {
            Diagnostic::new(ErrorKind::Scope, format!("`{name}` has no type"))
                .label(span, "named by `:let`, which does not type")
                .help("only commands that need no typing take it, such as `:eval` and `:step`")
        } else if self.defining == Some(name) {
            error
                .note("definitions are not recursive")
                .help("iterate with a numeral: `n step start`")
        } else if self.scope.alias(name).is_some() {
            error.note(format!("`{name}` is a type, and a term is expected here"))
        } else {
            let locals = self.locals.innermost.keys().copied();
            error.suggest(name.nearest(locals.chain(self.scope.names())))
        }
    }
}

const NO_MODALITY: &str = "terms carry no §: inference places it, and `(t : §A)` asks for it";

/// `let x ⊗ y ⊗ z = u in t` is `let x ⊗ p = u in let y ⊗ z = p in t`.
fn split(pattern: &[(Var, Span)], pair: Expr, body: Expr) -> Expr {
    let (mut second, mut body) = (pattern[pattern.len() - 1], body);
    for (position, &(x, span)) in pattern[..pattern.len() - 1].iter().enumerate().rev() {
        let consumer = Expr::lam(span, x, Expr::lam(second.1, second.0, body));
        second = (Var::fresh("p"), span.to(second.1));
        let source = if position == 0 { pair.clone() } else { Expr::var(second.1, second.0) };
        body = Expr::app(source, consumer);
    }
    body
}
