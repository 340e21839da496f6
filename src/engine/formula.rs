//! A compiled formula, and its runs at one precision.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use smallvec::SmallVec;

use super::input::Input;
use super::lanes::OnePoint;
use super::long::Long;
use super::lower::lower;
use super::stack::OnStack;
use crate::ball::{Bits, Real, RealRef, StackBall};
use crate::builtins::Builtin;
use crate::eval::Settings;
use crate::graph::{Op, Program};
use crate::runtime::Algorithms;
use crate::tape::Tape;
use crate::tuning;

/// A run has this many bits more than its result, so that after a little cancellation one in thousands fails to round.
const GUARD: u64 = 24;
/// The bits of a ball on the stack that its functions do not fill.
pub(super) const SLACK: u64 = 12;
/// The most runs of a tape for one point.
const TRIES: usize = 4;
/// Where this many bits cancel, the value is often a short number and a tiny rest, so zeros or nines follow its digits. One
/// more run sees past those, and costs far less than the exact layer.
const CANCELLED_BITS: i64 = 64;
/// A run on a tape takes less memory than this, in bytes.
const TAPE_BYTES: u64 = 16 << 20;

/// Takes the ball of a run where it lies. It is not called if the run was interrupted.
type Look<'a> = &'a mut dyn FnMut(RealRef);

/// Which stages may run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stages {
    /// Each in turn.
    All,
    /// Only the planner and the exact layer.
    Planner,
}

impl Stages {
    /// A tape records no plan and takes no choice of algorithms, so settings that ask for either rule it out. So does a low
    /// limit on memory.
    pub fn allowed_by(settings: &Settings) -> Self {
        let has_room = settings.limits.memory.given.is_none_or(|bytes| bytes >= TAPE_BYTES);
        let is_plain =
            settings.planned && !settings.record && settings.context.algorithms == Algorithms::Auto;
        if is_plain && has_room { Self::All } else { Self::Planner }
    }
}

/// The precisions of the runs of a tape for one point.
#[derive(Clone, Copy)]
pub(super) struct Climb {
    /// That of the result.
    pub(super) wanted: Bits,
    /// That of the first run.
    pub(super) first: Bits,
    /// Below this, a narrow ball that does not round gets another run. Its value is more likely near a tie than on one.
    pub(super) patience: Bits,
}

/// A program that is ready to run at many points. Threads may share it.
#[derive(Debug)]
pub struct Formula {
    pub(super) program: Arc<Program>,
    pub(super) tape: Option<Tape>,
    /// The most bits for a run of the tape.
    most_bits: Bits,
    /// The bits that the last point lost beyond the guard, which the next one is likely to lose too.
    lost_bits: AtomicU64,
    pub(super) constants: Constants,
}

/// What does not depend on the point, for each kind of ball that has been used.
#[derive(Debug, Default)]
pub(super) struct Constants {
    pub(super) pairs: OnceLock<Vec<OnePoint>>,
    pub(super) two_limbs: OnceLock<Vec<StackBall<2>>>,
    pub(super) three_limbs: OnceLock<Vec<StackBall<3>>>,
    pub(super) four_limbs: OnceLock<Vec<StackBall<4>>>,
    pub(super) five_limbs: OnceLock<Vec<StackBall<5>>>,
    pub(super) six_limbs: OnceLock<Vec<StackBall<6>>>,
    pub(super) nine_limbs: OnceLock<Vec<StackBall<9>>>,
    pub(super) seventeen_limbs: OnceLock<Vec<StackBall<17>>>,
    /// At the highest precision yet, which serves all lower ones.
    long: RwLock<(Bits, Vec<Real>)>,
}

/// Evaluates `$on_stack` with the constants of the shortest balls on the stack that have `$p` bits, or else `$otherwise`.
macro_rules! with_limbs {
    ($formula:expr, $p:expr, |$kept:ident| $on_stack:expr, $otherwise:expr) => {
        with_limbs!(
            $formula, $p, $kept, $on_stack, $otherwise,
            0..=2 => two_limbs, 3 => three_limbs, 4 => four_limbs, 5 => five_limbs, 6 => six_limbs, 7..=9 => nine_limbs,
            16..=17 => seventeen_limbs
        )
    };
    ($formula:expr, $p:expr, $kept:ident, $on_stack:expr, $otherwise:expr, $($limbs:pat => $field:ident),*) => {
        match ($p.0 + $crate::engine::formula::SLACK).div_ceil(64) {
            $($limbs => {
                let $kept = &$formula.constants.$field;
                $on_stack
            })*
            _ => $otherwise,
        }
    };
}
pub(super) use with_limbs;

impl Formula {
    /// Compiles a program of `parameters` arguments.
    pub fn new(program: Arc<Program>, parameters: usize) -> Self {
        // What runs once has nothing to gain from a tape but its low overhead, and must not do costly work twice.
        let is_cheap = |op: &Op| op.cost() <= Builtin::ELEMENTARY_COST;
        let is_worth = parameters > 0 || program.nodes.iter().all(|node| is_cheap(&node.op));
        let tape = is_worth.then(|| lower(&program, parameters)).flatten();
        let most_bits = Bits(if parameters > 0 { tuning::TAPE_BITS } else { tuning::SINGLE_USE_TAPE_BITS });
        Self { program, tape, most_bits, lost_bits: AtomicU64::new(0), constants: Constants::default() }
    }

    /// What it computes.
    pub fn program(&self) -> &Arc<Program> {
        &self.program
    }

    /// The tape, if there is one and the settings let it run.
    #[inline]
    pub(super) fn allowed_tape(&self, settings: &Settings) -> Option<&Tape> {
        self.tape.as_ref().filter(|_| Stages::allowed_by(settings) == Stages::All)
    }

