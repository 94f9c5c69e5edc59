//! Runs a process, and keeps the best of three.

use std::fmt;
use std::fs::{self, File};
use std::process::{Command, Output};
use std::time::Instant;

use tempfile::TempDir;
use wait4::Wait4;

use crate::haskell;
use crate::peers::Ocaml;

#[derive(Clone, Copy)]
pub struct Figure {
    pub seconds: f64,
    /// The peak resident set.
    pub mebibytes: f64,
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.3} s, {:.0} MiB", self.seconds, self.mebibytes)
    }
}

pub struct Bench(TempDir);

impl Bench {
    pub fn new() -> Self {
        Self(TempDir::new().expect("a temporary folder"))
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).expect("a writable temporary folder");
    }

    /// With whether the command succeeds. What it prints goes to the file `output`.
    fn timed(&self, command: &mut Command) -> (bool, Figure) {
        let runs = (0..3).map(|_| {
            let output =
                File::create(self.0.path().join("output")).expect("a writable temporary folder");
            command.current_dir(&self.0).stdout(output);
            let start = Instant::now();
            let used = command.spawn().and_then(|child| child.wait4()).expect("the program starts");
            let (seconds, mebibytes) =
                (start.elapsed().as_secs_f64(), used.rusage.maxrss as f64 / f64::from(1 << 20));
            (used.status.success(), Figure { seconds, mebibytes })
        });
        runs.min_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds)).expect("there were runs")
    }

    /// The last reply must start with `answer`. An indented line continues a reply.
    fn best(&self, command: &mut Command, answer: &str) -> Figure {
        let ((succeeds, best), output) = (self.timed(command), self.0.path().join("output"));
        assert!(succeeds, "{command:?} failed");
        // A child's peak counts its parent's, so this process must not read a large output whole.
        let lines = std::io::BufRead::lines(std::io::BufReader::new(
            File::open(output).expect("the output"),
        ));
        let mut last = String::new();
        for line in lines.map_while(Result::ok) {
            if !line.starts_with(' ') {
                last = line;
            } else if last.len() < answer.len() {
                last = format!("{last} {}", line.trim_start());
            }
        }
        assert!(last.starts_with(answer), "{command:?} answered {last:.80}, not {answer}");
        best
    }

    pub fn dlal(&self, arguments: &[&str], answer: &str) -> Figure {
        self.best(Command::new(env!("CARGO_BIN_EXE_dlal")).args(arguments), answer)
    }

    pub fn source(&self, text: &str, answer: &str) -> Figure {
        self.write("work.dlal", text);
        self.dlal(&["run", "work.dlal"], answer)
    }

    /// The type of the last item of a text, unless an item fails.
    pub fn verdict(&self, text: &str) -> (Option<String>, Figure) {
        self.last_field(text, "type")
    }

    fn last_field(&self, text: &str, field: &str) -> (Option<String>, Figure) {
        self.write("work.dlal", text);
        let (succeeds, figure) = self.timed(Command::new(env!("CARGO_BIN_EXE_dlal")).args([
            "--json",
            "run",
            "work.dlal",
        ]));
        let output = fs::read_to_string(self.0.path().join("output")).expect("the output");
        let last =
            output.lines().last().and_then(|it| serde_json::from_str::<serde_json::Value>(it).ok());
        (last.filter(|_| succeeds).and_then(|it| Some(it[field].as_str()?.to_owned())), figure)
    }

    /// Whether each item of a text of one-line items succeeds, and its best time in seconds.
    pub fn each_item(&self, text: &str) -> Vec<(bool, f64)> {
        let items = text.lines().filter(|line| !line.is_empty() && !line.starts_with("--"));
        // What only prepares for the others is not timed.
        let time = |item: &str| {
            if item.starts_with("import ") || item.starts_with("type ") { "" } else { ":time " }
        };
        self.write(
            "work.dlal",
            &items.map(|item| format!("{}{item}\n", time(item))).collect::<String>(),
        );
        let run = |_| -> Vec<(bool, f64)> {
            let mut command = Command::new(env!("CARGO_BIN_EXE_dlal"));
            command.args(["--json", "run", "work.dlal"]).current_dir(&self.0);
            let output = command.output().expect("the program starts").stdout;
            let replies =
                serde_json::Deserializer::from_slice(&output).into_iter::<serde_json::Value>();
            let timed =
                |it: serde_json::Value| Some((it["ok"].as_bool()?, it["seconds"].as_f64()?));
            replies.filter_map(|reply| timed(reply.expect("a reply in JSON"))).collect()
        };
        let faster = |a: Vec<(bool, f64)>, b: Vec<(bool, f64)>| {
            a.into_iter().zip(b).map(|(a, b)| (a.0, a.1.min(b.1))).collect()
        };
        (0..3).map(run).reduce(faster).expect("there were runs")
    }

    /// Compiles and checks a file, and does not evaluate it.
    pub fn load(&self, name: &str, text: &str) -> Figure {
        self.write(name, text);
        self.dlal(&["-e", &format!(":load {name}")], "loaded")
    }

    /// `None` if Coq is not installed.
    pub fn coq(&self, text: &str) -> Option<Figure> {
        installed("coqc")?;
        self.write("work.v", text);
        Some(self.best(&mut with_any_stack("coqc -impredicative-set work.v"), ""))
    }

    /// `None` if OCaml is not installed.
    pub fn ocaml(&self, work: &Ocaml, answer: &str) -> Option<Figure> {
        installed("ocamlopt")?;
        let (Ocaml::Run(text) | Ocaml::Check(text)) = work;
        self.write("work.ml", text);
        if let Ocaml::Check(_) = work {
            return Some(
                self.best(&mut with_any_stack("ocamlopt -stop-after typing -c work.ml"), ""),
            );
        }
        Some(self.compiled("ocamlopt work.ml -o work", answer))
    }

    /// The pure term of `term`, which follows `imports`. `None` if GHC is not installed.
    pub fn ghc(&self, imports: &str, term: &str, answer: &str) -> Option<Figure> {
        installed("ghc")?;
        let (pure, _) = self.last_field(&format!("{imports}:expand {term}"), "term");
        let is_boolean = matches!(answer, "T" | "F");
        self.write("Work.hs", &haskell::program(&pure.expect("a pure term"), is_boolean));
        Some(self.compiled("ghc -O2 -v0 Work.hs -o work", answer))
    }

    /// Times the program `work`, and not the command that makes it.
    fn compiled(&self, command: &str, answer: &str) -> Figure {
        let compiled = with_any_stack(command).current_dir(&self.0).status();
        assert!(compiled.is_ok_and(|status| status.success()), "{command} failed");
        self.best(&mut Command::new(self.0.path().join("work")), answer)
    }
}

fn installed(program: &str) -> Option<Output> {
    Command::new(program).arg("--version").output().ok()
}

/// The compilers recurse along a numeral.
fn with_any_stack(line: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("ulimit -s unlimited; exec {line}")]);
    command
}
