//! Each request of the page, and its answer. `web/src/protocol.ts` is generated from these types.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::editor::{Buffer, Hover, Suggestions, Survey};
use super::inputs::Split;
use super::prompt::{Answer, Completed, Repeated, Step};
use super::spans::Span;
use super::stage::{Panel, Stage};
use super::tour::Offer;

macro_rules! protocol {
    ($($(#[$doc:meta])* $name:ident $fields:tt -> $answer:ty;)*) => {
        #[derive(Deserialize)]
        #[cfg_attr(test, derive(ts_rs::TS))]
        #[serde(tag = "ask", rename_all = "camelCase")]
        pub enum Request {
            $($(#[$doc])* $name $fields,)*
        }

        /// A worker answers in order, so an answer does not name its request.
        #[derive(Serialize)]
        #[serde(untagged)]
        pub enum Answered {
            $($name($answer),)*
        }

        /// The answer to each request.
        #[cfg(test)]
        #[derive(ts_rs::TS)]
        #[ts(rename_all = "lowercase")]
        #[expect(dead_code, non_snake_case, reason = "only TypeScript uses it")]
        pub struct Answers {
            $($name: $answer,)*
        }
    };
}

protocol! {
    /// Each character stands for one byte of a file.
    Decode { name: String, bytes: String } -> String;
    Split { text: String } -> Split;
    Tour { transcript: String } -> Vec<Offer>;
    Taken { offered: Vec<String>, item: String } -> usize;
    Loading { name: String } -> String;
    Loaded {} -> Vec<PathBuf>;
    Source { drafts: Vec<(String, String)>, columns: usize } -> (String, Vec<Span>);
    Run { item: String, columns: usize } -> Answer;
    Repeat { step: Step } -> Repeated;
    Complete { before: String } -> Completed;
    Stage(Panel) -> Option<Stage>;
    Transcript {} -> String;
    Survey(Buffer) -> Survey;
    Hover { #[serde(flatten)] buffer: Buffer, at: usize } -> Option<Hover>;
    Suggest { #[serde(flatten)] buffer: Buffer, at: usize } -> Suggestions;
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum Response {
    Answer(#[cfg_attr(test, ts(type = "unknown"))] Box<Answered>),
    Error(String),
}
