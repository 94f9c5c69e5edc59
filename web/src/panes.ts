// Which panes are shown. A wide window has the session beside one of the others; a narrow one has one of the three.

import { part } from "./dom";

export type Pane = "session" | "editor" | "explorer";

/** The session's share of a wide window, in per cent, and what an arrow key adds to it. */
const [LEAST, MOST, NUDGE] = [20, 70, 4];

export class Panes {
  readonly #tabs = [...document.querySelectorAll<HTMLElement>("[data-pane]")];
  /** As in the style sheet. */
  readonly #narrow = matchMedia("(max-width: 999px)");
  #side: Pane = "editor";
  #front: Pane = "session";
  /** Whether the explorer fills the window. */
  #isFilled = false;

  constructor() {
    for (const tab of this.#tabs) tab.onclick = (): void => this.show(tab.dataset.pane as Pane);
    part("fill").onclick = (): void => {
      this.#isFilled = !this.#isFilled;
      this.show("explorer");
    };
    this.#narrow.onchange = (): void => this.#update();
    this.#update();
    resizing(part("divider"));
  }

  isShown(pane: Pane): boolean {
    return document.body.dataset.shown === pane;
  }

  show(pane: Pane): void {
    this.#front = pane;
    if (pane !== "session") this.#side = pane;
    this.#update();
  }

  /** Shows a pane only where that does not hide the session. */
  suggest(pane: Pane): void {
    this.#side = pane;
    if (this.#front !== "session") this.#front = pane === "explorer" ? pane : "session";
    this.#update();
  }

  #update(): void {
    const pane = this.#narrow.matches ? this.#front : this.#side;
    this.#isFilled &&= this.#front === "explorer";
    document.body.dataset.shown = pane;
    document.body.classList.toggle("filled", this.#isFilled);
    part("fill").ariaPressed = String(this.#isFilled);
    for (const tab of this.#tabs) tab.ariaPressed = String(tab.dataset.pane === pane);
  }
}

function resizing(divider: HTMLElement): void {
  const share = (pixels: number): number => (100 * pixels) / innerWidth;
  const move = (to: number): void => {
    divider.ariaValueNow = String(Math.round(Math.max(LEAST, Math.min(MOST, to))));
    document.body.style.setProperty("--session", `${divider.ariaValueNow}%`);
  };
  divider.onpointerdown = (event): void => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  };
  divider.onpointermove = ({ pointerId, clientX }): void => {
    if (divider.hasPointerCapture(pointerId)) move(share(clientX));
  };
  divider.onkeydown = ({ key }): void => {
    const change = { ArrowLeft: -NUDGE, ArrowRight: NUDGE }[key];
    if (change) move(share(part("session").offsetWidth) + change);
  };
}
