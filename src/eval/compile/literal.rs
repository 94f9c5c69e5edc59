//! Code for numerals and words that unrolls them as far as they are read, and no further.

use crate::calculus::Term;
use crate::eval::address::Address;
use crate::eval::code::{Op, Program};
use crate::eval::registers::{Register, Registers, Target};
use crate::eval::value::{self, Value};

/// A larger radix makes more code for each digit, and fewer calls on top of those to `f`.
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

/// The header of `λf0 f1 x. …`, whose body reads the letters from a table.
pub fn word(letters: &[bool], program: &mut Program) -> Address {
    let end = value::payload(program.letters.len() + letters.len());
    let start = Value::number(end - letters.len() as u32);
    program.letters.extend(letters.iter().copied().map(Some).chain([None]));

    let code = &mut program.code;
    let letter = code.next_address();
    code.add(Op::Letter { rest: Address(letter.0 + 1) });
    code.add(Op::Thunk { captures: Registers::WORD, body: letter });
    let body = code.add(Op::Load { value: start, into: Register::POSITION, next: letter });
    let [f0, f1] = Register::CONSTRUCTORS;
    [("f0", f0), ("f1", f1), ("x", Register::END)].into_iter().rfold(
        body,
        |body, (name, register)| {
            let parameter = Target { register, shared: register != Register::END };
            let captures = Registers::below(register);
            code.add(Op::Lam { parameter, captures, body, hint: name.into() })
        },
    )
}
