// The editor's own worker, which answers while the session computes.

import { Core, type Fields } from "./core";
import type { Files } from "./files";
import type { Answers } from "./protocol";

export class Analysis {
  #core: Core | undefined;
  /** The files as that worker has them. */
  readonly #known = new Map<string, string>();

  constructor(
    private readonly module: Promise<WebAssembly.Module>,
    private readonly files: Files,
  ) {}

  async ask<K extends "survey" | "hover" | "suggest">(ask: K, request: Fields<K>): Promise<Answers[K]> {
    const module = await this.module;
    if (!this.#core || this.#core.isLost) {
      this.#core = new Core(module);
      this.#known.clear();
    }
    const core = this.#core;
    const others = this.files.names.filter((it) => it !== request.name).map((it) => [it, this.files.text(it)] as const);
    const changed = others.filter(([name, text]) => this.#known.get(name) !== text);
    for (const [name, text] of changed) this.#known.set(name, text);
    await Promise.all(changed.map(([name, text]) => core.ask("repeat", { step: { kind: "file", name, text } })));
    return core.ask(ask, request);
  }
}
