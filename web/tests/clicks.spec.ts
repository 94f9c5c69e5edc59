// The tutorial, the examples and the explorers, with no typing.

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
  for (const rule of ["(⊸ i)", "(⊸ i)", "(⊸ e)"]) await page.locator("#choices").getByText(rule, { exact: true }).click();
  await page.locator("#picture").getByRole("button", { name: ":goal 2" }).click();
  await user.sees("x : a");
  for (let goals = 2; goals > 0; goals--) await page.locator("#choices").getByText("(Id)", { exact: true }).click();
  await user.sees("no goal is left");
  await user.click("Qed");
  await user.sees("proved");
});

test("a configuration and a premise are gone to, also by keyboard", async ({ page, user }) => {
  await user.follow(":machine not T");
  const nodes = page.locator("#picture").getByRole("button");
  await nodes.last().click();
  await user.sees("machine> :go");
  await nodes.first().click();
  await user.sees("time 0");
  await user.enter(":derive 2", "depth 1");
  await user.waits();
  await page.locator("#picture").getByRole("button", { name: ":go 1 1", exact: true }).press("Enter");
  await user.sees("at 1 1");
  await expect(page.locator("#picture :focus")).toHaveCount(1);
});

test("the measure is plotted as far as the walk has come", async ({ page, user }) => {
  await user.follow(":transform 2 not T");
  await expect(page.locator("#plot")).toContainText("The measure");
  await expect(page.locator("#plot")).not.toContainText("β!");
  await user.click("Next");
  await expect(page.locator("#plot")).toContainText("β!");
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
