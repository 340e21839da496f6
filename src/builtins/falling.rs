//! Exact falling factorials, which factorials, binomials and Γ share.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::ball::Bits;
use crate::exact::{Algebra, NoProof, Number, Proof, SizeLimit};

/// x(x − 1)…(x − count + 1), if that is within the size limit.
pub(super) fn falling(algebra: &mut Algebra, x: &Number, count: &BigInt) -> Proof<Number> {
    fn product(x: &Number, start: u64, end: u64, limit: SizeLimit) -> Option<Number> {
        match end - start {
            0 => Some(1.into()),
            1 => x.add(&Number::from(start).negated(), limit),
            _ => product(x, start, start.midpoint(end), limit)?
                .mul(&product(x, start.midpoint(end), end, limit)?, limit),
        }
    }
    let count = count.to_u64().ok_or(NoProof::Unproved)?;
    algebra
        .size_limit
        .holds(count.saturating_mul(x.size().saturating_sub(4).max(Bits(count).log2()) * 7 / 8 + 1))
        .ok_or(NoProof::Unproved)?;
    algebra.spend(count / 4)?;
    product(x, 0, count, algebra.size_limit).ok_or(NoProof::Unproved)
}
