//! Writes a formula down, one value after another.

use smallvec::SmallVec;

use super::step::Operation;

/// A value that has been written down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub(super) u32);

/// Where a value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Argument,
    Step(Operation),
    /// It is the cosine that the step of an earlier sine gives, or the other way round.
    Twin,
}

#[derive(Clone, Debug)]
pub(super) struct Value {
    pub(super) origin: Origin,
    pub(super) operands: SmallVec<[Slot; 3]>,
    /// Whether it is worked out once, in the prelude.
    pub(super) is_constant: bool,
    /// The other of a sine and a cosine of one value.
    pub(super) twin: Option<Slot>,
    /// The first sine or cosine of this value.
    wave: Option<Slot>,
    /// Its numerator and denominator, if it is known to be a short fraction.
    fraction: Option<(i64, i64)>,
}

/// A tape in the making.
#[derive(Debug)]
pub struct Builder {
    pub(super) values: Vec<Value>,
    pub(super) parameters: usize,
}

impl Builder {
    /// For a formula of `parameters` arguments, and of about `size` operations. One with no parameters runs once, so
    /// it gets no prelude.
    pub fn new(parameters: usize, size: usize) -> Self {
        let mut builder = Self { values: Vec::with_capacity(parameters + size + 4), parameters };
        for _ in 0..parameters {
            builder.push(Origin::Argument, &[]);
        }
        builder
    }

    fn push(&mut self, origin: Origin, operands: &[Slot]) -> Slot {
        let is_constant = self.parameters > 0
            && origin != Origin::Argument
            && operands.iter().all(|&operand| self.value(operand).is_constant);
        let operands = SmallVec::from_slice(operands);
        self.values.push(Value { origin, operands, is_constant, twin: None, wave: None, fraction: None });
        Slot(self.values.len() as u32 - 1)
    }

    pub(super) fn value(&self, slot: Slot) -> &Value {
        &self.values[slot.0 as usize]
    }

    fn value_mut(&mut self, slot: Slot) -> &mut Value {
        &mut self.values[slot.0 as usize]
    }

    /// The argument at `place`.
    pub fn argument(&self, place: usize) -> Slot {
        Slot(place as u32)
    }

    /// Any operation, of as many operands as it takes.
    pub fn apply(&mut self, operation: Operation, operands: &[Slot]) -> Slot {
        self.push(Origin::Step(operation), operands)
    }

    /// Whether a value is the same at every point of a formula that has parameters.
    pub fn is_constant(&self, slot: Slot) -> bool {
        self.value(slot).is_constant
    }

    /// The numerator and the denominator of a value that is known to be a short fraction.
    pub fn fraction(&self, slot: Slot) -> Option<(i64, i64)> {
        self.value(slot).fraction
    }

    /// Notes that a value is this fraction, in lowest terms.
    pub fn note_fraction(&mut self, slot: Slot, fraction: (i64, i64)) {
        self.value_mut(slot).fraction = Some(fraction);
    }

    /// n.
    pub fn integer(&mut self, n: i32) -> Slot {
        let slot = self.apply(Operation::Integer(n), &[]);
        self.note_fraction(slot, (n.into(), 1));
        slot
    }

    /// a + b.
    pub fn add(&mut self, a: Slot, b: Slot) -> Slot {
        self.apply(Operation::Add, &[a, b])
    }

    /// a + n.
    pub fn add_integer(&mut self, a: Slot, n: i32) -> Slot {
        let n = self.integer(n);
        self.add(a, n)
    }

    /// a − b.
    pub fn sub(&mut self, a: Slot, b: Slot) -> Slot {
        self.apply(Operation::Subtract, &[a, b])
    }

    /// −a.
    pub fn neg(&mut self, a: Slot) -> Slot {
        self.apply(Operation::Negate, &[a])
    }

    /// The n of a value that is known to be 2ⁿ.
    fn exponent(&self, slot: Slot) -> Option<i32> {
        let (above, below) = self.fraction(slot)?;
        let is_power = above > 0 && above.count_ones() == 1 && below.count_ones() == 1;
        is_power.then(|| above.trailing_zeros() as i32 - below.trailing_zeros() as i32)
    }

    /// a·2^exponent, which keeps an exact ball exact.
    pub fn scale(&mut self, a: Slot, exponent: i32) -> Slot {
        if exponent == 0 { a } else { self.apply(Operation::Scale(exponent), &[a]) }
    }

    /// a·b.
    pub fn mul(&mut self, a: Slot, b: Slot) -> Slot {
        match (self.exponent(a), self.exponent(b)) {
            (Some(exponent), _) => self.scale(b, exponent),
            (_, Some(exponent)) => self.scale(a, exponent),
            _ => self.apply(Operation::Multiply, &[a, b]),
        }
    }

    /// a/b.
    pub fn div(&mut self, a: Slot, b: Slot) -> Slot {
        match self.exponent(b) {
            Some(exponent) => self.scale(a, -exponent),
            None => self.apply(Operation::Divide, &[a, b]),
        }
    }

    /// 1/a.
    pub fn recip(&mut self, a: Slot) -> Slot {
        let one = self.integer(1);
        self.div(one, a)
    }

    /// sin a.
    pub fn sin(&mut self, a: Slot) -> Slot {
        self.wave(Operation::Sin, a)
    }

    /// cos a.
    pub fn cos(&mut self, a: Slot) -> Slot {
        self.wave(Operation::Cos, a)
    }

    /// A sine and a cosine of one value share a step.
    fn wave(&mut self, operation: Operation, a: Slot) -> Slot {
        let Some(first) = self.value(a).wave else {
            let first = self.apply(operation, &[a]);
            self.value_mut(a).wave = Some(first);
            return first;
        };
        if self.value(first).origin == Origin::Step(operation) {
            return first;
        }
        let twin = self.value(first).twin.unwrap_or_else(|| self.push(Origin::Twin, &[first]));
        self.value_mut(first).twin = Some(twin);
        twin
    }

    /// Whether a < b.
    pub fn is_less(&mut self, a: Slot, b: Slot) -> Slot {
        let difference = self.sub(a, b);
        self.apply(Operation::IsNegative, &[difference])
    }

    /// The opposite of a truth.
    pub fn not(&mut self, truth: Slot) -> Slot {
        self.apply(Operation::IsZero, &[truth])
    }

    /// `yes` if `truth` holds, and otherwise `no`.
    pub fn select(&mut self, truth: Slot, yes: Slot, no: Slot) -> Slot {
        self.apply(Operation::Select, &[truth, yes, no])
    }

    /// An odd function of x, from the way to it for |x|.
    pub fn odd(&mut self, x: Slot, of_size: impl FnOnce(&mut Self, Slot) -> Slot) -> Slot {
        let size = self.apply(Operation::Abs, &[x]);
        let value = of_size(self, size);
        let (is_negative, negated) = (self.apply(Operation::IsNegative, &[x]), self.neg(value));
        self.select(is_negative, negated, value)
    }
}
