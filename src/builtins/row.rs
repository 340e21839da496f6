//! What a row of the table holds.

use std::hash::{Hash, Hasher};

use super::recipes::Piece;
use super::singular::NOT_ANALYTIC;
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::exact::{Algebra, Form, NoProof, Number, Proof, SizeLimit};
use crate::functions::Extended;
use crate::runtime::{Context, Outcome, SharedConstant, Stop};
use crate::series::{Calculus, Expansion, Series};
use crate::tape::{Builder, Slot};

/// An operator, a constant or a function.
#[derive(Debug)]
pub struct Builtin {
    /// Its spellings, the usual one first.
    pub names: &'static [&'static str],
    /// The names of its arguments.
    pub parameters: &'static [&'static str],
    /// What it is, in a phrase.
    pub help: &'static str,
    /// A ball that holds its value.
    pub ball: Ball,
    /// About the most that the value moves for each unit that an argument does. It steers the plan alone, so it
    /// may be rough, and it leaves out steps and cuts.
    pub slope: fn(&Point) -> Mag,
    /// Its exact value. It may use up its arguments.
    pub rule: Rule,
    /// Its series, for arguments that are not all constant. Where that succeeds on a ball, it is analytic there.
    pub series: fn(&mut Calculus, &[Series]) -> Expansion<Series>,
    /// Writes it for real arguments in the steps of a tape. Without that, a tape calls `ball`, and never runs on doubles.
    pub steps: fn(&mut Builder, &[Slot]) -> Option<Slot>,
    /// Its value where that or an argument is past the range of exponents, if its `steps` do not give that.
    pub extended: fn(&[Extended], Bits, &Context) -> Outcome<Option<Extended>>,
    /// Whether it is continuous wherever its arguments and its value are real, also where it has no series.
    pub continuous: bool,
    /// False unless it is analytic on all of these balls, given that its value there is finite.
    pub is_analytic_on: fn(&[&Complex]) -> bool,
    /// Whether it takes conjugates to conjugates, unless all its arguments are real.
    pub symmetric: bool,
    /// Whether it does so where only its last argument is not real. That is enough if just the last has a cut.
    pub(super) symmetric_in_last: bool,
    /// The formula that it stands for. If it has one, nothing is asked of it but its names and its arguments.
    pub recipe: &'static [Piece],
    /// What it does with its first argument, if that is a function of its second.
    pub binder: Option<Binder>,
    /// Which argument is its value, if its first is a condition that picks one.
    pub branches: Option<Branches>,
    /// The kinds of its arguments.
    pub takes: Takes,
    pub(super) fold: Fold,
    pub(super) gives: Gives,
    /// What `--degrees` changes.
    pub angle: Angle,
    /// Whether more than two arguments are taken two at a time.
    pub repeats: bool,
    /// The constant that it is likely to need for these arguments, so that a pass computes each once.
    pub leans_on: fn(&[&Complex]) -> Option<SharedConstant>,
    /// About how many products it costs, at a million bits.
    pub cost: u32,
}

type Ball = fn(&Call) -> Outcome<Complex>;
type Rule = fn(&mut Algebra, &mut [Form]) -> Proof<Form>;

/// How a row folds complex rationals at compile time.
#[derive(Debug)]
pub(super) enum Fold {
    Never,
    /// By its rule, which is cheap for them.
    ByRule,
    With(fn(&[&Number], SizeLimit) -> Option<Number>),
}

/// What is sure of a value before it is computed, from the most to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    /// True or false, held as 1 or 0.
    Truth,
    /// A whole number.
    Integer,
    /// A real number.
    Real,
    /// Any number.
    Complex,
}

/// The shape of a row's value.
#[derive(Debug)]
pub(super) enum Gives {
    Always(Shape),
    /// This or that of the widest argument, whichever is wider.
    AtLeast(Shape),
    /// An integer if the argument is real.
    Rounded,
}

/// The kinds of a row's arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    /// All are numbers.
    Numbers,
    /// All are true or false.
    Truths,
    /// The first is true or false, and the others are both numbers or both that.
    ConditionAndValues,
}

/// The places of the arguments that a condition picks from.
#[derive(Clone, Copy, Debug)]
pub struct Branches {
    /// If it holds.
    pub when_true: usize,
    /// If it does not.
    pub when_false: usize,
}

