//! A numeral or a word as it is read back, one constructor at a time, in the least space.

use crate::base::{Limit, guard};
use crate::calculus::Constant;

/// The constructors of a numeral or a word, outermost first, and how many there may be.
pub enum Letters {
    Numeral { length: u32, most: u64 },
    Word { letters: Vec<bool>, most: u64 },
}

impl Letters {
    pub fn new(constructors: usize) -> Self {
        if constructors == 1 {
            return Self::Numeral { length: 0, most: guard::limit(Limit::Numeral) };
        }
        // A byte for each letter, as much again of spare capacity, and the final copy.
        let most = guard::limit(Limit::Memory).saturating_mul(1 << 20) / 3;
        Self::Word { letters: Vec::new(), most }
    }

    #[inline]
    pub fn push(&mut self, letter: usize) {
        match self {
            Self::Numeral { length, most } if u64::from(*length) < *most => *length += 1,
            Self::Numeral { .. } => guard::exceeded(Limit::Numeral),
            Self::Word { letters, most } if (letters.len() as u64) < *most => {
                letters.push(letter == 1);
            }
            Self::Word { .. } => guard::exceeded(Limit::Memory),
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = usize> {
        let (length, letters) = match self {
            Self::Numeral { length, .. } => (*length as usize, &[][..]),
            Self::Word { letters, .. } => (letters.len(), &letters[..]),
        };
        (0..length).map(|position| letters.get(position).map_or(0, |&letter| letter.into()))
    }

    pub fn into_constant(self) -> Constant {
        match self {
            Self::Numeral { length, .. } => Constant::Numeral(length),
            Self::Word { letters, .. } => Constant::Word(letters.into()),
        }
    }
}
