// The session: a worker that does one job at a time, and is made again from the steps when it is lost.
//
// A step that was slow and changed nothing is not repeated, and a slow term is evaluated again only
// if `it` asks for it.

import { Core, Lost, Stopped } from "./core";
import type { Answer, Effects } from "./protocol";
import type { Step } from "./work";

export interface Listener {
  /** Whether a job is under way or waiting, or how far the session is restored, has changed. */
  changed(): void;
  notice(text: string): void;
}

export class Session {
  /** Every file, given or written. */
  readonly files = new Map<string, string>();
  prompt = "dlal";
  /** How many of the steps have been repeated, while that goes on. */
  restored: number | undefined;
  /** How far the present item has got, if it says so. */
  stage = "";

  /** For the number of a step, the files as it wrote them. */
  readonly #made = new Map<number, Map<string, string>>();
  #core: Core | undefined;
  #isWorking = false;
  /** The steps that were not repeated as they first went. Each is told of once. */
  readonly #failed = new Set<Step>();
  /** Those of them that cost a worker. */
  readonly #fatal = new Set<Step>();
  #queue: Promise<unknown> = Promise.resolve();
  #jobs = 0;

  constructor(
    private readonly module: Promise<WebAssembly.Module>,
    private readonly steps: Step[],
    private readonly listener: Listener,
  ) {
    for (const step of steps) if (step.kind === "file") this.files.set(step.name, step.text);
  }

  get isBusy(): boolean {
    return this.#jobs > 0;
  }

  /** Does a job after the earlier ones. If it is stopped or fails, the user is told and it gives nothing. */
  do<T>(job: (core: Core) => Promise<T>): Promise<T | undefined> {
    this.#count(1);
    const done = this.#queue.then(async () => {
      try {
        const core = await this.#restored();
        this.#isWorking = true;
        return await job(core);
      } catch (error) {
        if (!(error instanceof Stopped)) this.listener.notice(explanation(error));
        return undefined;
      } finally {
        this.#isWorking = false;
        this.stage = "";
        this.#count(-1);
      }
    });
    this.#queue = done;
    return done;
  }

  /** Ends the present job. */
  stop(): void {
    if (this.#isWorking) this.#core?.end(new Stopped());
  }

  /** A step joins the record only once the worker has made it. */
  async run(core: Core, item: string, columns: number): Promise<Answer> {
    const answer = await core.ask("run", { item, columns });
    this.#learn(this.steps.push(answer.step) - 1, answer, this.files);
    return answer;
  }

  async add(core: Core, step: Step): Promise<void> {
    if (step.kind === "file" && this.files.get(step.name) === step.text) return;
    const effects = await core.ask("repeat", { step });
    this.#learn(this.steps.push(step) - 1, effects, this.files);
  }

  /** A file as a step wrote it. A recording has gone on since. */
  made(step: number | undefined, name: string): string | undefined {
    return this.#made.get(step ?? -1)?.get(name) ?? this.files.get(name);
  }

  #count(change: number): void {
    this.#jobs += change;
    this.listener.changed();
  }

  #learn(number: number, { prompt, written }: Effects, files: Map<string, string>): void {
    const step = this.steps[number];
    this.prompt = prompt;
    if (step?.kind === "file") files.set(step.name, step.text);
    for (const { name, text } of written) files.set(name, text);
    const whole = written.filter((it) => !it.grows);
    if (whole.length > 0) this.#made.set(number, new Map(whole.map(({ name, text }) => [name, text])));
  }

  async #restored(): Promise<Core> {
    try {
      while (!this.#core || this.#core.isLost) {
        this.#progress(this.steps.length > 0 ? 0 : undefined);
        this.#core = new Core(await this.module, (stage) => this.#reach(stage));
        // This fails if the core cannot start, which no step is to blame for.
        await this.#core.ask("transcript", {});
        await this.#repeat(this.#core);
      }
      return this.#core;
    } finally {
      if (this.restored !== undefined) this.#progress(undefined);
    }
  }

  async #repeat(core: Core): Promise<void> {
    // The editor must not see the files go through their old versions.
    const files = new Map<string, string>();
    for (const [number, step] of this.steps.entries()) {
      if (this.#fatal.has(step)) continue;
      const effects = await core.ask("repeat", { step }).catch(() => undefined);
      if (!effects?.isSame) this.#report(step);
      if (effects) this.#learn(number, effects, files);
      if (core.isLost) {
        this.#fatal.add(step);
        return;
      }
      this.#progress(number + 1);
    }
    for (const [name, text] of files) this.files.set(name, text);
  }

  #progress(restored: number | undefined): void {
    this.restored = restored;
    this.listener.changed();
  }

  #reach(stage: string): void {
    this.stage = stage;
    this.listener.changed();
  }

  #report(step: Step): void {
    if (step.kind !== "item" || this.#failed.has(step)) return;
    this.#failed.add(step);
    this.listener.notice(`This went otherwise when the session was restored: ${step.item}`);
  }
}

function explanation(error: unknown): string {
  if (error instanceof Lost) {
    return `The browser has too little stack or memory for that (${error.message}). The definitions are as they were.`;
  }
  return error instanceof Error ? error.message : String(error);
}
