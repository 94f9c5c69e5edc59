// The text that a browser stores for a session, in each released version.

import * as v from "valibot";

import { listOf, packed } from "./changes";
import { Entry, fresh, Step, Task, type Work } from "./work";

export const Drafts = v.pipe(
  v.array(v.tuple([v.string(), v.string()])),
  v.transform((pairs) => new Map(pairs)),
);

/** Its log is stored apart, so that it can give way when room is short. */
const Second = v.object({
  version: v.literal(2),
  time: v.number(),
  steps: listOf(Step),
  waiting: listOf(Task),
  offers: listOf(Task),
  drafts: Drafts,
  file: v.string(),
  typing: v.string(),
  history: v.array(v.string()),
  isFromLink: v.boolean(),
});

const First = v.object({
  version: v.literal(1),
  /** A slow one has no `item`. There is one of the `inputs` for each that is not a file. */
  steps: v.array(v.looseObject({ kind: v.string() })),
  inputs: v.array(v.string()),
  log: v.array(Entry),
  history: v.array(v.string()),
  offers: v.array(v.object({ remark: v.string(), input: v.string() })),
  editor: v.object({ name: v.string(), text: v.string(), isLoaded: v.boolean() }),
});

export interface Saved {
  work: Work;
  /** Of its last change. */
  time: number;
  version: number;
}

export function written(work: Work, time: number): string {
  const { file, typing, history, isFromLink } = work;
  const [steps, waiting, offers] = [work.steps, work.waiting, work.offers].map(packed);
  const drafts = [...work.drafts];
  return JSON.stringify({ version: 2, time, steps, waiting, offers, drafts, file, typing, history, isFromLink });
}

/** `undefined` if it is damaged, or of a later version. */
export function read(text: string): Saved | undefined {
  try {
    const stored = v.parse(v.variant("version", [First, Second]), JSON.parse(text));
    if (stored.version === 1) return { work: migrated(stored), time: Date.now(), version: 1 };
    return { work: fresh(stored), time: stored.time, version: 2 };
  } catch {
    return undefined;
  }
}

export function readLog(text: string | null): Entry[] | undefined {
  try {
    return v.parse(v.array(Entry), JSON.parse(text ?? ""));
  } catch {
    return undefined;
  }
}

function migrated({ steps: old, inputs, log, history, offers, editor }: v.InferOutput<typeof First>): Work {
  let next = 0;
  const steps = old.map((it): Step => {
    const step = v.parse(Step, it.kind === "file" ? it : { item: inputs[next++] ?? "", ...it });
    // A load that failed slowly was passed over, and the transcript needs the file that it read.
    const isLoad = step.kind === "slow" && /^:(load|reload)\b/.test(step.item);
    return isLoad ? { kind: "item", item: step.item, ok: false } : step;
  });
  let later = steps.length;
  for (const entry of log.toReversed()) {
    if (!("input" in entry) || entry.files.length === 0) continue;
    later = entry.step = steps.findLastIndex((it, at) => at < later && it.kind === "item" && it.item === entry.input);
  }
  // Each offer had the remark of the inputs before it again.
  const tasks = offers.flatMap(({ remark, input }, at): Task[] => {
    const item: Task = { kind: "item", item: input };
    return remark === "" || remark === offers[at - 1]?.remark ? [item] : [{ kind: "remark", text: remark }, item];
  });
  const isKnown = steps.some((it) => it.kind === "file" && it.name === editor.name);
  const isDraft = !editor.isLoaded && (editor.text !== "" || isKnown);
  const drafts = new Map(isDraft ? [[editor.name, editor.text]] : []);
  return fresh({ steps, offers: tasks, drafts, file: editor.name, history, log });
}
