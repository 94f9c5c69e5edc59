//! Compiles a term and the constants that it reaches, each once.
//!
//! A constant gets its static object when it is first mentioned and its code later, from a work
//! list, because a chain of definitions may be too long to recurse along.

use rustc_hash::FxHashMap;

use super::code::{Address, Conditions, Program};
use super::value::Value;
use super::{emit, literal, lower};
use crate::calculus::{Constant, Term, Var};

/// The program, and its static object for `t`.
pub fn compile(t: &Term, conditions: Conditions) -> (Program, Value) {
    let mut linker = Linker::default();
    linker.program.conditions = conditions;
    let header = linker.term(t);
    let root = linker.program.statics.constant(header);
    while let Some((constant, object)) = linker.pending.pop() {
        let header = match &constant {
            Constant::Def(definition) => linker.term(definition.body()),
            Constant::Numeral(n) => linker.term(&literal::numeral(*n)),
            Constant::Word(letters) => literal::word(letters, &mut linker.program),
        };
        linker.program.statics.overwrite(object, header, Value::NOTHING);
        if constant.literal_shape().is_some() {
            linker.program.literals.insert(object, constant);
        }
    }
    // Nothing else refers to the root, and an update would keep the whole result alive.
    (linker.program, Value::unique(root.index()))
}

/// Gives values to the names in a term.
#[derive(Default)]
pub struct Linker {
    program: Program,
    variables: FxHashMap<Var, Value>,
    constants: FxHashMap<Constant, Value>,
    /// The constants whose objects have no code yet.
    pending: Vec<(Constant, Value)>,
}

impl Linker {
    pub fn variable(&mut self, var: Var) -> Value {
        *self.variables.entry(var).or_insert_with(|| {
            self.program.free.push(var);
            Value::variable(self.program.free.len() - 1)
        })
    }

    pub fn constant(&mut self, constant: &Constant) -> Value {
        *self.constants.entry(constant.clone()).or_insert_with(|| {
            let object = self.program.statics.constant(Address::BLACK_HOLE);
            self.pending.push((constant.clone(), object));
            object
        })
    }

    /// The header of the object for `t`.
    fn term(&mut self, t: &Term) -> Address {
        let (expr, locals) = lower::lower(t, self);
        emit::emit(&expr, locals, &mut self.program)
    }
}
