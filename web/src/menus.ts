// The buttons of the header, and dropped files.

import { button, byId, download, part } from "./dom";
import { EXAMPLES } from "./examples";
import { linkTo, LONGEST_LINK } from "./link";
import type { Page } from "./page";
import type { Work } from "./work";

const MOST_VERSIONS = 10;
/** Mail and chat programs may not pass on a longer link whole. */
const SAFE_LENGTH = 4_000;

function fill(menu: HTMLElement, items: [title: string, action: () => void][]): void {
  const item = ([title, action]: (typeof items)[number]): HTMLElement =>
    button(title, () => {
      menu.hidePopover();
      action();
    });
  menu.replaceChildren(...items.map(item));
}

export function examples(page: Page): void {
  const run = (item: string): void => page.ask([{ kind: "item", item, origin: "clicked" }]);
  const tutorial = (): void => {
    page.panes.show("session");
    run(":tutorial 1");
  };
  const tours = EXAMPLES.map(({ title, transcript, files }): [string, () => void] => [
    title,
    (): void => {
      page.panes.show("session");
      page.ask(files.map(([name, text]) => ({ kind: "file", name, text, isOpened: true })));
      page.tour(transcript);
    },
  ]);
  fill(part("examples"), [["The tutorial", tutorial], ...tours]);
  part("begin").onclick = tutorial;
  for (const start of document.querySelectorAll<HTMLElement>("[data-run]")) {
    start.onclick = (): void => run(start.textContent);
  }
}

export function downloads(page: Page, work: Work): void {
  const { files } = page;
  const file = (title: string, name: string, text: () => string): [string, () => void] => [
    title,
    (): void => download(name, text()),
  ];
  part("downloads").addEventListener("beforetoggle", () => {
    const earlier = files.earlier(work.file).slice(0, MOST_VERSIONS);
    fill(part("downloads"), [
      ["Source of every definition", (): void => page.downloadSource()],
      ["Transcript", (): void => page.downloadTranscript()],
      ...files.names.map((name) => file(name, name, () => files.text(name))),
      ...earlier.map((text, age) =>
        file(`Earlier text ${String(age + 1)} of the file in the editor`, work.file, () => text),
      ),
    ]);
  });
}

export function sharing(work: Work): void {
  const field = byId("link", HTMLTextAreaElement);
  const share = async (): Promise<void> => {
    const link = await linkTo(work);
    field.value = link ?? "";
    field.hidden = link === undefined;
    part("about-link").textContent = aboutLink(link);
    part("copied").hidden = true;
    byId("sharing", HTMLDialogElement).showModal();
    field.select();
    // Only a page that came over HTTPS, or from this machine, has a clipboard.
    if (link === undefined || !isSecureContext) return;
    await navigator.clipboard.writeText(link).then(
      () => (part("copied").hidden = false),
      () => undefined,
    );
  };
  part("share").onclick = (): void => void share();
}

function aboutLink(link: string | undefined): string {
  const instead = "Download the transcript and send that: it holds the files too, and Open follows it.";
  const characters = (count: number): string => `${count.toLocaleString("en")} characters`;
  if (link === undefined) {
    return `This session is too long for a link, which may have ${characters(LONGEST_LINK)}. ${instead}`;
  }
  const holds = "It holds your inputs and each version of your files. No server sees them.";
  if (link.length <= SAFE_LENGTH) return holds;
  return `${holds} It has ${characters(link.length)}, so mail or chat may cut it short.`;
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
