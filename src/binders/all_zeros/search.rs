//! Divides a range until each piece is proved to hold no zero, or one simple zero of a factor.
//!
//! What no interval settles is a single point: a multiple zero, a pole, a kink or a step. There the germs on its two sides
//! show how far it is free of other zeros, and the exact layer whether it is one itself.

use std::collections::BTreeMap;

use super::problem_of;
use crate::ball::{Bits, Complex, Field, Float, Mag, Real};
use crate::binders::range::{
    Approach, Attempt, Branches, Line, Meter, Point, Role, Survey, Trouble, explained,
};
use crate::error::{Error, ErrorKind};
use crate::exact::Closed;
use crate::graph::{Binding, NodeId, Side};
use crate::runtime::{Stop, Work};
use crate::zeros::{self, Equation, ProvedZero};

/// The most work without a new zero, and the most in all.
const MOST_WORK: [Work; 2] = [Work::millis(2000), Work::millis(60_000)];
/// The halvings after which a simple point is looked for.
const GUESSES: [u32; 5] = [12, 26, 40, 72, 136];
/// The terms of a first germ.
const FIRST_TERMS: usize = 6;

/// A zero.
#[derive(Debug)]
pub(super) enum Found {
    At(Point),
    /// A simple one of the factor at this node.
    Simple(NodeId, ProvedZero),
}

/// A closed interval between exact numbers.
#[derive(Clone)]
struct Piece {
    ends: [Real; 2],
    branches: Branches,
    depth: u32,
}

pub(super) struct Search<'s, 'm, 'a> {
    line: &'s Line<'a>,
    survey: Survey<'s, 'a>,
    meter: &'s mut Meter<'m>,
    /// The leftmost piece is the last.
    waiting: Vec<Piece>,
    /// The open intervals that hold no zero but one that is listed.
    cleared: Vec<[Real; 2]>,
    /// Each zero, after a number that orders it.
    found: Vec<(Float, Found)>,
    factors: BTreeMap<NodeId, Binding>,
    /// The work by the time of the last zero.
    last_gain: Work,
    has_tried_zero: bool,
    pieces: u64,
}

fn is_below(a: &Real, b: &Real) -> bool {
    b.sub(a, Bits::ROUGH).is_positive()
}

impl Piece {
    fn interval(&self) -> Real {
        Real::between(&self.ends[0], &self.ends[1])
    }

    fn between(&self, low: &Real, high: &Real) -> Self {
        Self { ends: [low.clone(), high.clone()], branches: self.branches.clone(), depth: self.depth + 1 }
    }

    fn holds(&self, x: &Real) -> bool {
        is_below(&self.ends[0], x) && is_below(x, &self.ends[1])
    }
}

impl<'s, 'm, 'a> Search<'s, 'm, 'a> {
    /// All zeros between the ends, rising. `None` while the ends are too wide.
    pub(super) fn run(line: &'s Line<'a>, meter: &'s mut Meter<'m>) -> Attempt<Option<Vec<Found>>> {
        let task = &line.task;
        let [a, b] = [0, 1].map(|place| &task.own[place].ball);
        if !a.im.may_be_zero() || !b.im.may_be_zero() {
            return Err(Stop::NoValue("the ends must be real").into());
        }
        let width = b.re.sub(&a.re, Bits::ROUGH);
        let is_a_point = task.has_equal_ends();
        if !a.im.is_zero() || !b.im.is_zero() || (!is_a_point && width.accuracy() < 24) {
            return Ok(None);
        }
        let (survey, last_gain) = (Survey::new(line), Work(0));
        let (waiting, cleared, found, factors) = (Vec::new(), Vec::new(), Vec::new(), BTreeMap::new());
        let mut search = Self {
            line,
            survey,
            meter,
            waiting,
            cleared,
            found,
            factors,
            last_gain,
            has_tried_zero: false,
            pieces: 0,
        };
        if is_a_point {
            return Ok(Some(Vec::from_iter(
                line.vanishes_at(&Point::End(0), &a.re)?.then_some(Found::At(Point::End(0))),
            )));
        }
        let [low, high] = if width.is_negative() { [1, 0] } else { [0, 1] };
        let ends = [search.inside(low, Side::Right)?, search.inside(high, Side::Left)?];
        let whole = ends[1].sub(&ends[0], Bits::ROUGH);
        search.waiting.extend(whole.is_positive().then(|| Piece {
            ends: ends.clone(),
            branches: search.survey.open_branches(),
            depth: 0,
        }));
        while let Some(piece) = search.waiting.pop() {
            search.pieces += 1;
            if search.pieces.is_multiple_of(256) {
                search
                    .meter
                    .tell(piece.ends[0].sub(&ends[0], Bits::ROUGH).div(&whole, Bits::ROUGH).mid().to_f64());
            }
            search.settle(piece)?;
        }
        search.meter.record("exclusion and interval Newton", Bits(64), search.survey.runs, search.pieces);
        search.found.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(Some(search.found.into_iter().map(|zero| zero.1).collect()))
    }

