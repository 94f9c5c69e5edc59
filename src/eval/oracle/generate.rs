//! Random terms, of a kind for each fast path. They name values, use them again, and use them in
//! branches that cannot be reached, since that is where a count of uses goes wrong.

use super::terms::{all, app, define, free, lam, no, not, numeral, omega, word, yes};
use crate::base::choices::Choices;
use crate::calculus::{Arrow, Term, Type};

#[derive(Debug)]
pub struct Case {
    pub term: Term,
    /// Of System F, but for its § and its arrows, which the evaluator ignores.
    pub ty: Option<Type>,
}

pub type Generator = fn(&mut Choices) -> Case;

pub const GENERATORS: [Generator; 10] =
    [circuit, chain, laziness, calls, arguments, letters, iteration, structures, data, untyped];

/// Nests of `if`s, on more inputs than one table has and enough to be copied as a block.
pub fn circuit(choices: &mut Choices) -> Case {
    let inputs = 1 + choices.below(10);
    Builder::new(choices, GATES).program(inputs, |it| it.boolean(4))
}

/// `let`s in a row, each of a gate or two on those before it.
pub fn chain(choices: &mut Choices) -> Case {
    let (inputs, length) = (choices.below(4), 2 + choices.below(4));
    Builder::new(choices, GATES).program(inputs, |it| it.chain(length))
}

/// Those, after a `let` that never ends and so must wait until it is needed.
pub fn laziness(choices: &mut Choices) -> Case {
    let inputs = choices.below(4);
    Builder::new(choices, CALLS)
        .program(inputs, |it| app!(it.lambda(Sort::Bool, |it| it.chain(2)), omega()))
}

/// Functions that are named, passed on, and called any number of times.
pub fn calls(choices: &mut Choices) -> Case {
    let inputs = choices.below(3);
    Builder::new(choices, CALLS).program(inputs, |it| it.boolean(4))
}

/// Calls of an unknown function that starts by testing its argument.
pub fn arguments(choices: &mut Choices) -> Case {
    let inputs = 1 + choices.below(3);
    let forms = &[Form::Apply, Form::Apply, Form::Apply, Form::If, Form::DeadBranch, Form::Let];
    Builder::new(choices, forms).program(inputs, |it| {
        app!(opaque(it.lambda(Sort::Function, |it| it.boolean(3))), it.test(3))
    })
}

/// A word that is put together from closures, whose constructors test their argument or return it.
pub fn letters(choices: &mut Choices) -> Case {
    let inputs = choices.below(3);
    Builder::new(choices, GATES).program(inputs, |it| {
        let cons = lam!(b w f0 f1 x => app!(Term::conditional(b, f1, f0), app!(w, f0, f1, x)));
        let [cons0, cons1] = [
            lam!(w f0 f1 x => app!(f0, app!(w, f0, f1, x))),
            lam!(w f0 f1 x => app!(f1, app!(w, f0, f1, x))),
        ];
        let letters = (0..it.choices.below(5)).fold(word(""), |rest, _| {
            let chosen = app!(cons, it.boolean(1));
            app!(opaque(it.choices.of(&[cons0.clone(), cons1.clone(), chosen])), rest)
        });
        let [f0, f1] =
            [it.test(2), it.test(2)].map(|test| it.choices.of(&[lam!(b => b), not(), test]));
        // The second reading meets the closures that the first has left.
        let twice = lam!(w f0 f1 x => app!(w, f1, f0, app!(w, f0, f1, x)));
        app!(opaque(twice), letters, f0, f1, it.boolean(2))
    })
}

/// A numeral applied to a function that starts by testing its argument.
pub fn iteration(choices: &mut Choices) -> Case {
    let (inputs, rounds) = (choices.below(4), numeral(choices.below(8) as u32));
    Builder::new(choices, &[Form::If, Form::If, Form::Gate, Form::Iterate])
        .program(inputs, |it| app!(rounds, it.test(3), it.boolean(1)))
}

/// Pairs, lists and sums, which are named, and taken apart any number of times.
pub fn structures(choices: &mut Choices) -> Case {
    let inputs = choices.below(3);
    let forms = &[Form::Open, Form::Open, Form::LetStructure, Form::If, Form::Apply, Form::Call];
    Builder::new(choices, forms).program(inputs, |it| it.let_structure(3))
}

/// A numeral or a word, with literals among its constructors.
pub fn data(choices: &mut Choices) -> Case {
    let constructors = 1 + choices.below(2);
    let mut builder = Builder::new(choices, CALLS);
    builder.scope = [vec![Sort::Constructor; constructors], vec![Sort::Tail]].concat();
    let term = (0..=constructors).fold(builder.tail(4), |body, _| Term::lam("f", body));
    Case { term, ty: Some(Type::church(constructors as u32)) }
}

