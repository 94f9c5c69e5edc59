//! Types with open parts, and their unification.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::{Limit, Name, guard};
use crate::calculus::{PartialType, TypeKind, TypeVar};
use crate::encode::Inductive;
use crate::program::{Family, Field, Scope};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Id(usize);

#[derive(Clone, PartialEq)]
enum Head {
    Open,
    /// A type variable, which is only itself.
    Rigid(TypeVar),
    Arrow,
    Data(Family),
}

struct Node {
    head: Head,
    parts: Vec<Id>,
    /// The node that it has been made equal to, or else itself.
    link: Cell<Id>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clash {
    Different,
    /// A type would be a part of itself.
    Infinite,
}

/// What the variables of a written type stand for.
pub type Variables = FxHashMap<TypeVar, Id>;

pub struct Table<'a> {
    pub scope: &'a Scope,
    nodes: Vec<Node>,
}

impl<'a> Table<'a> {
    pub fn new(scope: &'a Scope) -> Self {
        Self { scope, nodes: Vec::new() }
    }

    fn add(&mut self, head: Head, parts: Vec<Id>) -> Id {
        guard::tick();
        let id = Id(self.nodes.len());
        self.nodes.push(Node { head, parts, link: Cell::new(id) });
        id
    }

    pub fn open(&mut self) -> Id {
        self.add(Head::Open, Vec::new())
    }

    pub fn arrow(&mut self, domain: Id, codomain: Id) -> Id {
        self.add(Head::Arrow, vec![domain, codomain])
    }

    pub fn data(&mut self, family: Family, arguments: Vec<Id>) -> Id {
        self.add(Head::Data(family), arguments)
    }

    /// A type of the family, and the types of the fields of a constructor at that type.
    pub fn constructor(&mut self, family: &Family, position: usize) -> (Id, Vec<Id>) {
        let (data, mut variables) = (Inductive::open(family.clone()), Variables::default());
        let arguments = data.arguments.iter().map(|it| self.erased(it, &mut variables)).collect();
        let whole = self.data(data.family.clone(), arguments);
        let field = |field| match field {
            Field::Recursive => whole,
            Field::Other(ty) => self.erased(&ty, &mut variables),
        };
        (whole, data.fields(position).into_iter().map(field).collect())
    }

    /// A written type without its § and its kinds of arrow. Each ∀ that is no data type is
    /// instantiated, and each `?` is open.
    pub fn erased(&mut self, ty: &PartialType, variables: &mut Variables) -> Id {
        if let Some(Inductive { family, arguments }) = Inductive::of(ty, self.scope) {
            let arguments = arguments.iter().map(|it| self.erased(it, variables)).collect();
            return self.data(family, arguments);
        }
        match ty.kind() {
            TypeKind::Free(alpha) if let Some(&known) = variables.get(alpha) => known,
            &TypeKind::Free(alpha) => {
                let head = if alpha.is_wildcard() { Head::Open } else { Head::Rigid(alpha) };
                *variables.entry(alpha).or_insert(self.add(head, Vec::new()))
            }
            TypeKind::Arrow(_, a, b) => {
                let (domain, codomain) = (self.erased(a, variables), self.erased(b, variables));
                self.arrow(domain, codomain)
            }
            TypeKind::Para(_, a) | TypeKind::SomePara(a) => self.erased(a, variables),
            TypeKind::Forall(_, body) => {
                self.erased(&body.instantiate(&PartialType::unknown()), variables)
            }
            TypeKind::Bool | TypeKind::Bound(_) => {
                unreachable!("it is data, or its ∀ is instantiated")
            }
        }
    }

    fn find(&self, id: Id) -> Id {
        let mut root = id;
        while self.nodes[root.0].link.get() != root {
            root = self.nodes[root.0].link.get();
        }
        self.nodes[id.0].link.set(root);
        root
    }

    fn node(&self, id: Id) -> &Node {
        &self.nodes[self.find(id).0]
    }

    pub fn has_an_arrow(&self, id: Id) -> bool {
        self.parts(id).any(|it| self.node(it).head == Head::Arrow)
    }

    /// Each once, from left to right.
    fn parts(&self, id: Id) -> impl Iterator<Item = Id> {
        let (mut seen, mut todo) = (FxHashSet::default(), vec![id]);
        std::iter::from_fn(move || {
            loop {
                guard::tick();
                let id = self.find(todo.pop()?);
                if seen.insert(id) {
                    todo.extend(self.nodes[id.0].parts.iter().rev());
                    return Some(id);
                }
            }
        })
    }

    pub fn unify(&mut self, a: Id, b: Id) -> Result<(), Clash> {
        let mut todo = vec![(a, b)];
        while let Some((a, b)) = todo.pop() {
            guard::tick();
            let (a, b) = (self.find(a), self.find(b));
            let (own, other) = (&self.nodes[a.0], &self.nodes[b.0]);
            match (&own.head, &other.head) {
                _ if a == b => {}
                (Head::Open, _) if self.parts(b).any(|it| it == a) => return Err(Clash::Infinite),
                (Head::Open, _) => own.link.set(b),
                (_, Head::Open) => todo.push((b, a)),
                (first, second) if first != second => return Err(Clash::Different),
                _ => todo.extend(own.parts.iter().copied().zip(other.parts.iter().copied()).rev()),
            }
        }
        Ok(())
    }

    /// Makes each open part of these types a type variable, with a name that none has yet.
    pub fn generalise(&mut self, types: &[Id]) {
        let name =
            |it: &Node| if let Head::Rigid(alpha) = it.head { Some(alpha.name()) } else { None };
        let mut taken: FxHashSet<_> = self.nodes.iter().filter_map(name).collect();
        let letters = ('a'..='z').map(|it| Name::new(&it.to_string()));
        let mut names = letters.chain((1..).map(|k| Name::new("a").numbered(k)));
        for id in types.iter().flat_map(|&it| self.parts(it)).collect::<Vec<_>>() {
            if self.nodes[id.0].head == Head::Open {
                let name = names.find(|&it| self.scope.alias(it).is_none() && taken.insert(it));
                self.nodes[id.0].head =
                    Head::Rigid(TypeVar::named(name.expect("there is no last name")));
            }
        }
    }

    /// With N for each part that is still open.
    pub fn written(&self, id: Id) -> PartialType {
        self.written_with(id, &mut |_| PartialType::church(1))
    }

    /// With a variable for each, the same in all these types.
    pub fn shown<const N: usize>(&self, types: [Id; N]) -> [PartialType; N] {
        let mut variables = FxHashMap::default();
        let mut variable = |id| {
            let letter = char::from(b'a' + (variables.len() % 26) as u8).to_string();
            PartialType::var(
                *variables.entry(id).or_insert_with(|| TypeVar::fresh(Name::new(&letter))),
            )
        };
        types.map(|it| self.written_with(it, &mut variable))
    }

    fn written_with(&self, id: Id, open: &mut impl FnMut(Id) -> PartialType) -> PartialType {
        let Node { head, parts, .. } = self.node(id);
        let mut parts: Vec<_> = parts.iter().map(|&it| self.written_with(it, open)).collect();
        let ty = match head {
            Head::Open => open(self.find(id)),
            Head::Rigid(alpha) => PartialType::var(*alpha),
            Head::Arrow => PartialType::arrow(None, parts.remove(0), parts.remove(0)),
            Head::Data(family) => Inductive { family: family.clone(), arguments: parts }.partial(),
        };
        guard::within(Limit::Nodes, ty.size().into());
        ty
    }
}
