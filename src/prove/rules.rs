//! The rules of the connectives, run backwards.

use super::goal::{Focus, Outcome};
use super::sketch::Sketch;
use super::subject::{exposed, renamed, under_forall, variables};
use crate::base::{Diagnostic, Name, Span};
use crate::calculus::{Arrow, Hint, Type, TypeKind, Var};
use crate::explicit::{Declaration, Kind};
use crate::expr::{Annotation, Expr, ExprKind, Judgement, Pin};
use crate::infer::{Effort, infer};
use crate::kernel::{Lemma, Rule};
use crate::program::Reader;
use crate::syntax::rule::RuleName;

impl Focus<'_> {
    /// `:rule NAME [ARGUMENTS]`
    pub fn rule(&mut self) -> Outcome {
        let text = self.source.slice(self.arguments);
        let Some((rule, length)) = RuleName::starting(text) else {
            let names = RuleName::ALL.map(|rule| format!("`{}`", rule.typed())).join(", ");
            return Err(Diagnostic::usage("`:rule` needs the name of a rule")
                .note(format!("the rules are {names}"))
                .help("`:rules` lists those that apply here"));
        };
        self.arguments = Span::new(self.arguments.start() + length..self.arguments.end());
        match rule {
            RuleName::Id | RuleName::Literal | RuleName::Def | RuleName::Open => self.leaf(rule),
            RuleName::Intro(arrow) => self.arrow_intro(arrow),
            RuleName::Elim(arrow) => self.arrow_elim(arrow),
            RuleName::Weak => self.weak(),
            RuleName::Cntr => self.cntr(),
            RuleName::ParaIntro => self.para_intro(),
            RuleName::ParaElim { starred } => self.para_elim(starred),
            RuleName::ForallIntro => self.forall_intro(),
            RuleName::ForallElim => self.forall_elim(),
            RuleName::BoolIntro(value) => self.bool_intro(value),
            RuleName::BoolElim => self.bool_elim(),
            RuleName::TensorIntro => self.tensor_intro(),
            RuleName::TensorElim => self.tensor_elim(),
        }
    }

    /// (Id), and the leaves for names and literals.
    fn leaf(&mut self, rule: RuleName) -> Outcome {
        let (ty, depth) = (self.ty(), self.depth());
        let fitting = self.situation.unspent().rfind(|x| x.seen_from(depth).as_ref() == Some(&ty));
        let fitting =
            fitting.filter(|_| rule == RuleName::Id).map(|x| Expr::var(self.arguments, x.var));
        let Some(term) = self.term_argument()?.or(fitting) else {
            let what = if rule == RuleName::Id { "variable in Δ" } else { "term is given that" };
            return Err(refused(rule, format!("no {what} has the type {}", self.show_type(&ty))));
        };
        let (kind, own) = match (term.bare().kind(), rule) {
            (ExprKind::Var(x), RuleName::Id) => {
                if let Some(outside) = self.outside(*x) {
                    return Err(outside);
                }
                let Some(own) = self.usable(*x)?.seen_from(depth) else {
                    return Err(refused(rule, format!("{} is not in Δ", self.show_var(*x))).note(
                        "a variable of Γ becomes linear behind (§ i), or in the argument of (⇒ e)",
                    ));
                };
                (Kind::Var(*x), own)
            }
            (ExprKind::Global(global), RuleName::Id | RuleName::Def)
                if let Some(lemma) = global.lemma() =>
            {
                (Kind::Def(lemma.clone()), lemma.ty().clone())
            }
            (ExprKind::Literal(literal), RuleName::Id | RuleName::Literal | RuleName::Def) => {
                (Kind::Literal(literal.clone()), literal.literal_type().expect("it is a literal"))
            }
            (_, RuleName::Id) => return Err(self.wrong_term(rule, "a variable")),
            (_, RuleName::Def) => return Err(self.wrong_term(rule, "a name")),
            _ => return Err(self.wrong_term(rule, "a literal")),
        };
        if own != ty {
            if let Some(lemma) = self.at_second_type(&term) {
                return Ok(self.node(Kind::Def(lemma), []));
            }
            let (term, own, ty) =
                (self.show_term(&term), self.show_type(&own), self.show_type(&ty));
            return Err(refused(rule, format!("{term} has type {own}, and the goal has {ty}")));
        }
        Ok(self.node(kind, []))
    }

    /// The lemma for a name or a literal at the goal's type, if its term has that type too.
    fn at_second_type(&self, constant: &Expr) -> Option<Lemma> {
        constant.bare().constant()?;
        let ty = Some(Annotation { partial: self.ty().partial(), span: constant.span() });
        let judgement = Judgement { context: Vec::new(), term: constant.clone(), ty };
        match infer(&judgement, Effort::Search).ok()?.derivation().rule() {
            Rule::Def(lemma) => Some(lemma.clone()),
            _ => None,
        }
    }

    fn arrow_intro(&mut self, arrow: Arrow) -> Outcome {
        let (ty, rule) = (self.ty(), RuleName::Intro(arrow));
        let shape = format!("`A {} B`", arrow.symbol());
        let (a, b) = ty.as_arrow(arrow).ok_or_else(|| self.wrong_type(rule, &shape))?;
        let (asked, subject) = (self.parse(Reader::name)?, self.subject.cloned());
        let (x, body) = self.binder(asked, subject, (arrow, a, self.depth()))?;
        Ok(Sketch::lam(x, self.open(body, b.clone(), self.depth())))
    }

    /// The variable of a new λ, and the body of the given term if there is one.
    pub fn binder(
        &mut self,
        asked: Option<Name>,
        subject: Option<Expr>,
        (zone, ty, depth): (Arrow, &Type, u32),
    ) -> Outcome<(Declaration, Option<Expr>)> {
        let declared = |var| Declaration { var, zone, ty: ty.clone(), depth };
        let Some(subject) = subject else {
            let wish = name_for(ty, |name| self.is_taken(name));
            return Ok((declared(Var::fresh(self.bind(asked, wish)?)), None));
        };
        let ExprKind::Lam(binder, body) = exposed(&subject).kind().clone() else {
            let why = format!("{} is not an abstraction", self.show_term(&subject));
            return Err(refused(RuleName::Intro(zone), why));
        };
        let x =
            Var::fresh(Hint { name: self.bind(asked, binder.var.name())?, ..binder.var.hint() });
        Ok((declared(x), Some(renamed(&body, binder.var, |_| x))))
    }

    fn arrow_elim(&mut self, arrow: Arrow) -> Outcome {
        let (rule, depth) = (RuleName::Elim(arrow), self.depth());
        let parts = self.parts(rule, "an application", |term| match term.kind() {
            ExprKind::App(t, u, _) => Some([t.clone(), u.clone()]),
            _ => None,
        })?;
        if let [Some(function), Some(argument)] = &parts {
            if arrow == Arrow::Bang {
                self.promotable(argument)?;
            }
            self.disjoint(rule, function, argument)?;
        }
        let a = match (self.type_argument()?, &parts) {
            (Some(a), _) => Some(a),
            (None, [Some(function), Some(argument)]) => self.domain(arrow, function, argument)?,
            _ => None,
        };
        let a = a.ok_or_else(|| needs(rule, "the type of the argument", "A"))?;
        let [function, argument] = parts;
        let function = self.open(function, Type::arrow(arrow, a.clone(), self.ty()), depth);
        let argument = self.open(argument, a, depth + arrow.depth());
        Ok(self.node(Kind::App(arrow), [function, argument]))
    }

    /// The A of an application, as far as inference can tell. The goal may be a dead end.
    fn domain(&mut self, arrow: Arrow, function: &Expr, argument: &Expr) -> Outcome<Option<Type>> {
        let pin = Pin { depth: Some(0), arrow: Some(arrow), encoded: None };
        let whole =
            Expr::new(function.span(), ExprKind::App(function.clone(), argument.clone(), pin));
        if let Some(node) = self.inferred_rule(&whole, |rule| matches!(rule, Rule::Elim(_))) {
            return Ok(Some(node.premises()[1].ty().clone()));
        }
        let own = self.inferred(function, None).map(|derivation| derivation.ty().clone());
        match own.as_ref().map(|ty| ty.paragraphs().1.kind()) {
            Some(TypeKind::Arrow(kind, a, _)) if *kind == arrow => return Ok(Some(a.clone())),
            Some(TypeKind::Arrow(..)) if !matches!(function.bare().kind(), ExprKind::Lam(..)) => {
                let (function, own) = (self.show_term(function), own.map(|it| self.show_type(&it)));
                let why = format!("{function} has type {}", own.unwrap_or_default());
                return Err(refused(RuleName::Elim(arrow), why));
            }
            _ => {}
        }
        let alone = self.inferred(argument, None).map(|derivation| derivation.ty().clone());
        Ok(alone.map(|a| a.unpara(arrow.depth()).unwrap_or(a)))
    }

    /// The argument of (⇒ e) has at most one variable, which is in Γ.
    fn promotable(&mut self, argument: &Expr) -> Outcome<()> {
        let why = match variables(argument)[..] {
            [y, z, ..] => format!(
                "the argument may have one variable, and has {} and {}",
                self.show_var(y),
                self.show_var(z)
            ),
            [z] if !self.is_in_gamma(z) => {
                format!("the argument's variable {} is not in Γ", self.show_var(z))
            }
            _ => return Ok(()),
        };
        Err(refused(RuleName::Elim(Arrow::Bang), why))
    }

    fn forall_intro(&mut self) -> Outcome {
        let ty = self.ty();
        let TypeKind::Forall(hint, body) = ty.kind() else {
            return Err(self.wrong_type(RuleName::ForallIntro, "`∀α. A`"));
        };
        let (mut wish, subject) = under_forall(self.subject.cloned(), *hint);
        if let Some(name) = self.parse(Reader::name)? {
            wish.name = name;
        }
        let alpha = self.fresh_type_variable(wish);
        let premise = self.open(subject, body.instantiate(&Type::var(alpha)), self.depth());
        Ok(self.node(Kind::TypeLam(alpha), [premise]))
    }

    fn forall_elim(&mut self) -> Outcome {
        let (rule, ty) = (RuleName::ForallElim, self.ty());
        let given = self.type_argument()?;
        let inferred = || {
            let node = self.inferred_rule(self.subject?, |rule| {
                !matches!(rule, Rule::Weak | Rule::Cntr { .. })
            })?;
            matches!(node.rule(), Rule::ForallElim(_)).then(|| node.premises()[0].ty().clone())
        };
        let general = given
            .or_else(inferred)
            .ok_or_else(|| needs(rule, "the ∀ type of its premise", "∀α. A"))?;
        let b = general.argument_for(&ty);
        if !matches!(general.kind(), TypeKind::Forall(_, a) if a.instantiate(&b) == ty) {
            let why = format!(
                "{} is not an instance of {}",
                self.show_type(&ty),
                self.show_type(&general)
            );
            return Err(refused(rule, why));
        }
        let subject = self.subject.map(|term| match term.kind() {
            ExprKind::TypeApp(function, _) => function.clone(),
            _ => term.clone(),
        });
        let premise = self.open(subject, general, self.depth());
        Ok(self.node(Kind::TypeApp(b), [premise]))
    }

    fn bool_intro(&mut self, value: bool) -> Outcome {
        let rule = RuleName::BoolIntro(value);
        self.no_argument()?;
        if self.ty() != Type::boolean() {
            return Err(self.wrong_type(rule, "`Bool`"));
        }
        let is_it =
            |term: &Expr| matches!(term.kind(), ExprKind::Bool(own) if *own == value).then_some([]);
        self.parts(rule, if value { "`T`" } else { "`F`" }, is_it)?;
        Ok(self.node(Kind::Bool(value), []))
    }

    fn bool_elim(&mut self) -> Outcome {
        let rule = RuleName::BoolElim;
        let [m0, m1, m2] = self.parts(rule, "an `if`", |term| match term.kind() {
            ExprKind::If(parts) => Some(parts.clone()),
            _ => None,
        })?;
        let given = self.type_argument()?;
        let inferred =
            || Some(self.inferred(m0.as_ref()?, None)?.ty().clone()).filter(Type::is_boolean);
        let tested = given.or_else(inferred).unwrap_or_else(Type::boolean);
        if !tested.is_boolean() {
            return Err(refused(
                rule,
                format!("the condition's type {} is not §ⁿBool", self.show_type(&tested)),
            ));
        }
        let parts = [(m0, tested), (m1, self.ty()), (m2, self.ty())];
        let premises = parts.map(|(part, ty)| self.open(part, ty, self.depth()));
        Ok(self.node(Kind::If, premises))
    }
}

