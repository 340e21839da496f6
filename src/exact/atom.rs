//! The numbers that forms are made of.
//!
//! Every atom is real, except that a turn has size 1. So conjugating a form is a matter of signs.

use num_bigint::BigInt;

use super::Form;
use super::form::{AtomId, Monomial};
use crate::ball::{Bits, Part, Real};

/// What an atom is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum AtomKind {
    /// An integer above 1.
    Base(BigInt),
    /// A positive form, taken as a whole.
    Positive(Form),
    /// A real form of any sign, too long to multiply out. Its powers are natural numbers.
    Sum(Form),
    Pi,
    /// The logarithm of a positive atom.
    Log(AtomId),
    /// The angle of a form in the upper half-plane.
    Angle(Form),
    /// eᵐ for a real monomial. Its power q is e^(qm).
    Exp(Monomial),
    /// e^(im) for a real monomial. Its power q is e^(iqm), whatever the principal value would be.
    Turn(Monomial),
    /// The real or the imaginary part of a function's value. Its powers are natural numbers.
    Opaque(&'static str, Vec<Form>, Part),
    /// A function's value that is known to be positive, however small.
    Tail(&'static str, Form),
    /// A part of a zero of a polynomial with algebraic coefficients. Its powers are natural numbers.
    Zero {
        coefficients: Vec<Form>,
        /// Tells it from the polynomial's other zeros.
        identity: usize,
        is_real: bool,
        part: Part,
    },
}

/// An atom, and what is known of it.
#[derive(Clone, Debug)]
pub(super) struct Atom {
    pub(super) kind: AtomKind,
    /// Its first power, in earlier atoms.
    pub(super) expansion: Option<Form>,
    /// Whether it is made of rationals, roots and zeros of polynomials alone.
    pub(super) algebraic: bool,
    /// How deeply atoms are nested in it.
    pub(super) depth: u32,
    /// The best ball yet, of the exponent for `Exp` and `Turn`, and its precision.
    pub(super) ball: Option<(Bits, Real)>,
}
