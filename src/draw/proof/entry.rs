//! The nodes of a derivation in preorder, each with the ways in which it can be shown.

use std::rc::Rc;

use super::Proof;
use super::figure::{Above, Label, Shaped};
use super::medium::Medium;
use super::sequent::{Block, Sequent, abridged};
use crate::base::guard;

/// A premise is squeezed into this share of the page, unless it then takes too many lines.
const SQUEEZED_SHARE: f64 = 0.45;
const MOST_SQUEEZED_LINES: usize = 3;

pub struct Entry {
    id: usize,
    pub parent: Option<usize>,
    pub premises: Vec<usize>,
    /// The nodes of its subtree, which start with itself.
    pub size: usize,
    pub label: Option<Rc<Label>>,
    /// The conclusion as the root of a piece, as a premise, and as a premise short of room.
    whole: Rc<Block>,
    pub wide: Rc<Block>,
    pub squeezed: Rc<Block>,
    pub form: Form,
    /// Of the piece that starts here, if one does.
    pub number: usize,
}

/// How much of a node is shown.
#[derive(Clone, Copy)]
pub enum Form {
    /// Only the name of its piece.
    Name,
    /// Its conclusion, under that name.
    Stub { squeezed: bool },
    /// Its conclusion, under its rule and premises.
    Drawn { squeezed: bool },
}

pub fn list(proof: &Proof, medium: &Medium) -> Vec<Entry> {
    let mut entries = Vec::new();
    enter(&mut entries, proof, None, medium);
    entries
}

fn enter(
    entries: &mut Vec<Entry>,
    proof: &Proof,
    below: Option<(usize, &Proof)>,
    medium: &Medium,
) -> usize {
    guard::tick();
    let id = entries.len();
    entries.push(Entry::new(id, proof, below, medium));
    let premises = proof.premises().iter().map(|it| enter(entries, it, Some((id, proof)), medium));
    entries[id].premises = premises.collect();
    entries[id].size = entries.len() - id;
    id
}

impl Entry {
    fn new(id: usize, proof: &Proof, below: Option<(usize, &Proof)>, medium: &Medium) -> Entry {
        let label = Label::of(&proof.step, medium).map(Rc::new);
        // The bar below a premise is as wide as it, so there must be room for that label too.
        let margin = label.as_ref().map_or(0.0, |it| it.width).max((medium.measure)("(Weak)"));
        let room = medium.width - margin - (medium.measure)("  ");
        let mut sequent = Sequent::new(&proof.context, proof, medium);
        let whole = Rc::new(sequent.block(room, medium));
        let mut wide = whole.clone();
        if let Some((_, below)) = below.filter(|_| medium.brief) {
            sequent =
                Sequent::new(&abridged(&proof.context, &below.context, medium), proof, medium);
            wide = Rc::new(sequent.block(room, medium));
        }
        let narrow = sequent.block((room - medium.gap) * SQUEEZED_SHARE, medium);
        let squeezed =
            if narrow.lines.len() <= MOST_SQUEEZED_LINES { Rc::new(narrow) } else { wide.clone() };
        let (parent, premises) = (below.map(|(id, _)| id), Vec::new());
        Entry {
            id,
            parent,
            premises,
            size: 1,
            label,
            whole,
            wide,
            squeezed,
            form: Form::Name,
            number: 0,
        }
    }

    fn conclusion(&self) -> Rc<Block> {
        match self.form {
            Form::Name => Rc::default(),
            Form::Stub { squeezed } | Form::Drawn { squeezed } if squeezed => self.squeezed.clone(),
            Form::Stub { .. } | Form::Drawn { .. } => self.wide.clone(),
        }
    }

    fn shape(&self, conclusion: Rc<Block>, entries: &[Entry], medium: &Medium) -> Shaped {
        guard::tick();
        match (self.form, &self.label) {
            (Form::Name | Form::Stub { .. }, _) => {
                Shaped::stub(self.id, conclusion, Above::Piece(self.number), medium)
            }
            (Form::Drawn { .. }, None) => Shaped::stub(self.id, conclusion, Above::Dots, medium),
            (Form::Drawn { .. }, Some(label)) => {
                let premises = self.premises.iter().map(|&id| &entries[id]);
                let premises = premises.map(|it| it.shape(it.conclusion(), entries, medium));
                Shaped::inference(self.id, conclusion, label.clone(), premises.collect(), medium)
            }
        }
    }
}

/// The piece that starts at `root`, with every node in its present form.
pub fn shape(entries: &[Entry], root: usize, medium: &Medium) -> Shaped {
    entries[root].shape(entries[root].whole.clone(), entries, medium)
}

/// The premises, counted from 1, that lead from the first entry to `id`.
pub fn moves(entries: &[Entry], mut id: usize) -> Vec<usize> {
    let mut moves = Vec::new();
    while let Some(parent) = entries[id].parent {
        moves.push(entries[parent].premises.partition_point(|&premise| premise <= id));
        id = parent;
    }
    moves.reverse();
    moves
}
