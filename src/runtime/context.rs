//! What every function is handed.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use super::{Algorithms, ConstantStore, Interrupts, MemoryLimit, Outcome, Stop, Work, transform_bytes};
use crate::ball::{Bits, Mag, Real, Turn};

/// The surroundings of one computation.
#[derive(Debug)]
pub struct Context<'a> {
    /// Which algorithms may run.
    pub algorithms: Algorithms,
    /// The most bits that reducing an argument may take.
    pub max_extra: Bits,
    /// The most memory.
    pub memory: MemoryLimit,
    /// The bytes that the pass in hand is counted at, without the tables of its functions.
    pass_bytes: Cell<u64>,
    /// When to stop.
    pub interrupts: &'a Interrupts,
    pub(super) constants: &'a ConstantStore,
    /// The most bits that will be asked of each shared constant.
    pub(super) announced: [Cell<Bits>; 2],
    note: Cell<Option<&'static str>>,
    is_slow: Cell<bool>,
    /// The counted work of sums, integrals and their kin so far.
    work: Cell<Work>,
    /// The last sine and cosine, since the other of the two is often wanted next.
    pub(super) last_turn: RefCell<Option<LastTurn>>,
}

/// cos + i sin at the midpoint of a ball, as well as that ball and precision need it.
#[derive(Debug)]
pub(super) struct LastTurn {
    pub(super) x: Real,
    pub(super) p: Bits,
    pub(super) value: Arc<NearTurn>,
}

/// A turn, and how far its angle may be from the one that was asked for.
pub type NearTurn = (Turn, Mag);

impl<'a> Context<'a> {
    /// A context with no limit on its precision.
    pub fn new(algorithms: Algorithms, constants: &'a ConstantStore, interrupts: &'a Interrupts) -> Self {
        Self {
            algorithms,
            max_extra: Bits::EXACT,
            memory: MemoryLimit::default(),
            pass_bytes: Cell::new(0),
            interrupts,
            constants,
            announced: Default::default(),
            note: Cell::new(None),
            is_slow: Cell::new(false),
            work: Cell::default(),
            last_turn: RefCell::new(None),
        }
    }

    /// The same surroundings, with other algorithms.
    pub fn with_algorithms(&self, algorithms: Algorithms) -> Self {
        Self {
            max_extra: self.max_extra,
            memory: self.memory,
            pass_bytes: self.pass_bytes.clone(),
            announced: self.announced.clone(),
            ..Self::new(algorithms, self.constants, self.interrupts)
        }
    }

    /// See [`Interrupts::check`].
    #[inline]
    pub fn check(&self) -> Outcome<()> {
        self.interrupts.check()
    }

    /// Refuses `extra` bits if they are past the limit.
    pub fn allow(&self, extra: i64) -> Outcome<()> {
        if extra > self.max_extra.signed() { Err(Stop::NeedsBits(Bits(extra as u64))) } else { Ok(()) }
    }

    /// Refuses a pass that takes `bytes`.
    #[inline]
    pub fn admit_pass(&self, bytes: u64) -> Outcome<()> {
        self.admit(bytes.saturating_sub(self.pass_bytes.get()))?;
        self.pass_bytes.update(|known| known.max(bytes));
        Ok(())
    }

    /// Refuses to hold `count` real numbers of `p` bits, beside all that a pass is counted at.
    pub fn admit_numbers(&self, count: u64, p: Bits) -> Outcome<()> {
        // An allocator leaves gaps of up to a quarter between numbers of different lengths.
        self.admit(count.saturating_mul(size_of::<Real>() as u64 + p.0 / 8) / 4 * 5)
    }

    /// Refuses `bytes`, and the working space for products of numbers of so many `bits`.
    pub fn admit_with_products(&self, bytes: u64, bits: Bits) -> Outcome<()> {
        self.admit(bytes.saturating_add(transform_bytes(bits)))
    }

    /// Refuses `bytes` more. Constants from earlier work give way first.
    #[inline]
    pub fn admit(&self, bytes: u64) -> Outcome<()> {
        let bytes = bytes.saturating_add(self.pass_bytes.get());
        self.interrupts.check_size(bytes)?;
        self.memory.admit(bytes.saturating_add(self.constants.bytes())).or_else(|_| {
            self.memory.admit(bytes)?;
            self.constants.clear();
            Ok(())
        })
    }

    /// Names the algorithm in use. The first name stands, since later ones belong to its parts.
    #[inline]
    pub fn note(&self, algorithm: &'static str) {
        self.note.set(self.note.get().or(Some(algorithm)));
    }

    /// The name noted since the last call.
    pub fn take_note(&self) -> Option<&'static str> {
        self.note.take()
    }

    /// Says that the time of the algorithm in use grows faster than the square of the bits.
    pub fn note_slowness(&self) {
        self.is_slow.set(true);
    }

    /// Whether that has been said since the last call.
    pub fn take_slowness(&self) -> bool {
        self.is_slow.take()
    }

    /// Counts some work.
    pub fn spend(&self, work: Work) {
        self.work.update(|so_far| so_far + work);
    }

    /// All the work that has been counted.
    pub fn spent(&self) -> Work {
        self.work.get()
    }

    /// Runs a preparation whose algorithm is not worth naming.
    pub fn aside<T>(&self, prepare: impl FnOnce() -> T) -> T {
        let note = self.note.get();
        let result = prepare();
        self.note.set(note);
        result
    }
}
