//! What a variable stands for while a program is specialised: data, or a function that is known.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::data::Data;
use super::term::{Local, Term};
use crate::base::Name;
use crate::base::persistent::Map;
use crate::calculus::{PartialType, Var};
use crate::expr::{Anchor, Annotation};
use crate::ml::Types;
use crate::program::{Alias, Function, Program, Scope};

/// Functions that were written together, with their ML types.
pub struct Source<'a> {
    pub functions: Vec<Function>,
    pub types: Types<'a>,
}

/// What the names and the types in a program of a source mean.
#[derive(Clone)]
pub struct Frame<'a> {
    pub source: Rc<Source<'a>>,
    /// The general type of the function that was entered, and what its variables stand for.
    pub instance: Rc<(Alias, Vec<PartialType>)>,
    pub locals: Map<Var, Value<'a>>,
}

#[derive(Clone)]
pub enum Value<'a> {
    Data(Term),
    Function(Rc<Closure<'a>>),
    /// A function that gives the [least](Term::least) value.
    Constant {
        takes_the_first: bool,
    },
}

pub struct Closure<'a> {
    pub program: Program,
    pub frame: Frame<'a>,
    /// For an `iterate`, the value that it is to fold in place of its own scrutinee.
    pub subject: Option<Term>,
}

/// A value without its data. Calls whose arguments have the same shapes share one function.
#[derive(PartialEq)]
pub enum Shape {
    Data(Data),
    Function(Anchor, Vec<PartialType>, Vec<Shape>),
    Constant,
}

impl<'a> Source<'a> {
    pub fn of(
        functions: Vec<Function>,
        signature: Option<Annotation>,
        scope: &'a Scope,
    ) -> Option<Rc<Self>> {
        let signature = |it: &Function| signature.clone().filter(|_| it.name == functions[0].name);
        let types = Types::of_functions(&functions, signature, scope);
        types.is_sound().then(|| Rc::new(Self { functions, types }))
    }
}

impl<'a> Frame<'a> {
    /// For a use of the first function at this type.
    pub fn of(source: Rc<Source<'a>>, ty: &PartialType) -> Option<Self> {
        let name = source.functions[0].name;
        let general = Alias::of_scheme(name.name(), source.types.of_variable(name));
        let arguments = general.arguments(ty)?.into_iter().collect::<Option<_>>()?;
        Some(Self { source, instance: Rc::new((general, arguments)), locals: Default::default() })
    }

    pub fn ty(&self, t: &Program) -> PartialType {
        let (general, arguments) = &*self.instance;
        let own = self.source.types.of_term(t);
        // The variables that the type of the function lacks may be anything.
        let given = own.free_variables().into_iter().map(|alpha| {
            let position = general.parameters.iter().position(|&it| it == alpha);
            (alpha, position.map_or(PartialType::church(1), |it| arguments[it].clone()))
        });
        given.fold(own.clone(), |ty, (alpha, argument)| ty.substitute(alpha, &argument))
    }

    pub fn closure(&self, program: &Program, subject: Option<Term>) -> Value<'a> {
        Value::Function(Rc::new(Closure { program: program.clone(), frame: self.clone(), subject }))
    }
}

impl<'a> Closure<'a> {
    /// The variables from outside that it uses, in the order of the text.
    fn captured(&self) -> Vec<(Var, &Value<'a>)> {
        let mut seen = FxHashSet::default();
        let code: Vec<_> = match self.subject {
            Some(_) => self.program.kind().children().skip(1).collect(),
            None => vec![&self.program],
        };
        let variables = code.into_iter().flat_map(Program::nodes).filter_map(Program::as_var);
        variables
            .filter(|&x| seen.insert(x))
            .filter_map(|x| Some((x, self.frame.locals.get(&x)?)))
            .collect()
    }
}

impl Value<'_> {
    pub fn shape(&self) -> Shape {
        match self {
            Self::Data(t) => Shape::Data(t.ty.clone()),
            Self::Constant { .. } => Shape::Constant,
            Self::Function(it) => {
                let subject = it.subject.iter().map(|it| Shape::Data(it.ty.clone()));
                let parts = subject.chain(it.captured().into_iter().map(|it| it.1.shape()));
                Shape::Function(it.program.anchor(), it.frame.instance.1.clone(), parts.collect())
            }
        }
    }

    /// The same value with a new parameter for each piece of data in it, which is `passed` for that.
    pub fn abstracted(&self, name: Name, passed: &mut Vec<(Local, Term)>) -> Self {
        let mut parameter = |name, t: &Term| {
            let name = Name::avoiding(name, |name| passed.iter().any(|it| it.0.var.name() == name));
            let x = Local::new(name, t.ty.clone());
            passed.push((x.clone(), t.clone()));
            x.at(t.span)
        };
        match self {
            Self::Data(t) => Self::Data(parameter(name, t)),
            Self::Constant { .. } => self.clone(),
            Self::Function(it) => {
                let subject = it.subject.as_ref().map(|it| parameter(name, it));
                let captured = it.captured().into_iter();
                let locals = captured.map(|(x, it)| (x, it.abstracted(x.name(), passed))).collect();
                Frame { locals, ..it.frame.clone() }.closure(&it.program, subject)
            }
        }
    }
}

impl Shape {
    /// How many functions lie within one another.
    pub fn height(&self) -> usize {
        let Self::Function(.., parts) = self else { return 0 };
        1 + parts.iter().map(Self::height).max().unwrap_or(0)
    }
}
