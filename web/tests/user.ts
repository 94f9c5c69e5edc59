// What the tests do to a page.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

import { type Browser, test as base, expect, type Locator, type Page } from "@playwright/test";

export const FOR_EVER = String.raw`all_words 60 (\w. T)`;
/** `npm test` builds it first, as a build can take longer than a test may. */
const BINARY = resolve("..", process.env.CARGO_TARGET_DIR ?? "target", "debug/dlal");

/** Opens an address in a browser that has never seen the page. */
export async function stranger(browser: Browser, address: string): Promise<User> {
  const user = new User(await browser.newPage());
  await user.page.goto(address);
  return user;
}

/** What the real binary says of a transcript that is alone in its folder. It throws if a letter differs. */
export function replay(transcript: string, folder: string): string {
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/session.transcript`, transcript);
  return execFileSync(BINARY, ["replay", "--exact", `${folder}/session.transcript`], { encoding: "utf8" });
}

export class User {
  readonly log: Locator;
  readonly prompt: Locator;
  readonly editor: Locator;

  constructor(readonly page: Page) {
    this.log = page.getByRole("log");
    this.prompt = page.getByLabel("prompt", { exact: true });
    this.editor = page.getByLabel("editor");
  }

  /** Opens the page with nothing in the editor, and runs a script. */
  async follow(script: string): Promise<void> {
    // A page that is open loads itself again, which `goto` does not wait for.
    await Promise.all([this.page.waitForEvent("load"), this.page.goto(`#run=${encodeURIComponent(script)}`)]);
  }

  async enter(item: string, answer?: string): Promise<void> {
    await this.prompt.fill(item);
    await this.prompt.press("Enter");
    if (answer !== undefined) await this.sees(answer);
  }

  /** In the last entry of the log. */
  async sees(text: string): Promise<void> {
    await expect(this.log.locator("> :last-child")).toContainText(text);
  }

  async click(name: string | RegExp): Promise<void> {
    await this.page.getByRole("button", { name, exact: true }).click();
  }

  async waits(): Promise<void> {
    await expect(this.prompt).toBeEnabled();
    await expect(this.page.locator("body")).not.toHaveClass(/busy/);
  }

  /** Opens the page in another tab. */
  async beside(): Promise<User> {
    const other = new User(await this.page.context().newPage());
    await other.page.goto("");
    return other;
  }

  download(...buttons: (string | RegExp)[]): Promise<string> {
    return this.received(async () => {
      for (const name of buttons) await this.click(name);
    });
  }

  /** The file that `action` downloads. */
  async received(action: () => Promise<void>): Promise<string> {
    // Chromium may drop a download that comes in a burst of more than ten a second.
    await new Promise((done) => setTimeout(done, 120));
    const started = this.page.waitForEvent("download");
    await action();
    return readFileSync(await (await started).path(), "utf8");
  }

  /** Makes this the text of the file in the editor. */
  async write(text: string): Promise<void> {
    await this.click("Definitions");
    // `fill` selects only in the DOM, and any update of the editor may take that back.
    await this.editor.press("ControlOrMeta+a");
    await this.editor.fill(text);
  }

  async share(): Promise<string> {
    await this.click("Share");
    await expect(this.page.getByRole("dialog")).toBeVisible();
    const link = await this.page.getByLabel("Link", { exact: true }).inputValue();
    await this.click("Close");
    return link;
  }

  /** Answers the question that `action` brings up, and gives it. */
  async answers(agrees: boolean, action: () => Promise<void>): Promise<string> {
    const asked = this.page.waitForEvent("dialog").then(async (dialog) => {
      await (agrees ? dialog.accept() : dialog.dismiss());
      return dialog.message();
    });
    await action();
    return asked;
  }

  async drop(name: string, bytes: Buffer): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, base64]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(atob(base64), (it) => it.charCodeAt(0))], name));
        return transfer;
      },
      [name, bytes.toString("base64")] as const,
    );
    await this.page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  }
}

/** Each test also shows that the page throws nothing, and fetches only from its own folder. */
export const test = base.extend<{ user: User }>({
  user: async ({ page, baseURL }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => {
      if (![String(baseURL), "blob:", "data:"].some((it) => request.url().startsWith(it))) faults.push(request.url());
    });
    await use(new User(page));
    expect(faults).toEqual([]);
  },
});
