//! The XML of JFLAP 7 and earlier.
//!
//! ```xml
//! <structure><type>turing</type><automaton>
//!   <state id="0" name="q0"><initial/><final/></state>
//!   <transition><from>0</from><to>0</to><read>a</read><write/><move>R</move></transition>
//! </automaton></structure>
//! ```
//!
//! With `<tapes>2</tapes>` after the type, a transition has `<read tape="1">`, `<read tape="2">`
//! and so on.
//!
//! Where this departs from JFLAP: a choice among matching transitions is always existential; only
//! final states accept, whatever JFLAP's preferences say; and only the first tape has an input.
//! With several tapes `!` is an ordinary symbol, and `!x` is an error. A DOCTYPE is refused, so
//! that no entity is expanded.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::states::chosen;
use super::xml::{Xml, child, children, content, elements};
use super::{File, Overrides};
use crate::base::Diagnostic;
use crate::base::diagnostic::counted;
use crate::foreign::text::{expected, quoted, symbol};
use crate::foreign::tm::rules::{Act, Action, Blank, Direction, Kind, Pattern, Rule, Rules, State};

/// As in JFLAP.
const MOST_TAPES: usize = 5;

pub fn read(text: &str, overrides: Overrides) -> Result<File, Diagnostic> {
    let xml = Xml::new(text);
    let document = xml.parse()?;
    let root = document.root_element();
    let reader =
        Reader { xml: &xml, blank: overrides.blank.unwrap_or('□'), tapes: tapes(&xml, root)? };
    let rules = reader.machine(root, overrides)?;
    Ok(File { rules, input: None, warnings: Vec::new() })
}

fn tapes(xml: &Xml, root: Node) -> Result<usize, Diagnostic> {
    let Some(node) = child(root, "tapes") else { return Ok(1) };
    let count = content(node).parse().ok().filter(|count| (1..=MOST_TAPES).contains(count));
    let wanted = format!("a number of tapes from 1 to {MOST_TAPES}");
    count.ok_or_else(|| expected(&wanted, content(node), xml.span(node)))
}

struct Reader<'a> {
    xml: &'a Xml,
    blank: char,
    tapes: usize,
}

