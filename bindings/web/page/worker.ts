/** The worker, which holds the calculator. */

import load, { Calculator } from "../generated/calculator.js";
import type { FromWorker, Reply, Request, ToWorker } from "./messages.js";

/** The page is told of progress no more often than this. */
const PROGRESS_MILLISECONDS = 50;

/** A browser first runs WebAssembly as slow code, and compiles again what proves hot. This work shows it what will be. */
const WARM_UP: Request = { text: "exp(sin(1/3))", precision: { digits: 20_000 }, plotSize: [0, 0] };
/** It starts only if no request has come by then. */
const WARM_UP_DELAY_MILLISECONDS = 100;

let hasHadRequest = false;
let calculator: Promise<Calculator> | undefined;
let lastProgress = 0;

function tell(message: FromWorker): void {
  postMessage(message);
}

/** The calculator calls it by this name. */
function reportProgress(pass: number, done: number, operation: string): void {
  if (hasHadRequest && performance.now() - lastProgress >= PROGRESS_MILLISECONDS) {
    lastProgress = performance.now();
    tell({ kind: "progress", pass, done, operation });
  }
}

function warmUp(): void {
  if (hasHadRequest) return;
  const spare = new Calculator();
  spare.run(JSON.stringify(WARM_UP));
  spare.free();
}

async function start(module: WebAssembly.Module, snapshot: string | undefined): Promise<Calculator> {
  await load({ module_or_path: module });
  setTimeout(warmUp, WARM_UP_DELAY_MILLISECONDS);
  return new Calculator(snapshot);
}

async function run(request: Request): Promise<void> {
  try {
    const ready = await calculator;
    if (!ready) throw new Error("the worker was not started");
    const started = performance.now();
    const reply = JSON.parse(ready.run(JSON.stringify(request))) as Reply;
    tell({ kind: "reply", reply, seconds: (performance.now() - started) / 1000 });
  } catch (error) {
    tell({ kind: "crash", reason: String(error) });
  }
}

Object.assign(globalThis, { reportProgress });

onmessage = ({ data }: MessageEvent<ToWorker>): void => {
  if (data.kind === "start") {
    calculator = start(data.module, data.snapshot);
  } else {
    hasHadRequest = true;
    void run(data.request);
  }
};
