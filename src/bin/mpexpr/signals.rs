//! Ctrl-C, and running out of memory.
//!
//! A shell ends its loop only if the command dies of the signal that the terminal sent to both. A program that sends
//! the signal itself gets exit code 130.

use std::time::Duration;

use mpexpr::Canceller;

use crate::diagnostic::Exit;

/// How long an interrupted computation gets to report itself before the process ends anyway.
const GRACE: Duration = Duration::from_millis(100);

/// What Ctrl-C stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// The computation in hand.
    Computation,
    /// The process too.
    Process,
}

#[cfg(target_os = "linux")]
mod system {
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::sync::{Arc, LazyLock};

    use signal_hook::consts::{SIGABRT, SIGINT};
    use signal_hook::iterator::SignalsInfo;
    use signal_hook::iterator::exfiltrator::WithRawSiginfo;

    use super::{Canceller, Exit, GRACE, Reach};

    /// The code of a signal that the kernel sends for a key.
    const SENT_BY_KERNEL: i32 = 0x80;
    /// The watcher does next to nothing.
    const STACK_BYTES: usize = 64 << 10;

    static IS_ENDING: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

    /// Without a handler Ctrl-C still ends the process, so failing to set one loses little.
    pub fn watch(canceller: Canceller, reach: Reach) {
        // An allocation that fails prints its size and aborts. Estimates refuse most such work before it starts.
        let _ = signal_hook::flag::register_conditional_shutdown(
            SIGABRT,
            Exit::Limit as i32,
            Arc::new(true.into()),
        );
        if is_ignored() {
            return;
        }
        let Ok(mut signals) = SignalsInfo::<WithRawSiginfo>::new::<_, i32>([]) else { return };
        let handle = signals.handle();
        let watcher = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            for signal in &mut signals {
                canceller.cancel();
                if reach == Reach::Process {
                    std::thread::sleep(GRACE);
                    if signal.si_code == SENT_BY_KERNEL {
                        let _ = signal_hook::low_level::emulate_default_handler(SIGINT);
                    }
                    std::process::exit(Exit::Interrupted as i32);
                }
            }
        });
        if watcher.is_ok() && handle.add_signal(SIGINT).is_ok() && reach == Reach::Process {
            let _ = signal_hook::flag::register(SIGINT, IS_ENDING.clone());
        }
    }

    /// Whether the process was started with the signal ignored, as a script's background job is.
    fn is_ignored() -> bool {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.split_once("SigIgn:").and_then(|(_, rest)| rest.split_whitespace().next());
        mask.and_then(|mask| u128::from_str_radix(mask, 16).ok())
            .is_some_and(|mask| mask >> (SIGINT - 1) & 1 == 1)
    }

    /// After Ctrl-C, leaves it to the watcher to end the process in the right way.
    pub fn give_way() {
        if IS_ENDING.load(Ordering::Relaxed) {
            std::thread::sleep(20 * GRACE);
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    use super::{Canceller, Exit, GRACE, Reach};

    /// It fails where the signal is ignored. Without a handler Ctrl-C still ends the process, so that loses little.
    pub fn watch(canceller: Canceller, reach: Reach) {
        let _ = ctrlc::try_set_handler(move || {
            canceller.cancel();
            if reach == Reach::Process {
                std::thread::sleep(GRACE);
                std::process::exit(Exit::Interrupted as i32);
            }
        });
    }

    /// The session's own exit code serves here.
    pub fn give_way() {}
}

pub use system::{give_way, watch};
