//! What is said of the text: hovers, hints, completions and colours.

use ls_types::*;

use super::Server;
use crate::analysis::{self, Class};

/// How the protocol knows each class.
const CLASSES: [(Class, SemanticTokenType, CompletionItemKind); 13] = [
    (Class::Comment, SemanticTokenType::COMMENT, CompletionItemKind::TEXT),
    (Class::Keyword, SemanticTokenType::KEYWORD, CompletionItemKind::KEYWORD),
    (Class::Command, SemanticTokenType::MACRO, CompletionItemKind::KEYWORD),
    (Class::Operator, SemanticTokenType::OPERATOR, CompletionItemKind::OPERATOR),
    (Class::Number, SemanticTokenType::NUMBER, CompletionItemKind::VALUE),
    (Class::Quoted, SemanticTokenType::STRING, CompletionItemKind::VALUE),
    (Class::Hole, SemanticTokenType::VARIABLE, CompletionItemKind::VARIABLE),
    (Class::Module, SemanticTokenType::NAMESPACE, CompletionItemKind::MODULE),
    (Class::Definition, SemanticTokenType::FUNCTION, CompletionItemKind::FUNCTION),
    (Class::Constructor, SemanticTokenType::ENUM_MEMBER, CompletionItemKind::ENUM_MEMBER),
    (Class::Variable, SemanticTokenType::PARAMETER, CompletionItemKind::VARIABLE),
    (Class::Type, SemanticTokenType::TYPE, CompletionItemKind::STRUCT),
    (Class::TypeVariable, SemanticTokenType::TYPE_PARAMETER, CompletionItemKind::TYPE_PARAMETER),
];

fn row(class: Class) -> usize {
    CLASSES.iter().position(|it| it.0 == class).expect("each class has a row")
}

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend { token_types: CLASSES.map(|it| it.1).into(), token_modifiers: Vec::new() }
}

impl Server {
    pub(super) fn hover(&self, params: HoverParams) -> Option<Hover> {
        let (document, offset) = self.at(&params.text_document_position_params)?;
        let analysis::Hover { span, code, prose } = document.analysis.hover(offset)?;
        let (kind, code, prose) = match (self.client.reads_markdown(), code.join("\n")) {
            (true, code) => (
                MarkupKind::Markdown,
                format!("```dlal\n{code}\n```"),
                prose.iter().map(|it| escaped(it)).collect(),
            ),
            (false, code) => (MarkupKind::PlainText, code, prose),
        };
        let value = [vec![code], prose].concat().join("\n\n");
        let contents = HoverContents::Markup(MarkupContent { kind, value });
        Some(Hover { contents, range: Some(document.lines.range(span)) })
    }

    pub(super) fn hints(&self, params: InlayHintParams) -> Option<Vec<InlayHint>> {
        let document = self.document(&params.text_document.uri)?;
        let hints = document.analysis.hints(document.lines.span(params.range)).into_iter();
        let hints = hints.map(|hint| InlayHint {
            position: document.lines.position(hint.offset),
            label: hint.label.into(),
            kind: Some(InlayHintKind::TYPE),
            padding_left: Some(true),
            padding_right: None,
            text_edits: None,
            tooltip: None,
            data: None,
        });
        Some(hints.collect())
    }

    pub(super) fn completion(&self, params: CompletionParams) -> Option<CompletionResponse> {
        let (document, offset) = self.at(&params.text_document_position)?;
        let (typed, completions) = document.analysis.completions(offset);
        const KINDS: &str = "/textDocument/completion/completionItemKind";
        let said = |text: String| Some(text).filter(|it| !it.is_empty());
        let item = |it: analysis::Completion| CompletionItem {
            label: it.label,
            kind: Some(CLASSES[row(it.class)].2).filter(|kind| self.client.knows(KINDS, kind)),
            detail: said(it.detail),
            documentation: said(it.doc).map(Documentation::String),
            text_edit: Some(TextEdit::new(document.lines.range(typed), it.text).into()),
            ..CompletionItem::default()
        };
        let items = completions.into_iter().map(item).collect();
        // To an editor, `\lam` is no word, so it could not narrow the list itself.
        Some(match document.analysis.source().slice(typed).starts_with('\\') {
            true => CompletionList { is_incomplete: true, items }.into(),
            false => CompletionResponse::Array(items),
        })
    }

    pub(super) fn tokens(&self, params: SemanticTokensParams) -> Option<SemanticTokensResult> {
        let (document, mut last) = (self.document(&params.text_document.uri)?, Position::default());
        let token = |(span, class)| {
            let Range { start, end } = document.lines.range(span);
            let length =
                end.character.checked_sub(start.character).filter(|_| start.line == end.line)?;
            let before = std::mem::replace(&mut last, start);
            Some(SemanticToken {
                delta_line: start.line - before.line,
                delta_start: start.character
                    - if start.line == before.line { before.character } else { 0 },
                length,
                token_type: row(class) as u32,
                token_modifiers_bitset: 0,
            })
        };
        let data = document.analysis.classes().into_iter().filter_map(token).collect();
        Some(SemanticTokens { result_id: None, data }.into())
    }
}

/// A paragraph as Markdown in which only what stands between backticks means anything.
fn escaped(prose: &str) -> String {
    let (parts, mut markdown) = (prose.split('`').collect::<Vec<_>>(), String::new());
    let is_code = |at: usize| at % 2 == 1 && at + 1 < parts.len() && !parts[at].is_empty();
    for (at, part) in parts.iter().enumerate() {
        if is_code(at) {
            // Two spans with nothing between them would open a longer one.
            markdown += &format!("{}`{part}`", if markdown.ends_with('`') { " " } else { "" });
            continue;
        }
        if at > 0 && !is_code(at - 1) {
            markdown += "\\`";
        }
        for c in part.chars() {
            if "\\*_[]<>&#~|!".contains(c) {
                markdown.push('\\');
            }
            markdown.push(c);
        }
    }
    markdown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_is_never_markup() {
        assert_eq!(escaped("`a * b` is <b>![x](y)"), r"`a * b` is \<b\>\!\[x\](y)");
        assert_eq!(escaped("``<b>` and `<i>"), r"\`\`\<b\>` and `\<i\>");
        assert_eq!(escaped("one ` alone <b>"), r"one \` alone \<b\>");
    }
}
