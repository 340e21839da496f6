/** What the page and its worker say to each other. `src/lib.rs` and `src/reply.rs` have the same types. */

export type Unit = "digits" | "places";

/** How much of a result is wanted. Without a count it is 50 digits, and integers whole. */
export type Precision = "auto" | Partial<Record<Unit, number>>;

export interface Request {
  text: string;
  precision: Precision;
  /** The width and the height of a plot, in pixels. */
  plotSize: [number, number];
}

/** The input, in three parts around what a message is about. */
export interface Place {
  before: string;
  at: string;
  after: string;
}

export interface PlanStep {
  method: string;
  evaluations: number;
}

export interface PlanNode {
  id: number;
  op: string;
  args: number[];
  text: string;
  bits: number;
  /** Why its bits differ from those of the node that uses it. */
  cause: string | null;
  algorithm: string;
  steps: PlanStep[];
}

/** Each node comes after its arguments, and the last is the whole expression. */
export interface Plan {
  passes: number;
  nodes: PlanNode[];
}

export interface Remark {
  message: string;
  help: string | null;
  place: Place | null;
}

/** One thing to show. */
export type Entry =
  | { kind: "definition"; statement: string }
  | { kind: "value"; digits: string; isExact: boolean; fraction: string | null; plan: Plan | null }
  | { kind: "help"; rows: [signature: string, meaning: string][] }
  | { kind: "plot"; svg: string }
  | ({ kind: "warning" } & Remark)
  | ({ kind: "error"; proved: string | null; plan: Plan | null } & Remark);

export interface Reply {
  entries: Entry[];
  names: string[];
  /** What a new worker needs to have the same names. */
  snapshot: string;
}

export interface Progress {
  pass: number;
  /** The share of this pass, from 0 to 1. */
  done: number;
  operation: string;
}

export type ToWorker =
  { kind: "start"; module: WebAssembly.Module; snapshot: string | undefined } | { kind: "run"; request: Request };

export type FromWorker =
  | ({ kind: "progress" } & Progress)
  | { kind: "reply"; reply: Reply; seconds: number }
  | { kind: "crash"; reason: string };
