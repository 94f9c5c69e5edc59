//! Times the `dlal` binary as a whole process: `cargo bench [SECTION…]`.
//!
//! The sections are `peers`, `space`, `machines`, `growth`, `search`, `coercions`, `functions`,
//! `recursion`, `sorts`, `class`, `editor` and `latency`. Each prints a Markdown table.

mod editor;
#[path = "../../tests/suite/frames.rs"]
mod frames;
mod haskell;
mod measure;
mod peers;
#[path = "../../tests/suite/programs.rs"]
mod programs;
mod sources;

use std::collections::{BTreeMap, BTreeSet};

use editor::Editor;
use measure::{Bench, Figure};
use peers::Ocaml;

type Section = fn(&Bench);

fn main() {
    let sections: [(&str, Section); 12] = [
        ("peers", peers),
        ("space", space),
        ("machines", machines),
        ("growth", growth),
        ("search", search),
        ("coercions", coercions),
        ("functions", functions),
        ("recursion", recursion),
        ("sorts", sorts),
        ("class", class),
        ("editor", editor),
        ("latency", latency),
    ];
    let wanted: Vec<_> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, section) in sections {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            section(&Bench::new());
        }
    }
}

fn table(headings: &[&str]) {
    println!("\n| {} |\n|{}", headings.join(" | "), "---|".repeat(headings.len()));
}

/// The same terms in Haskell, OCaml and Coq, where they are installed.
fn peers(bench: &Bench) {
    let ratio = |own: Figure, theirs: Option<Figure>| match theirs {
        Some(theirs) => format!("{:.1}×", theirs.seconds / own.seconds),
        None => "not installed".to_owned(),
    };
    table(&["Workload", "dlal", "GHC", "OCaml", "`lazy`", "`vm_compute`"]);
    for workload in peers::workloads() {
        let own = bench.source(&workload.source, workload.answer);
        let ghc = match workload.ocaml {
            Ocaml::Run(_) => ratio(own, bench.ghc("", &workload.source, workload.answer)),
            Ocaml::Check(_) => String::new(),
        };
        let ocaml = ratio(own, bench.ocaml(&workload.ocaml, workload.answer));
        let [lazy, vm] = ["lazy", "vm_compute"].map(|it| ratio(own, bench.coq(&workload.coq(it))));
        println!("| {} | {own} | {ghc} | {ocaml} | {lazy} | {vm} |", workload.name);
    }
    let imports = "import arith\nimport sort\n";
    for (name, term, answer) in peers::programs() {
        let own = bench.source(&format!("{imports}{term}"), answer);
        println!("| {name} | {own} | {} | | | |", ratio(own, bench.ghc(imports, &term, answer)));
    }
}

fn compare(name: &str, sizes: [usize; 2], run: impl Fn(usize) -> Figure) {
    let [small, large] = sizes.map(run);
    let (time, memory) = (large.seconds / small.seconds, large.mebibytes / small.mebibytes);
    println!(
        "| {name} | {} → {} | {small} | {large} | {time:.1}× | {memory:.1}× |",
        sizes[0], sizes[1]
    );
}

const COMPARED: [&str; 6] = ["Workload", "n", "Small", "Large", "Time", "Memory"];

/// Exponential time in flat memory.
fn space(bench: &Bench) {
    table(&COMPARED);
    let words = |n| format!(r"all_words {n} (\w. T)");
    compare("`all_words n`", [14, 24], |n| bench.source(&words(n), "T"));
    compare("a formula of n variables", [14, 24], |n| bench.source(&sources::tautology(n), "T"));
    compare("`:decide all_words n`", [9, 17], |n| {
        bench.source(&format!(":decide {}", words(n)), "K_B accepts")
    });
    compare("`:decide` on a formula", [7, 13], |n| {
        bench.source(&format!(":decide {}", sources::tautology(n)), "K_B accepts")
    });
}

