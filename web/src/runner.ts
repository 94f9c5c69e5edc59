// Works through the tasks that wait. A task leaves the list as its step joins the record, so a reload loses neither.

import { type Core, Stopped } from "./core";
import { download } from "./dom";
import { FIRST_FILE } from "./examples";
import type { Files } from "./files";
import type { Guide } from "./guide";
import type { Log } from "./log";
import type { Answer } from "./protocol";
import type { Session } from "./session";
import { FIRST_NAME, runs, type Task, type Work } from "./work";

type Item = Extract<Task, { kind: "item" }>;
type Text = Extract<Task, { kind: "text" }>;

export interface Listener {
  /** Whether the prompt took an unfinished item back. */
  unfinished(text: string): boolean;
  answered(answer: Answer, origin: Item["origin"]): void;
  opened(name: string): void;
}

export class Runner {
  /** The task whose input is in the log, with no answer yet. */
  #begun: Task | undefined;

  constructor(
    private readonly work: Work,
    private readonly parts: { session: Session; files: Files; guide: Guide; log: Log },
    private readonly listener: Listener,
  ) {}

  add(tasks: Task[]): void {
    for (const task of tasks) this.work.waiting.push(task);
    if (this.work.waiting.length > 0) void this.parts.session.do((core) => this.#pump(core));
  }

  /** Gives up the item that is under way, and offers what waits behind it. Tells whether anything did. */
  shelve(): boolean {
    const { waiting } = this.work;
    if (waiting[0] === this.#begun) waiting.shift();
    this.parts.log.abandon();
    if (!waiting.some(runs)) return false;
    const offer = (it: Task): Task => ("origin" in it && it.origin !== "shared" ? { ...it, origin: undefined } : it);
    this.parts.guide.follow([...waiting.splice(0).map(offer), ...this.work.offers]);
    return true;
  }

  async #pump(core: Core): Promise<void> {
    const { waiting } = this.work;
    try {
      for (let task = waiting[0]; task; task = waiting[0]) {
        const parts = await this.#perform(core, task);
        waiting.shift();
        for (const part of parts.reverse()) waiting.unshift(part);
      }
    } catch (error) {
      if (!(error instanceof Stopped)) waiting.shift();
      this.parts.log.abandon();
      // The rest may need a new worker.
      this.add([]);
      throw error;
    }
  }

  /** Gives the tasks that take its place. */
  async #perform(core: Core, task: Task): Promise<Task[]> {
    const { session, files, log } = this.parts;
    switch (task.kind) {
      case "remark":
        await session.add(core, task);
        log.remark(task.text);
        return [];
      case "file":
        if (task.isOpened) await this.#open(core, task.name, task.text);
        else await session.add(core, task);
        return [];
      case "load":
        await files.give(core, task.name);
        return [{ kind: "item", item: await core.ask("loading", task), origin: "clicked" }];
      case "text":
        return this.#split(core, task);
      case "item":
        return (await this.#asOffered(core, task)) ?? this.#run(core, task);
    }
  }

  async #open(core: Core, name: string, text: string): Promise<void> {
    const { files, log } = this.parts;
    // Someone who has left the sample as it was, and turns to another file, does not want it loaded.
    if (this.work.drafts.get(FIRST_NAME) === FIRST_FILE) await files.give(core, FIRST_NAME);
    const aside = await files.open(core, name, text);
    if (aside !== undefined) log.notice(`What was ${name} is now ${aside}.`);
    this.listener.opened(name);
  }

  async #split(core: Core, { text, origin }: Text): Promise<Task[]> {
    const { items, isUnfinished, isTimeTravel } = await core.ask("split", { text });
    const tasks = items.map((item): Task => ({ kind: "item", item, origin }));
    if (origin !== "typed" || isTimeTravel) return tasks;
    // As in a terminal, an empty line ends an item that is unfinished.
    if (isUnfinished && !text.endsWith("\n") && this.listener.unfinished(text)) return [];
    // What is typed at the prompt sees what has been typed in the editor.
    await this.parts.files.settle(core);
    return [...[...this.work.drafts.keys()].map((name): Task => ({ kind: "load", name })), ...tasks];
  }

  /** The user may type or click what an example offers. It then goes on, with what it has to say. */
  async #asOffered(core: Core, task: Item): Promise<Task[] | undefined> {
    const { guide } = this.parts;
    if (!(task.origin === "typed" || task.origin === "clicked") || guide.inputs.length === 0) return undefined;
    const count = await core.ask("taken", { offered: guide.inputs, item: task.item });
    if (count === 0) return undefined;
    const taken = guide.take(count);
    const last = taken.findLastIndex(runs);
    return taken.flatMap((it, at) => (at === last ? [{ ...task, origin: undefined }] : runs(it) ? [] : [it]));
  }

  async #run(core: Core, task: Item): Promise<Task[]> {
    const { session, log } = this.parts;
    if (task.item === "" && session.prompt === "dlal") return [];
    this.#begun = task;
    log.begin(session.prompt, task.item);
    const answer = await session.run(core, task.item, log.columns);
    const written = answer.written.filter((it) => it.isNew);
    const files = written.map((it) => it.name);
    const [{ output }, plot] = [answer, answer.plot ?? undefined];
    log.finish({ input: answer.step.item, output, plot, files, step: this.work.steps.length - 1 });
    if (task.origin === "exported") for (const { name, text } of written) download(name, text);
    this.listener.answered(answer, task.origin);
    return [];
  }
}
