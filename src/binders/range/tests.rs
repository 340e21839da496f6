//! What work on a range takes on trust: where each built-in is analytic.

use fastrand::Rng;

use crate::ball::{Bits, Complex, Field, Float, Mag, Real};
use crate::builtins::{self, Builtin, Call, Takes};
use crate::functions::tests::with_both;
use crate::runtime::Context;

fn value(row: &Builtin, balls: &[Complex], context: &Context) -> Option<Complex> {
    let balls: Vec<&Complex> = balls.iter().collect();
    (row.ball)(&Call { balls: &balls, exact: &vec![None; balls.len()], p: Bits(90), context })
        .ok()
        .filter(Complex::is_finite)
}

/// On a tiny square across an axis, the values at the middles of opposite sides have the same sum up to the second order,
/// and their differences keep to the equations of Cauchy and Riemann. A cut or a kink would break one of the two.
#[test]
fn a_built_in_is_analytic_where_it_says_so() {
    let (rng, p) = (&mut Rng::with_seed(1), Bits(90));
    let rows = || {
        builtins::all()
            .filter(|row| row.binder.is_none() && row.recipe.is_empty() && row.takes == Takes::Numbers)
    };
    let mut checked = 0;
    with_both(|context, _| {
        for (row, round) in rows()
            .filter(|row| !row.parameters.is_empty())
            .flat_map(|row| (0..24).map(move |round| (row, round)))
        {
            let mut number = |size: f64| Real::from(Float::from((2.0 * rng.f64() - 1.0) * size));
            let mut balls: Vec<Complex> = row.parameters.iter().map(|_| number(3.0).into()).collect();
            let moving = round % balls.len();
            let centre = if round % 3 == 0 {
                Complex::imaginary(number(3.0))
            } else {
                number([0.5, 4.0][round % 2]).into()
            };
            if row.name() == "lambertw" && balls.len() == 2 {
                balls[1] = Complex::int(round as i64 % 3 - 1);
            }
            balls[moving] = centre.clone().widened(Mag::pow2(-24));
            if !(row.is_analytic_on)(&balls.iter().collect::<Vec<_>>())
                || value(row, &balls, context).is_none()
            {
                continue;
            }
            let mut step = Complex::int(1).scaled(-33);
            let [east, north, west, south] = [(); 4].map(|()| {
                balls[moving] = centre.add(&step, p);
                step = step.clone().times_i();
                value(row, &balls, context).unwrap_or_else(|| panic!("{}", row.name()))
            });
            let sums = east.add(&west, p).sub(&north.add(&south, p), p);
            let slopes = east.sub(&west, p).times_i().sub(&north.sub(&south, p), p);
            let allowed = (east.upper() + Mag::ONE).scaled(-40);
            assert!(sums.lower() < allowed && slopes.lower() < allowed, "{} at {balls:?}", row.signature());
            checked += 1;
        }
    });
    assert!(checked > 1500, "{checked}");
}
