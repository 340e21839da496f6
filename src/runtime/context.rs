//! What every function is handed.

use std::cell::{Cell, RefCell};

use super::{Algorithms, ConstantStore, Interrupts, Outcome, Stop};
use crate::ball::{Bits, Complex, Real};

/// The surroundings of one computation.
#[derive(Debug)]
pub struct Context<'a> {
    /// Which algorithms may run.
    pub algorithms: Algorithms,
    /// The most bits that reducing an argument may take.
    pub max_extra: Bits,
    /// When to stop.
    pub interrupts: &'a Interrupts,
    pub(super) constants: &'a ConstantStore,
    /// The most bits that will be asked of each shared constant.
    pub(super) announced: [Cell<Bits>; 2],
    note: Cell<Option<&'static str>>,
    /// The last sine and cosine, since the other of the two is often wanted next.
    pub(super) last_turn: RefCell<Option<Turn>>,
}

/// cos + i sin at the midpoint of a ball, as well as that ball and precision need it.
#[derive(Debug)]
pub(super) struct Turn {
    pub(super) x: Real,
    pub(super) p: Bits,
    pub(super) value: Complex,
}

impl<'a> Context<'a> {
    /// A context with no limit on its precision.
    pub fn new(algorithms: Algorithms, constants: &'a ConstantStore, interrupts: &'a Interrupts) -> Self {
        Self {
            algorithms,
            max_extra: Bits::EXACT,
            interrupts,
            constants,
            announced: Default::default(),
            note: Cell::new(None),
            last_turn: RefCell::new(None),
        }
    }

    /// The same surroundings, with other algorithms.
    pub fn with_algorithms(&self, algorithms: Algorithms) -> Self {
        Self {
            max_extra: self.max_extra,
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

    /// Names the algorithm in use. The first name stands, since later ones belong to its parts.
    #[inline]
    pub fn note(&self, algorithm: &'static str) {
        self.note.set(self.note.get().or(Some(algorithm)));
    }

    /// The name noted since the last call.
    pub fn take_note(&self) -> Option<&'static str> {
        self.note.take()
    }

    /// Runs a preparation whose algorithm is not worth naming.
    pub fn aside<T>(&self, prepare: impl FnOnce() -> T) -> T {
        let note = self.note.get();
        let result = prepare();
        self.note.set(note);
        result
    }
}
