//! A zero as a function of what its equation takes from outside.

use crate::binders::expander::{Expander, POLE, SeriesOrWhyNot};
use crate::graph::Program;
use crate::series::{Expansion, Poly, Series};

impl Expander<'_> {
    /// The zero y of `body` that moves with its `captured` values, from where it is at first. Each step of
    /// y − F(y)/F′(y₀) makes another term right, if F is analytic in y and those values together. The caller proves that.
    pub(super) fn implicit(&mut self, body: &Program, first: &Poly, captured: &[Series]) -> SeriesOrWhyNot {
        let constants = captured
            .iter()
            .map(|g| Ok(self.calculus.fixed(self.constant(g)?)))
            .collect::<Expansion<Vec<_>>>()?;
        let count = captured.iter().map(Series::order).fold(self.calculus.terms as i64, i64::min) as usize;
        let (terms, lenient) = (self.calculus.terms, std::mem::take(&mut self.lenient));
        let (along_reals, is_real) =
            (self.calculus.along_reals, first.is_real() && captured.iter().all(Series::is_real));
        (self.calculus.terms, self.calculus.along_reals) = (terms.max(2), is_real);
        let arguments = [vec![self.calculus.variable(first)], constants].concat();
        let slope =
            self.run(body, &arguments).and_then(|series| Ok(self.calculus.regular(&series, POLE)?.0.term(1)));
        let result = slope.and_then(|slope| {
            let (inverse, mut y, mut residual_is_real) =
                (self.calculus.recip(&slope, 1)?, first.clone(), is_real);
            for k in 1..count.max(2) {
                let residual =
                    self.run(body, &[&[Series::new(0, &y, k + 1).real_if(is_real)], captured].concat())?;
                residual_is_real &= residual.is_real();
                let (residual, known) = self.calculus.regular(&residual, POLE)?;
                if known <= k {
                    return Ok(Series::new(0, &y, k).real_if(residual_is_real));
                }
                let step = self.calculus.scale(&residual.moved(k..k + 1, k), inverse.clone())?;
                y = self.calculus.sub(&y, &step);
            }
            Ok(Series::new(0, &y, count).real_if(residual_is_real))
        });
        (self.calculus.terms, self.calculus.along_reals, self.lenient) = (terms, along_reals, lenient);
        result
    }
}
