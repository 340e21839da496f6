//! Times `Function::eval_slices` for `run.py`, which asks for each round through standard input.
//!
//! A line holds a formula in x, the most threads and a file of doubles, divided by tabs. The reply is the seconds.

use std::error::Error;
use std::time::Instant;

use mpexpr::{Evaluator, Rounding};

fn main() -> Result<(), Box<dyn Error>> {
    let mut results = Vec::new();
    for line in std::io::stdin().lines() {
        let line = line?;
        let [formula, threads, path] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err("a line needs three fields".into());
        };
        let bytes = std::fs::read(path)?;
        let points: Vec<f64> = bytes.as_chunks().0.iter().map(|&double| f64::from_ne_bytes(double)).collect();
        let mut evaluator = Evaluator::new();
        evaluator.options_mut().threads = Some(threads.parse()?);
        let function = evaluator.compile(formula, &["x"])?;
        results.resize(points.len(), 0.0);
        let start = Instant::now();
        function.eval_slices(&[&points], &mut results, Rounding::Nearest)?;
        println!("{}", start.elapsed().as_secs_f64());
    }
    Ok(())
}
