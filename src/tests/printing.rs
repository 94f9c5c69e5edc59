//! What is printed parses back.

use super::{generate, holds, parse, source};
use crate::calculus::stratified::vect;
use crate::print::{Look, Printer, Text};
use crate::render::{self, Options};
use crate::session::{Reply, Script};

/// The text as it is shown, in both spellings and at two widths. Each must be one item of a file.
fn shown(text: &Text) -> Vec<String> {
    let outcome = Ok(Reply::Term { term: text.clone() }).into();
    let options = [(80, false), (20, false), (20, true)].map(|(width, ascii)| Options {
        width,
        ascii,
        ..Options::PLAIN
    });
    let shown = options.map(|options| render::answer(&outcome, options));
    shown
        .iter()
        .for_each(|text| assert_eq!(Script::of_file(source(text).into()).items.len(), 1, "{text}"));
    shown.into()
}

#[test]
fn terms() {
    holds(600, generate::untyped(), |scope, term| {
        for look in [Look::PLAIN, Look::SUGARED, Look::STRATIFIED] {
            for text in shown(&Printer::new(scope).term_as(&term.expand(), look)) {
                let read = parse(scope, &text).term.erase();
                assert_eq!(read, term.expand(), "{text}");
                assert!(!look.marks || vect(&read) == vect(&term), "{text}");
            }
        }
        true
    });
}

#[test]
fn names_are_not_captured_as_a_term_reduces() {
    holds(200, generate::terms(), |scope, text| {
        let term = parse(scope, &format!("(\\g not succ x0. g) ({text})")).term.erase();
        let (reduct, _) = term.run(Default::default(), 4);
        for text in shown(&Printer::new(scope).term(&reduct)) {
            assert_eq!(parse(scope, &text).term.erase(), reduct, "{text}");
        }
        true
    });
}

#[test]
fn types() {
    holds(600, generate::types(), |scope, ty| {
        for text in shown(&Printer::new(scope).ty(&ty)) {
            let read = parse(scope, &format!("T : {text}")).ty.unwrap().partial.exact();
            assert_eq!(read.as_ref(), Some(&ty), "{text}");
        }
        true
    });
}