/// A term given as an argument, unless it is just a hole.
pub fn known(term: Expr) -> Option<Expr> {
    Some(term).filter(|term| term.holes().next().is_none())
}

pub fn refused(rule: RuleName, why: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::rule(format!("({}) does not apply: {why}", rule.written()))
}

/// The rule may apply, but nothing settles its argument.
pub fn needs(rule: RuleName, what: &str, placeholder: &str) -> Diagnostic {
    Diagnostic::rule(format!("({}) needs {what}", rule.written()))
        .help(format!("write `:rule {} {placeholder}`", rule.typed()))
}

/// What people call a variable of this type, among the names that are not `taken`.
pub fn name_for(ty: &Type, taken: impl Fn(Name) -> bool) -> Name {
    let (_, core) = ty.paragraphs();
    let names = match core.kind() {
        TypeKind::Arrow(..) => ["f", "g", "h"],
        TypeKind::Bool => ["b", "c", "d"],
        _ if *core == Type::church(1) => ["n", "m", "k"],
        _ if *core == Type::church(2) => ["w", "v", "u"],
        _ if core.as_tensor().is_some() => ["p", "q", "s"],
        _ => ["x", "y", "z"],
    };
    let names = names.map(Name::new);
    names.into_iter().find(|&name| !taken(name)).unwrap_or_else(|| names[0].avoiding(taken))
}
