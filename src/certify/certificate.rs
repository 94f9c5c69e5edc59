//! A derivation as JSON, with every sequent spelled out, for any kernel to check.

use serde::{Deserialize, Serialize};

use crate::base::{Diagnostic, Limit, Source, Span, guard, host};
use crate::calculus::Arrow;
use crate::kernel::{Assumption, Derivation};
use crate::print::sequent::{Second, Sequents, lemma_names, lemmas};
use crate::print::{Look, Text};
use crate::program::Scope;
use crate::syntax::rule::RuleName;

const FORMAT: u64 = 1;

#[derive(Serialize, Deserialize)]
pub struct Certificate {
    pub format: u64,
    pub lemmas: Vec<NamedNode>,
    pub derivation: Node,
}

#[derive(Serialize, Deserialize)]
pub struct NamedNode {
    pub name: String,
    pub derivation: Node,
}

#[derive(Serialize, Deserialize)]
pub struct Node {
    pub rule: String,
    pub bang: Vec<(String, String)>,
    pub linear: Vec<(String, String)>,
    pub term: String,
    #[serde(rename = "type")]
    pub ty: String,
    pub premises: Vec<Node>,
}

pub fn certificate(scope: &Scope, derivation: &Derivation) -> String {
    let lemmas = lemmas(derivation);
    let roots = || [derivation].into_iter().chain(lemmas.iter().map(|lemma| lemma.derivation()));
    guard::within(Limit::Tree, roots().flat_map(Derivation::nodes).count() as u64);
    guard::within(Limit::Nodes, roots().map(|root| leaves(root).1).sum());
    // A reader of certificates knows no alias of the user's.
    let (names, plain) = (lemma_names(scope, roots(), Second::Renamed), Scope::default());
    let write = |root| node(&mut Sequents::new(&plain, &names, Look::PLAIN, root), root);
    let named = lemmas.iter().map(|lemma| NamedNode {
        name: names.of(lemma.definition()).to_string(),
        derivation: write(lemma.derivation()),
    });
    let certificate =
        Certificate { format: FORMAT, lemmas: named.collect(), derivation: write(derivation) };
    serde_json::to_string(&certificate).expect("strings and lists always serialise") + "\n"
}

/// The leaves above a node, and their sum over all nodes. A term has a character for each, so a
/// certificate that is too large can be refused before any of it is printed.
fn leaves(derivation: &Derivation) -> (u64, u64) {
    guard::tick();
    let (own, sum) =
        derivation.premises().iter().map(leaves).fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1));
    (own.max(1), sum + own.max(1))
}

fn node(sequents: &mut Sequents, derivation: &Derivation) -> Node {
    let [bang, linear] = [Arrow::Bang, Arrow::Linear].map(|zone| {
        let entries = derivation.context().iter().filter(|(_, it)| it.zone == zone);
        let spelled = |(x, it): (_, &Assumption)| {
            (sequents.printer.variable(x).to_string(), sequents.ty(&it.ty).ascii().to_string())
        };
        entries.map(spelled).collect()
    });
    let term = sequents.term(derivation).ascii().to_string();
    let ty = sequents.ty(derivation.ty()).ascii().to_string();
    let above = |premise| sequents.above(derivation, premise, |it| node(it, premise));
    let premises = derivation.premises().iter().map(above).collect();
    Node { rule: RuleName::of(derivation.rule()).typed(), bang, linear, term, ty, premises }
}

pub fn read(source: &Source) -> Result<Certificate, Diagnostic> {
    #[derive(Deserialize)]
    struct Header {
        format: u64,
    }
    let malformed = |place: String, error: serde_json::Error| {
        let lines = source.text.split_inclusive('\n').take(error.line().saturating_sub(1));
        let at = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let cause = error.to_string();
        let cause = cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause);
        Diagnostic::syntax(format!("not a certificate: {cause}{place}"))
            .label(Span::new(at..at + 1), "here")
    };
    let Header { format } =
        serde_json::from_str(&source.text).map_err(|it| malformed(String::new(), it))?;
    if format != FORMAT {
        return Err(Diagnostic::syntax(format!(
            "this dlal reads certificates of format {FORMAT}, not {format}"
        )));
    }
    // The JSON reader recurses. A node is an object in a list, and a term's level a few nodes.
    if nesting(&source.text) > 8 * i64::from(host::nesting()) {
        guard::exceeded(Limit::Nesting);
    }
    let mut reader = serde_json::Deserializer::from_str(&source.text);
    reader.disable_recursion_limit();
    serde_path_to_error::deserialize(&mut reader).map_err(|error| {
        let path = Text::from(error.path().to_string()).clipped(200);
        malformed(
            if path.as_str() == "." { String::new() } else { format!(", in `{path}`") },
            error.into_inner(),
        )
    })
}

/// How deep the brackets of a JSON text go.
fn nesting(json: &str) -> i64 {
    let (mut depth, mut deepest, mut quoted, mut escaped) = (0, 0, false, false);
    for byte in json.bytes() {
        match byte {
            b'"' if !escaped => quoted = !quoted,
            b'[' | b'{' if !quoted => depth += 1,
            b']' | b'}' if !quoted => depth -= 1,
            _ => {}
        }
        (escaped, deepest) = (byte == b'\\' && !escaped, depth.max(deepest));
    }
    deepest
}
