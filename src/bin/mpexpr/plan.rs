//! A plan as DOT and as JSON.

use mpexpr::internals::{magnitude_text, time_text};
use mpexpr::{Plan, PlanNode, PlanStep};
use serde_json::{Value, json};

/// The graph, with an arrow from each node to each of its arguments.
pub fn dot(plan: &Plan) -> String {
    let mut text = "digraph plan {\n  node [shape=box, fontname=\"monospace\"];\n".to_owned();
    for node in &plan.nodes {
        let figures = format!("{}, {} bits ({:+})", magnitude_text(node), node.bits, node.guard);
        let lines = [node.text.clone(), figures, format!("{}, {}", node.algorithm, time_text(node.time))];
        let quoted =
            lines.iter().chain(&node.cause).map(|line| line.replace('\\', "\\\\").replace('"', "\\\""));
        text += &format!("  n{} [label=\"{}\"];\n", node.id, quoted.collect::<Vec<_>>().join("\\n"));
        text.extend(node.args.iter().map(|argument| format!("  n{} -> n{argument};\n", node.id)));
    }
    text + "}"
}

pub fn json(plan: &Plan) -> Value {
    let step = |step: &PlanStep| json!({ "method": step.method, "bits": step.bits, "evaluations": step.evaluations, "pieces": step.pieces });
    let node = |node: &PlanNode| {
        json!({
            "id": node.id, "op": node.op, "args": node.args, "bits": node.bits, "algorithm": node.algorithm,
            "text": node.text, "magnitude": node.magnitude, "guard": node.guard, "cause": node.cause,
            "seconds": node.time.as_secs_f64(), "steps": node.steps.iter().map(step).collect::<Vec<_>>(),
        })
    };
    json!({ "passes": plan.passes, "nodes": plan.nodes.iter().map(node).collect::<Vec<_>>() })
}
