//! `:assert`: a value, an equation or a chain of steps.

use super::typing::{Posed, refuse_holes};
use super::{Answer, Call, Mode, Reply, Session};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, Limit, Source, Span, guard};
use crate::calculus::Term;
use crate::calculus::reduction::{Reduction, Strategy};
use crate::certify::Theorem;
use crate::expr::{Expr, ExprKind, Judgement};
use crate::print::{Lists, Text};
use crate::program::Program;
use crate::syntax::surface::Assertion;
use crate::{encode, eval};

/// A longer term is cut short in an error.
const MOST_SHOWN: usize = 400;
/// A chain is told that it skips steps if it skips no more than these.
const MOST_SKIPPED: usize = 20;

/// A term of an assertion.
struct Side {
    posed: Posed,
    term: Term,
    span: Span,
}

/// What a side comes to.
struct Evaluated {
    normal: Term,
    shown: Text,
}

impl Session {
    /// `:assert t`, `:assert t = u` and `:assert t ~> u…`
    pub(super) fn assert(&mut self, call: Call) -> Answer {
        let mut reader = call.reader(self.scope())?.recalling();
        let assertion = reader.assertion()?;
        match assertion {
            Assertion::True(_) => reader.has_types()?,
            Assertion::Equal(_) => reader.has_meanings()?,
            // A step that holds of a variable holds of whatever the name was meant for.
            Assertion::Chain(_) => {}
        }
        if self.reading.mode != Mode::Run {
            return Ok(Reply::Skipped { skipped: true });
        }
        let mut steps = Vec::new();
        match assertion {
            Assertion::True(term) => self.is_true(&self.side(term)?, call.source())?,
            Assertion::Equal([left, right]) => {
                self.are_equal([&self.side(left)?, &self.side(right)?], call.source())?;
            }
            Assertion::Chain(terms) => {
                let sides: Vec<_> =
                    terms.into_iter().map(|it| self.side(it)).collect::<Answer<_>>()?;
                steps = self.steps(&sides).map_err(|error| match reader.has_meanings() {
                    Ok(()) => error,
                    Err(free) => error.note(format!("{}: it is read as a variable", free.message)),
                })?;
            }
        }
        Ok(Reply::Holds { holds: true, claim: call.claim(), steps, kind: None })
    }

    fn side(&self, program: Program) -> Answer<Side> {
        let span = program.span();
        let posed = self.posed(Judgement { context: Vec::new(), term: program, ty: None })?;
        refuse_holes(&posed.encoded.term)?;
        Ok(Side { term: posed.encoded.term.erase(), posed, span })
    }

    fn typing(&self, side: &Side, source: &Source) -> Answer<Theorem> {
        Ok(self.infer_to_run(&side.posed, source)?.theorem().expect("it has no hole"))
    }

    fn evaluated(&self, theorem: &Theorem) -> Answer<Evaluated> {
        let normal = eval::value(theorem.term(), theorem.ty())?;
        let value = encode::value(&normal, theorem.ty(), self.scope());
        Ok(Evaluated { shown: self.printer().value(&value, Lists::Written), normal })
    }

    fn is_true(&self, side: &Side, source: &Source) -> Answer<()> {
        let Evaluated { normal, shown } = self.evaluated(&self.typing(side, source)?)?;
        if normal == Term::boolean(true) {
            return Ok(());
        }
        let error = Diagnostic::assertion("the value is not `T`").label(side.span, is(&shown));
        Err(match normal == Term::boolean(false) {
            true => error,
            false => error.help("to compare two terms, write `:assert t = u`"),
        })
    }

    fn are_equal(&self, sides: [&Side; 2], source: &Source) -> Answer<()> {
        let normal = guard::attempt(|| sides.map(|it| eval::normal_form(&it.term)));
        if normal.as_ref().is_some_and(|[left, right]| left == right) {
            return Ok(());
        }
        // With a type, data reads as it is written, and may be larger than a pure term can be.
        let value = |side: &Side| {
            let is_untyped =
                |it: &Expr| matches!(it.kind(), ExprKind::Global(name) if name.lemma().is_none());
            let has_types = !side.posed.encoded.term.nodes().any(is_untyped);
            let typing = has_types.then(|| guard::attempt(|| self.typing(side, source).ok()));
            typing.flatten().flatten().map(|it| self.evaluated(&it)).transpose()
        };
        let values = [value(sides[0])?, value(sides[1])?];
        let have_one_value =
            matches!(&values, [Some(a), Some(b)] if a.normal.has_pure_term_of(&b.normal));
        if have_one_value && normal.is_none() {
            return Ok(());
        }
        let mut error = Diagnostic::assertion("the two sides have different normal forms");
        for (position, (side, value)) in sides.into_iter().zip(values).enumerate() {
            let shown = match (value, &normal) {
                (Some(value), _) if !have_one_value => value.shown,
                (_, Some(normal)) => self.plain(&normal[position]),
                (_, None) => self.plain(&eval::normal_form(&side.term)),
            };
            error = error.label(side.span, is(&shown));
        }
        Err(if have_one_value {
            error.note("they differ by η, which is no reduction")
        } else {
            error
        })
    }

    fn steps(&self, chain: &[Side]) -> Answer<Vec<Reduction>> {
        let step = |(pair, number): (&[Side], usize)| {
            guard::within(Limit::Nodes, pair[0].term.size_hint().into());
            pair[0]
                .term
                .step_to(&pair[1].term)
                .ok_or_else(|| self.no_step(number, &pair[0], &pair[1]))
        };
        chain.windows(2).zip(1..).map(step).collect()
    }

    fn no_step(&self, number: usize, from: &Side, to: &Side) -> Diagnostic {
        let code = |term: &Term| self.plain(term).clipped(MOST_SHOWN);
        let reduct = match from.term.nearest_reduct(&to.term) {
            Some((rule, it)) => {
                format!("its nearest reduct is `{}`, by {}", code(&it), rule.symbol())
            }
            None => "no step can be taken from it".to_owned(),
        };
        let error = Diagnostic::assertion(format!("step {number} is no β, δ or δ̄ step"))
            .label(to.span, format!("`{}` is no reduct of the term before", code(&to.term)))
            .label(from.span, format!("that is `{}`, and {reduct}", code(&from.term)));
        match guard::attempt(|| steps_between(&from.term, &to.term)).flatten() {
            Some(0) => error.note("they are one pure term: unfolding or renaming is not a step"),
            Some(count) => {
                error.note(format!("in normal order, it takes {}", counted(count, "step")))
            }
            None => error,
        }
    }
}

fn is(value: &Text) -> String {
    format!("this is `{}`", value.clipped(MOST_SHOWN))
}

fn steps_between(from: &Term, to: &Term) -> Option<usize> {
    let next = |term: &Term| Some(term.reduce(&term.next_redex(Strategy::Normal)?));
    let mut run = std::iter::successors(Some(from.clone()), next).take(MOST_SKIPPED + 1);
    run.position(|term| term.has_pure_term_of(to))
}
