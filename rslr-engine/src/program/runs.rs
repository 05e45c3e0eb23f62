//! The ways to run a loaded program.

use std::collections::BTreeMap;

use rand::Rng;
use rslr_core::ir::{FunctionId, Purpose};
use rslr_runtime::admission::{afford, cost};
use rslr_runtime::{Coins, Nat, RunError, coins};

use super::Compiled;
use crate::data::estimate::{self, Estimate};
use crate::data::probability::Probability;
use crate::exact::{self, Outcomes};
use crate::interpret::{Cell, Interpreter, Runnable};
use crate::metering::meter::{Meter, Run};
use crate::{Arguments, Distribution, Limits, Value};

/// A program's one entry is the first function of its code.
const ENTRY: FunctionId = FunctionId::new(0);

/// From this many nodes, the size of a program counts against a budget too.
const LARGE: u64 = 1 << 16;

fn unlimited() -> Limits<'static> {
    Limits::new().bytes(usize::MAX)
}

impl Compiled {
    /// Runs the program once, with the same result for each seed as `Program::sample`.
    ///
    /// # Errors
    ///
    /// If the arguments are wrong.
    #[track_caller]
    pub fn sample<R: Rng + ?Sized>(
        &self,
        rng: &mut R,
        arguments: impl Arguments,
    ) -> Result<Value, RunError> {
        self.sample_under(rng, arguments, unlimited())
    }

    /// Runs the program once, and stops the run if the work or the memory that it really uses exceeds the `limits`. The
    /// program's bounds play no part.
    ///
    /// ```
    /// use rslr::{Limits, RunError};
    ///
    /// let (square, rng) = (rslr::compile("unary::square")?, &mut rand::rng());
    /// let limits = || Limits::new().work(1_000_000).bytes(1 << 20);
    /// assert_eq!(square.sample_under(rng, 3, limits())?.to_string(), "15");
    ///
    /// let long = rslr::Nat::from(1_u32) << 100_000;
    /// assert_eq!(square.sample_under(rng, &long, limits()), Err(RunError::TooMuchWork { limit: 1_000_000 }));
    /// assert_eq!(square.replay_under([], &long, limits()), Err(RunError::TooMuchWork { limit: 1_000_000 }));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the run exceeds the `limits` or is cancelled, or the arguments are wrong.
    #[track_caller]
    pub fn sample_under<R: Rng + ?Sized>(
        &self,
        rng: &mut R,
        arguments: impl Arguments,
        limits: Limits<'_>,
    ) -> Result<Value, RunError> {
        let numbers = self.numbers(arguments)?;
        coins::from_words(|| rng.next_u64(), |coins| self.run(coins, numbers, limits))
    }

    /// A histogram: the share of each result among the given number of runs, and at least one run. The `limits` cover
    /// all runs together, and the results that are kept.
    ///
    /// ```
    /// let seen = rslr::compile("rand")?.frequencies(&mut rand::rng(), (), 1000, rslr::Limits::new())?;
    /// assert!((0.3..0.7).contains(&seen.probability(1).to_f64()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the runs exceed the `limits` or are cancelled, or the arguments are wrong.
    #[track_caller]
    pub fn frequencies<R: Rng + ?Sized>(
        &self,
        rng: &mut R,
        arguments: impl Arguments,
        samples: u64,
        limits: Limits<'_>,
    ) -> Result<Distribution<Value>, RunError> {
        let (numbers, samples) = (self.numbers(arguments)?, samples.max(1));
        let counts = self
            .0
            .executable
            .run(Purpose::Sampling, limits, |runnable, meter| {
                let (mut counts, mut kept) = (BTreeMap::<Value, u64>::new(), meter.charge(0));
                while meter.progress.samples < samples {
                    let cells = coins::from_words(
                        || rng.next_u64(),
                        |coins| interpret(runnable, coins, numbers.clone(), meter),
                    )?;
                    let comparisons = 1 + counts.len().checked_ilog2().unwrap_or(0) as usize;
                    let (work, bytes) = (
                        comparisons * Cell::reading_work(&cells),
                        200 + 2 * size_of_val(&cells[..]),
                    );
                    let count = counts.entry(self.value_of(cells)).or_default();
                    kept.add(if *count == 0 { bytes } else { 0 });
                    (*count, meter.progress.samples) = (*count + 1, meter.progress.samples + 1);
                    meter.spend(2 * work)?;
                }
                Ok(counts)
            })?;
        let shares = counts
            .into_iter()
            .map(|(value, count)| (value, Probability::new(count, samples)));
        Ok(Distribution::merged(shares.collect()))
    }

    /// Runs the program once, unless its bounds on unrollings and arithmetic for these arguments add up to more than
    /// `budget`.
    ///
    /// Sixty `def`s that each call the previous one twice would take about 2^60 steps with no unrolling at all. So
    /// where [`size`](Self::size) is 65,536 or more, the budget must cover
    /// `(unrollings + arithmetic + 1) × ⌊size / 65,536⌋`.
    ///
    /// # Errors
    ///
    /// If the bounds exceed `budget`, or the arguments are wrong. Then no coin is drawn.
    #[track_caller]
    pub fn sample_within<R: Rng + ?Sized>(
        &self,
        rng: &mut R,
        arguments: impl Arguments,
        budget: u64,
    ) -> Result<Value, RunError> {
        let numbers = self.numbers(arguments)?;
        let cost = cost(self.bounds(), &self.lengths_of(&numbers));
        let weight = self.size() / LARGE;
        afford(
            if weight == 0 {
                cost
            } else {
                (cost + 1_u32) * weight
            },
            budget,
        )?;
        coins::from_words(
            || rng.next_u64(),
            |coins| self.run(coins, numbers, unlimited()),
        )
    }

