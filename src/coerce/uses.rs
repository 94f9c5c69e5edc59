//! Where the uses of a variable are.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::calculus::Var;
use crate::encode::is_tested;
use crate::expr::Anchor;
use crate::program::{Branch, Family, Kind, Match, Program};

/// The parts of a node whose uses of x add up, in the order of its pure term, and then those that
/// share their uses, as the parts of an `if` do.
fn parts(x: Var, t: &Program) -> [Vec<&Program>; 2] {
    let children = || t.kind().children().collect();
    match t.kind() {
        Kind::If(_) => [Vec::new(), children()],
        Kind::Infix(operator, ..) if operator.is_conditional() => [Vec::new(), children()],
        Kind::Let(pattern, [bound, body]) if pattern.fields().is_empty() => {
            [vec![body, bound], Vec::new()]
        }
        Kind::Match(it) if it.is_loop() => {
            let bodies = in_order(it).into_iter().map(|branch| &branch.body);
            [[&it.scrutinee].into_iter().chain(bodies).collect(), Vec::new()]
        }
        Kind::Match(it) if shares_its_scrutinee(x, it) => [Vec::new(), children()],
        Kind::Match(it) => [vec![&it.scrutinee], it.branches.iter().map(|it| &it.body).collect()],
        _ => [children(), Vec::new()],
    }
}

/// A field that a branch names is computed from the scrutinee, which is then a use in that branch.
fn shares_its_scrutinee(x: Var, matching: &Match) -> bool {
    let is_boolean = matching.branches[0].pattern.family() == Some(Family::Bool);
    let uses_both = |it: &Branch| {
        it.pattern.parts().any(|it| it.is_needed()) && it.body.uses(x).next().is_some()
    };
    is_boolean
        || is_tested(matching)
            && matching.scrutinee.bare().as_var().is_some()
            && !matching.branches.iter().any(uses_both)
}

/// The branches in the order of their constructors, in which a fold takes them.
pub fn in_order(matching: &Match) -> Vec<&Branch> {
    let mut branches: Vec<_> = matching.branches.iter().collect();
    let own = |it: &Branch| it.pattern.opened().map(|(position, _)| position);
    let taken: FxHashSet<_> = matching.branches.iter().filter_map(own).collect();
    let first_left = (0..).find(|it| !taken.contains(it));
    branches.sort_by_key(|it| own(it).or(first_left));
    branches
}

/// no(x, t)
pub fn no(x: Var, t: &Program) -> usize {
    count(x, t, 0, &mut |_, _| {})
}

/// For each occurrence of x, how many uses come before it.
pub fn numbered(x: Var, t: &Program) -> FxHashMap<Anchor, usize> {
    let mut numbers = FxHashMap::default();
    count(x, t, 0, &mut |node, number| _ = numbers.insert(node.anchor(), number));
    numbers
}

/// The uses of x up to the end of t, if there are this many `before` it.
fn count(x: Var, t: &Program, before: usize, found: &mut impl FnMut(&Program, usize)) -> usize {
    if t.as_var() == Some(x) {
        found(t, before);
        return before + 1;
    }
    let [summed, shared] = parts(x, t);
    let start = summed.into_iter().fold(before, |before, part| count(x, part, before, found));
    shared.into_iter().map(|part| count(x, part, start, found)).max().unwrap_or(start)
}

pub fn bound_in(t: &Program) -> FxHashSet<Var> {
    t.nodes().flat_map(|node| node.kind().scopes()).flat_map(|(it, _)| it.variables()).collect()
}

/// The occurrences of its free variables, from left to right.
pub fn free_in(t: &Program) -> Vec<&Program> {
    let bound = bound_in(t);
    t.nodes().filter(|node| node.as_var().is_some_and(|x| !bound.contains(&x))).collect()
}

/// Whether the uses of x add up at this node. A whole application counts as one node.
pub fn meet_at(x: Var, t: &Program) -> bool {
    let has_it = |part: &&Program| part.uses(x).next().is_some();
    let [summed, shared] = match t.spine() {
        (head, arguments) if !arguments.is_empty() => {
            return arguments.into_iter().filter(has_it).count() + usize::from(has_it(&head)) > 1
                || matches!(head.kind(), Kind::Let(..) | Kind::Match(_)) && meet_at(x, head);
        }
        _ => parts(x, t),
    };
    summed.into_iter().filter(has_it).count() + usize::from(shared.iter().any(has_it)) > 1
}
