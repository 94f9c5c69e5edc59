//! What an item gives back. The fields that are serialised are those of `--json`, which is a
//! stable interface; the skipped ones serve the text for people.

use std::ops::Range;
use std::path::PathBuf;

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

use crate::base::{Diagnostic, ErrorKind, Name, Span};
use crate::calculus::reduction::Reduction;
use crate::complexity::Cost;
use crate::explore::view::{Branch, Figure, Goal, Moment, Typed, View};
use crate::foreign::Timing;
use crate::kb::Magnitude;
use crate::print::Text;
use crate::program::Claims;

pub struct Outcome {
    pub result: Result<Reply, Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// What else may have been meant by an item that succeeded.
    pub notes: Vec<String>,
    /// Set by `:time`.
    pub seconds: Option<f64>,
}

impl Outcome {
    /// With nothing else to say.
    pub fn of_warnings(warnings: Vec<Diagnostic>) -> Self {
        Self { warnings, ..Ok(Reply::Skipped { skipped: true }).into() }
    }
}

impl From<Result<Reply, Diagnostic>> for Outcome {
    fn from(result: Result<Reply, Diagnostic>) -> Self {
        Self { result, warnings: Vec::new(), notes: Vec::new(), seconds: None }
    }
}

impl From<Diagnostic> for Outcome {
    fn from(error: Diagnostic) -> Self {
        Err(error).into()
    }
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum Reply {
    Done {
        message: Text,
    },
    Skipped {
        skipped: bool,
    },
    Quit {},
    /// Asks the shell to record in this file, or to stop.
    Record {
        message: Text,
        #[serde(skip)]
        path: Option<PathBuf>,
    },
    /// Asks the shell to open this file in an editor, and `then` to run an item.
    Edit {
        #[serde(skip)]
        path: PathBuf,
        #[serde(skip)]
        then: String,
    },
    Value {
        /// With each list as its encoding.
        value: Text,
        /// As it would be written.
        literal: Text,
        #[serde(flatten)]
        typed: Typed,
    },
    Type {
        #[serde(flatten)]
        typed: Typed,
        holes: Vec<Hole>,
        #[serde(skip)]
        checked: Option<Text>,
    },
    Explained(Box<Explanation>),
    /// By `:assert` or `:fails`.
    Holds {
        holds: bool,
        #[serde(skip)]
        claim: Text,
        /// Those of a chain.
        #[serde(serialize_with = "rules", skip_serializing_if = "Vec::is_empty")]
        steps: Vec<Reduction>,
        /// Of the error that was expected.
        #[serde(skip_serializing_if = "Option::is_none")]
        kind: Option<ErrorKind>,
    },
    Signature {
        name: Name,
        #[serde(rename = "type")]
        ty: Text,
    },
    /// With a hole in it, it defines nothing.
    Definition {
        name: Name,
        #[serde(flatten)]
        typed: Typed,
        holes: Vec<Hole>,
    },
    /// By `:coerce`, or by `:=`.
    Coerced {
        #[serde(skip_serializing_if = "Option::is_none")]
        name: Option<Name>,
        #[serde(flatten)]
        coercions: Box<Coercions>,
        #[serde(flatten)]
        typed: Typed,
    },
    /// With the other names that its clauses define.
    Fun {
        #[serde(flatten)]
        first: Box<Function>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        others: Vec<Function>,
    },
    /// An alias, or a term named by `:let`.
    Named {
        name: Name,
        message: Text,
    },
    Declared {
        name: Name,
        message: Text,
        constructors: Vec<Summary>,
    },
    Term {
        term: Text,
    },
    Stratified {
        term: Text,
        depth: u32,
    },
    Size {
        #[serde(serialize_with = "number")]
        size: BigUint,
        r: u64,
    },
    Count {
        count: u64,
    },
    Spine {
        head: Text,
        arguments: Vec<Text>,
    },
    SystemF {
        term: Text,
        #[serde(rename = "type")]
        ty: Text,
    },
    Vect {
        vect: Vec<u128>,
    },
    Reducts {
        reducts: Vec<Reduct>,
    },
    Redexes {
        redexes: Vec<Reduct>,
    },
    Decided {
        accepts: bool,
        visited: u64,
    },
    Bound(Box<Bound>),
    Class {
        #[serde(flatten)]
        class: Class,
        /// Of the sequential derivation, if there is one.
        #[serde(flatten)]
        typed: Typed,
    },
    Cost(Box<Cost>),
    Env {
        definitions: Vec<Summary>,
    },
    Browsed {
        definitions: Vec<Summary>,
    },
    Info(Box<Info>),
    Diff {
        added: Vec<Summary>,
        removed: Vec<Summary>,
        changed: Vec<Summary>,
        #[serde(skip)]
        before: Vec<Summary>,
    },
    Page {
        #[serde(rename = "text", serialize_with = "page")]
        blocks: Vec<Block>,
    },
    Settings {
        settings: Vec<Setting>,
    },
    Setting {
        key: &'static str,
        value: String,
    },
    Exported {
        text: String,
    },
    Drawn {
        text: Figure,
    },
    History {
        history: Vec<Moment>,
    },
    Branches {
        branches: Vec<Branch>,
    },
    Explorer(View),
    Rules {
        rules: Vec<Applicable>,
    },
    /// By `:qed`, or by a certificate.
    Proved {
        name: Option<Name>,
        context: Text,
        term: Text,
        #[serde(flatten)]
        typed: Typed,
        #[serde(skip)]
        how: String,
    },
    Formula {
        value: bool,
        variables: u64,
        clauses: u64,
        #[serde(flatten)]
        typed: Typed,
    },
    Verdict {
        word: String,
        accepts: bool,
        /// Only a deterministic machine has final tapes.
        #[serde(skip_serializing_if = "Option::is_none")]
        tapes: Option<Vec<String>>,
        #[serde(flatten)]
        timing: Timing,
        #[serde(flatten)]
        typed: Typed,
    },
}

impl Reply {
    pub fn done(message: impl Into<Text>) -> Self {
        Self::Done { message: message.into() }
    }
}

#[derive(Serialize)]
pub struct Function {
    pub name: Name,
    /// It has none if only its uses have types.
    #[serde(flatten)]
    pub typed: Option<Typed>,
    pub recursion: Recursion,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub bounds: Vec<Claims>,
    pub ml_type: Text,
    /// Whether it is made again for each use.
    pub remade: bool,
    /// Why it has a type, in a line or two.
    #[serde(skip)]
    pub reasons: Vec<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Recursion {
    None,
    Fold,
    Bounded,
}

#[derive(Serialize)]
pub struct Coercions {
    /// With the derived coercions written out, so that it stands alone, unless there is a `rule`.
    pub term: Text,
    #[serde(rename = "coercions")]
    pub count: usize,
    /// The term with those by their names, and with what was inserted marked.
    #[serde(skip)]
    pub marked: Text,
    #[serde(skip)]
    pub context: Text,
    /// The definitions of the derived coercions.
    #[serde(skip)]
    pub derived: Vec<Text>,
    /// What each insertion is for.
    #[serde(skip)]
    pub purposes: Vec<String>,
    #[serde(flatten)]
    pub rule: Option<ByRule>,
}

/// For a term that has its type by rule. It is too large to be written out, and so names helpers.
#[derive(Serialize)]
pub struct ByRule {
    /// One for each recursion.
    pub bounds: Vec<Claims>,
    pub helpers: Vec<Text>,
}

#[derive(Serialize)]
pub struct Explanation {
    pub typed: bool,
    #[serde(rename = "type")]
    pub ty: Option<Text>,
    /// Of the derivation.
    pub depth: Option<u32>,
    /// From left to right, and each before its parts.
    pub nodes: Vec<Node>,
    /// The term as it was written.
    #[serde(skip)]
    pub text: String,
    /// For each byte of that. If the term has no type, they hold but for the conflict, or are missing.
    #[serde(skip)]
    pub depths: Vec<u32>,
    /// JSON gives it in the form of an error.
    #[serde(skip)]
    pub conflict: Option<Diagnostic>,
}

/// A subterm. In a term that has no type, it has no depth, and at most a type of System F.
#[derive(Serialize)]
pub struct Node {
    /// In characters from the start of the term.
    #[serde(flatten)]
    pub place: Range<usize>,
    pub depth: Option<u32>,
    #[serde(rename = "type")]
    pub ty: Option<Text>,
    /// The type at which it is used, if that is another.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub instance: Option<Text>,
}

#[derive(Serialize)]
pub struct Hole {
    pub name: Name,
    #[serde(skip)]
    pub span: Span,
    #[serde(flatten)]
    pub goal: Goal,
}

#[derive(Serialize)]
pub struct Applicable {
    pub rule: String,
    pub line: String,
    #[serde(skip)]
    pub leaves: Text,
    /// The rule as it is drawn, and its arguments.
    #[serde(skip)]
    pub label: String,
    /// What ends the line in place of an argument that the user must choose.
    #[serde(skip)]
    pub placeholder: Option<&'static str>,
}

#[derive(Serialize)]
pub struct Reduct {
    pub rule: &'static str,
    pub term: Text,
    /// Such as `β 2`.
    #[serde(skip)]
    pub label: String,
}

#[derive(Serialize)]
pub struct Bound {
    pub m: u128,
    pub r: u128,
    pub d: u32,
    pub measure: Magnitude,
    pub bound: Magnitude,
    pub accepts: bool,
    pub time: u64,
    #[serde(serialize_with = "number")]
    pub configurations: BigUint,
    pub nodes: u64,
    pub height: u64,
    /// A lemma that fails, and the way to the node where it does.
    pub broken: Option<(&'static str, Vec<usize>)>,
    /// Whether the measures were small enough to compare at each node.
    pub compared: bool,
}

/// What is known of a term's complexity, and why.
#[derive(Serialize)]
#[serde(tag = "class")]
pub enum Class {
    #[serde(rename = "P")]
    Sequential,
    /// With the bounds on each recursion.
    #[serde(rename = "P")]
    FewCalls { bounds: Vec<Claims> },
    #[serde(rename = "PSPACE")]
    Pspace {
        shared: Vec<Shared>,
        /// Whether the search for a sequential derivation has ended at a limit.
        cut_short: bool,
    },
}

/// A variable that an `if` has to share between its condition and a branch.
#[derive(Serialize)]
pub struct Shared {
    /// `None` for the term itself.
    pub definition: Option<Name>,
    #[serde(rename = "if")]
    pub conditional: Text,
    pub variable: Name,
    #[serde(rename = "type")]
    pub ty: Text,
}

#[derive(Serialize)]
pub struct Summary {
    pub name: Name,
    /// `definition`, `untyped`, `constructor` or `alias`.
    pub kind: &'static str,
    #[serde(rename = "type")]
    pub ty: Option<Text>,
    pub module: Option<Name>,
    /// All of that on one line.
    #[serde(skip)]
    pub line: Text,
}

#[derive(Serialize)]
pub struct Info {
    #[serde(flatten)]
    pub summary: Summary,
    pub doc: String,
    pub source: String,
    pub depth: Option<u32>,
    /// For a `fun`, the definitions without recursion that it became. Its own is the last.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub program: Vec<Listed>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub bounds: Vec<Claims>,
}

/// A definition, under a comment.
#[derive(Serialize)]
#[serde(transparent)]
pub struct Listed {
    #[serde(skip)]
    pub about: Option<String>,
    pub definition: Text,
}

impl Listed {
    pub fn plain(definition: Text) -> Self {
        Self { about: None, definition }
    }
}

/// A part of a page of help.
pub enum Block {
    Heading(String),
    Paragraph(String),
    /// Lines that are shown as they are.
    Verbatim(String),
    Table(Vec<(String, String)>),
}

#[derive(Serialize)]
pub struct Setting {
    pub key: &'static str,
    pub value: String,
    pub about: String,
}

fn number<S: Serializer>(number: &BigUint, serializer: S) -> Result<S::Ok, S::Error> {
    let raw = serde_json::value::RawValue::from_string(number.to_string());
    raw.map_err(serde::ser::Error::custom)?.serialize(serializer)
}

fn rules<S: Serializer>(steps: &[Reduction], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(steps.iter().map(|it| it.name()))
}

fn page<S: Serializer>(blocks: &[Block], serializer: S) -> Result<S::Ok, S::Error> {
    let texts = blocks.iter().map(|block| match block {
        Block::Heading(text) | Block::Paragraph(text) | Block::Verbatim(text) => text.clone(),
        Block::Table(rows) => {
            rows.iter().map(|(key, text)| format!("{key}  {text}")).collect::<Vec<_>>().join("\n")
        }
    });
    serializer.serialize_str(&texts.collect::<Vec<_>>().join("\n\n"))
}

/// Decimal text, or null if it is too long.
impl Serialize for Magnitude {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.exact.as_ref().map(BigUint::to_string).serialize(serializer)
    }
}
