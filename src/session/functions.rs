//! The item `fun`.

use std::rc::Rc;

use super::env::{Entry, Meaning};
use super::reply::{self, Recursion};
use super::{Answer, Reply, Session};
use crate::base::{Diagnostic, Source, Span};
use crate::expr::Annotation;
use crate::ml;
use crate::print::Text;
use crate::program::{Def, Function, Kind, Program};
use crate::recursion::{self, Defined};

impl Session {
    /// The signature that waits for a function.
    pub(super) fn signature_of(&self, function: &Function, source: &Source) -> Option<Annotation> {
        Some(self.reading.signatures.get(&function.name.name())?.placed(source, function.span))
    }

    /// Defines all its names, as one change.
    pub(super) fn functions(
        &mut self,
        functions: &[Function],
        text: &str,
        source: &Source,
        item: Span,
    ) -> Answer {
        let defined =
            recursion::define(functions, |it| self.signature_of(it, source), source, self.scope())?;
        let levelled = functions
            .iter()
            .flat_map(|it| annotations(&it.program))
            .find(|it| !ml::is_ml(&it.partial, self.scope()));
        self.warnings.extend(levelled.map(|it| {
            Diagnostic::usage("inside a `fun`, only the ML type of an annotation is checked")
                .label(it.span, "its § and its kinds of arrow are not")
                .help("a signature on the line above says what the levels must be")
        }));
        let names: Vec<_> = defined.iter().map(|it| it.def.name()).collect();
        let first = self.signed_entry(defined[0].def.clone(), &names, text, source, item);
        let mut env = self.env.clone();
        for (position, Defined { def, .. }) in defined.iter().enumerate() {
            let (meaning, is_first) = (Meaning::Term(def.clone()), position == 0);
            env.add(Rc::new(Entry { meaning, is_first, ..first.clone() }));
        }
        self.advance(env);
        let mut replies = defined.iter().map(|it| self.function(it));
        let first = replies.next().expect("a `fun` has a clause");
        Ok(Reply::Fun { first: first.into(), others: replies.collect() })
    }

    fn function(&self, Defined { def, folded }: &Defined) -> reply::Function {
        let (fun, lemma) = (def.fun().expect("it is one"), def.global().lemma());
        let ml_type = self.printer().partial(&fun.ml_type);
        let why = match *folded {
            None => "it does not call itself".to_owned(),
            Some((_, 1)) => "a fold: each call is on a part of its argument".to_owned(),
            Some((position, _)) => {
                format!("a fold: each call is on a part of its {} argument", ordinal(position))
            }
        };
        let remade = match lemma {
            _ if !fun.is_remade => None,
            Some(_) => Some(format!("this is `{ml_type}` at N: it is made again for each use")),
            None => Some(
                "this is only its ML type: it is made again for each use, with its functions"
                    .to_owned(),
            ),
        };
        reply::Function {
            name: def.name(),
            typed: lemma.map(|it| self.typed(it.derivation())),
            recursion: if folded.is_some() { Recursion::Fold } else { Recursion::None },
            ml_type,
            remade: fun.is_remade,
            reasons: [why].into_iter().chain(remade).collect(),
        }
    }

    /// The program that a `fun` has become, after the helpers in it that have no name here.
    pub(super) fn translation(&self, def: &Def) -> Vec<Text> {
        let (Some(_), Some(program)) = (def.fun(), def.program()) else { return Vec::new() };
        let mut printer = self.printer();
        let helpers = printer.unnamed(program);
        let own = Text::from(def.name())
            + " = "
            + printer.program(&printer.spelled_out(program, &helpers));
        let firsts = helpers
            .iter()
            .enumerate()
            .filter(|(k, it)| helpers[..*k].iter().all(|other| other.name() != it.name()));
        firsts.filter_map(|(_, it)| self.helper(it, &helpers)).chain([own]).collect()
    }
}

fn annotations(t: &Program) -> impl Iterator<Item = &Annotation> {
    t.nodes().flat_map(|node| {
        let own = if let Kind::Annotated(_, it) = node.kind() { Some(it) } else { None };
        node.kind()
            .scopes()
            .flat_map(|it| it.0.parts())
            .filter_map(|it| it.annotation.as_ref())
            .chain(own)
    })
}

fn ordinal(position: usize) -> String {
    let words = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"];
    words.get(position).map_or_else(|| format!("no. {}", position + 1), |it| (*it).to_owned())
}
