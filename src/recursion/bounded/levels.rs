//! Gives a type to any first-order function without recursion: what is used twice is copied, and
//! what is used together is lifted to a common level.

use super::calls::Argument;
use super::{Compiler, Leveled};
use crate::base::persistent::SmallMap;
use crate::calculus::Var;
use crate::coerce::{cost, dup};
use crate::encode::NOWHERE;
use crate::expr::Annotation;
use crate::first_order::{Arm, Data, Function, Kind, Local, Term};
use crate::program::{self, Branch, Family, Program};
use crate::syntax::surface::MatchKind;

/// What stands for each variable, and at which level.
#[derive(Clone, Default)]
struct Context {
    variables: SmallMap<Var, (Var, u32)>,
    /// The level of the innermost binder. A variable from above it has to come in through a door, so
    /// it may occur only once, even in branches that would share it.
    floor: u32,
}

/// `let (x, …) = t in`, which is to stand around a term.
type Bindings = Vec<(Vec<Var>, Program)>;

impl Context {
    fn bind(&mut self, x: &Local, level: u32) -> Var {
        let own = Var::fresh(x.var.name());
        self.variables.insert_mut(x.var, (own, level));
        own
    }

    fn level(&self, x: &Local) -> u32 {
        self.variables[&x.var].1.max(self.floor)
    }

    /// Those of its variables that some terms use, each with the positions of the terms that do, and
    /// whether it occurs more than once.
    fn users(&self, terms: &[&Term]) -> Vec<(Local, Vec<usize>, bool)> {
        let mut all: Vec<(Local, Vec<usize>, bool)> = Vec::new();
        for (k, t) in terms.iter().enumerate() {
            for x in t.uses().filter(|it| self.variables.contains_key(&it.var)) {
                match all.iter_mut().find(|it| it.0.var == x.var) {
                    Some((_, users, is_repeated)) => {
                        users.extend((users.last() != Some(&k)).then_some(k));
                        *is_repeated = true;
                    }
                    None => all.push((x, vec![k], false)),
                }
            }
        }
        all
    }
}

fn around(bindings: Bindings, Leveled { it, level }: Leveled<Program>) -> Leveled<Program> {
    let it = bindings
        .into_iter()
        .rfold(it, |body, (names, bound)| NOWHERE.unpacked(&names, bound, body));
    Leveled { it, level }
}

fn is_used(x: &Local, t: &Term) -> bool {
    t.uses().any(|it| it.var == x.var)
}

