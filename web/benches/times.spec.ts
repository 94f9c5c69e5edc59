// Prints the playground's table in the manual: `npm run bench`.

import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { test } from "@playwright/test";

import { User } from "../tests/user";

const RUNS = 5;

/** Unlike an assertion, this looks at every frame. */
async function shows({ page }: User, text: string): Promise<void> {
  await page.waitForFunction((it) => document.querySelector("#log > :last-child")?.textContent.includes(it), text);
}

async function seconds(work: () => Promise<void>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

async function times(user: User): Promise<Record<string, number>> {
  const answer = async (item: string, text: string): Promise<void> => {
    await user.enter(item);
    await shows(user, text);
  };
  return {
    "From the request for the page to its first answer": await seconds(async () => {
      await user.follow("mult 6 7");
      await shows(user, "42");
    }),
    "`even (mult 2500 2000)`": await seconds(() => answer("even (mult 2500 2000)", "T :")),
    "`all_words 20 (\\w. T)`": await seconds(() => answer("all_words 20 (\\w. T) * 5", "⊗ 5")),
    "From Stop to the next answer": await user.enter("all_words 60 (\\w. T)", "60").then(() =>
      seconds(async () => {
        await user.click("Stop");
        await answer("succ 98", "99");
      }),
    ),
  };
}

test("times", async ({ browser }) => {
  const runs = [];
  for (let run = 0; run < RUNS; run++) {
    const page = await browser.newPage();
    runs.push(await times(new User(page)));
    await page.close();
  }
  const bytes = readdirSync("dist").reduce((sum, name) => sum + gzipSync(readFileSync(`dist/${name}`)).length, 0);
  console.log(`| The download, with gzip | ${(bytes / 1e6).toFixed(2)} MB |`);
  for (const task of Object.keys(runs[0] ?? {})) {
    const sorted = runs.map((it) => it[task] ?? NaN).sort((a, b) => a - b);
    console.log(`| ${task} | ${sorted[Math.floor(RUNS / 2)]?.toFixed(2) ?? ""} s |`);
  }
});
