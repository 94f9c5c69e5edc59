//! From terms to expressions, doing on the way the β steps that cannot copy work.
//!
//! A λ that meets an argument becomes a `let`, or vanishes if the argument is an atom. A small
//! definition is unfolded where it is called, so that its λs meet their arguments too. Nothing is
//! looked at twice, which keeps this pass linear and makes it stop on untyped terms.
//!
//! Data is a λ too, so work inside it would be done at each look. `λk. k t u` therefore becomes
//! `let x = t, y = u in λk. k x y`. Nothing else is moved out of a λ, as that would keep values
//! which the term itself lets go.

use super::Linker;
use super::expr::{Atom, Expr, Let, LetKind, Local};
use crate::base::guard;
use crate::calculus::{Constant, Term, TermKind};
use crate::eval::fast_path::FastPath;
use crate::eval::value::Value;

/// The largest definition to unfold. Sizes count the definitions inside, so this also bounds the
/// factor by which code grows.
const SMALL: u32 = 40;

/// The expression for a term with no loose index, and how many locals it has.
pub(super) fn lower(t: &Term, linker: &mut Linker) -> (Expr, usize) {
    let mut lowering =
        Lowering { linker, scope: Vec::new(), usage: Vec::new(), lambdas: 0, needed: Vec::new() };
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
    /// Those λs stand in rows, in which each is the body of the one before. For each row, innermost
    /// last: how many of its λs, from the outermost, the argument that is being lowered has to be under.
    needed: Vec<usize>,
}

struct Usage {
    /// [`Lowering::lambdas`] at the binder.
    lambdas: u32,
    seen: bool,
    at_most_once: bool,
    /// If a λ binds it: which of the open rows that is in, and where.
    parameter: Option<(usize, usize)>,
}

impl Lowering<'_> {
    /// `t` applied to `arguments`, of which the first is last. An atom in the result, or among
    /// the arguments, is not yet [`counted`](Self::counted), as it may still vanish.
    fn applied(&mut self, t: &Term, mut arguments: Vec<Expr>) -> Expr {
        guard::tick();
        let constant = |value| Expr::Atom(Atom::Constant(value));
        let head = match t.kind() {
            TermKind::Bound(index) => Expr::Atom(self.variable(*index)),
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
            TermKind::Lam(_, body) => {
                if let Some(argument) = arguments.pop() {
                    return self.redex(body, argument, arguments);
                }
                return self.function(t);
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

    fn variable(&mut self, index: u32) -> Atom {
        let atom = self.scope[self.scope.len() - 1 - index as usize];
        if let Atom::Local(local) = atom
            && let Some((row, position)) = self.usage[local.0].parameter
        {
            self.needed[row] = self.needed[row].max(position + 1);
        }
        atom
    }

    /// A row of λs that meet no argument, with the shared parts of its body between them.
    fn function(&mut self, t: &Term) -> Expr {
        let (mut parameters, mut body) = (Vec::new(), t);
        while let TermKind::Lam(binder, inner) = body.kind() {
            self.lambdas += 1;
            let local = self.local(Some((self.needed.len(), parameters.len())));
            self.scope.push(Atom::Local(local));
            parameters.push((local, binder.hint));
            body = inner;
        }
        self.needed.push(0);
        let mut parts = Vec::from_iter(parameters.iter().map(|_| Vec::new()));
        let body = self.constructed(body, &mut parts);
        let body = self.counted(body);
        self.needed.pop();
        self.scope.truncate(self.scope.len() - parameters.len());
        self.lambdas -= parameters.len() as u32;
        parameters.into_iter().zip(parts).rfold(body, |body, ((local, hint), parts)| {
            parts.into_iter().rfold(
                Expr::Lam(local, hint, Box::new(body)),
                |body, (local, value)| {
                    Expr::Let(Box::new(Let { local, value, body, kind: LetKind::Part }))
                },
            )
        })
    }

    /// A term under the innermost row. If it applies a variable of that row, as the body of a pair
    /// or of a list does, then an argument that needs only earlier ones is moved to `parts`, which
    /// has a place before each λ.
    fn constructed(&mut self, t: &Term, parts: &mut [Vec<(Local, Expr)>]) -> Expr {
        let (head, arguments) = t.spine();
        let position = match *head.kind() {
            TermKind::Bound(index) => parts.len().checked_sub(index as usize + 1),
            _ => None,
        };
        let Some(position) = position else { return self.applied(t, Vec::new()) };
        let row = self.needed.len() - 1;
        let part = |argument: &&Term| {
            let before = std::mem::take(&mut self.needed[row]);
            let value = self.constructed(argument, parts);
            let needed = self.needed[row];
            self.needed[row] = needed.max(before);
            let is_static = argument.loose() == 0 && matches!(value, Expr::Lam(..));
            if needed > position || is_static || matches!(value, Expr::Atom(_)) {
                return value;
            }
            FastPath::SharedPart.note();
            let local = self.local(None);
            parts[needed].push((local, value));
            Expr::Atom(Atom::Local(local))
        };
        let arguments = arguments.iter().rev().map(part).collect();
        self.applied(head, arguments)
    }

    /// `(λx. body) value`, applied to `arguments`.
    fn redex(&mut self, body: &Term, value: Expr, arguments: Vec<Expr>) -> Expr {
        if let Expr::Atom(atom) = value {
            return self.substituting(atom, body, arguments);
        }
        let local = self.local(None);
        let body = self.substituting(Atom::Local(local), body, arguments);
        let body = self.counted(body);
        let kind = if self.usage[local.0].at_most_once { LetKind::Inline } else { LetKind::Plain };
        Expr::Let(Box::new(Let { local, value, body, kind }))
    }

    fn local(&mut self, parameter: Option<(usize, usize)>) -> Local {
        self.usage.push(Usage {
            lambdas: self.lambdas,
            seen: false,
            at_most_once: true,
            parameter,
        });
        Local(self.usage.len() - 1)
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
