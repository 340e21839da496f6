//! The root separation bound of Burnikel, Funke, Mehlhorn, Schirra and Schmitt (Algorithmica 55, 2009).
//!
//! A number made of rationals and roots is U/L for algebraic integers whose conjugates are at most u and l in
//! size. The product of U's at most D conjugates is a whole number, so the number is zero or at least
//! 1/(u^(D − 1)·l) in size. Nothing in this needs it to be real.

use std::collections::{BTreeMap, HashMap};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use super::atom::AtomKind;
use super::form::AtomId;
use super::{Algebra, Form, Rational};

/// Upper bounds on log₂ u and log₂ l, neither negative.
#[derive(Clone, Copy, Debug, Default)]
struct Height {
    above: f64,
    below: f64,
}

impl Height {
    /// (U/L)^q is (U^q·L^(n − q))/Lⁿ for n = ⌈q⌉, and that numerator is an algebraic integer.
    fn power(self, q: &Rational) -> Option<Self> {
        let (above, below) =
            if q.sign().is_lt() { (self.below, self.above) } else { (self.above, self.below) };
        let (size, whole) = (q.abs(), Rational::from(-(-&q.abs()).floor()));
        let real = |x: &Rational| Some(x.numerator().to_f64()? / x.denominator().to_f64()?);
        Some(Self {
            above: real(&size)? * above + real(&(&whole - &size))? * below,
            below: real(&whole)? * below,
        })
    }
}

impl Algebra<'_> {
    /// For a form in algebraic atoms: it is zero or at least 2 to minus this in size.
    pub(super) fn separation(&self, a: &Form) -> Option<u64> {
        let (mut heights, mut orders) = (HashMap::new(), BTreeMap::new());
        let Height { above, below } = self.height(a, &mut heights, &mut orders)?;
        // Each atom's powers lie in the field of one root of it, and the coefficients in that of i.
        let degree = orders.values().fold(2.0, |degree, &order| degree * f64::from(order));
        // The margin covers the rounding of these doubles, whose terms are all positive.
        let bits = ((degree - 1.0) * above + below) * 1.001 + 2.0;
        (bits < 1e15).then_some(bits as u64)
    }

    /// Over the product of their denominators, the n + 1 coefficients of a polynomial are algebraic integers whose conjugates
    /// are at most some v. A zero times the leading one is an algebraic integer too, and by Fujiwara's bound its conjugates
    /// are at most 2v. A part of a complex zero is half the sum or difference of two such, in a field of degree n² at most.
    fn height_of_atom(
        &self,
        atom: AtomId,
        heights: &mut HashMap<AtomId, Height>,
        orders: &mut BTreeMap<AtomId, u32>,
    ) -> Option<Height> {
        let AtomKind::Zero { coefficients, is_real, .. } = self.kind(atom) else {
            return self.height(self.atoms[atom].expansion.as_ref()?, heights, orders);
        };
        let (mut above, mut below) = (0f64, 0.0);
        for coefficient in coefficients.iter().filter(|coefficient| coefficient.len() > 0) {
            let height = self.height(coefficient, heights, orders)?;
            (above, below) = (above.max(height.above), below + height.below);
        }
        let (v, n) = ((above + below) * 1.0001, u32::try_from(coefficients.len() - 1).ok()?);
        orders.insert(atom, if *is_real { n } else { n.checked_mul(n)? }.max(1));
        Some(if *is_real {
            Height { above: v + 1.0, below: v }
        } else {
            Height { above: 2.0 * v + 2.0, below: 2.0 * v + 1.0 }
        })
    }

    fn height(
        &self,
        a: &Form,
        heights: &mut HashMap<AtomId, Height>,
        orders: &mut BTreeMap<AtomId, u32>,
    ) -> Option<Height> {
        let content = super::factor::content(a)?;
        let (mut excess, mut below) = (f64::MIN, 0.0);
        for (monomial, coefficient) in &a.0 {
            // A whole coefficient is below √2 times its larger part.
            let parts =
                [&coefficient.re, &coefficient.im].map(|part| (part * &content.recip()).numerator().bits());
            let mut term = Height { above: parts[0].max(parts[1]) as f64 + 0.5, below: 0.0 };
            for (atom, power) in monomial {
                if !heights.contains_key(atom) {
                    let height = self.height_of_atom(*atom, heights, orders)?;
                    heights.insert(*atom, height);
                }
                let order = orders.entry(*atom).or_insert(1);
                *order = u32::try_from(u64::from(*order).lcm(&power.denominator().to_u32()?.into())).ok()?;
                let factor = heights[atom].power(power)?;
                term = Height { above: term.above + factor.above, below: term.below + factor.below };
            }
            (excess, below) = (excess.max(term.above - term.below), below + term.below);
        }
        // Over the product of all the denominators, each numerator is multiplied by the others.
        let above = (excess + below) * 1.0001 + below * 0.0001 + (a.0.len() as f64).log2();
        let bits = |n: &BigInt| if n.is_one() { 0.0 } else { n.bits() as f64 };
        Some(Height { above: above + bits(content.numerator()), below: below + bits(content.denominator()) })
    }
}
