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

export function fresh(name: string, text: string): Work {
  const editor = { name, text, isLoaded: false };
  return { version: 1, steps: [], log: [], inputs: [], history: [], offers: [], editor };
}

export class Store {
  #fragment = location.hash;
  /** What was last read or written. A tab that is only looked at must not displace one that is worked in. */
  #stored: string | null = null;

  /** `onDisplaced` is called if another tab saves the user's work, after which this one's is apart. */
  constructor(onDisplaced: () => void) {
    addEventListener("storage", (event) => {
      if (event.key !== KEY || this.isApart) return;
      [this.#fragment, this.#stored] = ["#tab", null];
      history.replaceState(null, "", this.#fragment);
      onDisplaced();
    });
  }

  get isApart(): boolean {
    return this.#fragment !== "";
  }

  /** What cannot be read is put aside under another key, and not written over. */
  load(): Work | undefined {
    try {
      this.#stored = this.#storage().getItem(KEY + this.#fragment);
      const work = JSON.parse(this.#stored ?? "null") as { version?: unknown } | null;
      if (work?.version === 1) return work as Work;
    } catch {
      // The browser may allow no storage at all, which saving reports.
    }
    if (this.#stored !== null) this.#write(`${KEY}:unreadable`, this.#stored);
    return undefined;
  }

  /** Whether there was room. */
  save(work: Work): boolean {
    return [MOST_OF_THE_LOG, 0].some((room) => {
      const text = JSON.stringify({ ...work, log: latest(work.log, room) });
      if (text !== this.#stored && !this.#write(KEY + this.#fragment, text)) return false;
      this.#stored = text;
      return true;
    });
  }

  #storage(): Storage {
    return this.isApart ? sessionStorage : localStorage;
  }

  #write(key: string, text: string): boolean {
    try {
      this.#storage().setItem(key, text);
      return true;
    } catch {
      return false;
    }
  }
}

function latest(log: Entry[], room: number): Entry[] {
  return log.slice(log.findLastIndex((entry) => (room -= JSON.stringify(entry).length) < 0) + 1);
}
