/** The page, as a visitor meets it. */

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { expect, test } from "@playwright/test";

import { ask, setPrecision, start } from "./page.js";

const COMMAND = process.env.MPEXPR ?? "../../target/debug/mpexpr";
/** Minutes of work in little memory, which tells of its progress early on. */
const LONG_WORK = "sum(sin(k^2)/k, k, 1, 1e8)";

function command(...words: string[]): string {
  return execFileSync(COMMAND, words, { encoding: "utf8" }).trimEnd();
}

let faults: string[] = [];

test.beforeEach(async ({ page, baseURL }) => {
  faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(`a dialog: ${dialog.message()}`));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on(
    "request",
    (request) => request.url().startsWith(baseURL ?? "") || faults.push(`a request for ${request.url()}`),
  );
  await page.goto("");
});

test.afterEach(() => {
  expect(faults).toEqual([]);
});

test("the digits are those of the command", async ({ page }) => {
  for (const text of [
    "exp(sin(1/3)) - log(2)",
    "100!",
    "zeta(1/2 + 14i)",
    "besselj(1/3, 20)",
    "solve(cos(x) = x, x)",
    "integrate(log(cos(x)), x, 0, pi/2)",
    "sum(k^(-3/2), k, 1, inf)",
    "roots(x^3 - 2, x)",
    "series(tan(x), x, 8)",
    "cos(pi/5) == phi/2",
  ]) {
    await expect((await ask(page, text)).locator(".digits")).toHaveText(command(text));
  }
  await setPrecision(page, 0, "places");
  await expect((await ask(page, "1000*pi")).locator(".digits")).toHaveText("3142");
});

test("a long result is shortened, and is whole when asked", async ({ page, context }) => {
  const digits = command("-d", "100000", "exp(sin(1/3)) - log(2)");
  await setPrecision(page, 100_000, "digits");
  const card = await ask(page, "exp(sin(1/3)) - log(2)");
  await expect(card.locator(".digits")).toContainText(" … ");

  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await card.getByRole("button", { name: "Copy" }).click();
  await expect(card.getByRole("button", { name: "Copied" })).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(digits);

  await card.getByRole("button", { name: "Show all" }).click();
  expect(await card.locator(".digits").textContent()).toBe(digits);
});

test("errors and warnings point at their place, and a failed input changes no name", async ({ page }) => {
  await ask(page, "r = 2");
  const failed = await ask(page, "r = 3; π × √2 + log(0) + 1");
  await expect(failed.locator(".error mark")).toHaveText("log(0)");
  await expect((await ask(page, "r")).locator(".digits")).toHaveText("2");

  const warned = await ask(page, "hypot(3,000, 4)");
  await expect(warned.locator(".digits")).toHaveText("5");
  await expect(warned.locator(".warning mark")).toHaveText("3,000");

  const undecided = await ask(page, "agm(1, 9)/agm(3, 5) - 1");
  await expect(undecided.locator(".proved")).toContainText("0 ±");
  await expect(undecided.locator(".help")).toContainText("“places”");
});

test("work shows its progress, and stopping it keeps the names", async ({ page }) => {
  await ask(page, "r = 1/4; f(x) = x + r; 10");
  for (const stop of [() => page.getByRole("button", { name: "Stop" }).click(), () => page.keyboard.press("Escape")]) {
    const card = await start(page, `r = 9; ${LONG_WORK}`);
    await expect(card.locator(".running")).toContainText("sum");
    await stop();
    await expect(card).toContainText("Stopped");
  }
  await expect((await ask(page, "f(ans)")).locator(".digits")).toHaveText("10.25");
  await expect(page.locator("#names code")).toHaveText(["f", "r"]);
});

