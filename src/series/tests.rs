//! Products against the schoolbook method, and each operation against its inverse.

use fastrand::Rng;

use super::{Calculus, ExactLayer, Poly, convolve};
use crate::ball::testing::{apart, ball, complex_apart, float, point};
use crate::ball::{Bits, Field, Real};
use crate::exact::{Number, Rational};
use crate::functions::tests::with_both;
use crate::runtime::Interrupts;

#[test]
fn a_product_of_balls_holds_that_of_their_points_and_is_narrow() {
    let rng = &mut Rng::with_seed(1);
    for round in 0..120 {
        let (p, growth, bend) =
            (Bits(rng.u64(64..300)), rng.f64() * 9.0 - 4.0, rng.f64() * f64::from(round % 2));
        let [a, b] = [(); 2].map(|()| {
            let term = |k: usize| {
                let mid = float(rng, p.0, -3..3);
                let x = if round % 3 == 0 { ball(rng, mid, p) } else { Real::from(mid).rounded(p) };
                if rng.u8(..5) == 0 {
                    Real::ZERO
                } else {
                    x.scaled((k as f64 * (growth - bend * k as f64 / 4.0)) as i64)
                }
            };
            (0..1 + round as usize * 2).map(term).collect::<Vec<_>>()
        });
        let start = rng.usize(..a.len());
        let product = convolve::product(&a, &b, start..2 * a.len() - 1, p, &Interrupts::default()).unwrap();
        let [x, y] = [&a, &b].map(|terms| terms.iter().map(|term| point(rng, term)).collect::<Vec<_>>());
        for (got, k) in product.iter().zip(start..) {
            let places = k.saturating_sub(a.len() - 1)..=k.min(a.len() - 1);
            let sum = |a: &[Real], b: &[Real], p| {
                places.clone().fold(Real::ZERO, |sum, j| sum.add(&a[j].mul(&b[k - j], p), p))
            };
            assert!(!apart(got, &sum(&x, &y, p + 300)), "round {round}, term {k}");
            let size = places.clone().map(|j| a[j].upper() * b[k - j].upper()).max().unwrap();
            assert!(
                got.radius() <= (sum(&a, &b, p).radius() + size.scaled(-p.signed())).scaled(12),
                "round {round}, term {k}"
            );
        }
    }
}

/// Checks that `there_and_back` returns each series with no constant that it is given, exact or not.
fn check(seed: u64, most: usize, there_and_back: impl Fn(&mut Calculus, &Poly, usize) -> Poly) {
    let rng = &mut Rng::with_seed(seed);
    with_both(|auto, brent| {
        for round in 0..60 {
            let (count, p) = (rng.usize(2..most), Bits(900));
            let mut calculus = Calculus::new([auto, brent][round % 2], p, count, ExactLayer::Off);
            let mut part = |is_used: bool| {
                Rational::new(
                    if is_used { rng.i64(1..5) * [1, -1][rng.usize(..2)] } else { 0 },
                    rng.i64(1..4),
                )
            };
            let numbers: Vec<Number> =
                (0..count).map(|k| Number { re: part(k > 0), im: part(k > 0 && round % 5 == 0) }).collect();
            let exact = Poly::of_numbers(&numbers);
            let is_exact = round % 3 != 0;
            let given = if is_exact { exact.clone() } else { Poly::of_balls(exact.to_balls(count, p)) };
            let back = there_and_back(&mut calculus, &given, count);
            for (k, number) in numbers.iter().enumerate() {
                let got = back.coefficient(k, p);
                assert!(!is_exact || got.exact().as_ref() == Some(number), "round {round}, term {k}");
                assert!(
                    !complex_apart(&got.ball, &number.ball(p + 64)) && got.ball.error().top() < -100,
                    "round {round}, term {k}"
                );
            }
        }
    });
}

#[test]
fn log_undoes_exp() {
    check(2, 70, |calculus, h, n| calculus.exp(h, n).and_then(|power| calculus.log(&power, n)).unwrap());
}

#[test]
fn exp_undoes_log() {
    check(3, 70, |calculus, h, n| {
        let f = calculus.add(h, &1.into());
        calculus.log(&f, n).and_then(|log| calculus.exp(&log, n)).unwrap().moved(1..n, 1)
    });
}

#[test]
fn a_square_undoes_a_root_and_a_product_a_quotient() {
    check(4, 70, |calculus, h, n| {
        let f = calculus.add(h, &1.into());
        let (root, quotient) = (calculus.sqrt(&f, n).unwrap(), calculus.div(h, &f, n).unwrap());
        calculus.mul(&root, &root, n).and_then(|square| calculus.mul(&square, &quotient, n)).unwrap()
    });
}

#[test]
fn composition_undoes_reversion() {
    check(5, 30, |calculus, h, n| {
        let (inverse, twice) = (calculus.revert(h, n).unwrap(), calculus.compose(h, h, n).unwrap());
        calculus.compose(&twice, &inverse, n).unwrap()
    });
}
