//! All roots of a polynomial whose roots are simple and not zero, or of x itself.
//!
//! Aberth's iteration moves all points at once, first in doubles and then at a precision that doubles. It proves nothing.
//! But p′/p is the sum of 1/(z − r) over the n roots, so some root lies within n·|p/p′| of any z. If n such discs are
//! disjoint, each holds exactly one.

mod doubles;
mod exact;
mod horner;

pub use horner::Evaluation;
use horner::Horner;

use crate::ball::{Bits, Complex, Field, Mag};
use crate::exact::{Enclosed, Polynomial};
use crate::runtime::{Context, Outcome, Stop, Work};

/// The precision of the first sweeps after the doubles is at least half of this.
const FIRST_BITS: Bits = Bits(200);
/// The most work, unless the result is long.
const MOST_WORK: Work = Work::millis(600_000);

/// What is known of a polynomial, the constant first.
#[derive(Debug)]
pub enum Coefficients {
    /// It is this one.
    Exact(Polynomial),
    /// Its coefficients lie in these balls, and the last is not zero.
    Balls(Vec<Complex>),
}

/// Runs evaluations of the polynomial, perhaps on several threads.
pub trait Workers {
    /// `run` of each job, in their order. They run at these `bits`, and take about `work` in all.
    fn evaluate(
        &mut self,
        jobs: Vec<usize>,
        bits: Bits,
        work: Work,
        run: &(dyn Fn(usize) -> Evaluation + Sync),
    ) -> Outcome<Vec<Evaluation>>;
}

/// One exact point for each root.
#[derive(Debug)]
pub struct Roots {
    points: Vec<Complex>,
    /// Each as a pair of doubles, where those have the range.
    doubles: Vec<doubles::Point>,
    /// A root lies this near each point.
    radii: Vec<Mag>,
    /// The precision of the last sweep, and the bits of it that did not reach the roots.
    bits: Bits,
    lost: u64,
}

impl Coefficients {
    /// The number of its roots.
    pub fn degree(&self) -> usize {
        match self {
            Self::Exact(polynomial) => polynomial.degree(),
            Self::Balls(balls) => balls.len() - 1,
        }
    }

    /// Whether they are known to be real.
    pub fn are_real(&self) -> bool {
        match self {
            Self::Exact(polynomial) => polynomial.coefficients().iter().all(|c| c.im.is_zero()),
            Self::Balls(balls) => balls.iter().all(|c| c.im.is_zero()),
        }
    }

    fn balls(&self, p: Bits) -> Vec<Complex> {
        match self {
            Self::Exact(polynomial) => polynomial.coefficients().iter().map(|c| c.ball(p)).collect(),
            Self::Balls(balls) => balls.iter().map(|c| c.rounded(p)).collect(),
        }
    }
}

impl Roots {
    /// As good as doubles make them.
    pub fn first_guesses(coefficients: &Coefficients, context: &Context) -> Outcome<Self> {
        let points = doubles::first_points(&coefficients.balls(Bits(64)), context)?;
        let (doubles, radii) =
            (points.iter().map(doubles::Point::of).collect(), vec![Mag::INFINITY; points.len()]);
        Ok(Self { points, doubles, radii, bits: Bits(0), lost: 0 })
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.points.len()
    }

    /// Each root to `p` bits. `None` if the coefficients are too wide to keep the roots apart.
    pub fn refine(
        &mut self,
        coefficients: &Coefficients,
        p: Bits,
        workers: &mut dyn Workers,
        context: &Context,
    ) -> Outcome<Option<Vec<Enclosed>>> {
        if let Some(root) = exact::of_line(coefficients, p) {
            return Ok(Some(vec![root]));
        }
        let (guard, limit) =
            (2 * Bits(self.count() as u64).log2() + 16, context.spent() + MOST_WORK * (1 + p.0 / 4096));
        loop {
            let full = p + guard + self.lost;
            let mut bits = full;
            while bits > FIRST_BITS && bits / 2 + guard > self.bits + 64 {
                bits = bits / 2 + guard;
            }
            context.admit_numbers(8 * self.count() as u64, bits)?;
            let horner = Horner::new(&coefficients.balls(bits), bits);
            let open =
                self.sweep_until_settled(&horner, (bits == full).then_some(p), limit, workers, context)?;
            self.bits = bits;
            if bits < full {
                continue;
            } else if open == 0 && self.are_apart() {
                return exact::enclosures(self, coefficients, p, context).map(Some);
            } else if matches!(coefficients, Coefficients::Balls(_)) && self.lost > p.0 / 4 {
                self.lost = 0;
                return self
                    .are_apart()
                    .then(|| exact::enclosures(self, coefficients, p, context))
                    .transpose();
            }
            self.lost = (2 * self.lost).max(64).max(p.0 / 8);
            context.allow(self.lost as i64)?;
        }
    }

