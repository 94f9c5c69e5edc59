//! The user's own editor, for `:edit`.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::base::{Diagnostic, ErrorKind};

/// Opens a file in `$VISUAL`, or else in `$EDITOR`, and waits until that ends.
pub fn edit(path: &Path) -> Result<(), Diagnostic> {
    let failed = |message: String| Diagnostic::new(ErrorKind::Io, message);
    let mut choices = ["VISUAL", "EDITOR"].into_iter().filter_map(|it| std::env::var(it).ok());
    let editor = choices.find(|editor| !editor.trim().is_empty()).ok_or_else(|| {
        failed("no editor is set".to_owned())
            .help("set `EDITOR` before dlal starts, as in `EDITOR=nano dlal`")
            .help("or edit the file in another window, and then `:reload`")
    })?;
    // The variable may have arguments and quotes, so a shell reads it. The path is only data.
    let mut command = Command::new("sh");
    command.arg("-c").arg(format!("{editor} \"$1\"")).arg("sh").arg(path);
    // Piped items and answers are not the editor's.
    if !io::stdin().is_terminal() {
        command.stdin(Stdio::null());
    }
    if !io::stdout().is_terminal() {
        command.stdout(io::stderr());
    }
    let cause = match command.status() {
        Ok(status) if status.success() => return Ok(()),
        Ok(status) => status.to_string(),
        Err(error) => error.to_string(),
    };
    Err(failed(format!("the editor `{editor}` failed ({cause})")).note("nothing was loaded"))
}
