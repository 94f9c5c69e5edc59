use std::time::Duration;

use serde_json::{Value, json};

use super::Playground;

/// A page's side of the messages.
struct Page {
    core: Playground,
    steps: Vec<Value>,
}

impl Page {
    /// Every item that may be passed over is, or else none.
    fn new(is_slow: bool) -> Self {
        let mut core = Playground::new(|| 0);
        core.prompt.slow = if is_slow { Duration::ZERO } else { Duration::MAX };
        Self { core, steps: Vec::new() }
    }

    fn after(script: &str) -> Self {
        let mut page = Self::new(false);
        page.run(script);
        page
    }

    fn ask(&mut self, request: Value) -> Value {
        let mut response: Value =
            serde_json::from_str(&self.core.serve(&request.to_string())).unwrap();
        assert_eq!(response.get("error"), None);
        response["answer"].take()
    }

    /// Gives the text of the last answer.
    fn run(&mut self, text: &str) -> String {
        let mut last = Value::Null;
        for item in self.ask(json!({ "ask": "split", "text": text }))["items"].as_array().unwrap() {
            last = self.ask(json!({ "ask": "run", "item": item, "columns": 80 }));
            self.steps.push(last["step"].clone());
        }
        last["output"].as_array().unwrap().iter().map(|it| it[0].as_str().unwrap()).collect()
    }

    fn put(&mut self, name: &str, text: &str) {
        let step = json!({ "kind": "file", "name": name, "text": text });
        self.ask(json!({ "ask": "repeat", "step": step }));
        self.steps.push(step);
    }

    fn restored(&self) -> Self {
        let mut page = Self { steps: self.steps.clone(), ..Self::new(false) };
        for step in &self.steps {
            let answer = page.ask(json!({ "ask": "repeat", "step": step }));
            assert_eq!(answer["isSame"], true, "{step}");
        }
        page
    }

    fn stage(&mut self) -> Value {
        self.ask(json!({ "ask": "stage", "width": 700, "columns": 80 }))
    }

    /// The commands of each link in the picture.
    fn links(&mut self) -> Vec<String> {
        let svg = self.stage()["picture"].take();
        let picture = roxmltree::Document::parse(svg.as_str().unwrap()).unwrap();
        picture
            .descendants()
            .filter_map(|it| it.attribute("data-command"))
            .map(String::from)
            .collect()
    }
}

#[test]
fn the_steps_make_the_session_again() {
    for is_slow in [false, true] {
        let mut page = Page::new(is_slow);
        page.put("a.dlal", "a = 1");
        page.run(":load a.dlal\n:record r\nadd a 2\nb = it\nsucc it\nnope\n:save s.dlal\n:eval T");
        page.put("a.dlal", "a = T");
        page.run(":step not T\n:next");
        let passed_over = page.steps.iter().filter(|it| it["kind"] == "slow").count();
        assert_eq!(passed_over, if is_slow { 4 } else { 0 });

        let mut restored = page.restored();
        assert_eq!(restored.core.prompt.transcript(), page.core.prompt.transcript());
        for item in ["a * b * it", ":next", ":load s.dlal", ":save s.dlal", ":reload"] {
            assert_eq!(restored.run(item), page.run(item));
        }
        assert_eq!(restored.restored().run("it"), "1 ⊗ 3 ⊗ 4 : N ⊗ N ⊗ N");
    }
}

#[test]
fn a_slow_term_is_not_evaluated_again_unasked() {
    let mut page = Page::new(false);
    let term = r"all_words 60 (\w. T)";
    page.steps.push(json!({ "kind": "slow", "exchange": "", "term": term }));
    assert_eq!(page.restored().run("1\nsucc it"), "2 : N");
}

#[test]
fn a_file_of_the_user_is_not_written_over() {
    let mut page = Page::after(":save a.dlal");
    page.put("./a.dlal", "mine = 1");
    assert!(page.run(":save a.dlal").contains("has changed"));
    assert!(page.run(":save ..").contains("it is a folder"));
}

#[test]
fn a_link_in_a_tree_leads_to_the_node_that_has_it() {
    for start in [":machine not T\n:next 3", ":transform not T\n:next 2"] {
        let links = Page::after(start).links();
        assert!(links.len() > 3 && links.iter().any(|it| it.contains('\n')), "{links:?}");
        let ends: std::collections::BTreeSet<_> = links
            .iter()
            .map(|link| {
                let mut page = Page::after(start);
                let answer = page.run(link);
                assert!(!answer.contains("error"), "{link}: {answer}");
                (answer, page.links().iter().position(|it| it == ":show").unwrap())
            })
            .collect();
        assert_eq!(ends.len(), links.len(), "{ends:?}");
    }
}

#[test]
fn a_link_among_reducts_takes_the_steps_to_its_term() {
    let mut page = Page::after(":step (\\x. x) (not T)\n:beta 2");
    assert_eq!(page.links(), [":back 1", ":show", ":beta 1", ":delta 1", ":beta 1\n:delta 1"]);
    assert!(page.run(":beta 1\n:delta 1").contains("normal form"));
}

#[test]
fn each_piece_of_a_term_knows_the_redexes_around_it() {
    let stage = Page::after(r":step f ((\x. x) (if T then a else b)) ((\y. y) c)").stage();
    let inside = |command: &str| -> String {
        let pieces = stage["term"].as_array().unwrap().iter();
        let own = pieces.filter(|it| it[1].as_array().unwrap().contains(&command.into()));
        own.map(|it| it[0][0].as_str().unwrap()).collect()
    };
    assert_eq!(
        [":beta 1", ":delta 1", ":beta 2"].map(inside),
        ["(λx. x) (if T then a else b)", "if T then a else b", "(λy. y) c"]
    );
}

#[test]
fn a_derivation_links_its_premises_and_a_proof_its_goals() {
    assert_eq!(Page::after(":derive not T").links(), [":go 1", ":go 2"]);
    assert_eq!(Page::after(":derive not T\n:go 1").links(), [":go 1"]);
    let mut page = Page::after(":prove Bool\n:refine and ?a ?b");
    assert_eq!(page.links(), [":goal 1", ":goal 2"]);
    for choice in page.stage()["choices"].as_array().unwrap() {
        let answer = page.restored().run(choice["command"].as_str().unwrap());
        assert!(choice["isTemplate"] == true || !answer.contains("error"), "{choice}: {answer}");
    }
}

#[test]
fn a_tour_has_the_inputs_of_a_transcript_and_its_remarks() {
    let transcript =
        "-- One\n-- two.\ndlal> -- Doc.\ndlal> f =\n  ...   T\nf : Bool\n  ... no\nstep>\n";
    let expected = json!([
        { "remark": "One two.", "input": "-- Doc.\nf =\n  T" },
        { "remark": "One two.", "input": "" },
    ]);
    assert_eq!(Page::new(false).ask(json!({ "ask": "tour", "transcript": transcript })), expected);
}

#[test]
fn the_editor_counts_as_javascript_does() {
    let mut page = Page::new(false);
    let survey = page.ask(json!({ "ask": "survey", "name": "a.dlal", "text": "𝑓 = λx. nope" }));
    assert_eq!(survey["problems"][0]["place"], json!([9, 13]));
    let hover = json!({ "ask": "hover", "name": "a.dlal", "text": "𝑓 = not T", "at": 9 });
    assert_eq!(page.ask(hover)["code"], json!(["T : Bool"]));
    assert!(page.core.serve("{").contains("\"error\""));
}
