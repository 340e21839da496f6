//! A function F of a binder's own variable x and of an outer variable t, expanded along lines t = λx.
//!
//! No single line shows that F is analytic in both variables together: ∛(x³ + t³) has a series along each. So one line
//! also follows how each node is made, and gives up where that does not prove it.

use crate::ball::Bits;
use crate::binders::expander::{Expander, POLE, SeriesOrWhyNot};
use crate::binders::task::Task;
use crate::builtins::{ADD, DIVIDE, MULTIPLY, NEGATE, POWER, SUBTRACT};
use crate::error::{Error, ErrorKind};
use crate::exact::Rational;
use crate::graph::{Node, Op};
use crate::runtime::Stop;
use crate::series::{NoSeries, Poly, Series};

pub(super) const NOT_PROVED: Stop =
    Stop::Unproved("cannot prove that this is analytic in two variables together");
/// Any line will do for the proof. On this one, few differences of x and t vanish by chance.
const WATCHED_SLOPE: i64 = 37;

/// What is proved of a node: it is x^`valuation` times a function that is analytic in x and t together.
#[derive(Clone, Copy, Default)]
struct Dependence {
    /// Whether it may depend on t.
    is_mixed: bool,
    valuation: i64,
    /// Whether at x = 0 it has one value for all t.
    is_flat: bool,
}

/// An argument of the inner binder, as a function of t.
struct Curve {
    poly: Poly,
    is_constant: bool,
    is_real: bool,
}

/// The function and its arguments.
pub(in crate::binders) struct Surface<'a> {
    pub(super) task: Task<'a>,
    /// Where x starts, if not at the point that the task has for its expansion.
    point: Option<Curve>,
    captured: Vec<Curve>,
    /// How many terms in t the arguments have. Later ones change none of those, so they may go on as polynomials.
    pub(super) count: usize,
}

impl<'a> Surface<'a> {
    /// The function of `task`, with arguments that move with the variable of `outer`.
    pub(in crate::binders) fn new(
        task: &Task<'a>,
        outer: &Expander,
        point: Option<&Series>,
        captured: &[Series],
    ) -> Result<Self, NoSeries> {
        let mut count = outer.calculus.terms;
        let mut curve = |series: &Series| {
            let (poly, known) = outer.calculus.regular(&series.clone().without_forms(), POLE)?;
            count = count.min(known);
            Ok::<_, NoSeries>(Curve { poly, is_constant: series.is_constant(), is_real: series.is_real() })
        };
        // On a line both variables are real, or neither is.
        let along_reals = outer.calculus.along_reals && point.is_none_or(Series::is_real);
        let point = point.map(&mut curve).transpose()?;
        let captured = captured.iter().map(curve).collect::<Result<_, _>>()?;
        Ok(Self { task: Task { along_reals, ..*task }, point, captured, count })
    }

    /// Fails unless F is proved analytic in both variables together.
    pub(in crate::binders) fn check_analytic(&self) -> Result<(), NoSeries<Error>> {
        if self.valuation(1)? >= 0 { Ok(()) } else { Err(Error::from(NOT_PROVED).into()) }
    }

    /// The series along t = `slope`·x, up to O(x^`order`), by way of `run`.
    pub(super) fn line(
        &self,
        slope: i64,
        order: i64,
        mut run: impl FnMut(&mut Expander, &[Series]) -> SeriesOrWhyNot,
    ) -> SeriesOrWhyNot {
        let along = |curve: &Curve, expander: &mut Expander| {
            if curve.is_constant {
                return expander.calculus.fixed(curve.poly.clone());
            }
            let poly = expander.calculus.weighted(&curve.poly, |j| Rational::from(slope).pow(j as u64));
            Series::new(0, &poly, expander.calculus.terms).real_if(curve.is_real)
        };
        let series = self.task.expansion_by(order, |expander| {
            let variable = match &self.point {
                Some(point) => {
                    expander.calculus.along_reals = self.task.along_reals;
                    let (base, step) = (along(point, expander), expander.calculus.variable(&Poly::default()));
                    expander.calculus.sum(&base, &step)
                }
                None => self.task.variable(expander)?,
            };
            let captured = self.captured.iter().map(|curve| along(curve, expander));
            let arguments: Vec<Series> = std::iter::once(variable).chain(captured).collect();
            run(expander, &arguments)
        });
        match series {
            Ok(Some(series)) if series.order() >= order => Ok(series),
            Ok(None) => Err(NoSeries::TooWide),
            Err(error) if error.kind() != ErrorKind::NoValue => Err(error.into()),
            // One line may fail where the term itself has a series.
            _ => Err(Error::from(NOT_PROVED).into()),
        }
    }

