//! The order in which nodes run. In a program with conditions it depends on their values.

use super::program::{NodeId, Program};

/// The nodes that the root needs, each after its arguments. A conditional needs its condition, and then the one argument
/// that the condition picks.
#[derive(Debug)]
pub struct Walk<'a> {
    program: &'a Program,
    /// The nodes that wait for their arguments, each with how many of those it has asked for.
    waiting: Vec<(NodeId, usize)>,
    is_visited: Vec<bool>,
    /// The next node of a program with no conditions, whose nodes are all needed.
    next: NodeId,
}

impl<'a> Walk<'a> {
    /// A walk from the start.
    pub fn new(program: &'a Program) -> Self {
        let mut walk = Self { program, waiting: Vec::new(), is_visited: Vec::new(), next: 0 };
        if program.has_conditions {
            walk.waiting.push((program.root(), 0));
            walk.is_visited = vec![false; program.nodes.len()];
        }
        walk
    }

    /// The next node. `truth` tells whether a condition that has been visited holds, if that is decided.
    pub fn next(&mut self, truth: impl Fn(NodeId) -> Option<bool>) -> Option<NodeId> {
        if !self.program.has_conditions {
            self.next += 1;
            return Some(self.next - 1).filter(|&id| id < self.program.nodes.len());
        }
        loop {
            let (id, asked) = self.waiting.pop()?;
            let node = &self.program.nodes[id];
            let argument = match (node.op.branches(), asked) {
                (None, _) | (_, 0) => node.arguments.get(asked).copied(),
                (_, 1) => node.chosen(&truth),
                _ => None,
            };
            let Some(argument) = argument else { return Some(id) };
            self.waiting.push((id, asked + 1));
            if !std::mem::replace(&mut self.is_visited[argument], true) {
                self.waiting.push((argument, 0));
            }
        }
    }
}
