//! Counts the work of a run as it is done, and stops it at its [`Limits`].

use std::ops::ControlFlow;

use rslr_core::ir::Effort;
use rslr_runtime::RunError;

use crate::metering::ledger::{Charge, Ledger};
use crate::{Limits, Progress};

/// How much work passes between two looks at the memory and the watcher. It can allocate a few bytes a unit at most.
const LOOK_EVERY: u64 = 1 << 17;

/// The most that one piece of work or one length counts, so that a sum or a small multiple of such fits 32 bits too.
pub(crate) const MOST_WORK: usize = usize::MAX / 256;

/// The stack that any one level of a run needs, the size of a new segment, and the work of mapping one.
const RED_ZONE: usize = 96 << 10;
const SEGMENT: usize = 512 << 10;
const SEGMENT_WORK: usize = 30_000;

/// Why a run must end. It is a byte, since every level of the interpreter passes one on.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stop {
    States,
    Memory,
    Work,
    Cancelled,
    /// The turn that [`Meter::within`] gave is over.
    Turn,
    /// A rival has the answer.
    Overtaken,
}

pub(crate) type Run<T> = Result<T, Stop>;

pub(crate) struct Meter<'w> {
    limits: Limits<'w>,
    pub ledger: Ledger,
    pub progress: Progress,
    next_look: u64,
    /// The work at which the current turn ends.
    deadline: u64,
}

impl<'w> Meter<'w> {
    /// Runs `work` within `limits`.
    pub fn run<T>(limits: Limits<'w>, work: impl FnOnce(&mut Meter<'w>) -> Run<T>) -> Result<T, RunError> {
        let mut meter = Meter {
            limits,
            ledger: Ledger::default(),
            progress: Progress::default(),
            next_look: 0,
            deadline: u64::MAX,
        };
        let result =
            meter.look().and_then(|()| work(&mut meter)).and_then(|result| meter.look().map(|()| result));
        let Limits { states, bytes, work, .. } = meter.limits;
        result.map_err(|stop| match stop {
            Stop::States => RunError::TooManyStates { limit: states },
            Stop::Memory => RunError::TooMuchMemory { limit: bytes },
            Stop::Work => RunError::TooMuchWork { limit: work },
            Stop::Cancelled => RunError::Cancelled,
            Stop::Turn | Stop::Overtaken => unreachable!("whoever gives a turn or holds a race sees it end"),
        })
    }

    /// Gives `work` a turn of so many units, and gives `None` if that is too short for it.
    pub fn within<T>(&mut self, units: u64, work: impl FnOnce(&mut Self) -> Run<T>) -> Run<Option<T>> {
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
        if self.progress.work < self.next_look { Ok(()) } else { self.look() }
    }

    /// Pays for an operation that is yet to start, and sees that there is memory for it.
    pub fn afford(&mut self, Effort { work, words }: Effort) -> Run<()> {
        self.progress.work = self.progress.work.saturating_add(work);
        let room = self.limits.bytes.saturating_sub(self.ledger.bytes()) as u64;
        if words > room / 8 { Err(Stop::Memory) } else { self.spend(0) }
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
        } else if self.ledger.bytes() > self.limits.bytes {
            Err(Stop::Memory)
        } else {
            self.settle(work)
        }
    }

    #[cold]
    fn look(&mut self) -> Run<()> {
        self.count(self.ledger.take_work());
        self.progress.bytes = self.ledger.bytes();
        let end = self.limits.work.min(self.deadline);
        self.next_look = self.progress.work.saturating_add(LOOK_EVERY).min(end.saturating_add(1));
        if self.progress.bytes > self.limits.bytes {
            return Err(Stop::Memory);
        } else if self.progress.work > self.limits.work {
            return Err(Stop::Work);
        }
        match self.limits.watcher.as_mut().map(|watcher| watcher(self.progress)) {
            Some(ControlFlow::Break(())) => Err(Stop::Cancelled),
            _ if self.progress.work > self.deadline => Err(Stop::Turn),
            _ => Ok(()),
        }
    }

    /// The charge for a new segment of stack, if the next level of a run needs one.
    #[inline]
    pub fn segment(&mut self) -> Segment {
        let is_short = stacker::remaining_stack().is_none_or(|left| left < RED_ZONE);
        self.count(if is_short { SEGMENT_WORK } else { 0 });
        Segment(is_short.then(|| self.charge(SEGMENT)))
    }
}

/// Stack is memory too: a chain of closures takes a level for each link.
pub(crate) struct Segment(Option<Charge>);

impl Segment {
    #[inline]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        if self.0.is_some() { stacker::grow(SEGMENT, work) } else { work() }
    }
}

/// The words of a number with this many digits, up to [`MOST_WORK`].
pub(crate) fn words(bits: u64) -> usize {
    (bits / 64 + 1).min(MOST_WORK as u64) as usize
}
