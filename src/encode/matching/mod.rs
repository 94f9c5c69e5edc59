//! `case` and `iterate`, from their decision trees.
//!
//! ```text
//! case m of Nothing → d | Just x → f x d       m (λd. d) (λx d. f x d) d
//! case n of 0 → t | succ m → u                 if is_zero n then t else let m = pred n in u
//! case l of [] → t | x :: r → u                view l (λx r. u) t
//! iterate n of 0 → t | succ r → u              n (λr. u) t
//! ```
//!
//! A fold gives its fields one level deeper. So whatever else is still to be looked at is lifted
//! before it, and a branch gets its variables at the level of the deepest way to it.

mod branches;
mod conditional;
mod method;
mod parts;
mod shapes;

pub use conditional::as_conditional;
pub use method::{is_tested, takes_a_view};

use branches::Target;
use method::Method;
use parts::{Locals, Parts, temporary};
use shapes::Shapes;

use super::inductive::Inductive;
use super::prelude::Primitive;
use super::sharing::Alternative;
use super::terms::{abstraction, conditional, given, local};
use super::{Encoder, Encoding};
use crate::base::{Diagnostic, Name};
use crate::calculus::Constant;
use crate::expr::{Annotation, Construct, Expr, ExprKind};
use crate::program::decision::{Case, Decision, Head, Part, Switch};
use crate::program::{Family, Kind, Match, Program};
use crate::syntax::surface::MatchKind;

struct Matcher<'m, 'a, 's> {
    encoder: &'m mut Encoder<'a, 's>,
    matching: &'m Match,
    /// One for each branch.
    targets: Vec<Target>,
    /// Few trees need them.
    shapes: Option<Shapes>,
}

impl Encoder<'_, '_> {
    pub(super) fn matching(&mut self, matching: &Match) -> Encoding {
        let mut bodies = Vec::new();
        for branch in &matching.branches {
            bodies.push(self.encode(&branch.body)?);
        }
        let first = &matching.branches[0].pattern;
        if !first.is_refutable() {
            return Ok(local(first, self.encode(&matching.scrutinee)?, bodies.remove(0)));
        }
        Matcher { encoder: self, matching, targets: Vec::new(), shapes: None }.whole(bodies)
    }
}

impl<'m> Matcher<'m, '_, '_> {
    /// Not inlined, or its locals would be on the stack for each `case` around a branch.
    #[inline(never)]
    fn whole(&mut self, bodies: Vec<Expr>) -> Encoding {
        let (mut parts, mut locals) = (Parts::default(), Locals::default());
        let decision = self.scrutinee(&mut parts, &mut locals)?;
        self.aim_at(bodies, &mut locals);
        Ok(locals.around(self.decision(decision, parts)?))
    }

