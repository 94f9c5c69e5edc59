//! The prelude: its values against Rust's, and its comments and page against what it defines.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::fs;

use dlal::Session;
use proptest::prelude::*;
use serde_json::Value;

use crate::common::{ROOT, ask, literal as value, ok, seeded, session};

/// The modules that are not loaded at the start. `maybe` and `completeness` both have a `Left`.
const IMPORTED: [&str; 6] = ["completeness", "maybe", "arith", "sort", "operators", "tabulate"];

fn importing(module: &str) -> Session {
    let mut session = session();
    ok(&mut session, &format!("import {module}"));
    session
}

/// What `:info` says of each definition and type of the prelude.
fn entries() -> Vec<Value> {
    let mut entries = Vec::new();
    for module in IMPORTED {
        let mut session = importing(module);
        let listed = ok(&mut session, ":env");
        for definition in listed["definitions"].as_array().unwrap() {
            let entry = ok(&mut session, &format!(":info {}", field(definition, "name")));
            if entry["kind"] != "constructor" && !entries.contains(&entry) {
                entries.push(entry);
            }
        }
    }
    assert!(!entries.is_empty());
    entries
}

fn field<'a>(reply: &'a Value, name: &str) -> &'a str {
    reply[name].as_str().unwrap()
}

/// Terms and their values. A line tests the definition whose name stands first.
const EXAMPLES: &str = r#"
true            | true                                                   | T
false           | false                                                  | F
not             | not T * not F                                          | F * T
and             | table and                                              | F * F * F * T
or              | table or                                               | F * T * T * T
xor             | table xor                                              | F * T * T * F
implies         | table implies                                          | T * T * F * T
iff             | table iff                                              | T * F * F * T
fst             | fst (1 * T)                                            | 1
snd             | snd (1 * T)                                            | T
swap            | swap (1 * T)                                           | T * 1
curry           | curry swap 1 T                                         | T * 1
uncurry         | uncurry sub (5 * 2)                                    | 3
succ            | succ 0                                                 | 1
pred            | pred 0 * pred 5                                        | 0 * 4
lift            | lift 3                                                 | 3
add             | add 2 3                                                | 5
sub             | sub 5 2 * sub 2 5                                      | 3 * 0
mult            | mult 6 7                                               | 42
is_zero         | is_zero 0 * is_zero 2                                  | T * F
even            | even 0 * even 3                                        | T * F
odd             | odd 0 * odd 3                                          | F * T
leq             | leq 1 2 * leq 2 2 * leq 3 2                            | T * T * F
less            | less 1 2 * less 2 2 * less 3 2                         | T * F * F
equal           | equal 1 2 * equal 2 2 * equal 3 2                      | F * T * F
cons0           | cons0 "1"                                              | "01"
cons1           | cons1 "0"                                              | "10"
coer            | coer "011"                                             | "011"
is_empty        | is_empty "" * is_empty "0"                             | T * F
head            | head "" * head "01" * head "10"                        | F * F * T
tail            | tail "" * tail "011"                                   | "" * "11"
append          | append "01" "1"                                        | "011"
reverse         | reverse "011"                                          | "110"
length          | length "011"                                           | 3
parity          | parity "011" * parity "010"                            | F * T
word_equal      | word_equal "01" "01" * word_equal "01" "010"           | T * F
carry           | carry "011" * carry "11"                               | (F * "100") * T * "00"
increment       | increment "11"                                         | "100"
increment_wrap  | increment_wrap "11"                                    | "00"
nil             | spelled nil                                            | ""
cons            | spelled (cons F (cons T nil))                          | "01"
concat          | spelled (concat (cons F nil) (cons T nil))             | "01"
fold            | fold append "1" (cons "00" (cons "10" nil))            | "00101"
count           | count (cons F (cons T nil))                            | 2
map             | spelled (map even (cons 1 (cons 2 nil)))               | "01"
map_under       | spelled (map_under is_zero (cons 1 (cons 0 nil)))      | "01"
map_not         | spelled (map_not (cons T (cons F nil)))                | "01"
box             | box T * box F                                          | T * F
unbox           | unbox (box T) * unbox (box F)                          | T * F
copy            | copy T * copy F                                        | (T * T) * F * F
dup_nat         | dup_nat 3                                              | 3 * 3
dup_word        | dup_word "01"                                          | "01" * "01"
share_nat       | share_nat (\n. add n n) 3                              | 6
share_word      | share_word (\w. append w w) "01"                       | "0101"
square          | square 7                                               | 49
fourth          | fourth 3                                               | 81
horner          | horner 5 (horner 0 (4 * 3))                            | 4 * 53
all             | all not * all (\b. b) * all (\b. T)                    | F * F * T
any             | any not * any (\b. b) * any (\b. F)                    | T * T * F
all_words       | all_words 2 head * all_words 0 is_empty                | F * T
any_word        | any_word 2 head * any_word 2 is_empty                  | T * F
search          | search 2 head * search 1 is_empty                      | (T * "10") * F * "1"
least           | least 3 head                                           | "100"
least_other_odd | least_other_odd "001"                                  | "010"
π₁              | π₁ (1 * T)                                             | 1
π₂              | π₂ (1 * T)                                             | T
A               | A                                                      | F * T
R               | R                                                      | F * F
Universal       | Universal                                              | T * F
Existential     | Existential                                            | T * T
scan            | scan                                                   | (F * F) * T * F
guess           | guess                                                  | (F * T) * T * T
check           | check                                                  | (T * F) * T * T
accept          | accept                                                 | (T * T) * F * T
reject          | reject                                                 | (T * T) * F * F
Left            | Left                                                   | T * F
Right           | Right                                                  | T * T
Stay            | Stay                                                   | F * F
delta₁          | delta₁ (fst guess) (T * F) | F * (T * F) * (T * F) * T * T
delta₂          | delta₂ (fst guess) (T * F) | F * (T * T) * (T * F) * T * T
tape_end        | fst (snd (tape_end [W]))                               | F * F
cell            | fst (snd (cell F cons0 (cell T cons1 tape_end)))       | T * F
rejoin          | rejoin (cell F cons0 (cell T cons1 tape_end)) ""       | "01"
shift           | halves (shift Left (cell F cons0 tape_end) cons1 tail) | "" * "01"
shift           | halves (shift Stay (cell F cons0 tape_end) cons1 tail) | "0" * "1"
shift           | halves (shift Right tape_end cons1 cons0)              | "1" * "0"
init            | tape (init "011")                                      | "" * "011"
trans           | tape (trans (\q s. T * Right * scan) (init "00"))      | "1" * "0"
trans₁          | tape (trans₁ (trans₁ (init "011")))                    | "10" * "1"
trans₂          | Kind (trans₂ (init "0")) * Kind (trans₂ (init "1"))    | (T * T) * F * T
boxed_kind      | boxed_kind (init "")                                   | T * F
Kind            | Kind (init "") * Kind (trans₁ (init ""))               | (T * F) * F * T
Term₃           | Term₃ Kind (init "") * Term₃ Kind (init "1")           | (F * T) * F * F
Term₂           | Term₂ (\c. R) (init "") * Term₂ Kind (init "1")        | (F * F) * F * T
Term₁           | Term₁ Kind (init "1")                                  | F * F
Step            | Step Kind (init "1") * Step (Step Kind) (init "1")     | (F * F) * F * T
coer₃           | coer₃ "01"                                             | "01"
P               | P 3                                                    | 25
M               | M "0110" * M "100"                                     | T * F
is_just         | is_just (Just 1) * is_just Nothing                     | T * F
is_nothing      | is_nothing (Just 1) * is_nothing Nothing               | F * T
from_maybe      | from_maybe 0 (Just 1) * from_maybe 0 Nothing           | 1 * 0
maybe           | maybe 0 succ (Just 1) * maybe 0 succ Nothing           | 2 * 0
map_maybe       | map_maybe succ (Just 1) * map_maybe succ Nothing       | Just 2 * Nothing
bind_maybe      | bind_maybe (Just 1) (\n. Just (succ n))                | Just 2
is_left         | is_left (Left 1) * is_left (Right 1)                   | T * F
is_right        | is_right (Left 1) * is_right (Right 1)                 | F * T
either          | either succ length (Left 1) * either succ length (Right "") | 2 * 0
map_right       | map_right succ (Left 1) * map_right succ (Right 1)     | Left 1 * Right 2
max             | max 2 3 * max 3 2                                      | 3 * 3
min             | min 2 3 * min 3 2                                      | 2 * 2
div_mod         | div_mod 17 5 * div_mod 3 0                             | (3 * 2) * 0 * 3
div             | div 17 5                                               | 3
mod             | mod 17 5                                               | 2
divides         | divides 3 9 * divides 2 9                              | T * F
is_prime        | is_prime 1 * is_prime 2 * is_prime 9 * is_prime 13     | F * T * F * T
add_bit         | add_bit T ("1", F, "1")                                | "" * T * "01"
add_words       | add_words "1011" "111"                                 | "10010"
leq_words       | leq_words "011" "11" * leq_words "100" "11"            | T * F
less_words      | less_words "011" "11" * less_words "11" "100"          | F * T
equal_words     | equal_words "011" "11" * equal_words "1" "10"          | T * F
sum             | sum [1, 2, 3]                                          | 6
filter          | filter is_zero [0, 1, 0]                               | [0, 0]
member          | member 2 [1, 2] * member 3 [1, 2]                      | T * F
insert          | insert 2 [1, 3]                                        | [1, 2, 3]
sort            | sort [3, 1, 2]                                         | [1, 2, 3]
reverse_list    | reverse_list [1, 2, 3]                                 | [3, 2, 1]
head_list       | head_list 0 [4, 5] * head_list 0 []                    | 4 * 0
tail_list       | tail_list [4, 5] * tail_list [4]                       | [5] * []
no_digits       | no_digits (\up down. is_nothing (down (up Nothing)))   | T
more_digits     | more_digits no_digits (\up down. is_just (down (up (Just (up Nothing))))) | T
counter         | has_run_out (counter 0) * has_run_out (counter 1)      | T * F
count_down      | has_run_out (count_down (counter 1))                   | T
has_run_out     | has_run_out (count_down (counter 2))                   | F
compare_with    | compare_with has_run_out 2 2 * compare_with (\c. T) 3 2 | T * F
at_most         | at_most 2 2 * at_most 3 2                              | T * F
same            | same 2 2 * same 1 2                                    | T * F
below           | below 1 2 * below 2 2                                  | T * F
minus           | minus 5 2 * minus 2 5                                  | 3 * 0
divide          | fst (divide 7 3) * fst (snd (divide 7 3))              | 2 * 1
quotient        | quotient 7 3 * quotient 7 0                            | 2 * 0
differs         | differs 1 2 * differs 2 2                              | T * F
greater         | greater 2 1 * greater 2 2                              | T * F
at_least        | at_least 2 2 * at_least 1 2                            | T * F
remainder       | remainder 7 3 * remainder 7 0                          | 1 * 0
is_nil          | is_nil [] * is_nil [4]                                 | T * F
tabulate        | tabulate 5 (leq 3) * tabulate 0 is_zero                | "00011" * ""
has_sum         | has_sum "110111" 5 * has_sum "110111" 4                | T * F
subset_sums     | subset_sums "110111" * subset_sums ""                  | "1011010" * "1"
"#;

