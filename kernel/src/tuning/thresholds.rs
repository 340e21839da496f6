//! The thresholds. A row has those of the portable kernel, AVX2, AVX-512, AVX-512 with IFMA, NEON and WebAssembly.
//! `benches/tune` rewrites the ones for the kernels that a machine has.
//! The plain constants follow from the size of a cache or the price of a call, and serve every kernel.

use super::Tuned;

// Products. Times are in picoseconds, or for NEON in hundredths of an instruction, and only their ratios matter.

/// One limb by one limb in the schoolbook product.
pub static LIMB_PRODUCT_TIME: Tuned = Tuned::new([800, 520, 520, 520, 440, 4000]);
/// The same on a vector multiplier.
pub static VECTOR_PRODUCT_TIME: Tuned = Tuned::new([800, 310, 310, 110, 900, 4000]);
/// One point and one pass of the three complex transforms of a product.
pub static POINT_PASS_TIME: Tuned = Tuned::new([7200, 3100, 3100, 3600, 4800, 6500]);
/// The shorter operand from which Karatsuba's product is faster than the schoolbook's.
pub static KARATSUBA_LIMBS: Tuned = Tuned::new([24, 24, 24, 140, 24, 18]);
/// Radix conversion is quadratic up to this many limbs.
pub static RADIX_BASECASE_LIMBS: Tuned = Tuned::new([140, 82, 68, 68, 82, 68]);
/// A pass this long is worth a call into vector code.
pub const VECTOR_PASS_LIMBS: usize = 16;
/// The same for a sum or a difference.
pub const VECTOR_CHAIN_LIMBS: usize = 40;
/// A pass this short is not worth a call.
pub const PLAIN_PASS_LIMBS: usize = 10;
/// A shorter operand than this never takes a transform.
pub static TRANSFORM_LIMBS: Tuned = Tuned::new([42, 42, 42, 42, 42, 16]);
/// From this many limbs in a transform, one modulo primes is faster than a complex one.
pub static MODULAR_LIMBS: Tuned = Tuned::new([800000, 800000, 40000, 40000, 800000, 800000]);
/// The products of limbs that repay a vector multiplier's changes of base. NEON's takes twice the instructions of the scalar
/// rows, so it is left for a processor on which it has been timed.
pub static VECTOR_PRODUCTS: Tuned = Tuned::new([1700, 2400, 2400, 130, 4000000000, 1700]);
/// The IFMA product also needs a shorter operand of this many limbs.
pub const IFMA_ROW_LIMBS: usize = 3;
/// The same for the product in doubles.
pub const FUSED_ROW_LIMBS: usize = 20;
/// From this many limbs, an IFMA product is faster than an unrolled scalar one.
pub const IFMA_WHOLE_LIMBS: usize = 12;
/// A row of this many limbs is worth a call to run on two carry chains.
pub const CHAINED_ROW_LIMBS: usize = 7;
/// From this many limbs, a schoolbook square takes each product of two different limbs once.
pub const SQUARE_LIMBS: usize = 24;
/// A transform of at most this many points fits the first-level cache and runs level by level.
pub const LEAF_POINTS: usize = 2048;

// Quotients and roots.

/// The most bits of a reciprocal that take the schoolbook method.
pub static RECIPROCAL_BITS: Tuned = Tuned::new([16000, 7000, 7000, 3800, 12000, 3000]);
/// The same for a quotient.
pub static QUOTIENT_BITS: Tuned = Tuned::new([16000, 9000, 9000, 3400, 18000, 4400]);
/// The same for an inverse root.
pub static INVERSE_ROOT_BITS: Tuned = Tuned::new([6000, 4300, 5000, 2400, 9000, 2000]);
/// The same for a root.
pub static ROOT_BITS: Tuned = Tuned::new([64000, 24000, 24000, 8600, 42000, 8000]);
/// From this many limbs in both the divisor and the quotient, scaling them first is faster than guessing each limb.
pub static SCALED_DIVISION_LIMBS: Tuned = Tuned::new([18, 30, 30, 30, 18, 18]);
/// From this many limbs, a root with its remainder is found by halves too, and not a limb at a time.
pub static HALVED_ROOT_LIMBS: Tuned = Tuned::new([58, 48, 48, 24, 48, 48]);
/// A divisor of at most this many bits is faster by the schoolbook method, however long the quotient.
pub const SHORT_DIVISOR_BITS: u64 = 320;
/// From this many bits, a complex product saves a real one, which repays the extra sums.
pub const FEWER_PRODUCTS_BITS: u64 = 3000;
/// From this many bits, Newton's method for a complex root is faster than two real roots.
pub const COMPLEX_NEWTON_BITS: u64 = 2000;

// Elementary functions. A rotation is cos x + i sin x.

