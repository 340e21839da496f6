//! Runs the library's work so that Python stays alive: its other threads, Ctrl-C and `fork`.
//!
//! Work is first tried on the caller's thread, with the interpreter's lock held, which costs next to nothing. If it
//! proves long it starts again on a thread of its own, and the caller waits without the lock and looks for signals.
//!
//! A child of a fork would wait for ever for a lock that another thread held inside the library. So a fork first stops all
//! those threads, and their work starts again afterwards. Everything static here changes only under the interpreter's lock.

use std::io;
use std::process;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError, Weak};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use mpexpr::Canceller;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// The most time for the first try. Python's own threads take turns of five milliseconds.
const BRIEF: Duration = Duration::from_millis(2);
/// How often a waiting caller looks for signals.
const POLL: Duration = Duration::from_millis(10);
/// After long work, this many calls skip the first try. Their threads cost about as much as one try that fails.
const CALLS_AFTER_LONG_WORK: u32 = 16;
/// As much as the main thread usually has.
const STACK_BYTES: usize = 8 << 20;

/// How many calls are still to skip the first try.
static SKIPS: AtomicU32 = AtomicU32::new(0);
/// Each thread that is amid a fork, with its process.
static FORKS: Mutex<Vec<(u32, ThreadId)>> = Mutex::new(Vec::new());
/// The canceller of each thread that was started. A thread holds its own for as long as it is inside the library.
static THREADS: Mutex<Vec<Weak<Canceller>>> = Mutex::new(Vec::new());

/// What is known of some work before it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    Unknown,
    /// Its input is large, so a first try would be in vain.
    Long,
}

impl Length {
    /// Long if `size` is past `most`.
    pub fn past(size: usize, most: usize) -> Self {
        if size > most { Self::Long } else { Self::Unknown }
    }
}

/// One run of some work on a thread of its own.
struct Attempt<W, T> {
    work: W,
    canceller: Arc<Canceller>,
    /// The work goes back with its result, in case it must run again.
    reply: Sender<(W, T, Duration)>,
}

impl<W: FnMut() -> T, T> Attempt<W, T> {
    fn run(mut self) {
        let start = Instant::now();
        let result = self.canceller.watch(&mut self.work);
        // After Ctrl-C nobody listens.
        drop(self.reply.send((self.work, result, start.elapsed())));
    }
}

/// The result of `work`, which may be called more than once. Ctrl-C leaves it to stop in the background.
pub fn run<T: Send + 'static>(py: Python, mut work: impl FnMut() -> T + Send + 'static) -> PyResult<T> {
    match briefly(&mut work) {
        Some(result) => Ok(result),
        None => run_long(py, work),
    }
}

/// The same for work on something that is lent. Only long work needs a copy of that.
#[inline]
pub fn run_on<S: Clone + Send + 'static, T: Send + 'static>(
    py: Python,
    subject: &S,
    work: impl Fn(&S) -> T + Send + 'static,
) -> PyResult<T> {
    match briefly(|| work(subject)) {
        Some(result) => Ok(result),
        None => {
            let copy = subject.clone();
            run_long(py, move || work(&copy))
        }
    }
}

/// The same without a first try.
#[inline(never)]
pub fn run_long<T: Send + 'static>(py: Python, work: impl FnMut() -> T + Send + 'static) -> PyResult<T> {
    supervise(py, work, |attempt| new_thread().spawn(|| attempt.run()).map(drop))
}

/// The same for work that borrows. Ctrl-C has to wait until it has stopped.
pub fn run_borrowing<T: Send>(py: Python, length: Length, mut work: impl FnMut() -> T + Send) -> PyResult<T> {
    match (length == Length::Unknown).then(|| briefly(&mut work)).flatten() {
        Some(result) => Ok(result),
        None => thread::scope(|scope| {
            supervise(py, work, |attempt| new_thread().spawn_scoped(scope, || attempt.run()).map(drop))
        }),
    }
}

/// The result of `work` on this thread, unless it is likely to be long or proves so.
#[inline]
pub fn briefly<T>(work: impl FnOnce() -> T) -> Option<T> {
    let skips = SKIPS.load(Ordering::Relaxed);
    if skips > 0 {
        SKIPS.store(skips - 1, Ordering::Relaxed);
        return None;
    }
    static IMPATIENT: LazyLock<Canceller> = LazyLock::new(|| Canceller::impatient(BRIEF));
    IMPATIENT.reset();
    let result = IMPATIENT.watch(work);
    if IMPATIENT.is_cancelled() { None } else { Some(result) }
}

fn new_thread() -> thread::Builder {
    thread::Builder::new().name("mpexpr".to_owned()).stack_size(STACK_BYTES)
}

/// Has `start` run the work on a thread, and waits for that. It starts again if a fork has stopped it.
fn supervise<W: Send, T: Send>(
    py: Python,
    mut work: W,
    start: impl Fn(Attempt<W, T>) -> io::Result<()>,
) -> PyResult<T> {
    loop {
        while locked(&FORKS).iter().any(is_of_another_thread) {
            py.detach(|| thread::sleep(POLL));
            py.check_signals()?;
        }
        let (canceller, (reply, replies)) = (Canceller::default(), mpsc::channel());
        start(Attempt { work, canceller: registered(canceller.clone()), reply })?;
        let (same_work, result, time) = wait(py, replies).inspect_err(|_| canceller.cancel())?;
        if !canceller.is_cancelled() {
            if time >= BRIEF {
                SKIPS.store(CALLS_AFTER_LONG_WORK, Ordering::Relaxed);
            }
            return Ok(result);
        }
        work = same_work;
    }
}

/// The reply, or what a signal's handler has raised.
fn wait<R: Send>(py: Python, mut replies: mpsc::Receiver<R>) -> PyResult<R> {
    loop {
        let replies = &mut replies;
        let reply = py.detach(move || replies.recv_timeout(POLL));
        py.check_signals()?;
        match reply {
            Ok(reply) => return Ok(reply),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("this is a fault in mpexpr; please report it"));
            }
        }
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A fork's own thread may do work in its other hooks, since it waits for that. A child has no other threads.
fn is_of_another_thread(&(process, thread): &(u32, ThreadId)) -> bool {
    process == process::id() && thread != thread::current().id()
}

/// A canceller for a new thread, which a fork can find.
fn registered(canceller: Canceller) -> Arc<Canceller> {
    let (canceller, mut threads) = (Arc::new(canceller), locked(&THREADS));
    threads.retain(|thread| thread.strong_count() > 0);
    threads.push(Arc::downgrade(&canceller));
    canceller
}

/// Stops all work on other threads, and lets none start.
#[pyfunction]
pub fn before_fork() {
    locked(&FORKS).push((process::id(), thread::current().id()));
    let running = std::mem::take(&mut *locked(&THREADS));
    running.iter().filter_map(Weak::upgrade).for_each(|canceller| canceller.cancel());
    while running.iter().any(|thread| thread.strong_count() > 0) {
        thread::sleep(Duration::from_micros(200));
    }
}

/// Lets that work start again.
#[pyfunction]
pub fn after_fork() {
    locked(&FORKS).retain(is_of_another_thread);
}
