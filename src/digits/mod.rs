//! Correct rounding, and the formats.

mod double;
mod enclosure;
mod format;
mod grid;
mod round;
mod series;

pub use double::{double_grid, nearest_double};
pub use enclosure::{enclosure_text, scientific};
pub use format::{Format, Style};
pub use grid::{Digits, Exactness, Grid, Rounding, Size};
pub use round::{Closeness, Rounded, round};
pub use series::series_text;
