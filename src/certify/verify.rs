//! Checks a certificate with the kernel alone.
//!
//! A node names its rule but not the choices made in it, such as the variable of (§ e). So each
//! possible choice goes to the kernel, and one of them must give the sequent that the node claims.

use super::certificate::{self, Node};
use super::{Claim, Theorem, certify, explain_refusal, explain_rule};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, Name, Source, guard};
use crate::calculus::{Arrow, Constant, Term, TermKind, Type, TypeVar, Var};
use crate::encode;
use crate::expr::Global;
use crate::kernel::{Context, Derivation, RuleError, rules};
use crate::print::{Printer, Text};
use crate::program::Scope;
use crate::program::{Def, Reader};
use crate::syntax::rule::RuleName;

/// What a certificate proves.
pub struct Verified {
    pub theorem: Theorem,
    /// Has the certificate's lemmas, and nothing else.
    pub scope: Scope,
}

pub fn verify(source: &Source) -> Result<Verified, Diagnostic> {
    let (certificate, mut scope) = (certificate::read(source)?, Scope::default());
    for lemma in &certificate.lemmas {
        let place = format!("the lemma `{}`", lemma.name);
        let refused = |why: &str| Diagnostic::rule(format!("{place} {why}"));
        let name =
            parse(&lemma.name, &scope, Reader::name).map_err(|_| refused("has no valid name"))?;
        if scope.global(name).is_some() {
            return Err(refused("has the name of an earlier one"));
        }
        let theorem =
            Checker { scope: &scope, place: &place, way: Vec::new() }.check(&lemma.derivation)?;
        let lemma =
            theorem.into_lemma(name).map_err(|_| refused("has a context, and must be closed"))?;
        scope.define(Def::new(Global::typed(lemma, None), None));
    }
    let mut checker = Checker { scope: &scope, place: "the derivation", way: Vec::new() };
    Ok(Verified { theorem: checker.check(&certificate.derivation)?, scope })
}

fn parse<'a, T>(
    text: &'a str,
    scope: &'a Scope,
    rule: impl FnOnce(&mut Reader<'a>) -> Result<T, Diagnostic>,
) -> Result<T, String> {
    let parsed = rule(&mut Reader::of(text, scope));
    parsed.map_err(|error| {
        format!("`{}` does not parse: {}", Text::from(text).clipped(60), error.message)
    })
}

/// The sequent that a node concludes.
struct Sequent {
    context: Context,
    term: Term,
    ty: Type,
}

impl Sequent {
    fn claim(&self) -> Claim {
        Claim {
            context: self.context.iter().map(|(x, it)| (x, it.zone, it.ty.partial())).collect(),
            term: Some(self.term.clone()),
            ty: Some(self.ty.partial()),
        }
    }
}

struct Checker<'a> {
    scope: &'a Scope,
    place: &'a str,
    /// The premises taken from the root, counted from 1.
    way: Vec<usize>,
}

type Candidates<'a> = Box<dyn Iterator<Item = Result<Derivation, RuleError>> + 'a>;

