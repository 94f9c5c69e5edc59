//! Where things are: definitions, references and symbols.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ls_types::*;

use super::lines::Lines;
use super::{Document, Server, files};
use crate::analysis::{Class, Heading, Symbol};
use crate::base::decode::with_padded_line_ends;
use crate::base::{Source, Span};
use crate::session::{Files, Home};

impl Server {
    /// As the editor knows the file, if it has it open.
    fn uri_of(&self, path: &Path) -> Option<Uri> {
        let identity = self.buffers.identity(path);
        let open = self.documents.iter().find(|(_, document)| document.path == identity);
        open.map(|(uri, _)| uri.clone()).or_else(|| Uri::from_file_path(identity))
    }

    /// Of what `find` finds in the file at `path`.
    pub(super) fn location(&self, path: &Path, find: impl Fn(&Source) -> Span) -> Option<Location> {
        let lines = Lines::new(self.buffers.text(path)?, self.client.encoding);
        let span = find(&Source::new("", with_padded_line_ends(lines.text())));
        Some(Location::new(self.uri_of(path)?, lines.range(span)))
    }

    pub(super) fn definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Option<GotoDefinitionResponse> {
        let place = params.text_document_position_params;
        let (document, offset) = self.at(&place)?;
        let (_, symbol) = document.analysis.symbol_at(offset)?;
        self.declaration(&symbol, &place.text_document.uri).map(GotoDefinitionResponse::Scalar)
    }

    /// In the `asker` if it can be, as a file may be open under two names.
    fn declaration(&self, symbol: &Symbol, asker: &Uri) -> Option<Location> {
        let Document { path: own, lines, analysis, .. } = self.document(asker)?;
        let find = |source: &Source| symbol.place(source);
        match symbol.home() {
            Home::File(path) if **path == *own => {
                Some(Location::new(asker.clone(), lines.range(find(analysis.source()))))
            }
            Home::File(path) => self.location(path, find),
            Home::Module(name) => self.location(&files::copy_of_module(*name)?, find),
            Home::Compiled | Home::Prompt => None,
        }
    }

    pub(super) fn references(&self, params: ReferenceParams) -> Option<Vec<Location>> {
        let (document, offset) = self.at(&params.text_document_position)?;
        let (span, symbol) = document.analysis.symbol_at(offset)?;
        let (asker, mut found) = (&params.text_document_position.text_document.uri, Vec::new());
        let name = document.analysis.source().slice(span);
        self.visit_users(&symbol, asker, &[name], |uri, Document { lines, analysis, .. }| {
            let places = analysis.references(&symbol).into_iter();
            found.extend(places.map(|span| Location::new(uri.clone(), lines.range(span))));
        });
        // That of a prelude name is in no file that was searched.
        if !params.context.include_declaration && !matches!(symbol.home(), Home::Module(_)) {
            let declaration = self.declaration(&symbol, asker);
            found.retain(|it| Some(it) != declaration.as_ref());
        }
        Some(found)
    }

    /// Visits each file that could see the symbol and has one of the `words`, once it is analysed.
    pub(super) fn visit_users(
        &self,
        symbol: &Symbol,
        asker: &Uri,
        words: &[&str],
        mut visit: impl FnMut(&Uri, &Document),
    ) {
        let is_global = matches!(symbol, Symbol::Global(..));
        let has_a_word = |text: &str| words.iter().any(|word| text.contains(word));
        let open = self
            .documents
            .iter()
            .filter(|(uri, it)| *uri == asker || is_global && has_a_word(it.lines.text()));
        open.for_each(|(uri, document)| visit(uri, document));
        if !is_global {
            return;
        }
        let home =
            if let Home::File(path) = symbol.home() { Some(path.to_path_buf()) } else { None };
        for (uri, mut document) in self.closed(home, has_a_word) {
            if document.analysis.resume().is_ok() {
                visit(&uri, &document);
            }
        }
    }

    /// The wanted source files that are not open: those of the workspace, and perhaps one more.
    fn closed(
        &self,
        more: Option<PathBuf>,
        is_wanted: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = (Uri, Document)> {
        let paths: BTreeSet<_> =
            files::sources_in(self.client.roots.clone()).into_iter().chain(more).collect();
        paths.into_iter().filter(|path| !self.buffers.is_open(path)).filter_map(move |path| {
            let text = self.buffers.text(&path).filter(|it| is_wanted(it))?;
            let lines = Lines::new(text, self.client.encoding);
            Some((self.uri_of(&path)?, Document::new(&self.session, &path, lines)))
        })
    }

    pub(super) fn outline(&self, params: DocumentSymbolParams) -> Option<DocumentSymbolResponse> {
        const KINDS: &str = "/textDocument/documentSymbol/symbolKind";
        let uri = params.text_document.uri;
        let document = self.document(&uri)?;
        Some(match self.client.nests_symbols() {
            true => self.nested(document.analysis.outline(), &document.lines, KINDS).into(),
            false => self.flat(&uri, document, KINDS, |it| it.item).into(),
        })
    }

    pub(super) fn search(&self, params: WorkspaceSymbolParams) -> Option<WorkspaceSymbolResponse> {
        let (query, mut found) = (params.query.to_lowercase(), Vec::new());
        let mut search = |uri: &Uri, document: &Document| {
            let symbols = self.flat(uri, document, "/workspace/symbol/symbolKind", |it| it.span);
            found.extend(symbols.into_iter().filter(|it| it.name.to_lowercase().contains(&query)));
        };
        self.documents.iter().for_each(|(uri, document)| search(uri, document));
        self.closed(None, |_| true).for_each(|(uri, document)| search(&uri, &document));
        Some(WorkspaceSymbolResponse::Flat(found))
    }

    /// `kinds` is the capability that lists those which the editor knows.
    fn kind(&self, class: Class, kinds: &str) -> SymbolKind {
        match class {
            Class::Type if self.client.knows(kinds, SymbolKind::STRUCT) => SymbolKind::STRUCT,
            Class::Type => SymbolKind::CLASS,
            Class::Constructor => SymbolKind::CONSTRUCTOR,
            _ => SymbolKind::FUNCTION,
        }
    }

    #[expect(deprecated, reason = "the protocol's struct has a field of that name")]
    fn flat(
        &self,
        uri: &Uri,
        document: &Document,
        kinds: &str,
        place: fn(&Heading) -> Span,
    ) -> Vec<SymbolInformation> {
        let symbol = |it: &Heading, container: Option<&Heading>| SymbolInformation {
            name: it.name.to_string(),
            kind: self.kind(it.class, kinds),
            location: Location::new(uri.clone(), document.lines.range(place(it))),
            container_name: container.map(|it| it.name.to_string()),
            tags: None,
            deprecated: None,
        };
        let mut symbols = Vec::new();
        for heading in &document.analysis.outline() {
            symbols.push(symbol(heading, None));
            symbols.extend(heading.parts.iter().map(|it| symbol(it, Some(heading))));
        }
        symbols
    }

    #[expect(deprecated, reason = "the protocol's struct has a field of that name")]
    fn nested(&self, headings: Vec<Heading>, lines: &Lines, kinds: &str) -> Vec<DocumentSymbol> {
        let symbol = |it: Heading| DocumentSymbol {
            name: it.name.to_string(),
            detail: it.ty,
            kind: self.kind(it.class, kinds),
            range: lines.range(it.item),
            selection_range: lines.range(it.span),
            children: Some(self.nested(it.parts, lines, kinds)),
            tags: None,
            deprecated: None,
        };
        headings.into_iter().map(symbol).collect()
    }
}
