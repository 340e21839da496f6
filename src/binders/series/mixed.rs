//! A derivative or a coefficient in x of a function that also depends on an outer variable t, as a series in t.
//!
//! Let F(x, t) = Σ Fᵢⱼ·xⁱtʲ, with i from v on. Along the line t = λx it has a series in one variable, whose coefficient of
//! xᵐ is Σ F₍ₘ₋ⱼ₎ⱼ·λʲ. That is a polynomial in λ of degree m − v, so its values on enough lines give each Fᵢⱼ.
//!
//! This holds if F/xᵛ is analytic in both variables together, which no single line shows. So the first line also
//! follows how each node is made, and gives up where that does not prove it.

use num_bigint::BigInt;

use crate::ball::Bits;
use crate::binders::expander::{Expander, POLE, SeriesOrWhyNot};
use crate::binders::task::Task;
use crate::builtins::{ADD, DIVIDE, FACTORIAL, MULTIPLY, NEGATE, POWER, SUBTRACT};
use crate::error::{Error, ErrorKind};
use crate::exact::Rational;
use crate::graph::{Node, Op};
use crate::runtime::Stop;
use crate::series::{ExactLayer, NoSeries, Poly, Series};

/// The most lines. Each takes a whole expansion.
const MAX_LINES: i64 = 300;
const NOT_PROVED: Stop = Stop::Unproved("cannot prove that this is analytic in two variables together");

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
struct Surface<'a> {
    task: Task<'a>,
    /// The point of a derivative, if it moves.
    point: Option<Curve>,
    captured: Vec<Curve>,
}

/// The series in t of the term that `task` asks for.
pub(super) fn term(
    task: &Task,
    outer: &mut Expander,
    point: Option<&Series>,
    captured: &[Series],
) -> SeriesOrWhyNot {
    let k = task.order()?.ok_or(NoSeries::<Error>::TooWide)?;
    // Terms from tᶜᵒᵘⁿᵗ on change none of those before, so the arguments may go on as polynomials.
    let mut count = outer.calculus.terms;
    let mut curve = |series: &Series| {
        let (poly, known) = outer.calculus.regular(&series.clone().without_forms(), POLE)?;
        count = count.min(known);
        Ok::<_, NoSeries>(Curve { poly, is_constant: series.is_constant(), is_real: series.is_real() })
    };
    let moving_point = point.filter(|point| !point.is_constant()).map(&mut curve).transpose()?;
    let captured = captured.iter().map(curve).collect::<Result<_, _>>()?;
    let order = k + count as i64;
    // The weights below are about the factorial of the number of lines.
    let p = task.p + order.clamp(0, MAX_LINES) as u64 * (2 + Bits(order.unsigned_abs() + 1).log2());
    let along_reals = point.is_none_or(Series::is_real);
    let surface = Surface { task: Task { p, along_reals, ..*task }, point: moving_point, captured };

    let valuation = surface.valuation(order)?.min(k + 1);
    if valuation < 0 && point.is_some() {
        return Err(Error::from(NOT_PROVED).into());
    } else if order - valuation > MAX_LINES {
        return Err(Error::from(Stop::TooLong("a series in two variables is limited to 300 terms")).into());
    }
    let slopes: Vec<i64> =
        (0..(order - valuation).max(1)).map(|n| if n % 2 == 0 { -n / 2 } else { n / 2 + 1 }).collect();
    let (mut sum, mut is_real) = (Poly::default(), true);
    let mut calculus = surface.task.expander(p, count, ExactLayer::Off).calculus;
    for &slope in &slopes {
        let line =
            surface.line(slope, order, |expander, arguments| expander.run(&task.binding.body, arguments))?;
        let skipped = (k - line.start()).max(0) as usize;
        let terms = line.poly().moved(skipped..line.count().max(skipped), (line.start() - k).max(0) as usize);
        let weights = lagrange(&slopes, slope);
        let share = calculus.weighted(&terms, |j| weights.get(j as usize).cloned().unwrap_or(0.into()));
        sum = calculus.add(&sum, &share);
        is_real &= line.is_real();
    }
    if point.is_some() {
        let factorial = FACTORIAL.at(&mut calculus, &[&k.into()])?;
        sum = calculus.scale(&sum, factorial)?;
    }
    Ok(Series::new(0, &sum, count).real_if(is_real))
}

/// The coefficients of the polynomial that is 1 at `own`, and 0 at the other `points`.
fn lagrange(points: &[i64], own: i64) -> Vec<Rational> {
    let (mut product, mut at_own) = (vec![BigInt::from(1)], BigInt::from(1));
    for &other in points.iter().filter(|&&other| other != own) {
        product.insert(0, 0.into());
        for degree in 1..product.len() {
            let taken = &product[degree] * other;
            product[degree - 1] -= taken;
        }
        at_own *= own - other;
    }
    product.into_iter().map(|coefficient| Rational::new(coefficient, at_own.clone())).collect()
}

impl Surface<'_> {
    /// The series along t = `slope`·x, up to O(x^`order`), by way of `run`.
    fn line(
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
                    expander.calculus.along_reals = point.is_real;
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
    fn valuation(&self, order: i64) -> Result<i64, NoSeries<Error>> {
        let body = &self.task.binding.body;
        let mut proved = vec![Dependence::default(); body.nodes.len()];
        self.line(1, order, |expander, arguments| {
            expander.run_watched(body, arguments, &mut |expander, id, live, taken, value| {
                let (node, operands): (_, Vec<_>) =
                    (&body.nodes[id], live.iter().map(|&it| proved[it]).collect());
                let is_moving = match node.op {
                    Op::Argument(0) => self.point.is_some(),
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
                check_analytic(expander, node, taken)?;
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
/// operand may move so slowly that a branch point passes for none, as in √(x⁴).
fn check_analytic(expander: &mut Expander, node: &Node, taken: &[Series]) -> Result<(), NoSeries<Error>> {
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
