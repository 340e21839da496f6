//! The built-ins whose first argument is a function of their second. The evaluator runs them.

use super::row::{Binder, Builtin};
use crate::ball::{Complex, Field};

pub(super) static ZEROS: &[&Builtin] =
    &[&SOLVE_ANYWHERE, &SOLVE_NEAR, &SOLVE_BETWEEN, &ALL_ZEROS, &ALL_ROOTS];
pub(super) static ANALYSIS: &[&Builtin] =
    &[&SUM, &PRODUCT, &INTEGRATE, &LIMIT, &ONE_SIDED_LIMIT, &PLOT, &INFINITY];
pub(super) static SERIES: &[&Builtin] = &[&AT_ZERO, &ABOUT, &REVERT, &COEFF, &DIFF, &NTH_DIFF];

const fn row(
    binder: Binder,
    names: &'static [&str],
    parameters: &'static [&str],
    help: &'static str,
) -> Builtin {
    Builtin {
        binder: Some(binder),
        cost: 400,
        ..Builtin::new(names, parameters, help, |_| Ok(Complex::UNKNOWN))
    }
}

static SOLVE_ANYWHERE: Builtin =
    row(Binder::Solve, &["solve"], &["f", "x"], "a real zero of f, or of an equation, sought outward from 0");
/// A zero from a guess.
pub static SOLVE_NEAR: Builtin =
    row(Binder::Solve, &["solve"], &["f", "x", "guess"], "a zero near a real or complex guess");
/// A zero in a bracket.
pub static SOLVE_BETWEEN: Builtin =
    row(Binder::Solve, &["solve"], &["f", "x", "a", "b"], "a real zero from a to b");
/// The list of real zeros.
pub static ALL_ZEROS: Builtin =
    row(Binder::Zeros, &["zeros"], &["f", "x", "a", "b"], "the list of all real zeros from a to b");
/// The list of roots.
pub static ALL_ROOTS: Builtin =
    row(Binder::Roots, &["roots"], &["p", "x"], "the list of all complex roots of a polynomial");

static AT_ZERO: Builtin =
    row(Binder::Series, &["series"], &["f", "x", "n"], "the power series of f, up to O(x^n)");
static ABOUT: Builtin =
    row(Binder::Series, &["series"], &["f", "x", "n", "a"], "the power series of f about a, or at inf");
static REVERT: Builtin =
    row(Binder::Revert, &["revert"], &["f", "x", "n"], "the series of the inverse function of f");
static COEFF: Builtin =
    row(Binder::Coefficient, &["coeff"], &["f", "x", "k"], "the coefficient of x^k in the series of f");
static DIFF: Builtin = row(Binder::Derivative, &["diff"], &["f", "x", "a"], "the derivative of f at a");
/// A derivative of any order.
pub static NTH_DIFF: Builtin =
    row(Binder::Derivative, &["diff"], &["f", "x", "a", "k"], "the k-th derivative of f at a");

/// Σ.
pub static SUM: Builtin =
    row(Binder::Sum, &["sum"], &["f", "k", "a", "b"], "the sum of f over the integers from a to b");
/// Π.
pub static PRODUCT: Builtin = row(
    Binder::Product,
    &["product", "prod"],
    &["f", "k", "a", "b"],
    "the product of f over the integers from a to b",
);
/// ∫.
pub static INTEGRATE: Builtin = row(
    Binder::Integral,
    &["integrate"],
    &["f", "x", "a", "b"],
    "the integral of f along the line from a to b",
);
/// A limit from both sides.
pub static LIMIT: Builtin = row(Binder::Limit, &["limit"], &["f", "x", "a"], "the limit of f at a");
/// A limit from one side.
pub static ONE_SIDED_LIMIT: Builtin = row(
    Binder::Limit,
    &["limit"],
    &["f", "x", "a", "side"],
    "the limit from the right for a side of 1, and from the left for -1",
);

/// A picture.
pub static PLOT: Builtin =
    row(Binder::Plot, &["plot"], &["f", "x", "a", "b"], "a picture of the real values of f from a to b");

/// The compiler lets it stand only where a binder takes it, so its value is just its direction.
pub static INFINITY: Builtin = Builtin {
    cost: 0,
    ..Builtin::new(
        &["inf"],
        &[],
        "an infinite end of a sum, a product or an integral, or the point of a limit or a series",
        |call| call.by("exact", Complex::int(1)),
    )
};
