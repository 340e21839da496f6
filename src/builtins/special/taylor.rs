//! The series of the special functions: from a slope, from Taylor coefficients, or else from values on a circle.

use crate::ball::{Bits, Complex, Field, Mag};
use crate::builtins::expansions::SplitSeries;
use crate::builtins::row::{Builtin, Call};
use crate::builtins::singular::{BRANCH_POINT, SINGULARITY};
use crate::exact::Rational;
use crate::series::{Calculus, Expansion, Poly, Series};

/// The series of a row by `in_one`, if only the argument at `place` moves. That is given the others, as constants.
pub(super) fn moving(
    calculus: &mut Calculus,
    row: &Builtin,
    x: &[Series],
    place: usize,
    in_one: impl FnOnce(&mut Calculus, &[Poly]) -> Expansion<Series>,
) -> Expansion<Series> {
    let others = || x.iter().enumerate().filter(|(own, _)| *own != place).map(|(_, g)| g);
    if !others().all(Series::is_constant) {
        return by_values(calculus, row, x);
    }
    let constants: Vec<Poly> = others().map(|g| g.poly().clone()).collect();
    let image = in_one(calculus, &constants)?;
    // On a cut it may be real at the point alone.
    let is_real =
        image.poly().is_real() && x.iter().all(Series::is_real) && is_real_nearby(calculus, row, x)?;
    Ok(image.real_if(is_real))
}

/// Whether a row is real for all real arguments near those at the point.
fn is_real_nearby(calculus: &Calculus, row: &Builtin, x: &[Series]) -> Expansion<bool> {
    let (p, context) = (calculus.p, calculus.context);
    let (mut balls, mut numbers) = (Vec::new(), Vec::new());
    for g in x {
        let start = calculus.regular(g, BRANCH_POINT)?.0.coefficient(0, p);
        let margin = if g.is_constant() { Mag::ZERO } else { Mag::pow2(-p.signed()) };
        numbers.push(start.exact().filter(|_| g.is_constant()));
        balls.push(Complex::from(start.ball.re.widened(margin)));
    }
    let (balls, exact): (Vec<_>, Vec<_>) = balls.iter().zip(numbers.iter().map(Option::as_ref)).unzip();
    Ok(context
        .aside(|| (row.ball)(&Call { balls: &balls, exact: &exact, p: Bits(64), context }))?
        .im
        .is_zero())
}

/// The value of a row at the point of the expansion.
pub(super) fn at_start(calculus: &mut Calculus, row: &Builtin, x: &[Series]) -> Expansion<Poly> {
    let starts = x.iter().map(|g| Ok(SplitSeries::of(calculus, g, BRANCH_POINT)?.constant));
    let starts = starts.collect::<Expansion<Vec<Poly>>>()?;
    row.at(calculus, &starts.iter().collect::<Vec<_>>())
}

/// The series of a row in its last argument g, from `coefficients`. That is given g₀, and the number that is wanted.
pub(super) fn by_coefficients(
    calculus: &mut Calculus,
    g: &Series,
    coefficients: impl FnOnce(&mut Calculus, &Poly, usize) -> Expansion<Vec<Poly>>,
) -> Expansion<Series> {
    let g = SplitSeries::of(calculus, g, SINGULARITY)?;
    Calculus::admit_terms_from_values(g.count)?;
    let coefficients = coefficients(calculus, &g.constant, g.count.max(1))?;
    let outer = calculus.joined(&coefficients);
    Ok(g.image(&calculus.compose(&outer, &g.rest, g.count)?))
}

/// The same where the derivative of a row is a multiple of its value with each parameter one higher. That is `sign`
/// times the parameters `above`, over those `below`.
pub(super) fn by_shifts(
    calculus: &mut Calculus,
    row: &Builtin,
    (parameters, g): (&[Poly], &Series),
    sign: i64,
    [above, below]: [&[usize]; 2],
) -> Expansion<Series> {
    by_coefficients(calculus, g, |calculus, point, count| {
        let (mut parameters, mut factor) = (parameters.to_vec(), Poly::from(1));
        let mut coefficients = Vec::new();
        for k in 1..=count as i64 {
            let value = row.at(calculus, &parameters.iter().chain([point]).collect::<Vec<_>>())?;
            coefficients.push(calculus.mul(&value, &factor, 1)?);
            factor = calculus.scale(&factor, Rational::new(sign, k))?;
            factor = above
                .iter()
                .try_fold(factor, |factor, &place| calculus.mul(&factor, &parameters[place], 1))?;
            if factor.is_zero_at(0) {
                break;
            }
            factor = below
                .iter()
                .try_fold(factor, |factor, &place| calculus.div(&factor, &parameters[place], 1))?;
            parameters = parameters.iter().map(|parameter| calculus.add(parameter, &1.into())).collect();
        }
        Ok(coefficients)
    })
}

/// The short integer that a constant is.
pub(super) fn integer(calculus: &Calculus, constant: &Poly) -> Option<i64> {
    let (above, below) = constant.coefficient(0, calculus.p).exact()?.to_words()?;
    (below == 1).then_some(above)
}

/// A row of a series, which may be constant.
pub(super) fn of(calculus: &mut Calculus, row: &Builtin, x: &[Series]) -> Expansion<Series> {
    if x.iter().all(Series::is_constant) {
        return at_start(calculus, row, x).map(|value| calculus.fixed(value));
    }
    (row.series)(calculus, x)
}

/// The series of a row that is analytic in all its arguments wherever it is finite, with any of them moving.
pub(super) fn by_values(calculus: &mut Calculus, row: &Builtin, x: &[Series]) -> Expansion<Series> {
    let (constant, context) = (at_start(calculus, row, x)?, calculus.context);
    calculus.by_values(&constant, x, BRANCH_POINT, |balls, exact, p| {
        (row.ball)(&Call { balls, exact, p, context })
    })
}
