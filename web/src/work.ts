// What survives a reload.
//
// The user's own work is in `localStorage`. A page whose address has a fragment, as a shared link
// does, keeps its work apart in `sessionStorage`, so that it cannot replace the user's.

import type { Offer, Span, Step } from "./protocol";

export interface Exchange {
  prompt: string;
  input: string;
  output: Span[];
  /** Those that it wrote. */
  files: string[];
}

export type Entry = Exchange | { notice: string };

export interface Work {
  version: 1;
  steps: Step[];
  log: Entry[];
  /** The items that were answered, and what was typed. */
  inputs: string[];
  history: string[];
  offers: Offer[];
  editor: { name: string; text: string; isLoaded: boolean };
}

const KEY = "dlal";
/** Browsers store about five million characters for a site, and the steps come first. */
const MOST_OF_THE_LOG = 1_000_000;

export function isApart(): boolean {
  return location.hash !== "";
}

function storage(): Storage {
  return isApart() ? sessionStorage : localStorage;
}

export function fresh(name: string, text: string): Work {
  const editor = { name, text, isLoaded: false };
  return { version: 1, steps: [], log: [], inputs: [], history: [], offers: [], editor };
}

export class Store {
  #key = KEY + location.hash;

  /** `onDisplaced` is called if another tab saves the user's work, after which this one's is apart. */
  constructor(onDisplaced: () => void) {
    addEventListener("storage", (event) => {
      if (event.key !== KEY || isApart()) return;
      history.replaceState(null, "", "#tab");
      this.#key = KEY + location.hash;
      onDisplaced();
    });
  }

  /** What cannot be read is put aside under another key, and not written over. */
  load(): Work | undefined {
    let text = null;
    try {
      text = storage().getItem(this.#key);
      const work = JSON.parse(text ?? "null") as { version?: unknown } | null;
      if (work?.version === 1) return work as Work;
    } catch {
      // The browser may allow no storage at all, which saving reports.
    }
    if (text !== null) this.#write(`${this.#key}:unreadable`, text);
    return undefined;
  }

  /** Whether there was room. */
  save(work: Work): boolean {
    // The address changes before the page hears of it, and then this is no longer its work.
    if (this.#key !== KEY + location.hash) return true;
    const attempt = (room: number): boolean =>
      this.#write(this.#key, JSON.stringify({ ...work, log: latest(work.log, room) }));
    return attempt(MOST_OF_THE_LOG) || attempt(0);
  }

  #write(key: string, text: string): boolean {
    try {
      storage().setItem(key, text);
      return true;
    } catch {
      return false;
    }
  }
}

function latest(log: Entry[], room: number): Entry[] {
  return log.slice(log.findLastIndex((entry) => (room -= JSON.stringify(entry).length) < 0) + 1);
}
