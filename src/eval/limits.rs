//! The limits on precision and memory.

use crate::ball::Bits;
use crate::error::{Error, ErrorKind};
use crate::graph::Program;
use crate::kernel::threads;
use crate::plan::{self, Assignment};
use crate::runtime::{Context, MemoryLimit, Stop};

/// The highest precision. A 32-bit machine cannot address the numbers that the usual one takes.
const MAX_PRECISION: Bits = Bits(if usize::BITS < 64 { 1 << 28 } else { 1 << 32 });
/// The extra bits that may be known in advance to be needed.
const KNOWN_EXTRA: Bits = Bits(100_000_000);

/// How far an evaluation may go.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// The extra bits, known in advance or searched for.
    pub max_bits: Option<Bits>,
    /// The memory.
    pub memory: MemoryLimit,
    /// The threads, if not one for each core.
    pub threads: Option<usize>,
}

impl Limits {
    /// The most extra bits that may be known in advance to be needed.
    pub fn max_extra(self) -> Bits {
        self.max_bits.unwrap_or(KNOWN_EXTRA).min(MAX_PRECISION)
    }

    /// How many threads there are the cores and the memory for, if the work takes `bytes` on one.
    pub fn thread_count(self, bytes: u64) -> usize {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        self.memory.threads(self.threads.map_or(cores, |most| most.min(cores)), bytes)
    }

    /// Refuses a result that is too long.
    pub fn admit_target(self, target: Bits) -> Result<(), Error> {
        if target > MAX_PRECISION + 64 {
            let most = MAX_PRECISION.0.ilog2();
            return Err(Error::new(
                ErrorKind::Limit,
                format!("the precision is past its limit of 2^{most} bits"),
            ));
        }
        Ok(self.memory.admit(target.0)?)
    }

    /// Refuses a pass that takes too many bits or too much memory.
    pub(super) fn admit(
        self,
        program: &Program,
        assignments: &[Option<Assignment>],
        target: Bits,
        context: &Context,
    ) -> Result<(), Error> {
        // Guard bits are not what the limit is about.
        const SLACK: u64 = 256;
        let highest = assignments
            .iter()
            .enumerate()
            .filter_map(|(id, assignment)| Some((assignment.as_ref()?.bits, id)))
            .max();
        if let Some((bits, id)) = highest.filter(|(bits, _)| bits.0 > target.0 + self.max_extra().0 + SLACK) {
            let blamed = assignments[id].and_then(|assignment| assignment.asker).unwrap_or(id);
            return Err(
                Error::from(Stop::NeedsBits(Bits(bits.0 - target.0))).at(program.nodes[blamed].span.clone())
            );
        }
        let bytes = plan::memory(program, assignments).saturating_mul(MemoryLimit::growth(threads::count()));
        Ok(context.admit_pass(bytes)?)
    }
}
