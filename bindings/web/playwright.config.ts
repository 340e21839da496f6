import { execSync } from "node:child_process";

import { defineConfig } from "@playwright/test";

const PORT = process.env.MPEXPR_PORT ?? "8641";
const ADDRESS = `http://127.0.0.1:${PORT}/`;
/** Only a hang takes this long. */
const PATIENCE_MILLISECONDS = 120_000;

export default defineConfig({
  projects: [
    { name: "tests", testDir: "tests" },
    { name: "bench", testDir: "bench", testMatch: "*.ts" },
  ],
  outputDir: "../../target/web/test-results",
  reporter: "list",
  workers: 1,
  timeout: 2 * PATIENCE_MILLISECONDS,
  expect: { timeout: PATIENCE_MILLISECONDS },
  webServer: { command: `python3 -m http.server ${PORT} --bind 127.0.0.1 -d dist`, url: ADDRESS, stderr: "ignore" },
  use: {
    baseURL: ADDRESS,
    launchOptions: {
      executablePath: process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim(),
      args: ["--disable-background-networking", "--disable-component-update", "--disable-sync"],
    },
  },
});
