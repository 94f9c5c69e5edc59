// The buttons of the header, and dropped files.

import { button, byId, download, part } from "./dom";
import { EXAMPLES } from "./examples";
import { linkTo } from "./link";
import type { Page } from "./page";
import type { Work } from "./work";

function fill(menu: HTMLElement, items: [title: string, action: () => void][]): void {
  const item = ([title, action]: (typeof items)[number]): HTMLElement =>
    button(title, () => {
      menu.hidePopover();
      action();
    });
  menu.replaceChildren(...items.map(item));
}

export function examples(page: Page): void {
  const tutorial = (): void => {
    page.panes.show("session");
    page.run(":tutorial 1");
  };
  const tours = EXAMPLES.map(({ title, transcript, files }): [string, () => void] => [
    title,
    (): void => {
      page.panes.show("session");
      page.add(files);
      page.tour(transcript);
    },
  ]);
  fill(part("examples"), [["The tutorial", tutorial], ...tours]);
  part("begin").onclick = tutorial;
  for (const start of document.querySelectorAll<HTMLElement>("[data-run]")) {
    start.onclick = (): void => page.run(start.textContent);
  }
}

export function downloads(page: Page, work: Work): void {
  const transcript = (): void =>
    void page.session.do(async (core) => download("session.transcript", await core.ask("transcript", {})));
  part("downloads").addEventListener("beforetoggle", () => {
    const names = [...new Set([work.editor.name, ...page.session.files.keys()])].sort();
    fill(part("downloads"), [
      ["Source of every definition", (): void => page.produce(":save force=yes session.dlal")],
      ["Transcript", transcript],
      ...names.map((name): [string, () => void] => [name, (): void => page.download(name)]),
    ]);
  });
}

export function sharing(work: Work): void {
  const field = byId("link", HTMLTextAreaElement);
  part("share").onclick = (): void => {
    const given = work.steps.flatMap((it): [string, string][] => (it.kind === "file" ? [[it.name, it.text]] : []));
    const { name, text } = work.editor;
    const others = [...new Map(given)].filter(([other]) => other !== name);
    const files = text === "" ? others : [[name, text] satisfies [string, string], ...others];
    field.value = linkTo({ script: work.inputs.join("\n"), files });
    part("copied").hidden = true;
    byId("sharing", HTMLDialogElement).showModal();
    field.select();
    // Only a page that came over HTTPS, or from this machine, has a clipboard.
    if (isSecureContext) {
      navigator.clipboard.writeText(field.value).then(
        () => (part("copied").hidden = false),
        () => undefined,
      );
    }
  };
}

export function opening(page: Page): void {
  const picker = byId("picker", HTMLInputElement);
  const open = (files: FileList | null | undefined): void => [...(files ?? [])].forEach((file) => page.open(file));
  part("open").onclick = (): void => picker.click();
  picker.onchange = (): void => {
    open(picker.files);
    picker.value = "";
  };
  // Before the editor gets it, which would insert the file's text.
  for (const type of ["dragover", "drop"] as const) {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (type === "drop") open(event.dataTransfer.files);
    };
    addEventListener(type, listener, { capture: true });
  }
}
