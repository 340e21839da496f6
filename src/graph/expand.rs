//! Runs a definition's steps, with those of the definitions that it uses, to build the graph.

use std::sync::Arc;

use foldhash::HashMap;
use petgraph::graph::NodeIndex;
use smallvec::SmallVec;

use super::dag::{Arguments, Dag};
use super::definition::Step;
use super::{Binding, Definition, Node, Op, Program};
use crate::builtins::Builtin;
use crate::error::{Error, ErrorKind, Span};
use crate::exact::{Number, SizeLimit};
use crate::runtime::{Context, Stop};
use crate::syntax::MAX_NODES;

/// What folding may spend on one statement, in units of about a nanosecond.
const FOLDING_BUDGET: u64 = 1 << 30;
/// Each level of nested solves multiplies the work, and takes stack.
const MAX_DEPTH: u32 = 4;
/// The size limit once the budget is spent.
const SMALL_SIZE_LIMIT: SizeLimit = SizeLimit(512);

/// What may be done with exact values at compile time.
#[derive(Clone, Copy, Debug)]
pub struct Folding {
    /// Whether to fold at all.
    pub enabled: bool,
    /// Whether a value that is not real is an error.
    pub real: bool,
}

impl Folding {
    /// Why such a value is an error.
    pub const NOT_REAL: Stop = Stop::NoValue("this is not a real number");
}

/// A number stays off the graph until a node needs it, so that what folds leaves nothing behind.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Value {
    Exact(Arc<Number>),
    Node(NodeIndex),
}

type Values = SmallVec<[Value; 2]>;

/// A definition in the middle of its steps.
struct Frame<'a> {
    definition: &'a Definition,
    arguments: Values,
    variables: Vec<NodeIndex>,
    next: usize,
}

struct Expansion<'a> {
    dag: Dag,
    stack: Vec<Value>,
    folding: Folding,
    context: &'a Context<'a>,
    budget: u64,
}

/// The program of a definition. Its parameters, if it has any, become the program's arguments.
pub fn compile(definition: &Definition, folding: Folding, context: &Context) -> Result<Program, Error> {
    let mut expansion =
        Expansion { dag: Dag::default(), stack: Vec::new(), folding, context, budget: FOLDING_BUDGET };
    let mut span = definition.steps.last().map_or(0..0, |step| step.1.clone());
    let arguments = (0..definition.arity.unwrap_or(0))
        .map(|place| Value::Node(expansion.dag.node(Op::Argument(place), Arguments::new(), &span)))
        .collect();
    let mut frames = vec![Frame { definition, arguments, variables: Vec::new(), next: 0 }];
    let (mut expanded, mut steps) = (HashMap::<(*const Definition, Values), Value>::default(), 0);
    while let (depth, Some(frame)) = (frames.len(), frames.last_mut()) {
        let Some((step, place)) = frame.definition.steps.get(frame.next) else {
            let key = (std::ptr::from_ref(frame.definition), std::mem::take(&mut frame.arguments));
            expanded.extend(expansion.stack.last().map(|value| (key, value.clone())));
            frames.pop();
            continue;
        };
        frame.next += 1;
        if depth == 1 {
            span = place.clone();
        }
        match step {
            Step::Number(number) => expansion.stack.push(Value::Exact(number.clone())),
            Step::Parameter(place) => expansion.stack.push(frame.arguments[*place].clone()),
            Step::Builtin(row) => {
                expansion.apply(row, &span).map_err(|stop| Error::from(stop).at(span.clone()))?
            }
            Step::Bind => frame.variables.push(expansion.dag.variable(&span)),
            Step::Variable(place) => expansion.stack.push(Value::Node(frame.variables[*place])),
            Step::Close(row, name, own) => {
                let variable = frame.variables.pop().unwrap_or_default();
                steps += expansion
                    .close(row, (variable, name), *own, &span)
                    .map_err(|stop| Error::from(stop).at(span.clone()))?;
            }
            Step::Use(used) => {
                let key = (Arc::as_ptr(used), expansion.take(used.arity.unwrap_or(0)));
                match expanded.get(&key) {
                    Some(value) => expansion.stack.push(value.clone()),
                    None => frames.push(Frame {
                        definition: used,
                        arguments: key.1,
                        variables: Vec::new(),
                        next: 0,
                    }),
                }
            }
        }
        steps += 1;
        if steps > MAX_NODES {
            return Err(Error::new(ErrorKind::Limit, "this expands to more than 10 million nodes").at(span));
        }
    }
    drop(expanded);
    let root = expansion.stack.pop().unwrap_or_else(|| Value::Exact(Arc::new(0.into())));
    let root = expansion.node(root, &span);
    Ok(expansion.dag.into_program(root))
}

