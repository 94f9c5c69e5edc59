// One session, as the page holds it. Each shape is also a check of what a browser or a link gives back.

import * as v from "valibot";

const File = v.object({ kind: v.literal("file"), name: v.string(), text: v.string() });
const Remark = v.object({ kind: v.literal("remark"), text: v.string() });

/** What has run. `src/playground/prompt.rs` describes each. */
export const Step = v.variant("kind", [
  File,
  Remark,
  v.object({ kind: v.literal("item"), item: v.string(), ok: v.boolean() }),
  v.object({ kind: v.literal("slow"), item: v.string(), exchange: v.string(), term: v.nullable(v.string()) }),
]);
export type Step = v.InferOutput<typeof Step>;

/** Who asked for an input, if no example or script did. What is `shared` has run before, for a link's sender. */
const origin = v.optional(v.picklist(["typed", "clicked", "exported", "shared"]));

/** What is yet to run. */
export const Task = v.variant("kind", [
  /** One that `isOpened` goes into the editor, and puts aside another file of its name. */
  v.object({ ...File.entries, isOpened: v.optional(v.boolean()) }),
  Remark,
  v.object({ kind: v.literal("item"), item: v.string(), origin }),
  /** Any number of items. */
  v.object({ kind: v.literal("text"), text: v.string(), origin }),
  /** A file as the editor has it by then. */
  v.object({ kind: v.literal("load"), name: v.string() }),
]);
export type Task = v.InferOutput<typeof Task>;

const Exchange = v.object({
  prompt: v.string(),
  input: v.string(),
  output: v.array(v.tuple([v.string(), v.string()])),
  /** SVG. */
  plot: v.optional(v.string()),
  /** Those that it wrote, and the number of its step. */
  files: v.array(v.string()),
  step: v.optional(v.number()),
});
export type Exchange = v.InferOutput<typeof Exchange>;

export const Entry = v.union([Exchange, v.object({ notice: v.string() }), v.object({ remark: v.string() })]);
export type Entry = v.InferOutput<typeof Entry>;

export interface Work {
  /** The record. The session, its files, its transcript and its link are all made from it. */
  steps: Step[];
  /** The first is under way. */
  waiting: Task[];
  /** These wait for a click. */
  offers: Task[];
  /** For each file, the text in the editor that the next item is to load. */
  drafts: Map<string, string>;
  /** The one that the editor shows. */
  file: string;
  /** What is in the prompt, and what was entered there. */
  typing: string;
  history: string[];
  log: Entry[];
  isFromLink: boolean;
}

export const FIRST_NAME = "work.dlal";

export function fresh(given: Partial<Work>): Work {
  const lists = { steps: [], waiting: [], offers: [], history: [], log: [] };
  return { ...lists, drafts: new Map(), file: FIRST_NAME, typing: "", isFromLink: false, ...given };
}

/** What the log will show of a task, if it runs anything. */
export function inputOf(task: Task): string | undefined {
  if (task.kind === "item") return task.item;
  if (task.kind === "load") return `:load ${task.name}`;
  return task.kind === "text" ? task.text : undefined;
}

export function runs(task: Task): boolean {
  return inputOf(task) !== undefined;
}
