//! `dlal run` and `dlal check`: files that are read whole.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::console::Console;
use super::disk::{self, StandardInput};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, Source};
use crate::dialogue::{Driver, Flow};
use crate::foreign::Format;
use crate::session::{Files, Mode, Outcome, Script, Session};

pub fn run(driver: &mut Driver, files: &[PathBuf], mode: Mode, console: &mut Console) {
    for path in files {
        let script =
            match refuse_other_kinds(path).and_then(|()| read(&driver.session, path, console)) {
                Ok(source) => Script::of_file(source),
                Err(error) => {
                    console.refuse(error);
                    continue;
                }
            };
        driver.session.begin(mode, path.parent().unwrap_or(Path::new("")));
        let flow = run_file(driver, &script, mode, console);
        // A check is of every file, whatever one of them says.
        if flow == Flow::Quit && mode == Mode::Run {
            break;
        }
    }
}

fn run_file(driver: &mut Driver, script: &Script, mode: Mode, console: &mut Console) -> Flow {
    let is_quiet = mode == Mode::Check && !console.is_json();
    let (mut items, mut errors) = (0, 0);
    let mut show = |outcome: &Outcome, session: &Session| {
        errors += usize::from(outcome.result.is_err());
        if is_quiet {
            console.show_trouble(outcome, &session.settings)
        } else {
            console.show(outcome, &session.settings)
        }
    };
    let flow = driver.run_file(script, &mut |outcome, session| {
        items += 1;
        show(outcome, session);
    });
    for error in driver.session.finish() {
        show(&error.into(), &driver.session);
    }
    if mode == Mode::Check && items < script.items.len() {
        let left = counted(script.items.len() - items, "item");
        let warning = Diagnostic::usage(format!("`:quit` leaves {left} unchecked"));
        console.warn(&Outcome::of_warnings(vec![
            warning.within(&script.source, script.items[items - 1]),
        ]));
    }
    if is_quiet {
        let (items, errors) = (counted(items, "item"), counted(errors, "error"));
        console.print(&format!("{}: {items}, {errors}\n", script.source.name));
    }
    flow
}

fn refuse_other_kinds(path: &Path) -> Result<(), Diagnostic> {
    if let Some(subcommand) = subcommand_for(path) {
        return Err(Diagnostic::usage(format!("`{}` is not a source file", path.display()))
            .help(format!("`dlal {subcommand}` takes it")));
    }
    Ok(())
}

/// A file that the command line names, where `-` is standard input.
pub fn read(session: &Session, path: &Path, console: &Console) -> Result<Rc<Source>, Diagnostic> {
    if path != "-" {
        return session.argument(path);
    }
    let name = Path::new("standard input");
    // Whoever types the file is given all the time that it takes.
    if io::stdin().is_terminal() {
        let typed = |most| console.terminal.idling(|| disk::at_most(most, io::stdin()));
        return <dyn Files>::decoded(name, typed);
    }
    let piped = |most| disk::at_most(most, StandardInput);
    session.waiting_for(name, || <dyn Files>::decoded(name, piped))
}

/// The subcommand for a file whose extension shows that it is not source.
fn subcommand_for(path: &Path) -> Option<&'static str> {
    match (Format::of_path(path), path.extension()?.to_str()?) {
        (Some(Format::Qdimacs), _) => Some("qbf"),
        // Anything may be in a `.txt`.
        (Some(Format::Morphett), _) => None,
        (Some(_), _) => Some("tm"),
        (None, "transcript") => Some("replay"),
        (None, "json") => Some("verify"),
        (None, _) => None,
    }
}
