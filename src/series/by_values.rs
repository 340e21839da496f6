//! The series of a function of several series, from its values.

use super::{Calculus, Expansion, NoSeries, Poly, Series};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::exact::Number;
use crate::runtime::{Outcome, Stop};

impl Calculus<'_> {
    /// The series of f, which is analytic in all its arguments wherever it is finite, with any of them moving. Its value at
    /// the point is `constant`, and `pole` is the complaint about an argument that has one.
    ///
    /// The arguments are taken with the centres of their coefficients, which are within δ of the true ones on the unit disc.
    /// Where f is bounded by M on a disc of radius R, each argument but an exact constant is widened by R too.
    /// So by Schwarz's lemma, coefficient k is off by at most 2δM/Rᵏ⁺¹. That is no more than what a point with the radius δ
    /// adds to it.
    pub fn by_values(
        &mut self,
        constant: &Poly,
        x: &[Series],
        pole: Stop,
        of_balls: impl Fn(&[&Complex], &[Option<&Number>], Bits) -> Outcome<Complex>,
    ) -> Expansion<Series> {
        let split = x.iter().map(|g| self.regular(g, pole)).collect::<Expansion<Vec<_>>>()?;
        let moving = x.iter().zip(&split).filter(|(g, _)| !g.is_constant());
        let count = moving.map(|(_, split)| split.1).min().unwrap_or(1);
        let arguments: Vec<Argument> = x
            .iter()
            .zip(&split)
            .map(|(g, (poly, _))| Argument::new(poly, count, g.is_constant(), self.p))
            .collect();
        let delta = arguments.iter().map(|argument| argument.error).fold(Mag::ZERO, Mag::max);
        if delta.top() > -2 {
            return Err(NoSeries::TooWide);
        }
        let f = |t: &Complex, p: Bits| {
            let balls: Vec<Complex> = arguments.iter().map(|argument| argument.at(t, p)).collect();
            let exact: Vec<_> = arguments.iter().map(Argument::exact).collect();
            of_balls(&balls.iter().collect::<Vec<_>>(), &exact, p)
        };
        let segment = Real::around_zero(delta.max(Mag::pow2(-self.p.signed())));
        let is_real = x.iter().all(Series::is_real) && f(&segment.into(), self.p)?.im.is_zero();
        let terms = self.taylor(f, |_| true, &Real::around_zero(delta).into(), count.max(2))?;
        let terms =
            Poly::of_balls(terms.into_iter().map(|z| if is_real { z.re.into() } else { z }).collect());
        Ok(Series::new(0, &self.add(constant, &terms.moved(1..count.max(1), 1)), count).real_if(is_real))
    }
}

/// An argument as a polynomial.
struct Argument {
    /// The centre of each coefficient, and its value if that is known exactly.
    coefficients: Vec<(Complex, Option<Number>)>,
    /// The sum of the radii of the others.
    error: Mag,
    /// Whether it has no later terms either.
    is_constant: bool,
}

impl Argument {
    fn new(poly: &Poly, count: usize, is_constant: bool, p: Bits) -> Self {
        let (mut coefficients, mut error) = (Vec::new(), Mag::ZERO);
        for coefficient in (0..poly.len().min(count).max(1)).map(|k| poly.coefficient(k, p)) {
            let exact = coefficient.exact();
            error = error + if exact.is_some() { Mag::ZERO } else { coefficient.ball.error() };
            coefficients.push((coefficient.ball.midpoint(), exact));
        }
        Self { coefficients, error, is_constant }
    }

    fn exact(&self) -> Option<&Number> {
        self.coefficients[0].1.as_ref().filter(|_| self.is_constant)
    }

    /// Its value, widened as `t` is unless it is an exact constant.
    fn at(&self, t: &Complex, p: Bits) -> Complex {
        let bits = p + 64;
        let value = self.coefficients.iter().rev().fold(Complex::int(0), |sum, (centre, exact)| {
            sum.mul(t, bits)
                .add(&exact.as_ref().map_or_else(|| centre.clone(), |number| number.ball(bits)), bits)
        });
        if self.exact().is_some() { value } else { value.widened_like(t.error(), t) }
    }
}
