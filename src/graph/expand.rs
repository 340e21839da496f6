//! Runs a definition's steps, with those of the definitions that it uses, to build the graph.

use std::sync::Arc;

use foldhash::HashMap;
use smallvec::SmallVec;

use super::dag::{Arguments, Dag};
use super::definition::Step;
use super::{Binding, Definition, End, Kind, Node, NodeId, Op, Program};
use crate::builtins::{Binder, Builtin, Piece};
use crate::error::{Error, ErrorKind, Span};
use crate::exact::{Number, SizeLimit};
use crate::runtime::{Algorithms, ConstantStore, Context, Interrupts, Stop};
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
    Node(NodeId),
}

type Values = SmallVec<[Value; 2]>;

/// A definition in the middle of its steps.
struct Frame<'a> {
    definition: &'a Definition,
    arguments: Values,
    variables: Vec<NodeId>,
    next: usize,
}

struct Expansion<'a> {
    dag: Dag,
    stack: SmallVec<[Value; 8]>,
    folding: Folding,
    context: &'a Context<'a>,
    budget: u64,
    /// The first value that folding showed not to exist. That is no error where a condition keeps it from being reached.
    missing: Option<Error>,
    has_conditions: bool,
}

/// The program of a definition. Its parameters, if it has any, become the program's arguments.
pub fn compile(definition: &Definition, folding: Folding, context: &Context) -> Result<Program, Error> {
    let mut expansion = Expansion {
        dag: Dag::new(),
        stack: SmallVec::new(),
        folding,
        context,
        budget: FOLDING_BUDGET,
        missing: None,
        has_conditions: false,
    };
    let root = expansion.run(definition);
    match expansion.missing {
        Some(error) if !expansion.has_conditions => Err(error),
        _ => Ok(expansion.dag.into_program(root?)),
    }
}

impl Definition {
    /// The same as one number, if it is arithmetic on numbers at hand. So a counter that is raised again and again does
    /// not grow.
    pub fn folded(self: Arc<Self>) -> Arc<Self> {
        if self.kind != Kind::Number || self.as_number().is_some() || !self.is_shallow() {
            return self;
        }
        let (constants, interrupts) = (ConstantStore::default(), Interrupts::default());
        let context = Context::new(Algorithms::Auto, &constants, &interrupts);
        let program = compile(&self, Folding { enabled: true, real: false }, &context).ok();
        program
            .as_ref()
            .and_then(Program::as_number)
            .map_or(self, |number| Arc::new(Self::number(number.clone())))
    }
}

