//! exp, log, sin, cos, atan and parts of Γ at a few limbs: in fixed point, with tables, and with no heap.
//!
//! The argument is reduced eight bits at a time by table, and a short series does the rest. Doubles only pick the
//! entries. Each function gives `None` where its absolute error would not leave `p` bits, and the general
//! algorithms take over.
//!
//! Errors are counted in units of the last of the n limbs. An entry, cut to n limbs, is off by under 2; a product by
//! a single limb by under 1; a [`Fraction::mul`](fraction::Fraction::mul) by under n; and a series by what [`series::horner`] says.

mod elementary;
mod fraction;
pub(crate) mod gamma;
mod of_floats;
pub(crate) mod on_stack;
mod series;
mod size;
mod tables;

pub(crate) use of_floats::{atan, exp, log, rotation, sine};
