//! Divides a range into pieces, each of which is negligible or has a proved rule (Petras's method).
//!
//! The piece that is least well known goes first, so a spike is met before the tolerance is settled. No rule is applied
//! until all pieces are known. Then the work can be counted, refused or shared.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::ends::OpenEnd;
use super::gauss::{Rule, Span};
use crate::ball::{Bits, Complex, Field, Mag, Real};
use crate::binders::range::{
    Attempt, Branches, Crossing, Line, Look, Meter, Point, Sampler, Survey, Trouble,
};
use crate::error::{Error, ErrorKind};
use crate::eval::Narrow;
use crate::exact::Closed;
use crate::graph::Side;
use crate::runtime::Work;

/// The planner asks for more bits than a result has. This many of those are for rounding, and no rule need reach them.
pub(super) const SPARE_BITS: i64 = 12;
/// The most work in dividing the range, and the most pieces of a rough task.
const MOST_WORK: Work = Work::millis(1500);
const ROUGH_PIECES: u64 = 48;
/// The halvings after which a simple point is looked for in a piece that has a fault.
const GUESSES: [u32; 3] = [28, 56, 120];

/// An end of a piece.
#[derive(Clone, Debug)]
pub(in crate::binders) struct Edge {
    pub(super) x: Real,
    /// What it is exactly, if the function may be singular there.
    pub(super) point: Option<Point>,
}

pub(super) struct Piece {
    pub(super) edges: [Edge; 2],
    span: Span,
    pub(super) branches: Branches,
    look: Look,
    /// At least the error of taking its width times its range.
    error: Mag,
    /// The halvings that led to it.
    depth: u32,
}

/// An integral on its way.
pub(in crate::binders) struct Integration<'i, 'm, 'a> {
    pub(super) line: &'i Line<'a>,
    pub(super) survey: Survey<'i, 'a>,
    pub(super) sampler: &'i Sampler<'a>,
    pub(super) meter: &'i mut Meter<'m>,
    /// The precision of the sum.
    pub(super) p: Bits,
    waiting: BinaryHeap<Piece>,
    pub(super) rules: Vec<Rule>,
    pub(super) open_ends: Vec<OpenEnd<'a>>,
    /// The sum of all that is done.
    pub(super) total: Complex,
    /// About the integral of |f|, from below.
    pub(super) scale: Mag,
    /// Whether the result is to be negated.
    pub(super) is_reversed: bool,
    /// Whether an end has been cut so near that pieces may be hopeless.
    pub(super) has_ends: bool,
    /// Whether every part of the range is still accounted for, after some trouble.
    pub(super) is_whole: bool,
    /// The pieces that were halved for want of any bound, less those whose bound was too large.
    pub(super) unbounded: i64,
    looked_at: u64,
}

impl Edge {
    pub(in crate::binders) fn exact(x: Real) -> Self {
        Self { point: Some(Point::Ball(x.clone(), None)), x }
    }

    /// One where the function is known not to be singular, or is not worth a look.
    pub(super) fn plain(x: Real) -> Self {
        Self { x, point: None }
    }
}

impl Piece {
    fn rank(&self) -> (Mag, u32) {
        (self.error, self.depth)
    }

    /// Whether a ball surely lies between its edges.
    fn has_inside(&self, x: &Real) -> bool {
        x.sub(&self.edges[0].x, Bits::ROUGH).is_positive()
            && self.edges[1].x.sub(x, Bits::ROUGH).is_positive()
    }
}

impl PartialEq for Piece {
    fn eq(&self, other: &Self) -> bool {
        self.rank() == other.rank()
    }
}

impl Eq for Piece {}

impl PartialOrd for Piece {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Piece {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank().cmp(&other.rank())
    }
}

