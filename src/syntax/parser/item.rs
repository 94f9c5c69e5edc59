//! The grammar of judgements, and of the items that are not commands.

use super::{Parsed, Parser, Token, unknown};
use crate::base::{Diagnostic, ErrorKind, Name, Span};
use crate::calculus::{Arrow, TypeVar, Var};
use crate::syntax::expr::Hypothesis;
use crate::syntax::{Alias, Annotation, Expr, Judgement, Scope};

pub enum Item {
    ImportModule(Name, Span),
    ImportFile(String, Span),
    Alias(Alias),
    Signature(Name, Annotation),
    Definition { name: Name, signature: Option<Annotation>, body: Expr },
    Term(Judgement),
}

/// `Γ; Δ ⊢ t : A`, of which all but the type may be left out.
pub struct Statement {
    pub context: Vec<Hypothesis>,
    pub term: Option<Expr>,
    pub ty: Annotation,
}

impl Parser<'_> {
    pub fn item(&mut self) -> Parsed<Item> {
        let mut ahead = self.ahead();
        let (first, second) = (ahead.next(), ahead.next());
        // The first of these tells a definition from a term with a `let` in it.
        let mut landmarks = [second].into_iter().flatten().chain(ahead);
        let has_equals = landmarks.find(|it| matches!(it, Token::Equals | Token::Let));
        let defines = has_equals == Some(Token::Equals);
        drop(landmarks);
        match first {
            Some(Token::Import) => self.import(),
            Some(Token::Type) => self.alias(),
            _ if self.comes(Token::Turnstile) => self.judgement().map(Item::Term),
            _ if second == Some(Token::Equals) => self.definition(),
            Some(Token::Name) if defines || second == Some(Token::Colon) => self.definition(),
            _ => self.judgement().map(Item::Term),
        }
    }

    fn import(&mut self) -> Parsed<Item> {
        self.advance();
        if self.peek() == Token::Name {
            return self.name().map(|(name, span)| Item::ImportModule(name, span));
        }
        let span = self.expect(Token::Quoted, "a module or a quoted path")?;
        let mut path = self.slice(span).chars();
        path.next();
        path.next_back();
        Ok(Item::ImportFile(path.collect(), span))
    }

    fn alias(&mut self) -> Parsed<Item> {
        self.advance();
        let (name, span) = self.name()?;
        if Scope::is_built_in(name) {
            let error = Diagnostic::new(ErrorKind::Scope, format!("the type `{name}` is built in"));
            return Err(error.label(span, "choose another name"));
        }
        let parameters = self.type_binders(TypeVar::fresh)?;
        self.expect(Token::Equals, "`=`")?;
        let Annotation { pattern: body, span } = self.annotation()?;
        match body.free_variables().into_iter().find(|alpha| !parameters.contains(alpha)) {
            Some(alpha) if alpha.is_wildcard() => {
                Err(Diagnostic::syntax("an alias cannot have a `?`")
                    .label(span, "in this type")
                    .help(format!("give it a parameter, and write `{name} ?` where it is used")))
            }
            Some(alpha) => Err(unknown("type variable", alpha.name(), span)
                .help(format!("make it a parameter: `type {name} {} = …`", alpha.name()))),
            None => Ok(Item::Alias(Alias { name, parameters, body })),
        }
    }

    /// A definition, or a signature on its own.
    pub fn definition(&mut self) -> Parsed<Item> {
        let (name, _) = self.name()?;
        let parameters = self.binders()?;
        let is_signed = parameters.is_empty() && self.eat(Token::Colon);
        let signature = match is_signed.then(|| self.annotation()).transpose()? {
            Some(signature) if self.is_at_end() => return Ok(Item::Signature(name, signature)),
            signature => signature,
        };
        self.expect(Token::Equals, "`=`")?;
        self.defining = Some(name);
        let body = self.term()?;
        Ok(Item::Definition { name, signature, body: self.abstracted(parameters, body) })
    }

    pub fn judgement(&mut self) -> Parsed<Judgement> {
        let (context, term) = (self.context()?, self.term()?);
        let ty = self.eat(Token::Colon).then(|| self.annotation()).transpose()?;
        Ok(Judgement { context, term, ty })
    }

    pub fn claim(&mut self) -> Parsed<Statement> {
        let context = self.context()?;
        let term = self.comes(Token::Colon).then(|| self.term()).transpose()?;
        if term.is_some() {
            self.expect(Token::Colon, "`:`")?;
        }
        Ok(Statement { context, term, ty: self.annotation()? })
    }

    /// `Γ; Δ ⊢`, if it is there. With no `;`, the variables are linear.
    fn context(&mut self) -> Parsed<Vec<Hypothesis>> {
        let mut context = Vec::new();
        if !self.comes(Token::Turnstile) {
            return Ok(context);
        }
        self.hypotheses(&mut context)?;
        if self.eat(Token::Semicolon) {
            context.iter_mut().for_each(|hypothesis| hypothesis.zone = Arrow::Bang);
            self.hypotheses(&mut context)?;
        }
        self.expect(Token::Turnstile, "`⊢`").map(|_| context)
    }

    fn hypotheses(&mut self, context: &mut Vec<Hypothesis>) -> Parsed<()> {
        let mut more = self.peek() == Token::Name;
        while more {
            let (name, span) = self.name()?;
            if self.locals.innermost.contains_key(&name) {
                let error =
                    Diagnostic::new(ErrorKind::Scope, format!("`{name}` is declared twice"));
                return Err(error.label(span, "a context has each variable once"));
            }
            self.expect(Token::Colon, "`:`")?;
            let (var, annotation) = (Var::fresh(name), self.annotation()?);
            self.bind(name, var);
            context.push(Hypothesis { var, span, zone: Arrow::Linear, annotation });
            more = self.eat(Token::Comma);
        }
        Ok(())
    }
}
