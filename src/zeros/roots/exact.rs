//! The parts of roots that are known exactly.
//!
//! A root whose mirror image in a line is a root too lies on that line, if its disc meets the line. The image is then
//! within three radii of the centre, where there is no other root.

use std::collections::BTreeMap;

use super::horner::Horner;
use super::{Coefficients, Roots};
use crate::ball::{Bits, Complex, Field, Part};
use crate::exact::{Enclosed, Number, Polynomial, Rational, SizeLimit};
use crate::runtime::{Context, Outcome};
use crate::zeros::recognise::suggestion;

/// Up to this degree, lines are tried that are no axes.
const MAX_SHIFTED_DEGREE: usize = 64;

/// The root of a polynomial of degree 1.
pub(super) fn of_line(coefficients: &Coefficients, p: Bits) -> Option<Enclosed> {
    match coefficients {
        _ if coefficients.degree() != 1 => None,
        Coefficients::Exact(line) => Some(
            line.coefficients()[0].negated().div(&line.coefficients()[1], SizeLimit(u64::MAX))?.enclosed(p),
        ),
        Coefficients::Balls(line) => Some((-line[0].div(&line[1], p + 8)).into()),
    }
}

/// The factor of a polynomial whose roots have no mirror image among the roots, in the line where `part` is `value`.
fn unmirrored(
    polynomial: &Polynomial,
    part: Part,
    value: &Rational,
    context: &Context,
) -> Outcome<Polynomial> {
    let twice = value + value;
    let image = match part {
        Part::Real => polynomial.conj().reflected(&twice.into()),
        Part::Imaginary => polynomial.conj().shifted(&Number { re: 0.into(), im: -&twice }),
    };
    if image == *polynomial {
        return Ok(Polynomial::new(vec![1.into()]));
    }
    Ok(polynomial.divided_by(&polynomial.gcd(&image, context)?, context)?.0)
}

/// A ball for each root, given discs that are far apart.
pub(super) fn enclosures(
    roots: &Roots,
    coefficients: &Coefficients,
    p: Bits,
    context: &Context,
) -> Outcome<Vec<Enclosed>> {
    let mut factors = [BTreeMap::<Rational, Horner>::new(), BTreeMap::new()];
    let mut enclosures = Vec::new();
    for (point, &radius) in roots.points.iter().zip(&roots.radii) {
        context.check()?;
        let mut root = Enclosed::from(point.clone().widened(radius));
        let guesses = Part::BOTH.map(|part| suggestion(root.ball.part(part)));
        root.parts = match (coefficients, guesses) {
            (Coefficients::Exact(polynomial), [Some(re), Some(im)])
                if polynomial.at(&Number { re: re.clone(), im: im.clone() }).is_zero() =>
            {
                [Some(re), Some(im)]
            }
            (Coefficients::Exact(polynomial), guesses) => {
                let mut parts = [None, None];
                for (part, guess) in Part::BOTH.into_iter().zip(guesses) {
                    let Some(value) =
                        guess.filter(|value| value.is_zero() || polynomial.degree() <= MAX_SHIFTED_DEGREE)
                    else {
                        continue;
                    };
                    if !factors[part].contains_key(&value) {
                        let factor = Coefficients::Exact(unmirrored(polynomial, part, &value, context)?);
                        factors[part]
                            .insert(value.clone(), Horner::new(&factor.balls(roots.bits), roots.bits));
                    }
                    parts[part] = factors[part][&value].has_no_root_within(point, radius).then_some(value);
                }
                parts
            }
            (Coefficients::Balls(balls), [re, im]) => {
                let is_real = coefficients.are_real();
                let is_even = balls.iter().skip(1).step_by(2).all(Complex::is_zero);
                [re.filter(|re| re.is_zero() && is_real && is_even), im.filter(|im| im.is_zero() && is_real)]
            }
        };
        for part in Part::BOTH {
            if let Some(value) = &root.parts[part] {
                *root.ball.part_mut(part) = value.ball(p);
            }
        }
        enclosures.push(root);
    }
    Ok(enclosures)
}
