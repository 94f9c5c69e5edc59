//! The items that are not commands: definitions, signatures, aliases, imports and bare terms.

use std::rc::Rc;

use super::env::{Entry, Meaning, Origin};
use super::signature::{Signature, two_signatures};
use super::{Answer, Call, Mode, Reply, Script, Session};
use crate::base::{Diagnostic, ErrorKind, Name, Source, Span};
use crate::calculus::Definition;
use crate::calculus::occurrences::free_variables;
use crate::certify::{Theorem, explain_rule};
use crate::eval;
use crate::explore::view::Typed;
use crate::expr::{Global, Judgement};
use crate::infer::Typing;
use crate::kernel::Lemma;
use crate::print::Look;
use crate::program::Alias;
use crate::syntax::parser::{Defined, Item};
use crate::syntax::{Parser, advice, items, sugar};

impl Session {
    pub(super) fn declaration(&mut self, script: &Script, index: usize, item: Span) -> Answer {
        let source = &script.source;
        let mut parser = Parser::new(&source.text, item, self.scope());
        let skips_terms = self.reading.mode == Mode::Import;
        let parsed = parser.recalling().untyped(Parser::item)?;
        if skips_terms && matches!(parsed, Item::Term(_)) {
            return Ok(Reply::Skipped { skipped: true });
        }
        parser.typed(|_| Ok(()))?;
        let text = parser.text_to_keep(item);
        let reply = match parsed {
            Item::ImportModule(name, span) => {
                self.import_module(name).map_err(|it| it.label(span, "here"))
            }
            Item::ImportFile(path, span) => self.import_file(path.as_ref(), source, span),
            Item::Alias(alias) => {
                let (name, meaning) = (alias.name, Meaning::Type(Rc::new(alias)));
                let entry = self.add(self.entry(meaning, source, item));
                Ok(Reply::Named { name, message: self.summary(&entry).line })
            }
            Item::DataType(data) => self.data_type(data, source, item),
            Item::Signature(name, annotation) => {
                let signature = Signature { annotation, source: source.clone(), item };
                if script.is_whole && !script.defines_after(index, name) {
                    return Err(self.undefined(name, &signature));
                }
                let ty = self.printer().partial(&signature.annotation.partial);
                self.sign(name, signature, script);
                Ok(Reply::Signature { name, ty })
            }
            Item::Definition(defined) => self.definition(defined, &text, source, item),
            Item::Term(judgement) => self.evaluate(&judgement, source),
        };
        // A pair of numerals in brackets is likely meant, unless it gets the wrong type.
        match reply {
            Ok(_) => self.notes.extend(advice::product(&text, 0).or(advice::definition(&text))),
            Err(error) if error.kind == ErrorKind::Skeleton => {
                return Err(advice::product(&text, isize::MAX)
                    .into_iter()
                    .fold(error, Diagnostic::note));
            }
            Err(_) => {}
        }
        reply
    }

    fn definition(
        &mut self,
        Defined { name, name_span, signature: own, body, is_coerced }: Defined,
        text: &str,
        source: &Rc<Source>,
        item: Span,
    ) -> Answer {
        let earlier = self.reading.signatures.get(&name).cloned();
        self.reading.signatures.remove_mut(&name);
        if let (Some(own), Some(earlier)) = (&own, &earlier)
            && own.partial != earlier.annotation.partial
        {
            return Err(two_signatures(name).label(own.span, "this differs from the one before"));
        }
        self.must_be_whole(&body)?;
        let ty = own.or(earlier.as_ref().map(|it| it.placed(source, name_span)));
        let judgement = Judgement { context: Vec::new(), term: body, ty };
        let (term, theorem, coercions) = if is_coerced {
            let (term, theorem, coercions) = self.coerced(&judgement, source)?;
            (term, theorem, Some(coercions))
        } else {
            match self.infer(&judgement, source)? {
                Typing::Proved(theorem) => (judgement.term, theorem, None),
                Typing::Open(solution, derivation) => {
                    let (typed, holes) = (self.typed(&derivation), self.holes(&solution));
                    self.keep_open(name, &judgement, &derivation, source, item);
                    return Ok(Reply::Definition { name, typed, holes });
                }
            }
        };
        if judgement.ty.is_none() && !is_coerced {
            self.note_other_type(&term, &theorem, source);
        }
        let unfolding = judgement.ty.is_none().then_some(term);
        let lemma = self.lemma(name, theorem)?;
        let typed = self.typed(lemma.derivation());
        let mut entry = self.entry(Meaning::Term(Global::typed(lemma, unfolding)), source, item);
        entry.text = indented(text);
        if let Some(Signature { source, item, .. }) = earlier {
            entry.text = format!("{}\n{}", indented(source.slice(item)), entry.text);
            let doc = items::comment_above(&source.text, item.start());
            if !doc.is_empty() {
                entry.doc = doc;
            }
        }
        self.add(entry);
        Ok(match coercions {
            Some(coercions) => Reply::Coerced { name: Some(name), coercions, typed },
            None => Reply::Definition { name, typed, holes: Vec::new() },
        })
    }

