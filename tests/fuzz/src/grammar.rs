//! Plausible sessions, from a grammar whose choices are the fuzzer's bytes.

use std::fmt;

use arbitrary::{Arbitrary, Result, Unstructured};

/// How deep a phrase may nest before only first choices are taken.
const DEPTH: usize = 7;
const REPEATS: [usize; 3] = [30, 300, 3_000];
const MOST_PHRASES: usize = 12;

/// Each `<name>` stands for one of its choices. The first choices lead to no cycle. What is in
/// braces is repeated, as often as in the other braces of its choice.
#[rustfmt::skip]
const GRAMMAR: &[(&str, &[&str])] = &[
    ("phrase", &[
        "<item>", "<item>", ":time <item>", ":step <term>\n<steps>", ":step <program>\n<steps>",
        ":machine <program>\n<moves>", ":transform <program>\n<moves>", ":derive <term>\n<moves>",
        ":derive <judgement>\n<moves>", ":prove <type>\n<proof>", ":prove <theorem>\n<proof>",
        ":prove <judgement>\n<proof>", ":prove <context> |- <type>\n<proof>", "<move>", "<tactic>",
    ]),
    ("item", &[
        "<term>", "<program>", "<name> = <term>", "<name> : <type> = <term>", "<name> : <type>",
        "<name> := <term>", "<name> (x : N) (y : <data>) := <term>", "<name> : <type> := <term>",
        ":coerce <judgement>", "<name> (x : N) (f : N) := <arithmetic>", ":type <long>", "<name> := <long>",
        "type D a = A | B a (D a) | C <data> (D a)", "data E = | A <type>", "import maybe", "import sort",
        "type P a = <type>", "type Q = <type>", "import completeness", ":type <term>",
        ":check <judgement>", ":strat <term>", ":vect <term>", ":vect d=<k> <term>",
        ":systemf <term>", ":eval <term>", ":let <name> = <term>", ":expand <term>", ":size <term>",
        ":no <x> <term>", ":spine <term>", ":reducts <term>", ":decide <program>",
        ":assert <program>", ":assert <term> = <term>", ":assert <term> ~> <term>", ":fails <item>",
        ":fails levels <item>", ":load partial=yes saved.dlal",
        ":class <term>", ":class <name>", ":cost to=<k> <term>", ":cost to=<k> \\x. <term>",
        ":bound <program>", ":env", ":info <name>", ":undo <k>", ":redo <k>", ":checkpoint <x>",
        ":restore <x>", ":diff <x>", ":save saved.dlal", ":reload", ":help <rule>", ":tutorial <k>",
        ":set strategy level", ":set strategy applicative", ":set strat on", ":set context all",
        "fun <name> <clauses>", "fun <name> <clauses>\n:info <name>", ":set picture <k>", ":set tree <k>0", ":set nodes <k>00",
    ]),
    ("clauses", &[
        "x = <term>", "0 y = <term> | <name> (succ x) y = <recursion>",
        "f (y :: _ :: x) = <recursion> | <name> _ _ = <term>",
        "(B y x) f = <recursion> | <name> A _ = <term>",
    ]),
    ("recursion", &[
        "(<name> x <term>)", "(<name> <term> x)", "(succ <recursion>)", "(<term> :: <recursion>)",
        "(<recursion> || <recursion>)", "(if <term> == <term> then <recursion> else <term>)",
    ]),
    ("steps", &["<move>", "<step>\n<steps>", "<step>\n<steps>", "<move>\n<steps>"]),
    ("step", &[
        ":next", ":beta <k>", ":delta <k>", ":deltabar cond <k>", ":deltabar then", ":deltabar else",
        ":redexes", ":derive\n<moves>\n:done",
    ]),
    ("moves", &["<move>", "<move>\n<moves>", "<move>\n<move>\n<moves>"]),
    ("move", &[
        ":next", ":next <k>", ":back <k>", ":run", ":go <k>", ":up", ":show", ":history",
        ":branches", ":switch <k>", ":normalize", ":done", ":export text", ":export latex",
        ":export whole=yes svg", ":export lemmas=yes html", ":export a.svg", ":browse",
        ":export path=yes text", ":export path=yes svg", ":export path=yes fragment=yes latex",
        ":export fragment=yes latex",
        ":export svg", ":export dot", ":export html", ":export json", "<item>",
    ]),
    ("proof", &[
        ":auto\n:auto\n:qed <name>", "<tactic>\n<proof>", "<tactic>\n<tactic>\n<proof>",
        ":rule <rule>\n<proof>", "<move>\n<proof>", ":qed",
    ]),
    ("tactic", &[
        ":intro", ":intro <x>", ":intro <x> <x>", ":apply <atom>", ":exact <term>", ":refine <term>",
        ":auto", ":rules", ":goals", ":goal <k>", ":derive\n<moves>\n:done", ":rule <rule>",
        ":rule -o i <x>", ":rule => i <x>", ":rule -o e <type>", ":rule => e <type>",
        ":rule forall e <type>", ":rule weak <x>", ":rule cntr <x>", ":rule cntr <x> <k>",
        ":rule $ e <term>", ":rule $ e* <term>", ":rule * e <atom>",
    ]),
    ("rule", &[
        "id", "-o i", "-o e", "=> i", "=> e", "weak", "$ i", "forall i", "forall e", "B0 i", "B1 i",
        "B e", "* i", "* e",
    ]),
    ("theorem", &[
        "a -o a", "a * b -o b * a", "N", "W", "N -o N", "a => $a", "(a -o b) -o $a -o $b",
        "Bool -o Bool * Bool", r"\f x. f (f x) : (a -o a) => $(a -o a)", "2 not T : $Bool",
        r"\n f x. f (n f x) : N -o N", r"\x. if x then F else T : Bool -o Bool",
    ]),
    ("judgement", &["<term> : <type>", "<context> |- <term> : <type>", "<theorem>"]),
    ("context", &[";", "f : <type>; x : <type>", "; x : <type>, y : <type>", "f : a -o a; x : $a"]),
    ("program", &[
        "T", "F", "(not <program>)", "(and <program> <program>)", "(<k> not <program>)",
        "(even <number>)", "(if <program> then <program> else <program>)",
        r"((\x. if x then <program> else x) <program>)", r"((\f x. f (f x)) not <program>)",
        "(let x * y = <program> * <program> in or x y)", "<term>",
    ]),
    ("number", &["<k>", "0", "(succ <number>)", "(add <number> <number>)", "(mult <k> <k>)"]),
    ("term", &[
        "<atom>", "<atom>", "(<term> <term>)", "(<atom> <term> <term>)", r"(\<x>. <term>)",
        r"(\f x. <term>)", r"(\(<x> : <type>). <term>)", "(if <term> then <term> else <term>)",
        "(<term> * <term>)", "(let <x> * <x> = <term> in <term>)", "(let <x> = <term> in <term>)",
        "(<term> : <type>)", "(<term> [<type>])", r"(\^<k> <x>. <term>)", r"(\^0! <x>. <term>)",
        "(<term> ! <term>)", "<program>", "<number>", "<sugar>", "<sugar>", "<arithmetic>",
    ]),
    ("sugar", &[
        "it", "[]", "[<term>, <term>]", "(<term>, <term>, <atom>)", r"(\(<x>, (_, f)). <term>)",
        "(<term> && <term> || <term>)", r"(/\a. <term>)", "(let (x, y) = <term>; f x = <term> in <term>)",
        "(<matching> <term> of 0 -> <term> | succ <x> -> <term>)", "(Just <term>)", "(B <term> A)",
        "(<matching> <term> of [] -> <term> | cons <x> _ -> <term>)",
        "(<matching> <term> of cons0 <x> -> <term> | _ -> <term>)",
        "(<matching> <term> of B <x> _ -> <term> | _ -> <term>)",
        "(<matching> <term> of Nothing -> <term> | Just (x, y) -> <term>)",
        "(<matching> <term> of <pattern> -> <term> | <pattern> -> <term> | _ -> <term>)",
        "(<term> <operator> <term>)",
    ]),
    ("pattern", &[
        "<x>", "_", "T", "<k>", "0", "\"01\"", "[]", "A", "(succ <pattern>)", "(cons1 <pattern>)",
        "[<pattern>, <pattern>]", "(<pattern> :: <pattern>)", "(<pattern>, <pattern>)",
        "(Just <pattern>)", "(B <pattern> <pattern>)", "(<pattern> : <data>)",
    ]),
    ("operator", &["+", "-", "*.", "/", "%", "==", "!=", "≤", "::", "++"]),
    ("matching", &["case", "iterate"]),
    ("arithmetic", &[
        "<x>", "<k>", "(add <arithmetic> <arithmetic>)", "(mult <arithmetic> <arithmetic>)",
        r"((<arithmetic> : N) (\y. <arithmetic>) <arithmetic>)", "(let y = <arithmetic> in <arithmetic>)",
        "(if or (even <arithmetic>) (is_zero <x>) then <arithmetic> else <x>)",
        "(<arithmetic> <operator> <arithmetic>)",
        r"(fold (\y f. <arithmetic>) <x> [<arithmetic>, <x>])",
    ]),
    ("data", &["N", "W", "Bool", "(List <data>)", "(<data> * <data>)", "(D <data>)", "($ <data>)"]),
    ("long", &[
        "{succ (}<atom>{)}", r"{\x. }<term>", "<atom>{ <x>}", "[{<k>, }0]", "({<x>, }T)", "{let x = <x> in }x",
        "{if <x> then T else }F", r"\(x : N). {add x (}x{)}", r"\{x}{y}. {x}{y}", "\"{01}\"", "(<x> : {$}{a -o }a)",
    ]),
    ("atom", &[
        "<x>", "<x>", "<x>", "T", "F", "<k>", "0", "\"01\"", "\"\"", "?h", "<name>", "succ", "add",
        "mult", "even", "reverse",
    ]),
    ("type", &[
        "a", "b", "Bool", "N", "W", "(<type> -o <type>)", "(<type> => <type>)", "(<type> -> <type>)",
        "$<type>", "($^<k> <type>)", "(forall a. <type>)", "(<type> * <type>)", "Bool^<k>",
        "(P <type>)", "Q", "?", "($? <type>)", "<data>",
    ]),
    ("name", &["g", "h", "not", "x"]),
    ("x", &["x", "y", "f"]),
    ("k", &["1", "2", "3"]),
];

