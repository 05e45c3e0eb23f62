//! Counts the work of a run as it is done, and stops it at its [`Limits`].

use std::ops::ControlFlow;
use std::time::Instant;

use rslr_core::language::primitive::price::{self, Price};
use rslr_runtime::RunError;
use rslr_runtime::stack::{USUAL_ROOM, with_room};

use crate::metering::census::Census;
use crate::metering::ledger::{Charge, Ledger};
use crate::{Limits, Progress};

/// How much work passes between two checks of the memory, the clock and the watcher. A unit of work allocates a few
/// bytes at most.
const LOOK_EVERY: u64 = 1 << 17;

/// The most that one piece of work or one length counts, so that a sum or a small multiple of such fits 32 bits too.
pub(crate) const MOST_WORK: usize = usize::MAX / 256;

/// What one open call, loop or branch counts for its stack.
const LEVEL_BYTES: usize = 512;

/// No price overestimates by this factor. So an operation whose price is this many times the limit on time cannot fit.
const HOPELESS: u128 = 100;

/// Why a run must end. It is a byte, since every level of the interpreter passes one on.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stop {
    States,
    Memory,
    Work,
    Time,
    Cancelled,
    /// The turn that [`Meter::within`] gave is over.
    Turn,
}

pub(crate) type Run<T> = Result<T, Stop>;

pub(crate) struct Meter<'w> {
    limits: Limits<'w>,
    pub ledger: Ledger,
    pub progress: Progress,
    /// Where the states peaked, once an exact engine has given up.
    pub census: Option<Census>,
    next_look: u64,
    /// The work at which the current turn ends.
    deadline: u64,
    /// When the run began, if there is a limit on time. Some targets have no clock to read.
    start: Option<Instant>,
    /// How many levels of [`Metered::deeper`] are open.
    depth: usize,
}

impl<'w> Meter<'w> {
    pub fn new(limits: Limits<'w>) -> Self {
        let start = limits.time.map(|_| Instant::now());
        Meter {
            limits,
            ledger: Ledger::default(),
            progress: Progress::default(),
            census: None,
            next_look: 0,
            deadline: u64::MAX,
            start,
            depth: 0,
        }
    }

    /// Runs `work` within `limits`.
    pub fn run<T>(
        limits: Limits<'w>,
        work: impl FnOnce(&mut Meter<'w>) -> Run<T>,
    ) -> Result<T, RunError> {
        let mut meter = Meter::new(limits);
        let result = meter
            .look()
            .and_then(|()| work(&mut meter))
            .and_then(|result| meter.look().map(|()| result));
        let Limits {
            states,
            bytes,
            work,
            time,
            ..
        } = meter.limits;
        result.map_err(|stop| match stop {
            Stop::States => RunError::TooManyStates { limit: states },
            Stop::Memory => RunError::TooMuchMemory { limit: bytes },
            Stop::Work => RunError::TooMuchWork { limit: work },
            Stop::Time => RunError::TooMuchTime {
                limit: time.unwrap_or_default(),
            },
            Stop::Cancelled => RunError::Cancelled,
            Stop::Turn => unreachable!("whoever gives a turn sees it end"),
        })
    }

    /// Gives `work` a turn of so many units, and gives `None` if that is too short for it.
    pub fn within<T>(
        &mut self,
        units: u64,
        work: impl FnOnce(&mut Self) -> Run<T>,
    ) -> Run<Option<T>> {
        let outer = self.deadline;
        self.deadline = outer.min(self.progress.work.saturating_add(units));
        self.next_look = self.next_look.min(self.deadline.saturating_add(1));
        let result = work(self);
        self.deadline = outer;
        match result {
            Err(Stop::Turn) if self.progress.work <= outer => Ok(None),
            result => result.map(Some),
        }
    }

    pub fn limits(&self) -> &Limits<'w> {
        &self.limits
    }

    pub fn charge(&self, bytes: usize) -> Charge {
        self.ledger.charge(bytes)
    }

    /// Counts `work`, and leaves the look at the limits to the next [`Self::spend`].
    #[inline(always)]
    pub fn count(&mut self, work: usize) {
        self.progress.work = self.progress.work.saturating_add(work as u64);
    }

    #[inline(always)]
    pub fn spend(&mut self, work: usize) -> Run<()> {
        self.count(work);
        if self.progress.work < self.next_look {
            Ok(())
        } else {
            self.look()
        }
    }

    /// Pays for an operation that is yet to start, and sees that there is memory for it.
    pub fn afford(&mut self, Price { work, words }: Price) -> Run<()> {
        self.progress.work = self.progress.work.saturating_add(work);
        let room = self.limits.bytes.saturating_sub(self.bytes()) as u64;
        if words > room / 8 {
            Err(Stop::Memory)
        } else if self
            .limits
            .time
            .is_some_and(|time| u128::from(work) > HOPELESS * time.as_nanos())
        {
            Err(Stop::Time)
        } else {
            self.spend(0)
        }
    }

    /// Spends `work`, and what has gone into the ledger.
    #[inline]
    pub fn settle(&mut self, work: usize) -> Run<()> {
        self.spend(work.saturating_add(self.ledger.take_work()))
    }

    /// Settles `steps` of a distribution that took `work`, after which this many `states` are live.
    #[inline]
    pub fn advance(&mut self, steps: usize, work: usize, states: usize) -> Run<()> {
        self.progress.steps += steps as u64;
        self.progress.states = self.progress.states.max(states);
        if states > self.limits.states {
            Err(Stop::States)
        } else if self.bytes() > self.limits.bytes {
            Err(Stop::Memory)
        } else {
            self.settle(work)
        }
    }

    #[cold]
    fn look(&mut self) -> Run<()> {
        self.count(self.ledger.take_work());
        self.progress.bytes = self.bytes();
        let end = self.limits.work.min(self.deadline);
        self.next_look = self
            .progress
            .work
            .saturating_add(LOOK_EVERY)
            .min(end.saturating_add(1));
        if self.progress.bytes > self.limits.bytes {
            return Err(Stop::Memory);
        } else if self.progress.work > self.limits.work {
            return Err(Stop::Work);
        } else if self
            .start
            .zip(self.limits.time)
            .is_some_and(|(start, time)| start.elapsed() > time)
        {
            return Err(Stop::Time);
        }
        match self
            .limits
            .watcher
            .as_mut()
            .map(|watcher| watcher(self.progress))
        {
            Some(ControlFlow::Break(())) => Err(Stop::Cancelled),
            _ if self.progress.work > self.deadline => Err(Stop::Turn),
            _ => Ok(()),
        }
    }

    /// The memory in use.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.ledger.bytes().saturating_add(self.depth * LEVEL_BYTES)
    }
}

/// A recursive computation that runs on a meter. Its stack counts as memory too: a chain of closures takes a level for
/// each link.
pub(crate) trait Metered<'w> {
    fn meter(&mut self) -> &mut Meter<'w>;

    /// Runs `work` one level further down, on a new segment of stack if need be.
    #[inline]
    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.meter().depth += 1;
        let result = with_room(USUAL_ROOM, || work(self));
        self.meter().depth -= 1;
        result
    }
}

/// A price as a count of work, up to [`MOST_WORK`].
pub(crate) fn units(price: u64) -> usize {
    price.min(MOST_WORK as u64) as usize
}

/// The words of a number with this many digits, up to [`MOST_WORK`].
pub(crate) fn words(bits: u64) -> usize {
    units(price::words(bits))
}
