//! Where each variable lives, decided by linear scan while code is emitted backwards.
//!
//! A variable takes a register when it is first met, which is at its last use, and gives it back
//! at its binder.

use super::expr::{Atom, Expr, Local};
use crate::eval::registers::{Register, Registers};

/// So many registers are kept for variables bound at most so many binders away. Without that, the
/// outer variables of a large term would leave none for its inner loops.
const NEARBY: u32 = 12;

#[derive(Clone, Copy)]
pub enum Home {
    Register(Register),
    /// In the list of spilled variables, under the depth of its binder.
    Spilled(u32),
}

#[derive(Clone, Copy)]
enum Status<'e> {
    Unused { depth: u32 },
    At(Home),
    Inlined { value: &'e Expr, is_emitted: bool },
}

pub struct Scope<'e> {
    locals: Vec<Status<'e>>,
    /// How many binders are open.
    depth: u32,
    free: Registers,
}

impl<'e> Scope<'e> {
    pub fn new(locals: usize, free: Registers) -> Self {
        let locals = vec![Status::Unused { depth: 0 }; locals];
        Self { locals, depth: 0, free }
    }

    /// Lets `value` stand for the one occurrence of `local`.
    pub fn inline(&mut self, local: Local, value: &'e Expr) {
        self.locals[local.0] = Status::Inlined { value, is_emitted: false };
    }

    /// What stands for `expr`, whose code is about to be emitted.
    pub fn take(&mut self, mut expr: &'e Expr) -> &'e Expr {
        while let Expr::Atom(Atom::Local(local)) = expr
            && let Status::Inlined { value, is_emitted } = &mut self.locals[local.0]
        {
            debug_assert!(!*is_emitted, "an inlined variable occurs twice");
            (expr, *is_emitted) = (value, true);
        }
        expr
    }

    /// The same, for those who only look at it.
    pub fn resolve(&self, mut expr: &'e Expr) -> &'e Expr {
        while let Expr::Atom(Atom::Local(local)) = expr
            && let Status::Inlined { value, .. } = self.locals[local.0]
        {
            expr = value;
        }
        expr
    }

    pub fn open(&mut self, local: Local) {
        self.depth += 1;
        self.locals[local.0] = Status::Unused { depth: self.depth };
    }

    pub fn home(&mut self, local: Local) -> Home {
        let home = match self.locals[local.0] {
            Status::At(home) => home,
            Status::Unused { depth } => {
                self.take_register(depth).map_or(Home::Spilled(depth), Home::Register)
            }
            Status::Inlined { .. } => unreachable!("an inlined variable is resolved first"),
        };
        self.locals[local.0] = Status::At(home);
        home
    }

    /// The register that `local` has been given, if any.
    pub fn register(&self, local: Local) -> Option<Register> {
        match self.locals[local.0] {
            Status::At(Home::Register(register)) => Some(register),
            _ => None,
        }
    }

    fn take_register(&mut self, depth: u32) -> Option<Register> {
        let entitled = self.free.len() > NEARBY || self.depth - depth < NEARBY;
        let register = self.free.iter().next().filter(|_| entitled)?;
        self.free = self.free - register;
        Some(register)
    }

    /// Ends the scope of `local`. Gives its home, if it was used.
    pub fn close(&mut self, local: Local) -> Option<Home> {
        self.depth -= 1;
        let Status::At(home) = self.locals[local.0] else { return None };
        if let Home::Register(register) = home {
            self.free = self.free | register;
        }
        Some(home)
    }
}
