//! Terms written with Rust's own binders, since the parser stands above this room.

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
        let var = $crate::calculus::Var::fresh($crate::base::Name::new(stringify!($name)));
        #[allow(unused_variables)]
        let $name = Term::free(var);
        $crate::eval::oracle::terms::abstracted(var, &lam!($($rest)* => $body))
    }};
}

pub(crate) use {app, lam};

pub fn abstracted(x: Var, body: &Term) -> Term {
    Term::lam(x.hint(), body.map_free(&mut |var, under| (var == x).then(|| Term::bound(under))))
}

pub fn free(name: &str) -> Term {
    Term::free(Var::named(Name::new(name)))
}

pub fn define(body: Term) -> Term {
    Term::constant(Constant::Def(Definition::new(Name::new("d"), body)))
}

pub fn yes() -> Term {
    Term::boolean(true)
}

pub fn no() -> Term {
    Term::boolean(false)
}

pub fn numeral(n: u32) -> Term {
    Term::constant(Constant::Numeral(n))
}

pub fn word(letters: &str) -> Term {
    Term::constant(Constant::Word(letters.chars().map(|letter| letter == '1').collect()))
}

pub fn not() -> Term {
    define(lam!(b => Term::conditional(b, no(), yes())))
}

pub fn all() -> Term {
    define(lam!(h => Term::conditional(app!(h, yes()), app!(h, no()), no())))
}

pub fn omega() -> Term {
    app!(lam!(x => app!(x, x)), lam!(x => app!(x, x)))
}
