// The messages of `src/playground`, which is where they are described.

import type { Step, Task } from "./work";

/** Text, and its classes in the style sheet. */
export type Span = [text: string, classes: string];
export type Place = [from: number, to: number];

export interface Effects {
  prompt: string;
  written: { name: string; text: string; isNew: boolean; grows: boolean }[];
}

export interface Answer extends Effects {
  output: Span[];
  ok: boolean;
  isStaged: boolean;
  step: Extract<Step, { item: string }>;
  edit: string | null;
  offers: Task[];
}

export interface Blank {
  text: string;
  advice: string;
}

export interface Move {
  label: string;
  command: string;
  detail: string;
  isDisabled: boolean;
  repeats: boolean;
  isTimeless: boolean;
  blank: Blank | null;
  question: string | null;
}

export interface Panel {
  width: number;
  height: number;
  plotWidth: number;
  columns: number;
}

export interface Scene {
  title: string;
  state: Span[];
  term: { span: Span; redexes: string[]; command: string | null }[];
  moves: Move[];
  choices: Move[];
  picture: string | null;
  legend: string[];
  plot: string | null;
  current: string;
  exports: Move[];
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
  split: [{ text: string }, { items: string[]; isUnfinished: boolean; isTimeTravel: boolean }];
  tour: [{ transcript: string }, Task[]];
  taken: [{ offered: string[]; item: string }, number];
  loading: [{ name: string }, string];
  loaded: [object, string[]];
  source: [{ drafts: [name: string, text: string][]; columns: number }, [text: string, troubles: Span[]]];
  run: [{ item: string; columns: number }, Answer];
  repeat: [{ step: Step }, Effects & { isSame: boolean }];
  complete: [{ before: string }, { typed: string; words: string[] }];
  stage: [Panel, Scene | null];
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
