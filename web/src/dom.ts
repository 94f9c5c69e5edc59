// Text only ever enters the page as text. The one exception is the core's own SVG, on the stage.

import type { Span } from "./protocol";

export function byId<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no #${id}`);
  return found;
}

export function part(id: string): HTMLElement {
  return byId(id, HTMLElement);
}

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className: string,
  children: string | (Node | string)[] = [],
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  made.className = className;
  for (const child of typeof children === "string" ? [children] : children) made.append(child);
  return made;
}

export function button(children: string | (Node | string)[], onClick: () => void): HTMLButtonElement {
  const made = element("button", "", children);
  made.onclick = onClick;
  return made;
}

/** In one column, ⊸ and ⇒ can hardly be told apart, so the style sheet draws them larger. */
export const ARROWS = /[⊸⇒]/g;

/** The code font puts this over the next character, so the style sheet draws the bar of δ̄. */
const BAR = "\u0304";
const SPECIAL = new RegExp(`(${ARROWS.source}|\\p{L}${BAR})`, "u");

export function code(text: string): (Node | string)[] {
  const special = (piece: string): HTMLElement =>
    piece.endsWith(BAR)
      ? element("span", "barred", [piece.slice(0, -1), element("span", "", BAR)])
      : element("span", "arrow", piece);
  return text.split(SPECIAL).map((piece, index) => (index % 2 === 1 ? special(piece) : piece));
}

export function painted(spans: Span[]): HTMLElement[] {
  return spans.map(([text, classes]) => element("span", classes, code(text)));
}

/** A paragraph in which code stands between backticks. */
export function prose(text: string): (Node | string)[] {
  return text.split("`").map((piece, index) => (index % 2 === 1 ? element("code", "", code(piece)) : piece));
}

/** How many characters of the page's code font fit in a width, up to the 80 of a transcript. */
export function columnsIn(width: number): number {
  const column = part("ruler").getBoundingClientRect().width / 10;
  return Math.max(32, Math.min(80, Math.floor(width / column)));
}

export function download(name: string, text: string): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
