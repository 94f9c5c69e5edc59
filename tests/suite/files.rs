//! Reading and saving source files.

use crate::folder::Folder;

const SOURCE: &str = "-- Twice, café.\ndouble : N => §N\ndouble = \\n'. add n' (\n  n')\n\n\
    reverse \"011\"\ndouble 21\n";

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let wide = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{SOURCE}").encode_utf16().flat_map(order).collect()
    };
    let forms: [(&str, Vec<u8>); 12] = [
        ("byte-order mark", format!("\u{feff}{SOURCE}").into()),
        ("UTF-16LE", wide(u16::to_le_bytes)),
        ("UTF-16BE", wide(u16::to_be_bytes)),
        ("Windows-1252", SOURCE.chars().map(|c| c as u8).collect()),
        ("a stray byte", [b"-- caf\xe9\n", SOURCE.as_bytes()].concat()),
        ("CRLF", SOURCE.replace('\n', "\r\n").into()),
        ("CR", SOURCE.replace('\n', "\r").into()),
        ("no last line end", SOURCE.trim_end().into()),
        ("tabs", SOURCE.replace(' ', "\t").into()),
        ("no-break spaces", SOURCE.replace(' ', "\u{a0}").into()),
        ("curly quotes", SOURCE.replace("\"011\"", "“011”").replace('\'', "’").into()),
        ("colours", SOURCE.replace("double", "\x1b[1;32mdouble\x1b[0m").into()),
    ];
    let (folder, answers) = (Folder::empty(), "double : N ⇒ §N\n\"110\" : W\n42 : §N\n");
    for (form, bytes) in forms {
        folder.write("a.dlal", &bytes);
        assert_eq!(folder.run(&["run", "a.dlal"]).stdout, answers, "{form}, run");
        assert_eq!(folder.feed(&[], &bytes).stdout, answers, "{form}, piped");
        assert_eq!(folder.run(&["a.dlal", "-e", "double 2"]).stdout, "4 : §N\n", "{form}, loaded");
    }
}

#[test]
#[cfg(unix)]
fn odd_names_are_loaded_as_they_are() {
    for name in ["a  b -- c#.dlal", "q\"uo“te", "clock=3", "'a'", "~/a", "λ é.DLAL"] {
        let run = Folder::with(&[(name, "a = T")]).run(&[name, "-e", "a"]);
        assert_eq!(run.stdout, "T : Bool\n", "{name}: {}", run.stderr);
    }
}

#[test]
fn paths_start_at_the_file_that_holds_them_or_at_home() {
    let folder = Folder::with(&[
        ("lib/a.dlal", "import \"b.dlal\"\nimport \"~/c.dlal\"\na = add b c"),
        ("lib/b.dlal", "b = 1"),
        ("c.dlal", "c = 2"),
    ]);
    assert_eq!(folder.feed(&["lib/a.dlal"], "a").stdout, "3 : N\n");
}

#[test]
fn an_import_cycle_is_spelled_out() {
    let folder = Folder::with(&[("a.dlal", "import \"b.dlal\""), ("b.dlal", "import \"a.dlal\"")]);
    let errors = folder.run(&["a.dlal"]).stderr;
    assert!(errors.contains("import cycle: `a.dlal` → `b.dlal` → `a.dlal`"), "{errors}");
}

#[test]
fn an_error_gives_its_file_and_line_and_nothing_is_loaded() {
    let folder =
        Folder::with(&[("a.dlal", "a = T\nimport \"b.dlal\""), ("b.dlal", "\n\nb = not c")]);
    let errors = folder.feed(&[], ":load a.dlal\na").stderr;
    assert!(errors.contains("b.dlal:3:9") && errors.contains("unknown name `a`"), "{errors}");
}

#[test]
fn a_file_that_cannot_be_read_says_why() {
    let folder = Folder::with(&[("folder/zero", "T\nT\0\n")]);
    let causes = [
        ("missing", "there is no such file"),
        ("folder", "it is a folder"),
        ("folder/zero/a", if cfg!(windows) { "no such file" } else { "is not a folder" }),
        ("folder/zero", "line 2 has a zero byte"),
    ];
    for (name, cause) in causes {
        let error = &folder.replies(format!(":load {name}"))[0]["error"];
        assert_eq!(error["kind"], "io");
        assert!(error["message"].as_str().unwrap().ends_with(cause), "{error}");
    }
}

#[test]
fn what_is_saved_loads_to_the_same_environment() {
    let folder = Folder::empty();
    let work = "a = 1\n-- After a.\nb =\nsucc a\na = 5\ntype P x = x * x\n:let w = \\x. x x\n\
        :prove P a -o P a\n:auto\n:qed same\n:save saved.dlal\n";
    let questions = "add a b\n:info b\n:env\n:expand same\n:expand w\n";
    let mut before = folder.replies(format!("{work}{questions}"));
    let after = folder.replies(format!(":load saved.dlal\n{questions}"));
    assert_eq!(after[1]["value"], "7");
    assert_eq!(after[1..], before.split_off(before.len() - 5));
    assert!(folder.read("saved.dlal").contains("-- After a.\n"));
}

#[test]
fn save_replaces_only_its_own_file_unless_it_is_forced() {
    let folder = Folder::with(&[("theirs", "kept")]);
    let successes =
        folder.successes(":save ours\na = T\n:save ours\n:save theirs\n:save no/folder");
    assert_eq!(successes, [true, true, true, false, false]);
    assert_eq!(folder.read("theirs"), "kept");
    folder.replies("a = T\n:save force=yes theirs");
    assert_eq!(folder.read("theirs"), folder.read("ours"));
    assert_eq!(folder.path().read_dir().unwrap().count(), 2, "a temporary file was left");
}
