//! Generates the page's types for the protocol, and tests that the committed file has them.

use std::collections::BTreeMap;
use std::{env, fs};

use ts_rs::{Config, TS, TypeVisitor};

use super::prompt::Effects;
use super::protocol::{Answers, Request, Response};

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/web/src/protocol.ts");
const REGENERATE: &str = "BLESS=1 cargo test --lib typescript";

/// Those of the types that were visited and of all that they use, by name.
#[derive(Default)]
struct Declarations(BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + ?Sized + 'static>(&mut self) {
        let config = Config::new();
        let is_built_in = T::output_path().is_none();
        if is_built_in || self.0.contains_key(&T::ident(&config)) {
            return;
        }
        let declaration = format!("{}export {}", T::docs().unwrap_or_default(), T::decl(&config));
        self.0.insert(T::ident(&config), declaration);
        T::visit_dependencies(self);
    }
}

fn generated() -> String {
    let mut declarations = Declarations::default();
    declarations.visit::<Request>();
    declarations.visit::<Answers>();
    declarations.visit::<Response>();
    // Flattening leaves it out.
    declarations.visit::<Effects>();
    let heading = format!("// Generated from `src/playground/protocol.rs` by `{REGENERATE}`.");
    let text = [heading].into_iter().chain(declarations.0.into_values()).collect::<Vec<_>>();
    text.join("\n\n").lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
}

#[test]
fn the_page_has_the_present_types() {
    if env::var_os("BLESS").is_some() {
        fs::write(FILE, generated()).unwrap();
    }
    let is_fresh = fs::read_to_string(FILE).unwrap().lines().eq(generated().lines());
    assert!(is_fresh, "web/src/protocol.ts is stale: run `{REGENERATE}`");
}