impl Checker<'_> {
    fn check(&mut self, node: &Node) -> Result<Theorem, Diagnostic> {
        guard::tick();
        let mut premises = Vec::new();
        for (position, premise) in node.premises.iter().enumerate() {
            self.way.push(position + 1);
            premises.push(self.check(premise)?.derivation().clone());
            self.way.pop();
        }
        self.conclude(node, &premises).map_err(|why| {
            let way = Text::join(self.way.iter().map(|k| k.to_string().into()), ".").clipped(120);
            let at = if self.way.is_empty() { "the root".to_owned() } else { format!("node {way}") };
            let [rule, term, ty] = [&node.rule, &node.term, &node.ty].map(|it| Text::from(&**it).clipped(100));
            Diagnostic::rule(format!("{at} of {} is not an instance of ({rule}): {why}", self.place))
                .note(format!("the node concludes `{term} : {ty}`; its number lists the premises taken from the root"))
        })
    }

    fn conclude(&self, node: &Node, premises: &[Derivation]) -> Result<Theorem, String> {
        let rule = RuleName::ALL.into_iter().find(|rule| rule.typed() == node.rule);
        let (sequent, mut printer) = (self.sequent(node)?, Printer::new(self.scope));
        let (claim, mut first_fault) = (sequent.claim(), None);
        for candidate in self.candidates(rule, &sequent, premises)? {
            let fault = match candidate.map(|derivation| certify(&claim, derivation)) {
                Ok(Ok(theorem)) => return Ok(theorem),
                Ok(Err(refusal)) => {
                    format!("the rule gives {}", explain_refusal(&refusal, &mut printer))
                }
                Err(error) => explain_rule(&error, &mut printer),
            };
            first_fault.get_or_insert(fault);
        }
        Err(first_fault.unwrap_or_else(|| "no choice in the rule gives this conclusion".to_owned()))
    }

    fn sequent(&self, node: &Node) -> Result<Sequent, String> {
        let ty = |text: &str| {
            let partial = parse(text, self.scope, Reader::annotation)?.partial;
            partial.exact().ok_or_else(|| format!("`{text}` has a `->` or a `?`"))
        };
        let mut context = Context::default();
        for (zone, entries) in [(Arrow::Bang, &node.bang), (Arrow::Linear, &node.linear)] {
            for (x, a) in entries {
                let name = parse(x, self.scope, Reader::name)?;
                if self.scope.global(name).is_some() {
                    return Err(format!("the variable `{name}` has the name of a lemma"));
                }
                context
                    .declare(Var::named(name), zone, ty(a)?)
                    .map_err(|_| format!("`{name}` is declared twice"))?;
            }
        }
        // No rule would check an annotation, and a reader might believe it.
        let term = parse(&node.term, self.scope, |it| encode::term(&it.term()?, self.scope))?;
        if !term.is_plain() {
            return Err("its term has an annotation, a mark or a hole".to_owned());
        }
        Ok(Sequent { context, term: term.erase(), ty: ty(&node.ty)? })
    }

    fn candidates<'a>(
        &self,
        rule: Option<RuleName>,
        claim: &'a Sequent,
        premises: &'a [Derivation],
    ) -> Result<Candidates<'a>, String> {
        use RuleName::*;
        let one = |outcome| Box::new(std::iter::once(outcome)) as Candidates;
        let discharged = move |premise: &'a Derivation| {
            premise
                .context()
                .iter()
                .map(|(x, _)| x)
                .filter(move |&x| claim.context.get(x).is_none())
        };
        let rule = rule.filter(|rule| !matches!(rule, TensorIntro | TensorElim));
        Ok(match (rule.ok_or("a certificate has no such rule")?, premises, claim.term.kind()) {
            (Id, [], TermKind::Free(x)) => one(rules::id(*x, claim.ty.clone())),
            (Id, [], _) => return Err("its term is not a variable".to_owned()),
            (Literal, [], TermKind::Const(literal, _)) => one(rules::literal(literal.clone())),
            (Literal, [], _) => one(Err(RuleError::NotALiteral)),
            (Def, [], term) => {
                let global = match term {
                    TermKind::Const(Constant::Def(it), _) => self.scope.global(it.name()),
                    _ => None,
                };
                one(Ok(rules::def(
                    global.and_then(Global::lemma).ok_or("no earlier lemma proves its term")?,
                )))
            }
            (BoolIntro(value), [], _) => one(Ok(rules::bool_intro(value))),
            (Intro(arrow), [p], _) => {
                Box::new(discharged(p).map(move |x| rules::arrow_intro(arrow, x, p.clone())))
            }
            (Elim(Arrow::Linear), [t, u], _) => one(rules::linear_elim(t.clone(), u.clone())),
            (Elim(Arrow::Bang), [t, u], _) => one(rules::bang_elim(t.clone(), u.clone())),
            (Weak, [p], _) => {
                let (mut added, entries) = (Context::default(), claim.context.iter());
                let mut new = entries.filter(|&(x, _)| p.context().get(x).is_none());
                let declared = new.try_for_each(|(x, it)| added.declare(x, it.zone, it.ty.clone()));
                one(declared.and_then(|()| rules::weak(p.clone(), &added)))
            }
            (Cntr, [p], _) => {
                let gone: Vec<_> = discharged(p).collect();
                // The contracted variable may have the name of one of its copies.
                Box::new(claim.context.iter().filter_map(move |(x, _)| match gone[..] {
                    [y] => Some(rules::cntr(x, [x, y], p.clone())),
                    [y, z] if p.context().get(x).is_none() => {
                        Some(rules::cntr(x, [y, z], p.clone()))
                    }
                    _ => None,
                }))
            }
            (ParaIntro, [p], _) => one(rules::para_intro(p.clone(), |x| {
                claim.context.get(x).is_some_and(|it| it.zone == Arrow::Bang)
            })),
            (ParaElim { starred }, [u, t], _) => {
                let rule = if starred { rules::para_elim_star } else { rules::para_elim };
                let is_hole =
                    move |x: &Var| claim.context.get(*x).is_none() || u.context().get(*x).is_some();
                let holes = t.context().iter().map(|(x, _)| x).filter(is_hole);
                Box::new(holes.map(move |x| rule(u.clone(), x, t.clone())))
            }
            (ForallIntro, [p], _) => {
                let alphas =
                    p.ty().free_variables().into_iter().chain([TypeVar::fresh(Name::new("a"))]);
                let fits = move |alpha: &TypeVar| Type::forall(*alpha, p.ty()) == claim.ty;
                Box::new(alphas.filter(fits).map(|alpha| rules::forall_intro(alpha, p.clone())))
            }
            (ForallElim, [p], _) => {
                one(rules::forall_elim(p.clone(), p.ty().argument_for(&claim.ty)))
            }
            (BoolElim, [m0, m1, m2], _) => one(rules::bool_elim([m0, m1, m2].map(Clone::clone))),
            _ => return Err(format!("it has {}", counted(premises.len(), "premise"))),
        })
    }
}
