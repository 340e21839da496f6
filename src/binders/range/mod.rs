//! What the binders share that look at their function on a whole range: sums, integrals, limits, lists of zeros and plots.

mod ending;
mod extent;
mod for_plots;
mod germs;
mod identities;
mod line;
mod locate;
mod meter;
mod moving;
mod parity;
mod path;
mod role;
mod sampler;
mod split;
mod survey;
mod trouble;

pub(super) use ending::{Ending, Opened, explained};
pub(super) use extent::Extent;
pub(super) use germs::{Approach, Point};
pub use identities::all_identities;
pub(super) use line::Line;
pub(super) use locate::Crossing;
pub(super) use meter::{Meter, evaluation_work};
pub(super) use moving::series_by_values;
pub(super) use parity::is_odd;
pub(super) use path::{Path, Substituted};
pub(super) use role::Role;
pub(super) use sampler::{Run, Sampler};
pub(super) use survey::{Branches, Look, Survey};
pub(super) use trouble::{Attempt, Trouble, short_text};
#[cfg(test)]
mod tests;
