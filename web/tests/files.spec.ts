// The editor, the session and the downloads agree on each file.

import { expect } from "@playwright/test";

import { replay, test } from "./user";

test("text that is not loaded says so, and the next input loads it, whichever file is open", async ({ page, user }) => {
  await user.follow("");
  await user.drop("other.dlal", Buffer.from("w = 0"));
  await user.sees("loaded");
  await user.write("w = 5");
  await user.enter(":edit work.dlal", "0 definitions");
  await user.write("v = 1");
  await user.enter("v", "1 : N");
  await user.write("v = 2");
  await expect(page.locator("#standing")).toContainText("Your next input loads it");
  await page.getByLabel("File", { exact: true }).selectOption("other.dlal");
  await expect(page.locator("#standing")).toContainText("has this text");
  await user.enter("add v w", "7 : N");
  await user.write("w = nope");
  await user.enter("w", "5 : N");
  await expect(page.locator("#standing")).toContainText("It is not loaded");
  expect(await user.download("Download", "Earlier text 1 of the file in the editor")).toBe("w = 5");
});

test("a definition that is deleted goes, and a machine keeps its clock", async ({ user }) => {
  await user.follow("");
  await user.write("a = 1\nb = 2");
  await user.enter("b", "2 : N");
  await user.write("a = 1");
  await user.enter("b", "unknown name");
  await user.drop("m.txt", Buffer.from("0 * * * halt-accept"));
  await user.sees("loaded");
  await user.enter(":load clock=n+7 m.txt", "loaded");
  await user.write("0 * * * halt-reject");
  await user.enter('P 1 * M "1"', "8 ⊗ F");
});

test(":undo takes back the user's own last change, and no load that it caused", async ({ page, user }) => {
  await page.goto("");
  await user.enter(":undo", "nothing to undo");
  await user.enter("x = double 2", "x :");
  await user.write("y = 1");
  await user.enter(":undo", "the definition of `x`");
  await user.enter("y", "1 : N");
});

test("a download changes nothing, and has what is in the editor", async ({ user }) => {
  await user.follow("");
  await user.drop("session.dlal", Buffer.from("a = 1\n"));
  await user.sees("loaded");
  const text = "-- My notes.\n\na = 1\nb = 2\n";
  await user.write(text);
  expect(await user.download("Download", "Source of every definition")).toContain("b = 2");
  expect(await user.download("Download", "session.dlal")).toBe(text);
  await expect(user.log.locator("> *")).toHaveCount(1);
});

test("each Download in the log gives what its input wrote, also after a reload", async ({ page, user }) => {
  await user.follow(":derive not T\n:export force=yes a.txt\n:derive 2\n:export force=yes a.txt\n:record r\nsucc 6");
  await user.sees("7 : N");
  await page.reload();
  const texts = [];
  for (const button of await user.log.getByRole("button").all()) texts.push(await user.received(() => button.click()));
  const parts = ["not T", "λf x.", "succ 6"];
  expect(texts.map((it) => parts.findLast((part) => it.includes(part)))).toEqual(parts);
});

test("a transcript brings its files, to the binary and to another page", async ({ page, user }, { outputDir }) => {
  await page.goto("");
  await user.enter("double 2", "4 :");
  await user.write("double = λn. n");
  await user.enter(":edit new.dlal", "0 definitions");
  await user.enter("double 2", "2 :");
  const transcript = await user.download("Download", "Transcript");
  expect(replay(transcript, outputDir)).toContain("5 inputs, ok");

  await user.follow("");
  await user.write("mine = 1");
  await user.drop("session.transcript", Buffer.from(transcript));
  await user.click("All the rest");
  expect(await user.download("Download", "Transcript")).toBe(transcript);
  expect(await user.download("Download", "old-work.dlal")).toBe("mine = 1");
});
