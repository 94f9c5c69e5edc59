//! The XML of JFLAP.
//!
//! ```xml
//! <structure><type>turing</type><automaton>
//!   <state id="0" name="q0"><initial/><final/></state>
//!   <transition><from>0</from><to>0</to><read>a</read><write/><move>R</move></transition>
//! </automaton></structure>
//! ```

use roxmltree::{Document, Node};
use rustc_hash::FxHashMap;

use super::{File, symbol};
use crate::base::{Diagnostic, Span, guard};
use crate::compile::text::{Plain, expected, quoted};
use crate::compile::tm::rules::{Action, Blank, Direction, Kind, Pattern, Rule, Rules, State};

pub fn read(text: &str, blank: Option<char>, accept: Option<&str>) -> Result<File, Diagnostic> {
    let plain = Plain::new(text);
    let reader =
        Reader { plain: &plain, xml: plain.text.trim_start(), blank: blank.unwrap_or('□') };
    let document = Document::parse(reader.xml).map_err(|error| reader.malformed(&error))?;
    let rules = reader.machine(document.root_element(), accept)?;
    Ok(File { rules, input: None, warnings: Vec::new() })
}

struct Reader<'a> {
    plain: &'a Plain,
    /// The end of the plain text: XML allows no space before its declaration.
    xml: &'a str,
    blank: char,
}

impl Reader<'_> {
    fn machine(&self, root: Node, accept: Option<&str>) -> Result<Rules, Diagnostic> {
        self.check_type(root)?;
        // Old versions have no <automaton>.
        let automaton = child(root, "automaton").unwrap_or(root);
        let (mut states, mut places, mut start) = (Vec::new(), FxHashMap::default(), None);
        for node in children(automaton, "state").chain(children(automaton, "block")) {
            self.check_plain_state(automaton, node)?;
            let id = node.attribute("id").ok_or_else(|| self.error(node, "a state has no `id`"))?;
            if places.insert(id.trim(), states.len()).is_some() {
                return Err(self.error(node, format!("two states have the id {}", quoted(id))));
            }
            if child(node, "initial").is_some() && start.replace(states.len()).is_some() {
                return Err(self.error(node, "the machine has two initial states"));
            }
            let name = node.attribute("name").map_or_else(|| format!("q{id}"), String::from);
            let accepts = accept.map_or(child(node, "final").is_some(), |accept| accept == name);
            let kind = if accepts { Kind::Accepting } else { Kind::Existential };
            states.push(State { name, kind });
        }
        let start =
            start.ok_or_else(|| self.error(automaton, "the machine has no initial state"))?;
        let rules = children(automaton, "transition").map(|node| self.rule(node, &places));
        let blank = Blank { symbol: self.blank, or_space: true };
        Ok(Rules { states, start, blank, rules: rules.collect::<Result<_, _>>()? })
    }

    fn check_type(&self, root: Node) -> Result<(), Diagnostic> {
        let kind = self.required(root, "type")?;
        let other = match content(kind) {
            "turing" => match child(root, "tapes").filter(|&tapes| content(tapes) != "1") {
                Some(tapes) => return Err(self.unsupported(tapes, "machines with several tapes")),
                None => return Ok(()),
            },
            "turingbb" => "building blocks".into(),
            "fa" => "finite automata".into(),
            "pda" => "pushdown automata".into(),
            name => format!("JFLAP files of type {}", quoted(name)),
        };
        Err(self.unsupported(kind, &other))
    }

    /// Some versions save every state as a block, whose `<tag>` names an empty inner machine.
    fn check_plain_state(&self, automaton: Node, state: Node) -> Result<(), Diagnostic> {
        let inner = || child(automaton, content(child(state, "tag")?));
        if state.has_tag_name("state")
            || inner().is_some_and(|it| it.first_element_child().is_none())
        {
            return Ok(());
        }
        Err(self.unsupported(state, "building blocks"))
    }

    fn rule(&self, node: Node, places: &FxHashMap<&str, usize>) -> Result<Rule, Diagnostic> {
        if node.attribute("block") == Some("true") {
            return Err(self.unsupported(node, "building blocks"));
        }
        if let Some(second) = children(node, "read").nth(1) {
            return Err(self.unsupported(second, "machines with several tapes"));
        }
        let field = |name| self.required(node, name).map(|it| (content(it), self.span(it)));
        let state = |name| {
            let (id, span) = field(name)?;
            places.get(id).copied().ok_or_else(|| expected("the id of a state", id, span))
        };
        let read = match field("read")? {
            ("~", _) => Pattern::Any,
            (text, span) => match text.strip_prefix('!').filter(|rest| !rest.is_empty()) {
                Some(rest) => Pattern::Except(self.symbol(rest, span)?),
                None => Pattern::Just(self.symbol(text, span)?),
            },
        };
        let write = match field("write")? {
            ("~", _) => None,
            (text, span) => Some(self.symbol(text, span)?),
        };
        let direction = match field("move")? {
            ("L" | "l", _) => Direction::Left,
            ("R" | "r", _) => Direction::Right,
            ("S" | "s", _) => Direction::Stay,
            (text, span) => return Err(expected("the move `L`, `R` or `S`", text, span)),
        };
        let action = Action { write, direction, next: Some(state("to")?) };
        Ok(Rule { state: Some(state("from")?), read, rank: 0, action, span: self.span(node) })
    }

    fn symbol(&self, text: &str, span: Span) -> Result<char, Diagnostic> {
        if text.is_empty() { Ok(self.blank) } else { symbol(text, span) }
    }

    fn required<'a, 'b>(&self, node: Node<'a, 'b>, name: &str) -> Result<Node<'a, 'b>, Diagnostic> {
        let parent = node.tag_name().name();
        child(node, name).ok_or_else(|| self.error(node, format!("`<{parent}>` has no `<{name}>`")))
    }

    fn unsupported(&self, node: Node, what: &str) -> Diagnostic {
        self.error(node, format!("{what} are not supported"))
            .note("only plain Turing machines with one tape can be compiled")
    }

    fn error(&self, node: Node, message: impl Into<String>) -> Diagnostic {
        Diagnostic::syntax(message).label(self.span(node), "here")
    }

    fn malformed(&self, error: &roxmltree::Error) -> Diagnostic {
        let (row, column) = (error.pos().row as usize, error.pos().col as usize);
        let before = self.xml.split_inclusive('\n').take(row.saturating_sub(1));
        let line: usize = before.map(str::len).sum();
        let within = self.xml[line..].chars().take(column.saturating_sub(1));
        let at = line + within.map(char::len_utf8).sum::<usize>();
        Diagnostic::syntax(format!("the file is not XML: {error}"))
            .label(self.place(at, self.xml.ceil_char_boundary(at + 1)), "here")
    }

    /// The first line of an element.
    fn span(&self, node: Node) -> Span {
        let first_line = self.xml[node.range()].lines().next().unwrap_or_default();
        self.place(node.range().start, node.range().start + first_line.len())
    }

    fn place(&self, start: usize, end: usize) -> Span {
        let skipped = self.plain.text.len() - self.xml.len();
        self.plain.span(skipped + start..skipped + end)
    }
}