/// What the examples use to show a function, a list or a tape as a value.
const VIEWS: [&str; 4] = [
    r"table : (Bool -o Bool -o Bool) => $Bool^4 = \f. f F F * f F T * f T F * f T T",
    r#"spelled : List Bool -o $W = fold (\b w. if b then cons1 w else cons0 w) """#,
    r#"halves : (W -o W)^2 -o W * W = \p. let l * r = p in l "" * r """#,
    r"tape : Conf -o $(W * W) = \c. halves (fst (c cons0 cons1))",
];

fn examples() -> impl Iterator<Item = [&'static str; 3]> {
    let cells = |line: &'static str| line.split('|').map(str::trim).collect::<Vec<_>>();
    EXAMPLES.trim().lines().map(move |line| cells(line).try_into().unwrap())
}

#[test]
fn every_example_has_its_value() {
    let mut session = importing("completeness");
    for view in VIEWS {
        ok(&mut session, view);
    }
    for [name, term, expected] in examples() {
        if ask(&mut session, &format!(":info {name}"))["ok"] == false {
            IMPORTED.iter().for_each(|module| drop(ok(&mut session, &format!("import {module}"))));
        }
        assert!(term.split([' ', '(', ')']).any(|word| word == name), "{term} has no {name}");
        assert_eq!(value(&mut session, term), expected, "{term}");
    }
}

