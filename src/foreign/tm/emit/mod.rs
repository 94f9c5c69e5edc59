//! A machine as source text. The construction is in the folder `source`; this fills in the parts
//! that depend on the states, the tapes, the alphabet and the clock.

mod bits;
mod fresh;
mod names;
mod tapes;
mod template;
mod transitions;

pub use self::bits::Bits;
pub use self::fresh::avoiding;
pub use self::names::Names;
use self::template::Filling::{self, Text, Words};
use self::template::{Holes, fill};
use self::transitions::{Transitions, transitions};
use super::clock::Clock;
use super::rules::Kind;
use super::table::{Symbol, Table, Tape};
use crate::foreign::text::quoted;
use crate::syntax::spelling::superscript;

/// The program that defines `M` and `in_time`, and `M_at` if a head is to start inside its word.
pub fn source(table: &Table, names: &Names, clock: &Clock, starts_inside: bool) -> String {
    let mut holes = control(table, names);
    holes.extend(alphabet(table, names));
    holes.extend(tapes::holes(&Bits::numbering(table.symbols.len()).ty(), table.tapes));
    holes.extend(input(table, names, clock));
    holes.extend(time(clock));
    let (has_result, has_one_tape) = (table.is_deterministic, table.tapes == 1);
    let parts = [
        (true, include_str!("source/machine.dlal")),
        (true, include_str!("source/stack.dlal")),
        (true, include_str!("source/run.dlal")),
        (starts_inside, include_str!("source/run_at.dlal")),
        (has_result, include_str!("source/tapes.dlal")),
        (has_result && starts_inside, include_str!("source/tapes_at.dlal")),
        (has_one_tape, include_str!("source/paper.dlal")),
        (has_one_tape && starts_inside, include_str!("source/paper_at.dlal")),
    ];
    parts.iter().filter(|(is_wanted, _)| *is_wanted).map(|(_, part)| fill(part, &holes)).collect()
}

/// `M` or `tm_final` applied to a tape.
pub fn application(function: &str, table: &Table, names: &Names, tape: &Tape) -> String {
    let (left, right) = tape.cells.split_at(tape.head);
    let right = word(table, names, right);
    if left.is_empty() {
        return format!("{function} {right}");
    }
    let nearest_first: Vec<_> = left.iter().rev().copied().collect();
    format!("{function}_at {} {right}", word(table, names, &nearest_first))
}

/// A term for a word, fit to be an argument.
pub fn word(table: &Table, names: &Names, word: &[Symbol]) -> String {
    if is_binary(table) {
        return format!("\"{}\"", word.iter().map(|&it| table.symbols[it]).collect::<String>());
    }
    let letters: String = word.iter().map(|&it| format!("(cons_{} ", names.symbols[it])).collect();
    format!("{letters}empty_input{}", ")".repeat(word.len()))
}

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
            format!("q_{name} : {} ⊗ Bool² = ({}) ⊗ {kind}", bits.ty(), bits.code(number))
        });
    let Transitions { rules, deltas: [first, second] } = transitions(table, names);
    vec![
        ("StateCode", Text(bits.ty())),
        ("states", lines(states)),
        ("start", Text(names.states[table.start].clone())),
        ("rules", Text(rules)),
        ("delta₁", Text(first)),
        ("delta₂", Text(second)),
    ]
}

