//! How much an exact distribution may use, and the meter that counts it.

use std::cell::Cell as Counter;
use std::fmt;
use std::ops::ControlFlow;
use std::rc::Rc;

use crate::RunError;
use crate::interpret::{Cell, Frame, Host};

/// How much work passes between two reports.
const REPORT_EVERY: u64 = 1 << 14;

/// What an exact distribution may use, and who is told how it is going.
///
/// ```
/// use std::ops::ControlFlow;
///
/// use rslr::{Limits, RunError, rslr};
///
/// let digits = rslr!(random::digits);
/// let error = digits.distribution_within(0xffff, Limits::new().states(1000).bytes(1 << 20)).unwrap_err();
/// assert_eq!(error, RunError::TooManyStates { limit: 1000 });
///
/// let impatient = Limits::new().on_progress(|progress| {
///     if progress.states > 5000 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
/// });
/// assert_eq!(digits.distribution_within(0xffff, impatient), Err(RunError::Cancelled));
/// ```
pub struct Limits<'w> {
    states: usize,
    bytes: usize,
    watcher: Option<Box<Watcher<'w>>>,
}

type Watcher<'w> = dyn FnMut(Progress) -> ControlFlow<()> + 'w;

/// How far an exact distribution has come. See [`Limits`] for an example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// How often a state has been moved on, in all.
    pub steps: u64,
    /// The most distinct states that were live at once.
    pub states: usize,
    /// An estimate of the memory in use.
    pub bytes: usize,
}

impl<'w> Limits<'w> {
    /// The default number of states: twice 2^20, so that 2^20 results fit with a coin to spare.
    pub const STATES: usize = 1 << 21;
    /// The default memory, 1 GiB.
    pub const BYTES: usize = 1 << 30;

    /// The default limits.
    pub fn new() -> Self {
        Limits { states: Self::STATES, bytes: Self::BYTES, watcher: None }
    }

    /// Allows this many distinct states at once.
    #[must_use]
    pub fn states(self, states: usize) -> Self {
        Limits { states, ..self }
    }

    /// Allows about this much memory.
    #[must_use]
    pub fn bytes(self, bytes: usize) -> Self {
        Limits { bytes, ..self }
    }

    /// Calls `watcher` at the start and then every few thousand steps. It cancels the work by giving `Break`.
    #[must_use]
    pub fn on_progress(self, watcher: impl FnMut(Progress) -> ControlFlow<()> + 'w) -> Self {
        Limits { watcher: Some(Box::new(watcher)), ..self }
    }
}

impl Default for Limits<'_> {
    fn default() -> Self {
        Limits::new()
    }
}

impl fmt::Debug for Limits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("states", &self.states)
            .field("bytes", &self.bytes)
            .finish_non_exhaustive()
    }
}

/// Memory that counts against the limit for as long as this lives.
pub(super) struct Charge {
    total: Rc<Counter<usize>>,
    bytes: usize,
}

impl Charge {
    pub fn add(&mut self, bytes: usize) {
        self.set(self.bytes + bytes);
    }

    pub fn set(&mut self, bytes: usize) {
        self.total.set(self.total.get() - self.bytes + bytes);
        self.bytes = bytes;
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.set(0);
    }
}

pub(super) struct Meter<'w> {
    limits: Limits<'w>,
    bytes: Rc<Counter<usize>>,
    progress: Progress,
    next_report: u64,
}

impl<'w> Meter<'w> {
    pub fn new(limits: Limits<'w>) -> Self {
        Meter { limits, bytes: Rc::default(), progress: Progress::default(), next_report: 0 }
    }

    pub fn charge(&self, bytes: usize) -> Charge {
        let mut charge = Charge { total: self.bytes.clone(), bytes: 0 };
        charge.set(bytes);
        charge
    }

    /// Counts `steps`, after which this many `states` are live.
    #[inline]
    pub fn check(&mut self, steps: u64, states: usize) -> Result<(), RunError> {
        self.progress.steps += steps;
        self.progress.states = self.progress.states.max(states);
        if states > self.limits.states {
            return Err(RunError::TooManyStates { limit: self.limits.states });
        } else if self.bytes.get() > self.limits.bytes {
            return Err(RunError::TooMuchMemory { limit: self.limits.bytes });
        } else if self.progress.steps < self.next_report {
            return Ok(());
        }
        (self.next_report, self.progress.bytes) = (self.progress.steps + REPORT_EVERY, self.bytes.get());
        match self.limits.watcher.as_mut().map(|watcher| watcher(self.progress)) {
            Some(ControlFlow::Break(())) => Err(RunError::Cancelled),
            _ => Ok(()),
        }
    }
}

impl Host for Meter<'_> {
    type Stop = RunError;

    const ROUNDS_BETWEEN_REPORTS: u64 = REPORT_EVERY;

    fn coins(&mut self, _: u64) -> u64 {
        unreachable!("only statements that toss no coin are interpreted")
    }

    fn progress(&mut self, rounds: u64, frame: &Frame) -> Result<(), RunError> {
        // A single number can outgrow the memory too.
        let due = self.progress.steps + rounds >= self.next_report;
        let _numbers = due.then(|| self.charge(frame.cells.iter().map(Cell::bytes).max().unwrap_or(0)));
        self.check(rounds, 0)
    }
}
