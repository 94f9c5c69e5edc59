//! The items that are not commands: definitions, signatures, aliases, imports and bare terms.

use std::rc::Rc;

use super::env::{Entry, Meaning, Origin};
use super::signature::{Signature, two_signatures};
use super::{Answer, Call, Mode, Reply, Script, Session};
use crate::base::{Diagnostic, ErrorKind, Name, Source, Span};
use crate::calculus::occurrences::free_variables;
use crate::calculus::{Definition, TypeKind};
use crate::certify::{Theorem, explain_rule};
use crate::encode;
use crate::expr::{Annotation, Global, Judgement};
use crate::infer::Typing;
use crate::kernel::Lemma;
use crate::program::{Declaration, Def, Defined, Item, Place, Program, Reader, TypeName};
use crate::recursion;
use crate::syntax::{advice, items};

impl Session {
    pub(super) fn declaration(&mut self, script: &Script, index: usize, item: Span) -> Answer {
        let source = &script.source;
        let mut reader = Reader::new(&source.text, item, self.scope()).recalling();
        let read = reader.item()?;
        if self.reading.mode == Mode::Import && matches!(read, Item::Term(_)) {
            return Ok(Reply::Skipped { skipped: true });
        }
        reader.has_types()?;
        let remarks = reader.remarks;
        let text = self.text_to_keep(source, item, &remarks.recalled);
        self.warnings.extend(remarks.warnings);
        let reply = match read {
            Item::ImportModule(name, span) => {
                self.import_module(name).map_err(|it| it.label(span, "here"))
            }
            Item::ImportFile(path, span) => self.import_file(path.as_ref(), source, span),
            Item::Alias(alias) => {
                let (name, meaning) = (alias.name, Meaning::Type(TypeName::Alias(alias.into())));
                let entry = self.add(self.entry(meaning, source, item));
                Ok(Reply::Named { name, message: self.summary(&entry).line })
            }
            Item::DataType(declaration) => self.data_type(declaration, source, item),
            Item::Signature(name, annotation) => {
                self.signature(name, annotation, script, index, item)
            }
            Item::Definition(defined) => self.definition(&defined, &text, source, item),
            Item::Fun(functions) => self.functions(&functions, &text, source, item),
            Item::Term(judgement) => self.evaluate(&self.posed(judgement)?, source),
        }?;
        self.notes.extend(remarks.product);
        self.notes.extend(advice::definition(&text));
        Ok(reply)
    }

    fn signature(
        &mut self,
        name: Name,
        annotation: Annotation,
        script: &Script,
        index: usize,
        item: Span,
    ) -> Answer {
        let signature = Signature { annotation, source: script.source.clone(), item };
        let as_list = match signature.annotation.partial.kind() {
            TypeKind::Free(rest) if self.scope().def(rest.name()).is_some() => Some(format!(
                "this is a signature: the list is written `({name} :: {})`",
                rest.name()
            )),
            _ => None,
        };
        if script.is_whole && !script.defines_after(index, name) {
            return Err(as_list
                .into_iter()
                .fold(self.undefined(name, &signature), Diagnostic::note));
        }
        let ty = self.printer().partial(&signature.annotation.partial);
        self.sign(name, signature, script);
        self.notes.extend(as_list);
        Ok(Reply::Signature { name, ty })
    }

    /// What a definition says, with its own signature or the one that waits for it.
    pub(super) fn claim_of(&self, defined: &Defined, source: &Source) -> Judgement<Program> {
        let earlier = self.reading.signatures.get(&defined.name);
        let ty =
            defined.signature.clone().or(earlier.map(|it| it.placed(source, defined.name_span)));
        Judgement { context: Vec::new(), term: defined.body.clone(), ty }
    }

