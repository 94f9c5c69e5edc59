//! What the properties of programs share: a session to run them in, and the interpreter's verdict.

use proptest::prelude::*;
use serde_json::Value;

use super::programs::{DECLARATIONS, Generator};
use crate::Session;
use crate::base::choices::Choices;
use crate::base::host::with_deep_stack;
use crate::base::property;
use crate::program::interpreter::interpret;
use crate::program::{Program, Reader, Scope};

/// Runs `property` in a session with the declarations. At least `least` cases must be of use.
#[track_caller]
pub fn holds(least: u32, cases: u32, property: impl Fn(&mut Session, Generator) -> bool) {
    with_deep_stack(|| {
        let mut session = Session::new();
        assert!(session.run(DECLARATIONS).iter().all(|it| it.is_ok()));
        let scope = &session.inner().scope().clone();
        let choices = prop::collection::vec(any::<u16>(), 600).prop_map(Choices::new);
        property::holds(2011, least, cases, choices, |choices| {
            property(&mut session.clone(), Generator { choices, scope })
        });
    });
}

#[track_caller]
pub fn answer(session: &mut Session, item: &str) -> Value {
    let reply = session.run(item).remove(0);
    assert!(reply.is_ok(), "{item}\n{}", reply.text());
    serde_json::from_str(reply.json()).unwrap()
}

pub fn read(scope: &Scope, text: &str) -> Program {
    Reader::of(text, scope).term().unwrap_or_else(|error| panic!("{text}: {}", error.message))
}

/// `call` must have the value that the interpreter gives to `written`.
#[track_caller]
pub fn assert_means(session: &mut Session, call: &str, scope: &Scope, written: &str) {
    let reply = answer(session, call);
    let found = reply["literal"].as_str().unwrap();
    let [expected, value] = [written, found].map(|it| interpret(&read(scope, it)));
    assert!(value.equals(&expected), "{written}\nis not {found}");
}
