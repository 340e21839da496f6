//! The first and last step of a transform: from limbs to two or three rows of a power-of-two length, and back.
//!
//! Two rows are the residues modulo xᴹ ∓ 1. Three rows are those modulo xᴹ − ωᵏᴹ for a cube root of unity ω,
//! and putting x = ωᵏy turns each into one modulo yᴹ − 1. That twist has period three, so it needs no table.

use super::primes::Prime;
use crate::Limb;
use crate::simd::{Modulus, Simd, each};
use crate::threads::share_columns;

/// The limbs from `index` on, with zeros past the end.
#[inline(always)]
fn load<S: Simd>(simd: S, limbs: &[Limb], index: usize, m: Modulus<S::V>) -> S::V {
    if let Some(whole) = limbs.get(index..index + S::LANES) {
        simd.load_limbs(whole, m)
    } else if index >= limbs.len() {
        simd.splat(0.0)
    } else {
        let padded: [Limb; 8] = std::array::from_fn(|lane| limbs.get(index + lane).copied().unwrap_or(0));
        simd.load_limbs(&padded, m)
    }
}

/// Fills `x` with the rows of `limbs`, each value within ±1.53p.
pub(super) fn split<S: Simd>(simd: S, prime: &Prime, x: &mut [f64], limbs: &[Limb]) {
    if x.len().is_power_of_two() {
        let row = x.len() / 2;
        on_rows(
            simd,
            x,
            #[inline(always)]
            |[x0, x1], first| {
                let m = simd.modulus(prime.p);
                let columns = x0.chunks_exact_mut(S::LANES).zip(x1.chunks_exact_mut(S::LANES));
                for (k, (x0, x1)) in columns.enumerate() {
                    let at = first + k * S::LANES;
                    let (a, b) = (load(simd, limbs, at, m), load(simd, limbs, row + at, m));
                    simd.store(x0, simd.add(a, b));
                    simd.store(x1, simd.sub(a, b));
                }
            },
        );
    } else {
        let row = x.len() / 3;
        on_rows(
            simd,
            x,
            #[inline(always)]
            |parts, first| {
                let mut three = Three::new(simd, prime, row, first);
                for (k, [x0, x1, x2]) in columns::<S>(parts).enumerate() {
                    let at = first + k * S::LANES;
                    let [a, b, c] =
                        three.transform(each!(j in 3 => load(simd, limbs, j * row + at, three.m)));
                    let (b, c) = three.twist(b, c);
                    simd.store(x0, a);
                    simd.store(x1, b);
                    simd.store(x2, c);
                }
            },
        );
    }
}

/// The transpose of [`split`], from values within ±p to values within ±2.3p.
pub(super) fn join<S: Simd>(simd: S, prime: &Prime, x: &mut [f64]) {
    if x.len().is_power_of_two() {
        on_rows(
            simd,
            x,
            #[inline(always)]
            |[x0, x1], _| {
                for (x0, x1) in x0.chunks_exact_mut(S::LANES).zip(x1.chunks_exact_mut(S::LANES)) {
                    let (a, b) = (simd.load(x0), simd.load(x1));
                    simd.store(x0, simd.add(a, b));
                    simd.store(x1, simd.sub(a, b));
                }
            },
        );
    } else {
        let row = x.len() / 3;
        on_rows(
            simd,
            x,
            #[inline(always)]
            |parts, first| {
                let mut three = Three::new(simd, prime, row, first);
                for [x0, x1, x2] in columns::<S>(parts) {
                    let (b, c) = three.twist(simd.load(x1), simd.load(x2));
                    let [a, b, c] = three.transform([simd.load(x0), b, c]);
                    simd.store(x0, a);
                    simd.store(x1, b);
                    simd.store(x2, c);
                }
            },
        );
    }
}

/// Runs `work` on parts of the `R` rows of `x`, and tells it the first column of each. It must be `#[inline(always)]`.
fn on_rows<S: Simd, const R: usize>(simd: S, x: &mut [f64], work: impl Fn([&mut [f64]; R], usize) + Sync) {
    let mut rows = x.chunks_mut(x.len() / R);
    share_columns(std::array::from_fn(|_| rows.next().unwrap_or_default()), 0, &|parts, first| {
        simd.enter(
            #[inline(always)]
            || work(parts, first),
        );
    });
}

#[inline(always)]
fn columns<S: Simd>([x0, x1, x2]: [&mut [f64]; 3]) -> impl Iterator<Item = [&mut [f64]; 3]> {
    let vectors =
        x0.chunks_exact_mut(S::LANES).zip(x1.chunks_exact_mut(S::LANES)).zip(x2.chunks_exact_mut(S::LANES));
    vectors.map(|((x0, x1), x2)| [x0, x1, x2])
}

/// The step of three rows, one vector of columns after another.
struct Three<S: Simd> {
    simd: S,
    m: Modulus<S::V>,
    /// ωᴹ.
    root: S::V,
    /// ωᶜ and ω²ᶜ for the columns c of this vector and of the next two.
    twists: [[S::V; 2]; 3],
}

impl<S: Simd> Three<S> {
    #[inline(always)]
    fn new(simd: S, prime: &Prime, row: usize, first: usize) -> Self {
        let mut twists = [[simd.splat(0.0); 2]; 3];
        for (vector, twists) in twists.iter_mut().enumerate() {
            for (k, twist) in (1..).zip(twists) {
                let lanes: [f64; 8] =
                    std::array::from_fn(|lane| prime.cube_roots[k * (first + vector * S::LANES + lane) % 3]);
                *twist = simd.load(&lanes);
            }
        }
        Self { simd, m: simd.modulus(prime.p), root: simd.splat(prime.cube_roots[row % 3]), twists }
    }

    /// With u = ωᴹ and u² = −1 − u, a + ub + u²c is a − c + u(b − c). The matrix is its own transpose.
    #[inline(always)]
    fn transform(&self, [a, b, c]: [S::V; 3]) -> [S::V; 3] {
        let s = self.simd;
        let [t] = s.mul_mod([s.sub(b, c)], [self.root], self.m);
        [s.add(a, s.add(b, c)), s.add(s.sub(a, c), t), s.sub(s.sub(a, b), t)]
    }

    #[inline(always)]
    fn twist(&mut self, b: S::V, c: S::V) -> (S::V, S::V) {
        let [now, next, later] = self.twists;
        self.twists = [next, later, now];
        self.simd.mul_mod([b, c], now, self.m).into()
    }
}
