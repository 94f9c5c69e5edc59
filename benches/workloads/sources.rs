//! The inputs.

/// `opener` n times, then `core`, then n closing brackets.
pub fn nested(opener: &str, core: &str, n: usize) -> String {
    format!("{}{core}{}", opener.repeat(n), ")".repeat(n))
}

pub fn each(n: usize, part: impl Fn(usize) -> String) -> String {
    (0..n).map(part).collect()
}

/// True, and has to look at every variable under every assignment to find that out.
pub fn tautology(n: usize) -> String {
    quantified(n, |x| format!("\\{x}."), ["T", "F"])
}

pub fn quantified(n: usize, binder: fn(&str) -> String, [yes, no]: [&str; 2]) -> String {
    let (prefix, parity) = (
        each(n, |k| format!("all ({} ", binder(&format!("x{k}")))),
        each(n, |k| format!("xor x{k} (")),
    );
    format!(
        "{prefix}({} if q then {yes} else not q) ({parity}{no}{}",
        binder("q"),
        ")".repeat(2 * n + 1)
    )
}

pub fn before(k: usize) -> String {
    k.checked_sub(1).map_or("succ".to_owned(), |k| format!("d{k}"))
}

/// A chain in which each uses the one before, and a use of the tenth.
pub fn definitions(n: usize, signed: bool) -> String {
    let signature = if signed { " : N -o N" } else { "" };
    each(n, |k| format!("d{k}{signature} = \\n. add 2 ({} n)\n", before(k))) + "d9 1"
}

/// Makes a term of about n nodes, as written.
type Shape = fn(usize) -> String;

pub const SHAPES: [(&str, Shape); 9] = [
    ("deep: `not (not …)`", deep),
    ("deep: `succ (succ …)`", |n| format!("\\n. {}", nested("succ (", "n", n / 2))),
    ("deep: `if … else if …`", |n| {
        format!(
            "\\{}. {}T",
            each(n / 4, |k| format!("x{k} ")),
            each(n / 4, |k| format!("if x{k} then F else "))
        )
    }),
    ("wide: a balanced tree", |n| balanced(n / 4, "and", "T")),
    ("wide: many arguments", |n| format!("\\f. f {}", "T ".repeat(n / 2))),
    ("wide: a tuple of variables", |n| {
        format!(
            "(\\p. T) (\\{}. {}T)",
            each(n / 6, |k| format!("x{k} ")),
            each(n / 6, |k| format!("x{k} * "))
        )
    }),
    ("wide: copies of a variable", |n| format!("\\n. {}", balanced(n / 4, "add", "n"))),
    ("doors: `lift (lift …)`", |n| format!("\\n. {}", nested("lift (", "n", n / 2))),
    ("doors: side by side", |n| balanced(n / 8, "and", "2 not T")),
];

pub fn deep(n: usize) -> String {
    nested("not (", "T", n / 2)
}

fn balanced(leaves: usize, operator: &str, leaf: &str) -> String {
    match leaves {
        ..=1 => leaf.to_owned(),
        _ => format!(
            "{operator} ({}) ({})",
            balanced(leaves / 2, operator, leaf),
            balanced(leaves - leaves / 2, operator, leaf)
        ),
    }
}

pub fn list(n: usize) -> String {
    format!("[{}]\nT", each(n, |k| format!("{}, ", k % 10)))
}

/// A type of n constructors, and a `case` that takes each to the next.
pub fn declaration(n: usize) -> String {
    let (constructors, branches) =
        (each(n, |k| format!("| C{k} ")), each(n, |k| format!("| C{k} -> C{} ", (k + 1) % n)));
    format!("type C = {constructors}\nnext c = case c of {branches}\nnext C{}", n - 1)
}

