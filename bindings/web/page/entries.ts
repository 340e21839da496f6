/** Shows the entries of a reply: values, plots, definitions, warnings and errors. */

import { action, counted, html } from "./dom.js";
import { planGraph } from "./graph.js";
import type { Entry, Place, Plan, Remark } from "./messages.js";

/** A value that is three times as long shows this many characters of each end, until all are asked for. */
const SHOWN_DIGITS = 400;
/** The characters of the input that are shown on each side of a fault. */
const SHOWN_AROUND = 60;

/** A plan with no more steps than this is open at first. */
const SMALL_PLAN = 24;

/** The elements for one entry. */
export function shown(entry: Entry): HTMLElement[] {
  switch (entry.kind) {
    case "definition":
      return [html("p", "definition", "Defined ", html("code", "", entry.statement))];
    case "value":
      return [...value(entry.digits, entry.isExact, entry.fraction), ...plan(entry.plan)];
    case "help": {
      const rows = entry.rows.flatMap(([signature, meaning]) => [
        html("dt", "", html("code", "", signature)),
        html("dd", "quiet", meaning),
      ]);
      return [html("dl", "built-ins", ...rows)];
    }
    case "plot":
      return plot(entry.svg);
    case "warning":
      return [remark("warning", entry)];
    case "error": {
      const proved =
        entry.proved === null ? [] : [html("p", "proved", "Proved so far: ", html("code", "", entry.proved))];
      return [remark("error", entry), ...proved, ...plan(entry.plan)];
    }
  }
}

function value(digits: string, isExact: boolean, fraction: string | null): HTMLElement[] {
  const isLong = digits.length > 3 * SHOWN_DIGITS;
  const text = html(
    "span",
    "digits",
    isLong ? `${digits.slice(0, SHOWN_DIGITS)} … ${digits.slice(-SHOWN_DIGITS)}` : digits,
  );
  const showAll = action(`Show all ${counted(digits.length, "character", "characters")}`, (button) => {
    text.textContent = digits;
    button.nextElementSibling?.closest("button")?.focus();
    button.remove();
  });
  const copy = action("Copy", (button) => void copyText(digits, button));
  const status = html("span", "quiet", isExact ? "exact" : "correctly rounded");
  if (fraction !== null) status.append(` from ${fraction}`);
  return [
    html("p", "value", html("span", "sign", isExact ? "=" : "≈"), text),
    html("p", "actions", status, ...(isLong ? [showAll] : []), copy),
  ];
}

/** Copies a text, and says so in the element that asked for it. */
export async function copyText(text: string, button: HTMLElement): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    button.textContent = "Copied";
  } catch {
    button.textContent = "The browser does not allow copying";
  }
}

/** The calculator has escaped the only text of the user's in it. */
function plot(source: string): HTMLElement[] {
  const picture = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  const save = html("a", "action", "Save as SVG");
  save.href = URL.createObjectURL(new Blob([source], { type: "image/svg+xml" }));
  save.download = "plot.svg";
  return [html("figure", "plot", picture), html("p", "actions", save)];
}

/** A plan that is drawn when it is opened. One that is a single number has nothing to show. */
function plan(given: Plan | null): HTMLElement[] {
  if (!given || (given.nodes.length < 2 && !given.nodes[0]?.steps.length)) return [];
  const mostBits = given.nodes.reduce((most, node) => Math.max(most, node.bits), 0);
  const summary = `Plan: ${counted(given.nodes.length, "step", "steps")}, at up to ${counted(mostBits, "bit", "bits")}`;
  const details = html(
    "details",
    given.nodes.length > SMALL_PLAN ? "plan" : "plan small",
    html("summary", "", summary),
  );
  const draw = (): void => {
    const frame = planGraph(given);
    details.append(frame);
    // The first box is the whole expression.
    const top = frame.querySelector(".node")?.getBoundingClientRect();
    if (top) frame.scrollLeft = top.x + top.width / 2 - frame.getBoundingClientRect().x - frame.clientWidth / 2;
  };
  details.addEventListener("toggle", draw, { once: true });
  return [details];
}

/** A message, with its place in the input marked and its advice. */
export function remark(level: "error" | "warning", { message, help, place }: Remark): HTMLElement {
  const heading = html("p", "message", html("strong", "", level === "error" ? "Error: " : "Warning: "), message);
  const element = html("div", `remark ${level}`, heading);
  if (place) element.append(marked(place));
  if (help !== null) element.append(html("p", "help", help));
  return element;
}

function marked({ before, at, after }: Place): HTMLElement {
  const head = before.length > SHOWN_AROUND ? `…${before.slice(-SHOWN_AROUND)}` : before;
  const tail = after.length > SHOWN_AROUND ? `${after.slice(0, SHOWN_AROUND)}…` : after;
  return html("pre", "place", head, html("mark", "", at), tail);
}
