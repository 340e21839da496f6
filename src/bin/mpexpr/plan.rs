//! A plan as a table, as DOT and as JSON.

use std::time::Duration;

use mpexpr::{Plan, PlanNode, PlanStep};
use serde_json::{Value, json};

/// A table shows no more nodes than this.
const MAX_ROWS: usize = 200;
/// Nor does it indent further.
const MAX_INDENT: usize = 12;

/// A time, to about three digits.
pub fn duration(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds @ 1e-3.. => format!("{:.1} ms", seconds * 1e3),
        seconds @ 1e-6.. => format!("{:.0} µs", seconds * 1e6),
        _ => "<1 µs".to_owned(),
    }
}

fn magnitude(node: &PlanNode) -> String {
    node.magnitude.map_or("0".to_owned(), |exponent| format!("2^{exponent}"))
}

/// The nodes as a tree from the root. A shared node has its arguments and its figures at its first place.
pub fn table(plan: &Plan) -> String {
    let mut rows = vec![["node", "magnitude", "bits", "guard", "algorithm", "time", ""].map(str::to_owned)];
    let (mut stack, mut seen) =
        (vec![(plan.nodes.len() - 1, String::new(), "")], vec![false; plan.nodes.len()]);
    while let Some((id, indent, branch)) = stack.pop().filter(|_| rows.len() <= MAX_ROWS) {
        let (node, mut row): (_, [String; 7]) = (&plan.nodes[id], Default::default());
        row[0] = format!("{indent}{branch}{}", node.text);
        if std::mem::replace(&mut seen[id], true) {
            row[4] = "as above".to_owned();
        } else {
            let figures = [magnitude(node), node.bits.to_string(), format!("{:+}", node.guard)];
            row[1..4].clone_from_slice(&figures);
            row[4..].clone_from_slice(&[
                node.algorithm.to_owned(),
                duration(node.time),
                node.cause.clone().unwrap_or_default(),
            ]);
            let more = if branch.is_empty() || indent.chars().count() >= 2 * MAX_INDENT {
                ""
            } else if branch == "└ " {
                "  "
            } else {
                "│ "
            };
            let arguments = node.args.iter().rev().enumerate();
            stack.extend(arguments.map(|(k, &argument)| {
                (argument, format!("{indent}{more}"), if k == 0 { "└ " } else { "├ " })
            }));
        }
        let steps = if row[1].is_empty() { &[][..] } else { &node.steps[..] };
        rows.push(row);
        rows.extend(steps.iter().map(|step| {
            let pieces = match step.pieces {
                0 => String::new(),
                1 => " on 1 piece".to_owned(),
                count => format!(" on {count} pieces"),
            };
            let text =
                format!("{indent}{}· f × {}{pieces}", " ".repeat(branch.chars().count()), step.evaluations);
            [
                text,
                String::new(),
                step.bits.to_string(),
                String::new(),
                step.method.to_owned(),
                String::new(),
                String::new(),
            ]
        }));
    }
    let [a, b, c, d, e, f] =
        [0, 1, 2, 3, 4, 5].map(|k| rows.iter().map(|row| row[k].chars().count()).max().unwrap_or(0));
    let line = |[node, size, bits, guard, algorithm, time, cause]: &[String; 7]| {
        format!("{node:<a$}  {size:>b$}  {bits:>c$}  {guard:>d$}  {algorithm:<e$}  {time:>f$}  {cause}")
            .trim_end()
            .to_owned()
    };
    let hidden = match seen.iter().filter(|&&seen| !seen).count() {
        0 => String::new(),
        count => format!("; {count} more nodes are in --json and --plan=dot"),
    };
    let passes = format!("{} pass{}{hidden}", plan.passes, if plan.passes == 1 { "" } else { "es" });
    rows.iter().map(line).chain([passes]).collect::<Vec<_>>().join("\n")
}

/// The graph, with an arrow from each node to each of its arguments.
pub fn dot(plan: &Plan) -> String {
    let mut text = "digraph plan {\n  node [shape=box, fontname=\"monospace\"];\n".to_owned();
    for node in &plan.nodes {
        let figures = format!("{}, {} bits ({:+})", magnitude(node), node.bits, node.guard);
        let lines = [node.text.clone(), figures, format!("{}, {}", node.algorithm, duration(node.time))];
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
