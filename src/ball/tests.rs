//! Ball arithmetic against exact arithmetic in num-bigint.

use fastrand::Rng;
use num_bigint::BigInt;

use super::testing::{apart, ball, complex_apart, complex_point, float, point};
use super::*;

/// Every number in these tests is an integer in units of 2^-POINT.
const POINT: i64 = 150_000;

fn fixed(x: &Float) -> BigInt {
    assert!(x.bottom() >= -POINT);
    Real::from(x.clone()).scaled(POINT).mid().to_bigint()
}

fn interval(x: &Real) -> (BigInt, BigInt) {
    let (mid, radius) = (fixed(x.mid()), fixed(&x.radius().into()));
    (&mid - &radius, mid + radius)
}

fn precision(rng: &mut Rng, round: usize) -> Bits {
    Bits(rng.u64(2..if round.is_multiple_of(20) { 40_000 } else { [70, 300, 6000][round % 3] }))
}

fn operand(rng: &mut Rng, p: Bits) -> Real {
    let spread = [2, 70, 400][rng.usize(..3)];
    let mid = float(rng, p.0 + 200, -spread..spread);
    ball(rng, mid, p)
}

#[test]
fn magnitudes_round_the_way_they_say() {
    let mut rng = Rng::with_seed(10);
    for _ in 0..1000 {
        let [x, y] = [(); 2].map(|()| Real::from(float(&mut rng, 200, -40..40)).abs().mid);
        assert!(Float::from(x.lower()) <= x && x <= Float::from(x.upper()));
        let (a, b) = (x.upper(), y.upper());
        let exact = |m: Mag| fixed(&m.into()) >> (POINT - 400);
        assert!(exact(a.add_down(b)) <= exact(a) + exact(b) && exact(a) + exact(b) <= exact(a + b));
        assert!(
            exact(a.mul_down(b)) << 400 <= exact(a) * exact(b) && exact(a) * exact(b) <= exact(a * b) << 400
        );
        assert!(exact(a.sub_down(b)) <= (exact(a) - exact(b)).max(BigInt::ZERO));
        assert!(exact(a / b) * exact(b) >= exact(a) << 400);
        assert!(exact(a.sqrt_down()).pow(2) <= exact(a) << 400 && exact(a) << 400 <= exact(a.sqrt()).pow(2));
    }
}

#[test]
fn exponents_out_of_range_keep_a_bound() {
    let (tiny, huge) = (Real::from(3).scaled(-(1 << 61)), Real::from(3).scaled(1 << 61));
    let product = tiny.square(Bits(64));
    assert!(product.is_finite() && product.may_be_zero() && !product.is_zero());
    assert!(!huge.square(Bits(64)).is_finite() && !huge.div(&tiny, Bits(9000)).is_finite());
    assert_eq!(huge.mul(&tiny, Bits(64)).to_i64(), Some(9));
    assert!(!huge.add(&tiny, Bits(64)).is_exact() && !Real::UNKNOWN.mul(&Real::ZERO, Bits(64)).is_finite());
}

#[test]
fn real_arithmetic_contains_the_exact_result() {
    let mut rng = Rng::with_seed(11);
    for round in 0..700 {
        let p = precision(&mut rng, round);
        let a = operand(&mut rng, p);
        let b = if round % 4 == 1 {
            a.add(&float(&mut rng, 90, -500..0).into(), Bits::EXACT)
        } else {
            operand(&mut rng, p)
        };
        let (x, y) = (fixed(point(&mut rng, &a).mid()), fixed(point(&mut rng, &b).mid()));
        let holds = |result: Real, scale: &BigInt, value: BigInt| {
            let (low, high) = interval(&result);
            let (low, high) = (low * scale, high * scale);
            assert!((&low).min(&high) <= &value && &value <= (&low).max(&high), "round {round}");
        };
        holds(a.add(&b, p), &BigInt::ONE, &x + &y);
        holds(a.sub(&b, p), &BigInt::ONE, &x - &y);
        holds(a.hull(&b, p), &BigInt::ONE, y.clone());
        holds(a.mul(&b, p), &(BigInt::ONE << POINT), &x * &y);
        holds(a.square(p), &(BigInt::ONE << POINT), &x * &x);
        for newton in [Newton::Paper, Newton::Fastest] {
            if !b.may_be_zero() {
                holds(a.div_by(&b, p, newton), &y, &x << POINT);
            }
            let (low, high) = interval(&a.abs().sqrt_by(p, newton));
            let square = BigInt::from(x.magnitude() << POINT);
            assert!(low.max(BigInt::ZERO).pow(2) <= square && square <= high.pow(2), "round {round}");
        }
    }
}

