//! The passes of a transform.
//!
//! Values are reduced no more often than `mul_mod` needs. In units of p, going forward they stay within 2.13:
//! from α, one step of four gives at most 25/16 + 17α/64 and multiplies nothing above 1/2 + 9α/8. The stages
//! within a vector then give 1.27, 1.93 and 2.67. Going back they stay within 1: a product of points is within
//! 0.84, and a difference of four values, at most 4, multiplies to at most 1.

use super::primes::Prime;
use crate::simd::{Modulus, Simd, each};

/// Runs `step` for those of the stages that a vector of `S` has, written out so that each is a constant.
macro_rules! each_stage {
    ($stage:ident in [$($number:literal),*] => $step:expr) => {$(
        let $stage: u32 = $number;
        if 1 << $stage < S::LANES {
            $step;
        }
    )*};
}

/// A prime and its roots of unity, on one instruction set.
#[derive(Clone, Copy)]
pub(super) struct Ring<'a, S> {
    pub(super) simd: S,
    pub(super) prime: &'a Prime,
    pub(super) roots: &'a [f64],
}

/// The butterflies, on vectors in registers. Four run side by side.
#[derive(Clone, Copy)]
struct Lanes<S: Simd> {
    simd: S,
    m: Modulus<S::V>,
}

type Four<S> = [<S as Simd>::V; 4];

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    fn forward(self, x: Four<S>, y: Four<S>, w: Four<S>) -> [Four<S>; 2] {
        let (s, t) = (self.simd, self.simd.mul_mod(y, w, self.m));
        [each!(i in 4 => s.add(x[i], t[i])), each!(i in 4 => s.sub(x[i], t[i]))]
    }

    #[inline(always)]
    fn backward(self, x: Four<S>, y: Four<S>, w: Four<S>) -> [Four<S>; 2] {
        let s = self.simd;
        [each!(i in 4 => s.add(x[i], y[i])), s.mul_mod(each!(i in 4 => s.sub(x[i], y[i])), w, self.m)]
    }

    /// Two steps of four, each with its own three roots.
    #[inline(always)]
    fn forward_four(self, [x, y]: [Four<S>; 2], [u, v]: [[S::V; 3]; 2]) -> [Four<S>; 2] {
        let [x0, y0] = self.simd.reduce([x[0], y[0]], self.m);
        let [a, b] = self.forward([x[1], y[1], x0, y0], [x[3], y[3], x[2], y[2]], [u[0], v[0], u[0], v[0]]);
        let [a, b] =
            self.forward([a[2], b[2], a[3], b[3]], [a[0], b[0], a[1], b[1]], [u[1], u[2], v[1], v[2]]);
        [[a[0], b[0], a[1], b[1]], [a[2], b[2], a[3], b[3]]]
    }

    #[inline(always)]
    fn backward_four(self, [x, y]: [Four<S>; 2], [u, v]: [[S::V; 3]; 2]) -> [Four<S>; 2] {
        let [a, b] =
            self.backward([x[0], x[2], y[0], y[2]], [x[1], x[3], y[1], y[3]], [u[1], u[2], v[1], v[2]]);
        let [a, b] =
            self.backward([a[0], a[2], b[0], b[2]], [a[1], a[3], b[1], b[3]], [u[0], v[0], u[0], v[0]]);
        let a = self.simd.reduce(a, self.m);
        [[a[0], a[2], b[0], b[2]], [a[1], a[3], b[1], b[3]]]
    }

    /// The roots that split `block` into four, from those of its level and of the next.
    #[inline(always)]
    fn three_roots(self, level: &[f64], next: &[f64], block: usize) -> [S::V; 3] {
        let (s, halves) = (self.simd, &next[2 * block..2 * block + 2]);
        [s.splat(level[block]), s.splat(halves[0]), s.splat(halves[1])]
    }

    /// The roots of one stage within vectors, for one group of eight vectors.
    #[inline(always)]
    fn stage_roots(self, levels: &[&[f64]; 5], group: usize, stage: u32) -> Four<S> {
        each!(k in 4 => self.simd.per_block(stage, &levels[stage as usize + 2][(4 * group + k) * (2 << stage)..]))
    }

    #[inline(always)]
    fn load(self, x: &[f64]) -> Four<S> {
        each!(k in 4 => self.simd.load(&x[k * S::LANES..]))
    }

    #[inline(always)]
    fn store(self, x: &mut [f64], values: Four<S>) {
        for (k, value) in values.into_iter().enumerate() {
            self.simd.store(&mut x[k * S::LANES..], value);
        }
    }
}

