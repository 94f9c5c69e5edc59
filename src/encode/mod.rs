//! From programs to the λ-terms that inference reads: every Church encoding.
//!
//! ```text
//! (t, u)                    λk. k t u
//! let (x, y) = u in t       u (λx y. t)
//! let x = u in t            (λx. t) u
//! [t, u]                    λc z. c t (c u z)
//! t && u                    if t then u else F
//! t + u                     add t u
//! ```
//!
//! [`data`] has the encodings of data types, and [`matching`] those of `case` and `iterate`.

mod data;
mod inductive;
mod lemmas;
mod lift;
mod matching;
mod prelude;
mod sharing;
mod terms;
mod value;

pub use data::{constructor, data_type, linear};
pub use inductive::{Inductive, is_data};
pub use lemmas::Lemmas;
pub use lift::{FieldVariable, NOWHERE};
pub use matching::{as_conditional, is_tested, takes_a_view};
pub use prelude::{Primitive, function_of};
pub use terms::{pair, split};
pub use value::value;

use sharing::Sharing;

use crate::base::Diagnostic;
use crate::expr::{Anchor, Expr, Judgement};
use crate::program::{Program, Scope};

type Encoding<T = Expr> = Result<T, Diagnostic>;

pub fn term(program: &Program, scope: &Scope) -> Encoding {
    Ok(Encoded::of(program, &mut Lemmas::new(scope))?.term)
}

pub fn judgement(judgement: &Judgement<Program>, scope: &Scope) -> Encoding<Judgement> {
    Ok(judgement.about(term(&judgement.term, scope)?))
}

pub struct Encoded {
    pub term: Expr,
    /// The variables that a `case` looks at where they stand. Any other scrutinee is computed once
    /// and named, and so shares nothing with the branches.
    pub looked_at: Vec<Anchor>,
}

impl Encoded {
    /// For those who encode many programs, and would derive the same lemmas for each.
    pub fn of(program: &Program, lemmas: &mut Lemmas) -> Encoding<Self> {
        let mut encoder = Encoder { lemmas, sharing: Sharing::default(), looked_at: Vec::new() };
        let term = encoder.encode(program)?;
        Ok(Self { term: encoder.sharing.renamed(term), looked_at: encoder.looked_at })
    }
}

struct Encoder<'a, 's> {
    lemmas: &'a mut Lemmas<'s>,
    sharing: Sharing,
    looked_at: Vec<Anchor>,
}
