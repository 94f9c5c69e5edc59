// A transcript's inputs, typed into the page, give that transcript again to the letter.

import { readdirSync, readFileSync } from "node:fs";

import { expect } from "@playwright/test";

import { test } from "./user";

const FOLDER = "../transcripts";
const NEEDS_A_DISK = /^-- replay:|^\w+> (:load|:import|import) .*\.\w+"?$/m;

for (const name of readdirSync(FOLDER)) {
  const transcript = readFileSync(`${FOLDER}/${name}`, "utf8");
  if (NEEDS_A_DISK.test(transcript) && !transcript.includes("-- replay: file")) continue;
  test(name, async ({ user }) => {
    await user.follow("");
    await user.drop(name, Buffer.from(transcript));
    await user.click("All the rest");
    const lines = (text: string): string[] => text.split("\n").filter((it) => !/^(--|#|$)/.test(it));
    expect(lines(await user.download("Download", "Transcript"))).toEqual(lines(transcript));
  });
}