impl Expansion<'_> {
    fn node(&mut self, value: Value, span: &Span) -> NodeIndex {
        match value {
            Value::Exact(number) => self.dag.node(Op::Number(number), Arguments::new(), span),
            Value::Node(node) => node,
        }
    }

    fn take(&mut self, count: usize) -> Values {
        self.stack.drain(self.stack.len() - count..).collect()
    }

    fn apply(&mut self, row: &'static Builtin, span: &Span) -> Result<(), Stop> {
        self.context.check()?;
        let values = self.take(row.parameters.len());
        let value = match self.fold(row, &values)? {
            Some(number) if self.folding.real && number.as_real().is_none() => return Err(Folding::NOT_REAL),
            Some(number) => Value::Exact(Arc::new(number)),
            None => {
                let arguments = values.into_iter().map(|value| self.node(value, span)).collect();
                let node = self.dag.node(Op::Builtin(row), arguments, span);
                match self.dag.op(node) {
                    Op::Number(number) => Value::Exact(number.clone()),
                    _ => Value::Node(node),
                }
            }
        };
        self.stack.push(value);
        Ok(())
    }

    /// Makes the node of a row that takes a function, and returns how many nodes that copied.
    fn close(
        &mut self,
        row: &'static Builtin,
        (variable, name): (NodeIndex, &str),
        own: usize,
        span: &Span,
    ) -> Result<usize, Stop> {
        let mut arguments: Arguments =
            self.take(own + 1).into_iter().map(|value| self.node(value, span)).collect();
        let (mut body, captured) = self.dag.function(arguments.remove(0), variable);
        body.names.push(name.to_owned());
        let point = Binding::point_place_of(row).and_then(|place| self.dag.closed(arguments[place]));
        let depth_of = |node: &Node| if let Op::Bound(inner) = &node.op { inner.depth } else { 0 };
        let (depth, size) = (1 + body.nodes.iter().map(depth_of).max().unwrap_or(0), body.nodes.len());
        if depth > MAX_DEPTH {
            return Err(Stop::TooLong("solve and series nest no more than four deep"));
        }
        let copied = size + point.as_ref().map_or(0, |point| point.nodes.len());
        arguments.extend(captured);
        let node =
            self.dag.node(Op::Bound(Arc::new(Binding { row, body, own, point, depth })), arguments, span);
        self.stack.push(Value::Node(node));
        Ok(copied)
    }

    fn fold(&mut self, row: &Builtin, values: &[Value]) -> Result<Option<Number>, Stop> {
        let numbers: Option<SmallVec<[&Number; 2]>> = values
            .iter()
            .map(|value| if let Value::Exact(number) = value { Some(&**number) } else { None })
            .collect();
        let Some(numbers) = numbers.filter(|_| self.folding.enabled) else { return Ok(None) };
        let folded = row.fold(
            &numbers,
            if self.budget > 0 { SizeLimit::USUAL } else { SMALL_SIZE_LIMIT },
            self.context,
        )?;
        // A gcd takes the product of the lengths, and anything else about their sum.
        let words = |number: &Number| number.size() / 64;
        let shorter = numbers.iter().map(|number| words(number)).min().unwrap_or(0);
        let longer = numbers.iter().copied().chain(&folded).map(words).max().unwrap_or(0);
        self.budget = self.budget.saturating_sub(longer * (16 + 2 * shorter));
        Ok(folded)
    }
}
