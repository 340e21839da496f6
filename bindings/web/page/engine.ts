/**
 * The page's handle on the worker.
 *
 * A busy worker hears no message, and a static page cannot share memory with it. So work is stopped by ending the worker. The
 * next one starts from the snapshot of the last reply, and so has the same names.
 */

import type { FromWorker, Progress, Reply, Request, ToWorker } from "./messages.js";

export type Outcome =
  { kind: "reply"; reply: Reply; seconds: number } | { kind: "stopped" } | { kind: "crash"; reason: string };

interface Job {
  onProgress: (progress: Progress) => void;
  finish: (outcome: Outcome) => void;
}

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch("calculator.wasm");
  if (!response.ok) throw new Error(`calculator.wasm could not be loaded (${String(response.status)})`);
  // Unlike streaming, this works whatever type the server gives the file.
  return WebAssembly.compile(await response.arrayBuffer());
}

export class Engine {
  private readonly module: Promise<WebAssembly.Module> = compile();
  private worker: Promise<Worker> = this.spawn(undefined);
  private snapshot: string | undefined;
  private job: Job | undefined;

  /** Runs one request. The one before must have ended. */
  run(request: Request, onProgress: Job["onProgress"]): Promise<Outcome> {
    return new Promise((finish) => {
      const job: Job = { onProgress, finish };
      this.job = job;
      this.worker.then(
        (worker) => {
          if (this.job === job) worker.postMessage({ kind: "run", request } satisfies ToWorker);
        },
        (error: unknown) => {
          this.end({ kind: "crash", reason: String(error) });
        },
      );
    });
  }

  /** Ends the request that is running, if there is one. */
  stop(): void {
    if (this.job) this.restart({ kind: "stopped" });
  }

  private async spawn(snapshot: string | undefined): Promise<Worker> {
    const module = await this.module;
    const worker = new Worker("worker.js");
    worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
      this.receive(data);
    };
    worker.onerror = (): void => {
      this.worker = Promise.reject(new Error("worker.js could not be run"));
      this.end({ kind: "crash", reason: "worker.js could not be run" });
    };
    worker.postMessage({ kind: "start", module, snapshot } satisfies ToWorker);
    return worker;
  }

  private receive(message: FromWorker): void {
    if (message.kind === "progress") {
      this.job?.onProgress(message);
    } else if (message.kind === "reply") {
      this.snapshot = message.reply.snapshot;
      this.end(message);
    } else {
      this.restart(message);
    }
  }

  private restart(outcome: Outcome): void {
    const ended = this.worker.then((worker) => {
      worker.onmessage = null;
      worker.terminate();
    });
    this.worker = ended.then(() => this.spawn(this.snapshot));
    this.end(outcome);
  }

  private end(outcome: Outcome): void {
    this.job?.finish(outcome);
    this.job = undefined;
  }
}
