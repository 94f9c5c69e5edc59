//! `case` and `iterate`.

use super::share::pass_in;
use super::{Family, Parameter, abstraction, conditional, given, local};
use crate::base::diagnostic::counted;
use crate::base::name::nearest;
use crate::base::{Diagnostic, ErrorKind, Limit, Name, Span, guard};
use crate::calculus::Sugar;
use crate::expr::{Expr, ExprKind};
use crate::program::{Field, Scope};

/// What a recursive field holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Motive {
    /// The field itself.
    Case,
    /// The result for that field.
    Iterate,
}

pub struct Matching {
    pub motive: Motive,
    pub keyword: Span,
    pub scrutinee: Expr,
    /// As they were written. There is at least one.
    pub branches: Vec<Branch>,
}

#[derive(Clone)]
pub struct Branch {
    /// `_` for the rest, and `(,)` for a tuple, which is then the only field.
    pub constructor: Name,
    /// Of the pattern.
    pub span: Span,
    pub fields: Vec<Parameter>,
    pub body: Expr,
}

/// The constructors of a type in the order of its encoding, each with which fields are recursive.
type Signature = Vec<(Name, Vec<bool>)>;

fn signature(family: Family) -> Signature {
    let recursive = |fields: &[Field]| match family {
        Family::Tuple => vec![false],
        _ => fields.iter().map(|it| *it == Field::Recursive).collect(),
    };
    family.open().constructors().iter().map(|it| (it.name, recursive(&it.fields))).collect()
}

impl Matching {
    pub fn encode(self, scope: &Scope) -> Result<Expr, Diagnostic> {
        let first = &self.branches[0];
        let family = Family::of(first.constructor, scope)
            .ok_or_else(|| no_constructor(first, None, scope))?;
        self.encode_for(family, scope)
    }

    pub fn encode_for(self, family: Family, scope: &Scope) -> Result<Expr, Diagnostic> {
        let Self { motive, keyword, scrutinee, branches } = self;
        let first = branches[0].span;
        let signature = signature(family);
        let mut branches = arranged(branches, family, &signature, keyword, scope)?;
        let is_recursive = family.is_recursive();
        let scrutinee = match family {
            Family::Tuple => scrutinee,
            _ => scrutinee.annotated(family.open().partial(), first),
        };
        Ok(match (family, motive) {
            (Family::Bool, _) => {
                conditional([scrutinee, branches[0].body.clone(), branches[1].body.clone()])
            }
            (Family::Tuple, _) => {
                let Branch { mut fields, body, .. } = branches.remove(0);
                local(fields.remove(0), scrutinee, body)
            }
            (Family::Numeral | Family::Word, Motive::Case) => tested(scrutinee, branches, scope)?,
            (_, Motive::Iterate) if is_recursive => {
                applied(scrutinee, branches, Vec::new(), keyword)
            }
            _ => {
                for (branch, (_, recursive)) in branches.iter().zip(&signature) {
                    refuse_recursive_fields(branch, recursive)?;
                }
                // The cases of a recursive type are ⇒ arguments, which may not hold a linear variable.
                let passed = pass_in(&mut branches, if is_recursive { 1 } else { 2 });
                applied(scrutinee, branches, passed, keyword)
            }
        })
    }
}

/// One branch for each constructor, in the order of the encoding.
fn arranged(
    written: Vec<Branch>,
    family: Family,
    signature: &Signature,
    keyword: Span,
    scope: &Scope,
) -> Result<Vec<Branch>, Diagnostic> {
    let (mut found, mut rest) = (vec![None::<Branch>; signature.len()], None::<Branch>);
    for branch in written {
        let Branch { constructor, span, .. } = branch;
        if let Some(rest) = &rest {
            return Err(Diagnostic::syntax(format!(
                "the branch for `{constructor}` comes after `_`"
            ))
            .label(span, "it would never be taken")
            .label(rest.span, "as this takes all that is left"));
        }
        if constructor.as_str() == "_" && branch.fields.is_empty() {
            rest = Some(branch);
            continue;
        }
        let position = signature.iter().position(|it| it.0 == constructor);
        let position = position.ok_or_else(|| no_constructor(&branch, Some(family), scope))?;
        let fields = signature[position].1.len();
        if branch.fields.len() != fields {
            return Err(Diagnostic::syntax(format!(
                "`{constructor}` has {}",
                counted(fields, "field")
            ))
            .label(span, format!("this pattern has {}", branch.fields.len())));
        }
        if let Some(earlier) = found[position].replace(branch) {
            return Err(Diagnostic::syntax(format!("`{constructor}` has two branches"))
                .label(span, "this would never be taken")
                .label(earlier.span, "as this comes first"));
        }
    }
    let missing = signature.iter().zip(&found).filter(|(_, branch)| branch.is_none());
    let missing: Vec<_> = missing.map(|((name, _), _)| format!("`{name}`")).collect();
    match &rest {
        None if !missing.is_empty() => {
            return Err(Diagnostic::syntax(format!("there is no branch for {}", listed(&missing)))
                .label(keyword, format!("this takes apart a `{}`", family.name()))
                .help("a last branch `_ -> …` takes all that is left"));
        }
        Some(rest) if missing.is_empty() => {
            return Err(Diagnostic::syntax(format!(
                "every constructor of `{}` has a branch",
                family.name()
            ))
            .label(rest.span, "so this would never be taken"));
        }
        Some(rest) => {
            guard::within(Limit::Nodes, u64::from(rest.body.size()) * missing.len() as u64)
        }
        None => {}
    }
    let filled = found.into_iter().zip(signature).map(|(branch, (constructor, fields))| {
        branch.unwrap_or_else(|| {
            let Branch { span, body, .. } = rest.as_ref().expect("it takes what is missing");
            let fields = fields.iter().map(|_| Parameter::named(Name::new("_"), *span)).collect();
            Branch { constructor: *constructor, span: *span, fields, body: body.refreshed() }
        })
    });
    Ok(filled.collect())
}

