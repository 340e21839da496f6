//! What a germ needs to know of a function that it is put into.

use crate::ball::{Bits, Complex, Field};
use crate::builtins::{Builtin, Call};
use crate::exact::Number;
use crate::runtime::{Outcome, Stop, Work};
use crate::series::{Calculus, Expansion, Poly, Series};

/// A function of some arguments.
pub trait Analytic {
    /// Its value for constants.
    fn value(&self, calculus: &mut Calculus, arguments: &[Poly]) -> Expansion<Poly>;
    /// Its series, for arguments that are not all constant.
    fn series(&self, calculus: &mut Calculus, arguments: &[Series]) -> Expansion<Series>;
    /// A ball for its value on finite `balls`, of which some are `exact`. It is unknown unless it is analytic there.
    fn range(&self, calculus: &Calculus, balls: &[&Complex], exact: &[Option<&Number>]) -> Outcome<Complex>;
}

impl Analytic for Builtin {
    fn value(&self, calculus: &mut Calculus, arguments: &[Poly]) -> Expansion<Poly> {
        self.at(calculus, &arguments.iter().collect::<Vec<_>>())
    }

    fn series(&self, calculus: &mut Calculus, arguments: &[Series]) -> Expansion<Series> {
        if self.cost > Self::ELEMENTARY_COST {
            calculus.context.spend(Work(calculus.p.0.pow(2)) * calculus.terms as u64);
        }
        // A row must be analytic on a disc, so it may not lean on an argument that is real.
        let off_the_reals = |g: &Series| if g.is_constant() { g.clone() } else { g.clone().real_if(false) };
        (self.series)(calculus, &arguments.iter().map(off_the_reals).collect::<Vec<_>>())
    }

    fn range(&self, calculus: &Calculus, balls: &[&Complex], exact: &[Option<&Number>]) -> Outcome<Complex> {
        if !(self.is_analytic_on)(balls) {
            return Ok(Complex::UNKNOWN);
        }
        calculus.context.spend(Work::micros(if self.cost > Self::ELEMENTARY_COST { 50 } else { 2 }));
        match (self.ball)(&Call { balls, exact, p: Bits(64), context: calculus.context }) {
            Err(stop @ (Stop::Cancelled | Stop::TimedOut)) => Err(stop),
            value => Ok(value.ok().filter(Complex::is_finite).unwrap_or(Complex::UNKNOWN)),
        }
    }
}
