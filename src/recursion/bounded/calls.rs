//! Applies a typed definition or a constructor to plain data, whatever § and ⇒ its type has.

use super::{Compiler, Leveled};
use crate::calculus::{Arrow, PartialType, TypeKind, Var};
use crate::coerce::{cost, share};
use crate::encode::{Inductive, NOWHERE, function_of};
use crate::first_order::Data;
use crate::program::{Def, Kind, Program, Scope};
use crate::syntax::Operator;

pub type Argument<'t> = (Leveled<Program>, &'t Data);

/// How a function takes one argument.
struct Parameter {
    /// Its type, from the level of the function. The data in it may have § of its own.
    ty: PartialType,
    /// The level of its ⇒ from there, if it has one.
    shared_at: Option<u32>,
}

impl Compiler<'_> {
    /// At the least level that is no less than `floor`, and that each argument can be lifted to.
    pub(super) fn call(
        &mut self,
        def: &Def,
        arguments: Vec<Argument>,
        result: &Data,
        floor: u32,
    ) -> Option<Leveled<Program>> {
        let scope = self.translator.lemmas.scope;
        let (parameters, gives) = signature(def, &arguments, result, scope)?;
        let mut base = floor;
        for ((argument, ty), parameter) in arguments.iter().zip(&parameters) {
            // `share` takes its value as many levels above the ⇒ as it costs.
            let (least, offset) = match parameter.shared_at {
                Some(arrow) if !is_closed(&argument.it) => {
                    (argument.level + cost(ty.partial(), scope)?, arrow)
                }
                _ => (argument.level, parameter.ty.paragraphs().0),
            };
            base = base.max(least.saturating_sub(offset));
        }

        let mut applied = NOWHERE.call(def.clone(), []);
        for ((Leveled { it, level }, ty), parameter) in arguments.into_iter().zip(parameters) {
            applied = match parameter.shared_at {
                Some(arrow) if !is_closed(&it) => {
                    let it =
                        self.raised(it, ty, level, base + arrow - cost(ty.partial(), scope)?)?;
                    let (k, wanted) = (Var::fresh("k"), parameter.ty.unpara(arrow + 1)?);
                    if wanted != *ty.partial() {
                        let given =
                            self.translator.lemmas.lifted(NOWHERE.var(k), ty.partial(), &wanted)?;
                        applied = NOWHERE.function(&[k], NOWHERE.apply(applied, [given]));
                    }
                    NOWHERE.call(share(&mut self.translator.lemmas, ty.partial())?, [applied, it])
                }
                _ => {
                    let (offset, wanted) = parameter.ty.paragraphs();
                    let it = self.raised(it, ty, level, base + offset)?;
                    NOWHERE
                        .apply(applied, [self.translator.lemmas.lifted(it, ty.partial(), wanted)?])
                }
            };
        }
        let ((outside, core), all) = (gives.paragraphs(), deepest(&gives, scope));
        let it = if all == outside {
            applied
        } else {
            self.translator.lemmas.lifted(applied, core, &result.partial().para(all - outside))?
        };
        Some(Leveled { it, level: base + all })
    }

    pub(super) fn operation(
        &mut self,
        operator: Operator,
        sides: Vec<Argument>,
        result: &Data,
        floor: u32,
    ) -> Option<Leveled<Program>> {
        let (ty, scope) = (sides[0].1.partial(), self.translator.lemmas.scope);
        if result.is_boolean() && *ty != PartialType::church(1) {
            let equal = self.translator.equality(ty, NOWHERE.span)?;
            let test = self.call(&equal, sides, result, floor)?.it;
            let [yes, no] = [true, false]
                .map(|it| NOWHERE.node(Kind::Bool(it == (operator == Operator::Equal))));
            return Some(Leveled { it: NOWHERE.node(Kind::If([test, yes, no])), level: floor });
        }
        let function = function_of(operator, scope)?;
        let Leveled { it, level } = self.call(&function, sides, result, floor)?;
        let it = match it.spine() {
            (head, sides) if matches!(head.kind(), Kind::Def(it) if *it == function) => {
                NOWHERE.infix(operator, [sides[0].clone(), sides[1].clone()])
            }
            _ => it,
        };
        Some(Leveled { it, level })
    }

    /// A recursive type has its other fields one level deeper.
    pub(super) fn construction(
        &mut self,
        ty: &Data,
        position: usize,
        fields: Vec<Argument>,
        floor: u32,
    ) -> Option<Leveled<Program>> {
        let offsets = || {
            ty.constructors()[position]
                .iter()
                .map(|it| u32::from(it.is_some() && ty.family().is_recursive()))
        };
        let level = fields
            .iter()
            .zip(offsets())
            .map(|(it, offset)| it.0.level.saturating_sub(offset))
            .fold(floor, u32::max);
        let raised = |((field, ty), offset): (Argument, u32)| {
            self.raised(field.it, ty, field.level, level + offset)
        };
        let fields = fields.into_iter().zip(offsets()).map(raised).collect::<Option<_>>()?;
        Some(Leveled {
            it: self.translator.lemmas.constructed(ty.inductive(), position, fields)?,
            level,
        })
    }

    /// The same value at a level that is no less. A closed term can stand at any.
    pub(super) fn raised(&mut self, t: Program, ty: &Data, from: u32, to: u32) -> Option<Program> {
        if is_closed(&t) {
            Some(t)
        } else {
            self.translator.lemmas.deepened(t, ty.partial(), to - from)
        }
    }

    /// A boolean comes back up to the floor through an `if`. Other data stays where it is.
    pub(super) fn surfaced(
        &mut self,
        t: Leveled<Program>,
        ty: &Data,
        floor: u32,
    ) -> Option<Leveled<Program>> {
        if !ty.is_boolean() {
            return Some(t);
        }
        let [from, to] = [t.level, floor].map(|it| ty.partial().para(it));
        Some(Leveled { it: self.translator.lemmas.lifted(t.it, &from, &to)?, level: floor })
    }
}

