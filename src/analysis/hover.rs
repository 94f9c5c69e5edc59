//! What there is to say about a place.

use super::goals::of_hole;
use super::limits::MOST_SHOWN;
use super::names::Referent;
use super::{Analysis, Hover, Symbol};
use crate::base::Span;
use crate::calculus::{Arrow, Type};
use crate::expr::Judgement;
use crate::infer::{Anatomy, Typing, Untypable, dissect, system_f_types};
use crate::print::{Printer, Text, on_one_line};
use crate::session::{Home, Key, Named, Question, Session};

/// A longer subterm is cut short.
const MOST_OF_A_TERM: usize = 40;

/// Why a subterm is given no depth.
const NO_TYPE: &str = "The whole term has no type, so there is no depth.";
const BY_RULE: &str = "The depths are in the program that `:=` makes of it.";

impl Analysis {
    /// What stands at an offset, and under that the goals, if this is a line of a proof.
    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let index = self.item_at(offset)?;
        match (self.term_at(index, offset), self.asking(|| self.goals(index))) {
            (Some(Hover { span, code, prose }), Some(goals)) => Some(Hover {
                span,
                code: [code, vec![String::new()], goals.code].concat(),
                prose: [prose, goals.prose].concat(),
            }),
            (term, goals) => term.or(goals),
        }
    }

    /// The smallest subterm there, the name there, or both.
    fn term_at(&self, index: usize, offset: usize) -> Option<Hover> {
        let subterm = self.asking(|| self.subterm_at(index, offset));
        let name = self.symbol_at(offset).filter(|(span, _)| {
            offset < span.end() || subterm.as_ref().is_none_or(|it| it.span == *span)
        });
        let Some((span, Symbol::Global(key, origin))) = name else {
            return subterm.or_else(|| self.built_in(index, offset));
        };
        // An item's own names are known only after it.
        let sessions = [self.before(index), self.before(self.definer(index) + 1)];
        let find = |session| {
            Some((session, Session::named(session, key).filter(|it| *it.origin == origin)?))
        };
        let (session, named) = sessions.into_iter().find_map(find)?;
        let mut hover = self.asking(|| Some(describe(session, &named, span)))?;
        if let Some(mut subterm) = subterm.filter(|it| it.span == span && !named.has_failed()) {
            // A search may have given the name another type here.
            subterm.code.retain(|line| !hover.code.contains(line));
            let here = subterm.code.iter().map(|line| format!("Here, `{line}`."));
            hover.prose.splice(0..0, here.chain(subterm.prose));
        }
        Some(hover)
    }

    /// N and W are defined nowhere.
    fn built_in(&self, index: usize, offset: usize) -> Option<Hover> {
        self.asking(|| {
            let mut tokens = self.tokens(index).into_iter();
            let (_, span, referent) = tokens.find(|it| it.1.range().contains(&offset))?;
            let Referent::Global(Key::Type(name)) = referent? else { return None };
            let session = self.before(index);
            let line = session.alias_summary(session.scope().alias(name)?, None).line;
            Some(Hover { span, code: vec![line.to_string()], prose: Vec::new() })
        })
    }

    fn subterm_at(&self, index: usize, offset: usize) -> Option<Hover> {
        let (session, last) = (self.before(index), self.script.items[index].end() - 1);
        let is_here = |span: Span| span.range().contains(&offset.min(last));
        let Some(Question { posed, is_coerced, .. }) = session.question(&self.script, index) else {
            let (span, ty) = session.ml_types(&self.script, index)?.at(is_here)?;
            let ty = session.printer().partial(&ty).clipped(MOST_SHOWN);
            let prose = vec!["In ML. The depths are in the program that `:info` shows.".to_owned()];
            return Some(Hover { span, code: vec![self.declaration(span, ty)], prose });
        };
        let mut printer = session.printer();
        let (judgement, why) = match is_coerced.then(|| session.mended(&posed)).flatten() {
            Some((coerced, None)) => (posed.written.about(coerced.term), NO_TYPE),
            Some((_, Some(_))) => (posed.encoded, BY_RULE),
            None => (posed.encoded, NO_TYPE),
        };
        let (typing, anatomy) = match dissect(&judgement) {
            Ok(dissected) => dissected,
            Err(error) => return self.in_system_f(&judgement, &error, is_here, printer, why),
        };
        if let Typing::Open(solution, _) = &typing
            && let Some(hole) = session.holes(solution).into_iter().find(|it| is_here(it.span))
        {
            return Some(of_hole(&hole.goal, hole.span));
        }
        printer.reserve(typing.derivation().ty());
        self.typed(&anatomy, is_here, printer)
    }

    fn typed(
        &self,
        anatomy: &Anatomy,
        is_here: impl Fn(Span) -> bool,
        mut printer: Printer,
    ) -> Option<Hover> {
        let mut show = |ty: &Type| printer.ty(ty).clipped(MOST_SHOWN);
        if let Some((span, x)) = anatomy.binders.iter().find(|(span, _)| is_here(*span)) {
            let prose = match x.zone {
                Arrow::Linear => format!("Bound by ⊸ at depth {}: it is linear.", x.depth),
                Arrow::Bang => {
                    format!(
                        "Bound by ⇒ at depth {}: it may be copied, at depth {}.",
                        x.depth,
                        x.depth + 1
                    )
                }
            };
            return Some(Hover {
                span: *span,
                code: vec![self.declaration(*span, show(&x.ty))],
                prose: vec![prose],
            });
        }
        let subterm = anatomy.subterms.iter().rfind(|it| is_here(it.span))?;
        let code = vec![self.declaration(subterm.span, show(&subterm.ty))];
        let used = subterm.instance.as_ref().map(|it| format!(", and used at `{}`", show(it)));
        let prose = vec![format!("At depth {}{}.", subterm.depth, used.unwrap_or_default())];
        Some(Hover { span: subterm.span, code, prose })
    }

    fn in_system_f(
        &self,
        judgement: &Judgement,
        error: &Untypable,
        is_here: impl Fn(Span) -> bool,
        mut printer: Printer,
        why: &str,
    ) -> Option<Hover> {
        let written = judgement.term.nodes().filter(|it| it.is_written() && is_here(it.span()));
        let smallest = written.map(|it| it.span()).min_by_key(|it| it.range().len())?;
        let (span, ty) = system_f_types(judgement, error, |span| span == smallest).pop()?;
        let code = vec![self.declaration(span, printer.partial(&ty?).clipped(MOST_SHOWN))];
        Some(Hover { span, code, prose: vec![format!("In System F. {why}")] })
    }

    /// `t : A`, for the term at `span`.
    fn declaration(&self, span: Span, ty: Text) -> String {
        format!("{} : {ty}", on_one_line(self.source().slice(span), MOST_OF_A_TERM))
    }
}

fn describe(session: &Session, named: &Named, span: Span) -> Hover {
    let mut prose: Vec<_> = named
        .doc
        .split("\n\n")
        .filter(|it| !it.is_empty())
        .map(|it| it.replace('\n', " "))
        .collect();
    if let Home::Module(module) = named.origin.home {
        prose.push(format!("From the module `{module}`."));
    }
    if named.has_failed() {
        prose.push(
            match named.key {
                Key::Term(_) => "Not defined: it has an error or a hole, or uses a name that has.",
                Key::Type(_) => "Not defined: it has an error.",
            }
            .to_owned(),
        );
    }
    Hover { span, code: vec![session.headline(named).clipped(MOST_SHOWN).to_string()], prose }
}
