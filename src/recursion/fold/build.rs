//! The `iterate` for a plan.
//!
//! Its result is a function of the state of the way, of the copy that is walked, and of the
//! parameters that are passed, as far as the plan has each.
//!
//! ```text
//! evens (x :: _ :: r) = x :: evens r        in a window of two
//! y :: evens_r → λheld. case held of Nothing → evens_r (Just y) | Just x → x :: evens_r Nothing
//!
//! sum (succ n) = succ n + sum n             on a walk
//! succ sum_n → λn. n + sum_n (pred n)
//! ```

use std::rc::Rc;

use super::parts::{Knowledge, Part, Shape, Step, Value, link};
use super::rows::case_of;
use super::{Folder, Needs, Plan, Round, Specialiser, Way, access};
use crate::base::Name;
use crate::calculus::{Constant, Var};
use crate::encode::{Inductive, Primitive};
use crate::program::{Branch, Family, Kind, Pattern, PatternKind, Place, Program};
use crate::syntax::surface::MatchKind;

impl Folder<'_, '_> {
    pub(super) fn build(&mut self, plan: &Plan) -> (Program, Needs) {
        let own: Vec<_> = plan.passed.iter().map(|&it| self.system.parameters[it]).collect();
        let (values, roots, round, needs) = Default::default();
        let knowledge =
            Knowledge { scope: self.lemmas.scope, look_ahead: plan.look_ahead, values, roots };
        let mut specialiser = Specialiser { folder: self, plan, knowledge, round, needs };
        let program = match plan.folded {
            Some(folded) => specialiser.fold(folded),
            None => specialiser.body(None, &own),
        };
        (program, specialiser.needs)
    }
}

