//! The function around a point where no ball bounds it: a pole, a removable singularity or the end of its domain. There the
//! germs on the two sides bound it, and the exact layer gives its value at the point itself.

use super::band::{Band, Level};
use super::bounds::{Bounds, cover_of_ball};
use super::piece::{Cover, Piece, Source, TOLERANCE, is_out_of_sight};
use crate::asymptotic::{Asymptotics, Germ, RealValues};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::binders::body::tolerated;
use crate::binders::range::{Approach, Point};
use crate::exact::{Closed, Number};
use crate::graph::Side;
use crate::plot::Axis;
use crate::runtime::{Outcome, Work};
use crate::series::{Expansion, NoSeries};

/// The halvings of a column after which a singular point is looked for.
pub(super) const SEARCH_DEPTHS: [u32; 6] = [0, 3, 7, 14, 26, 40];
/// The terms of a first germ.
const FIRST_TERMS: usize = 4;
/// The germs are tried out to these shares of the width of the piece, as powers of two.
const REACHES: [i64; 8] = [0, -2, -4, -8, -12, -20, -32, -48];

/// So many lengths of the vertical axis are far, and so many reaches are tried for a band that far away.
const FAR: f64 = 8.0;
const TRIES_FOR_FAR: usize = 3;

/// A point that may be singular.
struct Suspect {
    point: Point,
    /// A ball that holds it.
    x: Real,
    /// Whether the function surely has no value there.
    is_pole: bool,
}

/// A part of a piece, between two exact numbers, and what covers it.
pub(super) struct Surroundings {
    pub(super) ends: [Real; 2],
    pub(super) cover: Cover,
}

impl Bounds<'_, '_> {
    /// The part of a piece around a singular point, if one is found and the function is bounded there.
    pub(super) fn surroundings(&mut self, piece: &Piece, axis: &Axis) -> Outcome<Option<Surroundings>> {
        let Some(suspect) = self.suspect(piece)? else { return Ok(None) };
        let [low, high] = piece.ends.each_ref().map(|end| &end.x);
        let mut surroundings = Surroundings { ends: [low.clone(), high.clone()], cover: Cover::EMPTY };
        if !suspect.is_pole {
            let Some(value) = tolerated(self.line.function_at(&suspect.point))? else { return Ok(None) };
            surroundings.cover = value.map_or(Cover::EMPTY, |value| cover_of_ball(&value));
        }
        if surroundings.cover.source == Source::Unknown {
            return Ok(None);
        }
        for (side, end) in [Side::Left, Side::Right].into_iter().zip(&mut surroundings.ends) {
            let distance = end.sub(&suspect.x, Bits(64)).negated_if(side == Side::Left);
            if (-distance.clone()).is_non_negative() {
                continue;
            }
            let Some((band, reach)) = self.beside(&suspect, side, distance.upper(), piece, axis)? else {
                return Ok(None);
            };
            surroundings.cover.bands.extend(band);
            if reach < distance.upper() {
                // Half the reach from the centre of the ball is within the reach of each of its points.
                let step = Real::from(Mag::pow2(reach.top() - 2)).negated_if(side == Side::Left);
                *end = suspect.x.midpoint().add(&step, Bits::EXACT);
            }
        }
        let [start, end] = &surroundings.ends;
        let is_inside = low.mid() <= start.mid() && start.mid() < end.mid() && end.mid() <= high.mid();
        surroundings.cover.source = Source::Germs;
        Ok(is_inside.then_some(surroundings))
    }

