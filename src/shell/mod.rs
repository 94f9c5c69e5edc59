//! The command line, the prompt and transcripts: all that touches the terminal or the disk.

mod arguments;
mod console;
pub mod disk;
mod driver;
mod editor;
mod monitor;
mod pipe;
mod replay;
mod transcript;

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;

use clap::{CommandFactory, Parser};

use crate::base::decode::with_plain_line_ends;
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, Source, guard};
use crate::compile;
use crate::session::{Files, INPUT, Mode, Outcome, Reply, Script, Session};
use arguments::{Arguments, Flags, Subcommand};
use console::Console;
use disk::Disk;
use driver::{Driver, Flow};
use monitor::Terminal;

/// Exit statuses. Solvers of formulas answer with the last two.
const FAILED: u8 = 1;
const TRUE: u8 = 10;
const FALSE: u8 = 20;

/// Runs the `dlal` command. `allocated` gives the bytes that the process has allocated.
pub fn main(arguments: impl IntoIterator<Item = OsString>, allocated: fn() -> usize) -> ExitCode {
    match Arguments::try_parse_from(arguments).and_then(Arguments::checked) {
        Ok(arguments) => guard::with_deep_stack(|| run(arguments, allocated)).into(),
        Err(error) => {
            // A closed pipe is no reason to say more.
            let _ = error.print();
            ExitCode::from(error.exit_code() as u8)
        }
    }
}

fn run(arguments: Arguments, allocated: fn() -> usize) -> u8 {
    let terminal = Terminal::new(allocated);
    let mut console = Console::new(&arguments.flags, terminal.clone());
    let mut session = Session::new(Rc::new(Disk), terminal.clone());
    arguments.flags.apply(&mut session.settings);
    let status = match arguments.command {
        Some(Subcommand::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "dlal", &mut script);
            console.print(&String::from_utf8_lossy(&script));
            None
        }
        Some(Subcommand::Verify { file }) => {
            console.show(&session.verify(&file), &session.settings);
            None
        }
        Some(Subcommand::Qbf { file, emit }) => {
            let outcome = session.solve_formula(&file, emit);
            console.show(&outcome, &session.settings);
            let Ok(Reply::Formula { value, .. }) = outcome.result else { return console.status() };
            Some(if value { TRUE } else { FALSE })
        }
        Some(Subcommand::Tm { file, words, clock, accept, blank, emit }) => {
            let (options, settings) =
                (compile::Options { clock, accept, blank }, session.settings.clone());
            session.run_machine(&file, words, &options, emit, &mut |outcome| {
                console.show(&outcome, &settings)
            });
            None
        }
        Some(Subcommand::Replay { bless, paths }) => {
            replay::replay(&paths, bless, &arguments.flags, &terminal, &mut console);
            None
        }
        Some(Subcommand::Run { files }) => {
            with_driver(session, &arguments.flags, &mut console, |driver, console| {
                run_files(driver, &files, Mode::Run, console)
            })
        }
        Some(Subcommand::Check { files }) => {
            with_driver(session, &arguments.flags, &mut console, |driver, console| {
                run_files(driver, &files, Mode::Check, console)
            })
        }
        None => with_driver(session, &arguments.flags, &mut console, |driver, console| {
            converse(driver, &arguments.files, &arguments.items, console)
        }),
    };
    status.unwrap_or(console.status())
}

fn with_driver(
    mut session: Session,
    flags: &Flags,
    console: &mut Console,
    work: impl FnOnce(&mut Driver, &mut Console) -> Option<u8>,
) -> Option<u8> {
    if let Err(error) = flags.load_prelude(&mut session) {
        console.complain(&error);
        return None;
    }
    let mut driver = Driver::new(session, Rc::new(Disk));
    let status = work(&mut driver, console);
    driver.session.finish().iter().for_each(|error| console.complain(error));
    // The process is about to end, and taking a large environment apart would only delay that.
    std::mem::forget(driver);
    status
}

/// `dlal run` and `dlal check`
fn run_files(
    driver: &mut Driver,
    files: &[PathBuf],
    mode: Mode,
    console: &mut Console,
) -> Option<u8> {
    for path in files {
        let script = match (&Disk as &dyn Files).source(path, path) {
            Ok(source) => Script::of_file(source),
            Err(error) => {
                console.show(&error.into(), &driver.session.settings);
                continue;
            }
        };
        driver.session.begin(mode, path.parent().unwrap_or(Path::new("")));
        let (mut errors, is_quiet) = (0, mode == Mode::Check && !console.is_json());
        let flow = driver.run(&script, &mut |outcome, settings| {
            errors += usize::from(outcome.result.is_err());
            let has_holes =
                matches!(&outcome.result, Ok(Reply::Definition { holes, .. }) if !holes.is_empty());
            if is_quiet && outcome.result.is_ok() && !has_holes {
                console.warn(outcome)
            } else {
                console.show(outcome, settings)
            }
        });
        if is_quiet {
            console.print(&format!(
                "{}: {}, {}\n",
                path.display(),
                counted(script.items.len(), "item"),
                counted(errors, "error")
            ));
        }
        if flow != Flow::Continue {
            break;
        }
    }
    None
}

/// Loads the files, and then takes items from the arguments, the keyboard or a pipe.
fn converse(
    driver: &mut Driver,
    files: &[PathBuf],
    items: &[String],
    console: &mut Console,
) -> Option<u8> {
    let is_interactive = items.is_empty() && std::io::stdin().is_terminal();
    if is_interactive {
        console.welcome();
    }
    let loads = files.iter().map(|path| (format!(":load \"{}\"", path.display()), !is_interactive));
    for (text, is_quiet) in
        loads.chain(items.iter().map(|item| (with_plain_line_ends(item), false)))
    {
        let script = Script::of_input(Rc::new(Source::new(INPUT, text)));
        let flow = driver.run(&script, &mut |outcome: &Outcome, settings| {
            if is_quiet && outcome.result.is_ok() {
                console.warn(outcome)
            } else {
                console.show(outcome, settings)
            }
        });
        if flow != Flow::Continue && !is_interactive {
            return None;
        }
    }
    let ended: Result<(), Diagnostic> = match (is_interactive, items.is_empty()) {
        (true, _) => editor::converse(driver, console),
        (false, true) => pipe::converse(driver, console),
        (false, false) => Ok(()),
    };
    ended
        .as_ref()
        .inspect_err(|error| console.complain(error))
        .ok()
        .filter(|()| is_interactive)
        .map(|()| 0)
}
