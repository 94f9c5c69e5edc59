//! Finds the expressions that are functions of a few booleans.

use super::expr::{Atom, Expr, LetKind};
use super::scope::Scope;
use crate::eval::registers::Registers;
use crate::eval::table::{Inputs, Rows, Table};

/// Each `if` of a nest is tried in turn, so without a bound the work would be quadratic.
const MOST_NODES: u32 = 32;

/// The table of an expression whose code has just been emitted, and reads `live`. It reads no
/// more than that, or a variable of a dead branch would be kept for its sake alone.
pub fn tabulate<'e>(expr: &'e Expr, scope: &Scope<'e>, live: Registers) -> Option<Table> {
    let mut tabulator = Tabulator { scope, live, inputs: Inputs::NONE, nodes_left: MOST_NODES };
    let rows = tabulator.rows(expr)?;
    Some(Table { inputs: tabulator.inputs, rows })
}

struct Tabulator<'s, 'e> {
    scope: &'s Scope<'e>,
    live: Registers,
    inputs: Inputs,
    nodes_left: u32,
}

impl<'e> Tabulator<'_, 'e> {
    fn rows(&mut self, expr: &'e Expr) -> Option<Rows> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        match self.scope.resolve(expr) {
            Expr::Atom(Atom::Constant(value)) => value.as_boolean().map(Rows::constant),
            Expr::Atom(Atom::Local(local)) => {
                let register = self.scope.register(*local).filter(|&it| self.live.contains(it))?;
                self.inputs.read(register)
            }
            Expr::If(parts) => {
                let [condition, yes, no] = &**parts;
                Some(self.rows(condition)?.choose(self.rows(yes)?, self.rows(no)?))
            }
            Expr::Let(binding) if binding.kind == LetKind::Inline => self.rows(&binding.body),
            Expr::Let(_) | Expr::Lam(..) | Expr::App(..) => None,
        }
    }
}
