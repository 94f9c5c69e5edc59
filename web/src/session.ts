// The session: a worker that does one job at a time, and is made again from the steps when it is lost.

import { Core, Lost, Stopped } from "./core";
import type { Answer, Step, Written } from "./protocol";

export interface Listener {
  /** Whether a job is under way or waiting. */
  busy(isBusy: boolean): void;
  notice(text: string): void;
}

export class Session {
  /** Every file, given or written. */
  readonly files = new Map<string, string>();
  prompt = "dlal";

  #core: Core | undefined;
  #isRestoring = false;
  /** The steps that were not repeated as they first went. Each is told of once. */
  readonly #failed = new Set<Step>();
  /** Those of them that cost a worker. */
  readonly #fatal = new Set<Step>();
  #queue: Promise<unknown> = Promise.resolve();
  #jobs = 0;
  #stops = 0;

  constructor(
    private readonly module: Promise<WebAssembly.Module>,
    private readonly steps: Step[],
    private readonly listener: Listener,
  ) {}

  get isBusy(): boolean {
    return this.#jobs > 0;
  }

  /** Does a job after the earlier ones. If it is stopped or fails, the user is told and it gives nothing. */
  do<T>(job: (core: Core) => Promise<T>): Promise<T | undefined> {
    const stops = this.#stops;
    this.#count(1);
    const done = this.#queue.then(async () => {
      try {
        const core = await this.#restored();
        return stops === this.#stops ? await job(core) : undefined;
      } catch (error) {
        if (!(error instanceof Stopped)) this.listener.notice(explanation(error));
        return undefined;
      } finally {
        this.#count(-1);
      }
    });
    this.#queue = done;
    return done;
  }

  /** Ends the present job, and drops those that wait. What is being restored has ended once before. */
  stop(): void {
    if (!this.isBusy) return;
    this.#stops += 1;
    if (!this.#isRestoring) this.#core?.end(new Stopped());
    this.listener.notice("Stopped. The definitions are as they were.");
  }

  async run(core: Core, item: string, columns: number): Promise<Answer> {
    const answer = await core.ask("run", { item, columns });
    this.steps.push(answer.step);
    this.#learn(answer);
    return answer;
  }

  async put(core: Core, name: string, text: string): Promise<void> {
    if (this.files.get(name) === text) return;
    const step: Step = { kind: "file", name, text };
    this.steps.push(step);
    await this.#repeat(core, step);
  }

  #count(change: number): void {
    this.#jobs += change;
    this.listener.busy(this.isBusy);
  }

  #learn({ prompt, written }: { prompt: string; written: Written }): void {
    this.prompt = prompt;
    for (const [name, text] of written) this.files.set(name, text);
  }

  async #repeat(core: Core, step: Step): Promise<boolean> {
    if (step.kind === "file") this.files.set(step.name, step.text);
    const answer = await core.ask("repeat", { step });
    this.#learn(answer);
    return answer.isSame;
  }

  async #restored(): Promise<Core> {
    while (!this.#core || this.#core.isLost) {
      this.#isRestoring = true;
      const core = (this.#core = new Core(await this.module));
      // This fails if the core cannot start, which no step is to blame for.
      await core.ask("transcript", {}).finally(() => (this.#isRestoring = !core.isLost));
      for (const step of this.steps.filter((it) => !this.#fatal.has(it))) {
        const isSame = await this.#repeat(core, step).catch(() => false);
        if (!isSame) this.#report(step);
        if (core.isLost) {
          this.#fatal.add(step);
          break;
        }
      }
      this.#isRestoring = false;
    }
    return this.#core;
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
