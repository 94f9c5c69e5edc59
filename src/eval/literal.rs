//! Code for numerals and words that unrolls them as far as they are read, and no further.

use super::code::{Address, Op, Program};
use super::registers::{Register, Registers, Target};
use super::value::{self, Value};
use crate::calculus::Term;

/// Each digit costs up to this many applications of code, and saves all but one call in as many.
const RADIX: u32 = 16;

/// A term of logarithmic size whose normal form is the numeral `n`.
pub fn numeral(n: u32) -> Term {
    Term::lam("f", Term::lam("x", positional(n, 1, 0)))
}

/// fⁿ x, for indices `f` and `x`, as `let g = λy. fᴿ y in fʳ (g^q x)` where n = qR + r.
fn positional(n: u32, f: u32, x: u32) -> Term {
    let power = |f, n, x| (0..n).fold(x, |rest, _| Term::app(Term::bound(f), rest));
    if n <= RADIX {
        return power(f, n, Term::bound(x));
    }
    let g = Term::lam("y", power(f + 1, RADIX, Term::bound(0)));
    let body = power(f + 1, n % RADIX, positional(n / RADIX, 0, x + 1));
    Term::app(Term::lam("g", body), g)
}

/// Where [`Op::Letter`] finds the constructors, the end of the word, and its own position in
/// [`Program::letters`].
pub const CONSTRUCTORS: [Register; 2] = [Register(0), Register(1)];
pub const END: Register = Register(2);
pub const POSITION: Register = Register(3);
/// All four.
pub const STATE: Registers = Registers::below(Register(4));

/// The header of `λf0 f1 x. …`, whose body reads the letters from a table.
pub fn word(letters: &[bool], program: &mut Program) -> Address {
    let end = value::payload(program.letters.len() + letters.len());
    let start = Value::number(end - letters.len() as u32);
    program.letters.extend(letters.iter().copied().map(Some).chain([None]));

    let code = &mut program.code;
    let letter = code.next_address();
    code.add(Op::Letter { rest: Address(letter.0 + 1) });
    code.add(Op::Thunk { captures: STATE, body: letter });
    let body = code.add(Op::Load { value: start, into: POSITION, next: letter });
    let parameters = [("f0", CONSTRUCTORS[0]), ("f1", CONSTRUCTORS[1]), ("x", END)];
    parameters.into_iter().rfold(body, |body, (name, register)| {
        let parameter = Target { register, shared: register != END };
        let captures = Registers::below(register);
        code.add(Op::Lam { parameter, captures, body, hint: name.into() })
    })
}