    /// An exact number next to an end, with no zero between but one that is listed.
    fn inside(&mut self, place: usize, inward: Side) -> Attempt<Real> {
        let x = self.line.task.own[place].ball.re.clone();
        let edge = |ends: [Real; 2]| ends[usize::from(inward == Side::Right)].clone();
        let near = edge(x.ends(Bits(64)));
        // A step at the end itself shows only on a ball around it.
        let around =
            x.hull(&near, Bits::EXACT).widened(x.upper().max(Mag::ONE).scaled(-self.line.task.p.signed()));
        if !self.survey.at_point(&around, &self.survey.open_branches())?.extent.least.is_zero() {
            return Ok(near);
        }
        Ok(edge(self.clear(Point::End(place), &x, &[inward], false)?))
    }

    /// Settles a point in `x` and its surroundings on some `sides`. Returns how far those reach.
    fn clear(&mut self, point: Point, x: &Real, sides: &[Side], is_pole: bool) -> Attempt<[Real; 2]> {
        let (line, mut radius) = (self.line, Mag::ONE);
        let place = format!("at {}", line.place(x));
        for &side in sides {
            let approach = Approach { point: point.clone(), side };
            let found = line.with_germs(FIRST_TERMS, line.task.p.max(Bits(128)), |asymptotics| {
                let germ = line.germ(&approach, asymptotics)?;
                if germ.is_zero() { Ok(None) } else { asymptotics.zero_free_radius(&germ).map(Some) }
            });
            radius = radius.min(explained(found, &place)?.0.ok_or_else(|| self.endless(x))?);
        }
        if radius <= x.radius().scaled(4) {
            return Err(Trouble::too_wide(format!(
                "cannot prove that there are no other zeros next to {}",
                line.place(x)
            )));
        }
        let is_zero = match &point {
            _ if is_pole => false,
            Point::Ball(..)
                if !self.survey.at_point(x, &self.survey.open_branches())?.extent.least.is_zero() =>
            {
                false
            }
            point => line.vanishes_at(point, x)?,
        };
        if is_zero {
            self.found.push((x.mid().clone(), Found::At(point)));
        }
        self.last_gain = self.meter.spent();
        self.meter.record("expansions at single points", line.task.p, sides.len() as u64, 1);
        let centre = x.nearest_multiple(radius.top() - 8);
        let step = Real::from(Mag::pow2(radius.top() - 2));
        Ok([centre.sub(&step, Bits::EXACT), centre.add(&step, Bits::EXACT)])
    }

    fn endless(&self, x: &Real) -> Trouble {
        Trouble::no_value(format!(
            "there is no end to the zeros: the function is 0 on a whole interval next to {}",
            self.line.place(x)
        ))
    }