#[test]
fn exact_operands_give_the_bits_asked_for() {
    let mut rng = Rng::with_seed(12);
    for round in 0..3000 {
        let p = precision(&mut rng, round) + 8;
        let (a, b) = (operand(&mut rng, p).midpoint(), operand(&mut rng, p).midpoint());
        let near = a.add(&b.clone().scaled(-300), Bits::EXACT);
        let mut results = vec![a.add(&b, p), a.sub(&near, p), a.mul(&b, p), a.square(p)];
        for newton in [Newton::Paper, Newton::Fastest] {
            results.extend([a.div_by(&b, p, newton), a.abs().sqrt_by(p, newton)]);
        }
        for (index, result) in results.iter().enumerate() {
            assert!(result.accuracy() >= p.signed() - 4, "round {round}, operation {index}");
            assert!(result.mid().size() <= p + 260, "round {round}, operation {index}");
        }
        assert!(!apart(&results[4], &results[6]) && !apart(&results[5], &results[7]));
    }
}

#[test]
fn complex_arithmetic_keeps_its_identities() {
    let mut rng = Rng::with_seed(13);
    for round in 0..1500 {
        let p = precision(&mut rng, round) + 20;
        let [z, w] = [(); 2].map(|()| Complex::new(operand(&mut rng, p), operand(&mut rng, p)));
        let (x, y, fine) = (complex_point(&mut rng, &z), complex_point(&mut rng, &w), Bits(2 * p.0 + 2000));
        let exact = |a: &Complex, b: &Complex| {
            let part = |s: &Real, t: &Real| s.mul(t, Bits::EXACT);
            let re = part(&a.re, &b.re).sub(&part(&a.im, &b.im), Bits::EXACT);
            Complex::new(re, part(&a.re, &b.im).add(&part(&a.im, &b.re), Bits::EXACT))
        };
        assert!(!complex_apart(&z.mul(&w, p), &exact(&x, &y)), "round {round}");
        assert!(!complex_apart(&z.square(p), &exact(&x, &x)), "round {round}");
        let (quotient, root) = (x.div(&y, fine), x.sqrt(fine));
        assert!(
            !complex_apart(&exact(&quotient, &y), &x) && !complex_apart(&z.div(&w, p), &quotient),
            "round {round}"
        );
        assert!(!complex_apart(&exact(&root, &root), &x) && !root.re.is_negative(), "round {round}");
        assert!(!complex_apart(&z.sqrt(p), &root), "round {round}");
        for result in [x.mul(&y, p), x.square(p), x.div(&y, p), x.sqrt(p)] {
            assert!(result.accuracy() >= p.signed() - 6, "round {round}");
        }
    }
}

