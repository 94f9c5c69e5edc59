//! The grammar of judgements, and of the items that are not commands.

use super::heading::Heading;
use super::{Parser, Token};
use crate::calculus::Arrow;
use crate::syntax::surface::{
    Definition, Function, Hypothesis, Item, Judgement, Statement, Type, TypeHead,
};

impl Parser<'_> {
    pub fn item(&mut self) -> Item {
        match self.heading() {
            Heading::Import => self.import(),
            Heading::Alias => Item::Alias { head: self.type_head(), body: self.ty() },
            Heading::DataType => self.data_type(),
            Heading::Signature => self.signature_item(),
            Heading::Definition => Item::Definition(self.definition()),
            Heading::LetDefinition => {
                self.advance();
                Item::Definition(self.definition())
            }
            Heading::Fun => Item::Fun(self.clauses()),
            Heading::Term => Item::Term(self.judgement()),
        }
    }

    fn import(&mut self) -> Item {
        self.advance();
        if self.peek() == Token::Name {
            return Item::ImportModule(self.name());
        }
        let span = self.span();
        self.expect(Token::Quoted, "a module or a quoted path");
        let mut path = self.slice(span).chars();
        path.next();
        path.next_back();
        Item::ImportFile(path.collect(), span)
    }

    /// With its `=`.
    fn type_head(&mut self) -> TypeHead {
        self.advance();
        let head = TypeHead { name: self.name(), parameters: self.names() };
        self.expect(Token::Equals, "`=`");
        head
    }

    fn data_type(&mut self) -> Item {
        let (head, mut constructors) = (self.type_head(), Vec::new());
        self.eat(Token::Bar);
        while constructors.is_empty() || self.eat(Token::Bar) {
            let (name, fields) = (self.name(), self.pieces());
            if !matches!(self.peek(), Token::Bar | Token::End) {
                let note = format!("that is in a field of `{}`", name.name);
                self.fail(|it| it.expected("a type").note(note));
            }
            constructors.push((name, fields));
        }
        Item::DataType { head, constructors }
    }

    fn signature_item(&mut self) -> Item {
        let is_infix = self.ahead().nth(1) == Some(Token::DoubleColon);
        let as_term = is_infix.then(|| self.attempt(Self::judgement)).flatten();
        let as_term = as_term.filter(|(_, end)| self.tokens[*end].0 == Token::End).map(|it| it.0);
        let name = self.name();
        self.advance();
        let ty = self.ty();
        if !self.is_at_end() {
            self.equals();
        }
        Item::Signature { name, ty, as_term }
    }

    pub fn definition(&mut self) -> Definition {
        let (name, parameters, ty) = (self.name(), self.parameters(), self.written_type());
        let (sign, is_coerced) = (self.span(), self.eat(Token::ColonEquals));
        if !is_coerced {
            self.equals();
        }
        let function = Function { parameters, ty, body: self.term() };
        Definition { name, sign, end: self.last_taken(), is_coerced, function }
    }

    fn written_type(&mut self) -> Option<Type> {
        (self.eat(Token::DoubleColon) || self.eat(Token::Colon)).then(|| self.ty())
    }

    pub fn judgement(&mut self) -> Judgement {
        Judgement { context: self.any_context(), term: self.term(), ty: self.signature() }
    }

    pub fn statement(&mut self) -> Statement {
        let context = self.any_context();
        let term = self.comes(Token::Colon).then(|| self.term());
        if term.is_some() {
            self.expect(Token::Colon, "`:`");
        }
        Statement { context, term, ty: self.ty() }
    }

    fn any_context(&mut self) -> Vec<Hypothesis> {
        if self.comes(Token::Turnstile) { self.context() } else { Vec::new() }
    }

    /// `Γ; Δ ⊢`. With no `;`, the variables are linear.
    pub fn context(&mut self) -> Vec<Hypothesis> {
        let mut context = self.hypotheses();
        if self.eat(Token::Semicolon) {
            context.iter_mut().for_each(|hypothesis| hypothesis.zone = Arrow::Bang);
            context.extend(self.hypotheses());
        }
        self.expect(Token::Turnstile, "`⊢`");
        context
    }

    fn hypotheses(&mut self) -> Vec<Hypothesis> {
        let (mut hypotheses, mut more) = (Vec::new(), self.peek() == Token::Name);
        while more {
            let name = self.name();
            self.expect(Token::Colon, "`:`");
            hypotheses.push(Hypothesis { name, zone: Arrow::Linear, ty: self.ty() });
            more = self.eat(Token::Comma);
        }
        hypotheses
    }
}
