//! What is being explored, in a format of the user's choice.

use super::drawing::{document, drawing};
use super::view::Figure;
use super::{Outcome, State, pictures};
use crate::base::{Diagnostic, Limit, guard};
use crate::check::certificate;
use crate::draw::Picture;
use crate::kernel::Derivation;
use crate::syntax::Scope;

pub enum Export {
    /// For another program to read.
    Document(String),
    Figure(Figure),
}

impl State {
    pub fn export(&self, format: &str, scope: &Scope) -> Outcome<Export> {
        match self {
            Self::Step(reduct) => self.picture(format, || pictures::reduction_graph(scope, reduct)),
            Self::Machine(cursor) => self.picture(format, || pictures::computation(scope, cursor)),
            Self::Transform(cursor) => {
                self.picture(format, || pictures::transformation(scope, cursor))
            }
            Self::Derive(cursor) => self.derivation(format, &cursor.root().0, scope),
            Self::Prove(proof) => self.derivation(format, proof.derivation(), scope),
        }
    }

    fn picture(&self, format: &str, draw: impl Fn() -> Picture) -> Outcome<Export> {
        Ok(match format {
            "text" => Export::Figure(Figure::Tree(draw())),
            "svg" => Export::Document(draw().svg()),
            "dot" => Export::Document(draw().dot()),
            "latex" => Export::Document(draw().latex()),
            _ => return Err(self.no_format(format, "text, svg, dot or latex")),
        })
    }

    fn derivation(&self, format: &str, root: &Derivation, scope: &Scope) -> Outcome<Export> {
        let document = |limit| document(scope, root, guard::limit(limit) as usize);
        Ok(match format {
            "text" => {
                Export::Figure(Figure::Derivation(drawing(scope, std::slice::from_ref(root)).proof))
            }
            "json" => Export::Document(certificate(scope, root)),
            "latex" => Export::Document(document(Limit::Picture).latex()),
            "svg" => Export::Document(document(Limit::Picture).svg()),
            "html" => Export::Document(document(Limit::Tree).html()),
            _ => return Err(self.no_format(format, "text, json, latex, svg or html")),
        })
    }

    fn no_format(&self, format: &str, known: &str) -> Diagnostic {
        Diagnostic::usage(format!("`:{}` exports {known}, not `{format}`", self.prompt()))
    }
}
