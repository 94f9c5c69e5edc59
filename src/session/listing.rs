//! The program that a `fun` or a `:=` has become, as `:info` shows it, and why that has a type.

use super::Session;
use super::reply::Listed;
use crate::print::Text;
use crate::print::text::Cue;
use crate::program::{
    Claims, Construction, Constructor, DataType, Def, Field, Kind, Program, TypeName,
};

/// A longer bound is left to `:info`.
const MOST_OF_A_BOUND: usize = 48;

impl Session {
    /// After the helpers in it that have no name here.
    pub(super) fn translation(&self, def: &Def) -> Vec<Listed> {
        let Some(program) = def.program() else { return Vec::new() };
        let (helpers, Listed { about, definition }) = match (def.construction(), def.fun()) {
            (Some(construction), _) => self.listing(program, construction),
            (None, Some(_)) => {
                let (mut printer, helpers) = (self.printer(), self.printer().unnamed(program));
                let shown = first_of_each_name(&helpers).filter_map(|it| self.helper(it, &helpers));
                (
                    shown.map(Listed::plain).collect(),
                    Listed::plain(printer.program(&printer.spelled_out(program, &helpers))),
                )
            }
            (None, None) => return Vec::new(),
        };
        helpers
            .into_iter()
            .chain([Listed { about, definition: Text::from(def.name()) + " = " + definition }])
            .collect()
    }

    /// What was made for a program by rule, and then the program. Its coercions are only named.
    pub(super) fn listing(
        &self,
        program: &Program,
        Construction { types, helpers, .. }: &Construction,
    ) -> (Vec<Listed>, Listed) {
        let mut session = self.clone();
        types.iter().for_each(|it| session.env.scope.define_type(TypeName::Data(it.clone())));
        let nodes = helpers
            .iter()
            .filter_map(|it| it.0.program())
            .chain([program])
            .flat_map(Program::nodes);
        let named: Vec<_> = nodes
            .filter_map(|it| if let Kind::Def(def) = it.kind() { Some(def.clone()) } else { None })
            .collect();
        let helper = |(def, job): &(Def, &str)| {
            let body = session.printer().program(def.program()?);
            Some(Listed {
                about: Some((*job).to_owned()),
                definition: broken([session.head(def)? + " =", body]),
            })
        };
        let lines = types
            .iter()
            .map(|it| Listed::plain(session.declared(it)))
            .chain(helpers.iter().filter_map(helper));

        let is_coercion = |def: &&Def| {
            self.scope().def(def.name()).is_none()
                && def.as_constructor().is_none()
                && helpers.iter().all(|it| it.0 != **def)
        };
        let mut coercions: Vec<_> =
            first_of_each_name(&named).filter(is_coercion).map(|it| it.name().as_str()).collect();
        coercions.sort_unstable();
        let about = (!coercions.is_empty()).then(|| {
            format!("these coercions and operators are not shown: {}", coercions.join(", "))
        });
        (lines.collect(), Listed { about, definition: session.printer().program(program) })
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
        let constructor = |(k, it): (usize, &Constructor)| {
            let start = Text::from(if k == 0 { "= " } else { "| " }) + Text::from(it.name);
            Text::join([start].into_iter().chain(it.fields.iter().map(field)), " ").grouped(4)
        };
        broken(
            [Text::from("type ") + Text::from(data.alias.name)]
                .into_iter()
                .chain(data.constructors.iter().enumerate().map(constructor)),
        )
    }
}

/// On one line, or else each on a line of its own.
fn broken(parts: impl IntoIterator<Item = Text>) -> Text {
    let joined = parts.into_iter().reduce(|mut text, part| {
        text.cue(Cue::Break);
        text + " " + part
    });
    joined.unwrap_or_default().grouped(2)
}

fn first_of_each_name(all: &[Def]) -> impl Iterator<Item = &Def> {
    let is_first =
        |(k, it): &(usize, &Def)| all[..*k].iter().all(|other| other.name() != it.name());
    all.iter().enumerate().filter(is_first).map(|it| it.1)
}

/// What falls and what stays bounded, in a line or two.
pub fn reasons(construction: &Construction) -> Vec<String> {
    let Some(Claims { subject, measures, size, .. }) = construction.claims.first() else {
        return vec!["what it uses twice is copied, and all else is lifted to match".to_owned()];
    };
    let falls = match &measures[..] {
        [] => "only a fixed number of calls wait for one another".to_owned(),
        [measure] => format!("{measure} falls"),
        _ => format!("({}) falls, in lexicographic order", measures.join(", ")),
    };
    let size = match size.as_str() {
        "0" => "it has only data of a fixed size".to_owned(),
        _ if size.len() > MOST_OF_A_BOUND => {
            "its data stays within a polynomial, which `:info` shows".to_owned()
        }
        _ => format!("no argument or result is larger than {size}"),
    };
    vec![format!("bounded recursion: in {subject}, {falls}"), size]
}
