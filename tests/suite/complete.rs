//! Inference finds the typings that exist, and says what it has shown of the others.

use serde_json::Value;

use crate::common::{ask, ok, session};
use crate::folder::Folder;

const FN: &str = "(forall a. (a -> a) -> a -> a)";

fn typed(item: &str) -> Value {
    ok(&mut session(), item)["type"].clone()
}

fn notes(item: &str) -> String {
    let error = &ask(&mut session(), item)["error"];
    format!("{} {}", error["notes"], error["help"])
}

#[test]
fn each_try_finds_its_typings_and_each_has_a_certificate() {
    let judgements = [
        "if T then nil else cons 1 nil : ?",
        "(if T then succ else pred) 2 not T : $Bool",
        r"\x. x : (forall a. $a) -o $(forall a. a)",
        r"\n. n (\k f x. f (k f x)) (\f x. x) (\k f x. f (k f x)) (\f x. x) : N -o $^2 N",
        r"let id = \x. x in id T * id 2 : $?(Bool * N)",
        "coer : W -o $^2 W",
        "mult (mult 2 3) 4 : $^2 N",
        "map succ (cons 1 nil) : $(List N)",
        "1 : (a -o a) -o a -o a",
        "2 : (a -o a) => $a -o $a",
        "succ : (forall a. $(a -o a) => $^2 (a -o a)) -o forall a. $(a -o a) => $^2 (a -o a)",
        r"\n. Λb. \(f : b -o b) x. f (n [b] f x) : N -o N",
    ];
    for judgement in judgements {
        let mut session = session();
        ok(&mut session, &format!(":derive {judgement}"));
        let certificate = ok(&mut session, ":export json");
        let folder = Folder::with(&[("c.json", certificate["text"].as_str().unwrap())]);
        assert_eq!(folder.run(&["verify", "c.json"]).stderr, "", "{judgement}");
    }
}

#[test]
fn the_order_of_branches_never_matters() {
    for (first, second) in [
        ("nil", "cons 1 nil"),
        ("concat nil nil", "cons 1 nil"),
        ("nil", "map_not nil"),
        (r"(Λa. λ(x : a). x)", "not"),
        ("fst", "uncurry and"),
    ] {
        let [one, other] = [(first, second), (second, first)]
            .map(|(t, u)| typed(&format!("if T then {t} else {u}")));
        assert_eq!(one, other, "{first} and {second}");
    }
}

#[test]
fn many_choices_that_are_apart_are_all_made() {
    let part = "count (if T then nil else cons 1 nil)";
    let sum = (0..40).fold("0".to_owned(), |sum, _| format!("add ({part}) ({sum})"));
    assert_eq!(ok(&mut session(), &sum)["value"], "0");
}

#[test]
fn open_types_are_filled_in() {
    let cases = [
        ("m : $?Bool = 2 not T", "$Bool"),
        (":check T : $?Bool", "Bool"),
        (":check T : $?", "$Bool"),
        (":check cons 1 nil : List ?", "List N"),
        (r":type \(x y : ?). not x * succ y", "Bool -o N -o Bool * N"),
        (r":type /\a b. \(x : a) (y : b). x", "forall a b. a -o b -o a"),
        (r":type (Λa. \(x : a). x) [N]", "N -o N"),
        (r":type \Λa. Λa", "a -o a"),
        (&format!(":check mult : {FN} -> {FN} -> {FN}"), "N => N -o $N"),
    ];
    for (item, ty) in cases {
        assert_eq!(typed(item), ty, "{item}");
    }
}

#[test]
fn an_alias_repeats_one_unknown_type() {
    let mut session = session();
    ok(&mut session, "type Pair a = a * a");
    ok(&mut session, ":check 1 * 2 : Pair ?");
    assert_eq!(ask(&mut session, ":check T * 2 : Pair ?")["error"]["kind"], "skeleton");
}

#[test]
fn what_systemf_prints_reads_back() {
    for name in ["succ", "add", "not", "swap", "cons", "reverse", "square"] {
        let erased = ok(&mut session(), &format!(":systemf {name}"));
        let [term, ty] = ["term", "type"].map(|field| erased[field].as_str().unwrap().to_owned());
        ok(&mut session(), &format!(":check {} : {ty}", if name == "not" { &term } else { name }));
    }
}

#[test]
fn a_name_at_a_second_type_stays_folded_and_is_proved_once() {
    let (mut session, term) = (session(), "mult (mult 2 3) (lift 4) * mult (mult 1 2) 3");
    assert_eq!(ok(&mut session, &format!(":derive {term}"))["term"], term);
    ok(&mut session, ":derive lift (lift 1) * coer * coer : $^2 N * (W -o $^2 W) * (W -o $^2 W)");
    let certificate = ok(&mut session, ":export json");
    let certificate: Value = serde_json::from_str(certificate["text"].as_str().unwrap()).unwrap();
    let names =
        certificate["lemmas"].as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap());
    assert_eq!(names.filter(|name| name.starts_with("coer")).collect::<Vec<_>>(), ["coer1"]);
}

#[test]
fn a_term_with_names_opened_works_everywhere() {
    let (mut session, program) = (session(), "even (mult (mult 1 2) 2)");
    for command in [":strat", ":vect", ":bound", ":decide", ":machine", ":transform", ":step"] {
        ok(&mut session, &format!("{command} {program}"));
    }
    assert_eq!(ok(&mut session, ":run")["term"], "T");
    assert_eq!(ok(&mut session, ":derive")["type"], "$^3 Bool");
    for (claim, step) in [
        ("W -o $^2 W", ":exact coer"),
        ("coer : W -o $^2 W", ":auto"),
        ("coer : W -o $^2 W", ":rule def"),
    ] {
        ok(&mut session, &format!(":prove {claim}"));
        ok(&mut session, step);
        assert_eq!(ok(&mut session, ":qed")["term"], "coer");
    }
}

#[test]
fn data_stays_data() {
    for item in [&format!(r":check \n m. m n : {FN} -> {FN} -> {FN}"), r":type \n. mult n n"] {
        assert!(notes(item).contains("works for all numerals and words"), "{item}");
    }
}

#[test]
fn a_refusal_says_what_was_shown() {
    assert!(notes(":check coer : W -o W").contains("no other placing of $ and => works,"));
    let stopped = notes(":check 20000 : (a -o a) => $a -o $a");
    assert!(stopped.contains("the search stopped at its limit of 10,000"), "{stopped}");
    assert!(notes(r"\n. n not T * n succ 0").contains(r"it types with `\\(n : N)`"));
}
