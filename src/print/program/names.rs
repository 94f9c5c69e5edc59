//! Names for the variables of a program, with which its text reads back as the same program.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::Name;
use crate::calculus::Var;
use crate::expr::Origin;
use crate::print::Printer;
use crate::program::{Kind, Pattern, Program};

/// Which binder takes another name, where one would hide the other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GivesWay {
    Inner,
    /// For text that is to stay as it is.
    Inserted,
}

/// Nodes are known by their positions in preorder.
struct Namer<'a, 'b> {
    printer: &'a mut Printer<'b>,
    gives_way: GivesWay,
    uses: FxHashMap<Var, Vec<usize>>,
    /// The nodes that have a written binder of each name.
    written: FxHashMap<Name, Vec<usize>>,
    definitions: FxHashSet<Name>,
    /// The variables around that have each name, outermost first.
    holders: FxHashMap<Name, Vec<Var>>,
}

pub fn name_variables(printer: &mut Printer, t: &Program, gives_way: GivesWay) {
    let (uses, written, definitions, holders) = Default::default();
    let mut namer = Namer { printer, gives_way, uses, written, definitions, holders };
    namer.take_stock(t);
    namer.name(t, 0);
}

impl Namer<'_, '_> {
    fn take_stock(&mut self, t: &Program) {
        let mut bound = FxHashSet::default();
        for (position, node) in t.nodes().enumerate() {
            for part in node.kind().scopes().flat_map(|(pattern, _)| pattern.parts()) {
                bound.extend(part.as_var());
                if let (Some(x), Origin::Written) = (part.as_var(), part.origin) {
                    self.written.entry(x.name()).or_default().push(position);
                }
            }
            match node.kind() {
                Kind::Def(def) => _ = self.definitions.insert(def.name()),
                &Kind::Var(x) => {
                    if bound.insert(x) {
                        self.holders.entry(self.printer.variable(x)).or_default().push(x);
                    }
                    self.uses.entry(x).or_default().push(position);
                }
                _ => {}
            }
        }
    }

    fn name(&mut self, t: &Program, position: usize) {
        let (mut scopes, mut start) = (t.kind().scopes().peekable(), position + 1);
        for child in t.kind().children() {
            let extent = start..start + child.size() as usize;
            let pattern = scopes.next_if(|(_, body)| std::ptr::eq(*body, child));
            let names = pattern.map_or(Vec::new(), |(it, _)| self.bind(it, &extent));
            self.name(child, start);
            names.iter().for_each(|name| _ = self.holders.get_mut(name).map(Vec::pop));
            start = extent.end;
        }
    }

    /// A variable keeps its name, unless that would hide something that its scope uses.
    fn bind(&mut self, pattern: &Pattern, extent: &Range<usize>) -> Vec<Name> {
        let is_inside = |positions: Option<&Vec<usize>>| {
            let first =
                positions.and_then(|all| all.get(all.partition_point(|&it| it < extent.start)));
            first.is_some_and(|it| extent.contains(it))
        };
        let (mut names, mut siblings) = (Vec::new(), FxHashSet::default());
        for (x, origin) in pattern.parts().filter_map(|it| Some((it.as_var()?, it.origin))) {
            let is_taken = |name: Name| {
                let holder = self.holders.get(&name).and_then(|it| it.last());
                let is_new = name != x.name() || origin != Origin::Written;
                self.definitions.contains(&name)
                    || holder.is_some_and(|y| is_inside(self.uses.get(y)))
                    || name.as_str() != "_" && siblings.contains(&name)
                    || is_new && self.printer.scope.constructor(name).is_some()
                    || self.gives_way == GivesWay::Inserted && is_inside(self.written.get(&name))
            };
            let name = match (self.gives_way, origin) {
                (GivesWay::Inserted, Origin::Written) => x.name(),
                _ => x.name().avoiding(is_taken),
            };
            self.holders.entry(name).or_default().push(x);
            self.printer.variables.names.insert(x, name);
            siblings.insert(name);
            names.push(name);
        }
        names
    }
}
