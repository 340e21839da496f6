//! The logarithms.

use super::cuts;
use super::expansions::part;
use super::row::{Builtin, Call, log_size};
use super::singular::{BRANCH_POINT, JUMP, MAY_BE_SINGULAR, check_start, unit};
use super::steps;
use crate::ball::{Bits, Complex, Field, Mag, Part};
use crate::exact::{Algebra, Form, Proof};
use crate::functions::{complex, log};
use crate::runtime::{Outcome, SharedConstant};
use crate::series::{Calculus, Expansion, NoSeries, Series};
use crate::tape::Operation;

pub(super) static ROWS: &[&Builtin] = &[&LOG, &LOG_TO_BASE, &LOG2, &LOG10, &LOG1P];

/// log x.
pub static LOG: Builtin = Builtin {
    is_analytic_on: cuts::left_of_zero,
    steps: |tape, x| Some(tape.apply(Operation::Log, x)),
    series: |calculus, x| log_series(calculus, &x[0]),
    slope: |at| Mag::ONE / at.distance(0, 0),
    rule: |algebra, x| algebra.log(&x[0]),
    leans_on: |x| log::leans_on(x[0]),
    ..Builtin::new(&["log", "ln"], &["x"], "natural logarithm", |call| call.of(complex::log))
};

pub(super) static LOG_TO_BASE: Builtin = Builtin {
    is_analytic_on: cuts::nowhere,
    steps: |tape, x| Some(steps::log_to_base(tape, x[0], x[1])),
    series: |calculus, x| series(calculus, &x[0], &x[1]),
    slope: |at| {
        let base = at.balls[1];
        let log_of_base = (base.add_int(-1, Bits::ROUGH).lower().scaled(-1)).min(log_size(base).scaled(-3));
        (if at.moving == 0 { Mag::ONE } else { at.size() }) / at.balls[at.moving].lower() / log_of_base
    },
    rule: |algebra, x| exact(algebra, &x[0], &x[1]),
    ..Builtin::new(&["log"], &["x", "base"], "logarithm to a base", |call| to_base(call, call.balls[1]))
};

static LOG2: Builtin = Builtin {
    is_analytic_on: cuts::left_of_zero,
    steps: |tape, x| {
        let base = tape.integer(2);
        Some(steps::log_to_base(tape, x[0], base))
    },
    series: |calculus, x| series(calculus, &x[0], &calculus.fixed(2)),
    slope: |at| Mag::from(2) / at.distance(0, 0),
    rule: |algebra, x| exact(algebra, &x[0], &2.into()),
    leans_on: |_| Some(SharedConstant::Log2),
    ..Builtin::new(&["log2"], &["x"], "logarithm to base 2", |call| to_base(call, &Complex::int(2)))
};

static LOG10: Builtin = Builtin {
    is_analytic_on: cuts::left_of_zero,
    steps: |tape, x| {
        let base = tape.integer(10);
        Some(steps::log_to_base(tape, x[0], base))
    },
    series: |calculus, x| series(calculus, &x[0], &calculus.fixed(10)),
    slope: |at| Mag::ONE / at.distance(0, 0),
    rule: |algebra, x| exact(algebra, &x[0], &10.into()),
    ..Builtin::new(&["log10"], &["x"], "logarithm to base 10", |call| to_base(call, &Complex::int(10)))
};

static LOG1P: Builtin = Builtin {
    is_analytic_on: cuts::left_of_minus_one,
    steps: |tape, x| Some(tape.apply(Operation::Log1p, x)),
    series: |calculus, x| {
        let sum = calculus.plus(&x[0], 1);
        log_series(calculus, &sum)
    },
    slope: |at| Mag::ONE / at.distance(-1, 0),
    rule: |algebra, x| algebra.add(&x[0], &1.into()).and_then(|sum| algebra.log(&sum)),
    ..Builtin::new(&["log1p"], &["x"], "log(1 + x)", |call| call.of(complex::log1p))
};

fn to_base(call: &Call, base: &Complex) -> Outcome<Complex> {
    let p = call.p + 2;
    complex::divide(
        &complex::log(call.balls[0], p, call.context)?,
        &complex::log(base, p, call.context)?,
        p,
        call.context,
    )
}

fn exact(algebra: &mut Algebra, x: &Form, base: &Form) -> Proof<Form> {
    let (below, above) = (algebra.log(base)?, algebra.log(x)?);
    algebra.div(&above, &below)
}

fn series(calculus: &mut Calculus, x: &Series, base: &Series) -> Expansion<Series> {
    let logarithms = (log_series(calculus, x), log_series(calculus, base));
    calculus.context.check()?;
    match logarithms {
        // The faults of the two may cancel, and that of the base does not show in a quotient of 0.
        (Err(NoSeries::Stopped(_)), Err(NoSeries::Stopped(_))) => Err(MAY_BE_SINGULAR.into()),
        (Ok(above), Err(NoSeries::Stopped(_)))
            if calculus.leading(&above).may_be_zero() || above.start() > 0 =>
        {
            Err(MAY_BE_SINGULAR.into())
        }
        (above, below) => calculus.quotient(&above?, &below?),
    }
}

pub(super) fn log_series(calculus: &mut Calculus, g: &Series) -> Expansion<Series> {
    if g.start() < 0 {
        check_start(calculus, g)?;
    }
    if g.start() != 0 {
        return Err(BRANCH_POINT.into());
    }
    let constant = unit(calculus, g).and_then(|constant| LOG.at(calculus, &[&constant]))?;
    let rest = calculus.log(g.poly(), g.count())?;
    Ok(Series::new(0, &calculus.add(&constant, &rest), g.count()).real_if(g.is_real()))
}

/// The angle, as the imaginary part of the logarithm.
pub(super) fn angle_series(calculus: &mut Calculus, g: &Series) -> Expansion<Series> {
    if g.start() != 0 {
        // The angle of x² is 0 all along the real axis.
        let may_stay = g.is_zero() || (calculus.along_reals && g.start() % 2 == 0);
        return Err(if may_stay { MAY_BE_SINGULAR } else { check_start(calculus, g).map(|()| JUMP)? }.into());
    }
    log_series(calculus, g).and_then(|log| part(calculus, &log, Part::Imaginary))
}
