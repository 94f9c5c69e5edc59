//! The prompt.

mod complete;
mod highlight;
mod hint;

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::rc::Rc;

use etcetera::BaseStrategy;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, Cmd, ColorMode, CompletionType, Config, KeyCode, KeyEvent, Modifiers};

use super::console::{Console, warnings};
use super::driver::{Driver, Flow};
use super::transcript::continuation_prompt;
use crate::base::decode::with_plain_line_ends;
use crate::base::{Diagnostic, ErrorKind, Source};
use crate::session::{INPUT, Script, Session, failure};
use crate::syntax::items;

const HISTORY_LINES: usize = 10_000;
const REMEDY: &str = "press Up twice to get that item with this line added";

/// What completion and colouring know: the session as it was at the prompt.
struct Assistant {
    session: Session,
    colour: bool,
    /// Whether the line is final, so that no bracket is being matched.
    is_final: std::cell::Cell<bool>,
}

impl rustyline::Helper for Assistant {}
impl rustyline::validate::Validator for Assistant {}

struct Editor {
    editor: rustyline::Editor<Assistant, FileHistory>,
    history: Option<PathBuf>,
    /// The last input, with any lines that came too late to continue it.
    previous: String,
}

fn broken(error: ReadlineError) -> Diagnostic {
    Diagnostic::new(ErrorKind::Io, format!("cannot read the terminal: {error}"))
}

pub fn converse(driver: &mut Driver, console: &mut Console) -> Result<(), Diagnostic> {
    let colour = console.options(&io::stdout()).colour;
    let mut editor = Editor::new(colour).map_err(broken)?;
    loop {
        let session = driver.session.clone();
        editor.editor.set_helper(Some(Assistant { session, colour, is_final: false.into() }));
        let mut text = String::new();
        let read = console.terminal.prompting(|| editor.read(driver.session.prompt(), &mut text));
        // An item that was given up can be called back and mended.
        editor.remember(&text, console);
        match read {
            Ok(()) if text.trim().is_empty() => text = driver.session.empty_line().to_owned(),
            Ok(()) => {}
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                let message = "the terminal sent something that is not UTF-8";
                console.complain(&Diagnostic::new(ErrorKind::Io, message));
                continue;
            }
            Err(error) => return Err(broken(error)),
        }
        console.note_comments(&text);
        let show = &mut |outcome: &_, session: &Session| console.show(outcome, &session.settings);
        if driver.run_typed(&text, 1, REMEDY, show) == Flow::Quit {
            return Ok(());
        }
    }
}

impl Editor {
    fn new(colour: bool) -> rustyline::Result<Self> {
        // Where the answers go to a file, the prompt must still be seen.
        let behavior =
            if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm };
        let config = Config::builder()
            .max_history_size(HISTORY_LINES)?
            .behavior(behavior)
            .completion_type(CompletionType::List)
            .color_mode(if colour { ColorMode::Forced } else { ColorMode::Disabled });
        let mut editor = rustyline::Editor::with_config(config.build())?;
        editor.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::ALT), Cmd::Newline);
        let places = etcetera::choose_base_strategy().ok();
        let history = places
            .map(|it| it.state_dir().unwrap_or_else(|| it.data_dir()).join("dlal").join("history"));
        // The first session has none to load.
        let _ = history.as_ref().map(|path| editor.load_history(path));
        Ok(Self { editor, history, previous: String::new() })
    }

    /// Reads lines into `text` until the last item is finished, or an empty line says to stop.
    fn read(&mut self, prompt: &str, text: &mut String) -> rustyline::Result<()> {
        *text = with_plain_line_ends(&self.editor.readline(&format!("{prompt}> "))?);
        while Script::of_input(Rc::new(Source::new(INPUT, &**text))).is_unfinished() {
            match self.editor.readline(&continuation_prompt(prompt)) {
                Ok(line) if !line.is_empty() => text.extend(["\n", &with_plain_line_ends(&line)]),
                Ok(_) | Err(ReadlineError::Eof) => break,
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Writes the input down before it runs, in case the process does not outlive it.
    fn remember(&mut self, text: &str, console: &mut Console) {
        // A terminal that does not mark a paste delivers an item a line at a time.
        if items::starts_indented(text) && !self.previous.is_empty() {
            self.previous.extend(["\n", text.trim_end()]);
            let _ = self.editor.add_history_entry(&self.previous);
        } else if !text.lines().all(items::is_blank) {
            text.trim_end().clone_into(&mut self.previous);
        }
        let is_new = self.editor.add_history_entry(text.trim_end()).unwrap_or(false);
        let Some(path) = self.history.as_ref().filter(|_| is_new) else { return };
        let folder = path.parent().map_or(Ok(()), std::fs::create_dir_all);
        if let Err(error) =
            folder.and_then(|()| self.editor.append_history(path).map_err(io::Error::other))
        {
            let warning =
                failure("write", path, &error).note("this session's history will not be kept");
            console.warn(&warnings(vec![warning]));
            self.history = None;
        }
    }
}
