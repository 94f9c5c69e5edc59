//! The commands that compute one of the paper's definitions for a term.

use super::reply::{Bound, Reduct};
use super::{Answer, Call, Reply, Session};
use crate::base::{Diagnostic, ErrorKind, Limit, guard, host};
use crate::calculus::reduction::{Redex, numbered};
use crate::calculus::{Term, occurrences, stratified, system_f};
use crate::eval;
use crate::expr::Expr;
use crate::kb::{self, Configuration, Measurement, Program};
use crate::print::{Look, Printer, Style, Text};
use crate::recursion;

impl Session {
    /// The argument of a command that needs no typing.
    fn untyped(&self, call: Call) -> Answer<Term> {
        Ok(self.as_written(call)?.erase())
    }

    /// The same, with its spans.
    fn as_written(&self, call: Call) -> Answer<Expr> {
        Ok(self.posed(call.reader(self.scope())?.judgement()?)?.encoded.term)
    }

    /// `:eval t`
    pub(super) fn eval(&mut self, call: Call) -> Answer {
        Ok(Reply::Term { term: self.plain(&eval::normal_form(&self.untyped(call)?)) })
    }

    /// `:expand t`
    pub(super) fn expand(&mut self, call: Call) -> Answer {
        Ok(Reply::Term { term: self.plain(&self.untyped(call)?.expand()) })
    }

    pub(super) fn plain(&self, t: &Term) -> Text {
        self.printer().term_as(t, Look::PLAIN)
    }

    /// `:size t`
    pub(super) fn size(&mut self, call: Call) -> Answer {
        let t = self.untyped(call)?;
        Ok(Reply::Size { size: occurrences::size(&t), r: occurrences::most_occurrences(&t) })
    }

    /// `:no x t`
    pub(super) fn no(&mut self, call: Call) -> Answer {
        let (x, t) = call.reader(self.scope())?.variable_and_term()?;
        Ok(Reply::Count {
            count: occurrences::no(x, &recursion::encoded(t, self.scope())?.erase()),
        })
    }

    /// `:spine t`
    pub(super) fn spine(&mut self, call: Call) -> Answer {
        let t = self.untyped(call)?.head_unfolded();
        let (head, arguments) = t.spine();
        Ok(Reply::Spine {
            head: self.plain(head),
            arguments: arguments.into_iter().map(|it| self.plain(it)).collect(),
        })
    }

    /// `:systemf t`
    pub(super) fn system_f(&mut self, call: Call) -> Answer {
        let theorem = self.theorem(call)?;
        guard::within(Limit::Nodes, theorem.ty().size().into());
        let term = self.plain(&system_f::translate_term(&theorem.term().expand()));
        let ty = Printer::new(&Default::default()).partial(&system_f::translate_type(theorem.ty()));
        Ok(Reply::SystemF { term, ty })
    }

    /// `:strat t`
    pub(super) fn strat(&mut self, call: Call) -> Answer {
        let theorem = self.theorem(call)?;
        let term = self.printer().term_as(&theorem.term().expand(), Look::STRATIFIED);
        Ok(Reply::Stratified { term: Text::styled(Style::Depth(0), term), depth: theorem.depth() })
    }

    /// `:vect [d=K] t`
    pub(super) fn vect(&mut self, mut call: Call) -> Answer {
        let deepest = host::nesting();
        let d = call.option_up_to("d", deepest.into(), &format!("a depth from 0 to {deepest}"))?;
        let written = self.as_written(call)?;
        let (vect, own) = if written.is_marked() {
            if let Some(bare) = written.unmarked() {
                return Err(Diagnostic::new(
                    ErrorKind::Usage,
                    "a stratified term has a depth on every λ",
                )
                .label(bare.span(), "this has none")
                .help("mark every λ, or none and let inference do it"));
            }
            let vect = stratified::vect(&written.erase());
            (vect.clone(), vect.depth())
        } else {
            let theorem = self.theorem(call)?;
            (stratified::vect(theorem.term()), theorem.depth())
        };
        Ok(Reply::Vect { vect: vect.entries(d.unwrap_or(own)).collect() })
    }

    /// `:reducts t`
    pub(super) fn reducts(&mut self, call: Call) -> Answer {
        let written = self.as_written(call)?;
        let (t, look) = (written.erase(), Look { marks: written.is_marked(), ..Look::PLAIN });
        let reducts = self.listed(&t, t.all_redexes(), |redex| (t.reduce(redex), look));
        Ok(Reply::Reducts { reducts })
    }

    /// Numbers the redexes of `t`, each among those of its kind, and shows a term for each.
    pub(super) fn listed(
        &self,
        t: &Term,
        redexes: impl Iterator<Item = Redex>,
        show: impl Fn(&Redex) -> (Term, Look<'static>),
    ) -> Vec<Reduct> {
        guard::within(Limit::Nodes, t.size_hint().into());
        let mut characters = 0;
        let list = |(redex, number): (Redex, usize)| {
            let (term, look) = show(&redex);
            let term = self.printer().term_as(&term, look);
            characters += term.as_str().len() as u64;
            guard::within(Limit::Nodes, characters);
            Reduct { rule: redex.reduction.name(), term, label: redex.reduction.label(number) }
        };
        numbered(redexes).map(list).collect()
    }

    /// `:decide t`
    pub(super) fn decide(&mut self, call: Call) -> Answer {
        let (accepts, visited) =
            kb::decide(Configuration::initial(self.program(call)?.term()), u64::MAX);
        Ok(Reply::Decided { accepts: accepts == Some(true), visited })
    }

    /// `:bound t`
    pub(super) fn bound(&mut self, call: Call) -> Answer {
        let theorem = self.program(call)?;
        let program = Program::new(theorem.term().clone(), theorem.depth());
        let Measurement { whole, measure, bound, compared, broken } = kb::measured(&program);
        Ok(Reply::Bound(Box::new(Bound {
            m: program.m,
            r: program.r,
            d: program.d,
            measure,
            bound,
            accepts: whole.value,
            time: whole.time,
            configurations: whole.configurations,
            nodes: whole.nodes,
            height: whole.height,
            broken,
            compared,
        })))
    }
}
