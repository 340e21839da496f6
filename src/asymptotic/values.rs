//! The real values that a germ takes near its point.

use super::{Asymptotics, Germ, NO_GERM};
use crate::ball::{Field, Mag, Part, Real};
use crate::series::{Expansion, NoSeries};

/// Where the real values of a function lie.
#[derive(Clone, Debug)]
pub enum RealValues {
    /// It has none.
    None,
    /// In this ball.
    Within(Real),
    /// At this positive number or above it.
    AtLeast(Real),
    /// At this negative number or below it.
    AtMost(Real),
}

impl Asymptotics<'_> {
    /// The real values of a germ for t up to `reach`, which must be within its radius.
    ///
    /// There are none if its imaginary part has no zero. Otherwise they are among those of its real part g. That is a constant
    /// and a part of bounded size, or else it keeps one sign and |g| ≥ 1/max |1/g|.
    pub fn real_values(&mut self, germ: &Germ, reach: Mag) -> Expansion<RealValues> {
        let mut germ = germ.clone().within(reach);
        if !germ.is_real {
            let imaginary = self.part(&germ, Part::Imaginary)?;
            match self.zero_free_radius(&imaginary) {
                Ok(radius) if radius >= reach => return Ok(RealValues::None),
                Ok(_) => return Err(NoSeries::TooWide),
                Err(_) => germ = self.part(&germ, Part::Real)?,
            }
        }
        let holds = |radius: Mag| if radius >= reach { Ok(()) } else { Err(NoSeries::TooWide) };
        holds(germ.radius)?;
        if !self.may_grow(&germ)? {
            let split = self.split(&germ)?;
            let constant = split.constant.coefficient(0, self.calculus.p).ball.re;
            return Ok(RealValues::Within(constant.widened(self.size(&split.bounded)?)));
        }
        let (sign, radius) = self.sign(&germ)?;
        let reciprocal = self.quotient(&self.constant(1), &germ)?;
        holds(radius.min(reciprocal.radius))?;
        let least = Real::from(self.size(&reciprocal)?.recip_down());
        match sign {
            _ if !least.is_positive() => Err(NO_GERM.into()),
            sign if sign.is_gt() => Ok(RealValues::AtLeast(least)),
            _ => Ok(RealValues::AtMost(-least)),
        }
    }
}
