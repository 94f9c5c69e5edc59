//! Closed terms that stay folded until they are needed: names and literals.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::term::{Facts, NO_REDEX, Root};
use super::{Arrow, Binder, Mark, Term, TermKind, Type};
use crate::base::chain::drop_link;
use crate::base::{Limit, Name, guard};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Def(Definition),
    /// `λf. λx. f (… (f x))`
    Numeral(u32),
    /// `λf0. λf1. λx. f_i1 (… (f_in x))`
    Word(Rc<[bool]>),
}

/// A name for a closed term. Two definitions are equal only if they are the same one, so a name
/// that is defined again leaves its earlier users alone.
#[derive(Clone)]
pub struct Definition(Rc<Named>);

struct Named {
    name: Name,
    body: Term,
    original: Option<Constant>,
}

impl Definition {
    /// `body` has no free variable.
    pub fn new(name: Name, body: Term) -> Self {
        debug_assert!(body.is_closed());
        Self(Rc::new(Named { name, body, original: None }))
    }

    /// A constant at a second type: `body` is its pure term with other marks.
    pub fn second(constant: &Constant, body: Term) -> Self {
        let (name, original) = match constant {
            Constant::Def(it) => (it.name(), it.original().unwrap_or(constant)),
            Constant::Numeral(_) => (Name::new("numeral"), constant),
            Constant::Word(_) => (Name::new("word"), constant),
        };
        Self(Rc::new(Named { name, body, original: Some(original.clone()) }))
    }

    /// The name or literal that this is [a second](Self::second) of, and is shown as.
    pub fn original(&self) -> Option<&Constant> {
        self.0.original.as_ref()
    }

    pub fn name(&self) -> Name {
        self.0.name
    }

    pub fn body(&self) -> &Term {
        &self.0.body
    }
}

impl Drop for Named {
    fn drop(&mut self) {
        // Each definition may hold the last reference to the one before it.
        thread_local!(static LEAF: Term = Term::boolean(false));
        if let Ok(leaf) = LEAF.try_with(Term::clone) {
            drop_link(std::mem::replace(&mut self.body, leaf));
        }
    }
}

impl PartialEq for Definition {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Definition {}

impl Hash for Definition {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}

impl std::fmt::Debug for Definition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.name().fmt(f)
    }
}

impl Constant {
    /// The stratified term that the constant stands for at depth 0.
    pub fn body(&self) -> Term {
        match self {
            Self::Def(definition) => definition.body().clone(),
            Self::Numeral(n) => church(&["f"], (0..*n).map(|_| 0)),
            Self::Word(bits) => church(&["f0", "f1"], bits.iter().map(|&bit| usize::from(bit))),
        }
    }

    /// For a literal, how many constructors it binds and how many times it applies them.
    pub fn literal_shape(&self) -> Option<(u32, u64)> {
        match self {
            Self::Def(_) => None,
            Self::Numeral(n) => Some((1, (*n).into())),
            Self::Word(bits) => Some((2, bits.len() as u64)),
        }
    }

    /// As it is written.
    pub fn spelling(&self) -> String {
        match self {
            Self::Def(definition) => definition.name().to_string(),
            Self::Numeral(n) => n.to_string(),
            Self::Word(bits) => {
                let bits: String = bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect();
                format!("\"{bits}\"")
            }
        }
    }

    /// N or W, for a literal.
    pub fn literal_type(&self) -> Option<Type> {
        thread_local!(static TYPES: [Type; 2] = [1, 2].map(Type::church));
        let (constructors, _) = self.literal_shape()?;
        Some(TYPES.with(|types| types[constructors as usize - 1].clone()))
    }

    pub(super) fn facts(&self, depth: u32) -> Facts {
        let at_depth_0 = match (self, self.literal_shape()) {
            (Self::Def(definition), _) => Facts { height: 0, ..*definition.body().facts() },
            (_, shape) => {
                let size = shape.map_or(0, literal_size).try_into().unwrap_or(u32::MAX);
                Facts { size, root: Root::Lam { depth: 0 }, ..Facts::LEAF }
            }
        };
        let root = match at_depth_0.root {
            Root::Lam { depth: own } => Root::Lam { depth: own + depth },
            other => other,
        };
        let shallowest_redex = match at_depth_0.shallowest_redex {
            NO_REDEX => NO_REDEX,
            level => level + depth,
        };
        Facts { root, shallowest_redex, ..at_depth_0 }
    }
}

/// |t| for a literal of this [`Constant::literal_shape`].
pub(super) fn literal_size((constructors, length): (u32, u64)) -> u64 {
    u64::from(constructors) + 2 + 2 * length
}

/// `λ⁰!c₁. … λ⁰!cₖ. λ¹x. c (… (c x))`, with the constructors applied given by position.
fn church(constructors: &[&str], applied: impl DoubleEndedIterator<Item = usize>) -> Term {
    let lam = |name: &str, depth, arrow, body| {
        let binder = Binder { hint: name.into(), mark: Some(Mark { depth, arrow }) };
        Term::new(TermKind::Lam(binder, body))
    };
    let variables: Vec<_> = (1..=constructors.len() as u32).rev().map(Term::bound).collect();
    let body = applied.rfold(Term::bound(0), |rest, k| Term::app(variables[k].clone(), rest));
    let inside = lam("x", 1, Arrow::Linear, body);
    constructors.iter().rfold(inside, |body, name| lam(name, 0, Arrow::Bang, body))
}

impl Term {
    /// The same term, with a root that is not a constant.
    pub fn unfolded(&self) -> Term {
        let mut term = self.clone();
        while let TermKind::Const(constant, depth) = term.kind() {
            term = constant.body().deeper(*depth);
        }
        term
    }

    /// The same term, with no constant at the head of its canonical composition.
    pub fn head_unfolded(&self) -> Term {
        let term = self.unfolded();
        match term.kind() {
            TermKind::App(t, u, arrow) => {
                Term::new(TermKind::App(t.head_unfolded(), u.clone(), *arrow))
            }
            _ => term,
        }
    }

    /// The names that the term cites, from left to right.
    pub fn definitions(&self) -> Vec<Definition> {
        let (mut found, mut todo) = (Vec::new(), vec![self]);
        while let Some(t) = todo.pop() {
            guard::tick();
            match t.kind() {
                TermKind::Const(Constant::Def(definition), _) => found.push(definition.clone()),
                kind => todo.extend(kind.children().rev()),
            }
        }
        found
    }

    /// The pure term: every constant unfolded.
    pub fn expand(&self) -> Term {
        fn expand(t: &Term, done: &mut FxHashMap<(Constant, u32), Term>) -> Term {
            let TermKind::Const(constant, depth) = t.kind() else {
                return t.map(|_, child| expand(child, done));
            };
            let key = (constant.clone(), *depth);
            if let Some(pure) = done.get(&key) {
                return pure.clone();
            }
            let pure = expand(&t.unfolded(), done);
            done.insert(key, pure.clone());
            pure
        }
        guard::within(Limit::Nodes, self.size_hint().into());
        expand(self, &mut FxHashMap::default())
    }
}
