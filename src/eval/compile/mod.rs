//! Compiles a term and the constants that it reaches, each once.
//!
//! A constant gets its static object when it is first mentioned and its code later, from a work
//! list, because a chain of definitions may be too long to recurse along.

mod emit;
mod expr;
mod literal;
mod lower;
mod scope;
mod tabulate;

use rustc_hash::FxHashMap;

use self::scope::Scope;
use super::address::Address;
use super::code::Program;
use super::registers::Registers;
use super::value::Value;
use crate::calculus::{Constant, Term, Var};

/// What is known about the condition of every `if` that will be run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conditions {
    /// It evaluates to `T` or `F`, so a branch may lead straight into the code that awaits it.
    Decided,
    /// The `if` may have to be read back, so each branch must return its own value.
    MayStick,
}

/// The program, and its static object for `t`. Variables may be kept in `registers`.
pub fn compile(t: &Term, conditions: Conditions, registers: Registers) -> (Program, Value) {
    let mut linker = Linker::default();
    let header_for = |t: &Term, linker: &mut Linker| {
        let (expr, locals) = lower::lower(t, linker);
        emit::emit(&expr, Scope::new(locals, registers), conditions, &mut linker.program)
    };
    let header = header_for(t, &mut linker);
    let root = linker.program.statics.constant(header);
    while let Some((constant, object)) = linker.pending.pop() {
        let header = match &constant {
            Constant::Def(definition) => header_for(definition.body(), &mut linker),
            &Constant::Numeral(n @ ..=literal::LARGEST) => {
                literal::numeral(n, &mut linker.program.code)
            }
            &Constant::Numeral(n) => header_for(&literal::sum(n), &mut linker),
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
struct Linker {
    program: Program,
    variables: FxHashMap<Var, Value>,
    constants: FxHashMap<Constant, Value>,
    /// The constants whose objects have no code yet.
    pending: Vec<(Constant, Value)>,
}

impl Linker {
    fn variable(&mut self, var: Var) -> Value {
        *self.variables.entry(var).or_insert_with(|| {
            self.program.free.push(var);
            Value::variable(self.program.free.len() - 1)
        })
    }

    fn constant(&mut self, constant: &Constant) -> Value {
        *self.constants.entry(constant.clone()).or_insert_with(|| {
            let object = self.program.statics.constant(Address::BLACK_HOLE);
            self.pending.push((constant.clone(), object));
            object
        })
    }
}
