//! Sums, integrals, limits, zeros and plots of closures.

use super::reading::{placed, unplaced};
use super::{Answer, Argument, Evaluator, Precision, Term, Variable};
use crate::builtins::{self, Builtin};
use crate::error::{Error, ErrorKind};

/// An end of a range, or the point of a limit. Any [`Argument`] converts to one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Endpoint {
    /// A number.
    Finite(Argument),
    /// `inf`.
    Infinity,
    /// `-inf`.
    NegativeInfinity,
}

/// The side from which a limit is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Side {
    /// Each that there is.
    Both,
    /// From below.
    Left,
    /// From above.
    Right,
}

impl<T: Into<Argument>> From<T> for Endpoint {
    fn from(value: T) -> Self {
        Self::Finite(value.into())
    }
}

impl Evaluator {
    /// The sum of a closure over the integers from `a` to `b`, as the language's `sum` proves it.
    ///
    /// Here and in the methods that follow, the closure is called once, to spell out the function.
    ///
    /// ```
    /// # use mpexpr::{Endpoint, Evaluator, Precision};
    /// let sum = Evaluator::new().sum(|k| k.pow(-1.5), 1, Endpoint::Infinity, Precision::Digits(12))?;
    /// assert_eq!(sum.digits(), "2.61237534869");
    /// # Ok::<(), mpexpr::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for any expression.
    pub fn sum(
        &self,
        f: impl FnOnce(&Term) -> Term,
        a: impl Into<Endpoint>,
        b: impl Into<Endpoint>,
        precision: Precision,
    ) -> Result<Answer, Error> {
        self.bound(&builtins::SUM, f, &[a.into(), b.into()], precision)
    }

    /// The product of a closure over the integers from `a` to `b`.
    ///
    /// # Errors
    /// As for any expression.
    pub fn product(
        &self,
        f: impl FnOnce(&Term) -> Term,
        a: impl Into<Endpoint>,
        b: impl Into<Endpoint>,
        precision: Precision,
    ) -> Result<Answer, Error> {
        self.bound(&builtins::PRODUCT, f, &[a.into(), b.into()], precision)
    }

    /// The integral of a closure along the line from `a` to `b`.
    ///
    /// # Errors
    /// As for any expression.
    pub fn integrate(
        &self,
        f: impl FnOnce(&Term) -> Term,
        a: impl Into<Endpoint>,
        b: impl Into<Endpoint>,
        precision: Precision,
    ) -> Result<Answer, Error> {
        self.bound(&builtins::INTEGRATE, f, &[a.into(), b.into()], precision)
    }

    /// The limit of a closure at a point.
    ///
    /// # Errors
    /// As for any expression.
    pub fn limit(
        &self,
        f: impl FnOnce(&Term) -> Term,
        at: impl Into<Endpoint>,
        side: Side,
        precision: Precision,
    ) -> Result<Answer, Error> {
        match side {
            Side::Both => self.bound(&builtins::LIMIT, f, &[at.into()], precision),
            Side::Left => self.bound(&builtins::ONE_SIDED_LIMIT, f, &[at.into(), (-1).into()], precision),
            Side::Right => self.bound(&builtins::ONE_SIDED_LIMIT, f, &[at.into(), 1.into()], precision),
        }
    }

    /// All real zeros of a closure from `a` to `b`, rising. [`Answer::item_digits`] has them one by one.
    ///
    /// # Errors
    /// As for any expression.
    pub fn zeros(
        &self,
        f: impl FnOnce(&Term) -> Term,
        a: impl Into<Argument>,
        b: impl Into<Argument>,
        precision: Precision,
    ) -> Result<Answer, Error> {
        self.bound(&builtins::ALL_ZEROS, f, &[a.into(), b.into()].map(Endpoint::Finite), precision)
    }

    /// All complex roots of a closure that is a polynomial. [`Answer::item_digits`] has them one by one.
    ///
    /// # Errors
    /// As for any expression, and if it is no polynomial.
    pub fn roots(&self, f: impl FnOnce(&Term) -> Term, precision: Precision) -> Result<Answer, Error> {
        self.bound(&builtins::ALL_ROOTS, f, &[], precision)
    }

    /// A picture of a closure from `a` to `b`. [`Answer::plot`] has it.
    ///
    /// # Errors
    /// As for any expression, and if the range is empty or the closure has no real value in it.
    pub fn plot(
        &self,
        f: impl FnOnce(&Term) -> Term,
        a: impl Into<Argument>,
        b: impl Into<Argument>,
    ) -> Result<Answer, Error> {
        self.bound(&builtins::PLOT, f, &[a.into(), b.into()].map(Endpoint::Finite), Precision::Auto)
    }

    /// A certified zero of a closure, near one guess or between two ends, as the language's `solve` finds it.
    ///
    /// ```
    /// # use mpexpr::{Evaluator, Precision};
    /// let zero = Evaluator::new().solve(|x| x.apply("cos") - x, &[1.into()], Precision::Digits(12))?;
    /// assert_eq!(zero.digits(), "0.739085133215");
    /// # Ok::<(), mpexpr::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for any expression, and if `start` has neither one value nor two.
    pub fn solve(
        &self,
        f: impl FnOnce(&Term) -> Term,
        start: &[Argument],
        precision: Precision,
    ) -> Result<Answer, Error> {
        let row = match start.len() {
            1 => &builtins::SOLVE_NEAR,
            2 => &builtins::SOLVE_BETWEEN,
            _ => return Err(Error::new(ErrorKind::Usage, "a solve starts from one guess or two ends")),
        };
        self.bound(row, f, &Vec::from_iter(start.iter().cloned().map(Endpoint::Finite)), precision)
    }

    /// `row` of a closure, and of its `own` arguments.
    fn bound(
        &self,
        row: &'static Builtin,
        f: impl FnOnce(&Term) -> Term,
        own: &[Endpoint],
        precision: Precision,
    ) -> Result<Answer, Error> {
        let mut warnings = Vec::new();
        let infinity = || Term::of(&builtins::INFINITY, []);
        let term_of = |end: &Endpoint| match end {
            Endpoint::Finite(value) => {
                let given = value.given(&self.names, &self.environment, &mut warnings);
                Term::plain(given.map(|given| given.definition()).map_err(|error| placed(error, None)))
            }
            Endpoint::Infinity => infinity(),
            Endpoint::NegativeInfinity => -infinity(),
        };
        let own: Vec<Term> = own.iter().map(term_of).collect();
        let variable = &Variable::new("x");
        let answer = self.eval_term(&f(&variable.into()).bound(row, variable, &own), precision)?;
        Ok(Answer { warnings: [unplaced(warnings), answer.warnings].concat(), ..answer })
    }
}
