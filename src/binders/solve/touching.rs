//! Zeros at which a function only touches the axis, or ends. No change of sign shows one, so it is found as the zero of
//! a *stand-in*: a factor of the function, the slope of a sine in it, or a derivative.

use super::equation::Problem;
use crate::ball::{Bits, Complex, Field};
use crate::binders::body::Body;
use crate::binders::polynomial::{PROVABLE_DEGREE, Ratio};
use crate::binders::task::Task;
use crate::builtins::{Builtin, COS, DIVIDE, MULTIPLY, NEGATE, POWER, SIN, SUBTRACT};
use crate::engine::Stages;
use crate::exact::{Number, Rational};
use crate::functions::rounding;
use crate::graph::{Binding, NodeId, Op, Program};
use crate::runtime::Outcome;
use crate::series::{ExactLayer, Poly};
use crate::zeros::{self, ProvedZero, Solver};

/// The most factors, or sines, that are tried.
const MAX_FACTORS: usize = 16;
/// The bits of a turning point at which the function's value there is judged, one after another.
const JUDGED_AT: [Bits; 3] = [Bits(400), Bits(1200), Bits(6000)];
/// A zero of even multiplicity is a simple one of the derivative of one of these orders.
const ORDERS: [u8; 4] = [1, 3, 5, 7];

/// What a function's zero is the zero of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StandIn {
    /// This node of the function.
    Factor(NodeId),
    /// The slope of this sine or cosine in the function, which is ±1 there.
    Crest(NodeId),
    /// Its derivative of this order.
    Derivative(u8),
}

/// What comes of a point where a function is very small.
pub(super) enum Touch {
    Zero(StandIn, Box<ProvedZero>),
    /// It turns in this ball, short of zero or past it.
    Miss(Complex),
    Unknown,
}

impl StandIn {
    /// The same call with this function.
    pub(super) fn binding(self, task: &Task) -> Binding {
        let body = match self {
            Self::Factor(node) => task.binding.body.rooted_at(node),
            Self::Crest(node) => {
                let wave = task.binding.body.rooted_at(node);
                let slope = if is_call_of(&wave.nodes[wave.root()].op, &SIN) { &COS } else { &SIN };
                wave.with_op(wave.root(), Op::Builtin(slope))
            }
            Self::Derivative(order) => task.binding.derivative(order, task.captured.len()),
        };
        Binding { body: body.into(), ends: Vec::new(), ..*task.binding }
    }
}

fn is_call_of(op: &Op, row: &Builtin) -> bool {
    matches!(op, Op::Builtin(called) if *called == row)
}

/// The nodes at whose zeros the root vanishes if it has a value, and which have no such nodes of their own.
fn factors(program: &Program) -> Vec<NodeId> {
    let number = |id: NodeId| program.nodes[id].op.as_number();
    let is_positive = |id: NodeId| number(id).and_then(Number::as_real).is_some_and(|x| x.sign().is_gt());
    let (mut factors, mut is_factor) = (Vec::new(), vec![false; program.nodes.len()]);
    is_factor[program.root()] = true;
    for (id, node) in program.nodes.iter().enumerate().rev() {
        let inner = match (&node.op, &node.arguments[..]) {
            _ if !is_factor[id] || number(id).is_some() => continue,
            (Op::Builtin(row), both) if **row == MULTIPLY => both,
            (Op::Builtin(row), [a, b]) if **row == SUBTRACT && number(*b).is_some_and(Number::is_zero) => {
                &[*a]
            }
            (Op::Builtin(row), [a, b]) if (**row == POWER || row.name() == "root") && is_positive(*b) => {
                &[*a]
            }
            (Op::Builtin(row), [a, ..]) if [&DIVIDE, &NEGATE].contains(row) => &[*a],
            (Op::Builtin(row), [a]) if ["sqrt", "cbrt", "abs"].contains(&row.name()) => &[*a],
            _ => &[],
        };
        inner.iter().for_each(|&argument| is_factor[argument] = true);
        factors.extend((inner.is_empty() && id != program.root()).then_some(id));
    }
    factors.truncate(MAX_FACTORS);
    factors
}