/// Any term at all, rich in redexes. It may be open or stuck.
pub fn untyped(choices: &mut Choices) -> Case {
    fn term(choices: &mut Choices, fuel: u32, binders: usize) -> Term {
        let form = if fuel == 0 { choices.below(9) } else { 5 + choices.below(20) };
        let mut part = |binders| term(choices, fuel - 1, binders);
        match form {
            0 | 1 => Term::boolean(form == 1),
            2..=6 => Term::bound(choices.below(binders.min(5)) as u32),
            7 => numeral(choices.below(20) as u32),
            8 => word(choices.of(&["", "0", "10", "011"])),
            9..=11 => Term::lam("x", part(binders + 1)),
            12..=15 => app!(part(binders), part(binders)),
            16..=20 => app!(Term::lam("y", part(binders + 1)), part(binders)),
            21..=23 => Term::conditional(part(binders), part(binders), part(binders)),
            _ => define(Term::lam("z", part(1))),
        }
    }
    Case { term: Term::lam("a", term(choices, 5, 2)).instantiate(&free("b")), ty: None }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Bool,
    /// Bool ⊸ Bool
    Function,
    /// The `f` of a numeral or a word.
    Constructor,
    /// Its `x`, or what is built on that.
    Tail,
    Structure(Structure),
    /// A λ of a structure that is being written.
    Own,
}

/// Of booleans.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Structure {
    Pair,
    List,
    Sum,
}

const STRUCTURES: [Structure; 3] = [Structure::Pair, Structure::List, Structure::Sum];

/// A way to make a boolean.
#[derive(Clone, Copy)]
enum Form {
    If,
    Gate,
    DeadBranch,
    Let,
    /// Binds a boolean by a call.
    Call,
    LetFunction,
    Apply,
    All,
    Iterate,
    LetStructure,
    /// Takes a structure apart.
    Open,
}

const GATES: &[Form] = &[Form::If, Form::Gate, Form::Gate, Form::DeadBranch, Form::Let];

const CALLS: &[Form] = {
    use Form::*;
    &[If, Gate, DeadBranch, Let, Call, LetFunction, Apply, Apply, All, Iterate]
};

struct Builder<'c> {
    choices: &'c mut Choices,
    forms: &'static [Form],
    /// Innermost last.
    scope: Vec<Sort>,
}

impl<'c> Builder<'c> {
    fn new(choices: &'c mut Choices, forms: &'static [Form]) -> Self {
        Self { choices, forms, scope: Vec::new() }
    }

    /// `body` on some inputs: booleans, thunks, and at times a variable on which `if`s stick.
    fn program(mut self, inputs: usize, body: impl FnOnce(&mut Self) -> Term) -> Case {
        self.scope = vec![Sort::Bool; inputs];
        let is_function = inputs > 0 && self.choices.below(6) == 5;
        let (mut term, thunks_in_eight) = (body(&mut self), self.choices.of(&[0, 1, 7]));
        for _ in usize::from(is_function)..inputs {
            let value = self.choices.of(&[no(), yes()]);
            let is_thunk = self.choices.below(8) < thunks_in_eight;
            let input = if is_thunk { app!(opaque(lam!(b => b)), value) } else { value };
            term = app!(opaque(Term::lam("x", term)), input);
        }
        if !is_function {
            return Case { term, ty: Some(Type::boolean()) };
        }
        let ty = Type::arrow(Arrow::Linear, Type::boolean(), Type::boolean());
        Case { term: Term::lam("x", term), ty: Some(ty) }
    }

    fn boolean(&mut self, fuel: u32) -> Term {
        let Some(fuel) = fuel.checked_sub(1).filter(|_| self.choices.below(8) > 0) else {
            let variable = self.variable(Sort::Bool).filter(|_| self.choices.below(8) > 0);
            return variable.unwrap_or_else(|| self.choices.of(&[no(), yes()]));
        };
        let part = |it: &mut Self| it.boolean(fuel);
        match self.choices.of(self.forms) {
            Form::If => Term::conditional(part(self), part(self), part(self)),
            Form::Gate => match self.choices.below(4) {
                0 => app!(not(), part(self)),
                1 => app!(and(), part(self), part(self)),
                2 => app!(or(), part(self), part(self)),
                _ => app!(xor(), part(self), part(self)),
            },
            Form::DeadBranch => match self.choices.below(4) {
                0 => app!(and(), no(), part(self)),
                1 => app!(or(), yes(), part(self)),
                2 => Term::conditional(no(), part(self), part(self)),
                _ => Term::conditional(app!(not(), no()), part(self), part(self)),
            },
            Form::Let => app!(self.lambda(Sort::Bool, part), part(self)),
            Form::Call => app!(opaque(self.lambda(Sort::Bool, part)), part(self)),
            Form::LetFunction => app!(self.lambda(Sort::Function, part), self.function(fuel)),
            Form::Apply => app!(self.function(fuel), part(self)),
            Form::All => app!(all(), self.function(fuel)),
            Form::Iterate => {
                app!(numeral(self.choices.below(4) as u32), self.function(fuel), part(self))
            }
            Form::LetStructure => self.let_structure(fuel),
            Form::Open => {
                let kind = self.choices.of(&STRUCTURES);
                let variable = self.variable(Sort::Structure(kind));
                let subject = variable.unwrap_or_else(|| opaque(self.structure(kind, fuel)));
                let of_two = self.lambda(Sort::Bool, |it| it.lambda(Sort::Bool, part));
                match kind {
                    Structure::Pair => app!(subject, of_two),
                    Structure::List => app!(subject, of_two, part(self)),
                    Structure::Sum => app!(subject, self.function(fuel), self.function(fuel)),
                }
            }
        }
    }

