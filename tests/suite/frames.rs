//! An editor's end of the Language Server Protocol. The benchmarks use it too.

use std::io::BufRead;

use serde_json::Value;

pub fn frame(message: &Value) -> Vec<u8> {
    let body = message.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes()
}

pub fn read(input: &mut impl BufRead) -> Value {
    let headers: Vec<_> =
        input.lines().map(Result::unwrap).take_while(|it| !it.is_empty()).collect();
    let length = headers.iter().find_map(|it| it.strip_prefix("Content-Length: "));
    let mut body = vec![0; length.expect("the server goes on").parse().unwrap()];
    input.read_exact(&mut body).unwrap();
    serde_json::from_slice(&body).unwrap()
}
