//! A binder's function of a real variable, in the form that work on a range needs.

use std::sync::Arc;

use super::identities::written_out;
use super::{Path, Role, short_text};
use crate::ball::{Bits, Complex, Field, Real};
use crate::binders::task::Task;
use crate::builtins::Binder;
use crate::eval::Settings;
use crate::graph::{Binding, NodeId, Op, Program, Side};

/// The function of a task, with its identities written out.
pub(in crate::binders) struct Line<'a> {
    /// Its settings are those for one of many evaluations.
    pub(in crate::binders) task: Task<'a>,
    pub(in crate::binders) program: Program,
    pub(in crate::binders) roles: Vec<Role>,
    /// For each node, whether it depends on the variable.
    pub(in crate::binders) varies: Vec<bool>,
    /// For each node, whether it depends on a value from outside that moves in the complex plane.
    pub(in crate::binders) drifts: Vec<bool>,
    /// For each node, whether it is a whole number at each point of a sum.
    pub(in crate::binders) is_whole: Vec<bool>,
    /// How the variable stands for that of the user, if it is another.
    pub(in crate::binders) path: Option<Path>,
}

impl<'a> Line<'a> {
    pub(in crate::binders) fn new(task: &Task<'a>) -> Self {
        let program = written_out(&task.binding.body, 1 + task.captured.len());
        let settings = Settings { is_repeated: true, record: false, progress: None, ..task.settings };
        Self {
            task: Task { settings, ..*task },
            roles: program.nodes.iter().map(|node| Role::of(&node.op)).collect(),
            varies: program.dependence(|place| place == 0),
            drifts: program.dependence(|place| place > 0 && task.moves(task.own.len() + place - 1)),
            is_whole: whole_nodes(&program, matches!(task.binding.binder(), Binder::Sum | Binder::Product)),
            program,
            path: None,
        }
    }

    /// The task's binding, with one node for its function.
    pub(in crate::binders) fn binding_of(&self, node: NodeId) -> Binding {
        let mut body = self.program.rooted_at(node);
        body.names.clone_from(&self.program.names);
        Binding { body: Arc::new(body), ends: Vec::new(), ..*self.task.binding }
    }

    /// Whether a node is the same everywhere.
    pub(super) fn is_fixed(&self, id: NodeId) -> bool {
        !self.varies[id] && !self.drifts[id]
    }

    /// An infinite end in the user's terms, as in `as x goes to inf`.
    pub(in crate::binders) fn infinite_place(&self, side: Side) -> String {
        let is_mirrored = self.path.as_ref().is_some_and(|path| path.step.re.is_negative());
        format!(
            "as {} goes to {}inf",
            self.task.variable_name(),
            if (side == Side::Left) != is_mirrored { "-" } else { "" }
        )
    }

    /// A point in the user's terms, as in `x = 0.25`.
    pub(in crate::binders) fn place(&self, x: &Real) -> String {
        let p = x.length() + 64;
        let point = match &self.path {
            Some(Path { start, step }) => step.mul_real(x, p).add(start, p.max(Bits(128))),
            None => Complex::from(x.clone()),
        };
        format!("{} = {}", self.task.variable_name(), short_text(&point))
    }
}

fn whole_nodes(program: &Program, is_discrete: bool) -> Vec<bool> {
    let mut whole: Vec<bool> = Vec::with_capacity(program.nodes.len());
    for node in &program.nodes {
        whole.push(match Role::of(&node.op) {
            Role::Add | Role::Subtract | Role::Negate | Role::Multiply => {
                node.arguments.iter().all(|&it| whole[it])
            }
            _ if node.op == Op::Argument(0) => is_discrete,
            _ => node.op.as_number().is_some_and(|number| number.as_integer().is_some()),
        });
    }
    whole
}
