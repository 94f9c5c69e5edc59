//! Patterns, operators and coercions, against the interpreter.

use std::cell::Cell;

use super::meaning::{answer, assert_means, holds, read};
use super::programs::{Generator, Sort, Variables, filled, parts};
use crate::program::decision::{Decision, Switch};
use crate::program::interpreter::interpret;
use crate::program::{Kind, Program, Reader};

fn decisions(program: &Program) -> impl Iterator<Item = &Decision> {
    program.nodes().filter_map(|it| match it.kind() {
        Kind::Match(it) => Some(it.decision()),
        _ => None,
    })
}

fn switches(program: &Program) -> impl Iterator<Item = &Switch> {
    decisions(program).flat_map(Decision::switches)
}

/// Whether some `case` needs a tail, a predecessor or a subtree.
fn needs_a_recursive_field(program: &Program) -> bool {
    switches(program).any(|switch| {
        let last = switch.cases.iter().filter_map(|it| it.fields.last());
        switch.family.is_recursive() && last.into_iter().any(|it| it.is_needed)
    })
}

/// The binders of a function, and its variables.
fn parameters(generator: &mut Generator) -> (String, Variables) {
    let variables: Variables = (0..3).map(|_| (generator.name(), generator.sort())).collect();
    let binder = |(name, sort): &(&str, Sort)| format!("({name} : {})", sort.written());
    (variables.iter().map(binder).collect(), variables)
}

fn arguments(generator: &mut Generator, variables: &Variables) -> String {
    variables.iter().map(|it| generator.value(it.1, 3)).collect()
}

#[test]
fn a_program_and_what_is_printed_for_it_have_the_value_that_the_interpreter_gives() {
    let (coerced, viewed, nested) = (Cell::new(0), Cell::new(0), Cell::new(0));
    holds(200, 200, |session, mut generator| {
        let ((binders, variables), sort) = (parameters(&mut generator), generator.sort());
        let body = generator.term(sort, 3, &variables);
        let function = format!("\\{binders}. ({body} : $?({}))", sort.written());
        let reply = answer(session, &format!("f := {function}"));
        let [printed, ty] = ["term", "type"].map(|it| reply[it].as_str().unwrap());
        answer(session, &format!("g : {ty} = {printed}"));
        for _ in 0..3 {
            let arguments = arguments(&mut generator, &variables);
            let written = format!("({function}) {arguments}");
            for name in ["f", "g"] {
                // Coercions may be needed to hand the arguments over.
                answer(session, &format!("v := {name} {arguments}"));
                assert_means(session, "v", generator.scope, &written);
            }
        }

        let program = read(generator.scope, &function);
        let count = |it: &Cell<u32>, is: bool| it.set(it.get() + u32::from(is));
        count(&coerced, reply["coercions"] != 0);
        count(&viewed, needs_a_recursive_field(&program));
        count(&nested, switches(&program).any(|it| !it.live.is_empty()));
        true
    });
    let reached = [coerced, viewed, nested].map(Cell::into_inner);
    assert!(reached.iter().all(|&it| it >= 30), "{reached:?}");
}

/// How many leaves there are.
fn ways(decision: &Decision) -> usize {
    let Decision::Switch(switch) = decision else { return 1 };
    switch.cases.iter().map(|it| &it.decision).chain(&switch.default).map(ways).sum()
}

