//! What the engine can tell of a program that the macro compiled.

use core::convert::Infallible;

use rand::Rng;
use rslr_core::support::error::Errors;
use rslr_engine::decider::{WorstError, worst_error};
use rslr_engine::estimate::{self, Estimate};
use rslr_engine::{Comparison, Compiled, Distribution, Limits, Probability, Question, embedding};
use rslr_runtime::{Argument, Data, Nat, RunError};

use super::{Program, numbers};

impl<A, B> Program<A, B> {
    /// The same program as data, which has a type, a text and a term. It is read back on the first call.
    pub fn compiled(&self) -> &'static Compiled {
        (self.entry)().compiled()
    }

    /// The program, given that this function of its result is not 0. The text is RSLR, and sees the items of the macro's
    /// call. See [`Question`] for an example.
    ///
    /// # Errors
    ///
    /// If the text is no such function.
    pub fn given(&self, condition: &str) -> Result<Question, Errors> {
        self.compiled().given(condition)
    }

    /// The program, and then this function of its result. See [`Question`] for an example.
    ///
    /// # Errors
    ///
    /// If the text is no such function.
    pub fn of(&self, function: &str) -> Result<Question, Errors> {
        self.compiled().of(function)
    }

    /// Two terms that see its macro call's items, to be compared on all `inputs`. Each of those is a name and its number of
    /// digits. See [`Comparison`] for an example.
    ///
    /// # Errors
    ///
    /// If a term is rejected, or the two are not numbers or tuples of one shape.
    pub fn compare(
        &self,
        left: &str,
        right: &str,
        inputs: &[(&str, u64)],
    ) -> Result<Comparison, Errors> {
        self.compiled().compare(left, right, inputs)
    }
}

impl<A: Data, B: Data + Ord> Program<A, B> {
    /// Every result with its exact probability, within the default [`Limits`].
    ///
    /// # Errors
    ///
    /// If it passes those limits.
    #[track_caller]
    pub fn distribution(&self, arguments: impl Argument<A>) -> Result<Distribution<B>, RunError> {
        self.distribution_within(arguments, Limits::new())
    }

    /// The same within other limits. See [`Limits`] for an example.
    ///
    /// # Errors
    ///
    /// If it passes them, or is cancelled.
    #[track_caller]
    pub fn distribution_within(
        &self,
        arguments: impl Argument<A>,
        limits: Limits<'_>,
    ) -> Result<Distribution<B>, RunError> {
        embedding::distribution(self.compiled(), numbers(&arguments.into_argument()), limits)
    }
}

impl<A: Clone, B> Program<A, B> {
    /// How likely `event` is, from this many samples. See [`Estimate`] for an example.
    #[track_caller]
    pub fn estimate<R: Rng + ?Sized>(
        &self,
        rng: &mut R,
        arguments: impl Argument<A>,
        samples: u64,
        mut event: impl FnMut(&B) -> bool,
    ) -> Estimate {
        let arguments = arguments.into_argument();
        let Ok(estimate) = estimate::count(samples, || {
            Ok::<bool, Infallible>(event(&self.sample_on(rng, arguments.clone())))
        });
        estimate
    }
}

impl<A: Data> Program<A, Nat> {
    /// Its worst error as a decider of `in_language`, on these inputs only, or `None` if there are none. See
    /// [`WorstError`] for an example.
    ///
    /// # Errors
    ///
    /// If a distribution passes the default [`Limits`].
    pub fn worst_error<I: Argument<A> + Clone>(
        &self,
        inputs: impl IntoIterator<Item = I>,
        in_language: impl FnMut(&I) -> bool,
    ) -> Result<Option<WorstError<I>>, RunError> {
        worst_error(inputs, in_language, |input| self.distribution(input))
    }

    /// Whether its error is strictly below `epsilon`, on these inputs only.
    ///
    /// # Errors
    ///
    /// As for [`worst_error`](Self::worst_error).
    pub fn recognises<I: Argument<A> + Clone>(
        &self,
        inputs: impl IntoIterator<Item = I>,
        in_language: impl FnMut(&I) -> bool,
        epsilon: &Probability,
    ) -> Result<bool, RunError> {
        Ok(self
            .worst_error(inputs, in_language)?
            .is_none_or(|worst| worst.error < *epsilon))
    }
}
