//! From text to programs: the parser's tree, with each name looked up.
//!
//! Like the parser, the reader keeps its first error and goes on, so that an editor learns what
//! each name of a faulty item refers to.

mod clauses;
mod flaws;
mod item;
mod names;
mod pattern;
mod term;
mod types;

pub use item::{Defined, Item};

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::data::Alias;
use super::scope::Scope;
use super::tree::Program;
use crate::base::{Diagnostic, ErrorKind, Name, Span};
use crate::calculus::{TypeVar, Var};
use crate::expr::{Annotation, Judgement, Statement};
use crate::syntax::surface::{Assertion, Ident};
use crate::syntax::{Parser, advice, lexer};

type Read<T> = Result<T, Diagnostic>;

/// Reads all of a text, as one thing.
pub struct Reader<'a> {
    text: &'a str,
    part: Span,
    scope: &'a Scope,
    parser: Parser<'a>,
    locals: Locals<Var>,
    type_locals: Locals<TypeVar>,
    /// The variables of branches that have no use yet.
    unused: FxHashSet<Var>,
    /// How many branches are around.
    branches: u32,
    defining: Option<Defining>,
    /// The names that the clauses of a `fun` are for.
    functions: FxHashSet<Var>,
    /// The data type being declared, as its own fields see it.
    declaring: Option<Alias>,
    error: Option<Diagnostic>,
    /// About the first name that has no type. Only some commands mind.
    untypable: Option<Diagnostic>,
    /// About the first that has no definition at all.
    undefined: Option<Diagnostic>,
    needs_types: bool,
    /// Whether a hole may stand in for a name whose definition has failed.
    takes_stand_ins: bool,
    /// Whether an unknown `it` is the last value. Where any name will do, it is a free variable.
    recalls: bool,
    /// Kept only for those who ask.
    mentions: Option<BTreeMap<Span, Mention>>,
    pub remarks: Remarks,
}

/// What there is to say about a text beside its meaning.
#[derive(Default)]
pub struct Remarks {
    pub warnings: Vec<Diagnostic>,
    /// The places where `it` stands for the last value.
    pub recalled: Vec<Span>,
    /// A note on a `*` that was probably meant to multiply.
    pub product: Option<String>,
}

/// The definition being read, which its own body cannot use.
struct Defining {
    name: Name,
    /// Where it does, if no other name without a type comes before.
    call: Option<Span>,
}

/// What a name is that only the grammar can tell from the name of a definition.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mention {
    Variable(Var),
    TypeVariable(TypeVar),
    Type,
    /// A name that this `fun` defines.
    Function,
}

/// Variables in scope. Looking one up takes constant time however many there are.
struct Locals<V> {
    innermost: FxHashMap<Name, V>,
    /// Each binder, with the variable that it hides.
    binders: Vec<(Name, Option<V>)>,
}

impl<V: Copy> Locals<V> {
    fn new() -> Self {
        Self { innermost: FxHashMap::default(), binders: Vec::new() }
    }

    fn len(&self) -> usize {
        self.binders.len()
    }

    fn push(&mut self, name: Name, var: V) {
        self.binders.push((name, self.innermost.insert(name, var)));
    }

    fn truncate(&mut self, length: usize) {
        for (name, hidden) in self.binders.drain(length..).rev() {
            match hidden {
                Some(var) => self.innermost.insert(name, var),
                None => self.innermost.remove(&name),
            };
        }
    }
}

impl<'a> Reader<'a> {
    /// A reader for a part of `text`. Names need no type, or no meaning.
    pub fn new(text: &'a str, part: Span, scope: &'a Scope) -> Self {
        Self {
            text,
            part,
            scope,
            parser: Parser::among(text, part, |name| scope.def(name).is_some()),
            locals: Locals::new(),
            type_locals: Locals::new(),
            unused: FxHashSet::default(),
            branches: 0,
            defining: None,
            functions: FxHashSet::default(),
            declaring: None,
            error: None,
            untypable: None,
            undefined: None,
            needs_types: false,
            takes_stand_ins: true,
            recalls: false,
            mentions: None,
            remarks: Remarks::default(),
        }
    }

    pub fn of(text: &'a str, scope: &'a Scope) -> Self {
        Self::new(text, Span::new(0..text.len()), scope)
    }

    /// Lets `it` stand for the last value.
    pub fn recalling(self) -> Self {
        Self { recalls: true, ..self }
    }

    /// The same, and each name must have a type.
    pub fn typed(self) -> Self {
        Self { needs_types: true, ..self.recalling() }
    }

