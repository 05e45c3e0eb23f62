//! The limit on time.
//!
//! The engine reads the clock between operations, and cannot stop one that is under way. So a thread watches too, and
//! ends the process. The clock stops at the first output, since a slow reader is no fault of the program's.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

use crate::failure::Failure;

/// The engine has this long to stop by itself, and a share of the limit besides, in which to count and free its states.
const GRACE: Duration = Duration::from_millis(200);
const GRACE_SHARE: u32 = 20;

pub struct Clock {
    limit: Option<Duration>,
    start: Instant,
    is_running: Arc<Mutex<bool>>,
}

impl Clock {
    /// Once the `limit` has passed, `report` is given the failure, and gives the status to exit with.
    pub fn start(limit: Option<Duration>, report: fn(Failure) -> u8) -> Clock {
        let clock = Clock {
            limit,
            start: Instant::now(),
            is_running: Arc::new(Mutex::new(true)),
        };
        if let Some(limit) = limit {
            let is_running = clock.is_running.clone();
            thread::spawn(move || {
                thread::sleep(limit.saturating_add(GRACE + limit / GRACE_SHARE));
                // The lock is held to the end, so that no output can start meanwhile.
                let is_running = lock(&is_running);
                if *is_running {
                    if io::stderr().is_terminal() {
                        _ = write!(io::stderr(), "\r\x1b[2K");
                    }
                    process::exit(
                        report(Failure::too_long(limit, "the program takes longer")).into(),
                    );
                }
            });
        }
        clock
    }

    pub fn limit(&self) -> Option<Duration> {
        self.limit
    }

    /// What is left of the limit, if there is one.
    pub fn left(&self) -> Option<Duration> {
        self.limit
            .map(|limit| limit.saturating_sub(self.start.elapsed()))
    }

    pub fn stop(&self) {
        *lock(&self.is_running) = false;
    }

    /// A writer to `out` that stops the clock.
    pub fn stopped_by<W: Write>(&self, out: W) -> impl Write {
        Output { clock: self, out }
    }
}

fn lock(flag: &Mutex<bool>) -> MutexGuard<'_, bool> {
    flag.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Output<'c, W> {
    clock: &'c Clock,
    out: W,
}

impl<W: Write> Write for Output<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.clock.stop();
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
