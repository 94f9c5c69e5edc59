//! Messages on standard input and output.
//!
//! The frames are read here, because `lsp_server` stops at the first that is malformed, and
//! allocates whatever length a header claims.

use std::io::{self, BufRead, Read, Write};
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde_json::{Value, json};

use super::uris;

/// Room for the largest source file, with every character escaped.
const LONGEST_BODY: u64 = 1 << 29;
const LONGEST_HEADER: u64 = 1 << 20;

/// Why a request gets no result.
pub type Refusal = (ErrorCode, String);

/// What is no message, and the identifier that it seems to have.
pub struct Malformed {
    id: Value,
    code: ErrorCode,
    why: String,
}

impl Malformed {
    fn unreadable(why: impl ToString) -> Self {
        Self { id: Value::Null, code: ErrorCode::ParseError, why: why.to_string() }
    }
}

/// `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    let Some(length) = headers(input)?.filter(|&it| it <= LONGEST_BODY) else {
        return Some(Err(Malformed::unreadable("no usable Content-Length")));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
    Some(serde_json::from_slice(&body).map_err(Malformed::unreadable).and_then(message))
}

/// Reads up to an empty line, and gives the length that was named.
fn headers(input: &mut impl BufRead) -> Option<Option<u64>> {
    let (mut length, mut has_begun) = (None, false);
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() && has_begun {
            return Some(length);
        }
        has_begun |= !line.trim().is_empty();
        // The rest of a broken message may stand before it.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        }
    }
}

fn message(mut value: Value) -> Result<Message, Malformed> {
    uris::wrap_all(&mut value);
    let id = value.get("id").cloned();
    match serde_json::from_value(value) {
        // A request with a bad identifier reads as a notification.
        Ok(Message::Notification(_)) | Err(_) if id.is_some() => Err(id),
        other => other.map_err(|_| None),
    }
    .map_err(|id| Malformed {
        id: id.filter(|it| it.is_number() || it.is_string()).unwrap_or_default(),
        code: ErrorCode::InvalidRequest,
        why: "this is no request, response or notification".to_owned(),
    })
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    write(json!(message.into()))
}

fn write(mut message: Value) -> io::Result<()> {
    uris::unwrap_all(&mut message);
    message["jsonrpc"] = "2.0".into();
    let (body, mut output) = (message.to_string(), io::stdout().lock());
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

pub fn respond(id: RequestId, answer: Result<Value, Refusal>) -> io::Result<()> {
    send(match answer {
        Ok(result) => Response::new_ok(id, result),
        Err((code, why)) => Response::new_err(id, code as i32, why),
    })
}

/// No answer is waited for, as the server can do nothing about a refusal.
pub fn ask<R: ls_types::request::Request>(params: R::Params) -> io::Result<()> {
    static COUNT: AtomicI32 = AtomicI32::new(0);
    send(Request::new(COUNT.fetch_add(1, Relaxed).into(), R::METHOD.to_owned(), params))
}

pub fn notify<N: ls_types::notification::Notification>(params: N::Params) -> io::Result<()> {
    send(Notification::new(N::METHOD.to_owned(), params))
}

/// A [`Message`] cannot have the null identifier that this answer may need.
pub fn refuse(Malformed { id, code, why }: Malformed) -> io::Result<()> {
    write(json!({ "id": id, "error": { "code": code as i32, "message": why } }))
}