impl Specialiser<'_, '_, '_> {
    fn place(&self) -> Place {
        Place::implied(self.folder.system.body.span())
    }

    fn fold(&mut self, folded: usize) -> Program {
        let (at, Folder { system, types, .. }) = (self.place(), &*self.folder);
        let (parameters, data) =
            (&system.parameters, types[folded].as_ref().expect("it is recursive"));
        let mut constructors: Vec<_> = data.family.positions().collect();
        constructors.sort_by_key(|&it| data.family.fields(it).contains(&true));
        let branches =
            constructors.into_iter().map(|it| self.branch(data, parameters[folded], it)).collect();
        let state = match self.plan.way {
            Way::Window(width) => Some(self.built(&self.window(data, &[], width - 1))),
            _ => self.descent(&[]),
        };
        let copy = (self.plan.way == Way::Walk).then_some(&folded);
        let arguments = copy.into_iter().chain(&self.plan.passed).map(|&it| at.var(parameters[it]));
        at.apply(
            at.matching(MatchKind::Iterate, at.var(parameters[folded]), branches),
            state.into_iter().chain(arguments),
        )
    }

    fn branch(&mut self, data: &Inductive, folded: Var, constructor: usize) -> Branch {
        let (at, parameters) = (self.place(), &self.folder.system.parameters);
        let copy = (self.plan.way == Way::Walk).then(|| Var::fresh(folded.name()));
        let passed: Vec<_> =
            self.plan.passed.iter().map(|&it| Var::fresh(parameters[it].name())).collect();
        self.round = Round { fields: self.variables(data, constructor), held: Vec::new() };
        let (state, branches) = match self.plan.way {
            Way::Window(width) => ("held", self.in_window(data, constructor, width, &passed)),
            _ => ("down", self.on_path(data, constructor, copy, &passed)),
        };
        let state = (matches!(self.plan.way, Way::Window(_)) || !self.plan.descents.is_empty())
            .then(|| Var::fresh(state));
        let tested = state.filter(|_| branches.len() > 1).map(|x| at.var(x));
        let body = case_of(at, tested.as_slice(), branches);
        let binder =
            |x: Var| if body.uses(x).next().is_some() { at.pattern(x) } else { at.ignored() };
        let fields: Vec<_> = self.round.fields.iter().copied().map(binder).collect();
        let pattern = access::pattern(at, &data.family, constructor, fields);
        let binders: Vec<_> = state.into_iter().chain(copy).chain(passed).map(binder).collect();
        Branch { pattern, body: Place::implied(body.span()).abstracted(binders, body) }
    }

    /// For the fields of a constructor, named as some pattern of the body names them. The result
    /// for a field `r` of `len` is `len_r`.
    fn variables(&self, data: &Inductive, constructor: usize) -> Vec<Var> {
        let system = self.folder.system;
        let name = |field: usize| {
            let mut patterns =
                system.body.nodes().flat_map(|it| it.kind().scopes()).flat_map(|it| it.0.parts());
            patterns.find_map(|it| match &it.kind {
                PatternKind::Constructor { family, position, fields, .. }
                    if (family, *position) == (&data.family, constructor) =>
                {
                    fields[field].as_var().map(Var::name).filter(|it| it.as_str() != "_")
                }
                _ => None,
            })
        };
        let variable = |(field, is_recursive)| match (name(field), is_recursive) {
            (name, true) => Var::fresh(&*format!(
                "{}_{}",
                system.name.name(),
                name.map_or(
                    if data.family == Family::Numeral { "pred" } else { "rest" },
                    Name::as_str
                )
            )),
            (name, false) => Var::fresh(name.map_or("x", Name::as_str)),
        };
        data.family.fields(constructor).into_iter().enumerate().map(variable).collect()
    }

    /// Makes the constructor of a part known. Its other fields are these variables, in order.
    fn open(&mut self, part: &Part, constructor: usize, variables: &[Var]) {
        let (at, mut fields, mut variables) =
            (self.place(), self.fields(part, constructor), variables.iter());
        for field in fields.iter_mut().filter(|it| matches!(it, Value::Term(_))) {
            *field = Value::Term(at.var(*variables.next().expect("each has one")));
        }
        *part.shape.borrow_mut() = Shape::Known(constructor, fields);
    }

    /// The body, after a branch for each call that only passes through on its way further down.
    fn on_path(
        &mut self,
        data: &Inductive,
        constructor: usize,
        copy: Option<Var>,
        passed: &[Var],
    ) -> Vec<Branch> {
        let (at, mut branches) = (self.place(), Vec::new());
        for (path, number) in
            self.plan.descents.iter().zip(1..).filter(|it| it.0[0].constructor == constructor)
        {
            let arguments = copy.iter().chain(passed).map(|&x| at.var(x));
            let body = at.apply(
                at.var(self.round.fields[path[0].field]),
                self.descent(&path[1..]).into_iter().chain(arguments),
            );
            branches.push(Branch { pattern: counter(at, number), body });
        }
        let whole = Part::new(
            data.clone(),
            Some(Vec::new()),
            copy.map_or_else(|| access::lacking(at), |x| at.var(x)),
        );
        self.open(&whole, constructor, &others(data, constructor, &self.round.fields));
        branches.push(Branch { pattern: at.ignored(), body: self.body(Some(whole), passed) });
        branches
    }

    /// The numeral for what is left of a path, if any call has to pass through.
    fn descent(&self, path: &[Step]) -> Option<Program> {
        let number = self.plan.descents.iter().position(|it| it == path).map_or(0, |it| it + 1);
        (!self.plan.descents.is_empty()).then(|| self.built(&counter(self.place(), number as u32)))
    }

    /// A branch for each number of links that may be held.
    fn in_window(
        &mut self,
        data: &Inductive,
        constructor: usize,
        width: usize,
        passed: &[Var],
    ) -> Vec<Branch> {
        let (at, link) = (self.place(), link(&data.family).expect("it is a chain"));
        let own = others(data, constructor, &self.round.fields);
        let branch = |count: usize| {
            let held: Vec<_> = (0..count)
                .map(|_| others(data, link.constructor, &self.variables(data, link.constructor)))
                .collect();
            let pattern = match self.window(data, &held, width - 1) {
                it if count + 1 == width && it.fields().is_empty() => at.ignored(),
                it => it,
            };
            self.round.held = [&held[..], std::slice::from_ref(&own)].concat();
            if constructor == link.constructor && count + 1 < width {
                return Branch {
                    pattern,
                    body: self.handed_on(data, 0, passed.iter().map(|&x| at.var(x)).collect()),
                };
            }
            let whole = Part::new(data.clone(), Some(Vec::new()), access::lacking(at));
            let last = held.iter().fold(whole.clone(), |part, fields| {
                self.open(&part, link.constructor, fields);
                part.below().remove(0)
            });
            self.open(&last, constructor, &own);
            Branch { pattern, body: self.body(Some(whole), passed) }
        };
        (0..width).map(branch).collect()
    }

    /// The links that are held, where there is room for so many: `Just (x, Just y)`. Those of a
    /// numeral have no fields, and are only counted.
    fn window(&self, data: &Inductive, held: &[Vec<Var>], room: usize) -> Pattern {
        let (at, link) = (self.place(), link(&data.family).expect("it is a chain"));
        let maybe = Primitive::MAYBE[0]
            .def(self.knowledge.scope)
            .filter(|_| data.family.fields(link.constructor).len() > 1);
        let Some((maybe, _)) = maybe.as_ref().and_then(|it| it.as_constructor()) else {
            return counter(at, held.len() as u32);
        };
        let fields = held.split_first().map(|(first, rest)| {
            let rest = (room > 1).then(|| self.window(data, rest, room - 1));
            Pattern::tuple(first.iter().map(|&x| at.pattern(x)).chain(rest).collect())
        });
        at.constructed(&Family::Declared(maybe.clone()), held.len().min(1), Vec::from_iter(fields))
    }

    /// The value that a pattern for a state matches.
    fn built(&self, pattern: &Pattern) -> Program {
        let (at, scope) = (self.place(), self.knowledge.scope);
        let fields = pattern.fields().iter().map(|it| self.built(it)).collect();
        match &pattern.kind {
            PatternKind::Var { var, .. } => at.var(*var),
            PatternKind::Literal(it) => at.node(Kind::Literal(it.clone())),
            PatternKind::Constructor { family: Family::Declared(data), position, .. } => {
                let def = scope
                    .constructor_at(data, *position)
                    .cloned()
                    .or_else(|| Primitive::MAYBE[*position].def(scope));
                def.map_or_else(|| access::lacking(at), |it| at.call(it, fields))
            }
            _ => at.tuple(fields),
        }
    }

    /// The result for the rest of the chain, which is given all but the first links of the window.
    fn handed_on(&self, data: &Inductive, first: usize, passed: Vec<Program>) -> Program {
        let (at, link, Way::Window(width)) =
            (self.place(), link(&data.family).expect("it is a chain"), self.plan.way)
        else {
            unreachable!("only a window holds links")
        };
        let held = self.built(&self.window(data, &self.round.held[first..], width - 1));
        at.apply(at.var(self.round.fields[link.field]), [held].into_iter().chain(passed))
    }

    /// What a call on a proper part becomes.
    pub fn result(
        &mut self,
        part: &Rc<Part>,
        path: &[Step],
        passed: Vec<Program>,
        at: Place,
    ) -> Program {
        if !matches!(self.plan.way, Way::Window(_)) {
            let copy = (self.plan.way == Way::Walk).then(|| part.term.copied());
            let arguments = self.descent(&path[1..]).into_iter().chain(copy).chain(passed);
            return at.apply(at.var(self.round.fields[path[0].field]), arguments);
        }
        // At the end of a chain there is no further round, but all of the part is known.
        if !part.is_whole() {
            return self.handed_on(&part.data, path.len(), passed).at(at);
        }
        let parameters = &self.folder.system.parameters;
        let variables: Vec<_> =
            self.plan.passed.iter().map(|&it| Var::fresh(parameters[it].name())).collect();
        let body = self.body(Some(part.clone()), &variables);
        let lets = variables
            .into_iter()
            .zip(passed)
            .filter(|it| body.uses(it.0).next().is_some())
            .collect::<Vec<_>>();
        lets.into_iter()
            .rfold(body, |body, (x, bound)| Place::implied(at.span).unpacked(&[x], bound, body))
    }
}

/// The pattern for a numeral.
fn counter(at: Place, n: u32) -> Pattern {
    Pattern::new(at.span, at.origin, PatternKind::Literal(Constant::Numeral(n)))
}

/// Those for the fields that are not recursive.
fn others(data: &Inductive, constructor: usize, variables: &[Var]) -> Vec<Var> {
    variables
        .iter()
        .zip(data.family.fields(constructor))
        .filter(|it| !it.1)
        .map(|it| *it.0)
        .collect()
}
