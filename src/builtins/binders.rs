//! The built-ins whose first argument is a function of their second. The evaluator runs them.

use super::row::{Binder, Builtin};
use crate::ball::Complex;

pub(super) static ZEROS: &[&Builtin] = &[&SOLVE_ANYWHERE, &SOLVE_NEAR, &SOLVE_BETWEEN];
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

static AT_ZERO: Builtin =
    row(Binder::Series, &["series"], &["f", "x", "n"], "the power series of f, up to O(x^n)");
static ABOUT: Builtin =
    row(Binder::Series, &["series"], &["f", "x", "n", "a"], "the power series of f about a");
static REVERT: Builtin =
    row(Binder::Revert, &["revert"], &["f", "x", "n"], "the series of the inverse function of f");
static COEFF: Builtin =
    row(Binder::Coefficient, &["coeff"], &["f", "x", "k"], "the coefficient of x^k in the series of f");
static DIFF: Builtin = row(Binder::Derivative, &["diff"], &["f", "x", "a"], "the derivative of f at a");
/// A derivative of any order.
pub static NTH_DIFF: Builtin =
    row(Binder::Derivative, &["diff"], &["f", "x", "a", "k"], "the k-th derivative of f at a");