    fn definition(
        &mut self,
        defined: &Defined,
        text: &str,
        source: &Rc<Source>,
        item: Span,
    ) -> Answer {
        let (name, claim) = (defined.name, self.claim_of(defined, source));
        if let (Some(own), Some(earlier)) = (&defined.signature, self.reading.signatures.get(&name))
            && own.partial != earlier.annotation.partial
        {
            return Err(two_signatures(name).label(own.span, "this differs from the one before"));
        }
        let posed = self.posed(claim)?;
        self.must_be_whole(&posed.encoded.term)?;
        let is_signed = posed.written.ty.is_some();
        let mut construction = None;
        let (program, term, theorem, coercions) = if defined.is_coerced {
            let coerced;
            (coerced, construction) = self.coerced_or_by_rule(name, &posed, source)?;
            let coercions = self.coercions(&coerced, construction.as_ref());
            (coerced.program, coerced.term, coerced.theorem, Some(coercions))
        } else {
            match self.infer(&posed, source)? {
                Typing::Proved(theorem) => (posed.written.term, posed.encoded.term, theorem, None),
                Typing::Open(solution, derivation) => {
                    let (typed, holes) = (self.typed(&derivation), self.holes(&solution));
                    self.reading.signatures.remove_mut(&name);
                    self.keep_open(name, &posed.encoded, &derivation, source, item);
                    return Ok(Reply::Definition { name, typed, holes });
                }
            }
        };
        if !is_signed && !defined.is_coerced {
            self.note_other_type(&term, &theorem, source);
        }
        let lemma = self.lemma(name, theorem)?;
        let typed = self.typed(lemma.derivation());
        let global = Global::typed(lemma, (!is_signed && construction.is_none()).then_some(term));
        let def = match program.anchor() == posed.as_read.anchor() {
            true => Def::new(global, Some(program)),
            false => Def::rewritten(global, program, posed.as_read, construction),
        };
        let entry = self.signed_entry(def, &[name], text, source, item);
        self.add(entry);
        Ok(match coercions {
            Some(coercions) => Reply::Coerced { name: Some(name), coercions, typed },
            None => Reply::Definition { name, typed, holes: Vec::new() },
        })
    }

    /// For an item with this text, which takes the signatures that wait for its `names`.
    pub(super) fn signed_entry(
        &mut self,
        def: Def,
        names: &[Name],
        text: &str,
        source: &Source,
        item: Span,
    ) -> Entry {
        let mut entry =
            Entry { text: indented(text), ..self.entry(Meaning::Term(def), source, item) };
        for name in names.iter().rev() {
            let Some(Signature { source, item, .. }) = self.reading.signatures.get(name) else {
                continue;
            };
            entry.text = format!("{}\n{}", indented(source.slice(*item)), entry.text);
            let doc = items::comment_above(&source.text, item.start());
            if !doc.is_empty() {
                entry.doc = doc;
            }
            self.reading.signatures.remove_mut(name);
        }
        entry
    }

    /// Defines a data type and its constructors, as one change.
    fn data_type(&mut self, declaration: Declaration, source: &Source, item: Span) -> Answer {
        let (data, mut env) = (Rc::new(encode::data_type(declaration)), self.env.clone());
        let name = data.alias.name;
        let declaration =
            Rc::new(self.entry(Meaning::Type(TypeName::Data(data.clone())), source, item));
        env.add(declaration.clone());
        let mut entries = Vec::new();
        for (position, constructor) in data.constructors.iter().enumerate() {
            let claim = encode::constructor(
                (&data.alias, &data.constructors),
                position,
                Place::implied(item),
            );
            let lemma = self.lemma(constructor.name, self.proved(&self.posed(claim)?, source)?)?;
            let meaning =
                Meaning::Term(Def::constructor(Global::constructor(lemma), data.clone(), position));
            let (doc, origin) = (format!("A constructor of `{name}`."), self.origin(item));
            entries.push(Rc::new(Entry {
                meaning,
                text: String::new(),
                is_first: false,
                doc,
                origin,
            }));
        }
        entries.iter().for_each(|entry| env.add(entry.clone()));
        self.advance(env);
        Ok(Reply::Declared {
            name,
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
        let Defined { name, signature: None, body: program, is_coerced: false, .. } =
            call.reader(self.scope())?.definition()?
        else {
            return Err(call.misused("takes no signature and no `:=`"));
        };
        let body = recursion::encoded(program.clone(), self.scope())?;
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
        let meaning =
            Meaning::Term(Def::new(Global::untyped(Definition::new(name, term)), Some(program)));
        let entry = self.add(self.entry(meaning, call.source(), call.item));
        Ok(Reply::Named { name, message: self.summary(&entry).line })
    }

    pub(super) fn entry(&self, meaning: Meaning, source: &Source, item: Span) -> Entry {
        let (text, doc) =
            (indented(source.slice(item)), items::comment_above(&source.text, item.start()));
        Entry { meaning, text, is_first: true, doc, origin: self.origin(item) }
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
}

/// An item as a file must have it: a prompt lets later lines start in column 0.
pub fn indented(item: &str) -> String {
    let mut lines = item.lines();
    let first = lines.next().unwrap_or_default().to_owned();
    lines.fold(first, |text, line| text + if items::continues(line) { "\n" } else { "\n  " } + line)
}
