//! The two sets of algorithms.

/// Which algorithms an evaluation may use. The digits are the same either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Algorithms {
    /// The fastest for each node.
    #[default]
    Auto,
    /// Those of Brent's 1975 paper, at every node that has one.
    Brent,
}
