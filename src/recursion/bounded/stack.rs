//! Makes every call a tail call, with a list of frames for what waits.
//!
//! Each piece takes that list as its last parameter. A result goes to a new piece, one for each type,
//! which takes the first frame off and goes on from there.

use super::pieces::{Exit, Job, Piece, Pieces};
use crate::base::{Name, Span};
use crate::first_order::{Arm, Data, Kind, Local, Term};

/// The pieces that some call is waited for by. A frame has a constructor for each.
pub fn waiting(pieces: &mut Pieces) -> Vec<usize> {
    let then = |exit| if let Exit::Wait { then, .. } = exit { Some(then) } else { None };
    let mut all: Vec<_> = pieces.exits(|_| true).into_iter().filter_map(then).collect();
    all.sort_unstable();
    all.dedup();
    all
}

pub struct Stack<'a> {
    /// A list of frames.
    pub ty: Data,
    pub waiting: &'a [usize],
    /// The types of the members' results, each once. The first is that of the whole.
    pub results: &'a [Data],
    pub span: Span,
}

impl Stack<'_> {
    pub fn thread(&self, all: &mut Pieces) {
        let (stack, first_return) =
            (Local::new(Name::new("stack"), self.ty.clone()), all.pieces.len());
        let arities: Vec<_> = all.pieces.iter().map(|it| it.parameters.len()).collect();
        let returns: Vec<_> = self.results.iter().map(|it| self.returning(it, all)).collect();
        for piece in 0..first_return {
            all.pieces[piece].body = all.with_leaves(piece, &mut |all, exit, operands| {
                let (mut operands, mut frames) = (operands.to_vec(), stack.at(self.span));
                let exit = match exit {
                    Exit::Done => {
                        Exit::Call(first_return + position(self.results, &operands[0].ty))
                    }
                    Exit::Wait { callee, then } => {
                        let frame = Kind::Construct(
                            position(self.waiting, &then),
                            operands.split_off(arities[callee]),
                        );
                        let frame = Term::new(self.frame(), self.span, frame);
                        frames = Term::new(
                            self.ty.clone(),
                            self.span,
                            Kind::Construct(0, vec![frame, frames]),
                        );
                        Exit::Call(callee)
                    }
                    Exit::Call(_) | Exit::Go(_) => exit,
                };
                all.leaf(exit, [operands, vec![frames]].concat(), self.span)
            });
            all.pieces[piece].parameters.push(stack.clone());
            all.pieces[piece].is_final = false;
        }
        all.pieces.extend(returns);
    }

    fn frame(&self) -> Data {
        self.ty.fields(0).next().expect("`cons` has a head")
    }

    /// The piece for a result of this type. A frame that waits for another type never meets it.
    fn returning(&self, ty: &Data, all: &mut Pieces) -> Piece {
        let local = |name, ty: &Data| Local::new(Name::new(name), ty.clone());
        let (result, stack) = (local("result", ty), local("stack", &self.ty));
        let (frame, rest) = (local("frame", &self.frame()), local("rest", &self.ty));
        let any = Term::least(self.results[0].clone(), true, self.span);

        let resumed = |&then: &usize| {
            let fields = all.kept(then).to_vec();
            let operands =
                fields.iter().chain([&result, &rest]).map(|it| it.at(self.span)).collect();
            let body = match all.pieces[then].parameters[fields.len()].ty == *ty {
                true => all.leaf(Exit::Go(then), operands, self.span),
                false => all.leaf(Exit::Done, vec![any.clone()], self.span),
            };
            Arm { fields, body }
        };
        let resumed = frame.clone().opened(self.waiting.iter().map(resumed).collect());
        let last = if *ty == self.results[0] { result.at(self.span) } else { any };
        let arms = vec![
            Arm { fields: vec![frame, rest], body: resumed },
            Arm { fields: Vec::new(), body: all.leaf(Exit::Done, vec![last], self.span) },
        ];
        Piece {
            name: all.pieces[0].name,
            job: Job::Return,
            parameters: vec![result, stack.clone()],
            body: stack.opened(arms),
            is_final: false,
        }
    }
}

pub fn position<T: PartialEq>(all: &[T], one: &T) -> usize {
    all.iter().position(|it| it == one).expect("it is among them")
}
