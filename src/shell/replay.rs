//! `dlal replay`: transcripts as tests.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use similar::TextDiff;

use super::arguments::Flags;
use super::console::Console;
use super::disk::{Disk, Sandbox};
use super::driver::{Driver, Flow};
use super::monitor::Terminal;
use super::transcript::{Exchange, Transcript};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, ErrorKind, Source, Span};
use crate::render;
use crate::session::{Files, INPUT, Mode, Script, Session, failure};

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

pub fn replay(
    paths: &[PathBuf],
    bless: bool,
    flags: &Flags,
    terminal: &Rc<Terminal>,
    console: &mut Console,
) {
    for path in paths {
        let mut files = Vec::new();
        let listed =
            if path.is_dir() { list(path, &mut files) } else { Ok(files.push(path.clone())) };
        let mut reports = listed
            .err()
            .map(Err)
            .into_iter()
            .chain(files.iter().filter_map(|file| {
                // A folder may hold Markdown that has no session.
                replay_file(file, bless, flags, terminal)
                    .transpose()
                    .or_else(|| (file == path).then(|| Err(nothing_in(file))))
            }))
            .peekable();
        if reports.peek().is_none() {
            console.show(&nothing_in(path).into(), &Default::default());
        }
        for report in reports {
            match report {
                Ok(report) => show(&report, console),
                Err(error) if error.kind == ErrorKind::Interrupted => {
                    return console.complain(&error);
                }
                Err(error) => console.show(&error.into(), &Default::default()),
            }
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
    flags: &Flags,
    terminal: &Rc<Terminal>,
) -> Result<Option<Report>, Diagnostic> {
    let (source, is_markdown) =
        ((&Disk as &dyn Files).source(path, path)?, has_extension(path, MARKDOWN));
    let mut transcript = Transcript::parse(&source.text, is_markdown)
        .map_err(|it| it.within(&source, Span::default()))?;
    let inputs = transcript.exchanges().count();
    if inputs == 0 {
        let no_input = Diagnostic::new(ErrorKind::Io, format!("`{}` has no input", path.display()));
        return if is_markdown && !source.text.contains("```dlal-session") {
            Ok(None)
        } else {
            Err(no_input)
        };
    }
    let files = Rc::new(Sandbox::default());
    let mut session = Session::new(files.clone(), terminal.clone());
    flags.apply(&mut session.settings);
    flags.load_prelude(&mut session)?;
    session.begin(Mode::Run, path.parent().unwrap_or(Path::new("")));

    let (mut driver, mut mismatches) = (Driver::new(session, files), Vec::new());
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
    let (script, mut output) =
        (Script::of_input(Rc::new(Source::new(INPUT, input))), String::new());
    match driver.run(&script, &mut |outcome, settings| {
        output += &render::screen(outcome, Driver::options(settings))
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

fn show(report: &Report, console: &mut Console) {
    if !report.ok {
        console.fail();
    }
    if console.is_json() {
        return console.print(&(serde_json::to_string(report).expect("it is plain data") + "\n"));
    }
    for Mismatch { line, input, expected, actual } in &report.mismatches {
        let changes = TextDiff::configure()
            .timeout(std::time::Duration::from_millis(200))
            .diff_lines(expected, actual);
        let changes: String =
            changes.iter_all_changes().map(|change| format!("{} {change}", change.tag())).collect();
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
