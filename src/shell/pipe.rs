//! Items from a pipe. Each is answered as soon as it is finished.

use std::io::{self, BufRead, Read};
use std::path::Path;

use super::console::Console;
use crate::base::decode::decode;
use crate::base::{Diagnostic, Limit};
use crate::dialogue::{Driver, Flow};
use crate::session::{Session, Unfinished, failure};
use crate::syntax::items;
use crate::syntax::unfinished::Progress;

const REMEDY: &str = "to keep an item open, end its line with `=` or an open bracket";

pub fn converse(driver: &mut Driver, console: &mut Console) -> Result<(), Diagnostic> {
    console.terminal.begin_conversation();
    let mut pipe = Pipe { driver, console, text: String::new(), first_line: 1, item: None };
    let mut is_first = true;
    while let Some(lines) = pipe.console.terminal.idling(|| read(is_first, pipe.text.len()))? {
        is_first = false;
        for line in lines.split_inclusive('\n') {
            if pipe.take(line) == Flow::Quit {
                return Ok(());
            }
        }
    }
    pipe.answer();
    Ok(())
}

/// The next line, given that `held` bytes are not answered yet. Input in UTF-16 has no lines
/// until it is decoded, so it is read whole.
fn read(is_first: bool, held: usize) -> Result<Option<String>, Diagnostic> {
    let failed = |error: io::Error| failure("read", Path::new("standard input"), &error);
    let mebibytes = Limit::Source.about().default;
    let room = ((mebibytes << 20) + 1).saturating_sub(held as u64);
    let (mut input, mut bytes) = (io::stdin().lock().take(room), Vec::new());
    input.read_until(b'\n', &mut bytes).map_err(failed)?;
    if is_first && (bytes.contains(&0) || bytes.starts_with(&[0xff, 0xfe])) {
        input.read_to_end(&mut bytes).map_err(failed)?;
    }
    if input.limit() == 0 {
        return Err(Limit::Source.passed(mebibytes));
    }
    if bytes.is_empty() {
        return Ok(None);
    }
    // Later on, a zero byte is the fault of one item, and the parser points at it.
    let text = match !is_first && bytes.contains(&0) {
        true => String::from_utf8_lossy(&bytes).into(),
        false => decode(&bytes).map_err(|why| failed(io::Error::other(why)))?,
    };
    Ok(Some(text))
}

struct Pipe<'a> {
    driver: &'a mut Driver,
    console: &'a mut Console,
    /// The lines since the last answer.
    text: String,
    first_line: usize,
    item: Option<Unfinished>,
}

impl Pipe<'_> {
    fn take(&mut self, line: &str) -> Flow {
        if self.item.as_ref().is_some_and(|item| !item.takes(line)) && self.answer() == Flow::Quit {
            return Flow::Quit;
        }
        self.text += line;
        match &mut self.item {
            Some(item) => item.feed(line),
            None if items::is_blank(line) => return Flow::Continue,
            None => self.item = Some(Unfinished::new(line)),
        }
        match self.item.as_ref().map(Unfinished::progress) {
            Some(Progress::Finished) => self.answer(),
            Some(Progress::Branches) if line.trim().is_empty() => self.answer(),
            _ => Flow::Continue,
        }
    }

    fn answer(&mut self) -> Flow {
        let (text, first_line) = (std::mem::take(&mut self.text), self.first_line);
        self.first_line += text.matches('\n').count();
        self.item = None;
        self.console.note_comments(&text);
        let show =
            &mut |outcome: &_, session: &Session| self.console.show(outcome, &session.settings);
        self.driver.run_typed(&text, first_line, REMEDY, show)
    }
}
