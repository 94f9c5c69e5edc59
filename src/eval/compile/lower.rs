//! From terms to expressions, doing on the way the β steps that cannot copy work.
//!
//! A λ that meets an argument becomes a `let`, or vanishes if the argument is an atom. A small
//! definition is unfolded where it is called, so that its λs meet their arguments too. Nothing is
//! looked at twice, which keeps this pass linear and makes it stop on untyped terms.

use super::Linker;
use super::expr::{Atom, Expr, Let, Local};
use crate::base::guard;
use crate::calculus::{Constant, Term, TermKind};
use crate::eval::value::Value;

/// The largest definition to unfold. Sizes count the definitions inside, so this also bounds the
/// factor by which code grows.
const SMALL: u32 = 40;

/// The expression for a term with no loose index, and how many locals it has.
pub(super) fn lower(t: &Term, linker: &mut Linker) -> (Expr, usize) {
    let mut lowering = Lowering { linker, scope: Vec::new(), usage: Vec::new(), lambdas: 0 };
    let expr = lowering.applied(t, Vec::new());
    (expr, lowering.usage.len())
}

struct Lowering<'a> {
    linker: &'a mut Linker,
    /// What each index stands for, innermost last.
    scope: Vec<Atom>,
    /// By local.
    usage: Vec<Usage>,
    /// How many λs that are left in the code stand around this point.
    lambdas: u32,
}

struct Usage {
    /// [`Lowering::lambdas`] at the binder.
    lambdas: u32,
    seen: bool,
    at_most_once: bool,
}

impl Lowering<'_> {
    /// `t` applied to `arguments`, of which the first is last. An atom in the result, or among
    /// the arguments, is not yet [`counted`](Self::counted), as it may still vanish.
    fn applied(&mut self, t: &Term, mut arguments: Vec<Expr>) -> Expr {
        guard::tick();
        let constant = |value| Expr::Atom(Atom::Constant(value));
        let head = match t.kind() {
            TermKind::Bound(index) => {
                Expr::Atom(self.scope[self.scope.len() - 1 - *index as usize])
            }
            TermKind::Free(var) => constant(self.linker.variable(*var)),
            TermKind::Bool(value) => constant(Value::boolean(*value)),
            TermKind::Const(Constant::Def(definition), _)
                if !arguments.is_empty() && is_small_function(definition.body()) =>
            {
                return self.applied(definition.body(), arguments);
            }
            TermKind::Const(folded, _) => constant(self.linker.constant(folded)),
            TermKind::App(function, argument, _) => {
                arguments.push(self.applied(argument, Vec::new()));
                return self.applied(function, arguments);
            }
            TermKind::Lam(binder, body) => {
                if let Some(argument) = arguments.pop() {
                    return self.redex(body, argument, arguments);
                }
                self.lambdas += 1;
                let (local, body) = self.binding(body, Vec::new());
                self.lambdas -= 1;
                return Expr::Lam(local, binder.hint, Box::new(body));
            }
            TermKind::If(parts, _) => Expr::If(Box::new(parts.each_ref().map(|part| {
                let part = self.applied(part, Vec::new());
                self.counted(part)
            }))),
        };
        if arguments.is_empty() {
            return head;
        }
        let arguments = arguments.into_iter().map(|argument| self.counted(argument)).collect();
        Expr::App(Box::new(self.counted(head)), arguments)
    }

    /// `(λx. body) value`, applied to `arguments`.
    fn redex(&mut self, body: &Term, value: Expr, arguments: Vec<Expr>) -> Expr {
        if let Expr::Atom(atom) = value {
            return self.substituting(atom, body, arguments);
        }
        let (local, body) = self.binding(body, arguments);
        let inline = self.usage[local.0].at_most_once;
        Expr::Let(Box::new(Let { local, value, body, inline }))
    }

    /// The body of a λ, with a new local for its variable.
    fn binding(&mut self, body: &Term, arguments: Vec<Expr>) -> (Local, Expr) {
        let local = Local(self.usage.len());
        self.usage.push(Usage { lambdas: self.lambdas, seen: false, at_most_once: true });
        let body = self.substituting(Atom::Local(local), body, arguments);
        (local, self.counted(body))
    }

    fn substituting(&mut self, atom: Atom, body: &Term, arguments: Vec<Expr>) -> Expr {
        self.scope.push(atom);
        let body = self.applied(body, arguments);
        self.scope.pop();
        body
    }

    /// Notes that `expr` has found its place in the result.
    fn counted(&mut self, expr: Expr) -> Expr {
        if let Expr::Atom(Atom::Local(local)) = expr {
            let usage = &mut self.usage[local.0];
            usage.at_most_once &= !usage.seen && usage.lambdas == self.lambdas;
            usage.seen = true;
        }
        expr
    }
}

/// Any other definition is evaluated once and shared.
fn is_small_function(body: &Term) -> bool {
    body.size_hint() <= SMALL && matches!(body.kind(), TermKind::Lam(..))
}