    fn let_structure(&mut self, fuel: u32) -> Term {
        let kind = self.choices.of(&STRUCTURES);
        let user = self.lambda(Sort::Structure(kind), |it| it.boolean(fuel));
        let (value, hidden) = (self.structure(kind, fuel), self.choices.below(2) == 1);
        app!(if hidden { opaque(user) } else { user }, value)
    }

    /// At times it is written as a function of one of its parts, whose λ is then in the same row.
    fn structure(&mut self, kind: Structure, fuel: u32) -> Term {
        if self.choices.below(4) == 3 {
            let maker = self.lambda(Sort::Bool, |it| it.structure(kind, fuel));
            return app!(opaque(maker), self.boolean(1));
        }
        let part = |it: &mut Self| it.boolean(fuel.min(2));
        self.lambda(Sort::Own, |it| match kind {
            Structure::Pair => app!(Term::bound(0), part(it), part(it)),
            Structure::List => it.lambda(Sort::Own, |it| {
                let length = it.choices.below(4);
                (0..length).fold(Term::bound(0), |rest, _| app!(Term::bound(1), part(it), rest))
            }),
            Structure::Sum => {
                it.lambda(Sort::Own, |it| app!(Term::bound(it.choices.below(2) as u32), part(it)))
            }
        })
    }

    fn chain(&mut self, length: usize) -> Term {
        let fuel = 1 + self.choices.below(2) as u32;
        match length.checked_sub(1) {
            Some(rest) => app!(self.lambda(Sort::Bool, |it| it.chain(rest)), self.boolean(fuel)),
            None => self.boolean(fuel + 1),
        }
    }

    fn function(&mut self, fuel: u32) -> Term {
        match self.choices.below(4) {
            0 => self.lambda(Sort::Bool, |it| it.boolean(fuel)),
            1 => opaque(self.test(fuel)),
            _ => self.variable(Sort::Function).unwrap_or_else(|| self.test(fuel)),
        }
    }

    /// A function that starts by testing its argument, or at times another variable.
    fn test(&mut self, fuel: u32) -> Term {
        let branch = |it: &mut Self| {
            let fuel = it.choices.below(fuel.max(1) as usize);
            it.boolean(fuel as u32)
        };
        self.lambda(Sort::Bool, |it| {
            let tested = if it.choices.below(4) < 3 { Term::bound(0) } else { it.boolean(0) };
            Term::conditional(tested, branch(it), branch(it))
        })
    }

    fn tail(&mut self, fuel: u32) -> Term {
        let variable = |it: &mut Self, sort| it.variable(sort).expect("`data` binds one");
        let Some(fuel) = fuel.checked_sub(1) else { return variable(self, Sort::Tail) };
        let part = |it: &mut Self| it.tail(fuel);
        let (f, count) = (variable(self, Sort::Constructor), self.choices.below(5) as u32);
        match self.choices.below(9) {
            0 => app!(f, part(self)),
            1..=3 => app!(numeral(count), f, part(self)),
            4 => app!(word("011"), f, variable(self, Sort::Constructor), part(self)),
            5 => app!(numeral(count % 3), self.lambda(Sort::Tail, part), part(self)),
            6 => app!(self.lambda(Sort::Tail, part), part(self)),
            7 => app!(opaque(self.lambda(Sort::Tail, part)), part(self)),
            _ => Term::conditional(self.boolean(2), part(self), part(self)),
        }
    }

    fn lambda(&mut self, sort: Sort, body: impl FnOnce(&mut Self) -> Term) -> Term {
        self.scope.push(sort);
        let body = body(self);
        self.scope.pop();
        Term::lam("x", body)
    }

    /// Often one of the nearest, so that it is used again.
    fn variable(&mut self, sort: Sort) -> Option<Term> {
        let own = (0..).zip(self.scope.iter().rev()).filter(|&(_, &own)| own == sort);
        let most = self.choices.of(&[2, usize::MAX]);
        let indices: Vec<_> = own.map(|(index, _)| index).take(most).collect();
        (!indices.is_empty()).then(|| Term::bound(self.choices.of(&indices)))
    }
}

/// The same function, but the compiler cannot see that, and so leaves its variable in a register.
fn opaque(function: Term) -> Term {
    app!(numeral(1), function)
}

fn and() -> Term {
    define(lam!(a b => Term::conditional(a, b, no())))
}

fn or() -> Term {
    define(lam!(a b => Term::conditional(a, yes(), b)))
}

fn xor() -> Term {
    define(lam!(a b => Term::conditional(a, app!(not(), b), b)))
}
