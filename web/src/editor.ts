// The editor, the choice of its file, and whether the session has that file as it is here.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintKeymap } from "@codemirror/lint";
import { Annotation } from "@codemirror/state";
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
  readonly #choice = byId("file", HTMLSelectElement);
  /**
   * One for each file, which keeps its cursor and what can be undone in it. A single view would not
   * do: CodeMirror's timers outlive `setState`, and would then read another file's state.
   */
  readonly #views = new Map<string, EditorView>();

  constructor(
    private readonly work: Work,
    private readonly files: Files,
    private readonly analysis: Analysis,
    private readonly handlers: Handlers,
  ) {
    this.#choice.onchange = (): void => {
      this.show(this.#choice.value);
      handlers.changed();
    };
    part("load").onclick = (): void => handlers.load(work.file);
    this.show(work.file);
  }

  /** Shows a file as it now is. If the session has written it, that is an edit, which can be undone. */
  show(name: string): void {
    const view = this.#views.get(name) ?? this.#newView(name);
    this.#views.set(name, view);
    this.work.file = name;
    if (!view.dom.isConnected) {
      const hadFocus = part("text").contains(document.activeElement);
      part("text").replaceChildren(view.dom);
      if (hadFocus) view.focus();
    }
    const { state } = view;
    const text = state.toText(this.files.text(name));
    const changes = text.eq(state.doc) ? [] : { from: 0, to: state.doc.length, insert: text };
    view.dispatch({ changes, annotations: fromSession.of(true), effects: reread.of(null) });
    this.#describe();
  }

  #describe(): void {
    const { file } = this.work;
    const option = (name: string): HTMLElement => new Option(name, name, false, name === file);
    this.#choice.replaceChildren(...this.files.names.map(option));
    part("standing").className = this.files.standing(file);
    part("standing").textContent = STANDINGS[this.files.standing(file)];
  }

  #newView(name: string): EditorView {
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
    return new EditorView({ doc: this.files.text(name), extensions });
  }
}
