//! Keeps a run, a distribution and their printing within the command's limits.
//!
//! The limits are on real work and memory. A bound only shortens the wait for a refusal: where it is over the limit,
//! the first second's work must show that the whole will fit.

use std::cell::{Cell, OnceCell};
use std::ops::ControlFlow;

use indicatif::ProgressBar;
use rslr::{BigUint, Compiled, Limits, Progress, RunError};

use crate::failure::Failure;
use crate::options::Allowance;
use crate::output::{Printing, amount, evaluated};

/// About twenty seconds.
const WORK: u64 = 20_000_000_000;
/// The trial is this share of the limit.
const TRIAL_SHARE: u64 = 20;
/// So many samples show what the rest will take, whatever the bound is.
const TELLING_SAMPLES: u64 = 100;

pub struct Guard<'a> {
    trial: Option<Trial<'a>>,
    work: u64,
    bytes: usize,
    spent: Cell<u64>,
    /// Once the trial is over, the reason to refuse if it gave one.
    verdict: OnceCell<Option<String>>,
}

/// The runs that a trial is a part of.
struct Trial<'a> {
    program: &'a Compiled,
    lengths: Vec<u64>,
    samples: u64,
}

impl<'a> Guard<'a> {
    /// For this many `samples` on arguments of these `lengths`. The memory is in MiB.
    pub fn new(
        program: &'a Compiled,
        lengths: Vec<u64>,
        samples: u64,
        allowance: &Allowance,
        memory: usize,
    ) -> Self {
        let trial = (!allowance.force).then_some(Trial { program, lengths, samples });
        Guard { trial, ..Guard::without_trial(allowance, memory) }
    }

    pub fn without_trial(allowance: &Allowance, memory: usize) -> Self {
        Guard {
            trial: None,
            work: allowance.max_work.unwrap_or(if allowance.force { u64::MAX } else { WORK }),
            bytes: memory.saturating_mul(1 << 20),
            spent: Cell::new(0),
            verdict: OnceCell::new(),
        }
    }

    /// The limits, which keep `line` up to date.
    pub fn limits(&'a self, line: &'a ProgressBar, show: fn(&ProgressBar, Progress)) -> Limits<'a> {
        Limits::new().work(self.work).bytes(self.bytes).on_progress(move |progress| {
            self.spent.set(progress.work);
            if !line.is_hidden() {
                show(line, progress);
            }
            let is_over = progress.work > self.work / TRIAL_SHARE;
            let is_refused = is_over
                && self.verdict.get_or_init(|| self.trial.as_ref()?.judge(progress, self.work)).is_some();
            if is_refused { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    }

    pub fn failure(&self, error: RunError) -> Failure {
        match (error, self.verdict.get()) {
            (RunError::Cancelled, Some(Some(cause))) => Failure::too_much_work(self.work, cause),
            (error, _) => error.into(),
        }
    }

    pub fn admit(&self, printing: Printing) -> Result<(), Failure> {
        if printing.work > self.work.saturating_sub(self.spent.get()) {
            let cause = "printing the results takes too long, and in decimal far longer than with --hex";
            Err(Failure::too_much_work(self.work, cause))
        } else if printing.bytes > self.bytes as u64 {
            Err(RunError::TooMuchMemory { limit: self.bytes }.into())
        } else {
            Ok(())
        }
    }
}

impl Trial<'_> {
    fn judge(&self, trial: Progress, limit: u64) -> Option<String> {
        let (unrollings, size) = (self.program.bounds().unrollings(), self.program.size());
        let most_steps = (unrollings.at(&self.lengths) + size) * self.samples;
        if most_steps <= limit.into() && trial.samples < TELLING_SAMPLES {
            return None;
        }
        let by_steps = most_steps * trial.work / trial.steps.max(1);
        let by_samples =
            (trial.samples > 0).then(|| BigUint::from(trial.work) * self.samples / trial.samples);
        let whole = by_samples.into_iter().fold(by_steps, BigUint::min);
        let cause = if trial.samples > 0 {
            format!("it is run {} times", self.samples)
        } else if unrollings.at(&self.lengths) >= size.into() {
            format!("its unrollings are bounded by {}", evaluated(&unrollings, &self.lengths))
        } else {
            format!("its `def`s expand to at least {size} nodes")
        };
        (whole > limit.into())
            .then(|| format!("{cause}, and a trial shows that this could take about {}", roughly(&whole)))
    }
}

/// The first few decimal digits, and then zeros: a trial tells no more than that.
fn roughly(estimate: &BigUint) -> String {
    let places = estimate.bits().min(128) as u32 * 3 / 10;
    let unit = BigUint::from(10_u32).pow(places.saturating_sub(2));
    amount(&(estimate / &unit * unit)).replace("over ", "")
}
