//! The first goal as a move sees it, and any goal as the user does.

use super::refusal::{self, spent};
use super::situation::Situation;
use super::sketch::{Manual, Sketch};
use super::{Proof, Task};
use crate::base::{Diagnostic, ErrorKind, Name, Source, Span};
use crate::calculus::{Arrow, Quantifier, Sugar, Term, Type, TypeVar, Var};
use crate::explicit::{Declaration, Kind};
use crate::expr::Expr;
use crate::print::{Printer, Text, zones};
use crate::program::Reader;
use crate::program::Scope;
use crate::recursion;

pub struct GoalView {
    pub variables: Vec<Variable>,
    pub term: Text,
    pub ty: Text,
    pub depth: u32,
}

pub struct Variable {
    pub name: Name,
    pub ty: Text,
    pub availability: Availability,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Availability {
    /// In Γ.
    Bang,
    /// In Δ.
    Linear,
    /// In Δ, from the Γ outside a door that a tactic opened, and copied there as needed.
    Copied,
    /// Outside such a door. Only a subterm with a § type can bring it in.
    Outside,
    Spent,
}

impl GoalView {
    pub fn new(scope: &Scope, situation: &Situation, term: &Term) -> Self {
        let (mut printer, depth) = (printer(scope, situation), situation.depth);
        let shown = situation.resources.iter();
        // The variable of a pair is nobody's business once it is spent.
        let shown =
            shown.filter(|it| !it.is_spent() || it.declaration.var.hint().sugar != Sugar::Pair);
        let variables = shown.map(|resource| {
            let x = &resource.declaration;
            let seen = x.seen_from(depth);
            let availability = match (x.zone, &seen) {
                _ if resource.is_spent() => Availability::Spent,
                (Arrow::Bang, _) if x.depth == depth => Availability::Bang,
                (Arrow::Bang, Some(_)) => Availability::Copied,
                (Arrow::Linear, Some(_)) => Availability::Linear,
                (_, None) => Availability::Outside,
            };
            Variable {
                name: printer.variable(x.var),
                ty: printer.ty(seen.as_ref().unwrap_or(&x.ty)),
                availability,
            }
        });
        Self {
            variables: variables.collect(),
            term: printer.term(term),
            ty: printer.ty(&situation.goal.ty),
            depth,
        }
    }

    /// `Γ; Δ`, with all the variables that it may use as they are.
    pub fn context(&self) -> Text {
        let zone = |wanted: &[Availability]| {
            let own = self.variables.iter().filter(|x| wanted.contains(&x.availability));
            own.map(|x| Text::from(x.name) + " : " + &x.ty).collect()
        };
        zones(zone(&[Availability::Bang]), zone(&[Availability::Linear, Availability::Copied]))
    }
}

/// The type variables that a goal can name.
fn type_variables(situation: &Situation) -> Vec<TypeVar> {
    let types = situation.resources.iter().map(|it| &it.declaration.ty).chain([&situation.goal.ty]);
    let mut variables: Vec<_> = types.flat_map(Type::free_variables).collect();
    variables.sort();
    variables.extend(situation.type_variables.iter().map(|&(alpha, _)| alpha));
    variables
}

/// Names a goal's variables in one fixed order, so that what is shown can be typed back.
fn printer<'a>(scope: &'a Scope, situation: &Situation) -> Printer<'a> {
    let mut printer = Printer::new(scope);
    let variables = situation.resources.iter().rev().map(|it| it.declaration.var);
    let (pairs, own): (Vec<_>, Vec<_>) = variables.partition(|x| x.hint().sugar == Sugar::Pair);
    for x in own.into_iter().chain(pairs) {
        printer.variable(x);
    }
    for alpha in type_variables(situation) {
        printer.type_variable(alpha);
    }
    printer
}

/// Refuses a goal that is no sequent, as its term has a variable that its context has not. The
/// kernel takes goals on trust, and moves rely on this when they hand a goal's term to inference.
pub fn check_scope(scope: &Scope, situation: &Situation) -> Outcome<()> {
    let Some(x) = situation.lacking() else { return Ok(()) };
    let mut printer = printer(scope, situation);
    let name = printer.variable(x);
    if situation.resources.iter().any(|it| it.declaration.var == x) {
        return Err(spent(name));
    }
    let term = printer.term(&situation.goal.term).clipped(80);
    Err(Diagnostic::rule(format!("a goal would need `{name}`, which cannot be used there"))
        .note(format!("its term would be `{term}`, at depth {}", situation.depth)))
}

/// A move in the making.
pub struct Focus<'a> {
    pub proof: &'a Proof,
    pub situation: Situation,
    pub subject: Option<&'a Expr>,
    pub scope: &'a Scope,
    pub source: &'a Source,
    pub arguments: Span,
    pub printer: Printer<'a>,
    /// The goals that the move has opened so far.
    pub opened: Vec<Task>,
    /// The names of the variables that it has bound.
    bound: Vec<Name>,
}

pub type Outcome<T = Sketch> = Result<T, Diagnostic>;

