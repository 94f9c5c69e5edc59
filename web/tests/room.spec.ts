// Each explorer can be read on a projector and on a phone. The screenshots are left in `test-results`.

import { expect, type Page } from "@playwright/test";

import { test } from "./user";

const SIZES = [[1280, 720], [1024, 768], [390, 720], [844, 390], [320, 568]] as const;
const EXPLORERS = {
  step: ':step parity "101"\n:next 3',
  machine: ":machine 2 not T\n:next 4",
  transform: ":transform 2 not T\n:next 4",
  derive: ":derive 2\n:go 1",
  prove: ":prove a => $(a * a)\n:intro x\n:rule cntr x\n:rule $ i\n:rule * i",
};

/** Each piece of text that is drawn smaller than 12 px. */
function smallText(page: Page): Promise<string[]> {
  return page.evaluate(() => {
    const hasText = (it: Element): boolean =>
      [...it.childNodes].some((node) => node instanceof Text && node.data.trim() !== "");
    const scale = (it: Element): number => (it instanceof SVGGraphicsElement ? (it.getScreenCTM()?.a ?? 1) : 1);
    const shown = [...document.body.querySelectorAll("*")].filter(hasText).filter((it) => it.getClientRects().length);
    const size = (it: Element): number => parseFloat(getComputedStyle(it).fontSize) * scale(it);
    return shown.filter((it) => size(it) < 11.99).map((it) => it.textContent);
  });
}

for (const [width, height] of SIZES) {
  test(`${String(width)}×${String(height)}`, async ({ page, user }, info) => {
    await page.setViewportSize({ width, height });
    for (const [name, script] of Object.entries(EXPLORERS)) {
      await user.follow(script);
      await expect(page.locator("#title")).toContainText(`:${name}`);
      await user.click("Explorer");
      await user.enter(":show");
      await user.waits();
      await page.screenshot({ path: info.outputPath(`${name}.png`) });
      const parts = "#picture [aria-current], #legend svg, #moves button, header nav > button, #field";
      // The smallest phone has to scroll to the last of a proof's rules.
      const choices = width < 390 ? "#choices button:first-child" : "#choices button";
      await expect(page.locator("#picture [aria-current]")).toHaveCount(1);
      // A projector has room for the choices in the picture as well.
      const commands = await page.locator(choices).evaluateAll((all) => all.map((it) => it.dataset.command));
      const drawn = width > 1000 ? commands.map((it) => `#picture [data-command="${String(it)}"]`) : [];
      for (const it of await page.locator([parts, choices, ...drawn].join()).all()) {
        const what = `${name}: ${String(await it.textContent())}`;
        await expect.soft(it, what).toBeInViewport({ ratio: 0.98, timeout: 2_000 });
      }
      expect(await smallText(page)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    }
  });
}

test("the panes are resized, and the explorer fills the window", async ({ page, user }, info) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await user.follow(EXPLORERS.step);
  const width = async (): Promise<number | undefined> => (await page.getByLabel("Explorer").boundingBox())?.width;
  await expect(page.locator("#picture svg")).toBeVisible();
  await page.getByRole("separator").hover();
  await page.mouse.down();
  await page.mouse.move(320, 300);
  await page.mouse.up();
  expect(await width()).toBeCloseTo(960, -1);
  await page.getByRole("separator").press("ArrowRight");
  expect(await width()).toBeLessThan(920);
  await user.click("Fill the window");
  await user.enter(":next");
  await user.waits();
  expect(await width()).toBe(1280);
  await page.screenshot({ path: info.outputPath("filled.png") });
  await user.enter("nope");
  await expect(user.log).toBeVisible();
});

test("a picture that is zoomed out shows more", async ({ page, user }) => {
  await user.follow(":machine 2 not T\n:next 8");
  const nodes = page.locator("#picture [data-command]");
  await expect(page.locator("#picture [aria-current]")).toBeVisible();
  await user.waits();
  const before = await nodes.count();
  for (let count = 0; count < 3; count++) await user.click("Zoom out");
  await expect.poll(() => nodes.count()).toBeGreaterThan(before);
});

test("a picture is zoomed and dragged, and a move brings its current node back", async ({ page, user }) => {
  await user.follow(EXPLORERS.machine);
  const current = page.locator("#picture [aria-current]");
  await expect(current).toBeVisible();
  for (let count = 0; count < 3; count++) await user.click("Zoom in");
  await expect.poll(() => current.evaluate((it: SVGGraphicsElement) => it.getScreenCTM()?.a)).toBeCloseTo(1.25 ** 3);
  await expect(current).toBeInViewport({ ratio: 0.9 });

  // The layout for the new zoom may come in the middle of a drag, and centre the picture again.
  await expect(async () => {
    await current.hover();
    const zoomed = await current.boundingBox();
    await page.mouse.down();
    await page.mouse.move((zoomed?.x ?? NaN) + (zoomed?.width ?? NaN), zoomed?.y ?? NaN, { steps: 5 });
    await page.mouse.up();
    expect((await current.boundingBox())?.x).toBeGreaterThan((zoomed?.x ?? NaN) + 50);
  }).toPass();
  await expect(user.log).not.toContainText(":show");
  await user.click("Next");
  await user.sees("time 5");
  await user.waits();
  await expect(current).toBeInViewport({ ratio: 0.9 });
});
