//! Prints Tables 8.1, 9.1 and 12.1 of Brent's paper, from the iterations that `--algorithms brent` runs.

use mpexpr::internals::agm::Means;
use mpexpr::internals::constants::GaussLegendre;
use mpexpr::internals::{
    Algorithms, Bits, Complex, ConstantStore, Context, Field, Interrupts, Newton, Real, scientific,
};

fn main() {
    println!("{}", tables());
}

/// The three tables, each after its title.
pub fn tables() -> String {
    let (constants, interrupts, p) = (ConstantStore::default(), Interrupts::default(), Bits(5000));
    let pi = Context::new(Algorithms::Auto, &constants, &interrupts).pi(p).unwrap_or(Real::UNKNOWN);
    let fraction = |above: i64, below: i64| Real::from(above).div(&below.into(), p);

    let mut lines = vec!["Table 8.1: a²/t − π and π − (a + b)²/4t".to_owned()];
    let mut iteration = GaussLegendre::new(p);
    for step in 0..10 {
        let [over, under] = [iteration.upper_bound().sub(&pi, p), pi.sub(&iteration.lower_bound(), p)];
        lines.push(format!("{step}  {:9} {}", scientific(&over, 2), scientific(&under, 2)));
        iteration.step();
    }

    lines.push("\nTable 9.1: a and b for log 10⁶, and π/2a".to_owned());
    let mut means = Means { a: Real::one(), b: fraction(4, 1_000_000) };
    for step in 0..8 {
        lines.push(format!("{step}  {:15} {}", scientific(&means.a, 10), scientific(&means.b, 10)));
        means.step(p, Newton::Paper);
    }
    lines.push(format!("   {}", scientific(&pi.div(&means.a, p).scaled(-1), 10)));

    lines.push("\nTable 12.1: the parts of a and b for log 10⁶(2 + i), and of π/2a".to_owned());
    let parts = |z: &Complex| format!("{:13} {:14}", scientific(&z.re, 8), scientific(&z.im, 8));
    let mut means =
        Means { a: Complex::int(1), b: Complex::new(fraction(16, 10_000_000), fraction(-8, 10_000_000)) };
    for step in 0..7 {
        lines.push(format!("{step}  {}  {}", parts(&means.a), parts(&means.b).trim_end()));
        means.step(p, Newton::Paper);
    }
    lines.push(format!("   {}", parts(&Complex::from(pi).div(&means.a, p).scaled(-1)).trim_end()));
    lines.join("\n")
}
