//! The product of two blocks, depth first, so that each part is finished while it is in cache.

use std::sync::atomic::{AtomicU64, Ordering};

use super::butterflies::{self, columns, take_rows};
use super::roots::Level;
use super::spread::Digits;
use super::{Point, Roots};
use crate::quad::Quads;
use crate::threads;

/// A block of at most this many points runs level by level. Two of them fit the first-level cache.
const LEAF_POINTS: usize = 256;

/// What a point counts for, against the limbs that are worth a thread.
const POINT_WEIGHT: usize = 2;

/// The first pass takes this many columns at a time, so that it finds their digits in the first-level cache.
const STRIP_COLUMNS: usize = 64;

const NO_ROOTS: Roots = [[0.0; 4]; 2];

/// The second factor of a product.
pub(super) enum Other<'a> {
    /// It is the first.
    Same,
    /// Its points after the first pass. They are left fully transformed.
    Begun(&'a mut [Point]),
    /// Its transform.
    Transformed(&'a [Point]),
}

impl Other<'_> {
    fn begun(&mut self) -> Option<&mut [Point]> {
        if let Self::Begun(points) = self { Some(points) } else { None }
    }

    fn split_at(self, middle: usize) -> (Self, Self) {
        match self {
            Self::Same => (Self::Same, Self::Same),
            Self::Begun(points) => {
                let (lower, upper) = points.split_at_mut(middle);
                (Self::Begun(lower), Self::Begun(upper))
            }
            Self::Transformed(points) => {
                (Self::Transformed(&points[..middle]), Self::Transformed(&points[middle..]))
            }
        }
    }
}

/// Evaluates `$body` with the constant `$R` set to a number of rows.
macro_rules! with_row_count {
    ($rows:expr, $R:ident => $body:expr) => {
        with_row_count!($rows, $R => $body; 2 3 4 5)
    };
    ($rows:expr, $R:ident => $body:expr; $($count:literal)*) => {
        match $rows {
            $($count => {
                const $R: usize = $count;
                $body
            })*
            _ => unreachable!("a pass has two to five rows"),
        }
    };
}

/// Fills the `points` of a transform with `digits`, and takes them through the first pass, which is that of `level`.
/// Returns the sum of the squares of the digits, which is exact, since every layout keeps it below 2⁵³.
pub(super) fn start<S: Quads>(s: S, level: &Level, mut points: &mut [Point], digits: Digits) -> f64 {
    let roots = level.roots(s, 0..1, &mut []);
    if points.len() <= LEAF_POINTS {
        let squares = digits.spread(s, points, 0);
        with_row_count!(level.rows, R => butterflies::pass::<S, R, true>(s, points, level.row_len, roots));
        return squares;
    }
    let squares = AtomicU64::new(0);
    with_row_count!(level.rows, R => threads::share_columns(take_rows(&mut points, level.row_len), 0, &|rows, first| {
        let sum = start_columns::<S, R>(s, level, rows, first, digits);
        squares.fetch_add(sum as u64, Ordering::Relaxed);
    }));
    squares.into_inner() as f64
}

/// The same for the columns from `first` on.
fn start_columns<S: Quads, const R: usize>(
    s: S,
    level: &Level,
    mut rows: [&mut [Point]; R],
    first: usize,
    digits: Digits,
) -> f64 {
    let (roots, len, mut squares) = (&level.roots(s, 0..1, &mut [])[0], rows[0].len(), 0.0);
    for column in (0..len).step_by(STRIP_COLUMNS) {
        let mut strip = rows.each_mut().map(|row| &mut row[column..len.min(column + STRIP_COLUMNS)]);
        for (index, row) in strip.iter_mut().enumerate() {
            squares += digits.spread(s, row, index * level.row_len + first + column);
        }
        s.enter(
            #[inline(always)]
            || columns::<S, R, true>(s, strip, roots),
        );
    }
    squares
}

/// Multiplies two transforms that [`start`] has begun. That leaves the coefficients in `x`, too large by its length.
pub(super) fn finish<S: Quads>(s: S, levels: &[Level], x: &mut [Point], y: Other) {
    blocks(s, &levels[1..], 0, x, y);
    long_pass::<S, false>(s, &levels[0], x, &levels[0].roots(s, 0..1, &mut [])[0]);
}

/// Multiplies the blocks of `x` by those of `y`, which leaves them too large by the number of points in one. They are those
/// of the first of the `levels`, from number `first` on.
fn blocks<S: Quads>(s: S, levels: &[Level], first: usize, x: &mut [Point], mut y: Other) {
    let (level, weight) = (&levels[0], POINT_WEIGHT * x.len());
    let size = level.rows * level.row_len;
    if x.len() <= LEAF_POINTS {
        return leaf(s, levels, first, x, y);
    } else if x.len() > size {
        let half = x.len() / size / 2;
        let ((x0, x1), (y0, y1)) = (x.split_at_mut(half * size), y.split_at(half * size));
        threads::join(
            weight,
            || blocks(s, levels, first, x0, y0),
            || blocks(s, levels, first + half, x1, y1),
        );
        return;
    }
    let roots = level.roots(s, first..first + 1, &mut [NO_ROOTS])[0];
    if let Some(y) = y.begun() {
        long_pass::<S, true>(s, level, y, &roots);
    }
    long_pass::<S, true>(s, level, x, &roots);
    blocks(s, &levels[1..], first * level.rows, x, y);
    long_pass::<S, false>(s, level, x, &roots);
}

/// A pass over one block.
fn long_pass<S: Quads, const FORWARD: bool>(s: S, level: &Level, mut block: &mut [Point], roots: &Roots) {
    with_row_count!(level.rows, R => threads::share_columns(take_rows(&mut block, level.row_len), 0, &|rows, _| {
        s.enter(
            #[inline(always)]
            || columns::<S, R, FORWARD>(s, rows, roots),
        );
    }));
}

/// The same as [`blocks`] for a few points.
fn leaf<S: Quads>(s: S, levels: &[Level], first: usize, x: &mut [Point], y: Other) {
    if levels.last().is_some_and(Level::is_derived) {
        within(s, levels, first, x, y, &mut [NO_ROOTS; LEAF_POINTS / 3]);
    } else {
        within(s, levels, first, x, y, &mut []);
    }
}

/// `space` is for the roots that are not in a table.
fn within<S: Quads>(
    s: S,
    levels: &[Level],
    first: usize,
    x: &mut [Point],
    mut y: Other,
    space: &mut [Roots],
) {
    let level = &levels[0];
    let count = (x.len() as u32 / (level.rows * level.row_len) as u32) as usize;
    let (own, space) = space.split_at_mut(if level.is_derived() { count } else { 0 });
    let roots = level.roots(s, first..first + count, own);
    if levels.len() == 1 {
        butterflies::last_pass(s, x, roots);
        let y = match y {
            Other::Same => None,
            Other::Transformed(y) => Some(y),
            Other::Begun(y) => {
                butterflies::last_pass(s, y, roots);
                Some(&*y)
            }
        };
        return butterflies::multiply_points(s, x, y, roots);
    }
    with_row_count!(level.rows, R => {
        if let Some(y) = y.begun() {
            butterflies::pass::<S, R, true>(s, y, level.row_len, roots);
        }
        butterflies::pass::<S, R, true>(s, x, level.row_len, roots);
        within(s, &levels[1..], first * R, x, y, space);
        butterflies::pass::<S, R, false>(s, x, level.row_len, roots);
    });
}
