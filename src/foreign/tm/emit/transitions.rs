//! The transition functions, as one definition for each state that reads like its rules.

use std::collections::BTreeMap;

use super::bits::Bits;
use super::{Names, tapes};
use crate::base::guard;
use crate::foreign::text::quoted;
use crate::foreign::tm::decision::Decision;
use crate::foreign::tm::rules::{Act, Direction};
use crate::foreign::tm::table::{ACCEPTED, Move, REJECTED, Symbol, Table};

pub struct Transitions {
    /// The definitions for the single states.
    pub rules: String,
    /// The bodies of the two functions, which choose among those definitions.
    pub deltas: [String; 2],
}

pub fn transitions(table: &Table, names: &Names) -> Transitions {
    let ty = tapes::row_type(&Bits::numbering(table.symbols.len()).ty(), table.tapes);
    let read: Vec<_> = (0..table.tapes).map(|tape| tapes::read(tape, table.tapes)).collect();
    let (mut rules, mut cases) = (String::new(), [Vec::new(), Vec::new()]);
    for (state, name) in table.states.iter().zip(&names.states) {
        for ((moves, cases), which) in state.moves.iter().zip(&mut cases).zip(["first", "second"]) {
            let always = |next| moves.all(&|it| *it == Move::jump(next, table.tapes));
            cases.push(if always(REJECTED) {
                "reject_now".into()
            } else if always(ACCEPTED) {
                "accept_now".into()
            } else {
                let whose = if state.helper { "a helper of state" } else { "state" };
                rules += &format!("-- The {which} move of {whose} {}.\n", quoted(&state.name));
                rules += &format!("{which}_{name} : {ty} = λ{}.\n", read.join(" "));
                rules += &format!("  {}\n\n", row(moves, 0, &read, names).join("\n  "));
                format!("{which}_{name}")
            });
        }
    }
    let bits = Bits::numbering(table.states.len());
    Transitions { rules, deltas: cases.map(|cases| bits.select("q", &cases)) }
}

/// The lines that test each symbol on a tape, but for those that have the commonest branch.
fn row(moves: &Decision<Move>, tape: usize, read: &[String], names: &Names) -> Vec<String> {
    let branches: Vec<_> = match moves {
        Decision::Leaf(only) => return vec![term(only, read, names)],
        Decision::Read { branch_of, branches } => {
            branch_of.iter().map(|&it| &branches[it]).collect()
        }
    };
    let mut counts = BTreeMap::new();
    for &branch in &branches {
        guard::tick();
        *counts.entry(branch).or_insert(0_usize) += 1;
    }
    let commonest = counts.into_iter().max_by_key(|&(_, count)| count).map(|(it, _)| it);
    let tested = branches.into_iter().zip(&names.symbols).filter(|&(it, _)| Some(it) != commonest);
    let mut lines = Vec::new();
    for (branch, symbol) in tested {
        let test = format!("if same_symbol {} s_{symbol} then", read[tape]);
        match &row(branch, tape + 1, read, names)[..] {
            [term] => lines.push(format!("{test} {term} else")),
            inner => {
                lines.push(test);
                lines.extend(inner.iter().map(|line| format!("  {line}")));
                lines.push("else".into());
            }
        }
    }
    lines.extend(commonest.into_iter().flat_map(|branch| row(branch, tape + 1, read, names)));
    lines
}

fn term(Move { acts, next }: &Move, read: &[String], names: &Names) -> String {
    let act = |(Act { write, direction }, read): (&Act<Symbol>, &String)| {
        let written = write.map_or(read.clone(), |it| format!("s_{}", names.symbols[it]));
        let direction = match direction {
            Direction::Left => "Left",
            Direction::Stay => "Stay",
            Direction::Right => "Right",
        };
        format!("{written} ⊗ {direction} ⊗ ")
    };
    let acts: String = acts.iter().zip(read).map(act).collect();
    format!("{acts}q_{}", names.states[*next])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::foreign::tm::table::alternating;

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
