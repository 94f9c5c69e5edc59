//! (Weak), (Cntr) and the rules of §, run backwards. They leave no trace in the term.
//!
//! The premises of (§ e*) may share linear variables. A later move is refused if one would then
//! occur twice in the whole term. While they share none, the derivation has (§ e).

use super::goal::{Focus, Outcome};
use super::rules::{known, needs, refused};
use super::sketch::Manual;
use super::subject::{exposed, renamed, variables};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, Name, Span};
use crate::calculus::occurrences::no;
use crate::calculus::{Arrow, Type, Var};
use crate::explicit::{Declaration, Kind};
use crate::expr::Expr;
use crate::kernel::Rule;
use crate::syntax::items;
use crate::syntax::rule::RuleName;

impl Focus<'_> {
    pub fn weak(&mut self) -> Outcome {
        let (rule, depth) = (RuleName::Weak, self.depth());
        let used = self.subject.map(variables);
        let named = self.names()?.into_iter().map(|name| self.named(name));
        let mut dropped = named.collect::<Outcome<Vec<_>>>()?;
        if dropped.is_empty() {
            let used = used.as_ref().ok_or_else(|| needs(rule, "the variables to drop", "x"))?;
            let unused = self.situation.unspent().filter(|x| !used.contains(&x.var));
            dropped = unused.filter(|x| x.is_visible_at(depth)).cloned().collect();
        }
        if dropped.is_empty() {
            return Err(refused(rule, "the term uses every variable"));
        }
        if let Some(x) = dropped.iter().find(|x| used.iter().flatten().any(|y| *y == x.var)) {
            return Err(refused(rule, format!("the term uses {}", self.show_var(x.var))));
        }
        let premise = self.open(self.subject.cloned(), self.ty(), depth);
        Ok(self.node(Kind::Extra(Manual::Weak(dropped.iter().map(|x| x.var).collect())), [premise]))
    }

    pub fn cntr(&mut self) -> Outcome {
        let rule = RuleName::Cntr;
        let mut words = items::words(&self.source.text, self.arguments);
        let x = match words.next() {
            Some(word) => self.named(Name::new(&word.text))?.var,
            None => self
                .repeated()
                .first()
                .copied()
                .ok_or_else(|| needs(rule, "the variable to copy", "x"))?,
        };
        if !self.is_in_gamma(x) {
            return Err(refused(
                rule,
                format!("{} is linear, and only Γ has contraction", self.show_var(x)),
            ));
        }
        let total = self.subject.map(|term| term.uses(x).count());
        let number = |word: items::Word| {
            let is_there = |k: &usize| total.is_some_and(|total| (1..=total).contains(k));
            word.text.parse().ok().filter(is_there).ok_or_else(|| {
                let has = counted(total.unwrap_or(0), "occurrence");
                refused(rule, format!("the term has {has} of `{}`", x.name()))
                    .label(word.span, "not one of them")
            })
        };
        let mut first = words.map(number).collect::<Outcome<Vec<usize>>>()?;
        if first.is_empty() {
            first.push(1);
        }
        let copies = [self.copy_of(x)?, self.copy_of(x)?];
        let split =
            |term| renamed(term, x, |k| if first.contains(&k) { copies[0] } else { copies[1] });
        let premise = self.open(self.subject.map(split), self.ty(), self.depth());
        Ok(self.node(Kind::Extra(Manual::Cntr(x, copies)), [premise]))
    }

    /// A copy of `f` or of `f2` is the first free one of `f1`, `f2`, `f3`, …
    fn copy_of(&mut self, x: Var) -> Outcome<Var> {
        let base = Name::new(x.name().as_str().trim_end_matches(|c: char| c.is_ascii_digit()));
        let is_family = self
            .situation
            .resources
            .iter()
            .any(|it| it.declaration.var != x && it.declaration.var.name() == base.numbered(1));
        let stem = if is_family && !base.as_str().ends_with('_') { base } else { x.name() };
        let free =
            (1..).map(|k| stem.numbered(k)).find_map(|name| self.bind(Some(name), name).ok());
        free.map(Var::fresh).ok_or_else(|| Diagnostic::internal("no name is free"))
    }

    /// The variables of Γ that occur in the goal's term more than once.
    pub fn repeated(&self) -> Vec<Var> {
        let Some(term) = self.subject.map(Expr::erase) else { return Vec::new() };
        let variables = self.situation.unspent().map(|x| x.var);
        variables.filter(|&x| self.is_in_gamma(x) && no(x, &term) > 1).collect()
    }

    pub fn para_intro(&mut self) -> Outcome {
        let (rule, depth) = (RuleName::ParaIntro, self.depth());
        self.no_argument()?;
        let a = self.ty().unpara(1).ok_or_else(|| self.wrong_type(rule, "`§A`"))?;
        for x in self.subject.map(variables).unwrap_or_default() {
            let x = self.usable(x)?;
            if x.seen_from(depth + 1).is_none() {
                let (name, ty) =
                    (self.show_var(x.var), self.show_type(&x.seen_from(depth).unwrap_or(x.ty)));
                return Err(refused(
                    rule,
                    format!("each variable of Δ needs a § type, and {name} has {ty}"),
                )
                .note("a subterm of § type can be cut out first, with `:rule $ e u`"));
            }
        }
        let premise = self.open(self.subject.map(|term| term.bare().clone()), a, depth + 1);
        Ok(self.node(Kind::Extra(Manual::ParaIntro), [premise]))
    }

    pub fn para_elim(&mut self, starred: bool) -> Outcome {
        let (rule, depth) = (RuleName::ParaElim { starred }, self.depth());
        let chosen = self.chosen_occurrences()?;
        let given = self.typed_term_argument()?;
        let (u, written) = given
            .or_else(|| self.cut())
            .ok_or_else(|| needs(rule, "the subterm to cut out", "u"))?;
        if u.holes().next().is_none() {
            for x in variables(&u) {
                self.usable(x)?;
            }
        }
        let ty = written.or_else(|| Some(self.inferred(&u, None)?.ty().clone()));
        let Some(ty) = ty.clone().filter(|ty| ty.unpara(1).is_some()) else {
            let has = ty.map_or_else(
                || "no type on its own".to_owned(),
                |ty| format!("type {}", self.show_type(&ty)),
            );
            return Err(refused(
                rule,
                format!("it cuts out a term of type `§A`, and {} has {has}", self.show_term(&u)),
            )
            .help(format!("to choose the type, write `:rule {} u : §A`", rule.typed())));
        };
        let x = Var::fresh(self.bind(None, Name::new("z"))?);
        let rest = self.subject.map(|term| self.without(rule, term, &u, x, chosen)).transpose()?;
        let major = self.open(known(u), ty.clone(), depth);
        let minor = self.open(rest, self.ty(), depth);
        let x = Declaration { var: x, zone: Arrow::Linear, ty, depth };
        Ok(self.node(Kind::Extra(Manual::ParaElim { x, starred }), [major, minor]))
    }

    /// The subterm that inference would cut out here, and its type.
    pub fn cut(&self) -> Option<(Expr, Option<Type>)> {
        let subject = self.subject?;
        let node = self.inferred_rule(subject, |rule| !matches!(rule, Rule::Weak))?;
        let major =
            node.premises().first().filter(|_| matches!(node.rule(), Rule::ParaElim { .. }))?;
        let term = major.term();
        Some((subject.nodes().find(|it| it.erase() == term)?.clone(), Some(major.ty().clone())))
    }

    /// `at=K,…`, if it comes before the subterm.
    fn chosen_occurrences(&mut self) -> Outcome<Option<Vec<usize>>> {
        let Some(word) = items::words(&self.source.text, self.arguments).next() else {
            return Ok(None);
        };
        let Some(list) = word.text.strip_prefix("at=") else { return Ok(None) };
        self.arguments = Span::new(word.span.end()..self.arguments.end());
        let numbers = list.split(',').map(|number| number.parse().ok()).collect::<Option<_>>();
        numbers.map(Some).ok_or_else(|| {
            Diagnostic::usage("`at` takes numbers, as in `at=1,3`").label(word.span, "here")
        })
    }

    /// The t of t[u/x]. Unless occurrences of u are `chosen`, x takes each that keeps it linear.
    fn without(
        &mut self,
        rule: RuleName,
        term: &Expr,
        u: &Expr,
        x: Var,
        chosen: Option<Vec<usize>>,
    ) -> Outcome<Expr> {
        let wanted = u.erase();
        let is_u = |node: &Expr| node.erase() == wanted;
        let term = &if term.nodes().any(is_u) { term.clone() } else { exposed(term) };
        let cut_at = |places: &[usize]| {
            let mut count = 0;
            let rest = term.replace(&mut |node| {
                is_u(node).then(|| {
                    count += 1;
                    if places.contains(&count) { Expr::var(node.span(), x) } else { node.clone() }
                })
            });
            (rest, count)
        };
        let total = cut_at(&[]).1;
        let greedy = |mut places: Vec<usize>, next| {
            places.push(next);
            if no(x, &cut_at(&places).0.erase()) > 1 {
                places.pop();
            }
            places
        };
        let places = chosen.unwrap_or_else(|| (1..=total).fold(Vec::new(), greedy));
        if total == 0 || places.iter().any(|place| !(1..=total).contains(place)) {
            let (term, u) = (self.show_term(term), self.show_term(u));
            return Err(refused(
                rule,
                format!("{term} has {} of {u}", counted(total, "occurrence")),
            ));
        }
        let rest = cut_at(&places).0;
        let is_starred = rule == RuleName::ParaElim { starred: true };
        match self.shared(u, &rest).into_iter().find(|&z| !is_starred || self.is_in_gamma(z)) {
            Some(z) if self.is_in_gamma(z) => Err(self.overlap(rule, z)),
            Some(z) => Err(self.overlap(rule, z).help("(§ e*) lets the parts of an `if` share it")),
            None => Ok(rest),
        }
    }
}
