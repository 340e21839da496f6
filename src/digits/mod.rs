//! Correct rounding, and the formats.

mod enclosure;
mod foresee;
mod format;
mod grid;
mod quick;
mod round;
mod series;

pub use enclosure::{enclosure_text, leading_digits, scientific};
pub use foresee::{foresee, foreseen_digits};
pub use format::{Format, Style};
pub use grid::{Digits, Exactness, Grid, Size};
pub use quick::round_quickly;
pub use round::{Closeness, Rounded, round, shifted};
pub use series::series_text;
