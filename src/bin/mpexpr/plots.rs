//! Where a plot goes: to the terminal as text, or to a file as SVG.

use std::path::PathBuf;

use mpexpr::Plot;
use terminal_size::{Height, Width};

use crate::diagnostic::{Diagnostic, Exit, Place};
use crate::files;
use crate::session::{Mode, Session};

/// The most columns and lines of a plot in a terminal.
const LARGEST_TEXT: (u16, u16) = (100, 24);
/// The lines of a terminal that are left for the input and the next prompt.
const SPARE_LINES: u16 = 3;
const SVG_PIXELS: (u32, u32) = (720, 440);

/// The file that `--svg` names.
pub struct SvgFile {
    path: PathBuf,
    has_a_plot: bool,
}

impl SvgFile {
    pub fn new(path: PathBuf) -> Self {
        Self { path, has_a_plot: false }
    }
}

/// The plot at a size that fits the terminal, or at the usual one if standard output is no terminal.
pub fn text(plot: &Plot) -> String {
    match terminal_size::terminal_size_of(std::io::stdout()) {
        Some((Width(columns), Height(lines))) => {
            let height = lines.saturating_sub(SPARE_LINES).min(LARGEST_TEXT.1);
            plot.text(columns.min(LARGEST_TEXT.0).into(), height.into())
        }
        None => plot.to_string(),
    }
}

/// The plot as SVG, with its statement for a title.
pub fn svg(plot: &Plot, input: &str) -> String {
    plot.svg(input, SVG_PIXELS.0, SVG_PIXELS.1)
}

impl Session {
    /// Writes a plot where `--svg` says. Returns whether that option is given.
    pub fn save_svg(&mut self, plot: &Plot, input: &str) -> bool {
        let Some(file) = &mut self.svg else { return false };
        file.has_a_plot = true;
        let picture = svg(plot, input);
        if file.path.as_os_str() == "-" {
            self.tell(&picture);
        } else if let Err(diagnostic) = files::write(&file.path, &format!("{picture}\n")) {
            self.report(&diagnostic, Place::NOWHERE);
        }
        true
    }

    /// Complains if all went well and yet `--svg` had nothing to draw.
    pub fn check_svg(&mut self) {
        let is_unused = self.svg.as_ref().is_some_and(|file| !file.has_a_plot);
        if is_unused && self.mode != Mode::Repl && self.exit() == Exit::Proved {
            let diagnostic =
                Diagnostic::usage("--svg has no plot to draw").with_help("write plot(f, x, a, b)");
            self.report(&diagnostic, Place::NOWHERE);
        }
    }
}
