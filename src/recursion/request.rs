//! What a function is to be translated as.

use crate::calculus::{PartialType, Var};
use crate::expr::{Annotation, Judgement};
use crate::ml;
use crate::program::{Construction, Fun, Function, Pattern, Place, Program, Scope};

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

    pub fn fun(&self, is_remade: bool, construction: Option<Construction>) -> Fun {
        Fun {
            functions: self.functions.to_vec(),
            ml_type: self.ml_type.clone(),
            is_remade,
            construction,
        }
    }

    fn filling(&self, position: usize) -> Option<&Program> {
        self.filled.get(position)?.as_ref()
    }

    /// That a fold, with its fillings, has the type that is asked for.
    pub fn claim(&self, fold: (&[Pattern], &Program), scope: &Scope) -> Judgement<Program> {
        let (term, ty) = self.with_fillings(fold);
        let loose = || Annotation { partial: ml::opened(&ty, scope), span: self.functions[0].span };
        Judgement {
            context: Vec::new(),
            term,
            ty: Some(self.signature.clone().unwrap_or_else(loose)),
        }
    }

    /// The functions, after one that calls the first with its fillings if it has any, and the ML type
    /// of what then comes first.
    pub fn filled_in(&self) -> (Vec<Function>, PartialType) {
        if self.filled.is_empty() {
            return (self.functions.to_vec(), self.ml_type.clone());
        }
        let Function { name, span, .. } = self.functions[0];
        let (at, variables) =
            (Place::implied(span), Var::several("x", ml::spine(&self.ml_type).0.len()));
        let call = at.apply(at.var(name), variables.iter().map(|&x| at.var(x)));
        let (program, ty) =
            self.with_fillings((&Vec::from_iter(variables.iter().map(|&x| at.pattern(x))), &call));
        ([&[Function::plain(name.name(), program)], self.functions].concat(), ty)
    }

    /// A function of these parameters with the fillings in their places, and its ML type.
    fn with_fillings(&self, (parameters, body): (&[Pattern], &Program)) -> (Program, PartialType) {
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
        (term, domains.rfold(result.clone(), |rest, it| PartialType::arrow(None, it.clone(), rest)))
    }
}
