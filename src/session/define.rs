//! The items that are not commands: definitions, signatures, aliases, imports and bare terms.

use std::rc::Rc;

use super::env::{Entry, Meaning};
use super::reply::Hole;
use super::{Answer, Call, Mode, Reply, Script, Session};
use crate::base::{Diagnostic, ErrorKind, Name, Source, Span};
use crate::calculus::Definition;
use crate::calculus::occurrences::free_variables;
use crate::check::explain_rule;
use crate::eval;
use crate::explore::view::{Goal, Typed};
use crate::infer::{Explainer, Typing, generalise, infer};
use crate::kernel::{Derivation, Lemma};
use crate::prove;
use crate::syntax::parser::Item;
use crate::syntax::{Annotation, Expr, Global, Judgement, Parser, Text, items};

/// A signature on a line of its own.
#[derive(Clone)]
pub struct Signature {
    annotation: Annotation,
    source: Rc<Source>,
    item: Span,
}

impl Session {
    pub(super) fn declaration(&mut self, script: &Script, index: usize, item: Span) -> Answer {
        let source = &script.source;
        let mut parser = Parser::new(&source.text, item, self.scope());
        let skips_terms = self.reading.mode == Mode::Import;
        let parsed = parser.untyped(Parser::item)?;
        if skips_terms && matches!(parsed, Item::Term(_)) {
            return Ok(Reply::Skipped { skipped: true });
        }
        parser.typed(|_| Ok(()))?;
        match parsed {
            Item::ImportModule(name, span) => {
                self.import_module(name).map_err(|it| it.label(span, "here"))
            }
            Item::ImportFile(path, span) => self.import_file(path.as_ref(), span),
            Item::Alias(alias) => {
                let (name, meaning) = (alias.name, Meaning::Type(Rc::new(alias)));
                let entry = self.add(self.entry(meaning, source, item));
                Ok(Reply::Named { name, message: self.summary(&entry).line })
            }
            Item::Signature(name, annotation) => {
                let signature = Signature { annotation, source: source.clone(), item };
                if script.is_whole && !script.defines_after(index, name) {
                    return Err(self.undefined(name, &signature));
                }
                let ty = self.printer().pattern(&signature.annotation.pattern);
                self.reading.signatures.insert(name, signature);
                Ok(Reply::Signature { name, ty })
            }
            Item::Definition { name, signature, body } => {
                self.definition(name, signature, body, source, item)
            }
            Item::Term(judgement) => self.evaluate(&judgement, source),
        }
    }

    fn definition(
        &mut self,
        name: Name,
        own: Option<Annotation>,
        body: Expr,
        source: &Rc<Source>,
        item: Span,
    ) -> Answer {
        let earlier = self.reading.signatures.remove(&name);
        if let (Some(own), Some(earlier)) = (&own, &earlier)
            && own.pattern != earlier.annotation.pattern
        {
            let error = Diagnostic::new(ErrorKind::Scope, format!("`{name}` has two signatures"));
            return Err(error.label(own.span, "this differs from the one before"));
        }
        // A signature from an earlier prompt cannot be pointed at, so the name stands for it.
        let placed = |it: &Signature| match Rc::ptr_eq(&it.source, source) {
            true => it.annotation.clone(),
            false => Annotation {
                span: Span::new(item.start()..item.start() + name.as_str().len()),
                ..it.annotation.clone()
            },
        };
        let judgement =
            Judgement { context: Vec::new(), term: body, ty: own.or(earlier.as_ref().map(placed)) };
        let typing = self.infer(&judgement, source)?;
        if !typing.derivation.is_finished() {
            let (typed, holes) =
                (Typed::of(&mut self.printer(), &typing.derivation), self.holes(&typing));
            return Ok(Reply::Definition { name, typed, holes });
        }
        let unfolding = judgement.ty.is_none().then_some(judgement.term);
        let lemma = self.lemma(name, typing.derivation)?;
        let typed = Typed::of(&mut self.printer(), lemma.derivation());
        let mut entry = self.entry(Meaning::Term(Global::typed(lemma, unfolding)), source, item);
        if let Some(Signature { source, item, .. }) = earlier {
            entry.text = format!("{}\n{}", indented(source.slice(item)), entry.text);
            entry.doc = Some(items::comment_above(&source.text, item.start()))
                .filter(|it| !it.is_empty())
                .unwrap_or(entry.doc);
        }
        self.add(entry);
        Ok(Reply::Definition { name, typed, holes: Vec::new() })
    }

    /// Names a closed derivation, with the free variables of its type generalised.
    pub(super) fn lemma(&self, name: Name, derivation: Derivation) -> Answer<Lemma> {
        let lemma = generalise(derivation).and_then(|derivation| Lemma::new(name, derivation));
        lemma.map_err(|error| Diagnostic::rule(explain_rule(&error, &mut self.printer())))
    }

