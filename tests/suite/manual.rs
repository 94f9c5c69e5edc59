//! The transcripts and the manual are true.

use std::path::Path;

use crate::common::{ROOT, dlal, files_in, ok, read, session};

/// The words that come after `marker`.
fn words_after<'a>(text: &'a str, marker: &'a str) -> impl Iterator<Item = &'a str> {
    let word =
        |rest: &'a str| rest.split(|c: char| !c.is_ascii_lowercase() && c != '_').next().unwrap();
    text.split(marker).skip(1).map(word).filter(|word| !word.is_empty())
}

#[test]
fn every_session_replays() {
    let run =
        dlal(ROOT, &["replay", "--exact", "README.md", "docs", "transcripts", "web/examples"]);
    assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
}

#[test]
fn the_pictures_are_those_that_dlal_draws() {
    for (file, opener) in
        [("docs/machine.svg", ":machine not T"), ("docs/reducts.svg", ":step not (not T)")]
    {
        let mut session = session();
        ok(&mut session, opener);
        assert!(
            ok(&mut session, ":export svg")["text"] == read(file),
            "`{opener}` draws {file} differently"
        );
    }
}

#[test]
fn the_reference_has_each_command_and_no_other() {
    let (mut session, reference) = (session(), read("docs/commands.md").replace("\\|", "|"));
    let overview = ok(&mut session, ":help")["text"].as_str().unwrap().to_owned();
    let mut known: Vec<_> = words_after(&overview, " :").collect();
    let mut listed: Vec<_> = words_after(&reference, "\n| `:").collect();
    known.sort();
    listed.sort();
    assert_eq!(listed, known);
    for name in known {
        let page = ok(&mut session, &format!(":help :{name}"));
        let synopsis = page["text"].as_str().unwrap().lines().next().unwrap();
        assert!(reference.contains(&format!("| `{synopsis}` |")), "{synopsis}");
    }
}

#[test]
fn each_setting_and_each_kind_of_error_is_explained() {
    let mut session = session();
    let (pages, typing) =
        (read("docs/commands.md") + &read("docs/limits.md"), read("docs/typing.md"));
    for setting in ok(&mut session, ":set")["settings"].as_array().unwrap() {
        assert!(
            pages.contains(&format!("| `{}` |", setting["key"].as_str().unwrap())),
            "{setting}"
        );
    }
    let kinds: Vec<_> = words_after(&typing, "\n| `").collect();
    assert_eq!(kinds.len(), 13);
    kinds.into_iter().for_each(|kind| drop(ok(&mut session, &format!(":help {kind}"))));
}

#[test]
fn the_words_of_replies_are_explained_with_examples_that_work() {
    for word in ["depth", "box", "Boxes", "door", "level", "Γ", "spent", "redex", "goal"] {
        let page = ok(&mut session(), &format!(":help {word}"))["text"].take();
        assert!(
            page.as_str()
                .unwrap()
                .to_lowercase()
                .contains(&word.to_lowercase()[..3.min(word.len())]),
            "{word}"
        );
    }
    let glossary = read("src/session/help/glossary.txt");
    let examples: Vec<_> = glossary.lines().filter_map(|line| line.strip_prefix("    ")).collect();
    assert!(examples.len() > 10);
    examples.into_iter().for_each(|example| drop(ok(&mut session(), example)));
}

#[test]
fn the_tutorial_can_be_followed() {
    let (mut session, mut failed) = (session(), Vec::new());
    for _ in 0..10 {
        let page = ok(&mut session, ":tutorial");
        for line in page["text"].as_str().unwrap().rsplit("\n\n").next().unwrap().lines() {
            failed.extend(session.run(line).iter().filter_map(|reply| reply.error_kind()));
        }
    }
    assert_eq!(failed, [dlal::ErrorKind::Duplication], "only the error that it means to show");
    assert!(ok(&mut session, ":tutorial")["text"].as_str().unwrap().starts_with("1/10"));
}

#[test]
fn links_lead_to_files() {
    let pages = files_in(&Path::new(ROOT).join("docs"))
        .into_iter()
        .chain([Path::new(ROOT).join("README.md")]);
    for page in pages.filter(|page| page.extension().is_some_and(|it| it == "md")) {
        for link in read(&page).split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            assert!(
                target.contains("://") || page.with_file_name(target).exists() || target.is_empty(),
                "{page:?}: {target}"
            );
        }
    }
}

#[test]
fn each_room_uses_only_those_above_it() {
    let architecture = read("docs/architecture.md");
    let table = architecture.split("## ").find(|section| section.starts_with("Rooms")).unwrap();
    let rooms: Vec<_> = words_after(table, "\n| `").collect();
    for (position, room) in rooms.iter().enumerate() {
        for file in files_in(&Path::new(ROOT).join("src").join(room)) {
            for used in words_after(&read(&file), "crate::") {
                // The shell adds the disk to the library's interface.
                let is_above =
                    rooms[..=position].contains(&used) || (*room, used) == ("shell", "api");
                assert!(is_above, "{file:?} uses {used}");
            }
        }
    }
}

#[test]
fn only_the_gate_makes_lemmas() {
    let source = Path::new(ROOT).join("src");
    let mut makers = files_in(&source);
    makers.retain(|file| {
        !file.ends_with("tests.rs")
            && ["Lemma::new(", "Lemma::second("].iter().any(|it| read(file).contains(it))
    });
    assert_eq!(makers, [source.join("certify/gate.rs")]);
}
