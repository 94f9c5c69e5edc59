// The field that items are typed in.

import { byId, part } from "./dom";
import type { Answers, Blank } from "./protocol";
import type { Work } from "./work";

export interface Handlers {
  changed(): void;
  submit(text: string): void;
  complete(before: string): Promise<Answers["complete"] | undefined>;
  stop(): void;
}

const MOST_REMEMBERED = 500;
const MOST_LISTED = 40;
const MOST_ROWS = 10;

export class Prompt {
  readonly #field = byId("field", HTMLTextAreaElement);
  /** How far back in the history the field is, and what was typed before going there. */
  #age = 0;
  #draft = "";

  constructor(
    private readonly work: Pick<Work, "typing" | "history">,
    private readonly handlers: Handlers,
  ) {
    this.#field.value = work.typing;
    this.#field.disabled = false;
    this.#fit();
    this.#field.oninput = (): void => this.#changed();
    this.#field.onkeydown = (event): void => {
      if (!event.isComposing && this.#handles(event)) event.preventDefault();
    };
    part("enter").onclick = (): void => this.#submit();
  }

  set sign(prompt: string) {
    part("sign").textContent = `${prompt}>`;
  }

  /** Leaves a command for the user to finish. What was in the field goes into the history. */
  offer(command: string, { text, advice }: Blank): void {
    if (this.#field.value !== command) this.#remember();
    this.#set(command);
    this.#field.setSelectionRange(command.length - text.length, command.length);
    part("words").textContent = advice;
  }

  /** Takes an unfinished item back, unless something else has been typed since. */
  resume(text: string): boolean {
    if (this.#field.value !== "") return false;
    if (this.work.history.at(-1) === text.trimEnd()) this.work.history.pop();
    this.#set(`${text}\n`);
    return true;
  }

  #set(text: string): void {
    this.#field.value = text;
    this.#field.focus();
    this.#changed();
  }

  #fit(): void {
    this.#field.rows = Math.min(MOST_ROWS, this.#field.value.split("\n").length);
  }

  #changed(): void {
    this.#fit();
    part("words").textContent = "";
    this.work.typing = this.#field.value;
    this.handlers.changed();
  }

  #handles({ key, shiftKey, altKey, ctrlKey }: KeyboardEvent): boolean {
    const { value, selectionStart, selectionEnd } = this.#field;
    const [before, after] = [value.slice(0, selectionStart), value.slice(selectionEnd)];
    if (key === "Escape" || (key === "c" && ctrlKey && value === "")) this.handlers.stop();
    else if (key === "Enter" && altKey) this.#replace(0, "\n");
    else if (shiftKey) return false;
    else if (key === "Enter") this.#submit();
    else if (key === "ArrowUp" && !before.includes("\n")) this.#recall(1);
    else if (key === "ArrowDown" && !after.includes("\n")) this.#recall(-1);
    // After a space, or in an empty field, Tab moves on as it does elsewhere.
    else if (key === "Tab" && /\S$/.test(before)) void this.#complete(before);
    else return false;
    return true;
  }

  #remember(): void {
    const [{ history }, text] = [this.work, this.#field.value.trimEnd()];
    if (text !== "" && text !== history.at(-1)) history.push(text);
    history.splice(0, history.length - MOST_REMEMBERED);
    this.#age = 0;
  }

  #submit(): void {
    const text = this.#field.value;
    this.#remember();
    this.#set("");
    this.handlers.submit(text);
  }

  #recall(change: number): void {
    const { history } = this.work;
    if (this.#age === 0) this.#draft = this.#field.value;
    this.#age = Math.max(0, Math.min(history.length, this.#age + change));
    this.#set(history[history.length - this.#age] ?? this.#draft);
  }

  async #complete(before: string): Promise<void> {
    const found = await this.handlers.complete(before);
    const { value, selectionStart } = this.#field;
    if (!found?.words.length || value.slice(0, selectionStart) !== before) return;
    this.#replace(found.typed.length, found.words.reduce(commonStart));
    if (found.words.length > 1) part("words").textContent = found.words.slice(0, MOST_LISTED).join("  ");
  }

  /** Puts text in place of the last characters before the cursor. */
  #replace(count: number, text: string): void {
    this.#field.setRangeText(text, this.#field.selectionStart - count, this.#field.selectionEnd, "end");
    this.#changed();
  }
}

function commonStart(a: string, b: string): string {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length += 1;
  return a.slice(0, length);
}
