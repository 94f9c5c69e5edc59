// Starts the page on the saved work, on a shared link, or afresh.

import { compile } from "./core";
import { part } from "./dom";
import { FIRST_FILE } from "./examples";
import { shared } from "./link";
import * as menus from "./menus";
import { Page } from "./page";
import * as sessions from "./sessions";
import { Store } from "./store";
import { FIRST_NAME, fresh, type Work } from "./work";

const SAVING_MS = 300;
const DAMAGED =
  "This link is damaged, or is from a later dlal. If it came by mail or chat, its end may have been cut off.";
const COPIED = "Another tab has changed this session, so this one goes on as a copy. Saved lists both.";

const module = compile();
const link = await shared(location.hash).catch((): Partial<Work> => ({ log: [{ notice: DAMAGED }] }));

function start(): Work {
  return fresh(location.hash === "" ? { drafts: new Map([[FIRST_NAME, FIRST_FILE]]) } : { ...link, isFromLink: true });
}

const store = new Store(start, () => page.log.notice(COPIED));
let timer: ReturnType<typeof setTimeout> | undefined;

function save(): void {
  clearTimeout(timer);
  timer = undefined;
  part("unsaved").hidden = store.save();
}

function saveSoon(): void {
  timer ??= setTimeout(save, SAVING_MS);
}

const page = new Page(module, store.work, {
  touched: () => {
    store.touch();
    saveSoon();
  },
  advanced: saveSoon,
  rested: save,
});
part("unstarted").hidden = true;
document.body.inert = false;
part("field").focus();
part("apart").hidden = !store.work.isFromLink;
part("stop").onclick = (): void => page.stop();
menus.examples(page);
menus.downloads(page, store.work);
menus.sharing(store.work);
menus.opening(page);
sessions.listing(store);
sessions.beginning(page, store);

for (const type of ["pagehide", "visibilitychange", "storage"]) addEventListener(type, save);
addEventListener("popstate", () => store.leave());
addEventListener("beforeunload", (event) => {
  if (!store.save()) event.preventDefault();
});
page.start();
