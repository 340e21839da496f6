//! Divides the range until the cover of every piece is sharp, or the work for it is spent.
//!
//! All pieces that are not sharp get one step in each round, so that no part of the range starves another. A spike or a singular
//! point costs a few pieces in each round. A column where they multiply is left as it is, and is marked if that shows.

use std::ops::Range;

use super::COLUMNS;
use super::band::{Band, Level};
use super::bounds::Bounds;
use super::piece::{Cover, Piece, Sample, Source, TOLERANCE};
use super::polynomial::Polynomial;
use super::singular::SEARCH_DEPTHS;
use super::window::{Poles, Window};
use crate::ball::{Bits, Field, Mag, Real};
use crate::binders::range::{Line, Meter};
use crate::plot::{Axis, Column, Stroke};
use crate::runtime::{Outcome, Work};

/// The columns of each first piece.
const BLOCK: usize = 32;
/// The most halvings of a column for a piece with no bound, and for any other.
const DEEPEST_UNKNOWN: u32 = 48;
const DEEPEST: u32 = 512;
/// A round with no more pieces than this is never crowded.
const FEW: usize = 128;
/// The work for which a flat function is looked at closely, that after which the effort falls, and the most.
const CLOSE_UP: Allowance = Allowance { least: Work::millis(10), samplings: 2 };
const LONG: Allowance = Allowance { least: Work::millis(25), samplings: 6 };
const MOST: Allowance = Allowance { least: Work::millis(1000), samplings: 30 };
const FULL_EFFORT: Effort = Effort { crowd: 64, overshoot: 1.0 / 32.0 };
const LESS_EFFORT: Effort = Effort { crowd: 12, overshoot: 1.0 / 4.0 };
/// A band that may overshoot by more than this share is marked.
const UNMARKED_OVERSHOOT: f64 = 1.0 / 2.0;
/// A band that overshoots by no more than this is made sharp by a few halvings.
const NEARLY_SHARP_OVERSHOOT: f64 = 8.0;
/// More than the rounding of a place on the axis.
const ROUNDING: f64 = 1e-12;

/// An amount of work. For a slow function it is so many times the work of the first samples.
#[derive(Clone, Copy)]
struct Allowance {
    least: Work,
    samplings: u64,
}

/// How hard a round tries.
#[derive(Clone, Copy)]
struct Effort {
    /// The most pieces of one column that are worth work.
    crowd: usize,
    /// The share of its height by which the band of a swinging function may overshoot.
    overshoot: f64,
}

pub(super) struct Division<'l, 'a> {
    bounds: Bounds<'l, 'a>,
    /// The edges of the columns.
    edges: Vec<Sample>,
    window: Window,
    /// The values that the function is seen to take on each stretch where it is continuous.
    stretches: Vec<Band>,
    /// The pieces that are sharp, or were when they were last looked at.
    settled: Vec<Piece>,
    /// Those that were left as they are.
    abandoned: Vec<Piece>,
    waiting: Vec<Piece>,
    singular_points: u64,
}

/// What a plot is made of.
pub(super) struct Drawn {
    pub(super) vertical: Axis,
    pub(super) columns: Vec<Column>,
}

impl<'l, 'a> Division<'l, 'a> {
    /// The function at the edges of the columns. Nothing is divided yet.
    pub(super) fn sampled(line: &'l Line<'a>, range: &Axis) -> Outcome<Self> {
        let (mut bounds, mut window, mut edges) = (Bounds::new(line), Window::new(), Vec::new());
        let width = Real::from(range.length.clone()).scaled(-i64::from(COLUMNS.ilog2()));
        for index in 0..=COLUMNS {
            let x = width
                .mul(&Real::from(index as i64), Bits::EXACT)
                .add(&range.start.clone().into(), Bits::EXACT);
            let sample = bounds.sample(x)?;
            if let Some(y) = &sample.y {
                window.see(index.min(COLUMNS - 1), y);
            }
            edges.push(sample);
        }
        let (stretches, settled, abandoned, waiting) = Default::default();
        Ok(Self { bounds, edges, window, stretches, settled, abandoned, waiting, singular_points: 0 })
    }

