//! Gives each value a register, which another takes over after its last use.

use smallvec::SmallVec;

use super::builder::{Builder, Origin, Slot, Value};
use super::step::{Operation, Register, Step, Steps, Tape};

/// A value's register, and the place of the last value that takes it as an operand.
#[derive(Clone, Copy, Default)]
struct Lease {
    register: Register,
    last_use: u32,
}

/// The registers that have been handed out.
struct Allocator {
    next_constant: Register,
    next_variable: Register,
    free: SmallVec<[Register; 8]>,
}

impl Allocator {
    fn take(&mut self, value: &Value) -> Register {
        let reused = if value.is_constant { None } else { self.free.pop() };
        let next = if value.is_constant { &mut self.next_constant } else { &mut self.next_variable };
        reused.unwrap_or_else(|| std::mem::replace(next, *next + 1))
    }
}

impl Builder {
    /// The tape that computes `result`.
    pub fn finish(self, result: Slot) -> Tape {
        let mut leases = SmallVec::<[Lease; 24]>::from_elem(Lease::default(), self.values.len());
        for (value, place) in self.values.iter().zip(0..) {
            value.operands.iter().for_each(|operand| leases[operand.0 as usize].last_use = place);
        }
        leases[result.0 as usize].last_use = u32::MAX;

        let constants = self.values.iter().filter(|value| value.is_constant).count();
        let mut allocator =
            Allocator { next_constant: 0, next_variable: constants as Register, free: SmallVec::new() };
        let (mut prelude, mut body) = (Steps::default(), Steps::default());
        for (value, place) in self.values.iter().zip(0..) {
            let mut from = [0; 3];
            for (register, &operand) in from.iter_mut().zip(&value.operands) {
                let lease = &mut leases[operand.0 as usize];
                *register = lease.register;
                if lease.last_use == place && !self.value(operand).is_constant {
                    // It may be this value's next operand too, and must be freed only once.
                    lease.last_use = 0;
                    allocator.free.push(lease.register);
                }
            }
            if value.origin == Origin::Twin {
                continue;
            }
            let to = allocator.take(value);
            leases[place as usize].register = to;
            let Origin::Step(operation) = value.origin else { continue };
            let mut step = Step { operation, to, from };
            if let Some(twin) = value.twin {
                let other = allocator.take(value);
                leases[twin.0 as usize].register = other;
                let (sin, cos) = if operation == Operation::Sin { (to, other) } else { (other, to) };
                step = Step { operation: Operation::SinCos(cos), to: sin, from };
            }
            if value.is_constant { &mut prelude } else { &mut body }.list.push(step);
        }
        prelude.registers = constants;
        body.registers = allocator.next_variable as usize - constants;
        Tape { prelude, body, result: leases[result.0 as usize].register }
    }
}
