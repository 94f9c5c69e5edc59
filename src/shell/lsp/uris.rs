//! URIs as editors spell them.
//!
//! Helix leaves `[` as it is, which [`Uri`] refuses. Such a spelling is wrapped in a valid URI as it
//! comes in and unwrapped as it goes out, so the editor is answered in its own words.

use std::path::PathBuf;

use ls_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde_json::Value;

const WRAPPED: &str = "as-spelled:";

/// What must be escaped in a path.
const IN_PATHS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b':');

pub fn wrap_all(message: &mut Value) {
    respell(message, &|uri| match uri.parse::<Uri>() {
        Ok(_) if !uri.starts_with(WRAPPED) => None,
        _ => Some(format!("{WRAPPED}{}", percent_encode(uri.as_bytes(), NON_ALPHANUMERIC))),
    });
}

pub fn unwrap_all(message: &mut Value) {
    respell(message, &unwrapped);
}

fn unwrapped(uri: &str) -> Option<String> {
    Some(percent_decode_str(uri.strip_prefix(WRAPPED)?).decode_utf8_lossy().into_owned())
}

fn respell(value: &mut Value, change: &impl Fn(&str) -> Option<String>) {
    match value {
        Value::Array(values) => values.iter_mut().for_each(|it| respell(it, change)),
        Value::Object(fields) => {
            for (key, value) in fields {
                match (key.as_str(), value) {
                    ("uri" | "rootUri", Value::String(uri)) => {
                        if let Some(changed) = change(uri) {
                            *uri = changed;
                        }
                    }
                    // Of an edit of the workspace.
                    ("changes", Value::Object(files)) => {
                        let changed =
                            |(uri, edits): (String, _)| (change(&uri).unwrap_or(uri), edits);
                        *files = std::mem::take(files).into_iter().map(changed).collect();
                    }
                    (_, value) => respell(value, change),
                }
            }
        }
        _ => {}
    }
}

pub fn path_of(uri: &Uri) -> Option<PathBuf> {
    let Some(spelled) = unwrapped(uri.as_str()) else {
        return uri.to_file_path().filter(|_| uri.scheme().as_str() == "file").map(PathBuf::from);
    };
    let path: Vec<_> = percent_decode_str(spelled.strip_prefix("file:")?).collect();
    path_of(&format!("file:{}", percent_encode(&path, IN_PATHS)).parse().ok()?)
}