impl<S: Simd> Ring<'_, S> {
    #[inline(always)]
    fn lanes(self) -> Lanes<S> {
        Lanes { simd: self.simd, m: self.simd.modulus(self.prime.p) }
    }

    /// Splits each block of `size` points, numbered from `first`, into two or four. If not `FORWARD`, it is
    /// the transpose of that.
    pub(super) fn pass<const FORWARD: bool>(self, x: &mut [f64], size: usize, first: usize, ways: usize) {
        if ways == 2 { self.halve::<FORWARD>(x, first) } else { self.quarter::<FORWARD>(x, size, first) }
    }

    /// Only the top of a row is ever halved, so there is one block.
    fn halve<const FORWARD: bool>(self, x: &mut [f64], block: usize) {
        let s = self.simd;
        s.enter(
            #[inline(always)]
            || {
                let (lanes, w, step) = (self.lanes(), [s.splat(self.roots[block]); 4], 4 * S::LANES);
                let (lower, upper) = x.split_at_mut(x.len() / 2);
                for (x0, x1) in lower.chunks_exact_mut(step).zip(upper.chunks_exact_mut(step)) {
                    let [a, b] = if FORWARD {
                        lanes.forward(s.reduce(lanes.load(x0), lanes.m), lanes.load(x1), w)
                    } else {
                        let [a, b] = lanes.backward(lanes.load(x0), lanes.load(x1), w);
                        [s.reduce(a, lanes.m), b]
                    };
                    lanes.store(x0, a);
                    lanes.store(x1, b);
                }
            },
        );
    }

    fn quarter<const FORWARD: bool>(self, x: &mut [f64], size: usize, first: usize) {
        let s = self.simd;
        s.enter(
            #[inline(always)]
            || {
                let (lanes, n, quarter) = (self.lanes(), S::LANES, size / 4);
                let (mut rest, mut block) = (&mut *x, first);
                while let Some((x, later)) = rest.split_at_mut_checked(4 * quarter) {
                    let w = [lanes.three_roots(self.roots, self.roots, block); 2];
                    let (x0, x) = x.split_at_mut(quarter);
                    let (x1, x) = x.split_at_mut(quarter);
                    let (x2, x3) = x.split_at_mut(quarter);
                    let lower = x0.chunks_exact_mut(2 * n).zip(x1.chunks_exact_mut(2 * n));
                    for ((x0, x1), (x2, x3)) in
                        lower.zip(x2.chunks_exact_mut(2 * n).zip(x3.chunks_exact_mut(2 * n)))
                    {
                        let parts = [x0, x1, x2, x3];
                        let v = each!(column in 2 => each!(k in 4 => s.load(&parts[k][column * n..])));
                        let v = if FORWARD { lanes.forward_four(v, w) } else { lanes.backward_four(v, w) };
                        for (k, part) in parts.into_iter().enumerate() {
                            s.store(part, v[0][k]);
                            s.store(&mut part[n..], v[1][k]);
                        }
                    }
                    (rest, block) = (later, block + 1);
                }
            },
        );
    }

    /// The roots of each level below four blocks of four vectors. Slicing them all at once keeps bounds checks
    /// out of the arithmetic.
    #[inline(always)]
    fn last_roots(&self, block: usize) -> [&[f64]; 5] {
        each!(level in 5 => if 1 << level <= 2 * S::LANES { &self.roots[block << level..][..4 << level] } else { &[][..] })
    }

    /// Splits blocks of four vectors, numbered from `first`, all the way to single points.
    ///
    /// The chain of steps is too long for a processor to see past, so two groups of eight vectors take turns.
    pub(super) fn forward_to_points(self, x: &mut [f64], first: usize) {
        let s = self.simd;
        s.enter(
            #[inline(always)]
            || {
                let (lanes, four) = (self.lanes(), 4 * S::LANES);
                for (k, x) in x.chunks_exact_mut(4 * four).enumerate() {
                    let roots = self.last_roots(first + 4 * k);
                    let mut groups = each!(g in 2 => {
                        let values = each!(i in 2 => lanes.load(&x[(2 * g + i) * four..]));
                        let [u, v] = lanes.forward_four(values, each!(i in 2 => lanes.three_roots(roots[0], roots[1], 2 * g + i)));
                        [[u[0], u[2], v[0], v[2]], [u[1], u[3], v[1], v[3]]]
                    });
                    each_stage!(stage in [0, 1, 2] => groups = each!(g in 2 => {
                        let halves = each!(i in 4 => s.halves(stage, groups[g][0][i], groups[g][1][i]));
                        let (lower, upper) = (each!(i in 4 => halves[i].0), each!(i in 4 => halves[i].1));
                        let lower = if stage == 0 { s.reduce(lower, lanes.m) } else { lower };
                        lanes.forward(lower, upper, lanes.stage_roots(&roots, g, stage))
                    }));
                    for i in 0..4 {
                        lanes.store(&mut x[i * four..], groups[i / 2][i % 2]);
                    }
                }
            },
        );
    }

    /// Multiplies the points of `x` by those of `y`, or by themselves, and takes them back through the
    /// transpose of [`Self::forward_to_points`].
    pub(super) fn multiply_points(self, x: &mut [f64], y: Option<&[f64]>, first: usize) {
        let s = self.simd;
        s.enter(
            #[inline(always)]
            || {
                let (lanes, four) = (self.lanes(), 4 * S::LANES);
                for (k, x) in x.chunks_exact_mut(4 * four).enumerate() {
                    let roots = self.last_roots(first + 4 * k);
                    let y = y.map_or(&*x, |y| &y[k * 4 * four..][..4 * four]);
                    let mut groups = each!(g in 2 => each!(i in 2 => {
                        let at = (2 * g + i) * four;
                        s.mul_mod(lanes.load(&x[at..]), s.reduce(lanes.load(&y[at..]), lanes.m), lanes.m)
                    }));
                    each_stage!(stage in [2, 1, 0] => groups = each!(g in 2 => {
                        let [sum, upper] = lanes.backward(groups[g][0], groups[g][1], lanes.stage_roots(&roots, g, stage));
                        let lower = if 2 << stage == S::LANES { sum } else { s.reduce(sum, lanes.m) };
                        let blocks = each!(i in 4 => s.blocks(stage, lower[i], upper[i]));
                        [each!(i in 4 => blocks[i].0), each!(i in 4 => blocks[i].1)]
                    }));
                    let groups = each!(g in 2 => {
                        let [even, odd] = groups[g];
                        let values = each!(i in 2 => [even[2 * i], odd[2 * i], even[2 * i + 1], odd[2 * i + 1]]);
                        lanes.backward_four(values, each!(i in 2 => lanes.three_roots(roots[0], roots[1], 2 * g + i)))
                    });
                    for i in 0..4 {
                        lanes.store(&mut x[i * four..], groups[i / 2][i % 2]);
                    }
                }
            },
        );
    }
}