    /// Runs the program on the given coins, and takes no more coins than the run needs.
    ///
    /// # Errors
    ///
    /// If the coins run out, or the arguments are wrong.
    #[track_caller]
    pub fn replay(
        &self,
        coins: impl IntoIterator<Item = bool>,
        arguments: impl Arguments,
    ) -> Result<Value, RunError> {
        self.replay_under(coins, arguments, unlimited())
    }

    /// Runs the program on the given coins, within the `limits`. See [`sample_under`](Self::sample_under) for an
    /// example.
    ///
    /// # Errors
    ///
    /// If the coins run out, the run exceeds the `limits` or is cancelled, or the arguments are wrong.
    #[track_caller]
    pub fn replay_under(
        &self,
        coins: impl IntoIterator<Item = bool>,
        arguments: impl Arguments,
        limits: Limits<'_>,
    ) -> Result<Value, RunError> {
        let numbers = self.numbers(arguments)?;
        coins::replayed(coins, |coins| self.run(coins, numbers, limits))?
    }

    /// Every result with its exact probability, within the default [`Limits`].
    ///
    /// # Errors
    ///
    /// If the computation exceeds the default limits, or the arguments are wrong.
    #[track_caller]
    pub fn distribution(&self, arguments: impl Arguments) -> Result<Distribution<Value>, RunError> {
        self.distribution_within(arguments, Limits::new())
    }

    /// Every result with its exact probability, within the given `limits`.
    ///
    /// # Errors
    ///
    /// If the computation exceeds the `limits` or is cancelled, or the arguments are wrong.
    #[track_caller]
    pub fn distribution_within(
        &self,
        arguments: impl Arguments,
        limits: Limits<'_>,
    ) -> Result<Distribution<Value>, RunError> {
        let result = self.ty().0.uncurried().1;
        self.exact(self.numbers(arguments)?, limits, |mut next| {
            Value::build(result, &mut next)
        })
    }

    /// Estimates the probability of `event` by running the program `samples` times.
    ///
    /// # Errors
    ///
    /// If the arguments are wrong.
    #[track_caller]
    pub fn estimate<R: Rng + ?Sized>(
        &self,
        rng: &mut R,
        arguments: impl Arguments,
        samples: u64,
        mut event: impl FnMut(&Value) -> bool,
    ) -> Result<Estimate, RunError> {
        let numbers = self.numbers(arguments)?;
        estimate::count(samples, || {
            coins::from_words(
                || rng.next_u64(),
                |coins| self.run(coins, numbers.clone(), unlimited()),
            )
            .map(|value| event(&value))
        })
    }

    fn run(
        &self,
        coins: &mut Coins<'_>,
        arguments: Vec<Nat>,
        limits: Limits<'_>,
    ) -> Result<Value, RunError> {
        let cells = self
            .0
            .executable
            .run(Purpose::Sampling, limits, |runnable, meter| {
                interpret(runnable, coins, arguments, meter)
            })?;
        Ok(self.value_of(cells))
    }

    fn value_of(&self, cells: Vec<Cell>) -> Value {
        let mut cells = cells.into_iter();
        Value::build(self.ty().0.uncurried().1, &mut || {
            cells
                .next()
                .expect("there is a cell for each number of the result")
                .into_nat()
        })
    }

    pub(crate) fn exact<T: Ord>(
        &self,
        arguments: Vec<Nat>,
        limits: Limits<'_>,
        build: impl Fn(&mut dyn FnMut() -> Nat) -> T,
    ) -> Result<Distribution<T>, RunError> {
        let lengths = self.lengths_of(&arguments);
        let Outcomes {
            distribution,
            has_idealised,
        } = self
            .0
            .executable
            .run(Purpose::Distribution, limits, |runnable, meter| {
                exact::distribution(runnable, ENTRY, &arguments, meter, build)
            })?;
        Ok(if has_idealised {
            self.idealised(distribution, &lengths)
        } else {
            distribution
        })
    }

    /// Sets the sampling distance of a `distribution` in which draws were taken as exactly uniform.
    pub(super) fn idealised<T>(
        &self,
        distribution: Distribution<T>,
        lengths: &[u64],
    ) -> Distribution<T> {
        distribution.within(exact::sampling_distance(self.bounds().coins().at(lengths)))
    }
}

fn interpret(
    runnable: &Runnable,
    coins: &mut Coins<'_>,
    arguments: Vec<Nat>,
    meter: &mut Meter<'_>,
) -> Run<Vec<Cell>> {
    Interpreter {
        runnable,
        coins: Some(coins),
        meter,
    }
    .call(ENTRY, arguments.into_iter().map(Cell::number).collect())
}