fn is_closed(t: &Program) -> bool {
    t.nodes().all(|it| it.as_var().is_none())
}

/// How a definition takes these arguments, and the type of what it then gives.
fn signature(
    def: &Def,
    arguments: &[Argument],
    result: &Data,
    scope: &Scope,
) -> Option<(Vec<Parameter>, PartialType)> {
    let (mut rest, mut level, mut parameters) =
        (def.global().lemma()?.ty().partial(), 0, Vec::new());
    while let Some((_, ty)) = arguments.get(parameters.len()) {
        let (paragraphs, core) = rest.paragraphs();
        level += paragraphs;
        rest = match core.kind() {
            TypeKind::Forall(_, body) => body.instantiate(&PartialType::unknown()),
            TypeKind::Arrow(arrow, domain, codomain) => {
                let shared_at = (*arrow == Some(Arrow::Bang)).then_some(level);
                let ty = decorated(domain, ty.partial(), scope)
                    .para(level + u32::from(shared_at.is_some()));
                parameters.push(Parameter { ty, shared_at });
                codomain.clone()
            }
            _ => return None,
        };
    }
    Some((parameters, decorated(&rest, result.partial(), scope).para(level)))
}

/// A plain type with the § that a more general one has.
fn decorated(general: &PartialType, plain: &PartialType, scope: &Scope) -> PartialType {
    let (paragraphs, core) = general.paragraphs();
    let core = match (Inductive::of(core, scope), Inductive::of(plain, scope), core.kind()) {
        (Some(general), Some(Inductive { family, arguments }), _) => {
            let arguments =
                general.arguments.iter().zip(&arguments).map(|(a, b)| decorated(a, b, scope));
            Inductive { family, arguments: arguments.collect() }.partial()
        }
        (.., TypeKind::Forall(_, body)) => {
            decorated(&body.instantiate(&PartialType::unknown()), plain, scope)
        }
        _ => plain.clone(),
    };
    core.para(paragraphs)
}

/// The most § that stand around any part of a type of data.
fn deepest(ty: &PartialType, scope: &Scope) -> u32 {
    let (paragraphs, core) = ty.paragraphs();
    let arguments = Inductive::of(core, scope).map_or(Vec::new(), |it| it.arguments);
    paragraphs + arguments.iter().map(|it| deepest(it, scope)).max().unwrap_or(0)
}