impl<'i, 'm, 'a> Integration<'i, 'm, 'a> {
    pub(in crate::binders) fn new(
        line: &'i Line<'a>,
        sampler: &'i Sampler<'a>,
        meter: &'i mut Meter<'m>,
    ) -> Self {
        Self {
            line,
            survey: Survey::new(line),
            sampler,
            meter,
            p: line.task.p.max(Bits(32)),
            waiting: BinaryHeap::new(),
            rules: Vec::new(),
            open_ends: Vec::new(),
            total: Complex::int(0),
            scale: Mag::ZERO,
            is_reversed: false,
            has_ends: false,
            is_whole: false,
            unbounded: 0,
            looked_at: 0,
        }
    }

    /// The integral between two edges, the lower first, and over the ends that are open.
    pub(in crate::binders) fn over(mut self, edges: [Edge; 2]) -> Attempt<Complex> {
        self.push(edges, self.survey.open_branches(), 0)?;
        match self.settle_all() {
            Ok(()) => self.result(),
            Err(trouble) => self.enclosure(trouble),
        }
    }

    fn settle_all(&mut self) -> Attempt<()> {
        loop {
            while let Some(piece) = self.waiting.pop() {
                self.settle(piece)?;
            }
            match self.open_ends.pop() {
                Some(end) => self.close(end)?,
                None => break,
            }
        }
        self.meter.record("bounds", Bits(64), self.survey.runs, self.looked_at);
        Ok(())
    }

    fn result(&mut self) -> Attempt<Complex> {
        self.apply_rules()?;
        Ok(if self.is_reversed { -self.total.clone() } else { self.total.clone() })
    }

    /// The error that each piece may have.
    pub(super) fn tolerance(&self) -> Mag {
        self.scale.scaled(SPARE_BITS - self.p.signed())
    }

    pub(super) fn add(&mut self, part: &Complex) {
        self.total = self.total.add(part, self.p + 16);
    }

    pub(super) fn push(&mut self, edges: [Edge; 2], mut branches: Branches, depth: u32) -> Attempt<()> {
        let span = Span::between(&edges[0].x, &edges[1].x, self.p);
        let look = self.survey.on_interval(&span.interval(), &mut branches)?;
        let error = if look.extent.ball.is_finite() {
            look.extent.ball.error() * span.width()
        } else {
            Mag::INFINITY
        };
        if error.is_finite() {
            self.scale = self.scale.max(look.extent.ball.lower().mul_down(span.half.lower()));
        }
        self.looked_at += 1;
        self.waiting.push(Piece { edges, span, branches, look, error, depth });
        Ok(())
    }

    /// Takes a piece as its width times its range.
    fn take_range(&mut self, span: &Span, look: &Look) {
        self.add(&look.extent.ball.mul_real(&span.half, self.p).scaled(1));
    }

    fn settle(&mut self, piece: Piece) -> Attempt<()> {
        let task = &self.line.task;
        if piece.error > self.tolerance() && piece.look.fault.is_none() && piece.error > self.scale.scaled(4)
        {
            let x = piece.span.sample_point();
            let value = self.sampler.run(piece.span.bits(self.p), task.settings).value(&x)?;
            self.scale = self.scale.max(
                value.midpoint().upper().max(value.error()).min(piece.look.extent.most) * piece.span.width(),
            );
        }
        let is_narrowest = piece.depth > 4 * self.p.0 as u32 + 2400 || piece.span.half.accuracy() < 4;
        if piece.error <= self.tolerance() || (is_narrowest && piece.error.is_finite()) {
            self.take_range(&piece.span, &piece.look);
            return Ok(());
        } else if is_narrowest || self.is_exhausted() {
            return Err(self.give_up(piece));
        } else if piece.look.fault.is_some() {
            return self.mend(piece);
        }
        // A function that has only been seen to be zero is taken to be about as small as its bound.
        let tolerance =
            if self.scale.is_zero() { piece.error.scaled(-self.p.signed()) } else { self.tolerance() };
        match self.rule(&piece.span, &piece.branches, &piece.look.extent, tolerance)? {
            Some(rule) => self.rules.push(rule),
            None => self.halve(piece)?,
        }
        Ok(())
    }

    fn is_exhausted(&self) -> bool {
        match self.line.task.is_rough {
            true => self.looked_at > ROUGH_PIECES,
            false => self.meter.spent() > self.meter.patience(MOST_WORK) * (1 + self.p.0 / 1024),
        }
    }

