//! A `case`, or one round of an `iterate`, from its decision tree.

use super::data::Data;
use super::specialise::{Call, Fit, Specialiser};
use super::term::{Arm, Kind, Local, Term};
use super::value::{Frame, Value};
use crate::base::Name;
use crate::base::persistent::Map;
use crate::calculus::TypeKind;
use crate::program::decision::{Case, Decision, FieldPart, Head, Part, Switch};
use crate::program::{self, Family, Match, Program};
use crate::syntax::Operator;

struct Matcher<'m, 'a> {
    program: &'m Program,
    matching: &'m Match,
    frame: &'m Frame<'a>,
    call: Call<'a>,
}

type Parts<'a> = Map<Part, Value<'a>>;

impl<'a> Specialiser<'a> {
    pub fn matching(
        &mut self,
        program: &Program,
        subject: Term,
        frame: &Frame<'a>,
        call: Call<'a>,
    ) -> Fit<Term> {
        let program::Kind::Match(matching) = program.kind() else { unreachable!("it is a match") };
        let whole = Value::Data(self.named(Name::new("s"), subject));
        let matcher = Matcher { program, matching, frame, call: self.shared(call) };
        matcher.decision(self, matching.decision(), Parts::default().update(Part::WHOLE, whole))
    }
}

impl<'a> Matcher<'_, 'a> {
    fn decision(
        &self,
        maker: &mut Specialiser<'a>,
        decision: &Decision,
        mut parts: Parts<'a>,
    ) -> Fit<Term> {
        let switch = match decision {
            Decision::Switch(switch) => switch,
            Decision::Leaf(leaf) => {
                let mut frame = self.frame.clone();
                let bound = leaf.bindings.iter();
                frame.locals.extend(
                    bound.filter_map(|(part, it)| Some((it.as_var()?, parts[part].clone()))),
                );
                return maker.branch(&self.matching.branches[leaf.branch].body, &frame, &self.call);
            }
        };
        let Value::Data(subject) = parts[&switch.part].clone() else {
            unreachable!("ML has typed it")
        };
        let first = &switch.cases[0];
        match (&first.head, &switch.family) {
            (Head::Literal(_), _) => self.compared(maker, switch, &subject, &parts),
            (_, Family::Tuple) => {
                let halves = maker.halves(subject, [0, 1].map(|it| name_of(first.fields.get(it))));
                parts.extend(
                    first.fields.iter().map(|it| it.part).zip(halves.into_iter().map(Value::Data)),
                );
                self.decision(maker, &first.decision, parts)
            }
            (_, Family::Bool) => {
                let [yes, no] =
                    [0, 1].map(|it| self.arm(maker, switch, (&subject.ty, it), parts.clone()));
                Ok(Term::conditional([subject, yes?.body, no?.body]))
            }
            (_, family) => {
                let subject = maker.local(Name::new("s"), subject);
                let arms = family
                    .positions()
                    .map(|it| self.arm(maker, switch, (&subject.ty, it), parts.clone()));
                let arms = arms.collect::<Fit<_>>()?;
                Ok(subject.opened(arms))
            }
        }
    }

    fn arm(
        &self,
        maker: &mut Specialiser<'a>,
        switch: &Switch,
        (ty, position): (&Data, usize),
        mut parts: Parts<'a>,
    ) -> Fit<Arm> {
        let case = switch.cases.iter().find(|it| it.head == Head::Constructor(position));
        let known = case.map_or(&[][..], |it| &it.fields);
        let local = |(k, ty)| Local::new(name_of(known.get(k)), ty);
        let fields: Vec<_> = ty.fields(position).enumerate().map(local).collect();
        let is_fold = switch.part == Part::WHOLE && self.matching.is_loop();
        let body = maker.block(|maker| {
            for ((known, field), ty) in known.iter().zip(&fields).zip(&ty.constructors()[position])
            {
                let value = match field.at(switch.span) {
                    part if is_fold && ty.is_none() && known.is_needed => {
                        self.result(maker, part, known)?
                    }
                    part => Value::Data(part),
                };
                parts.insert(known.part, value);
            }
            self.decision(maker, next(switch, case), parts)
        })?;
        Ok(Arm { fields, body })
    }

    /// What the loop gives for a recursive field.
    fn result(&self, maker: &mut Specialiser<'a>, part: Term, field: &FieldPart) -> Fit<Value<'a>> {
        let (ty, span) = (self.frame.ty(self.program), field.name.map_or(part.span, |it| it.1));
        let rest = self.frame.closure(self.program, Some(part));
        if let TypeKind::Arrow(..) = ty.kind() {
            return Ok(rest);
        }
        let call = Call { arguments: Vec::new(), result: maker.data(&ty, span)?, span };
        let result = maker.apply(rest, call)?;
        Ok(Value::Data(maker.named(name_of(Some(field)), result)))
    }

    /// `if n == 3 then … else if n == 5 then … else …`
    fn compared(
        &self,
        maker: &mut Specialiser<'a>,
        switch: &Switch,
        subject: &Term,
        parts: &Parts<'a>,
    ) -> Fit<Term> {
        let mut branch =
            |case| maker.block(|maker| self.decision(maker, next(switch, case), parts.clone()));
        let otherwise = branch(None)?;
        switch.cases.iter().try_rfold(otherwise, |otherwise, case| {
            let Head::Literal(literal) = &case.head else { unreachable!("all heads are literals") };
            let literal =
                Term::new(subject.ty.clone(), switch.span, Kind::Literal(literal.clone()));
            let test = Kind::Operate(Operator::Equal, [subject.clone(), literal]);
            Ok(Term::conditional([
                Term::new(Data::boolean(), switch.span, test),
                branch(Some(case))?,
                otherwise,
            ]))
        })
    }
}

fn next<'s>(switch: &'s Switch, case: Option<&'s Case>) -> &'s Decision {
    case.map(|it| &it.decision).or(switch.default.as_ref()).expect("no value is missed")
}

fn name_of(field: Option<&FieldPart>) -> Name {
    let name = field.and_then(|it| it.name).map(|it| it.0).filter(|it| it.as_str() != "_");
    name.unwrap_or_else(|| Name::new("y"))
}
