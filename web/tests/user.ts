// What the tests do to a page.

import { readFileSync } from "node:fs";

import { test as base, expect, type Locator, type Page } from "@playwright/test";

export class User {
  readonly log: Locator;
  readonly prompt: Locator;

  constructor(readonly page: Page) {
    this.log = page.getByRole("log");
    this.prompt = page.getByLabel("prompt", { exact: true });
  }

  /** Opens the page with nothing in the editor, and runs a script. */
  async follow(script: string): Promise<void> {
    await this.page.goto(`#run=${encodeURIComponent(script)}`);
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
    await expect(this.page.locator("body")).not.toHaveClass(/busy/);
  }

  async download(...buttons: string[]): Promise<string> {
    const started = this.page.waitForEvent("download");
    for (const name of buttons) await this.click(name);
    return readFileSync(await (await started).path(), "utf8");
  }

  async drop(name: string, bytes: Buffer): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(bytes)], name));
        return transfer;
      },
      [name, [...bytes]] as const,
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
