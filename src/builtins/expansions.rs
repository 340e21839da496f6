//! What the series of the rows share. For an argument g₀ + h, each is its row's value at g₀ and a formula in h.

use super::row::{Builtin, Call};
use super::singular::{
    BRANCH_POINT, JUMP, NOT_ANALYTIC, SINGULARITY, change, check_start, on_cut, side, unit,
};
use crate::ball::{Bits, Complex, Field, Mag, Part, Real};
use crate::exact::{Form, NoProof, Number, Rational, SizeLimit};
use crate::runtime::{Outcome, Stop};
use crate::series::{Calculus, Expansion, NoSeries, Poly, Series};

impl Builtin {
    /// Its value for constant polynomials.
    pub fn at(&self, calculus: &mut Calculus, arguments: &[&Poly]) -> Expansion<Poly> {
        let (p, context) = (calculus.p, calculus.context);
        let constants: Vec<_> = arguments.iter().map(|poly| poly.coefficient(0, p)).collect();
        let numbers: Vec<Option<Number>> = constants.iter().map(|constant| constant.exact()).collect();
        let exact: Vec<Option<&Number>> = numbers.iter().map(Option::as_ref).collect();
        if let Some(all) = exact.iter().copied().collect::<Option<Vec<_>>>()
            && let Some(number) = self.fold(&all, SizeLimit::USUAL, context)?
        {
            return Ok(number.into());
        }
        let balls: Vec<&Complex> = constants.iter().map(|constant| &constant.ball).collect();
        let is_finite = balls.iter().all(|ball| ball.is_finite());
        let ball = if is_finite {
            (self.ball)(&Call { balls: &balls, exact: &exact, p, context })?
        } else {
            Complex::UNKNOWN
        };
        let forms: Option<Vec<Form>> = arguments.iter().map(|poly| calculus.form(poly, 0)).collect();
        let form = match forms.zip(calculus.algebra.as_mut()) {
            Some((forms, algebra)) => match (self.rule)(algebra, &mut forms.clone()) {
                Ok(form) => Some(form),
                Err(NoProof::Stopped(stop)) => return Err(stop.into()),
                Err(NoProof::Unproved) => ball.is_finite().then(|| self.atom(algebra, forms, &ball)),
            },
            None => None,
        };
        let is_short = ball.error().is_zero() && ball.re.mid().size().max(ball.im.mid().size()) <= Bits(64);
        let plain = is_short.then(|| Poly::of_balls(vec![ball.clone()]).coefficient(0, p).exact()).flatten();
        match plain.or(form.as_ref().and_then(Form::as_number)) {
            Some(number) => Ok(number.into()),
            None if !ball.is_finite() => Err(NoSeries::TooWide),
            None => Ok(calculus.constant(ball, form)),
        }
    }
}

/// A series with no pole, as its constant and the rest.
pub(super) struct SplitSeries {
    pub(super) constant: Poly,
    pub(super) ball: Complex,
    pub(super) rest: Poly,
    /// The terms that are known.
    pub(super) count: usize,
    pub(super) is_real: bool,
}

impl SplitSeries {
    /// `pole` is the complaint if it has one.
    pub(super) fn of(calculus: &Calculus, g: &Series, pole: Stop) -> Expansion<Self> {
        let (poly, count) = calculus.regular(g, pole)?;
        let ball = poly.coefficient(0, calculus.p).ball;
        Ok(Self {
            constant: poly.truncated(1),
            ball,
            rest: poly.moved(1..count, 1),
            count,
            is_real: g.is_real(),
        })
    }

    /// factor·poly, as a series with as many terms.
    pub(super) fn series(&self, calculus: &mut Calculus, poly: &Poly, factor: Poly) -> Expansion<Series> {
        Ok(self.image(&calculus.scale(poly, factor)?))
    }

    /// The series of a function of it that is real along the reals wherever it is so at a point.
    pub(super) fn image(&self, poly: &Poly) -> Series {
        Series::new(0, poly, self.count).real_if(self.is_real)
    }
}

/// The numerator and the denominator of a series that is a constant and a short fraction.
pub(super) fn fixed_fraction(calculus: &Calculus, g: &Series) -> Option<(i64, i64)> {
    g.poly().coefficient(0, calculus.p).exact()?.to_words().filter(|_| g.is_constant())
}

/// The value of a series that is a constant and a short integer.
pub(super) fn fixed_integer(calculus: &Calculus, g: &Series) -> Option<i64> {
    fixed_fraction(calculus, g).and_then(|(above, below)| (below == 1).then_some(above))
}

/// One of a pair of waves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wave {
    /// sin or sinh.
    Sine,
    /// cos or cosh.
    Cosine,
}

