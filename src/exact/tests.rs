//! The integer routines against num-bigint, and the separation bound against numbers near zero.

use fastrand::Rng;
use num_bigint::{BigInt, Sign};
use num_integer::Integer;

use super::{Algebra, Form, Rational, SizeLimit, integer};
use crate::ball::{Bits, Field};
use crate::functions::tests::with_both;

fn random(rng: &mut Rng, most_bytes: usize) -> BigInt {
    let bytes: Vec<u8> = (0..rng.usize(1..=most_bytes)).map(|_| rng.u8(1..)).collect();
    BigInt::from_bytes_le(if rng.bool() { Sign::Plus } else { Sign::Minus }, &bytes)
}

#[test]
fn integers_agree_with_num_bigint() {
    let rng = &mut Rng::with_seed(1);
    for round in 0..400 {
        let [a, b, c] = [(); 3].map(|()| random(rng, [6, 40, 900][round % 3]));
        assert_eq!(integer::product(&a, &b), &a * &b);
        for dividend in [&a * &c + &b, &a * &c] {
            assert_eq!(integer::divide(&dividend, &c), dividend.div_mod_floor(&c));
        }
        assert_eq!(integer::gcd(&(&a * &c), &(&b * &c)), (&a * &c).gcd(&(&b * &c)));
        let (size, n) = (&a * &a + 2u8, rng.u32(2..6));
        assert_eq!(integer::exact_root(&size.pow(n), n.into()), Some(size.clone()));
        assert_eq!(integer::exact_root(&(size.pow(n) + 1u8), n.into()), None);
        let mut multiple = size.pow(n) * (&size + 1u8);
        assert_eq!((integer::remove(&mut multiple, &size), multiple), (n.into(), size + 1u8));
    }
}

#[test]
fn a_fraction_is_guessed_from_its_ball() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..2000 {
        let x = Rational::new(random(rng, 4), random(rng, 4));
        assert_eq!(Rational::guess(&x.ball(Bits(160)), Bits(160)), Some(x));
        // These take a first look in machine words.
        let (short, p) =
            (Rational::new(rng.i64(-(1 << 20)..1 << 20), rng.i64(1..1 << 30)), Bits(rng.u64(110..=128)));
        assert_eq!(Rational::guess(&short.ball(Bits(160)), p), Some(short));
    }
}

#[test]
fn no_number_in_radicals_is_inside_its_separation_bound() {
    let rng = &mut Rng::with_seed(3);
    with_both(|context, _| {
        for _ in 0..200 {
            let mut algebra = Algebra::new(context, SizeLimit::USUAL, Bits(1 << 14));
            algebra.refuel(1 << 30);
            let mut x = Form::from(Rational::new(rng.i64(1..50), rng.i64(1..50)));
            for _ in 0..rng.usize(1..4) {
                let exponent = Rational::new([1, -1, 3][rng.usize(..3)], rng.i64(2..4));
                x = algebra.power(&x, &exponent.into()).unwrap();
                x = algebra.add(&x, &Rational::new(rng.i64(1..9), rng.i64(1..9)).into()).unwrap();
            }
            // A convergent of its continued fraction is as near as a fraction of that size can be.
            let mut rest = Rational::from_float(algebra.ball(&x, Bits(900)).unwrap().re.mid());
            let [mut p, mut q, mut last_p, mut last_q] = [1, 0, 0, 1].map(BigInt::from);
            for _ in 0..rng.usize(1..60) {
                let whole = rest.floor();
                (last_p, p, last_q, q) = (p.clone(), &whole * p + last_p, q.clone(), &whole * q + last_q);
                rest = &rest - &whole.into();
                if rest.is_zero() {
                    break;
                }
                rest = rest.recip();
            }
            let gap = algebra.sub(&x, &Rational::new(p, q).into()).unwrap();
            let ball = algebra.ball(&gap, Bits(3000)).unwrap();
            assert!(
                ball.may_be_zero() || ball.lower().top() > -(algebra.separation(&gap).unwrap() as i64),
                "{gap:?}"
            );
        }
    });
}

#[test]
fn long_gcds_and_quotients_are_those_of_num_bigint() {
    let rng = &mut Rng::with_seed(11);
    for round in 0..150 {
        let most = [30, 600, 3000, 9000][round % 4];
        let common = random(rng, most / 3);
        let (a, b) = (random(rng, most) * &common, random(rng, most) * &common);
        // Near multiples have huge quotients, which the top bits do not settle.
        let near = &a * random(rng, 40) + random(rng, most / 8) * &common;
        for (a, b) in [(&a, &b), (&near, &a), (&a, &a), (&(&a * &b), &b), (&a, &BigInt::ZERO)] {
            assert_eq!(integer::gcd(a, b), a.gcd(b));
        }
        let product = &a * &b + random(rng, 2) * u8::from(round % 3 == 0);
        assert_eq!(integer::divide(&product, &b), product.div_mod_floor(&b));
    }
}

#[test]
fn neighbours_among_fibonacci_numbers_have_no_common_factor() {
    let (a, b) = (0..40_000).fold((BigInt::from(1), BigInt::from(1)), |(a, b), _| (&a + b, a));
    assert_eq!(integer::gcd(&(a * 77), &(b * 77)), 77.into());
}
