//! A coerced term as text, all of which can be pasted back.

use super::Options;
use super::page::Page;
use super::reply::remark;
use crate::base::Name;
use crate::explore::view::Typed;
use crate::session::reply::Coercions;
use crate::syntax::Text;

impl Page {
    pub(super) fn coerced(&mut self, name: Option<Name>, coercions: &Coercions, typed: &Typed) {
        let Coercions { marked, context, derived, purposes, .. } = coercions;
        self.each(derived, |page, definitions| definitions.iter().for_each(|it| page.line(it)));
        let (term, depth) = (self.long(marked), remark(format!("depth {}", typed.depth)));
        match name {
            Some(name) => {
                self.typed(Text::from(name) + " : ", typed, depth);
                self.line(Text::from(name) + " = " + term);
            }
            None => {
                let context = context.clone().map(|it| it + " ").unwrap_or_default();
                self.typed(context + "⊢ " + term + " : ", typed, depth);
            }
        }
        if purposes.is_empty() {
            self.comment("it needs no coercion");
        }
        self.each(purposes, |page, purposes| purposes.iter().for_each(|it| page.comment(it)));
    }

    /// Each of its lines starts with `--`.
    fn comment(&mut self, text: &str) {
        let width = self.options.width.saturating_sub("-- ".len());
        let mut plain = Page::new(Options { width, colour: false, ..self.options });
        plain.line(Text::prose(text));
        plain.finish().lines().for_each(|line| self.aside(format!("-- {line}")));
    }
}
