//! Data types, patterns and literals.

use dlal::Session;
use proptest::prelude::*;

use crate::common::{ask, ok, seeded, session};
use crate::folder::Folder;

#[track_caller]
fn literal(session: &mut Session, term: &str) -> String {
    ok(session, term)["literal"].as_str().unwrap().into()
}

fn declaring(items: &[&str]) -> Session {
    let mut session = session();
    items.iter().for_each(|item| drop(ok(&mut session, item)));
    session
}

const TYPES: [&str; 2] = ["import maybe", "type Tree a = Leaf | Node (Tree a) a (Tree a)"];

#[test]
fn each_sugar_is_its_pure_term() {
    let mut session = declaring(&TYPES);
    for (sugar, meaning) in [
        ("(a, b, c)", "a * b * c"),
        (r"\(a, (b, _)). b", r"\p. p (\a p. p (\b _. b))"),
        ("[a, b]", r"\c z. c a (c b z)"),
        ("a || b && c", "if a then T else if b then c else F"),
        (r"\f\x : N. f x", r"\f x. f x"),
        ("case b of F -> x | T -> y", "if b then y else x"),
        (r"\m d. case m of Just x -> f x d | _ -> d", r"\m d. m (\d. d) (\x d. f x d) d"),
        ("iterate t of Node l _ r -> l | Leaf -> z", r"t z (\l _ r. l)"),
        ("case n of 0 -> z | succ m -> m", r"if is_zero n then z else (\m. m) (pred n)"),
    ] {
        let [sugar, meaning] =
            [sugar, meaning].map(|it| ok(&mut session, &format!(":expand {it}")));
        assert_eq!(sugar["term"], meaning["term"]);
    }
}

#[test]
fn no_new_word_is_reserved() {
    let mut session = declaring(&["case of data = of data", "iterate it = it", "Λa = 2"]);
    assert_eq!(literal(&mut session, "case succ (iterate Λa)"), "3");
    assert_eq!(literal(&mut session, "case (iterate 3) of 0 -> 0 | succ m -> case succ m"), "3");
    assert_eq!(ok(&mut session, ":eval max it")["term"], "max it");
}

#[test]
fn an_error_names_what_was_written() {
    let mut session = declaring(&TYPES);
    for (item, words) in [
        ("f m = case m of Nothing -> 0", "no branch for `Just _`"),
        ("f m = case m of Nothing -> 0 | Nothing -> 1", "`Nothing` has two branches"),
        ("f m = case m of Just -> 0 | _ -> 1", "`Just` has 1 field"),
        ("f m = case m of Nothing -> 0 | Leaf -> 1", "`Leaf` is not a constructor of `Maybe`"),
        ("f (a, a) = a", "`a` is in this pattern twice"),
        ("f a b t = iterate t of Leaf -> 0 | _ -> add a b", "uses both `a` and `b`"),
        ("f l = case l of [] -> 0 | cons x r -> f r", "`fun f l = case l of"),
        (r"\x. not (is_zero (count [x] T))", "`[x,]`"),
        ("type B a = Deep (B N) | Stop", "`Deep` has `B` at other parameters"),
        ("type B = Loop (B -o N) | Stop", "`Loop` has `B` to the left of an arrow"),
        ("type P = P N N", "put a `|` before it"),
        ("sort [1]", "`import sort` defines `sort`"),
    ] {
        let error = ask(&mut session, item)["error"].to_string();
        assert!(error.contains(words), "{item}: {error}");
    }
}

#[test]
fn only_literal_has_the_written_form_of_a_list() {
    let reply = ok(&mut session(), "cons T nil");
    assert_eq!([&reply["value"], &reply["literal"]], [r"\c z. c T z", "[T]"]);
}

#[test]
fn types_with_one_encoding_keep_their_names() {
    let mut session = declaring(&["type Colour = Red | Green", "data Side = Up | Down"]);
    assert_eq!(literal(&mut session, "(Green, Down, [Up])"), "Green * Down * [Up]");
}