    /// Defines a data type and its constructors, as one change.
    fn data_type(&mut self, data: Alias, source: &Source, item: Span) -> Answer {
        let (data, mut env) = (Rc::new(data), self.env.clone());
        let declaration = Rc::new(self.entry(Meaning::Type(data.clone()), source, item));
        env.add(declaration.clone());
        let mut entries = Vec::new();
        for (position, constructor) in data.constructors.iter().enumerate() {
            let theorem = self.proved(&sugar::constructor(&data, position, item), source)?;
            let meaning =
                Meaning::Term(Global::constructor(self.lemma(constructor.name, theorem)?));
            let doc = format!("A constructor of `{}`.", data.name);
            let origin = self.origin(item);
            entries.push(Rc::new(Entry { meaning, text: String::new(), doc, origin }));
        }
        entries.iter().for_each(|entry| env.add(entry.clone()));
        self.advance(env);
        Ok(Reply::Declared {
            name: data.name,
            message: self.summary(&declaration).line,
            constructors: entries.iter().map(|entry| self.summary(entry)).collect(),
        })
    }

    /// Names a closed theorem, with the free variables of its type generalised.
    pub(super) fn lemma(&self, name: Name, theorem: Theorem) -> Answer<Lemma> {
        let lemma = theorem.generalised().and_then(|theorem| theorem.into_lemma(name));
        lemma.map_err(|error| Diagnostic::rule(explain_rule(&error, &mut self.printer())))
    }

    /// `:let name = t`
    pub(super) fn name_untyped(&mut self, call: Call) -> Answer {
        let Item::Definition(Defined { name, signature: None, body, is_coerced: false, .. }) =
            call.parser(self.scope())?.untyped(Parser::definition)?
        else {
            return Err(call.misused("takes no signature and no `:=`"));
        };
        let term = body.erase();
        if let Some(&x) = free_variables(&term).first() {
            let place = body.uses(x).next().or_else(|| body.holes().next()).unwrap_or(&body);
            if place.is_stand_in() {
                return Err(Diagnostic::echo(place.span()));
            }
            return Err(Diagnostic::new(ErrorKind::Scope, format!("unknown name `{}`", x.name()))
                .label(place.span(), "not defined")
                .suggest_at(place.span(), x.name().nearest(self.scope().names()))
                .note("a name stands for a closed term, and is not recursive"));
        }
        let meaning = Meaning::Term(Global::untyped(Definition::new(name, term)));
        let entry = self.add(self.entry(meaning, call.source(), call.item));
        Ok(Reply::Named { name, message: self.summary(&entry).line })
    }

    pub(super) fn entry(&self, meaning: Meaning, source: &Source, item: Span) -> Entry {
        let (text, doc) =
            (indented(source.slice(item)), items::comment_above(&source.text, item.start()));
        Entry { meaning, text, doc, origin: self.origin(item) }
    }

    pub fn origin(&self, item: Span) -> Origin {
        Origin { home: self.reading.home.clone(), item }
    }

    pub(super) fn add(&mut self, entry: Entry) -> Rc<Entry> {
        let (entry, mut env) = (Rc::new(entry), self.env.clone());
        env.add(entry.clone());
        self.advance(env);
        entry
    }

    fn evaluate(&mut self, judgement: &Judgement, source: &Source) -> Answer {
        self.must_be_whole(&judgement.term)?;
        match self.infer(judgement, source)? {
            Typing::Proved(theorem) if self.reading.mode == Mode::Run => self.value(&theorem),
            typing => Ok(self.type_reply(&typing, None)),
        }
    }

    fn value(&mut self, theorem: &Theorem) -> Answer {
        let normal = eval::value(theorem.term(), theorem.ty())?;
        let (written, mut printer) =
            (sugar::folded(&normal, theorem.ty(), self.scope()), self.printer());
        let has_declared = !written.definitions().is_empty();
        let plain = Look { lists: false, ..Look::SUGARED };
        let reply = Reply::Value {
            value: printer.term_as(if has_declared { &written } else { &normal }, plain),
            literal: printer.term(&written),
            typed: Typed::of(&mut printer, theorem.derivation()),
        };
        if written.is_closed() {
            self.env.scope.last_value = Some((written, theorem.ty().clone()));
        }
        Ok(reply)
    }
}

/// An item as a file must have it: a prompt lets later lines start in column 0.
pub fn indented(item: &str) -> String {
    let mut lines = item.lines();
    let first = lines.next().unwrap_or_default().to_owned();
    lines.fold(first, |text, line| text + if items::continues(line) { "\n" } else { "\n  " } + line)
}
