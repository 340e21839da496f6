//! A function as a quotient of two polynomials, so that its zeros are known to be algebraic.

use crate::ball::{Bits, Complex};
use crate::binders::expander::Expander;
use crate::builtins::{ADD, DIVIDE, MULTIPLY, NEGATE, POWER, SUBTRACT};
use crate::exact::Form;
use crate::graph::{Op, Program};
use crate::series::{Calculus, Poly, Series};

/// Past this degree, a test for zero would need too many bits.
const MAX_DEGREE: usize = 64;

/// `above`/`below`, wherever the function has a value.
#[derive(Clone)]
pub(super) struct Ratio {
    above: Poly,
    below: Poly,
}

#[derive(Clone)]
enum Value {
    Constant(Series),
    Moving(Ratio),
}

impl Value {
    fn ratio(&self) -> Ratio {
        match self {
            Self::Constant(constant) => Ratio { above: constant.poly().clone(), below: 1.into() },
            Self::Moving(ratio) => ratio.clone(),
        }
    }

    fn constant(&self) -> Option<Series> {
        if let Self::Constant(constant) = self { Some(constant.clone()) } else { None }
    }
}

fn product(calculus: &mut Calculus, a: &Poly, b: &Poly) -> Option<Poly> {
    (a.len() + b.len() <= MAX_DEGREE + 2).then(|| calculus.mul(a, b, usize::MAX).ok())?
}

impl Ratio {
    /// That of `program` in its first argument, if only arithmetic and whole powers act on that.
    pub(super) fn of(expander: &mut Expander, program: &Program, arguments: &[Series]) -> Option<Self> {
        let mut values = Vec::<Value>::new();
        for node in program.nodes.iter().filter(|_| !program.has_conditions) {
            let operands: Vec<&Value> = node.arguments.iter().map(|&argument| &values[argument]).collect();
            let constants: Option<Vec<Series>> = operands.iter().map(|operand| operand.constant()).collect();
            values.push(match (&node.op, constants) {
                (Op::Argument(0), _) => {
                    Value::Moving(Self { above: Poly::from(1).shifted(1), below: 1.into() })
                }
                (op, Some(constants)) => Value::Constant(expander.apply(op, &constants, arguments).ok()?),
                (op, None) => Value::Moving(Self::of_node(&mut expander.calculus, op, &operands)?),
            });
        }
        Some(values.pop()?.ratio())
    }

    fn of_node(calculus: &mut Calculus, op: &Op, operands: &[&Value]) -> Option<Self> {
        let (Op::Builtin(row), a, b) = (op, operands.first()?.ratio(), operands.last()?.ratio()) else {
            return None;
        };
        match *row {
            row if *row == NEGATE => Some(a.negated()),
            row if *row == ADD => a.add(calculus, &b),
            row if *row == SUBTRACT => a.add(calculus, &b.negated()),
            row if *row == MULTIPLY => a.mul(calculus, &b),
            row if *row == DIVIDE => a.mul(calculus, &b.recip()),
            row if *row == POWER => {
                let exponent = operands[1].constant()?.poly().coefficient(0, Bits::ROUGH).exact()?;
                let (n, _) =
                    exponent.to_words().filter(|&(n, below)| below == 1 && n.abs() <= MAX_DEGREE as i64)?;
                let (base, one) =
                    (if n < 0 { a.recip() } else { a }, Self { above: 1.into(), below: 1.into() });
                (0..n.abs()).try_fold(one, |power, _| power.mul(calculus, &base))
            }
            _ => None,
        }
    }

    fn negated(self) -> Self {
        Self { above: self.above.negated(), ..self }
    }

    fn recip(self) -> Self {
        Self { above: self.below, below: self.above }
    }

    fn add(&self, calculus: &mut Calculus, other: &Self) -> Option<Self> {
        let left = product(calculus, &self.above, &other.below)?;
        let right = product(calculus, &other.above, &self.below)?;
        Some(Self {
            above: calculus.add(&left, &right),
            below: product(calculus, &self.below, &other.below)?,
        })
    }

    fn mul(&self, calculus: &mut Calculus, other: &Self) -> Option<Self> {
        let above = product(calculus, &self.above, &other.above)?;
        Some(Self { above, below: product(calculus, &self.below, &other.below)? })
    }

    /// Its derivative.
    pub(super) fn derivative(&self, calculus: &mut Calculus) -> Option<Self> {
        let [rise, fall] = [&self.above, &self.below].map(|poly| calculus.derivative(poly));
        let (left, right) = (product(calculus, &rise, &self.below)?, product(calculus, &fall, &self.above)?);
        Some(Self { above: calculus.sub(&left, &right), below: product(calculus, &self.below, &self.below)? })
    }

    /// The form of a zero of the function, which lies in `ball`.
    pub(super) fn zero(&self, calculus: &mut Calculus, ball: &Complex) -> Option<Form> {
        let coefficients =
            (0..self.above.len()).map(|k| calculus.form(&self.above, k)).collect::<Option<_>>()?;
        calculus.attempt(|algebra| algebra.zero_of(coefficients, ball))
    }
}
