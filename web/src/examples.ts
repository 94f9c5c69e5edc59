// Each example is a transcript, which `cargo test` replays, and the files that it loads.

import functions from "../../transcripts/functions.transcript";
import paper from "../../transcripts/paper.transcript";
import formula from "../examples/formula.transcript";
import game from "../examples/game.qdimacs";
import machine from "../examples/machine.transcript";
import palindrome from "../examples/palindrome.txt";

export { default as FIRST_FILE } from "../examples/work.dlal";

export const EXAMPLES: { title: string; transcript: string; files: [name: string, text: string][] }[] = [
  { title: "The paper, in order", transcript: paper, files: [] },
  { title: "Recursive functions", transcript: functions, files: [] },
  { title: "A quantified formula", transcript: formula, files: [["game.qdimacs", game]] },
  { title: "A Turing machine", transcript: machine, files: [["palindrome.txt", palindrome]] },
];
