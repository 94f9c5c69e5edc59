//! Rounds that hand on their fields, until as many links of a chain are at hand as the body looks at.
//!
//! ```text
//! evens (x :: _ :: r) = x :: evens r
//! y :: evens_r → λheld. case held of Nothing → evens_r (Just y) | Just x → x :: evens_r Nothing
//! ```
//!
//! Nothing is copied, so the fold stays polymorphic and takes linear time.

use std::rc::Rc;

use super::parts::Part;
use super::{Specialiser, Window, access};
use crate::calculus::Var;
use crate::encode::{Inductive, Primitive};
use crate::program::{Branch, Def, Family, Kind, Pattern, PatternKind, Place, Program};

impl Specialiser<'_, '_, '_> {
    /// A branch for each number of links that may be held.
    pub fn in_window(
        &mut self,
        window: Window,
        data: &Inductive,
        constructor: usize,
        passed: &[Var],
    ) -> Vec<Branch> {
        let (at, Window { link, width }) = (self.place(), window);
        let branch = |count: usize| {
            let is_full = count + 1 == width;
            let held: Vec<_> =
                (0..count).map(|_| self.field_variables(&data.family, link.constructor)).collect();
            let pattern = Some(self.holding(window, &held, width - 1))
                .filter(|it| !is_full || !it.fields().is_empty());
            let pattern = pattern.unwrap_or_else(|| at.ignored());
            self.round.links = [&held[..], std::slice::from_ref(&self.round.fields)].concat();
            if constructor == link.constructor && !is_full {
                let passed = passed.iter().map(|&x| at.var(x)).collect();
                return Branch { pattern, body: self.handed_on(window, 0, passed, at) };
            }
            let whole = Part::new(data.clone(), Some(Vec::new()), access::lacking(at));
            let last = held.iter().fold(whole.clone(), |part, fields| {
                self.open(&part, link.constructor, fields);
                part.below().remove(0)
            });
            self.open(&last, constructor, &self.round.fields.clone());
            Branch { pattern, body: self.body(Some(whole), passed) }
        };
        (0..width).map(branch).collect()
    }

    /// What a call on the part after so many links becomes.
    pub fn call_in_window(
        &mut self,
        window: Window,
        (part, links): (&Rc<Part>, usize),
        passed: Vec<Program>,
        at: Place,
    ) -> Program {
        if !part.is_whole() {
            return self.handed_on(window, links, passed, at);
        }
        // At the end of the chain there is no further round, but all of the part is known.
        let variables = self.passed_variables();
        let body = self.body(Some(part.clone()), &variables);
        variables.into_iter().zip(passed).rfold(body, |body, (x, bound)| {
            let is_used = body.uses(x).next().is_some();
            if is_used { Place::implied(at.span).unpacked(&[x], bound, body) } else { body }
        })
    }

    /// The result for the rest of the chain, which is given the links at hand from the `first` on.
    fn handed_on(&self, window: Window, first: usize, passed: Vec<Program>, at: Place) -> Program {
        let held = self.held(window, &self.round.links[first..]);
        at.apply(at.var(self.round.fields[window.link.field]), [held].into_iter().chain(passed))
    }

    /// The state that holds these links.
    pub fn held(&self, window: Window, links: &[Vec<Var>]) -> Program {
        self.matched_by(&self.holding(window, links, window.width - 1))
    }

    /// The pattern for that state, where there is room for so many: `Just (x, Just y)`. The links of
    /// a numeral have no other fields, and are only counted.
    fn holding(&self, window: Window, links: &[Vec<Var>], room: usize) -> Pattern {
        let (at, data) =
            (self.place(), self.plan.folded.and_then(|it| self.folder.types[it].as_ref()));
        if data.is_some_and(|it| it.family.fields(window.link.constructor).len() == 1) {
            return at.numeral(links.len() as u32);
        }
        let fields = links.split_first().map(|(first, rest)| {
            let others = first.iter().enumerate().filter(|it| it.0 != window.link.field);
            let rest = (room > 1).then(|| self.holding(window, rest, room - 1));
            Pattern::tuple(others.map(|it| at.pattern(*it.1)).chain(rest).collect())
        });
        let constructor = self.maybe(links.len().min(1));
        let (maybe, position) = constructor.as_constructor().expect("it is one");
        at.constructed(&Family::Declared(maybe.clone()), position, Vec::from_iter(fields))
    }

    fn matched_by(&self, pattern: &Pattern) -> Program {
        let (at, fields) = (self.place(), pattern.fields().iter().map(|it| self.matched_by(it)));
        match &pattern.kind {
            PatternKind::Var { var, .. } => at.var(*var),
            PatternKind::Literal(it) => at.node(Kind::Literal(it.clone())),
            PatternKind::Constructor { family: Family::Declared(_), position, .. } => {
                at.call(self.maybe(*position), fields)
            }
            _ => at.tuple(fields.collect()),
        }
    }

    /// A constructor of the prelude's `Maybe`, or the user's own if the same type was declared.
    fn maybe(&self, position: usize) -> Def {
        let scope = self.knowledge.scope;
        let standard = Primitive::MAYBE[position].def(scope).expect("a session has the prelude");
        let own =
            standard.as_constructor().and_then(|(data, _)| scope.constructor_at(data, position));
        own.cloned().unwrap_or(standard)
    }
}
