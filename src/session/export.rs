//! `:export`: its options, its format and its file.

use super::call::SWITCHES;
use super::{Answer, Call, Reply, Session};
use crate::draw::Wrapping;
use crate::explore::{Content, FORMATS, Request, format_of};

impl Session {
    /// `:export [OPTION=yes…] [FORMAT] [FILE]`
    pub(super) fn export(&mut self, mut call: Call) -> Answer {
        let early = call.switches(SWITCHES)?;
        let format = format(&mut call)?;
        let late = call.switches(SWITCHES)?;
        let [force, whole, lemmas, here, path, fragment] =
            std::array::from_fn(|key| early[key] || late[key]);
        let file = if call.is_empty() { None } else { Some(call.path()?) };
        let wrapping = if fragment { Wrapping::Fragment } else { Wrapping::Document };
        let request = Request { format: &format, whole, lemmas, here, path, wrapping };
        let export = self.explorer()?.export(request, self.scope(), self.settings.explorers)?;
        self.notes.extend(export.notes);
        let (text, file) = match (export.content, file) {
            (Content::Document(text), None) => return Ok(Reply::Exported { text }),
            (Content::Figure(text), None) => return Ok(Reply::Drawn { text }),
            (Content::Document(text), Some(file)) => (text, file),
            (Content::Figure(figure), Some(file)) => (figure.text(), file),
        };
        self.write(&file, &text, force)?;
        Ok(Reply::done(format!("wrote `{}`", file.display())))
    }
}

/// Takes the format from the front. If a file stands there instead, its extension gives the format.
fn format(call: &mut Call) -> Answer<String> {
    let mut rest = *call;
    let word = rest.word().ok_or_else(|| call.misused("needs a format or a file"))?;
    // In `:export tikz a.tex` the format is wrong, and there is no file `tikz a.tex`.
    rest.switches(SWITCHES)?;
    let is_file = word.text.contains('.') && rest.is_empty() || word.text.starts_with('\'');
    if !is_file {
        call.word();
        return Ok(word.text);
    }
    let file = call.path()?;
    format_of(&file).map(String::from).ok_or_else(|| {
        let known: Vec<_> = FORMATS.iter().map(|(_, it)| format!("`.{}`", it[0])).collect();
        call.misused(format!("cannot tell a format from `{}`", file.display()))
            .note(format!("the extensions that it knows are {}", known.join(", ")))
    })
}
