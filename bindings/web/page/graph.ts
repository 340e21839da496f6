/** A plan as a graph. The whole expression is at the top, and each node's arguments hang below it. */

import { Graph, layout } from "@dagrejs/dagre";

import { counted, html, svg } from "./dom.js";
import type { Plan, PlanNode } from "./messages.js";

/** A larger plan shows only the nodes nearest its top. */
const MOST_NODES = 60;
/** Lengths are in pixels. Those of the text agree with `style.css`. */
const LINE_HEIGHT = 17;
const PADDING = 8;
const BAR_HEIGHT = 4;
const CHARACTER_WIDTH = { formula: 7.9, bits: 6.7, method: 6.3, cause: 6.5 };
/** A graph is shrunk to fit the page, but to no less than this share of its size. */
const LEAST_SCALE = 0.75;

/** The names of some algorithms end in their section of Brent's paper, which the page does not mention. */
const PAPER_SECTION = / \(§[^)]*\)/g;

interface Line {
  style: keyof typeof CHARACTER_WIDTH;
  text: string;
}

interface Point {
  x: number;
  y: number;
}

/** A node with its size, and after the layout its centre. */
interface Box extends Point {
  width: number;
  height: number;
  node: PlanNode;
  lines: Line[];
}

/** The nodes to show, level by level from the top. */
function nearestNodes(plan: Plan): PlanNode[] {
  const ids = new Set([plan.nodes.length - 1]);
  for (const id of ids) {
    for (const argument of plan.nodes[id]?.args ?? []) {
      if (ids.size < MOST_NODES) ids.add(argument);
    }
  }
  return [...ids].flatMap((id) => plan.nodes[id] ?? []);
}

/** What cancels at a sum or a difference. The plan says that at the arguments, as in `130 bits cancel above`. */
function cancellation(node: PlanNode, plan: Plan): string | undefined {
  if (node.op !== "+" && node.op !== "-") return undefined;
  const cause = node.args.map((id) => plan.nodes[id]?.cause).find((text) => text?.endsWith("cancel above"));
  return cause?.replace(/above$/, "here");
}

function linesOf(node: PlanNode, plan: Plan): Line[] {
  const ownCause = node.cause?.endsWith("cancel above") ? null : node.cause;
  const causes = [cancellation(node, plan), ownCause].filter((text) => typeof text === "string");
  const methods = node.steps.map((step) => `${step.method} × ${step.evaluations.toLocaleString("en")}`);
  return [
    { style: "formula", text: node.text },
    { style: "bits", text: counted(node.bits, "bit", "bits") },
    ...[node.algorithm.replace(PAPER_SECTION, ""), ...methods].map((text): Line => ({ style: "method", text })),
    ...causes.map((text): Line => ({ style: "cause", text })),
  ];
}

function boxOf(node: PlanNode, plan: Plan): Box {
  const lines = linesOf(node, plan);
  const widest = Math.max(...lines.map((line) => line.text.length * CHARACTER_WIDTH[line.style]));
  const height = lines.length * LINE_HEIGHT + BAR_HEIGHT + 2 * PADDING;
  return { x: 0, y: 0, width: widest + 2 * PADDING, height, node, lines };
}

/** A box with its lines, and a bar for its share of the most bits that any node has. */
function drawnBox({ x, y, width, height, node, lines }: Box, mostBits: number, cancels: boolean): SVGElement {
  const texts = lines.map((line, index) =>
    svg("text", { class: line.style, x: width / 2, y: PADDING + (index + 0.7) * LINE_HEIGHT }, line.text),
  );
  const track = { x: PADDING, y: height - PADDING - BAR_HEIGHT + 1, height: BAR_HEIGHT, rx: 2 };
  const room = width - 2 * PADDING;
  const corner = `translate(${String(x - width / 2)} ${String(y - height / 2)})`;
  return svg(
    "g",
    { class: cancels ? "node cancels" : "node", transform: corner },
    svg("rect", { class: "box", width, height, rx: 6 }),
    svg("rect", { ...track, class: "track", width: room }),
    svg("rect", { ...track, class: "bar", width: (room * node.bits) / mostBits }),
    ...texts,
  );
}

function drawnEdge(points: Point[], cancels: boolean): SVGElement {
  const list = points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");
  return svg("polyline", { class: cancels ? "edge cancels" : "edge", points: list });
}

/** The picture of a plan, in a frame that scrolls if it is too wide. */
export function planGraph(plan: Plan): HTMLElement {
  const boxes = nearestNodes(plan).map((node) => boxOf(node, plan));
  const size = { width: 0, height: 0, nodesep: 14, ranksep: 26, marginx: 2, marginy: 2 };
  const graph = new Graph().setGraph(size);
  for (const box of boxes) graph.setNode(String(box.node.id), box);

  const edges: { points: Point[]; from: PlanNode }[] = [];
  for (const { node } of boxes) {
    for (const argument of new Set(node.args.map(String).filter((id) => graph.hasNode(id)))) {
      const edge = { points: [], from: node };
      edges.push(edge);
      graph.setEdge(String(node.id), argument, edge);
    }
  }
  // It writes the places into the objects that it was given. Its search for fewer crossings would swap arguments.
  layout(graph, { disableOptimalOrderHeuristic: true });

  const mostBits = Math.max(1, ...boxes.map((box) => box.node.bits));
  const cancels = (node: PlanNode): boolean => cancellation(node, plan) !== undefined;
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${String(size.width)} ${String(size.height)}`, width: size.width },
    ...edges.map((edge) => drawnEdge(edge.points, cancels(edge.from))),
    ...boxes.map((box) => drawnBox(box, mostBits, cancels(box.node))),
  );
  picture.style.minWidth = `${String(size.width * LEAST_SCALE)}px`;

  const frame = html("div", "plan-graph", picture);
  frame.tabIndex = 0;
  frame.role = "group";
  frame.ariaLabel = "The plan as a graph";
  const hidden = plan.nodes.length - boxes.length;
  if (hidden > 0)
    frame.append(html("p", "quiet", `${counted(hidden, "deeper step is", "deeper steps are")} left out.`));
  return frame;
}
