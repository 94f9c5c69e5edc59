//! `dlal lsp`, as an editor sees it.

use std::fs;
use std::io::{BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::common::{binary, dlal};
use crate::frames;

struct Editor {
    folder: TempDir,
    server: Child,
    output: BufReader<ChildStdout>,
}

impl Editor {
    /// With these files on the disk. Nothing here is limited in time.
    fn with(files: &[(&str, &str)], capabilities: Value) -> Self {
        let folder = TempDir::new().unwrap();
        files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        let mut server = binary(&folder)
            .args(["lsp", "--timeout", "3600"])
            .env("XDG_CACHE_HOME", folder.path().join(".cache"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Self { folder, server, output };
        assert_eq!(editor.ask("shutdown", Value::Null)["error"]["code"], -32002);
        editor
            .ask("initialize", json!({ "rootUri": editor.uri(""), "capabilities": capabilities }));
        editor
    }

    fn new() -> Self {
        Self::with(&[], json!({}))
    }

    fn modern(files: &[(&str, &str)]) -> Self {
        let refresh = json!({ "refreshSupport": true });
        let capabilities = json!({
            "textDocument": {
                "codeAction": { "codeActionLiteralSupport": {} },
                "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            },
            "workspace": { "inlayHint": refresh, "semanticTokens": refresh },
        });
        Self::with(files, capabilities)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().canonicalize().unwrap().join(name)
    }

    fn uri(&self, name: &str) -> Value {
        // Helix leaves brackets as they are.
        let uri = ls_types::Uri::from_file_path(self.path(name)).unwrap();
        json!(uri.as_str().replace("%5B", "[").replace("%5D", "]"))
    }

    fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.write(&frames::frame(&json!({ "method": method, "params": params })));
    }

    fn wait(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        std::iter::repeat_with(|| frames::read(&mut self.output)).find(is_wanted).unwrap()
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(7, method, params);
        self.answer(7)
    }

    fn send(&mut self, id: u32, method: &str, params: Value) {
        self.write(&frames::frame(&json!({ "id": id, "method": method, "params": params })));
    }

    fn answer(&mut self, id: u32) -> Value {
        self.wait(|it| it["id"] == id && it["method"].is_null())
    }

    fn at(&mut self, what: &str, name: &str, place: [u32; 2]) -> Value {
        self.ask(&format!("textDocument/{what}"), self.place(name, place))["result"].take()
    }

    fn rename(&mut self, name: &str, place: [u32; 2], new: &str) -> Value {
        let mut params = self.place(name, place);
        params["newName"] = new.into();
        self.ask("textDocument/rename", params)
    }

    fn close(&mut self, name: &str) {
        self.tell("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Parameters that do for any request.
    fn place(&self, name: &str, [line, character]: [u32; 2]) -> Value {
        let (document, position) =
            (json!({ "uri": self.uri(name) }), json!({ "line": line, "character": character }));
        json!({
            "textDocument": document,
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 },
        })
    }

    fn open(&mut self, name: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(name), "languageId": "dlal", "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn change(&mut self, name: &str, change: Value) {
        let document = json!({ "uri": self.uri(name), "version": 2 });
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let uri = self.uri(name);
        let mut published = self.wait(|it| it["params"]["uri"] == uri);
        serde_json::from_value(published["params"]["diagnostics"].take()).unwrap()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.server.stdin.take();
        _ = self.server.wait();
    }
}

fn start(place: &Value) -> [u64; 2] {
    ["line", "character"].map(|it| place["range"]["start"][it].as_u64().unwrap())
}

#[test]
fn an_error_has_its_story_in_the_encoding_that_was_agreed() {
    for (offered, columns) in
        [(json!([]), 16), (json!(["utf-7", "utf-8"]), 21), (json!(["utf-32"]), 14)]
    {
        let mut editor = Editor::with(&[], json!({ "general": { "positionEncodings": offered } }));
        editor.open("a.dlal", "\u{feff}T\r\n\u{c}\r𝑓𝑓 = λn. mult nn n\r\ns n = mult n n");
        let [unknown, levels] = &editor.diagnostics("a.dlal")[..] else { panic!("not two") };
        assert_eq!(start(unknown), [2, columns]);
        assert_eq!(levels["code"], "levels");
        assert!(levels["relatedInformation"].as_array().unwrap().len() > 1);
    }
}

#[test]
fn an_edit_of_a_range_is_checked() {
    let mut editor = Editor::modern(&[]);
    editor.open("a.dlal", "a = λb. not b\r\nc = a 1");
    assert_eq!(editor.diagnostics("a.dlal").len(), 1);
    let range =
        json!({ "start": { "line": 0, "character": 8 }, "end": { "line": 0, "character": 11 } });
    editor.change("a.dlal", json!({ "range": range, "text": "succ" }));
    assert!(editor.diagnostics("a.dlal").is_empty());
    assert_eq!(editor.at("hover", "a.dlal", [1, 0])["contents"]["value"], "c : N");
    let edit = editor.at("codeAction", "a.dlal", [1, 0])[0]["edit"]["changes"].take();
    assert_eq!(edit[editor.uri("a.dlal").as_str().unwrap()][0]["newText"], "c : N\r\n");
}

#[test]
fn an_import_is_read_from_its_buffer_first() {
    let mut editor = Editor::with(&[("lib.dlal", "one = 1")], json!({}));
    editor.open("a.dlal", "import \"lib.dlal\"\ntwo = succ one");
    assert!(editor.diagnostics("a.dlal").is_empty());
    editor.open("lib.dlal", "\none = nope");
    let [import] = &editor.diagnostics("a.dlal")[..] else { panic!("not one") };
    let cause = &import["relatedInformation"][0]["location"];
    assert_eq!(
        (start(import), &cause["uri"], start(cause)),
        ([0, 0], &editor.uri("lib.dlal"), [1, 6])
    );
    editor.close("lib.dlal");
    assert!(editor.diagnostics("a.dlal").is_empty());
    fs::write(editor.path("lib.dlal"), "one = T").unwrap();
    editor.tell("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert_eq!(start(&editor.diagnostics("a.dlal")[0])[0], 1);
}

#[test]
fn names_are_found_across_files() {
    let files = [
        ("the lib.dlal", "-- One.\r\none = 1"),
        ("user.dlal", "import \"the lib.dlal\"\nx = one"),
        ("other.dlal", "one = 2\nx = one"),
    ];
    let mut editor = Editor::with(&files, json!({}));
    editor.open("a.dlal", "import \"the lib.dlal\"\ntwo = succ one");
    let definition = editor.at("definition", "a.dlal", [1, 12]);
    assert_eq!((&definition["uri"], start(&definition)), (&editor.uri("the lib.dlal"), [1, 0]));
    let references = editor.at("references", "a.dlal", [1, 12]);
    let uris: Vec<_> = references.as_array().unwrap().iter().map(|it| it["uri"].clone()).collect();
    assert_eq!(uris, ["a.dlal", "the lib.dlal", "user.dlal"].map(|it| editor.uri(it)));
    let symbols = editor.ask("workspace/symbol", json!({ "query": "ON" }));
    assert_eq!(symbols["result"].as_array().unwrap().len(), 2);
}

#[cfg(target_os = "linux")]
#[test]
fn a_prelude_name_leads_to_a_copy_of_its_module() {
    let mut editor = Editor::new();
    editor.open("a.dlal", "succ");
    let [line, _] = start(&editor.at("definition", "a.dlal", [0, 0]));
    let module = fs::read_to_string(editor.path(".cache/dlal/prelude/nat.dlal")).unwrap();
    assert!(module.lines().nth(line as usize).unwrap().starts_with("succ "));
}

#[test]
fn tokens_symbols_and_hints_describe_the_file() {
    let mut editor = Editor::modern(&[]);
    editor.open("a.dlal", "type C = A | B -- two\nf = λx. x A");
    let data = editor.at("semanticTokens/full", "a.dlal", [0, 0])["data"].take();
    let data: Vec<u32> = serde_json::from_value(data).unwrap();
    let classes: Vec<_> = data.chunks(5).map(|it| it[3]).collect();
    assert_eq!(classes, [1, 11, 9, 3, 9, 0, 8, 1, 10, 10, 9]);
    assert_eq!(data[30..40], [1, 0, 1, 8, 0, 0, 4, 1, 1, 0]);
    let symbols = editor.at("documentSymbol", "a.dlal", [0, 0]);
    assert_eq!([&symbols[0]["children"][1]["name"], &symbols[1]["name"]], ["B", "f"]);
    assert_eq!(editor.at("inlayHint", "a.dlal", [1, 0])[0]["label"], ": ∀a. (C ⊸ a) ⊸ a");
}

#[test]
fn an_open_file_does_nothing() {
    let mut editor = Editor::new();
    let commands =
        ":save a\n:record b\n:step T\n:export text c\n:edit d\n:quit\nimport \"/dev/stdin\"";
    editor.open("a.dlal", commands);
    let lines: Vec<_> = editor.diagnostics("a.dlal").iter().map(|it| start(it)[0]).collect();
    assert_eq!(lines, [6]);
    assert_eq!(editor.folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn an_edit_cancels_the_analysis() {
    let mut editor = Editor::new();
    editor.open("a.dlal", &("d = \\n. add 2 (succ n)\n".repeat(200_000) + "nope"));
    editor.change("a.dlal", json!({ "text": "T" }));
    assert!(editor.diagnostics("a.dlal").is_empty());
}

#[test]
fn what_is_malformed_gets_the_error_of_the_protocol() {
    let mut editor = Editor::new();
    let framed =
        |body: &[u8]| [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat();
    for (bytes, code) in [
        (framed(b"{ nope"), -32700),
        (framed(b"\"\xff\""), -32700),
        (framed("[".repeat(100_000).as_bytes()), -32700),
        (b"Content-Length: 99999999999999\r\n\r\n{}".to_vec(), -32700),
        (b"hello\r\n\r\n".to_vec(), -32700),
        (framed(b"[]"), -32600),
        (framed(br#"{"id": 1}"#), -32600),
        (framed(br#"{"id": [], "method": "shutdown"}"#), -32600),
        (framed(br#"{"id": 1, "method": "no/such"}"#), -32601),
        (framed(br#"{"id": 1, "method": "textDocument/hover", "params": 3}"#), -32602),
    ] {
        editor.write(&bytes);
        assert_eq!(editor.wait(|_| true)["error"]["code"], code);
    }
    editor.tell("textDocument/didOpen", json!(3));
    assert_eq!(editor.wait(|_| true)["method"], "window/logMessage");
    assert_eq!(editor.at("hover", "closed.dlal", [0, 0]), Value::Null);
}

#[test]
fn the_exit_status_says_whether_there_was_a_shutdown() {
    for status in [0, 1] {
        let mut editor = Editor::new();
        if status == 0 {
            editor.ask("shutdown", Value::Null);
        }
        editor.tell("exit", Value::Null);
        assert_eq!(editor.server.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn a_name_is_renamed_in_open_and_closed_files_unless_it_would_capture_in_any() {
    let files = [
        ("lib.dlal", "-- \u{2028}\r\none = 1"),
        ("user.dlal", "import \"lib.dlal\"\nf 𝑥 = one"),
        ("even.dlal", "import \"lib.dlal\"\nyes = even 2"),
        ("other.dlal", "one = 2\nx = one"),
    ];
    let mut editor = Editor::with(&files, json!({}));
    editor.open("a.dlal", "import \"lib.dlal\"\ntwo = succ one");
    let changes = editor.rename("a.dlal", [1, 12], "unit")["result"]["changes"].take();
    let places = ["a.dlal", "lib.dlal", "user.dlal"]
        .map(|it| start(&changes[editor.uri(it).as_str().unwrap()][0]));
    assert_eq!((places, changes.as_object().unwrap().len()), ([[1, 11], [1, 0], [1, 7]], 3));
    for (new, place) in [("𝑥", "user.dlal:2"), ("even", "even.dlal:2"), ("succ", "a.dlal:2")] {
        let error = editor.rename("a.dlal", [1, 12], new)["error"].take();
        assert!(error["message"].as_str().unwrap().ends_with(place), "{error}");
    }
}

#[test]
fn a_uri_is_answered_in_the_spelling_that_it_came_in() {
    let mut editor = Editor::with(&[("[l] 100%.dlal", "one = 1")], json!({}));
    editor.open("[a].dlal", "import \"[l] 100%.dlal\"\ntwo = succ one\nnot two");
    assert_eq!(start(&editor.diagnostics("[a].dlal")[0])[0], 2);
    assert_eq!(editor.at("definition", "[a].dlal", [2, 5])["uri"], editor.uri("[a].dlal"));
    let changes = editor.rename("[a].dlal", [2, 5], "pair")["result"]["changes"].take();
    assert!(changes[editor.uri("[a].dlal").as_str().unwrap()].is_array(), "{changes}");
    editor.open("[l] 100%.dlal", "one = T");
    assert_eq!(start(&editor.diagnostics("[a].dlal")[0])[0], 1);
}

#[test]
fn a_change_to_an_import_asks_for_a_refresh() {
    let mut editor = Editor::modern(&[("lib.dlal", "one = 1")]);
    editor.open("a.dlal", "import \"lib.dlal\"\nsame = one");
    editor.diagnostics("a.dlal");
    editor.open("lib.dlal", "one = T");
    for method in ["workspace/inlayHint/refresh", "workspace/semanticTokens/refresh"] {
        assert_eq!(editor.wait(|it| !it["id"].is_null())["method"], method);
    }
    assert_eq!(editor.at("inlayHint", "a.dlal", [1, 0])[0]["label"], ": Bool");
}

#[test]
fn the_lines_of_a_closed_file_end_as_the_protocol_says() {
    let lib = "-- a\u{c}\u{2028}\r\n\u{c}\rone = 1\u{2028}bad = nope";
    let mut editor = Editor::with(&[("lib.dlal", lib)], json!({}));
    editor.open("a.dlal", "import \"lib.dlal\"\none");
    assert_eq!(
        start(&editor.diagnostics("a.dlal")[0]["relatedInformation"][0]["location"]),
        [2, 14]
    );
    assert_eq!(start(&editor.at("definition", "a.dlal", [1, 0])), [2, 0]);
    assert_eq!(start(&editor.at("references", "a.dlal", [1, 0])[1]), [2, 0]);
    let symbols = editor.ask("workspace/symbol", json!({ "query": "bad" }));
    assert_eq!(start(&symbols["result"][0]["location"]), [2, 8]);
}

#[cfg(unix)]
#[test]
fn a_file_is_open_until_its_last_name_is_closed() {
    let mut editor = Editor::with(&[("lib.dlal", "one = T")], json!({}));
    std::os::unix::fs::symlink("lib.dlal", editor.path("link.dlal")).unwrap();
    editor.open("lib.dlal", "one = 1");
    editor.open("link.dlal", "one = 1");
    editor.close("link.dlal");
    editor.open("a.dlal", "import \"lib.dlal\"\nsucc one");
    assert!(editor.diagnostics("a.dlal").is_empty());
}

#[test]
fn a_client_with_no_capabilities_gets_the_plain_forms() {
    let mut editor = Editor::new();
    editor.open("a.dlal", "type C = A | B\nc = A");
    let symbols = editor.at("documentSymbol", "a.dlal", [0, 0]);
    assert_eq!((&symbols[0]["kind"], &symbols[2]["containerName"]), (&json!(5), &json!("C")));
    assert_eq!(start(&symbols[3]["location"]), [1, 0]);
    let command = editor.at("codeAction", "a.dlal", [1, 0])[0].take();
    editor.send(8, "workspace/executeCommand", command);
    let changes =
        editor.wait(|it| it["method"] == "workspace/applyEdit")["params"]["edit"]["changes"].take();
    assert_eq!(changes[editor.uri("a.dlal").as_str().unwrap()][0]["newText"], "c : C\n");
    for flags in [&["--clientProcessId=1"][..], &["--stdio", "--clientProcessId", "1"]] {
        assert_eq!(dlal(editor.folder.path(), &[&["lsp"], flags].concat()).stderr, "");
    }
}

#[test]
fn the_name_of_a_symbol_is_completed_at_each_letter() {
    let mut editor = Editor::new();
    editor.open("a.dlal", r"f = \lam");
    let list = editor.at("completion", "a.dlal", [0, 8]);
    let item = &list["items"][0];
    assert_eq!(
        [&list["isIncomplete"], &item["label"], &item["textEdit"]["newText"]],
        [&json!(true), &json!(r"\lambda"), &json!("λ")]
    );
}

#[test]
fn a_hover_passes_a_long_check_and_what_waits_for_it_can_be_cancelled() {
    // Each file loads the next twice, so the check would take years.
    let mut editor = Editor::new();
    for k in 0..40 {
        let load = format!(":load {}.dlal\n", k + 1);
        fs::write(editor.path(&format!("{k}.dlal")), load.repeat(2)).unwrap();
    }
    fs::write(editor.path("40.dlal"), "").unwrap();
    editor.open("a.dlal", "one = 1\n:load 0.dlal\ntwo = 2");
    editor.send(1, "textDocument/semanticTokens/full", editor.place("a.dlal", [0, 0]));
    editor.send(2, "textDocument/hover", editor.place("a.dlal", [2, 0]));
    assert_eq!(editor.at("hover", "a.dlal", [0, 0])["contents"]["value"], "one : N");
    editor.tell("$/cancelRequest", json!({ "id": 2 }));
    assert_eq!(editor.answer(2)["error"]["code"], -32800);
    editor.change("a.dlal", json!({ "text": "T" }));
    assert_eq!(editor.answer(1)["error"]["code"], -32801);
}