fn check_on_stack<const N: usize>(rng: &mut Rng) {
    let (p, mut tight) = (Bits(64 * N as u64), 0);
    for _ in 0..3000 {
        let (a, other) = (operand(rng, p), operand(rng, p));
        // One pair in four cancels.
        let b = if rng.u8(..4) == 0 { a.add(&other.scaled(-rng.i64(0..700)), p) } else { other };
        let (x, y, wide) = (point(rng, &a), point(rng, &b), p + 200);
        let (first, second) = (StackBall::<N>::from_real(&a), StackBall::<N>::from_real(&b));
        let results = [
            (first, x.clone()),
            (first.add(&second), x.add(&y, Bits::EXACT)),
            (first.sub(&second), x.sub(&y, Bits::EXACT)),
            (first.sub(&second).mul(&first), x.sub(&y, Bits::EXACT).mul(&x, Bits::EXACT)),
            (first.div(&second), x.div(&y, wide)),
            (first.abs().sqrt(), x.abs().sqrt(wide)),
            (first.mul(&second), x.mul(&y, Bits::EXACT)),
        ];
        for (place, (ball, truth)) in results.iter().enumerate() {
            let long = ball.to_real();
            assert!(!apart(&long, truth) && (truth.is_finite() || !long.is_finite()), "{place}: {a:?} {b:?}");
            assert!(ball.is_negative().is_none_or(|is_negative| is_negative == truth.is_negative()));
            assert!(ball.is_zero().is_none_or(|is_zero| is_zero == truth.is_zero()));
        }
        if a.is_exact() && b.is_exact() && !b.is_zero() {
            assert!(results[4..].iter().all(|(ball, _)| ball.to_real().accuracy() >= p.signed() - 8));
            tight += 1;
        }
    }
    assert!(tight > 300, "{tight}");
}

#[test]
fn balls_on_the_stack_contain_their_values_and_are_tight() {
    let rng = &mut Rng::with_seed(40);
    check_on_stack::<2>(rng);
    check_on_stack::<3>(rng);
    check_on_stack::<5>(rng);
    check_on_stack::<6>(rng);
    check_on_stack::<9>(rng);
    check_on_stack::<17>(rng);
}

/// x to a multiple of 2^`last`, by integers alone.
fn rounded_by_integers(x: &Float, last: i64, rounding: Rounding) -> BigInt {
    use num_integer::Integer;
    let unit = BigInt::from(1) << (POINT + last);
    let (below, rest) = fixed(x).div_mod_floor(&unit);
    let goes_up = match rounding {
        _ if rest == BigInt::ZERO => false,
        Rounding::Nearest => (rest * 2u8).cmp(&unit).then(below.is_odd().cmp(&false)).is_gt(),
        Rounding::Zero => x.is_negative(),
        Rounding::Away => !x.is_negative(),
        Rounding::Up => true,
        Rounding::Down => false,
    };
    (below + u8::from(goes_up)) * unit
}

#[test]
fn a_ball_rounds_to_bits_as_each_of_its_points_does() {
    let (rng, mut sure) = (&mut Rng::with_seed(41), 0);
    for _ in 0..6000 {
        let (bits, rounding) = (Bits(rng.u64(1..200)), super::random_doubles::ROUNDINGS[rng.usize(..5)]);
        let format = BinaryFormat { lowest: -rng.i64(0..600), ..BinaryFormat::unbounded(bits) };
        let x = operand(rng, bits + 80);
        let y = point(rng, &x);
        let result = match format.round_ball(&x, rounding) {
            BinaryRounded::Sure(number) => number,
            BinaryRounded::Across { point, below, .. } if *y.mid() < point => below,
            BinaryRounded::Across { point, above, .. } if *y.mid() > point => above,
            _ => continue,
        };
        assert_eq!(fixed(&result), rounded_by_integers(y.mid(), format.last_place(y.mid().top()), rounding));
        sure += 1;
    }
    assert!(sure > 3000, "{sure}");
}

#[test]
fn a_radius_on_the_stack_never_underflows() {
    let near_one = StackBall::<2>::from_real(&Real::one().add(&Real::one().scaled(-300), Bits::EXACT));
    let root = (0..1200).fold(near_one, |x, _| x.sqrt());
    assert!(!apart(&root.to_real(), &Real::one().add(&Real::one().scaled(-1500), Bits::EXACT)));
}
