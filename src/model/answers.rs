//! A model's exact answers.

use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::vec::Vec;

use rslr_engine::embedding::{of_rust_function, relayed, translated};
use rslr_runtime::model::{Datum, Description, Encoded, Panic, Plain, terms_of};

use super::{Model, ModelError};
use crate::{BigUint, Bottleneck, Compiled, Distribution, Limits, Nat, RunError, Value, compile};

/// A call of a model, on the arguments of its function.
#[derive(Debug)]
pub(super) struct Invocation<'d> {
    pub description: &'d Description,
    encoded: Encoded,
}

pub(super) fn load(description: &Description) -> Compiled {
    compile(&description.text).expect("the checker accepted the model when it was made")
}

/// A `bottleneck` of the model, in the terms of the Rust in `file`.
pub(super) fn located(description: &Description, file: &str, bottleneck: Bottleneck) -> Bottleneck {
    let Description {
        lines, variables, ..
    } = description;
    let line = |own: usize| {
        let index = lines.partition_point(|(start, _)| *start <= own);
        lines
            .get(index.saturating_sub(1))
            .map_or(1, |(_, rust)| *rust)
    };
    let name = |own: &str| Some(variables.iter().find(|(known, _)| known == own)?.1.clone());
    translated(bottleneck, file, line, name)
}

pub(super) fn numbers(value: &Value) -> Vec<BigUint> {
    fn gather(value: &Value, numbers: &mut Vec<BigUint>) {
        match value {
            Value::Nat(number) => numbers.push(number.into()),
            Value::Tuple(parts) => parts.iter().for_each(|part| gather(part, numbers)),
        }
    }
    let mut numbers = Vec::new();
    gather(value, &mut numbers);
    numbers
}

impl<'d> Invocation<'d> {
    pub fn new(description: &'d Description, arguments: &[Datum]) -> Result<Self, RunError> {
        let encoded = description
            .encode(arguments)
            .map_err(|error| RunError::Arguments(error.to_string()))?;
        Ok(Invocation {
            description,
            encoded,
        })
    }

    pub fn arguments(&self) -> Vec<Value> {
        self.encoded
            .numbers
            .iter()
            .map(|number| Nat::from(number).into())
            .collect()
    }

    pub fn outcome(&self, result: &Value) -> Result<Result<Datum, Panic>, ModelError> {
        self.description
            .decode(&self.encoded, numbers(result))
            .ok_or(ModelError::WrongBound)
    }

    /// The distribution of what `convert` makes of each outcome.
    pub fn outcomes<T: Ord>(
        &self,
        results: Distribution<Value>,
        convert: impl Fn(Result<Datum, Panic>) -> T,
    ) -> Result<Distribution<T>, ModelError> {
        let has_draws = !terms_of(self.description.bounds.draws()).is_empty();
        of_rust_function(results, has_draws, |result| {
            self.outcome(&result).map(&convert)
        })
    }
}

impl<A, B> Model<A, B> {
    /// The model as a loaded program. It takes and gives numbers that encode the values.
    pub fn compiled(&self) -> &'static Compiled {
        (self.cell)()
            .compiled
            .get_or_init(|| Box::new(load(self.description())))
    }
}

impl<A: Plain, B: Plain + Ord> Model<A, B> {
    /// Every result and every panic, with its exact probability. Each draw is taken as exact.
    ///
    /// ```
    /// use rand::{Rng, RngExt};
    ///
    /// #[rslr::polytime]
    /// fn any(rng: &mut impl Rng, items: &[u8]) -> u8 { items[rng.random_range(0..=items.len())] }
    ///
    /// let outcomes = any::MODEL.outcomes(vec![7, 9])?;
    /// assert_eq!(outcomes.probability_that(Result::is_err).to_string(), "1/3");
    /// # Ok::<(), rslr::ModelError>(())
    /// ```
    pub fn outcomes(&self, arguments: A) -> Result<Distribution<Result<B, Panic>>, ModelError> {
        self.outcomes_within(arguments, Limits::new())
    }

    /// [`outcomes`](Self::outcomes), within these limits.
    pub fn outcomes_within(
        &self,
        arguments: A,
        limits: Limits<'_>,
    ) -> Result<Distribution<Result<B, Panic>>, ModelError> {
        let (description, all) = (self.description(), [arguments.to_datum()]);
        let arguments = match description.parameters.len() {
            1 => &all,
            _ => all[0].parts(),
        };
        let invocation = Invocation::new(description, arguments)?;
        let limits = relayed(limits, |found| {
            located(description, &description.name, found)
        });
        let results = self
            .compiled()
            .distribution_within(invocation.arguments(), limits)?;
        invocation.outcomes(results, |outcome| {
            outcome.map(|datum| B::from_datum(&datum))
        })
    }

    /// Every result with its exact probability, or else the likeliest panic. Each draw is taken as exact.
    pub fn distribution(&self, arguments: A) -> Result<Distribution<B>, ModelError> {
        let outcomes = self.outcomes(arguments)?;
        let panics = outcomes
            .iter()
            .filter_map(|(outcome, probability)| Some((outcome.as_ref().err()?, probability)));
        let likeliest = panics.min_by_key(|(_, probability)| core::cmp::Reverse(*probability));
        let error = likeliest.map(|(panic, probability)| ModelError::Panics {
            panic: panic.clone(),
            probability: probability.clone(),
        });
        let has_draws = outcomes.note().is_some();
        of_rust_function(outcomes, has_draws, |outcome| outcome)
            .map_err(|_| error.expect("there is a panic"))
    }
}
