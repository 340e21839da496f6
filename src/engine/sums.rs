//! Sums of a formula over many real points, with no ball leaving the stack.

use smallvec::SmallVec;

use super::formula::{Formula, run_on_stack, stack_constants, with_limbs};
use super::input::Input;
use super::long::Long;
use super::stack::OnStack;
use crate::ball::{Bits, Mag, Real, StackBall};
use crate::eval::Settings;
use crate::tape::Tape;

/// The values of the first argument, with their weights.
#[derive(Clone, Copy, Debug)]
pub enum Points<'a> {
    /// The first of some consecutive integers, and how many there are.
    Integers(&'a Real, u64),
    /// For each node x and the weight that follows it, `centre` ± `half`·x.
    Pairs {
        /// The middle.
        centre: &'a Real,
        /// The distance that a node of 1 stands for.
        half: &'a Real,
        /// The nodes and the weights.
        nodes: &'a [Real],
    },
}

/// A sum, and about the size of its largest term if it is over integers.
pub type Sum = (Real, Mag);

impl Formula {
    /// The sum at `p` bits, where the other arguments are `fixed`. `None` unless the tape gives it a bound on the stack.
    pub fn sum(&self, points: Points, fixed: &[Input], p: Bits, settings: &Settings) -> Option<Sum> {
        let tape = self.allowed_tape(settings)?;
        let long = Long { program: &self.program, p, settings };
        with_limbs!(
            self,
            p,
            |kept| sum_on_stack(tape, stack_constants(tape, kept, long)?, points, fixed, long),
            None
        )
    }
}

#[inline(never)]
fn sum_on_stack<const N: usize>(
    tape: &Tape,
    constants: &[StackBall<N>],
    points: Points,
    fixed: &[Input],
    long: Long,
) -> Option<Sum> {
    let mut loaded = SmallVec::<[StackBall<N>; 4]>::from_elem(StackBall::ZERO, fixed.len());
    loaded.iter_mut().zip(fixed).for_each(|(ball, input)| input.load(ball));
    let mut registers = vec![StackBall::ZERO; tape.register_count()];
    let mut value_at = |x: StackBall<N>| {
        registers[0] = x;
        registers[1..=loaded.len()].copy_from_slice(&loaded);
        *run_on_stack(tape, &OnStack(long), constants, &mut registers)
    };
    let (mut sum, mut largest) = (StackBall::ZERO, Mag::ZERO.top());
    match points {
        Points::Integers(first, count) => {
            let (mut k, one) = (StackBall::from_real(first), StackBall::from_limb(false, 1, 0));
            for _ in 0..count {
                let term = value_at(k).bounded()?;
                (sum, k, largest) = (sum.add(&term), k.add(&one), largest.max(term.borrowed().mid.top()));
            }
        }
        Points::Pairs { centre, half, nodes } => {
            let (centre, half) = (StackBall::from_real(centre), StackBall::from_real(half));
            for pair in nodes.chunks_exact(2) {
                let offset = half.mul(&StackBall::from_real(&pair[0]));
                let both = value_at(centre.sub(&offset)).bounded()?.add(&value_at(centre.add(&offset)));
                sum = sum.add(&both.mul(&StackBall::from_real(&pair[1])));
            }
        }
    }
    Some((sum.bounded()?.to_real(), if largest > -Mag::RANGE { Mag::pow2(largest) } else { Mag::ZERO }))
}