impl<'a> Focus<'a> {
    pub fn new(
        proof: &'a Proof,
        situation: Situation,
        scope: &'a Scope,
        source: &'a Source,
        arguments: Span,
    ) -> Self {
        let (subject, printer) = (proof.goals[0].subject.as_ref(), printer(scope, &situation));
        Self {
            proof,
            situation,
            subject,
            scope,
            source,
            arguments,
            printer,
            opened: Vec::new(),
            bound: Vec::new(),
        }
    }

    pub fn ty(&self) -> Type {
        self.situation.goal.ty.clone()
    }

    pub fn depth(&self) -> u32 {
        self.situation.depth
    }

    pub fn node(&self, kind: Kind<Manual>, children: impl IntoIterator<Item = Sketch>) -> Sketch {
        Sketch::new(self.depth(), kind, children)
    }

    pub fn open(&mut self, subject: Option<Expr>, ty: Type, depth: u32) -> Sketch {
        self.open_named(None, subject, ty, depth)
    }

    pub fn open_named(
        &mut self,
        name: Option<Name>,
        subject: Option<Expr>,
        ty: Type,
        depth: u32,
    ) -> Sketch {
        let task = Task { number: self.proof.next + self.opened.len(), name, subject };
        let node = task.node(ty, depth);
        self.opened.push(task);
        node
    }

    /// Parses the arguments, in the goal's scope. No argument at all gives `None`.
    pub fn parse<T>(
        &mut self,
        rule: impl FnOnce(&mut Reader<'a>) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let mut reader = Reader::new(&self.source.text, self.arguments, self.scope).for_a_proof();
        for resource in &self.situation.resources {
            reader.bind(self.printer.variable(resource.declaration.var), resource.declaration.var);
        }
        for alpha in type_variables(&self.situation) {
            reader.bind_type(self.printer.type_variable(alpha), alpha);
        }
        if reader.is_empty() {
            return Ok(None);
        }
        rule(&mut reader).map(Some).map_err(|error| match error.labels[..] {
            [(span, _)]
                if error.kind == ErrorKind::Scope
                    && let Some(lost) = self.lost(Name::new(self.source.slice(span))) =>
            {
                lost.of_kind(ErrorKind::Scope).label(span, "this goal does not have it")
            }
            _ => error,
        })
    }

    pub fn parse_term(&mut self) -> Outcome<Option<Expr>> {
        self.parse(Reader::term)?.map(|it| recursion::encoded(it, self.scope)).transpose()
    }

    /// Where the variable of this name has gone, if one is bound around the goal.
    fn lost(&mut self, name: Name) -> Option<Diagnostic> {
        let (_, loss) = self.situation.lost.iter().rfind(|(x, _)| x.name() == name)?;
        Some(refusal::lost(name, loss, &mut self.printer))
    }

    /// The error for x, if the goal shows it as outside the door.
    pub fn outside(&mut self, x: Var) -> Option<Diagnostic> {
        let declaration = self.situation.unspent().find(|it| it.var == x)?;
        let is_outside = !declaration.is_visible_at(self.depth());
        is_outside.then(|| refusal::outside(self.printer.variable(x)))
    }

    pub fn names(&mut self) -> Outcome<Vec<Name>> {
        self.parse(Reader::names).map(Option::unwrap_or_default)
    }

    /// The variable of the goal that has this name, if it is not spent.
    pub fn named(&mut self, name: Name) -> Outcome<Declaration> {
        let variables = self.situation.resources.iter().map(|it| it.declaration.var);
        let found = variables.into_iter().find(|&x| self.printer.variable(x) == name);
        let unknown = || Diagnostic::rule(format!("the goal has no variable `{name}`"));
        let x = found.ok_or_else(|| self.lost(name).unwrap_or_else(unknown))?;
        self.usable(x)
    }

    pub fn usable(&mut self, x: Var) -> Outcome<Declaration> {
        let found = self.situation.unspent().find(|it| it.var == x).cloned();
        found.ok_or_else(|| spent(self.printer.variable(x)))
    }

    pub fn is_taken(&self, name: Name) -> bool {
        self.bound.contains(&name)
            || self.situation.resources.iter().any(|it| it.declaration.var.name() == name)
    }

    /// A name for a new variable: the one asked for, or else a free one like `wish`.
    pub fn bind(&mut self, asked: Option<Name>, wish: Name) -> Outcome<Name> {
        let name = asked.unwrap_or_else(|| wish.avoiding(|name| self.is_taken(name)));
        if self.is_taken(name) {
            return Err(Diagnostic::rule(format!("the goal has a variable `{name}` already")));
        }
        self.bound.push(name);
        Ok(name)
    }

    pub fn fresh_type_variable(&self, wish: impl Into<Quantifier>) -> TypeVar {
        let used = type_variables(&self.situation);
        let wish = wish.into();
        TypeVar::fresh(Quantifier {
            name: wish.name.avoiding(|name| used.iter().any(|alpha| alpha.name() == name)),
            ..wish
        })
    }

    pub fn show_var(&mut self, x: Var) -> String {
        format!("`{}`", self.printer.variable(x))
    }

    pub fn show_type(&mut self, ty: &Type) -> String {
        format!("`{}`", self.printer.ty(ty).clipped(200))
    }

    pub fn show_term(&mut self, term: &Expr) -> String {
        format!("`{}`", self.printer.term(&term.erase()).clipped(80))
    }
}
