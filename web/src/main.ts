// Starts the page on the saved work, on a shared link, or afresh.

import { compile } from "./core";
import { part } from "./dom";
import { FIRST_FILE } from "./examples";
import { shared } from "./link";
import * as menus from "./menus";
import { Page } from "./page";
import { fresh, Store } from "./work";

const SAVING_MS = 300;
const RESIZING_MS = 200;

/** Calls `action` once there has been a pause in the calls. */
function debounced(action: () => void, milliseconds: number): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}

const module = compile();
const store = new Store(() => {
  part("apart").hidden = false;
  save();
});
const saved = store.load();
let work = saved ?? fresh("work.dlal", store.isApart ? "" : FIRST_FILE);

function save(): void {
  part("unsaved").hidden = store.save(work);
}

const page = new Page(module, work, { now: save, soon: debounced(save, SAVING_MS) });
part("unstarted").hidden = true;
part("apart").hidden = !store.isApart;
part("stop").onclick = (): void => page.stop();
part("new").onclick = (): void => {
  if (!confirm("Start a new session? The editor keeps its text. The log, the definitions and other files go.")) return;
  work = { ...fresh(work.editor.name, work.editor.text), history: work.history };
  save();
  location.reload();
};
menus.examples(page);
menus.downloads(page, work);
menus.sharing(work);
menus.opening(page);

addEventListener("pagehide", save);
addEventListener("visibilitychange", save);
addEventListener("hashchange", () => location.reload());
addEventListener("resize", debounced(() => page.redraw(), RESIZING_MS));

try {
  const link = saved ? undefined : shared();
  if (link) {
    page.add(link.files);
    if (link.script !== "") page.run(link.script);
  }
} catch {
  page.log.notice("This link is damaged: its percent-encoding does not spell any text.");
}
page.redraw();
