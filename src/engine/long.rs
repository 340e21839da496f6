//! The steps of a tape on balls of any length, all at one precision.

use smallvec::SmallVec;

use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::builtins::Call;
use crate::error::Error;
use crate::eval::{Evaluation, Narrow, Settings};
use crate::functions::rounding::{self, Step};
use crate::functions::{atan, exp, log, power, trig};
use crate::graph::{NodeId, Op, Program};
use crate::runtime::{Context, Outcome};
use crate::tape::Arithmetic;

/// A larger angle is left to the planner, which knows the limit on the bits that reducing it takes.
const LARGEST_ANGLE: i64 = 1 << 14;

/// The surroundings of one run. Whatever stops a step makes its ball unknown, and the planner then finds the reason.
#[derive(Clone, Copy)]
pub(super) struct Long<'a> {
    pub(super) program: &'a Program,
    pub(super) p: Bits,
    pub(super) settings: &'a Settings<'a>,
}

impl Long<'_> {
    #[inline(always)]
    fn of(&self, f: fn(&Real, Bits, &Context) -> Outcome<Real>, a: &Real) -> Real {
        f(a, self.p, self.settings.context).unwrap_or(Real::UNKNOWN)
    }

    fn is_fit_angle(&self, a: &Real) -> bool {
        a.is_finite() && a.mid().top() <= LARGEST_ANGLE.min(self.settings.context.max_extra.signed())
    }

    /// The value of a node that depends on no argument.
    fn planned(&self, id: NodeId) -> Result<Complex, Error> {
        let program = self.program.rooted_at(id);
        let mut evaluation = Evaluation::start(&program, &[], self.p, *self.settings)?;
        evaluation.refine(&mut Narrow::relative(self.p))
    }
}

fn truth(holds: Option<bool>) -> Real {
    holds.map_or(Real::UNKNOWN, |holds| i64::from(holds).into())
}

fn real(z: Complex) -> Real {
    if z.im.is_zero() { z.re } else { Real::UNKNOWN }
}

impl Arithmetic for Long<'_> {
    type Ball = Real;

    fn integer(&self, n: i32) -> Real {
        i64::from(n).into()
    }

    fn add(&self, a: &Real, b: &Real) -> Real {
        a.add(b, self.p)
    }

    fn subtract(&self, a: &Real, b: &Real) -> Real {
        a.sub(b, self.p)
    }

    fn multiply(&self, a: &Real, b: &Real) -> Real {
        if std::ptr::eq(a, b) { a.square(self.p) } else { a.mul(b, self.p) }
    }

    fn divide(&self, a: &Real, b: &Real) -> Real {
        a.div(b, self.p)
    }

    fn scale(&self, a: &Real, exponent: i32) -> Real {
        a.clone().scaled(exponent.into())
    }

    fn negate(&self, a: &Real) -> Real {
        -a.clone()
    }

    fn abs(&self, a: &Real) -> Real {
        a.abs()
    }

    fn sqrt(&self, a: &Real) -> Real {
        if a.is_non_negative() { a.sqrt(self.p) } else { Real::UNKNOWN }
    }

    fn cbrt(&self, a: &Real) -> Real {
        let root = || power::root(&a.clone().into(), &Complex::int(3), self.p, self.settings.context).ok();
        a.is_finite().then(root).flatten().map_or(Real::UNKNOWN, real)
    }

    #[inline]
    fn exp(&self, a: &Real) -> Real {
        self.of(exp::exp, a)
    }

    #[inline]
    fn expm1(&self, a: &Real) -> Real {
        self.of(exp::expm1, a)
    }

    #[inline]
    fn log(&self, a: &Real) -> Real {
        self.of(log::log, a)
    }

    #[inline]
    fn log1p(&self, a: &Real) -> Real {
        self.of(log::log1p, a)
    }

    #[inline]
    fn sin(&self, a: &Real) -> Real {
        if self.is_fit_angle(a) { self.of(trig::sin, a) } else { Real::UNKNOWN }
    }

    #[inline]
    fn cos(&self, a: &Real) -> Real {
        if self.is_fit_angle(a) { self.of(trig::cos, a) } else { Real::UNKNOWN }
    }

    #[inline]
    fn sin_cos(&self, a: &Real) -> (Real, Real) {
        let turn = self.is_fit_angle(a).then(|| trig::rotation(a, self.p, self.settings.context).ok());
        let Complex { re: cos, im: sin } = turn.flatten().unwrap_or(Complex::UNKNOWN);
        (sin, cos)
    }

    #[inline]
    fn atan(&self, a: &Real) -> Real {
        self.of(atan::atan, a)
    }

    fn floor(&self, a: &Real) -> Real {
        if a.is_finite() { Step::Floor.of(a, self.p) } else { Real::UNKNOWN }
    }

    fn is_negative(&self, a: &Real) -> Real {
        truth(rounding::sign(a).map(|sign| sign.is_lt()))
    }

    fn is_zero(&self, a: &Real) -> Real {
        truth(rounding::sign(a).map(|sign| sign.is_eq()))
    }

    fn select(&self, truth: &Real, yes: &Real, no: &Real) -> Real {
        match truth.to_i64() {
            Some(0) => no.clone(),
            Some(_) => yes.clone(),
            None => Real::UNKNOWN,
        }
    }

    fn call(&self, number: u32, operands: [&Real; 3]) -> Real {
        let (nodes, id, context) = (&self.program.nodes, number as NodeId, self.settings.context);
        let value = match &nodes[id].op {
            Op::Number(number) => Some(number.ball(self.p)),
            Op::Builtin(row) => {
                let given = &operands[..nodes[id].arguments.len()];
                let balls: SmallVec<[Complex; 2]> = given.iter().map(|&x| x.clone().into()).collect();
                let balls: SmallVec<[&Complex; 2]> = balls.iter().collect();
                let exact: SmallVec<[_; 2]> =
                    nodes[id].arguments.iter().map(|&it| nodes[it].op.as_number()).collect();
                let can_run = given.iter().all(|x| x.is_finite()) && context.check().is_ok();
                can_run
                    .then(|| (row.ball)(&Call { balls: &balls, exact: &exact, p: self.p, context }).ok())
                    .flatten()
            }
            _ => self.planned(id).ok(),
        };
        value.filter(|z| z.upper().top() < Mag::RANGE).map_or(Real::UNKNOWN, real)
    }
}
