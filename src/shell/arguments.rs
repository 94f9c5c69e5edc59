//! The command line.

use std::path::PathBuf;
use std::rc::Rc;

use clap::error::ErrorKind;
use clap::{ColorChoice, CommandFactory};

use super::setup::{self, Setup};
use crate::base::{Limit, Limits, guard};
use crate::foreign::Options;

/// A REPL for DLAL_B, a light linear type system whose programs are exactly PSPACE.
#[derive(clap::Parser)]
#[command(name = "dlal", version)]
pub struct Arguments {
    /// Files to load before the prompt
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// Run this item and exit; may be repeated
    #[arg(short = 'e', value_name = "ITEM", allow_hyphen_values = true)]
    pub items: Vec<String>,

    #[command(flatten)]
    pub flags: Flags,

    #[command(subcommand)]
    pub command: Option<Subcommand>,
}

#[derive(clap::Args)]
pub struct Flags {
    /// Answer each item with one line of JSON
    #[arg(long, global = true)]
    pub json: bool,

    /// Print only ASCII: `\`, `-o`, `=>`, `$` and so on
    #[arg(long, global = true)]
    pub ascii: bool,

    /// When to use colour; NO_COLOR is honoured too
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: ColorChoice,

    #[command(flatten)]
    pub setup: Setup,
}

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// Run files, and show the answer to each item
    Run {
        /// Source files; `-` is standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Type check files without evaluating them
    Check {
        /// Source files; `-` is standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Replay transcripts, and show where their output differs
    Replay {
        #[command(flatten)]
        options: ReplayFlags,
        /// Transcripts, Markdown files, or folders of them
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
    },
    /// Check a certificate with the kernel alone
    Verify {
        /// What `:export json` wrote; `-` is standard input
        file: PathBuf,
        #[command(flatten)]
        limits: LimitFlags,
    },
    /// Decide a QDIMACS or DIMACS formula as a typed term; exits 10 if true and 20 if false
    Qbf {
        /// The formula; `-` is standard input
        file: PathBuf,
        #[command(flatten)]
        limits: LimitFlags,
        /// Print the source of the term, and do not run it
        #[arg(long)]
        emit: bool,
    },
    /// Run a Turing machine as a typed term
    Tm {
        /// A Morphett (.txt), alternating (.atm), turingmachine.io (.yaml) or JFLAP (.jff) file;
        /// `-` is standard input
        file: PathBuf,
        /// The inputs; by default the file's own
        #[arg(value_name = "WORD")]
        words: Vec<String>,
        #[command(flatten)]
        machine: MachineFlags,
        #[command(flatten)]
        limits: LimitFlags,
        /// Print the source of the term, and do not run it
        #[arg(long)]
        emit: bool,
    },
    /// Serve an editor with the Language Server Protocol, on standard input and output
    Lsp {
        /// Some editors insist on saying so
        #[arg(long, hide = true)]
        stdio: bool,
        /// Likewise. The server ends with its input, so it need not watch that process
        #[arg(long = "clientProcessId", hide = true, value_name = "PID")]
        client_process_id: Option<String>,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell that will read it
        shell: clap_complete::Shell,
    },
}

#[derive(Clone, Copy, clap::Args)]
pub struct ReplayFlags {
    /// Rewrite the outputs to what they are now
    #[arg(long)]
    pub bless: bool,

    /// Compare the text of outputs, and not only their meaning
    #[arg(long)]
    pub exact: bool,
}

#[derive(Clone, clap::Args)]
pub struct MachineFlags {
    /// The most steps on an input of length n, such as "3*n^2+5"
    #[arg(long, value_name = "POLYNOMIAL")]
    clock: Option<String>,
    /// The start state, if it is not the format's usual one
    #[arg(long, value_name = "STATE")]
    start: Option<String>,
    /// The accepting state, if it is not the format's usual one
    #[arg(long, value_name = "STATE")]
    accept: Option<String>,
    /// The blank symbol, if it is not the format's usual one
    #[arg(long, value_name = "SYMBOL", allow_hyphen_values = true)]
    blank: Option<String>,
}

impl From<MachineFlags> for Options {
    fn from(MachineFlags { clock, start, accept, blank }: MachineFlags) -> Self {
        Self { clock, start, accept, blank }
    }
}

/// For the subcommands that read no items, and so no `:set`.
#[derive(clap::Args)]
pub struct LimitFlags {
    /// Change a limit, as in "simulation=5000000"; may be repeated
    #[arg(long = "limit", value_name = "KEY=N", value_parser = limit)]
    pub changes: Vec<(Limit, u64)>,
}

fn limit(text: &str) -> Result<(Limit, u64), String> {
    let (key, value) = text.split_once('=').unwrap_or((text, ""));
    let Some(which) = Limit::named(key) else {
        let keys: Vec<_> = Limit::ALL.iter().filter_map(|it| it.about().key).collect();
        return Err(format!("the keys are {}", keys.join(", ")));
    };
    Ok((which, setup::limit(which, value)?))
}

impl Arguments {
    pub fn checked(self) -> Result<Self, clap::Error> {
        if self.command.is_some() && !(self.items.is_empty() && self.files.is_empty()) {
            let message = "a subcommand takes no -e, and no file before it";
            return Err(Self::command().error(ErrorKind::ArgumentConflict, message));
        }
        if let Some(Subcommand::Tm { machine, .. }) = &self.command {
            let options = Options::from(machine.clone());
            guard::run(Limits::default(), Rc::new(guard::Unattended), || options.check()).map_err(
                |error| {
                    let help: String =
                        error.help.iter().map(|it| format!("\n\n  tip: {it}")).collect();
                    clap::Error::raw(
                        ErrorKind::ValueValidation,
                        format!("{}{help}\n", error.message),
                    )
                },
            )?;
        }
        Ok(self)
    }
}
