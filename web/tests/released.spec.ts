// The saved work and the links of the second release still open whole.

import { readFileSync } from "node:fs";

import { expect } from "@playwright/test";

import { replay, test, type User } from "./user";

function released(name: string): string {
  return readFileSync(`../tests/releases/2/playground/${name}`, "utf8").trim();
}

/** Opens the page in a browser whose storage is as the release left it. A page with a fragment had its own. */
async function returns({ page }: User, name: string, fragment = ""): Promise<void> {
  await page.goto("licences.txt");
  const storage = JSON.parse(released(name)) as Record<string, string>;
  const place = fragment === "" ? "localStorage" : "sessionStorage";
  await page.evaluate(([place, it]) => void Object.assign(window[place], it), [place, storage] as const);
  await page.goto(fragment);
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

test("a displaced tab keeps each version of a file, a slow value and each export", async ({ user }, { outputDir }) => {
  await returns(user, "tab-storage.json", "#tab");
  await user.enter("m * mine * late", "3 ⊗ 13 ⊗ T ⊗ 8");
  const exports = user.log.getByRole("button");
  expect(await user.received(() => exports.first().click())).toContain("not T");
  expect(await user.received(() => exports.last().click())).toContain("succ 6");
  await user.page.reload();
  await user.enter("mine", "13 :");
  expect(replay(await user.download("Download", "Transcript"), outputDir)).toContain("13 inputs");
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
