//! For each threshold, the work that it steers and the sizes at which it matters.

use std::hint::black_box;

use mpexpr::internals::tuning::{self, Tuned};
use mpexpr::internals::{
    Algorithms, Bits, ConstantStore, Context, Field, Interrupts, Natural, Newton, Real, Stop,
};
use mpexpr::internals::{atan, exp, log, radix, trig};

pub type Job = Box<dyn FnMut()>;

pub struct Trial {
    pub name: &'static str,
    pub threshold: &'static Tuned,
    /// The lowest value that makes sense.
    pub least: u32,
    /// The least and the most bits to try, given the present value.
    pub bits: fn(u64) -> [u64; 2],
    pub job: fn(u64) -> Job,
}

macro_rules! trials {
    ($($name:ident, $least:literal, $bits:expr, $job:expr;)*) => {
        &[$(Trial { name: stringify!($name), threshold: &tuning::$name, least: $least, bits: $bits, job: $job }),*]
    };
}

/// Lower layers come first, since the higher ones stand on them.
pub static ALL: &[Trial] = trials! {
    KARATSUBA_LIMBS, 24, |limbs| [50 * limbs, 160 * limbs], product;
    VECTOR_PRODUCTS, 16, |products| [40 * products.isqrt(), 128 * products.isqrt()], short_product;
    POINT_PASS_TIME, 1, |_| [3000, 50_000], short_product;
    MODULAR_LIMBS, 1000, |limbs| [16 * limbs, 64 * limbs], product;
    SCALED_DIVISION_LIMBS, 12, |limbs| around(64 * limbs), |bits| arithmetic(bits, |x, y, p| x.div(y, p));
    HALVED_ROOT_LIMBS, 12, |limbs| around(128 * limbs), |bits| arithmetic(bits, |x, _, p| x.sqrt(p));
    RADIX_BASECASE_LIMBS, 4, |_| [2000, 100_000], digits;
    RECIPROCAL_BITS, 200, |bits| [2 * bits, 8 * bits], |bits| arithmetic(bits, |x, _, p| x.recip(p));
    QUOTIENT_BITS, 400, around, |bits| arithmetic(bits, |x, y, p| x.div(y, p));
    INVERSE_ROOT_BITS, 200, around, |bits| arithmetic(bits, |x, _, p| x.inverse_sqrt_of_mid(p, Newton::Fastest));
    ROOT_BITS, 400, around, |bits| arithmetic(bits, |x, _, p| x.sqrt(p));
    SINH_TERMS, 8, |_| [2000, 30_000], |bits| cold(bits, exp::exp);
    EXP_HALVINGS, 20, |_| [2000, 100_000], |bits| cold(bits, exp::exp);
    ROTATION_HALVINGS, 20, |_| [2000, 100_000], |bits| cold(bits, trig::sin);
    SHORT_SPLITTING_BITS, 1200, around, |bits| cold(bits, |x, p, context| exp::exp(&short(x), p, context));
    BIT_BURST_HALVINGS, 4, |_| [200_000, 400_000], |bits| cold(bits, exp::exp);
    EXP_TAIL_TERMS, 8, |_| [200_000, 400_000], |bits| cold(bits, exp::exp);
    ROTATION_TAIL_TERMS, 8, |_| [250_000, 400_000], |bits| cold(bits, trig::sin);
    BIT_BURST_EXP_BITS, 4000, around, |bits| cold(bits, exp::exp);
    BIT_BURST_ROTATION_BITS, 4000, around, |bits| cold(bits, trig::sin);
    CORRECTION_ORDER, 6, |_| [8000, 200_000], |bits| cold(bits, log_and_atan);
    RUNGS, 50, |_| [2000, 30_000], |bits| calls(bits, true, |x, p, context| exp::exp(&trig::sin(x, p, context)?, p, context));
    INVERSE_LADDER_BITS, 2000, around, |bits| calls(bits, true, log_and_atan);
};

fn around(bits: u64) -> [u64; 2] {
    [bits / 2, 2 * bits]
}

/// A number of full length, from 1/2 to 1.
fn number(seed: i64, p: Bits) -> Real {
    Real::from(seed).sqrt(p).scaled(-1).midpoint()
}

fn short(x: &Real) -> Real {
    Real::from(x.mid().fixed(60)).scaled(-60)
}

/// Two pairs take turns, so that no transform serves the next product.
fn product(bits: u64) -> Job {
    let [a, b, c, d] = [2, 3, 5, 7].map(|seed| number(seed, Bits(bits)).mid().fixed(bits as i64));
    Box::new(move || drop(black_box([Natural::product(&a, &b), Natural::product(&c, &d)])))
}

/// The upper halves of a product and of a square.
fn short_product(bits: u64) -> Job {
    arithmetic(bits, |x, y, p| x.mul(y, p).square(p))
}

fn digits(bits: u64) -> Job {
    let fraction = number(2, Bits(bits)).mid().fixed(64 * (bits as i64 / 64 + 3));
    Box::new(move || {
        drop(black_box(radix::fraction_digits(fraction.to_vec(), 10, bits as usize * 3 / 10, &|| false)))
    })
}

fn arithmetic(bits: u64, f: fn(&Real, &Real, Bits) -> Real) -> Job {
    let [x, y] = [2, 3].map(|seed| number(seed, Bits(bits)));
    Box::new(move || drop(black_box(f(&x, &y, Bits(bits)))))
}

type Function = fn(&Real, Bits, &Context) -> Result<Real, Stop>;

fn log_and_atan(x: &Real, p: Bits, context: &Context) -> Result<Real, Stop> {
    atan::atan(&log::log(x, p, context)?, p, context)
}

/// Each call starts with no constant and no table.
fn cold(bits: u64, f: Function) -> Job {
    calls(bits, false, f)
}

fn calls(bits: u64, is_warm: bool, f: Function) -> Job {
    let (x, interrupts, mut constants) =
        (number(2, Bits(bits)), Interrupts::default(), ConstantStore::default());
    let mut job = move || {
        if !is_warm {
            constants = ConstantStore::default();
        }
        black_box(
            f(&x, Bits(bits), &Context::new(Algorithms::Auto, &constants, &interrupts)).expect("a value"),
        );
    };
    (0..if is_warm { tuning::WISHES_FOR_A_TABLE } else { 0 }).for_each(|_| job());
    Box::new(job)
}