    /// A v for which F/xᵛ is analytic.
    pub(super) fn valuation(&self, order: i64) -> Result<i64, NoSeries<Error>> {
        let body = &self.task.binding.body;
        let mut proved = vec![Dependence::default(); body.nodes.len()];
        self.line(WATCHED_SLOPE, order, |expander, arguments| {
            expander.run_watched(body, arguments, &mut |expander, id, live, taken, value| {
                let (node, operands): (_, Vec<_>) =
                    (&body.nodes[id], live.iter().map(|&it| proved[it]).collect());
                let is_moving = match node.op {
                    Op::Argument(0) => self.point.as_ref().is_some_and(|point| !point.is_constant),
                    Op::Argument(place) => !self.captured[place - 1].is_constant,
                    _ => false,
                };
                proved[id] = if is_moving {
                    Dependence { is_mixed: true, valuation: 0, is_flat: false }
                } else if operands.iter().any(|operand| operand.is_mixed) {
                    Dependence::of_mixed(expander, node, &operands, taken)?.sharpened(value)
                } else {
                    Dependence { is_mixed: false, valuation: value.start(), is_flat: value.start() >= 0 }
                };
                Ok(())
            })
        })?;
        Ok(proved[body.root()].valuation)
    }
}

impl Dependence {
    /// That of a node with an operand that depends on t. `taken` has the series of the operands on a line.
    fn of_mixed(
        expander: &mut Expander,
        node: &Node,
        operands: &[Self],
        taken: &[Series],
    ) -> Result<Self, NoSeries<Error>> {
        let all_flat = operands.iter().all(|operand| operand.is_flat);
        let least = operands.iter().map(|operand| operand.valuation).min().unwrap_or(0);
        // The division on the line shows that the divisor's first term is not zero. If that is its term in xᵛ, then the
        // analytic factor is not zero at the origin.
        let can_divide = |place: usize| taken[place].start() == operands[place].valuation;
        let whole_exponent = || {
            let exponent = taken[1].poly().coefficient(0, Bits::ROUGH).exact()?.to_words()?;
            (taken[1].is_constant() && exponent.1 == 1).then_some(exponent.0)
        };
        let (valuation, is_flat) = match node.op {
            Op::Builtin(row) if [&ADD, &SUBTRACT, &NEGATE].contains(&row) || row.branches.is_some() => {
                (least, all_flat)
            }
            Op::Builtin(row) if *row == MULTIPLY => (operands[0].valuation + operands[1].valuation, all_flat),
            Op::Builtin(row) if *row == DIVIDE && can_divide(1) => {
                (operands[0].valuation - operands[1].valuation, all_flat && operands[1].valuation == 0)
            }
            Op::Builtin(row)
                if *row == POWER && whole_exponent().is_some_and(|n| n >= 0 || can_divide(0)) =>
            {
                (operands[0].valuation.saturating_mul(whole_exponent().unwrap_or(0)), all_flat)
            }
            _ if least >= 0 => {
                check_each_operand(expander, node, taken)?;
                (0, all_flat)
            }
            _ => return Err(Error::from(NOT_PROVED).into()),
        };
        const FAR: i64 = 1 << 50;
        Ok(Self { is_mixed: true, valuation: valuation.clamp(-FAR, FAR), is_flat })
    }

    /// What is flat and zero on one line is zero all along x = 0, and so has a factor x.
    fn sharpened(self, value: &Series) -> Self {
        match self.valuation {
            ..0 => Self { is_flat: false, ..self },
            0 if self.is_flat && value.start() > 0 => Self { valuation: 1, ..self },
            0 => self,
            _ => Self { is_flat: true, ..self },
        }
    }
}

/// Fails unless a node is analytic in each operand alone, at the values that they have at the origin. On a line an
/// operand may move so slowly that a branch point passes for none, as in √(x⁴). The one row that passes this
/// and is not analytic in its operands together is aᵇ at a = 0, and that has no series on the line either.
fn check_each_operand(expander: &mut Expander, node: &Node, taken: &[Series]) -> Result<(), NoSeries<Error>> {
    let mut still = Vec::new();
    for operand in taken {
        still.push(expander.calculus.fixed(expander.constant(operand)?));
    }
    for place in (0..taken.len()).filter(|&place| !taken[place].is_constant()) {
        let mut operands = still.clone();
        let variable = expander.calculus.variable(&expander.constant(&taken[place])?);
        operands[place] = variable.real_if(taken[place].is_real());
        if expander.apply(&node.op, &operands, &[])?.start() < 0 {
            return Err(Error::from(NOT_PROVED).into());
        }
    }
    Ok(())
}
