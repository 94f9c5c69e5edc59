//! A term's value, and `it`.

use std::rc::Rc;

use super::typing::Posed;
use super::{Answer, Mode, Reply, Session};
use crate::base::{Source, Span};
use crate::certify::Theorem;
use crate::encode;
use crate::eval;
use crate::explore::view::Typed;
use crate::infer::Typing;
use crate::print::{Lists, Look};
use crate::program::{DataType, Place, Value};

impl Session {
    pub(super) fn evaluate(&mut self, posed: &Posed, source: &Source) -> Answer {
        self.must_be_whole(&posed.encoded.term)?;
        match self.infer_to_run(posed, source)? {
            Typing::Proved(theorem) if self.reading.mode == Mode::Run => self.value(&theorem),
            typing => Ok(self.type_reply(&typing, None)),
        }
    }

    fn value(&mut self, theorem: &Theorem) -> Answer {
        let normal = eval::value(theorem.term(), theorem.ty())?;
        let (value, mut printer) =
            (encode::value(&normal, theorem.ty(), self.scope()), self.printer());
        let reply = Reply::Value {
            value: match data_types(&value).next().is_some() || eval::pieces::has_pieces(&normal) {
                true => printer.value(&value, Lists::Encoded),
                false => printer.term_as(&normal, Look { lists: false, ..Look::SUGARED }),
            },
            literal: printer.value(&value, Lists::Written),
            typed: Typed::of(&mut printer, theorem.derivation()),
        };
        if let Some(earlier) = data_types(&value).find(|it| !self.scope().sees_type(it)) {
            let name = earlier.alias.name;
            self.notes.push(format!(
                "`{name}` was declared again: these are the constructors of the earlier `{name}`"
            ));
        }
        if normal.is_closed() {
            self.env.scope.last_value = Some(Rc::new((value, theorem.ty().clone())));
        }
        Ok(reply)
    }

    /// The text of an item, with the last value written in each place where it was `recalled`.
    pub(super) fn text_to_keep(&self, source: &Source, item: Span, recalled: &[Span]) -> String {
        let (mut text, mut end) = (String::new(), item.start());
        for place in recalled {
            text += &source.text[end..place.start()];
            text.extend(self.last_value());
            end = place.end();
        }
        text + &source.text[end..item.end()]
    }

    /// As it reads back here.
    fn last_value(&self) -> Option<String> {
        let ((value, ty), mut printer) = (self.scope().last_value.as_deref()?, self.printer());
        let has_its_name = |part: &Value| match part {
            Value::Constructed(def, _) => self.scope().sees(def.global().definition()),
            _ => true,
        };
        let text = match value.parts().all(has_its_name) {
            true => printer.value(value, Lists::Written),
            false => {
                let program = printer.spelled_out(&value.program(Place::implied(Span::START)), &[]);
                printer.program(&program)
            }
        };
        Some(match value.is_data() {
            true => format!("({text})"),
            false => format!("({text} : {})", printer.ty(&ty.generalised())),
        })
    }
}

/// The type of each constructor in a value.
fn data_types(value: &Value) -> impl Iterator<Item = &DataType> {
    value.parts().filter_map(|part| match part {
        Value::Constructed(def, _) => Some(&**def.as_constructor()?.0),
        _ => None,
    })
}
