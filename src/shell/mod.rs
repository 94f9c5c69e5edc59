//! The command line, the prompt and transcripts: all that touches the terminal or the disk.

mod arguments;
mod batch;
mod console;
mod disk;
mod driver;
mod library;
mod lsp;
mod markdown;
mod monitor;
mod patch;
mod pipe;
mod prompt;
mod replay;
mod setup;
mod single;
mod status;
mod system;
mod transcript;
mod visual;

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::rc::Rc;

use clap::{CommandFactory, Parser};

use crate::base::Diagnostic;
use crate::base::decode::with_plain_line_ends;
use crate::base::host::with_deep_stack;
use crate::dialogue::{Driver, Flow};
use crate::session::{Mode, Outcome, Reply, Session, Settings, failure};
use crate::syntax::items;
use arguments::{Arguments, Subcommand};
use console::Console;
use disk::Watched;
use monitor::Terminal;
use setup::Setup;
use status::{FAILED, FALSE, TRUE};

/// Runs the `dlal` command. `allocated` gives the bytes that the process has allocated.
pub fn main(arguments: impl IntoIterator<Item = OsString>, allocated: fn() -> usize) -> ExitCode {
    match Arguments::try_parse_from(arguments).and_then(Arguments::checked) {
        Ok(arguments) => {
            let terminal = Terminal::new(allocated);
            let status = with_deep_stack(|| run(arguments, terminal.clone()));
            // A Ctrl-C that came too late to stop anything was still meant for the caller.
            terminal.take_interruption();
            terminal.end_if_interrupted();
            status.into()
        }
        // `--help` and `--version` come this way too, and succeed if they can be printed.
        Err(error) => match error.print() {
            Err(_) if error.exit_code() == 0 => FAILED.into(),
            _ => ExitCode::from(error.exit_code() as u8),
        },
    }
}

fn run(Arguments { files, items, flags, command }: Arguments, terminal: Rc<Terminal>) -> u8 {
    let mut console = Console::new(&flags, terminal.clone());
    let mut session = flags.setup.session(Rc::new(Watched::default()), terminal);
    match command {
        Some(Subcommand::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "dlal", &mut script);
            console.print(&String::from_utf8_lossy(&script));
        }
        Some(Subcommand::Lsp { .. }) => {
            match console.terminal.idling(|| lsp::serve(session, &flags.setup)) {
                Ok(status) => return status,
                Err(error) => console.refuse(error),
            }
        }
        Some(Subcommand::Verify { file, limits }) => {
            single::run(session, &file, limits, &mut console, |session, source, show| {
                show(session.verify(source));
            });
        }
        Some(Subcommand::Qbf { file, limits, emit }) => {
            let mut verdict = None;
            single::run(session, &file, limits, &mut console, |session, source, show| {
                let outcome = session.solve_formula(source, emit);
                if let Ok(Reply::Formula { value, .. }) = outcome.result {
                    verdict = Some(if value { TRUE } else { FALSE });
                }
                show(outcome);
            });
            if let (Some(status), 0) = (verdict, console.status()) {
                return status;
            }
        }
        Some(Subcommand::Tm { file, words, machine, limits, emit }) => {
            single::run(session, &file, limits, &mut console, |session, source, show| {
                session.run_machine(source, words, &machine.into(), emit, show);
            });
        }
        Some(Subcommand::Replay { options, paths }) => {
            replay::replay(&paths, options, &flags.setup, &mut console);
        }
        Some(Subcommand::Run { files }) => {
            drive(session, &flags.setup, &mut console, |driver, console| {
                batch::run(driver, &files, Mode::Run, console);
                Ok(())
            });
        }
        Some(Subcommand::Check { files }) => {
            drive(session, &flags.setup, &mut console, |driver, console| {
                batch::run(driver, &files, Mode::Check, console);
                Ok(())
            });
        }
        None if items.is_empty() && std::io::stdin().is_terminal() => {
            console.terminal.begin_conversation();
            session.attend();
            let has_ended_well = drive(session, &flags.setup, &mut console, |driver, console| {
                console.welcome();
                for path in &files {
                    load(driver, path, Console::show, console);
                }
                prompt::converse(driver, console).inspect(|()| finish(driver, console))
            });
            // Whoever was at the keyboard has seen the items that failed.
            return if has_ended_well { 0 } else { FAILED };
        }
        None => {
            session.attend();
            drive(session, &flags.setup, &mut console, |driver, console| {
                run_unattended(driver, &files, &items, console)
                    .inspect(|()| finish(driver, console))
            });
        }
    }
    console.status()
}

/// Gives `work` a driver for the session, and tells whether it came to its end.
fn drive(
    session: Session,
    setup: &Setup,
    console: &mut Console,
    work: impl FnOnce(&mut Driver, &mut Console) -> Result<(), Diagnostic>,
) -> bool {
    let ended = driver::start(session, setup, console.terminal.clone()).and_then(|mut driver| {
        let ended = work(&mut driver, console);
        // The process is about to end, and taking a large environment apart would only delay that.
        std::mem::forget(driver);
        ended
    });
    ended.map_err(|error| console.refuse(error)).is_ok()
}

/// Tells what the input left undone. That is no item, so it gets no line of JSON.
fn finish(driver: &mut Driver, console: &mut Console) {
    driver.session.finish().iter().for_each(|error| console.complain(error));
}

/// Loads the files, and then takes items from the arguments or else from a pipe.
fn run_unattended(
    driver: &mut Driver,
    files: &[PathBuf],
    items: &[String],
    console: &mut Console,
) -> Result<(), Diagnostic> {
    if files.iter().any(|path| load(driver, path, Console::show_trouble, console) != Flow::Continue)
    {
        return Ok(());
    }
    if items.is_empty() {
        return pipe::converse(driver, console);
    }
    for item in items {
        console.note_comments(item);
        let show = &mut |outcome: &_, session: &Session| console.show(outcome, &session.settings);
        if driver.run_input(&with_plain_line_ends(item), show) != Flow::Continue {
            break;
        }
    }
    Ok(())
}

/// Loads a file by the item that would, so that it can be recorded and reloaded.
fn load(
    driver: &mut Driver,
    path: &Path,
    show: fn(&mut Console, &Outcome, &Settings),
    console: &mut Console,
) -> Flow {
    let Some(name) = path.to_str().filter(|name| !name.contains(char::is_control)) else {
        let why = std::io::Error::other("its name cannot be typed");
        console.refuse(failure("load", path, &why).help("rename it, or use `dlal run`"));
        return Flow::Continue;
    };
    // `:load` would take these for an option, the home folder or a quote.
    let is_misleading = path.is_relative() && (name.contains('=') || name.starts_with(['~', '\'']));
    let name = if is_misleading { format!("./{name}") } else { name.to_owned() };
    let item = format!(":load {}", items::quoted(&name));
    driver.run_input(&item, &mut |outcome, session| show(console, outcome, &session.settings))
}
