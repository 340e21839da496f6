//! The special functions. Of these the paper has only the AGM and the elliptic integrals, so in the others
//! `--algorithms` changes only the elementary functions inside them.

pub mod agm;
pub mod bernoulli;
pub mod elliptic;
pub mod erf;
pub mod factorial;
pub mod gamma;
mod hypergeometric;
pub mod lambert;
mod power_sum;
mod rising;
#[cfg(test)]
mod tests;
pub mod zeta;
