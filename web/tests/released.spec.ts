// The saved work and the links of the second release still open whole.

import { readFileSync } from "node:fs";

import { expect } from "@playwright/test";

import { test, type User } from "./user";

function released(name: string): string {
  return readFileSync(`../tests/releases/2/playground/${name}`, "utf8").trim();
}

/** Opens the page in a browser whose `localStorage` is as the release left it. */
async function returns({ page }: User, name: string): Promise<void> {
  await page.goto("licences.txt");
  const storage = JSON.parse(released(name)) as Record<string, string>;
  await page.evaluate((it) => Object.entries(it).forEach(([key, value]) => localStorage.setItem(key, value)), storage);
  await page.goto("");
}

/** What `files-storage.json` and `files-link.txt` both hold. */
async function hasFilesAndProof(user: User): Promise<void> {
  await user.sees("so far: λp. ?1");
  await expect(user.page.getByLabel("editor")).toContainText("an even number of 1s");
  await user.enter(":auto", "no goal is left");
  await user.enter(":qed flip", "flip :");
  await user.enter("flip (it, Tails)", "Tails ⊗ 42");
  await user.enter('M "0100"', "F :");
  expect(await user.download("Download", "work.dlal")).toBe("-- 100% of α & β (draft)\nbase = 20");
  expect(await user.download("Download", "mine.dlal")).toContain("next = succ base");
}

test("saved work keeps its log, its history, its explorer and the text that was not loaded", async ({ user }) => {
  await returns(user, "storage.json");
  await expect(user.log).toContainText("unknown name `revrse`");
  await user.prompt.press("ArrowUp");
  await expect(user.prompt).toHaveValue(":next");
  await user.enter(":next", "step 2");
  await user.enter("triple (sqr late)", "147 :");
});

test("saved work keeps its files, its proof and its place in an example", async ({ page, user }) => {
  await returns(user, "files-storage.json");
  await expect(page.getByText("Now finish it.")).toBeVisible();
  await hasFilesAndProof(user);
});

test("a link runs its script", async ({ page, user }) => {
  await page.goto(released("link.txt"));
  await user.sees("step 2");
  await expect(page.getByLabel("editor")).toContainText("flipb b = if b then F else T");
  await user.enter("twice succ three", "5 :");
});

test("a link brings its files", async ({ page, user }) => {
  await page.goto(released("files-link.txt"));
  await hasFilesAndProof(user);
});