    /// Moves the points until the precision is spent, or until each has `goal` bits if that is given. Returns how many lack
    /// those.
    fn sweep_until_settled(
        &mut self,
        horner: &Horner,
        goal: Option<Bits>,
        limit: Work,
        workers: &mut dyn Workers,
        context: &Context,
    ) -> Outcome<usize> {
        let (mut moving, mut lacking, bits) = (Vec::from_iter(0..self.count()), 0, horner.p);
        self.radii.fill(Mag::INFINITY);
        // Toward a cluster each sweep gains a fixed number of bits.
        for _ in 0..bits.0 + 100 + self.count() as u64 {
            if moving.is_empty() {
                break;
            } else if context.spent() > limit {
                return Err(Stop::TooLong("these roots would take too long to tell apart"));
            }
            let points = &self.points;
            let values =
                workers.evaluate(moving.clone(), bits, horner.work() * moving.len() as u64, &|place| {
                    horner.at(&points[place])
                })?;
            let mut still = Vec::new();
            for (place, Evaluation { value, slope }) in moving.into_iter().zip(values) {
                let size = self.points[place].lower();
                self.radii[place] = value.upper() * Mag::from(self.count() as u64) / slope.lower();
                // Roots that are closer than the goal asks for are still moved for as long as that helps.
                let is_enough = goal.is_some_and(|goal| {
                    self.radii[place] <= size.scaled(-goal.signed() - self.lost as i64 / 2)
                });
                if is_enough || value.accuracy() < 2 {
                    lacking +=
                        usize::from(goal.is_some_and(|goal| self.radii[place] > size.scaled(-goal.signed())));
                    continue;
                }
                let step = self.step(place, &value, &slope, bits);
                if goal.is_some() || step.upper() > size.scaled(-bits.signed() / 3) {
                    still.push(place);
                }
                self.points[place] = self.points[place].sub(&step, bits).midpoint();
                (self.doubles[place], self.radii[place]) =
                    (doubles::Point::of(&self.points[place]), Mag::INFINITY);
            }
            moving = still;
        }
        Ok(lacking + moving.len())
    }

    /// p/(p′ − p·Σ 1/(z − w)), over the other points w.
    fn step(&self, place: usize, value: &Complex, slope: &Complex, p: Bits) -> Complex {
        let (z, mut near, mut far) = (&self.points[place], Complex::int(0), doubles::Point::ZERO);
        for other in (0..self.count()).filter(|&other| other != place) {
            match self.doubles[place].pull_of(self.doubles[other]) {
                Some(pull) => far = far + pull,
                None => near = near.add(&z.sub(&self.points[other], Bits(64)).recip(Bits(64)), Bits(64)),
            }
        }
        let pull = near.add(&far.to_ball(), Bits(64)).midpoint();
        let step =
            value.midpoint().div(&slope.midpoint().sub(&value.midpoint().mul(&pull, p), p).midpoint(), p);
        // Points that have met are parted by a step that differs for each.
        if step.is_finite() && near.is_finite() {
            step.midpoint()
        } else {
            z.clone().times_i().scaled(-20 - (place % 16) as i64)
        }
    }

    /// Whether the discs are disjoint even at four times their radii, so that a mirror image in one is in no other.
    fn are_apart(&self) -> bool {
        let is_apart = |a: usize, b: usize| {
            let reach = (self.radii[a] + self.radii[b]).scaled(2);
            reach < self.doubles[a].least_distance(self.doubles[b])
                || reach < self.points[a].sub(&self.points[b], Bits::ROUGH).lower()
        };
        (0..self.count()).all(|a| (0..a).all(|b| is_apart(a, b)))
    }
}
