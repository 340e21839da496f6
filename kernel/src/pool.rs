//! Starts the threads of a long computation, and gives back its working space afterwards.

use super::pages::{keep_freed_blocks, prepare_heap};
use super::scratch;
#[cfg(feature = "threads")]
use super::threads::IN_POOL;

/// Runs `work` with up to `threads` threads, and no more than one for each core. If they cannot be started, it runs on this one. Each
/// prepares its heap for numbers of so many `bits`.
pub fn with_threads<R: Send>(threads: usize, bits: u64, work: impl FnOnce() -> R + Send) -> R {
    keep_freed_blocks(bits);
    let result = in_pool(threads, bits, work);
    scratch::release_space();
    result
}

fn in_pool<R: Send>(threads: usize, bits: u64, work: impl FnOnce() -> R + Send) -> R {
    #[cfg(feature = "threads")]
    if threads > 1 {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let count = threads.min(cores);
        let builder = rayon::ThreadPoolBuilder::new().num_threads(count).start_handler(move |_| {
            IN_POOL.set(true);
            prepare_heap(bits);
        });
        if let Some(pool) = (count > 1).then(|| builder.build().ok()).flatten() {
            return pool.install(work);
        }
    }
    let _ = threads;
    prepare_heap(bits);
    work()
}
