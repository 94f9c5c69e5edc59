// Where sessions are kept. Each has a key of its own, and a tab remembers its key in its history.
//
// A tab writes only over what it has itself read or written. If another has written since, it takes a new key.
// A link's session is in `sessionStorage` until the user works in it, so that links alone fill nothing up.

import { read, readLog, type Saved, written } from "./saved";
import type { Entry, Work } from "./work";

/** The first version had one key, `dlal`, and in `sessionStorage` put a link's fragment after it. */
const KEYS = /^dlal(\/\w+)?$/;
const FIRST_KEY = "dlal";
const LOG = ":log";
/** Browsers store about five million characters for a site, and the steps come first. */
const MOST_OF_THE_LOG = 1_000_000;

type Place = "localStorage" | "sessionStorage";

export interface Kept {
  place: Place;
  key: string;
  text: string;
  /** `undefined` if the text cannot be read. */
  saved: Saved | undefined;
}

/** The latest first. */
export function kept(): Kept[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  const all = keys.filter((key) => KEYS.test(key)).map((key) => find("localStorage", key));
  return all.filter((it) => it !== undefined).sort((a, b) => (b.saved?.time ?? 0) - (a.saved?.time ?? 0));
}

export function discard(key: string, place: Place = "localStorage"): void {
  for (const it of [key, key + LOG]) remove(place, it);
}

export class Store {
  readonly work: Work;
  #place: Place;
  #key = newKey();
  /** What this tab last saw under its key, and what it wrote as the log. */
  #seen: string | null = null;
  #log = "";
  /** The work at its last change, the time of that, and whether it is stored. */
  #last: string;
  #time = Date.now();
  #isStored = true;
  #isWorkedIn = false;
  #isLeaving = false;

  /** Opens the tab's own session, or else the latest if there is no link, or else what `start` gives. */
  constructor(
    start: () => Work,
    private readonly onCopied: () => void,
  ) {
    const found = wanted();
    this.work = found?.saved?.work ?? start();
    this.#place = found?.place ?? (this.work.isFromLink ? "sessionStorage" : "localStorage");
    if (found?.saved) {
      [this.#key, this.#seen, this.#time] = [found.key, found.text, found.saved.time];
      this.work.isFromLink ||= found.key.includes("#");
      if (found.saved.version === 1) this.#isStored = false;
      else this.work.log = this.#storedLog();
    }
    this.#last = written(this.work, 0);
    this.#claim();
  }

  get key(): string {
    return this.#key;
  }

  /** Says that the user has done something, and not only looked. */
  touch(): void {
    this.#isWorkedIn = true;
  }

  /** Whether all is stored. */
  save(): boolean {
    const now = written(this.work, 0);
    if (now !== this.#last) [this.#last, this.#time, this.#isStored] = [now, Date.now(), false];
    const [place, key] = [this.#place, this.#key];
    const isDisplaced = get(place, key) !== this.#seen;
    if (isDisplaced && this.#isStored && !this.#isWorkedIn) return true;
    const isAdopted = place === "sessionStorage" && this.#isWorkedIn;
    if (isDisplaced || isAdopted) this.#move(isAdopted ? "localStorage" : place);
    if (isDisplaced) this.onCopied();
    if (!this.#isStored) {
      const text = written(this.work, this.#time);
      if (!putAnyhow(this.#place, this.#key, text)) return false;
      [this.#seen, this.#isStored] = [text, true];
    }
    if (isAdopted) discard(key, place);
    if (this.#seen !== null) this.#saveLog();
    return true;
  }

  /** Goes to another session. */
  open(key: string): void {
    this.save();
    history.replaceState(key, "", location.pathname + location.search);
    this.leave();
  }

  /** Goes to a new one, unless there is no room for it. */
  begin(work: Work): boolean {
    this.save();
    // Later than this one, however coarse the clock.
    const [key, text] = [newKey(), written(work, Math.max(Date.now(), this.#time + 1))];
    const isKept = putAnyhow("localStorage", key, text) || put("sessionStorage", key, text);
    if (isKept) this.open(key);
    return isKept;
  }

  /** Starts the page again, as the tab's address and history now say. */
  leave(): void {
    this.#isLeaving = true;
    location.reload();
  }

  #claim(): void {
    if (!this.#isLeaving) history.replaceState(this.#key, "");
  }

  #move(place: Place): void {
    [this.#place, this.#key, this.#seen, this.#log, this.#isStored] = [place, newKey(), null, "", false];
    this.#claim();
  }

  #saveLog(): void {
    const log = JSON.stringify(latest(this.work.log));
    if (log !== this.#log && !put(this.#place, this.#key + LOG, log)) remove(this.#place, this.#key + LOG);
    this.#log = log;
  }

  #storedLog(): Entry[] {
    const log = readLog(get(this.#place, this.#key + LOG));
    const isLost = this.work.steps.some((it) => it.kind !== "file");
    return log ?? (isLost ? [{ notice: "There was no room to keep the log. Download has the transcript." }] : []);
  }
}

function wanted(): Kept | undefined {
  const own = typeof history.state === "string" ? [history.state] : [];
  const keys = location.hash === "" ? own : [...own, FIRST_KEY + location.hash];
  const found = keys.flatMap((key) => [find("localStorage", key), find("sessionStorage", key)]).find((it) => it?.saved);
  return found ?? (location.hash === "" ? kept().find((it) => it.saved?.work.isFromLink === false) : undefined);
}

function find(place: Place, key: string): Kept | undefined {
  const text = get(place, key);
  return text === null ? undefined : { place, key, text, saved: read(text) };
}

function newKey(): string {
  return `${FIRST_KEY}/${crypto.getRandomValues(new BigUint64Array(1)).join()}`;
}

/** A browser may allow no storage at all, or have no room. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function get(place: Place, key: string): string | null {
  return attempt(() => window[place].getItem(key)) ?? null;
}

function remove(place: Place, key: string): void {
  attempt(() => window[place].removeItem(key));
}

function put(place: Place, key: string, text: string): boolean {
  const write = (): boolean => {
    window[place].setItem(key, text);
    return true;
  };
  return attempt(write) ?? false;
}

/** Logs give way, the oldest first, as a transcript says the same. */
function putAnyhow(place: Place, key: string, text: string): boolean {
  if (put(place, key, text)) return true;
  const others = place === "localStorage" ? kept().map((it) => it.key) : [];
  return [...others.reverse(), key].some((it) => {
    remove(place, it + LOG);
    return put(place, key, text);
  });
}

function latest(log: Entry[]): Entry[] {
  let room = MOST_OF_THE_LOG;
  return log.slice(log.findLastIndex((entry) => (room -= JSON.stringify(entry).length) < 0) + 1);
}