    /// A point in a piece or next to it: zero, a simple zero of what makes a node singular, or a short closed form.
    fn suspect(&mut self, piece: &Piece) -> Outcome<Option<Suspect>> {
        let (context, p) = (self.line.task.settings.context, piece.bits() + 64);
        let interval = piece.interval();
        let nearby = interval.clone().widened(interval.radius().scaled(-4));
        let of_closed = |closed: Closed| {
            Ok(Suspect { x: closed.ball(p, context)?.re, point: Point::Closed(closed), is_pole: false })
        };
        let guessed =
            |x: &Real| Closed::guess(&Complex::from(x.clone()), context)?.map(of_closed).transpose();
        context.spend(Work::micros(30));

        let mut branches = self.survey.open_branches();
        let fault = self.survey.on_interval(&interval, &mut branches)?.fault;
        let margin = 5 + i64::from(piece.depth / 3);
        let crossing = fault.map(|fault| self.survey.locate(fault, &interval, &branches, margin, Bits(96)));
        let suspect = match crossing.transpose()?.flatten() {
            Some(crossing) if !crossing.point.may_be_zero() => {
                // A closed form takes long to guess, and a pole needs none, unless its germs have failed before.
                let needs_a_name = !crossing.is_pole || piece.depth > SEARCH_DEPTHS[1];
                let named = if needs_a_name { guessed(&crossing.point)? } else { None };
                let point = Point::Ball(crossing.point.clone(), crossing.vanishing);
                named.or(Some(Suspect { point, x: crossing.point, is_pole: crossing.is_pole }))
            }
            _ if nearby.may_be_zero() => Some(of_closed(Number::from(0).into())?),
            _ => guessed(&nearby)?,
        };
        Ok(suspect.filter(|suspect| suspect.x.sub(&nearby, p).may_be_zero()))
    }

    /// The real values on one side of a point, if there are any, and how far out they hold. That is `distance` or less.
    fn beside(
        &self,
        suspect: &Suspect,
        side: Side,
        distance: Mag,
        piece: &Piece,
        axis: &Axis,
    ) -> Outcome<Option<(Option<Band>, Mag)>> {
        let approach = Approach { point: suspect.point.clone(), side };
        let least_reach = suspect.x.radius().scaled(4);
        let found = self.line.with_germs(FIRST_TERMS, piece.bits().max(Bits(96)), |asymptotics| {
            let germ = self.line.germ(&approach, asymptotics)?;
            let furthest = distance.min(germ.radius());
            let reaches = REACHES.map(|share| furthest.scaled(share)).into_iter();
            closest_band(asymptotics, &germ, reaches.filter(|&reach| reach > least_reach), axis)
        });
        match found {
            Ok((found, _)) => Ok(Some(found)),
            Err(NoSeries::Stopped(stop)) => tolerated(Err(stop.into())),
            Err(_) => Ok(None),
        }
    }
}

/// The band of a germ out to the first of `reaches` at which it is thin or out of sight, or past which it gains nothing.
fn closest_band(
    asymptotics: &mut Asymptotics,
    germ: &Germ,
    reaches: impl Iterator<Item = Mag>,
    axis: &Axis,
) -> Expansion<(Option<Band>, Mag)> {
    let mut best: Expansion<(Option<Band>, Mag)> = Err(NoSeries::TooWide);
    for (tries, reach) in reaches.enumerate() {
        let band = match asymptotics.real_values(germ, reach) {
            Ok(RealValues::None) => return Ok((None, reach)),
            Ok(RealValues::Within(ball)) => Band::of_ball(&ball),
            Ok(RealValues::AtLeast(end)) => {
                Some(Band { low: Level::At(end.mid().clone()), high: Level::Top })
            }
            Ok(RealValues::AtMost(end)) => {
                Some(Band { low: Level::Bottom, high: Level::At(end.mid().clone()) })
            }
            Err(NoSeries::TooWide) => None,
            Err(reason) => return best.or(Err(reason)),
        };
        let Some(band) = band else { continue };
        let stroke = band.stroke(axis);
        // The axis may still grow, so a pole's band should start far beyond it. That of a logarithm cannot.
        let is_far =
            stroke.low > FAR || stroke.high < -FAR || (is_out_of_sight(stroke) && tries >= TRIES_FOR_FAR);
        if is_far || stroke.high - stroke.low <= TOLERANCE / 4.0 {
            return Ok((Some(band), reach));
        } else if let Ok((Some(wider), _)) = &best
            && wider.height().is_finite()
            && band.height() >= wider.height().sub_down(wider.height().scaled(-8))
        {
            break;
        }
        best = Ok((Some(band), reach));
    }
    best
}
