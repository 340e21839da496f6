//! The arithmetic of a transform: passes of two to five rows, and the product of points.
//!
//! `layout` counts the roundings of each function here, so a change of the order of any step needs a new count.

use super::{Point, Roots};
use crate::quad::Quads;
use crate::simd::each;

/// Four complex numbers in registers.
#[derive(Clone, Copy)]
pub(super) struct Four<S: Quads> {
    s: S,
    re: S::Quad,
    im: S::Quad,
}

impl<S: Quads> Four<S> {
    #[inline(always)]
    pub(super) fn load(s: S, [re, im]: &Point) -> Self {
        Self { s, re: s.load(re), im: s.load(im) }
    }

    /// One lane of a point, four times.
    #[inline(always)]
    fn splat(s: S, [re, im]: &Point, lane: usize) -> Self {
        Self { s, re: s.splat(re[lane]), im: s.splat(im[lane]) }
    }

    #[inline(always)]
    pub(super) fn point(self) -> Point {
        [self.s.lanes(self.re), self.s.lanes(self.im)]
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.s.add(self.re, other.re), im: self.s.add(self.im, other.im), ..self }
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.s.sub(self.re, other.re), im: self.s.sub(self.im, other.im), ..self }
    }

    /// self + i·other, and self − i·other.
    #[inline(always)]
    fn add_and_sub_turned(self, other: Self) -> [Self; 2] {
        let s = self.s;
        [
            Self { s, re: s.sub(self.re, other.im), im: s.add(self.im, other.re) },
            Self { s, re: s.add(self.re, other.im), im: s.sub(self.im, other.re) },
        ]
    }

    /// i·self, exactly.
    #[inline(always)]
    fn turned(self) -> Self {
        Self { re: self.s.xor_bits(self.im, self.s.splat(-0.0)), im: self.re, ..self }
    }

    #[inline(always)]
    fn scaled(self, factor: f64) -> Self {
        let (s, factor) = (self.s, self.s.splat(factor));
        Self { s, re: s.mul(self.re, factor), im: s.mul(self.im, factor) }
    }

    /// self + factor·other.
    #[inline(always)]
    fn add_scaled(self, other: Self, factor: f64) -> Self {
        let (s, factor) = (self.s, self.s.splat(factor));
        Self { s, re: s.add_product(self.re, other.re, factor), im: s.add_product(self.im, other.im, factor) }
    }

    #[inline(always)]
    pub(super) fn mul(self, other: Self) -> Self {
        let s = self.s;
        let re = s.sub_product(s.mul(self.re, other.re), self.im, other.im);
        let im = s.add_product(s.mul(self.im, other.re), self.re, other.im);
        Self { s, re, im }
    }

    #[inline(always)]
    fn mul_by_conjugate(self, other: Self) -> Self {
        let s = self.s;
        let re = s.add_product(s.mul(self.re, other.re), self.im, other.im);
        let im = s.sub_product(s.mul(self.im, other.re), self.re, other.im);
        Self { s, re, im }
    }

    /// self + a·b.
    #[inline(always)]
    fn add_product(self, a: Self, b: Self) -> Self {
        let s = self.s;
        let re = s.sub_product(s.add_product(self.re, a.re, b.re), a.im, b.im);
        let im = s.add_product(s.add_product(self.im, a.im, b.re), a.re, b.im);
        Self { s, re, im }
    }
}

/// The sine of a third of a turn, and the cosines and sines of one and two fifths, each rounded to nearest.
pub(super) const SIN_THIRD: f64 = 0.866_025_403_784_438_6;
pub(super) const COS_FIFTHS: [f64; 2] = [0.309_016_994_374_947_45, -0.809_016_994_374_947_5];
pub(super) const SIN_FIFTHS: [f64; 2] = [0.951_056_516_295_153_5, 0.587_785_252_292_473_1];

/// Entry d is Σ vₖ·ζᵈᵏ, where ζ is an `R`th of a turn.
#[inline(always)]
fn fourier<S: Quads, const R: usize>(mut values: [Four<S>; R]) -> [Four<S>; R] {
    match &mut values[..] {
        [a, b] => [*a, *b] = [a.add(*b), a.sub(*b)],
        [a, b, c] => {
            let (sum, difference) = (b.add(*c), b.sub(*c));
            [*b, *c] = a.add_scaled(sum, -0.5).add_and_sub_turned(difference.scaled(SIN_THIRD));
            *a = a.add(sum);
        }
        [a, b, c, d] => {
            let (even, odd) = (a.add(*c), b.add(*d));
            [*b, *d] = a.sub(*c).add_and_sub_turned(b.sub(*d));
            [*a, *c] = [even.add(odd), even.sub(odd)];
        }
        [a, b, c, d, e] => {
            let ([cos1, cos2], [sin1, sin2]) = (COS_FIFTHS, SIN_FIFTHS);
            let (sum1, sum2, gap1, gap2) = (b.add(*e), c.add(*d), b.sub(*e), c.sub(*d));
            let near = a.add_scaled(sum1, cos1).add_scaled(sum2, cos2);
            let far = a.add_scaled(sum2, cos1).add_scaled(sum1, cos2);
            *a = a.add(sum1.add(sum2));
            [*b, *e] = near.add_and_sub_turned(gap1.scaled(sin1).add_scaled(gap2, sin2));
            [*c, *d] = far.add_and_sub_turned(gap1.scaled(sin2).add_scaled(gap2, -sin1));
        }
        _ => unreachable!("a pass has two to five rows"),
    }
    values
}

