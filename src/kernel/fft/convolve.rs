//! The product of two blocks, depth first, so that each part is finished while it is in cache.

use super::butterflies::{self, columns, take_rows};
use super::roots::Level;
use super::{Point, Roots};
use crate::kernel::quad::Quads;
use crate::kernel::threads;

/// A block of at most this many points runs level by level. Two of them fit the first-level cache.
const LEAF_POINTS: usize = 256;

/// What a point counts for, against the limbs that are worth a thread.
pub(super) const POINT_WEIGHT: usize = 2;

const NO_ROOTS: Roots = [[0.0; 4]; 2];

/// The second factor of a product.
pub(super) enum Other<'a> {
    /// It is the first.
    Same,
    /// Its digits, which are left transformed.
    Digits(&'a mut [Point]),
    /// Its transform.
    Transformed(&'a [Point]),
}

impl Other<'_> {
    fn digits(&mut self) -> Option<&mut [Point]> {
        if let Self::Digits(points) = self { Some(points) } else { None }
    }

    fn split_at(self, middle: usize) -> (Self, Self) {
        match self {
            Self::Same => (Self::Same, Self::Same),
            Self::Digits(points) => {
                let (lower, upper) = points.split_at_mut(middle);
                (Self::Digits(lower), Self::Digits(upper))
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

/// Multiplies the blocks of `x` by those of `y`, which leaves them too large by the number of points in one. They are those
/// of the first of the `levels`, from number `first` on.
pub(super) fn blocks<S: Quads>(s: S, levels: &[Level], first: usize, x: &mut [Point], mut y: Other) {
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
    if let Some(y) = y.digits() {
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
            Other::Digits(y) => {
                butterflies::last_pass(s, y, roots);
                Some(&*y)
            }
        };
        return butterflies::multiply_points(s, x, y, roots);
    }
    with_row_count!(level.rows, R => {
        if let Some(y) = y.digits() {
            butterflies::pass::<S, R, true>(s, y, level.row_len, roots);
        }
        butterflies::pass::<S, R, true>(s, x, level.row_len, roots);
        within(s, &levels[1..], first * R, x, y, space);
        butterflies::pass::<S, R, false>(s, x, level.row_len, roots);
    });
}
