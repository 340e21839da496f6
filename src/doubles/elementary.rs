//! The elementary functions, each in two halves: reading its table, and the arithmetic.
//!
//! The compiler does not spread a loop across the lanes if it reads a table at computed places. So a loop over many balls
//! reads all their entries first.

use super::pair::Pair;
use super::pair_ball::PairBall;
use super::{atan, exp, log, trig};

/// What a function has read from its table for one ball: an entry, or for sin and cos two.
pub type Entries = [f64; 4];

/// A function of a ball.
pub trait Elementary {
    /// What it needs from its table.
    fn entries(x: PairBall) -> Entries;
    /// Its value, given the entries for the same ball.
    fn value(x: PairBall, entries: Entries) -> PairBall;
}

macro_rules! elementary {
    ($($(#[$doc:meta])* $name:ident: |$x:ident, $entry:ident| $read:expr => $value:expr;)*) => {$(
        $(#[$doc])*
        pub struct $name;

        impl Elementary for $name {
            #[inline(always)]
            fn entries($x: PairBall) -> Entries {
                let [first, second] = $read;
                [first.high, first.low, second.high, second.low]
            }

            #[inline(always)]
            fn value($x: PairBall, [a, b, c, d]: Entries) -> PairBall {
                let $entry = [Pair { high: a, low: b }, Pair { high: c, low: d }];
                $value
            }
        }
    )*};
}

elementary! {
    /// eˣ.
    Exp: |x, entry| [exp::entry(x); 2] => exp::exp(x, entry[0]);
    /// log x.
    Log: |x, entry| [log::entry(x); 2] => log::log(x, entry[0]);
    /// atan x.
    Atan: |x, entry| [atan::entry(x); 2] => atan::atan(x, entry[0]);
    /// sin x.
    Sin: |x, entries| trig::entries(x) => trig::sin(x, entries);
    /// cos x. It has the entries of [`Sin`].
    Cos: |x, entries| trig::entries(x) => trig::cos(x, entries);
    /// eˣ − 1.
    Expm1: |x, entry| [exp::entry(x); 2] => exp::exp(x, entry[0]).sum(PairBall::double(-1.0));
    /// log(1 + x). If x is one double, two hold that sum however small it is.
    Log1p: |x, entry| [log::entry(one_more(x)); 2] => log::log(one_more(x), entry[0]);
}

#[inline(always)]
fn one_more(x: PairBall) -> PairBall {
    x.sum(PairBall::double(1.0))
}
