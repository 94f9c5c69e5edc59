//! Functions that call one another, as one function of plain variables.

use rustc_hash::FxHashMap;

use crate::calculus::{Constant, Var};
use crate::program::{Branch, Function, Kind, Pattern, Place, Program};
use crate::syntax::surface::MatchKind;

pub struct System {
    /// Each use of it is a call, with a term for each parameter.
    pub name: Var,
    /// Those of the first function, with its tuples taken apart, and then the selector.
    pub parameters: Vec<Var>,
    /// A numeral that says which function is meant, if there are several. The first is 0.
    selector: Option<Var>,
    pub body: Program,
}

impl System {
    /// Each function must have as many variables among its parameters.
    pub fn of(functions: &[Function]) -> Option<Self> {
        let (name, own) = (functions[0].name, variables(&functions[0]));
        if functions.iter().any(|it| variables(it).len() != own.len()) {
            return None;
        }
        let selector = (functions.len() > 1).then(|| Var::fresh("which"));
        let callees = functions
            .iter()
            .zip(0..)
            .map(|(it, k)| (it.name, (it.opened().0, selector.map(|_| k))));
        let calls = Calls { name, callees: callees.collect() };
        let branch = |(function, k): (&Function, u32)| {
            let renamed: FxHashMap<_, _> = variables(function).into_iter().zip(&own).collect();
            let body = function.opened().1.substituted(|x, at| Some(at.var(**renamed.get(&x)?)));
            let at = Place::implied(function.span);
            let pattern =
                if k as usize + 1 < functions.len() { at.numeral(k) } else { at.ignored() };
            Branch { pattern, body: calls.within(&body) }
        };
        let mut branches: Vec<_> = functions.iter().zip(0..).map(branch).collect();
        let at = Place::implied(functions[0].program.span());
        let body = match selector {
            Some(selector) => at.matching(MatchKind::Case, at.var(selector), branches),
            None => branches.remove(0).body,
        };
        Some(Self { name, parameters: own.into_iter().chain(selector).collect(), selector, body })
    }

    /// A term of the parameters, for the first function.
    pub fn entered(&self, t: &Program) -> Program {
        let first = |at: Place| at.node(Kind::Literal(Constant::Numeral(0)));
        t.substituted(|x, at| (Some(x) == self.selector).then(|| first(at)))
    }

    /// The arguments, if the term is a call.
    pub fn call<'t>(&self, t: &'t Program) -> Option<Vec<&'t Program>> {
        let (head, arguments) = t.spine();
        (head.as_var() == Some(self.name) && arguments.len() == self.parameters.len())
            .then_some(arguments)
    }

    /// From left to right.
    pub fn calls(&self) -> impl Iterator<Item = &Program> {
        self.body.nodes().filter(|it| self.call(it).is_some())
    }
}

fn variables(function: &Function) -> Vec<Var> {
    function.opened().0.into_iter().flat_map(Pattern::variables).collect()
}

struct Calls<'a> {
    name: Var,
    /// The parameters of each function, and its selector.
    callees: FxHashMap<Var, (Vec<&'a Pattern>, Option<u32>)>,
}

impl Calls<'_> {
    fn within(&self, t: &Program) -> Program {
        t.replace(&mut |node| self.call(node))
    }

    /// A call that lacks arguments is put under a λ for them.
    fn call(&self, t: &Program) -> Option<Program> {
        let ((head, given), at) = (t.spine(), t.place());
        let (parameters, selector) = self.callees.get(&head.as_var()?)?;
        let lacking = Var::several("x", parameters.len().checked_sub(given.len())?);
        let given =
            given.into_iter().map(|it| self.within(it)).chain(lacking.iter().map(|&x| at.var(x)));
        let (mut arguments, mut lets) = (Vec::new(), Vec::new());
        for (parameter, argument) in parameters.iter().zip(given) {
            spread(parameter, argument, &mut arguments, &mut lets);
        }
        arguments.extend(selector.map(|k| at.node(Kind::Literal(Constant::Numeral(k)))));
        let call = at.apply(at.var(self.name), arguments);
        let call =
            lets.into_iter().rfold(call, |body, (names, bound)| at.unpacked(&names, bound, body));
        Some(at.function(&lacking, call))
    }
}

/// Adds a term for each variable of the parameter. A tuple that is not written as one needs a `let`.
fn spread(
    parameter: &Pattern,
    argument: Program,
    terms: &mut Vec<Program>,
    lets: &mut Vec<([Var; 2], Program)>,
) {
    let halves = match (parameter.fields(), argument.bare().kind()) {
        ([], _) => return terms.push(argument),
        (_, Kind::Pair(halves)) => halves.clone(),
        _ => {
            let (names, at) = (["x", "y"].map(Var::fresh), Place::implied(argument.span()));
            lets.push((names, argument));
            names.map(|x| at.var(x))
        }
    };
    parameter
        .fields()
        .iter()
        .zip(halves)
        .for_each(|(field, half)| spread(field, half, terms, lets));
}
