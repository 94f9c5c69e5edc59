//! A coerced term or the type of a `fun` as text, all of which can be pasted back.

use super::Options;
use super::layout::COMMENT;
use super::page::Page;
use super::phrases::remark;
use crate::base::Name;
use crate::explore::view::Typed;
use crate::print::Text;
use crate::program::Claims;
use crate::session::reply::{Coercions, Function};

impl Page {
    pub(super) fn coerced(&mut self, name: Option<Name>, coercions: &Coercions, typed: &Typed) {
        let Coercions { marked, context, derived, purposes, rule, .. } = coercions;
        // A loop that was made by rule is too long for a reply, if `:info` can show it.
        let is_brief = name.is_some() && rule.as_ref().is_some_and(|it| !it.bounds.is_empty());
        let derived = if is_brief { &[] } else { &derived[..] };
        self.each(derived, |page, definitions| definitions.iter().for_each(|it| page.line(it)));
        let (term, depth) = (self.long(marked), remark(format!("depth {}", typed.depth)));
        match name {
            Some(name) if is_brief => self.typed(Text::from(name) + " : ", typed, depth),
            Some(name) => {
                self.typed(Text::from(name) + " : ", typed, depth);
                self.hanging(COMMENT.len(), Text::from(name) + " = " + term);
            }
            None => {
                let ty = self.long(&typed.ty).grouped(2);
                self.hanging(COMMENT.len(), context.clone() + " ⊢ " + term + " : " + ty + depth);
            }
        }
        if purposes.is_empty() {
            self.comment("it needs no coercion");
        }
        // These are comments, of which a replay takes no notice.
        self.first_rows(purposes, |page, purposes| purposes.iter().for_each(|it| page.comment(it)));
    }

    pub(super) fn function(&mut self, Function { name, typed, ml_type, reasons, .. }: &Function) {
        let start = Text::from(*name) + " : ";
        match typed {
            Some(typed) => self.typed(start, typed, Text::default()),
            None => self.term(&(start + ml_type), Text::default()),
        }
        reasons.iter().for_each(|it| self.comment(it));
    }

    pub(super) fn claims(&mut self, Claims { subject, measures, depth, size, calls, .. }: &Claims) {
        self.comment(&format!("bounds for {subject}:"));
        let falls = measures.join(", then ");
        let rows = [
            ("what falls", Some(&falls)),
            ("depth", Some(depth)),
            ("calls", calls.as_ref()),
            ("any value", Some(size)),
        ];
        for (what, bound) in
            rows.into_iter().filter_map(|(what, it)| Some((what, it.filter(|it| !it.is_empty())?)))
        {
            self.comment(&format!("  {what}: {bound}"));
        }
    }

    pub(super) fn comment(&mut self, text: &str) {
        let width = self.options.width.saturating_sub(COMMENT.len() + 1);
        let mut plain = Page::new(Options { width, colour: false, ..self.options });
        plain.line(Text::prose(text));
        plain.finish().as_str().lines().for_each(|line| self.aside(format!("{COMMENT} {line}")));
    }
}
