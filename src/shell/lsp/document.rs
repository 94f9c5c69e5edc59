//! A source file, as the editor counts its lines and as it is analysed.

use std::path::{Path, PathBuf};

use super::lines::Lines;
use crate::analysis::Analysis;
use crate::base::decode::with_padded_line_ends;
use crate::session::Session;

pub struct Document {
    /// The identity of its file.
    pub path: PathBuf,
    /// `None` if it is not open.
    pub version: Option<i32>,
    pub lines: Lines,
    pub analysis: Analysis,
}

impl Document {
    /// Its analysis has not started.
    pub fn new(session: &Session, path: &Path, lines: Lines) -> Self {
        let mut analysis = Analysis::new(session.clone(), path);
        analysis.edit(with_padded_line_ends(lines.text()));
        Self { path: session.files.identity(path), version: None, lines, analysis }
    }

    pub fn edit(&mut self, changes: Vec<ls_types::TextDocumentContentChangeEvent>) {
        for change in changes {
            self.lines = self.lines.edited(change.range, change.text);
        }
        self.analysis.edit(with_padded_line_ends(self.lines.text()));
    }
}
