//! Values, as data.

use super::def::Def;
use super::tree::{Kind, Place, Program};
use crate::base::walk::preorder;
use crate::base::{Limit, guard};
use crate::calculus::{Constant, Term, TermKind, Var};

pub enum Value {
    Pair(Box<[Value; 2]>),
    List(Vec<Value>),
    Constructed(Def, Vec<Value>),
    /// A literal, a boolean, or a normal form that is no data. It has no loose index.
    Term(Term),
}

impl Value {
    /// Every part, each before its own, from right to left.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        preorder(self, |part| part.children().iter().rev())
    }

    fn children(&self) -> &[Self] {
        match self {
            Self::Pair(parts) => &parts[..],
            Self::List(parts) | Self::Constructed(_, parts) => parts,
            Self::Term(_) => &[],
        }
    }

    /// Whether it is made of constructors and literals alone, and so shows its own type.
    pub fn is_data(&self) -> bool {
        self.parts().all(|part| match part {
            Self::Term(t) => matches!(t.kind(), TermKind::Bool(_) | TermKind::Const(..)),
            _ => true,
        })
    }

    pub fn program(&self, place: Place) -> Program {
        let part = |part: &Self| part.program(place);
        match self {
            Self::Pair(parts) => place.node(Kind::Pair(parts.each_ref().map(part))),
            Self::List(parts) => place.node(Kind::List(parts.iter().map(part).collect())),
            Self::Constructed(def, fields) => place.call(def.clone(), fields.iter().map(part)),
            Self::Term(t) => Program::of_term(t, place),
        }
    }
}

impl Program {
    /// A term of the calculus is a program with no sugar, once its names are unfolded.
    pub fn of_term(t: &Term, place: Place) -> Self {
        fn convert(t: &Term, place: Place, binders: &mut Vec<Var>) -> Program {
            let mut part = |t| convert(t, place, binders);
            place.node(match t.kind() {
                TermKind::Bound(index) => Kind::Var(binders[binders.len() - 1 - *index as usize]),
                TermKind::Free(x) => Kind::Var(*x),
                TermKind::Bool(value) => Kind::Bool(*value),
                TermKind::Const(Constant::Def(it), _) => return part(it.body()),
                TermKind::Const(literal, _) => Kind::Literal(literal.clone()),
                TermKind::App(t, u, _) => Kind::App([t, u].map(part), None),
                TermKind::If(parts, _) => Kind::If(parts.each_ref().map(part)),
                TermKind::Lam(binder, body) => {
                    let x = Var::fresh(binder.hint);
                    binders.push(x);
                    let body = convert(body, place, binders);
                    binders.pop();
                    Kind::Lam(place.pattern(x).into(), None, body)
                }
            })
        }
        guard::within(Limit::Nodes, t.size_hint().into());
        convert(t, place, &mut Vec::new())
    }
}
