//! The choice of the vertical axis, from the values that the function is seen to take.
//!
//! It holds all of them, however narrow their spike. Only the flanks of a pole are cut off, at Tukey's outer fences: three
//! times the distance between the quartiles beyond each.

use super::COLUMNS;
use super::band::{Band, Level};
use crate::ball::{Bits, Field, Float, Mag, Real};
use crate::plot::Axis;

/// A function that varies by less than 2 to minus this of its size is drawn flat. That is about nine digits.
const FLAT_BITS: i64 = 30;
/// While a function looks flat, an axis of this share of its size shows whatever would end that.
const CLOSE_UP_BITS: i64 = 21;
/// The precision of the ends of an axis, which is ample for one that is not flat.
const BITS: Bits = Bits(96);

/// What has been seen of the function in one column.
#[derive(Clone, Debug, Default)]
struct Sighting {
    /// The first value. Later ones crowd around the poles.
    typical: Option<Float>,
    all: Option<Band>,
}

/// The values that have been seen, column by column.
#[derive(Debug)]
pub(super) struct Window(Vec<Sighting>);

/// For each column, whether the function may be unbounded there below, and above.
pub(super) struct Poles {
    pub(super) below: [bool; COLUMNS],
    pub(super) above: [bool; COLUMNS],
}

/// The lowest and the highest value to show.
pub(super) struct View {
    low: Real,
    height: Real,
}

impl Window {
    pub(super) fn new() -> Self {
        Self(vec![Sighting::default(); COLUMNS])
    }

    /// Notes that the function takes a value in a column.
    pub(super) fn see(&mut self, column: usize, value: &Float) {
        let Sighting { typical, all } = &mut self.0[column];
        typical.get_or_insert_with(|| value.clone());
        let point = Band::point(value);
        all.get_or_insert_with(|| point.clone()).include(&point);
    }

    /// Notes that the function comes within `excess` of each end of a band, by as little as that calls for. A band that is
    /// unbounded shows nothing, since a pole of either sign has one on each side.
    pub(super) fn see_band(&mut self, column: usize, band: &Band, excess: Mag) {
        if band.low == Level::Bottom || band.high == Level::Top {
            return;
        }
        let step = Real::from(excess.min(band.height()));
        let (reached_low, reached_high) = (band.low.moved(&step), band.high.moved(&-step));
        let nearest_zero = Level::At(Float::ZERO).clamp(band.low.clone(), band.high.clone());
        let known = self.0[column].all.clone();
        let lower = known.as_ref().is_none_or(|known| reached_low < known.low);
        let higher = known.as_ref().is_none_or(|known| reached_high > known.high);
        let seen = match known {
            None => [Some(nearest_zero), None],
            Some(_) => [lower.then_some(reached_low), higher.then_some(reached_high)],
        };
        for value in seen.iter().flatten().filter_map(Level::finite) {
            self.see(column, value);
        }
    }

    /// The values to show.
    pub(super) fn view(&self, poles: &Poles) -> View {
        let ends =
            |end: fn(&Band) -> &Level| self.0.iter().map(move |it| end(it.all.as_ref()?).finite().cloned());
        let lows: Vec<Option<Float>> = ends(|band| &band.low).map(|low| low.map(|low| -low)).collect();
        let highs: Vec<Option<Float>> = ends(|band| &band.high).collect();
        let Some([lower_fence, upper_fence]) = self.fences() else {
            return View { low: Real::ZERO, height: Real::ZERO };
        };
        let low = -Real::from(highest(lows, &poles.below, &-lower_fence));
        let high = Real::from(highest(highs, &poles.above, &upper_fence));
        View { height: high.sub(&low, BITS).midpoint(), low }
    }

    fn fences(&self) -> Option<[Float; 2]> {
        let mut typical: Vec<&Float> = self.0.iter().filter_map(|it| it.typical.as_ref()).collect();
        let last = typical.len().checked_sub(1)?;
        let [lower, upper] = [last / 4, last - last / 4].map(|rank| {
            let (_, quartile, _) = typical.select_nth_unstable(rank);
            Real::from((*quartile).clone())
        });
        let reach = upper.sub(&lower, BITS).mul(&3.into(), BITS);
        Some([lower.sub(&reach, BITS), upper.add(&reach, BITS)].map(|fence| fence.mid().clone()))
    }
}

/// The highest of `values`, where those count as `fence` that lie beyond it all the way from a pole.
fn highest(mut values: Vec<Option<Float>>, is_pole: &[bool], fence: &Float) -> Float {
    let is_beyond = |value: &Option<Float>| value.as_ref().is_some_and(|value| value >= fence);
    let forward_and_back = [Vec::from_iter(0..COLUMNS), Vec::from_iter((0..COLUMNS).rev())];
    for columns in forward_and_back {
        let mut is_on_flank = false;
        for column in columns {
            is_on_flank = is_pole[column] || (is_on_flank && is_beyond(&values[column]));
            if is_on_flank && is_beyond(&values[column]) {
                values[column] = Some(fence.clone());
            }
        }
    }
    values.into_iter().flatten().max().unwrap_or(Float::ZERO)
}

impl View {
    pub(super) fn is_flat(&self) -> bool {
        self.height.upper() <= self.low.upper().scaled(-FLAT_BITS)
    }

    /// The axis of the picture. It leaves a little room at each end, and a flat function lies in its middle.
    pub(super) fn axis(&self) -> Axis {
        match self.is_flat() {
            true if self.low.is_zero() => self.with_room(Real::one()),
            true => self.with_room(self.low.abs().scaled(-1)),
            false => self.with_room(self.height.clone().scaled(-5)),
        }
    }

    /// An axis on which any change shows that would make a flat function otherwise.
    pub(super) fn close_up(&self) -> Axis {
        self.with_room(self.low.abs().scaled(-CLOSE_UP_BITS - 1))
    }

    fn with_room(&self, room: Real) -> Axis {
        let start = self.low.sub(&room, BITS);
        let length = self.height.add(&room.scaled(1), BITS);
        Axis { start: start.mid().clone(), length: length.mid().clone() }
    }
}