impl Wave {
    fn other(self) -> Self {
        match self {
            Self::Sine => Self::Cosine,
            Self::Cosine => Self::Sine,
        }
    }
}

/// Which pair of waves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Geometry {
    /// sin and cos.
    Circular,
    /// sinh and cosh.
    Hyperbolic,
}

/// The two rows are sin and cos, or sinh and cosh. For `which` of them, f(g₀ + h) = f(g₀)·cos h + f′(g₀)·sin h.
pub(super) fn wave(
    calculus: &mut Calculus,
    g: &Series,
    rows: [&Builtin; 2],
    geometry: Geometry,
    which: Wave,
) -> Expansion<Series> {
    let g = SplitSeries::of(calculus, g, SINGULARITY)?;
    let (own, other) = (
        rows[which as usize].at(calculus, &[&g.constant])?,
        rows[which.other() as usize].at(calculus, &[&g.constant])?,
    );
    let is_circular = geometry == Geometry::Circular;
    let unit = if is_circular { Number::i() } else { 1.into() };
    let turned = calculus.scale(&g.rest, unit.clone())?;
    let up = calculus.exp(&turned, g.count)?;
    let (even, odd) = if is_circular && g.rest.is_real() {
        (calculus.part(&up, Part::Real), calculus.part(&up, Part::Imaginary))
    } else {
        let (down, half) = (calculus.exp(&turned.negated(), g.count)?, Rational::new(1, 2));
        let (sum, difference) = (calculus.add(&up, &down), calculus.sub(&up, &down));
        let over_unit = Number { re: &unit.re * &half, im: &unit.im * &-&half };
        (calculus.scale(&sum, half)?, calculus.scale(&difference, over_unit)?)
    };
    let slope = if is_circular && which == Wave::Cosine { other.negated() } else { other };
    let (first, second) = (g.series(calculus, &even, own)?, g.series(calculus, &odd, slope)?);
    Ok(calculus.sum(&first, &second))
}

/// `which` of a pair of waves, over the other.
pub(super) fn ratio(
    calculus: &mut Calculus,
    g: &Series,
    wave: fn(&mut Calculus, &Series, Wave) -> Expansion<Series>,
    which: Wave,
) -> Expansion<Series> {
    let (above, below) = (wave(calculus, g, which)?, wave(calculus, g, which.other())?);
    calculus.quotient(&above, &below)
}

/// row(g₀) + ∫ g′·slope, where `slope` is the row's derivative at g.
pub(super) fn integrated(
    calculus: &mut Calculus,
    row: &Builtin,
    g: &Series,
    slope: &Series,
) -> Expansion<Series> {
    let start = SplitSeries::of(calculus, g, BRANCH_POINT)?.constant;
    calculus.regular(slope, BRANCH_POINT)?;
    row.at(calculus, &[&start]).and_then(|constant| integral(calculus, &constant, g, slope))
}

/// constant + ∫ g′·slope.
pub(super) fn integral(
    calculus: &mut Calculus,
    constant: &Poly,
    g: &Series,
    slope: &Series,
) -> Expansion<Series> {
    let (g, (slope, known)) =
        (SplitSeries::of(calculus, g, BRANCH_POINT)?, calculus.regular(slope, BRANCH_POINT)?);
    let (count, change) = (g.count.min(known + 1), calculus.derivative(&g.rest));
    let rest = calculus.mul(&change, &slope, count - 1).map(|product| calculus.integral(&product))?;
    Ok(Series::new(0, &calculus.add(constant, &rest), count).real_if(g.is_real))
}

/// 1 + g·factor.
pub(super) fn one_plus(calculus: &mut Calculus, g: &Series, factor: impl Into<Number>) -> Expansion<Series> {
    calculus.times(g, factor.into()).map(|product| calculus.plus(&product, 1))
}

/// An inverse tangent, with its cuts where 1 ± `direction`·g is negative. Its derivative is one over their product.
pub(super) fn arctangent(
    calculus: &mut Calculus,
    row: &Builtin,
    g: &Series,
    direction: Number,
) -> Expansion<Series> {
    let mut parts = Vec::new();
    for factor in [direction.negated(), direction.clone()] {
        parts.push(one_plus(calculus, g, factor)?);
    }
    parts.iter().try_for_each(|part| unit(calculus, part).map(drop))?;
    let square = calculus.product(g, g)?;
    let below = one_plus(calculus, &square, if direction == Number::i() { 1 } else { -1 })?;
    calculus.quotient(&calculus.fixed(1), &below).and_then(|slope| integrated(calculus, row, g, &slope))
}