    /// `:let name = t`
    pub(super) fn name_untyped(&mut self, call: Call) -> Answer {
        let Item::Definition { name, signature: None, body } =
            call.parser(self.scope())?.untyped(Parser::definition)?
        else {
            return Err(call.misused("takes no signature"));
        };
        let term = body.erase();
        if let Some(&x) = free_variables(&term).first() {
            let place = body.uses(x).next().or_else(|| body.holes().next()).unwrap_or(&body);
            return Err(Diagnostic::new(ErrorKind::Scope, format!("unknown name `{}`", x.name()))
                .label(place.span(), "not defined")
                .suggest(x.name().nearest(self.scope().names()))
                .note("a name stands for a closed term, and is not recursive"));
        }
        let meaning = Meaning::Term(Global::untyped(Definition::new(name, term)));
        let entry = self.add(self.entry(meaning, call.source(), call.item));
        Ok(Reply::Named { name, message: self.summary(&entry).line })
    }

    pub(super) fn entry(&self, meaning: Meaning, source: &Source, item: Span) -> Entry {
        let (text, doc) =
            (indented(source.slice(item)), items::comment_above(&source.text, item.start()));
        Entry { meaning, text, doc, module: self.reading.module }
    }

    pub(super) fn add(&mut self, entry: Entry) -> Rc<Entry> {
        let (entry, mut env) = (Rc::new(entry), self.env.clone());
        env.add(entry.clone());
        self.advance(env);
        entry
    }

    fn evaluate(&self, judgement: &Judgement, source: &Source) -> Answer {
        let typing = self.infer(judgement, source)?;
        if self.reading.mode < Mode::Run || !typing.derivation.is_finished() {
            return Ok(self.type_reply(&typing, None));
        }
        let (mut printer, value) =
            (self.printer(), eval::value(&typing.term, typing.derivation.ty()));
        Ok(Reply::Value {
            value: printer.term(&value),
            typed: Typed::of(&mut printer, &typing.derivation),
        })
    }

    pub(super) fn infer(&self, judgement: &Judgement, source: &Source) -> Answer<Typing> {
        infer(judgement).map_err(|error| {
            Explainer::new(self.scope(), source).explain_and_repair(&error, judgement)
        })
    }

    pub(super) fn type_reply(&self, typing: &Typing, checked: Option<Text>) -> Reply {
        Reply::Type {
            typed: Typed::of(&mut self.printer(), &typing.derivation),
            holes: self.holes(typing),
            checked,
        }
    }

    fn holes(&self, Typing { solution, .. }: &Typing) -> Vec<Hole> {
        let hole = |goal: Goal| Hole { name: Name::new(goal.term.as_str()), goal };
        prove::holes(self.scope(), solution).into_iter().map(Goal::from).map(hole).collect()
    }

    /// At a prompt, a signature lasts until something else is defined or evaluated.
    pub(super) fn drop_signatures(&mut self, script: &Script, index: usize) -> Vec<Diagnostic> {
        if script.is_whole || self.reading.signatures.is_empty() {
            return Vec::new();
        }
        let is_command = items::command(script.source.slice(script.items[index])).is_some();
        let is_awaited =
            script.defined_by(index).is_some_and(|it| self.reading.signatures.contains_key(&it));
        if is_command || is_awaited || script.is_signature(index) {
            Vec::new()
        } else {
            self.loose_signatures()
        }
    }

    fn loose_signatures(&mut self) -> Vec<Diagnostic> {
        let mut signatures: Vec<_> =
            std::mem::take(&mut self.reading.signatures).into_iter().collect();
        signatures.sort_by_key(|&(name, _)| name);
        signatures.iter().map(|(name, signature)| self.undefined(*name, signature)).collect()
    }

    /// What the input left undone when it ended.
    pub fn finish(&mut self) -> Vec<Diagnostic> {
        self.loose_signatures()
    }

    fn undefined(&self, name: Name, Signature { source, item, .. }: &Signature) -> Diagnostic {
        let error = Diagnostic::new(
            ErrorKind::Scope,
            format!("`{name}` has a signature but no definition"),
        )
        .label(*item, "this is dropped");
        let error = match self.scope().global(name) {
            Some(_) => {
                error.help(format!("to check the type of the `{name}` that exists, use `:check`"))
            }
            None => error,
        };
        error.within(source, *item)
    }
}

/// An item as a file must have it: a prompt lets later lines start in column 0.
pub fn indented(item: &str) -> String {
    let mut lines = item.lines();
    let first = lines.next().unwrap_or_default().to_owned();
    lines.fold(first, |text, line| text + if items::continues(line) { "\n" } else { "\n  " } + line)
}