    /// What `accept` makes of a ball from the tape, for a result of `bits` bits. `None` hands the point on to the planner.
    #[inline]
    pub fn quickly<T>(
        &self,
        inputs: &[Input],
        bits: Bits,
        settings: &Settings,
        mut accept: impl FnMut(RealRef) -> Option<T>,
    ) -> Option<T> {
        let expected = self.lost_bits.load(Ordering::Relaxed);
        let climb = Climb { wanted: bits, first: bits + GUARD + expected, patience: Bits(0) };
        self.climb(inputs, climb, settings, |x, p| {
            // An exact ball has lost nothing.
            let lost = (p.signed() - x.accuracy()).clamp(0, p.signed()) as u64;
            let excess = lost.saturating_sub(GUARD / 2).next_multiple_of(16);
            accept(x).inspect(|_| {
                if excess != expected {
                    self.lost_bits.store(excess, Ordering::Relaxed);
                }
            })
        })
    }

    /// One run of the tape at `p` bits, for work that keeps its own count of errors. `None` if there is no tape for that.
    #[inline]
    pub fn ball(&self, inputs: &[Input], p: Bits, settings: &Settings) -> Option<Real> {
        let (tape, mut ball) = (self.tape.as_ref()?, None);
        self.run(tape, inputs, Long { program: &self.program, p, settings }, &mut |x| {
            ball = Some(x.to_real())
        });
        ball
    }

    /// Runs the tape once, and again with more bits for as long as those are likely to help.
    #[inline]
    pub(super) fn climb<T>(
        &self,
        inputs: &[Input],
        Climb { wanted, first, patience }: Climb,
        settings: &Settings,
        mut accept: impl FnMut(RealRef, Bits) -> Option<T>,
    ) -> Option<T> {
        let tape = self.allowed_tape(settings)?;
        let most = self.most_bits.min(wanted + GUARD + settings.limits.max_extra().0);
        let (mut p, mut result) = (first, None);
        for _ in 0..TRIES {
            if p > most || settings.context.check().is_err() {
                break;
            }
            let mut accuracy = None;
            self.run(tape, inputs, Long { program: &self.program, p, settings }, &mut |x| {
                accuracy = x.radius.is_finite().then(|| x.accuracy());
                result = accept(x, p);
            });
            let Some(accuracy) = accuracy.filter(|_| result.is_none()) else { break };
            p = match (wanted + GUARD / 2).signed() - accuracy {
                ..=0 if p.signed() - accuracy >= CANCELLED_BITS && accuracy < 2 * wanted.signed() => {
                    p.adjusted(2 * accuracy)
                }
                ..=0 if p >= patience => break,
                lacking @ 1.. if accuracy > 1 => p.adjusted(lacking) + GUARD,
                _ => p + 2 * p.0,
            };
        }
        result
    }

    /// One run of the tape, on the cheapest balls that have the bits.
    #[inline]
    fn run(&self, tape: &Tape, inputs: &[Input], long: Long, look: Look) {
        with_limbs!(
            self,
            long.p,
            |kept| on_stack(tape, kept, inputs, long, look),
            self.on_heap(tape, inputs, long, look)
        )
    }

    fn on_heap(&self, tape: &Tape, inputs: &[Input], long: Long, look: Look) {
        let read = || self.constants.long.read().unwrap_or_else(PoisonError::into_inner);
        if read().0 < long.p {
            let p = long.p + long.p.0 / 8;
            let Some(constants) = constants(tape, Long { p, ..long }) else { return };
            let mut kept = self.constants.long.write().unwrap_or_else(PoisonError::into_inner);
            if kept.0 < p {
                *kept = (p, constants);
            }
        }
        let mut registers: SmallVec<[Real; 6]> = inputs.iter().map(|input| input.to_real(long.p)).collect();
        registers.resize(tape.register_count(), Real::ZERO);
        look(tape.run(&long, &read().1, &mut registers).borrowed());
    }
}

/// The constants of a tape, unless the work on them was interrupted.
pub(super) fn constants(tape: &Tape, long: Long) -> Option<Vec<Real>> {
    let constants = tape.constants(&long);
    long.settings.context.check().is_ok().then_some(constants)
}

#[inline(never)]
fn on_stack<const N: usize>(
    tape: &Tape,
    kept: &OnceLock<Vec<StackBall<N>>>,
    inputs: &[Input],
    long: Long,
    look: Look,
) {
    let Some(constants) = stack_constants(tape, kept, long) else { return };
    tape.with_registers(StackBall::ZERO, |registers| {
        for (register, input) in registers.iter_mut().zip(inputs) {
            input.load(register);
        }
        look(run_on_stack(tape, &OnStack(long), constants, registers).borrowed());
    });
}

/// The one copy of the loop over a tape for each length of ball.
#[inline(never)]
pub(super) fn run_on_stack<'r, const N: usize>(
    tape: &Tape,
    arithmetic: &OnStack<N>,
    constants: &'r [StackBall<N>],
    registers: &'r mut [StackBall<N>],
) -> &'r StackBall<N> {
    tape.run(arithmetic, constants, registers)
}

/// The constants of a tape on the stack, unless the work on them was interrupted.
#[inline(always)]
pub(super) fn stack_constants<'k, const N: usize>(
    tape: &Tape,
    kept: &'k OnceLock<Vec<StackBall<N>>>,
    long: Long,
) -> Option<&'k [StackBall<N>]> {
    if kept.get().is_none() && tape.has_constants() {
        let values = constants(tape, Long { p: Bits(64 * N as u64 + 32), ..long })?;
        kept.get_or_init(|| values.iter().map(StackBall::from_real).collect());
    }
    Some(kept.get().map_or(&[][..], Vec::as_slice))
}
