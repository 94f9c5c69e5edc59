// The open explorer. All that can be clicked in it has a `data-command`.

import { button, code, columnsIn, element, painted, part } from "./dom";
import type { Move, Scene } from "./protocol";

export interface Handlers {
  run(command: string): void;
  /** For a command that the user has to finish. */
  offer(command: string): void;
  export(format: string, file: string): void;
}

/** A picture is shrunk to its panel down to this, and then it scrolls. */
const LEAST_SCALE = 0.7;
const MARGINS = 40;

export class Stage {
  readonly #root = part("stage");
  #pieces: [HTMLElement, string[]][] = [];

  constructor(private readonly handlers: Handlers) {
    this.#root.onclick = (event): void => this.#activate(event);
    this.#root.onkeydown = (event): void => {
      // A shape is no real button, so the browser does not click it.
      if (event.target instanceof SVGElement && ["Enter", " "].includes(event.key)) this.#activate(event);
    };
    for (const type of ["mouseover", "focusin"]) {
      this.#root.addEventListener(type, (event) => this.#highlight(commandAt(event)));
    }
    this.#root.onmouseleave = (): void => this.#highlight(undefined);
  }

  /** What the core is to lay the next scene out for. */
  get room(): { width: number; columns: number } {
    const width = (part("side").clientWidth || innerWidth) - MARGINS;
    return { width, columns: columnsIn(width) };
  }

  /** A click on an old picture would mean something else by now. */
  outdate(): void {
    this.#root.ariaBusy = "true";
  }

  show(scene: Scene | null): void {
    const focused = this.#root.contains(document.activeElement) ? document.activeElement : null;
    this.#root.ariaBusy = "false";
    this.#root.hidden = !scene;
    part("no-stage").hidden = !!scene;
    if (!scene) {
      if (focused) part("field").focus();
      return;
    }
    this.#pieces = scene.term.map(([[text, classes], redexes]) => {
      const piece = element("span", classes, text);
      const innermost = redexes.at(-1);
      if (innermost) piece.dataset.command = piece.title = innermost;
      return [piece, redexes];
    });
    const exports = scene.exports.map(([format, extension]) =>
      button(format, () => this.handlers.export(format, `${scene.prompt}.${extension}`)),
    );
    part("title").textContent = scene.title;
    part("moves").replaceChildren(...scene.moves.map((it) => this.#button(it)));
    part("choices").replaceChildren(...scene.choices.map((it) => this.#button(it)));
    part("state").replaceChildren(...painted(scene.state));
    part("term").replaceChildren(element("span", "", this.#pieces.map(([piece]) => piece)));
    part("term").hidden = scene.term.length === 0;
    part("exports").replaceChildren(...exports);
    draw(part("picture"), scene.picture, LEAST_SCALE);
    draw(part("plot"), scene.plot, 0);
    this.reveal();
    if (focused && !focused.isConnected) this.#refocus(focused);
  }

  /** Scrolls a wide picture to its current node, or else to its middle. */
  reveal(): void {
    const figure = part("picture");
    const target = figure.querySelector('[data-command=":show"]') ?? figure.firstElementChild;
    const [own, wanted] = [figure.getBoundingClientRect(), target?.getBoundingClientRect()];
    if (wanted) figure.scrollLeft += wanted.left + wanted.width / 2 - (own.left + own.width / 2);
  }

  #button({ label, command, detail, isTemplate }: Move): HTMLElement {
    const made = element("button", "", [element("span", "", code(label))]);
    if (detail) made.append(element("small", "", code(detail)));
    if (isTemplate) made.onclick = (): void => this.handlers.offer(command);
    else made.dataset.command = command;
    made.title = command;
    return made;
  }

  #activate(event: Event): void {
    const command = commandAt(event);
    const isStale = this.#root.ariaBusy === "true" && !part("moves").contains(event.target as Node);
    if (command === undefined || isStale) return;
    event.preventDefault();
    this.handlers.run(command);
  }

  #highlight(command: string | undefined): void {
    for (const [piece, redexes] of this.#pieces) {
      piece.classList.toggle("lit", command !== undefined && redexes.includes(command));
    }
  }

  /** The keyboard stays on the same move if there still is one, and else on the first choice. */
  #refocus(old: Element): void {
    const all = [...this.#root.querySelectorAll<HTMLElement>("#choices button, #picture [tabindex], #moves button")];
    const isSame = (it: HTMLElement): boolean => it.dataset.command === old.getAttribute("data-command");
    (all.find(isSame) ?? all.find((it) => !part("moves").contains(it)) ?? all[0])?.focus({ preventScroll: true });
  }
}

function commandAt({ target }: Event): string | undefined {
  if (!(target instanceof Element)) return undefined;
  return target.closest("[data-command]")?.getAttribute("data-command") ?? undefined;
}

/** The core has escaped all text in its SVG. */
function draw(figure: HTMLElement, svg: string | null, leastScale: number): void {
  figure.hidden = svg === null;
  figure.innerHTML = svg ?? "";
  const picture = figure.querySelector("svg");
  if (picture) picture.style.minWidth = `${String(picture.width.baseVal.value * leastScale)}px`;
}