/// From this many bits, the bit-burst method beats halving for exp.
pub static BIT_BURST_EXP_BITS: Tuned = Tuned::new([8500, 10000, 12000, 17000, 10000, 10000]);
/// The same for a rotation.
pub static BIT_BURST_ROTATION_BITS: Tuned = Tuned::new([25000, 28000, 25000, 25000, 28000, 28000]);
/// The bit-burst method halves its argument to below 2 to minus this, since its first pieces would cost the most.
pub static BIT_BURST_HALVINGS: Tuned = Tuned::new([12, 29, 29, 29, 29, 29]);
/// It leaves the rest of its argument to one series once that has no more terms than this, for exp.
pub static EXP_TAIL_TERMS: Tuned = Tuned::new([200, 400, 480, 280, 400, 200]);
/// The same for a rotation.
pub static ROTATION_TAIL_TERMS: Tuned = Tuned::new([530, 750, 900, 530, 750, 530]);
/// From this many bits, binary splitting beats halving for an argument of one limb.
pub static SHORT_SPLITTING_BITS: Tuned = Tuned::new([6800, 4800, 5800, 13000, 4800, 4800]);
/// The halvings before the series of exp, as a percentage of the cube root of the bits.
pub static EXP_HALVINGS: Tuned = Tuned::new([50, 50, 71, 120, 50, 50]);
/// The same for a rotation.
pub static ROTATION_HALVINGS: Tuned = Tuned::new([56, 57, 67, 95, 57, 56]);
/// From this many terms, exp takes half as many of sinh and a square root.
pub static SINH_TERMS: Tuned = Tuned::new([67, 110, 39, 190, 110, 80]);
/// log and atan correct a result that has the bits over this.
pub static CORRECTION_ORDER: Tuned = Tuned::new([12, 9, 8, 24, 9, 12]);
/// The entries of a ladder, as a percentage of the square root of the bits.
pub static RUNGS: Tuned = Tuned::new([180, 150, 150, 170, 150, 180]);
/// Below this many bits, log and atan use a ladder directly, and not through exp or a sine.
pub static INVERSE_LADDER_BITS: Tuned = Tuned::new([120000, 670000, 670000, 670000, 480000, 120000]);
/// Up to this many bits, log and atan correct a double, and a first result costs next to nothing.
pub const CORRECT_A_DOUBLE_BITS: u64 = 1000;
/// The order k + 1 at which the paper's exp inverts log.
pub const INVERSION_ORDER: u64 = 16;
/// A table is built at the call that would have used it for this many times.
pub const WISHES_FOR_A_TABLE: u32 = 64;
/// The most bits in a table.
pub const TABLE_BITS: u64 = 1 << 28;
/// From this many bits, a sine and a cosine of one number share their work.
pub const SHARED_TURN_BITS: u64 = 1100;
/// From this many bits, a series for each small prime beats the general logarithm.
pub const PRIME_SERIES_BITS: u64 = 2000;
/// From this many terms, the splitting of a constant's series is faster with the small primes taken out.
pub const SMALL_PRIMES_TERMS: u64 = 10_000;
/// Those are the odd primes, and their powers, below this. It is at most 2¹⁵.
pub const SMALL_PRIME_POWERS: u64 = 256;
/// They are taken out of blocks that have up to this many linear factors in their numerators.
pub const SMALL_PRIMES_BLOCK: u64 = 384;

// Power series.

/// Up to this many terms in the shorter factor, a product of balls takes the schoolbook method.
pub const SCHOOLBOOK_TERMS: usize = 8;
/// Up to this many products of terms, the radii of a product are found in doubles.
pub const DOUBLE_PRODUCTS: usize = 2_000_000;

// One formula at many points.

/// Up to this many bits, a formula with parameters runs on its tape at one precision before it is planned.
pub const TAPE_BITS: u64 = 17_000;
/// The same for an expression that is evaluated once.
pub const SINGLE_USE_TAPE_BITS: u64 = 1100;
/// From this many limbs, a product on the stack looks for a factor of two limbs.
pub const SHORT_FACTOR_LIMBS: usize = 6;
/// From this many limbs, a quotient on the stack leaves out the low products.
pub const CUT_DIVISION_LIMBS: usize = 9;
/// Up to this many bits, digits come from one quadratic pass.
pub const QUICK_DIGITS_BITS: u64 = 9000;
/// The points that run side by side on balls of doubles. The registers of a long formula then fit the first-level cache.
pub const LANES: usize = 32;
/// A slice is shared between threads from this many steps of a tape in all, which take about a millisecond.
pub const THREADED_STEPS: usize = 400_000;
/// The steps that a thread takes at a time.
pub const STEPS_PER_TASK: usize = 20_000;

// Whole expressions.

/// From this many bits, a node's constants are announced before its pass.
pub const ANNOUNCED_BITS: u64 = 4000;
/// Threads start from this many bits.
pub const THREADED_BITS: u64 = 400_000;
/// Work on this many points or limbs is worth handing to another thread.
pub const PARALLEL_POINTS: usize = 8192;
/// From this many bits, the longest products of a splitting take turns, so that all threads share one working space.
pub const LEAN_BITS: u64 = 50_000_000;
/// A node that is counted at this many nanoseconds is worth a thread of its own.
pub const PARALLEL_NODE_WORK: u64 = 1_000_000;
/// A pass looks at this many nodes at a time for those that can run side by side.
pub const WAVE_NODES: usize = 32;

/// A gcd takes its steps by halves from this many bits, and below that two limbs at a time.
pub const HALF_GCD_BITS: u64 = 4096;
/// An exact quotient takes Newton's method once it and the divisor both have this many bits.
pub const NEWTON_DIVISION_BITS: u64 = 20_000;
