//! Random programs with nested patterns, operators, and names that hide one another.

use crate::base::choices::Choices;
use crate::program::{Reader, Scope};

pub const DECLARATIONS: &str = "type Maybe a = Nothing | Just a\n\
    type Way = Up | Down | Round Bool Bool\n\
    type Tree = Leaf | Node Tree Bool Tree";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Bool,
    Nat,
    Word,
    List,
    Pair,
    Maybe,
    Way,
    Tree,
}

use Sort::{Bool, List, Maybe, Nat, Pair, Tree, Way, Word};

/// In a form, `#K` is a term or a pattern of the K-th of these.
pub const SORTS: [Sort; 8] = [Bool, Nat, Word, List, Pair, Maybe, Way, Tree];

/// Few, so that they meet, and some of them what an encoding or a coercion would use.
const NAMES: [&str; 9] = ["x", "y", "k", "n", "r", "c", "lift", "add", "share_nat"];

impl Sort {
    pub fn written(self) -> &'static str {
        ["Bool", "N", "W", "List N", "N * Way", "Maybe (List N)", "Way", "Tree"][self as usize]
    }

    /// One for each constructor, those without recursion first.
    pub fn constructors(self) -> &'static [&'static str] {
        match self {
            Bool => &["T", "F"],
            Nat => &["0", "succ #1"],
            Word => &["\"\"", "cons0 #2", "cons1 #2"],
            List => &["[]", "#1 :: #3"],
            Pair => &["#1, #6"],
            Maybe => &["Nothing", "Just #3"],
            Way => &["Up", "Down", "Round #0 #0"],
            Tree => &["Leaf", "Node #7 #0 #7"],
        }
    }

    /// Other ways to write a value or a pattern.
    fn abbreviations(self) -> &'static [&'static str] {
        match self {
            Nat => &["1", "2"],
            Word => &["\"1\"", "\"01\""],
            List => &["[#1]", "[#1, #1]", "cons #1 #3"],
            _ => &[],
        }
    }

    fn operations(self) -> &'static [&'static str] {
        match self {
            Bool => &[
                "#0 && #0",
                "#0 || #0",
                "#1 == #1",
                "#1 != #1",
                "#1 < #1",
                "#1 <= #1",
                "#1 > #1",
                "#1 ≥ #1",
            ],
            Nat => &["#1 + #1", "#1 - #1", "#1 × #1", "#1 / #1", "#1 % #1", "#1 + #1 *. 2 - #1"],
            List => &["#3 ++ #3", "#1 :: #3 ++ #3"],
            _ => &[],
        }
    }
}

/// The sorts of a form's parts, from left to right.
pub fn parts(form: &str) -> impl Iterator<Item = Sort> {
    form.split('#').skip(1).map(|it| SORTS[usize::from(it.as_bytes()[0] - b'0')])
}

/// A form with its parts, in brackets.
pub fn filled(form: &str, parts: impl IntoIterator<Item = String>) -> String {
    let mut pieces = form.split('#');
    let first = pieces.next().unwrap_or_default();
    let rest: String = pieces.zip(parts).map(|(piece, part)| part + &piece[1..]).collect();
    format!("({first}{rest})")
}

/// The last of a name hides the others.
pub type Variables = Vec<(&'static str, Sort)>;

pub struct Generator<'a> {
    pub choices: Choices,
    pub scope: &'a Scope,
}

impl Generator<'_> {
    pub fn sort(&mut self) -> Sort {
        self.choices.of(&SORTS)
    }

    pub fn name(&mut self) -> &'static str {
        self.choices.of(&NAMES)
    }

    pub fn value(&mut self, sort: Sort, depth: u32) -> String {
        let forms = [sort.constructors(), sort.abbreviations()].concat();
        let form = if depth == 0 { forms[0] } else { self.choices.of(&forms) };
        filled(form, parts(form).map(|it| self.value(it, depth.saturating_sub(1))))
    }

    pub fn term(&mut self, sort: Sort, depth: u32, variables: &Variables) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(sort, variables) };
        let (other, x) = (self.sort(), self.name());
        let inner = [&variables[..], &[(x, other)]].concat();
        let form = match self.choices.below(9) {
            0 => return self.leaf(sort, variables),
            1..=3 => return self.case(sort, depth, variables),
            4 => {
                let bound = self.term(other, depth, variables);
                return format!("(let {x} = {bound} in {})", self.term(sort, depth, &inner));
            }
            5 => &format!("if #0 then #{0} else #{0}", sort as usize),
            6 | 7 if !sort.operations().is_empty() => self.choices.of(sort.operations()),
            _ => self.choices.of(&[sort.constructors(), sort.abbreviations()].concat()),
        };
        filled(form, parts(form).map(|it| self.term(it, depth, variables)))
    }

    fn leaf(&mut self, sort: Sort, variables: &Variables) -> String {
        let sort_of = |name| variables.iter().rfind(|it| it.0 == name).map(|it| it.1);
        let visible: Vec<_> =
            variables.iter().map(|it| it.0).filter(|&it| sort_of(it) == Some(sort)).collect();
        match visible.is_empty() || self.choices.below(5) == 0 {
            true => self.value(sort, 2),
            false => self.choices.of(&visible).to_owned(),
        }
    }

    fn case(&mut self, sort: Sort, depth: u32, variables: &Variables) -> String {
        let matched = match variables.is_empty() || self.choices.below(3) == 0 {
            true => self.sort(),
            false => self.choices.of(variables).1,
        };
        let scrutinee = self.term(matched, depth.min(1), variables);
        let patterns = self.patterns(matched);
        let branch = |(pattern, bound): (String, Variables)| {
            format!("{pattern} -> {}", self.term(sort, depth, &[&variables[..], &bound].concat()))
        };
        let branches: Vec<_> = patterns.into_iter().map(branch).collect();
        format!("(case {scrutinee} of {})", branches.join(" | "))
    }

    /// Patterns that make a `case`, each with its variables.
    pub fn patterns(&mut self, sort: Sort) -> Vec<(String, Variables)> {
        let (mut kept, scope) = (Vec::new(), self.scope);
        let rest = ("_".to_owned(), Variables::new());
        let make_a_case = |patterns: &[&[(String, Variables)]]| {
            let branches: Vec<_> =
                patterns.concat().iter().map(|it| it.0.clone() + " -> T").collect();
            Reader::of(&format!("\\v. case v of {}", branches.join(" | ")), scope).term().is_ok()
        };
        for _ in 0..4 {
            let mut bound = Variables::new();
            let next = [(self.pattern(sort, 2, &mut bound), bound)];
            if make_a_case(&[&kept, &next]) {
                return [&kept[..], &next].concat();
            }
            if make_a_case(&[&kept, &next, std::slice::from_ref(&rest)]) {
                kept.extend(next);
            }
        }
        [kept, vec![rest]].concat()
    }

    /// It has at most `depth` constructors around a variable, or a literal.
    pub fn pattern(&mut self, sort: Sort, depth: u32, bound: &mut Variables) -> String {
        if depth == 0 || depth == 1 && self.choices.below(2) == 0 || self.choices.below(12) == 0 {
            let name = self.name();
            if bound.iter().any(|it| it.0 == name) || self.choices.below(4) == 0 {
                return "_".to_owned();
            }
            bound.push((name, sort));
            return name.to_owned();
        }
        let form = self.choices.of(&[sort.constructors(), sort.abbreviations()].concat());
        filled(form, parts(form).map(|it| self.pattern(it, depth - 1, bound)))
    }
}
