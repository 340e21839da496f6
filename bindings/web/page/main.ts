/** The page: it takes questions from the form, the examples and links, and shows a card for each. */

import { Card } from "./card.js";
import { byId, html } from "./dom.js";
import { Engine } from "./engine.js";
import { Form } from "./form.js";
import { fromLink, type Question, toLink } from "./link.js";
import type { Precision, Reply } from "./messages.js";

const engine = new Engine();
const form = new Form(ask, () => {
  engine.stop();
});
const results = byId("results", HTMLElement);
const names = byId("names", HTMLElement);
/** The statements that have defined a name, the oldest first. */
const definitions: string[] = [];
/** Ends when the last question has. */
let lastAnswer: Promise<void> = Promise.resolve();

/** A new question stops the one that is running. */
function ask(question: Question): void {
  engine.stop();
  lastAnswer = lastAnswer.then(() => answer(question));
}

async function answer(question: Question): Promise<void> {
  const link = toLink(question, definitions);
  history.replaceState(null, "", link);
  for (const plan of results.querySelectorAll("details")) plan.open = false;
  const card = new Card(question, link);
  results.prepend(card.element);
  form.start(question.text);

  const precision: Precision = question.count === undefined ? "auto" : { [question.unit]: question.count };
  const request = { text: question.text.toWellFormed(), precision, plotSize: card.plotSize() };
  const outcome = await engine.run(request, (progress) => {
    card.showProgress(progress);
  });
  card.finish(outcome);
  form.setRunning(false);
  if (outcome.kind === "reply") noteNames(outcome.reply);
}

function noteNames(reply: Reply): void {
  for (const entry of reply.entries) {
    if (entry.kind === "definition") definitions.push(entry.statement);
  }
  const own = reply.names.filter((name) => name !== "ans");
  names.replaceChildren("Your names:");
  for (const name of own) names.append(" ", html("code", "", name));
  names.hidden = own.length === 0;
}

function followLink(): void {
  const question = fromLink(location.hash);
  if (question) {
    form.fill(question);
    ask(question);
  }
}

for (const example of byId("examples", HTMLElement).querySelectorAll("button")) {
  example.onclick = (): void => {
    form.fill({ ...form.question(), text: example.dataset.input ?? example.textContent });
    byId("form", HTMLFormElement).requestSubmit();
  };
}
window.addEventListener("hashchange", followLink);
followLink();