impl Expansion<'_> {
    /// Takes all the steps, and returns the root.
    fn run(&mut self, definition: &Definition) -> Result<NodeId, Error> {
        let mut span = definition.steps.last().map_or(0..0, |step| step.1.clone());
        let arguments = (0..definition.arity.unwrap_or(0))
            .map(|place| Value::Node(self.dag.node(Op::Argument(place), Arguments::new(), &span)))
            .collect();
        let mut frames = SmallVec::<[Frame; 2]>::new();
        frames.push(Frame { definition, arguments, variables: Vec::new(), next: 0 });
        let (mut expanded, mut steps) = (HashMap::<(*const Definition, Values), Value>::default(), 0);
        while let (depth, Some(frame)) = (frames.len(), frames.last_mut()) {
            let Some((step, place)) = frame.definition.steps.get(frame.next) else {
                let key = (std::ptr::from_ref(frame.definition), std::mem::take(&mut frame.arguments));
                expanded.extend(self.stack.last().filter(|_| depth > 1).map(|value| (key, value.clone())));
                frames.pop();
                continue;
            };
            frame.next += 1;
            if depth == 1 {
                span = place.clone();
            }
            match step {
                Step::Number(number) => self.stack.push(Value::Exact(number.clone())),
                Step::Parameter(place) => self.stack.push(frame.arguments[*place].clone()),
                Step::Builtin(row) => {
                    self.apply(row, &span).map_err(|stop| Error::from(stop).at(span.clone()))?
                }
                Step::Bind => frame.variables.push(self.dag.variable(&span)),
                Step::Variable(place) => self.stack.push(Value::Node(frame.variables[*place])),
                Step::Close(row, name, own) => {
                    let variable = frame.variables.pop().unwrap_or_default();
                    steps += self
                        .close(row, (variable, name), *own, &span)
                        .map_err(|stop| Error::from(stop).at(span.clone()))?;
                }
                Step::Use(used) => {
                    let key = (Arc::as_ptr(used), self.take(used.arity.unwrap_or(0)));
                    match expanded.get(&key) {
                        Some(value) => self.stack.push(value.clone()),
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
                return Err(
                    Error::new(ErrorKind::Limit, "this expands to more than 10 million nodes").at(span)
                );
            }
        }
        let root = self.stack.pop().unwrap_or_else(|| Value::Exact(Arc::new(0.into())));
        Ok(self.node(root, &span))
    }

    fn node(&mut self, value: Value, span: &Span) -> NodeId {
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
        if !row.recipe.is_empty() {
            return self.write_out(row.recipe, &values, span);
        }
        self.has_conditions |= row.branches.is_some();
        if let (Some(branches), Some(Value::Exact(truth))) = (row.branches, values.first()) {
            self.stack.push(values[branches.place(!truth.is_zero())].clone());
            return Ok(());
        }
        let folded = match self.fold(row, &values) {
            Err(stop @ (Stop::NoValue(_) | Stop::Overflow | Stop::TooLong(_))) => {
                self.missing.get_or_insert_with(|| Error::from(stop).at(span.clone()));
                None
            }
            folded => folded?,
        };
        let value = match folded {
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

    /// Applies the formula that a row stands for.
    fn write_out(&mut self, recipe: &[Piece], arguments: &[Value], span: &Span) -> Result<(), Stop> {
        for &piece in recipe {
            match piece {
                Piece::Argument(place) => self.stack.push(arguments[place].clone()),
                Piece::Integer(value) => self.stack.push(Value::Exact(Arc::new(value.into()))),
                Piece::Row(row) => self.apply(row, span)?,
            }
        }
        Ok(())
    }

    /// Makes the node of a row that takes a function, and returns how many nodes that copied.
    fn close(
        &mut self,
        row: &'static Builtin,
        (variable, name): (NodeId, &str),
        own: usize,
        span: &Span,
    ) -> Result<usize, Stop> {
        let mut arguments: Arguments =
            self.take(own + 1).into_iter().map(|value| self.node(value, span)).collect();
        let (mut body, captured) = self.dag.function(arguments.remove(0), variable);
        body.names.push(name.to_owned());
        let end = |(&argument, &name): (&NodeId, &&str)| {
            matches!(name, "a" | "b").then(|| self.dag.end(argument, &captured))
        };
        let ends: Vec<End> = match row.binder {
            Some(Binder::Solve) => Vec::new(),
            _ => arguments.iter().zip(&row.parameters[2..]).filter_map(end).collect(),
        };
        let depth_of = |node: &Node| if let Op::Bound(inner) = &node.op { inner.depth } else { 0 };
        let (depth, size) = (1 + body.nodes.iter().map(depth_of).max().unwrap_or(0), body.nodes.len());
        if depth > MAX_DEPTH {
            return Err(Stop::TooLong("calls that name a variable nest no more than four deep"));
        }
        let copied = size + ends.iter().filter_map(End::program).map(|end| end.nodes.len()).sum::<usize>();
        arguments.extend(captured);
        let node = self.dag.node(
            Op::Bound(Arc::new(Binding { row, body: Arc::new(body), own, ends, depth })),
            arguments,
            span,
        );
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
        let is_refused =
            self.folding.real && folded.as_ref().is_some_and(|number| number.as_real().is_none());
        if is_refused { Err(Folding::NOT_REAL) } else { Ok(folded) }
    }
}
