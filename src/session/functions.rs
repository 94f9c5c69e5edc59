//! The item `fun`.

use std::rc::Rc;

use super::env::{Entry, Meaning};
use super::listing::reasons;
use super::reply::{self, Recursion};
use super::{Answer, Reply, Session};
use crate::base::{Diagnostic, Source, Span};
use crate::expr::Annotation;
use crate::ml;
use crate::program::Function;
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
            .flat_map(|it| it.program.annotations())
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
        let claims = fun.construction.as_ref().map(|it| &it.claims);
        let (recursion, why) = match (&fun.construction, *folded) {
            (Some(_), _) if lemma.is_none() => (
                Recursion::Bounded,
                vec!["bounded recursion, if the functions that it is given allow".to_owned()],
            ),
            (Some(it), _) => (
                if it.claims.is_empty() { Recursion::None } else { Recursion::Bounded },
                reasons(it),
            ),
            (None, None) => (Recursion::None, vec!["it does not call itself".to_owned()]),
            (None, Some((position, count))) => {
                let which = if count == 1 { String::new() } else { ordinal(position) + " " };
                (
                    Recursion::Fold,
                    vec![format!("a fold: each call is on a part of its {which}argument")],
                )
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
            recursion,
            bounds: claims.cloned().unwrap_or_default(),
            ml_type,
            remade: fun.is_remade,
            reasons: why.into_iter().chain(remade).collect(),
        }
    }
}

fn ordinal(position: usize) -> String {
    let words = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"];
    words.get(position).map_or_else(|| format!("no. {}", position + 1), |it| (*it).to_owned())
}
