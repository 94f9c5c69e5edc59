//! A first-order program as a typed term, by rule and with no search.
//!
//! ```text
//! program → first-order functions → bounds → pieces → one machine for each recursion → levels
//! ```
//!
//! A recursion is [cut](pieces) at its calls. What is left has none, and gets its copies and lifts in
//! [`levels`], at the price of some §. A [loop](driver) runs those pieces for as many rounds as the
//! bounds allow, and brings what each gives back up with `lower`. What is [`fixed`] stays outside it.

mod budget;
mod calls;
mod driver;
mod fixed;
mod levels;
mod machine;
mod pieces;
mod reason;
mod stack;

use machine::{Machine, Workshop};

use super::Translator;
use crate::base::{Diagnostic, Name};
use crate::calculus::{PartialType, TypeKind};
use crate::coerce::Coerced;
use crate::encode::{self, linear};
use crate::expr::{Annotation, Judgement};
use crate::first_order::{Function, specialise};
use crate::infer::{Effort, infer};
use crate::ml;
use crate::program::{self, Claims, Construction, Def, Program, Scope};
use crate::sizes::{self, Aim, Bounds};

/// A program with the bounds for each of its recursions.
pub struct Bounded {
    functions: Vec<Function>,
    bounds: Vec<Bounds>,
}

/// Why a program has none.
pub enum Refusal {
    /// It has no first-order form.
    Unfit(Diagnostic),
    Unbounded(Diagnostic),
}

/// Something on plain data, with the level of its result. That of the arguments is 0.
struct Leveled<T> {
    it: T,
    level: u32,
}

struct Compiler<'a> {
    translator: Translator<'a>,
    functions: &'a [Function],
    machines: &'a [Machine],
    /// For each function that has been compiled.
    compiled: Vec<Option<Def>>,
    /// Those that are not derived from a type alone, each after those that it uses.
    helpers: Vec<(Def, &'static str)>,
}

impl Bounded {
    /// For the first of some functions, at an ML type without variables. One that takes functions is
    /// tried with constant ones of two kinds, and is not to be [typed](Self::typed).
    pub fn of(
        functions: &[program::Function],
        ty: &PartialType,
        scope: &Scope,
    ) -> Result<Self, Refusal> {
        let attempt = |takes_the_first| {
            let first_order = specialise(functions, ty, takes_the_first, scope);
            let first_order = first_order
                .map_err(|it| Refusal::Unfit(reason::unfit(it, &functions[0], scope)))?;
            let bounds = sizes::bounds(&first_order, Aim::Term)
                .map_err(|it| Refusal::Unbounded(reason::doubt(&it, &first_order)))?;
            Ok(Self { functions: first_order, bounds })
        };
        match attempt(false) {
            Err(Refusal::Unbounded(reason)) if takes_functions(ty) => {
                attempt(true).map_err(|_| Refusal::Unbounded(reason::with_constants(reason)))
            }
            found => found,
        }
    }

    pub fn name(&self) -> Name {
        self.functions[0].name
    }

    fn claims(&self) -> Vec<Claims> {
        self.bounds.iter().map(|it| it.claims(&self.functions)).collect()
    }

    /// Its type is `D₁ ⊸ … ⊸ Dₙ ⊸ §ᵏD`.
    pub fn typed(self, scope: &Scope) -> Result<(Coerced, Construction), Diagnostic> {
        let (claims, name) = (self.claims(), self.name());
        let failure = || {
            Diagnostic::internal(format!("`{name}` has bounds, and yet no term was made for it"))
        };
        let mut workshop =
            Workshop { functions: self.functions, scope: scope.clone(), types: Vec::new() };
        let machines =
            self.bounds.into_iter().map(|it| workshop.machine(it)).collect::<Option<Vec<_>>>();
        let Workshop { functions, scope, types } = workshop;
        let mut compiler = Compiler {
            translator: Translator { names: vec![name], ..Translator::new(&scope) },
            functions: &functions,
            machines: &machines.ok_or_else(failure)?,
            compiled: vec![None; functions.len()],
            helpers: Vec::new(),
        };
        let (program, partial) = compiler.function(0).ok_or_else(failure)?;
        let ty = Some(Annotation { partial, span: program.span() });
        let term = encode::Encoded::of(&program, &mut compiler.translator.lemmas)?.term;
        let claim = Judgement { context: Vec::new(), term, ty };
        let theorem =
            infer(&claim, Effort::Search).ok().and_then(|it| it.theorem()).ok_or_else(failure)?;
        let construction = Construction { claims, types, helpers: compiler.helpers };
        Ok((Coerced::unchanged(program, claim.term, theorem), construction))
    }
}

impl From<Refusal> for Diagnostic {
    fn from((Refusal::Unfit(reason) | Refusal::Unbounded(reason)): Refusal) -> Self {
        reason
    }
}

pub fn takes_functions(ty: &PartialType) -> bool {
    ml::spine(ty).0.iter().any(|it| matches!(it.kind(), TypeKind::Arrow(..)))
}

impl Compiler<'_> {
    /// A typed definition for a function: its own, or else one that is made once.
    fn definition(&mut self, f: usize) -> Option<Def> {
        if let Some(known) = self.functions[f].def.as_ref().or(self.compiled[f].as_ref()) {
            return Some(known.clone());
        }
        let (program, ty) = self.function(f)?;
        let job = self
            .machines
            .iter()
            .find_map(|it| it.job(f))
            .unwrap_or("a copy for the arguments that it has here");
        self.compiled[f] = Some(self.helper((self.functions[f].name, job), ty, program)?);
        self.compiled[f].clone()
    }

    fn function(&mut self, f: usize) -> Option<(Program, PartialType)> {
        let Function { parameters, result, .. } = &self.functions[f];
        let Leveled { it, level } = match self.machines.iter().find(|it| it.entry == f) {
            Some(machine) => self.looped(machine)?,
            None => self.straight(&self.functions[f])?,
        };
        Some((
            it,
            linear(
                parameters.iter().map(|it| it.ty.partial().clone()),
                result.partial().para(level),
            ),
        ))
    }

    fn helper(
        &mut self,
        (wish, job): (Name, &'static str),
        ty: PartialType,
        program: Program,
    ) -> Option<Def> {
        let name = self.translator.unused_name(wish);
        let def = self.translator.lemmas.lemma(name.to_string(), ty, |_| Some(program))?;
        self.helpers.push((def.clone(), job));
        Some(def)
    }
}
