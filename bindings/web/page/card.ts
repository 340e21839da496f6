/** The card of one input: its progress while it runs, and then its results. */

import { counted, html } from "./dom.js";
import type { Outcome } from "./engine.js";
import { copyText, remark, shown } from "./entries.js";
import type { Question } from "./link.js";
import type { Progress } from "./messages.js";

const TICK_MILLISECONDS = 100;
const PLOT_PIXELS = { mostWidth: 860, leastHeight: 260, heightPerWidth: 0.55 };

function timeText(seconds: number): string {
  return seconds < 1 ? `${Math.max(1, seconds * 1000).toFixed(0)} ms` : `${seconds.toFixed(2)} s`;
}

export class Card {
  readonly element: HTMLElement;
  private readonly body = html("div", "body");
  private readonly bar = html("progress", "");
  private readonly activity = html("span", "quiet");
  private readonly time = html("span", "time");
  private readonly ticker: number;

  constructor({ text, unit, count }: Question, link: string) {
    const anchor = html("a", "action", "Copy link");
    anchor.href = link;
    // Following it here would run its definitions again, over any newer ones.
    anchor.onclick = (event): void => {
      event.preventDefault();
      void copyText(anchor.href, anchor);
    };
    const precision = count === undefined ? [] : [html("span", "", counted(count, unit.slice(0, -1), unit))];
    const about = html("p", "about", ...precision, this.time, anchor);
    this.bar.ariaLabel = "Progress";
    this.body.append(html("p", "running", this.bar, this.activity));
    this.element = html("article", "card", html("header", "", html("pre", "asked", text), about), this.body);
    // A screen reader waits for the result, and does not read out each tick.
    this.element.ariaBusy = "true";

    const started = performance.now();
    this.ticker = window.setInterval(() => {
      this.time.textContent = timeText((performance.now() - started) / 1000);
    }, TICK_MILLISECONDS);
  }

  /** The width and the height of a plot that fills it, once it is in the page. */
  plotSize(): [number, number] {
    const width = Math.min(this.body.clientWidth, PLOT_PIXELS.mostWidth);
    return [width, Math.round(Math.max(width * PLOT_PIXELS.heightPerWidth, PLOT_PIXELS.leastHeight))];
  }

  showProgress({ pass, done, operation }: Progress): void {
    this.bar.value = done;
    this.activity.textContent = `pass ${String(pass)}: ${operation}`;
  }

  finish(outcome: Outcome): void {
    window.clearInterval(this.ticker);
    this.body.replaceChildren();
    if (outcome.kind === "reply") {
      this.time.textContent = timeText(outcome.seconds);
      for (const entry of outcome.reply.entries) this.body.append(...shown(entry));
      if (!this.body.hasChildNodes()) this.body.append(html("p", "quiet", "There is nothing to compute."));
      const lastPlan = [...this.body.querySelectorAll<HTMLDetailsElement>("details.small")].at(-1);
      if (lastPlan) lastPlan.open = true;
    } else if (outcome.kind === "stopped") {
      this.body.append(html("p", "stopped", "Stopped. Your names are kept."));
    } else {
      const message = `the calculator failed in this browser (${outcome.reason})`;
      this.body.append(remark("error", { message, help: "Your names are kept.", place: null }));
    }
    this.element.ariaBusy = "false";
  }
}