/// The real or the imaginary part.
pub(super) fn part(calculus: &mut Calculus, g: &Series, part: Part) -> Expansion<Series> {
    if calculus.along_reals || g.is_constant() {
        Ok(g.with(&calculus.part(g.poly(), part)).real_if(true))
    } else {
        check_start(calculus, &change(g))?;
        Err(NOT_ANALYTIC.into())
    }
}

/// |g|², summed over the series.
pub(super) fn norm(calculus: &mut Calculus, series: &[Series]) -> Expansion<Series> {
    let mut sum = calculus.fixed(0);
    for (g, which) in series.iter().flat_map(|g| Part::BOTH.map(|which| (g, which))) {
        if which == Part::Imaginary && g.is_real() {
            continue;
        }
        let part = part(calculus, g, which)?;
        let square = calculus.product(&part, &part)?;
        sum = calculus.sum(&sum, &square);
    }
    Ok(sum)
}

/// A row with steps at multiples of 1/2, which is constant between them.
pub(super) fn level(calculus: &mut Calculus, row: &Builtin, g: &Series) -> Expansion<Series> {
    level_to(Bits(1), calculus, row, g)
}

/// The same with steps that have up to `places` bits after the point. A short fraction that is very near one lies on it.
pub(super) fn level_to(
    places: Bits,
    calculus: &mut Calculus,
    row: &Builtin,
    g: &Series,
) -> Expansion<Series> {
    let (split, p) = (SplitSeries::of(calculus, g, JUMP)?, calculus.p);
    let (nudge, context) = (Mag::pow2(-p.signed()), calculus.context);
    let value_at = |z: &Complex| (row.ball)(&Call { balls: &[z], exact: &[None], p, context });
    let is_short = split.constant.coefficient(0, p).exact().is_some_and(|z| z.size().max(places.0) < p.0 / 2);
    let mut beside = split.ball.clone();
    for which in Part::BOTH.into_iter().filter(|&which| which == Part::Real || !g.is_real()) {
        let mut near = split.ball.clone();
        *near.part_mut(which) = split.ball.part(which).clone().widened(nudge);
        if value_at(&near)?.error().is_zero() {
            continue;
        }
        is_short.then_some(()).ok_or(NoSeries::TooWide)?;
        // A part that stays on one side of its step, as x² does, has the value of that side.
        let moving = part(calculus, g, which)?;
        let offset = Real::from(side(calculus, &change(&moving), JUMP)? as i64).scaled(-p.signed());
        *beside.part_mut(which) = split.ball.part(which).add(&offset, Bits::EXACT);
    }
    let value = row.at(calculus, &[&split.constant])?;
    match value.coefficient(0, p + places.0).ball.sub(&value_at(&beside)?, Bits::ROUGH) {
        gap if gap.is_zero() => Ok(calculus.fixed(value)),
        gap if gap.may_be_zero() => Err(NoSeries::TooWide),
        _ => Err(JUMP.into()),
    }
}

/// A function that is analytic wherever it is finite on a ball that `is_clear` accepts, with `constant` for its value
/// at g₀. It must be real along the real axis near where it is real on a point of it. Its `name` tells its Taylor
/// coefficients from those of other functions.
pub(super) fn analytic(
    calculus: &mut Calculus,
    name: &'static str,
    g: &SplitSeries,
    constant: &Poly,
    f: impl Fn(&Complex, Bits) -> Outcome<Complex>,
    is_clear: impl Fn(&Complex) -> bool,
) -> Expansion<Series> {
    let is_real = g.ball.im.is_zero() && constant.is_real();
    let terms = calculus.taylor(f, is_clear, &g.ball, g.count.max(2))?;
    let terms = terms.into_iter().map(|z| if is_real { z.re.into() } else { z }).collect();
    let terms = calculus.named_terms(name, &g.constant, terms);
    let rest = calculus.compose(&terms.moved(1..g.count, 1), &g.rest, g.count)?;
    Ok(g.image(&calculus.add(constant, &rest)))
}

/// [`analytic`] for a row of one argument.
pub(super) fn analytic_row(
    calculus: &mut Calculus,
    row: &Builtin,
    g: &Series,
    is_clear: impl Fn(&Complex) -> bool,
) -> Expansion<Series> {
    let (whole, g, context) = (g, SplitSeries::of(calculus, g, SINGULARITY)?, calculus.context);
    let constant = row.at(calculus, &[&g.constant])?;
    if g.ball.error().is_zero() && !is_clear(&g.ball.clone().widened(Mag::pow2(-Mag::RANGE))) {
        check_start(calculus, &change(whole))?;
        return Err(if g.is_real { BRANCH_POINT.into() } else { on_cut(calculus, whole) });
    }
    analytic(
        calculus,
        row.name(),
        &g,
        &constant,
        |z, p| (row.ball)(&Call { balls: &[z], exact: &[None], p, context }),
        is_clear,
    )
}
