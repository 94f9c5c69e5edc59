//! The loop that runs a machine.
//!
//! ```text
//! round = λlower again (a, b). case lower (start a b) of Done r → r | Call a b → again (a, b)
//!
//! f = λa b. let ((a, b), n1, n2) = sized (a, b) in
//!           share (λk. rounds n1 (λagain. round (lower (bits k)) again) (λ_. 0) (lift a, lift b)) n2
//! ```
//!
//! A round is the paper's `Step`. The step of a loop may use one variable from outside. That holds the
//! size k of the first arguments, from which each round makes its own `lower`, and those that are fixed.
//!
//! `again` is linear. A round may call it several times only if it gives a boolean, since the parts
//! of an `if` share it. Several calls that give other data need a stack of frames in the state.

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

/// The function for one round, and what it takes before `again` and a state.
struct Round {
    def: Def,
    lowerings: Vec<Lowering>,
    /// The fixed parameters that it needs up to its call, and those that it needs after it.
    fixed: [Vec<Local>; 2],
}

impl Compiler<'_> {
    pub(super) fn looped(&mut self, machine: &Machine) -> Option<Leveled<Program>> {
        let Function { name, parameters, result, .. } = &self.functions[machine.entry];
        let round = self.round(machine)?;
        let rounds = self.budget(
            (Name::new(&format!("{name}_rounds")), "enough rounds for arguments of size n"),
            &machine.rounds,
        )?;
        let (given, copies) = (variables(parameters), variables(parameters));
        let [n1, n2] = ["n1", "n2"].map(Var::fresh);
        let copied = || parameters.iter().zip(copies.iter().copied());

        // The step is given the size, and the fixed parameters that a round needs.
        let numeral = Data::of(&PartialType::church(1), self.translator.lemmas.scope)?;
        let size = Local::new(Name::new("k"), numeral.clone());
        let needed =
            copied().filter(|(x, _)| round.fixed.iter().flatten().any(|it| it.var == x.var));
        let (outside, values): (Vec<_>, Vec<_>) =
            [(size, n2)].into_iter().chain(needed.map(|(x, it)| (x.clone(), it))).unzip();
        let shared = Local::new(
            Name::new(if outside.len() == 1 { "k" } else { "p" }),
            Data::tuple(outside.iter().map(|it| it.ty.clone())),
        );
        let sharing = cost(shared.ty.partial(), self.translator.lemmas.scope)?;
        let step = self.step(machine, &round, &shared, &outside)?;

        // From the level of the sizes. The loop itself costs a §.
        let iterated = rounds.level.max(sharing);
        let level = iterated + 1 + step.level;
        let changing = copied().filter(|(x, _)| !machine.pieces.is_fixed(x));
        let deepened = |(x, copy): (&Local, Var)| self.raised(NOWHERE.var(copy), &x.ty, 0, level);
        let mut first: Vec<_> = changing.map(deepened).collect::<Option<_>>()?;
        first.extend(machine.stack.as_ref().map(|_| NOWHERE.node(Kind::List(Vec::new()))));
        let first = self.state(machine, 0, first)?;

        let size = self.raised(NOWHERE.var(n1), &numeral, 0, iterated - rounds.level)?;
        let never = NOWHERE
            .abstracted([NOWHERE.ignored()], self.translator.lemmas.any_value(result.partial())?);
        let mut body = NOWHERE.call(rounds.it, [size, step.it, never, first]);
        if !round.lowerings.is_empty() || outside.len() > 1 {
            let value =
                self.raised(NOWHERE.tuple(terms(&values)), &shared.ty, 0, iterated - sharing)?;
            let share = share(&mut self.translator.lemmas, shared.ty.partial())?;
            body = NOWHERE.call(share, [NOWHERE.function(&[shared.var], body), value]);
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
        let arguments = NOWHERE.tuple(terms(given));
        let pattern = Pattern::tuple(vec![tuple_of(copies), tuple_of(&sizes)]);
        let bound = NOWHERE.call(sized(lemmas, ty.partial())?, [arguments]);
        Some(Leveled {
            it: NOWHERE.node(Kind::Let(pattern.into(), [bound, it])),
            level: level + cost(ty.partial(), lemmas.scope)?,
        })
    }

    /// The step of the loop. It has only `shared` free, which is the tuple of `outside`: the size,
    /// and some fixed parameters. Its level is that of a round, seen from there.
    fn step(
        &mut self,
        machine: &Machine,
        Round { def, lowerings, fixed }: &Round,
        shared: &Local,
        outside: &[Local],
    ) -> Option<Leveled<Program>> {
        let is_copied = lowerings.len() > 1 || !fixed[1].is_empty();
        let copies = match (is_copied, outside) {
            (false, [_]) => vec![vec![shared.var]],
            _ => Vec::from_iter((0..=u8::from(is_copied)).map(|_| variables(outside))),
        };
        let (mut arguments, mut level) = (Vec::new(), 0);
        if !lowerings.is_empty() {
            let bits = self.bits(machine, lowerings)?;
            level = bits.level + 1;
            for (it, copy) in lowerings.iter().zip(&copies) {
                let lower = lower(&mut self.translator.lemmas, it.ty.partial(), it.levels)?;
                arguments.push(
                    NOWHERE.call(lower, [NOWHERE.call(bits.it.clone(), [NOWHERE.var(copy[0])])]),
                );
            }
        }
        for (fixed, copy) in fixed.iter().zip(&copies) {
            for x in fixed {
                let own = copy[outside.iter().position(|it| it.var == x.var)?];
                arguments.push(self.raised(NOWHERE.var(own), &x.ty, 0, level)?);
            }
        }

        let (again, lemmas) = (Var::fresh("again"), &mut self.translator.lemmas);
        let mut body = NOWHERE.call(def.clone(), arguments.into_iter().chain([NOWHERE.var(again)]));
        let mut bound = NOWHERE.var(shared.var);
        if is_copied {
            bound = NOWHERE.call(dup(lemmas, shared.ty.partial(), 2)?, [bound]);
            level += cost(shared.ty.partial(), lemmas.scope)?;
        }
        if is_copied || outside.len() > 1 {
            let pattern = Pattern::tuple(copies.iter().map(|it| tuple_of(it)).collect());
            body = NOWHERE.node(Kind::Let(pattern.into(), [bound, body]));
        }
        Some(Leveled { it: NOWHERE.function(&[again], body), level })
    }

    /// The function from the size of the first arguments to the bound for each `lower`.
    fn bits(&mut self, machine: &Machine, lowerings: &[Lowering]) -> Option<Leveled<Def>> {
        let (name, scope) = (self.functions[machine.entry].name, self.translator.lemmas.scope);
        let weight =
            lowerings.iter().filter_map(|it| bits_for_each_node(it.ty.partial(), scope)).max()?;
        let bits = &(machine.size.clone() + Polynomial::number(1u8)) * &Polynomial::number(weight);
        self.budget(
            (Name::new(&format!("{name}_bits")), "enough bits for what a round lowers"),
            &bits,
        )
    }

    fn round(&mut self, machine: &Machine) -> Option<Round> {
        let Function { name, result, .. } = &self.functions[machine.entry];
        let (parameters, again) = (&self.functions[machine.step].parameters, Var::fresh("again"));
        let (before, parameters) =
            parameters.split_at(parameters.partition_point(|it| machine.pieces.is_fixed(it)));
        let finals = machine.exits.iter().filter_map(|it| match *it {
            Exit::Wait { then, .. } if machine.pieces.pieces[then].is_final => Some(then),
            _ => None,
        });
        let fixed = [before.to_vec(), machine.pieces.fixed_in(&Vec::from_iter(finals))];
        // A final piece is called with the variables of `fixed[1]` themselves.
        let (before, state) = (variables(before), variables(parameters));
        let next = self.own_call(machine.step, terms(&[&before[..], &state].concat()))?;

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
        let taken = lowerings
            .iter()
            .map(|it| it.var)
            .chain(before)
            .chain(fixed[1].iter().map(|it| it.var))
            .chain([again])
            .map(|x| NOWHERE.pattern(x));
        let program = NOWHERE.abstracted(taken.chain([tuple_of(&state)]), body);
        let state = Data::tuple(parameters.iter().map(|it| it.ty.clone()));
        let run = linear([state.partial().clone()], result.partial().clone());
        let lowers = lowerings
            .iter()
            .map(|it| linear([it.ty.partial().para(it.levels)], it.ty.partial().clone()));
        let given = fixed.iter().flatten().map(|it| it.ty.partial().clone());
        let ty = linear(lowers.chain(given).chain([run.clone()]), run);
        let purpose = (
            Name::new(&format!("{name}_round")),
            "one round, where `again` is the rounds that are left",
        );
        Some(Round { def: self.helper(purpose, ty, program)?, lowerings, fixed })
    }

    /// The result of a round that ends so.
    fn exit(
        &mut self,
        machine: &Machine,
        exit: Exit,
        operands: &[Var],
        again: Var,
    ) -> Option<Leveled<Program>> {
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
                    let fixed =
                        machine.pieces.fixed_in(&[then]).into_iter().map(|it| NOWHERE.var(it.var));
                    return self
                        .own_call(machine.first + then, fixed.chain(with(result)).collect());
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

fn terms(variables: &[Var]) -> Vec<Program> {
    variables.iter().map(|&x| NOWHERE.var(x)).collect()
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
