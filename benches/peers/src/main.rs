//! Times mpexpr beside its peers, and checks that the results agree. `benches/run` starts it.

mod analysis;
mod expressions;
mod formulas;
mod functions;
mod paper;
mod peers;
#[cfg(feature = "rival")]
mod postfix;
mod processes;
#[cfg(feature = "rival")]
mod rival;
mod series;
mod special;
mod timing;
mod written;

use mpexpr::internals::Kernel;

/// The tables and the sizes that were asked for. None means all.
struct Choice {
    tables: Vec<String>,
    sizes: Vec<u64>,
}

impl Choice {
    /// Prints the heading of a table, if it is wanted.
    fn opens(&self, name: &str, columns: &[&str]) -> bool {
        let is_wanted = self.tables.is_empty() || self.wants(name);
        if is_wanted {
            println!("\n| {name}: {} |\n|:--|{}", columns.join(" | "), "--:|".repeat(columns.len() - 1));
        }
        is_wanted
    }

    /// Whether this word was given.
    fn wants(&self, word: &str) -> bool {
        self.tables.iter().any(|table| table == word)
    }

    fn sizes(&self, usual: &[u64]) -> Vec<u64> {
        if self.sizes.is_empty() { usual.to_vec() } else { self.sizes.clone() }
    }
}

fn main() {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let sizes = words.iter().filter_map(|word| word.parse::<f64>().ok()).map(|bits| bits as u64).collect();
    let choice =
        Choice { sizes, tables: words.into_iter().filter(|word| word.parse::<f64>().is_err()).collect() };
    println!("Kernel: {}. A ratio above 1 is a win.", Kernel::current().name());
    peers::start();
    functions::tables(&choice);
    formulas::tables(&choice);
    processes::tables(&choice);
    special::tables(&choice);
    analysis::tables(&choice);
    series::tables(&choice);
    expressions::tables(&choice);
    #[cfg(feature = "rival")]
    rival::table(&choice);
    paper::table(&choice);
}
