//! Runs a tape on any kind of ball.

use super::step::{Operation, Register, Step, Steps, Tape};

/// The operations of a tape on one kind of ball, at one precision. See [`Operation`] for what each is.
///
/// A result contains the true value for every point of the operands. It is unknown if an operand that it uses is, or
/// if some point has no real value.
pub trait Arithmetic {
    /// The kind of ball.
    type Ball: Clone;

    fn integer(&self, n: i32) -> Self::Ball;
    fn add(&self, a: &Self::Ball, b: &Self::Ball) -> Self::Ball;
    fn subtract(&self, a: &Self::Ball, b: &Self::Ball) -> Self::Ball;
    fn multiply(&self, a: &Self::Ball, b: &Self::Ball) -> Self::Ball;
    fn divide(&self, a: &Self::Ball, b: &Self::Ball) -> Self::Ball;
    fn scale(&self, a: &Self::Ball, exponent: i32) -> Self::Ball;
    fn negate(&self, a: &Self::Ball) -> Self::Ball;
    fn abs(&self, a: &Self::Ball) -> Self::Ball;
    fn sqrt(&self, a: &Self::Ball) -> Self::Ball;
    fn cbrt(&self, a: &Self::Ball) -> Self::Ball;
    fn exp(&self, a: &Self::Ball) -> Self::Ball;
    fn expm1(&self, a: &Self::Ball) -> Self::Ball;
    fn log(&self, a: &Self::Ball) -> Self::Ball;
    fn log1p(&self, a: &Self::Ball) -> Self::Ball;
    fn sin(&self, a: &Self::Ball) -> Self::Ball;
    fn cos(&self, a: &Self::Ball) -> Self::Ball;
    fn sin_cos(&self, a: &Self::Ball) -> (Self::Ball, Self::Ball);
    fn atan(&self, a: &Self::Ball) -> Self::Ball;
    fn floor(&self, a: &Self::Ball) -> Self::Ball;
    fn is_negative(&self, a: &Self::Ball) -> Self::Ball;
    fn is_zero(&self, a: &Self::Ball) -> Self::Ball;
    fn select(&self, truth: &Self::Ball, yes: &Self::Ball, no: &Self::Ball) -> Self::Ball;
    fn call(&self, number: u32, operands: [&Self::Ball; 3]) -> Self::Ball;
}

/// This many registers fit on the stack.
const FEW: usize = 6;

impl Tape {
    /// Runs `work` with enough registers for one point, each of which starts as `filler`.
    #[inline(always)]
    pub fn with_registers<Ball: Copy, T>(&self, filler: Ball, work: impl FnOnce(&mut [Ball]) -> T) -> T {
        let (mut few, mut many);
        let registers: &mut [Ball] = if self.register_count() <= FEW {
            few = [filler; FEW];
            &mut few
        } else {
            many = vec![filler; self.register_count()];
            &mut many
        };
        work(registers)
    }

    /// The values that do not depend on the point.
    pub fn constants<A: Arithmetic>(&self, arithmetic: &A) -> Vec<A::Ball> {
        let mut constants = vec![arithmetic.integer(0); self.prelude.registers];
        self.prelude.run(arithmetic, &[], &mut constants);
        constants
    }

    /// The value at a point. There are [`Self::register_count`] `registers`, and the first hold the arguments.
    #[inline(always)]
    pub fn run<'a, A: Arithmetic>(
        &self,
        arithmetic: &A,
        constants: &'a [A::Ball],
        registers: &'a mut [A::Ball],
    ) -> &'a A::Ball {
        self.body.run(arithmetic, constants, registers);
        read(constants, registers, self.result)
    }
}

#[inline(always)]
fn read<'a, Ball>(constants: &'a [Ball], registers: &'a [Ball], register: Register) -> &'a Ball {
    match constants.get(register as usize) {
        Some(constant) => constant,
        None => &registers[register as usize - constants.len()],
    }
}

impl Steps {
    #[inline(always)]
    fn run<A: Arithmetic>(&self, arithmetic: &A, constants: &[A::Ball], registers: &mut [A::Ball]) {
        for &Step { operation, to, from } in &self.list {
            let a = read(constants, registers, from[0]);
            let b = read(constants, registers, from[1]);
            // Each arm stores its own result, which spares a copy.
            let to = to as usize - constants.len();
            match operation {
                Operation::Integer(n) => registers[to] = arithmetic.integer(n),
                Operation::Add => registers[to] = arithmetic.add(a, b),
                Operation::Subtract => registers[to] = arithmetic.subtract(a, b),
                Operation::Multiply => registers[to] = arithmetic.multiply(a, b),
                Operation::Divide => registers[to] = arithmetic.divide(a, b),
                Operation::Scale(exponent) => registers[to] = arithmetic.scale(a, exponent),
                Operation::Negate => registers[to] = arithmetic.negate(a),
                Operation::Abs => registers[to] = arithmetic.abs(a),
                Operation::Sqrt => registers[to] = arithmetic.sqrt(a),
                Operation::Cbrt => registers[to] = arithmetic.cbrt(a),
                Operation::Exp => registers[to] = arithmetic.exp(a),
                Operation::Expm1 => registers[to] = arithmetic.expm1(a),
                Operation::Log => registers[to] = arithmetic.log(a),
                Operation::Log1p => registers[to] = arithmetic.log1p(a),
                Operation::Sin => registers[to] = arithmetic.sin(a),
                Operation::Cos => registers[to] = arithmetic.cos(a),
                Operation::SinCos(cos_to) => {
                    let (sin, cos) = arithmetic.sin_cos(a);
                    registers[cos_to as usize - constants.len()] = cos;
                    registers[to] = sin;
                }
                Operation::Atan => registers[to] = arithmetic.atan(a),
                Operation::Floor => registers[to] = arithmetic.floor(a),
                Operation::IsNegative => registers[to] = arithmetic.is_negative(a),
                Operation::IsZero => registers[to] = arithmetic.is_zero(a),
                Operation::Select => {
                    registers[to] = arithmetic.select(a, b, read(constants, registers, from[2]))
                }
                Operation::Call(number) => {
                    registers[to] = arithmetic.call(number, [a, b, read(constants, registers, from[2])]);
                }
            }
        }
    }
}
