//! Types into a file that `dlal lsp` has open.

use std::io::{BufReader, Write};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use serde_json::{Value, json};

use crate::frames;

const URI: &str = "untitled:work.dlal";

/// The server ends when this is dropped.
pub struct Editor {
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    version: u32,
}

impl Editor {
    pub fn opening(text: &str) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dlal"));
        let server = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let pipes = server.ok().and_then(|it| it.stdin.zip(it.stdout));
        let (input, output) = pipes.expect("the server starts");
        let mut editor = Self { input, output: BufReader::new(output), version: 1 };
        editor.ask(json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }));
        let document = json!({ "uri": URI, "languageId": "dlal", "version": 1, "text": text });
        editor.diagnose("textDocument/didOpen", json!({ "textDocument": document }));
        editor
    }

    /// The seconds until the diagnostics, after a space is typed behind the name that starts a line.
    pub fn edit(&mut self, line: usize) -> f64 {
        self.version += 1;
        let place = json!({ "line": line, "character": format!("d{line}").len() });
        let params = json!({
            "textDocument": { "uri": URI, "version": self.version },
            "contentChanges": [{ "range": { "start": place, "end": place }, "text": " " }],
        });
        let start = Instant::now();
        self.diagnose("textDocument/didChange", params);
        start.elapsed().as_secs_f64()
    }

    /// The seconds until a hover gives the goals after the move on a line.
    pub fn goals(&mut self, line: usize) -> f64 {
        let position = json!({ "line": line, "character": 2 });
        let params = json!({ "textDocument": { "uri": URI }, "position": position });
        let start = Instant::now();
        let answer = self.ask(json!({ "id": 2, "method": "textDocument/hover", "params": params }));
        assert!(answer["result"].to_string().contains("goal 1 of"), "{answer}");
        start.elapsed().as_secs_f64()
    }

    fn diagnose(&mut self, method: &str, params: Value) {
        let published = self.ask(json!({ "method": method, "params": params }));
        let expected = json!({ "uri": URI, "version": self.version, "diagnostics": [] });
        assert_eq!(published["params"], expected);
    }

    fn ask(&mut self, message: Value) -> Value {
        self.input.write_all(&frames::frame(&message)).expect("the server goes on");
        frames::read(&mut self.output)
    }
}
