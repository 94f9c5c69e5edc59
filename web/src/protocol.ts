// Generated from `src/playground/protocol.rs` by `BLESS=1 cargo test --lib typescript`.

export type Answer = { output: Array<Span>,
/**
 * SVG, to be shown under the output.
 */
plot: string | null, ok: boolean,
/**
 * Whether the stage shows what the output says.
 */
isStaged: boolean,
/**
 * With the item, or with what an empty line stood for.
 */
step: Extract<Step, { item: string }>,
/**
 * The file that the editor is to show.
 */
edit: string | null,
/**
 * What a page of the tutorial invites the user to try.
 */
offers: Array<Offer>,
/**
 * For the next item.
 */
prompt: string, written: Array<Written>, };

/**
 * The answer to each request.
 */
export type Answers = { decode: string, split: Split, tour: Array<Offer>, taken: number, loading: string, loaded: Array<string>, source: [string, Array<Span>], run: Answer, repeat: Repeated, complete: Completed, stage: Scene | null, transcript: string, survey: Survey, hover: Hover | null, suggest: Suggestions, };

export type Blank = {
/**
 * What stands for it, at the end of the command.
 */
text: string, advice: string, };

export type Buffer = { name: string, text: string, };

export type Completed = {
/**
 * The end of the line, which any of the words could replace.
 */
typed: string, words: Array<string>, };

/**
 * What the page must learn after a step.
 */
export type Effects = {
/**
 * For the next item.
 */
prompt: string, written: Array<Written>, };

export type Hover = { place: Place, code: Array<string>, prose: Array<string>, };

export type Move = { label: string, command: string,
/**
 * What it would leave.
 */
detail: string, isDisabled: boolean,
/**
 * Whether two quick clicks mean it twice.
 */
repeats: boolean,
/**
 * Whether it means the same wherever the explorer is, so that it need not wait for the picture.
 */
isTimeless: boolean,
/**
 * What the user has to put in before the command runs.
 */
blank: Blank | null,
/**
 * What the user must agree to, as it loses something.
 */
question: string | null, };

/**
 * What the page offers to do next. Browsers store these.
 */
export type Offer = { "kind": "remark", text: string, } | { "kind": "file", name: string, text: string, } | { "kind": "item", item: string, };

/**
 * In pixels, but for the columns of text.
 */
export type Panel = { width: number, height: number, plotWidth: number, columns: number, };

export type Piece = { span: Span,
/**
 * The commands of the redexes around it.
 */
redexes: Array<string>,
/**
 * That of the innermost one that a click can mean.
 */
command: string | null, };

/**
 * From one offset up to another.
 */
export type Place = [number, number];

export type Problem = { place: Place, severity: Severity, message: string, repairs: Array<Repair>, };

export type Repair = { place: Place, title: string, text: string, };

export type Repeated = {
/**
 * Whether the step went as it did the first time.
 */
isSame: boolean,
/**
 * For the next item.
 */
prompt: string, written: Array<Written>, };

export type Request = { "ask": "decode", name: string, bytes: string, } | { "ask": "split", text: string, } | { "ask": "tour", transcript: string, } | { "ask": "taken", offered: Array<string>, item: string, } | { "ask": "loading", name: string, } | { "ask": "loaded", } | { "ask": "source", drafts: Array<[string, string]>, columns: number, } | { "ask": "run", item: string, columns: number, } | { "ask": "repeat", step: Step, } | { "ask": "complete", before: string, } | { "ask": "stage" } & Panel | { "ask": "transcript", } | { "ask": "survey" } & Buffer | { "ask": "hover", at: number, name: string, text: string, } | { "ask": "suggest", at: number, name: string, text: string, };

export type Response = { "answer": unknown } | { "error": string };

export type Scene = {
/**
 * The command that opened it.
 */
title: string,
/**
 * What the log would show, where that is not the picture or the term.
 */
state: Array<Span>,
/**
 * The stepper's term.
 */
term: Array<Piece>, moves: Array<Move>,
/**
 * Redexes, sons or rules.
 */
choices: Array<Move>,
/**
 * SVG, as are the next two.
 */
picture: string | null, legend: Array<string>, plot: string | null,
/**
 * The command of the picture's current node.
 */
current: string, exports: Array<Move>, };

export type Severity = "error" | "warning";

/**
 * Text, and its classes in the page's style sheet.
 */
export type Span = [string, string];

export type Split = {
/**
 * Each with the comment above it.
 */
items: Array<string>,
/**
 * Whether the prompt should ask for more.
 */
isUnfinished: boolean,
/**
 * Whether it starts by taking a change back, or making one again. A load must not come first.
 */
isTimeTravel: boolean, };

/**
 * Browsers store these, so every later release must read them.
 */
export type Step = { "kind": "file", name: string, text: string, } | { "kind": "item", item: string, ok: boolean, } | { "kind": "remark", text: string, } | { "kind": "slow", item: string, exchange: string, term: string | null, };

/**
 * In the words of CodeMirror.
 */
export type Suggestion = { label: string, apply: string, detail: string, info: string, };

export type Suggestions = { place: Place, options: Array<Suggestion>, };

/**
 * All that is shown in the text unasked.
 */
export type Survey = { problems: Array<Problem>, classes: Array<[Place, string]>,
/**
 * Each with its offset.
 */
hints: Array<[number, string]>, };

export type Written = { name: string, text: string,
/**
 * Whether the item asked for it. A recording is also written by every later item.
 */
isNew: boolean,
/**
 * Whether it is the recording.
 */
grows: boolean, };
