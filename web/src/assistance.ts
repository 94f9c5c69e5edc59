// What CodeMirror shows of the analysis: errors, colours, hints, hovers and completions.

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  moveCompletionSelection,
} from "@codemirror/autocomplete";
import { type Diagnostic, linter, lintGutter } from "@codemirror/lint";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  hoverTooltip,
  keymap,
  type Tooltip,
  WidgetType,
} from "@codemirror/view";

import type { Analysis } from "./analysis";
import { code, element, prose } from "./dom";
import type { Survey } from "./protocol";

/** Says that a file which this one may import has changed. */
export const reread = StateEffect.define();
const redecorate = StateEffect.define<DecorationSet>();

const decorations = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, change) => change.effects.find((it) => it.is(redecorate))?.value ?? old.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

class Hint extends WidgetType {
  constructor(private readonly label: string) {
    super();
  }

  override eq(other: Hint): boolean {
    return other.label === this.label;
  }

  override toDOM(): HTMLElement {
    return element("span", "hint", code(this.label));
  }
}

function decorated({ classes, hints }: Survey): DecorationSet {
  const marks = classes.filter(([[from, to]]) => from < to);
  const colours = marks.map(([place, name]) => Decoration.mark({ class: `token-${name}` }).range(...place));
  const widgets = hints.map(([at, label]) => Decoration.widget({ widget: new Hint(label), side: 1 }).range(at));
  return Decoration.set([...colours, ...widgets], true);
}

export function assistance(analysis: Analysis, name: string): Extension {
  async function lint(view: EditorView): Promise<Diagnostic[]> {
    const { doc } = view.state;
    try {
      const survey = await analysis.ask("survey", { name, text: doc.toString() });
      if (view.state.doc === doc) view.dispatch({ effects: redecorate.of(decorated(survey)) });
      return survey.problems.map(({ place: [from, to], severity, message, repairs }) => {
        const actions = repairs.map(({ place: [from, to], title, text }) => ({
          name: title.replaceAll("`", ""),
          apply: (): void => {
            if (view.state.doc === doc) view.dispatch({ changes: { from, to, insert: text } });
          },
        }));
        const renderMessage = (): HTMLElement => element("span", "", prose(message));
        return { from, to, severity, message, renderMessage, actions };
      });
    } catch (error) {
      return [{ from: 0, to: 0, severity: "error", message: `this file cannot be checked here: ${String(error)}` }];
    }
  }

  async function hover(view: EditorView, position: number, side: number): Promise<Tooltip | null> {
    const at = Math.max(0, side < 0 ? position - 1 : position);
    const found = await analysis.ask("hover", { name, text: view.state.doc.toString(), at }).catch(() => null);
    if (!found) return null;
    const paragraphs = found.prose.map((it) => element("p", "", prose(it)));
    const dom = element("div", "hover", [element("pre", "", code(found.code.join("\n"))), ...paragraphs]);
    return { pos: found.place[0], end: found.place[1], above: true, create: () => ({ dom }) };
  }

  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    // `\n` starts a λ far more often than a symbol.
    if (!context.explicit && !context.matchBefore(/\\\w{2,}|\\S|\p{L}{3,}/u)) return null;
    const request = { name, text: context.state.doc.toString(), at: context.pos };
    const found = await analysis.ask("suggest", request).catch(() => null);
    if (!found) return null;
    const options = found.options.map(({ info, ...it }) =>
      info ? { ...it, info: () => element("div", "", prose(info)) } : it,
    );
    return { from: found.place[0], options, filter: false };
  }

  const problems = linter(lint, {
    delay: 150,
    needsRefresh: (update) => update.transactions.some((it) => it.effects.some((effect) => effect.is(reread))),
  });
  // Enter starts a new line unless an arrow has chosen a completion. Tab takes the first.
  const completion = autocompletion({ override: [complete], icons: false, selectOnOpen: false });
  const accept = (view: EditorView): boolean =>
    acceptCompletion(view) || (moveCompletionSelection(true)(view) && acceptCompletion(view));
  const keys = keymap.of([{ key: "Tab", run: accept }]);
  return [decorations, problems, lintGutter(), hoverTooltip(hover), completion, keys];
}