    /// Whether the values from outside are too wide for many of the samples.
    pub(super) fn is_blurred(&self) -> bool {
        self.bounds.blurred_samples > COLUMNS as u64 / 8
    }

    /// Divides the range, and gives the picture.
    pub(super) fn draw(mut self, meter: &mut Meter) -> Outcome<Drawn> {
        let sampling = meter.spent();
        let is_past = |meter: &Meter, allowed: Allowance| {
            meter.spent() - sampling > allowed.least.max(sampling * allowed.samplings)
        };
        for first in (0..COLUMNS).step_by(BLOCK) {
            let block = self.of_columns(first..first + BLOCK)?;
            self.waiting.push(block);
        }
        let mut checked_on = None;
        while !is_past(meter, MOST) {
            let view = self.window.view(&self.poles());
            let axis =
                if view.is_flat() && !is_past(meter, CLOSE_UP) { view.close_up() } else { view.axis() };
            if self.waiting.is_empty() {
                // What was sharp on an earlier axis may not be on this one.
                if checked_on.replace(axis.clone()).is_some_and(|earlier| earlier == axis) {
                    break;
                }
                self.waiting = std::mem::take(&mut self.settled);
            }
            let effort = if is_past(meter, LONG) { LESS_EFFORT } else { FULL_EFFORT };
            for piece in self.unsharp(&axis, effort) {
                match is_past(meter, MOST) {
                    true => self.abandoned.push(piece),
                    false => self.improve(&piece, &axis)?,
                }
            }
            meter.tell(self.share_done());
        }
        self.record(meter);
        Ok(self.drawn())
    }

    fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.settled.iter().chain(&self.abandoned).chain(&self.waiting)
    }

    fn share_done(&self) -> f64 {
        let mut is_open = [false; COLUMNS];
        self.waiting.iter().for_each(|piece| is_open[piece.columns.clone()].fill(true));
        is_open.iter().filter(|&&is_open| !is_open).count() as f64 / COLUMNS as f64
    }

    /// A piece with no bound may hold a pole of either sign.
    fn poles(&self) -> Poles {
        let mut poles = Poles { below: [false; COLUMNS], above: [false; COLUMNS] };
        for Piece { cover, columns, .. } in self.pieces() {
            let is_unknown = cover.source == Source::Unknown;
            if is_unknown || cover.bands.iter().any(|band| band.low == Level::Bottom) {
                poles.below[columns.clone()].fill(true);
            }
            if is_unknown || cover.bands.iter().any(|band| band.high == Level::Top) {
                poles.above[columns.clone()].fill(true);
            }
        }
        poles
    }

    fn is_sharp(&self, piece: &Piece, axis: &Axis, overshoot: f64) -> bool {
        piece.is_sharp(axis, piece.stretch.map(|stretch| &self.stretches[stretch]), overshoot)
    }

    /// Settles the waiting pieces that are sharp, and returns those of the others that are worth more work.
    fn unsharp(&mut self, axis: &Axis, effort: Effort) -> Vec<Piece> {
        let (mut open, mut counts) = (Vec::new(), [0; COLUMNS]);
        for piece in std::mem::take(&mut self.waiting) {
            if self.is_sharp(&piece, axis, effort.overshoot) {
                self.settle(piece);
            } else {
                counts[piece.columns.start] += 1;
                open.push(piece);
            }
        }
        let crowd = if open.len() <= FEW { FEW } else { effort.crowd };
        let is_hopeless = |piece: &mut Piece| {
            let deepest = if piece.cover.source == Source::Unknown { DEEPEST_UNKNOWN } else { DEEPEST };
            piece.depth >= deepest || counts[piece.columns.start] > crowd
        };
        self.abandoned.extend(open.extract_if(.., is_hopeless));
        open
    }

    /// A sharp band shows values that no sample may have hit.
    fn settle(&mut self, piece: Piece) {
        let excess = if let Source::Polynomial(excess) = piece.cover.source { excess } else { Mag::INFINITY };
        for band in &piece.cover.bands {
            self.window.see_band(piece.columns.start, band, excess);
        }
        self.settled.push(piece);
    }

    /// Replaces a piece by others with better covers.
    fn improve(&mut self, piece: &Piece, axis: &Axis) -> Outcome<()> {
        let tolerance = axis.length.lower().mul_down(Mag::of_units(TOLERANCE / 4.0, 0));
        if self.is_worth_a_polynomial(piece, axis)
            && let Some(polynomial) = self.bounds.polynomial(piece, tolerance)?
        {
            self.cover_by(&polynomial, piece);
            return Ok(());
        }
        let may_be_singular = matches!(piece.cover.source, Source::Unknown | Source::Singular);
        let is_search_due =
            may_be_singular && piece.columns.len() == 1 && SEARCH_DEPTHS.contains(&piece.depth);
        if is_search_due && let Some(surroundings) = self.bounds.surroundings(piece, axis)? {
            return self.cut_out(piece, surroundings.ends, surroundings.cover);
        }
        self.halve(piece)
    }

    /// A part of a column is better halved if its band is nearly close enough, since that costs far less.
    fn is_worth_a_polynomial(&self, piece: &Piece, axis: &Axis) -> bool {
        let has_had_one = matches!(piece.cover.source, Source::Polynomial(_));
        !has_had_one && (piece.columns.len() > 1 || !self.is_sharp(piece, axis, NEARLY_SHARP_OVERSHOOT))
    }

    /// Replaces a piece by its columns, each with its cover by a polynomial.
    fn cover_by(&mut self, polynomial: &Polynomial, piece: &Piece) {
        for column in piece.columns.clone() {
            let columns = column..column + 1;
            let ends = if columns == piece.columns { piece.ends.clone() } else { self.edges_of(&columns) };
            let cover = polynomial.cover(&ends[0].x, &ends[1].x);
            self.waiting.push(Piece { ends, columns, cover, ..*piece });
        }
    }

    fn halve(&mut self, piece: &Piece) -> Outcome<()> {
        let Range { start, end } = piece.columns;
        let halves = if end - start > 1 {
            let middle = start.midpoint(end);
            [self.of_columns(start..middle)?, self.of_columns(middle..end)?]
        } else {
            let ([low, high], middle) =
                (piece.ends.clone(), self.sample_in(piece, piece.near_middle(self.bounds.samples))?);
            [self.part_of(piece, [low, middle.clone()])?, self.part_of(piece, [middle, high])?]
        };
        self.waiting.extend(halves);
        Ok(())
    }

    /// Replaces a piece by a part with a known `cover`, and by what is left on each side.
    fn cut_out(&mut self, piece: &Piece, [start, end]: [Real; 2], cover: Cover) -> Outcome<()> {
        self.singular_points += 1;
        let [low, high] = piece.ends.clone();
        let ends = [self.sample_in(piece, start)?, self.sample_in(piece, end)?];
        for [from, to] in [[low, ends[0].clone()], [ends[1].clone(), high]] {
            if from.x.mid() < to.x.mid() {
                let rest = self.part_of(piece, [from, to])?;
                self.waiting.push(rest);
            }
        }
        self.waiting.push(Piece { ends, cover, ..piece.clone() });
        Ok(())
    }

    fn edges_of(&self, columns: &Range<usize>) -> [Sample; 2] {
        [self.edges[columns.start].clone(), self.edges[columns.end].clone()]
    }

    /// A new sample in a piece of one column.
    fn sample_in(&mut self, piece: &Piece, x: Real) -> Outcome<Sample> {
        let sample = self.bounds.sample(x)?;
        if let Some(y) = &sample.y {
            self.window.see(piece.columns.start, y);
            if let Some(stretch) = piece.stretch {
                self.stretches[stretch].include(&Band::point(y));
            }
        }
        Ok(sample)
    }

    fn of_columns(&mut self, columns: Range<usize>) -> Outcome<Piece> {
        let ends = self.edges_of(&columns);
        self.covered(Piece { ends, columns, depth: 0, cover: Cover::UNKNOWN, stretch: None })
    }

    fn part_of(&mut self, piece: &Piece, ends: [Sample; 2]) -> Outcome<Piece> {
        let columns = piece.columns.clone();
        self.covered(Piece { ends, columns, depth: piece.depth + 1, cover: Cover::UNKNOWN, ..*piece })
    }

    /// A piece with its cover by ball arithmetic. If that shows it continuous, it starts a stretch.
    fn covered(&mut self, mut piece: Piece) -> Outcome<Piece> {
        piece.cover = self.bounds.cover(&piece.interval(), piece.bits())?;
        let starts_a_stretch =
            piece.stretch.is_none() && piece.columns.len() == 1 && piece.cover.source == Source::Smooth;
        if let (true, [Some(first), Some(last)]) = (starts_a_stretch, piece.ends.each_ref().map(|end| &end.y))
        {
            let mut reached = Band::point(first);
            reached.include(&Band::point(last));
            piece.stretch = Some(self.stretches.len());
            self.stretches.push(reached);
        }
        Ok(piece)
    }

    fn record(&self, meter: &mut Meter) {
        let pieces = self.pieces().count() as u64;
        let bits = self.pieces().map(Piece::bits).max().unwrap_or_default();
        let steps = [
            ("samples for the scale", self.bounds.samples, 0),
            ("ball arithmetic", self.bounds.survey.runs, pieces),
            ("Taylor polynomials", self.bounds.polynomials, 0),
            ("expansions at single points", self.singular_points, 0),
        ];
        for (method, evaluations, pieces) in steps.into_iter().filter(|step| step.1 > 0) {
            meter.record(method, bits, evaluations, pieces);
        }
    }

    fn drawn(&self) -> Drawn {
        let vertical = self.window.view(&self.poles()).axis();
        let mut columns = vec![Column::default(); COLUMNS];
        for piece in self.pieces() {
            let is_in_doubt = !self.is_sharp(piece, &vertical, UNMARKED_OVERSHOOT);
            let samples: Vec<Band> = piece.end_values().map(Band::point).collect();
            let is_unknown = piece.cover.source == Source::Unknown;
            let bands = if is_unknown && piece.columns.len() == 1 { &samples } else { &piece.cover.bands };
            for column in &mut columns[piece.columns.clone()] {
                column.is_in_doubt |= is_in_doubt;
                column.strokes.extend(bands.iter().map(|band| band.stroke(&vertical)));
            }
        }
        columns.iter_mut().for_each(|column| column.strokes = merged(&column.strokes));
        Drawn { vertical, columns }
    }
}

/// The same strokes, rounded outward and cut off far from the axis, with those that overlap as one.
fn merged(strokes: &[Stroke]) -> Vec<Stroke> {
    let outward = |stroke: &Stroke| Stroke {
        low: (stroke.low - ROUNDING).clamp(-1.0, 2.0),
        high: (stroke.high + ROUNDING).clamp(-1.0, 2.0),
    };
    let mut strokes: Vec<Stroke> = strokes.iter().map(outward).collect();
    strokes.sort_by(|a, b| a.low.total_cmp(&b.low));
    strokes.dedup_by(|later, earlier| {
        let overlaps = later.low <= earlier.high;
        if overlaps {
            earlier.high = earlier.high.max(later.high);
        }
        overlaps
    });
    strokes
}
