//! Aberth's iteration in doubles, from points on the circles that the sizes of the coefficients suggest (Bini 1996).

use std::f64::consts::TAU;
use std::ops::{Add, Mul, Sub};

use crate::ball::{Complex, Field, Float, Mag, Real};
use crate::runtime::{Context, Outcome, Work};

/// A point serves as doubles while its exponent is within this.
const RANGE: i64 = 400;
const MAX_SWEEPS: usize = 400;

/// A complex number as two doubles, which are NaN if it is out of their range.
#[derive(Clone, Copy, Debug)]
pub(super) struct Point(f64, f64);

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul for Point {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }
}

/// 2ⁿ, or 0 far below the range of doubles, for n up to 1,000.
fn power_of_two(n: i64) -> f64 {
    if n < -1000 { 0.0 } else { f64::from_bits(((n.min(1000) + 1023) as u64) << 52) }
}

impl Point {
    pub(super) const ZERO: Self = Self(0.0, 0.0);

    pub(super) fn of(z: &Complex) -> Self {
        if z.upper().top().abs() < RANGE {
            Self(z.re.mid().to_f64(), z.im.mid().to_f64())
        } else {
            Self(f64::NAN, f64::NAN)
        }
    }

    pub(super) fn to_ball(self) -> Complex {
        let part = |x: f64| if x.is_finite() { Real::from(Float::from(x)) } else { Real::ZERO };
        Complex::new(part(self.0), part(self.1))
    }

    fn norm(self) -> f64 {
        self.0 * self.0 + self.1 * self.1
    }

    fn scaled(self, factor: f64) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }

    fn recip(self) -> Self {
        Self(self.0, -self.1).scaled(1.0 / self.norm())
    }

    /// 1/(self − other), if the doubles give its first digits.
    pub(super) fn pull_of(self, other: Self) -> Option<Self> {
        let gap = self - other;
        (gap.norm() > 1e-18 * self.norm()).then(|| gap.recip())
    }

    /// At most the distance of the numbers that the two stand for. Each double is right to 50 bits of its point.
    pub(super) fn least_distance(self, other: Self) -> Mag {
        let (gap, size) = (self - other, self.0.abs() + self.1.abs() + other.0.abs() + other.1.abs());
        let distance = gap.0.abs().max(gap.1.abs());
        if distance > 1e-12 * size { Mag::of_units(distance, -1) } else { Mag::ZERO }
    }
}

/// A coefficient as a point of size about 1, and a power of two.
fn split(c: &Complex) -> Option<(Point, i64)> {
    let top = Some(c.midpoint().upper()).filter(|size| !size.is_zero())?.top();
    Some((Point::of(&c.midpoint().scaled(-top)), top))
}

/// Points on one circle for each edge of the upper hull of the sizes of the coefficients, as points and powers of two.
fn on_circles(coefficients: &[Option<(Point, i64)>]) -> Vec<(Point, i64)> {
    let mut hull: Vec<(f64, f64)> = Vec::new();
    for (k, c) in coefficients.iter().enumerate() {
        // A constant that may be zero stands for a root far below the others.
        let Some((point, top)) = c.or((k == 0).then_some((Point(1.0, 0.0), -2000))) else { continue };
        let next = (k as f64, top as f64 + point.norm().log2() / 2.0);
        while let [.., a, b] = hull[..]
            && (b.1 - a.1) * (next.0 - a.0) <= (next.1 - a.1) * (b.0 - a.0)
        {
            hull.pop();
        }
        hull.push(next);
    }
    let mut points = Vec::new();
    for edge in hull.windows(2) {
        let count = edge[1].0 - edge[0].0;
        let log = (edge[0].1 - edge[1].1) / count;
        for j in 0..count as usize {
            let angle = TAU * (j as f64 / count + edge[0].0 * 0.618_034) + 0.7;
            points.push((
                Point(angle.cos(), angle.sin()).scaled((log - log.floor()).exp2()),
                log.floor() as i64,
            ));
        }
    }
    points
}

/// p/p′ at `z`, unless p is lost in its rounding errors. All values share a power of two, so none overflows.
fn newton_step(coefficients: &[Option<(Point, i64)>], z: Point) -> Option<Point> {
    let (size, mut exponent) = (z.norm().sqrt(), coefficients.last()?.map_or(0, |c| c.1));
    // The slope is kept times z, so that it has the size of the value.
    let (mut value, mut slope, mut bound) = (Point::ZERO, Point::ZERO, 0.0);
    for coefficient in coefficients.iter().rev() {
        (slope, value, bound) = ((slope + value) * z, value * z, bound * size);
        let mut shift =
            if (1e-30..1e30).contains(&bound) || bound == 0.0 { 0 } else { f64::log2(bound) as i64 };
        if let Some((_, top)) = coefficient.filter(|c| c.1 - exponent - shift > 100) {
            shift = top - exponent;
        }
        if shift != 0 {
            let factor = power_of_two(-shift);
            (value, slope, bound, exponent) =
                (value.scaled(factor), slope.scaled(factor), bound * factor, exponent + shift);
        }
        if let Some((point, top)) = coefficient {
            let factor = power_of_two(top - exponent);
            (value, bound) = (value + point.scaled(factor), bound + factor);
        }
    }
    (value.norm() > (4e-16 * bound).powi(2)).then(|| value * z * slope.recip())
}

/// One exact point for each root.
pub(super) fn first_points(coefficients: &[Complex], context: &Context) -> Outcome<Vec<Complex>> {
    let coefficients: Vec<_> = coefficients.iter().map(split).collect();
    let start = on_circles(&coefficients);
    if start.iter().any(|point| point.1.abs() > RANGE / 2) {
        return Ok(start.into_iter().map(|(point, exponent)| point.to_ball().scaled(exponent)).collect());
    }
    let mut points: Vec<Point> =
        start.into_iter().map(|(point, exponent)| point.scaled(power_of_two(exponent))).collect();
    let mut moving = Vec::from_iter(0..points.len());
    for _ in 0..MAX_SWEEPS {
        context.check()?;
        context.spend(Work(8) * (moving.len() * points.len()) as u64);
        moving.retain(|&place| {
            let z = points[place];
            let Some(newton) = newton_step(&coefficients, z) else { return false };
            let pull =
                |others: &[Point]| others.iter().fold(Point::ZERO, |sum, &other| sum + (z - other).recip());
            let step = newton
                * (Point(1.0, 0.0) - newton * (pull(&points[..place]) + pull(&points[place + 1..]))).recip();
            let is_sound = (1e-200..1e200).contains(&(z - step).norm());
            if is_sound {
                points[place] = z - step;
            }
            is_sound && step.norm() > 1e-30 * z.norm()
        });
    }
    Ok(points.into_iter().map(Point::to_ball).collect())
}
