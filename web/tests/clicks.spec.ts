// The tutorial, the examples and the explorers, with no typing.

import { readFileSync } from "node:fs";

import { expect } from "@playwright/test";

import { test } from "./user";

test("the tutorial goes from its first page to its last", async ({ page, user }) => {
  await page.goto("");
  await user.click("Take the tutorial");
  await user.sees("1/10");
  while (await page.locator("#next").isVisible()) {
    await page.locator("#next").click();
    await user.waits();
  }
  for (const text of ["42 : §N", "[1, 3]", "K_B", "flip :", "10/10"]) await expect(user.log).toContainText(text);
  await expect(user.log.getByText(/^error/)).toHaveText(["error[duplication]"]);
});

test("each example runs to its end", async ({ page, user }) => {
  await page.goto("");
  for (const [title, last] of [
    ["A quantified formula", "left `:machine`"],
    ["A Turing machine", "tm_Step :"],
    ["The paper, in order", "least_other_odd"],
  ] as const) {
    await user.click("Examples");
    await user.click(title);
    await user.click("All the rest");
    await user.sees(last);
  }
  await expect(user.log).toContainText("K_B accepts");
  const corrections = readFileSync("../transcripts/paper.transcript", "utf8").match(/^--.*Correction/gm);
  await expect(user.log.locator(".remark", { hasText: /Correction/ })).toHaveCount(corrections?.length ?? NaN);
});

test("a term is reduced by its redexes", async ({ page, user }) => {
  await user.follow(String.raw`:step (\x. x) (not T)`);
  await page.locator("#term").getByText("not").click();
  await user.sees("step> :beta 2");
  await page.locator("#term").getByText("if", { exact: true }).click();
  await user.sees("step> :delta 1");
  await page.locator("#picture").getByRole("button", { name: ":beta 1", exact: true }).click();
  await user.sees("normal form");
  await expect(page.locator("#term")).toHaveText("F");
  await expect(page.locator("#plot")).toContainText("depth 0");
  await page.locator("#picture").getByRole("button", { name: ":back 2" }).click();
  await user.sees("step 1");
});

test("a proof is made by its rules", async ({ page, user }) => {
  await user.follow(String.raw`:prove \f x. f x : (a -o b) -o a -o b`);
  for (const rule of ["(⊸ i)", "(⊸ i)", "(⊸ e)"]) {
    await page.locator("#choices").getByText(rule, { exact: true }).click();
  }
  await page.locator("#picture").getByRole("button", { name: ":goal 2" }).click();
  await user.sees("x : a");
  for (let goals = 2; goals > 0; goals--) await page.locator("#choices").getByText("(Id)", { exact: true }).click();
  await user.sees("no goal is left");
  await user.click("Qed");
  await page.keyboard.type("apply\n");
  await user.sees("apply : ");
});

test("a proof is given up only after a question, and a double click is one move", async ({ page, user }) => {
  await user.follow(":step T\n:step F\n:prove a -o b -o a");
  await page.locator("#choices").getByText("(⊸ i)").dblclick({ delay: 120 });
  await user.waits();
  await expect(user.log.getByText(":rule -o i")).toHaveCount(1);
  expect(await user.answers(false, () => user.click("Done"))).toContain("Give this proof up?");
  await expect(page.locator("#sign")).toHaveText("prove>");
  await user.answers(true, () => user.click("Done"));
  await expect(page.locator("#title")).toHaveText(":step F");
  await page.getByRole("button", { name: "Done" }).dblclick({ delay: 120 });
  await user.waits();
  await expect(page.locator("#title")).toHaveText(":step T");
});

test("a rule's argument is typed over, and what was in the prompt is kept", async ({ page, user }) => {
  await user.follow(":prove Bool");
  await user.prompt.fill("half a thought");
  await page.locator("#choices").getByText("(⊸ e) A").click();
  await page.keyboard.type("N\n");
  await user.sees("N ⊸ Bool");
  await user.prompt.press("ArrowUp");
  await user.prompt.press("ArrowUp");
  await expect(user.prompt).toHaveValue("half a thought");
});

