//! Code for numerals and words that unrolls them as far as they are read, and no further.

use crate::calculus::{Constant, Term};
use crate::eval::address::Address;
use crate::eval::code::{Code, Op, Program};
use crate::eval::registers::Register;
use crate::eval::value::{self, Value};

/// The largest numeral that a cell can count down from.
pub const LARGEST: u32 = value::RANGE as u32 - 1;

/// The header of `λf x. fⁿ x`, for n up to [`LARGEST`].
pub fn numeral(n: u32, code: &mut Code) -> Address {
    let repeat = code.next_address();
    code.add(Op::Repeat { rest: Address(repeat.0 + 1), again: Address(repeat.0 + 2) });
    code.thunk(repeat);
    // Only the header of a frame: it gives `f x` to the next round as its `x`.
    code.call(repeat, Register::END, repeat);
    abstracted(&["f"], Value::number(n), repeat, code)
}

/// `λf x. LARGEST f (m f x)`, whose normal form is the larger numeral `n`.
pub fn sum(n: u32) -> Term {
    let power =
        |n, x| Term::app(Term::app(Term::constant(Constant::Numeral(n)), Term::bound(1)), x);
    Term::lam("f", Term::lam("x", power(LARGEST, power(n - LARGEST, Term::bound(0)))))
}

/// The header of `λf0 f1 x. …`, whose body reads the letters from a table.
pub fn word(letters: &[bool], program: &mut Program) -> Address {
    let end = value::payload(program.letters.len() + letters.len());
    let start = Value::number(end - letters.len() as u32);
    program.letters.extend(letters.iter().copied().map(Some).chain([None]));

    let code = &mut program.code;
    let letter = code.next_address();
    code.add(Op::Letter { rest: Address(letter.0 + 1) });
    code.thunk(letter);
    abstracted(&["f0", "f1"], start, letter, code)
}

/// The λs of a literal, which set its position to `start` and go on at `unroll`.
fn abstracted(constructors: &[&str], start: Value, unroll: Address, code: &mut Code) -> Address {
    let load = code.add(Op::Load { value: start, into: Register::POSITION, next: unroll });
    let body = code.lam(Register::END, load, "x".into());
    let parameters = constructors.iter().zip(Register::CONSTRUCTORS);
    parameters.rfold(body, |body, (&name, register)| code.lam(register, body, name.into()))
}
