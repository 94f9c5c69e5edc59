//! What is defined: `:env`, `:browse` and `:info`.

use super::env::{Entry, Import, Meaning};
use super::help::built_in;
use super::modules::MODULES;
use super::reply::{Info, Summary};
use super::{Answer, Call, Reply, Session};
use crate::base::{Diagnostic, ErrorKind, Name};
use crate::calculus::{Constant, Definition};
use crate::print::Text;
use crate::program::Alias;
use crate::syntax::items::Word;
use crate::syntax::lexer;

impl Session {
    /// `:env`
    pub(super) fn environment(&mut self, call: Call) -> Answer {
        call.end()?;
        Ok(Reply::Env {
            definitions: self.env.visible().into_iter().map(|it| self.summary(it)).collect(),
        })
    }

    /// `:browse [MODULE]`
    pub(super) fn browse(&mut self, mut call: Call) -> Answer {
        let Some(word) = call.word() else {
            let definitions = self.summaries_of(None);
            if definitions.is_empty() {
                let modules = MODULES.map(|(name, _)| name).join(", ");
                self.notes.push(format!(
                    "you have defined nothing; `:browse` also takes a module: {modules}"
                ));
            }
            return Ok(Reply::Browsed { definitions });
        };
        call.end()?;
        let name = Name::new(&word.text);
        let env = self.prelude.module(name).map_err(|it| it.label(word.span, "here"))?;
        if !self.env.imported.contains_key(&Import::Module(name)) {
            self.notes.push(format!("`import {name}` defines these names"));
        }
        // The types are written with the module's own aliases, whatever is defined here.
        let definitions = Self { env, ..self.clone() }.summaries_of(Some(name));
        Ok(Reply::Browsed { definitions })
    }

    fn summaries_of(&self, module: Option<Name>) -> Vec<Summary> {
        let entries = self.env.visible().into_iter().filter(|entry| entry.module() == module);
        entries.map(|entry| self.summary(entry)).collect()
    }

    /// `:info NAME`
    pub(super) fn info(&mut self, mut call: Call) -> Answer {
        let word = call.last_word("a name")?;
        let name = lexer::name(&word.text);
        if let Some(entry) = self.env.visible().into_iter().rfind(|entry| entry.name() == name) {
            let def = if let Meaning::Term(def) = &entry.meaning { Some(def) } else { None };
            let lemma = def.and_then(|it| it.global().lemma());
            let (doc, source) = (entry.doc.clone(), self.source_of(entry));
            let depth = lemma.map(|lemma| lemma.derivation().depth());
            return Ok(Reply::Info(Box::new(Info {
                summary: self.summary(entry),
                doc,
                source,
                depth,
                program: def.map(|it| self.translation(it)).unwrap_or_default(),
                bounds: def
                    .and_then(|it| Some(it.construction()?.claims.clone()))
                    .unwrap_or_default(),
            })));
        }
        let Some(alias) = self.scope().alias(name) else {
            let page = built_in(&word.text).or_else(|| self.page(&word.text));
            return page.ok_or_else(|| self.unknown(&word));
        };
        let doc = match name.as_str() {
            "N" => "Church numerals, built in. `3` is `λf x. f (f (f x))`.",
            _ => "Binary words, built in. `\"01\"` is `λf0 f1 x. f0 (f1 x)`.",
        };
        let summary = self.alias_summary(alias, None);
        Ok(Reply::Info(Box::new(Info {
            summary,
            doc: doc.to_owned(),
            source: String::new(),
            depth: None,
            program: Vec::new(),
            bounds: Vec::new(),
        })))
    }

    fn unknown(&self, word: &Word) -> Diagnostic {
        let name = lexer::name(&word.text);
        let error = Diagnostic::new(ErrorKind::Scope, format!("unknown name `{name}`"))
            .label(word.span, "not defined");
        if MODULES.iter().any(|(module, _)| *module == word.text) {
            return error.help(format!("`:browse {name}` lists the names of that module"));
        }
        let known = self.scope().names().chain(self.scope().type_names());
        error.suggest(name.nearest(known))
    }

    /// The definition as it was written. A constructor shows its term instead, and so does a
    /// plain definition in which a name has come to mean something else.
    fn source_of(&self, entry: &Entry) -> String {
        let Meaning::Term(def) = &entry.meaning else { return entry.text.clone() };
        let global = def.global();
        let body = global.definition().body();
        let is_seen = |used: &Definition| match used.original() {
            Some(Constant::Def(original)) => self.scope().sees(original),
            Some(_) => true,
            None => self.scope().sees(used),
        };
        if def.fun().is_some()
            || def.construction().is_some()
            || !global.is_constructor() && body.definitions().iter().all(is_seen)
        {
            return entry.text.clone();
        }
        format!("{} = {}", entry.name(), self.printer().term(body))
    }

    pub(super) fn summary(&self, entry: &Entry) -> Summary {
        let (name, module) = (entry.name(), entry.module());
        let (global, fun) = match &entry.meaning {
            Meaning::Term(def) => (def.global(), def.fun()),
            Meaning::Type(it) => return self.alias_summary(it.alias(), module),
        };
        let ty = global.lemma().map(|lemma| self.printer().ty(lemma.ty()));
        let untyped =
            if fun.is_some() { " has a type only where it is used" } else { " has no type" };
        let (kind, rest) = ty.as_ref().map_or(("untyped", untyped.into()), |ty| {
            (
                if global.is_constructor() { "constructor" } else { "definition" },
                Text::from(" : ") + ty,
            )
        });
        Summary { name, kind, ty, module, line: Text::from(name) + rest }
    }

    pub fn alias_summary(&self, alias: &Alias, module: Option<Name>) -> Summary {
        let mut printer = self.printer();
        let parameters =
            alias.parameters.iter().map(|&alpha| Text::from(printer.type_variable(alpha)));
        let head =
            Text::join(["type".into(), alias.name.into()].into_iter().chain(parameters), " ");
        let ty = printer.unfolded(&alias.body);
        Summary { name: alias.name, kind: "alias", line: head + " = " + &ty, ty: Some(ty), module }
    }
}