    fn settle(&mut self, mut piece: Piece) -> Attempt<()> {
        let overlaps =
            |[low, high]: &&[Real; 2]| is_below(low, &piece.ends[1]) && is_below(&piece.ends[0], high);
        // Pieces come from left to right.
        self.cleared.retain(|around| is_below(&piece.ends[0], &around[1]));
        if let Some([low, high]) = self.cleared.iter().find(overlaps) {
            let parts = [piece.between(high, &piece.ends[1]), piece.between(&piece.ends[0], low)];
            let parts = parts.map(|part| Piece { depth: 0, ..part });
            self.waiting.extend(parts.into_iter().filter(|part| is_below(&part.ends[0], &part.ends[1])));
            return Ok(());
        }
        let interval = piece.interval();
        let look = self.survey.on_interval(&interval, &mut piece.branches)?;
        if !look.extent.least.is_zero() {
            return Ok(());
        } else if look.extent.ball.is_zero() {
            return Err(self.endless(&interval.midpoint()));
        }
        self.check_work(&piece, &interval)?;
        let node = if look.extent.ball.is_finite() { self.only_factor() } else { self.line.program.root() };
        let own = &self.survey.looks[node];
        if own.fault.is_none() && own.extent.is_real() && self.by_newton(node, &piece, &interval)? {
            return Ok(());
        }
        let is_bounded = look.extent.ball.is_finite();
        if let Some((point, x, is_pole)) = self.suspect(&mut piece, &interval, is_bounded)? {
            match self.clear(point, &x, &[Side::Left, Side::Right], is_pole) {
                Ok(around) => {
                    self.cleared.push(around);
                    self.waiting.push(piece);
                    return Ok(());
                }
                // Narrower pieces may still tell the factors apart.
                Err(trouble)
                    if trouble.is_doubt() && is_bounded && piece.depth < GUESSES[GUESSES.len() - 1] => {}
                Err(trouble) => return Err(trouble),
            }
        }
        // Off the centre, a cut is unlikely to fall on a zero.
        let unit = interval.radius().top() - 12;
        let offset = Real::from(interval.radius()).mul(&Real::from(59).scaled(-10), Bits::ROUGH);
        let cut = interval.midpoint().add(&offset, Bits::EXACT).nearest_multiple(unit);
        self.waiting.extend([piece.between(&cut, &piece.ends[1]), piece.between(&piece.ends[0], &cut)]);
        Ok(())
    }

    fn check_work(&self, piece: &Piece, interval: &Real) -> Attempt<()> {
        let (spent, p) = (self.meter.spent(), self.line.task.p);
        let message = || format!("cannot prove how many zeros there are near {}", self.line.place(interval));
        match () {
            () if u64::from(piece.depth) > 2 * p.0 + 200 => Err(Trouble::too_wide(message())),
            () if spent - self.last_gain > MOST_WORK[0] => Err(Trouble::unproved(message())),
            () if spent > MOST_WORK[0] && self.is_hopeless(piece) => Err(Error::new(
                ErrorKind::Limit,
                format!(
                    "there are too many zeros to list: {} by {}",
                    self.found.len(),
                    self.line.place(interval)
                ),
            )
            .into()),
            () => Ok(()),
        }
    }

    /// Whether the rest of the range would take too long at the pace so far.
    fn is_hopeless(&self, piece: &Piece) -> bool {
        let [a, b] = [0, 1].map(|place| &self.line.task.own[place].ball.re);
        let low = if is_below(a, b) { a } else { b };
        let done = piece.ends[0].sub(low, Bits::ROUGH).upper() / b.sub(a, Bits::ROUGH).lower();
        Mag::from(self.meter.spent().0) > done * Mag::from(MOST_WORK[1].0)
    }

    /// A node that has the same zeros as the function on the interval of the last run, where that has a value.
    fn only_factor(&self) -> NodeId {
        let (line, looks) = (self.line, &self.survey.looks);
        let may_vanish = |id: NodeId| looks[id].extent.least.is_zero();
        let mut id = line.program.root();
        loop {
            id = match (line.roles[id], &line.program.nodes[id].arguments[..]) {
                (Role::Negate | Role::Abs | Role::Sqrt | Role::Sign, &[x]) | (Role::Divide, &[x, _]) => x,
                (Role::Power, &[x, y]) if looks[y].extent.ball.re.is_positive() => x,
                (Role::Multiply, &[x, y]) if x == y || !may_vanish(y) => x,
                (Role::Multiply, &[x, y]) if !may_vanish(x) => y,
                _ => return id,
            };
        }
    }

