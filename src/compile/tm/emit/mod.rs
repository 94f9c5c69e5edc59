//! A machine as source text. The construction is in `machine.dlal`; this fills in the parts
//! that depend on the states, the alphabet and the clock.

mod bits;
mod names;
mod template;
mod transitions;

use self::bits::Bits;
pub use self::names::Names;
use self::template::Filling::{self, Text, Words};
use self::template::fill;
use self::transitions::{Transitions, transitions};
use super::clock::Clock;
use super::rules::Kind;
use super::table::{Symbol, Table};
use crate::compile::text::quoted;

/// The program that defines `M` and `in_time`.
pub fn source(table: &Table, names: &Names, clock: &Clock) -> String {
    let mut holes = control(table, names);
    holes.extend(tape(table, names));
    holes.extend(input(table, names, clock));
    holes.extend(time(clock));
    fill(include_str!("machine.dlal"), &holes)
}

/// A term for a word, fit to be an argument.
pub fn word(table: &Table, names: &Names, word: &[Symbol]) -> String {
    if is_binary(table) {
        return format!("\"{}\"", word.iter().map(|&it| table.symbols[it]).collect::<String>());
    }
    let letters: String = word.iter().map(|&it| format!("(cons_{} ", names.symbols[it])).collect();
    format!("{letters}empty_input{}", ")".repeat(word.len()))
}

type Holes = Vec<(&'static str, Filling)>;

fn control(table: &Table, names: &Names) -> Holes {
    let bits = Bits::numbering(table.states.len());
    let states =
        table.states.iter().zip(&names.states).enumerate().map(|(number, (state, name))| {
            let kind = match state.kind {
                Kind::Accepting => "Accepting",
                Kind::Rejecting => "Rejecting",
                Kind::Universal => "Universal",
                Kind::Existential => "Existential",
            };
            format!("q_{name} : State = ({}) ⊗ {kind}", bits.code(number))
        });
    let Transitions { rules, deltas: [first, second] } = transitions(table, names);
    vec![
        ("StateCode", Text(format!("Bool^{}", bits.width))),
        ("states", lines(states)),
        ("start", Text(names.states[table.start].clone())),
        ("rules", Text(rules)),
        ("delta₁", Text(first)),
        ("delta₂", Text(second)),
    ]
}

fn tape(table: &Table, names: &Names) -> Holes {
    let (count, bits) = (table.symbols.len(), Bits::numbering(table.symbols.len()));
    let symbols =
        table.symbols.iter().zip(&names.symbols).enumerate().map(|(number, (it, name))| {
            format!("s_{name} : Symbol = {}  -- {}", bits.code(number), quoted(&it.to_string()))
        });
    let functions: Vec<_> = names.symbols.iter().map(|name| format!("f_{name}")).collect();
    let cells = names.symbols.iter().map(|name| format!("(cell s_{name} f_{name})"));
    vec![
        ("SymbolCode", Text(format!("Bool^{}", bits.width))),
        ("symbols", lines(symbols)),
        ("same_symbol", Text(same_symbol(bits))),
        ("symbol arrows", repeated("(a ⊸ a) ⇒", count)),
        ("function arrows", repeated("(a ⊸ a) ⊸", count)),
        ("function_of", Text(bits.select("s", &functions))),
        ("functions", Words(functions)),
        ("cells", Words(cells.collect())),
        ("identities", repeated("(λx. x)", count)),
    ]
}

/// Compares the last bit first, since it is the likeliest to differ.
fn same_symbol(bits: Bits) -> String {
    let tests = (0..bits.width).rev().map(|at| format!("  if xor a{at} b{at} then F else\n"));
    let (s, t, tests) = (bits.pattern("a"), bits.pattern("b"), tests.collect::<String>());
    format!("  let {s} = s in\n  let {t} = t in\n{tests}  T")
}

fn input(table: &Table, names: &Names, clock: &Clock) -> Holes {
    let (definitions, alias, length, coer) = if is_binary(table) {
        (String::new(), "W", "length", "coer")
    } else {
        (word_type(table, names), "Input", "input_length", "input_coer")
    };
    let depth = 2 * clock.degree() + 1;
    let deepen = (1..depth).fold(format!("{coer} w"), |inner, _| format!("{coer} ({inner})"));
    vec![
        ("input", Text(definitions)),
        ("Input", Text(alias.into())),
        ("length", Text(length.into())),
        ("letter functions", for_letters("f", table, names)),
        ("word depth", Text(depth.to_string())),
        ("deepen", Text(deepen)),
    ]
}

/// The definitions that stand in for W and its functions over another alphabet.
fn word_type(table: &Table, names: &Names) -> String {
    const CONSTRUCTOR: &str = "cons_{letter} : Input ⊸ Input =
  λw {letter functions} x. f_{letter} (w {letter functions} x)";
    let functions = || ("letter functions", for_letters("f", table, names));
    let constructors = table.letters.iter().map(|&letter| {
        fill(CONSTRUCTOR, &[("letter", Text(names.symbols[letter].clone())), functions()])
    });
    let count = table.letters.len();
    let holes = [
        ("example", Text(format!("M {}", word(table, names, &table.letters[..count.min(2)])))),
        ("letter arrows", repeated("(a ⊸ a) ⇒", count)),
        ("constructors", lines(constructors)),
        ("constructor names", for_letters("cons", table, names)),
        ("counters", repeated("f", count)),
        functions(),
    ];
    fill(include_str!("input.dlal"), &holes)
}

/// Each step of Horner's rule costs two §, and the clock's iteration and `M`'s ⇒ one each.
fn time(clock: &Clock) -> Holes {
    let (degree, coefficients) = (clock.degree(), clock.coefficients());
    let (boxes, polynomial) = if degree == 0 {
        (String::new(), coefficients[0].to_string())
    } else {
        let start = format!("n ⊗ {}", coefficients[degree]);
        let steps =
            coefficients[..degree].iter().rfold(start, |it, c| format!("horner {c} ({it})"));
        (format!("§^{} ", 2 * degree), format!("snd ({steps})"))
    };
    vec![
        ("clock", Text(clock.to_string())),
        ("clock boxes", Text(boxes)),
        ("P", Text(polynomial)),
        ("depth", Text((2 * degree + 2).to_string())),
    ]
}

fn is_binary(table: &Table) -> bool {
    table.letters.iter().map(|&letter| table.symbols[letter]).eq(['0', '1'])
}

fn for_letters(prefix: &str, table: &Table, names: &Names) -> Filling {
    Words(table.letters.iter().map(|&it| format!("{prefix}_{}", names.symbols[it])).collect())
}

fn repeated(word: &str, count: usize) -> Filling {
    Words(vec![word.into(); count])
}

fn lines(lines: impl Iterator<Item = String>) -> Filling {
    Text(lines.collect::<Vec<_>>().join("\n"))
}