    /// The same for a proof, where a hole would be taken for a goal.
    pub fn for_a_proof(self) -> Self {
        Self { takes_stand_ins: false, ..self.typed() }
    }

    /// Puts a variable in scope, under this name.
    pub fn bind(&mut self, name: Name, x: Var) {
        self.locals.push(name, x);
    }

    pub fn bind_type(&mut self, name: Name, alpha: TypeVar) {
        self.type_locals.push(name, alpha);
    }

    pub fn is_empty(&self) -> bool {
        self.parser.is_at_end()
    }

    /// Fails if some name that was read has no type.
    pub fn has_types(&self) -> Read<()> {
        self.recursion().or_else(|| self.untypable.clone()).map_or(Ok(()), Err)
    }

    /// Fails if some name that was read has no meaning, and so became a free variable.
    pub fn has_meanings(&self) -> Read<()> {
        self.undefined.clone().map_or(Ok(()), Err)
    }

    /// The mentions that a way of reading meets, even if it fails. A variable's first is its binder.
    pub fn mentions<T>(mut self, read: fn(&mut Self) -> Read<T>) -> BTreeMap<Span, Mention> {
        self.mentions = Some(BTreeMap::new());
        _ = read(&mut self);
        self.mentions.unwrap_or_default()
    }

    pub fn nothing(&mut self) -> Read<()> {
        self.read(|_| (), |_, ()| ())
    }

    pub fn name(&mut self) -> Read<Name> {
        self.read(Parser::name, |_, it| it.name)
    }

    pub fn names(&mut self) -> Read<Vec<Name>> {
        self.read(Parser::names, |_, names| names.iter().map(|it| it.name).collect())
    }

    pub fn annotation(&mut self) -> Read<Annotation> {
        self.read(Parser::ty, Self::resolve_annotation)
    }

    pub fn term(&mut self) -> Read<Program> {
        self.read(Parser::term, Self::resolve)
    }

    /// `x t`, where x is free in t even if a definition has its name.
    pub fn variable_and_term(&mut self) -> Read<(Var, Program)> {
        self.read(
            |parser| (parser.name(), parser.term()),
            |reader, (Ident { name, .. }, term)| {
                reader.bind(*name, Var::named(*name));
                (Var::named(*name), reader.resolve(term))
            },
        )
    }

    pub fn judgement(&mut self) -> Read<Judgement<Program>> {
        self.read(Parser::judgement, Self::resolve_judgement)
    }

    pub fn statement(&mut self) -> Read<Statement<Program>> {
        self.read(Parser::statement, Self::resolve_statement)
    }

    pub fn assertion(&mut self) -> Read<Assertion<Program>> {
        self.read(Parser::assertion, |reader, it| it.map(|term| reader.resolve(term)))
    }

    pub fn definition(&mut self) -> Read<Defined> {
        self.read(Parser::definition, Self::resolve_definition)
    }

    pub fn item(&mut self) -> Read<Item> {
        self.read(Parser::item, Self::resolve_item)
    }

    fn read<S, T>(
        &mut self,
        parse: impl FnOnce(&mut Parser<'a>) -> S,
        resolve: impl FnOnce(&mut Self, &S) -> T,
    ) -> Read<T> {
        let parsed = self.parser.whole(parse);
        if let Some(error) = parsed.error {
            if self.mentions.is_some() {
                resolve(self, &parsed.tree);
            }
            return Err(self.with_keyword_advice(error));
        }
        let meaning = resolve(self, &parsed.tree);
        if let Some(error) = self.error.take() {
            // A definition that calls itself has the greater trouble.
            return Err(self.recursion().unwrap_or(error));
        }
        if self.needs_types {
            self.has_types()?;
        }
        Ok(meaning)
    }

    /// A syntax error with the advice for a keyword of another language, if the text has one.
    fn with_keyword_advice(&self, error: Diagnostic) -> Diagnostic {
        let advice = lexer::tokens(self.text, self.part).find_map(|(_, span)| {
            let (word, advice) = (self.slice(span), advice::keyword(self.slice(span))?);
            self.scope.def(Name::new(word)).is_none().then_some(advice)
        });
        match advice {
            Some(advice) if error.kind == ErrorKind::Syntax => error.without_help().help(advice),
            _ => error,
        }
    }

    /// Keeps the error, unless one came before.
    fn fail(&mut self, error: impl FnOnce(&Self) -> Diagnostic) {
        if self.error.is_none() {
            self.error = Some(error(self));
        }
    }

    fn note(&mut self, span: Span, mention: Mention) {
        if let Some(mentions) = &mut self.mentions {
            mentions.insert(span, mention);
        }
    }

    fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }
}
