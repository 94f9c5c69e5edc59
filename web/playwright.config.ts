import { execSync } from "node:child_process";

import { defineConfig } from "@playwright/test";

const PORT = 8731;

export default defineConfig({
  projects: ["tests", "benches"].map((name) => ({ name, testDir: name })),
  workers: 1,
  // Generous, as no test measures time.
  timeout: 300_000,
  expect: { timeout: 60_000 },
  reporter: "list",
  use: {
    // Under a folder, as a host may put it.
    baseURL: `http://127.0.0.1:${String(PORT)}/dist/`,
    launchOptions: { executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim() },
    viewport: { width: 1400, height: 850 },
  },
  webServer: { command: `python3 -m http.server --bind 127.0.0.1 ${String(PORT)}`, port: PORT, stderr: "ignore" },
});
