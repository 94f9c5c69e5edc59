// The inputs and their answers.

import { button, columnsIn, element, painted, part } from "./dom";
import type { Entry, Exchange } from "./work";

const MOST_ENTRIES = 2_000;
/** The log's padding, and room for a scroll bar. */
const MARGINS = 50;

export class Log {
  readonly #list = part("log");
  #isScrolling = false;

  constructor(
    private readonly entries: Entry[],
    private readonly download: (name: string) => void,
  ) {
    for (const entry of entries) this.#show(entry);
  }

  get columns(): number {
    return columnsIn(part("prompt-bar").clientWidth - MARGINS);
  }

  notice(text: string): void {
    this.#add({ notice: text });
  }

  /** Shows an input at once, and gives what fills in its answer. */
  begin(prompt: string, input: string): (answer: Omit<Exchange, "prompt">) => void {
    const entry: Exchange = { prompt, input, output: [], files: [] };
    const shown = this.#add(entry);
    return (answer) => {
      shown.replaceWith(this.#drawn(Object.assign(entry, answer)));
      this.scroll();
    };
  }

  /** To the end, but no further than the start of the last entry. */
  scroll(): void {
    if (this.#isScrolling) return;
    this.#isScrolling = true;
    requestAnimationFrame(() => {
      this.#isScrolling = false;
      const last = this.#list.lastElementChild;
      if (last instanceof HTMLElement) part("session").scrollTop = last.offsetTop;
    });
  }

  #add(entry: Entry): HTMLElement {
    if (this.entries.push(entry) > MOST_ENTRIES) {
      this.entries.shift();
      this.#list.firstElementChild?.remove();
    }
    return this.#show(entry);
  }

  #show(entry: Entry): HTMLElement {
    this.scroll();
    return this.#list.appendChild(this.#drawn(entry));
  }

  #drawn(entry: Entry): HTMLElement {
    if ("notice" in entry) return element("p", "notice", entry.notice);
    const input = element("div", "input", [element("span", "sign", `${entry.prompt}> `), element("pre", "", entry.input)]);
    const files = entry.files.map((name) => button(`Download ${name}`, () => this.download(name)));
    return element("div", "entry", [input, element("pre", "output", painted(entry.output)), ...files]);
  }
}
