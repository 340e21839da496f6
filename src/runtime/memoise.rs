//! Values that are computed once and rounded for smaller requests: constants, tables, and the last sine and cosine.

use std::sync::Arc;

use super::context::{LastTurn, NearTurn};
use super::store::Key;
use super::{Algorithms, Context, Outcome, SharedConstant, Stop};
use crate::ball::{Bits, Field, Real};
use crate::tuning::{SHARED_TURN_BITS, WISHES_FOR_A_TABLE};

impl Context<'_> {
    fn key(&self, name: &'static str, number: u64) -> Key {
        (name, number, self.algorithms == Algorithms::Brent)
    }

    /// At least `count` values to `p` bits, from the store or from `compute`.
    fn stored(
        &self,
        (name, number): (&'static str, u64),
        count: usize,
        p: Bits,
        compute: impl FnOnce(Bits) -> Outcome<Vec<Real>>,
    ) -> Outcome<Arc<[Real]>> {
        let key = self.key(name, number);
        if let Some((_, values)) =
            self.constants.lock().get(&key).filter(|entry| entry.0 >= p && entry.1.len() >= count)
        {
            self.note("memoised");
            return Ok(values.clone());
        }
        // The margin serves the nodes that ask for the same bits with other guard bits.
        let bits = p + 64 + (p.0 / 8).min(400);
        let values = Arc::<[Real]>::from(compute(bits)?);
        self.constants.offer(key, (bits, values.clone()), count);
        Ok(values)
    }

    /// The constant called `name`, from the store or from `compute`.
    pub(crate) fn constant(
        &self,
        name: &'static str,
        p: Bits,
        compute: fn(Bits, &Context) -> Outcome<Real>,
    ) -> Outcome<Real> {
        self.numbered_constant((name, 0), p, compute)
    }

    /// Says that a constant will be wanted to about `p` bits, so that an earlier request computes that many.
    pub fn announce(&self, constant: SharedConstant, p: Bits) {
        self.announced[constant as usize].update(|known| known.max(p));
    }

    /// Whether a constant is in the store to `p` bits.
    pub fn has(&self, constant: SharedConstant, p: Bits) -> bool {
        let key = self.key(constant.name(), 0);
        self.constants.lock().get(&key).is_some_and(|entry| entry.0 >= p)
    }

    /// A shared constant. An announcement may be wrong, so a request for a small part of its bits, which costs next to
    /// nothing beside it, is taken as it is.
    pub(crate) fn shared(
        &self,
        constant: SharedConstant,
        p: Bits,
        compute: fn(Bits, &Context) -> Outcome<Real>,
    ) -> Outcome<Real> {
        let announced = self.announced[constant as usize].get();
        let bits = if p >= announced / 8 && announced > p && !self.has(constant, p) { announced } else { p };
        Ok(self.stored((constant.name(), 0), 1, bits, |bits| Ok(vec![compute(bits, self)?]))?[0].rounded(p))
    }

    /// One of a family of constants.
    pub(crate) fn numbered_constant(
        &self,
        name: (&'static str, u64),
        p: Bits,
        compute: impl FnOnce(Bits, &Context) -> Outcome<Real>,
    ) -> Outcome<Real> {
        Ok(self.stored(name, 1, p, |bits| Ok(vec![compute(bits, self)?]))?[0].rounded(p))
    }

    /// The same for at least the first `count` of a sequence. One is kept for each doubling of the precision.
    pub(crate) fn table(
        &self,
        name: &'static str,
        count: usize,
        p: Bits,
        compute: fn(usize, Bits, &Context) -> Outcome<Vec<Real>>,
    ) -> Outcome<Arc<[Real]>> {
        self.aside(|| {
            self.stored((name, p.log2()), count, p, |bits| {
                let count = count + count / 32 + 4;
                self.admit_numbers(count as u64, bits)?;
                compute(count, bits, self)
            })
        })
    }

    /// One of a family of tables. Unless it `is_urgent`, it is built only when it is wanted for the second time.
    pub(crate) fn numbered_table(
        &self,
        (name, number): (&'static str, u64),
        p: Bits,
        is_urgent: bool,
        compute: impl FnOnce(Bits) -> Outcome<Vec<Real>>,
    ) -> Outcome<Option<Arc<[Real]>>> {
        let key = self.key(name, number);
        if !is_urgent && self.constants.lock().get(&key).is_none_or(|entry| entry.0 < p) {
            let last_wish = self.constants.wishes().insert(key, p.0 as u32);
            if last_wish != Some(p.0 as u32) {
                return Ok(None);
            }
        }
        self.aside(|| self.stored((name, number), 0, p, compute)).map(Some)
    }

    /// A table that is built only once it has been wanted often enough, and if its `length` fits.
    pub(crate) fn table_if_used(
        &self,
        name: &'static str,
        length: u64,
        p: Bits,
        compute: impl FnOnce(Bits) -> Outcome<Vec<Real>>,
    ) -> Outcome<Option<Arc<[Real]>>> {
        let key = self.key(name, p.log2());
        if let Some((_, values)) = self.constants.lock().get(&key).filter(|entry| entry.0 >= p) {
            return Ok(Some(values.clone()));
        }
        let wishes = *self.constants.wishes().entry(key).and_modify(|count| *count += 1).or_insert(1);
        if wishes < WISHES_FOR_A_TABLE {
            return Ok(None);
        }
        let table = match self.admit_numbers(length, p) {
            Ok(()) => Some(self.aside(|| self.stored((name, p.log2()), 0, p, compute))?),
            Err(Stop::NeedsMemory { .. }) => None,
            Err(stop) => return Err(stop),
        };
        // The wishes stand if the work was interrupted, so that the next try builds the table.
        self.constants.wishes().remove(&key);
        Ok(table)
    }

    /// The turn at the midpoint of `x`, from `compute` unless it is the last one.
    pub(crate) fn remembered(
        &self,
        x: &Real,
        p: Bits,
        compute: impl FnOnce() -> Outcome<NearTurn>,
    ) -> Outcome<Arc<NearTurn>> {
        if p < Bits(SHARED_TURN_BITS) {
            return compute().map(Arc::new);
        }
        let serves =
            |last: &&LastTurn| last.p >= p && last.x.radius() <= x.radius() && last.x.mid() == x.mid();
        if let Some(last) = self.last_turn.borrow().as_ref().filter(serves) {
            self.note("shared");
            return Ok(last.value.clone());
        }
        let value = Arc::new(compute()?);
        // A twin with a few more guard bits can do without them.
        self.last_turn.replace(Some(LastTurn { x: x.clone(), p: p + 8, value: value.clone() }));
        Ok(value)
    }
}
