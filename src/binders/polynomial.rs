//! A function as a quotient of two polynomials.

use super::expander::Expander;
use super::range::Role;
use crate::ball::{Bits, Complex};
use crate::builtins::Builtin;
use crate::exact::{Form, Number};
use crate::graph::{Op, Program};
use crate::series::{Calculus, Poly, Series};

/// Past this degree, a test for zero would need too many bits.
pub(super) const PROVABLE_DEGREE: usize = 64;

/// `above`/`below`, wherever the function has a value.
#[derive(Clone)]
pub(super) struct Ratio {
    pub(super) above: Poly,
    pub(super) below: Poly,
    /// The function has a value wherever none of these is zero.
    pub(super) divisors: Vec<Poly>,
    max_degree: usize,
}

#[derive(Clone)]
enum Value {
    Constant(Series),
    Moving(Ratio),
}

impl Value {
    fn ratio(&self, max_degree: usize) -> Ratio {
        match self {
            Self::Constant(constant) => Ratio::polynomial(constant.poly().clone(), max_degree),
            Self::Moving(ratio) => ratio.clone(),
        }
    }

    fn constant(&self) -> Option<Series> {
        if let Self::Constant(constant) = self { Some(constant.clone()) } else { None }
    }
}

/// The value of a constant, if it is a short integer.
pub(super) fn whole(constant: &Poly) -> Option<i64> {
    let (n, below) = constant.coefficient(0, Bits::ROUGH).exact()?.to_words()?;
    (below == 1 && constant.len() <= 1).then_some(n)
}

/// The coefficients of a polynomial, if they are all known exactly.
pub(super) fn numbers(poly: &Poly) -> Option<Vec<Number>> {
    (0..poly.len()).map(|k| poly.coefficient(k, Bits::ROUGH).exact()).collect()
}

impl Ratio {
    /// One with no divisor. What is made of it may have up to `max_degree`.
    pub(super) fn polynomial(above: Poly, max_degree: usize) -> Self {
        Self { above, below: 1.into(), divisors: Vec::new(), max_degree }
    }

    /// The variable.
    pub(super) fn variable(max_degree: usize) -> Self {
        Self::polynomial(Poly::from(1).shifted(1), max_degree)
    }

    /// The polynomial that it is, if it has no divisor.
    pub(super) fn as_polynomial(&self) -> Option<&Poly> {
        self.divisors.is_empty().then_some(&self.above)
    }

    /// That of `program` in its first argument, if only arithmetic, whole powers and polynomial rows act on that. The
    /// first of `arguments` only holds the variable's place, and is never read.
    pub(super) fn of(
        expander: &mut Expander,
        program: &Program,
        arguments: &[Series],
        max_degree: usize,
    ) -> Option<Self> {
        if program.has_conditions {
            return None;
        }
        let mut values = Vec::<Option<Value>>::new();
        for (id, node) in program.nodes.iter().enumerate() {
            let operands: Vec<&Value> =
                node.arguments.iter().map(|&it| values[it].as_ref()).collect::<Option<_>>()?;
            let constants: Option<Vec<Series>> = operands.iter().map(|operand| operand.constant()).collect();
            let value = match (&node.op, constants) {
                (Op::Argument(0), _) => Value::Moving(Self::variable(max_degree)),
                (op, Some(constants)) => Value::Constant(expander.apply(op, &constants, arguments).ok()?),
                (op, None) => {
                    let ratios: Vec<Self> =
                        operands.iter().map(|operand| operand.ratio(max_degree)).collect();
                    Value::Moving(Self::of_node(&mut expander.calculus, op, &ratios)?)
                }
            };
            values.push(Some(value));
            for &argument in node.arguments.iter().filter(|&&it| program.nodes[it].last_use == id) {
                values[argument] = None;
            }
        }
        Some(values.pop()??.ratio(max_degree))
    }

    /// One operation.
    pub(super) fn of_node(calculus: &mut Calculus, op: &Op, operands: &[Self]) -> Option<Self> {
        let (a, b) = (operands.first()?, operands.last()?);
        match (Role::of(op), op) {
            (Role::Negate, _) => Some(a.negated()),
            (Role::Add, _) => a.add(calculus, b),
            (Role::Subtract, _) => a.add(calculus, &b.negated()),
            (Role::Multiply, _) => a.mul(calculus, b),
            (Role::Divide, _) => b.recip(calculus).and_then(|inverse| a.mul(calculus, &inverse)),
            (Role::Power, _) => a.pow(calculus, whole(b.as_polynomial()?)?),
            (_, Op::Builtin(row)) if row.name() == "legendre" => {
                b.under(calculus, row, a.as_polynomial()?, 1)
            }
            (_, Op::Builtin(row)) if matches!(row.name(), "rising" | "binomial") => {
                a.under(calculus, row, b.as_polynomial()?, 0)
            }
            _ => None,
        }
    }

