//! Text, cut into what is run at one time. The page can then stop between items.

use serde::Serialize;

use crate::base::decode::with_plain_line_ends;
use crate::dialogue::transcript;
use crate::session::Script;
use crate::syntax::items;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Split {
    /// Each with the comment above it.
    items: Vec<String>,
    /// Whether the prompt should ask for more.
    is_unfinished: bool,
}

pub fn split(text: &str) -> Split {
    if text.is_empty() {
        return Split { items: vec![String::new()], is_unfinished: false };
    }
    let script = Script::of_text(with_plain_line_ends(text));
    let items: Vec<_> = script.one_by_one().map(|it| it.source.text.clone()).collect();
    // A comment describes the item that is yet to come.
    let is_comment = items.is_empty() && !text.trim().is_empty();
    Split { items, is_unfinished: is_comment || script.is_unfinished() }
}

/// An input that the page offers to run next.
#[derive(Debug, PartialEq, Serialize)]
pub struct Offer {
    /// What the transcript says of it, or of the inputs that it follows.
    pub remark: String,
    pub input: String,
}

/// The inputs of a transcript.
pub fn tour(text: &str) -> Vec<Offer> {
    let (mut offers, mut remark) = (Vec::<Offer>::new(), String::new());
    let mut previous = "";
    for line in text.lines() {
        let follows_input = transcript::input(previous).or(transcript::continuation(previous));
        if let Some(input) = transcript::input(line) {
            // A comment that was typed belongs to the item after it.
            let comment =
                offers.pop_if(|it| !it.input.is_empty() && it.input.lines().all(items::is_blank));
            let input = comment.map_or(String::new(), |it| it.input + "\n") + input;
            offers.push(Offer { remark: remark.trim().to_owned(), input });
        } else if transcript::is_comment(line) {
            if !transcript::is_comment(previous) {
                remark.clear();
            }
            remark += line.trim_start_matches(['-', '#']);
        } else if let (Some(more), Some(_), Some(offer)) =
            (transcript::continuation(line), follows_input, offers.last_mut())
        {
            offer.input += &format!("\n{more}");
        }
        previous = line;
    }
    offers
}
