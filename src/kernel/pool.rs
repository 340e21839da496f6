//! Starts the threads of a long computation, and gives back its working space afterwards.

use super::pages::keep_blocks_below;
use super::scratch;
#[cfg(feature = "threads")]
use super::threads::IN_POOL;

/// Runs `work` with up to `threads` threads, or one for each core. If they cannot be started, it runs on this one.
pub fn with_threads<R: Send>(threads: Option<usize>, work: impl FnOnce() -> R + Send) -> R {
    keep_blocks_below(4 << 20);
    let result = in_pool(threads, work);
    scratch::release_space();
    result
}

fn in_pool<R: Send>(threads: Option<usize>, work: impl FnOnce() -> R + Send) -> R {
    #[cfg(feature = "threads")]
    if threads != Some(1) {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let count = threads.map_or(cores, |threads| threads.min(cores));
        let builder = rayon::ThreadPoolBuilder::new().num_threads(count).start_handler(|_| IN_POOL.set(true));
        if let Some(pool) = (count > 1).then(|| builder.build().ok()).flatten() {
            return pool.install(work);
        }
    }
    let _ = threads;
    work()
}
