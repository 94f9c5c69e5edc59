//! `dlal run` and `dlal check`: files that are read whole.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::console::Console;
use super::driver::{Driver, Flow};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, Source};
use crate::compile::Format;
use crate::session::{Files, Mode, Reply, Script};

pub fn run(driver: &mut Driver, files: &[PathBuf], mode: Mode, console: &mut Console) {
    for path in files {
        let script = match read(driver, path, console) {
            Ok(source) => Script::of_file(source),
            Err(error) => {
                console.refuse(error);
                continue;
            }
        };
        driver.session.begin(mode, path.parent().unwrap_or(Path::new("")));
        let (mut errors, is_quiet) = (0, mode == Mode::Check && !console.is_json());
        let flow = driver.run_file(&script, &mut |outcome, settings| {
            errors += usize::from(outcome.result.is_err());
            let has_holes =
                matches!(&outcome.result, Ok(Reply::Definition { holes, .. }) if !holes.is_empty());
            if is_quiet && !has_holes {
                console.show_trouble(outcome, settings)
            } else {
                console.show(outcome, settings)
            }
        });
        if is_quiet && flow != Flow::Interrupted {
            let (items, errors) = (counted(script.items.len(), "item"), counted(errors, "error"));
            console.print(&format!("{}: {items}, {errors}\n", script.source.name));
        }
        if flow != Flow::Continue {
            break;
        }
    }
}

fn read(driver: &Driver, path: &Path, console: &Console) -> Result<Rc<Source>, Diagnostic> {
    if let Some(subcommand) = subcommand_for(path) {
        return Err(Diagnostic::usage(format!("`{}` is not a source file", path.display()))
            .help(format!("`dlal {subcommand}` takes it")));
    }
    if path != "-" {
        return driver.session.files.source(path, path);
    }
    let whole = |most| {
        let mut bytes = Vec::new();
        console.terminal.idling(|| io::stdin().take(most).read_to_end(&mut bytes)).map(|_| bytes)
    };
    <dyn Files>::decoded(Path::new("standard input"), whole)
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
