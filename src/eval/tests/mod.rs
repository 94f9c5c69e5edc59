//! Terms for the tests, written with Rust's own binders since the parser stands above this room.

mod answers;
mod limits;
mod random;

use crate::base::Name;
use crate::calculus::{Constant, Definition, Term, Var};

/// `app!(f, a, b)` is `f a b`.
macro_rules! app {
    ($head:expr $(, $argument:expr)+) => {
        [$($argument.clone()),+].into_iter().fold($head.clone(), Term::app)
    };
}

/// `lam!(x y => t)` is `λx y. t`.
macro_rules! lam {
    (=> $body:expr) => { $body.clone() };
    ($name:ident $($rest:ident)* => $body:expr) => {{
        let var = $crate::calculus::Var::fresh(Name::new(stringify!($name)));
        #[allow(unused_variables)]
        let $name = Term::free(var);
        $crate::eval::tests::abstracted(var, &lam!($($rest)* => $body))
    }};
}

use {app, lam};

fn abstracted(x: Var, body: &Term) -> Term {
    Term::lam(x.hint(), body.map_free(&mut |var, under| (var == x).then(|| Term::bound(under))))
}

fn free(name: &str) -> Term {
    Term::free(Var::named(Name::new(name)))
}

fn define(body: Term) -> Term {
    Term::constant(Constant::Def(Definition::new(Name::new("d"), body)))
}

fn yes() -> Term {
    Term::boolean(true)
}

fn no() -> Term {
    Term::boolean(false)
}

fn numeral(n: u32) -> Term {
    Term::constant(Constant::Numeral(n))
}

fn word(letters: &str) -> Term {
    Term::constant(Constant::Word(letters.chars().map(|letter| letter == '1').collect()))
}

fn not() -> Term {
    define(lam!(b => Term::conditional(b, no(), yes())))
}

fn succ() -> Term {
    define(lam!(n f x => app!(f, app!(n, f, x))))
}

fn mult() -> Term {
    let add = define(lam!(n m f x => app!(n, f, app!(m, f, x))));
    define(lam!(n m => app!(m, app!(add, n), numeral(0))))
}
