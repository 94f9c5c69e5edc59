//! A round that may have a second copy of its part, and looks at that by tests and projections.
//!
//! ```text
//! sum (succ n) = succ n + sum n
//! succ sum_n → λn. n + sum_n (pred n)
//! ```
//!
//! The fold and the copy must stay at one place. So a call on a deeper part passes through the
//! rounds between, with a numeral that says which way down is left.

use super::parts::{Part, Step};
use super::{Specialiser, Way, access};
use crate::calculus::{Constant, Var};
use crate::encode::Inductive;
use crate::program::{Branch, Kind, Place, Program};

impl Specialiser<'_, '_, '_> {
    /// The body, after a branch for each way down that starts at this constructor.
    pub fn on_walk(
        &mut self,
        data: &Inductive,
        constructor: usize,
        copy: Option<Var>,
        passed: &[Var],
    ) -> Vec<Branch> {
        let (at, mut branches) = (self.place(), Vec::new());
        for (path, number) in self.plan.descents.iter().zip(1..) {
            if path[0].constructor == constructor {
                let arguments = copy.iter().chain(passed).map(|&x| at.var(x));
                branches.push(Branch {
                    pattern: at.numeral(number),
                    body: self.down(path, arguments, at),
                });
            }
        }
        let term = copy.map_or_else(|| access::lacking(at), |x| at.var(x));
        let whole = Part::new(data.clone(), Some(Vec::new()), term);
        self.open(&whole, constructor, &self.round.fields.clone());
        branches.push(Branch { pattern: at.ignored(), body: self.body(Some(whole), passed) });
        branches
    }

    /// What a call on the part at the end of a path becomes.
    pub fn call_on_walk(
        &self,
        part: &Part,
        path: &[Step],
        passed: Vec<Program>,
        at: Place,
    ) -> Program {
        let copy = (self.plan.way == Way::Walk).then(|| part.term.copied());
        self.down(path, copy.into_iter().chain(passed), at)
    }

    fn down(&self, path: &[Step], arguments: impl Iterator<Item = Program>, at: Place) -> Program {
        let result = at.var(self.round.fields[path[0].field]);
        at.apply(result, self.descent(&path[1..]).into_iter().chain(arguments))
    }

    /// The numeral for what is left of a path, if any call has to pass through a round.
    pub fn descent(&self, path: &[Step]) -> Option<Program> {
        let number =
            self.plan.descents.iter().zip(1..).find(|it| it.0 == path).map_or(0, |it| it.1);
        let numeral = || self.place().node(Kind::Literal(Constant::Numeral(number)));
        (!self.plan.descents.is_empty()).then(numeral)
    }
}
