//! The loop that runs a machine.
//!
//! ```text
//! round = λlower again (a, b). case lower (start a b) of Done r → r | Call a b → again (a, b)
//!
//! f = λa b. let ((a, b), n1, n2) = sized (a, b) in
//!           share (λk. rounds n1 (λagain. round (lower (bits k)) again) (λ_. 0) (lift a, lift b)) n2
//! ```
//!
//! A round is the paper's `Step`. The step of a loop may use one variable from outside, which is the
//! size k of the first arguments. From that each round makes its own `lower`.

use super::machine::Machine;
use super::pieces::Exit;
use super::stack::position;
use super::{Compiler, Leveled};
use crate::base::Name;
use crate::calculus::{PartialType, Var};
use crate::coerce::{bits_for_each_node, cost, dup, lower, share, sized};
use crate::encode::{NOWHERE, linear};
use crate::first_order::{Data, Function, Local};
use crate::program::{Branch, Def, Kind, Pattern, Program};
use crate::sizes::Polynomial;
use crate::syntax::surface::MatchKind;

/// Data that a round needs from so many levels deeper, and the variable for the function that brings it.
struct Lowering {
    ty: Data,
    levels: u32,
    var: Var,
}

impl Lowering {
    fn new(ty: &Data, levels: u32) -> Self {
        Self { ty: ty.clone(), levels, var: Var::fresh("lower") }
    }

    fn of(&self, t: Program) -> Program {
        if self.levels == 0 { t } else { NOWHERE.apply(NOWHERE.var(self.var), [t]) }
    }
}

