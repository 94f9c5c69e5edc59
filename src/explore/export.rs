//! What is being explored, in a format of the user's choice.

use std::path::Path;

use super::drawing::{document, drawing};
use super::pictures::{self, Frame, largest_close_up, paths};
use super::view::Figure;
use super::{Explorer, Kind, Outcome, Preferences, State};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, Limit, guard};
use crate::certify::{certificate, coq};
use crate::draw::{Document, Headings, Picture, Trace, Wrapping};
use crate::infer::sequential;
use crate::kernel::Derivation;
use crate::print::sequent::lemmas;
use crate::program::Scope;

/// Each format, with the extensions of its files.
pub const FORMATS: [(&str, &[&str]); 7] = [
    ("text", &["txt"]),
    ("latex", &["tex"]),
    ("svg", &["svg"]),
    ("dot", &["dot", "gv"]),
    ("html", &["html", "htm"]),
    ("json", &["json"]),
    ("coq", &["v"]),
];

const OF_GRAPHS: &str = "text, svg, dot or latex";

/// The width and the height, in pixels, of the largest picture that can be read on a screen.
const READABLE: (f64, f64) = (2400.0, 4000.0);
/// The same for text, in columns and rows.
const READABLE_TEXT: (usize, usize) = (80, 40);
/// No graph with more nodes is that small.
const MOST_READABLE: usize = 200;
/// The nodes of a close-up, if no larger one fits.
const SMALLEST: usize = 3;

/// The format that a file's name asks for.
pub fn format_of(file: &Path) -> Option<&'static str> {
    let extension = file.extension()?.to_str()?.to_ascii_lowercase();
    FORMATS.iter().find(|(_, extensions)| extensions.contains(&&*extension)).map(|it| it.0)
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub format: &'a str,
    /// Whether a graph or a path is drawn from its root, however large that makes it.
    pub whole: bool,
    /// Whether a derivation is followed by its lemmas.
    pub lemmas: bool,
    /// Whether a derivation is drawn from the current node up, and not from its conclusion.
    pub here: bool,
    /// Whether only the way that was taken is drawn.
    pub path: bool,
    pub wrapping: Wrapping,
}

pub struct Export {
    pub content: Content,
    /// What was left out, and how to get it.
    pub notes: Vec<String>,
}

pub enum Content {
    /// For another program to read.
    Document(String),
    Figure(Figure),
}

impl Explorer {
    pub fn export(
        &self,
        request: Request,
        scope: &Scope,
        preferences: Preferences,
    ) -> Outcome<Export> {
        let is_derivation = matches!(self.state().kind(), Kind::Derive | Kind::Prove);
        let most = if request.whole { usize::MAX } else { guard::limit(Limit::Picture) as usize };
        match self.state() {
            _ if request.wrapping == Wrapping::Fragment && request.format != "latex" => {
                Err(Diagnostic::usage("`fragment=yes` works only with `latex`"))
            }
            _ if request.lemmas && !is_derivation => {
                Err(Diagnostic::usage("only a derivation has lemmas")
                    .help("`:derive` opens the derivation of a term"))
            }
            _ if request.path && is_derivation => Err(Diagnostic::usage(
                "`path=yes` works only inside `:step`, `:machine` and `:transform`",
            )),
            State::Derive(cursor) if request.here => {
                self.derivation(request, &cursor.node.0, scope)
            }
            _ if request.here => Err(Diagnostic::usage("`here=yes` works only inside `:derive`")),
            State::Step(_) if request.path => {
                let mut reducts: Vec<_> = self.reducts().collect();
                reducts.reverse();
                self.path(request, paths::reduction(scope, &reducts, preferences.strat, most))
            }
            State::Machine(cursor) if request.path => {
                self.path(request, paths::computation(scope, cursor, most))
            }
            State::Transform(cursor) if request.path => {
                self.path(request, paths::transformation(scope, cursor, most))
            }
            State::Step(reduct) => self.graph(request, |frame| {
                pictures::reduction_graph(scope, reduct, self.reducts().skip(1), frame)
            }),
            State::Machine(cursor) => {
                self.graph(request, |frame| pictures::computation(scope, cursor, frame))
            }
            State::Transform(cursor) => {
                self.graph(request, pictures::transformation(scope, cursor))
            }
            State::Derive(cursor) => self.derivation(request, &cursor.root().0, scope),
            State::Prove(proof) => self.derivation(request, proof.derivation(), scope),
        }
    }

