// The editor, and the choice of its file.

import { acceptCompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintKeymap } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, MatchDecorator, placeholder } from "@codemirror/view";

import type { Analysis } from "./analysis";
import { assistance, reread } from "./assistance";
import { ARROWS, byId, part } from "./dom";
import type { Work } from "./work";

export interface Handlers {
  changed(): void;
  load(): void;
  open(name: string): void;
}

const arrows = new MatchDecorator({ regexp: ARROWS, decoration: Decoration.mark({ class: "arrow" }) });

export class Editor {
  readonly #view: EditorView;
  readonly #choice = byId("file", HTMLSelectElement);

  constructor(
    private readonly buffer: Work["editor"],
    private readonly analysis: Analysis,
    private readonly handlers: Handlers,
  ) {
    this.#view = new EditorView({ parent: part("text"), state: this.#state() });
    this.#choice.onchange = (): void => handlers.open(this.#choice.value);
    part("load").onclick = (): void => handlers.load();
    this.list([]);
  }

  /** New text for the file that is open already is an edit, which can be undone. */
  open(name: string, text: string): void {
    if (name === this.buffer.name) {
      const changes = { from: 0, to: this.#view.state.doc.length, insert: text };
      if (text !== this.buffer.text) this.#view.dispatch({ changes });
    } else {
      Object.assign(this.buffer, { name, text });
      this.#view.setState(this.#state());
    }
    this.buffer.isLoaded = true;
  }

  /** Tells it which files there now are. */
  list(names: Iterable<string>): void {
    const all = [...new Set([this.buffer.name, ...names])].sort();
    this.#choice.replaceChildren(...all.map((name) => new Option(name, name, false, name === this.buffer.name)));
    this.#view.dispatch({ effects: reread.of(null) });
  }

  #state(): EditorState {
    const { name, text } = this.buffer;
    const load = (): boolean => {
      this.handlers.load();
      return true;
    };
    const keys = [{ key: "Mod-Enter", run: load }, { key: "Tab", run: acceptCompletion }];
    const extensions = [
      lineNumbers(),
      history(),
      EditorView.lineWrapping,
      EditorView.decorations.of((view) => arrows.createDeco(view)),
      placeholder("double = \\n. add n n"),
      keymap.of([...keys, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "editor" }),
      EditorView.updateListener.of((update) => {
        if (!update.docChanged) return;
        Object.assign(this.buffer, { text: update.state.doc.toString(), isLoaded: false });
        this.handlers.changed();
      }),
      name.endsWith(".dlal") ? assistance(this.analysis, name) : [],
    ];
    return EditorState.create({ doc: text, extensions });
  }
}
