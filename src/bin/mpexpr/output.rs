//! Standard output. A script's results are gathered, since writing each on its own would take longer than computing it.
//!
//! Nobody waits for one, though. They go out before input is waited for, before anything goes to standard error, and
//! otherwise every few hundredths of a second.

use std::fmt;
use std::io::{self, BufWriter, Read, Stdout, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;

/// The longest that a result is held back.
const DELAY: Duration = Duration::from_millis(20);
const BUFFER_BYTES: usize = 64 << 10;

struct Output {
    writer: BufWriter<Stdout>,
    /// What went wrong where nobody was there to be told.
    failure: Option<io::Error>,
}

fn output() -> MutexGuard<'static, Output> {
    static OUTPUT: LazyLock<Mutex<Output>> = LazyLock::new(|| {
        Mutex::new(Output { writer: BufWriter::with_capacity(BUFFER_BYTES, io::stdout()), failure: None })
    });
    OUTPUT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Writes a line, which goes out soon.
pub fn gather(line: fmt::Arguments) -> io::Result<()> {
    static TIMER: Once = Once::new();
    TIMER.call_once(|| {
        // Without the thread, results still go out when the buffer is full and when input is waited for.
        let _ = std::thread::Builder::new().spawn(|| {
            loop {
                std::thread::sleep(DELAY);
                release();
            }
        });
    });
    write(line)
}

/// Writes a line, which goes out now.
pub fn print(line: fmt::Arguments) -> io::Result<()> {
    write(line)?;
    flush()
}

fn write(line: fmt::Arguments) -> io::Result<()> {
    let mut output = output();
    output.failure.take().map_or_else(|| writeln!(output.writer, "{line}"), Err)
}

/// Sends what has been gathered, and tells of any failure so far.
pub fn flush() -> io::Result<()> {
    let mut output = output();
    output.failure.take().map_or_else(|| output.writer.flush(), Err)
}

/// The same, with a failure kept for the next write.
pub fn release() {
    let mut output = output();
    if output.failure.is_none() && !output.writer.buffer().is_empty() {
        output.failure = output.writer.flush().err();
    }
}

/// A source of input whose writer may be waiting for our results.
pub struct Patient<R>(pub R);

impl<R: Read> Read for Patient<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        release();
        self.0.read(buffer)
    }
}

/// Whether a second passes with nothing to read on standard input. Its writer then likely waits for us, unless it types.
#[cfg(unix)]
pub fn has_input_paused() -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    let (input, second) = (io::stdin(), Timespec { tv_sec: 1, tv_nsec: 0 });
    !io::IsTerminal::is_terminal(&input)
        && poll(&mut [PollFd::new(&input, PollFlags::IN)], Some(&second)) == Ok(0)
}

#[cfg(not(unix))]
pub fn has_input_paused() -> bool {
    false
}
