//! What a program means, in the plainest way: the oracle for `recursion`, `encode`, `coerce` and `eval`.
//!
//! It shares no code with them. Data is a tree of constructors, branches are tried in order, and
//! an operator is Rust's own. It panics on a program that has no ML type.

use std::rc::Rc;

use super::{Family, Function, Kind, Match, Pattern, PatternKind, Program};
use crate::calculus::{Constant, Var};
use crate::syntax::Operator;
use crate::syntax::surface::MatchKind;

#[derive(Clone)]
pub enum Datum {
    /// The position of a constructor in its family, and its fields.
    Data(Family, usize, Rc<[Datum]>),
    Function(Rc<dyn Fn(Datum) -> Datum>),
}

type Environment = im::HashMap<Var, Datum>;

pub fn interpret(program: &Program) -> Datum {
    value(program, &Environment::new())
}

fn value(t: &Program, env: &Environment) -> Datum {
    let part = |t| value(t, env);
    match t.kind() {
        Kind::Var(x) => env[x].clone(),
        Kind::Def(def) => match (def.as_constructor(), def.fun()) {
            (Some((data, position)), _) => constructor(&Family::Declared(data.clone()), position),
            (_, Some(fun)) => recursive(fun.functions.as_slice().into(), 0),
            // As λs, the prelude's constructors would give values that `==` cannot open.
            _ if let Some((family, position)) = Family::of_built_in(def.name().as_str()) => {
                constructor(&family, position)
            }
            _ => interpret(def.program().expect("no proof defined it")),
        },
        Kind::Literal(it) => literal(it),
        Kind::Bool(it) => boolean(*it),
        Kind::Hole(name) | Kind::StandIn(name) => panic!("`{name}` has no value"),
        Kind::Lam(pattern, _, body) => {
            let (pattern, body, env) = (pattern.clone(), body.clone(), env.clone());
            function(move |it| value(&body, &bind(&pattern, &it, &env).expect("it cannot fail")))
        }
        Kind::App([t, u], _) => part(t).apply(part(u)),
        Kind::If([test, t, u]) => part(if part(test).is_true() { t } else { u }),
        Kind::Let(pattern, [t, body]) => {
            value(body, &bind(pattern, &part(t), env).expect("it cannot fail"))
        }
        Kind::Pair(parts) => data(&Family::Tuple, "(,)", parts.iter().map(part)),
        Kind::List(parts) => prefixed(parts.iter().map(part), data(&Family::List, "[]", [])),
        Kind::Infix(operator @ (Operator::Or | Operator::And), _, [t, u]) => match part(t) {
            left if left.is_true() == (*operator == Operator::Or) => left,
            _ => part(u),
        },
        Kind::Infix(operator, _, [t, u]) => operate(*operator, part(t), part(u)),
        Kind::Match(it) => choose(it, &part(&it.scrutinee), env),
        Kind::Annotated(t, _) | Kind::TypeLam(_, t) | Kind::TypeApp(t, _) => part(t),
    }
}

/// One of some functions that call one another, by its clauses.
pub fn recursive(functions: Rc<[Function]>, position: usize) -> Datum {
    watched(functions, position, Rc::new(|_, call| call()))
}

/// It is given the arguments of each call, and makes the call.
pub type Watcher = Rc<dyn Fn(&[Datum], &dyn Fn() -> Datum) -> Datum>;

pub fn watched(functions: Rc<[Function]>, position: usize, watcher: Watcher) -> Datum {
    let arity = functions[position].opened().0.len();
    let body = move |arguments: Vec<Datum>| {
        let named =
            |(k, it): (usize, &Function)| (it.name, watched(functions.clone(), k, watcher.clone()));
        let env = functions.iter().enumerate().map(named).collect();
        let function = value(&functions[position].program, &env);
        watcher(&arguments, &|| {
            arguments.iter().cloned().fold(function.clone(), |f, it| f.apply(it))
        })
    };
    curried(arity, Vec::new(), Rc::new(body))
}

