/** The page's time beside the command's, on one thread. Each run is a first call: a new page, or a new process. */

import { execFileSync } from "node:child_process";

import { type Page, test } from "@playwright/test";

import { setPrecision, start } from "../tests/page.js";

const COMMAND = process.env.MPEXPR ?? "../../target/release/mpexpr";
const ROUNDS = 5;
/** How long a visitor takes to type the first input. */
const TYPING_MILLISECONDS = 2000;
const TASKS: [string, number][] = [
  ["exp(sin(1/3)) - log(2)", 100_000],
  ["exp(sin(1/3)) - log(2)", 1_000_000],
  ["pi", 1_000_000],
  ["plot(tan(x), x, -5, 5)", 50],
];

/** The shell times it, since Node.js takes long to start a process. */
function commandMilliseconds(text: string, digits: number): number {
  const script = 'TIMEFORMAT=%3R; { time "$@" >/dev/null; } 2>&1';
  const words = [COMMAND, "--threads", "1", "-d", String(digits), text];
  return 1000 * Number(execFileSync("bash", ["-c", script, "bash", ...words], { encoding: "utf8" }));
}

/** The time that the page shows for its newest card, once that has ended. */
async function shownMilliseconds(page: Page): Promise<number> {
  const time = await page.locator(".card[aria-busy=false] .time").first().innerText();
  return parseFloat(time) * (time.endsWith("ms") ? 1 : 1000);
}

for (const [text, digits] of TASKS) {
  test(`${text} at ${String(digits)} digits`, async ({ browser }) => {
    const times = { native: [] as number[], linked: [] as number[], typed: [] as number[] };
    for (let round = 0; round < ROUNDS; round++) {
      const linked = await browser.newPage();
      await linked.goto(`#q=${encodeURIComponent(text)}&digits=${String(digits)}`);
      times.linked.push(await shownMilliseconds(linked));
      await linked.close();

      const typed = await browser.newPage();
      await typed.goto("");
      await typed.waitForTimeout(TYPING_MILLISECONDS);
      // The browser is idle now.
      times.native.push(commandMilliseconds(text, digits), commandMilliseconds(text, digits));
      await setPrecision(typed, digits, "digits");
      await start(typed, text);
      times.typed.push(await shownMilliseconds(typed));
      await typed.close();
    }
    const native = Math.min(...times.native);
    const ratios = [times.typed, times.linked].map((list) => (Math.min(...list) / native).toFixed(1));
    console.log(`| \`${text}\`, ${String(digits)} | ${native.toFixed(0)} ms | ${ratios.join(" | ")} |`);
  });
}
