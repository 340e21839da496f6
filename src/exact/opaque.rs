//! Atoms for values that have no formula here, and the little that is known of each.

use super::atom::AtomKind;
use super::form::AtomId;
use super::identities::lone_atom;
use super::{Algebra, Form, NoProof, Number, Proof};
use crate::ball::{Bits, Complex, Part, Real};

impl Algebra<'_> {
    /// Gives an atom a ball, unless it has a narrower one.
    fn enclose(&mut self, atom: AtomId, ball: &Real) {
        let known = &mut self.atoms[atom].ball;
        if known.as_ref().is_none_or(|known| known.1.radius() >= ball.radius()) {
            *known = Some((Bits::EXACT, ball.clone()));
        }
    }

    /// A number in `ball`, with an atom of some `kind` for each part that is not plainly zero.
    fn of_parts(&mut self, ball: &Complex, kind: impl Fn(Part) -> AtomKind) -> Proof<Form> {
        let mut value = Form::default();
        for (part, unit) in [(Part::Real, Number::from(1)), (Part::Imaginary, Number::i())] {
            if !ball.part(part).is_zero() {
                let atom = self.intern(kind(part), None)?;
                self.enclose(atom, ball.part(part));
                value.0.insert(vec![(atom, 1.into())], unit);
            }
        }
        Ok(value)
    }

    /// The value of a function, of which no more is known than that it lies in `ball`.
    pub fn opaque(&mut self, name: &'static str, arguments: Vec<Form>, ball: &Complex) -> Form {
        let value = self.of_parts(ball, |part| AtomKind::Opaque(name, arguments.clone(), part));
        value.expect("such an atom has no depth")
    }

    /// The same for the k-th Taylor coefficient about `point` of a function that takes conjugates to conjugates.
    pub fn taylor_term(&mut self, name: &'static str, point: Form, k: usize, ball: &Complex) -> Proof<Form> {
        let spelling = name.bytes().map(Form::from);
        self.symmetric("Taylor coefficient", [point, k.into()].into_iter().chain(spelling).collect(), ball)
    }

    /// The value of a function that takes conjugates to conjugates off the real axis. Only its values above the axis get
    /// atoms.
    pub fn symmetric(&mut self, name: &'static str, arguments: Vec<Form>, ball: &Complex) -> Proof<Form> {
        for argument in &arguments {
            let [_, im] = self.parts(argument)?;
            match self.sign(&im)? {
                std::cmp::Ordering::Equal => continue,
                std::cmp::Ordering::Greater => break,
                std::cmp::Ordering::Less => {}
            }
            let mirrored = arguments.iter().map(|argument| self.conj(argument)).collect::<Proof<_>>()?;
            let value = self.opaque(name, mirrored, &ball.clone().conj());
            return self.conj(&value);
        }
        Ok(self.opaque(name, arguments, ball))
    }

    /// The value of a function, which is known to be positive and to lie in `ball`.
    pub fn tail(&mut self, name: &'static str, argument: Form, ball: Real) -> Proof<Form> {
        let atom = self.intern(AtomKind::Tail(name, argument), None)?;
        self.enclose(atom, &ball);
        Ok(Form::atom(atom))
    }

    /// A number in `ball` at which the polynomial with these `coefficients`, the constant first, vanishes. They must not
    /// all be zero, and past the first degree they must be algebraic.
    pub fn zero_of(&mut self, coefficients: Vec<Form>, ball: &Complex) -> Proof<Form> {
        if let [constant, slope] = &coefficients[..] {
            return self.div(constant, slope).map(|quotient| quotient.negated());
        }
        let is_algebraic =
            coefficients.iter().flat_map(Form::powers).all(|factor| self.atoms[factor.0].algebraic);
        let mut is_trivial = true;
        for coefficient in coefficients.iter().rev() {
            is_trivial = is_trivial && self.is_zero(coefficient)?;
        }
        (is_algebraic && !is_trivial).then_some(()).ok_or(NoProof::Unproved)?;
        let (identity, is_real) = (self.atoms.len(), ball.im.is_zero());
        self.of_parts(ball, |part| AtomKind::Zero {
            coefficients: coefficients.clone(),
            identity,
            is_real,
            part,
        })
    }

    /// Keeps in mind that the exponential of `x`, a real atom, is `power`.
    pub fn set_exponential(&mut self, x: &Form, power: Form) {
        let lone = x.single().filter(|term| *term.1 == Number::from(1)).and_then(|term| lone_atom(term.0));
        self.exponentials.extend(lone.map(|atom| (atom, power)));
    }
}
