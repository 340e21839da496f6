//! A plot in Braille characters, each of which holds two dots across and four down.

use std::ops::RangeInclusive;

use super::axis::Ticks;
use super::{DOUBT, Plot};

const DOTS_ACROSS: usize = 2;
const DOTS_DOWN: usize = 4;
/// The character with no dots, and the bit that each dot adds to it, by its column and its row from the bottom.
const BLANK: u32 = 0x2800;
const DOT_BITS: [[u8; DOTS_DOWN]; DOTS_ACROSS] = [[0x40, 0x04, 0x02, 0x01], [0x80, 0x20, 0x10, 0x08]];
/// The lines under the graph: the axis, its labels and its name.
const LINES_BELOW: usize = 3;

/// An axis in cells of one character. Each gap between ticks takes a whole number of cells, so that all look alike.
struct Ruler {
    /// The dots of one cell.
    cell: usize,
    /// The dots to the length of the axis.
    scale: f64,
    /// Where the axis starts, in dots.
    offset: f64,
    cells: usize,
}

impl Ruler {
    /// It takes at most `room` cells, unless that is too few to keep the ticks apart.
    fn new(ticks: &Ticks, room: usize, cell: usize) -> Self {
        let cells_per_gap = (ticks.gap * (room - 2) as f64).floor().max(1.0);
        let scale = cells_per_gap * cell as f64 / ticks.gap;
        // Each tick lies in the middle of a dot, so a constant at a tick is one dot thick.
        let within_cell = (cell / 2) as f64 + 0.5;
        let offset = (within_cell - ticks.first * scale).rem_euclid(cell as f64);
        Self { cell, scale, offset, cells: ((offset + scale) / cell as f64) as usize + 1 }
    }

    fn dot_at(&self, place: f64) -> f64 {
        (self.offset + place * self.scale).floor()
    }

    fn cell_at(&self, place: f64) -> usize {
        (self.dot_at(place) as usize / self.cell).min(self.cells - 1)
    }

    /// The dots that a stretch of the axis touches. There are none if it lies outside the cells.
    fn dots(&self, low: f64, high: f64) -> RangeInclusive<i64> {
        let last = (self.cells * self.cell) as i64 - 1;
        (self.dot_at(low) as i64).max(0)..=(self.dot_at(high) as i64).min(last)
    }
}

impl Plot {
    /// The picture in at most `width` columns and `height` lines, with Braille dots for the graph. It takes a little more
    /// if its labels would not fit, or if it needs a remark.
    pub fn text(&self, width: usize, height: usize) -> String {
        let rows = height.clamp(8, 200) - LINES_BELOW;
        let y_ticks = self.vertical.ticks((rows as u32 - 2) / 2, self.decimal_comma);
        let margin = y_ticks.widest();
        let room = width.min(400).saturating_sub(margin + 2).max(16);
        let x_ticks = self.horizontal_ticks((room - 2) as f64);
        let across = Ruler::new(&x_ticks, room, DOTS_ACROSS);
        let up = Ruler::new(&y_ticks, rows, DOTS_DOWN);

        let mut lines = Vec::from_iter(y_ticks.shift.as_ref().map(|shift| format!("y{shift}")));
        for (row, dots) in self.braille(&across, &up).iter().enumerate().rev() {
            let tick = y_ticks.iter().find(|&(place, _)| up.cell_at(place) == row);
            let (label, edge) = tick.map_or(("", '│'), |(_, label)| (label, '┤'));
            lines.push(format!("{label:>margin$} {edge}{dots}"));
        }
        let indent = margin + 2;
        lines.push(format!("{:margin$} └{}", "", self.axis_line(&x_ticks, &across)));
        lines.push(label_line(&x_ticks, &across, indent));
        let name = format!("{}{}", self.variable, x_ticks.shift.as_deref().unwrap_or_default());
        lines.push(format!("{:indent$}{name:^length$}", "", length = across.cells));
        if self.columns.iter().any(|column| column.is_in_doubt) {
            lines.push(format!("? {DOUBT}"));
        }
        lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n")
    }

    /// The ends of the column at `index`, with those of the axis at 0 and 1.
    fn column_ends(&self, index: usize) -> [f64; 2] {
        [index, index + 1].map(|edge| edge as f64 / self.columns.len() as f64)
    }

    /// The rows of the graph, from the bottom. A dot is set if any stroke of any column touches it.
    fn braille(&self, across: &Ruler, up: &Ruler) -> Vec<String> {
        let mut cells = vec![vec![0u8; across.cells]; up.cells];
        for (index, column) in self.columns.iter().enumerate() {
            let [left, right] = self.column_ends(index);
            for x in across.dots(left, right).map(|x| x as usize) {
                for y in column.strokes.iter().flat_map(|it| up.dots(it.low, it.high)).map(|y| y as usize) {
                    cells[y / DOTS_DOWN][x / DOTS_ACROSS] |= DOT_BITS[x % DOTS_ACROSS][y % DOTS_DOWN];
                }
            }
        }
        let character =
            |&bits: &u8| char::from_u32(BLANK + u32::from(bits)).filter(|_| bits != 0).unwrap_or(' ');
        cells.iter().map(|row| row.iter().map(character).collect()).collect()
    }

    /// The horizontal axis, with its ticks and with a `?` under each column that is in doubt.
    fn axis_line(&self, ticks: &Ticks, across: &Ruler) -> String {
        let mut line = vec!['─'; across.cells];
        for (place, _) in ticks.iter() {
            line[across.cell_at(place)] = '┬';
        }
        for (index, _) in self.columns.iter().enumerate().filter(|(_, column)| column.is_in_doubt) {
            for end in self.column_ends(index) {
                line[across.cell_at(end)] = '?';
            }
        }
        line.into_iter().collect()
    }
}

/// Each label under the middle of its tick, or further left if it would reach past the axis.
fn label_line(ticks: &Ticks, across: &Ruler, indent: usize) -> String {
    let mut line = String::new();
    for (place, label) in ticks.iter() {
        let centred = (indent + across.cell_at(place)).saturating_sub(label.len() / 2);
        let start = centred.min((indent + across.cells).saturating_sub(label.len()));
        let spaces = start.saturating_sub(line.len()).max(usize::from(!line.is_empty()));
        line += &" ".repeat(spaces);
        line += label;
    }
    line
}
