//! Renaming, across the workspace. It is tried on a copy of the files before it is offered.

use std::path::PathBuf;
use std::rc::Rc;

use ls_types::*;

use super::files::Buffers;
use super::lines::Lines;
use super::{Document, Server};
use crate::analysis::Renaming;
use crate::base::Span;

const NOT_OPEN: &str = "the file is not open";

/// A file that has the old name or the new one in it.
struct Touched<'a> {
    uri: Uri,
    path: PathBuf,
    renaming: Renaming<'a>,
    renamed: String,
    edits: Vec<TextEdit>,
}

impl Server {
    pub(super) fn prepare_rename(
        &self,
        place: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>, String> {
        let (document, offset) = self.at(&place).ok_or(NOT_OPEN)?;
        let (span, _) = document.analysis.renamable(offset)?;
        Ok(Some(PrepareRenameResponse::Range(document.lines.range(span))))
    }

    pub(super) fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>, String> {
        let (place, new) = (&params.text_document_position, &*params.new_name);
        let (document, offset) = self.at(place).ok_or(NOT_OPEN)?;
        let (span, symbol) = document.analysis.renamable(offset)?;
        let (asker, old) = (&place.text_document.uri, document.analysis.source().slice(span));
        let mut files = Vec::new();
        self.visit_users(
            &symbol,
            asker,
            &[old, new],
            |uri, Document { path, lines, analysis, .. }| {
                let edit = |span| TextEdit::new(lines.range(span), new.to_owned());
                files.push(analysis.renaming(&symbol, new).map(|renaming| Touched {
                    uri: uri.clone(),
                    path: path.clone(),
                    renamed: renaming.applied_to(lines.text()),
                    edits: renaming.places.iter().copied().map(edit).collect(),
                    renaming,
                }));
            },
        );
        let refused = |why| format!("`{old}` is not renamed: {why}");
        let mut files: Vec<_> = files.into_iter().collect::<Result<_, _>>().map_err(refused)?;
        files.sort_by_key(|it| it.uri != *asker);
        self.rehearse(&files, span).map_err(refused)?;
        let edited = files.into_iter().filter(|it| !it.edits.is_empty());
        Ok(Some(WorkspaceEdit::new(edited.map(|it| (it.uri, it.edits)).collect())))
    }

    /// The first of the `files` has the old name at `span`.
    fn rehearse(&self, files: &[Touched], span: Span) -> Result<(), String> {
        let (buffers, mut session) = (Buffers::clone(&self.buffers), self.session.clone());
        files.iter().rev().for_each(|it| buffers.put(&it.path, &it.renamed));
        session.files = Rc::new(buffers);
        let mut symbol = None;
        for (position, Touched { path, renaming, renamed, .. }) in files.iter().enumerate() {
            let lines = Lines::new(renamed.clone(), self.client.encoding);
            let Document { mut analysis, .. } = Document::new(&session, path, lines);
            analysis.resume().map_err(|_| "the check was stopped")?;
            if position == 0 {
                let place = renaming.new_place_of(span);
                symbol = place.and_then(|it| analysis.symbol_at(it.start())).map(|it| it.1);
            }
            renaming.verify(&analysis, symbol.as_ref())?;
        }
        Ok(())
    }
}