fn choose(it: &Match, scrutinee: &Datum, env: &Environment) -> Datum {
    let family = it.branches[0].pattern.family();
    let scrutinee = match family.filter(|_| it.kind == MatchKind::Iterate) {
        Some(family) => scrutinee.with_recursive_fields(&family, |field| choose(it, field, env)),
        None => scrutinee.clone(),
    };
    let mut branches = it.branches.iter();
    let taken = branches.find_map(|it| Some((&it.body, bind(&it.pattern, &scrutinee, env)?)));
    let (body, env) = taken.expect("a branch matches");
    value(body, &env)
}

/// `env` with the variables of the pattern, if it matches.
fn bind(pattern: &Pattern, datum: &Datum, env: &Environment) -> Option<Environment> {
    match &pattern.kind {
        PatternKind::Var { var, .. } => Some(env.update(*var, datum.clone())),
        PatternKind::Wildcard => Some(env.clone()),
        PatternKind::Literal(it) => {
            let family = pattern.family()?;
            (literal(it).spine(&family) == datum.spine(&family)).then(|| env.clone())
        }
        PatternKind::Constructor { family, position, fields, .. } => {
            let (_, parts) = Some(datum.open(family)).filter(|it| it.0 == *position)?;
            let mut pairs = fields.iter().zip(parts.iter());
            pairs.try_fold(env.clone(), |env, (field, part)| bind(field, part, &env))
        }
    }
}

fn operate(operator: Operator, left: Datum, right: Datum) -> Datum {
    let test = |holds: fn(&usize, &usize) -> bool| boolean(holds(&left.count(), &right.count()));
    let number = |of: fn(usize, usize) -> usize| numeral(of(left.count(), right.count()));
    match operator {
        Operator::Or | Operator::And => unreachable!("its second side may not be needed"),
        Operator::Equal | Operator::Unequal if matches!(left, Datum::Data(..)) => {
            boolean(left.equals(&right) == (operator == Operator::Equal))
        }
        Operator::Equal => test(usize::eq),
        Operator::Unequal => test(usize::ne),
        Operator::Less => test(usize::lt),
        Operator::AtMost => test(usize::le),
        Operator::Greater => test(usize::gt),
        Operator::AtLeast => test(usize::ge),
        Operator::Cons => prefixed([left].into_iter(), right),
        Operator::Concat => prefixed(left.elements().into_iter(), right),
        Operator::Plus => number(|m, n| m + n),
        Operator::Minus => number(usize::saturating_sub),
        Operator::Times => number(|m, n| m * n),
        Operator::Quotient => number(|m, n| m.checked_div(n).unwrap_or(0)),
        Operator::Remainder => number(|m, n| m.checked_rem(n).unwrap_or(0)),
    }
}

fn data(family: &Family, constructor: &str, fields: impl IntoIterator<Item = Datum>) -> Datum {
    let position = family.position_of(constructor).expect("the family has it");
    Datum::Data(family.clone(), position, fields.into_iter().collect())
}

fn boolean(value: bool) -> Datum {
    data(&Family::Bool, if value { "T" } else { "F" }, [])
}

fn numeral(n: usize) -> Datum {
    (0..n).fold(data(&Family::Numeral, "0", []), |n, _| data(&Family::Numeral, "succ", [n]))
}

fn literal(literal: &Constant) -> Datum {
    match literal {
        Constant::Numeral(n) => numeral(*n as usize),
        Constant::Word(bits) => bits.iter().rfold(data(&Family::Word, "\"\"", []), |rest, &bit| {
            data(&Family::Word, if bit { "cons1" } else { "cons0" }, [rest])
        }),
        Constant::Def(_) => unreachable!("a name is no literal"),
    }
}

