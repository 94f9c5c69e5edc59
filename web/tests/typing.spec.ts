// The editor and the prompt.

import { expect } from "@playwright/test";

import { test } from "./user";

test("the editor underlines an error, and mends it", async ({ page, user }) => {
  await user.follow("");
  await user.write("𝑓 = λn. add n n\nsq = λk. mult k k");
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

test("the editor gives the goals after a move on hover", async ({ page, user }, info) => {
  await user.follow("");
  await user.write(":prove a * b -o b * a\n:intro p\n:refine let x * y = p in ?l * ?r");
  await page.locator(".token-Command", { hasText: ":refine" }).hover();
  await expect(page.locator(".hover")).toContainText(/goal 1 of 2.*y : b.*⊢ \?l : b.*⊢ \?r : a/s);
  await page.screenshot({ path: info.outputPath("goals.png") });
});

test("Enter starts a line while completions are offered, and Tab takes one", async ({ page, user }) => {
  await user.follow("");
  for (const [typed, key] of [["b = not", "Enter"], ["c = rever", "Tab"]] as const) {
    await user.editor.pressSequentially(typed);
    await expect(page.getByRole("listbox")).toBeVisible();
    // CodeMirror leaves the keys alone for a moment after the list opens.
    await page.waitForTimeout(300);
    await user.editor.press(key);
  }
  expect(await user.download("Download", "work.dlal")).toBe("b = not\nc = reverse");
});

test("the list of errors has room, and a repair is named without backticks", async ({ page, user }) => {
  await user.follow("");
  await user.write("a = λk. mult k k\nb = nope\nc = nope\nd = revrse");
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(4);
  await user.editor.press("Control+Shift+M");
  const list = page.locator(".cm-panel-lint ul");
  expect((await list.boundingBox())?.height).toBeGreaterThan(200);
  await expect(list.getByRole("button").filter({ hasText: ":=" })).toHaveText("Have := place the coercions");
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

test("a completion that is on its way stays with its file", async ({ page, user }) => {
  await page.goto("");
  await user.drop("m.txt", Buffer.from("0 a * * halt-accept\n"));
  await user.sees("loaded");
  await page.getByLabel("File", { exact: true }).selectOption("work.dlal");
  await user.write("x = mul");
  // In one task, so that the file changes before the completion's timer runs.
  await user.editor.evaluate(async (editor) => {
    editor.dispatchEvent(new KeyboardEvent("keydown", { key: " ", ctrlKey: true }));
    const choice = document.querySelector("select#file");
    if (choice instanceof HTMLSelectElement) choice.value = "m.txt";
    choice?.dispatchEvent(new Event("change"));
    await new Promise((done) => setTimeout(done, 200));
  });
  await expect(user.editor).toHaveText("0 a * * halt-accept");
  await expect(page.getByRole("listbox")).toHaveCount(0);
});
