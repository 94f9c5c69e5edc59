//! `:class` and `:cost`.

use rustc_hash::FxHashSet;

use super::reply::{Class, Shared};
use super::typing::Posed;
use super::{Answer, Call, Reply, Session};
use crate::base::diagnostic::grouped;
use crate::base::{Diagnostic, Limit, guard};
use crate::calculus::{PartialType, Type, TypeKind};
use crate::certify::Theorem;
use crate::complexity::{Cost, Gap, Input, few_calls};
use crate::expr::{Annotation, Judgement};
use crate::infer::{self, Effort, Explainer, infer, sequential};
use crate::print::sequent::as_written;
use crate::print::{LemmaNames, Look, MOST_OF_A_TYPE};

/// The largest size that `:cost` tries, unless it is told.
const LARGEST_SIZE: u32 = 16;
const MOST_OF_AN_IF: usize = 120;

impl Session {
    /// `:class t`
    pub(super) fn class(&mut self, call: Call) -> Answer {
        let (posed, theorem) = self.closed(call)?;
        if posed.encoded.ty.is_none() {
            let other = Explainer::new(self.scope(), call.source())
                .as_data(&posed.encoded.term, theorem.ty());
            self.notes.extend(other.map(|it| it + ", at which its class may be another"));
        }
        let mut sharing = match sequential(theorem.derivation()) {
            Ok(found) => {
                let typed = self.typed(found.derivation());
                return Ok(Reply::Class { class: Class::Sequential, typed });
            }
            Err(sharing) => sharing,
        };
        let class = match few_calls(&posed.as_read, self.scope()) {
            Some(bounds) => Class::FewCalls { bounds },
            None => {
                let mut shared: Vec<_> =
                    sharing.needed().iter().map(|it| self.shared(it)).collect();
                // A name at a second type has its `if` once more.
                let mut seen = FxHashSet::default();
                shared.retain(|it| {
                    seen.insert((it.definition, it.conditional.to_string(), it.variable))
                });
                Class::Pspace { shared, cut_short: sharing.is_cut_short }
            }
        };
        Ok(Reply::Class { class, typed: self.typed(theorem.derivation()) })
    }

    fn shared(&self, shared: &infer::Shared) -> Shared {
        // Inside a definition, a helper goes by its name though the session may not have that.
        let mut names = LemmaNames::default();
        for definition in shared.conditional.definitions().iter().filter_map(as_written) {
            names.add(definition, |_| false);
        }
        let mut printer = self.printer().with_lemmas(&names);
        Shared {
            definition: shared.definition,
            variable: printer.variable(shared.variable),
            conditional: printer.term_as(&shared.conditional, Look::SUGARED).clipped(MOST_OF_AN_IF),
            ty: printer.partial(&shared.ty).clipped(MOST_OF_A_TYPE),
        }
    }

    /// `:cost [to=N] t`
    pub(super) fn cost(&mut self, mut call: Call) -> Answer {
        let largest = guard::limit(Limit::Numeral);
        let sizes = format!("a size from 0 to {}", grouped(largest));
        let to = call.option_up_to("to", largest, &sizes)?.unwrap_or(LARGEST_SIZE);
        let (posed, theorem) = self.closed(call)?;
        let on_data = |ty: &Type| taken(ty).map(|(input, result)| (input, result.is_boolean()));
        let Some((input, gives_a_boolean)) =
            on_data(theorem.ty()).or_else(|| on_data(at_data(&posed)?.ty()))
        else {
            let ty = self.printer().ty(theorem.ty()).clipped(MOST_OF_A_TYPE);
            return Err(Diagnostic::usage("`:cost` needs a function of a numeral or of a word")
                .label(call.arguments, format!("this has type `{ty}`"))
                .help(r"make the argument from its size, as in `:cost \n. even (square n)`"));
        };
        let cost = Cost::of(theorem.term(), input, to, gives_a_boolean);
        for &Gap { columns, from, limit } in &cost.gaps {
            let passed = limit.passed(guard::limit(limit));
            let help = passed.help.iter().map(|it| format!("; {it}")).collect::<String>();
            let from = grouped(from);
            self.notes.push(format!("no {columns} from n = {from} on: {}{help}", passed.message));
        }
        Ok(Reply::Cost(Box::new(cost)))
    }

    fn closed(&self, call: Call) -> Answer<(Posed, Theorem)> {
        let (posed, theorem) = self.to_run(call)?;
        if theorem.derivation().context().is_empty() {
            return Ok((posed, theorem));
        }
        Err(call.misused("needs a closed term").label(call.arguments, "this has a context"))
    }
}

/// What a function takes first and what it then gives, if that is a numeral or a word.
fn taken(ty: &Type) -> Option<(Input, &Type)> {
    match ty.paragraphs().1.kind() {
        TypeKind::Forall(_, body) if !ty.paragraphs().1.is_encoding() => taken(body),
        TypeKind::Arrow(_, domain, result) => match domain.paragraphs().1.as_church()? {
            (_, 1) => Some((Input::Numeral, result)),
            (_, 2) => Some((Input::Word, result)),
            _ => None,
        },
        _ => None,
    }
}

/// Inference guesses no ∀, so it does not see that `λn. n not T` takes a numeral unless it is asked.
fn at_data(Posed { encoded, .. }: &Posed) -> Option<Theorem> {
    [1, 2].into_iter().find_map(|constructors| {
        let (domain, result) = (PartialType::church(constructors), PartialType::unknown());
        let partial = PartialType::arrow(None, domain, result).some_para();
        let ty = Some(Annotation { partial, span: encoded.term.span() });
        infer(&Judgement { ty, ..encoded.clone() }, Effort::Search).ok()?.theorem()
    })
}
