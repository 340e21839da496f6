//! A polynomial with the same zeros as the function, all of them simple.

use std::sync::Arc;

use crate::ball::Bits;
use crate::binders::polynomial::{PROVABLE_DEGREE, Ratio, numbers};
use crate::binders::range::Line;
use crate::binders::task::Task;
use crate::builtins::{ADD, MULTIPLY};
use crate::exact::Polynomial;
use crate::graph::{Binding, Rewriter};
use crate::series::ExactLayer;

/// The task's binding with such a function, if its own is an exact polynomial with a repeated factor.
pub(super) fn without_repeated_factors(task: &Task) -> Option<Binding> {
    let (mut expander, line) = (task.expander(Bits(64), 1, ExactLayer::Off), Line::new(task));
    let arguments = expander.arguments(expander.calculus.fixed(0), task.captured);
    let ratio = Ratio::of(&mut expander, &line.program, &arguments, 2 * PROVABLE_DEGREE)?;
    let polynomial = Polynomial::new(numbers(ratio.as_polynomial()?)?);
    let common = polynomial
        .gcd(&polynomial.derivative(), task.settings.context)
        .ok()
        .filter(|common| common.degree() > 0)?;
    let simple = polynomial.divided_by(&common, task.settings.context).ok()?.0;
    let span = &line.program.nodes[line.program.root()].span;
    let (mut rewriter, arguments) = Rewriter::new(1 + task.captured.len(), span);
    let mut sum = rewriter.number(0.into(), span);
    for coefficient in simple.coefficients().iter().rev() {
        let operands = [
            rewriter.apply(&MULTIPLY, &[sum, arguments[0]], span),
            rewriter.number(coefficient.clone(), span),
        ];
        sum = rewriter.apply(&ADD, &operands, span);
    }
    let body = Arc::new(rewriter.finish(sum, &line.program.names));
    Some(Binding { body, ends: task.binding.ends.clone(), ..*task.binding })
}
