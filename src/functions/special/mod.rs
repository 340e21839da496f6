//! The special functions. Of these the paper has only the AGM and the complete elliptic integrals, so in the others
//! `--algorithms` changes only the elementary functions inside them.

pub mod agm;
pub mod airy;
pub mod bernoulli;
mod bernoulli_sum;
pub mod bessel;
pub mod confluent;
pub mod digamma;
pub mod elliptic;
pub mod erf;
mod even_polynomial;
pub mod factorial;
pub mod fibonacci;
pub mod fresnel;
pub mod gamma;
pub mod gamma_of_operand;
mod gamma_table;
pub mod gauss;
pub mod hurwitz;
pub mod incomplete_beta;
pub mod incomplete_elliptic;
pub mod incomplete_gamma;
pub mod integrals;
pub mod inverse_erf;
pub mod lambert;
pub mod legendre;
pub mod legendre_nodes;
pub mod polylog;
mod power_sum;
mod riemann_siegel;
pub mod rising;
#[cfg(test)]
mod tests;
pub mod zeta;
pub mod zeta_of_integer;
mod zeta_values;
