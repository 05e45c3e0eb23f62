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
    /// This program as a [`Compiled`], which has a type, a text and a term. The first call checks the program's text
    /// again.
    pub fn compiled(&self) -> &'static Compiled {
        (self.entry)().compiled()
    }

    /// Conditions the program on `condition`, the RSLR text of a function of the result: only the runs on which that
    /// function is not 0 are kept. The text may use the items of the macro call. See [`Question`] for an example.
    ///
    /// # Errors
    ///
    /// If `condition` is not a well-typed function from the program's result to a number.
    pub fn given(&self, condition: &str) -> Result<Question, Errors> {
        self.compiled().given(condition)
    }

    /// Maps the program's result through `function`, which is RSLR text. See [`Question`] for an example.
    ///
    /// # Errors
    ///
    /// If `function` is not a well-typed function from the program's result to a number or a tuple.
    pub fn of(&self, function: &str) -> Result<Question, Errors> {
        self.compiled().of(function)
    }

    /// Prepares a comparison of two RSLR terms on all `inputs`. The terms may use the items of the macro call. Each
    /// input is a name and its number of binary digits, as in `("m", 128)`. See [`Comparison`] for an example.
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
    /// If the computation exceeds the default limits.
    #[track_caller]
    pub fn distribution(&self, arguments: impl Argument<A>) -> Result<Distribution<B>, RunError> {
        self.distribution_within(arguments, Limits::new())
    }

    /// Every result with its exact probability, within the given `limits`. See [`Limits`] for an example.
    ///
    /// # Errors
    ///
    /// If the computation exceeds the `limits`, or is cancelled.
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
    /// Estimates the probability of `event` by running the program `samples` times. See [`Estimate`] for an example.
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
    /// The program's worst probability of error as a decider of `in_language`, on the given inputs only. The result is
    /// `None` if there are no inputs. See [`WorstError`] for an example.
    ///
    /// # Errors
    ///
    /// If the distribution on some input exceeds the default [`Limits`].
    pub fn worst_error<I: Argument<A> + Clone>(
        &self,
        inputs: impl IntoIterator<Item = I>,
        in_language: impl FnMut(&I) -> bool,
    ) -> Result<Option<WorstError<I>>, RunError> {
        worst_error(inputs, in_language, |input| self.distribution(input))
    }

    /// Whether the program decides `in_language` with a probability of error strictly below `epsilon`, on the given
    /// inputs only.
    ///
    /// # Errors
    ///
    /// If the distribution on some input exceeds the default [`Limits`].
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
