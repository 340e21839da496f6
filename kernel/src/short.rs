//! Products of a few limbs, with a copy of the loops unrolled for each length.

use super::isa::with_rows;
use super::rows::{Rows, WINDOW};
use super::schoolbook::{self, Below};
use super::{Kernel, Limb, limbs};
use crate::tuning;

/// The longest operands of [`mul_high`].
pub const MAX_LIMBS: usize = 18;

/// The longest operands of a whole product.
const WHOLE_LIMBS: usize = 17;

/// The shortest operand whose square is faster than a product.
const SHORTEST_SQUARE: usize = 5;

/// The sum of a column of limb products.
#[derive(Clone, Copy, Default)]
struct Column([Limb; 3]);

/// `sum` + a·b, modulo B³.
#[inline(always)]
pub(super) fn add_product([low, middle, high]: [Limb; 3], a: Limb, b: Limb) -> [Limb; 3] {
    let (product_low, product_high) = a.carrying_mul(b, 0);
    let (low, carry) = low.overflowing_add(product_low);
    let (middle, carry) = middle.carrying_add(product_high, carry);
    [low, middle, high.carrying_add(0, carry).0]
}

impl Column {
    /// For operands of `N` limbs. With the fewest, the compiler does better on its own, since most carries are zero.
    #[inline(always)]
    fn add<const N: usize>(&mut self, a: Limb, b: Limb) {
        self.0 = match N {
            #[cfg(x86)]
            3.. => super::x86::column::add_product(self.0, a, b),
            _ => add_product(self.0, a, b),
        };
    }

    /// Its limb, with the rest left as the start of the next column.
    #[inline(always)]
    fn shift(&mut self) -> Limb {
        let [low, middle, high] = self.0;
        self.0 = [middle, high, 0];
        low
    }
}

/// Expands `$body` for each `$k` from `$from` up to, but not including, `$end`, which is at most 18 further, or
/// 31 if it is `long`.
macro_rules! unrolled {
    (long $k:ident in $from:expr, $end:expr => $body:block) => {
        unrolled!($k in $from, $end => $body);
        unrolled!(@ $k, $from, $end, $body, 18 19 20 21 22 23 24 25 26 27 28 29 30)
    };
    ($k:ident in $from:expr, $end:expr => $body:block) => {
        unrolled!(@ $k, $from, $end, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17)
    };
    (@ $k:ident, $from:expr, $end:expr, $body:block, $($step:literal)*) => {$(
        let $k = $from + $step;
        if $k < $end $body
    )*};
}

/// Writes the columns of a·b from `first` on to the top of `out`, less the first if there is no room for it.
// Its many copies would be slow to build for the tests, and to download in WebAssembly.
#[cfg_attr(not(any(debug_assertions, target_family = "wasm")), inline(always))]
fn columns<const N: usize>(out: &mut [Limb], a: &[Limb], b: &[Limb], first: usize) {
    let (a, b, skipped, mut column) = (&a[..N], &b[..N], 2 * N - out.len(), Column::default());
    unrolled!(long k in first, 2 * N - 1 => {
        unrolled!(i in (k + 1).saturating_sub(N), N.min(k + 1) => { column.add::<N>(a[i], b[k - i]); });
        let limb = column.shift();
        if k >= skipped {
            out[k - skipped] = limb;
        }
    });
    out[2 * N - 1 - skipped] = column.shift();
}

/// [`mul_high`] for `N` limbs. It works out one column below the upper half, and drops that limb.
fn high<R: Rows, const N: usize>(rows: R, out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    let mut upper = [0; MAX_LIMBS + 1];
    schoolbook::mul_from(rows, &mut upper[..=N], &a[..N], &b[..N], N - 1);
    out[..N].copy_from_slice(&upper[1..=N]);
}

fn whole<R: Rows, const N: usize>(rows: R, out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    schoolbook::mul_from(rows, &mut out[..2 * N], &a[..N], &b[..N], 0);
}

/// Writes the sum of a[i]·a[j]·Bⁱ⁺ʲ for i < j to twice as many limbs as `a` has, which is from 1 to [`WINDOW`] + 1.
#[inline(always)]
fn triangle<R: Rows>(rows: R, out: &mut [Limb], a: &[Limb]) {
    let (last, mut window) = (a.len() - 1, [0; WINDOW]);
    // Each row starts two limbs above the one before, and has one product fewer.
    unrolled!(@ i, 0, last, {
        let (window, later) = (&mut window[i..last], &a[i + 1..]);
        out[2 * i + 1] = if i == 0 { rows.start(window, a[i], later) } else { rows.step(window, None, a[i], later) };
        out[2 * i + 2] = window[0];
    }, 0 1 2 3 4 5 6 7);
    (out[0], out[2 * last + 1]) = (0, 0);
}

