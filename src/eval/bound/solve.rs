//! `solve`.

use super::equation::Body;
use super::{BinderState, Task};
use crate::ball::{Bits, Complex, Field, Mag, Part, Real};
use crate::error::{Error, ErrorKind};
use crate::eval::Settings;
use crate::exact::Enclosed;
use crate::runtime::{Algorithms, Stop};
use crate::zeros::{self, ProvedZero};

/// A guess or an end is cut to this many bits, so that every precision starts the same search.
const START_BITS: i64 = 40;

/// A zero that this precision cannot tell from an end counts as inside.
const AT_THE_END: Bits = Bits(4096);

/// `x` cut to a multiple of 2^`unit`, and moved by `outward` units unless it is one already.
fn cut(x: &Real, unit: i64, outward: i64) -> Real {
    let units = Real::from(x.midpoint().scaled(-unit).mid().nearest_integer());
    let is_whole = x.is_exact() && x.mid().bottom() >= unit;
    if is_whole || x.is_zero() { x.clone() } else { units.add_int(outward, Bits::EXACT).scaled(unit) }
}

impl Task<'_> {
    /// The zero, or `None` while an argument is too wide to look for one.
    pub(super) fn solve(&self, state: &mut BinderState) -> Result<Option<Enclosed>, Error> {
        if state.found.is_none() {
            // The search does not depend on the algorithms, so neither does the choice of a zero.
            let context = self.settings.context.with_algorithms(Algorithms::Auto);
            let task =
                Task { settings: Settings { context: &context, ..self.settings }, p: Bits(256), ..*self };
            state.found = task.search(&mut Body { task, steps: &mut state.steps, stage: "", lost: 0 })?;
        }
        let Some(found) = &mut state.found else { return Ok(None) };
        let mut body = Body { task: *self, steps: &mut state.steps, stage: "", lost: 0 };
        let zero = zeros::refine(&mut body, found, self.p, self.settings.solver)?;
        // The ends were moved outward a little.
        if let [a, b] = self.own {
            let [to_a, to_b] = [a, b].map(|end| match (&zero.parts[Part::Real], &end.parts[Part::Real]) {
                (Some(x), Some(end)) => (x - end).ball(Bits::ROUGH),
                _ => zero.ball.re.sub(&end.ball.re, Bits::ROUGH),
            });
            match to_a.mul(&to_b, Bits::ROUGH) {
                sides if sides.is_positive() => {
                    return Err(none_found("the nearest one lies just outside these points"));
                }
                sides if sides.may_be_zero() && !sides.is_zero() && self.p < AT_THE_END => return Ok(None),
                _ => {}
            }
        }
        Ok(Some(zero))
    }

    fn search(&self, body: &mut Body) -> Result<Option<ProvedZero>, Error> {
        let found = match self.own {
            [a, b] if !(a.ball.im.may_be_zero() && b.ball.im.may_be_zero()) => {
                return Err(Stop::NoValue("the ends of a bracket must be real").into());
            }
            [a, b] => {
                let width = b.ball.re.sub(&a.ball.re, Bits::ROUGH);
                if width.is_zero() || (a.exact().is_some() && a.parts == b.parts) {
                    return Err(Stop::NoValue("the ends of a bracket must differ").into());
                }
                let unit = |x: &Real| {
                    if x.may_be_zero() { width.lower() } else { x.lower().min(width.lower()) }.top()
                        - START_BITS
                };
                let is_sharp = |z: &Complex| z.im.is_zero() && z.error() < Mag::pow2(unit(&z.re) - 2);
                if width.may_be_zero() || !is_sharp(&a.ball) || !is_sharp(&b.ball) {
                    return Ok(None);
                }
                let [low, high] = if width.is_negative() { [b, a] } else { [a, b] }.map(|end| &end.ball.re);
                zeros::between(body, cut(low, unit(low), -1), cut(high, unit(high), 1))?
            }
            own => {
                let guess = &own[0].ball;
                if guess.accuracy() < START_BITS + 8 {
                    return Ok(None);
                }
                let unit = guess.upper().top() - START_BITS;
                zeros::near(body, Complex::new(cut(&guess.re, unit, 0), cut(&guess.im, unit, 0)))?
            }
        };
        match found {
            Ok(found) => Ok(Some(found)),
            Err(_) if self.captured.iter().any(|value| value.ball.accuracy() < START_BITS) => Ok(None),
            Err(tried) => Err(none_found(tried).with_help(match self.own {
                [_, _] => "try other ends, or solve(f, x, guess)",
                _ => {
                    "try another guess, a complex one such as 1 + i, or solve(f, x, a, b) between two points; \
                     where f only touches zero, solve for its derivative"
                }
            })),
        }
    }
}

fn none_found(tried: &str) -> Error {
    Error::new(ErrorKind::NoValue, format!("no zero found: {tried}"))
}
