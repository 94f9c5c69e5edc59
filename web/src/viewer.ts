// A picture that can be zoomed and panned, and that keeps its current node in view.

import { part } from "./dom";

const [LEAST, MOST, FACTOR] = [0.4, 4, 1.25];
/** A pointer that has moved less than this, in pixels, is still clicking. */
const SLACK = 5;
/** What a scroll bar may take. */
const BAR = 14;

export class Viewer {
  readonly #figure = part("picture");
  #zoom = 1;
  /** The commands of the current node, and of the nodes that can be chosen from it. */
  #current = "";
  #choices: string[] = [];

  constructor(roomChanged: () => void) {
    const zoom = (to: number): void => {
      this.#scale(to);
      roomChanged();
    };
    part("larger").onclick = (): void => zoom(this.#zoom * FACTOR);
    part("smaller").onclick = (): void => zoom(this.#zoom / FACTOR);
    part("actual").onclick = (): void => zoom(1);
    const wheel = (event: WheelEvent): void => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      zoom(this.#zoom * FACTOR ** Math.max(-1, Math.min(1, -event.deltaY / 50)));
    };
    this.#figure.addEventListener("wheel", wheel, { passive: false });
    this.#drags();
    this.#pinches();
    // Only at its end, as a pinch would be lost with the picture under its fingers.
    this.#figure.addEventListener("touchend", roomChanged);
    new ResizeObserver(() => {
      this.#reveal();
      roomChanged();
    }).observe(this.#figure);
  }

  /** In the picture's own pixels. It is nothing while the pane is hidden. */
  get room(): { width: number; height: number } {
    const [width, height] = [this.#figure.offsetWidth - BAR, this.#figure.offsetHeight - BAR];
    return { width: Math.max(0, width / this.#zoom), height: Math.max(0, height / this.#zoom) };
  }

  /** The core has escaped all text in its SVG. */
  show(svg: string, current: string, choices: string[]): void {
    [this.#figure.innerHTML, this.#current, this.#choices] = [svg, current, choices];
    this.#nodes([current])[0]?.setAttribute("aria-current", "true");
    this.#scale(this.#zoom);
  }

  /** Centres the current node with its choices, as far as it stays in view itself. */
  #reveal(): void {
    const current = (this.#nodes([this.#current])[0] ?? this.#figure.firstElementChild)?.getBoundingClientRect();
    if (!current) return;
    const all = [current, ...this.#nodes(this.#choices).map((it) => it.getBoundingClientRect())];
    const own = this.#figure.getBoundingClientRect();
    const shift = (from: "left" | "top", to: "right" | "bottom", size: number): number => {
      const middle = (Math.min(...all.map((it) => it[from])) + Math.max(...all.map((it) => it[to]))) / 2;
      return Math.min(current[from] - SLACK, Math.max(current[to] + SLACK - size, middle - size / 2)) - own[from];
    };
    const { clientWidth, clientHeight } = this.#figure;
    this.#figure.scrollBy(shift("left", "right", clientWidth), shift("top", "bottom", clientHeight));
  }

  #nodes(commands: string[]): SVGElement[] {
    const links = [...this.#figure.querySelectorAll<SVGElement>("[data-command]")];
    return links.filter((it) => commands.includes(it.dataset.command ?? ""));
  }

  #scale(zoom: number): void {
    this.#zoom = Math.max(LEAST, Math.min(MOST, zoom));
    part("actual").textContent = `${String(Math.round(100 * this.#zoom))}%`;
    const picture = this.#figure.querySelector("svg");
    if (picture) picture.style.width = `${String(picture.viewBox.baseVal.width * this.#zoom)}px`;
    this.#reveal();
  }

  /** A finger pans by itself. A drag ends with its click on the figure, and so on no node. */
  #drags(): void {
    const figure = this.#figure;
    let start: { x: number; y: number; left: number; top: number } | undefined;
    figure.onpointerdown = ({ clientX: x, clientY: y, offsetX, offsetY, pointerType, target }): void => {
      const isOnBar = target === figure && (offsetX >= figure.clientWidth || offsetY >= figure.clientHeight);
      start = pointerType === "touch" || isOnBar ? undefined : { x, y, left: figure.scrollLeft, top: figure.scrollTop };
    };
    figure.onpointermove = ({ clientX, clientY, buttons, pointerId }): void => {
      if (buttons !== 1) start = undefined;
      if (!start) return;
      const [x, y] = [clientX - start.x, clientY - start.y];
      if (Math.hypot(x, y) > SLACK) figure.setPointerCapture(pointerId);
      if (figure.hasPointerCapture(pointerId)) figure.scrollTo(start.left - x, start.top - y);
    };
  }

  #pinches(): void {
    let last: number | undefined;
    const pinch = (event: TouchEvent): void => {
      const [a, b] = event.touches;
      const distance = a && b && Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
      if (distance && last && event.type === "touchmove") this.#scale((this.#zoom * distance) / last);
      last = distance;
    };
    for (const type of ["touchstart", "touchmove"] as const) {
      this.#figure.addEventListener(type, pinch, { passive: true });
    }
  }
}
