/** Links that hold an input. It stands after the `#`, which a browser sends to no server. */

import type { Unit } from "./messages.js";

/** An input and its precision. Without a count, that is the usual one. */
export interface Question {
  text: string;
  unit: Unit;
  count: number | undefined;
}

/** The question in the part of an address from its `#` on, if there is one. */
export function fromLink(hash: string): Question | undefined {
  // People write links by hand too, and their `+` is no space.
  const fields = new URLSearchParams(hash.slice(1).replaceAll("+", "%2B"));
  const text = fields.get("q");
  const unit = fields.has("places") ? "places" : "digits";
  const count = Number(fields.get(unit) ?? NaN);
  return text ? { text, unit, count: Number.isSafeInteger(count) && count >= 0 ? count : undefined } : undefined;
}

/** A link to a question. It also holds the earlier `definitions` that the input may need. */
export function toLink({ text, unit, count }: Question, definitions: readonly string[]): string {
  let whole = text;
  for (const definition of definitions.toReversed()) {
    const name = /^[^=＝([{]*/.exec(definition)?.[0].trim() ?? "";
    if (mentions(whole, name)) whole = `${definition}; ${whole}`;
  }
  // Chat programs end a link at a closing bracket.
  const encoded = encodeURIComponent(whole.toWellFormed()).replaceAll("(", "%28").replaceAll(")", "%29");
  return `#q=${encoded}${count === undefined ? "" : `&${unit}=${String(count)}`}`;
}

/** Whether `name` stands in `text` with no letter beside it. */
function mentions(text: string, name: string): boolean {
  const parts = text.split(name);
  return parts.slice(1).some((after, index) => !/^\p{L}/u.test(after) && !/\p{L}$/u.test(parts[index] ?? ""));
}
