use std::path::Path;
use std::time::Duration;

use serde_json::{Value, json};

use super::Playground;
use crate::session::Files;

/// A page's side of the messages.
struct Page {
    core: Playground,
    steps: Vec<Value>,
}

impl Page {
    /// Every item that may be passed over is, or else none.
    fn new(is_slow: bool) -> Self {
        let mut core = Playground::new(|| 0, |_| {});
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
        let mut last = String::new();
        for item in self.ask(json!({ "ask": "split", "text": text }))["items"].as_array().unwrap() {
            last = self.click(item.as_str().unwrap());
        }
        last
    }

    /// Runs commands as one input.
    fn click(&mut self, item: &str) -> String {
        let answer = self.ask(json!({ "ask": "run", "item": item, "columns": 80 }));
        self.steps.push(answer["step"].clone());
        text_of(&answer["output"])
    }

    fn button(&mut self, label: &str) -> Value {
        let stage = self.stage();
        let all = ["moves", "choices", "exports"].map(|it| stage[it].as_array().unwrap());
        all.into_iter().flatten().find(|it| it["label"] == label).expect(label).clone()
    }

    fn press(&mut self, label: &str) -> String {
        let command = self.button(label)["command"].take();
        self.click(command.as_str().unwrap())
    }

    /// As the page does after a change in its editor.
    fn load(&mut self, name: &str, text: &str) -> String {
        self.put(name, text);
        let command = self.ask(json!({ "ask": "loading", "name": name }));
        self.click(command.as_str().unwrap())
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
        self.ask(
            json!({ "ask": "stage", "width": 900, "height": 600, "plotWidth": 500, "columns": 80 }),
        )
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

fn text_of(spans: &Value) -> String {
    spans.as_array().unwrap().iter().map(|it| it[0].as_str().unwrap()).collect()
}

#[test]
fn an_answer_has_the_colours_of_a_terminal() {
    let mut page = Page::new(false);
    let mut output =
        |item| page.ask(json!({ "ask": "run", "item": item, "columns": 80 }))["output"].take();
    assert_eq!(output("1"), json!([["1", "cyan"], [" : N", ""]]));
    let error = output("not nope");
    for span in [["error[scope]", "bold red"], [" 1 │", "dim"], ["nope", "red"]] {
        assert!(error.as_array().unwrap().contains(&json!(span)), "{span:?} in {error}");
    }
}

#[test]
fn boxes_are_drawn_in_colour_too() {
    let answer = Page::new(false).run(r":explain \n. add n n");
    assert!(answer.contains("\\n. add n n\ndepth 1      ╰─────╯"), "{answer}");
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
    page.steps.push(json!({ "kind": "slow", "item": term, "exchange": "", "term": term }));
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
        let own = pieces.filter(|it| it["redexes"].as_array().unwrap().contains(&command.into()));
        own.map(|it| it["span"][0].as_str().unwrap()).collect()
    };
    assert_eq!(
        [":beta 1", ":delta 1", ":beta 2"].map(inside),
        ["(λx. x) (if T then a else b)", "if T then a else b", "(λy. y) c"]
    );
}

#[test]
fn a_derivation_links_its_premises_and_a_proof_its_goals() {
    assert_eq!(Page::after(":derive not T").links(), [":show", ":go 1", ":go 2"]);
    assert_eq!(Page::after(":derive not T\n:go 1").links(), [":go 1"]);
    let mut page = Page::after(":prove Bool\n:refine and ?a ?b");
    assert_eq!(page.links(), [":goal 1", ":goal 2"]);
    for choice in page.stage()["choices"].as_array().unwrap() {
        let answer = page.restored().run(choice["command"].as_str().unwrap());
        assert!(choice["blank"].is_object() || !answer.contains("error"), "{choice}: {answer}");
    }
}

#[test]
fn a_slow_failure_that_leaves_a_trace_is_repeated() {
    let mut page = Page::new(true);
    page.put("bad.dlal", "a = nope");
    page.run(":load bad.dlal\nb : N\nb = T");
    let mut restored = page.restored();
    for item in ["b = T", ":reload"] {
        assert_eq!(restored.run(item), page.run(item));
    }
}

#[test]
fn a_changed_file_is_loaded_as_it_was_before() {
    let mut page = Page::new(false);
    let loaded = |page: &mut Page| page.ask(json!({ "ask": "loaded" }));
    page.load("my -- a.dlal", "a = 1\nb = 2");
    page.run("add a b");
    page.load("my -- a.dlal", "a = 4");
    assert_eq!(page.run("add it a"), "7 : N");
    assert!(page.run("b").contains("unknown name"));
    assert_eq!(loaded(&mut page), json!(["my -- a.dlal"]));
    page.load("my -- a.dlal", "a = nope");
    assert_eq!(loaded(&mut page), json!([]));

    page.put("m.txt", "0 * * * halt-accept");
    page.run(":load clock=n+7 m.txt");
    page.load("other.dlal", "");
    page.load("m.txt", "0 * * * halt-reject");
    assert!(page.run("P 1").starts_with("8 :") && page.run("M \"1\"").starts_with("F :"));
}

#[test]
fn the_transcript_holds_each_version_that_was_read_and_no_other() {
    let mut page = Page::new(false);
    page.put("unread.dlal", "x = 0");
    page.load("a.dlal", "a = 1");
    page.run(":reload");
    page.load("a.dlal", "a = 2\n");
    let transcript = page.core.prompt.transcript().lines();
    let comments: Vec<_> = transcript.filter(|it| it.starts_with("--")).collect();
    let heading = "-- replay: file \"a.dlal\"";
    assert_eq!(comments, [heading, "-- | a = 1", heading, "-- | a = 2", "-- |"]);
}

#[test]
fn the_source_has_the_drafts_and_changes_nothing() {
    let mut page = Page::new(false);
    page.load("session.dlal", "-- Notes.\n\nold = 1");
    let before = page.core.prompt.transcript().to_owned();
    let drafts = [["b.dlal", "new = old"], ["c.dlal", "nope"]];
    let answer = page.ask(json!({ "ask": "source", "drafts": drafts, "columns": 80 }));
    assert!(answer[0].as_str().unwrap().ends_with("old = 1\n\nnew = old\n"));
    assert!(text_of(&answer[1]).contains("unknown name `nope`"));
    assert_eq!(page.core.prompt.transcript(), before);
    assert_eq!(page.ask(json!({ "ask": "loaded" })), json!(["session.dlal"]));
    assert!(page.run("new").contains("unknown name"));
}

#[test]
fn back_undoes_a_click_however_far_it_went() {
    for start in [":machine not T\n:next 3", ":step 2 not T\n:next", ":derive 2\n:go 1"] {
        let here = Page::after(start).run(":history");
        let links = Page::after(start).links();
        for link in links.iter().filter(|it| *it != ":show" && !it.starts_with(":back")) {
            let mut page = Page::after(start);
            page.click(link);
            let mut page = page.restored();
            page.press("Back");
            assert_eq!(page.run(":history"), here, "{link}");
            page.press("Back");
            assert_eq!(page.button("Back")["isDisabled"], true);
        }
    }
}

#[test]
fn a_final_configuration_is_drawn_before_it_is_reached() {
    let mut page = Page::after(":machine T");
    assert_eq!(page.links(), [":show", ":go 1"]);
    assert!(page.stage()["picture"].as_str().unwrap().contains("Accepting"));
}

#[test]
fn each_part_of_an_if_can_be_kept() {
    for (part, kept) in [("cond", "not F\n"), ("then", "F\n"), ("else", "T\n")] {
        let answer = Page::after(":step if not F then F else T").press(&format!("δ̄ {part} 1"));
        assert!(answer.starts_with(kept) && answer.contains("by δ̄"), "{answer}");
    }
}

#[test]
fn a_goal_is_drawn_with_all_that_it_may_use() {
    let mut page = Page::after(":prove a => $(a * a)\n:intro x\n:rule $ i\n:rule * i\n:goal 2");
    let picture = page.stage()["picture"].take();
    assert!(picture.as_str().unwrap().contains("; x : a ⊢ ?1 : a<"), "{picture}");
}

#[test]
fn a_proof_is_not_closed_without_a_name_or_a_question() {
    let mut page = Page::after("lemma = T\n:prove a -o a");
    assert_eq!(page.button("Qed")["isDisabled"], true);
    assert!(page.button("Done")["question"].is_string());
    page.run(":auto");
    assert_eq!(page.button("Qed")["blank"]["text"], "lemma1");
    assert!(Page::after(":prove ; x : a |- a\n:auto").button("Qed")["question"].is_string());
}

#[test]
fn an_export_has_what_is_on_the_screen_and_a_name_of_its_own() {
    let mut page = Page::after(":derive not T");
    assert_eq!(page.press("text"), "wrote `derive.txt`");
    page.run(":go 1 1");
    assert_eq!(page.press("text"), "wrote `derive1.txt`");
    let conclusion = |name: &str| {
        let bytes = page.core.folder.read(Path::new(name), u64::MAX).unwrap();
        String::from_utf8(bytes).unwrap().lines().last().unwrap().trim().to_owned()
    };
    assert_eq!(conclusion("derive.txt"), "; ⊢ not T : Bool");
    assert_eq!(conclusion("derive1.txt"), "; ⊢ λb. if b then F else T : Bool ⊸ Bool");
}

#[test]
fn a_tour_has_the_inputs_of_a_transcript_its_remarks_and_its_files() {
    let transcript = "-- replay: timeout 5\n-- Title.\n\n-- One\n-- two.\ndlal> -- Doc.\ndlal> f =\n  \
                      ...   T\nf : Bool\n  ... no\n-- replay: file a\n-- | b\nstep>\n-- End.";
    let expected = json!([
        { "kind": "remark", "text": "Title." },
        { "kind": "remark", "text": "One\ntwo." },
        { "kind": "item", "item": "-- Doc.\nf =\n  T" },
        { "kind": "file", "name": "a", "text": "b" },
        { "kind": "item", "item": "" },
        { "kind": "remark", "text": "End." },
    ]);
    assert_eq!(Page::new(false).ask(json!({ "ask": "tour", "transcript": transcript })), expected);
}

#[test]
fn an_example_notices_a_move_that_is_written_otherwise() {
    let mut page = Page::after(":step 2 not T");
    for (offered, item, count) in [
        (&["", ":done"][..], ":next", 1),
        (&[":n 1"], ":next", 1),
        (&[":next 11"], ":next", 0),
        (&[":beta"], ":beta 1", 1),
        (&[":qed flip"], ":qed mine", 1),
        (&["not T"], "not T ", 1),
        (&[":next 3", ":redexes", ":done", ":done"], ":done", 3),
        (&[":next", ":step T", ":done"], ":done", 1),
        (&["not T", ":done"], ":done", 0),
    ] {
        let taken = page.ask(json!({ "ask": "taken", "offered": offered, "item": item }));
        assert_eq!(taken, count, "{item} for {offered:?}");
    }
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
