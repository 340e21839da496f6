//! The thorough search of a stretch of the real line. It sets aside the pieces where the function cannot vanish, and then
//! looks at the others in order: for a change of sign, for the edge of the real domain, and for a zero that shows in neither.

use super::bisect::{Look, look};
use super::bracket::{Bracket, Sample};
use super::certify::{Domain, holds, isolate, resolving, simple_zero_in};
use super::descent::{Descent, Patience, descend, is_below_range};
use super::near_miss::explain;
use super::{Equation, ProvedZero, Solver, refine};
use crate::ball::{Bits, Complex, Field, Mag, Part, Real};
use crate::exact::Rational;
use crate::runtime::Outcome;

/// The most times that the pieces are halved.
const MAX_HALVINGS: u32 = 32;
/// The most steps toward an edge.
const MAX_EDGE_STEPS: u32 = 1280;
/// How many of those lie between two looks at whether |f| still falls.
const EDGE_STRIDE: u32 = 64;
/// The most runs of Newton's method in one stretch.
const MAX_DESCENTS: usize = 4;

/// A function, and how many costly looks at a piece are left.
pub(super) struct Sweep<'a> {
    pub(super) f: &'a mut dyn Equation,
    looks: usize,
}

impl<'a> Sweep<'a> {
    pub(super) fn new(f: &'a mut dyn Equation, looks: usize) -> Self {
        f.start_budget();
        Self { f, looks }
    }

    /// A real zero between two points, with those near `from` first. It keeps up to `most` pieces.
    pub(super) fn run(&mut self, from: &Sample, to: &Sample, most: usize) -> Outcome<Option<ProvedZero>> {
        let (whole, near) = (Bracket::of(from.clone(), to.clone()), usize::from(from.x.mid() > to.x.mid()));
        let (mut pieces, mut exact) = (self.live(vec![whole.clone()])?, None);
        for depth in 0..MAX_HALVINGS {
            let Some(first) = pieces.first().filter(|_| 2 * pieces.len() <= most) else { break };
            if first.changes_sign()
                && let Some(found) = simple_zero_in(self.f, &first.ball().into())?
            {
                return Ok(Some(found));
            }
            let mut halves = Vec::new();
            for piece in pieces {
                let x = piece.inner(4, depth);
                let half = |end: usize, middle: &Sample| Bracket::of(piece.0[end].clone(), middle.clone());
                match look(self.f, x.clone())? {
                    Look::Other(middle) => halves.extend([half(near, &middle), half(1 - near, &middle)]),
                    // Only a nearer zero is still of interest.
                    Look::Zero(found) => {
                        halves.push(half(near, &Sample::without_sign(x)));
                        exact = Some(found);
                        break;
                    }
                }
            }
            pieces = self.live(halves)?;
        }
        let is_inside = |found: &ProvedZero| holds(&whole.ball().into(), &found.ball(Bits(200)).re.into());
        let mut descents = 0;
        for (place, piece) in pieces.iter().enumerate() {
            let is_lowest =
                pieces[place.saturating_sub(1)..].iter().take(3).all(|other| other.size() >= piece.size());
            let found = match piece.0.each_ref().map(|end| end.sign.is_some()) {
                _ if self.looks == 0 => break,
                _ if piece.changes_sign() => self.crossing(piece.clone())?,
                [true, false] | [false, true] => self.edge(piece.clone())?,
                _ if is_lowest && piece.size().is_finite() && descents < MAX_DESCENTS => {
                    descents += 1;
                    self.descent(piece, &whole)?
                }
                _ => None,
            };
            if let Some(found) = found.filter(is_inside) {
                return Ok(Some(found));
            }
        }
        Ok(exact)
    }

