//! The calculator behind the page. It lives in a worker, and talks to that in JSON. `page/messages.ts` has the same types.

mod reply;

use mpexpr::{Evaluator, Precision, Snapshot};
use reply::{Entry, Reply};
use serde::Deserialize;
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

/// WebAssembly has 4 GiB of addresses, and a browser may grant less.
const MAX_MEMORY: u64 = 2 << 30;

#[wasm_bindgen]
extern "C" {
    /// The worker defines it.
    #[wasm_bindgen(js_name = reportProgress)]
    fn report_progress(pass: u32, done: f64, operation: &str);
}

/// One input.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Request {
    text: String,
    precision: Precision,
    /// The width and the height of a plot, in pixels.
    plot_size: (u32, u32),
}

/// An evaluator with the names of one visit.
#[wasm_bindgen]
pub struct Calculator(Evaluator);

#[wasm_bindgen]
impl Calculator {
    /// A calculator with the names in the `snapshot` of an earlier reply, or with none.
    #[wasm_bindgen(constructor)]
    pub fn new(snapshot: Option<String>) -> Result<Self, JsError> {
        let mut evaluator = match snapshot {
            Some(json) => Evaluator::try_from(serde_json::from_str::<Snapshot>(&json)?)?,
            None => Evaluator::new(),
        };
        let options = evaluator.options_mut();
        options.plan = true;
        options.max_memory = Some(MAX_MEMORY);
        evaluator.on_progress(|progress| report_progress(progress.pass, progress.done, progress.operation));
        Ok(Self(evaluator))
    }

    /// Runs the statements of a request. If one of them fails, no name changes.
    pub fn run(&mut self, request: &str) -> Result<String, JsError> {
        let Request { text, precision, plot_size } = serde_json::from_str(request)?;
        let mut entries = Vec::new();
        let mut statements = self.0.run(&text, precision);
        while let Some(result) = statements.next() {
            match result {
                Ok(answer) => entries.extend(Entry::of_answer(&answer, &text, plot_size)),
                Err(error) => {
                    entries.retain(|entry| !matches!(entry, Entry::Definition { .. }));
                    // Only text that means nothing else asks for help, so the word is not reserved.
                    entries.extend(
                        Entry::of_help(&text)
                            .map_or_else(|| Entry::of_error(&error, &text), |help| vec![help]),
                    );
                    statements.undo();
                    break;
                }
            }
        }
        let names = self.0.names().map(str::to_owned).collect();
        let snapshot = serde_json::to_string(&Snapshot::from(&self.0))?;
        Ok(serde_json::to_string(&Reply { entries, names, snapshot })?)
    }
}