fn prefixed(elements: impl DoubleEndedIterator<Item = Datum>, tail: Datum) -> Datum {
    elements.rfold(tail, |tail, head| data(&Family::List, "cons", [head, tail]))
}

fn function(body: impl Fn(Datum) -> Datum + 'static) -> Datum {
    Datum::Function(Rc::new(body))
}

/// Takes `arity` arguments one by one, after those that it has.
fn curried(arity: usize, has: Vec<Datum>, body: Rc<dyn Fn(Vec<Datum>) -> Datum>) -> Datum {
    if arity == 0 {
        return body(has);
    }
    function(move |next| curried(arity - 1, [&has[..], &[next]].concat(), body.clone()))
}

fn constructor(family: &Family, position: usize) -> Datum {
    let (arity, family) = (family.fields(position).len(), family.clone());
    curried(arity, vec![], Rc::new(move |it| Datum::Data(family.clone(), position, it.into())))
}

impl Datum {
    /// As a function, data is its own fold: it takes one argument for each constructor.
    pub fn apply(&self, argument: Self) -> Self {
        match self {
            Self::Function(body) => body(argument),
            Self::Data(family, ..) => {
                let (arity, family, data) =
                    (family.positions().len(), family.clone(), self.clone());
                curried(arity - 1, vec![argument], Rc::new(move |it| data.fold(&family, &it)))
            }
        }
    }

    fn fold(&self, family: &Family, steps: &[Self]) -> Self {
        let folded = self.with_recursive_fields(family, |field| field.fold(family, steps));
        let (position, fields) = folded.open(family);
        fields.iter().cloned().fold(steps[position].clone(), |step, field| step.apply(field))
    }

    /// Its constructor and fields. As data, a function is what it makes of the constructors.
    fn open(&self, family: &Family) -> (usize, Rc<[Self]>) {
        match self {
            Self::Data(_, position, fields) => (*position, fields.clone()),
            Self::Function(_) => {
                let constructors = family.positions().map(|it| constructor(family, it));
                constructors.fold(self.clone(), |it, next| it.apply(next)).open(family)
            }
        }
    }

    fn with_recursive_fields(&self, family: &Family, change: impl Fn(&Self) -> Self) -> Self {
        let (position, fields) = self.open(family);
        let field = |(it, is_recursive)| if is_recursive { change(it) } else { Self::clone(it) };
        let fields = fields.iter().zip(family.fields(position)).map(field);
        Self::Data(family.clone(), position, fields.collect())
    }

    /// Itself, its last field, the last field of that, and so on.
    fn cells(&self, family: &Family) -> impl Iterator<Item = (usize, Rc<[Self]>)> {
        std::iter::successors(Some(self.open(family)), |it| Some(it.1.last()?.open(family)))
    }

    fn spine(&self, family: &Family) -> Vec<usize> {
        self.cells(family).map(|it| it.0).collect()
    }

    pub fn count(&self) -> usize {
        self.cells(&Family::Numeral).count() - 1
    }

    pub fn elements(&self) -> Vec<Self> {
        self.cells(&Family::List).filter_map(|it| it.1.first().cloned()).collect()
    }

    /// The number of its constructors that have a recursive field.
    pub fn size(&self) -> usize {
        let Self::Data(family, position, fields) = self else { panic!("it is no data") };
        usize::from(family.fields(*position).contains(&true))
            + fields.iter().map(Self::size).sum::<usize>()
    }

    /// Whether the two are the same data. At least one must show its constructors.
    pub fn equals(&self, other: &Self) -> bool {
        let ((Self::Data(family, ..), _) | (_, Self::Data(family, ..))) = (self, other) else {
            return false;
        };
        let ((own, fields), (position, others)) = (self.open(family), other.open(family));
        own == position && fields.iter().zip(others.iter()).all(|(a, b)| a.equals(b))
    }

    pub fn is_true(&self) -> bool {
        Family::Bool.constructor(self.open(&Family::Bool).0) == "T"
    }
}
