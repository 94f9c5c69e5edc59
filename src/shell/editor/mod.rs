//! The prompt.

mod complete;
mod highlight;

use std::path::PathBuf;
use std::rc::Rc;

use etcetera::BaseStrategy;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config};

use super::console::Console;
use super::driver::{Driver, Flow};
use crate::base::decode::with_plain_line_ends;
use crate::base::{Diagnostic, ErrorKind, Source};
use crate::session::{INPUT, Outcome, Reply, Script, Session, failure};

const HISTORY_LINES: usize = 10_000;

/// What completion and colouring know: the session as it was at the prompt.
struct Assistant {
    session: Session,
    /// Whether the line is final, so that no bracket is being matched.
    is_final: std::cell::Cell<bool>,
}

impl rustyline::Helper for Assistant {}
impl rustyline::validate::Validator for Assistant {}
impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}

struct Editor {
    editor: rustyline::Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
}

fn broken(error: ReadlineError) -> Diagnostic {
    Diagnostic::new(ErrorKind::Io, format!("cannot read the terminal: {error}"))
}

pub fn converse(driver: &mut Driver, console: &mut Console) -> Result<(), Diagnostic> {
    let mut editor = Editor::new(console.options(&std::io::stdout()).colour).map_err(broken)?;
    let mut has_answered = false;
    loop {
        editor.editor.set_helper(Some(Assistant {
            session: driver.session.clone(),
            is_final: false.into(),
        }));
        let text = match console.terminal.waiting(false, || editor.read(driver.session.prompt())) {
            Ok(text) if text.trim().is_empty() => driver.session.empty_line().to_owned(),
            Ok(text) => {
                editor.remember(&text, console);
                text
            }
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                console.complain(&Diagnostic::new(
                    ErrorKind::Io,
                    "the terminal sent something that is not UTF-8",
                ));
                continue;
            }
            Err(error) => return Err(broken(error)),
        };
        let script = Script::of_input(Rc::new(Source::new(INPUT, text)));
        let follows_an_answer = std::mem::replace(&mut has_answered, true);
        if driver.run_typed(&script, follows_an_answer, &mut |outcome, settings| {
            console.show(outcome, settings)
        }) == Flow::Quit
        {
            return Ok(());
        }
    }
}

impl Editor {
    fn new(colour: bool) -> rustyline::Result<Self> {
        let config = Config::builder()
            .max_history_size(HISTORY_LINES)?
            .completion_type(CompletionType::List)
            .color_mode(if colour { ColorMode::Forced } else { ColorMode::Disabled });
        let mut editor = rustyline::Editor::with_config(config.build())?;
        let places = etcetera::choose_base_strategy().ok();
        let history = places
            .map(|it| it.state_dir().unwrap_or_else(|| it.data_dir()).join("dlal").join("history"));
        // The first session has none to load.
        let _ = history.as_ref().map(|path| editor.load_history(path));
        Ok(Self { editor, history })
    }

    /// Reads lines until the last item is finished, or an empty line says to stop.
    fn read(&mut self, prompt: &str) -> rustyline::Result<String> {
        let mut text = with_plain_line_ends(&self.editor.readline(&format!("{prompt}> "))?);
        while Script::of_input(Rc::new(Source::new(INPUT, &*text))).is_unfinished() {
            match self.editor.readline(&format!("{:>width$} ", "...", width = prompt.len() + 1)) {
                Ok(line) if !line.is_empty() => {
                    text += &format!("\n{}", with_plain_line_ends(&line))
                }
                Ok(_) | Err(ReadlineError::Eof) => break,
                Err(error) => return Err(error),
            }
        }
        Ok(text)
    }

    /// Writes the input down before it runs, in case the process does not outlive it.
    fn remember(&mut self, text: &str, console: &mut Console) {
        let _ = self.editor.add_history_entry(text.trim_end());
        let Some(path) = &self.history else { return };
        let folder = path.parent().map_or(Ok(()), std::fs::create_dir_all);
        if let Err(error) =
            folder.and_then(|()| self.editor.append_history(path).map_err(std::io::Error::other))
        {
            let warnings = vec![
                failure("write", path, &error).note("this session's history will not be kept"),
            ];
            console.warn(&Outcome { warnings, ..Ok(Reply::Quit {}).into() });
            self.history = None;
        }
    }
}