impl Branches {
    /// The place for a condition that `holds`, or does not.
    pub fn place(self, holds: bool) -> usize {
        if holds { self.when_true } else { self.when_false }
    }
}

/// What is done with a function of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binder {
    /// A zero is found.
    Solve,
    /// It is expanded.
    Series,
    /// Its inverse is expanded.
    Revert,
    /// A coefficient of its series is taken.
    Coefficient,
    /// A derivative is taken.
    Derivative,
    /// Its values at whole numbers are added.
    Sum,
    /// They are multiplied.
    Product,
    /// It is integrated.
    Integral,
    /// Its limit is taken.
    Limit,
    /// All its real zeros in a range are found.
    Zeros,
    /// All its complex zeros are found.
    Roots,
    /// It is drawn.
    Plot,
}

impl Binder {
    /// Whether it works on the series of its function, so that a series in the same variable may stand inside.
    pub fn expands(self) -> bool {
        matches!(self, Self::Series | Self::Revert | Self::Coefficient | Self::Derivative)
    }

    /// Whether its value is a whole series.
    pub fn gives_a_series(self) -> bool {
        matches!(self, Self::Series | Self::Revert)
    }

    /// Whether it looks at its function on a whole range, so that its work is counted and its ends move its value.
    pub fn covers_a_range(self) -> bool {
        !self.expands() && self != Self::Solve
    }

    /// Whether its function may be an equation.
    pub fn takes_an_equation(self) -> bool {
        matches!(self, Self::Solve | Self::Zeros | Self::Roots)
    }
}

/// Whether a row deals in angles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Angle {
    /// It does not.
    Neither,
    /// Its argument is one.
    Takes,
    /// Its value is one.
    Gives,
}

/// One evaluation of a row. Its arguments are finite.
#[derive(Debug)]
pub struct Call<'a> {
    /// The arguments.
    pub balls: &'a [&'a Complex],
    /// Those of them that are known exactly.
    pub exact: &'a [Option<&'a Number>],
    /// The working precision.
    pub p: Bits,
    /// The surroundings.
    pub context: &'a Context<'a>,
}

/// Where a slope is asked for.
#[derive(Debug)]
pub struct Point<'a> {
    /// The arguments.
    pub balls: &'a [&'a Complex],
    /// The value there.
    pub value: &'a Complex,
    /// Which argument moves.
    pub moving: usize,
}

impl Builtin {
    /// The cost of exp, log and their like.
    pub const ELEMENTARY_COST: u32 = 80;
    /// The cost of gamma.
    pub const SPECIAL_COST: u32 = 2000;

    /// Whether it can be called with `count` arguments.
    pub fn takes_count(&self, count: usize) -> bool {
        self.parameters.len() == count || (self.repeats && count > 2)
    }