fn children<'a, 'b>(node: Node<'a, 'b>, name: &str) -> impl Iterator<Item = Node<'a, 'b>> {
    node.children().inspect(|_| guard::tick()).filter(move |child| child.has_tag_name(name))
}

fn child<'a, 'b>(node: Node<'a, 'b>, name: &str) -> Option<Node<'a, 'b>> {
    children(node, name).next()
}

fn content<'a>(node: Node<'a, '_>) -> &'a str {
    let texts = node.children().filter(Node::is_text).filter_map(|it| it.text());
    texts.map(str::trim).find(|text| !text.is_empty()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::super::tests::{listed, refused, states_of};
    use super::*;
    use crate::compile::Format;

    const MACHINE: &str = r#"
<?xml version="1.0"?><structure><type>turing</type><automaton>
<state id="7" name="é"><initial/></state>
<block id="1"><tag>Machine1</tag><final/></block>
<transition><from>7</from><to>7</to><read>!a</read><write>~</write><move>R</move></transition>
<transition><from>7</from><to>1</to><read>~</read><write>&lt;</write><move>S</move></transition>
<transition><from> 7 </from><to>1</to><read/><write>!</write><move>L</move></transition>
<Machine1/></automaton></structure>"#;

    #[test]
    fn states_and_transitions_are_read() {
        let file = read(MACHINE, Some('#'), None).unwrap();
        assert_eq!(listed(&file), ["é !a * Right é", "é * < Stay q1", "é # ! Left q1"]);
        assert_eq!(states_of(&file, Kind::Accepting), ["q1"]);
        assert_eq!(states_of(&read(MACHINE, None, Some("é")).unwrap(), Kind::Accepting), ["é"]);
    }

    #[test]
    fn errors_point_at_their_cause() {
        for (right, wrong, message, place) in [
            ("turing", "pda", "pushdown automata", "<type>"),
            ("</type>", "</type><tapes>2</tapes>", "several tapes", "<tapes>"),
            ("<read/>", "<read/><read>b</read>", "several tapes", "<read>b"),
            ("<Machine1/>", "<Machine1><block/></Machine1>", "building blocks", "<block id"),
            ("<initial/>", "", "no initial state", "<automaton>"),
            ("<final/>", "<initial/>", "two initial states", "<block"),
            ("id=\"1\"", "id=\"7\"", "two states have the id", "<block"),
            ("<to>7", "<to>8", "the id of a state", "<to>8"),
            ("!a", "a,b}w", "one character", "<read>a,b"),
            ("<move>R</move>", "", "has no `<move>`", "<transition>"),
            (">S<", ">N<", "the move", "<move>N"),
            ("é\">", "é\" ?>", "not XML", "?"),
        ] {
            refused(Format::Jflap, &MACHINE.replace(right, wrong), message, place);
        }
    }
}
