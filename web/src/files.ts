// The files as the user sees them: what the session has, under what has been typed in the editor since.

import type { Core } from "./core";
import type { Session } from "./session";
import type { Work } from "./work";

export type Standing = "changed" | "loaded" | "unloaded" | "empty";

export class Files {
  /** Those whose present text the definitions come from. Unknown until the session has been restored. */
  #loaded: Set<string> | undefined;

  constructor(
    private readonly work: Work,
    private readonly session: Session,
  ) {}

  get names(): string[] {
    return [...new Set([this.work.file, ...this.work.drafts.keys(), ...this.session.files.keys()])].sort();
  }

  text(name: string): string {
    return this.work.drafts.get(name) ?? this.session.files.get(name) ?? "";
  }

  /** The other texts that the user has given it, the latest first. */
  earlier(name: string): string[] {
    const given = this.work.steps.flatMap((it) => (it.kind === "file" && it.name === name ? [it.text] : []));
    return [...new Set(given.reverse())].filter((it) => it !== this.text(name));
  }

  standing(name: string): Standing {
    if (this.work.drafts.has(name)) return "changed";
    if (this.text(name).trim() === "" || !this.#loaded) return "empty";
    return this.#loaded.has(name) ? "loaded" : "unloaded";
  }

  edit(name: string, text: string): void {
    if (text === "" && !this.session.files.has(name)) this.work.drafts.delete(name);
    else this.work.drafts.set(name, text);
    if (!this.session.isBusy) this.#dropIfLoaded(name);
  }

  /** Asks what is loaded, and forgets each draft that says no more. */
  async settle(core: Core): Promise<void> {
    this.#loaded = new Set(await core.ask("loaded", {}));
    for (const name of this.work.drafts.keys()) this.#dropIfLoaded(name);
  }

  /** Hands the editor's text to the session. What is typed meanwhile stays a draft. */
  async give(core: Core, name: string): Promise<void> {
    const text = this.text(name);
    await this.session.add(core, { kind: "file", name, text });
    if (this.work.drafts.get(name) === text) this.work.drafts.delete(name);
  }

  /** Takes a file from outside. A different one of that name is kept under another, which this gives. */
  async open(core: Core, name: string, text: string): Promise<string | undefined> {
    let aside: string | undefined;
    if (![text, ""].includes(this.text(name))) {
      for (aside = name; this.names.includes(aside); ) aside = `old-${aside}`;
      await this.session.add(core, { kind: "file", name: aside, text: this.text(name) });
    }
    await this.session.add(core, { kind: "file", name, text });
    this.work.drafts.delete(name);
    return aside;
  }

  #dropIfLoaded(name: string): void {
    if (this.#loaded?.has(name) && this.text(name) === this.session.files.get(name)) this.work.drafts.delete(name);
  }
}
