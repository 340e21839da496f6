//! A plan as a table of text.

use std::fmt;
use std::time::Duration;

use super::{Plan, PlanNode, PlanStep};

/// A table shows no more rows than this.
const MAX_ROWS: usize = 200;
/// Nor does it indent further.
const MAX_INDENT: usize = 12;

const HEADINGS: [&str; 7] = ["node", "magnitude", "bits", "guard", "algorithm", "time", ""];

type Row = [String; 7];

/// A time, to about three digits.
pub fn time_text(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds @ 1e-3.. => format!("{:.1} ms", seconds * 1e3),
        seconds @ 1e-6.. => format!("{:.0} µs", seconds * 1e6),
        _ => "<1 µs".to_owned(),
    }
}

/// The size of a node's value, as a power of two.
pub fn magnitude_text(node: &PlanNode) -> String {
    node.magnitude.map_or("0".to_owned(), |exponent| format!("2^{exponent}"))
}

fn node_row(text: String, node: &PlanNode) -> Row {
    let (bits, guard) = (node.bits.to_string(), format!("{:+}", node.guard));
    let cause = node.cause.clone().unwrap_or_default();
    [text, magnitude_text(node), bits, guard, node.algorithm.to_owned(), time_text(node.time), cause]
}

fn step_row(indent: &str, step: &PlanStep) -> Row {
    let pieces = match step.pieces {
        0 => String::new(),
        1 => " on 1 piece".to_owned(),
        count => format!(" on {count} pieces"),
    };
    let text = format!("{indent}· f × {}{pieces}", step.evaluations);
    [&text, "", &step.bits.to_string(), "", step.method, "", ""].map(str::to_owned)
}

impl Plan {
    /// The cells of the table that it displays as: the headings, and then the nodes as a tree from the root. A shared
    /// node has its arguments and its figures at its first place. A long table is cut short.
    pub fn table(&self) -> Vec<Vec<String>> {
        self.rows().0.into_iter().map(Vec::from).collect()
    }

    /// The rows, and how many nodes they leave out.
    fn rows(&self) -> (Vec<Row>, usize) {
        let mut rows = vec![HEADINGS.map(str::to_owned)];
        let mut is_shown = vec![false; self.nodes.len()];
        let mut waiting =
            Vec::from_iter(self.nodes.len().checked_sub(1).map(|root| (root, String::new(), "")));
        while let Some((id, indent, branch)) = waiting.pop().filter(|_| rows.len() <= MAX_ROWS) {
            let Some(node) = self.nodes.get(id) else { continue };
            let text = format!("{indent}{branch}{}", node.text);
            if std::mem::replace(&mut is_shown[id], true) {
                rows.push([&text, "", "", "", "as above", "", ""].map(str::to_owned));
                continue;
            }
            rows.push(node_row(text, node));
            let step_indent = format!("{indent}{}", " ".repeat(branch.chars().count()));
            rows.extend(node.steps.iter().map(|step| step_row(&step_indent, step)));
            let deeper = match branch {
                _ if branch.is_empty() || indent.chars().count() >= 2 * MAX_INDENT => "",
                "└ " => "  ",
                _ => "│ ",
            };
            for (from_last, &argument) in node.args.iter().rev().enumerate() {
                waiting.push((
                    argument,
                    format!("{indent}{deeper}"),
                    if from_last == 0 { "└ " } else { "├ " },
                ));
            }
        }
        (rows, is_shown.iter().filter(|&&is_shown| !is_shown).count())
    }
}

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (rows, hidden) = self.rows();
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let [a, b, c, d, e, g] = std::array::from_fn(width);
        for [node, size, bits, guard, algorithm, time, cause] in &rows {
            let line = format!(
                "{node:<a$}  {size:>b$}  {bits:>c$}  {guard:>d$}  {algorithm:<e$}  {time:>g$}  {cause}"
            );
            writeln!(f, "{}", line.trim_end())?;
        }
        write!(f, "{} pass{}", self.passes, if self.passes == 1 { "" } else { "es" })?;
        if hidden > 0 {
            write!(f, "; {hidden} more nodes are in --json and --plan=dot")?;
        }
        Ok(())
    }
}
