//! What a function is to be translated as.

use crate::calculus::{PartialType, Var};
use crate::expr::{Annotation, Judgement};
use crate::ml;
use crate::program::{Function, Pattern, Place, Program, Scope};

pub struct Request<'a> {
    /// The one that is wanted, and then those that call it and that it calls.
    pub functions: &'a [Function],
    pub ml_type: PartialType,
    /// The type that it must have. Otherwise any will do that has the ML type.
    pub signature: Option<Annotation>,
    /// What stands for each of its first parameters, if anything does. Those are then gone.
    pub filled: Vec<Option<Program>>,
    /// The variables of those terms, which become its first parameters.
    pub free: Vec<(Var, PartialType)>,
}

impl<'a> Request<'a> {
    pub fn new(functions: &'a [Function], ml_type: PartialType) -> Self {
        Self { functions, ml_type, signature: None, filled: Vec::new(), free: Vec::new() }
    }

    fn filling(&self, position: usize) -> Option<&Program> {
        self.filled.get(position)?.as_ref()
    }

    /// That a fold, with its fillings, has the type that is asked for.
    pub fn claim(
        &self,
        (parameters, body): (&[Pattern], &Program),
        scope: &Scope,
    ) -> Judgement<Program> {
        let at = Place::implied(self.functions[0].span);
        let (domains, result) = ml::spine(&self.ml_type);
        let is_left = |&position: &usize| self.filling(position).is_none();
        let filling = |x, _| {
            Some(self.filling(parameters.iter().position(|it| it.as_var() == Some(x))?)?.copied())
        };
        let left = (0..parameters.len()).filter(is_left).map(|it| parameters[it].clone());
        let term = at.abstracted(
            self.free.iter().map(|it| at.pattern(it.0)).chain(left),
            body.substituted(filling),
        );
        let domains = self
            .free
            .iter()
            .map(|it| &it.1)
            .chain((0..domains.len()).filter(is_left).map(|it| domains[it]));
        let ty =
            domains.rfold(result.clone(), |rest, it| PartialType::arrow(None, it.clone(), rest));
        let loose = || Annotation { partial: ml::opened(&ty, scope), span: at.span };
        Judgement {
            context: Vec::new(),
            term,
            ty: Some(self.signature.clone().unwrap_or_else(loose)),
        }
    }
}
