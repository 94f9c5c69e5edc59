//! The values that wait for their parent, while a recursive value is built from its leaves up.
//!
//! If no constructor has two recursive fields, one value is enough. Otherwise they are a stack. A
//! list of trees would not do, since to take one off a list costs a §. So they share one box, where
//! a constructor holds back the top ones as `pred` holds back an f.
//!
//! ```text
//! Forest = ∀r s. r ⇒ (r ⊸ a ⊸ r ⊸ r) ⇒ (r ⊸ s ⊸ s) ⇒ §(s ⊸ s)        for Tree a
//! ```

use crate::base::Name;
use crate::calculus::{Arrow, PartialType, TypeVar, Var};
use crate::encode::{FieldVariable, Inductive, Lemmas, NOWHERE, linear};
use crate::program::{Field, Pattern, Program};

pub struct Forest<'a> {
    data: &'a Inductive,
    is_stack: bool,
}

impl<'a> Forest<'a> {
    pub fn of(data: &'a Inductive) -> Self {
        let branches = |it| data.family.fields(it).into_iter().filter(|&it| it).count() > 1;
        Self { data, is_stack: data.family.positions().any(branches) }
    }

    pub fn ty(&self) -> PartialType {
        if !self.is_stack {
            return self.data.partial();
        }
        let variables = ["r", "s"].map(|it| TypeVar::named(Name::new(it)));
        let [r, s] = variables.map(PartialType::var);
        let field = |it| if let Field::Other(ty) = it { ty } else { r.clone() };
        let case = |it| linear(self.data.fields(it).into_iter().map(field), r.clone());
        let push = linear([r.clone(), s.clone()], s.clone());
        let body = (self.data.family.positions().map(case).chain([push]))
            .rfold(linear([s.clone()], s.clone()).para(1), |rest, it| {
                PartialType::arrow(Arrow::Bang, it, rest)
            });
        variables.into_iter().rfold(body, |body, it| PartialType::forall(it, &body))
    }

    pub fn empty(&self, lemmas: &mut Lemmas) -> Option<Program> {
        if !self.is_stack {
            return lemmas.any_value(&self.ty());
        }
        self.lemma(lemmas, "no", self.ty(), |_, cases| {
            let [push, z] = ["push", "z"].map(Var::fresh);
            Some(NOWHERE.function(&[cases, &[push, z]].concat(), NOWHERE.var(z)))
        })
    }

    /// The function that gives the value which was built last.
    pub fn top(&self, lemmas: &mut Lemmas) -> Option<Program> {
        let [forest, x] = ["t", "x"].map(Var::fresh);
        let first = |others| {
            NOWHERE.abstracted([NOWHERE.pattern(x)].into_iter().chain(others), NOWHERE.var(x))
        };
        if !self.is_stack {
            return Some(first(None));
        }
        self.lemma(lemmas, "top", linear([self.ty()], self.data.partial()), |lemmas, cases| {
            let rest = [first(Some(NOWHERE.ignored())), self.any_leaf(lemmas, cases)?];
            Some(NOWHERE.function(&[&[forest], cases].concat(), folded(forest, cases, rest)))
        })
    }

    /// The function that adds a constructor. It takes the recursive fields from the forest.
    pub fn growth(
        &self,
        lemmas: &mut Lemmas,
        position: usize,
        fields: &[FieldVariable],
    ) -> Option<Program> {
        if !self.is_stack {
            let below = fields.iter().find(|it| it.ty.is_none());
            let below = below.map_or(NOWHERE.ignored(), |it| NOWHERE.pattern(it.var));
            let fields = fields.iter().map(|it| NOWHERE.var(it.var)).collect();
            return Some(
                NOWHERE.abstracted([below], lemmas.constructed(self.data, position, fields)?),
            );
        }
        let (given, types): (Vec<_>, Vec<_>) =
            fields.iter().filter_map(|it| Some((NOWHERE.var(it.var), it.ty.clone()?))).unzip();
        let job = format!("add_{}", self.data.family.constructor(position).to_lowercase());
        let signature = linear(types.into_iter().chain([self.ty()]), self.ty());
        let add = self
            .lemma(lemmas, &job, signature, |lemmas, cases| self.adding(lemmas, position, cases))?;
        Some(NOWHERE.apply(add, given))
    }

    /// `λx t leaf node push z. let (r, l, rest) = t leaf node hold (leaf, leaf, z) in push (node l x r) rest`
    fn adding(&self, lemmas: &mut Lemmas, position: usize, cases: &[Var]) -> Option<Program> {
        let [forest, push, z, rest] = ["t", "push", "z", "rest"].map(Var::fresh);
        let fields = self.data.variables(position);
        let (held, given): (Vec<_>, Vec<_>) = fields.iter().partition(|it| it.ty.is_none());
        let node = NOWHERE
            .apply(NOWHERE.var(cases[position]), fields.iter().map(|it| NOWHERE.var(it.var)));
        let start = held.iter().map(|_| self.any_leaf(lemmas, cases)).chain([Some(NOWHERE.var(z))]);
        let start = NOWHERE.tuple(start.collect::<Option<_>>()?);
        let body = NOWHERE.unpacked(
            &held.iter().rev().map(|it| it.var).chain([rest]).collect::<Vec<_>>(),
            folded(forest, cases, [holding(held.len(), push), start]),
            NOWHERE.apply(NOWHERE.var(push), [node, NOWHERE.var(rest)]),
        );
        let given: Vec<_> = given.iter().map(|it| it.var).collect();
        Some(NOWHERE.function(&[&given[..], &[forest], cases, &[push, z]].concat(), body))
    }

    /// A tree inside the box, for where there are too few.
    fn any_leaf(&self, lemmas: &mut Lemmas, cases: &[Var]) -> Option<Program> {
        let (position, fields) = lemmas.any_leaf(self.data)?;
        Some(NOWHERE.apply(NOWHERE.var(cases[position]), fields))
    }

    /// `body` is given a variable for each constructor.
    fn lemma(
        &self,
        lemmas: &mut Lemmas,
        job: &str,
        ty: PartialType,
        body: impl FnOnce(&mut Lemmas, &[Var]) -> Option<Program>,
    ) -> Option<Program> {
        let name = format!("{job}_{}", Inductive::label(&self.data.partial(), lemmas.scope));
        let cases = Var::several("c", self.data.family.positions().len());
        Some(NOWHERE.call(lemmas.lemma(name, ty, |lemmas| body(lemmas, &cases))?, []))
    }
}

fn folded(forest: Var, cases: &[Var], rest: [Program; 2]) -> Program {
    NOWHERE.apply(NOWHERE.var(forest), cases.iter().map(|&it| NOWHERE.var(it)).chain(rest))
}

/// `λx (h1, h2, rest). (x, h1, push h2 rest)`, if two are held.
fn holding(count: usize, push: Var) -> Program {
    let ([x, rest], held) = (["x", "rest"].map(Var::fresh), Var::several("h", count));
    let mut trees: Vec<_> = [&x].into_iter().chain(&held).map(|&it| NOWHERE.var(it)).collect();
    let pushed =
        NOWHERE.apply(NOWHERE.var(push), trees.pop().into_iter().chain([NOWHERE.var(rest)]));
    trees.push(pushed);
    let state = Pattern::tuple(held.iter().chain([&rest]).map(|&it| NOWHERE.pattern(it)).collect());
    NOWHERE.abstracted([NOWHERE.pattern(x), state], NOWHERE.tuple(trees))
}
