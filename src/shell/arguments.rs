//! The command line.

use std::path::PathBuf;

use clap::{ColorChoice, CommandFactory};

use super::replay;
use super::setup::Setup;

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
        options: replay::Options,
        /// Transcripts, Markdown files, or folders of them
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
    },
    /// Check a certificate with the kernel alone
    Verify {
        /// What `:export json` wrote
        file: PathBuf,
    },
    /// Decide a QDIMACS or DIMACS formula as a typed term; exits 10 if true and 20 if false
    Qbf {
        /// The formula
        file: PathBuf,
        /// Print the source of the term, and do not run it
        #[arg(long)]
        emit: bool,
    },
    /// Run a Turing machine as a typed term
    Tm {
        /// A Morphett (.txt), alternating (.atm), turingmachine.io (.yaml) or JFLAP (.jff) file
        file: PathBuf,
        /// The inputs; by default the file's own
        #[arg(value_name = "WORD")]
        words: Vec<String>,
        /// The most steps on an input of length n, such as "3*n^2+5"
        #[arg(long, value_name = "POLYNOMIAL")]
        clock: Option<String>,
        /// The accepting state, if it is not the format's usual one
        #[arg(long, value_name = "STATE")]
        accept: Option<String>,
        /// The blank symbol, if it is not the format's usual one
        #[arg(long, value_name = "SYMBOL", allow_hyphen_values = true)]
        blank: Option<String>,
        /// Print the source of the term, and do not run it
        #[arg(long)]
        emit: bool,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell that will read it
        shell: clap_complete::Shell,
    },
}

impl Arguments {
    pub fn checked(self) -> Result<Self, clap::Error> {
        if self.command.is_some() && !(self.items.is_empty() && self.files.is_empty()) {
            let message = "a subcommand takes no -e, and no file before it";
            return Err(Self::command().error(clap::error::ErrorKind::ArgumentConflict, message));
        }
        Ok(self)
    }
}
