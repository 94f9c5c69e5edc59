// A short session in Firefox. Playwright drives only a Firefox of its own, so this takes Puppeteer.

import { execSync } from "node:child_process";

import { expect, test } from "@playwright/test";
import { launch, type Page } from "puppeteer-core";

import { FOR_EVER } from "./user";

async function sees(page: Page, text: string): Promise<void> {
  await expect.poll(() => page.$eval("#log", (log) => log.lastElementChild?.textContent).catch(String)).toContain(text);
}

async function enter(page: Page, item: string, answer: string): Promise<void> {
  await page.locator("#field").click();
  await page.$eval("textarea#field", (field, text) => (field.value = text), item);
  await page.keyboard.press("Enter");
  await sees(page, answer);
}

test("Firefox answers, meets limits, stops, reloads and follows a long link", async ({ baseURL }, info) => {
  const executablePath =
    process.env.FIREFOX ?? execSync("command -v firefox-esr || command -v firefox").toString().trim();
  const browser = await launch({ browser: "firefox", executablePath, defaultViewport: { width: 1280, height: 720 } });
  try {
    const [page, faults] = [await browser.newPage(), new Array<unknown>()];
    page.on("pageerror", (error) => faults.push(error));
    await page.goto(String(baseURL));
    await enter(page, "kept = double 21", "kept : §N");
    await enter(page, `${"not (".repeat(400)}T${")".repeat(400)}`, "T : Bool");
    await enter(page, `${"not (".repeat(20_000)}T${")".repeat(20_000)}`, "error[limit]");
    await enter(page, `:set timeout 0.3\n${FOR_EVER}`, "error[limit]");
    await enter(page, ":set timeout 600", "timeout");
    await enter(page, FOR_EVER, FOR_EVER);
    await page.click("#stop");
    await enter(page, ":step if not F then F else T", "step 0");
    await page.locator("#stage[aria-busy=false] button[data-command=':deltabar cond 1']").click();
    await sees(page, "by δ̄");
    await page.screenshot({ path: `${info.outputPath("step")}.png` });

    await page.reload();
    await enter(page, `${"-- A line of a long comment.\n".repeat(25_000)}long = succ kept`, "long : §N");
    await page.click("#share");
    await page.waitForSelector("#sharing[open]");
    const link = await page.$eval("textarea#link", (it) => it.value);
    const other = await (await browser.createBrowserContext()).newPage();
    await other.goto(link);
    await sees(other, "long : §N");
    await enter(other, "long", "43 : §N");
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
});
