//! A derivative or a coefficient in x of a function that also depends on an outer variable t, as a series in t.
//!
//! Let F(x, t) = Σ Fᵢⱼ·xⁱtʲ, with i from v on. Along the line t = λx it has a series in one variable, whose coefficient of
//! xᵐ is Σ F₍ₘ₋ⱼ₎ⱼ·λʲ. That is a polynomial in λ of degree m − v, so its values on enough lines give each Fᵢⱼ.
//!
//! This holds if F/xᵛ is analytic in both variables together, which its [`Surface`] proves.

use num_bigint::BigInt;

use super::surface::{NOT_PROVED, Surface};
use crate::ball::Bits;
use crate::binders::expander::{Expander, SeriesOrWhyNot};
use crate::binders::task::Task;
use crate::builtins::FACTORIAL;
use crate::error::Error;
use crate::exact::Rational;
use crate::runtime::Stop;
use crate::series::{ExactLayer, NoSeries, Poly, Series};

/// The most lines. Each takes a whole expansion.
const MAX_LINES: i64 = 300;

/// The series in t of the term that `task` asks for.
pub(super) fn term(
    task: &Task,
    outer: &mut Expander,
    point: Option<&Series>,
    captured: &[Series],
) -> SeriesOrWhyNot {
    let k = task.order()?.ok_or(NoSeries::<Error>::TooWide)?;
    let mut surface = Surface::new(task, outer, point.filter(|point| !point.is_constant()), captured)?;
    let (count, order) = (surface.count, k + surface.count as i64);
    // The weights below are about the factorial of the number of lines.
    let p = task.p + order.clamp(0, MAX_LINES) as u64 * (2 + Bits(order.unsigned_abs() + 1).log2());
    surface.task.p = p;

    let valuation = surface.valuation(order)?.min(k + 1);
    if valuation < 0 && point.is_some() {
        return Err(Error::from(NOT_PROVED).into());
    } else if order - valuation > MAX_LINES {
        return Err(Error::from(Stop::TooLong("a series in two variables is limited to 300 terms")).into());
    }
    let slopes: Vec<i64> =
        (0..(order - valuation).max(1)).map(|n| if n % 2 == 0 { -n / 2 } else { n / 2 + 1 }).collect();
    let (mut sum, mut is_real) = (Poly::default(), true);
    let mut calculus = surface.task.expander(p, count, ExactLayer::Off).calculus;
    for &slope in &slopes {
        let line =
            surface.line(slope, order, |expander, arguments| expander.run(&task.binding.body, arguments))?;
        let skipped = (k - line.start()).max(0) as usize;
        let terms = line.poly().moved(skipped..line.count().max(skipped), (line.start() - k).max(0) as usize);
        let weights = lagrange(&slopes, slope);
        let share = calculus.weighted(&terms, |j| weights.get(j as usize).cloned().unwrap_or(0.into()));
        sum = calculus.add(&sum, &share);
        is_real &= line.is_real();
    }
    if point.is_some() {
        let factorial = FACTORIAL.at(&mut calculus, &[&k.into()])?;
        sum = calculus.scale(&sum, factorial)?;
    }
    Ok(Series::new(0, &sum, count).real_if(is_real))
}

/// The coefficients of the polynomial that is 1 at `own`, and 0 at the other `points`.
fn lagrange(points: &[i64], own: i64) -> Vec<Rational> {
    let (mut product, mut at_own) = (vec![BigInt::from(1)], BigInt::from(1));
    for &other in points.iter().filter(|&&other| other != own) {
        product.insert(0, 0.into());
        for degree in 1..product.len() {
            let taken = &product[degree] * other;
            product[degree - 1] -= taken;
        }
        at_own *= own - other;
    }
    product.into_iter().map(|coefficient| Rational::new(coefficient, at_own.clone())).collect()
}
