//! `:export`: what is being explored, in a format of the user's choice.

use super::{State, pictures};
use crate::base::{Diagnostic, Limit, guard};
use crate::export::Picture;
use crate::kernel::Derivation;
use crate::outline;
use crate::session::reply::Figure;
use crate::session::{Answer, Call, Reply, Session};

impl Session {
    /// `:export [force=yes] FORMAT [FILE]`
    pub(in crate::session) fn export(&mut self, mut call: Call) -> Answer {
        let early = call.force()?;
        let format = call.word().ok_or_else(|| call.misused("needs a format"))?.text;
        let force = call.force()? || early;
        let file = (!call.is_empty()).then(|| call.path()).transpose()?;
        let picture = |draw: &dyn Fn() -> Picture| match &*format {
            "text" => Ok(Reply::Drawn { text: Figure::Tree(draw()) }),
            "svg" => Ok(Reply::Exported { text: draw().svg() }),
            "dot" => Ok(Reply::Exported { text: draw().dot() }),
            "latex" => Ok(Reply::Exported { text: draw().latex() }),
            _ => Err(self.no_format(&format, "text, svg, dot or latex")),
        };
        let reply = match self.state()? {
            State::Step(reduct) => picture(&|| pictures::reduction_graph(self.scope(), reduct)),
            State::Machine(cursor) => picture(&|| pictures::computation(self.scope(), cursor)),
            State::Transform(cursor) => picture(&|| pictures::transformation(self.scope(), cursor)),
            State::Derive(cursor) => self.export_derivation(&cursor.root().0, &format),
            State::Prove(proof) => self.export_derivation(proof.derivation(), &format),
        };
        let (text, file) = match (reply?, file) {
            (Reply::Exported { text }, Some(file)) => (text, file),
            (Reply::Drawn { text }, Some(file)) => (text.text(), file),
            (reply, _) => return Ok(reply),
        };
        self.write(&file, &text, force)?;
        Ok(Reply::done(format!("wrote `{}`", file.display())))
    }

    fn export_derivation(&self, derivation: &Derivation, format: &str) -> Answer {
        let document =
            |limit| outline::document(self.scope(), derivation, guard::limit(limit) as usize);
        let text = match format {
            "json" => outline::certificate(self.scope(), derivation),
            "latex" => document(Limit::Picture).latex(),
            "svg" => document(Limit::Picture).svg(),
            "html" => document(Limit::Tree).html(),
            "text" => {
                let proof = outline::drawing(self.scope(), std::slice::from_ref(derivation)).proof;
                return Ok(Reply::Drawn { text: Figure::Derivation(proof) });
            }
            _ => return Err(self.no_format(format, "text, json, latex, svg or html")),
        };
        Ok(Reply::Exported { text })
    }

    fn no_format(&self, format: &str, known: &str) -> Diagnostic {
        Diagnostic::usage(format!("`:{}` exports {known}, not `{format}`", self.prompt()))
    }
}
