//! exp, log and the reciprocal of a dense series with small random fractions for its terms.

use crate::Choice;
use crate::peers::{self, Library, Operation};
use crate::timing::{race, row};
use mpexpr::internals::{
    Algorithms, Bits, Calculus, ConstantStore, Context, ExactLayer, Field, Interrupts, Number, Poly, Rational,
};

pub const P: Bits = Bits(256);
const OPERATIONS: [(&str, Operation); 3] =
    [("exp", Operation::Exp), ("log", Operation::Log), ("reciprocal", Operation::Div)];

/// h and 1 + h, which the peers are given too. The terms of h are positive for exp, and negative for the others, so
/// that nothing cancels in the true result. As balls for exp they fall like 1/k, or else no bit of the last
/// terms would be right, here or in Arb.
pub fn operands(count: usize, operation: Operation, as_balls: bool) -> [Poly; 2] {
    let (mut rng, sign) = (fastrand::Rng::with_seed(1), if operation == Operation::Exp { 1 } else { -1 });
    let damping = |k: i64| if as_balls && operation == Operation::Exp { 4 * k.max(1) } else { 1 };
    let fractions: Vec<(i64, i64)> =
        (0..count as i64).map(|k| (sign * rng.i64(1..10), rng.i64(1..8) * damping(k))).collect();
    peers::load_series(&fractions, P);
    [0, 1].map(|constant| {
        let rest = fractions[1..].iter().map(|&(above, below)| Rational::new(above, below).into());
        let exact =
            Poly::of_numbers(&std::iter::once(Number::from(constant)).chain(rest).collect::<Vec<_>>());
        if as_balls { Poly::of_balls(exact.to_balls(count, P)) } else { exact }
    })
}

pub fn apply(calculus: &mut Calculus, operation: Operation, [h, f]: &[Poly; 2], count: usize) -> Poly {
    let result = match operation {
        Operation::Exp => calculus.exp(h, count),
        Operation::Log => calculus.log(f, count),
        _ => calculus.recip(f, count),
    };
    result.expect("a series")
}

pub fn tables(choice: &Choice) {
    let (constants, interrupts) = (ConstantStore::default(), Interrupts::default());
    let context = Context::new(Algorithms::Auto, &constants, &interrupts);
    let time = |count: usize, operation: Operation, libraries: &[Library]| {
        let given = operands(count, operation, libraries.len() == 1);
        let (mut calculus, mut result) =
            (Calculus::new(&context, P, count, ExactLayer::Off), Poly::default());
        let mut runs: Vec<_> =
            libraries.iter().map(|&library| move || peers::run_series(library, operation)).collect();
        let mut ours = || result = apply(&mut calculus, operation, &given, count);
        let mut contenders: Vec<&mut dyn FnMut()> = vec![&mut ours];
        contenders.extend(runs.iter_mut().map(|run| run as &mut dyn FnMut()));
        let (times, last) = (race(&mut contenders, false), result.coefficient(count - 1, P).ball.re);
        peers::check(&last, i64::MIN);
        (times, last.accuracy())
    };
    if choice.opens("ball-series", &["terms (bits right in the last: ours, Arb's)", "mpexpr", "arb_poly"]) {
        for ((name, operation), count) in
            OPERATIONS.into_iter().flat_map(|operation| [(operation, 1000), (operation, 10_000)])
        {
            let (times, accuracy) = time(count, operation, &[Library::Flint]);
            row(format_args!("{name}, {count} ({accuracy}, {})", peers::accuracy()), &times, 1);
        }
    }
    if choice.opens("exact-series", &["1,000 terms", "mpexpr", "fmpq_poly", "PARI"]) {
        for (name, operation) in OPERATIONS {
            row(name, &time(1000, operation, &[Library::Gnu, Library::Pari]).0, 2);
        }
    }
}
