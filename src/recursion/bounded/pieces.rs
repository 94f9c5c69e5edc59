//! The bodies of a group, cut at its calls into pieces that make none.
//!
//! ```text
//! ins x (y :: r) = if x <= y then x :: y :: r else y :: ins x r
//!
//! ins x (y :: r) = if x <= y then Done (x :: y :: r) else Wait ins (x, r) after (y)
//! after y result = Done (y :: result)
//! ```

use rustc_hash::FxHashSet;

use super::fixed;
use crate::base::walk::{preorder, reachable};
use crate::base::{Name, Span};
use crate::first_order::{Data, Function, Group, Kind, Local, Term};

/// The members of the group come first, in order, and then what follows each of their calls.
pub struct Pieces {
    pub pieces: Vec<Piece>,
    /// The parameters of the first call that no call changes. They are free in the pieces.
    pub fixed: Vec<Local>,
    /// Each once. A leaf has the position of its own.
    exits: Vec<Exit>,
}

pub struct Piece {
    /// Of the function that it is a piece of.
    pub name: Name,
    pub job: Job,
    pub parameters: Vec<Local>,
    /// Each of its branches ends in a [leaf](Pieces::leaf).
    pub body: Term,
    /// Whether it leads to no call.
    pub is_final: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Job {
    Start,
    Resume,
    Return,
}

/// How a piece ends. A leaf has the operands for that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    /// With the result.
    Done,
    /// With a tail call of a piece, on the operands.
    Call(usize),
    /// With a call of a member on the first operands. The piece `then` is given the others, and the result.
    Wait { callee: usize, then: usize },
    /// As a piece does, on the operands. No circle is made of these alone, so it needs no round of the loop.
    Go(usize),
}

/// A piece that waits for a value, and what it needs beside that.
struct Continuation {
    piece: usize,
    kept: Vec<Local>,
}

impl Job {
    pub fn word(self) -> &'static str {
        ["start", "resume", "return"][self as usize]
    }
}

impl Piece {
    /// For the names of constructors.
    pub fn label(&self) -> &'static str {
        if self.job == Job::Start { self.name.as_str() } else { self.job.word() }
    }
}

impl Pieces {
    pub fn of(group: &Group, functions: &[Function]) -> Option<Self> {
        let (fixed, members) = fixed::split(group, functions)?;
        let start = |Function { name, parameters, body, .. }| {
            Some(Piece { name, job: Job::Start, parameters, body: body?, is_final: false })
        };
        let pieces = members.into_iter().map(start).collect::<Option<_>>()?;
        let mut all = Self { pieces, fixed, exits: Vec::new() };
        for member in 0..group.members.len() {
            let Piece { name, body, .. } = &all.pieces[member];
            all.pieces[member].body = all.cut(&body.clone(), None, (group, *name));
        }
        Some(all)
    }

    /// It stands where a constructor could, and has no type of its own yet.
    pub fn leaf(&mut self, exit: Exit, operands: Vec<Term>, span: Span) -> Term {
        let position = self.exits.iter().position(|&it| it == exit).unwrap_or(self.exits.len());
        self.exits.extend((position == self.exits.len()).then_some(exit));
        Term::new(Data::boolean(), span, Kind::Construct(position, operands))
    }

    /// The body of a piece, with what `change` gives for the exit and the operands of each leaf.
    pub fn with_leaves(
        &mut self,
        piece: usize,
        change: &mut impl FnMut(&mut Self, Exit, &[Term]) -> Term,
    ) -> Term {
        self.changed(&self.pieces[piece].body.clone(), change)
    }

    fn changed(
        &mut self,
        t: &Term,
        change: &mut impl FnMut(&mut Self, Exit, &[Term]) -> Term,
    ) -> Term {
        match t.kind() {
            Kind::Construct(exit, operands) => change(self, self.exits[*exit], operands),
            _ => t.map_branches(|it| self.changed(it, change)).expect("each branch ends in a leaf"),
        }
    }

    /// The exit of each leaf.
    fn exits_of(&self, piece: &Piece) -> impl Iterator<Item = Exit> {
        preorder(&piece.body, Term::branches).filter_map(|it| match *it.kind() {
            Kind::Construct(exit, _) => Some(self.exits[exit]),
            _ => None,
        })
    }

    /// The exits that some of the pieces have, each once.
    pub fn exits(&self, is_wanted: impl Fn(&Piece) -> bool) -> Vec<Exit> {
        let mut found = Vec::new();
        for exit in self.pieces.iter().filter(|it| is_wanted(it)).flat_map(|it| self.exits_of(it)) {
            found.extend((!found.contains(&exit)).then_some(exit));
        }
        found
    }

    pub fn is_fixed(&self, x: &Local) -> bool {
        self.fixed.iter().any(|it| it.var == x.var)
    }

    /// Those of the fixed parameters that these pieces use before their round is over.
    pub fn fixed_in(&self, pieces: &[usize]) -> Vec<Local> {
        let gone_to = |piece: usize| {
            self.exits_of(&self.pieces[piece])
                .filter_map(|it| if let Exit::Go(then) = it { Some(then) } else { None })
        };
        let reached = pieces.iter().flat_map(|&it| reachable(it, gone_to));
        let used: FxHashSet<_> =
            reached.flat_map(|it| self.pieces[it].body.uses()).map(|it| it.var).collect();
        self.fixed.iter().filter(|it| used.contains(&it.var)).cloned().collect()
    }

    /// What a piece that waits for a value is given beside that.
    pub fn kept(&self, then: usize) -> &[Local] {
        self.pieces[then].parameters.split_last().map_or(&[], |it| it.1)
    }

    /// The value of the term goes to `then`, or else it is the result of the member with this name.
    fn cut(
        &mut self,
        t: &Term,
        then: Option<&Continuation>,
        (group, name): (&Group, Name),
    ) -> Term {
        let kept = || then.iter().flat_map(|it| &it.kept).map(|it| it.at(t.span));
        if !group.is_called_in(t) {
            return self.leaf(
                then.map_or(Exit::Done, |it| Exit::Go(it.piece)),
                kept().chain([t.clone()]).collect(),
                t.span,
            );
        }
        match t.kind() {
            Kind::Call(f, arguments) => {
                let callee = group.position(*f).expect("the arguments have been named");
                let exit =
                    then.map_or(Exit::Call(callee), |it| Exit::Wait { callee, then: it.piece });
                self.leaf(exit, arguments.iter().cloned().chain(kept()).collect(), t.span)
            }
            Kind::Let(x, [bound, rest]) if group.is_called_in(bound) => {
                let is_final = !group.is_called_in(rest)
                    && then.is_none_or(|it| self.pieces[it.piece].is_final);
                let body = self.cut(rest, then, (group, name));
                let mut kept = body.free();
                kept.retain(|it| it.var != x.var && !self.is_fixed(it));
                let parameters = kept.iter().chain([x]).cloned().collect();
                self.pieces.push(Piece { name, job: Job::Resume, parameters, body, is_final });
                self.cut(
                    bound,
                    Some(&Continuation { piece: self.pieces.len() - 1, kept }),
                    (group, name),
                )
            }
            _ => t
                .map_branches(|it| self.cut(it, then, (group, name)))
                .expect("the operands have been named"),
        }
    }
}