    fn halve(&mut self, piece: Piece) -> Attempt<()> {
        let middle = Edge::exact(piece.span.short_middle());
        self.divide(piece, middle)
    }

    fn divide(&mut self, piece: Piece, at: Edge) -> Attempt<()> {
        let Piece { edges: [low, high], branches, depth, .. } = piece;
        self.push([low, at.clone()], branches.clone(), depth + 1)?;
        self.push([at, high], branches, depth + 1)
    }

    /// A piece where some node is not shown to be analytic.
    fn mend(&mut self, mut piece: Piece) -> Attempt<()> {
        for (place, inward) in [(0, Side::Right), (1, Side::Left)] {
            let Some(point) = piece.edges[place].point.take() else { continue };
            let look = self.survey.at_point(&piece.edges[place].x, &piece.branches)?;
            if !look.is_singular {
                continue;
            }
            match self.open(point, inward, &piece.edges[place].x, piece.span.half.lower()) {
                Ok(cut) => {
                    piece.edges[place] = Edge::plain(cut);
                    return self.push(piece.edges, piece.branches, piece.depth + 1);
                }
                // Halving still closes in on a point where the function is bounded.
                Err(trouble) if trouble.is_doubt() && look.extent.ball.is_finite() => {}
                Err(trouble) => return Err(self.unless_valueless(&piece, trouble)),
            }
        }
        let interval = piece.span.interval();
        if piece.look.is_singular && piece.has_inside(&Real::ZERO) {
            return self.divide(piece, Edge::exact(Real::ZERO));
        }
        let look = self.survey.on_interval(&interval, &mut piece.branches)?;
        let (margin, bits) =
            (5 + i64::from(piece.depth / 3).min(40), self.p + if look.is_singular { 128 } else { 16 });
        if let Some(fault) = look.fault
            && let Some(crossing) = self.survey.locate(fault, &interval, &piece.branches, margin, bits)?
        {
            return self.divide_at_crossing(piece, crossing);
        }
        match GUESSES
            .contains(&piece.depth)
            .then(|| self.simple_point(&piece, &interval))
            .transpose()?
            .flatten()
        {
            Some(edge) => self.divide(piece, edge),
            None => self.halve(piece),
        }
    }

    /// A closed form that a ball suggests, if it lies inside a piece.
    fn simple_point(&self, piece: &Piece, ball: &Real) -> Attempt<Option<Edge>> {
        let context = self.line.task.settings.context;
        context.spend(Work::micros(30));
        let Some(closed) = Closed::guess(&ball.clone().into(), context)? else { return Ok(None) };
        let x = closed.ball(piece.span.bits(self.p) + 64, context)?.re;
        Ok(piece.has_inside(&x).then_some(Edge { x, point: Some(Point::Closed(closed)) }))
    }

