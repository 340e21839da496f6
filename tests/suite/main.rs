//! Tests of the command and the library as users meet them. They are one program, so that they link once.

mod analysis;
#[cfg(feature = "cli")]
mod cases;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod docs;
#[cfg(feature = "cli")]
mod each;
mod library;
mod limits;
#[cfg(all(feature = "cli", target_os = "linux"))]
mod memory;
#[cfg(feature = "cli")]
mod messages;
mod paper;
mod plans;
mod plots;
mod points;
mod properties;
mod random;
#[path = "../../src/ball/random_doubles.rs"]
mod random_doubles;
mod released;
#[cfg(all(feature = "cli", unix))]
mod repl;
#[cfg(feature = "cli")]
mod run;
#[cfg(feature = "cli")]
mod scripts;
#[cfg(all(feature = "cli", target_os = "linux"))]
mod signals;
mod special;
mod stages;
#[cfg(feature = "serde")]
mod stored;
#[cfg(all(feature = "cli", unix))]
mod terminal;
mod terms;
mod zeros;

use mpexpr::Rounding;