fn listed(names: &[String]) -> String {
    const MOST: usize = 5;
    match names.len().checked_sub(MOST) {
        None | Some(0) => names.join(", "),
        Some(more) => format!("{} and {more} more", names[..MOST].join(", ")),
    }
}

fn no_constructor(branch: &Branch, family: Option<Family>, scope: &Scope) -> Diagnostic {
    let Branch { constructor, span, .. } = *branch;
    let of = family.map(|it| format!(" of `{}`", it.name())).unwrap_or_default();
    let error =
        Diagnostic::new(ErrorKind::Scope, format!("`{constructor}` is not a constructor{of}"));
    if let Some(own) = Family::of(constructor, scope) {
        return error
            .label(span, format!("it is one of `{}`", own.name()))
            .help("a `case` inside a branch takes every `|` after it, unless it is in brackets");
    }
    let known: Vec<_> = match family {
        Some(family) => signature(family).into_iter().map(|(name, _)| name).collect(),
        None => scope.names().filter(|&name| scope.data_type(name).is_some()).collect(),
    };
    let error = error.label(span, "in this pattern");
    match nearest(constructor.as_str(), known.iter().map(|name| name.as_str())) {
        Some(meant) => {
            let head = Span::new(span.start()..span.start() + constructor.as_str().len());
            error.suggest_at(head, Some(meant))
        }
        None => error.note(
            "a partial is a constructor with a variable for each field, such as `succ n`, `0` or \
             `cons x r`, and only the last may be `_`",
        ),
    }
}

fn refuse_recursive_fields(branch: &Branch, recursive: &[bool]) -> Result<(), Diagnostic> {
    let fields = branch.fields.iter().zip(recursive).filter(|(_, is_recursive)| **is_recursive);
    let Some(named) = fields.map(|(field, _)| &field.binder).find(|x| x.var.name().as_str() != "_")
    else {
        return Ok(());
    };
    Err(Diagnostic::syntax(format!(
        "a `case` cannot name a recursive field of `{}`",
        branch.constructor
    ))
    .label(named.span, "write `_` here")
    .help("with `iterate` in place of `case`, this field holds the result for it"))
}

/// `t (λx… d…. u)… d…`
fn applied(scrutinee: Expr, branches: Vec<Branch>, passed: Vec<Expr>, keyword: Span) -> Expr {
    let start = Expr::new(keyword, scrutinee.kind().clone());
    let cases = branches.into_iter().fold(start, |function, Branch { fields, body, .. }| {
        let binders = fields.len();
        given(function, abstraction(fields, body), binders, keyword)
    });
    passed.into_iter().fold(cases, |function, x| given(function, x, 0, keyword))
}

/// A `case` on N or W, as `if` with the prelude's tests, and `pred` or `tail` for the field.
fn tested(scrutinee: Expr, mut branches: Vec<Branch>, scope: &Scope) -> Result<Expr, Diagnostic> {
    let empty = branches.pop().expect("0 and the empty word come last");
    let (module, [is_empty, rest]) = if branches.len() == 1 {
        ("nat", ["is_zero", "pred"])
    } else {
        ("word", ["is_empty", "tail"])
    };
    // The parts of an `if` share a variable, and would each compute any other term.
    let is_variable = matches!(scrutinee.bare().kind(), ExprKind::Var(_));
    let shared = Parameter::named(Name::new("s"), scrutinee.span()).sugared(Sugar::Let);
    let subject = if is_variable {
        scrutinee.clone()
    } else {
        Expr::var(scrutinee.span(), shared.binder.var)
    };
    let call = |name: &str, span: Span| match scope.standard(name) {
        Some(global) => {
            Ok(Expr::app(Expr::new(span, ExprKind::Global(global.clone())), subject.clone())
                .at(span))
        }
        None => Err(Diagnostic::new(
            ErrorKind::Scope,
            format!("this `case` needs the prelude's `{name}`"),
        )
        .label(span, "for this pattern")
        .help(format!("write `import {module}` first"))),
    };
    let mut bodies = Vec::new();
    for Branch { span, mut fields, body, .. } in branches {
        let field = fields.remove(0).sugared(Sugar::Let);
        let is_used = !field.parts.is_empty() || body.uses(field.binder.var).next().is_some();
        bodies.push(if is_used { local(field, call(rest, span)?, body) } else { body });
    }
    let longer = match <[Expr; 2]>::try_from(bodies) {
        Ok([zero, one]) => conditional([call("head", empty.span)?, one, zero]),
        Err(mut only) => only.remove(0),
    };
    let whole = conditional([call(is_empty, empty.span)?, empty.body, longer]);
    Ok(if is_variable { whole } else { local(shared, scrutinee, whole) })
}