    /// Takes hold of the scrutinee, and gives what is left to decide. A tuple that is written there
    /// is never built, so each variable in it is looked at where it stands.
    fn scrutinee(&mut self, parts: &mut Parts, locals: &mut Locals) -> Encoding<&'m Decision> {
        let mut decision = self.matching.decision();
        let mut pieces: Vec<(Part, &Program)> = vec![(Part::WHOLE, &self.matching.scrutinee)];
        while let Decision::Switch(switch) = decision
            && switch.family == Family::Tuple
            && switch.annotations.is_empty()
            && let Some(at) = pieces.iter().rposition(|it| it.0 == switch.part)
            && let Kind::Pair(halves) = pieces[at].1.kind()
        {
            let Case { fields, decision: next, .. } = &switch.cases[0];
            parts.open(switch.part, (Family::Tuple, 0), fields.iter().map(|it| it.part).collect());
            pieces.splice(at..=at, fields.iter().map(|it| it.part).zip(halves));
            decision = next;
        }
        let is_used_once = pieces.len() == 1
            && (!is_tested(self.matching)
                || self.matching.branches[0].pattern.family() == Some(Family::Bool));
        for (part, piece) in pieces {
            let mut term = self.encoder.encode(piece)?;
            if !is_used_once && piece.bare().as_var().is_some() {
                self.encoder.looked_at.extend(piece.nodes().map(Program::anchor));
            } else if !is_used_once {
                term = locals.name("s", term);
            }
            parts.hold(part, term);
        }
        Ok(decision)
    }

    fn decision(&mut self, decision: &Decision, mut parts: Parts) -> Encoding {
        let switch = match decision {
            Decision::Leaf(leaf) => return self.leaf(leaf, parts),
            Decision::Switch(switch) => switch,
        };
        let (method, mut locals) = (Method::of(switch, self.matching), Locals::default());
        let subject = self.value(switch.part, &parts)?;
        if method.deepens() {
            self.deepen(&switch.live, &mut parts, &mut locals);
            parts.level += 1;
        }
        let term = if let Head::Literal(_) = switch.cases[0].head {
            self.compared(switch, &subject, &parts)?
        } else {
            let alternatives = self.alternatives(switch, method, &subject, &parts, &mut locals)?;
            match method {
                Method::Test => self.tested(switch, &subject, alternatives)?,
                _ => self.eliminated(switch, method, &subject, alternatives)?,
            }
        };
        Ok(locals.around(term))
    }

    /// One for each constructor, in order.
    fn alternatives(
        &mut self,
        switch: &Switch,
        method: Method,
        subject: &Expr,
        parts: &Parts,
        locals: &mut Locals,
    ) -> Encoding<Vec<Alternative>> {
        let join = self.joined_default(switch, parts, locals)?;
        let (mut cases, mut alternatives) = (switch.cases.iter().peekable(), Vec::new());
        for position in switch.family.positions() {
            alternatives.push(match cases.next_if(|it| it.head == Head::Constructor(position)) {
                Some(case) => {
                    self.case(switch, (case, position), method, subject, parts.clone())?
                }
                None => self.default(switch, position, method, join.as_ref(), parts.clone())?,
            });
        }
        Ok(alternatives)
    }

    fn case(
        &mut self,
        switch: &Switch,
        (case, position): (&Case, usize),
        method: Method,
        subject: &Expr,
        mut parts: Parts,
    ) -> Encoding<Alternative> {
        if method != Method::Test
            && switch.part == Part::WHOLE
            && let Some(direct) = self.direct(case)
        {
            return Ok(direct);
        }
        let (family, mut parameters) = (switch.family.clone(), Vec::new());
        for field in &case.fields {
            if method != Method::Test {
                let (name, span) = field.name.unwrap_or((Name::new("y"), switch.span));
                let (parameter, variable) = temporary(name, span);
                parameters.push(parameter);
                parts.hold(field.part, variable);
            } else if field.is_needed {
                let rest = match family {
                    Family::Numeral => Primitive::PRED,
                    Family::Word => Primitive::TAIL,
                    _ => Primitive::TAIL_LIST,
                };
                parts.hold(field.part, self.call(rest, switch, [subject.clone()])?);
            }
        }
        parts.open(switch.part, (family, position), case.fields.iter().map(|it| it.part).collect());
        Ok(Alternative { parameters, body: self.decision(&case.decision, parts)? })
    }

    /// What goes on with a constructor that has no case of its own.
    fn default(
        &mut self,
        switch: &Switch,
        position: usize,
        method: Method,
        join: Option<&Expr>,
        mut parts: Parts,
    ) -> Encoding<Alternative> {
        let default = switch.default.as_ref().expect("no value is missed");
        let count = if method == Method::Test { 0 } else { switch.family.fields(position).len() };
        let (parameters, fields) =
            (0..count).map(|_| temporary(Name::new("_"), switch.span)).unzip();
        // A test leaves the part as it was, but a boolean may have been computed for it.
        let is_spent = method != Method::Test || switch.family == Family::Bool;
        let whole = match (switch.keeps_part, is_spent) {
            (false, _) => None,
            (true, false) => Some(self.value(switch.part, &parts)?),
            (true, true) => Some(self.rebuilt(switch.part, (&switch.family, position), fields)?),
        };
        if let Some(call) = join {
            return Ok(Alternative { parameters, body: self.applied(call.clone(), whole) });
        }
        let mut locals = Locals::default();
        if let Some(whole) = whole.filter(|_| is_spent) {
            parts.hold(switch.part, locals.name("y", whole));
        }
        Ok(Alternative { parameters, body: locals.around(self.decision(default, parts)?) })
    }

    /// A default that looks at more, and that several constructors go to, is made a function. This
    /// is its call, which lacks only the part.
    fn joined_default(
        &mut self,
        switch: &Switch,
        parts: &Parts,
        locals: &mut Locals,
    ) -> Encoding<Option<Expr>> {
        let Some(default @ Decision::Switch(_)) = &switch.default else { return Ok(None) };
        if switch.ways_to_default() == 1 {
            return Ok(None);
        }
        let (mut parts, mut parameters) = (parts.clone(), Vec::new());
        if switch.keeps_part {
            let (parameter, variable) = temporary(Name::new("y"), switch.span);
            parameters.push(parameter);
            parts.hold(switch.part, variable);
        }
        let function = abstraction(&parameters, self.decision(default, parts)?);
        Ok(Some(self.join(function, None, locals)))
    }

    /// `if equal n 3 then … else if equal n 5 then … else …`
    fn compared(&mut self, switch: &Switch, subject: &Expr, parts: &Parts) -> Encoding {
        let default = switch.default.as_ref().expect("no value is missed");
        let (mut term, mut subjects) =
            (self.decision(default, parts.clone())?, vec![subject.clone(); switch.cases.len()]);
        subjects[0] = self.annotated(switch, subject);
        for (Case { head, decision, .. }, subject) in switch.cases.iter().zip(subjects).rev() {
            let Head::Literal(literal) = head else { unreachable!("all heads are literals") };
            let other = Expr::new(switch.span, ExprKind::Literal(literal.clone()));
            let condition = match literal {
                Constant::Numeral(0) => self.call(Primitive::IS_ZERO, switch, [subject]),
                Constant::Numeral(_) => self.call(Primitive::EQUAL, switch, [subject, other]),
                _ => self.call(Primitive::WORD_EQUAL, switch, [subject, other]),
            };
            term = conditional([condition?, self.decision(decision, parts.clone())?, term]);
        }
        Ok(term)
    }

    fn tested(
        &mut self,
        switch: &Switch,
        subject: &Expr,
        alternatives: Vec<Alternative>,
    ) -> Encoding {
        let (annotated, mut bodies) =
            (self.annotated(switch, subject), alternatives.into_iter().map(|it| it.body));
        let mut body = || bodies.next().expect("each constructor has one");
        let (is_empty, longer) = match switch.family {
            Family::Bool => return Ok(conditional([annotated, body(), body()])),
            Family::Numeral => (Primitive::IS_ZERO, body()),
            Family::Word => {
                let (zero, one) = (body(), body());
                let head = self.call(Primitive::HEAD, switch, [subject.clone()])?;
                (Primitive::IS_EMPTY, conditional([head, one, zero]))
            }
            _ => (Primitive::IS_NIL, body()),
        };
        Ok(conditional([self.call(is_empty, switch, [annotated])?, body(), longer]))
    }

    /// `t (λx… d…. u)… d…`
    fn eliminated(
        &mut self,
        switch: &Switch,
        method: Method,
        subject: &Expr,
        mut alternatives: Vec<Alternative>,
    ) -> Encoding {
        let passed = match method {
            Method::Loop => Vec::new(),
            // The cases of a fold are ⇒ arguments, which may not hold a linear variable.
            Method::Fold => self.encoder.sharing.pass_in(&mut alternatives, 1),
            _ => self.encoder.sharing.pass_in(&mut alternatives, 2),
        };
        let mut function = self.annotated(switch, subject);
        function = match method {
            Method::View => {
                let view = self.view(switch)?;
                self.applied(view, [function])
            }
            _ => Expr::new(self.matching.keyword, function.kind().clone()),
        };
        let kind = if method == Method::Loop { MatchKind::Iterate } else { MatchKind::Case };
        for Alternative { parameters, body } in alternatives {
            let binders = parameters.len() + passed.len();
            function =
                given(function, abstraction(&parameters, body), Construct::Match(kind), binders);
        }
        Ok(self.applied(function, passed))
    }

    fn view(&mut self, switch: &Switch) -> Encoding {
        let (shape, name) = (self.shape(switch.part), switch.family.name());
        let view = self.encoder.lemmas.view(&shape).ok_or_else(|| {
            Diagnostic::syntax(format!("a `case` cannot give back a recursive field of `{name}`"))
                .label(switch.span, "this takes one apart")
                .note(format!("the field would be built again, and a `{name}` holds something that is no data"))
                .help("write `_` for each recursive field, or give the type a parameter for what it holds")
        })?;
        Ok(self.named(&view))
    }

    /// With all that the patterns say of its type.
    fn annotated(&self, switch: &Switch, subject: &Expr) -> Expr {
        let partial = Inductive::open(switch.family.clone()).partial();
        let annotations =
            switch.annotations.iter().cloned().chain([Annotation { partial, span: switch.span }]);
        annotations.fold(subject.clone(), Expr::annotated)
    }

    fn call<const N: usize>(
        &self,
        function: Primitive,
        switch: &Switch,
        arguments: [Expr; N],
    ) -> Encoding {
        Ok(self.applied(function.at(switch.span, self.encoder.lemmas.scope)?, arguments))
    }

    fn applied(&self, function: Expr, arguments: impl IntoIterator<Item = Expr>) -> Expr {
        let construct = Construct::Match(MatchKind::Case);
        arguments.into_iter().fold(function, |function, it| given(function, it, construct, 0))
    }
}
