//! Standard output and standard error.

use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

use clap::ColorChoice;

use super::arguments::Flags;
use super::monitor::Terminal;
use super::status::{CLOSED_PIPE, FAILED};
use super::system::{self, Descriptor};
use crate::base::Diagnostic;
use crate::render::{self, Options};
use crate::session::commands::COMMANDS;
use crate::session::{Outcome, Reply, Settings};
use crate::syntax::advice;

/// Output is written in pieces of this size, so that Ctrl-C can stop it between them.
const PIECE: usize = system::PIPE_ROOM;

pub struct Console {
    pub terminal: Rc<Terminal>,
    json: bool,
    ascii: bool,
    colour: ColorChoice,
    /// Whether standard output is, which would otherwise be a system call for each item.
    is_on_terminal: bool,
    has_failed: bool,
}

impl Console {
    pub fn new(flags: &Flags, terminal: Rc<Terminal>) -> Self {
        Self {
            terminal,
            json: flags.json,
            ascii: flags.ascii,
            colour: flags.color,
            is_on_terminal: io::stdout().is_terminal(),
            has_failed: false,
        }
    }

    pub fn is_json(&self) -> bool {
        self.json
    }

    pub fn status(&self) -> u8 {
        if self.has_failed { FAILED } else { 0 }
    }

    pub fn fail(&mut self) {
        self.has_failed = true;
    }

    pub fn options(&self, stream: &impl IsTerminal) -> Options {
        self.options_for(stream.is_terminal())
    }

    /// Asked anew each time, as a window can be resized.
    fn options_for(&self, is_terminal: bool) -> Options {
        let is_set = |variable| std::env::var_os(variable).filter(|value| !value.is_empty());
        let colour = match self.colour {
            ColorChoice::Auto => {
                is_terminal
                    && is_set("NO_COLOR").is_none()
                    && is_set("TERM").is_none_or(|it| it != "dumb")
            }
            choice => choice == ColorChoice::Always,
        };
        let size = is_terminal.then(terminal_size::terminal_size).flatten();
        let width = size.map_or(Options::PLAIN.width, |(width, _)| usize::from(width.0).max(20));
        Options { width, ascii: self.ascii, colour, elide: is_terminal, recorded: false }
    }

    pub fn welcome(&mut self) {
        let message = format!("dlal {}: try `:tutorial` or `:help`", env!("CARGO_PKG_VERSION"));
        if !self.json && self.is_on_terminal {
            self.show(&Ok(Reply::done(message)).into(), &Settings::default());
        }
    }

    pub fn show(&mut self, outcome: &Outcome, settings: &Settings) {
        self.warn(outcome);
        let options = self.options_for(self.is_on_terminal);
        let options = Options { elide: options.elide && settings.elide, ..options };
        if let (Ok(Reply::Exported { text }), false) = (&outcome.result, self.json) {
            // Nothing may follow a document on standard output.
            self.print(text);
            self.print(if text.ends_with('\n') { "" } else { "\n" });
            return self.remark(outcome.notes.clone(), outcome.seconds);
        }
        let render =
            || if self.json { render::json(outcome) } else { render::answer(outcome, options) };
        match (self.terminal.rendering(settings.limits, render), &outcome.result) {
            (Err(error), _) => self.refuse(error),
            (Ok(text), Err(error)) if !self.json => {
                self.complain(error);
                self.print(&text);
            }
            (Ok(text), result) => {
                self.has_failed |= result.is_err();
                self.print(&text);
            }
        }
    }

    /// Reports an error that belongs to no item, in the way that one which does is reported.
    pub fn refuse(&mut self, error: Diagnostic) {
        self.show(&error.into(), &Settings::default());
    }

    /// Shows an outcome only if it failed, but its warnings in any case.
    pub fn show_trouble(&mut self, outcome: &Outcome, settings: &Settings) {
        if outcome.result.is_ok() { self.warn(outcome) } else { self.show(outcome, settings) }
    }

    /// Tells of each comment in `input` that was probably meant as a command. A comment is no
    /// item, so it has no line of JSON to carry this.
    pub fn note_comments(&mut self, input: &str) {
        let names = input.lines().filter_map(advice::hash_command);
        let is_command = |name: &&str| !self.json && COMMANDS.iter().any(|it| it.name == *name);
        let note = |name| format!("`#` starts a comment: the command is `:{name}`");
        let notes = names.filter(is_command).map(note).collect();
        self.remark(notes, None);
    }

    /// On standard error.
    fn remark(&mut self, notes: Vec<String>, seconds: Option<f64>) {
        if !notes.is_empty() || seconds.is_some() {
            let outcome = Outcome { notes, seconds, ..Ok(Reply::Skipped { skipped: true }).into() };
            self.write(&mut io::stderr(), &render::answer(&outcome, self.options(&io::stderr())));
        }
    }

    pub fn warn(&mut self, outcome: &Outcome) {
        if !outcome.warnings.is_empty() {
            self.write(&mut io::stderr(), &render::warnings(outcome, self.options(&io::stderr())));
        }
    }

    pub fn complain(&mut self, error: &Diagnostic) {
        self.fail();
        self.write(&mut io::stderr(), &render::error(error, self.options(&io::stderr())));
    }

    /// Every report ends here, so this is where the process ends once it has told of a Ctrl-C.
    pub fn print(&mut self, text: &str) {
        self.write(&mut io::stdout(), text);
        self.terminal.end_if_interrupted();
    }

    fn write(&mut self, stream: &mut (impl Write + Descriptor), mut text: &str) {
        self.terminal.clear();
        while !text.is_empty() {
            let (piece, rest) = text.split_at(text.floor_char_boundary(PIECE));
            self.terminal.wait_for_room(|| system::can_write(stream));
            // A line of JSON is of no use unless it is whole.
            let is_cut = !rest.is_empty() && !self.json && self.terminal.take_interruption();
            text = match is_cut {
                true if piece.contains('\x1b') => "\x1b[0m\n",
                true => "\n",
                false => rest,
            };
            self.has_failed |= is_cut;
            match stream.write_all(piece.as_bytes()).and_then(|()| stream.flush()) {
                Ok(()) => {}
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                    std::process::exit(CLOSED_PIPE.into())
                }
                Err(error) => {
                    let _ = writeln!(io::stderr(), "dlal: cannot write the output: {error}");
                    std::process::exit(FAILED.into());
                }
            }
        }
    }
}