    fn path(&self, request: Request, trace: Trace) -> Outcome<Export> {
        let left_out = trace.left_out;
        let content = match request.format {
            "text" => Content::Figure(Figure::Path(trace)),
            "svg" => Content::Document(trace.svg()),
            "dot" => Content::Document(trace.dot()),
            "latex" => Content::Document(trace.latex(request.wrapping)),
            other => return Err(self.no_format(other, OF_GRAPHS)),
        };
        let note =
            || format!("the dots stand for {}; `whole=yes` writes all", counted(left_out, "step"));
        Ok(Export { content, notes: Vec::from_iter((left_out > 0).then(note)) })
    }

    fn graph(&self, request: Request, draw: impl Fn(Frame) -> Picture) -> Outcome<Export> {
        let spell: &dyn Fn(Picture) -> Content = match request.format {
            "text" => &|picture| Content::Figure(Figure::Tree(picture)),
            "svg" => &|picture| Content::Document(picture.svg()),
            "dot" => &|picture| Content::Document(picture.dot()),
            "latex" => &|picture| Content::Document(picture.latex(request.wrapping)),
            other => return Err(self.no_format(other, OF_GRAPHS)),
        };
        let mut picture = framed(request, draw);
        if !picture.has_current() {
            picture.notes.push("the current state is not drawn; `:show` shows it".to_owned());
        }
        Ok(Export { notes: picture.notes.clone(), content: spell(picture) })
    }

    fn derivation(&self, request: Request, root: &Derivation, scope: &Scope) -> Outcome<Export> {
        let complete = |content| Ok(Export { content, notes: Vec::new() });
        let (limit, spell): (_, &dyn Fn(&Document) -> String) = match request.format {
            "json" => return complete(Content::Document(certificate(scope, root))),
            "coq" => return complete(Content::Document(coq(root, || sequential(root).ok())?)),
            "text" if request.lemmas || request.whole => {
                return Err(Diagnostic::usage("`text` is only what the terminal shows")
                    .help("`html`, `latex` and `svg` can hold more"));
            }
            "text" => {
                let proof = drawing(scope, std::slice::from_ref(root)).proof;
                let is_here =
                    self.state().kind() == Kind::Derive && (request.here || !self.can_go_up());
                let headings = if is_here { Headings::Moves } else { Headings::Names };
                return complete(Content::Figure(Figure::Derivation(proof, headings)));
            }
            "latex" => (Limit::Picture, &|it| it.latex(request.wrapping)),
            "svg" => (Limit::Picture, &Document::svg),
            "html" => (Limit::Tree, &Document::html),
            other => return Err(self.no_format(other, "text, json, coq, latex, svg or html")),
        };
        let document = document(scope, root, guard::limit(limit) as usize, request.lemmas);
        let (mut notes, cited) = (Vec::new(), lemmas(root).len());
        if !request.lemmas && cited > 0 {
            let count = counted(cited, "lemma");
            notes.push(format!("`lemmas=yes` adds the {count} that the derivation rests on"));
        }
        if document.is_folded() {
            notes.push(
                "each column of dots stands for premises that there was no room for".to_owned(),
            );
        }
        Ok(Export { content: Content::Document(spell(&document)), notes })
    }

    fn no_format(&self, format: &str, known: &str) -> Diagnostic {
        Diagnostic::usage(format!("`:{}` exports {known}, not `{format}`", self.state().prompt()))
    }
}

/// The whole graph if it serves, and else the largest close-up that can be read.
fn framed(request: Request, draw: impl Fn(Frame) -> Picture) -> Picture {
    let (limit, is_text) = (guard::limit(Limit::Picture) as usize, request.format == "text");
    let frame = |most, is_close_up| Frame {
        most: limit.min(most),
        is_close_up,
        is_text,
        is_live: false,
        columns: None,
    };
    let from_root = |most| draw(frame(most, false));
    if request.whole {
        return from_root(limit);
    }
    let is_readable = |picture: &Picture| match is_text {
        true => picture.text(READABLE_TEXT.0, false).lines().count() <= READABLE_TEXT.1,
        false => picture.fits(READABLE.0, READABLE.1),
    };
    // Text and DOT have no page to overflow, and programs may read them.
    let has_page = matches!(request.format, "svg" | "latex");
    let whole = from_root(if has_page { MOST_READABLE } else { limit });
    let is_complete = whole.notes.is_empty() && (whole.has_current() || is_text);
    if is_complete && (!has_page || is_readable(&whole)) {
        return whole;
    }
    largest_close_up(SMALLEST, |most| draw(frame(most, true)), is_readable)
}
