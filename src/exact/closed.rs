//! Short closed forms that a ball may suggest. A suggestion proves nothing, so whoever takes one must test it.

use super::{Algebra, Form, Number, Proof, Rational};
use crate::ball::{Bits, Complex, Field, Real};
use crate::functions::{exp, log};
use crate::runtime::{Context, Outcome};

/// The bits of a ball that are looked at.
const LOOKED_AT: Bits = Bits(512);

/// What is made of a fraction q.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Pattern {
    /// q.
    Plain,
    /// qπ.
    TimesPi,
    /// √|q|, with the sign of q.
    Root,
    /// log q.
    Log,
    /// exp q.
    Exp,
}

/// A number whose real and imaginary part each follow a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Closed([(Pattern, Rational); 2]);

impl From<Number> for Closed {
    fn from(Number { re, im }: Number) -> Self {
        Self([(Pattern::Plain, re), (Pattern::Plain, im)])
    }
}

impl Closed {
    /// The one that `z` suggests.
    pub fn guess(z: &Complex, context: &Context) -> Outcome<Option<Self>> {
        let Some(re) = guess_part(&z.re, context)? else { return Ok(None) };
        Ok(guess_part(&z.im, context)?.map(|im| Self([re, im])))
    }

    /// The parts that are rational.
    pub fn rational_parts(&self) -> [Option<Rational>; 2] {
        self.0.clone().map(|(pattern, q)| (pattern == Pattern::Plain).then_some(q))
    }

    /// The bits of its fractions.
    pub fn size(&self) -> u64 {
        self.0.iter().map(|part| part.1.size()).sum()
    }

    /// A ball of `p` bits.
    pub fn ball(&self, p: Bits, context: &Context) -> Outcome<Complex> {
        let [re, im] = self.0.each_ref().map(|(pattern, q)| match pattern {
            Pattern::Plain => Ok(q.ball(p)),
            Pattern::TimesPi => Ok(context.pi(p)?.mul(&q.ball(p), p)),
            Pattern::Root => Ok(q.abs().ball(p).sqrt(p).negated_if(q.sign().is_lt())),
            Pattern::Log => context.aside(|| log::log(&q.ball(p + q.size()), p, context)),
            Pattern::Exp => context.aside(|| exp::exp(&q.ball(p + 16), p, context)),
        });
        Ok(Complex::new(re?, im?))
    }

    /// Its form.
    pub fn form(&self, algebra: &mut Algebra) -> Proof<Form> {
        let [re, im] = self.0.each_ref().map(|(pattern, q)| match pattern {
            Pattern::Plain => Ok(q.clone().into()),
            Pattern::TimesPi => algebra.pi().and_then(|pi| algebra.scale(&pi, q.clone())),
            Pattern::Root => {
                algebra.sqrt(&q.abs().into()).and_then(|root| algebra.scale(&root, q.sign() as i64))
            }
            Pattern::Log => algebra.log(&q.clone().into()),
            Pattern::Exp => algebra.exp(&q.clone().into()),
        });
        let im = algebra.scale(&im?, Number::i())?;
        algebra.add(&re?, &im)
    }
}

fn guess_part(x: &Real, context: &Context) -> Outcome<Option<(Pattern, Rational)>> {
    if x.may_be_zero() {
        return Ok(x.is_finite().then(|| (Pattern::Plain, 0.into())));
    }
    let (p, x) = (LOOKED_AT + 32, x.rounded(LOOKED_AT + 32));
    for pattern in [Pattern::Plain, Pattern::TimesPi, Pattern::Root, Pattern::Log, Pattern::Exp] {
        let q = match pattern {
            Pattern::Plain => x.clone(),
            Pattern::TimesPi => x.div(&context.pi(p)?, p),
            Pattern::Root => x.mul(&x.abs(), p),
            Pattern::Log if x.upper().top() > 8 => continue,
            Pattern::Log => context.aside(|| exp::exp(&x, p, context))?,
            Pattern::Exp if !x.is_positive() || x.upper().top().abs() > 1000 => continue,
            Pattern::Exp => context.aside(|| log::log(&x, p, context))?,
        };
        if let Some(q) = Rational::guess(&q, LOOKED_AT).filter(|q| !q.is_zero()) {
            return Ok(Some((pattern, q)));
        }
    }
    Ok(None)
}
