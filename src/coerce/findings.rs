//! What inference finds in the encoding of a program, told of the program.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::calculus::{PartialType, Var};
use crate::encode::{Encoded, Lemmas};
use crate::expr::{Anchor, Expr, ExprId, ExprKind, Judgement, Role};
use crate::infer::{self, Fit, Placing, survey};
use crate::program::{Kind, Program};

pub struct Findings {
    /// The type of each subterm that is data, but for a λ or a pair, without its §.
    pub data: FxHashMap<Anchor, PartialType>,
    /// The variables that each `case` takes along to its branches.
    pub passed: FxHashMap<Anchor, BTreeSet<Var>>,
    /// The variables that a `case` looks at, and that its branches use too. With a lift around it,
    /// such a variable would be used twice.
    pub fixed: FxHashSet<Anchor>,
    /// The ⇒ arguments, and the branches that a loop repeats.
    pub boxed: FxHashSet<Anchor>,
    /// The nodes that have one of those.
    pub boxing: FxHashSet<Anchor>,
    pub outcome: Result<Fit, Vec<Link>>,
    /// What it cost, in nodes that were decorated.
    pub steps: usize,
}

/// A part of a conflict.
pub enum Link {
    /// It must have the type that its function takes.
    Argument(Argument),
    /// It is passed by ⇒ and has too many variables, or one that is bound wrongly.
    Boxed(Argument),
    Repeated(Var),
    /// This `case` hands a part of its value to a branch by ⇒.
    Field(Program),
}

/// What an application in the encoding is given.
pub struct Argument {
    /// The node that the application is part of.
    pub owner: Program,
    /// There are several only if it is the branches of a loop for one constructor.
    pub terms: Vec<Program>,
    pub is_boxed: bool,
    /// The arrows of its type, and how many of them are left for each of its terms.
    pub arrows: [usize; 2],
}

impl Findings {
    /// `None` if the program has no type even in System F.
    pub fn of(
        judgement: &Judgement<Program>,
        placing: Placing,
        lemmas: &mut Lemmas,
    ) -> Option<Self> {
        let encoded = Encoded::of(&judgement.term, lemmas).ok()?;
        let fixed = fixed(&judgement.term, &encoded.looked_at);
        let posed = judgement.about(encoded.term);
        let survey = survey(&posed, placing, lemmas.scope, &fixed)?;

        let boxed: FxHashSet<_> = survey.boxed.iter().map(Expr::id).collect();
        let map = SourceMap::new(&judgement.term, &posed.term, boxed);
        let boxes: Vec<_> =
            survey.boxed.iter().map(|it| map.argument(it, 0)).filter(|it| it.is_boxed).collect();
        Some(Self {
            data: survey.data,
            boxed: boxes.iter().flat_map(|it| &it.terms).map(Program::anchor).collect(),
            boxing: boxes.iter().map(|it| it.owner.anchor()).collect(),
            outcome: survey
                .outcome
                .map_err(|links| links.iter().filter_map(|it| map.link(it)).collect()),
            passed: map.passed,
            fixed,
            steps: survey.steps,
        })
    }
}

fn fixed(program: &Program, looked_at: &[Anchor]) -> FxHashSet<Anchor> {
    let (looked_at, mut fixed) = (FxHashSet::from_iter(looked_at), FxHashSet::default());
    for node in program.nodes().filter(|_| !looked_at.is_empty()) {
        let Kind::Match(it) = node.kind() else { continue };
        let is_used = |x| it.branches.iter().any(|branch| branch.body.uses(x).next().is_some());
        let is_fixed = |it: &&Program| {
            looked_at.contains(&it.anchor()) && it.bare().as_var().is_some_and(is_used)
        };
        fixed.extend(it.scrutinee.nodes().filter(is_fixed).map(Program::anchor));
    }
    fixed
}

struct SourceMap<'a> {
    encoding: &'a Expr,
    nodes: FxHashMap<Anchor, &'a Program>,
    /// For each node of the encoding, the smallest node of the program that it is part of.
    owners: FxHashMap<ExprId, Anchor>,
    passed: FxHashMap<Anchor, BTreeSet<Var>>,
    boxed: FxHashSet<ExprId>,
}

impl<'a> SourceMap<'a> {
    fn new(program: &'a Program, encoding: &'a Expr, boxed: FxHashSet<ExprId>) -> Self {
        let (mut owners, mut todo) = (FxHashMap::default(), vec![(encoding, program.anchor())]);
        let mut passed = FxHashMap::<_, BTreeSet<_>>::default();
        while let Some((node, around)) = todo.pop() {
            let owner = node.anchor().unwrap_or(around);
            if let Some((parameter, _)) = node.as_lam()
                && let Role::Passed(x) = parameter.role
            {
                passed.entry(owner).or_default().insert(x);
            }
            owners.insert(node.id(), owner);
            todo.extend(node.kind().children().map(|child| (child, owner)));
        }
        let nodes = program.nodes().map(|it| (it.anchor(), it)).collect();
        Self { encoding, nodes, owners, passed, boxed }
    }

    fn link(&self, link: &infer::Link) -> Option<Link> {
        Some(match link {
            infer::Link::Repeated(x) => Link::Repeated(self.variable(*x)),
            infer::Link::Boxed(application) => {
                let argument = self.argument(application, 0);
                if argument.is_boxed { Link::Boxed(argument) } else { Link::Field(argument.owner) }
            }
            infer::Link::Argument(application, arrows) => Link::Argument(
                Some(self.argument(application, *arrows)).filter(|it| !it.terms.is_empty())?,
            ),
        })
    }

    /// A copy of a branch has variables of its own.
    fn variable(&self, x: Var) -> Var {
        self.encoding.uses(x).find_map(|it| self.nodes[&it.anchor()?].as_var()).unwrap_or(x)
    }

    fn argument(&self, application: &Expr, arrows: usize) -> Argument {
        let ExprKind::App(_, argument, pin) = application.kind() else {
            unreachable!("it is an application")
        };
        let (owner, mut terms, mut todo) =
            (self.nodes[&self.owners[&application.id()]], Vec::<Program>::new(), vec![argument]);
        while let Some(node) = todo.pop() {
            match node.anchor() {
                Some(anchor) if terms.iter().any(|it| it.anchor() == anchor) => {}
                Some(anchor) => terms.push(self.nodes[&anchor].clone()),
                None => todo.extend(node.kind().children().rev()),
            }
        }
        let binders = match (pin.encoded, argument.role()) {
            (Some(encoded), _) => encoded.binders.into(),
            (None, Role::Split) => 2,
            (None, _) => 0,
        };
        // What a `case` passes by ⇒ is closed, so no rewrite is about it.
        let is_own = !terms.is_empty() && !matches!(owner.kind(), Kind::Match(it) if !it.is_loop());
        let is_boxed = is_own && self.boxed.contains(&application.id());
        Argument {
            owner: owner.clone(),
            terms,
            is_boxed,
            arrows: [arrows, arrows.saturating_sub(binders)],
        }
    }
}
