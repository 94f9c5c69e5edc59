// The open explorer. All that can be clicked in it has a `data-command`.

import { code, columnsIn, element, painted, part } from "./dom";
import type { Blank, Move, Panel, Scene } from "./protocol";
import { Viewer } from "./viewer";

export interface Handlers {
  run(command: string, origin: "clicked" | "exported"): void;
  /** For a command that the user has to finish. */
  offer(command: string, blank: Blank): void;
  resized(): void;
}

const RESIZING_MS = 200;
/** A picture is laid out again if its room has changed by more pixels than this. */
const TOLERANCE = 40;

export class Stage {
  readonly #root = part("stage");
  readonly #viewer = new Viewer(() => this.#refitSoon());
  #refitting: ReturnType<typeof setTimeout> | undefined;
  #scene: Scene | null = null;
  #pieces: [HTMLElement, string[]][] = [];
  /** What the scene was laid out for. It is a guess until the pane has been seen. */
  #panel: Panel = { width: 500, height: 300, plotWidth: 500, columns: 60 };
  /** Whether the second click of a double click would land on something that the first has brought. */
  #ignoresDouble = false;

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
    const once = (event: MouseEvent): void => {
      this.#ignoresDouble &&= event.detail > 1;
      if (this.#ignoresDouble) event.stopPropagation();
    };
    addEventListener("click", once, { capture: true });
  }

  /** What the core is to lay the next scene out for. */
  room(): Panel {
    const { room } = this.#viewer;
    const plotWidth = part("exports").clientWidth;
    if (room.width > 0) this.#panel = { ...room, plotWidth, columns: columnsIn(plotWidth) };
    return this.#panel;
  }

  get isMisfit(): boolean {
    const [{ room }, panel] = [this.#viewer, this.#panel];
    const isNarrower = room.width < panel.width - 1 || part("exports").clientWidth < panel.plotWidth;
    const change = Math.max(room.width - panel.width, Math.abs(room.height - panel.height));
    return room.width > 0 && (isNarrower || change > TOLERANCE);
  }

  /** A click on an old picture would mean something else by now. */
  outdate(): void {
    this.#root.ariaBusy = "true";
  }

  show(scene: Scene | null): void {
    const [old, focused] = [this.#scene, this.#root.contains(document.activeElement) ? document.activeElement : null];
    this.#scene = scene;
    this.#root.ariaBusy = "false";
    this.#root.hidden = !scene;
    part("no-stage").hidden = !!scene;
    if (!scene) {
      if (focused) part("field").focus();
      return;
    }
    // What is left alone keeps its scrolling, and a click that is under way on it.
    const isNew = (key: keyof Scene): boolean => JSON.stringify(old?.[key]) !== JSON.stringify(scene[key]);
    for (const key of ["moves", "choices", "exports"] as const) {
      if (isNew(key)) part(key).replaceChildren(...scene[key].map(buttonFor));
    }
    if (isNew("title")) part("sheet").scrollTop = 0;
    if (isNew("term")) this.#showTerm(scene.term);
    part("title").replaceChildren(...code(scene.title));
    part("title").title = scene.title;
    part("state").replaceChildren(...painted(scene.state));
    part("frame").hidden = scene.picture === null;
    // The core has escaped all text in its SVG.
    part("legend").innerHTML = scene.legend.join("");
    part("plot").innerHTML = scene.plot ?? "";
    if (isNew("picture")) this.#viewer.show(scene.picture ?? "", scene.current, scene.choices.map((it) => it.command));
    if (focused && !focused.isConnected) this.#refocus(focused);
  }

  #refitSoon(): void {
    clearTimeout(this.#refitting);
    this.#refitting = setTimeout(() => this.isMisfit && this.handlers.resized(), RESIZING_MS);
  }

  #showTerm(term: Scene["term"]): void {
    this.#pieces = term.map(({ span: [text, classes], redexes, command }) => {
      const piece = element("span", classes, text);
      if (command !== null) piece.dataset.command = piece.title = command;
      return [piece, redexes];
    });
    part("term").replaceChildren(element("span", "", this.#pieces.map(([piece]) => piece)));
    part("term").hidden = term.length === 0;
  }

  #activate(event: Event): void {
    const command = commandAt(event);
    if (command === undefined || !this.#scene) return;
    event.preventDefault();
    const { moves, choices, exports } = this.#scene;
    const move = [...moves, ...choices].find((it) => it.command === command);
    if (this.#root.ariaBusy === "true" && !move?.isTimeless) return;
    this.#ignoresDouble = !move?.repeats;
    if (move?.blank) this.handlers.offer(command, move.blank);
    else if (exports.some((it) => it.command === command)) this.handlers.run(command, "exported");
    else if (!move?.question || confirm(move.question)) this.handlers.run(command, "clicked");
  }

  #highlight(command: string | undefined): void {
    for (const [piece, redexes] of this.#pieces) {
      piece.classList.toggle("lit", command !== undefined && redexes.includes(command));
    }
  }

  /** The keyboard stays on the same move if there still is one, and else on the first choice. */
  #refocus(old: Element): void {
    const all = [...this.#root.querySelectorAll<HTMLElement>("button[data-command]:enabled, #picture [tabindex]")];
    const isSame = (it: HTMLElement): boolean => it.tagName === old.tagName && it.textContent === old.textContent;
    const isOfItsKind = (it: HTMLElement): boolean => it.tagName === old.tagName && !part("moves").contains(it);
    (all.find(isSame) ?? all.find(isOfItsKind) ?? all[0])?.focus({ preventScroll: true });
  }
}

function buttonFor({ label, command, detail, isDisabled, isTimeless }: Move): HTMLElement {
  const made = element("button", isTimeless ? "timeless" : "", [element("span", "", code(label))]);
  if (detail) made.append(" ", element("small", "", code(detail)));
  made.dataset.command = made.title = command;
  made.disabled = isDisabled;
  return made;
}

function commandAt({ target }: Event): string | undefined {
  if (!(target instanceof Element)) return undefined;
  return target.closest("[data-command]")?.getAttribute("data-command") ?? undefined;
}