/// Each has n of something, and ends in `T`. It is tried with the number beside it, and a tenth.
pub const PROGRAMS: [(&str, usize, Shape); 9] = [
    ("declarations", 8_000, |n| each(n, |k| format!("type D{k} = A{k} | B{k} N\n")) + "T"),
    ("aliases", 8_000, |n| each(n, |k| format!("type D{k} a = a -o Bool^{}\n", k % 5 + 1)) + "T"),
    ("branches, on numerals", 3_000, |n| {
        format!("f n = case n of {} _ -> F\nf 7", each(n, |k| format!("{k} -> T | ")))
    }),
    ("branches, on pairs", 3_000, |n| {
        let branches = each(n, |k| format!("({}, {}) -> T | ", k / 10, k % 10));
        format!("f p = case p of {branches} _ -> F\nf (1, 7)")
    }),
    ("nested `case` with `_`", 600, |n| {
        let cases = each(n, |k| format!("case x{k} of C0 -> F | _ -> "));
        let (constructors, variables) =
            (each(10, |k| format!("| C{k} ")), each(n, |k| format!("x{k} ")));
        format!("type C = {constructors}\nf {variables} = {cases} T\nf {}", "C1 ".repeat(n))
    }),
    ("nested `Just`", 4_000, |n| format!("import maybe\nt = {}\nT", nested("Just (", "T", n))),
    ("a nested pattern", 2_000, |n| {
        format!("import maybe\nf m = case m of {} -> x | _ -> F\nT", nested("Just (", "x", n))
    }),
    ("operators", 10_000, |n| format!("0 < {}1", "1 + ".repeat(n))),
    ("a list's value", 1_000_000, |n| format!("{n} (cons T) []\nT")),
];

/// Three literals to a clause, from a fixed linear congruential sequence.
pub fn formula(variables: usize, clauses: usize) -> String {
    let mut state = 2011u64;
    let mut literal = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        format!(
            "{}{} ",
            if state >> 63 == 0 { "" } else { "-" },
            (state >> 33) as usize % variables + 1
        )
    };
    let prefix = each(variables, |k| format!("{} {} 0\n", ["a", "e"][k % 2], k + 1));
    let matrix: String =
        (0..clauses).map(|_| literal() + &literal() + &literal() + "0\n").collect();
    format!("p cnf {variables} {clauses}\n{prefix}{matrix}")
}

pub const LITERATURE: [(&str, &str); 5] = [
    ("Atassi, Baillot and Terui", include_str!("literature/abt.dlal")),
    ("Baillot and Terui", include_str!("literature/baillot_terui.dlal")),
    ("Asperti and Roversi", include_str!("literature/asperti_roversi.dlal")),
    ("Elementary affine logic", include_str!("literature/eal.dlal")),
    ("Attempts at exponentials", include_str!("literature/exponentials.dlal")),
];

/// xⁿ by n − 1 products and their coercions, with no name and only System F types.
pub fn power(n: usize) -> String {
    let zero = r"(\f x. x : FN)";
    let succ = r"(\n f x. f (n f x) : FN -> FN)";
    let add = r"(\n m f x. n f (m f x) : FN -> FN -> FN)";
    let mult = format!(r"(\n m. m ({add} n) {zero} : FN -> FN -> FN)");
    let lift = format!(r"(\n. n {succ} {zero} : FN -> FN)");
    let shared = |n: &str, body: &str| format!(r"{n} (\g p. g ({succ} p)) ({body}) {zero}");
    let times =
        format!(r"(\n m. {} : FN -> FN -> FN)", shared("n", &format!(r"\k. {mult} k ({lift} m)")));
    let term = (0..n - 1).fold(r"(\x. x)".to_owned(), |lower, k| {
        let deep = nested(&format!("{lift} ("), "x", 4 * k);
        format!(r"(\w. {} : FN -> FN)", shared("w", &format!(r"\x. {times} ({lower} x) ({deep})")))
    });
    format!("type FN = forall a. (a -> a) -> a -> a\nx{n} = {term}\n")
}

/// Sums and products in turn, nested to the left, to the right, and as a chain of `let`.
pub fn chains(operations: usize) -> String {
    let steps = || [("add", "m"), ("mult", "n")].into_iter().cycle().take(operations);
    let left = steps().fold("n".to_owned(), |term, (f, x)| format!("{f} ({term}) {x}"));
    let right = steps().fold("n".to_owned(), |term, (f, x)| format!("{f} {x} ({term})"));
    let named: String = steps().map(|(f, x)| format!("let a = {f} a {x} in ")).collect();
    let bodies = [left, right, format!("let a = n in {named}a")];
    bodies.map(|body| format!("p (n : N) (m : N) := {body}\n")).concat()
}
