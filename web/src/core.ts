// A worker with the core in it, as the page sees one.

import type { Answers, Request, Response } from "./protocol";

/** What goes with a request beside its name. */
export type Fields<K extends keyof Answers> = Omit<Extract<Request, { ask: K }>, "ask">;
/** What a worker sends back. After a trap it is of no more use. A stage comes before the answer. */
export type Report = Response | { trap: string } | { stage: string };

/** The worker has ended, and its session with it. */
export class Lost extends Error {}
/** The user has ended it. */
export class Stopped extends Lost {}

export async function compile(): Promise<WebAssembly.Module> {
  const packed = await fetch("core.bin");
  if (!packed.ok || !packed.body) throw new Error(`core.bin: ${String(packed.status)} ${packed.statusText}`);
  const bytes = packed.body.pipeThrough(new DecompressionStream("gzip"));
  const headers = { "Content-Type": "application/wasm" };
  return WebAssembly.compileStreaming(new globalThis.Response(bytes, { headers }));
}

export class Core {
  readonly #worker = new Worker("worker.js", { type: "module" });
  /** A worker answers in the order in which it was asked. */
  readonly #waiting: { resolve(answer: unknown): void; reject(error: Error): void }[] = [];
  #loss: Lost | undefined;

  /** `reached` is told how far a long item has got. */
  constructor(module: WebAssembly.Module, reached?: (stage: string) => void) {
    this.#worker.postMessage(module);
    this.#worker.onerror = (): void => this.end(new Lost("the worker could not be started"));
    this.#worker.onmessage = ({ data }: MessageEvent<Report>): void => {
      if ("trap" in data) this.end(new Lost(data.trap));
      else if ("stage" in data) reached?.(data.stage);
      else if ("error" in data) this.#waiting.shift()?.reject(new Error(data.error));
      else this.#waiting.shift()?.resolve(data.answer);
    };
  }

  get isLost(): boolean {
    return this.#loss !== undefined;
  }

  ask<K extends keyof Answers>(ask: K, request: Fields<K>): Promise<Answers[K]> {
    if (this.#loss) return Promise.reject(this.#loss);
    // JSON in Rust has no place for half a surrogate pair.
    const whole = (_: string, value: unknown): unknown => (typeof value === "string" ? value.toWellFormed() : value);
    this.#worker.postMessage(JSON.stringify({ ask, ...request }, whole));
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  end(loss: Lost): void {
    this.#loss = loss;
    this.#worker.terminate();
    for (const request of this.#waiting.splice(0)) request.reject(loss);
  }
}
