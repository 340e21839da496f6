//! What the series of the rows share. For an argument g₀ + h, each is its row's value at g₀ and a formula in h.

use std::cmp::Ordering;

use super::row::{Builtin, Call, NOT_ANALYTIC};
use crate::ball::{Bits, Complex, Field, Mag, Part};
use crate::exact::{Form, NoProof, Number, Rational, SizeLimit};
use crate::functions::rounding;
use crate::runtime::{Outcome, Stop};
use crate::series::{Calculus, Expansion, NoSeries, Poly, Series};

pub(super) const BRANCH_POINT: Stop = Stop::NoValue("it has a branch point");
pub(super) const ON_CUT: Stop = Stop::NoValue("it is on a branch cut");
pub(super) const KINK: Stop = Stop::NoValue("it has a kink");
pub(super) const JUMP: Stop = Stop::NoValue("it has a jump");
pub(super) const SINGULARITY: Stop = Stop::NoValue("it has an essential singularity");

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
                Err(NoProof::Unproved) => ball.is_finite().then(|| algebra.opaque(self.name(), forms, &ball)),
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

    /// Fails if its constant is on a cut, which `is_clear` tells of a ball, and it may leave the cut to either side.
    pub(super) fn check_cut(&self, is_clear: impl Fn(&Complex) -> bool) -> Expansion<()> {
        let beside = Complex::new(self.ball.re.clone(), self.ball.im.clone().widened(Mag::pow2(-Mag::RANGE)));
        if self.is_real || !self.ball.im.is_zero() || is_clear(&beside) { Ok(()) } else { Err(ON_CUT.into()) }
    }
}

/// Whether a ball is clear of the cut along the negative reals, or lies on the real axis and so on one side of it.
pub(super) fn is_off_cut(z: &Complex) -> bool {
    z.im.is_zero() || z.re.is_positive() || !z.im.may_be_zero()
}

/// The first term of a series that neither vanishes nor has a pole, and is off the cut.
pub(super) fn unit(calculus: &Calculus, g: &Series) -> Expansion<Poly> {
    let leading = calculus.leading(g);
    match (g.start(), g.count()) {
        (1.., _) => Err(BRANCH_POINT.into()),
        (_, 0) => Err(NoSeries::TooFewTerms),
        _ if leading.may_be_zero() || !is_off_cut(&leading) => Err(NoSeries::TooWide),
        (0, _) if leading.im.is_zero() && leading.re.is_negative() && !g.is_real() => Err(ON_CUT.into()),
        (0, _) => Ok(g.poly().truncated(1)),
        _ => Err(BRANCH_POINT.into()),
    }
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
    let (g, (slope, known)) =
        (SplitSeries::of(calculus, g, BRANCH_POINT)?, calculus.regular(slope, BRANCH_POINT)?);
    let (constant, count, change) =
        (row.at(calculus, &[&g.constant])?, g.count.min(known + 1), calculus.derivative(&g.rest));
    let rest = calculus.mul(&change, &slope, count - 1).map(|product| calculus.integral(&product))?;
    Ok(Series::new(0, &calculus.add(&constant, &rest), count).real_if(g.is_real))
}

/// 1 + g·factor.
pub(super) fn one_plus(calculus: &mut Calculus, g: &Series, factor: impl Into<Number>) -> Expansion<Series> {
    calculus.times(g, factor.into()).map(|product| calculus.plus(&product, 1))
}

/// An inverse tangent, with its cuts where 1 ± `unit`·g is negative. Its derivative is one over their product.
pub(super) fn arctangent(
    calculus: &mut Calculus,
    row: &Builtin,
    g: &Series,
    unit: Number,
) -> Expansion<Series> {
    let mut parts = Vec::new();
    for factor in [unit.negated(), unit.clone()] {
        parts.push(one_plus(calculus, g, factor)?);
    }
    parts.iter().try_for_each(|part| self::unit(calculus, part).map(drop))?;
    let square = calculus.product(g, g)?;
    let below = one_plus(calculus, &square, if unit == Number::i() { 1 } else { -1 })?;
    calculus.quotient(&calculus.fixed(1), &below).and_then(|slope| integrated(calculus, row, g, &slope))
}

/// The real or the imaginary part.
pub(super) fn part(calculus: &mut Calculus, g: &Series, part: Part) -> Expansion<Series> {
    if calculus.along_reals || g.is_constant() {
        Ok(g.with(&calculus.part(g.poly(), part)).real_if(true))
    } else {
        Err(NOT_ANALYTIC.into())
    }
}

/// |g|², summed over the series.
pub(super) fn norm(calculus: &mut Calculus, series: &[Series]) -> Expansion<Series> {
    let mut sum = calculus.fixed(0);
    for (g, which) in series.iter().flat_map(|g| Part::BOTH.map(|which| (g, which))) {
        let part = if which == Part::Imaginary && g.is_real() {
            continue;
        } else {
            part(calculus, g, which)?
        };
        let square = calculus.product(&part, &part)?;
        sum = calculus.sum(&sum, &square);
    }
    Ok(sum)
}

/// The sign that a real series keeps on both sides of the point.
pub(super) fn side(calculus: &Calculus, g: &Series, complaint: Stop) -> Expansion<Ordering> {
    match rounding::sign(&calculus.leading(g).re) {
        _ if !g.is_real() => Err(NOT_ANALYTIC.into()),
        _ if g.count() == 0 => Err(NoSeries::TooFewTerms),
        None => Err(NoSeries::TooWide),
        Some(_) if g.start() % 2 != 0 => Err(complaint.into()),
        Some(sign) => Ok(sign),
    }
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
    let nudge = Mag::pow2(-p.signed());
    let is_real = g.is_real();
    let near =
        if is_real { split.ball.re.clone().widened(nudge).into() } else { split.ball.clone().widened(nudge) };
    let value = (row.ball)(&Call { balls: &[&near], exact: &[None], p, context: calculus.context })?;
    match split.constant.coefficient(0, p).exact() {
        _ if value.error().is_zero() => {
            row.at(calculus, &[&split.constant]).map(|value| calculus.fixed(value))
        }
        Some(number) if number.size() < p.0 / 2 && places.0 < p.0 / 2 => Err(JUMP.into()),
        _ => Err(NoSeries::TooWide),
    }
}

/// A function that is analytic wherever it is finite on a ball that `is_clear` accepts, with `constant` for its value
/// at g₀. It must be real along the real axis near where it is real on a point of it.
pub(super) fn analytic(
    calculus: &mut Calculus,
    g: &SplitSeries,
    constant: &Poly,
    f: impl Fn(&Complex, Bits) -> Outcome<Complex>,
    is_clear: impl Fn(&Complex) -> bool,
) -> Expansion<Series> {
    let is_real = g.ball.im.is_zero() && constant.is_real();
    let terms = calculus.taylor(f, is_clear, &g.ball, g.count.max(2))?;
    let terms = Poly::of_balls(terms.into_iter().map(|z| if is_real { z.re.into() } else { z }).collect());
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
    let (g, context) = (SplitSeries::of(calculus, g, SINGULARITY)?, calculus.context);
    let constant = row.at(calculus, &[&g.constant])?;
    if g.ball.error().is_zero() && !is_clear(&g.ball.clone().widened(Mag::pow2(-4 * calculus.p.signed()))) {
        return Err(ON_CUT.into());
    }
    analytic(
        calculus,
        &g,
        &constant,
        |z, p| (row.ball)(&Call { balls: &[z], exact: &[None], p, context }),
        is_clear,
    )
}