/// a², from each product of two different limbs once. It ignores the second factor, which is there to match [`Product`].
fn square<R: Rows, const N: usize>(rows: R, out: &mut [Limb], a: &[Limb], _: &[Limb]) {
    let (out, a) = (&mut out[..2 * N], &a[..N]);
    match a.split_last_chunk::<WINDOW>() {
        Some((lower, upper)) if N > WINDOW + 1 => {
            triangle(rows, out, lower);
            triangle(rows, &mut out[2 * lower.len()..], upper);
            let above = schoolbook::add_band(rows, &mut out[lower.len()..], lower, upper, 0, Below::Limbs);
            let (reached, rest) = out[2 * lower.len()..].split_at_mut(WINDOW);
            limbs::add_carry(rest, limbs::plain_chain::<false>(reached, &above, false));
        }
        _ => triangle(rows, out, a),
    }
    // The square is twice that, plus the squares of the limbs.
    let mut diagonal = [[0; 2]; N];
    for (pair, &limb) in diagonal.iter_mut().zip(a) {
        *pair = limb.carrying_mul(limb, 0).into();
    }
    limbs::plain_chain::<false>(diagonal.as_flattened_mut(), out, false);
    limbs::plain_chain::<false>(out, diagonal.as_flattened(), false);
}

type Product<R> = fn(R, &mut [Limb], &[Limb], &[Limb]);

macro_rules! table {
    ($f:ident: $($n:literal)*) => { &[$($f::<R, $n>),*] };
}

/// The copies for each length from 1 on.
trait Unrolled<R: 'static> {
    const HIGH: &[Product<R>; MAX_LIMBS];
    const WHOLE: &[Product<R>; WHOLE_LIMBS];
    /// These start at [`SHORTEST_SQUARE`].
    const SQUARE: &[Product<R>; WHOLE_LIMBS + 1 - SHORTEST_SQUARE];
}

impl<R: Rows + 'static> Unrolled<R> for R {
    const HIGH: &[Product<R>; MAX_LIMBS] = table!(high: 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18);
    const WHOLE: &[Product<R>; WHOLE_LIMBS] = table!(whole: 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17);
    const SQUARE: &[Product<R>; WHOLE_LIMBS + 1 - SHORTEST_SQUARE] =
        table!(square: 5 6 7 8 9 10 11 12 13 14 15 16 17);
}

#[inline(always)]
fn high_copy<R: Rows + 'static>(_: R, len: usize) -> Product<R> {
    R::HIGH[len - 1]
}

#[inline(always)]
fn whole_copy<R: Rows + 'static>(_: R, a: &[Limb], b: &[Limb]) -> Product<R> {
    let is_square = a.len() >= SHORTEST_SQUARE && std::ptr::eq(a, b);
    if is_square { R::SQUARE[a.len() - SHORTEST_SQUARE] } else { R::WHOLE[a.len() - 1] }
}

/// The upper half of a·b, too low by less than n units, where all three have n limbs and n is from 1 to
/// [`MAX_LIMBS`]. The columns left out have at most n − 1 products each, and all of them come to less than n − 1 units.
#[inline]
pub fn mul_high(out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    match out.len() {
        1 => columns::<1>(out, a, b, 0),
        2 => columns::<2>(out, a, b, 1),
        n => with_rows!(Kernel::current(), |rows| high_copy(rows, n)(rows, out, a, b)),
    }
}

/// [`mul_high`] with no call, for a length that is known at compile time.
#[inline(always)]
pub fn mul_high_inline(out: &mut [Limb], a: &[Limb], b: &[Limb]) {
    match out.len() {
        1 => columns::<1>(out, a, b, 0),
        2 => columns::<2>(out, a, b, 1),
        3 => columns::<3>(out, a, b, 2),
        4 => columns::<4>(out, a, b, 3),
        5 => columns::<5>(out, a, b, 4),
        _ => mul_high(out, a, b),
    }
}

/// ⌊a·b/B²⌋, which has as many limbs as a.
#[inline(always)]
pub fn mul_high_by_two<const N: usize>(a: &[Limb; N], [low, high]: [Limb; 2]) -> [Limb; N] {
    let (mut out, mut column) = ([0; N], Column::default());
    column.add::<N>(a[0], low);
    column.shift();
    for place in 0..N {
        column.add::<N>(a[place], high);
        if place + 1 < N {
            column.add::<N>(a[place + 1], low);
        }
        let limb = column.shift();
        if place > 0 {
            out[place - 1] = limb;
        }
    }
    out[N - 1] = column.shift();
    out
}

/// `out = a·b`, if both are short and as long as each other. Returns whether they are.
#[inline(always)]
pub(super) fn mul(kernel: Kernel, out: &mut [Limb], a: &[Limb], b: &[Limb]) -> bool {
    let index = a.len().wrapping_sub(1);
    if a.len() != b.len()
        || index >= WHOLE_LIMBS
        || (a.len() >= tuning::IFMA_WHOLE_LIMBS && kernel.has_ifma())
    {
        return false;
    }
    with_rows!(kernel, |rows| whole_copy(rows, a, b)(rows, out, a, b));
    true
}
