// The editor, the choice of its file, and whether the session has that file as it is here.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintKeymap } from "@codemirror/lint";
import { Annotation, EditorState } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, MatchDecorator, placeholder } from "@codemirror/view";

import type { Analysis } from "./analysis";
import { assistance, reread } from "./assistance";
import { ARROWS, byId, part } from "./dom";
import type { Files, Standing } from "./files";
import type { Work } from "./work";

export interface Handlers {
  changed(): void;
  load(name: string): void;
}

const STANDINGS: Record<Standing, string> = {
  changed: "Differs from the session. Your next input loads it.",
  loaded: "The session has this text.",
  unloaded: "Differs from the session. It is not loaded.",
  empty: "",
};

const arrows = new MatchDecorator({ regexp: ARROWS, decoration: Decoration.mark({ class: "arrow" }) });
/** Marks a change that the session made, and not the user. */
const fromSession = Annotation.define<true>();

export class Editor {
  readonly #view: EditorView;
  readonly #choice = byId("file", HTMLSelectElement);
  /** Of the files that are not shown, so that each keeps its cursor and what can be undone in it. */
  readonly #others = new Map<string, EditorState>();

  constructor(
    private readonly work: Work,
    private readonly files: Files,
    private readonly analysis: Analysis,
    private readonly handlers: Handlers,
  ) {
    this.#view = new EditorView({ parent: part("text"), state: this.#state(work.file) });
    this.#choice.onchange = (): void => {
      this.show(this.#choice.value);
      handlers.changed();
    };
    part("load").onclick = (): void => handlers.load(work.file);
    this.show(work.file);
  }

  /** Shows a file as it now is. If the session has written it, that is an edit, which can be undone. */
  show(name: string): void {
    if (name !== this.work.file) {
      this.#others.set(this.work.file, this.#view.state);
      this.work.file = name;
      this.#view.setState(this.#others.get(name) ?? this.#state(name));
    }
    const { state } = this.#view;
    const text = state.toText(this.files.text(name));
    const changes = text.eq(state.doc) ? [] : { from: 0, to: state.doc.length, insert: text };
    this.#view.dispatch({ changes, annotations: fromSession.of(true), effects: reread.of(null) });
    this.#describe();
  }

  #describe(): void {
    const { file } = this.work;
    const option = (name: string): HTMLElement => new Option(name, name, false, name === file);
    this.#choice.replaceChildren(...this.files.names.map(option));
    part("standing").className = this.files.standing(file);
    part("standing").textContent = STANDINGS[this.files.standing(file)];
  }

  #state(name: string): EditorState {
    const load = (): boolean => {
      this.handlers.load(name);
      return true;
    };
    const extensions = [
      lineNumbers(),
      history(),
      EditorView.lineWrapping,
      EditorView.decorations.of((view) => arrows.createDeco(view)),
      placeholder("double = \\n. add n n"),
      keymap.of([{ key: "Mod-Enter", run: load }, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "editor" }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (!docChanged || transactions.some((it) => it.annotation(fromSession))) return;
        this.files.edit(name, state.doc.toString());
        this.#describe();
        this.handlers.changed();
      }),
      name.endsWith(".dlal") ? assistance(this.analysis, name) : [],
    ];
    return EditorState.create({ doc: this.files.text(name), extensions });
  }
}
