// The messages of `src/playground`, which is where they are described.

/** Text, and its classes in the style sheet. */
export type Span = [text: string, classes: string];
export type Place = [from: number, to: number];
export type Written = [name: string, text: string][];

/** What makes the session again in a new worker. */
export type Step =
  | { kind: "file"; name: string; text: string }
  | { kind: "item"; item: string; ok: boolean }
  | { kind: "slow" };

export interface Offer {
  remark: string;
  input: string;
}

export interface Answer {
  input: string;
  prompt: string;
  output: Span[];
  step: Step;
  written: Written;
  edit: string | null;
  offers: Offer[];
}

export interface Move {
  label: string;
  command: string;
  detail: string;
  isTemplate: boolean;
}

export interface Scene {
  prompt: string;
  title: string;
  state: Span[];
  term: [piece: Span, redexes: string[]][];
  moves: Move[];
  choices: Move[];
  picture: string | null;
  plot: string | null;
  exports: [format: string, extension: string][];
}

export interface Survey {
  problems: {
    place: Place;
    severity: "error" | "warning";
    message: string;
    repairs: { place: Place; title: string; text: string }[];
  }[];
  classes: [Place, string][];
  hints: [at: number, label: string][];
}

interface Buffer {
  name: string;
  text: string;
}

/** Each request, and its answer. */
export interface Asks {
  decode: [{ name: string; bytes: string }, string];
  split: [{ text: string }, { items: string[]; isUnfinished: boolean }];
  tour: [{ transcript: string }, Offer[]];
  run: [{ item: string; columns: number }, Answer];
  repeat: [{ step: Step }, { isSame: boolean; prompt: string; written: Written }];
  complete: [{ before: string }, { typed: string; words: string[] }];
  stage: [{ width: number; columns: number }, Scene | null];
  transcript: [object, string];
  survey: [Buffer, Survey];
  hover: [Buffer & { at: number }, { place: Place; code: string[]; prose: string[] } | null];
  suggest: [
    Buffer & { at: number },
    { place: Place; options: { label: string; apply: string; detail: string; info: string }[] },
  ];
}

/** What a worker sends back. After a trap it is of no more use. */
export type Response = { answer: unknown } | { error: string } | { trap: string };
