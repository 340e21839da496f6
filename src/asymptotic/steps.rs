//! The functions of a germ that have kinks or steps.

use std::cmp::Ordering;

use super::scales::Growth;
use super::{Asymptotics, Germ, NO_GERM};
use crate::ball::{Field, Mag, Part};
use crate::builtins::{Builtin, FLOOR};
use crate::exact::{Number, Rational};
use crate::series::{Expansion, NoSeries, Poly};

impl Asymptotics<'_> {
    /// The real or the imaginary part.
    pub fn part(&mut self, a: &Germ, part: Part) -> Expansion<Germ> {
        if a.is_real {
            return Ok(if part == Part::Real { a.clone() } else { Germ::zero().within(a.radius) });
        }
        let (conjugate, half) = (self.conjugate(a)?, Rational::new(1, 2));
        let (twice, factor) = match part {
            Part::Real => (self.sum(a, &conjugate)?, half.into()),
            Part::Imaginary => (self.difference(&conjugate, a)?, Number { re: 0.into(), im: half }),
        };
        Ok(self.times(&twice, factor)?.real_if(true))
    }

    /// |a|. Of one that keeps changing its sign, only the size is known.
    pub fn abs(&mut self, a: &Germ) -> Expansion<Germ> {
        let exact = if a.is_real {
            self.sign(a)
                .map(|(sign, radius)| if sign.is_lt() { a.negated() } else { a.clone() }.within(radius))
        } else {
            let conjugate = self.conjugate(a)?;
            let norm = self.product(a, &conjugate)?.real_if(true);
            self.constant_power(&norm, &Rational::new(1, 2).into())
        };
        match exact {
            Err(NoSeries::Stopped(NO_GERM)) => {
                self.has_swings = true;
                Ok(a.majorant().real_if(true))
            }
            exact => exact,
        }
    }

    /// a/|a|, and 0 for 0.
    pub fn signum(&mut self, a: &Germ) -> Expansion<Germ> {
        match self.sign(a) {
            Ok((sign, radius)) => Ok(self.constant(sign as i64).within(radius)),
            Err(NoSeries::Stopped(NO_GERM)) if a.is_real => Ok(self.swinging(Mag::ONE).within(a.radius)),
            Err(NoSeries::Stopped(NO_GERM)) => self.abs(a).and_then(|size| self.quotient(a, &size)),
            Err(reason) => Err(reason),
        }
    }

    /// A comparison of a with b, as 1 or 0.
    pub fn comparison(&mut self, row: &Builtin, a: &Germ, b: &Germ) -> Expansion<Germ> {
        let gap = self.difference(a, b)?;
        let (sign, radius) = match matches!(row.name(), "==" | "!=") {
            true if !gap.is_zero() => (Ordering::Greater, self.zero_free_radius(&gap)?),
            false if !gap.is_real => return Err(NO_GERM.into()),
            _ => self.sign(&gap)?,
        };
        let truth = row.at(&mut self.calculus, &[&(sign as i64).into(), &Poly::default()])?;
        Ok(self.constant(truth).within(radius))
    }

    /// ⌊a⌋ where 1/t is whole. A polynomial in that with integer coefficients comes out of it.
    pub fn floor_at_integers(&mut self, a: &Germ) -> Expansion<Germ> {
        let Ok(split) = self.split(a) else { return self.floor(a) };
        let mut whole = Germ::zero();
        for (coefficient, monomial) in &split.large {
            whole = self.sum(&whole, &self.term(coefficient, monomial)?)?;
        }
        if !whole.is_whole_at_integers() {
            return self.floor(a);
        }
        let rest = self.plus(&split.bounded, split.constant)?;
        let level = self.floor(&rest)?;
        self.sum(&whole, &level)
    }

    /// ⌊a⌋. If it keeps stepping, it is within 1/2 of a − 1/2.
    pub fn floor(&mut self, a: &Germ) -> Expansion<Germ> {
        if !a.is_real {
            return Err(NO_GERM.into());
        }
        let stepping = |this: &mut Self| {
            let middle = this.plus(a, Rational::new(-1, 2))?;
            let rest = this.swinging(Mag::pow2(-1));
            this.sum(&middle, &rest)
        };
        if self.may_grow(a)? {
            return stepping(self);
        }
        let split = self.split(a)?;
        if self.growth_of(&split.bounded)? != Growth::Vanishes {
            return stepping(self);
        }
        let whole = FLOOR.at(&mut self.calculus, &[&split.constant])?;
        let fraction = self.calculus.sub(&split.constant, &whole).coefficient(0, self.calculus.p).ball;
        if fraction.is_zero() {
            let (sign, radius) = self.sign(&split.bounded)?;
            let radius = self.as_far_as_below(split.bounded.within(radius), Mag::pow2(-1))?.radius;
            let level = self.calculus.sub(&whole, &i64::from(sign.is_lt()).into());
            return Ok(self.constant(level).within(radius));
        }
        let room = fraction.lower().min(fraction.add_int(-1, self.calculus.p).lower());
        if room.is_zero() || !fraction.im.is_zero() {
            return Err(NoSeries::TooWide);
        }
        let radius = self.as_far_as_below(split.bounded, room.scaled(-1))?.radius;
        Ok(self.constant(whole).within(radius))
    }
}