/// A machine that takes (n + 1)² steps on a word of n letters.
fn machines(bench: &Bench) {
    table(&["Steps", "dlal"]);
    let machine = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/workloads/sweep.txt");
    for n in [31, 99, 316] {
        let run = bench.dlal(&["tm", machine, &"1".repeat(n)], "M accepts");
        println!("| {} | {run} |", (n + 1) * (n + 1));
    }
}

/// Ten times the input, through inference and the kernel.
fn growth(bench: &Bench) {
    table(&COMPARED);
    compare("definitions, signed", [1_000, 10_000], |n| {
        bench.source(&sources::definitions(n, true), "22")
    });
    compare("definitions, unsigned", [1_000, 10_000], |n| {
        bench.source(&sources::definitions(n, false), "22")
    });
    for (name, term) in sources::SHAPES {
        compare(name, [10_000, 100_000], |n| bench.source(&format!("t = {}\nT", term(n)), "T"));
    }
    compare("a list's elements", [1_000, 10_000], |n| bench.source(&sources::list(n), "T"));
    compare("a type's constructors", [20, 200], |n| bench.source(&sources::declaration(n), "C0"));
    for (name, n, program) in sources::PROGRAMS {
        compare(name, [n / 10, n], |n| bench.source(&program(n), "T"));
    }
    compare("a formula's clauses", [500, 5_000], |n| {
        bench.load("f.qdimacs", &sources::formula(20, n))
    });
}

/// How many items of each text are accepted and refused, and how long that takes at most.
fn verdicts(bench: &Bench, texts: &[(&str, &str)]) {
    table(&["Examples", "Accepted", "The slowest", "Refused", "The slowest"]);
    for (name, text) in texts {
        let items = bench.each_item(text);
        let [accepted, refused] = [true, false].map(|wanted| {
            let seconds = || items.iter().filter(|it| it.0 == wanted).map(|it| it.1);
            format!("{} | {:.3} s", seconds().count(), seconds().fold(0.0, f64::max))
        });
        let expected = text.matches("-- refused").count();
        assert!(refused.starts_with(&format!("{expected} ")), "{name}: {refused}");
        println!("| {name} | {accepted} | {refused} |");
    }
}

fn coercions(bench: &Bench) {
    let chains = sources::chains(100);
    verdicts(
        bench,
        &[
            ("Programs", include_str!("programs.dlal")),
            ("Chains of 100 sums and products", &chains),
        ],
    );
}

fn functions(bench: &Bench) {
    verdicts(bench, &[("Textbook functions", include_str!("functions.dlal"))]);
}

/// Each program in a process of its own, by the § of the result of its last function.
fn recursion(bench: &Bench) {
    let mut rows = BTreeMap::<_, (Vec<_>, Figure)>::new();
    for program in programs::programs(include_str!("recursion.dlal")) {
        let (ty, figure) = bench.verdict(&format!("import arith\n{}", program.text));
        assert_eq!(ty.is_some(), program.run.is_some(), "{}", program.name);
        let result = ty.as_ref().and_then(|it| it.rsplit(" -o ").next()?.rsplit(" => ").next());
        let paragraphs = result.map(|it| match it.strip_prefix("$^") {
            Some(rest) => rest.split(' ').next().and_then(|it| it.parse().ok()).expect("a number"),
            None => u32::from(it.starts_with('$')),
        });
        let (names, most) = rows.entry((ty.is_none(), paragraphs)).or_insert((Vec::new(), figure));
        names.push(program.name);
        *most = Figure {
            seconds: most.seconds.max(figure.seconds),
            mebibytes: most.mebibytes.max(figure.mebibytes),
        };
    }
    table(&["§", "Programs", "At most"]);
    for ((_, paragraphs), (names, most)) in rows {
        println!(
            "| {} | {} | {most} |",
            paragraphs.map_or("Refused".to_owned(), |it| it.to_string()),
            names.join(", ")
        );
    }
}

