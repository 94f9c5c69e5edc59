// A link gives its sender's state.

import { randomBytes } from "node:crypto";
import { deflateSync } from "node:zlib";

import { expect } from "@playwright/test";

import { FOR_EVER, stranger, test } from "./user";

test("a link has each version of a file, the inputs as typed, and the text not loaded", async ({ browser, user }) => {
  await user.follow("");
  await user.write("n0 = 2 -- 100% &file=x");
  await user.enter("m = succ n0", "m : N");
  await user.write("n0 = 10");
  await user.enter("type C = A", "type C");
  await user.enter("  | B", "error");
  await user.write("n0 = 10\nextra = 4");
  const other = await stranger(browser, await user.share());
  await other.sees("error");
  expect(await other.log.innerText()).toBe(await user.log.innerText());
  await other.enter("m * n0 * extra", "3 ⊗ 10 ⊗ 4");
});

test("a link leaves saved work alone, and what is done in it is kept too", async ({ page, user }) => {
  await page.goto("");
  await user.enter("mine = T", "mine : Bool");
  await user.follow("mine = 20");
  await user.sees("mine : N");
  await user.enter("succ mine", "21 : N");
  await page.getByRole("link", { name: "your saved work" }).click();
  await user.sees("mine : Bool");
  await page.close();
  const later = await user.beside();
  await later.click("Saved");
  await later.click(/from a link/);
  await later.sees("21 : N");
});

test("a link that is reloaded while it runs goes on", async ({ page, user }) => {
  await user.follow(`first = 1\n${FOR_EVER}\nlast = 2`);
  await user.sees(FOR_EVER);
  await page.reload();
  await user.sees(FOR_EVER);
  await user.click("Stop");
  await user.click("last = 2");
  await user.enter("add first last", "3 : N");
  await expect(user.log.locator(".input")).toHaveCount(4);

  await user.follow(String.raw`all_words 22 (\w. T)` + "\nsucc 41");
  await user.sees("all_words 22");
  await page.reload();
  await user.sees("42 : N");
});

test("the file of a link that is written by hand is loaded by the first input", async ({ page, user }) => {
  await page.goto("#run=&file=a.dlal=a%20%3D%206");
  await user.enter("succ a", "7 : N");
});

test("a link is compressed, and one that is too long says so", async ({ browser, page, user }) => {
  await user.follow("");
  await user.drop("long.dlal", Buffer.from(`${"-- The same line, again and again.\n".repeat(20_000)}a = 6`));
  await user.sees("loaded");
  const link = await user.share();
  expect(link.length).toBeLessThan(4_000);
  await (await stranger(browser, link)).enter("succ a", "7 : N");
  await user.drop("noise.dlal", Buffer.from(`-- ${randomBytes(800_000).toString("base64")}`));
  await user.sees("noise.dlal`");
  await user.click("Share");
  await expect(page.getByRole("dialog")).toContainText("too long for a link");
});

test("a damaged link says so", async ({ page, user }) => {
  const link = (json: string): string => `#session=${deflateSync(json).toString("base64url")}`;
  const whole = '{"version":2,"tasks":[{"kind":"item","item":"succ 1"}],"offers":[],"drafts":[],"file":"a"}';
  await page.goto(link(whole));
  await user.sees("2 : N");
  const others = [whole.replace('"succ 1"', "1"), whole.replace("2", "3"), whole + " ".repeat(30_000_000), "null"];
  for (const fragment of ["#run=%E0%A4", "#session=*", link(whole).slice(0, -9), ...others.map(link)]) {
    await page.goto("licences.txt");
    await page.goto(fragment);
    await user.sees("damaged");
  }
});