fn alphabet(table: &Table, names: &Names) -> Holes {
    let (count, bits) = (table.symbols.len(), Bits::numbering(table.symbols.len()));
    let symbols =
        table.symbols.iter().zip(&names.symbols).enumerate().map(|(number, (it, name))| {
            let (ty, code) = (bits.ty(), bits.code(number));
            format!("s_{name} : {ty} = {code}  -- {}", quoted(&it.to_string()))
        });
    let functions: Vec<_> = names.symbols.iter().map(|name| format!("f_{name}")).collect();
    let cells = names.symbols.iter().map(|name| format!("(cell s_{name} f_{name})"));
    let constants: Vec<_> = names.symbols.iter().map(|name| format!("s_{name}")).collect();
    let in_front = |rest, place| format!("tm_bit b{place} ({rest})");
    vec![
        ("Symbol", Text(bits.ty())),
        ("symbols", lines(symbols)),
        ("same_symbol", Text(same_symbol(bits))),
        ("box", Text(bits.select("s", &constants))),
        ("unbox", unbox(names)),
        ("bit pattern", Text(bits.pattern("b"))),
        ("bits", Text((0..bits.width).rfold("w".into(), in_front).replace("(w)", "w"))),
        ("symbol arrows", arrows(count)),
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

fn unbox(names: &Names) -> Filling {
    let test = |name| format!("  if same_symbol (fst p) s_{name} then s_{name} ⊗ snd p else");
    lines(names.symbols.iter().skip(1).map(test).chain(["  s_blank ⊗ snd p".into()]))
}

fn input(table: &Table, names: &Names, clock: &Clock) -> Holes {
    let (definitions, length, coer) = if is_binary(table) {
        (String::new(), "length", "coer")
    } else {
        (word_functions(table, names), "input_length", "input_coer")
    };
    let depth = 2 * clock.degree() + 1;
    let deepen = (1..depth).fold(format!("{coer} w"), |inner, _| format!("{coer} ({inner})"));
    let pushes = table.letters.iter().map(|&it| format!("(tm_push s_{})", names.symbols[it]));
    vec![
        ("pushes", Words(pushes.collect())),
        ("input", Text(definitions)),
        ("Input", Text(word_type(table).into())),
        ("length", Text(length.into())),
        ("letter functions", for_letters("f", table, names)),
        ("word boxes", boxes(depth)),
        ("deepen", Text(deepen)),
    ]
}

/// Words over one or two letters have a type already, which an alias would only rename.
fn word_type(table: &Table) -> &'static str {
    match table.letters.len() {
        1 => "N",
        2 => "W",
        _ => "Input",
    }
}

/// The definitions that stand in for those of the module `word` over another alphabet.
fn word_functions(table: &Table, names: &Names) -> String {
    const CONSTRUCTOR: &str = "-- Puts {symbol} in front of a word.
cons_{letter} : {Input} ⊸ {Input} =
  λw {letter functions} x. f_{letter} (w {letter functions} x)
";
    let count = table.letters.len();
    let fill_with = |template, mut holes: Holes| {
        holes.push(("Input", Text(word_type(table).into())));
        holes.push(("letter functions", for_letters("f", table, names)));
        fill(template, &holes)
    };
    let alias = match word_type(table) {
        "Input" => fill("type Input = ∀a. {arrows} §(a ⊸ a)\n", &[("arrows", arrows(count))]),
        "W" => "-- So the type is W, and a literal's 0 and 1 are the letters below.\n".into(),
        _ => "-- So the type is N, and a numeral is a word of that length.\n".into(),
    };
    let constructors = table.letters.iter().map(|&letter| {
        let symbol = Text(quoted(&table.symbols[letter].to_string()));
        let name = Text(names.symbols[letter].clone());
        fill_with(CONSTRUCTOR, vec![("symbol", symbol), ("letter", name)])
    });
    let holes = vec![
        ("alias", Text(alias)),
        ("example", Text(format!("M {}", word(table, names, &table.letters[..count.min(2)])))),
        ("constructors", lines(constructors)),
        ("constructor names", for_letters("cons", table, names)),
        ("counters", repeated("f", count)),
    ];
    fill_with(include_str!("source/input.dlal"), holes)
}

/// Each step of Horner's rule costs two §, and the clock's iteration and `M`'s ⇒ one each.
fn time(clock: &Clock) -> Holes {
    let (degree, coefficients) = (clock.degree(), clock.coefficients());
    let polynomial = if degree == 0 {
        coefficients[0].to_string()
    } else {
        let start = format!("n ⊗ {}", coefficients[degree]);
        let steps =
            coefficients[..degree].iter().rfold(start, |it, c| format!("horner {c} ({it})"));
        format!("snd ({steps})")
    };
    vec![
        ("clock", Text(clock.to_string())),
        ("clock boxes", boxes(2 * degree)),
        ("P", Text(polynomial)),
        ("boxes", boxes(2 * degree + 2)),
    ]
}

fn is_binary(table: &Table) -> bool {
    table.letters.iter().map(|&letter| table.symbols[letter]).eq(['0', '1'])
}

fn for_letters(prefix: &str, table: &Table, names: &Names) -> Filling {
    Words(table.letters.iter().map(|&it| format!("{prefix}_{}", names.symbols[it])).collect())
}

fn boxes(depth: usize) -> Filling {
    Text(if depth < 2 { "§".repeat(depth) } else { format!("§{}", superscript(depth)) })
}

/// The start of the type of a word over this many symbols.
fn arrows(count: usize) -> Filling {
    repeated("(a ⊸ a) ⇒", count)
}

fn repeated(word: &str, count: usize) -> Filling {
    Words(vec![word.into(); count])
}

fn lines(lines: impl Iterator<Item = String>) -> Filling {
    Text(lines.collect::<Vec<_>>().join("\n"))
}
