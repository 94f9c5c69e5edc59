// Runs the core. The first message is its module, and each later one a request.

import type { Report } from "./core";
import type { Response } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  buffer(length: number): number;
  serve(): number;
}

/** What a worker's stack holds in Chromium, with room to spare. A page cannot ask for more. */
const NESTING = 500;

let started: Promise<WebAssembly.Instance> | undefined;
let memory: WebAssembly.Memory | undefined;

function reach(address: number, length: number): void {
  if (!memory) return;
  const stage = new TextDecoder().decode(new Uint8Array(memory.buffer, address >>> 0, length));
  postMessage({ stage } satisfies Report);
}

function serve(core: Exports, request: string): string {
  // The memory moves when it grows, and an address is unsigned.
  const buffer = (length: number): Uint8Array => {
    const address = core.buffer(length) >>> 0;
    return new Uint8Array(core.memory.buffer, address, length);
  };
  memory = core.memory;
  const bytes = new TextEncoder().encode(request);
  buffer(bytes.length).set(bytes);
  return new TextDecoder().decode(buffer(core.serve()));
}

async function respond(request: string): Promise<Report> {
  try {
    const instance = await started;
    return JSON.parse(serve(instance?.exports as unknown as Exports, request)) as Response;
  } catch (error) {
    return { trap: String(error) };
  }
}

onmessage = ({ data }: MessageEvent<WebAssembly.Module | string>): void => {
  if (typeof data === "string") {
    void respond(data).then((response) => postMessage(response));
  } else {
    const host = { now: (): number => performance.now(), nesting: (): number => NESTING, reach };
    started = WebAssembly.instantiate(data, { host });
  }
};
