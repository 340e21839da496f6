//! Where the functions with cuts are analytic. Each test is true only for a ball that has no point on the cut.

use crate::ball::{Bits, Complex, Field};

/// For a function that has steps, kinks or a cut that is hard to place.
pub(super) fn nowhere(_: &[&Complex]) -> bool {
    false
}

/// The cut runs from 0 to the left.
pub fn clear_of_negatives(z: &Complex) -> bool {
    z.re.is_positive() || !z.im.may_be_zero()
}

/// The same for the first argument.
pub(super) fn left_of_zero(x: &[&Complex]) -> bool {
    clear_of_negatives(x[0])
}

/// The cut runs from −1 to the left.
pub(super) fn left_of_minus_one(x: &[&Complex]) -> bool {
    clear_of_negatives(&x[0].add_int(1, Bits::ROUGH))
}

/// The cut runs from 1 to the left.
pub(super) fn left_of_one(x: &[&Complex]) -> bool {
    clear_of_negatives(&x[0].add_int(-1, Bits::ROUGH))
}

/// The cut runs from 1 to the right.
pub(super) fn right_of_one(x: &[&Complex]) -> bool {
    left_of_minus_one(&[&-x[0].clone()])
}

/// The cuts run outward from −1 and 1.
pub(super) fn beyond_ones(x: &[&Complex]) -> bool {
    left_of_minus_one(x) && right_of_one(x)
}

/// The cuts run outward from −i and i.
pub(super) fn beyond_units(x: &[&Complex]) -> bool {
    beyond_ones(&[&x[0].clone().times_i()])
}

/// The cut of the principal W runs from −1/e to the left, and 1/e is above 47/128.
pub(super) fn left_of_lambert_point(x: &[&Complex]) -> bool {
    clear_of_negatives(&x[0].clone().scaled(7).add_int(47, Bits::ROUGH))
}

/// agm(a, b) is a·agm(1, b/a), whose cut runs from 0 to the left.
pub(super) fn of_a_mean(x: &[&Complex]) -> bool {
    clear_of_negatives(&x[1].div(x[0], Bits::ROUGH))
}