    /// A row with no exact values and no series, whose value may be complex and whose slope is 1.
    pub(super) const fn new(
        names: &'static [&'static str],
        parameters: &'static [&'static str],
        help: &'static str,
        ball: Ball,
    ) -> Self {
        Self {
            names,
            parameters,
            help,
            ball,
            slope: |_| Mag::ONE,
            rule: |_, _| Err(NoProof::Unproved),
            series: |_, _| Err(NOT_ANALYTIC.into()),
            steps: |_, _| None,
            extended: |_, _, _| Ok(None),
            continuous: false,
            is_analytic_on: |_| true,
            symmetric: false,
            symmetric_in_last: false,
            recipe: &[],
            binder: None,
            branches: None,
            takes: Takes::Numbers,
            fold: Fold::Never,
            gives: Gives::Always(Shape::Complex),
            angle: Angle::Neither,
            repeats: false,
            leans_on: |_| None,
            cost: Self::ELEMENTARY_COST,
        }
    }

    /// Whether `inf` may stand as its argument at `place`.
    pub fn takes_infinity_at(&self, place: usize) -> bool {
        use Binder::{Integral, Limit, Product, Series, Sum};
        matches!(self.binder, Some(Sum | Product | Integral | Limit | Series))
            && matches!(self.parameters[place], "a" | "b")
    }

    /// Its usual name.
    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    /// How it is called, as in `log(x, base)`.
    pub fn signature(&self) -> String {
        match self.parameters {
            [] => self.name().to_owned(),
            list => format!("{}({}{})", self.name(), list.join(", "), if self.repeats { ", …" } else { "" }),
        }
    }

    /// The shape of its value, given that of its widest argument.
    pub fn shape(&self, widest: Shape) -> Shape {
        match self.gives {
            Gives::Always(shape) => shape,
            Gives::AtLeast(shape) => shape.max(widest),
            Gives::Rounded if widest <= Shape::Real => Shape::Integer,
            Gives::Rounded => Shape::Complex,
        }
    }

    /// An atom for a value in `ball` that its rule does not give.
    pub fn atom(&self, algebra: &mut Algebra, arguments: Vec<Form>, ball: &Complex) -> Form {
        let mut is_real = |x: &Form| algebra.parts(x).is_ok_and(|[_, im]| im.len() == 0);
        let applies =
            self.symmetric || (self.symmetric_in_last && arguments.iter().rev().skip(1).all(&mut is_real));
        let symmetric = applies.then(|| algebra.symmetric(self.name(), arguments.clone(), ball).ok());
        symmetric.flatten().unwrap_or_else(|| algebra.opaque(self.name(), arguments, ball))
    }

    /// Its value for complex rationals, if that is one too and is cheap to find.
    pub fn fold(
        &self,
        arguments: &[&Number],
        limit: SizeLimit,
        context: &Context,
    ) -> Outcome<Option<Number>> {
        match self.fold {
            Fold::Never => Ok(None),
            Fold::With(fold) => Ok(fold(arguments, limit)),
            Fold::ByRule => {
                let mut algebra = Algebra::new(context, limit, Bits(0));
                algebra.refuel(limit.0);
                let mut forms: Vec<Form> = arguments.iter().map(|&number| number.clone().into()).collect();
                match (self.rule)(&mut algebra, &mut forms) {
                    Ok(form) => Ok(form.as_number()),
                    Err(NoProof::Stopped(stop)) => Err(stop),
                    Err(NoProof::Unproved) => Ok(None),
                }
            }
        }
    }
}

/// A row is itself and no other.
impl PartialEq for Builtin {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Builtin {}

impl Hash for Builtin {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self, state);
    }
}

impl Call<'_> {
    /// A function of the first argument.
    pub(super) fn of(&self, f: crate::functions::complex::Function) -> Outcome<Complex> {
        f(self.balls[0], self.p, self.context)
    }

    /// The argument at `place`, if it is a fraction of two short integers.
    pub(super) fn fraction(&self, place: usize) -> Option<(i64, i64)> {
        self.exact[place]?.to_words()
    }

    /// A function of two real arguments. It is unknown until they are proved real.
    pub(super) fn of_reals(
        &self,
        complaint: Stop,
        f: impl Fn(&Real, &Real) -> Outcome<Real>,
    ) -> Outcome<Complex> {
        match self.balls[0].as_real().zip(self.balls[1].as_real()) {
            Some((a, b)) => Ok(f(a, b)?.into()),
            None if self.balls.iter().all(|z| z.im.may_be_zero()) => Ok(Complex::UNKNOWN),
            None => Err(complaint),
        }
    }

    /// `value`, with its algorithm named.
    pub(super) fn by(&self, algorithm: &'static str, value: Complex) -> Outcome<Complex> {
        self.context.note(algorithm);
        Ok(value)
    }
}

impl Point<'_> {
    /// At least the size of the value.
    pub(super) fn size(&self) -> Mag {
        self.value.upper()
    }

    /// At most the distance from the first argument to re + i·im.
    pub(super) fn distance(&self, re: i64, im: i64) -> Mag {
        self.balls[0].sub(&Complex::new(re.into(), im.into()), Bits::ROUGH).lower()
    }

    /// The slope of a function that is about a power of the moving argument.
    pub(super) fn relative(&self) -> Mag {
        self.size() / self.balls[self.moving].lower()
    }
}

/// About |log z|, and at least 1.
pub(super) fn log_size(z: &Complex) -> Mag {
    Mag::from(z.upper().top().unsigned_abs().saturating_add(4))
}
