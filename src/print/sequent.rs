//! Prints the sequents of a derivation, so that each premise agrees with its conclusion.

use rustc_hash::FxHashSet;

use crate::base::{Limit, Name, guard};
use crate::calculus::{Constant, Definition, Type, Var};
use crate::kernel::{Derivation, Lemma, Rule};
use crate::print::{LemmaNames, Look, Printer, Text};
use crate::program::Scope;

/// The lemmas that a derivation rests on, each after those that it needs.
pub fn lemmas(derivation: &Derivation) -> Vec<Lemma> {
    fn collect(derivation: &Derivation, seen: &mut FxHashSet<Definition>, found: &mut Vec<Lemma>) {
        for node in derivation.nodes() {
            if let Rule::Def(lemma) = node.rule()
                && seen.insert(lemma.definition().clone())
            {
                collect(lemma.derivation(), seen, found);
                found.push(lemma.clone());
            }
        }
    }
    let mut found = Vec::new();
    collect(derivation, &mut FxHashSet::default(), &mut found);
    found
}

/// What a name or a literal is called where it has a second type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Second {
    /// For people, who see its type beside it.
    AsWritten,
    /// For a certificate, in which a name has one type.
    Renamed,
}

/// The name that a definition is shown as, at any type. A literal at a second type has none.
pub fn as_written(definition: &Definition) -> Option<&Definition> {
    match definition.original() {
        None => Some(definition),
        Some(Constant::Def(original)) => Some(original),
        Some(_) => None,
    }
}

/// Names for the definitions that these derivations mention. One that has lost its own name, or
/// whose name the first derivation assumes, gets a number.
pub fn lemma_names<'a>(
    scope: &Scope,
    derivations: impl IntoIterator<Item = &'a Derivation>,
    second: Second,
) -> LemmaNames {
    let (mut definitions, mut assumed) = (Vec::new(), FxHashSet::default());
    for derivation in derivations {
        assumed.extend(derivation.context().iter().map(|(x, _)| x.name()));
        for node in derivation.nodes() {
            match node.rule() {
                Rule::Def(lemma) => definitions.push(lemma.definition().clone()),
                Rule::Open(_, term) => definitions.extend(term.definitions()),
                _ => {}
            }
        }
    }
    let mut names = LemmaNames::default();
    for definition in &definitions {
        let shown =
            if second == Second::AsWritten { as_written(definition) } else { Some(definition) };
        let Some(definition) = shown else { continue };
        let means_another =
            |name| scope.global(name).is_some_and(|it| it.definition() != definition);
        names.add(definition, |name| assumed.contains(&name) || means_another(name));
    }
    names
}

pub struct Sequents<'a> {
    pub printer: Printer<'a>,
    look: Look<'static>,
    /// Each node repeats the term above it, so the whole can be quadratic in the term.
    characters: u64,
}

impl<'a> Sequents<'a> {
    pub fn new(
        scope: &'a Scope,
        names: &'a LemmaNames,
        look: Look<'static>,
        root: &Derivation,
    ) -> Self {
        let mut printer = Printer::new(scope).with_lemmas(names);
        // The variables of the conclusion have the first claim on their names.
        for (x, assumption) in root.context().iter() {
            printer.variable(x);
            printer.reserve(&assumption.ty);
        }
        printer.reserve(root.ty());
        Self { printer, look, characters: 0 }
    }

    pub fn context(&mut self, node: &Derivation) -> Text {
        let context = self.printer.context(node.context());
        self.counted(context)
    }

    pub fn term(&mut self, node: &Derivation) -> Text {
        let term = self.printer.term_as(&node.term(), self.look);
        self.counted(term)
    }

    pub fn ty(&mut self, ty: &Type) -> Text {
        let ty = self.printer.ty(ty);
        self.counted(ty)
    }

    fn counted(&mut self, text: Text) -> Text {
        self.characters += text.as_str().len() as u64;
        guard::within(Limit::Nodes, self.characters);
        text
    }

    /// Runs `work` with names for the variables that `premise` has and `conclusion` has not.
    pub fn above<T>(
        &mut self,
        conclusion: &Derivation,
        premise: &Derivation,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let earlier = self.introduce(conclusion, premise);
        let result = work(self);
        for (x, name) in earlier {
            self.printer.rename(x, std::iter::once(name), &FxHashSet::default());
        }
        result
    }

    /// Gives those names, and returns the ones that they replace.
    pub fn introduce(&mut self, conclusion: &Derivation, premise: &Derivation) -> Vec<(Var, Name)> {
        let copies =
            if let Rule::Cntr { copies, .. } = conclusion.rule() { &copies[..] } else { &[] };
        let is_old = |x: &Var| conclusion.context().get(*x).is_some();
        let variables = premise.context().iter().map(|(x, _)| x);
        let (new, kept): (Vec<_>, Vec<_>) =
            variables.partition(|x| copies.contains(x) || !is_old(x));
        if new.is_empty() {
            return Vec::new();
        }
        let mut taken: FxHashSet<_> = kept.into_iter().map(|x| self.printer.variable(x)).collect();
        if matches!(conclusion.rule(), Rule::ParaElim { .. }) {
            // The hole would read as one of the variables that the subterm took away.
            taken.extend(conclusion.context().iter().map(|(x, _)| self.printer.variable(x)));
        }
        let mut earlier = Vec::new();
        for x in new {
            earlier.extend(is_old(&x).then(|| (x, self.printer.variable(x))));
            // Copies of f are f1 and f2, unless someone has named them.
            let is_plain_copy = copies.len() == 2 && copies[0].name() == copies[1].name();
            let own = (!is_plain_copy).then(|| x.name());
            self.printer.rename(
                x,
                own.into_iter().chain((1..).map(|k| x.name().numbered(k))),
                &taken,
            );
            taken.insert(self.printer.variable(x));
        }
        earlier
    }
}