impl Compiler<'_> {
    pub(super) fn looped(&mut self, machine: &Machine) -> Option<Leveled<Program>> {
        let Function { name, parameters, result, .. } = &self.functions[machine.entry];
        let (round, lowerings) = self.round(machine)?;
        let rounds = self.budget(
            (Name::new(&format!("{name}_rounds")), "enough rounds for arguments of size n"),
            &machine.rounds,
        )?;
        let [n1, n2, k] = ["n1", "n2", "k"].map(Var::fresh);
        let step = self.step(machine, round, &lowerings, k)?;

        // From the level of the sizes. The loop itself costs a §.
        let level = rounds.level + 1 + step.level;
        let (given, copies) = (variables(parameters), variables(parameters));
        let deepened = |(x, copy): (&Local, &Var)| self.raised(NOWHERE.var(*copy), &x.ty, 0, level);
        let mut first: Vec<_> =
            parameters.iter().zip(&copies).map(deepened).collect::<Option<_>>()?;
        first.extend(machine.stack.as_ref().map(|_| NOWHERE.node(Kind::List(Vec::new()))));
        let first = self.state(machine, 0, first)?;

        let (numeral, lemmas) = (PartialType::church(1), &mut self.translator.lemmas);
        let never = NOWHERE.abstracted([NOWHERE.ignored()], lemmas.any_value(result.partial())?);
        let mut body = NOWHERE.call(rounds.it, [NOWHERE.var(n1), step.it, never, first]);
        if !lowerings.is_empty() {
            let shared =
                lemmas.lifted(NOWHERE.var(n2), &numeral, &numeral.para(rounds.level - 1))?;
            body = NOWHERE.call(share(lemmas, &numeral)?, [NOWHERE.function(&[k], body), shared]);
        }
        let body =
            self.measured(parameters, [&given, &copies], [n1, n2], Leveled { it: body, level })?;
        let Leveled { it, level } = self.surfaced(body, result, 0)?;
        Some(Leveled { it: NOWHERE.function(&given, it), level })
    }

    /// `let (copies, n1, n2) = sized given in body`
    fn measured(
        &mut self,
        parameters: &[Local],
        [given, copies]: [&[Var]; 2],
        sizes: [Var; 2],
        Leveled { it, level }: Leveled<Program>,
    ) -> Option<Leveled<Program>> {
        if parameters.is_empty() {
            let zeros = NOWHERE.tuple(sizes.map(|_| NOWHERE.literal(0)).into());
            return Some(Leveled { it: NOWHERE.unpacked(&sizes, zeros, it), level });
        }
        let (lemmas, ty) =
            (&mut self.translator.lemmas, Data::tuple(parameters.iter().map(|it| it.ty.clone())));
        let arguments = NOWHERE.tuple(given.iter().map(|&x| NOWHERE.var(x)).collect());
        let pattern = Pattern::tuple(vec![tuple_of(copies), tuple_of(&sizes)]);
        let bound = NOWHERE.call(sized(lemmas, ty.partial())?, [arguments]);
        Some(Leveled {
            it: NOWHERE.node(Kind::Let(pattern.into(), [bound, it])),
            level: level + cost(ty.partial(), lemmas.scope)?,
        })
    }

    /// The step of the loop, which has only k free. Its level is that of a round, seen from k.
    fn step(
        &mut self,
        machine: &Machine,
        round: Def,
        lowerings: &[Lowering],
        k: Var,
    ) -> Option<Leveled<Program>> {
        let (again, scope) = (Var::fresh("again"), self.translator.lemmas.scope);
        let Some(weight) =
            lowerings.iter().filter_map(|it| bits_for_each_node(it.ty.partial(), scope)).max()
        else {
            return Some(Leveled { it: NOWHERE.call(round, []), level: 0 });
        };
        let bits = &(machine.size.clone() + Polynomial::number(1u8)) * &Polynomial::number(weight);
        let bits = self.budget(
            (
                Name::new(&format!("{}_bits", self.functions[machine.entry].name)),
                "enough bits for what a round lowers",
            ),
            &bits,
        )?;
        let (lemmas, is_copied) = (&mut self.translator.lemmas, lowerings.len() > 1);
        let copies = if is_copied { Var::several("k", lowerings.len()) } else { vec![k] };
        let made = |(it, &k): (&Lowering, &Var)| {
            Some(NOWHERE.call(
                lower(lemmas, it.ty.partial(), it.levels)?,
                [NOWHERE.call(bits.it.clone(), [NOWHERE.var(k)])],
            ))
        };
        let made: Vec<_> = lowerings.iter().zip(&copies).map(made).collect::<Option<_>>()?;
        let mut body = NOWHERE.call(round, made.into_iter().chain([NOWHERE.var(again)]));
        if is_copied {
            let copied =
                NOWHERE.call(dup(lemmas, &PartialType::church(1), copies.len())?, [NOWHERE.var(k)]);
            body = NOWHERE.unpacked(&copies, copied, body);
        }
        Some(Leveled {
            it: NOWHERE.function(&[again], body),
            level: u32::from(is_copied) + bits.level + 1,
        })
    }

    /// With the functions that it takes before `again` and a state.
    fn round(&mut self, machine: &Machine) -> Option<(Def, Vec<Lowering>)> {
        let Function { name, result, .. } = &self.functions[machine.entry];
        let (parameters, again) = (&self.functions[machine.step].parameters, Var::fresh("again"));
        let state = variables(parameters);
        let next = self.own_call(machine.step, state.iter().map(|&x| NOWHERE.var(x)).collect())?;

        let (mut ends, mut patterns) = (Vec::new(), Vec::new());
        for (position, &exit) in machine.exits.iter().enumerate() {
            let fields = operands(machine, exit);
            ends.push(self.exit(machine, exit, &fields, again)?);
            let fields = fields.into_iter().map(|x| NOWHERE.pattern(x)).collect();
            patterns.push(NOWHERE.constructed(machine.next.family(), position, fields));
        }
        let deepest = ends.iter().map(|it| it.level).max()?;
        let lowerings = [Lowering::new(&machine.next, next.level), Lowering::new(result, deepest)];
        let mut branches = Vec::new();
        for (pattern, Leveled { it, level }) in patterns.into_iter().zip(ends) {
            let body = if level == 0 {
                it
            } else {
                lowerings[1].of(self.raised(it, result, level, deepest)?)
            };
            branches.push(Branch { pattern, body });
        }
        let body = NOWHERE.matching(MatchKind::Case, lowerings[0].of(next.it), branches);

        let lowerings: Vec<_> = lowerings.into_iter().filter(|it| it.levels > 0).collect();
        let taken = lowerings.iter().map(|it| it.var).chain([again]).map(|x| NOWHERE.pattern(x));
        let program = NOWHERE.abstracted(taken.chain([tuple_of(&state)]), body);
        let state = Data::tuple(parameters.iter().map(|it| it.ty.clone()));
        let run = linear([state.partial().clone()], result.partial().clone());
        let lowers = lowerings
            .iter()
            .map(|it| linear([it.ty.partial().para(it.levels)], it.ty.partial().clone()));
        let ty = linear(lowers.chain([run.clone()]), run);
        Some((
            self.helper(
                (
                    Name::new(&format!("{name}_round")),
                    "one round, where `again` is the rounds that are left",
                ),
                ty,
                program,
            )?,
            lowerings,
        ))
    }

    /// The result of a round that ends so.
    fn exit(
        &mut self,
        machine: &Machine,
        exit: Exit,
        operands: &[Var],
        again: Var,
    ) -> Option<Leveled<Program>> {
        let terms = |variables: &[Var]| Vec::from_iter(variables.iter().map(|&x| NOWHERE.var(x)));
        let mut again = |piece, operands| {
            Some(NOWHERE.apply(NOWHERE.var(again), [self.state(machine, piece, operands)?]))
        };
        let it = match exit {
            Exit::Done | Exit::Go(_) => NOWHERE.var(operands[0]),
            Exit::Call(callee) => again(callee, terms(operands))?,
            Exit::Wait { callee, then } => {
                let (arguments, kept) =
                    operands.split_at(machine.pieces.pieces[callee].parameters.len());
                let (result, with) =
                    (again(callee, terms(arguments))?, |it| [terms(kept), vec![it]].concat());
                if machine.pieces.pieces[then].is_final {
                    return self.own_call(machine.first + then, with(result));
                }
                let [yes, no] =
                    [true, false].map(|it| again(then, with(NOWHERE.node(Kind::Bool(it)))));
                NOWHERE.node(Kind::If([result, yes?, no?]))
            }
        };
        Some(Leveled { it, level: 0 })
    }

    /// The state in which a piece is given these arguments.
    fn state(
        &mut self,
        machine: &Machine,
        piece: usize,
        arguments: Vec<Program>,
    ) -> Option<Program> {
        match &machine.start {
            Some(ty) => self.translator.lemmas.constructed(
                ty.inductive(),
                position(&machine.starts, &piece),
                arguments,
            ),
            None => Some(NOWHERE.tuple(arguments)),
        }
    }

    /// A call of a piece on arguments at level 0.
    fn own_call(&mut self, f: usize, arguments: Vec<Program>) -> Option<Leveled<Program>> {
        let Function { parameters, result, .. } = &self.functions[f];
        let arguments =
            arguments.into_iter().zip(parameters).map(|(it, x)| (Leveled { it, level: 0 }, &x.ty));
        let def = self.definition(f)?;
        self.call(&def, arguments.collect(), result, 0)
    }
}

fn variables(locals: &[Local]) -> Vec<Var> {
    locals.iter().map(|it| Var::fresh(it.var.name())).collect()
}

fn operands(machine: &Machine, exit: Exit) -> Vec<Var> {
    let parameters = |piece: usize| variables(&machine.pieces.pieces[piece].parameters);
    match exit {
        Exit::Done | Exit::Go(_) => vec![Var::fresh("result")],
        Exit::Call(callee) => parameters(callee),
        Exit::Wait { callee, then } => {
            [parameters(callee), variables(machine.pieces.kept(then))].concat()
        }
    }
}

fn tuple_of(variables: &[Var]) -> Pattern {
    Pattern::tuple(variables.iter().map(|&x| NOWHERE.pattern(x)).collect())
}
