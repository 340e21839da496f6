//! A progress bar for work that takes more than a second.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use mpexpr::{Evaluator, Progress};

const DELAY: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);
const STEPS: f64 = 1000.0;

/// The statement that is running, if any.
#[derive(Clone, Default)]
struct Shared(Arc<Mutex<Option<Running>>>);

struct Running {
    started: Instant,
    /// The latest word from the evaluator.
    latest: Option<Progress>,
    bar: Option<ProgressBar>,
}

/// Watches an evaluator. One thread draws for all statements, and sleeps between them.
pub struct Bar {
    shared: Shared,
    painter: OnceLock<Option<Thread>>,
}

/// Keeps a bar going until it is dropped.
pub struct Shown(Shared);

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Option<Running>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn paint(self) {
        loop {
            thread::sleep(TICK);
            if self.lock().as_mut().map(Running::draw).is_none() {
                thread::park();
            }
        }
    }
}

impl Running {
    fn draw(&mut self) {
        if self.started.elapsed() < DELAY {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{spinner} [{bar:30}] {elapsed:>3} {msg}");
            let style = style.map_or(ProgressStyle::default_bar(), |style| style.progress_chars("=> "));
            ProgressBar::new(STEPS as u64).with_style(style).with_elapsed(DELAY)
        });
        if let Some(progress) = self.latest {
            bar.set_position((progress.done * STEPS) as u64);
            bar.set_message(format!("pass {}: {}", progress.pass, progress.operation));
        }
        bar.tick();
    }
}

impl Bar {
    pub fn watching(evaluator: &mut Evaluator) -> Self {
        let shared = Shared::default();
        let told = shared.clone();
        evaluator.on_progress(move |progress| {
            if let Some(running) = told.lock().as_mut() {
                running.latest = Some(progress);
            }
        });
        Self { shared, painter: OnceLock::new() }
    }

    pub fn start(&self) -> Shown {
        *self.shared.lock() = Some(Running { started: Instant::now(), latest: None, bar: None });
        let spawn = || {
            let shared = self.shared.clone();
            thread::Builder::new().spawn(|| shared.paint()).ok().map(|handle| handle.thread().clone())
        };
        if let Some(painter) = self.painter.get_or_init(spawn) {
            painter.unpark();
        }
        Shown(self.shared.clone())
    }
}

impl Drop for Shown {
    fn drop(&mut self) {
        if let Some(bar) = self.0.lock().take().and_then(|running| running.bar) {
            bar.finish_and_clear();
        }
    }
}
