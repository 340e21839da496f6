//! Builds a program from others.

use std::sync::Arc;

use num_traits::ToPrimitive;

use super::dag::{Arguments, Dag};
use super::{Binding, Node, NodeId, Op, Program};
use crate::builtins::{ADD, Binder, Builtin, MULTIPLY};
use crate::error::Span;
use crate::exact::Number;

/// The most nodes that short sums and products are written out in.
const WRITTEN_OUT: usize = 40_000;

/// Gives the formula that is to stand for a row, if there is one. It may use other rows that have formulas.
pub type Formulas = fn(&'static Builtin, &[&Op]) -> Option<&'static Program>;

/// A program in the making. Equal subexpressions become one node.
#[derive(Debug)]
pub struct Rewriter {
    dag: Dag,
    formulas: Formulas,
    /// The nodes that sums and products may still take.
    room: usize,
}

impl Rewriter {
    /// A start, and the nodes of `count` arguments.
    pub fn new(count: usize, span: &Span) -> (Self, Vec<NodeId>) {
        let mut dag = Dag::new();
        let arguments =
            (0..count).map(|place| dag.node(Op::Argument(place), Arguments::new(), span)).collect();
        (Self { dag, formulas: |_, _| None, room: 0 }, arguments)
    }

    /// The same for copies that write out `formulas` wherever an argument is used, and short sums and products too.
    pub fn writing_out(self, formulas: Formulas) -> Self {
        Self { formulas, room: WRITTEN_OUT, ..self }
    }

    /// A number.
    pub fn number(&mut self, number: Number, span: &Span) -> NodeId {
        self.dag.node(Op::Number(Arc::new(number)), Arguments::new(), span)
    }

    /// `row` of earlier nodes.
    pub fn apply(&mut self, row: &'static Builtin, arguments: &[NodeId], span: &Span) -> NodeId {
        self.dag.node(Op::Builtin(row), Arguments::from_slice(arguments), span)
    }

    /// The root of a copy of `program`, with `arguments` in place of its own.
    pub fn copy(&mut self, program: &Program, arguments: &[NodeId]) -> NodeId {
        self.copy_at(program, arguments, None)
    }

    /// The nodes of a formula stand `at` the call that it is for.
    fn copy_at(&mut self, program: &Program, arguments: &[NodeId], at: Option<&Span>) -> NodeId {
        let mut copies = Vec::with_capacity(program.nodes.len());
        for Node { op, arguments: own, span, .. } in &program.nodes {
            let (operands, span): (Arguments, _) =
                (own.iter().map(|&it| copies[it]).collect(), at.unwrap_or(span));
            let written = match op {
                Op::Argument(place) => Some(arguments[*place]),
                Op::Builtin(row) => self.formula(row, &operands, span),
                Op::Bound(binding) => self.term_by_term(binding, &operands, span),
                Op::Number(_) => None,
            };
            copies.push(written.unwrap_or_else(|| self.dag.node(op.clone(), operands, span)));
        }
        copies[program.root()]
    }

    fn formula(&mut self, row: &'static Builtin, operands: &[NodeId], span: &Span) -> Option<NodeId> {
        operands.iter().any(|&operand| self.dag.has_variable(operand)).then_some(())?;
        let ops: Vec<&Op> = operands.iter().map(|&operand| self.dag.op(operand)).collect();
        (self.formulas)(row, &ops).map(|formula| self.copy_at(formula, operands, Some(span)))
    }

    fn term_by_term(&mut self, binding: &Binding, operands: &[NodeId], span: &Span) -> Option<NodeId> {
        let row = match binding.binder() {
            Binder::Sum => &ADD,
            Binder::Product => &MULTIPLY,
            _ => return None,
        };
        let end =
            |place: usize| self.dag.op(operands[place]).as_number()?.as_integer()?.to_i32().map(i64::from);
        let (first, last) = (end(0)?, end(1)?);
        let count = usize::try_from(last - first + 1).ok().filter(|&count| count > 0)?;
        self.room = self.room.checked_sub(count.checked_mul(binding.body.nodes.len())?)?;
        let term = |k: i64| {
            let index = self.number(k.into(), span);
            self.copy(&binding.body, &[&[index], &operands[2..]].concat())
        };
        let mut parts: Vec<NodeId> = (first..=last).map(term).collect();
        // A balanced tree keeps the operands of each step alike in size.
        while parts.len() > 1 {
            let join = |pair: &[NodeId]| if pair.len() == 2 { self.apply(row, pair, span) } else { pair[0] };
            parts = parts.chunks(2).map(join).collect();
        }
        parts.pop()
    }

    /// The program of `root`, whose arguments have these `names`.
    pub fn finish(self, root: NodeId, names: &[String]) -> Program {
        Program { names: names.to_vec(), ..self.dag.into_program(root) }
    }
}

impl Program {
    /// For each node, whether it depends on an argument that `moves`.
    pub fn dependence(&self, moves: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut depends: Vec<bool> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let is_source = matches!(node.op, Op::Argument(place) if moves(place));
            depends.push(is_source || node.arguments.iter().any(|&argument| depends[argument]));
        }
        depends
    }
}