/// Sorts by bounded recursion, with the time of their definition.
fn sorts(bench: &Bench) {
    table(&["Program", "10 numerals", "20 numerals", "40 numerals"]);
    let is_sort = |name: &str| name.ends_with("sort");
    for program in programs::programs(include_str!("recursion.dlal")).filter(|it| is_sort(it.name))
    {
        let sort = program.run.and_then(|it| it.0.split(' ').next()).expect("a call");
        let figures = [10, 20, 40].map(|n| {
            let shuffled = Vec::from_iter((0..n).map(|k| (7 * k + 3) % n));
            let source = format!("import arith\n{}\n{sort} {shuffled:?}", program.text);
            bench.source(&source, &format!("{:?}", Vec::from_iter(0..n))).to_string()
        });
        println!("| {} | {} |", program.name, figures.join(" | "));
    }
}

/// Judgements after the literature, of which many need a search or have no decoration.
fn search(bench: &Bench) {
    verdicts(bench, &sources::LITERATURE);
    table(&["Task", "dlal"]);
    let power = bench.source(&sources::power(32), "x32 : N ⊸ §¹²⁴N");
    println!("| x³² as a System F term, with every name opened | {power} |");
}

/// `:class` on each name of the prelude.
fn class(bench: &Bench) {
    table(&["Module", "Names", "The slowest"]);
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/prelude");
    let files = std::fs::read_dir(folder).expect("the prelude is there");
    for path in BTreeSet::from_iter(files.map(|it| it.expect("it can be listed").path())) {
        let text = std::fs::read_to_string(&path).expect("it is text");
        let module = path.file_stem().expect("it has a name").to_string_lossy();
        let names = text.lines().filter_map(|line| Some(line.split_once(" : ")?.0));
        let items = names.filter(|it| !it.contains(' ')).map(|it| format!("\n:class {it}"));
        let times = bench.each_item(&format!("import {module}{}", items.collect::<String>()));
        assert!(times.iter().all(|it| it.0), "a name of {module} has no class");
        let slowest = times.iter().map(|it| it.1).fold(0.0, f64::max);
        println!("| {module} | {} | {slowest:.3} s |", times.len());
    }
}

/// In a file of 2,000 definitions, and a proof after them.
fn editor(_: &Bench) {
    const COUNT: usize = 2_000;
    const PROOF: &str = "\n:prove N -o N\n:intro n\n:apply d1999\n:exact n\n:qed last";
    table(&["From", "The median", "The slowest"]);
    let mut editor = Editor::opening(&(sources::definitions(COUNT, true) + PROOF));
    let mut row = |name: &str, time: &dyn Fn(&mut Editor) -> f64| {
        let mut times: Vec<_> = (0..21).map(|_| time(&mut editor) * 1000.0).collect();
        times.sort_by(f64::total_cmp);
        println!("| {name} | {:.1} ms | {:.1} ms |", times[10], times[20]);
    };
    row("An edit of the last definition to its diagnostics", &|it| it.edit(COUNT - 1));
    row("An edit of the first to its diagnostics", &|it| it.edit(0));
    row("A hover on a move to its goals", &|it| it.goals(COUNT + 3));
}

fn latency(bench: &Bench) {
    table(&["Task", "dlal"]);
    println!("| Start-up: `dlal -e 'not T'` | {} |", bench.dlal(&["-e", "not T"], "F"));
    const STEPS: usize = 100;
    let open = format!(":step {}\n", sources::deep(10_000));
    let [opened, stepped] =
        [0, STEPS].map(|steps| bench.source(&format!("{open}{}T", ":next\n".repeat(steps)), "T"));
    println!(
        "| One `:next` on 10,000 nodes | {:.1} ms |",
        (stepped.seconds - opened.seconds) * 1000.0 / STEPS as f64
    );
    println!(
        "| Checking 20 variables and 2,000 clauses | {} |",
        bench.load("f.qdimacs", &sources::formula(20, 2_000))
    );
}
