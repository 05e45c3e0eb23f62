//! Keeps a run, a distribution and their printing within the command's limits.
//!
//! The limits are on real time, work and memory. A program's bound serves only to refuse a run sooner: where the bound
//! exceeds a limit, a short *trial* at the start of the run must show that the whole run will fit.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;
use rslr::{BigUint, Bottleneck, Compiled, ErrorKind, Limits, Progress, RunError, RustFunction};

use crate::clock::Clock;
use crate::failure::Failure;
use crate::options::Allowance;
use crate::output::{Printing, amount, evaluated};

/// How long the trial for a limit on time lasts. The trial for a limit on work uses `1 / TRIAL_SHARE` of that limit.
const TRIAL_TIME: Duration = Duration::from_secs(1);
const TRIAL_SHARE: u64 = 20;
/// A run whose steps would fit at this many nanoseconds each gets no trial.
const STEP_NANOSECONDS: u64 = 3;
/// After this many samples, their cost predicts that of the rest, whatever the bound is.
const TELLING_SAMPLES: u64 = 100;

const PRINTING: &str =
    "printing the results takes too long, and in decimal far longer than with --hex";

pub struct Guard<'a> {
    trial: Option<Trial<'a>>,
    clock: &'a Clock,
    work: Option<u64>,
    bytes: usize,
    spent: Cell<u64>,
    /// The reason that a trial gave to stop.
    refusal: RefCell<Option<Failure>>,
    bottleneck: RefCell<Option<Bottleneck>>,
}

/// The runs that a trial is a part of.
struct Trial<'a> {
    program: &'a Compiled,
    lengths: Vec<u64>,
    samples: u64,
}

impl<'a> Guard<'a> {
    /// A guard with no trial. `memory` is in MiB.
    pub fn new(clock: &'a Clock, allowance: &Allowance, memory: usize) -> Self {
        let bytes = memory.saturating_mul(1 << 20);
        Guard {
            trial: None,
            clock,
            work: allowance.max_work,
            bytes,
            spent: Cell::new(0),
            refusal: RefCell::new(None),
            bottleneck: RefCell::new(None),
        }
    }

    /// Adds a trial for this many `samples` on arguments of these `lengths`, unless the `allowance` turns trials off.
    pub fn with_trial(
        self,
        program: &'a Compiled,
        lengths: Vec<u64>,
        samples: u64,
        allowance: &Allowance,
    ) -> Self {
        Guard {
            trial: (!allowance.force).then_some(Trial {
                program,
                lengths,
                samples,
            }),
            ..self
        }
    }

    /// The limits, which keep `line` up to date.
    pub fn limits(&'a self, line: &'a ProgressBar, show: fn(&ProgressBar, Progress)) -> Limits<'a> {
        let limits = Limits::new()
            .work(self.work.unwrap_or(u64::MAX))
            .bytes(self.bytes)
            .on_refusal(|found| _ = self.bottleneck.replace(Some(found)));
        // Each limit has one trial. The first call comes once the code is made, which is no part of a run's pace.
        let (mut work, mut time, mut start) = (self.work, self.clock.limit(), None);
        self.clock
            .left()
            .into_iter()
            .fold(limits, Limits::time)
            .on_progress(move |progress| {
                self.spent.set(progress.work);
                if !line.is_hidden() {
                    show(line, progress);
                }
                let Some(trial) = &self.trial else {
                    return ControlFlow::Continue(());
                };
                let elapsed = start.get_or_insert_with(Instant::now).elapsed();
                let by_work = work
                    .take_if(|limit| progress.work > *limit / TRIAL_SHARE)
                    .and_then(|limit| trial.by_work(progress, limit));
                let refusal = by_work.or_else(|| {
                    trial.by_time(progress, elapsed, time.take_if(|_| elapsed > TRIAL_TIME)?)
                });
                let verdict = if refusal.is_some() {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                };
                self.refusal.replace(refusal);
                verdict
            })
    }

    pub fn failure(&self, error: RunError) -> Failure {
        match (error, self.refusal.take(), self.clock.limit()) {
            (RunError::Cancelled, Some(refusal), _) => refusal,
            (RunError::TooMuchTime { .. }, _, Some(limit)) => {
                Failure::too_long(limit, "the program takes longer")
            }
            (error, ..) => error.into(),
        }
    }

    /// The failure of a distribution, with where its states peaked and the ways out that apply. `rust` is the function
    /// whose model it is, if it is one.
    pub fn hopeless(
        &self,
        error: RunError,
        rust: Option<&RustFunction>,
        has_arguments: bool,
    ) -> Failure {
        let is_final = matches!(error, RunError::TooLarge { .. });
        let message = match self.failure(error) {
            Failure::Refused(ErrorKind::Limit, message) if !is_final => message,
            other => return other,
        };
        let found = self.bottleneck.take().map(|found| match rust {
            Some(rust) => rust.locate(found),
            None => found,
        });
        let is_result = found.as_ref().is_some_and(Bottleneck::is_result);
        let ways = [
            (
                is_result && rust.is_none(),
                "ask only for what you need, with --of",
            ),
            (is_result && rust.is_some(), "return only what you need"),
            (
                found.as_ref().is_some_and(Bottleneck::is_combination),
                "keep fewer values at once: fold each draw into a total as soon as it is made",
            ),
            (has_arguments, "try smaller arguments"),
            (true, "`rslr run --samples N` estimates any distribution"),
        ];
        Failure::Hopeless {
            message,
            note: found.map(|found| found.to_string()),
            help: ways
                .into_iter()
                .filter_map(|(applies, way)| applies.then_some(way))
                .collect(),
        }
    }

    pub fn admit(&self, printing: Printing) -> Result<(), Failure> {
        let is_too_slow = self
            .clock
            .left()
            .is_some_and(|left| Duration::from_nanos(printing.work) > left);
        if let Some(limit) = self
            .work
            .filter(|limit| printing.work > limit.saturating_sub(self.spent.get()))
        {
            Err(Failure::too_much_work(limit, PRINTING))
        } else if let Some(limit) = self.clock.limit().filter(|_| is_too_slow) {
            Err(Failure::too_long(limit, PRINTING))
        } else if printing.bytes > self.bytes as u64 {
            Err(RunError::TooMuchMemory { limit: self.bytes }.into())
        } else {
            Ok(())
        }
    }
}

