//! What a function gives, in terms of what it takes.

use super::form::Form;
use super::path::Path;
use super::polynomial::Polynomial;

#[derive(Clone, Default)]
pub struct Summary {
    /// Each is at least 0 whenever the function returns. The unknowns are the sizes of the arguments,
    /// and then those of the result.
    pub facts: Vec<Form>,
    /// For the sizes of the result that the facts do not bound, each by its position.
    pub bounds: Vec<(usize, Polynomial)>,
    /// Whether some size is left without a bound.
    pub lacks_a_bound: bool,
}

impl Summary {
    /// What is known after a call, unless it cannot return.
    pub fn applied(&self, arguments: &[Form], results: &[Form], path: Path) -> Option<Path> {
        let sizes = [arguments, results].concat();
        let path = path.assuming(self.facts.iter().map(|it| it.at(&sizes)))?;
        self.bounds
            .iter()
            .try_fold(path, |path, (k, bound)| path.limiting(&results[*k], bound, arguments))
    }
}