#[test]
fn a_large_branch_that_is_reached_in_several_ways_is_there_once() {
    let ballast = format!("[{}]", ["T"; 400].join(", "));
    holds(15, 60, |session, mut generator| {
        let ((binders, variables), sort) = (parameters(&mut generator), generator.sort());
        let (scrutinee, matched) = variables[2];
        let patterns = generator.patterns(matched);
        let branch = |(pattern, bound): (String, Variables)| {
            let body = generator.term(sort, 1, &[&variables[..], &bound].concat());
            format!("{pattern} -> (\\_. {body}) {ballast}")
        };
        let branches: Vec<_> = patterns.into_iter().map(branch).collect();
        let body = format!("case {scrutinee} of {}", branches.join(" | "));
        let function = format!("\\{binders}. ({body} : $?({}))", sort.written());
        let program = read(generator.scope, &function);
        if decisions(&program).next().map(ways) == Some(branches.len()) {
            return false;
        }
        answer(session, &format!("f := {function}"));
        let term = answer(session, ":expand f")["term"].to_string();
        assert_eq!(term.matches('T').count() / 400, branches.len(), "{function}");
        for _ in 0..4 {
            let arguments = arguments(&mut generator, &variables);
            answer(session, &format!("v := f {arguments}"));
            assert_means(session, "v", generator.scope, &format!("({function}) {arguments}"));
        }
        true
    });
}

/// Enough values to tell apart any two sets of patterns of the generator.
fn samples(sort: Sort, depth: u32) -> Vec<String> {
    let (deeper, element) = (depth.saturating_sub(1), if depth > 1 { 4 } else { 0 });
    let instances = |form: &&str| {
        let mut tuples = vec![Vec::new()];
        for part in parts(form) {
            let values = samples(part, if part == sort { deeper } else { element });
            let longer = |it: &Vec<String>| -> Vec<_> {
                values.iter().map(|last| [&it[..], std::slice::from_ref(last)].concat()).collect()
            };
            tuples = tuples.iter().flat_map(longer).collect();
        }
        tuples.into_iter().map(|it| filled(form, it)).collect::<Vec<_>>()
    };
    let forms = if depth == 0 { &sort.constructors()[..1] } else { sort.constructors() };
    forms.iter().flat_map(instances).collect()
}

#[test]
fn a_case_is_refused_just_if_it_misses_a_value_or_has_a_branch_to_spare() {
    let verdicts = [(); 3].map(|()| Cell::new(0));
    holds(300, 300, |_, mut generator| {
        let (sort, depth) = generator.choices.of(&[
            (Sort::Nat, 4),
            (Sort::Word, 4),
            (Sort::List, 4),
            (Sort::Pair, 2),
            (Sort::Way, 2),
            (Sort::Tree, 2),
        ]);
        let (scope, count) = (generator.scope, 1 + generator.choices.below(5));
        let patterns: Vec<_> =
            (0..count).map(|_| generator.pattern(sort, 2, &mut vec![])).collect();
        let values = interpret(&read(scope, &format!("[{}]", samples(sort, depth).join(", "))));
        let matching = |pattern: &str| -> Vec<bool> {
            // In a pair with `T`, no pattern leaves the other branch to spare.
            let test = format!("\\v. case (v, T) of ({pattern}, T) -> T | _ -> F");
            let test = interpret(&read(scope, &test));
            values.elements().into_iter().map(|it| test.apply(it).is_true()).collect()
        };
        let table: Vec<_> = patterns.iter().map(|it| matching(it)).collect();
        let taken: Vec<_> =
            (0..table[0].len()).map(|k| table.iter().position(|it| it[k])).collect();

        let case = format!("\\v. case v of {} -> T", patterns.join(" -> T | "));
        let message = Reader::of(&case, scope).term().err().map(|it| it.message.clone());
        let verdict = if taken.contains(&None) {
            let message = message.unwrap_or_else(|| panic!("{case} misses a value"));
            assert!(message.starts_with("there is no branch for"), "{case}: {message}");
            let shown = matching(message.split('`').nth(1).unwrap());
            assert!(shown.contains(&true), "{case}: {message}");
            assert!(
                shown.iter().zip(&taken).all(|(is, by)| !is || by.is_none()),
                "{case}: {message}"
            );
            0
        } else if (0..count).any(|it| !taken.contains(&Some(it))) {
            assert!(message.is_some_and(|it| it.ends_with("can never be taken")), "{case}");
            1
        } else {
            assert_eq!(message, None, "{case}");
            2
        };
        verdicts[verdict].set(verdicts[verdict].get() + 1);
        true
    });
    assert!(verdicts.iter().all(|it| it.get() >= 10), "{verdicts:?}");
}
