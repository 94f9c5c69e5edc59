//! What the user is told when an item fails.

use std::rc::Rc;

use super::{Source, Span};

/// The class of an error, as `--json` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text does not parse.
    Syntax,
    /// A name is unknown, or may not be used here.
    Scope,
    /// The term has no type even with § and the kinds of arrow forgotten.
    Skeleton,
    /// Something would be copied that may not be.
    Duplication,
    /// No placing of § meets the rules.
    Levels,
    /// A side condition of a typing rule fails.
    Rule,
    /// A command is unknown, or was given the wrong arguments.
    Usage,
    /// A file cannot be read or written.
    Io,
    /// The work would pass a limit.
    Limit,
    /// The user stopped the work.
    Interrupted,
    /// A fault in `dlal` itself.
    Internal,
    /// No bound was found for the recursion of a `fun`.
    Bound,
    /// What `:assert` or `:fails` says is not so.
    Assertion,
}

impl ErrorKind {
    pub(crate) const ALL: [Self; 13] = [
        Self::Syntax,
        Self::Scope,
        Self::Skeleton,
        Self::Duplication,
        Self::Levels,
        Self::Rule,
        Self::Usage,
        Self::Io,
        Self::Limit,
        Self::Interrupted,
        Self::Internal,
        Self::Bound,
        Self::Assertion,
    ];

    /// The name in JSON replies, which is also a topic of `:help`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Scope => "scope",
            Self::Skeleton => "skeleton",
            Self::Duplication => "duplication",
            Self::Levels => "levels",
            Self::Rule => "rule",
            Self::Usage => "usage",
            Self::Io => "io",
            Self::Limit => "limit",
            Self::Interrupted => "interrupted",
            Self::Internal => "internal",
            Self::Bound => "bound",
            Self::Assertion => "assertion",
        }
    }
}

/// An error or a warning. In all its texts, code stands between backticks.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Report>);

#[derive(Clone, Debug)]
pub struct Report {
    pub kind: ErrorKind,
    pub message: String,
    /// In the order in which they tell the story; the first is the error's place.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Vec<String>,
    /// The advice that an editor can follow.
    pub repairs: Vec<Repair>,
    /// The item that failed, which is the error's place if it has no label.
    pub item: Span,
    /// What the spans point into.
    pub source: Option<Rc<Source>>,
    /// The errors in a file whose loading failed.
    pub causes: Vec<Diagnostic>,
    /// Whether it only repeats the failure of an earlier item, and so is not reported.
    pub is_echo: bool,
}

/// A change to the source: what is to stand at a span.
#[derive(Clone, Debug)]
pub struct Repair {
    pub title: String,
    pub span: Span,
    pub text: String,
}

impl Diagnostic {
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Report {
            kind,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
            repairs: Vec::new(),
            item: Span::default(),
            source: None,
            causes: Vec::new(),
            is_echo: false,
        }))
    }

    pub fn syntax(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message)
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub fn assertion(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Assertion, message)
    }

    pub fn internal(cause: impl std::fmt::Display) -> Self {
        Self::new(ErrorKind::Internal, format!("{cause}"))
            .note("this is a fault in dlal, not in your input")
    }

    /// An echo only repeats the failure of an earlier item. It is for the use of a name whose
    /// definition has failed, where nothing can stand in for it.
    pub fn echo(name: Span) -> Self {
        let mut echo = Self::new(ErrorKind::Scope, "the definition of this name has failed");
        echo.0.is_echo = true;
        echo.label(name, "here")
    }

    pub fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.0.labels.push((span, text.into()));
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.0.notes.push(text.into());
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.0.help.push(text.into());
        self
    }

    pub fn repair(mut self, repair: impl IntoIterator<Item = Repair>) -> Self {
        self.0.repairs.extend(repair);
        self
    }

    pub fn labels_mut(&mut self) -> &mut [(Span, String)] {
        &mut self.0.labels
    }

    /// With what another error says of the same text, and with the help of that one.
    pub fn explained_by(self, reason: Self) -> Self {
        let error = self.without_help().note(&reason.message);
        let error = reason.notes.iter().fold(error, Self::note);
        reason.help.iter().fold(error, Self::help)
    }

    pub fn without_help(mut self) -> Self {
        self.0.help.clear();
        self.0.repairs.clear();
        self
    }

    /// Offers the name that was probably meant, if there is one.
    pub fn suggest(self, meant: Option<impl std::fmt::Display>) -> Self {
        match meant {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    /// The same, for the name at `span`.
    pub fn suggest_at(self, span: Span, meant: Option<impl std::fmt::Display>) -> Self {
        let repair = |name| Repair { title: format!("Change to `{name}`"), span, text: name };
        self.repair(meant.as_ref().map(ToString::to_string).map(repair)).suggest(meant)
    }

    pub fn caused_by(mut self, causes: Vec<Diagnostic>) -> Self {
        self.0.causes = causes;
        self
    }

    pub fn rule(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Rule, message)
    }

    pub fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// Says which item failed and what the spans point into, unless that is known already.
    pub fn within(mut self, source: &Rc<Source>, item: Span) -> Self {
        if self.source.is_none() {
            (self.0.source, self.0.item) = (Some(source.clone()), item);
        }
        self
    }

    /// The name that a `scope` error is about, unless it has been placed in another source.
    pub fn unknown_name(&self) -> Option<Span> {
        let is_own = self.kind == ErrorKind::Scope && self.source.is_none();
        self.labels.first().filter(|_| is_own).map(|it| it.0)
    }

    pub fn place(&self) -> Span {
        self.labels.first().map_or(self.item, |it| it.0)
    }

    /// The source, and the line and the column in it.
    pub fn position(&self) -> Option<(&Source, usize, usize)> {
        let source = self.source.as_deref()?;
        let (line, column) = source.position(self.place().start());
        Some((source, line, column))
    }
}

impl std::ops::Deref for Diagnostic {
    type Target = Report;

    fn deref(&self) -> &Report {
        &self.0
    }
}

/// `1 goal`, `2 goals`.
pub fn counted<N: std::fmt::Display>(count: N, noun: &str) -> String {
    let count = count.to_string();
    let plural = if count == "1" { "" } else { "s" };
    format!("{} {noun}{plural}", grouped(&count))
}

/// `1,000,000`. Four digits read well enough without a comma.
pub fn grouped(number: impl std::fmt::Display) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if digits.len() > 4 && index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}
