// Random edits, inputs, loads and clicks. A reload, a link and the real binary must then all agree with the page.

import { expect } from "@playwright/test";

import { replay, stranger, test, type User } from "./user";

const SEEDS = process.env.SEEDS?.split(",").map(Number) ?? [1, 2, 3];
const ROUNDS = 5;
const FILES = ["work.dlal", "second file.dlal"];
const OPENERS = [
  ":step 2 not (if not F then F else T)",
  ":machine 2 not T",
  ":transform 2 not T",
  ":derive succ 1",
  ":prove a * b -o b * a",
];
const ODDITIES = [
  "type C = A",
  "  | B",
  "nope",
  "add v0 v1",
  ":save saved.dlal",
  "-- Doc.\nd = T",
  String.raw`all_words 18 (\w. T)`,
  "it",
];

/** Each call gives a number under its bound. */
function generator(seed: number): (bound: number) => number {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1_103_515_245) + 12_345) >>> 0;
    return (state >>> 16) % bound;
  };
}

/** All that a user can see or take away. Reading it changes nothing. */
async function stateOf(user: User): Promise<Record<string, unknown>> {
  const { page } = user;
  await user.waits();
  const state: Record<string, unknown> = {
    log: await user.log.locator(".entry").allTextContents(),
    file: await page.locator("#file").inputValue(),
    standing: await page.locator("#standing").textContent(),
    sign: await page.locator("#sign").textContent(),
    moves: await page
      .locator("#stage:not([hidden]) button[data-command]")
      .evaluateAll((all) => all.map((it) => it.dataset.command)),
  };
  const files = await page.locator("#file option").allTextContents();
  for (const name of ["Transcript", "Source of every definition", ...files]) {
    state[name] = await user.download("Download", name);
  }
  return state;
}

for (const seed of SEEDS) {
  test(`seed ${String(seed)}`, async ({ browser, page, user }, { outputDir }) => {
    const below = generator(seed);
    const oneOf = <T>(all: T[]): T => all[below(all.length)] as T;
    // The oracle. Each file defines a number of its own, and an input sees the last text that had no error.
    const [typed, seen] = [new Map<string, number | undefined>(), new Map<string, number>()];
    const variable = (file: string): string => `v${String(FILES.indexOf(file))}`;
    const source = (file: string, value: number | undefined): string =>
      `${variable(file)} = ${String(value ?? "nope")}\n`;
    const loads = (files: string[]): void => files.forEach((it) => seen.set(it, typed.get(it) ?? seen.get(it) ?? NaN));
    const enter = async (item: string): Promise<void> => {
      await user.enter(item);
      await user.waits();
      loads(FILES);
    };
    const choose = async (file: string): Promise<void> => {
      await user.click("Definitions");
      await page.locator("#file").selectOption(file);
    };
    const kept = new Map<string, number>();
    let clicks = 0;

    const actions = [
      async function edit(): Promise<void> {
        const [file, value] = [oneOf(FILES), below(5) === 0 ? undefined : below(90)];
        await choose(file);
        await user.write(source(file, value));
        typed.set(file, value);
      },
      async function load(): Promise<void> {
        const file = oneOf(FILES);
        await choose(file);
        await user.click("Load");
        loads([file]);
      },
      async function drop(): Promise<void> {
        await user.drop("dropped.dlal", Buffer.from(`dropped = ${String(below(9))}`));
      },
      async function define(): Promise<void> {
        const [name, file] = [`k${String(kept.size)}`, oneOf(FILES)];
        await enter(`${name} = succ ${variable(file)}`);
        kept.set(name, (seen.get(file) ?? NaN) + 1);
      },
      async function other(): Promise<void> {
        await enter(oneOf(ODDITIES));
      },
      async function explore(): Promise<void> {
        await enter(oneOf(OPENERS));
        await user.click("Explorer");
        for (let count = 1 + below(4); count > 0 && (await page.locator("#stage").isVisible()); count--) {
          await oneOf(await page.locator("#stage [data-command]:not(:disabled)").all()).dispatchEvent("click");
          await user.waits();
          clicks += 1;
        }
      },
    ];

    page.on("dialog", (it) => void it.accept());
    await page.goto("");
    for (const file of FILES) {
      await enter(`:edit "${file}"`);
      await user.write(source(file, 0));
      typed.set(file, 0);
    }
    await enter("add v0 v1");
    // Each round has every action once, so that no seed misses one.
    for (let round = 0; round < ROUNDS; round++) {
      for (const left = [...actions]; left.length > 0; ) {
        await left.splice(below(left.length), 1)[0]?.();
        await user.waits();
      }
    }
    await actions[0]?.();
    expect(clicks).toBeGreaterThanOrEqual(ROUNDS);

    const state = await stateOf(user);
    const other = await stranger(browser, await user.share());
    expect(await stateOf(other)).toEqual(state);
    await page.reload();
    expect(await stateOf(user)).toEqual(state);

    loads(FILES);
    const names = [...kept.keys(), ...FILES.map(variable)];
    const values = [...kept.values(), ...FILES.map((it) => seen.get(it))];
    for (const who of [user, other]) await who.enter(names.join(" * "), `${values.join(" ⊗ ")} :`);
    expect(replay(await user.download("Download", "Transcript"), outputDir)).toMatch(/: \d+ inputs, ok\n$/);
  });
}
