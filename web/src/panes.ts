// Which panes are shown. A wide window has the session beside one of the others; a narrow one has one of the three.

export type Pane = "session" | "editor" | "explorer";

export class Panes {
  readonly #tabs = [...document.querySelectorAll<HTMLElement>("[data-pane]")];
  /** As in the style sheet. */
  readonly #narrow = matchMedia("(max-width: 999px)");
  #side: Pane = "editor";
  #front: Pane = "session";

  constructor(private readonly onChange: () => void) {
    for (const tab of this.#tabs) tab.onclick = (): void => this.show(tab.dataset.pane as Pane);
    this.#narrow.onchange = (): void => this.#update();
    this.#update();
  }

  show(pane: Pane): void {
    this.#front = pane;
    if (pane !== "session") this.#side = pane;
    this.#update();
    this.onChange();
  }

  /** Shows a pane only where that does not hide the session. */
  suggest(pane: Pane): void {
    this.#side = pane;
    if (this.#front !== "session") this.#front = pane === "explorer" ? pane : "session";
    this.#update();
  }

  #update(): void {
    const pane = this.#narrow.matches ? this.#front : this.#side;
    document.body.dataset.shown = pane;
    for (const tab of this.#tabs) tab.ariaPressed = String(tab.dataset.pane === pane);
  }
}