/// One column of a pass. `w` has the powers of the block's root, from its second entry on.
#[inline(always)]
fn step<S: Quads, const R: usize, const FORWARD: bool>(v: [Four<S>; R], w: &[Four<S>; R]) -> [Four<S>; R] {
    if FORWARD {
        return fourier(each!(k in R => if k == 0 { v[0] } else { v[k].mul(w[k]) }));
    }
    // Entry −k of the sums is entry k of those with the conjugate of ζ.
    let sums = fourier(v);
    each!(k in R => if k == 0 { sums[0] } else { sums[R - k].mul_by_conjugate(w[k]) })
}

#[inline(always)]
fn powers<S: Quads, const R: usize>(s: S, roots: &Roots) -> [Four<S>; R] {
    each!(k in R => Four::splat(s, roots, k.saturating_sub(1)))
}

/// Splits a block into its `rows`, or if not `FORWARD` joins them, which leaves it `R` times too large.
#[inline(always)]
pub(super) fn columns<S: Quads, const R: usize, const FORWARD: bool>(
    s: S,
    rows: [&mut [Point]; R],
    roots: &Roots,
) {
    let (w, len) = (powers::<S, R>(s, roots), rows[0].len());
    assert!(rows.iter().all(|row| row.len() == len));
    #[allow(clippy::needless_range_loop, reason = "it indexes each row")]
    for column in 0..len {
        let values = step::<S, R, FORWARD>(each!(k in R => Four::load(s, &rows[k][column])), &w);
        for k in 0..R {
            rows[k][column] = values[k].point();
        }
    }
}

/// The first `R` rows of `len` points, which are taken off `points`.
#[inline(always)]
pub(super) fn take_rows<'a, const R: usize>(
    points: &mut &'a mut [Point],
    len: usize,
) -> [&'a mut [Point]; R] {
    std::array::from_fn(|_| points.split_off_mut(..len).expect("whole blocks"))
}

/// [`columns`] for as many blocks as there are `roots`, whose rows have `len` points.
pub(super) fn pass<S: Quads, const R: usize, const FORWARD: bool>(
    s: S,
    mut points: &mut [Point],
    len: usize,
    roots: &[Roots],
) {
    s.enter(
        #[inline(always)]
        || {
            for roots in roots {
                columns::<S, R, FORWARD>(s, take_rows(&mut points, len), roots);
            }
        },
    );
}

/// The last pass, which splits blocks of four points.
pub(super) fn last_pass<S: Quads>(s: S, points: &mut [Point], roots: &[Roots]) {
    s.enter(
        #[inline(always)]
        || {
            for (block, roots) in points.as_chunks_mut::<4>().0.iter_mut().zip(roots) {
                let values = step::<S, 4, true>(each!(k in 4 => Four::load(s, &block[k])), &powers(s, roots));
                *block = each!(k in 4 => values[k].point());
            }
        },
    );
}

/// x·y modulo t⁴ − w.
#[inline(always)]
fn product<S: Quads>(s: S, x: &Point, y: &Point, w: Four<S>) -> Four<S> {
    let y = Four::load(s, y);
    let wrapped = y.mul(w);
    let (re, im) = (s.slide(wrapped.re, y.re), s.slide(wrapped.im, y.im));
    let mut sum = Four::splat(s, x, 0).mul(y);
    for k in 0..3 {
        sum = sum.add_product(Four::splat(s, x, k + 1), Four { s, re: re[k], im: im[k] });
    }
    sum
}

/// Multiplies the points of `x` by those of `y`, or by themselves, and takes them back through the last pass.
pub(super) fn multiply_points<S: Quads>(s: S, x: &mut [Point], y: Option<&[Point]>, roots: &[Roots]) {
    s.enter(
        #[inline(always)]
        || {
            let y = y.map(|y| y.as_chunks::<4>().0);
            for (index, (block, roots)) in x.as_chunks_mut::<4>().0.iter_mut().zip(roots).enumerate() {
                let y = y.map_or(&*block, |y| &y[index]);
                let mut w = [Four::splat(s, roots, 0); 4];
                for k in 1..4 {
                    w[k] = w[k - 1].turned();
                }
                let products = each!(k in 4 => product(s, &block[k], &y[k], w[k]));
                let values = step::<S, 4, false>(products, &powers(s, roots));
                *block = each!(k in 4 => values[k].point());
            }
        },
    );
}
