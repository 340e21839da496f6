/** The form: the input with its history, the precision, and the buttons. */

import { byId } from "./dom.js";
import type { Question } from "./link.js";

export class Form {
  private readonly form = byId("form", HTMLFormElement);
  private readonly input = byId("input", HTMLTextAreaElement);
  private readonly count = byId("count", HTMLInputElement);
  private readonly unit = byId("unit", HTMLSelectElement);
  private readonly stopButton = byId("stop", HTMLButtonElement);
  /** The inputs so far, the oldest first. */
  private readonly history: string[] = [];
  /** The place in the history that is shown. Past its end stands the draft. */
  private recalled = 0;
  private draft = "";

  constructor(onAsk: (question: Question) => void, onStop: () => void) {
    this.form.onsubmit = (event): void => {
      event.preventDefault();
      if (this.input.value.trim()) onAsk(this.question());
    };
    this.stopButton.onclick = (): void => {
      onStop();
      this.input.focus();
    };
    this.input.onkeydown = (event): void => {
      this.press(event);
    };
    this.unit.onchange = (): void => {
      if (this.unit.value === "places" && !this.count.value) this.count.value = this.count.placeholder;
      this.setLeastCount();
    };
    document.addEventListener("keydown", (event) => {
      if (event.key === "Escape") onStop();
    });
  }

  /** Shows a question. */
  fill({ text, unit, count }: Question): void {
    this.input.value = text;
    this.unit.value = unit;
    this.count.value = count === undefined ? "" : String(count);
    this.setLeastCount();
  }

  /** What it holds now. */
  question(): Question {
    const unit = this.unit.value === "places" ? "places" : "digits";
    const usual = unit === "places" ? Number(this.count.placeholder) : undefined;
    return { text: this.input.value.trim(), unit, count: this.count.value ? this.count.valueAsNumber : usual };
  }

  /** Takes note that `text` is running. It stays in the input, selected, so that typing replaces it. */
  start(text: string): void {
    if (this.history.at(-1) !== text) this.history.push(text);
    this.recalled = this.history.length - 1;
    this.draft = "";
    if (this.form.contains(document.activeElement)) this.input.select();
    this.setRunning(true);
  }

  setRunning(isRunning: boolean): void {
    this.stopButton.disabled = !isRunning;
  }

  private setLeastCount(): void {
    this.count.min = this.unit.value === "places" ? "0" : "1";
  }

  /** Enter runs the input. The arrows go through the history from its first and its last line. */
  private press(event: KeyboardEvent): void {
    if (event.shiftKey || event.isComposing) return;
    const { value, selectionStart, selectionEnd } = this.input;
    if (event.key === "Enter") {
      this.form.requestSubmit();
    } else if (event.key === "ArrowUp" && !value.slice(0, selectionStart).includes("\n")) {
      this.recall(value === this.history[this.recalled] ? this.recalled - 1 : this.history.length - 1);
    } else if (event.key === "ArrowDown" && !value.slice(selectionEnd).includes("\n")) {
      if (value === this.history[this.recalled]) this.recall(this.recalled + 1);
    } else {
      return;
    }
    event.preventDefault();
  }

  private recall(place: number): void {
    if (place < 0) return;
    if (this.input.value !== this.history[this.recalled]) this.draft = this.input.value;
    this.recalled = place;
    this.input.value = this.history[place] ?? this.draft;
  }
}
