//! The graph while it is built.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use smallvec::SmallVec;

use super::{End, Node, NodeId, Op, Program, Side};
use crate::builtins::{EXP, INFINITY, LOG, NEGATE, Shape};
use crate::error::Span;

pub(super) type Arguments = SmallVec<[NodeId; 2]>;

/// Up to this many nodes, looking at each is faster than hashing.
const FEW: usize = 16;

/// Nodes, each after its arguments, and no two alike.
#[derive(Debug)]
pub(super) struct Dag {
    nodes: Vec<Node>,
    /// The latest variable that each node depends on. A search for a zero counts as the earliest there can be, since a
    /// function should take its result from outside and not repeat it.
    variables: SmallVec<[Option<u32>; FEW]>,
    /// The nodes after the first [`FEW`].
    index: HashTable<NodeId>,
    hasher: RandomState,
}

impl Dag {
    pub(super) fn new() -> Self {
        Self {
            nodes: Vec::with_capacity(FEW / 2),
            variables: SmallVec::new(),
            index: HashTable::new(),
            hasher: RandomState::default(),
        }
    }

    pub(super) fn op(&self, node: NodeId) -> &Op {
        &self.nodes[node].op
    }

    /// Whether a node depends on any variable.
    pub(super) fn has_variable(&self, node: NodeId) -> bool {
        self.variables[node].is_some()
    }

    /// The node for `op`, which is new unless there is one.
    pub(super) fn node(&mut self, op: Op, arguments: Arguments, span: &Span) -> NodeId {
        // log undoes exp on the reals, which spares an exponential that may be past the range.
        if op == Op::Builtin(&LOG) && *self.op(arguments[0]) == Op::Builtin(&EXP) {
            let inner = self.nodes[arguments[0]].arguments[0];
            if self.nodes[inner].shape <= Shape::Real {
                return inner;
            }
        }
        let (id, shape) = (self.nodes.len(), self.shape(&op, &arguments));
        let node = Node { op, arguments, shape, span: span.clone(), last_use: id };
        if let Some(known) = self.nodes.iter().take(FEW).position(|known| *known == node) {
            return known;
        } else if id >= FEW {
            let hash = self.hasher.hash_one(&node);
            if let Some(&known) = self.index.find(hash, |&known| self.nodes[known] == node) {
                return known;
            }
            self.index.insert_unique(hash, id, |&known| self.hasher.hash_one(&self.nodes[known]));
        }
        let own = match node.op {
            Op::Argument(_) => Some(id as u32 + 1),
            Op::Bound(_) => Some(0),
            _ => None,
        };
        self.variables.push(node.arguments.iter().map(|&x| self.variables[x]).fold(own, Option::max));
        self.nodes.push(node);
        id
    }

    fn shape(&self, op: &Op, arguments: &[NodeId]) -> Shape {
        match op {
            Op::Number(number) if number.as_integer().is_some() => Shape::Integer,
            Op::Number(number) if number.as_real().is_some() => Shape::Real,
            Op::Number(_) | Op::Argument(_) | Op::Bound(_) => Shape::Complex,
            Op::Builtin(row) => {
                row.shape(arguments.iter().map(|&x| self.nodes[x].shape).max().unwrap_or(Shape::Real))
            }
        }
    }

    /// A variable that is like no other.
    pub(super) fn variable(&mut self, span: &Span) -> NodeId {
        self.node(Op::Argument(usize::MAX - self.nodes.len()), Arguments::new(), span)
    }

    /// What is known of a node that stands as an end or a point, for a function that has `captured` some.
    pub(super) fn end(&self, root: NodeId, captured: &[NodeId]) -> End {
        let (mut inner, mut is_negated) = (root, false);
        while *self.op(inner) == Op::Builtin(&NEGATE) {
            (inner, is_negated) = (self.nodes[inner].arguments[0], !is_negated);
        }
        match (*self.op(inner) == Op::Builtin(&INFINITY), is_negated) {
            (true, false) => End::Infinite(Side::Right),
            (true, true) => End::Infinite(Side::Left),
            _ if self.variables[root].is_none() => End::Closed(self.function(root, root).0),
            _ => captured.iter().position(|&node| node == root).map_or(End::Given, End::Captured),
        }
    }

    /// `root` as a function of `variable`, the latest one, and the nodes that it takes from outside.
    ///
    /// What is taken from outside is evaluated before the function is. So a node that only a condition may reach stays
    /// inside, since it need not have a value.
    pub(super) fn function(&self, root: NodeId, variable: NodeId) -> (Program, Vec<NodeId>) {
        let is_outer =
            |node: NodeId| self.variables[node].is_some_and(|own| Some(own) != self.variables[variable]);
        let always_reached = self.below(root, |node| match self.nodes[node].op.branches() {
            _ if is_outer(node) => &[],
            Some(_) => &self.nodes[node].arguments[..1],
            None => &self.nodes[node].arguments,
        });
        let is_taken = |node: NodeId| {
            is_outer(node) && (always_reached.contains(&node) || matches!(self.op(node), Op::Argument(_)))
        };
        let needed = self.below(root, |node| if is_taken(node) { &[] } else { &self.nodes[node].arguments });
        let order: Vec<NodeId> = needed.into_iter().collect();
        let mut captured = Vec::new();
        let copy = |&id: &NodeId| {
            let node = &self.nodes[id];
            let place = if is_taken(id) {
                captured.push(id);
                captured.len()
            } else if id == variable && self.variables[id].is_some() {
                0
            } else {
                let arguments = node.arguments.iter().map(|&x| order.partition_point(|&y| y < x)).collect();
                return Node { arguments, ..node.clone() };
            };
            Node { op: Op::Argument(place), arguments: Arguments::new(), ..node.clone() }
        };
        (Program::new(order.iter().map(copy).collect()), captured)
    }

    /// `root`, and all that `arguments` leads to from there.
    fn below<'a>(&self, root: NodeId, arguments: impl Fn(NodeId) -> &'a [NodeId]) -> BTreeSet<NodeId> {
        let (mut found, mut waiting) = (BTreeSet::from([root]), vec![root]);
        while let Some(node) = waiting.pop() {
            waiting.extend(arguments(node).iter().filter(|&&argument| found.insert(argument)));
        }
        found
    }

    /// The nodes that `root` needs.
    pub(super) fn into_program(self, root: NodeId) -> Program {
        Program::pruned(self.nodes, root)
    }
}
