//! A polynomial as a numeral, of which only the part that is used is ever computed.

use super::{Compiler, Leveled};
use crate::base::Name;
use crate::calculus::{PartialType, Var};
use crate::coerce::share;
use crate::encode::{NOWHERE, linear};
use crate::program::{Def, Program};
use crate::sizes::Polynomial;
use crate::syntax::Operator;

impl Compiler<'_> {
    /// `λn. c × (n + 1)ᵈ`, which is at least the polynomial if no variable of that is more than n.
    /// It costs d levels.
    pub(super) fn budget(
        &mut self,
        purpose: (Name, &'static str),
        bound: &Polynomial,
    ) -> Option<Leveled<Def>> {
        // A c that is too large for a literal is a product of some.
        let digits = bound.sum_of_coefficients().to_u32_digits();
        let literals = match digits[..] {
            [c] => vec![c],
            _ => vec![u32::MAX; digits.len() + 1],
        };
        let (n, q) = (Var::fresh("n"), Var::fresh("q"));
        let factors = Var::several("k", bound.degree().saturating_sub(1));
        let plus = |c, x| NOWHERE.infix(Operator::Plus, [NOWHERE.literal(c), NOWHERE.var(x)]);

        // One loop makes the first factor, with c in it, and a copy of n + 1 for each other.
        let (g, counters) = (Var::fresh("g"), Var::several("m", 1 + factors.len()));
        let increments = [literals[0]].into_iter().chain(factors.iter().map(|_| 1));
        let advanced = increments.clone().zip(&counters).map(|(c, &x)| plus(c, x));
        let step = NOWHERE
            .function(&[&[g], &counters[..]].concat(), NOWHERE.apply(NOWHERE.var(g), advanced));

        let mut product = Leveled { it: NOWHERE.var(q), level: 1 };
        for &factor in &factors {
            product = self.times(factor, product)?;
        }
        for &c in &literals[1..] {
            product = Leveled {
                it: NOWHERE.infix(Operator::Times, [NOWHERE.literal(c), product.it]),
                level: product.level + 1,
            };
        }
        let arguments = [step, NOWHERE.function(&[&[q], &factors[..]].concat(), product.it)];
        let body = NOWHERE.apply(
            NOWHERE.var(n),
            arguments.into_iter().chain(increments.map(|it| NOWHERE.literal(it))),
        );
        let ty = linear([PartialType::church(1)], PartialType::church(1).para(product.level));
        Some(Leveled {
            it: self.helper(purpose, ty, NOWHERE.function(&[n], body))?,
            level: product.level,
        })
    }

    /// The factor lies at level 1. `×` iterates its right side, and does so lazily.
    fn times(
        &mut self,
        factor: Var,
        Leveled { it, level }: Leveled<Program>,
    ) -> Option<Leveled<Program>> {
        let product = |k| NOWHERE.infix(Operator::Times, [NOWHERE.var(k), it]);
        let (k, numeral, lemmas) =
            (Var::fresh("k"), PartialType::church(1), &mut self.translator.lemmas);
        let it = match level.checked_sub(2) {
            None => product(factor),
            Some(lifts) => {
                let factor = lemmas.lifted(NOWHERE.var(factor), &numeral, &numeral.para(lifts))?;
                NOWHERE.call(share(lemmas, &numeral)?, [NOWHERE.function(&[k], product(k)), factor])
            }
        };
        Some(Leveled { it, level: level + 1 })
    }
}
