//! Values as text.

use super::term::close_list;
use super::text::Cue;
use super::{Look, Printer, Style, Text};
use crate::base::{Name, guard};
use crate::program::Value;
use crate::syntax::Precedence;

/// How to show a list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lists {
    /// `[t, u]`
    Written,
    /// `λc z. c t (c u z)`
    Encoded,
}

impl Printer<'_> {
    pub fn value(&mut self, value: &Value, lists: Lists) -> Text {
        let is_taken =
            |name| self.scope.constructor(name).is_some() || self.variables.taken.contains(&name);
        let [c, z] = ["c", "z"].map(|name| Name::new(name).avoiding(is_taken));
        let mut writer = Writer { printer: self, lists, c, z, text: Text::default() };
        writer.value(value, Precedence::Open);
        Text::styled(Style::Code, writer.text)
    }
}

struct Writer<'a, 'b> {
    printer: &'a mut Printer<'b>,
    lists: Lists,
    /// The variables of an encoded list.
    c: Name,
    z: Name,
    text: Text,
}

impl Writer<'_, '_> {
    fn value(&mut self, value: &Value, place: Precedence) {
        guard::tick();
        let (own, indent) = match value {
            Value::Term(t) => {
                let look = Look { lists: self.lists == Lists::Written, ..Look::SUGARED };
                return self.printer.write_term(t, look, place, &mut self.text);
            }
            Value::Constructed(def, fields) if fields.is_empty() => {
                return self.text.push(def.name().as_str());
            }
            Value::Constructed(..) => (Precedence::Application, 2),
            Value::Pair(_) => (Precedence::Open, 0),
            Value::List(_) if self.lists == Lists::Written => (Precedence::Atom, 1),
            Value::List(_) => (Precedence::Open, 2),
        };
        let (open, close) = if own < place { ("(", ")") } else { ("", "") };
        self.text.cue(Cue::Open(indent.max(open.len() as u8)));
        self.text.push(open);
        match value {
            Value::Constructed(def, fields) => {
                self.text.push(def.name().as_str());
                for field in fields {
                    self.text.push(" ");
                    self.value(field, Precedence::Atom);
                }
            }
            Value::Pair(parts) => {
                self.value(&parts[0], Precedence::Application);
                self.text.push(" ⊗ ");
                self.value(&parts[1], Precedence::Open);
            }
            Value::List(elements) if self.lists == Lists::Written => self.list(elements, place),
            Value::List(elements) => self.encoded_list(elements),
            Value::Term(_) => {}
        }
        self.text.push(close);
        self.text.cue(Cue::Close);
    }

    fn list(&mut self, elements: &[Value], place: Precedence) {
        self.text.push("[");
        let start = self.text.as_str().len();
        for (position, element) in elements.iter().enumerate() {
            self.text.push(if position > 0 { ", " } else { "" });
            self.value(element, Precedence::Open);
        }
        close_list(&mut self.text, start, place, self.printer.scope);
    }

    fn encoded_list(&mut self, elements: &[Value]) {
        let (c, z) = (self.c, self.z);
        self.text.push(&format!("λ{c} {z}. "));
        for (position, element) in elements.iter().enumerate() {
            self.text.push(&format!("{}{c} ", if position > 0 { "(" } else { "" }));
            self.value(element, Precedence::Atom);
            self.text.push(" ");
        }
        self.text.push(z.as_str());
        self.text.push(&")".repeat(elements.len().saturating_sub(1)));
    }
}