impl Compiler<'_> {
    pub(super) fn straight(&mut self, function: &Function) -> Option<Leveled<Program>> {
        let mut context = Context::default();
        let parameters: Vec<_> = function.parameters.iter().map(|it| context.bind(it, 0)).collect();
        let Leveled { it, level } = self.value(function.body.as_ref()?, &context)?;
        Some(Leveled { it: NOWHERE.function(&parameters, it), level })
    }

    /// A term that is used as data, and not only tested.
    fn value(&mut self, t: &Term, context: &Context) -> Option<Leveled<Program>> {
        let term = self.term(t, context)?;
        self.surfaced(term, &t.ty, context.floor)
    }

    fn term(&mut self, t: &Term, context: &Context) -> Option<Leveled<Program>> {
        match t.kind() {
            Kind::Var(var) => {
                let x = Local { var: *var, ty: t.ty.clone() };
                Some(Leveled {
                    it: self.variable(&x, context, context.level(&x))?,
                    level: context.level(&x),
                })
            }
            Kind::Literal(it) => Some(Leveled {
                it: NOWHERE.node(program::Kind::Literal(it.clone())),
                level: context.floor,
            }),
            Kind::Let(x, [_, body]) if !is_used(x, body) => self.term(body, context),
            Kind::Let(x, [bound, body]) => {
                let (mut bindings, mut contexts) = self.apart(&[bound, body], context)?;
                let bound = self.value(bound, &contexts[0])?;
                bindings.push((vec![contexts[1].bind(x, bound.level)], bound.it));
                Some(around(bindings, self.term(body, &contexts[1])?))
            }
            Kind::If([test, yes, no]) => {
                let (test, branches) = (
                    self.term(test, context)?.it,
                    [self.value(yes, context)?, self.value(no, context)?],
                );
                let Leveled { it, level } = self.level_with(branches.into(), &t.ty)?;
                Some(Leveled {
                    it: NOWHERE.node(program::Kind::If([test, it[0].clone(), it[1].clone()])),
                    level,
                })
            }
            Kind::Case(subject, arms) => self.case(subject, arms, context),
            Kind::Construct(position, _) => self.applied(t, context, |this, fields, floor| {
                this.construction(&t.ty, *position, fields, floor)
            }),
            Kind::Operate(operator, _) => self.applied(t, context, |this, sides, floor| {
                this.operation(*operator, sides, &t.ty, floor)
            }),
            Kind::Call(f, _) => {
                let def = self.definition(*f)?;
                self.applied(t, context, |this, arguments, floor| {
                    this.call(&def, arguments, &t.ty, floor)
                })
            }
        }
    }

    fn variable(&mut self, x: &Local, context: &Context, level: u32) -> Option<Program> {
        let (own, own_level) = context.variables[&x.var];
        self.raised(NOWHERE.var(own), &x.ty, own_level, level)
    }

    fn level_with(
        &mut self,
        terms: Vec<Leveled<Program>>,
        ty: &Data,
    ) -> Option<Leveled<Vec<Program>>> {
        let level = terms.iter().map(|it| it.level).max()?;
        let it = terms
            .into_iter()
            .map(|it| self.raised(it.it, ty, it.level, level))
            .collect::<Option<_>>()?;
        Some(Leveled { it, level })
    }

    /// `apply` is given the children of the term, and the floor.
    fn applied<'t>(
        &mut self,
        t: &'t Term,
        context: &Context,
        apply: impl FnOnce(&mut Self, Vec<Argument<'t>>, u32) -> Option<Leveled<Program>>,
    ) -> Option<Leveled<Program>> {
        let parts: Vec<_> = t.children().collect();
        let (bindings, contexts) = self.apart(&parts, context)?;
        let argument =
            |(part, context): (&&'t Term, _)| Some((self.value(part, context)?, &part.ty));
        let arguments = parts.iter().zip(&contexts).map(argument).collect::<Option<_>>()?;
        Some(around(bindings, apply(self, arguments, contexts.first().unwrap_or(context).floor)?))
    }

    /// A context for each part, with its own copy of each variable that several of them use.
    fn apart(&mut self, parts: &[&Term], context: &Context) -> Option<(Bindings, Vec<Context>)> {
        let (shared, others): (Vec<_>, Vec<_>) =
            context.users(parts).into_iter().partition(|it| it.1.len() > 1);
        let scope = self.translator.lemmas.scope;
        let costs: Vec<_> =
            shared.iter().map(|it| cost(it.0.ty.partial(), scope)).collect::<Option<_>>()?;
        let floor = shared
            .iter()
            .zip(&costs)
            .map(|(it, cost)| context.level(&it.0) + cost)
            .fold(context.floor, u32::max);
        let (mut bindings, inner) =
            self.sunk(others.iter().filter(|it| it.2).map(|it| &it.0), context, floor)?;
        let mut contexts = vec![inner; parts.len()];
        for ((x, users, _), cost) in shared.iter().zip(costs) {
            let original = self.variable(x, context, floor - cost)?;
            let copier = dup(&mut self.translator.lemmas, x.ty.partial(), users.len())?;
            bindings.push((
                users.iter().map(|&it| contexts[it].bind(x, floor)).collect(),
                NOWHERE.call(copier, [original]),
            ));
        }
        Some((bindings, contexts))
    }

    /// The context under a binder at a deeper floor, to which these variables are lifted first.
    fn sunk<'x>(
        &mut self,
        repeated: impl Iterator<Item = &'x Local>,
        context: &Context,
        floor: u32,
    ) -> Option<(Bindings, Context)> {
        let (mut bindings, mut inner) = (Vec::new(), Context { floor, ..context.clone() });
        for x in repeated.filter(|it| context.level(it) < floor) {
            bindings.push((vec![inner.bind(x, floor)], self.variable(x, context, floor)?));
        }
        Some((bindings, inner))
    }

    fn case(
        &mut self,
        subject: &Local,
        arms: &[Arm],
        context: &Context,
    ) -> Option<Leveled<Program>> {
        // A numeral or a word is tested by an `if`. Other data is applied to the branches, after a fold if it is recursive.
        let (family, at) = (subject.ty.family(), context.level(subject));
        let is_tested = matches!(family, Family::Numeral | Family::Word);
        let level = at + u32::from(family.is_recursive() && !is_tested);
        let users = context.users(&Vec::from_iter(arms.iter().map(|it| &it.body)));
        let repeated = users.iter().filter(|it| it.2 && it.0.var != subject.var).map(|it| &it.0);
        let (bindings, inner) =
            self.sunk(repeated, context, if is_tested { context.floor } else { level })?;

        let (mut patterns, mut bodies) = (Vec::new(), Vec::new());
        for (position, Arm { fields, body }) in arms.iter().enumerate() {
            // A subject that has been taken apart is built again where it is needed.
            let is_whole = is_tested && !fields.iter().any(|it| is_used(it, body));
            let rebuilt =
                Kind::Construct(position, fields.iter().map(|it| it.at(body.span)).collect());
            let rebuilt = subject
                .clone()
                .bound(Term::new(subject.ty.clone(), body.span, rebuilt), body.clone());
            let mut inner = inner.clone();
            let field = |x| {
                if is_whole { NOWHERE.ignored() } else { NOWHERE.pattern(inner.bind(x, level)) }
            };
            patterns.push(NOWHERE.constructed(
                family,
                position,
                fields.iter().map(field).collect(),
            ));
            if !is_whole {
                inner.variables.remove_mut(&subject.var);
            }
            bodies.push(self.value(if is_whole { body } else { &rebuilt }, &inner)?);
        }

        let (scrutinee, Leveled { it, level }) =
            (self.variable(subject, context, at)?, self.level_with(bodies, &arms[0].body.ty)?);
        let mut branches: Vec<_> =
            patterns.into_iter().zip(it).map(|(pattern, body)| Branch { pattern, body }).collect();
        let it = match family {
            Family::Tuple => branches.pop().map(|it| {
                NOWHERE.node(program::Kind::Let(it.pattern.into(), [scrutinee, it.body]))
            })?,
            _ if is_tested || !family.is_recursive() => {
                NOWHERE.matching(MatchKind::Case, scrutinee, branches)
            }
            // A tail is built again, and for that the type of its elements must be known.
            _ => {
                let ty = Annotation { partial: subject.ty.partial().clone(), span: NOWHERE.span };
                NOWHERE.matching(
                    MatchKind::Case,
                    NOWHERE.node(program::Kind::Annotated(scrutinee, ty)),
                    branches,
                )
            }
        };
        Some(around(bindings, Leveled { it, level }))
    }
}
