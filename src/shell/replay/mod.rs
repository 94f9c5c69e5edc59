//! `dlal replay`: transcripts as tests.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use anstyle::{AnsiColor, Style};
use similar::{Change, ChangeTag, TextDiff};

use super::console::Console;
use super::disk::{Disk, Sandbox};
use super::driver::{Driver, Flow};
use super::monitor::Terminal;
use super::recorder::Recorder;
use super::setup::Setup;
use super::transcript::{Exchange, Transcript};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, ErrorKind, Span};
use crate::session::{Files, Mode, failure};

#[derive(serde::Serialize)]
struct Report {
    ok: bool,
    file: String,
    inputs: usize,
    mismatches: Vec<Mismatch>,
    blessed: bool,
}

#[derive(serde::Serialize)]
struct Mismatch {
    line: usize,
    input: String,
    expected: String,
    actual: String,
}

pub fn replay(paths: &[PathBuf], bless: bool, setup: &Setup, console: &mut Console) {
    for path in paths {
        let (mut files, mut has_transcript) = (Vec::new(), false);
        if !path.is_dir() {
            files.push(path.clone());
        } else if let Err(error) = list(path, &mut files) {
            console.refuse(error);
        }
        for file in files {
            match replay_file(&file, bless, setup, &console.terminal) {
                Ok(None) => continue,
                Ok(Some(report)) => show(&report, console),
                Err(error) if error.kind == ErrorKind::Interrupted => return console.refuse(error),
                Err(error) => console.refuse(error),
            }
            has_transcript = true;
        }
        if !has_transcript {
            console.refuse(nothing_in(path));
        }
    }
}

fn nothing_in(path: &Path) -> Diagnostic {
    Diagnostic::new(ErrorKind::Io, format!("there is no transcript in `{}`", path.display())).note(
        "a transcript is a `.transcript` file, or Markdown with blocks fenced as `dlal-session`",
    )
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

const MARKDOWN: &[&str] = &["md", "markdown"];

/// In order of name. Hidden folders, links to folders and build output are left alone.
fn list(folder: &Path, found: &mut Vec<PathBuf>) -> Result<(), Diagnostic> {
    let entries =
        folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(|error| failure("read", folder, &error))?;
    paths.sort();
    for path in paths {
        let is_hidden =
            path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        if path.is_dir() && !is_hidden && !path.is_symlink() && !path.join("CACHEDIR.TAG").exists()
        {
            list(&path, found)?;
        } else if path.is_file()
            && !is_hidden
            && (has_extension(&path, &["transcript"]) || has_extension(&path, MARKDOWN))
        {
            found.push(path);
        }
    }
    Ok(())
}

/// `None` for Markdown with no session.
fn replay_file(
    path: &Path,
    bless: bool,
    setup: &Setup,
    terminal: &Rc<Terminal>,
) -> Result<Option<Report>, Diagnostic> {
    let (source, is_markdown) =
        ((&Disk as &dyn Files).source(path, path)?, has_extension(path, MARKDOWN));
    let placed = |error: Diagnostic| error.within(&source, Span::default());
    let mut transcript = Transcript::parse(&source.text, is_markdown).map_err(placed)?;
    let inputs = transcript.exchanges().count();
    if inputs == 0 {
        let no_input = Diagnostic::new(ErrorKind::Io, format!("`{}` has no input", path.display()));
        return if is_markdown && !source.text.contains("```dlal-session") {
            Ok(None)
        } else {
            Err(no_input)
        };
    }
    let (setup, folder) = setup.of_transcript(transcript.comments()).map_err(placed)?;
    let mut session = setup.session(Rc::new(Sandbox::default()), terminal.clone());
    session.begin(Mode::Run, &path.parent().unwrap_or(Path::new("")).join(folder));

    let (mut driver, mut mismatches) =
        (Driver::new(session, &setup, terminal.clone())?, Vec::new());
    for exchange in transcript.exchanges() {
        let actual = output(&mut driver, exchange)?;
        if comparable(&actual) != comparable(&exchange.output) {
            let expected = std::mem::replace(&mut exchange.output, actual.clone());
            mismatches.push(Mismatch {
                line: exchange.line,
                input: exchange.input.clone(),
                expected,
                actual,
            });
        }
    }
    let blessed = bless && !mismatches.is_empty();
    if blessed {
        rewrite(path, &transcript.text()).map_err(|error| failure("write", path, &error))?;
    }
    Ok(Some(Report {
        ok: bless || mismatches.is_empty(),
        file: source.name.clone(),
        inputs,
        mismatches,
        blessed,
    }))
}

fn output(driver: &mut Driver, exchange: &Exchange) -> Result<String, Diagnostic> {
    let input =
        if exchange.is_empty_line() { driver.session.empty_line() } else { &exchange.input };
    let mut output = String::new();
    match driver.run_input(input, &mut |outcome, settings| {
        output += &Recorder::screen(outcome, settings, None)
    }) {
        Flow::Interrupted => Err(Diagnostic::new(ErrorKind::Interrupted, "interrupted")),
        Flow::Continue | Flow::Quit => Ok(output),
    }
}

/// The text without what editors change unasked.
fn comparable(output: &str) -> Vec<String> {
    let plain = |c| match c {
        '\u{a0}' | '\u{202f}' => ' ',
        '“' | '”' => '"',
        '‘' | '’' => '\'',
        _ => c,
    };
    output.trim_end().lines().map(|line| line.trim_end().chars().map(plain).collect()).collect()
}

/// In UTF-8, with the line ends and the byte-order mark that the file had.
fn rewrite(path: &Path, text: &str) -> std::io::Result<()> {
    let old = Disk.read(path, 1 << 16)?;
    let mark = if old.starts_with("\u{feff}".as_bytes()) { "\u{feff}" } else { "" };
    let line_end = if old.contains(&b'\r') && old.contains(&b'\n') { "\r\n" } else { "\n" };
    Disk.write(path, &format!("{mark}{}", text.replace('\n', line_end)))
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

fn show(report: &Report, console: &mut Console) {
    if !report.ok {
        console.fail();
    }
    if console.is_json() {
        return console.print(&(serde_json::to_string(report).expect("it is plain data") + "\n"));
    }
    let colour = console.options(&std::io::stdout()).colour;
    for Mismatch { line, input, expected, actual } in &report.mismatches {
        let changes = TextDiff::configure()
            .timeout(std::time::Duration::from_millis(200))
            .diff_lines(expected, actual);
        let changes: String = changes.iter_all_changes().map(|it| marked(it, colour)).collect();
        console.print(&format!(
            "{}:{line}: {}\n{changes}",
            report.file,
            input.lines().next().unwrap_or_default()
        ));
    }
    let result = match report.mismatches.len() {
        0 => "ok".to_owned(),
        count if report.blessed => format!("{} rewritten", counted(count, "output")),
        count => format!("{} changed", counted(count, "output")),
    };
    console.print(&format!("{}: {}, {result}\n", report.file, counted(report.inputs, "input")));
}
