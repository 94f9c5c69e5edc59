//! The `iterate` for a plan.
//!
//! Its result is a function of a state, of the copy that is walked, and of the parameters that are
//! passed, as far as the plan has each. The state is that of a [window](super::window) or of a
//! [walk](super::walk).

use super::parts::{Part, Shape, Value};
use super::rows::case_of;
use super::{Folder, Knowledge, Needs, Plan, Specialiser, Way, access};
use crate::calculus::Var;
use crate::encode::Inductive;
use crate::program::{Branch, Family, PatternKind, Place, Program};
use crate::syntax::surface::MatchKind;

impl Folder<'_, '_> {
    pub(super) fn build(&mut self, plan: &Plan) -> (Program, Needs) {
        let own: Vec<_> = plan.passed.iter().map(|&it| self.system.parameters[it]).collect();
        let knowledge = Knowledge::new(self.lemmas.scope, plan.look_ahead);
        let (round, needs) = Default::default();
        let mut specialiser = Specialiser { folder: self, plan, knowledge, round, needs };
        let program = match plan.folded {
            Some(folded) => specialiser.fold(folded),
            None => specialiser.body(None, &own),
        };
        (program, specialiser.needs)
    }
}

impl Specialiser<'_, '_, '_> {
    pub fn place(&self) -> Place {
        Place::implied(self.folder.system.body.span())
    }

    fn fold(&mut self, folded: usize) -> Program {
        let (at, parameters) = (self.place(), &self.folder.system.parameters);
        let data = self.folder.types[folded].as_ref().expect("it is recursive");
        let mut constructors: Vec<_> = data.family.positions().collect();
        constructors.sort_by_key(|&it| data.family.fields(it).contains(&true));
        let branches = constructors.into_iter().map(|it| self.branch(data, parameters[folded], it));
        let fold = at.matching(MatchKind::Iterate, at.var(parameters[folded]), branches.collect());
        let state = match self.plan.way {
            Way::Window(window) => Some(self.held(window, &[])),
            _ => self.descent(&[]),
        };
        let copy = (self.plan.way == Way::Walk).then_some(&folded);
        let arguments = copy.into_iter().chain(&self.plan.passed).map(|&it| at.var(parameters[it]));
        at.apply(fold, state.into_iter().chain(arguments))
    }

    fn branch(&mut self, data: &Inductive, folded: Var, constructor: usize) -> Branch {
        let (at, passed) = (self.place(), self.passed_variables());
        let copy = (self.plan.way == Way::Walk).then(|| Var::fresh(folded.name()));
        self.round.fields = self.field_variables(&data.family, constructor);
        let (state, branches) = match self.plan.way {
            Way::Window(window) => {
                (Some("held"), self.in_window(window, data, constructor, &passed))
            }
            _ => {
                (self.descent(&[]).map(|_| "down"), self.on_walk(data, constructor, copy, &passed))
            }
        };
        let state = state.map(Var::fresh);
        let tested = state.filter(|_| branches.len() > 1).map(|x| at.var(x));
        let body = case_of(at, tested.as_slice(), branches);
        let binder = |x| if body.uses(x).next().is_some() { at.pattern(x) } else { at.ignored() };
        let fields = self.round.fields.iter().copied().map(binder).collect();
        let binders: Vec<_> = state.into_iter().chain(copy).chain(passed).map(binder).collect();
        let pattern = access::pattern(at, &data.family, constructor, fields);
        Branch { pattern, body: Place::implied(body.span()).abstracted(binders, body) }
    }

    /// New ones for the parameters that are passed.
    pub fn passed_variables(&self) -> Vec<Var> {
        let parameters = &self.folder.system.parameters;
        self.plan.passed.iter().map(|&it| Var::fresh(parameters[it].name())).collect()
    }

    /// New ones, named as some pattern of the body names them. The result for a field `r` of `len`
    /// is `len_r`.
    pub fn field_variables(&self, family: &Family, constructor: usize) -> Vec<Var> {
        let system = self.folder.system;
        let patterns =
            || system.body.nodes().flat_map(|it| it.kind().scopes()).flat_map(|it| it.0.parts());
        let written = |field: usize| {
            patterns().find_map(|it| match &it.kind {
                PatternKind::Constructor { family: own, position, fields, .. }
                    if (own, *position) == (family, constructor) =>
                {
                    Some(fields[field].as_var()?.name().as_str()).filter(|&it| it != "_")
                }
                _ => None,
            })
        };
        let rest = if *family == Family::Numeral { "pred" } else { "rest" };
        let variable = |(field, is_recursive)| match is_recursive {
            true => {
                Var::fresh(&*format!("{}_{}", system.name.name(), written(field).unwrap_or(rest)))
            }
            false => Var::fresh(written(field).unwrap_or("x")),
        };
        family.fields(constructor).into_iter().enumerate().map(variable).collect()
    }

    /// Makes the constructor of a part known. Each field that is not recursive is its variable.
    pub fn open(&mut self, part: &Part, constructor: usize, variables: &[Var]) {
        let (at, mut fields) = (self.place(), self.fields(part, constructor));
        for (field, &x) in
            fields.iter_mut().zip(variables).filter(|it| matches!(it.0, Value::Term(_)))
        {
            *field = Value::Term(at.var(x));
        }
        *part.shape.borrow_mut() = Shape::Known(constructor, fields);
    }
}
