// Joins the parts of the page to the session.

import { Analysis } from "./analysis";
import type { Core } from "./core";
import { download, part } from "./dom";
import { Editor } from "./editor";
import { Files } from "./files";
import { Guide } from "./guide";
import { Log } from "./log";
import { Panes } from "./panes";
import { Prompt } from "./prompt";
import type { Answer } from "./protocol";
import { Runner } from "./runner";
import { Session } from "./session";
import { Stage } from "./stage";
import { runs, type Task, type Work } from "./work";

export interface Keeper {
  /** The user has changed the work. */
  touched(): void;
  /** The session has, and may go on. */
  advanced(): void;
  /** It has come to rest. */
  rested(): void;
}

export class Page {
  readonly session: Session;
  readonly files: Files;
  readonly log: Log;
  readonly panes = new Panes();
  readonly #prompt: Prompt;
  readonly #guide: Guide;
  readonly #stage: Stage;
  readonly #editor: Editor;
  readonly #runner: Runner;
  /** The title of the explorer that the stage last showed. */
  #explorer: string | undefined;
  #isStale = true;

  constructor(
    module: Promise<WebAssembly.Module>,
    private readonly work: Work,
    private readonly keeper: Keeper,
  ) {
    const session = (this.session = new Session(module, work.steps, {
      changed: () => this.#changed(),
      notice: (text) => this.log.notice(text),
    }));
    const files = (this.files = new Files(work, session));
    const log = (this.log = new Log(work.log, (step, name) => this.#download(name, () => session.made(step, name))));
    const guide = (this.#guide = new Guide(work, { ask: (tasks) => this.ask(tasks), left: () => keeper.touched() }));
    this.#prompt = new Prompt(work, {
      changed: () => keeper.touched(),
      submit: (text) => this.#typed(text),
      complete: (before) => session.do((core) => core.ask("complete", { before })),
      stop: () => this.stop(),
    });
    this.#stage = new Stage({
      run: (item, origin) => this.ask([{ kind: "item", item, origin }]),
      offer: (command, blank) => this.#prompt.offer(command, blank),
      resized: () => this.redraw(),
    });
    this.#editor = new Editor(work, files, new Analysis(module, files), {
      changed: () => keeper.touched(),
      load: (name) => this.ask([{ kind: "load", name }]),
    });
    this.#runner = new Runner(work, { session, files, guide, log }, {
      unfinished: (text) => this.#prompt.resume(text),
      answered: (answer, origin) => this.#answered(answer, origin),
      opened: (name) => this.#editor.show(name),
    });
  }

  /** Goes on with a link or an example. A reload may be meant to end the user's own input, so that is only offered. */
  start(): void {
    const [first] = this.work.waiting;
    if (first && "origin" in first && first.origin && first.origin !== "shared" && this.#runner.shelve()) {
      this.log.notice("The page was left before it had answered. What had not run is offered below.");
    }
    this.#runner.add([]);
    this.redraw();
  }

  /** Does what the user asks for, after what is waiting. */
  ask(tasks: Task[]): void {
    this.keeper.touched();
    this.#isStale = true;
    this.#stage.outdate();
    this.#runner.add(tasks);
    this.#changed();
  }

  /** Offers the inputs of a transcript. Of the versions of each file that it brings, the first is opened. */
  tour(transcript: string): void {
    this.keeper.touched();
    void this.session.do(async (core) => {
      const offers = await core.ask("tour", { transcript });
      const isFirst = (name: string, at: number): boolean =>
        offers.findIndex((it) => "name" in it && it.name === name) === at;
      this.#guide.follow(offers.map((it, at) => (it.kind === "file" ? { ...it, isOpened: isFirst(it.name, at) } : it)));
      if (!offers.some(runs)) this.log.notice("That transcript has no input.");
    });
  }

  /** Loads a file from the user's disk, or follows it if it is a transcript. */
  open(file: File): void {
    void this.session.do(async (core) => {
      const { name } = file;
      const text = await core.ask("decode", { name, bytes: await bytesOf(file) });
      if (name.endsWith(".transcript")) this.tour(text);
      else this.ask([{ kind: "file", name, text, isOpened: true }, { kind: "load", name }]);
    });
  }

  downloadTranscript(): void {
    this.#download("session.transcript", (core) => core.ask("transcript", {}));
  }

  downloadSource(): void {
    this.#download("session.dlal", async (core) => {
      const [text, troubles] = await core.ask("source", { drafts: [...this.work.drafts], columns: this.log.columns });
      const told = troubles.map(([it]) => it).join("");
      if (told !== "") this.log.notice(`The download may lack something.\n${told}`);
      return text;
    });
  }

  stop(): void {
    if (this.session.restored !== undefined) {
      this.log.notice("The session is being restored, which cannot be stopped. What you enter will run after that.");
    } else if (this.session.isBusy) {
      this.session.stop();
      const rest = this.#runner.shelve() ? " What had not run is offered below." : "";
      this.log.notice(`Stopped. The definitions are as they were.${rest}`);
      this.redraw();
    }
  }

  /** Draws the stage again, once the session has nothing else to do. */
  redraw(): void {
    this.#isStale = true;
    this.#changed();
  }

  #download(name: string, text: (core: Core) => Promise<string> | string | undefined): void {
    void this.session.do(async (core) => download(name, (await text(core)) ?? ""));
  }

  #changed(): void {
    const { isBusy, restored, stage, prompt } = this.session;
    document.body.classList.toggle("busy", isBusy);
    const working = isBusy && stage !== "" ? `Working, at ${stage}` : "";
    part("status").textContent = restored === undefined ? working : restoring(restored, this.work);
    if (isBusy) return;
    this.#prompt.sign = prompt;
    this.keeper.rested();
    if (!this.#isStale) return;
    this.#isStale = false;
    void this.session.do((core) => this.#draw(core));
  }

  async #draw(core: Core): Promise<void> {
    if (this.work.waiting.length === 0) await this.files.settle(core);
    this.#editor.show(this.work.file);
    const scene = await core.ask("stage", this.#stage.room());
    this.#stage.show(scene);
    if (scene?.title !== this.#explorer) this.panes.suggest(scene ? "explorer" : "editor");
    document.body.classList.toggle("exploring", scene !== null);
    this.#explorer = scene?.title;
    // The room that is left for the picture depends on what else the scene has.
    if (scene && this.#stage.isMisfit) this.#stage.show(await core.ask("stage", this.#stage.room()));
    if (this.#isStale) this.#stage.outdate();
  }

  #typed(text: string): void {
    if (!this.panes.isShown("explorer")) this.panes.show("session");
    this.ask([{ kind: "text", text, origin: "typed" }]);
  }

  #answered({ ok, isStaged, offers, edit }: Answer, origin: string | undefined): void {
    this.#isStale = true;
    this.keeper.advanced();
    if (origin === "shared") return;
    if (!ok || (!isStaged && origin !== "clicked" && origin !== "exported")) this.panes.show("session");
    if (offers.length > 0) this.#guide.follow(offers);
    if (edit !== null) {
      this.#editor.show(edit);
      this.panes.show("editor");
    }
  }
}

function restoring(restored: number, { steps, waiting }: Work): string {
  const kept = waiting.some(runs) ? " Your input is kept, and runs next." : "";
  return `Restoring the session: ${String(restored)} of ${String(steps.length)} steps.${kept}`;
}

/** The core's limit on a file, and the one byte more that shows it to be passed. */
const MOST_BYTES = 2 ** 26 + 1;

/** With a character for each byte, as the core does the decoding. */
async function bytesOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer());
  return new TextDecoder("utf-16le").decode(Uint16Array.from(bytes));
}
