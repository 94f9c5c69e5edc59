// Stop, reloads and files: nothing is lost, and text stays text.

import { readFileSync } from "node:fs";

import { expect } from "@playwright/test";

import { FOR_EVER, test } from "./user";

test("Stop keeps the definitions, the log and the explorer, and offers what waited", async ({ user }) => {
  await user.follow(`kept = 41\n:step not T\n${FOR_EVER}\nlater = 1`);
  await user.sees(FOR_EVER);
  await user.click("Stop");
  await user.enter("succ kept", "42 : N");
  await user.enter("", "step 1");
  await user.enter("later", "unknown name");
  await expect(user.log).toContainText("kept : N");
  await user.click("later = 1");
  await user.sees("later : N");
});

test("a session that is being restored says so, and keeps the input", async ({ page, user }) => {
  await user.follow("kept = 41");
  await user.enter(FOR_EVER, FOR_EVER);
  // The new worker is held back, so that the test does not race it.
  let allow = (): void => undefined;
  const isAllowed = new Promise<void>((resolve) => (allow = resolve));
  await page.context().route("**/worker.js", (route) => isAllowed.then(() => route.continue()));
  await user.click("Stop");
  await user.enter("succ kept");
  await user.click("Stop");
  await expect(page.getByRole("status")).toContainText(/Restoring the session: 0 of 1 steps\. Your input is kept/);
  await user.sees("cannot be stopped");
  allow();
  await user.sees("42 : N");
  await expect(page.locator("#status")).toBeHidden();
});

test("a reload ends the user's own input, and keeps what is half typed", async ({ page, user }) => {
  await page.goto("");
  await user.enter(FOR_EVER, FOR_EVER);
  await user.prompt.fill("mult 6 7");
  await page.reload();
  await expect(page.locator("#offer")).toHaveText(FOR_EVER);
  await user.prompt.press("Enter");
  await user.sees("42 : §N");
});

test("what is too deep is an error, and the session goes on", async ({ user }) => {
  await user.follow("kept = 41");
  await user.enter(`${"not (".repeat(20_000)}T${")".repeat(20_000)}`, "nesting");
  await user.enter("succ kept", "42 : N");
});

test("patterns, operators and lists fit the worker's stack", async ({ user }) => {
  await user.follow("import maybe");
  const nested = (opener: string, core: string, depth: number): string => opener.repeat(depth) + core + ")".repeat(depth);
  await user.enter(`f m = case m of ${nested("Just (", "x", 60)} -> x | _ -> F`, "f : ");
  await user.enter(`g m = case m of ${nested("Just (", "x", 490)} -> x | _ -> F`, "nesting");
  await user.enter(`${"1 + ".repeat(200)}1`, "201 : N");
  await user.enter(nested("case 1 of 0 -> F | _ -> (", "T", 100), "T : Bool");
  await user.enter("2000 (cons 7) []", "7… : §(List N)");
});

test("a worker whose stack overflows is replaced", async ({ context, user }) => {
  await context.route("**/worker.js", async (route) => {
    const source = await (await route.fetch()).text();
    await route.fulfill({ contentType: "text/javascript", body: source.replace("500", "100000") });
  });
  await user.follow("kept = 41");
  await user.enter(`${"not (".repeat(20_000)}T${")".repeat(20_000)}`, "too little stack");
  await user.enter("succ kept", "42 : N");
});

test("work survives a reload", async ({ page, user }) => {
  await page.goto("");
  await user.write("mine = 20");
  await user.enter("add mine mine", "40 : N");
  await user.enter(":prove a -o a", "goal 1");
  await user.write("mine = 21");
  await page.reload();
  await user.sees("goal 1");
  await user.enter(":auto", "no goal is left");
  await user.enter("add it mine", "61 : N");
  await user.prompt.press("ArrowUp");
  await expect(user.prompt).toHaveValue("add it mine");
});

test("a dropped file is loaded, whatever its encoding or its format", async ({ page, user }) => {
  await page.goto("");
  await user.drop("my lib.dlal", Buffer.from("\ufeffneg = λb. not b\r\n", "utf16le"));
  await user.sees("loaded `my lib.dlal`");
  await user.enter("neg T", "F : Bool");
  await user.drop("two_tapes.jff", readFileSync("../tests/samples/two_tapes.jff"));
  await user.enter('M "0011"', "T : §⁶Bool");
  await user.drop("my lib.dlal", Buffer.from("neg = 1"));
  await expect(user.log).toContainText("is now old-my lib.dlal");
  await user.drop("picture.dlal", Buffer.from([137, 80, 0, 0, 0, 13]));
  await user.sees("cannot read `picture.dlal`");
});

test("markup in a link, a file and its name stays text", async ({ page, user }) => {
  const markup = "<b id=bold><img src=x onerror=alert(1)>";
  await user.follow(`-- ${markup}\nx = 1\n:info x\n:step x -- ${markup}\n"${markup}"`);
  await user.drop(`${markup}.dlal`, Buffer.from(`-- ${markup}\ny = 1\nz = "${markup}"`));
  await user.drop("tour.transcript", Buffer.from(`-- ${markup}\ndlal> ${markup}`));
  await expect(page.locator("#remark")).toHaveText(markup);
  await user.click("Definitions");
  await page.locator(".cm-line .token-Definition").first().hover();
  await expect(page.locator(".hover")).toContainText(markup);
  await expect(page.locator("#bold, img[src=x]")).toHaveCount(0);
});
