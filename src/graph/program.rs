//! The graph in the form that is planned and run.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use smallvec::SmallVec;

use crate::builtins::{Binder, Branches, Builtin, NTH_DIFF, Shape};
use crate::error::Span;
use crate::exact::Number;

/// A node's place in its program.
pub type NodeId = usize;

/// What a node does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// It is this number.
    Number(Arc<Number>),
    /// It is given from outside, at this place in a list.
    Argument(usize),
    /// It applies a row of the table.
    Builtin(&'static Builtin),
    /// It applies a row that takes a function.
    Bound(Arc<Binding>),
}

/// A call such as `solve(f, x, 1)`. The node's arguments are those after the variable, and then the values that the
/// function takes from outside.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Binding {
    /// What is called.
    pub row: &'static Builtin,
    /// The function. Its arguments are the variable, and then the values from outside.
    pub body: Arc<Program>,
    /// How many of the node's arguments are its own. A series inside another has the outer variable as its last.
    pub own: usize,
    /// Its own arguments that are the ends of a range, or the point of an expansion or a limit.
    pub ends: Vec<End>,
    /// How deeply such calls are nested, this one included.
    pub depth: u32,
}

/// What is known of an end or a point before it is evaluated.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum End {
    /// It takes nothing from outside, and this is its expression. So π is known as π.
    Closed(Program),
    /// It is the value at this place among those that the function takes from outside.
    Captured(usize),
    /// Only its value is given.
    Given,
    /// It is infinite, on this side of zero.
    Infinite(Side),
}

/// A direction along the real line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// Toward smaller numbers.
    Left,
    /// Toward larger ones.
    Right,
}

impl Side {
    /// −1 or 1.
    pub fn sign(self) -> i64 {
        if self == Self::Left { -1 } else { 1 }
    }
}

impl End {
    /// Its expression, if that is at hand.
    pub fn program(&self) -> Option<&Program> {
        if let Self::Closed(program) = self { Some(program) } else { None }
    }

    /// Its side, if it is infinite.
    pub fn infinite_side(&self) -> Option<Side> {
        if let Self::Infinite(side) = self { Some(*side) } else { None }
    }
}

impl Binding {
    /// What it does with the function.
    pub fn binder(&self) -> Binder {
        self.row.binder.unwrap_or(Binder::Solve)
    }

    /// Whether its function has a node whose time grows faster than the square of the bits.
    pub fn is_slow(&self) -> bool {
        self.body.nodes.iter().any(|node| node.op.cost() >= Builtin::SPECIAL_COST || node.op.is_slow())
    }

    /// The nodes of its function, with those of the functions inside counted many times.
    pub fn size(&self) -> u64 {
        let of_node =
            |node: &Node| if let Op::Bound(inner) = &node.op { inner.size().saturating_mul(16) } else { 1 };
        self.body.nodes.iter().map(of_node).fold(0, u64::saturating_add)
    }

    /// The derivative of this `order` of its function, which takes `captured` values from outside.
    pub fn derivative(&self, order: u8, captured: usize) -> Program {
        let span = self.body.nodes[self.body.root()].span.clone();
        let node = |op: Op, arguments| Node {
            op,
            arguments,
            shape: Shape::Complex,
            span: span.clone(),
            last_use: 0,
        };
        let call = Self {
            row: &NTH_DIFF,
            body: self.body.clone(),
            own: 2,
            ends: vec![End::Given],
            depth: self.depth,
        };
        let operands = [Op::Argument(0), Op::Number(Arc::new(order.into()))]
            .into_iter()
            .chain((1..=captured).map(Op::Argument));
        let mut nodes: Vec<Node> = operands.map(|op| node(op, SmallVec::new())).collect();
        nodes.push(node(Op::Bound(Arc::new(call)), (0..nodes.len()).collect()));
        Program::new(nodes)
    }

    /// Which of its own arguments is the point of an expansion.
    pub fn point_place(&self) -> Option<usize> {
        let place = self.row.parameters.iter().position(|&name| name == "a")?;
        self.binder().expands().then(|| place - 2)
    }

    /// Whether its value moves with the argument at `place`. A guess or a bracket does not move a zero.
    pub fn moves_with(&self, place: usize) -> bool {
        place >= self.own || self.point_place() == Some(place) || self.binder().covers_a_range()
    }
}