impl Trial<'_> {
    fn by_work(&self, trial: Progress, limit: u64) -> Option<Failure> {
        let whole = self
            .extrapolate(trial, trial.work, limit)
            .filter(|whole| *whole > limit.into())?;
        Some(Failure::too_much_work(
            limit,
            &self.cause(trial, &roughly(&whole)),
        ))
    }

    fn by_time(&self, trial: Progress, elapsed: Duration, limit: Duration) -> Option<Failure> {
        let [taken, allowed] =
            [elapsed, limit].map(|time| u64::try_from(time.as_nanos()).unwrap_or(u64::MAX));
        let whole = self
            .extrapolate(trial, taken, allowed / STEP_NANOSECONDS)
            .filter(|whole| *whole > allowed.into())?;
        Some(Failure::too_long(
            limit,
            &self.cause(
                trial,
                &format!("{} s", roughly(&(whole / 1_000_000_000_u32))),
            ),
        ))
    }

    /// Estimates the cost of the whole run, given that the `trial` cost `taken`. Gives `None` for a run of at most
    /// `few_steps` steps, unless the trial has finished enough samples to predict the cost.
    fn extrapolate(&self, trial: Progress, taken: u64, few_steps: u64) -> Option<BigUint> {
        let most_steps = (self.program.bounds().unrollings().at(&self.lengths)
            + self.program.size())
            * self.samples;
        if most_steps <= few_steps.into() && trial.samples < TELLING_SAMPLES {
            return None;
        }
        let by_samples =
            (trial.samples > 0).then(|| BigUint::from(taken) * self.samples / trial.samples);
        Some(
            by_samples
                .into_iter()
                .fold(most_steps * taken / trial.steps.max(1), BigUint::min),
        )
    }

    fn cause(&self, trial: Progress, whole: &str) -> String {
        let (unrollings, size) = (self.program.bounds().unrollings(), self.program.size());
        let cause = if trial.samples > 0 {
            format!("it is run {} times", self.samples)
        } else if unrollings.at(&self.lengths) >= size.into() {
            format!(
                "its unrollings are bounded by {}",
                evaluated(&unrollings, &self.lengths)
            )
        } else {
            format!("its `def`s expand to at least {size} nodes")
        };
        format!("{cause}, and a trial shows that this could take about {whole}")
    }
}

/// The first few decimal digits, and then zeros: a trial tells no more than that.
fn roughly(estimate: &BigUint) -> String {
    let places = estimate.bits().min(128) as u32 * 3 / 10;
    let unit = BigUint::from(10_u32).pow(places.saturating_sub(2));
    amount(&(estimate / &unit * unit)).replace("over ", "")
}
