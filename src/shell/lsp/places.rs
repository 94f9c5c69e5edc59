//! Where things are: definitions, references and symbols.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ls_types::*;

use super::lines::Lines;
use super::{Document, Server, files};
use crate::analysis::{Analysis, Class, Heading, Symbol};
use crate::base::{Source, Span};
use crate::session::{Files, Home};

impl Server {
    /// As the editor knows the file, if it has it open.
    pub(super) fn uri_of(&self, path: &Path) -> Option<Uri> {
        let identity = self.buffers.identity(path);
        let open = self.documents.iter().find(|(_, document)| document.path == identity);
        open.map(|(uri, _)| uri.clone()).or_else(|| Uri::from_file_path(identity))
    }

    /// Of a span in the `source` that was read from `path`.
    pub(super) fn location(&self, path: &Path, source: &Source, span: Span) -> Option<Location> {
        let lines = Lines::new(source.text.clone(), self.client.encoding);
        Some(Location::new(self.uri_of(path)?, lines.range(span)))
    }

    pub(super) fn definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Option<GotoDefinitionResponse> {
        let (document, offset) = self.at(&params.text_document_position_params)?;
        let (_, symbol) = document.analysis.symbol_at(offset)?;
        self.declaration(&symbol).map(GotoDefinitionResponse::Scalar)
    }

    fn declaration(&self, symbol: &Symbol) -> Option<Location> {
        let (path, source) = match symbol.home() {
            Home::File(path) => match self.documents.iter().find(|(_, it)| it.path == **path) {
                Some((uri, Document { lines, analysis, .. })) => {
                    return Some(Location::new(
                        uri.clone(),
                        lines.range(symbol.place(analysis.source())),
                    ));
                }
                None => (path.to_path_buf(), self.session.files.source(path, path).ok()?),
            },
            Home::Module(name) => {
                files::copy_of_module(*name).map(|(path, it)| (path, it.into()))?
            }
            Home::Compiled | Home::Prompt => return None,
        };
        self.location(&path, &source, symbol.place(&source))
    }

    pub(super) fn references(&self, params: ReferenceParams) -> Option<Vec<Location>> {
        let (document, offset) = self.at(&params.text_document_position)?;
        let (_, symbol) = document.analysis.symbol_at(offset)?;
        let mut found = Vec::new();
        let mut search = |uri: &Uri, lines: &Lines, analysis: &Analysis| {
            let places = analysis.references(&symbol).into_iter();
            found.extend(places.map(|span| Location::new(uri.clone(), lines.range(span))));
        };
        if let Symbol::Global(key, _) = &symbol {
            self.documents.iter().for_each(|(uri, it)| search(uri, &it.lines, &it.analysis));
            let mut paths = self.closed_sources();
            paths.extend(self.closed(symbol.home()));
            for (uri, lines, mut analysis) in self.reading(paths, key.name().as_str()) {
                analysis.resume().ok()?;
                search(&uri, &lines, &analysis);
            }
        } else {
            search(
                &params.text_document_position.text_document.uri,
                &document.lines,
                &document.analysis,
            );
        }
        // That of a prelude name is in no file that was searched.
        if !params.context.include_declaration && !matches!(symbol.home(), Home::Module(_)) {
            let declaration = self.declaration(&symbol);
            found.retain(|it| Some(it) != declaration.as_ref());
        }
        Some(found)
    }

    fn closed(&self, home: &Home) -> Option<PathBuf> {
        let Home::File(path) = home else { return None };
        (!self.buffers.0.borrow().contains_key(&**path)).then(|| path.to_path_buf())
    }

    /// The source files of the workspace that are not open.
    fn closed_sources(&self) -> BTreeSet<PathBuf> {
        let sources = files::sources_in(self.client.roots.clone()).into_iter();
        sources.filter(|path| !self.buffers.0.borrow().contains_key(path)).collect()
    }

    /// Those of the files that have `word` in them, each with an analysis that has not started.
    fn reading(
        &self,
        paths: BTreeSet<PathBuf>,
        word: &str,
    ) -> impl Iterator<Item = (Uri, Lines, Analysis)> {
        paths.into_iter().filter_map(move |path| {
            let source =
                self.session.files.source(&path, &path).ok().filter(|it| it.text.contains(word))?;
            let mut analysis = Analysis::new(self.session.clone(), &path);
            analysis.edit(source.text.clone());
            Some((
                self.uri_of(&path)?,
                Lines::new(source.text.clone(), self.client.encoding),
                analysis,
            ))
        })
    }

    pub(super) fn outline(&self, params: DocumentSymbolParams) -> Option<DocumentSymbolResponse> {
        let document = self.document(&params.text_document.uri)?;
        Some(DocumentSymbolResponse::Nested(symbols(document.analysis.outline(), &document.lines)))
    }

    pub(super) fn search(&self, params: WorkspaceSymbolParams) -> Option<WorkspaceSymbolResponse> {
        let (query, mut found) = (params.query.to_lowercase(), Vec::new());
        let mut search = |uri: &Uri, lines: &Lines, analysis: &Analysis| {
            let outline = analysis.outline();
            let headings = outline.iter().flat_map(|it| [it].into_iter().chain(&it.parts));
            let headings = headings.filter(|it| it.name.as_str().to_lowercase().contains(&query));
            found.extend(headings.map(|it| WorkspaceSymbol {
                name: it.name.to_string(),
                kind: kind(it.class),
                location: OneOf::Left(Location::new(uri.clone(), lines.range(it.span))),
                tags: None,
                container_name: None,
                data: None,
            }));
        };
        self.documents.iter().for_each(|(uri, it)| search(uri, &it.lines, &it.analysis));
        self.reading(self.closed_sources(), "")
            .for_each(|(uri, lines, it)| search(&uri, &lines, &it));
        Some(WorkspaceSymbolResponse::Nested(found))
    }
}

fn kind(class: Class) -> SymbolKind {
    match class {
        Class::Type => SymbolKind::STRUCT,
        Class::Constructor => SymbolKind::CONSTRUCTOR,
        _ => SymbolKind::FUNCTION,
    }
}

#[expect(deprecated, reason = "the protocol's struct has a field of that name")]
fn symbols(headings: Vec<Heading>, lines: &Lines) -> Vec<DocumentSymbol> {
    let symbol = |it: Heading| DocumentSymbol {
        name: it.name.to_string(),
        detail: it.ty,
        kind: kind(it.class),
        range: lines.range(it.item),
        selection_range: lines.range(it.span),
        children: Some(symbols(it.parts, lines)),
        tags: None,
        deprecated: None,
    };
    headings.into_iter().map(symbol).collect()
}
