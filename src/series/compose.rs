//! Composition and reversion (Brent and Kung, "Fast algorithms for manipulating formal power series", 1978).

use super::{Calculus, Expansion, Poly};

impl Calculus<'_> {
    /// f(h) for h₀ = 0, to `count` terms, in about 2√count products (their Algorithm 2.1).
    ///
    /// f is cut into pieces of m terms. Each piece of f(h) is a combination of the powers of h below hᵐ, and Horner's
    /// rule in hᵐ joins the pieces.
    pub fn compose(&mut self, f: &Poly, h: &Poly, count: usize) -> Expansion<Poly> {
        let length = f.len().min(count);
        if h.len() <= 2 {
            let (slope, mut power, mut terms) = (h.term(1), Poly::from(1), Vec::new());
            for k in 0..length {
                terms.push(self.mul(&f.term(k), &power, 1)?);
                power = self.mul(&power, &slope, 1)?;
            }
            return Ok(self.joined(&terms));
        }
        let (piece, mut powers) = (length.isqrt().max(1), vec![Poly::from(1)]);
        for k in 1..=piece {
            self.admit_copies(&powers[k - 1], piece)?;
            powers.push(self.mul(&powers[k - 1], h, count)?);
        }
        let mut sum = Poly::default();
        for start in (0..length).step_by(piece).rev() {
            // This piece will be multiplied by h^start, which moves all but these terms out of range.
            let needed = count - start;
            sum = self.mul(&sum, &powers[piece], needed)?;
            for (k, power) in (start..length).zip(&powers[..piece]) {
                let term = self.mul(power, &f.term(k), needed)?;
                sum = self.add(&sum, &term);
            }
        }
        Ok(sum)
    }

    /// The g with f(g) = x, for f₀ = 0, to `count` terms, by Newton's method (their §3).
    ///
    /// If f(g) = x + e with e = O(xᵐ), then g − e/f′(g) has 2m − 1 terms right, and f′(g) is (1 + e′)/g′. So the
    /// step is e·g′, but for terms past those.
    pub fn revert(&mut self, f: &Poly, count: usize) -> Expansion<Poly> {
        let (mut g, mut known) = (self.inverse_of_constant(&f.term(1))?.shifted(1), 2);
        let steps = std::iter::successors(Some(count), |n| Some(n / 2 + 1)).take_while(|&n| n > 2);
        for n in steps.collect::<Vec<_>>().into_iter().rev() {
            let (excess, slope) = (self.compose(f, &g, n)?.moved(known..n, 0), self.derivative(&g));
            let step = self.mul(&excess, &slope, n - known)?;
            (g, known) = (self.sub(&g, &step.shifted(known)), n);
        }
        Ok(g.truncated(count))
    }
}
