//! Places the coercions that a program needs to have a type.
//!
//! Lifts are the slack in the constraints on levels, so inference finds them all at once. What
//! they cannot mend is a conflict, which says where to try a [rewrite](answers); [`search`] tries
//! those. Each rewrites the program, which is then encoded again. The coercions are
//! [derived](derive) from the shapes of data types. None of this is trusted: the result is an
//! ordinary program, and is typed like any other. [`mod@lower`] is derived too, but it needs a bound,
//! so only `recursion` places it.

mod answers;
mod derive;
mod findings;
mod forest;
mod impasse;
mod inline;
mod insertion;
mod lower;
mod rebind;
mod rewrite;
mod search;
mod share;
mod uses;

pub use derive::{cost, dup, share, sized};
pub use impasse::Impasse;
pub use lower::{LOWERING, bits_for_each_node, lower};
pub use search::Polish;
pub use uses::free_in;

use insertion::Insertion;

use crate::certify::Theorem;
use crate::encode::{self, Encoded, Lemmas};
use crate::expr::{Expr, Judgement};
use crate::infer::{Effort, PLACINGS, infer};
use crate::print::Printer;
use crate::program::{Def, Kind, Program, Scope};

pub struct Coerced {
    pub program: Program,
    /// Its encoding.
    pub term: Expr,
    pub theorem: Theorem,
    /// In the order of the text.
    insertions: Vec<Insertion>,
    /// The coercions in it that have no name in the scope, each after those that it uses.
    pub derived: Vec<Def>,
}

/// Coerces a program that has no type as it is. If that fails, it may be known what is in the way.
pub fn coerce(
    judgement: &Judgement<Program>,
    polish: Polish,
    scope: &Scope,
) -> Result<Coerced, Option<Impasse>> {
    // Marks leave no room for a coercion, and nothing says what fills a hole.
    let is_hopeless = |it: &Program| {
        matches!(it.kind(), Kind::Lam(_, Some(_), _) | Kind::Hole(_) | Kind::StandIn(_))
    };
    if judgement.term.nodes().any(is_hopeless) {
        return Err(None);
    }
    let (mut lemmas, mut impasse) = (Lemmas::new(scope), None);
    for placing in PLACINGS {
        match search::search(judgement, (placing, polish), &mut lemmas) {
            Ok((program, insertions)) => {
                // A large branch may need its `let`, to hold a variable that it would be passed.
                for program in [rebind::tidied(&program), program] {
                    let Ok(encoded) = Encoded::of(&program, &mut lemmas) else { continue };
                    let posed = judgement.about(encoded.term);
                    let typing = infer(&posed, Effort::Search).ok();
                    if let Some(theorem) = typing.and_then(|it| it.theorem()) {
                        let (term, derived) = (posed.term, lemmas.used_by(&program));
                        return Ok(Coerced { program, term, theorem, insertions, derived });
                    }
                }
            }
            Err(found) => impasse = impasse.or(found),
        }
    }
    Err(impasse)
}

/// Whether a program is meant for its value more than as a term, so that nobody would place its
/// coercions by hand: it has a `fun`, an operator that is a function, or a `case` that lays a list
/// open.
pub fn wants_coercions(program: &Program) -> bool {
    program.nodes().any(|node| match node.kind() {
        Kind::Infix(operator, ..) => !operator.is_conditional(),
        Kind::Def(def) => def.fun().is_some(),
        Kind::Match(it) => encode::takes_a_view(it),
        _ => false,
    })
}

impl Coerced {
    pub fn unchanged(program: Program, term: Expr, theorem: Theorem) -> Self {
        Self { program, term, theorem, insertions: Vec::new(), derived: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.insertions.iter().map(Insertion::count).sum()
    }

    /// A line for each insertion. `printer` has printed the program, and so named its variables.
    pub fn purposes(&self, printer: &Printer) -> Vec<String> {
        let mut seen = rustc_hash::FxHashSet::default();
        let purposes = self.insertions.iter().map(|it| it.purpose(printer));
        purposes.filter(|it| seen.insert(it.clone())).collect()
    }
}
