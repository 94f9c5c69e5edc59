//! The transition functions, as one definition for each state that reads like its rules.

use std::collections::BTreeMap;

use super::Names;
use super::bits::Bits;
use crate::base::guard;
use crate::compile::text::quoted;
use crate::compile::tm::rules::Direction;
use crate::compile::tm::table::{ACCEPTED, Move, REJECTED, Symbol, Table};

pub struct Transitions {
    /// The definitions for the single states.
    pub rules: String,
    /// The bodies of the two functions, which choose among those definitions.
    pub deltas: [String; 2],
}

pub fn transitions(table: &Table, names: &Names) -> Transitions {
    let (mut rules, symbol) = (String::new(), Bits::numbering(table.symbols.len()).ty());
    let mut cases = [Vec::new(), Vec::new()];
    for (state, name) in table.states.iter().zip(&names.states) {
        for ((moves, cases), which) in state.moves.iter().zip(&mut cases).zip(["first", "second"]) {
            let always = |next| moves.iter().all(|&it| it == Move::jump(next));
            cases.push(if always(REJECTED) {
                "reject_now".into()
            } else if always(ACCEPTED) {
                "accept_now".into()
            } else {
                let whose = if state.helper { "a helper of state" } else { "state" };
                rules += &format!("-- The {which} move of {whose} {}.\n", quoted(&state.name));
                rules +=
                    &format!("{which}_{name} : {symbol} ⊸ Move = λs.\n{}\n", row(moves, names));
                format!("{which}_{name}")
            });
        }
    }
    let bits = Bits::numbering(table.states.len());
    Transitions { rules, deltas: cases.map(|cases| bits.select("q", &cases)) }
}

/// A test for each symbol, but for those that have the commonest move.
fn row(moves: &[Move], names: &Names) -> String {
    let mut counts = BTreeMap::new();
    for &it in moves {
        guard::tick();
        *counts.entry(it).or_insert(0_usize) += 1;
    }
    let commonest = counts.into_iter().max_by_key(|&(_, count)| count).map(|(it, _)| it);
    let tested = moves.iter().enumerate().filter(|&(_, &it)| Some(it) != commonest);
    let tests = tested.map(|(read, &it)| {
        format!("  if same_symbol s s_{} then {} else\n", names.symbols[read], term(it, names))
    });
    tests.chain(commonest.map(|it| format!("  {}\n", term(it, names)))).collect()
}

fn term(Move { write, direction, next }: Move, names: &Names) -> String {
    let symbol = |symbol: Symbol| format!("s_{}", names.symbols[symbol]);
    let direction = match direction {
        Direction::Left => "Left",
        Direction::Stay => "Stay",
        Direction::Right => "Right",
    };
    format!("{} ⊗ {direction} ⊗ q_{}", write.map_or("s".into(), symbol), names.states[next])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::tm::table::alternating;

    #[test]
    fn a_state_reads_like_its_rules() {
        let table = alternating("0 _ 1 l halt-accept\n0 * * r 0");
        let expected = "\
-- The first move of state `0`.
first_0 : Bool² ⊸ Move = λs.
  if same_symbol s s_blank then s_1 ⊗ Left ⊗ q_Accepted else
  s ⊗ Right ⊗ q_0

";
        assert_eq!(transitions(&table, &Names::new(&table)).rules, expected);
    }
}
