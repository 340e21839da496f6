//! A point on the unit circle, in a form whose parts are worked out only when they are wanted.

use super::{Bits, Complex, Field, Mag, Part, Real};

/// cos x + i sin x.
#[derive(Clone, Debug)]
pub struct Turn {
    start: Complex,
    later: Option<Factor>,
}

/// A further turn by `point`/`size`, which is taken to `p` bits after the point.
#[derive(Clone, Debug)]
struct Factor {
    point: Complex,
    size: Real,
    p: Bits,
}

impl From<Complex> for Turn {
    fn from(start: Complex) -> Self {
        Self { start, later: None }
    }
}

impl Turn {
    /// `start`·`point`/`size`, to `p` bits after the point. It is fastest if `start` is near 1.
    pub fn by_factor(start: Complex, point: Complex, size: Real, p: Bits) -> Self {
        Self { start, later: Some(Factor { point, size, p }) }
    }

    /// That of −x.
    pub fn conj(self) -> Self {
        let later = self.later.map(|later| Factor { point: later.point.conj(), ..later });
        Self { start: self.start.conj(), later }
    }

    /// That of x + π/2.
    pub fn times_i(self) -> Self {
        match self.later {
            Some(later) => Self { later: Some(Factor { point: later.point.times_i(), ..later }), ..self },
            None => self.start.times_i().into(),
        }
    }

    /// The cosine or the sine. It may have fewer bits than this has, if that leaves `p`.
    pub fn part(&self, part: Part, p: Bits) -> Real {
        /// A part that is longer than it is wanted by fewer bits than this is left whole.
        const SPARE: u64 = 256;
        let Some(Factor { point, size, p: places }) = &self.later else {
            return self.start.part(part).rounded(p + SPARE);
        };
        let p = (p + SPARE).adjusted(-self.upper(part).top().min(0)).min(*places);
        let Complex { re: cos, im: sin } = &self.start;
        let near = point.part(part).mul(cos, p);
        let across = point.part(part.other()).mul(sin, p.adjusted(sin.upper().top()));
        let scaled = if part == Part::Real { near.sub(&across, p) } else { near.add(&across, p) };
        scaled.div(size, p)
    }

    /// At least the size of that.
    pub fn upper(&self, part: Part) -> Mag {
        let Some(Factor { point, size, .. }) = &self.later else { return self.start.part(part).upper() };
        let Complex { re: cos, im: sin } = &self.start;
        (point.part(part).upper() * cos.upper() + point.part(part.other()).upper() * sin.upper())
            / size.lower()
    }
}
