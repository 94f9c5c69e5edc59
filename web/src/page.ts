// Joins the parts of the page to the session.

import { Analysis } from "./analysis";
import type { Core } from "./core";
import { download, part } from "./dom";
import { Editor } from "./editor";
import { Guide } from "./guide";
import { Log } from "./log";
import { Panes } from "./panes";
import { Prompt } from "./prompt";
import type { Written } from "./protocol";
import { Session } from "./session";
import { Stage } from "./stage";
import type { Work } from "./work";

/** A name as a command takes it. */
function quoted(name: string): string {
  return /^[\w.-]+$/.test(name) ? name : `"${name.replaceAll('"', '""')}"`;
}

export class Page {
  readonly session: Session;
  readonly log: Log;
  readonly panes: Panes;
  readonly #prompt: Prompt;
  readonly #guide: Guide;
  readonly #stage: Stage;
  readonly #editor: Editor;
  /** The explorer that the stage last showed. */
  #explorer: string | undefined;
  #isStale = true;

  constructor(
    module: Promise<WebAssembly.Module>,
    private readonly work: Work,
    private readonly save: { now: () => void; soon: () => void },
  ) {
    this.log = new Log(work.log, (name) => this.download(name));
    this.session = new Session(module, work.steps, {
      busy: (isBusy) => this.#busy(isBusy),
      notice: (text) => this.log.notice(text),
    });
    this.#prompt = new Prompt(work.history, {
      submit: (text) => this.#typed(text),
      complete: (before) => this.session.do((core) => core.ask("complete", { before })),
      stop: () => this.stop(),
    });
    this.#guide = new Guide(work.offers, (text) => this.run(text));
    this.#stage = new Stage({
      run: (command) => this.run(command),
      offer: (command) => this.#prompt.offer(command),
      export: (format, file) => this.produce(`:export force=yes ${format} ${file}`),
    });
    this.#editor = new Editor(work.editor, new Analysis(module, this.session.files), {
      changed: save.soon,
      load: () => void this.session.do((core) => this.#loadEditor(core)),
      open: (name) => void this.session.do((core) => this.#edit(core, name)),
    });
    this.panes = new Panes(() => {
      this.log.scroll();
      this.#stage.reveal();
    });
  }

  /** Runs text as a script. */
  run(text: string): void {
    void this.session.do((core) => this.#runText(core, text));
  }

  /** Runs a command that writes a file, and downloads that. */
  produce(command: string): void {
    void this.session.do(async (core) => {
      await this.#loadChanges(core);
      for (const [name, text] of await this.#runItem(core, command)) download(name, text);
    });
  }

  download(name: string): void {
    const text = name === this.work.editor.name ? this.work.editor.text : this.session.files.get(name);
    if (text !== undefined) download(name, text);
  }

  /** Adds files, and shows the first. */
  add(files: Written): void {
    void this.session.do(async (core) => {
      for (const [name, text] of files.toReversed()) await this.#add(core, name, text);
    });
  }

  tour(transcript: string): void {
    void this.session.do(async (core) => this.#guide.follow(await core.ask("tour", { transcript })));
  }

  /** Loads a file from the user's disk, or follows it if it is a transcript. */
  open(file: File): void {
    void this.session.do(async (core) => {
      const { name } = file;
      const text = await core.ask("decode", { name, bytes: await bytesOf(file) });
      if (name.endsWith(".transcript")) {
        this.#guide.follow(await core.ask("tour", { transcript: text }));
      } else {
        await this.#add(core, name, text);
        await this.#runItem(core, `:load ${quoted(name)}`);
      }
    });
  }

  stop(): void {
    this.session.stop();
    this.redraw();
  }

  /** Draws the stage again, once the session has nothing else to do. */
  redraw(): void {
    this.#isStale = true;
    this.#busy(this.session.isBusy);
  }

  #busy(isBusy: boolean): void {
    document.body.classList.toggle("busy", isBusy);
    if (isBusy) return;
    this.#prompt.sign = this.session.prompt;
    this.save.now();
    if (!this.#isStale) return;
    this.#isStale = false;
    void this.session.do(async (core) => {
      this.#editor.list(this.session.files.keys());
      this.#stage.show(await core.ask("stage", this.#stage.room));
      const explorer = part("stage").hidden ? undefined : part("title").textContent;
      if (explorer !== this.#explorer) this.panes.suggest(explorer === undefined ? "editor" : "explorer");
      document.body.classList.toggle("exploring", explorer !== undefined);
      this.#explorer = explorer;
      this.#stage.reveal();
    });
  }

  #typed(text: string): void {
    this.#guide.typed(text);
    this.panes.show("session");
    void this.session.do(async (core) => {
      const { items, isUnfinished } = await core.ask("split", { text });
      // As in a terminal, an empty line ends an item that is unfinished.
      if (isUnfinished && !text.endsWith("\n") && this.#prompt.isEmpty) {
        this.work.history.pop();
        this.#prompt.offer(`${text}\n`);
        return;
      }
      await this.#loadChanges(core);
      for (const item of items) await this.#runItem(core, item);
    });
  }

  async #runText(core: Core, text: string): Promise<void> {
    const { items } = await core.ask("split", { text });
    for (const item of items) await this.#runItem(core, item);
  }

  async #runItem(core: Core, item: string): Promise<Written> {
    if (item === "" && this.session.prompt === "dlal") return [];
    this.#isStale = true;
    this.#stage.outdate();
    const fill = this.log.begin(this.session.prompt, item);
    const { input, output, step, written, edit, offers } = await this.session.run(core, item, this.log.columns);
    // A recording is written by every item, and only the first needs to say so.
    const files = written.map(([name]) => name).filter((name) => input.includes(name));
    fill({ input, output, files });
    this.work.inputs.push(input);
    if ("ok" in step && !step.ok) this.panes.show("session");
    if (offers.length > 0) this.#guide.follow(offers);
    for (const [name, text] of written) if (name === this.work.editor.name) this.#editor.open(name, text);
    if (edit !== null) {
      await this.#edit(core, edit);
      this.panes.show("editor");
    }
    return written;
  }

  /** What is typed at the prompt sees what has been typed in the editor. */
  async #loadChanges(core: Core): Promise<void> {
    const { name, text, isLoaded } = this.work.editor;
    if (!isLoaded && (text !== "" || this.session.files.has(name))) await this.#loadEditor(core);
  }

  async #loadEditor(core: Core): Promise<void> {
    const { name, text } = this.work.editor;
    this.work.editor.isLoaded = true;
    await this.session.put(core, name, text);
    await this.#runItem(core, `:load ${quoted(name)}`);
  }

  /** Keeps the editor's text as its file. */
  async #keepEditor(core: Core): Promise<void> {
    const { name, text } = this.work.editor;
    if (text !== "" || this.session.files.has(name)) await this.session.put(core, name, text);
  }

  async #edit(core: Core, name: string): Promise<void> {
    await this.#keepEditor(core);
    this.#editor.open(name, this.session.files.get(name) ?? "");
    this.#isStale = true;
  }

  /** A different file of the same name is kept under another. */
  async #add(core: Core, name: string, text: string): Promise<void> {
    await this.#keepEditor(core);
    const old = this.session.files.get(name);
    if (old !== undefined && old !== text) {
      let aside = name;
      while (this.session.files.has(aside)) aside = `old-${aside}`;
      await this.session.put(core, aside, old);
      this.log.notice(`What was ${name} is now ${aside}.`);
    }
    await this.session.put(core, name, text);
    this.#editor.open(name, text);
    this.#isStale = true;
  }
}

/** The core's limit on a file, and the one byte more that shows it to be passed. */
const MOST_BYTES = 2 ** 26 + 1;

/** With a character for each byte, as the core does the decoding. */
async function bytesOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer());
  return new TextDecoder("utf-16le").decode(Uint16Array.from(bytes));
}
