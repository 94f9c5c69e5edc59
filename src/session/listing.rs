//! The program that a `fun` or a `:=` has become, as `:info` shows it, and why that has a type.

use super::Session;
use crate::print::Text;
use crate::program::{Claims, Construction, DataType, Def, Field, Kind, Program, TypeName};

/// A longer bound is left to `:info`.
const MOST_OF_A_BOUND: usize = 48;

impl Session {
    /// After the helpers in it that have no name here.
    pub(super) fn translation(&self, def: &Def) -> Vec<Text> {
        let Some(program) = def.program() else { return Vec::new() };
        let (helpers, own) = match (def.construction(), def.fun()) {
            (Some(construction), _) => self.listing(program, construction),
            (None, Some(_)) => {
                let (mut printer, helpers) = (self.printer(), self.printer().unnamed(program));
                let shown = first_of_each_name(&helpers).filter_map(|it| self.helper(it, &helpers));
                (shown.collect(), printer.program(&printer.spelled_out(program, &helpers)))
            }
            (None, None) => return Vec::new(),
        };
        helpers.into_iter().chain([Text::from(def.name()) + " = " + own]).collect()
    }

    /// What was made for a program by rule, and then the program. A coercion has only its type shown.
    pub(super) fn listing(
        &self,
        program: &Program,
        Construction { types, helpers, .. }: &Construction,
    ) -> (Vec<Text>, Text) {
        let mut session = self.clone();
        types.iter().for_each(|it| session.env.scope.define_type(TypeName::Data(it.clone())));
        let nodes =
            helpers.iter().filter_map(Def::program).chain([program]).flat_map(Program::nodes);
        let named: Vec<_> = nodes
            .filter_map(|it| if let Kind::Def(def) = it.kind() { Some(def.clone()) } else { None })
            .collect();
        let is_coercion = |it: &&Def| {
            self.scope().def(it.name()).is_none()
                && it.as_constructor().is_none()
                && !helpers.contains(it)
        };
        let coercions =
            first_of_each_name(&named).filter(is_coercion).filter_map(|it| session.head(it));
        let helpers = helpers.iter().filter_map(|it| session.helper(it, &named));
        let lines = types.iter().map(|it| session.declared(it)).chain(coercions).chain(helpers);
        (lines.collect(), session.printer().program(program))
    }

    /// `name : A`
    fn head(&self, def: &Def) -> Option<Text> {
        Some(
            (Text::from(def.name()) + " : " + self.printer().ty(def.global().lemma()?.ty()))
                .grouped(2),
        )
    }

    /// `name : A = t`, for a definition that has no name here. It may name the `others`.
    pub(super) fn helper(&self, def: &Def, others: &[Def]) -> Option<Text> {
        let (mut printer, head) = (self.printer(), self.head(def)?);
        Some(match def.program() {
            Some(program) => head + " = " + printer.program(&printer.spelled_out(program, others)),
            None => head,
        })
    }

    /// For a type that has no parameter, and is not recursive.
    fn declared(&self, data: &DataType) -> Text {
        let field = |it: &Field| match it {
            Field::Other(ty) => match self.printer().partial(ty) {
                text if text.as_str().contains(' ') => Text::from("(") + text + ")",
                text => text,
            },
            Field::Recursive => data.alias.name.into(),
        };
        let constructors = data.constructors.iter().map(|it| {
            Text::join([it.name.into()].into_iter().chain(it.fields.iter().map(field)), " ")
        });
        Text::from("type ") + Text::from(data.alias.name) + " = " + Text::join(constructors, " | ")
    }
}

fn first_of_each_name(all: &[Def]) -> impl Iterator<Item = &Def> {
    let is_first =
        |(k, it): &(usize, &Def)| all[..*k].iter().all(|other| other.name() != it.name());
    all.iter().enumerate().filter(is_first).map(|it| it.1)
}

/// What falls and what stays bounded, in a line or two.
pub fn reasons(construction: &Construction) -> Vec<String> {
    let Some(Claims { measures, size, .. }) = construction.claims.first() else {
        return vec!["what it uses twice is copied, and all else is lifted to match".to_owned()];
    };
    let falls = match &measures[..] {
        [] => "only a fixed number of calls wait for one another".to_owned(),
        [measure] => format!("{measure} falls from call to call"),
        _ => format!("({}) falls from call to call, in lexicographic order", measures.join(", ")),
    };
    let size = match size.as_str() {
        "0" => "it has only data of a fixed size".to_owned(),
        _ if size.len() > MOST_OF_A_BOUND => {
            "its data stays within a polynomial, which `:info` shows".to_owned()
        }
        _ => format!("no argument or result is larger than {size}"),
    };
    vec![format!("bounded recursion: {falls}"), size]
}