/// What is typed, a line at a time.
pub struct Items(pub Vec<String>);

impl Arbitrary<'_> for Items {
    fn arbitrary(bytes: &mut Unstructured) -> Result<Self> {
        let mut text = String::new();
        for _ in 0..MOST_PHRASES {
            expand("<phrase>\n", DEPTH, bytes, &mut text)?;
            if bytes.is_empty() {
                break;
            }
        }
        Ok(Self(text.lines().map(String::from).collect()))
    }
}

/// A finding is shown as a script to run.
impl fmt::Debug for Items {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|item| writeln!(formatter, "{item}"))
    }
}

fn expand(pattern: &str, depth: usize, bytes: &mut Unstructured, text: &mut String) -> Result<()> {
    let mut rest = pattern;
    while let Some((before, after)) = rest.split_once('<') {
        let (name, after) = after.split_once('>').expect("the bracket is closed");
        let (_, choices) = GRAMMAR.iter().find(|(own, _)| *own == name).expect("it is defined");
        let choice = if depth == 0 { choices[0] } else { bytes.choose(choices)? };
        // A list of moves is long, not deep.
        let is_list = matches!(name, "steps" | "moves" | "proof" | "k" | "x");
        text.push_str(before);
        let repeats = if choice.contains('{') { *bytes.choose(&REPEATS)? } else { 1 };
        for (part, times) in choice.split(['{', '}']).zip([1, repeats].into_iter().cycle()) {
            let mut once = String::new();
            expand(part, depth.saturating_sub(usize::from(!is_list)), bytes, &mut once)?;
            text.push_str(&once.repeat(times));
        }
        rest = after;
    }
    text.push_str(rest);
    Ok(())
}