#[test]
fn a_declaration_is_one_change_and_is_saved() {
    let folder = Folder::empty();
    let mut first = declaring(&TYPES).with_files(folder.path());
    for item in ["type C = A | B", ":undo", "Node Leaf 1 Leaf", "kept = Just it", ":save a.dlal"] {
        ok(&mut first, item);
    }
    assert_eq!(ask(&mut first, "B")["error"]["kind"], "scope");
    let mut second = session().with_files(folder.path());
    ok(&mut second, ":load a.dlal");
    assert_eq!(literal(&mut second, "kept"), "Just (Node Leaf 1 Leaf)");
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Field {
    Bool,
    Numeral,
    Parameter,
    Recursive,
}

/// The fields of the constructors `C0`, `C1`, … of `D a`. The first does not recur.
type Declaration = Vec<Vec<Field>>;

#[derive(Clone, Debug)]
enum Value {
    Other { text: String, weight: usize },
    Built(usize, Vec<Value>),
}

impl Value {
    /// A value whose choices are taken in turn, and are all 0 once they run out.
    fn chosen(field: Field, of: &Declaration, choices: &mut impl Iterator<Item = usize>) -> Self {
        let k = choices.next().unwrap_or(0);
        let other = |text: String, weight| Self::Other { text, weight };
        match field {
            Field::Bool => other(["F", "T"][k % 2].into(), k % 2),
            Field::Numeral => other(k.to_string(), k),
            Field::Parameter => other(format!("\"{}\"", "1".repeat(k)), k),
            Field::Recursive => {
                let k = k % of.len();
                Self::Built(k, of[k].iter().map(|&it| Self::chosen(it, of, choices)).collect())
            }
        }
    }

    fn text(&self) -> String {
        let argument = |field: &Self| match field {
            Self::Built(_, fields) if !fields.is_empty() => format!(" ({})", field.text()),
            _ => format!(" {}", field.text()),
        };
        match self {
            Self::Other { text, .. } => text.clone(),
            Self::Built(k, fields) => {
                format!("C{k}") + &fields.iter().map(argument).collect::<String>()
            }
        }
    }

    /// Only every other field counts, so that their order matters.
    fn weight(&self) -> usize {
        match self {
            Self::Other { weight, .. } => *weight,
            Self::Built(k, fields) => k + fields.iter().step_by(2).map(Self::weight).sum::<usize>(),
        }
    }
}

fn declarations() -> impl Strategy<Value = Declaration> {
    use Field::*;
    let fields = |kinds| prop::collection::vec(prop::sample::select(kinds), 0..4);
    let others = fields(vec![Bool, Numeral, Parameter, Recursive, Recursive]);
    (fields(vec![Bool, Numeral, Parameter]), prop::collection::vec(others, 0..4))
        .prop_map(|(first, others)| [vec![first], others].concat())
}

/// `| C0 … | C1 …`, where `rest` gives what follows the name of each constructor.
fn alternatives(of: &Declaration, rest: impl Fn(usize, &[Field]) -> String) -> Vec<String> {
    of.iter().enumerate().map(|(k, fields)| format!("| C{k}{}", rest(k, fields))).collect()
}

/// The branch of an `iterate` that computes [`Value::weight`].
fn weighing(k: usize, fields: &[Field]) -> String {
    let weight = |sum, (at, field): (usize, &Field)| match field {
        Field::Bool => format!("add (if x{at} then 1 else 0) ({sum})"),
        Field::Parameter => format!("add (length x{at}) ({sum})"),
        Field::Numeral | Field::Recursive => format!("add x{at} ({sum})"),
    };
    let variables: String = (0..fields.len()).map(|at| format!(" x{at}")).collect();
    format!("{variables} -> {}", fields.iter().enumerate().step_by(2).fold(k.to_string(), weight))
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn declared_values_print_branch_and_fold(
        of in declarations(),
        choices in prop::collection::vec(0..4_usize, 1..16),
        rotation in 0..4_usize,
    ) {
        let written = |field: &Field| [" Bool", " N", " a", " (D a)"][*field as usize];
        let constructors = alternatives(&of, |_, fields| fields.iter().map(written).collect());
        let mut session = declaring(&[&format!("type D a = {}", constructors.join(" "))]);
        let value = Value::chosen(Field::Recursive, &of, &mut choices.iter().copied());
        let text = value.text();
        prop_assert_eq!(&literal(&mut session, &text), &text);

        let mut matched = |keyword: &str, mut branches: Vec<String>| {
            branches.rotate_left(rotation % of.len());
            literal(&mut session, &format!("{keyword} {text} of {}", branches.join(" ")))
        };
        let numbering = alternatives(&of, |k, fields| format!("{} -> {k}", " _".repeat(fields.len())));
        prop_assert_eq!(matched("case", numbering), (choices[0] % of.len()).to_string());
        prop_assert_eq!(matched("iterate", alternatives(&of, weighing)), value.weight().to_string());
    }
}
