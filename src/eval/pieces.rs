//! Long lists, in pieces.
//!
//! A list's term is as deep as the list is long. So one that would come near the nesting limit is
//! read back as `λc z. p₁ c (p₂ c (… z))`, where each p is a name for a shorter list.

use crate::base::{Name, guard, host};
use crate::calculus::{Constant, Definition, Hint, Term, TermKind};

fn chain(cells: &[Term], rest: Term) -> Term {
    cells.iter().rfold(rest, |rest, cell| Term::app(cell.clone(), rest))
}

/// The body of a list, from each `c t` and what follows the last.
pub(super) fn body(cells: &[Term], rest: Term) -> Term {
    let longest = host::nesting() as usize / 4;
    let is_closed = |cell: &Term| cell.kind().children().last().is_some_and(Term::is_closed);
    if cells.len() <= longest || !cells.iter().all(is_closed) {
        return chain(cells, rest);
    }
    let piece = |cells| {
        let [c, z] = ["c", "z"].map(|it| Hint::from(Name::new(it)));
        let list = Term::lam(c, Term::lam(z, chain(cells, Term::bound(0))));
        let name = Constant::Def(Definition::new(Name::new("piece"), list));
        Term::app(Term::constant(name), Term::bound(1))
    };
    chain(&cells.chunks(longest).map(piece).collect::<Vec<_>>(), rest)
}

/// The body of p, if `t` is the name of a piece p. Its c and z are those of the whole list.
pub fn piece(t: &Term) -> Option<&Term> {
    let TermKind::Const(Constant::Def(name), _) = t.kind() else { return None };
    name.body().kind().children().next()?.kind().children().next()
}

pub fn has_pieces(normal: &Term) -> bool {
    guard::tick();
    piece(normal).is_some() || normal.kind().children().any(has_pieces)
}

/// The normal form itself, however deep.
pub fn joined(normal: &Term) -> Term {
    match normal.kind() {
        TermKind::App(first, rest, _)
            if let Some(cells) = first.kind().children().find_map(piece) =>
        {
            let links = std::iter::successors(Some(cells), |it| it.kind().children().nth(1));
            let cells: Vec<_> =
                links.filter_map(|it| it.kind().children().next().map(joined)).collect();
            chain(&cells, joined(rest))
        }
        _ => normal.map(|_, part| joined(part)),
    }
}
