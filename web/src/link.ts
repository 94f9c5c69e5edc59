// The two kinds of link. Share makes `#session=`, which is JSON, deflated and in base64url.
// People write `#run=SCRIPT`, and after it `&file=NAME=TEXT` for each file. Each of those parts is percent-encoded.

import * as v from "valibot";

import { listOf, packed } from "./changes";
import { Drafts } from "./saved";
import { FIRST_NAME, type Step, Task, type Work } from "./work";

const SESSION = "#session=";
const RUN = "#run=";
const FILE = "&file=";

/** Firefox opens no address of more than 2²⁰ characters. */
export const LONGEST_LINK = 1_000_000;
/** A short link could else unpack to gigabytes. */
const MOST_BYTES = 20_000_000;

const Session = v.object({
  version: v.literal(2),
  tasks: listOf(Task),
  offers: listOf(Task),
  drafts: Drafts,
  file: v.string(),
});

export type Shared = Pick<Work, "waiting" | "offers" | "drafts" | "file">;

/** `undefined` if it would be too long. What has not run yet is offered to whoever opens it. */
export async function linkTo({ steps, waiting, offers, drafts, file }: Work): Promise<string | undefined> {
  const task = (step: Step): Task => ("item" in step ? { kind: "item", item: step.item } : step);
  const tasks = packed(steps.map(task));
  const session = { version: 2, tasks, offers: packed([...waiting, ...offers]), drafts: [...drafts], file };
  const json = new Blob([JSON.stringify(session)]);
  if (json.size > MOST_BYTES) return undefined;
  const bytes = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(bytes), (it) => String.fromCharCode(it)).join(""));
  const fragment = SESSION + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const link = location.origin + location.pathname + fragment;
  return link.length > LONGEST_LINK ? undefined : link;
}

/** Throws if the link is damaged. */
export async function shared(fragment: string): Promise<Shared | undefined> {
  if (fragment.startsWith(SESSION)) return session(fragment.slice(SESSION.length));
  return fragment.startsWith(RUN) ? script(fragment.slice(RUN.length)) : undefined;
}

async function session(encoded: string): Promise<Shared> {
  const bytes = Uint8Array.from(atob(encoded.replaceAll("-", "+").replaceAll("_", "/")), (it) => it.charCodeAt(0));
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream): void {
      if ((size += chunk.length) > MOST_BYTES) throw new Error("too large");
      stream.enqueue(chunk);
    },
  });
  const json = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded);
  const { tasks, offers, drafts, file } = v.parse(Session, await new Response(json).json());
  const shared = (it: Task): Task => (it.kind === "item" || it.kind === "text" ? { ...it, origin: "shared" } : it);
  const waiting = tasks.map(shared);
  return { waiting, offers, drafts, file };
}

/** The first file is in the editor, and the next item loads it if the script has not. */
function script(encoded: string): Shared {
  const [script = "", ...parts] = encoded.split(FILE);
  const files = parts.map((part): [string, string] => {
    const [name = "", ...text] = part.split("=");
    return [decodeURIComponent(name), decodeURIComponent(text.join("="))];
  });
  const waiting = files.toReversed().map(([name, text]): Task => ({ kind: "file", name, text }));
  waiting.push({ kind: "text", text: decodeURIComponent(script) });
  return { waiting, offers: [], drafts: new Map(files.slice(0, 1)), file: files[0]?.[0] ?? FIRST_NAME };
}
