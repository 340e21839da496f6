//! A plot, and its pictures in text and in SVG. Nothing here evaluates a function.

mod axis;
mod svg;
mod text;

use std::fmt;

pub use axis::Axis;

/// The graph of a function, as an enclosure of its real values in each of many columns. It displays as text.
///
/// ```
/// let answer = mpexpr::eval("plot(sin(x)/x, x, -10, 10)", mpexpr::Precision::Auto)?;
/// let plot = answer.plot().unwrap();
/// assert!(plot.svg("sin(x)/x", 640, 400).starts_with("<svg"));
/// assert!(plot.text(60, 12).lines().all(|line| line.chars().count() <= 60));
/// # Ok::<(), mpexpr::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Plot {
    pub(crate) horizontal: Axis,
    pub(crate) vertical: Axis,
    /// They are equally wide, and fill the horizontal axis.
    pub(crate) columns: Vec<Column>,
    pub(crate) variable: String,
    pub(crate) decimal_comma: bool,
}

/// What is proved of the function across one column.
#[derive(Clone, Debug, Default)]
pub struct Column {
    /// They hold every real value, unless the column is in doubt.
    pub strokes: Vec<Stroke>,
    /// Whether some part of it has no bound, or only one that may be far too wide.
    pub is_in_doubt: bool,
}

/// A stretch of values. The ends of the vertical axis are at 0 and 1, and a stroke may reach past them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    /// Its lower end.
    pub low: f64,
    /// Its upper end.
    pub high: f64,
}

impl Stroke {
    /// Whether any of it lies on the vertical axis.
    pub fn is_in_view(&self) -> bool {
        self.high >= 0.0 && self.low <= 1.0
    }
}

/// What both pictures say of the columns that are in doubt.
const DOUBT: &str = "no close bound was proved here";

impl fmt::Display for Plot {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text(80, 20))
    }
}
