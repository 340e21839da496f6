//! A row's value where that or an argument is past the range of exponents. Most rows get it from the steps that they
//! write on a tape, so they need no rule of their own.

use std::cmp::Ordering;

use super::row::Builtin;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::functions::Extended;
use crate::runtime::{Context, Outcome, Stop};
use crate::tape::{Arithmetic, Builder};

/// A step that fails is no error until its value is used.
type Value = Outcome<Extended>;

impl Builtin {
    /// Its value, or [`Stop::Overflow`] if it has no way to one. `fractions` has the arguments that are short fractions.
    pub fn beyond_range(
        &self,
        arguments: &[Extended],
        fractions: &[Option<(i64, i64)>],
        p: Bits,
        context: &Context,
    ) -> Value {
        if let Some(value) = (self.extended)(arguments, p, context)? {
            return value.balanced(p, context);
        }
        let mut builder = Builder::new(arguments.len(), 0);
        let slots: Vec<_> = (0..arguments.len()).map(|place| builder.argument(place)).collect();
        for (&slot, fraction) in slots.iter().zip(fractions) {
            fraction.inspect(|&fraction| builder.note_fraction(slot, fraction));
        }
        let result = (self.steps)(&mut builder, &slots).ok_or(Stop::Overflow)?;
        let tape = builder.finish(result);

        let arithmetic = Unbounded { p, context, is_formula: tape.step_count() != 1 };
        let mut registers: Vec<Value> = arguments.iter().map(|x| arithmetic.checked(Ok(x.clone()))).collect();
        registers.resize(tape.register_count(), Ok(Extended::UNKNOWN));
        tape.run(&arithmetic, &tape.constants(&arithmetic), &mut registers).clone()
    }
}

/// The steps of a tape on numbers that have no range.
struct Unbounded<'a> {
    p: Bits,
    context: &'a Context<'a>,
    /// Whether the row takes several steps. Those equal it only while each has a real value.
    is_formula: bool,
}

impl Unbounded<'_> {
    fn checked(&self, value: Value) -> Value {
        match value {
            Ok(x) if self.is_formula && x.is_known() && x.factor().as_real().is_none() => Err(Stop::Overflow),
            Err(Stop::NoValue(_)) if self.is_formula => Err(Stop::Overflow),
            value => value?.balanced(self.p, self.context),
        }
    }

    fn of(&self, a: &Value, f: impl FnOnce(&Extended, Bits, &Context) -> Value) -> Value {
        match a {
            Ok(x) if x.is_known() => self.checked(f(x, self.p, self.context)),
            unknown => unknown.clone(),
        }
    }

    fn of_two(&self, a: &Value, b: &Value, f: impl FnOnce(&Extended, &Extended) -> Value) -> Value {
        self.of(a, |x, _, _| self.of(b, |y, _, _| f(x, y)))
    }

    /// Whether the sign of a real number is the one that is `wanted`.
    fn has_sign(&self, a: &Value, wanted: Ordering) -> Value {
        self.of(a, |x, _, _| match x.sign() {
            Some(sign) => Ok(Complex::int((sign == wanted).into()).into()),
            None if x.factor().as_real().is_some() => Ok(Real::up_to(Mag::ONE).into()),
            None => Err(Stop::Overflow),
        })
    }
}

impl Arithmetic for Unbounded<'_> {
    type Ball = Value;

    fn integer(&self, n: i32) -> Value {
        Ok(Complex::int(n.into()).into())
    }

    fn add(&self, a: &Value, b: &Value) -> Value {
        self.of_two(a, b, |x, y| x.add(y, self.p, self.context))
    }

    fn subtract(&self, a: &Value, b: &Value) -> Value {
        self.add(a, &self.negate(b))
    }

    fn multiply(&self, a: &Value, b: &Value) -> Value {
        self.of_two(a, b, |x, y| x.mul(y, self.p))
    }

    fn divide(&self, a: &Value, b: &Value) -> Value {
        self.of_two(a, b, |x, y| x.div(y, self.p))
    }

    fn scale(&self, a: &Value, exponent: i32) -> Value {
        self.of(a, |x, _, _| Ok(x.with_factor(x.factor().clone().scaled(exponent.into()))))
    }

    fn negate(&self, a: &Value) -> Value {
        self.of(a, |x, _, _| Ok(x.neg()))
    }

    fn abs(&self, a: &Value) -> Value {
        self.of(a, |x, p, _| Ok(x.with_factor(x.factor().abs(p).into())))
    }

    fn sqrt(&self, a: &Value) -> Value {
        self.of(a, |x, p, context| x.root(2, p, context))
    }

    fn cbrt(&self, a: &Value) -> Value {
        self.of(a, |x, p, context| x.root(3, p, context))
    }

    fn exp(&self, a: &Value) -> Value {
        self.of(a, Extended::exp)
    }

    fn expm1(&self, a: &Value) -> Value {
        self.of(a, Extended::expm1)
    }

    fn log(&self, a: &Value) -> Value {
        self.of(a, Extended::log)
    }

    fn log1p(&self, a: &Value) -> Value {
        self.of(a, Extended::log1p)
    }

    fn sin(&self, a: &Value) -> Value {
        self.of(a, Extended::sin)
    }

    fn cos(&self, a: &Value) -> Value {
        self.of(a, Extended::cos)
    }

    fn sin_cos(&self, a: &Value) -> (Value, Value) {
        (self.sin(a), self.cos(a))
    }

    fn atan(&self, a: &Value) -> Value {
        self.of(a, Extended::atan)
    }

    fn floor(&self, a: &Value) -> Value {
        self.of(
            a,
            |x, p, context| if x.factor().im.is_zero() { x.floor(p, context) } else { Err(Stop::Overflow) },
        )
    }

    fn is_negative(&self, a: &Value) -> Value {
        self.has_sign(a, Ordering::Less)
    }

    fn is_zero(&self, a: &Value) -> Value {
        self.has_sign(a, Ordering::Equal)
    }

    fn select(&self, truth: &Value, yes: &Value, no: &Value) -> Value {
        self.of(truth, |truth, _, _| match truth.sign() {
            Some(Ordering::Equal) => no.clone(),
            Some(_) => yes.clone(),
            None => Ok(Extended::UNKNOWN),
        })
    }

    fn call(&self, _: u32, _: [&Value; 3]) -> Value {
        Err(Stop::Overflow)
    }
}