#[test]
fn every_definition_has_a_comment_a_signature_and_an_example() {
    let tested: BTreeSet<_> = examples().map(|[name, ..]| name).collect();
    for entry in entries() {
        let name = field(&entry, "name");
        assert!(!field(&entry, "doc").is_empty(), "{name} has no comment");
        if entry["kind"] != "alias" {
            let source = field(&entry, "source");
            assert!(source.starts_with(&format!("{name} : ")), "{name} has no signature");
            assert!(tested.contains(name), "{name} has no example");
        }
    }
}

/// A hidden definition or module would escape the test above.
#[test]
fn each_module_stands_alone_and_none_hides_a_name() {
    let entries = entries();
    for file in fs::read_dir(format!("{ROOT}/prelude")).unwrap() {
        let path = file.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        ok(&mut Session::without_prelude(), &format!("import {module}"));
        let text = fs::read_to_string(&path).unwrap();
        let items = text.lines().filter(|line| line.starts_with(char::is_alphabetic));
        let written = items.filter(|line| !line.starts_with("import ")).count();
        assert_eq!(entries.iter().filter(|it| it["module"] == module).count(), written, "{module}");
    }
}

#[test]
fn the_page_lists_each_definition_with_its_signature() {
    let page = fs::read_to_string(format!("{ROOT}/docs/prelude.md")).unwrap();
    let mut listed = BTreeSet::new();
    for section in page.split("\n## ") {
        let module = section.lines().next().unwrap();
        let entries = section.lines().filter(|line| line.starts_with("- `"));
        let code = entries.flat_map(|line| line.split('`').skip(1).step_by(2));
        listed.extend(code.filter(|it| it.contains(" : ")).map(|it| format!("{module}: {it}")));
    }
    let definitions = entries().into_iter().filter(|entry| entry["kind"] != "alias");
    let signature = |entry: Value| {
        let (signature, _) = field(&entry, "source").split_once(" =").unwrap();
        format!("{}: {signature}", field(&entry, "module"))
    };
    let defined: BTreeSet<_> = definitions.map(signature).collect();
    let differences: Vec<_> = listed.symmetric_difference(&defined).collect();
    assert!(differences.is_empty(), "{differences:#?}");
}

