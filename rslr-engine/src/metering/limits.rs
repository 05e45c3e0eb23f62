//! How much a loaded program's run or an exact distribution may use.

use std::fmt;
use std::ops::ControlFlow;
use std::time::Duration;

use super::bottleneck::Bottleneck;

/// Limits on what an exact distribution or a [loaded program's run](crate::Compiled::sample_under) may use, with an
/// optional callback for progress.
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
    pub(crate) states: usize,
    pub(crate) bytes: usize,
    pub(crate) work: u64,
    pub(crate) time: Option<Duration>,
    pub(crate) watcher: Option<Box<Watcher<'w>>>,
    pub(crate) refusal: Option<Box<dyn FnOnce(Bottleneck) + 'w>>,
    pub(crate) only: Option<Engine>,
}

/// One of the ways to an exact answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Lists the states, and for a comparison the inputs.
    List,
    /// Builds a decision diagram.
    Diagram,
    /// Solves the parts of a program one by one, and eliminates the variables between them.
    Network,
}

/// One of the ways in which an engine saves work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    /// A draw goes through code in pieces.
    Pieces,
    /// A piece starts from a checkpoint.
    Checkpoint,
    /// A draw is split by its remainders.
    Residues,
    /// The pieces of one draw serve for several states.
    SharedHead,
    /// Progressions are added by a table of differences.
    Differences,
    /// The states of a loop are found to be one progression.
    Gathering,
    /// All pairs of states from two draws go through code at once.
    Trapezoids,
    /// Progressions whose weights are polynomials are added.
    Densities,
    /// A draw goes whole into a loop or a call.
    WholeArgument,
    /// The diagram has one variable for a comparison of a draw.
    Threshold,
    /// The diagram splits the inputs of a comparison into a few cases.
    Cases,
    /// The network applies a condition before it eliminates.
    Evidence,
}

/// Whether the `method` has run, by the last `progress` of an exact distribution or a comparison. It is for tests.
pub fn has_used(progress: &Progress, method: Method) -> bool {
    progress.methods >> method as u8 & 1 == 1
}

/// The `limits`, but with only this `engine` and no race. This is for tests, since users never need to choose.
pub fn only(engine: Engine, limits: Limits<'_>) -> Limits<'_> {
    Limits {
        only: Some(engine),
        ..limits
    }
}

/// The engine that gave the answer, by the last `progress` of an exact distribution or a comparison. It is for tests.
pub fn winner(progress: &Progress) -> Option<Engine> {
    progress.winner
}

type Watcher<'w> = dyn FnMut(Progress) -> ControlFlow<()> + 'w;

/// How far a run or an exact distribution has come. See [`Limits`] for an example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The steps so far, summed over all states. A step is a round of a loop, a call or, in a distribution, a coin.
    pub steps: u64,
    /// The most distinct states that were live at once.
    pub states: usize,
    /// The memory in use, in bytes.
    pub bytes: usize,
    /// The work so far, as [`Limits::work`] counts it.
    pub work: u64,
    /// How many runs of a [histogram](crate::Compiled::frequencies) are complete.
    pub samples: u64,
    pub(crate) winner: Option<Engine>,
    methods: u16,
}

impl Progress {
    pub(crate) fn note(&mut self, method: Method) {
        self.methods |= 1 << method as u8;
    }
}

impl<'w> Limits<'w> {
    /// The default number of states: twice 2^20, so that 2^20 results fit with a coin to spare.
    pub const STATES: usize = 1 << 21;
    /// The default memory, 1 GiB.
    pub const BYTES: usize = 1 << 30;

    /// The default limits, which allow any amount of work and of time.
    pub fn new() -> Self {
        Limits {
            states: Self::STATES,
            bytes: Self::BYTES,
            work: u64::MAX,
            time: None,
            watcher: None,
            refusal: None,
            only: None,
        }
    }

    /// Allows this many distinct states at once. Two nodes of a decision diagram count as one.
    #[must_use]
    pub fn states(self, states: usize) -> Self {
        Limits { states, ..self }
    }

    /// Allows this much memory, for all numbers, closures, open calls and states. The arguments do not count.
    #[must_use]
    pub fn bytes(self, bytes: usize) -> Self {
        Limits { bytes, ..self }
    }

    /// Allows this many units of work. The count is coarse, and the same call takes as many units on every machine. In an
    /// optimised build a unit takes a nanosecond, within a factor of about ten.
    #[must_use]
    pub fn work(self, work: u64) -> Self {
        Limits { work, ..self }
    }

    /// Allows this much time, from the start of the run. Unlike the work, the time differs from one run to the next.
    ///
    /// The clock is read between operations. One operation on long numbers is not interrupted, but is not started if
    /// its estimated cost is a hundred times the limit.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// let (endless, limit) = (rslr::compile("rand")?, Duration::from_millis(10));
    /// let result = endless.frequencies(&mut rand::rng(), (), u64::MAX, rslr::Limits::new().time(limit));
    /// assert_eq!(result, Err(rslr::RunError::TooMuchTime { limit }));
    /// # Ok::<(), rslr::Errors>(())
    /// ```
    ///
    /// # Panics
    ///
    /// A run with this limit panics on a target that has no clock, such as `wasm32-unknown-unknown`.
    #[must_use]
    pub fn time(self, time: Duration) -> Self {
        Limits {
            time: Some(time),
            ..self
        }
    }

    /// Calls `watcher` at the start, several times in each million units of work, and at the end. The watcher cancels
    /// the work by returning `Break`.
    #[must_use]
    pub fn on_progress(self, watcher: impl FnMut(Progress) -> ControlFlow<()> + 'w) -> Self {
        Limits {
            watcher: Some(Box::new(watcher)),
            ..self
        }
    }

    /// Calls `listener` if an exact answer passes a limit or is cancelled, with the place where its states peaked. See
    /// [`Bottleneck`] for an example.
    #[must_use]
    pub fn on_refusal(self, listener: impl FnOnce(Bottleneck) + 'w) -> Self {
        Limits {
            refusal: Some(Box::new(listener)),
            ..self
        }
    }
}

/// The `limits`, with each bottleneck passed through `change` before their listener hears of it.
pub fn relayed<'w>(
    mut limits: Limits<'w>,
    change: impl FnOnce(Bottleneck) -> Bottleneck + 'w,
) -> Limits<'w> {
    match limits.refusal.take() {
        Some(listener) => limits.on_refusal(|bottleneck| listener(change(bottleneck))),
        None => limits,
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
            .field("work", &self.work)
            .field("time", &self.time)
            .finish_non_exhaustive()
    }
}
