mod answers;
mod fitting;
mod limits;
mod random;

use super::oracle::terms::*;
use crate::base::Name;
use crate::calculus::{Arrow, Term, Type};

fn linear(domain: Type, codomain: Type) -> Type {
    Type::arrow(Arrow::Linear, domain, codomain)
}

fn succ() -> Term {
    define(lam!(n f x => app!(f, app!(n, f, x))))
}

fn mult() -> Term {
    let add = define(lam!(n m f x => app!(n, f, app!(m, f, x))));
    define(lam!(n m => app!(m, app!(add, n), numeral(0))))
}
