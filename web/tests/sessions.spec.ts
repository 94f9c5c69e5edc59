// Tabs, New and a full store lose no session.

import { expect } from "@playwright/test";

import { test } from "./user";

test("two tabs each keep their work, and both are found again", async ({ page, user }) => {
  await page.goto("");
  await user.enter("x = 1", "x : N");
  await user.waits();
  const other = await user.beside();
  await other.enter("x = T", "x : Bool");
  await other.waits();
  await other.page.close();
  await user.enter("y = succ x");
  await expect(user.log).toContainText("y : N");
  await expect(user.log).toContainText("Another tab");
  await page.reload();
  await user.enter("y", "2 : N");
  await user.waits();
  await page.close();

  const later = await user.beside();
  await later.sees("2 : N");
  await later.click("Saved");
  await later.click(/x = T/);
  await later.sees("x : Bool");
  await later.enter("x", "T : Bool");
});

test("a tab that is only looked at adds nothing", async ({ page, user }) => {
  await page.goto("");
  await user.enter("x = 1", "x : N");
  await user.waits();
  const other = await user.beside();
  await other.waits();
  await user.enter("x = T", "x : Bool");
  await other.page.reload();
  await other.sees("x : Bool");
  await other.click("Saved");
  await expect(other.page.locator("#saved .row")).toHaveCount(1);
});

test("New names the files that it keeps, and the old session stays until it is deleted", async ({ page, user }) => {
  await page.goto("");
  await user.write("mine = 1");
  await user.enter("old = T", "old : Bool");
  await user.write("mine = 2");
  await user.click("Examples");
  await user.click("A Turing machine");
  await expect(user.editor).toContainText("palindrome");
  expect(await user.answers(true, () => user.click("New"))).toContain("palindrome.txt and work.dlal");
  await expect(user.log).toBeEmpty();
  await user.enter("old", "unknown name");
  expect(await user.download("Download", "work.dlal")).toBe("mine = 2");
  await user.click("Saved");
  await expect(page.locator("#saved .row")).toHaveText([/1 input.*this tab/, /old = T/]);
  await user.answers(true, () => user.click("Delete"));
  await expect(page.locator("#saved .row")).toHaveCount(1);
});

test("many versions of a long file fit, and logs give way before work does", async ({ page, user }) => {
  await page.goto("");
  const padding = `-- ${"x".repeat(97)}\n`.repeat(4_000);
  await user.drop("long.dlal", Buffer.from(padding));
  await user.sees("loaded");
  for (let version = 1; version <= 15; version++) {
    await user.editor.press("Control+End");
    await page.keyboard.insertText(`n = ${String(version)}\n`);
    await user.enter(`n${String(version)} = n`, `n${String(version)} : N`);
  }
  await user.enter(":help", ":quit");
  await user.waits();
  await page.evaluate(() => {
    for (let size = 2 ** 22; size >= 1; size /= 2) {
      try {
        localStorage.setItem(`filler${String(size)}`, "x".repeat(size));
      } catch {
        // A smaller one may fit.
      }
    }
  });
  await user.enter("last = 100", "last : N");
  await page.reload();
  await user.sees("no room to keep the log");
  await user.enter("add last (add n3 n15)", "118 : N");
  await user.drop("more.dlal", Buffer.from(padding));
  await expect(page.getByRole("alert")).toContainText("will not store");
});

test("work that cannot be read is left as it is, and can be downloaded", async ({ page, user }) => {
  await page.goto("licences.txt");
  await page.evaluate(() => localStorage.setItem("dlal", '{"version":1,"steps":7}'));
  await page.goto("");
  await user.enter("succ 1", "2 : N");
  expect(await user.download("Saved", /Unreadable/)).toBe('{"version":1,"steps":7}');
});
