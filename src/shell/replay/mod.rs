//! `dlal replay`: transcripts as tests.

mod answer;
mod meaning;
mod report;
mod screen;

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::arguments::ReplayFlags;
use super::console::Console;
use super::disk::{self, Disk, Sandbox};
use super::driver;
use super::monitor::Terminal;
use super::patch::{Edit, patched};
use super::setup::Setup;
use super::transcript::{Exchange, Transcript};
use crate::base::{Diagnostic, ErrorKind, Limits, Span, guard};
use crate::dialogue::{Driver, Flow, Recorder};
use crate::session::{Files, Mode, failure};
use meaning::Output;
use report::{Mismatch, Report};

pub fn replay(paths: &[PathBuf], flags: ReplayFlags, setup: &Setup, console: &mut Console) {
    for path in paths {
        let (mut files, mut has_transcript) = (Vec::new(), false);
        if !path.is_dir() {
            files.push(path.clone());
        } else if let Err(error) = list(path, &mut files) {
            console.refuse(error);
        }
        for file in files {
            match replay_file(&file, flags, setup, &console.terminal) {
                Ok(None) => continue,
                Ok(Some(report)) => report.show(console),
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
        // A link that leads nowhere is listed, so that it fails.
        let is_file = path.is_file() || !path.exists();
        if path.is_dir() && !is_hidden && !path.is_symlink() && !path.join("CACHEDIR.TAG").exists()
        {
            list(&path, found)?;
        } else if is_file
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
    flags: ReplayFlags,
    setup: &Setup,
    terminal: &Rc<Terminal>,
) -> Result<Option<Report>, Diagnostic> {
    let files = Rc::new(Sandbox::default());
    let mut bytes = Vec::new();
    let read = |most| Disk.read(path, most).inspect(|read| bytes.clone_from(read));
    let source = setup
        .session(files.clone(), terminal.clone())
        .waiting_for(path, || <dyn Files>::decoded(path, read))?;
    let placed = |error: Diagnostic| error.within(&source, Span::default());
    let parse = || Transcript::parse(&source, has_extension(path, MARKDOWN));
    let parsed = guard::run(Limits::default(), terminal.clone(), parse).map_err(placed)?;
    let Some(transcript) = parsed else { return Ok(None) };
    let inputs = transcript.exchanges.len();
    if inputs == 0 {
        return Err(Diagnostic::new(ErrorKind::Io, format!("`{}` has no input", path.display())));
    }
    let (setup, folder) = setup.of_transcript(transcript.heading.into_iter()).map_err(placed)?;
    let mut session = setup.session(files.clone(), terminal.clone());
    session.begin(Mode::Run, &path.parent().unwrap_or(Path::new("")).join(folder));
    let mut driver = driver::start(session, &setup, terminal.clone())?;

    let (mut mismatches, mut reworded, mut partial, mut edits) = (Vec::new(), 0, 0, Vec::new());
    for exchange in transcript.exchanges {
        for (name, text) in &exchange.files {
            files.put(&driver.session.resolve(Path::new(name)), text);
        }
        let outputs = run(&mut driver, &exchange)?;
        let actual = text_of(&outputs);
        if screen::tidied(&actual) == screen::tidied(&exchange.output) {
            continue;
        }
        edits.push(exchange.answered(&actual));
        let Exchange { line, input, output: expected, .. } = exchange;
        match change(&expected, outputs, flags, terminal)? {
            Change::Wording => reworded += 1,
            Change::Digest => partial += 1,
            Change::Meaning => mismatches.push(Mismatch { line, input, expected, actual }),
        }
    }
    let blessed = flags.bless && !edits.is_empty();
    if blessed {
        rewrite(path, &bytes, &edits).map_err(|error| failure("write", path, &error))?;
    }
    let ok = flags.bless || mismatches.is_empty();
    Ok(Some(Report {
        ok,
        file: source.name.clone(),
        inputs,
        mismatches,
        reworded,
        partial,
        blessed,
    }))
}

/// How an output differs from the one that was recorded.
enum Change {
    Wording,
    /// None was recorded, and the two agree up to the cut.
    Digest,
    /// Under `--exact`, wording counts as this too.
    Meaning,
}

fn change(
    recorded: &str,
    mut outputs: Vec<Output>,
    flags: ReplayFlags,
    terminal: &Rc<Terminal>,
) -> Result<Change, Diagnostic> {
    let mut harmless = Change::Wording;
    // A terminal shows no digest, and early releases recorded none.
    if !screen::has_digest(recorded) && outputs.iter().any(|it| screen::has_digest(it.text())) {
        outputs.iter_mut().for_each(Output::drop_digest);
        if screen::tidied(&text_of(&outputs)) == screen::tidied(recorded) {
            return Ok(Change::Digest);
        }
        harmless = Change::Digest;
    }
    let is_same = !flags.exact && meaning::is_same(recorded, &outputs, terminal.clone())?;
    Ok(if is_same { harmless } else { Change::Meaning })
}

fn text_of(outputs: &[Output]) -> String {
    outputs.iter().map(Output::text).collect()
}

/// The output of each item in an input.
fn run(driver: &mut Driver, exchange: &Exchange) -> Result<Vec<Output>, Diagnostic> {
    let input =
        if exchange.is_empty_line() { driver.session.empty_line() } else { &exchange.input };
    let (mut outputs, mut scope) = (Vec::new(), driver.session.scope().clone());
    let flow = driver.run_input(input, &mut |outcome, session| {
        let text = Recorder::screen(outcome, &session.settings, None);
        let before = std::mem::replace(&mut scope, session.scope().clone());
        outputs.push(Output::new(text, outcome, before));
    });
    match flow {
        Flow::Interrupted => Err(Diagnostic::new(ErrorKind::Interrupted, "interrupted")),
        Flow::Continue | Flow::Quit => Ok(outputs),
    }
}

/// Edits a file that held `old` when it was read.
fn rewrite(path: &Path, old: &[u8], edits: &[Edit]) -> io::Result<()> {
    if !path.is_file() || Disk.read(path, old.len() as u64 + 1)? != old {
        return Err(io::Error::other("it no longer holds what was replayed"));
    }
    let new = patched(old, edits).ok_or_else(|| {
        io::Error::other("its encoding cannot hold the new outputs; save it as UTF-8")
    })?;
    disk::replace(path, &new)
}