test("a link holds the input, its precision and the names that it needs", async ({ page, context }) => {
  await ask(page, "r = 2; unused = 5; g(x) = sqrt(x + r)");
  await setPrecision(page, 12, "digits");
  const link = await (await ask(page, "g(0) + 0 % 7 # why & how")).getByRole("link").getAttribute("href");
  expect(page.url()).toContain(link);

  const visitor = await context.newPage();
  await visitor.goto(page.url());
  await expect(visitor.locator(".digits")).toHaveText("1.41421356237");
  await expect(visitor.getByLabel("Expression")).toHaveValue("r = 2; g(x) = sqrt(x + r); g(0) + 0 % 7 # why & how");

  await visitor.goto("#q=1+2%&places=junk");
  await expect(visitor.locator(".asked").first()).toHaveText("1+2%");
});

test("markup in the input and in a link stays text", async ({ page }) => {
  const markup = `<img src=x onerror="alert(1)"></title></text><script>alert(2)</script>`;
  const failed = await ask(page, markup);
  await expect(failed.locator(".asked")).toHaveText(markup);
  await expect(failed.locator(".error")).toBeVisible();

  const plotted = await ask(page, `plot(x, # ${markup}\n x, 0, 1)`);
  await expect(plotted.locator("svg title")).toContainText(markup);

  await page.goto(`#q=${encodeURIComponent(`1 + 1 # ${markup}`)}`);
  await expect(page.locator(".asked").first()).toHaveText(`1 + 1 # ${markup}`);
  await expect(page.locator("main img, main script")).toHaveCount(0);
});

test("the plan shows each node's bits, and where they cancel", async ({ page }) => {
  const card = await ask(page, "exp(1e-40) - 1");
  const output = JSON.parse(command("--json", "--plan", "exp(1e-40) - 1")) as { plan: { nodes: { bits: number }[] } };
  await expect(card.locator(".node")).toHaveCount(output.plan.nodes.length);
  const bits = await card.locator(".node .bits").allTextContents();
  expect(bits.sort()).toEqual(output.plan.nodes.map((node) => `${String(node.bits)} bits`).sort());
  // 10⁻⁴⁰ is 2 to the power −132.9.
  await expect(card.locator(".node.cancels")).toContainText(/^exp\(1e-40\) - 1.*13[23] bits cancel here$/);

  const long = Array.from({ length: 3000 }, (_, k) => `sqrt(${String(k)})`).join(" + ");
  const large = await ask(page, long);
  await large.locator("summary").click();
  await expect(large.locator(".plan-graph")).toContainText("left out");
});

test("help lists the built-ins, and a fraction is named", async ({ page }) => {
  await expect((await ask(page, "help atan2")).locator("dt")).toHaveText(["atan2(y, x)"]);
  await expect((await ask(page, "fraction(pi, 1000)")).locator(".actions")).toContainText("355/113");
  await expect((await ask(page, "help = 4; help")).locator(".digits")).toHaveText("4");
});

test("the keyboard is enough", async ({ page }) => {
  await expect(page.getByLabel("Expression")).toBeFocused();
  await page.keyboard.type("a = 6");
  await page.keyboard.press("Shift+Enter");
  await page.keyboard.type("a*7\n");
  await expect(page.locator(".digits")).toHaveText("42");
  await page.keyboard.type("1/3");
  await page.keyboard.press("Tab");
  await page.keyboard.type("4\n");
  await expect(page.locator(".digits").first()).toHaveText("0.3333");

  await page.getByLabel("Expression").press("ArrowUp");
  await expect(page.getByLabel("Expression")).toHaveValue("a = 6\na*7");
  await page.keyboard.press("ArrowDown");
  await expect(page.getByLabel("Expression")).toHaveValue("1/3");
});

test("every example works, and fits the width of a phone", async ({ page }) => {
  await page.setViewportSize({ width: 320, height: 640 });
  const examples = await page.locator("#examples button").all();
  for (const [index, example] of examples.entries()) {
    await example.click();
    await expect(page.locator(".card[aria-busy=false]")).toHaveCount(index + 1);
    await expect(page.locator(".card").first().locator(".digits, .plot svg")).toBeVisible();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  }
  await expect(page.locator(".plot .graph")).not.toHaveCount(0);
});

test("it is small", () => {
  const sizes = readdirSync("dist").map((name) => gzipSync(readFileSync(`dist/${name}`)).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(1_500_000);
});
