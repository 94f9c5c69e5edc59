//! What `dlal replay` says about one file.

use anstyle::{AnsiColor, Style};
use similar::{Change, ChangeTag, TextDiff};

use crate::base::diagnostic::counted;
use crate::shell::console::Console;

#[derive(serde::Serialize)]
pub struct Report {
    pub ok: bool,
    pub file: String,
    pub inputs: usize,
    pub mismatches: Vec<Mismatch>,
    /// How many other outputs differ in their words alone.
    pub reworded: usize,
    /// How many more were recorded cut short with no digest, and agree as far as they go.
    pub partial: usize,
    pub blessed: bool,
}

#[derive(serde::Serialize)]
pub struct Mismatch {
    pub line: usize,
    pub input: String,
    pub expected: String,
    pub actual: String,
}

impl Report {
    pub fn show(&self, console: &mut Console) {
        if !self.ok {
            console.fail();
        }
        if console.is_json() {
            return console.print(&(serde_json::to_string(self).expect("it is plain data") + "\n"));
        }
        let colour = console.options(&std::io::stdout()).colour;
        for Mismatch { line, input, expected, actual } in &self.mismatches {
            let changes = TextDiff::configure()
                .timeout(std::time::Duration::from_millis(200))
                .diff_lines(expected, actual);
            let changes: String = changes.iter_all_changes().map(|it| marked(it, colour)).collect();
            console.print(&format!(
                "{}:{line}: {}\n{changes}",
                self.file,
                input.lines().next().unwrap_or_default()
            ));
        }
        console.print(&self.summary());
    }

    fn summary(&self) -> String {
        let mut result = match self.mismatches.len() {
            count if self.blessed => {
                format!("{} rewritten", counted(count + self.reworded + self.partial, "output"))
            }
            0 => "ok".to_owned(),
            count => format!("{} changed", counted(count, "output")),
        };
        if self.reworded > 0 {
            result += &format!(", {} only reworded", counted(self.reworded, "output"));
        }
        if self.partial > 0 {
            result += &format!(", {} compared only up to a cut", counted(self.partial, "output"));
        }
        format!("{}: {}, {result}\n", self.file, counted(self.inputs, "input"))
    }
}

/// A line of a diff.
fn marked(change: Change<&str>, colour: bool) -> String {
    let style = match change.tag() {
        ChangeTag::Delete if colour => AnsiColor::Red.on_default(),
        ChangeTag::Insert if colour => AnsiColor::Green.on_default(),
        _ => Style::new(),
    };
    format!("{style}{} {}{style:#}\n", change.tag(), change.value().trim_end())
}