#[test]
fn completeness_gives_the_papers_names_with_the_papers_types() {
    let mut session = Session::without_prelude();
    ok(&mut session, "import completeness");
    for (name, ty) in [
        ("A", "Bool^2"),
        ("Kind", "Conf -o Bool^2"),
        ("trans₁", "Conf -o Conf"),
        ("Step", "(Conf -o Bool^2) -o Conf -o Bool^2"),
        ("init", "W -o Conf"),
        ("length", "W -o N"),
        ("coer", "W -o $W"),
        ("P", "N -o $^2 N"),
        ("M", "W => $^4 Bool"),
    ] {
        assert_eq!(ok(&mut session, &format!(":type {name}"))["type"], ty);
    }
}

#[test]
fn what_the_comments_claim_of_types_is_so() {
    let mut session = importing("completeness");
    for judgement in [
        r"mult : N -o N -o N; |- \n. n (mult 2) 1 : N -o $N",
        r"\b. if b then T else F : Bool -o $^9 Bool",
        r"map lift : List N -o $(List N)",
        r"map succ : List ($N) -o $(List N)",
    ] {
        ok(&mut session, &format!(":type {judgement}"));
    }
    for (judgement, kind) in [
        (r"\n. n (mult 2) 1 : N -o $N", "levels"),
        (r"\n m. m pred n : N -o N -o N", "levels"),
        (r"\n. mult n n", "levels"),
        (r"\f l c. l (\x. c (f x)) : forall a b. (a -o b) => List a -o List b", "duplication"),
        (r"\w. π₂ (P (length w) Step Kind (init (coer₃ w))) : W -o $^4 Bool", "duplication"),
    ] {
        let reply = ask(&mut session, &format!(":type {judgement}"));
        assert_eq!(reply["error"]["kind"], kind, "{judgement}");
    }
}

