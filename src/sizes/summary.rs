//! What a function gives, in terms of what it takes.

use super::form::Form;
use super::operations::{extended, largest};
use super::path::Path;
use super::polynomial::Polynomial;

#[derive(Clone)]
pub struct Summary {
    /// Whenever the function returns, all the forms of one case are at least 0. The unknowns are the
    /// sizes of the arguments, those of the result, and the ceilings.
    pub cases: Vec<Vec<Form>>,
    /// Each is any number that is no less than the sizes of the arguments at these positions.
    pub ceilings: Vec<Vec<usize>>,
    /// For the sizes of the result that the cases do not bound, each by its position.
    pub bounds: Vec<(usize, Polynomial)>,
    /// Whether some size is left without a bound.
    pub lacks_a_bound: bool,
}

impl Summary {
    /// For a function of which nothing is known.
    pub fn silent(lacks_a_bound: bool) -> Self {
        Self { cases: vec![Vec::new()], ceilings: Vec::new(), bounds: Vec::new(), lacks_a_bound }
    }

    /// What may be known after a call.
    pub fn applied(&self, arguments: &[Form], results: &[Form], path: &Path) -> Vec<Path> {
        let mut all = Vec::new();
        for facts in &self.cases {
            // The best ceiling is the largest of its sizes, whichever that is.
            let mut ways = vec![([arguments, results].concat(), path.clone())];
            for (below, ceiling) in self.ceilings.iter().zip(arguments.len() + results.len()..) {
                let is_used = facts.iter().any(|it| it.coefficient(ceiling) != 0);
                let below = below.iter().take(if is_used { below.len() } else { 1 });
                ways = extended(
                    ways,
                    &largest(&Vec::from_iter(below.map(|&it| arguments[it].clone()))),
                );
            }
            all.extend(
                ways.into_iter().filter_map(|(sizes, path)| {
                    path.assuming(facts.iter().map(|it| it.at(&sizes)))
                }),
            );
        }
        let limited = |path| {
            self.bounds.iter().try_fold(path, |path: Path, (k, bound)| {
                path.limiting(&results[*k], bound, arguments)
            })
        };
        all.into_iter().filter_map(limited).collect()
    }
}
