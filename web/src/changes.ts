// A list of steps or tasks has many versions of one file. It is stored with each as a change to the one before.

import * as v from "valibot";

/** The `text` stands between so many characters from the start and from the end of the version before. */
const Change = v.object({
  kind: v.literal("file"),
  name: v.string(),
  text: v.string(),
  keeps: v.tuple([v.number(), v.number()]),
});

interface File {
  kind: "file";
  name: string;
  text: string;
}

function isFile(item: { kind: string }): item is File {
  return item.kind === "file";
}

/** Each version is compared once, however often it is saved. */
const known = new WeakMap<File, { before: string; change: object }>();

function change(file: File, before: string): object {
  const { text } = file;
  const most = Math.min(text.length, before.length);
  let [start, end] = [0, 0];
  while (start < most && text[start] === before[start]) start += 1;
  while (start + end < most && text[text.length - 1 - end] === before[before.length - 1 - end]) end += 1;
  return { ...file, text: text.slice(start, text.length - end), keeps: [start, end] };
}

export function packed(list: { kind: string }[]): object[] {
  const latest = new Map<string, string>();
  return list.map((item) => {
    if (!isFile(item)) return item;
    const before = latest.get(item.name) ?? "";
    latest.set(item.name, item.text);
    const old = known.get(item);
    const found = old?.before === before ? old : { before, change: change(item, before) };
    known.set(item, found);
    return found.change;
  });
}

function unpacked(list: unknown[]): unknown[] {
  const latest = new Map<string, string>();
  return list.map((item) => {
    if (!v.is(Change, item)) return item;
    const [before, [start, end]] = [latest.get(item.name) ?? "", item.keeps];
    const text = before.slice(0, start) + item.text + before.slice(before.length - end);
    latest.set(item.name, text);
    return { ...item, text };
  });
}

/** Reads what `packed` gave. */
export function listOf<T>(item: v.GenericSchema<unknown, T>): v.GenericSchema<unknown, T[]> {
  return v.pipe(v.array(v.unknown()), v.transform(unpacked), v.array(item));
}
