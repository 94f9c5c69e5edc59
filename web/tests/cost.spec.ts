// The plot and the progress of `:cost`.

import { expect } from "@playwright/test";

import { test } from "./user";

test("a cost comes with its plot, which a reload keeps", async ({ page, user }) => {
  await user.follow("");
  await user.enter(":cost to=10 \\n. all_words n (\\w. T)", "exponential");
  await user.enter("not T", "F : Bool");
  await page.reload();
  const plot = user.log.getByRole("img", { name: "A plot of the table above" });
  await expect(plot).toHaveAttribute("src", /steps%3A%20exponential/);
  await expect.poll(() => plot.evaluate((it: HTMLImageElement) => it.naturalWidth)).toBeGreaterThan(300);
});

test("a long cost says how far it is, and can be stopped", async ({ page, user }) => {
  await user.follow(":set run-steps 1000000000000\n:cost to=60 \\n. all_words n (\\w. T)");
  await expect(page.locator("#status")).toContainText("of 60");
  await user.click("Stop");
  await user.enter("not T", "F : Bool");
  await expect(page.locator("#status")).toBeEmpty();
});
