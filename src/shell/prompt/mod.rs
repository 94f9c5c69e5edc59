//! The prompt.

mod complete;
mod highlight;
mod hint;
mod history;
mod plain;

use std::io::{self, IsTerminal};
use std::rc::Rc;

use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{Behavior, Cmd, ColorMode, CompletionType, Config, KeyCode, KeyEvent, Modifiers};

use super::console::Console;
use super::monitor::Terminal;
use super::system;
use crate::base::decode::with_plain_line_ends;
use crate::base::{Diagnostic, ErrorKind};
use crate::dialogue::transcript::continuation_prompt;
use crate::dialogue::{Driver, Flow};
use crate::session::{Outcome, Script, Session, failure};
use crate::syntax::items;
use history::History;
use plain::Plain;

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
    editor: rustyline::Editor<Assistant, MemHistory>,
    /// What reads the lines instead, at a terminal where they cannot be edited.
    plain: Option<Plain>,
    history: Option<History>,
    /// The last input, with any lines that came too late to continue it.
    previous: String,
}

fn broken(error: ReadlineError) -> Diagnostic {
    Diagnostic::new(ErrorKind::Io, format!("cannot read the terminal: {error}"))
}

pub fn converse(driver: &mut Driver, console: &mut Console) -> Result<(), Diagnostic> {
    let colour = console.options(&io::stdout()).colour;
    let mut editor = Editor::new(colour, &console.terminal).map_err(broken)?;
    let mut has_asked = false;
    loop {
        let session = driver.session.clone();
        editor.editor.set_helper(Some(Assistant { session, colour, is_final: false.into() }));
        let mut text = String::new();
        let read = console.terminal.prompting(|| editor.read(driver.session.prompt(), &mut text));
        // An item that was given up can be called back and mended.
        editor.remember(&text, console);
        let is_second_try = std::mem::take(&mut has_asked);
        let mut may_end = |driver: &Driver, console: &mut Console| {
            has_asked = !is_second_try && warn_of_loss(&driver.session, console);
            !has_asked
        };
        match read {
            Ok(()) if text.trim().is_empty() => text = driver.session.empty_line().to_owned(),
            Ok(()) => {}
            Err(ReadlineError::Eof) if may_end(driver, console) => return Ok(()),
            Err(ReadlineError::Eof | ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                let message = "the terminal sent something that is not UTF-8";
                console.complain(&Diagnostic::new(ErrorKind::Io, message));
                continue;
            }
            Err(error) => return Err(broken(error)),
        }
        console.note_comments(&text);
        let show = &mut |outcome: &_, session: &Session| console.show(outcome, &session.settings);
        if driver.run_typed(&text, 1, REMEDY, show) == Flow::Quit && may_end(driver, console) {
            return Ok(());
        }
    }
}

/// Whether ending the session would lose a proof. If so, the user is told.
fn warn_of_loss(session: &Session, console: &mut Console) -> bool {
    let Some(proof) = session.unfinished_proof() else { return false };
    console.warn(&Outcome::of_warnings(vec![
        proof.help("to leave without it, `:quit` or press Ctrl-D again"),
    ]));
    true
}

impl Editor {
    fn new(colour: bool, terminal: &Rc<Terminal>) -> rustyline::Result<Self> {
        // Where the answers go to a file, the prompt must still be seen.
        let behavior =
            if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm };
        let config = Config::builder()
            .max_history_size(history::MOST_ENTRIES)?
            .behavior(behavior)
            .completion_type(CompletionType::List)
            .color_mode(if colour { ColorMode::Forced } else { ColorMode::Disabled })
            .build();
        let mut editor =
            rustyline::Editor::with_history(config.clone(), MemHistory::with_config(&config))?;
        editor.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::ALT), Cmd::Newline);
        let history = History::of_user();
        for entry in history.iter().flat_map(History::entries) {
            editor.add_history_entry(entry)?;
        }
        let plain = plain::is_needed().then(|| Plain::new(terminal.clone()));
        if plain.is_none() {
            // Without this the prompt still works, and only a `kill` leaves the terminal raw.
            let _ = system::restore_terminal_on_signals();
        }
        Ok(Self { editor, plain, history, previous: String::new() })
    }

    fn line(&mut self, prompt: &str) -> rustyline::Result<String> {
        match &mut self.plain {
            Some(plain) => plain.line(prompt),
            None => self.editor.readline(prompt),
        }
    }

    /// Reads lines into `text` until the last item is finished, or an empty line says to stop.
    fn read(&mut self, prompt: &str, text: &mut String) -> rustyline::Result<()> {
        *text = with_plain_line_ends(&self.line(&format!("{prompt}> "))?);
        while Script::of_text(&**text).is_unfinished() {
            match self.line(&continuation_prompt(prompt)) {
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
            self.add_to_history(&self.previous.clone(), console);
        } else if !text.lines().all(items::is_blank) {
            text.trim_end().clone_into(&mut self.previous);
        }
        self.add_to_history(text.trim_end(), console);
    }

    fn add_to_history(&mut self, entry: &str, console: &mut Console) {
        let is_new = self.editor.add_history_entry(entry).unwrap_or(false);
        let Some(history) = self.history.as_ref().filter(|_| is_new) else { return };
        if let Err(error) = history.add(entry) {
            let warning = failure("write", &history.path, &error)
                .note("this session's history will not be kept");
            console.warn(&Outcome::of_warnings(vec![warning]));
            self.history = None;
        }
    }
}
