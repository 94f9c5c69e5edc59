//! Lines from a terminal on which the editor cannot draw.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Read, Write};
use std::rc::Rc;

use rustyline::error::ReadlineError;

use crate::shell::monitor::Terminal;
use crate::shell::system;

/// The values of `TERM` at which rustyline gives up.
const DUMB: [&str; 3] = ["dumb", "cons25", "emacs"];

/// Whether rustyline would ignore Ctrl-C, or put its prompts among the answers.
pub fn is_needed() -> bool {
    let name = std::env::var("TERM").unwrap_or_default();
    DUMB.iter().any(|dumb| dumb.eq_ignore_ascii_case(&name)) || screen().is_none()
}

fn screen() -> Option<Box<dyn Write>> {
    if io::stdout().is_terminal() {
        return Some(Box::new(io::stdout()));
    }
    Some(Box::new(File::options().write(true).open(system::TERMINAL).ok()?))
}

pub struct Plain {
    keyboard: BufReader<Keyboard>,
    screen: Box<dyn Write>,
}

impl Plain {
    pub fn new(terminal: Rc<Terminal>) -> Self {
        // As much as standard input's own buffer or more, so that no key is left there unseen.
        let keyboard = BufReader::with_capacity(1 << 16, Keyboard(terminal));
        Self { keyboard, screen: screen().unwrap_or_else(|| Box::new(io::stderr())) }
    }

    pub fn line(&mut self, prompt: &str) -> rustyline::Result<String> {
        self.show(prompt)?;
        let mut line = String::new();
        let read = self.keyboard.read_line(&mut line);
        let is_interrupted = self.keyboard.get_ref().0.is_pressed();
        if is_interrupted || matches!(read, Ok(0)) {
            self.show("\n")?;
            return Err(if is_interrupted {
                ReadlineError::Interrupted
            } else {
                ReadlineError::Eof
            });
        }
        read?;
        Ok(line.trim_end_matches(['\n', '\r']).to_owned())
    }

    fn show(&mut self, text: &str) -> io::Result<()> {
        self.screen.write_all(text.as_bytes()).and_then(|()| self.screen.flush())
    }
}

/// Standard input, which seems to end when Ctrl-C is pressed.
struct Keyboard(Rc<Terminal>);

impl Read for Keyboard {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let has_keys = system::can_read(&io::stdin());
            if self.0.is_pressed() {
                return Ok(0);
            }
            if has_keys {
                return io::stdin().read(buffer);
            }
        }
    }
}
