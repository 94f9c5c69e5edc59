// The inputs and their answers.

import { button, code, columnsIn, element, painted, part, prose } from "./dom";
import type { Entry, Exchange } from "./work";

const MOST_ENTRIES = 2_000;
/** The log's padding, and room for a scroll bar. */
const MARGINS = 50;

export class Log {
  readonly #list = part("log");
  #isScrolling = false;
  /** The input that has no answer yet. It is kept only once it has one, or has been given up. */
  #pending: [Exchange, HTMLElement] | undefined;

  constructor(
    private readonly entries: Entry[],
    private readonly download: (step: number | undefined, name: string) => void,
  ) {
    for (const entry of entries) this.#show(entry);
    new ResizeObserver(() => this.#scroll()).observe(part("session"));
  }

  get columns(): number {
    return columnsIn(part("prompt-bar").clientWidth - MARGINS);
  }

  notice(text: string): void {
    this.#add({ notice: text });
  }

  remark(text: string): void {
    this.#add({ remark: text });
  }

  /** Shows an input at once. */
  begin(prompt: string, input: string): void {
    const entry: Exchange = { prompt, input, output: [], files: [] };
    this.#pending = [entry, this.#show(entry)];
  }

  finish(answer: Partial<Exchange>): void {
    if (!this.#pending) return;
    const [entry, shown] = this.#pending;
    this.#pending = undefined;
    shown.remove();
    this.#add({ ...entry, ...answer });
  }

  abandon(): void {
    this.finish({});
  }

  /** To the end, but no further than the start of the last entry. */
  #scroll(): void {
    if (this.#isScrolling) return;
    this.#isScrolling = true;
    requestAnimationFrame(() => {
      this.#isScrolling = false;
      const last = this.#list.lastElementChild;
      if (last instanceof HTMLElement) part("session").scrollTop = last.offsetTop;
    });
  }

  #add(entry: Entry): void {
    if (this.entries.push(entry) > MOST_ENTRIES) {
      this.entries.shift();
      this.#list.firstElementChild?.remove();
    }
    this.#show(entry);
  }

  #show(entry: Entry): HTMLElement {
    this.#scroll();
    return this.#list.appendChild(this.#drawn(entry));
  }

  #drawn(entry: Entry): HTMLElement {
    if ("notice" in entry) return element("p", "notice", entry.notice);
    if ("remark" in entry) return element("p", "remark", prose(entry.remark));
    const sign = element("span", "sign", `${entry.prompt}> `);
    const input = element("div", "input", [sign, element("pre", "", code(entry.input))]);
    const files = entry.files.map((name) => button(`Download ${name}`, () => this.download(entry.step, name)));
    const plots = entry.plot === undefined ? [] : [image(entry.plot)];
    return element("div", "entry", [input, element("pre", "output", painted(entry.output)), ...plots, ...files]);
  }
}

/** It may come from the browser's storage, and as an image it can run nothing. */
function image(svg: string): HTMLElement {
  const made = element("img", "plot");
  made.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  made.alt = "A plot of the table above";
  return made;
}
