//! A program with insertions, in the text of the program that it was made from.

use super::names::{GivesWay, name_variables};
use super::{Original, Writer, precedence};
use crate::base::{Source, Span};
use crate::expr::Origin;
use crate::print::{Printer, Style, Text};
use crate::program::{Kind, Program};
use crate::syntax::Precedence;

/// A written part of a node: the text that it had, what is now in its place, and how tightly
/// something new there must hold together.
type Slot<'t> = (Span, &'t Program, Precedence);

impl Printer<'_> {
    /// What to put at which span to make `old` into `new`, with its spelling, layout and comments.
    /// The `sign` of a definition becomes `=`. `None` if something goes among its parameters.
    pub fn amended(
        &mut self,
        old: &Program,
        new: &Program,
        sign: Option<Span>,
        source: &Source,
    ) -> Option<(Span, Text)> {
        name_variables(self, new, GivesWay::Inserted);
        let written = old.nodes().filter(|it| it.origin() == Origin::Written);
        let original = Original { source, written: written.map(|it| (it.span(), it)).collect() };
        let mut slots = Vec::new();
        collect(old, new, Precedence::Match, &mut slots)?;
        let (inserted, original) = (Style::Code, Some(&original));
        let mut writer = Writer { printer: self, inserted, original, text: Text::default() };
        let mut rest = old.span();
        if let Some(sign) = sign {
            writer.text.push("=");
            rest = Span::new(sign.end()..rest.end());
        }
        writer.fill(rest, slots, source);
        Some((sign.map_or(rest, |it| it.to(rest)), writer.text))
    }
}

/// The outermost written nodes of `old`, unless the abbreviations around them have changed.
fn collect<'t>(
    old: &Program,
    new: &'t Program,
    place: Precedence,
    slots: &mut Vec<Slot<'t>>,
) -> Option<()> {
    if old.origin() == Origin::Written {
        slots.push((old.span(), new, place));
        return Some(());
    }
    (new.origin() == old.origin()).then(|| collect_parts(old, new, slots))?
}

fn collect_parts<'t>(old: &Program, new: &'t Program, slots: &mut Vec<Slot<'t>>) -> Option<()> {
    let mut parts = old.kind().children().zip(new.kind().children()).enumerate();
    parts.try_for_each(|(position, (before, after))| {
        let place = match (new.kind(), position) {
            (Kind::App(..), 1) => Precedence::Atom,
            (Kind::App(..) | Kind::TypeApp(..) | Kind::Infix(..), _) => Precedence::Application,
            (Kind::Match(_) | Kind::Pair(_), 0) => Precedence::Or,
            _ => Precedence::Open,
        };
        collect(before, after, place, slots)
    })
}

impl Writer<'_, '_> {
    /// Writes a node as it was written, if it was. Only a variable may have a new name.
    pub(super) fn keeps_its_text(&mut self, t: &Program, place: Precedence) -> bool {
        let Some(Original { source, written }) = self.original else { return false };
        let (old, mut slots) = (written.get(&t.span()), Vec::new());
        let is_old = t.origin() == Origin::Written && t.as_var().is_none();
        if old.filter(|_| is_old).and_then(|old| collect_parts(old, t, &mut slots)).is_none() {
            return false;
        }
        // A pair may be written with no brackets of its own.
        let is_loose = matches!(t.kind(), Kind::Pair(_)) && !source.slice(t.span()).ends_with(')');
        let own = if is_loose { Precedence::Open } else { precedence(t) };
        let [open, close] = if own < place { ["(", ")"] } else { ["", ""] };
        self.text.push(open);
        self.fill(t.span(), slots, source);
        self.text.push(close);
        true
    }

    /// The text at `span`, with what is now in each of its slots.
    fn fill(&mut self, span: Span, slots: Vec<Slot>, source: &Source) {
        let mut end = span.start();
        for (slot, t, place) in slots {
            let (before, after) = (&source.text[..slot.start()], &source.text[slot.end()..]);
            let is_bracketed = before.trim_end().ends_with(['(', '[', ','])
                && after.trim_start().starts_with([')', ']', ',']);
            let is_unmoved = t.origin() == Origin::Written && t.span() == slot;
            self.text.push(&before[end.min(before.len())..]);
            self.term(t, if is_bracketed || is_unmoved { Precedence::Match } else { place });
            end = slot.end();
        }
        self.text.push(source.slice(Span::new(end..span.end())));
    }
}
