//! Data stays data.
//!
//! With every modality open, `λn m. m n` has a type in which the "numerals" are only 0 and 1. So a
//! type with the shape of an encoding is held to more than the term asks of it.

use super::decorated::{Decorated, Form, Types};
use super::flags::Flag;
use super::graph::{Because, Level};
use crate::calculus::Arrow;

/// How to read a type that has the shape of an encoding.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Data {
    /// As N, W, a list, a ⊗ or a declared type is written.
    #[default]
    Usual,
    /// If its shape is that of N or W, as any type that every numeral or word has.
    Any,
}

/// `A₁ → … → Aₙ → r`
struct Chain {
    arrows: Vec<Link>,
    end: Level,
}

struct Link {
    level: Level,
    flag: Flag,
    domain: Decorated,
}

/// `∀r. C₁ → … → Cₙ → r`, where each constructor Cᵢ is a chain too.
struct Encoding {
    level: Level,
    is_declared: bool,
    cases: Chain,
    constructors: Vec<Chain>,
}

impl Types<'_> {
    /// Constrains `forall` if it is an encoding, and says whether it did.
    pub fn read_as_data(&mut self, forall: Decorated, data: Data, why: Because) -> bool {
        let Some(encoding) = self.encoding(forall) else { return false };
        let (last, steps) = encoding.constructors.split_last().expect("an encoding has one");
        let is_iterator = last.arrows.is_empty()
            && !steps.is_empty()
            && steps.iter().all(|step| step.arrows.last().is_some_and(|it| self.is_r(it.domain)));
        let fields = || encoding.constructors.iter().flat_map(|it| &it.arrows);
        let is_recursive = fields().any(|it| self.is_r(it.domain));
        match data {
            Data::Usual if !is_recursive => self.as_usual(&encoding, 0, why),
            Data::Usual if encoding.is_declared => self.as_usual(&encoding, steps.len() + 1, why),
            Data::Usual if is_iterator => self.as_usual(&encoding, steps.len(), why),
            Data::Any if is_iterator && steps.len() <= 2 && fields().count() == steps.len() => {
                self.as_all_literals(&encoding, why)
            }
            _ => return false,
        }
        true
    }

    /// The same for the ∀ types in an inferred type. Only what the term takes, its `negative`
    /// parts, must be a type of all data.
    pub fn keep_data(
        &mut self,
        ty: Decorated,
        is_negative: bool,
        data: Data,
        why: Because,
    ) -> bool {
        self.skeletons.count_step();
        match self.form(ty) {
            Form::Arrow(_, a, b) => {
                self.keep_data(a, !is_negative, data, why)
                    | self.keep_data(b, is_negative, data, why)
            }
            Form::Forall(_, body) => {
                let is_inferred =
                    matches!(self.form(body), Form::Arrow(flag, ..) if !flag.is_known());
                let applies = is_inferred && (is_negative || data == Data::Usual);
                (applies && self.read_as_data(ty, data, why))
                    | self.keep_data(body, is_negative, data, why)
            }
            _ => false,
        }
    }

    fn is_r(&mut self, ty: Decorated) -> bool {
        matches!(self.form(ty), Form::Bound { index: 0, .. })
    }

    fn chain(&mut self, mut ty: Decorated) -> Option<Chain> {
        let mut arrows = Vec::new();
        while let Form::Arrow(flag, domain, codomain) = self.form(ty) {
            arrows.push(Link { level: self.level(ty), flag, domain });
            ty = codomain;
        }
        self.is_r(ty).then(|| Chain { arrows, end: self.level(ty) })
    }

    fn encoding(&mut self, forall: Decorated) -> Option<Encoding> {
        let Form::Forall(hint, body) = self.form(forall) else { return None };
        let cases = self.chain(body).filter(|cases| !cases.arrows.is_empty())?;
        let constructors =
            cases.arrows.iter().map(|it| self.chain(it.domain)).collect::<Option<_>>()?;
        Some(Encoding {
            level: self.level(forall),
            is_declared: hint.declared.is_some(),
            cases,
            constructors,
        })
    }

    /// The first `copied` cases are taken by ⇒, and if there are any, all the rest is under one §.
    fn as_usual(&mut self, encoding: &Encoding, copied: usize, why: Because) {
        let inside = encoding.level + i64::from(copied > 0);
        for (position, case) in encoding.cases.arrows.iter().enumerate() {
            let (arrow, level) = if position < copied {
                (Arrow::Bang, encoding.level)
            } else {
                (Arrow::Linear, inside)
            };
            self.flags.equal(case.flag, arrow.into(), why);
            self.graph.equal(case.level, level, why);
        }
        self.graph.equal(encoding.cases.end, inside, why);
        for constructor in &encoding.constructors {
            self.composable(constructor, inside, why);
            for field in &constructor.arrows {
                self.graph.equal(field.level, inside, why);
            }
        }
    }

    /// What `λf x. f (f x)` asks of its type, or `"00110"` of its own.
    fn as_all_literals(&mut self, encoding: &Encoding, why: Because) {
        let (start, steps) = encoding.cases.arrows.split_last().expect("an encoding has a case");
        for step in steps {
            self.flags.equal(step.flag, Arrow::Bang.into(), why);
            self.graph.at_least(self.level(step.domain), start.level, why);
        }
        for constructor in &encoding.constructors {
            self.composable(constructor, encoding.cases.end, why);
        }
    }

    /// Makes a constructor linear, with each of its r at `level`.
    fn composable(&mut self, constructor: &Chain, level: Level, why: Because) {
        self.graph.equal(constructor.end, level, why);
        for field in &constructor.arrows {
            self.flags.equal(field.flag, Arrow::Linear.into(), why);
            if self.is_r(field.domain) {
                self.graph.equal(self.level(field.domain), level, why);
            }
        }
    }
}
