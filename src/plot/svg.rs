//! A plot in SVG. Each part has a class, so that a page can give it other colours.

use svg::Document;
use svg::node::element::{Group, Path, Rectangle, Text, Title};

use super::axis::Ticks;
use super::{DOUBT, Plot, Stroke};

/// Lengths are in pixels.
const FONT_SIZE: f64 = 13.0;
/// About the width of a digit.
const CHARACTER: f64 = 7.5;
/// The room above the frame for the title, and below it for the labels and the name of the axis.
const ABOVE: f64 = 34.0;
const BELOW: f64 = 46.0;
const LEAST_TICK_GAP: f64 = 36.0;
const LINE_WIDTH: f64 = 1.8;
/// A stroke with no other this near is drawn as a dot of this width.
const DOT_WIDTH: f64 = 5.0;

const INK: &str = "#333a45";

/// The rectangle between the axes.
struct Frame {
    left: f64,
    width: f64,
    height: f64,
}

impl Frame {
    fn x(&self, place: f64) -> f64 {
        self.left + place * self.width
    }

    fn y(&self, place: f64) -> f64 {
        ABOVE + (1.0 - place.clamp(0.0, 1.0)) * self.height
    }

    /// The data of a path for an upright line.
    fn upright(&self, place: f64, Stroke { low, high }: Stroke) -> String {
        format!("M{:.2} {:.2}V{:.2}", self.x(place), self.y(low), self.y(high))
    }

    /// The same for a level line across the frame.
    fn level(&self, place: f64) -> String {
        format!("M{:.2} {:.2}H{:.2}", self.x(0.0), self.y(place), self.x(1.0))
    }
}

/// From the bottom of the frame to its top.
const FULL: Stroke = Stroke { low: 0.0, high: 1.0 };

impl Plot {
    /// The picture as an SVG document of `width` by `height` pixels, under a `title`. That may be any text.
    pub fn svg(&self, title: &str, width: u32, height: u32) -> String {
        let (width, height) = (f64::from(width.clamp(240, 8192)), f64::from(height.clamp(160, 8192)));
        let inner_height = height - ABOVE - BELOW;
        let y_ticks =
            self.vertical.ticks((inner_height / LEAST_TICK_GAP).min(10.0) as u32, self.decimal_comma);
        let left = (y_ticks.widest() as f64 * CHARACTER + 16.0).min(width / 2.0).round();
        let x_ticks = self.horizontal_ticks((width - left - 40.0) / CHARACTER);
        let right = (x_ticks.widest() as f64 * CHARACTER / 2.0 + 4.0).clamp(16.0, width / 4.0).round();
        let frame = Frame { left, width: width - left - right, height: inner_height };

        let heading =
            y_ticks.shift.as_ref().map_or(title.to_owned(), |shift| format!("{title}, as y{shift}"));
        let paper = Rectangle::new().set("class", "paper").set("fill", "white");
        let mut document = Document::new()
            .set("width", width)
            .set("height", height)
            .set("viewBox", (0, 0, width, height))
            .set("role", "img")
            .set("font-family", "system-ui, sans-serif")
            .set("font-size", FONT_SIZE)
            .add(Title::new(one_line(title, usize::MAX)))
            .add(paper.set("width", width).set("height", height));
        let background = self.background(&frame, &x_ticks, &y_ticks);
        for path in background.into_iter().chain(self.graph(&frame)).chain([self.doubts(&frame)]).flatten() {
            document = document.add(path);
        }
        document.add(self.lettering(&frame, &heading, &x_ticks, &y_ticks)).to_string()
    }

    /// The middle of the column at `index`, with the ends of the axis at 0 and 1.
    fn column_middle(&self, index: usize) -> f64 {
        (index as f64 + 0.5) / self.columns.len() as f64
    }

    fn column_width(&self, frame: &Frame) -> f64 {
        frame.width / self.columns.len() as f64
    }

    /// The grid and the axes.
    fn background(&self, frame: &Frame, x_ticks: &Ticks, y_ticks: &Ticks) -> [Option<Path>; 2] {
        let uprights = x_ticks.iter().map(|(place, _)| frame.upright(place, FULL));
        let levels = y_ticks.iter().map(|(place, _)| frame.level(place));

        let zero = |ticks: &Ticks| {
            let tick = ticks.iter().find(|(_, label)| *label == "0" && ticks.shift.is_none());
            tick.map(|(place, _)| place)
        };
        let through_zero =
            [zero(x_ticks).map(|x| frame.upright(x, FULL)), zero(y_ticks).map(|y| frame.level(y))];
        let axes = [frame.upright(0.0, FULL), frame.level(0.0)]
            .into_iter()
            .chain(through_zero.into_iter().flatten());
        [
            path("grid", "#e6e9ee", 1.0, uprights.chain(levels).collect()),
            path("axis", "#98a1ae", 1.0, axes.collect()),
        ]
    }

