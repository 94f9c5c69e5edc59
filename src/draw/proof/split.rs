//! Cuts a derivation into pieces that each fit a page.
//!
//! A piece grows from its root, breadth first, for as long as it fits. A subtree that would fit a
//! page of its own is never cut in two, which keeps the pieces few and whole. Each attempt lays
//! out at most a page or two, so the work is linear in the size of the derivation.

use std::collections::VecDeque;

use super::Proof;
use super::entry::{self, Entry, Form};
use super::figure::Shaped;
use super::medium::Medium;

/// No page holds more inferences than this.
const MOST_ON_A_PAGE: usize = 200;

pub struct Piece {
    /// `None` for the piece that holds the conclusion of the whole derivation.
    pub number: Option<usize>,
    /// The position of its root among all the nodes, in preorder.
    pub root: usize,
    pub shaped: Shaped,
}

pub struct Splitter {
    medium: Medium,
    entries: Vec<Entry>,
    /// The roots of the pieces that are named and not yet made.
    waiting: VecDeque<usize>,
    last_number: usize,
    /// The root and the greatest height of the piece that is growing.
    root: usize,
    height: usize,
}

/// All the pieces of `proof`, numbered on from `last_number`.
pub fn pieces(proof: &Proof, medium: Medium, height: usize, last_number: &mut usize) -> Vec<Piece> {
    let mut splitter = Splitter { last_number: *last_number, ..Splitter::new(proof, medium) };
    let pieces = std::iter::from_fn(|| splitter.next_piece(height)).collect();
    *last_number = splitter.last_number;
    pieces
}

impl Splitter {
    pub fn new(proof: &Proof, medium: Medium) -> Splitter {
        let (entries, waiting) = (entry::list(proof, &medium), VecDeque::from([0]));
        Splitter { medium, entries, waiting, last_number: 0, root: 0, height: 0 }
    }

    /// The premises, counted from 1, that lead from the conclusion to `piece`.
    pub fn moves(&self, piece: &Piece) -> Vec<usize> {
        entry::moves(&self.entries, piece.root)
    }

    /// Whether the next piece would hold all of its subtree within `height`.
    pub fn next_is_whole(&mut self, height: usize) -> bool {
        self.waiting.front().copied().is_some_and(|root| self.fits_alone(root, height))
    }

    /// The next piece, nearest the root first. It holds one inference even if that is too high.
    pub fn next_piece(&mut self, height: usize) -> Option<Piece> {
        let root = self.waiting.pop_front()?;
        (self.root, self.height) = (root, height);
        if !self.draw_whole(root) {
            self.entries[root].form = Form::Drawn { squeezed: false };
            self.grow();
        }
        self.name_cuts(root);
        let number = self.entries[root].parent.map(|_| self.entries[root].number);
        Some(Piece { number, root, shaped: self.shape(root) })
    }

    fn grow(&mut self) {
        let premises = self.premises(self.root);
        if !self.show_all(&premises) {
            self.show_some(&premises);
        }
        let mut frontier = VecDeque::from(premises);
        while let Some(id) = frontier.pop_front() {
            if !self.draw_whole(id) && !self.fits_alone(id, self.height) && self.draw_rule(id) {
                frontier.extend(self.premises(id));
            }
        }
    }

    /// The small ones come first and get room first, because they would make the poorest pieces.
    fn premises(&self, id: usize) -> Vec<usize> {
        let mut premises = self.entries[id].premises.clone();
        premises.sort_by_key(|&premise| self.entries[premise].size);
        premises
    }

    /// Draws the last rule of `id`, unless it would read better at the foot of a new piece.
    fn draw_rule(&mut self, id: usize) -> bool {
        let (before, premises) = (self.entries[id].form, self.premises(id));
        let drawn = self.attempt(vec![(id, Form::Drawn { squeezed: false })])
            && (self.show_all(&premises) || (self.is_crowded(id) && self.show_some(&premises)));
        if !drawn {
            self.entries[id].form = before;
        }
        drawn
    }

    /// Whether the premises of `id` could not stand side by side even on a page of their own.
    fn is_crowded(&self, id: usize) -> bool {
        let entry = &self.entries[id];
        let widths =
            entry.premises.iter().map(|&it| self.entries[it].squeezed.width + self.medium.gap);
        widths.sum::<f64>() + entry.label.as_ref().map_or(0.0, |it| it.width) > self.medium.width
    }

    /// Shows the conclusions of as many premises as it can. Returns whether there is any.
    fn show_some(&mut self, premises: &[usize]) -> bool {
        let largest_first = premises.iter().rev().take(MOST_ON_A_PAGE);
        largest_first.filter(|&&premise| self.show_all(&[premise])).count() > 0
    }

    /// Shows the conclusions of all these premises or of none, squeezing as few as it can.
    fn show_all(&mut self, premises: &[usize]) -> bool {
        let mut by_width = premises.to_vec();
        by_width
            .sort_by(|&a, &b| self.entries[b].wide.width.total_cmp(&self.entries[a].wide.width));
        (0..=premises.len().min(MOST_ON_A_PAGE)).any(|widest| {
            let forms = by_width.iter().enumerate().map(|(rank, &id)| {
                let squeezed = rank < widest;
                let is_leaf = self.entries[id].size == 1;
                (id, if is_leaf { Form::Drawn { squeezed } } else { Form::Stub { squeezed } })
            });
            self.attempt(forms.collect())
        })
    }

    fn draw_whole(&mut self, id: usize) -> bool {
        let size = self.entries[id].size;
        let squeezings: &[bool] = if id == self.root { &[false] } else { &[false, true] };
        size <= MOST_ON_A_PAGE
            && squeezings.iter().any(|&squeezed| {
                self.attempt((id..id + size).map(|id| (id, Form::Drawn { squeezed })).collect())
            })
    }

    fn fits_alone(&mut self, id: usize, height: usize) -> bool {
        let size = self.entries[id].size;
        if size > MOST_ON_A_PAGE {
            return false;
        }
        let mut forms: Vec<_> =
            (id..id + size).map(|id| (id, Form::Drawn { squeezed: false })).collect();
        self.exchange(&mut forms);
        let fits = self.shape(id).fits(self.medium.width, height);
        self.exchange(&mut forms);
        fits
    }

    /// Adopts `forms` if the piece still fits with them.
    fn attempt(&mut self, mut forms: Vec<(usize, Form)>) -> bool {
        self.exchange(&mut forms);
        let fits = self.shape(self.root).fits(self.medium.width, self.height);
        if !fits {
            self.exchange(&mut forms);
        }
        fits
    }

    fn exchange(&mut self, forms: &mut [(usize, Form)]) {
        for (id, form) in forms {
            std::mem::swap(&mut self.entries[*id].form, form);
        }
    }

    fn name_cuts(&mut self, root: usize) {
        let mut queue = VecDeque::from([root]);
        while let Some(id) = queue.pop_front() {
            let entry = &mut self.entries[id];
            if let Form::Drawn { .. } = entry.form {
                queue.extend(&entry.premises);
            } else {
                self.last_number += 1;
                entry.number = self.last_number;
                self.waiting.push_back(id);
            }
        }
    }

    fn shape(&self, root: usize) -> Shaped {
        entry::shape(&self.entries, root, &self.medium)
    }
}
