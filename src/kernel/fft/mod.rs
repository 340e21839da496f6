//! Products by a complex transform in doubles, whose rounding errors are bounded so that the result is exact.
//!
//! `spread` cuts an operand into 2N signed digits, and takes the second N for the imaginary parts of the first. That turns a
//! product of real polynomials modulo t²ᴺ + 1 into one of complex polynomials modulo tᴺ − i. Four coefficients make a *point*.
//! `convolve` splits the modulus until each point has its own, multiplies the points, and joins them. `gather` rounds and carries.
//!
//! `layout` bounds the error by the norms of the digits, which are summed and checked for each product.

mod butterflies;
mod convolve;
mod gather;
mod layout;
mod roots;
mod spread;
#[cfg(test)]
mod tests;

pub(super) use layout::{Layout, Shape, limbs_to_hold};

use super::isa::with_quads;
use super::quad::Quads;
use super::scratch::{self, Kept, Space};
use super::{Kernel, Limb};
use convolve::Other;
use layout::LENGTHS;

/// The real and the imaginary parts of four complex numbers: one line of the cache.
type Point = [[f64; 4]; 2];

/// The first four powers of a root of unity.
type Roots = Point;

/// Gives `out` the limbs of a·b from `from` on, off by less than a unit of `out[1]` either way, and exact if `from` is 0.
/// Returns false if the digits are too large for that, and keeps no transform then. With none kept, the digits of a layout
/// for [`Shape::Any`] never are.
///
/// The layout holds each operand, the limbs up to the end of `out`, and those of the product from `from` on.
/// The transform of `b` is kept, and serves the next product that has it for a factor.
pub(super) fn product(
    kernel: Kernel,
    out: &mut [Limb],
    a: &[Limb],
    b: &[Limb],
    from: usize,
    layout: Layout,
) -> bool {
    let transforms = if std::ptr::eq(a, b) { 1 } else { 2 };
    scratch::with(8 * (transforms * LENGTHS[layout.index].points + GAP), |space| {
        with_quads!(kernel, |s| product_in(s, out, [a, b], from, layout, space))
    })
}

/// The points between two transforms, which keep their equal places in different sets of the cache.
const GAP: usize = 9;

fn product_in<S: Quads>(
    s: S,
    out: &mut [Limb],
    [a, b]: [&[Limb]; 2],
    from: usize,
    layout: Layout,
    space: &mut Space,
) -> bool {
    let (is_square, [x_bytes, y_bytes]) = (std::ptr::eq(a, b), &mut space.bytes);
    let needed = limbs_to_hold(a.len(), b.len(), from..from + out.len());
    let kept = space.kept.take().filter(|&kept| !is_square && Layout::of(kept).may_replace(layout, needed));
    let is_kept =
        |limbs: &[Limb]| kept.is_some_and(|kept| kept.limbs == limbs.len()) && holds(y_bytes, limbs);
    let (a, b, kept) = match () {
        _ if is_kept(b) => (a, b, kept),
        _ if is_kept(a) => (b, a, kept),
        _ => (a, b, None),
    };
    let layout = kept.map_or(layout, Layout::of);
    let length = &LENGTHS[layout.index];
    let points = space.doubles.as_mut_slice().as_chunks_mut().0.as_chunks_mut().0;
    let (x, rest) = points.split_at_mut(length.points);
    let y = &mut rest[GAP..][..if is_square { 0 } else { length.points }];

    let x_squares = digits(s, x, a, layout.bits, x_bytes);
    let (y_squares, other) = match kept {
        _ if is_square => (x_squares, Other::Same),
        Some(kept) => (kept.squares, Other::Transformed(y)),
        None => (digits(s, y, b, layout.bits, y_bytes), Other::Digits(y)),
    };
    if x_squares * y_squares > length.room {
        return false;
    }
    convolve::blocks(s, roots::levels(layout), 0, x, other);
    gather::gather(s, out, from, x, layout.bits, x_bytes);
    if !is_square {
        space.kept =
            Some(Kept { length: layout.index, bits: layout.bits, limbs: b.len(), squares: y_squares });
    }
    true
}

/// Fills `points` with the digits of a number, by way of a copy of its bytes in `space`. Returns the sum of their squares.
fn digits<S: Quads>(s: S, points: &mut [Point], limbs: &[Limb], bits: u32, space: &mut Vec<u8>) -> f64 {
    let bytes = grown(space, spread::BYTES_BEFORE + 8 * limbs.len() + spread::BYTES_READ);
    let (before, rest) = bytes.split_at_mut(spread::BYTES_BEFORE);
    let (number, after) = rest.split_at_mut(8 * limbs.len());
    before.fill(0);
    after[..spread::BYTES_READ].fill(0);
    for (eight, limb) in number.as_chunks_mut().0.iter_mut().zip(limbs) {
        *eight = limb.to_le_bytes();
    }
    // A top bit that is set needs a digit above it.
    let groups = 8 * limbs.len() / bits as usize + 1;
    spread::spread(s, points, bytes, groups, bits)
}

/// Whether [`digits`] has left this number in `space`, given that it left one of this length.
fn holds(space: &[u8], limbs: &[Limb]) -> bool {
    let copy = space[spread::BYTES_BEFORE..].as_chunks().0;
    copy.iter().zip(limbs).all(|(eight, limb)| *eight == limb.to_le_bytes())
}

/// The first `len` bytes of `space`, of no particular value.
fn grown(space: &mut Vec<u8>, len: usize) -> &mut [u8] {
    if space.len() < len {
        *space = vec![0; len + len / 4];
    }
    &mut space[..len]
}
