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
use spread::Digits;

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
        |limbs: &[Limb]| kept.is_some_and(|kept| kept.limbs == limbs.len()) && Digits::are_in(y_bytes, limbs);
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

    let levels = roots::levels(layout);
    let start = |points: &mut [Point], limbs: &[Limb], bytes: &mut Vec<u8>| {
        convolve::start(s, &levels[0], points, Digits::new(limbs, layout.bits, length.points, bytes))
    };
    let x_squares = start(x, a, x_bytes);
    let (y_squares, other) = match kept {
        _ if is_square => (x_squares, Other::Same),
        Some(kept) => (kept.squares, Other::Transformed(y)),
        None => (start(y, b, y_bytes), Other::Begun(y)),
    };
    if x_squares * y_squares > length.room {
        return false;
    }
    convolve::finish(s, levels, x, other);
    gather::gather(s, out, from, x, layout.bits, x_bytes);
    if !is_square {
        space.kept =
            Some(Kept { length: layout.index, bits: layout.bits, limbs: b.len(), squares: y_squares });
    }
    true
}

/// The first `len` bytes of `space`, of no particular value.
fn grown(space: &mut Vec<u8>, len: usize) -> &mut [u8] {
    if space.len() < len {
        *space = vec![0; len + len / 4];
    }
    &mut space[..len]
}
