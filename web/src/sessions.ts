// Going from one session to another: Saved and New.

import { button, download, element, part } from "./dom";
import type { Page } from "./page";
import type { Saved } from "./saved";
import { discard, type Kept, kept, type Store } from "./store";
import { fresh, type Step } from "./work";

const LONGEST_GLIMPSE = 60;

export function listing(store: Store): void {
  const menu = part("saved");
  const row = ({ key, text, saved }: Kept): HTMLElement => {
    const [title, glimpse] = saved ? described(saved) : ["Unreadable work", "A click downloads it as it is."];
    const open = (): void => (saved ? store.open(key) : download("saved.json", text));
    const go = button([title, element("small", "", glimpse)], open);
    const remove = button("✕", () => {
      if (!confirm(`Delete this for good?\n${title}\n${glimpse}`)) return;
      discard(key);
      fill();
    });
    remove.ariaLabel = remove.title = "Delete";
    return element("div", "row", key === store.key ? [go, element("small", "", "this tab")] : [go, remove]);
  };
  const fill = (): void => {
    store.save();
    const rows = kept().map(row);
    if (rows.length > 0) menu.replaceChildren(...rows);
    else menu.replaceChildren(element("p", "", "Each session that you work in is kept here."));
  };
  menu.addEventListener("beforetoggle", fill);
}

/** When it was changed, and how it ends. */
function described({ work, time }: Saved): [string, string] {
  const inputs = work.steps.flatMap((it) => ("item" in it ? [it.item] : []));
  const when = new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const origin = work.isFromLink ? ", from a link" : "";
  const count = `${String(inputs.length)} input${inputs.length === 1 ? "" : "s"}${origin}`;
  return [`${when}: ${count}`, (inputs.at(-1) ?? work.file).slice(0, LONGEST_GLIMPSE)];
}

export function beginning({ files, log }: Page, store: Store): void {
  part("new").onclick = (): void => {
    const { file, history, drafts, steps } = store.work;
    const isGiven = (name: string): boolean =>
      drafts.has(name) || steps.some((it) => it.kind === "file" && it.name === name);
    const names = files.names.filter((it) => it === file || (it.endsWith(".dlal") && isGiven(it)));
    store.touch();
    const fate = store.save()
      ? "This one stays under Saved."
      : "This one could not be stored, and all else in it will be lost.";
    if (!confirm(`Start a new session, with ${new Intl.ListFormat("en").format(names)}? ${fate}`)) return;
    const given = names.map((name): Step => ({ kind: "file", name, text: files.text(name) }));
    const toLoad = new Map(file.endsWith(".dlal") && files.text(file) !== "" ? [[file, files.text(file)]] : []);
    if (store.begin(fresh({ steps: given, drafts: toLoad, file, history }))) return;
    log.notice("The browser will not store a new session. Download your files, and open the page in another tab.");
  };
}
