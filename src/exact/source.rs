//! Where a value came from, so that an inverse function can undo the function that gave it.

use super::{Algebra, Form, NoProof, Number, Proof, Rational};

impl Algebra<'_> {
    /// Keeps in mind that the function called `name` has this `value` at `x`.
    pub fn remember(&mut self, name: &'static str, x: Form, value: Form) {
        self.sources.insert((name, value), x);
    }

    /// An x at which the function called `name` is known to have this `value`.
    pub fn source(&self, name: &'static str, value: &Form) -> Option<Form> {
        self.sources.get(&(name, value.clone())).cloned()
    }

    /// The same less iπk, with an imaginary part that is surely between ±π/2, and whether k is odd. In that strip
    /// asinh and atanh undo their functions.
    pub fn source_in_strip(&mut self, name: &'static str, value: &Form) -> Proof<Option<(Form, bool)>> {
        let Some(x) = self.source(name, value) else { return Ok(None) };
        match self.reduce_to_strip(&x) {
            Err(NoProof::Unproved) => Ok(None),
            reduced => reduced.map(Some),
        }
    }

    fn reduce_to_strip(&mut self, x: &Form) -> Proof<(Form, bool)> {
        let ([_, im], pi) = (self.parts(x)?, self.pi()?);
        let share = self.div(&im, &pi).and_then(|share| self.add(&share, &Rational::new(1, 2).into()))?;
        let k = self.floor(&share)?;
        if self.compare(&share, &k.clone().into())?.is_eq() {
            return Err(NoProof::Unproved);
        }
        let turns = self.scale(&pi, Number { re: 0.into(), im: k.clone().into() })?;
        Ok((self.sub(x, &turns)?, k.bit(0)))
    }
}