/// The words of one length, in order.
fn words(length: usize) -> impl Iterator<Item = String> {
    (0..1 << length).map(move |number| binary(number, length))
}

/// The last `length` bits of a number.
fn binary(number: u32, length: usize) -> String {
    (0..length).rev().map(|place| if number >> place & 1 == 1 { '1' } else { '0' }).collect()
}

fn is_odd(word: &str) -> bool {
    word.matches('1').count() % 2 == 1
}

fn truth(holds: bool) -> String {
    if holds { "T" } else { "F" }.into()
}

fn literal(word: impl Display) -> String {
    format!("\"{word}\"")
}

#[test]
fn the_machine_accepts_when_every_0_stands_next_to_a_1() {
    let mut session = importing("completeness");
    for word in (0..=5).flat_map(words) {
        let has_lonely_0 = format!("0{word}0").contains("000");
        assert_eq!(value(&mut session, &format!("M {word:?}")), truth(!has_lonely_0), "{word}");
    }
}

#[track_caller]
fn assert_values(cases: &[(String, String)]) {
    thread_local!(static SESSION: Session = {
        let mut session = importing("arith");
        ok(&mut session, "import sort");
        session
    });
    let mut session = SESSION.with(Session::clone);
    for (term, expected) in cases {
        assert_eq!(value(&mut session, term), *expected, "{term}");
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn arithmetic_agrees_with_rusts(n in 0..12_u32, m in 0..12_u32) {
        assert_values(&[
            (format!("succ {n}"), (n + 1).to_string()),
            (format!("pred {n}"), n.saturating_sub(1).to_string()),
            (format!("lift {n}"), n.to_string()),
            (format!("add {n} {m}"), (n + m).to_string()),
            (format!("sub {n} {m}"), n.saturating_sub(m).to_string()),
            (format!("mult {n} {m}"), (n * m).to_string()),
            (format!("square {n}"), n.pow(2).to_string()),
            (format!("fourth {n}"), n.pow(4).to_string()),
            (format!("horner 5 ({n} * {m})"), format!("{n} * {}", 5 + n * m)),
            (format!("dup_nat {n}"), format!("{n} * {n}")),
            (format!("is_zero {n}"), truth(n == 0)),
            (format!("even {n}"), truth(n % 2 == 0)),
            (format!("odd {n}"), truth(n % 2 == 1)),
            (format!("leq {n} {m}"), truth(n <= m)),
            (format!("less {n} {m}"), truth(n < m)),
            (format!("equal {n} {m}"), truth(n == m)),
            (format!("max {n} {m} * min {n} {m}"), format!("{} * {}", n.max(m), n.min(m))),
            (format!("div_mod {n} (succ {m})"), format!("{} * {}", n / (m + 1), n % (m + 1))),
            (format!("divides {m} {n}"), truth(n.is_multiple_of(m))),
            (format!("is_prime {}", n + m), truth((1..=n + m).filter(|d| (n + m) % d == 0).count() == 2)),
        ]);
    }

    /// Numerals that are near one another, and long enough for a counter to borrow from many digits.
    #[test]
    fn operators_agree_with_rusts(n in 0..600_u32, near in 0..5_u32, far in 0..70_u32) {
        for m in [(n + near).saturating_sub(2), far] {
            let compared = [("==", n == m), ("!=", n != m), ("<", n < m), ("<=", n <= m), (">", n > m), (">=", n >= m)];
            assert_values(&compared.map(|(operator, holds)| (format!("{n} {operator} {m}"), truth(holds))));
            let computed = [("-", n.checked_sub(m)), ("/", n.checked_div(m)), ("%", n.checked_rem(m))];
            assert_values(&computed.map(|(operator, it)| (format!("{n} {operator} {m}"), it.unwrap_or(0).to_string())));
        }
    }

    #[test]
    fn words_agree_with_rusts_strings(v in "[01]{0,8}", w in "[01]{0,3}") {
        let next = v.chars().fold(0, |number, bit| 2 * number + u32::from(bit == '1')) + 1;
        let overflows = !v.contains('0');
        let wrapped = literal(binary(next, v.len()));
        assert_values(&[
            (format!("cons0 {v:?}"), literal(format!("0{v}"))),
            (format!("cons1 {v:?}"), literal(format!("1{v}"))),
            (format!("coer {v:?}"), literal(&v)),
            (format!("is_empty {v:?}"), truth(v.is_empty())),
            (format!("head {v:?}"), truth(v.starts_with('1'))),
            (format!("tail {v:?}"), literal(v.get(1..).unwrap_or_default())),
            (format!("append {v:?} {w:?}"), literal(format!("{v}{w}"))),
            (format!("reverse {v:?}"), literal(v.chars().rev().collect::<String>())),
            (format!("length {v:?}"), v.len().to_string()),
            (format!("parity {v:?}"), truth(is_odd(&v))),
            (format!("word_equal {v:?} {v:?}"), truth(true)),
            (format!("word_equal {v:?} {w:?}"), truth(v == w)),
            (format!("word_equal {v:?} \"{v}{w}\""), truth(w.is_empty())),
            (format!("dup_word {v:?}"), format!("{v:?} * {v:?}")),
            (format!("carry {v:?}"), format!("{} * {wrapped}", truth(overflows))),
            (format!("increment {v:?}"), literal(binary(next, v.len() + usize::from(overflows)))),
            (format!("increment_wrap {v:?}"), wrapped),
        ]);
    }

    #[test]
    fn binary_numbers_agree_with_rusts(n in 0..64_u32, m in 0..64_u32, zeros in 0..3_usize) {
        let (v, w) = (format!("{}{n:b}", "0".repeat(zeros)), format!("{m:b}"));
        let length = v.len().max(w.len());
        assert_values(&[
            (format!("add_words {v:?} {w:?}"), literal(format!("{:0length$b}", n + m))),
            (format!("leq_words {v:?} {w:?}"), truth(n <= m)),
            (format!("less_words {v:?} {w:?}"), truth(n < m)),
            (format!("equal_words {v:?} {w:?} * equal_words {v:?} \"{n:b}\""), truth(n == m) + " * T"),
        ]);
    }

    #[test]
    fn lists_agree_with_rusts(list in prop::collection::vec(0..6_u32, 0..7), n in 0..6_u32) {
        let (mut sorted, mut larger) = (list.clone(), list.clone());
        sorted.sort();
        larger.retain(|&x| n <= x);
        assert_values(&[
            (format!("sort {list:?}"), format!("{sorted:?}")),
            (format!("sum {list:?}"), list.iter().sum::<u32>().to_string()),
            (format!("member {n} {list:?}"), truth(list.contains(&n))),
            (format!("filter (leq {n}) {list:?}"), format!("{larger:?}")),
        ]);
    }

    #[test]
    fn searches_agree_with_enumeration(n in 0..5_usize, w in "[01]{0,4}") {
        let is_w = format!("(word_equal {w:?})");
        let is_not_w = format!(r"(\u. not ({is_w} u))");
        let or_ones = |found: Option<String>, length| literal(found.unwrap_or("1".repeat(length)));
        let other_odd = words(w.len()).find(|u| *u != w && is_odd(u));
        assert_values(&[
            (format!("any_word {n} {is_w}"), truth(w.len() == n)),
            (format!("all_words {n} {is_not_w}"), truth(w.len() != n)),
            (format!("least {n} {is_w}"), or_ones(words(n).find(|u| *u == w), n)),
            (format!("least {n} {is_not_w}"), or_ones(words(n).find(|u| *u != w), n)),
            (format!("least_other_odd {w:?}"), or_ones(other_odd, w.len())),
        ]);
    }
}