    /// A row that is a polynomial of this `degree` in its argument at `place`, and has the degree as its other one.
    fn under(&self, calculus: &mut Calculus, row: &Builtin, degree: &Poly, place: usize) -> Option<Self> {
        let (inner, n) = (self.as_polynomial()?, usize::try_from(whole(degree)?).ok()?);
        let count =
            Some(n.checked_mul(inner.len().max(2) - 1)? + 1).filter(|&count| count <= self.max_degree + 1)?;
        let terms = std::mem::replace(&mut calculus.terms, count.max(2));
        let mut arguments = [calculus.fixed(degree.clone()), calculus.fixed(degree.clone())];
        arguments[place] = Series::new(0, inner, calculus.terms + 1).real_if(true);
        let series = (row.series)(calculus, &arguments).ok().filter(|series| series.order() >= count as i64);
        calculus.terms = terms;
        let series = series?;
        let above =
            series.poly().shifted(usize::try_from(series.start()).ok().filter(|&start| start < count)?);
        Some(Self::polynomial(above.truncated(count), self.max_degree))
    }

    fn product(&self, calculus: &mut Calculus, a: &Poly, b: &Poly) -> Option<Poly> {
        match () {
            () if whole(b) == Some(1) => Some(a.clone()),
            () if whole(a) == Some(1) => Some(b.clone()),
            () => (a.len() + b.len() <= self.max_degree + 2).then(|| calculus.mul(a, b, usize::MAX).ok())?,
        }
    }

    fn joined(&self, other: &Self, above: Poly, below: Poly) -> Option<Self> {
        let divisors = [&self.divisors[..], &other.divisors].concat();
        (divisors.len() <= 4 * PROVABLE_DEGREE).then_some(Self {
            above,
            below,
            divisors,
            max_degree: self.max_degree,
        })
    }

    pub(super) fn negated(&self) -> Self {
        Self { above: self.above.negated(), ..self.clone() }
    }

    pub(super) fn recip(&self, calculus: &mut Calculus) -> Option<Self> {
        if self.above.len() <= 1 && self.divisors.is_empty() {
            return Some(Self::polynomial(calculus.recip(&self.above, 1).ok()?, self.max_degree));
        }
        let divisors = [&self.divisors[..], std::slice::from_ref(&self.above)].concat();
        Some(Self {
            above: self.below.clone(),
            below: self.above.clone(),
            divisors,
            max_degree: self.max_degree,
        })
    }

    fn add(&self, calculus: &mut Calculus, other: &Self) -> Option<Self> {
        let left = self.product(calculus, &self.above, &other.below)?;
        let right = self.product(calculus, &other.above, &self.below)?;
        self.joined(other, calculus.add(&left, &right), self.product(calculus, &self.below, &other.below)?)
    }

    pub(super) fn mul(&self, calculus: &mut Calculus, other: &Self) -> Option<Self> {
        let above = self.product(calculus, &self.above, &other.above)?;
        self.joined(other, above, self.product(calculus, &self.below, &other.below)?)
    }

    pub(super) fn pow(&self, calculus: &mut Calculus, n: i64) -> Option<Self> {
        let count = usize::try_from(n.unsigned_abs()).ok().filter(|&count| count <= self.max_degree)?;
        let base = if n < 0 { self.recip(calculus)? } else { self.clone() };
        let mut raised = |poly: &Poly| {
            if poly.len() == 2 && poly.is_zero_at(0) && whole(&poly.term(1)) == Some(1) {
                return Some(Poly::from(1).shifted(count));
            }
            (0..usize::BITS - count.leading_zeros()).rev().try_fold(Poly::from(1), |power, bit| {
                let square = self.product(calculus, &power, &power)?;
                if count >> bit & 1 == 1 { self.product(calculus, &square, poly) } else { Some(square) }
            })
        };
        Some(Self { above: raised(&base.above)?, below: raised(&base.below)?, ..base })
    }

    /// Its derivative.
    pub(super) fn derivative(&self, calculus: &mut Calculus) -> Option<Self> {
        let [rise, fall] = [&self.above, &self.below].map(|poly| calculus.derivative(poly));
        let (left, right) =
            (self.product(calculus, &rise, &self.below)?, self.product(calculus, &fall, &self.above)?);
        let below = self.product(calculus, &self.below, &self.below)?;
        Some(Self { above: calculus.sub(&left, &right), below, ..self.clone() })
    }

    /// The form of a zero of the function, which lies in `ball`.
    pub(super) fn zero(&self, calculus: &mut Calculus, ball: &Complex) -> Option<Form> {
        let coefficients =
            (0..self.above.len()).map(|k| calculus.form(&self.above, k)).collect::<Option<_>>()?;
        calculus.attempt(|algebra| algebra.zero_of(coefficients, ball))
    }
}

/// A polynomial at a constant.
pub(super) fn value_at(calculus: &mut Calculus, poly: &Poly, x: &Poly) -> Option<Poly> {
    if let Some(value) = x.coefficient(0, Bits::ROUGH).exact().and_then(|x| poly.exact_at(x.as_real()?)) {
        return Some(value.into());
    }
    (0..poly.len()).rev().try_fold(Poly::default(), |sum, k| {
        let product = calculus.mul(&sum, x, 1).ok()?;
        Some(calculus.add(&product, &poly.term(k)))
    })
}
