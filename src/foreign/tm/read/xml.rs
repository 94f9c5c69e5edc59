//! XML as a tree whose errors point into the file.

use roxmltree::{Document, Error, Node};

use crate::base::{Diagnostic, Limit, Span, guard};
use crate::foreign::text::{Plain, limited};

const MOST_MARKUP: usize = 2_000_000;
const MOST_ATTRIBUTES: usize = 64;
const MOST_NAMESPACES: usize = 16;
/// A generous guess at what the parser keeps for one `<` or `=`.
const BYTES_PER_MARK: usize = 256;

pub struct Xml(Plain);

impl Xml {
    pub fn new(file: &str) -> Self {
        Self(Plain::new(file))
    }

    pub fn parse(&self) -> Result<Document<'_>, Diagnostic> {
        check_size(self.text())?;
        Document::parse(self.text()).map_err(|error| self.malformed(&error))
    }

    /// The first line of an element.
    pub fn span(&self, node: Node) -> Span {
        let first_line = self.text()[node.range()].lines().next().unwrap_or_default();
        self.place(node.range().start, node.range().start + first_line.len())
    }

    pub fn error(&self, node: Node, message: impl Into<String>) -> Diagnostic {
        Diagnostic::syntax(message).label(self.span(node), "here")
    }

    /// XML allows no space before its declaration.
    fn text(&self) -> &str {
        self.0.text.trim_start()
    }

    fn malformed(&self, error: &Error) -> Diagnostic {
        let text = self.text();
        if let (Error::DtdDetected, Some(at)) = (error, text.find("<!DOCTYPE")) {
            return Diagnostic::syntax("a DOCTYPE and its entities are not supported")
                .label(self.place(at, at + "<!DOCTYPE".len()), "here")
                .help("remove it: JFLAP writes none");
        }
        let (row, column) = (error.pos().row as usize, error.pos().col as usize);
        let line: usize =
            text.split_inclusive('\n').take(row.saturating_sub(1)).map(str::len).sum();
        let within = text[line..].chars().take(column.saturating_sub(1));
        let at = line + within.map(char::len_utf8).sum::<usize>();
        Diagnostic::syntax(format!("the file is not XML: {error}"))
            .label(self.place(at, text.ceil_char_boundary(at + 1)), "here")
    }

    fn place(&self, start: usize, end: usize) -> Span {
        let skipped = self.0.text.len() - self.text().len();
        self.0.span(skipped + start..skipped + end)
    }
}

/// The parser cannot be stopped. It reserves room for every `<` and `=` before it starts, and
/// compares each attribute and namespace with all the others that are in force.
fn check_size(text: &str) -> Result<(), Diagnostic> {
    let check = |count, what, most| if count > most { Err(limited(what, most)) } else { Ok(()) };
    let marks = text.bytes().filter(|byte| b"<=".contains(byte)).count();
    check(marks, "the number of tags and attributes in XML", MOST_MARKUP)?;
    guard::within(Limit::Memory, (marks * BYTES_PER_MARK) as u64 >> 20);
    check(text.matches("xmlns").count(), "the number of namespaces in XML", MOST_NAMESPACES)?;
    text.split('<').try_for_each(|tag| {
        let values = tag.split('=').filter(|rest| rest.trim_start().starts_with(['"', '\'']));
        check(values.count(), "the number of attributes in an XML tag", MOST_ATTRIBUTES)
    })
}

pub fn elements<'a, 'b>(node: Node<'a, 'b>) -> impl Iterator<Item = Node<'a, 'b>> {
    node.children().inspect(|_| guard::tick()).filter(Node::is_element)
}

pub fn children<'a, 'b>(node: Node<'a, 'b>, name: &str) -> impl Iterator<Item = Node<'a, 'b>> {
    elements(node).filter(move |child| child.has_tag_name(name))
}

pub fn child<'a, 'b>(node: Node<'a, 'b>, name: &str) -> Option<Node<'a, 'b>> {
    children(node, name).next()
}

/// The text of an element, without the space around it.
pub fn content<'a>(node: Node<'a, '_>) -> &'a str {
    let texts = node.children().filter(Node::is_text).filter_map(|it| it.text());
    texts.map(str::trim).find(|text| !text.is_empty()).unwrap_or_default()
}