    /// Whether a piece is settled by the value of a factor at its centre and its slope throughout.
    fn by_newton(&mut self, node: NodeId, piece: &Piece, interval: &Real) -> Attempt<bool> {
        let (line, mut steps) = (self.line, Vec::new());
        let binding = self.factors.entry(node).or_insert_with(|| line.binding_of(node));
        let mut problem = problem_of(&line.task, binding, &mut steps);
        let (centre, radius) = (Complex::from(interval.midpoint()), interval.radius());
        let p = Bits(80).adjusted((centre.upper().top() - radius.top()).max(0));
        line.task
            .settings
            .context
            .spend(Work::micros(10) * binding.body.nodes.len() as u64 + self.survey.work() * 8);
        let Some(terms) = problem.taylor(&interval.clone().into(), 2, p, i64::MIN)? else { return Ok(false) };
        let (slope, change) = (&terms[1], terms[1].upper() * radius);
        let value = problem.value(&centre, Some(change.scaled(-20)).filter(|error| !error.is_zero()))?;
        if value.lower() > change {
            return Ok(true);
        } else if value.is_zero() && slope.is_zero() {
            return Err(self.endless(&centre.re));
        }
        let zero = centre.sub(&value.div(slope, p), p).re;
        if is_below(&zero, &piece.ends[0]) || is_below(&piece.ends[1], &zero) {
            return Ok(true);
        }
        let Some(isolated) = piece
            .holds(&zero)
            .then(|| zeros::isolate_real(&mut problem, &centre.re, radius))
            .transpose()?
            .flatten()
        else {
            return Ok(false);
        };
        self.found.push((zero.mid().clone(), Found::Simple(node, isolated)));
        self.last_gain = self.meter.spent();
        Ok(true)
    }

    /// A point in a piece that no interval may settle, its ball, and whether the function surely has no value there.
    fn suspect(
        &mut self,
        piece: &mut Piece,
        interval: &Real,
        is_bounded: bool,
    ) -> Attempt<Option<(Point, Real, bool)>> {
        let (context, p) = (self.line.task.settings.context, self.line.task.p + 160);
        let [a, b] = [0, 1].map(|place| &self.line.task.own[place].ball.re);
        let is_inside = |x: &Real| {
            let is_within = x.sub(a, Bits::ROUGH).mul(&x.sub(b, Bits::ROUGH), Bits::ROUGH).is_negative();
            is_within && !is_below(x, &piece.ends[0]) && !is_below(&piece.ends[1], x)
        };
        let closed = |ball: &Real| {
            let guess = Closed::guess(&ball.clone().into(), context)?;
            let placed = guess.map(|closed| {
                closed.ball(p + interval.length().0, context).map(|x| (Point::Closed(closed), x.re, false))
            });
            Attempt::Ok(placed.transpose()?.filter(|(_, x, _)| is_inside(x)))
        };
        if is_inside(&Real::ZERO) && piece.depth >= 6 && !std::mem::replace(&mut self.has_tried_zero, true) {
            return closed(&Real::ZERO);
        }
        let mut branches = piece.branches.clone();
        let is_due = !is_bounded || GUESSES.contains(&piece.depth);
        let fault = is_due
            .then(|| self.survey.on_interval(interval, &mut branches))
            .transpose()?
            .and_then(|look| look.fault);
        let margin = 5 + i64::from(piece.depth / 3).min(40);
        let crossing = fault
            .map(|fault| self.survey.locate(fault, interval, &branches, margin, p))
            .transpose()?
            .flatten();
        if let Some(crossing) = crossing.filter(|crossing| is_inside(&crossing.point))
            && self.survey.at_point(&crossing.point, &branches)?.extent.least.is_zero()
        {
            let unnamed = (
                Point::Ball(crossing.point.clone(), crossing.vanishing),
                crossing.point.clone(),
                crossing.is_pole,
            );
            return Ok(Some(closed(&crossing.point)?.unwrap_or(unnamed)));
        }
        if GUESSES.contains(&piece.depth) {
            closed(&interval.clone().widened(interval.radius().scaled(1)))
        } else {
            Ok(None)
        }
    }
}