    /// Those pieces where the function may vanish. Where it is not real, its complex ball may tell.
    fn live(&mut self, pieces: Vec<Bracket>) -> Outcome<Vec<Bracket>> {
        let mut live = Vec::new();
        for piece in pieces {
            let ball = Complex::from(piece.ball());
            let p = resolving(&ball, ball.error());
            let range = match self.f.range(&ball.re, p)? {
                Some(range) => range.into(),
                None if piece.0.iter().all(|end| end.sign.is_some()) => Complex::UNKNOWN,
                None => self.f.enclosure(&ball.re, p)?,
            };
            let is_lost = is_below_range(range.upper()) || piece.0.iter().any(|end| is_below_range(end.size));
            live.extend((range.may_be_zero() && !is_lost && !self.f.is_spent()).then_some(piece));
        }
        Ok(live)
    }

    /// At a pole or a jump |f| does not fall as the piece narrows. Where it does, there may be a zero that is hard to prove.
    fn crossing(&mut self, mut piece: Bracket) -> Outcome<Option<ProvedZero>> {
        self.looks = self.looks.saturating_sub(1);
        if let Some(found) = piece.resolve(self.f)? {
            return Ok(Some(found));
        }
        let largest = |piece: &Bracket| piece.0[0].size.max(piece.0[1].size);
        let (before, bits) = (largest(&piece), Bits(128).adjusted(piece.ball().accuracy().clamp(0, 4096)));
        match piece.narrow(self.f, bits)? {
            None if largest(&piece) < before.scaled(-8) => {}
            found => return Ok(found),
        }
        let near = Complex::from(piece.ball());
        match isolate(self.f, &near.midpoint(), near.error().scaled(8), Domain::Complex)? {
            Some(isolated) => self.if_real(ProvedZero::Simple(isolated.into())),
            None => explain(self.f, &near),
        }
    }

    /// Halves a piece that has a sign at one end only, toward where the function stops having one.
    fn edge(&mut self, mut piece: Bracket) -> Outcome<Option<ProvedZero>> {
        self.looks = self.looks.saturating_sub(1);
        let inside = usize::from(piece.0[1].sign.is_some());
        let mut earlier = Mag::INFINITY;
        for step in 1..=MAX_EDGE_STEPS {
            match look(self.f, piece.inner(4, step))? {
                Look::Zero(found) => return Ok(Some(found)),
                Look::Other(sample) if sample.sign.is_none() => piece.0[1 - inside] = sample,
                Look::Other(sample) if sample.sign == piece.0[inside].sign => piece.0[inside] = sample,
                Look::Other(sample) => return self.crossing(Bracket::of(piece.0[inside].clone(), sample)),
            }
            let size = piece.0[inside].size;
            if step % EDGE_STRIDE != 0 {
                continue;
            } else if size + size.scaled(-10) >= earlier {
                break;
            } else if step == 3 * EDGE_STRIDE
                && size < earlier.scaled(-2)
                && let Some(found) = explain(self.f, &piece.ball().into())?
            {
                return Ok(Some(found));
            }
            earlier = size;
        }
        Ok(None)
    }

    /// Newton's method from the middle of a piece. A function with complex parts inside takes it in the plane, and its zero
    /// counts once it is proved real.
    fn descent(&mut self, piece: &Bracket, whole: &Bracket) -> Outcome<Option<ProvedZero>> {
        self.looks = self.looks.saturating_sub(1);
        let (start, has_signs) = (Complex::from(piece.ball().midpoint()), piece.0[0].sign.is_some());
        match descend(self.f, start, piece.width(), Patience::Brief, Domain::real_if(has_signs))? {
            Descent::Zero(found) => self.if_real(found),
            Descent::Near(near) if near.sub(&whole.ball().into(), Bits::ROUGH).may_be_zero() => {
                explain(self.f, &near.re.into())
            }
            _ => Ok(None),
        }
    }

    fn if_real(&mut self, mut found: ProvedZero) -> Outcome<Option<ProvedZero>> {
        let zero = refine(self.f, &mut found, Bits(256), Solver::Auto)?;
        self.f.stage("search");
        if zero.ball.im.is_zero() || zero.parts[Part::Imaginary].as_ref().is_some_and(Rational::is_zero) {
            Ok(Some(found))
        } else if zero.ball.im.may_be_zero() {
            explain(self.f, &Real::clone(&zero.ball.re).into())
        } else {
            Ok(None)
        }
    }
}
