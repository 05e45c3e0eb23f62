//! Some entries of a module, and their code, which is made at its first use.

use std::sync::{Arc, OnceLock};

use rslr_core::ir::{Code, Purpose};
use rslr_core::support::budget::Spent;
use rslr_core::tree::{DefId, Module};
use rslr_runtime::RunError;

use crate::interpret::Runnable;
use crate::metering::meter::{Meter, Run};
use crate::{Bottleneck, Limits};

/// What every sample, distribution and comparison runs through.
pub(super) struct Executable {
    pub module: Arc<Module>,
    /// The entries, which become the first functions of the code.
    pub entries: Vec<DefId>,
    for_sampling: OnceLock<Result<Runnable, Spent>>,
    for_distribution: OnceLock<Result<Runnable, Spent>>,
}

impl Executable {
    pub fn new(module: Arc<Module>, entries: Vec<DefId>) -> Executable {
        Executable {
            module,
            entries,
            for_sampling: OnceLock::new(),
            for_distribution: OnceLock::new(),
        }
    }

    /// Does `work` on the code for this `purpose`, within the `limits`.
    pub fn run<'w, T>(
        &self,
        purpose: Purpose,
        mut limits: Limits<'w>,
        work: impl FnOnce(&Runnable, &mut Meter<'w>) -> Run<T>,
    ) -> Result<T, RunError> {
        let code = match purpose {
            Purpose::Sampling => &self.for_sampling,
            Purpose::Distribution => &self.for_distribution,
        };
        let code =
            code.get_or_init(|| Code::new(&self.module, &self.entries, purpose).map(Runnable::new));
        let runnable = code.as_ref().map_err(|Spent| RunError::TooLarge {
            limit: self.module.budget.total,
        })?;
        let listener = limits.refusal.take();
        Meter::run(limits, |meter| {
            work(runnable, meter).inspect_err(|_| {
                let bottleneck = meter
                    .census
                    .take()
                    .and_then(|census| Bottleneck::new(census, &self.module));
                listener
                    .zip(bottleneck)
                    .into_iter()
                    .for_each(|(listener, found)| listener(found));
            })
        })
    }
}