    /// A kink or a step is left in a gap, which is too narrow to matter. A singular point becomes an edge.
    fn divide_at_crossing(&mut self, piece: Piece, crossing: Crossing) -> Attempt<()> {
        let Crossing { point, branches: [left, right], vanishing, is_switch, .. } = crossing;
        let is_near = point.sub(&piece.span.interval(), Bits::ROUGH).may_be_zero();
        let is_singular =
            !is_switch || (is_near && self.survey.at_point(&point, &piece.branches)?.is_singular);
        if is_singular {
            if !piece.has_inside(&point) {
                return self.halve(piece);
            }
            let edge = self.simple_point(&piece, &point)?;
            return self.divide(
                piece,
                edge.unwrap_or(Edge { x: point.clone(), point: Some(Point::Ball(point, vanishing)) }),
            );
        }
        let Piece { edges: [low, high], branches, depth, span, .. } = piece;
        // Strictly beside the point, the switch is not zero.
        let bits = span.bits(self.p) + 64;
        let [before, after] = point.widened(span.width().scaled(-self.p.signed() - 32)).ends(bits);
        let is_below = |a: &Real, b: &Real| b.sub(a, Bits::ROUGH).is_positive();
        if is_below(&after, &low.x) || is_below(&high.x, &before) {
            let branches = if is_below(&after, &low.x) { right } else { left };
            return self.push([low, high], branches, depth);
        }
        let mut gap = [low.x.clone(), high.x.clone()];
        if is_below(&low.x, &before) && is_below(&before, &high.x) {
            gap[0] = before.clone();
            self.push([low.clone(), Edge::plain(before)], left, depth)?;
        }
        // An edge that is a ball may reach past the point.
        let after = if is_below(&low.x, &after) { after } else { low.x.ends(bits)[1].clone() };
        if is_below(&after, &high.x) {
            gap[1] = after.clone();
            self.push([Edge::plain(after), high], right, depth)?;
        }
        let gap_span = Span::between(&gap[0], &gap[1], self.p);
        let look = self.survey.on_interval(&gap_span.interval(), &mut branches.clone())?;
        self.meter.record("kinks and steps", bits, 0, 1);
        if gap_span.width() < span.width().scaled(-4) && look.extent.ball.is_finite() {
            self.take_range(&gap_span, &look);
            return Ok(());
        }
        let (middle, [first, last]) = (Edge::plain(gap_span.short_middle()), gap.map(Edge::plain));
        self.push([first, middle.clone()], branches.clone(), depth + 1)?;
        self.push([middle, last], branches, depth + 1)
    }

    /// The reason why the function has no value anywhere on a piece, if there is one. Otherwise `trouble`.
    fn unless_valueless(&self, piece: &Piece, trouble: Trouble) -> Trouble {
        let run = self.sampler.run(Bits(64), self.line.task.settings);
        match trouble.is_doubt().then(|| run.planned(&piece.span.interval(), Narrow::absolute(Mag::INFINITY)))
        {
            Some(Err(error)) if error.kind() == ErrorKind::NoValue && self.line.task.binding.depth == 1 => {
                error.into()
            }
            _ => trouble,
        }
    }

    /// Why a piece is not settled, with all that is known by then.
    fn give_up(&mut self, piece: Piece) -> Trouble {
        let deepest =
            self.waiting.iter().chain([&piece]).max_by_key(|piece| (piece.look.fault.is_some(), piece.depth));
        let worst = deepest.unwrap_or(&piece);
        let place = self.line.place(&worst.span.interval());
        if self.line.task.is_rough {
            return Trouble::unproved("its arguments are too wide");
        } else if worst.look.fault.is_none() && !self.has_ends && self.unbounded < 0 {
            let message =
                format!("the function varies too fast to be integrated in any useful time, as near {place}");
            return Error::new(ErrorKind::Limit, message).into();
        }
        let message = match worst.error.is_finite() {
            true => format!("cannot prove enough digits of the integral near {place}"),
            false => format!("cannot prove that the function is integrable near {place}"),
        };
        let trouble =
            if self.is_exhausted() { Trouble::unproved(message) } else { Trouble::too_wide(message) };
        let trouble = self.unless_valueless(&piece, trouble);
        self.waiting.push(piece);
        self.is_whole = true;
        trouble
    }

    /// All that is known of the integral when there is `trouble`, if that is anything.
    fn enclosure(&mut self, trouble: Trouble) -> Attempt<Complex> {
        if !self.is_whole || !self.meter.may_go_on(&trouble) {
            return Err(trouble);
        }
        for piece in std::mem::take(&mut self.waiting) {
            self.take_range(&piece.span, &piece.look);
        }
        for mut end in std::mem::take(&mut self.open_ends) {
            self.add(&end.enclosure(self.p));
        }
        // A few digits of each rule are all that can matter now.
        self.p = self.p.min(Bits(64));
        self.rules.iter_mut().for_each(|rule| rule.coarsen(self.total.error()));
        if !self.total.is_finite() || self.work_of_rules() > MOST_WORK {
            return Err(trouble);
        }
        self.meter.go_on(trouble);
        self.result()
    }
}
