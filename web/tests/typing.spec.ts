// The editor and the prompt.

import { expect } from "@playwright/test";

import { test } from "./user";

test("the editor underlines an error, and mends it", async ({ page, user }) => {
  await user.follow("");
  await page.getByLabel("editor").fill("𝑓 = λn. add n n\nsq = λk. mult k k");
  await expect(page.locator(".hint")).toHaveText(": N ⇒ §N");
  await page.locator(".cm-lintRange-error").hover();
  await expect(page.locator(".cm-diagnostic")).toContainText("cannot have the §");
  await page.getByRole("button", { name: "Insert the coercions" }).click();
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);
  await user.enter("sq 3", "9 : §³N");
});

test("the editor gives types on hover and completes symbols, while the session computes", async ({ page, user }) => {
  await user.follow(String.raw`all_words 60 (\w. T)`);
  const editor = page.getByLabel("editor");
  await editor.pressSequentially(String.raw`d = \lambda`);
  await page.getByRole("option", { name: "lambda" }).click();
  await editor.pressSequentially("n. add n n");
  await expect(editor).toContainText("= λn. add n n");
  await page.locator(".token-Variable").nth(2).hover();
  await expect(page.locator(".hover")).toHaveText("n : NAt depth 1.");
});

test("the prompt asks for the rest of an item, and completes", async ({ page, user }) => {
  await user.follow("");
  await user.enter("twice = (");
  await expect(user.prompt).toHaveValue("twice = (\n");
  await user.prompt.pressSequentially(String.raw`\lamb`);
  await user.prompt.press("Tab");
  await expect(user.prompt).toHaveValue("twice = (\nλ");
  await user.prompt.pressSequentially("n. add n n)\n");
  await user.sees("twice : N ⇒ §N");
  await user.prompt.press("Tab");
  await expect(page.locator("#enter")).toBeFocused();
  await user.enter(":edit notes.dlal", "0 definitions");
  await expect(page.getByLabel("File", { exact: true })).toHaveValue("notes.dlal");
});