impl Reader<'_> {
    fn machine(&self, root: Node, overrides: Overrides) -> Result<Rules, Diagnostic> {
        self.check_type(root)?;
        // Old versions have no <automaton>.
        let automaton = child(root, "automaton").unwrap_or(root);
        self.check_blocks(automaton)?;
        let (mut states, mut places, mut initial) = (Vec::new(), FxHashMap::default(), None);
        for node in states_in(automaton) {
            let id =
                node.attribute("id").ok_or_else(|| self.xml.error(node, "a state has no `id`"))?;
            if places.insert(id.trim(), states.len()).is_some() {
                return Err(self.xml.error(node, format!("two states have the id {}", quoted(id))));
            }
            if child(node, "initial").is_some() && initial.replace(states.len()).is_some() {
                return Err(self.xml.error(node, "the machine has two initial states"));
            }
            let name = node.attribute("name").map_or_else(|| format!("q{id}"), String::from);
            let accepts = overrides.accept.map_or(child(node, "final").is_some(), |it| it == name);
            let kind = if accepts { Kind::Accepting } else { Kind::Existential };
            states.push(State { name, kind });
        }
        let start = match (overrides.start, initial) {
            (Some(name), _) => chosen(name, &states)?,
            (None, Some(initial)) => initial,
            (None, None) => {
                return Err(self.xml.error(automaton, "the machine has no initial state"));
            }
        };
        let rules = children(automaton, "transition").map(|node| self.rule(node, &places));
        let rules = rules.collect::<Result<_, _>>()?;
        let blank = Blank { symbol: self.blank, or_space: false };
        Ok(Rules { states, start, tapes: self.tapes, blank, head_mark: None, rules })
    }

    fn check_type(&self, root: Node) -> Result<(), Diagnostic> {
        if root.has_attribute("type") && child(root, "type").is_none() {
            let error = self.xml.error(root, "files of JFLAP 8 are not supported");
            return Err(error.help("draw the machine in JFLAP 7, and save it as `.jff`"));
        }
        let kind = self.required(root, "type")?;
        let other = match content(kind) {
            "turing" | "turingbb" => return Ok(()),
            "fa" => "finite automata".into(),
            "pda" => "pushdown automata".into(),
            name => format!("JFLAP files of type {}", quoted(name)),
        };
        Err(self.unsupported(kind, &other).help("draw it in JFLAP as a Turing machine"))
    }

    /// A plain state may be saved as a block, whose `<tag>` names an inner machine with no states.
    fn check_blocks(&self, automaton: Node) -> Result<(), Diagnostic> {
        let is_empty: FxHashMap<_, _> = elements(automaton)
            .map(|inner| (inner.tag_name().name(), states_in(inner).next().is_none()))
            .collect();
        for block in children(automaton, "block") {
            if child(block, "tag").is_some_and(|tag| is_empty.get(content(tag)) != Some(&true)) {
                let error = self.unsupported(block, "building blocks with states of their own");
                return Err(error.help("draw the block's states in the machine itself"));
            }
        }
        Ok(())
    }

    fn rule(&self, node: Node, places: &FxHashMap<&str, usize>) -> Result<Rule, Diagnostic> {
        let state = |name| {
            let field = self.required(node, name)?;
            let unknown = || expected("the id of a state", content(field), self.xml.span(field));
            places.get(content(field)).copied().ok_or_else(unknown)
        };
        let read = self.fields(node, "read", Pattern::Just(self.blank), Self::pattern)?;
        // A transition between blocks only looks. Any other has JFLAP's defaults.
        let acts = if node.attribute("block") == Some("true") {
            vec![Act::NOTHING; self.tapes]
        } else {
            let writes = self.fields(node, "write", Some(self.blank), Self::written)?;
            let directions = self.fields(node, "move", Direction::Right, Self::direction)?;
            let act = |(write, direction)| Act { write, direction };
            writes.into_iter().zip(directions).map(act).collect()
        };
        let action = Action { acts, next: Some(state("to")?) };
        // JFLAP tries `!x` only when nothing else matches.
        let rank = u8::from(matches!(read[..], [Pattern::Except(_)]));
        Ok(Rule { state: Some(state("from")?), read, rank, action, span: self.xml.span(node) })
    }

    /// What the fields of this name say for each tape.
    fn fields<T: Copy>(
        &self,
        transition: Node,
        name: &str,
        default: T,
        read: fn(&Self, Node) -> Result<T, Diagnostic>,
    ) -> Result<Vec<T>, Diagnostic> {
        let mut values = vec![None; self.tapes];
        for field in children(transition, name) {
            let tape = self.tape(field)?;
            if values[tape - 1].replace(read(self, field)?).is_some() {
                let message = format!("the transition has two `<{name}>` for tape {tape}");
                let help = format!("give each its own tape, as in `<{name} tape=\"2\">`");
                return Err(self.xml.error(field, message).help(help));
            }
        }
        Ok(values.into_iter().map(|value| value.unwrap_or(default)).collect())
    }

    /// The tape that a field is for, counted from 1.
    fn tape(&self, field: Node) -> Result<usize, Diagnostic> {
        let Some(text) = field.attribute("tape") else { return Ok(1) };
        text.trim().parse().ok().filter(|tape| (1..=self.tapes).contains(tape)).ok_or_else(|| {
            let (has, text) = (counted(self.tapes, "tape"), quoted(text));
            let error = self.xml.error(field, format!("the machine has {has}, and no tape {text}"));
            error.help("`<tapes>`, after `<type>`, gives their number")
        })
    }

    fn pattern(&self, field: Node) -> Result<Pattern, Diagnostic> {
        let text = symbols_in(field);
        if text.contains('}') && text != "}" {
            return Err(self.unsupported(field, "JFLAP's variables").help(
                "write a transition for each symbol; `~` writes back the one that was read",
            ));
        }
        match text.strip_prefix('!') {
            Some(rest) if self.tapes == 1 => self.symbol(rest, field).map(Pattern::Except),
            Some(rest) if !rest.is_empty() => Err(self
                .xml
                .error(field, "JFLAP has no `!x` on a machine with several tapes")
                .help("write a transition for each of the other symbols")),
            _ if text == "~" => Ok(Pattern::Any),
            _ => self.symbol(text, field).map(Pattern::Just),
        }
    }

    fn written(&self, field: Node) -> Result<Option<char>, Diagnostic> {
        let text = symbols_in(field);
        (text != "~").then(|| self.symbol(text, field)).transpose()
    }

    fn direction(&self, field: Node) -> Result<Direction, Diagnostic> {
        match content(field) {
            "L" | "l" => Ok(Direction::Left),
            "R" | "r" => Ok(Direction::Right),
            "S" | "s" => Ok(Direction::Stay),
            text => Err(expected("the move `L`, `R` or `S`", text, self.xml.span(field))),
        }
    }

    fn symbol(&self, text: &str, field: Node) -> Result<char, Diagnostic> {
        if text.is_empty() { Ok(self.blank) } else { symbol(text, self.xml.span(field)) }
    }

    fn required<'a, 'b>(&self, node: Node<'a, 'b>, name: &str) -> Result<Node<'a, 'b>, Diagnostic> {
        let parent = quoted(&format!("<{}>", node.tag_name().name()));
        child(node, name).ok_or_else(|| self.xml.error(node, format!("{parent} has no `<{name}>`")))
    }

    fn unsupported(&self, node: Node, what: &str) -> Diagnostic {
        self.xml.error(node, format!("{what} are not supported"))
    }
}