impl Body<'_> {
    /// Looks for a zero of a stand-in close to `near`, where the function is very small.
    pub(super) fn touch(&self, near: &Complex) -> Outcome<Touch> {
        for factor in factors(&self.task.binding.body).into_iter().map(StandIn::Factor) {
            if let Some(mut zero) = self.with(factor, self.task.p, |f| zeros::close_to(f, near))? {
                let ball = self.refined(factor, &mut zero, self.task.p)?;
                if self.value(&ball, None)?.0.is_finite() {
                    return Ok(Touch::Zero(factor, zero.into()));
                }
            }
        }
        let nodes = self.task.binding.body.nodes.iter().enumerate();
        let waves = nodes.filter(|(_, node)| is_call_of(&node.op, &SIN) || is_call_of(&node.op, &COS));
        for (wave, _) in waves.take(MAX_FACTORS) {
            let crest = StandIn::Crest(wave);
            if let Some(mut zero) = self.with(crest, self.task.p, |f| zeros::close_to(f, near))?
                && self.vanishes_at_crest(wave, &self.refined(crest, &mut zero, self.task.p)?)?
            {
                return Ok(Touch::Zero(crest, zero.into()));
            }
        }
        for order in ORDERS {
            match self.with(StandIn::Derivative(order), self.task.p, |f| zeros::close_to(f, near))? {
                Some(ProvedZero::Crossing(_)) => {}
                Some(turn) => return self.judge(order, turn),
                None => break,
            }
        }
        Ok(Touch::Unknown)
    }

    /// Whether the function vanishes all over `ball` once the sine or cosine at `wave` is replaced by its value at a crest
    /// in that ball.
    fn vanishes_at_crest(&self, wave: NodeId, ball: &Complex) -> Outcome<bool> {
        let (mut expander, body) = (self.expander(self.task.p, 1, ExactLayer::On), &self.task.binding.body);
        let point = expander.calculus.fixed(Poly::of_balls(vec![ball.clone()]));
        let arguments = expander.arguments(point, self.task.captured);
        let Ok(height) = expander.run(&body.rooted_at(wave), &arguments) else { return Ok(false) };
        let Some(sign) = rounding::sign(&expander.calculus.leading(&height).re) else { return Ok(false) };
        let level = body.with_op(wave, Op::Number(Number::from(sign as i64).into()));
        Ok(expander.run(&level, &arguments).is_ok_and(|value| value.is_zero()))
    }

    /// Whether a zero of the derivative of this `order` is one of the function.
    fn judge(&self, order: u8, mut turn: ProvedZero) -> Outcome<Touch> {
        for p in JUDGED_AT {
            let ball = self.refined(StandIn::Derivative(order), &mut turn, p)?;
            match self.vanishes_at_turn(order, &ball, p)? {
                Some(true) => return Ok(Touch::Zero(StandIn::Derivative(order), turn.into())),
                Some(false) => return Ok(Touch::Miss(ball)),
                None => {}
            }
        }
        Ok(Touch::Unknown)
    }

    /// What `work` makes of a stand-in, at `p` bits.
    fn with<T>(&self, stand_in: StandIn, p: Bits, work: impl FnOnce(&mut Problem) -> T) -> T {
        let binding = stand_in.binding(&self.task);
        let body = Body::new(Task { binding: &binding, p, ..self.task }, Stages::Planner);
        work(&mut Problem::new(body, &mut Vec::new()))
    }

    fn refined(&self, stand_in: StandIn, zero: &mut ProvedZero, p: Bits) -> Outcome<Complex> {
        Ok(self.with(stand_in, p, |f| zeros::refine(f, zero, p, Solver::Auto))?.ball)
    }

    /// Whether the function vanishes at a zero of a derivative that lies in `turn`, if that can be proved either way.
    fn vanishes_at_turn(&self, order: u8, turn: &Complex, p: Bits) -> Outcome<Option<bool>> {
        let mut expander = self.expander(p, 1, ExactLayer::On);
        let arguments = expander.arguments(expander.calculus.fixed(0), self.task.captured);
        let slope = Ratio::of(&mut expander, &self.task.binding.body, &arguments, PROVABLE_DEGREE).and_then(
            |ratio| (0..order).try_fold(ratio, |ratio, _| ratio.derivative(&mut expander.calculus)),
        );
        let form = slope.and_then(|slope| slope.zero(&mut expander.calculus, turn));
        let point = expander.calculus.constant(turn.clone(), form);
        let Some((value, _)) = self.series(&mut expander, |calculus| calculus.fixed(point))? else {
            return Ok(None);
        };
        let value = value.coefficient(0, p);
        let is_zero = value.parts.iter().all(|part| part.as_ref().is_some_and(Rational::is_zero));
        Ok((is_zero || !value.ball.may_be_zero()).then_some(is_zero))
    }
}
