//! The one count of uses, on which the [fast paths](super::fast_path) rest.
//!
//! It is taken from each instruction as that is added to the code, and not from the expression
//! that the instruction came from. So it sees a branch that was dropped and a table that was added.

use super::address::Address;
use super::code::Op;
use super::registers::{Register, Registers};

/// What the code from some address on does with the values that are in the registers there.
#[derive(Clone, Copy)]
pub struct Uses {
    /// Those that it may read.
    pub live: Registers,
    /// Those that it may evaluate or pass on more than once, on one path.
    pub shared: Registers,
    /// Those that it is sure to evaluate.
    pub strict: Registers,
}

impl Uses {
    pub const NONE: Self = Self::passing(Registers::NONE);

    /// Of `op` and all that follows it. `at` gives those of the instructions that it names.
    pub fn of(op: &Op, at: impl Fn(Address) -> Self) -> Self {
        match *op {
            Op::Lam { parameter, body, .. } => at(body).without(parameter.register).delayed(),
            Op::Thunk { body, .. } => at(body).delayed(),
            Op::If { condition, then, otherwise, .. } => {
                Self::evaluating(condition).then(at(then).or(at(otherwise)))
            }
            Op::Call { into, resume, next, .. } => at(next).then(at(resume).without(into.register)),
            Op::Enter(register) => Self::evaluating(register),
            Op::EnterConstant(_) | Op::Mark => Self::NONE,
            Op::Apply { function, argument } => {
                Self::passing(argument.into()).then(Self::evaluating(function))
            }
            Op::ApplyToClosure { function, header, .. } => {
                at(header).then(Self::evaluating(function))
            }

            Op::Push { from, next } => Self::passing(from.into()).then(at(next)),
            Op::PushConstant { next, .. } => at(next),
            Op::PushClosure { header, next, .. } => at(header).then(at(next)),
            Op::Load { into, next, .. } => at(next).without(into),
            Op::Close { header, into, next, .. } => {
                at(header).then(at(next).without(into.register))
            }
            // These do what `slow` does, and read only what is no pointer and so has no owner.
            Op::Move { slow, .. } => at(slow),
            Op::LookUp { table, slow, .. } => {
                Self { live: at(slow).live | table.inputs.registers(), ..at(slow) }
            }

            Op::Spill { next, .. } => {
                Self::passing(Registers::from(Register::SCRATCH) | Register::SPILLED)
                    .then(at(next).without(Register::SPILLED))
            }
            Op::Fetch { next, .. } => {
                Self::passing(Register::SPILLED.into()).then(at(next).without(Register::SCRATCH))
            }
            Op::Repeat { .. } => Self::unrolling(Registers::NUMERAL),
            Op::Letter { .. } => Self::unrolling(Registers::WORD),
        }
    }

    /// As seen from before `register` is written.
    fn without(self, register: Register) -> Self {
        let Self { live, shared, strict } = self;
        Self { live: live - register, shared: shared - register, strict: strict - register }
    }

    const fn passing(live: Registers) -> Self {
        Self { live, shared: Registers::NONE, strict: Registers::NONE }
    }

    fn evaluating(register: Register) -> Self {
        Self { strict: register.into(), ..Self::passing(register.into()) }
    }

    /// A literal applies its constructors any number of times, and gives its `x` once.
    fn unrolling(live: Registers) -> Self {
        Self { shared: live - Register::END, ..Self::passing(live) }
    }

    /// Both, on one path.
    fn then(self, next: Self) -> Self {
        Self {
            live: self.live | next.live,
            shared: self.shared | next.shared | (self.live & next.live),
            strict: self.strict | next.strict,
        }
    }

    /// One or the other.
    fn or(self, other: Self) -> Self {
        Self {
            live: self.live | other.live,
            shared: self.shared | other.shared,
            strict: self.strict & other.strict,
        }
    }

    /// In a closure, which may never run. One that runs twice is shared, and shares all it holds.
    fn delayed(self) -> Self {
        Self { strict: Registers::NONE, ..self }
    }
}