fn states_in<'a, 'b>(automaton: Node<'a, 'b>) -> impl Iterator<Item = Node<'a, 'b>> {
    children(automaton, "state").chain(children(automaton, "block"))
}

/// The text of a `<read>` or `<write>`. A space is a symbol, unless it only lays the file out.
fn symbols_in<'a>(field: Node<'a, '_>) -> &'a str {
    field.text().filter(|&text| text == " " || text == "! ").unwrap_or_else(|| content(field))
}

#[cfg(test)]
mod tests {
    use super::super::tests::{OWN, listed, refused, states_of};
    use super::*;
    use crate::foreign::Format;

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
        let file = read(MACHINE, Overrides { blank: Some('#'), ..OWN }).unwrap();
        assert_eq!(listed(&file), ["é !a * Right é", "é * < Stay q1", "é # ! Left q1"]);
        assert_eq!(states_of(&file, Kind::Accepting), ["q1"]);
        let other = Overrides { start: Some("q1"), accept: Some("é"), ..OWN };
        let file = read(&MACHINE.replace("<initial/>", ""), other).unwrap();
        assert_eq!((states_of(&file, Kind::Accepting), file.rules.start), (vec!["é"], 1));
    }

    #[test]
    fn a_transition_has_jflaps_shorthands_and_defaults() {
        for (attributes, fields, rule) in [
            ("", "", "é □ □ Right q1"),
            ("", "<read>!</read><write>~</write>", "é !□ * Right q1"),
            ("", "<read> </read><write>\n</write>", "é   □ Right q1"),
            ("", "<read tape='1'>! </read>", "é !  □ Right q1"),
            ("block='true'", "<read>a</read>", "é a * Stay q1"),
        ] {
            let last =
                format!("<transition {attributes}><from>7</from><to>1</to>{fields}</transition>");
            let text = MACHINE.replace("<Machine1/>", &format!("{last}<Machine1/>"));
            assert_eq!(listed(&read(&text, OWN).unwrap())[3], rule, "{fields}");
        }
    }

    #[test]
    fn each_tape_has_its_own_fields_and_defaults() {
        let fields = "<move tape='3'>L</move><read tape='2'>!</read><read>~</read>";
        let text = MACHINE.replace("</type>", "</type><tapes> 3 </tapes>");
        let file = read(&text.replace("<read>!a</read>", fields), OWN).unwrap();
        assert_eq!(listed(&file)[0], "é * * Right ! □ Right □ □ Left é");
    }

    #[test]
    fn errors_point_at_their_cause() {
        for (right, wrong, message, place) in [
            ("turing", "pda", "pushdown automata", "<type>"),
            ("</type>", "</type><tapes>6</tapes>", "tapes from 1 to 5", "<tapes>"),
            ("</type>", "</type><tapes>0</tapes>", "tapes from 1 to 5", "<tapes>"),
            ("</type>", "</type><tapes>2</tapes>", "no `!x`", "<read>!a"),
            ("<read/>", "<read/><read>b</read>", "two `<read>` for tape 1", "<read>b"),
            ("<Machine1/>", "<Machine1><block/></Machine1>", "building blocks", "<block id"),
            ("<initial/>", "", "no initial state", "<automaton>"),
            ("<final/>", "<initial/>", "two initial states", "<block"),
            ("id=\"1\"", "id=\"7\"", "two states have the id", "<block"),
            ("<to>7", "<to>8", "the id of a state", "<to>8"),
            ("!a", "a,b}w", "variables", "<read>a,b"),
            ("!a", "ab", "one character", "<read>ab"),
            ("<read/>", "<read tape='2'/>", "1 tape, and no tape `2`", "<read tape"),
            ("<read/>", "<read tape='0'/>", "no tape `0`", "<read tape"),
            ("<to>7</to>", "", "has no `<to>`", "<transition>"),
            ("><type>turing</type>", " type='turing'>", "JFLAP 8", "<structure"),
            ("<structure>", "<!DOCTYPE a [<!ENTITY b 'c'>]><structure>", "DOCTYPE", "<!DOC"),
            (">S<", ">N<", "the move", "<move>N"),
            ("é\">", "é\" ?>", "not XML", "?"),
        ] {
            refused(Format::Jflap, &MACHINE.replace(right, wrong), message, place);
        }
    }
}