    /// A shade over the columns that are in doubt. It lies above the graph, which may fill them.
    fn doubts(&self, frame: &Frame) -> Option<Path> {
        let in_doubt = self.columns.iter().enumerate().filter(|(_, column)| column.is_in_doubt);
        let lines = in_doubt.map(|(index, _)| frame.upright(self.column_middle(index), FULL));
        let shade = path("doubt", "#ffb454", self.column_width(frame) + 2.0, lines.collect());
        shade.map(|shade| shade.set("stroke-opacity", 0.7))
    }

    /// Each stroke as an upright line with round ends. One that stands alone gets a wider line, to be seen.
    fn graph(&self, frame: &Frame) -> [Option<Path>; 2] {
        let (mut joined, mut alone) = (String::new(), String::new());
        for (index, column) in self.columns.iter().enumerate() {
            for &stroke in column.strokes.iter().filter(|stroke| stroke.is_in_view()) {
                let is_alone = self.stands_alone(index, stroke, DOT_WIDTH / frame.height);
                *(if is_alone { &mut alone } else { &mut joined }) +=
                    &frame.upright(self.column_middle(index), stroke);
            }
        }
        let line_width = LINE_WIDTH.max(self.column_width(frame) * 1.25);
        [(joined, line_width), (alone, DOT_WIDTH.max(line_width))].map(|(data, width)| {
            path("graph", "#1f5fd0", width, data).map(|it| it.set("stroke-linecap", "round"))
        })
    }

    /// Whether a stroke is shorter than `distance`, and no line in the columns beside it comes that near.
    fn stands_alone(&self, index: usize, stroke: Stroke, distance: f64) -> bool {
        let is_near =
            |other: &Stroke| other.low < stroke.high + distance && stroke.low < other.high + distance;
        // A point on the edge between two columns lies in both, so one near neighbour does not make a line.
        let neighbours = (index.saturating_sub(2)..=index + 2).filter(|&other| other != index);
        let near = neighbours
            .filter_map(|other| self.columns.get(other))
            .filter(|it| it.strokes.iter().any(is_near));
        stroke.high - stroke.low < distance && near.count() < 2 && !self.columns[index].is_in_doubt
    }

    /// The heading, the labels of the ticks, the name of the horizontal axis and the remark on doubts.
    fn lettering(&self, frame: &Frame, heading: &str, x_ticks: &Ticks, y_ticks: &Ticks) -> Group {
        let (bottom, room) = (frame.y(0.0), (frame.width / CHARACTER) as usize);
        let mut name = format!("{}{}", self.variable, x_ticks.shift.as_deref().unwrap_or_default());
        if self.columns.iter().any(|column| column.is_in_doubt) {
            name += &format!(" (shaded: {DOUBT})");
        }
        let mut texts = vec![
            text(&one_line(heading, room), frame.x(0.5), ABOVE - 13.0, "middle").set("font-weight", 600),
            text(&one_line(&name, usize::MAX), frame.x(0.5), bottom + 38.0, "middle"),
        ];
        texts.extend(
            x_ticks.iter().map(|(place, label)| text(label, frame.x(place), bottom + 19.0, "middle")),
        );
        texts.extend(
            y_ticks.iter().map(|(place, label)| text(label, frame.left - 8.0, frame.y(place) + 4.5, "end")),
        );
        texts.into_iter().fold(Group::new().set("class", "lettering").set("fill", INK), Group::add)
    }
}

/// Lines of one colour and width, if there are any.
fn path(class: &str, colour: &str, width: f64, data: String) -> Option<Path> {
    let styled =
        Path::new().set("class", class).set("stroke", colour).set("stroke-width", format!("{width:.2}"));
    (!data.is_empty()).then(|| styled.set("fill", "none").set("d", data))
}

fn text(content: &str, x: f64, y: f64, anchor: &str) -> Text {
    Text::new(content).set("x", format!("{x:.1}")).set("y", format!("{y:.1}")).set("text-anchor", anchor)
}

/// `text` in at most `room` characters, with its middle left out, and with a space for each character that XML forbids.
fn one_line(text: &str, room: usize) -> String {
    let allowed = |c: char| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c };
    let characters: Vec<char> = text.chars().map(allowed).collect();
    if characters.len() <= room {
        return String::from_iter(characters);
    }
    let (head, tail) =
        (&characters[..room / 2], &characters[characters.len() - room.saturating_sub(1) / 2..]);
    format!("{}…{}", String::from_iter(head), String::from_iter(tail))
}
