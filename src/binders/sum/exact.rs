//! Finite sums and products of exact values, and of series.

use num_bigint::BigInt;

use super::{Index, count, ends};
use crate::ball::Bits;
use crate::binders::expander::{Expander, SeriesOrWhyNot};
use crate::binders::forms::Proving;
use crate::binders::polynomial::{PROVABLE_DEGREE, Ratio, value_at};
use crate::binders::range::series_by_values;
use crate::binders::task::Task;
use crate::builtins::Binder;
use crate::error::{Error, ErrorKind};
use crate::exact::{Form, Number, Rational};
use crate::runtime::Stop;
use crate::series::{ExactLayer, NoSeries, Poly, Series};

/// The most nodes that run for a proof or a series.
const MAX_NODES: u64 = 300_000;
/// The most bits in an exact part of one: of an integer, and of a fraction, whose gcds are slower.
const MAX_BITS: [u64; 2] = [1 << 21, 1 << 17];
/// From this many terms on, a sum of a polynomial is worth its closed form.
const LONG: u64 = 2000;

/// The ends of a task, if they are finite.
fn finite_ends(task: &Task) -> Option<(BigInt, BigInt)> {
    match ends(task).ok()?? {
        [Index::Whole(first), Index::Whole(last)] => Some((first, last)),
        _ => None,
    }
}

/// The sum of a polynomial f over n integers from a on is Σ Δʲf(a)·C(n, j + 1).
fn of_polynomial(
    task: &Task,
    expander: &mut Expander,
    arguments: &[Series],
    first: &BigInt,
    last: &BigInt,
) -> Option<Poly> {
    let ratio = Ratio::of(expander, &task.binding.body, arguments, 4 * PROVABLE_DEGREE)?;
    let (poly, calculus) = (ratio.as_polynomial()?, &mut expander.calculus);
    let values = (0..poly.len()).map(|j| value_at(calculus, poly, &(first + j).into()));
    let mut differences: Vec<Poly> = values.collect::<Option<_>>()?;
    let (mut sum, mut binomial) = (Poly::default(), BigInt::from(1));
    for j in 0..poly.len() {
        binomial = binomial * (last - first + 1 - j) / (j + 1);
        let term = calculus.weighted(&differences[0], |_| Rational::from(binomial.clone()));
        sum = calculus.add(&sum, &term);
        differences = differences.windows(2).map(|pair| calculus.sub(&pair[1], &pair[0])).collect();
    }
    Some(sum)
}

/// The sum, if it is long and its term is a polynomial with exact coefficients.
pub(super) fn of_long_polynomial(task: &Task, first: &BigInt, last: &BigInt) -> Option<Number> {
    (count(first, last) >= LONG).then_some(())?;
    let mut expander = task.expander(Bits(64), 1, ExactLayer::Off);
    let arguments = expander.arguments(expander.calculus.fixed(0), task.captured);
    of_polynomial(task, &mut expander, &arguments, first, last)?.coefficient(0, Bits::ROUGH).exact()
}

/// The sum or the product of the series of the terms, in a balanced tree. `None` if that is too much work.
fn term_by_term(
    task: &Task,
    expander: &mut Expander,
    captured: &[Series],
    (first, last): (BigInt, BigInt),
) -> Option<SeriesOrWhyNot> {
    let (count, is_product) = (count(&first, &last), task.binding.binder() == Binder::Product);
    let nodes =
        count.saturating_mul(task.binding.size()).saturating_mul(1 + expander.calculus.terms as u64 / 8);
    (nodes <= MAX_NODES).then_some(())?;
    let join = |expander: &mut Expander, a: &Series, b: &Series| {
        let joined = if is_product { expander.calculus.product(a, b)? } else { expander.calculus.sum(a, b) };
        let is_constant = a.is_constant() && b.is_constant();
        SeriesOrWhyNot::Ok(if is_constant { expander.calculus.fixed(joined.poly().clone()) } else { joined })
    };
    let mut branches: Vec<(Series, u32)> = Vec::new();
    for offset in 0..count {
        let arguments = [&[expander.calculus.fixed(&first + offset)], captured].concat();
        let (mut term, mut height) = (expander.run(&task.binding.body, &arguments), 0);
        while let (Ok(right), Some((left, _))) = (&term, branches.pop_if(|branch| branch.1 == height)) {
            (term, height) = (join(expander, &left, right), height + 1);
        }
        let Ok(term) = term else { return Some(term) };
        if height > 3 && term.is_constant() {
            let exact = term.poly().coefficient(0, Bits::ROUGH).exact();
            exact.is_none_or(|z| z.size() <= MAX_BITS[usize::from(z.as_integer().is_none())]).then_some(())?;
        }
        branches.push((term, height));
    }
    let empty = expander.calculus.fixed(i64::from(is_product));
    Some(branches.iter().rev().try_fold(empty, |all, branch| join(expander, &branch.0, &all)))
}

pub(super) fn form(task: &Task, proving: &mut Proving) -> Option<Form> {
    let (first, last) = finite_ends(task)?;
    let arguments = proving.arguments(proving.expander.calculus.fixed(0));
    let expander = &mut proving.expander;
    let is_long_sum = task.binding.binder() == Binder::Sum && count(&first, &last) > PROVABLE_DEGREE as u64;
    let value = match is_long_sum.then(|| of_polynomial(task, expander, &arguments, &first, &last)).flatten()
    {
        Some(sum) => sum,
        None => term_by_term(task, expander, &arguments[1..], (first, last))?.ok()?.poly().clone(),
    };
    expander.calculus.form(&value, 0)
}

pub(super) fn series(task: &Task, outer: &mut Expander, arguments: &[Series]) -> SeriesOrWhyNot {
    let (own, captured) = arguments.split_at(2);
    if !own.iter().all(Series::is_constant) {
        return Err(
            Error::from(Stop::NoValue("its ends must be whole numbers, and depend on the variable")).into()
        );
    }
    // A constant is quicker from its value, unless its form is wanted.
    let is_worth = outer.calculus.algebra.is_some() || !captured.iter().all(Series::is_constant);
    match finite_ends(task).filter(|_| is_worth).and_then(|ends| term_by_term(task, outer, captured, ends)) {
        // The faults of several terms may cancel.
        Some(Err(NoSeries::Stopped(error)))
            if error.kind() == ErrorKind::NoValue && !captured.iter().all(Series::is_constant) =>
        {
            Err(error.into_doubt().into())
        }
        Some(series) => series,
        None => series_by_values(task, outer, arguments),
    }
}