/// One distinct subexpression.
#[derive(Clone, Debug)]
pub struct Node {
    /// What it does.
    pub op: Op,
    /// Earlier nodes.
    pub arguments: SmallVec<[NodeId; 2]>,
    /// What is sure of its value.
    pub shape: Shape,
    /// Where it first stands in the statement.
    pub span: Span,
    /// The last node that takes it as an argument.
    pub last_use: NodeId,
}

impl Node {
    /// The argument whose value a conditional has, once `truth` tells whether its condition holds.
    pub fn chosen(&self, truth: impl FnOnce(NodeId) -> Option<bool>) -> Option<NodeId> {
        let branches = self.op.branches()?;
        Some(self.arguments[branches.place(truth(self.arguments[0])?)])
    }
}

/// Where a node stands does not matter to what it is.
impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        (&self.op, &self.arguments) == (&other.op, &other.arguments)
    }
}

impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.op, &self.arguments).hash(state);
    }
}

/// Nodes, each after its arguments. The last is the root, and every other is below it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Program {
    /// The nodes.
    pub nodes: Vec<Node>,
    /// The names of its first arguments.
    pub names: Vec<String>,
    /// Whether any node is a conditional, so that some may never be reached.
    pub has_conditions: bool,
}

impl Op {
    /// Its name in a plan.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Number(_) => "number",
            Self::Argument(_) => "argument",
            Self::Builtin(row) => row.name(),
            Self::Bound(binding) => binding.row.name(),
        }
    }

    /// Its value, if it is a number.
    pub fn as_number(&self) -> Option<&Number> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    /// What it picks from, if it is a conditional.
    pub fn branches(&self) -> Option<Branches> {
        if let Self::Builtin(row) = self { row.branches } else { None }
    }

    /// Whether it evaluates a function many times whose time grows faster than the square of the bits.
    pub fn is_slow(&self) -> bool {
        matches!(self, Self::Bound(binding) if binding.is_slow())
    }

    /// About how many products it costs.
    pub fn cost(&self) -> u32 {
        match self {
            Self::Number(_) | Self::Argument(_) => 0,
            Self::Builtin(row) => row.cost,
            Self::Bound(binding) => binding.row.cost,
        }
    }
}

impl Program {
    /// The program of these nodes. It sets the last use of each.
    pub(super) fn new(mut nodes: Vec<Node>) -> Self {
        for id in 0..nodes.len() {
            let (earlier, rest) = nodes.split_at_mut(id);
            rest[0].last_use = id;
            rest[0].arguments.iter().for_each(|&argument| earlier[argument].last_use = id);
        }
        let has_conditions = nodes.iter().any(|node| node.op.branches().is_some());
        Self { nodes, names: Vec::new(), has_conditions }
    }

    /// The program of those `nodes` that `root` needs.
    pub(super) fn pruned(mut nodes: Vec<Node>, root: NodeId) -> Self {
        const UNUSED: NodeId = NodeId::MAX;
        nodes.truncate(root + 1);
        let mut new_ids = SmallVec::<[NodeId; 32]>::from_elem(UNUSED, nodes.len());
        new_ids[root] = 0;
        for (id, node) in nodes.iter().enumerate().rev() {
            if new_ids[id] != UNUSED {
                node.arguments.iter().for_each(|&argument| new_ids[argument] = 0);
            }
        }
        let (mut id, mut kept) = (0, 0);
        nodes.retain_mut(|node| {
            let is_used = new_ids[id] != UNUSED;
            if is_used {
                node.arguments.iter_mut().for_each(|argument| *argument = new_ids[*argument]);
                new_ids[id] = kept;
                kept += 1;
            }
            id += 1;
            is_used
        });
        Self::new(nodes)
    }

    /// The program of one of its nodes.
    pub fn rooted_at(&self, id: NodeId) -> Self {
        Self::pruned(self.nodes[..=id].to_vec(), id)
    }

    /// The same program with another operation at one node. A number drops the node's arguments.
    pub fn with_op(&self, id: NodeId, op: Op) -> Self {
        let mut nodes = self.nodes.clone();
        if op.as_number().is_some() {
            nodes[id].arguments.clear();
        }
        nodes[id].op = op;
        Self::pruned(nodes, self.root())
    }

    /// The root's place.
    pub fn root(&self) -> NodeId {
        self.nodes.len() - 1
    }

    /// The value, if it folded.
    pub fn as_number(&self) -> Option<&Arc<Number>> {
        match &self.nodes[self.root()].op {
            Op::Number(number) => Some(number),
            _ => None,
        }
    }
}
