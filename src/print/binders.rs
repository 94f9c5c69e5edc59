//! Names for the binders of a term: each keeps its own unless that would capture something.

use rustc_hash::FxHashMap;

use super::Printer;
use crate::base::{Limit, Name, guard};
use crate::calculus::occurrences::free_variables;
use crate::calculus::{Binder, Constant, Hint, Sugar, Term, TermKind};

impl Printer<'_> {
    /// The same term, in which each hint is the name to print and each constant has a name.
    pub(super) fn prepared(&mut self, t: &Term) -> Term {
        for x in free_variables(t) {
            self.variable(x);
        }
        let mut census = Census::default();
        let t = census.count(self, t).unwrap_or_else(|| t.clone());
        let visible = census.outside.into_iter().map(|(name, uses)| (name, vec![uses])).collect();
        let binders = census.binders.into_iter();
        let mut namer = Namer { printer: self, binders, visible, numbers: FxHashMap::default() };
        namer.name(&t).unwrap_or(t)
    }
}

/// The positions, in order, of the leaves that refer to one thing.
type Uses = Vec<u32>;

struct BinderUses {
    /// The positions of the leaves in its body.
    body: std::ops::Range<u32>,
    uses: Uses,
}

#[derive(Default)]
struct Census {
    nodes: u32,
    /// In preorder.
    binders: Vec<BinderUses>,
    /// The indices in `binders` of those around the present node.
    around: Vec<usize>,
    /// The uses of free variables and definitions.
    outside: FxHashMap<Name, Uses>,
}

/// This node with its children changed, or `None` if none of them changes. Large terms are
/// mostly shared, and must stay so.
fn changed(t: &Term, change: impl FnMut(&Term) -> Option<Term>) -> Option<Term> {
    let mut children = [None, None, None];
    children.iter_mut().zip(t.kind().children().map(change)).for_each(|(slot, new)| *slot = new);
    let any = children.iter().any(Option::is_some);
    any.then(|| t.map(|k, old| children[k].take().unwrap_or_else(|| old.clone())))
}

impl Census {
    /// Records the uses, and unfolds the definitions that have lost their names.
    fn count(&mut self, printer: &mut Printer, t: &Term) -> Option<Term> {
        guard::tick();
        self.nodes += 1;
        let position = self.nodes;
        if position.is_multiple_of(1024) {
            guard::within(Limit::Nodes, position.into());
        }
        match t.kind() {
            TermKind::Bound(index) => {
                self.binders[self.around[self.around.len() - 1 - *index as usize]]
                    .uses
                    .push(position);
            }
            TermKind::Free(x) => {
                self.outside.entry(printer.variable(*x)).or_default().push(position)
            }
            TermKind::Const(Constant::Def(it), depth)
                if let Some(original) = printer.original(it) =>
            {
                let original = Term::new(TermKind::Const(original.clone(), *depth));
                return self.count(printer, &original).or(Some(original));
            }
            TermKind::Const(constant @ Constant::Def(definition), depth) => {
                let Some(name) = printer.definition(definition) else {
                    let body = constant.body().deeper(*depth);
                    return self.count(printer, &body).or(Some(body));
                };
                self.outside.entry(name).or_default().push(position);
            }
            TermKind::Lam(..) => {
                let index = self.binders.len();
                self.around.push(index);
                self.binders.push(BinderUses { body: position..position, uses: Uses::new() });
                let lam = changed(t, |body| self.count(printer, body));
                self.around.pop();
                self.binders[index].body.end = self.nodes + 1;
                return lam;
            }
            _ => return changed(t, |child| self.count(printer, child)),
        }
        None
    }
}

struct Namer<'a, 'b> {
    printer: &'a Printer<'b>,
    binders: std::vec::IntoIter<BinderUses>,
    /// For each name, the uses of the things that have it, innermost last.
    visible: FxHashMap<Name, Vec<Uses>>,
    /// For each hint, the largest number that a binder around the present node added to it.
    numbers: FxHashMap<Name, usize>,
}

impl Namer<'_, '_> {
    fn name(&mut self, t: &Term) -> Option<Term> {
        guard::tick();
        let TermKind::Lam(binder, body) = t.kind() else {
            return changed(t, |child| self.name(child));
        };
        let BinderUses { body: range, uses } = self.binders.next().expect("it was counted");
        let wish = binder.hint.name;
        let outer_number = self.numbers.get(&wish).copied().unwrap_or(0);
        let (mut name, mut number) = (wish, outer_number);
        while self.captures(name, &range) {
            number += 1;
            name = wish.numbered(number);
        }
        // After reduction, the λ of a pair or a list may have come to use its variable elsewhere.
        let is_stale = match binder.hint.sugar {
            Sugar::Pair | Sugar::ListEnd => uses.len() != 1,
            Sugar::List => uses.len() != cells(body),
            _ => false,
        };
        let hint = Hint { name, sugar: if is_stale { Sugar::None } else { binder.hint.sugar } };

        self.visible.entry(name).or_default().push(uses);
        self.numbers.insert(wish, number);
        let renamed = self.name(body);
        self.numbers.insert(wish, outer_number);
        self.visible.entry(name).or_default().pop();

        (hint != binder.hint || renamed.is_some()).then(|| {
            let body = renamed.unwrap_or_else(|| body.clone());
            Term::new(TermKind::Lam(Binder { hint, ..*binder }, body))
        })
    }

    fn captures(&self, name: Name, body: &std::ops::Range<u32>) -> bool {
        let uses = self.visible.get(&name).and_then(|owners| owners.last());
        let first_inside = uses.and_then(|it| it.get(it.partition_point(|&at| at < body.start)));
        first_inside.is_some_and(|at| body.contains(at)) || self.printer.is_lemma(name)
    }
}

/// How many applications lead to the end of the term under a λ, by its last arguments.
fn cells(lam: &Term) -> usize {
    let (mut rest, mut count) = (lam.kind().children().next(), 0);
    while let Some(TermKind::App(_, tail, _)) = rest.map(Term::kind) {
        (rest, count) = (Some(tail), count + 1);
    }
    count
}
