//! The limits on precision and memory.

use std::sync::OnceLock;

use crate::ball::Bits;
use crate::error::{Error, ErrorKind};
use crate::graph::Program;
use crate::plan::{self, Assignment};
use crate::runtime::Stop;

/// The highest precision. A 32-bit machine cannot address the numbers that the usual one takes.
const MAX_PRECISION: Bits = Bits(if usize::BITS < 64 { 1 << 28 } else { 1 << 32 });
/// The extra bits that may be known in advance to be needed.
const KNOWN_EXTRA: Bits = Bits(100_000_000);
/// Below this many bytes, the machine is not asked what it has.
const SURELY_AVAILABLE: u64 = 64 << 20;

/// How far an evaluation may go.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// The extra bits, known in advance or searched for.
    pub max_bits: Option<Bits>,
    /// The bytes of memory, in place of the machine's.
    pub max_memory: Option<u64>,
}

impl Limits {
    /// The most extra bits that may be known in advance to be needed.
    pub fn max_extra(self) -> Bits {
        self.max_bits.unwrap_or(KNOWN_EXTRA).min(MAX_PRECISION)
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
        self.admit_bytes(target.0)
    }

    /// Refuses work that takes too much memory.
    pub fn admit_bytes(self, bytes: u64) -> Result<(), Error> {
        match self.max_memory.or_else(|| (bytes > SURELY_AVAILABLE).then(machine_memory)?) {
            Some(most) if bytes > most => {
                let [needed, most] = [bytes, most].map(|bytes| format!("{:.1} MB", bytes as f64 / 1e6));
                let message = format!("this needs about {needed} of memory, and the limit is {most}");
                Err(Error::new(ErrorKind::Limit, message).with_help("--max-memory sets the limit"))
            }
            _ => Ok(()),
        }
    }

    /// Refuses a pass that takes too many bits or too much memory.
    pub(super) fn admit(
        self,
        program: &Program,
        assignments: &[Option<Assignment>],
        target: Bits,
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
        self.admit_bytes(plan::memory(program, assignments))
    }
}

/// The least of the machine's memory, its control group's and the process's address space, where Linux tells.
fn machine_memory() -> Option<u64> {
    static MEMORY: OnceLock<Option<u64>> = OnceLock::new();
    let number_after = |path: &str, label: &str| {
        std::fs::read_to_string(path)
            .ok()?
            .split_once(label)?
            .1
            .split_whitespace()
            .next()?
            .parse::<u64>()
            .ok()
    };
    *MEMORY.get_or_init(|| {
        let installed = number_after("/proc/meminfo", "MemTotal:").map(|kilobytes| kilobytes << 10);
        let group = number_after("/sys/fs/cgroup/memory.max", "");
        [installed, group, number_after("/proc/self/limits", "Max address space")].into_iter().flatten().min()
    })
}