test("δ̄ keeps each part of an if, and its bar is over the δ", async ({ page, user }) => {
  await user.follow(":step if not F then F else T");
  for (const [name, term] of [[/cond/, "not F"], [/then 1/, "F"], [/else 1/, "T"]] as const) {
    await page.locator("#choices").getByRole("button", { name }).click();
    await user.sees("by δ̄");
    await expect(page.locator("#term")).toHaveText(term);
    await user.click("Back");
  }
  const letter = user.log.locator(".barred").first();
  const [own, bar] = [await letter.boundingBox(), await letter.locator("span").boundingBox()];
  expect(own && bar && bar.x >= own.x && bar.x + bar.width <= own.x + own.width).toBe(true);
});

test("an example goes on after a click on the move that it offers", async ({ page, user }) => {
  await user.follow("");
  const transcript =
    "dlal> :step 2 not T\n-- One step.\nstep>\nstep> :next 2\nstep> :done\n-- At last.\ndlal> mult 6 7";
  await user.drop("tour.transcript", Buffer.from(transcript));
  await page.locator("#next").click();
  await user.click("Next");
  await expect(page.locator("#offer")).toHaveText(":next 2");
  await user.click("Done");
  await user.click("mult 6 7");
  await user.sees("42");
  await expect(user.log.locator(".remark + .entry .input")).toHaveText(["step> :next", "dlal> mult 6 7"]);
});

test("a configuration and a premise are gone to, also by keyboard", async ({ page, user }) => {
  await user.follow(":machine not T");
  const nodes = page.locator("#picture").getByRole("button");
  await nodes.last().click();
  await user.sees("machine> :go");
  await user.click("Back");
  await user.sees("time 0");
  await expect(page.getByRole("button", { name: "Back" })).toBeDisabled();
  await user.enter(":derive 2", "depth 1");
  await user.waits();
  await page.locator("#picture").getByRole("button", { name: ":go 1 1", exact: true }).press("Enter");
  await user.sees("at 1 1");
  await expect(page.locator("#picture :focus")).toHaveCount(1);
});

test("the measure's falls are plotted as far as the walk has come", async ({ page, user }) => {
  await user.follow(":transform 2 not T\n:next 3");
  await expect(page.locator("#plot")).toContainText("The measure");
  await expect(page.locator("#plot")).toContainText("β!");
  const dots = page.locator('#plot rect[rx="3"]');
  // The third step is (h), which leaves the measure as it is.
  await expect(dots).toHaveCount(2);
  await user.click("Next");
  await expect(dots).toHaveCount(3);
  // The first fall is of hundreds of millions, and the second is under one million.
  const [first = NaN, second = NaN] = await dots.evaluateAll((all) => all.map((it) => Number(it.getAttribute("y"))));
  expect(second - first).toBeGreaterThan(50);
});

test("the exports, the source and the transcript download", async ({ user }) => {
  await user.follow("-- One.\none = 1\n:derive one");
  for (const [format, start] of [["svg", "<svg"], ["latex", "\\documentclass"], ["html", "<!DOCTYPE"], ["json", "{"]]) {
    expect(await user.download(format ?? "")).toContain(start);
  }
  expect(await user.download("Download", "Source of every definition")).toContain("-- One.\none = 1\n");
  expect(await user.download("Download", "Transcript")).toMatch(/^dlal> -- One\.\ndlal> one = 1\none : N\n/);
});

test("a phone shows one pane at a time, and none is wider than it", async ({ page, user }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await user.follow(":machine 2 not T");
  await user.sees("time 0");
  await user.click("Explorer");
  await expect(user.log).toBeHidden();
  await user.click("Next");
  await expect(page.locator("#state")).toContainText("time 1");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
