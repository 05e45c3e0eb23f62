//! A model's exact answers.

use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::vec;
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
    match value {
        Value::Nat(number) => vec![number.into()],
        Value::Tuple(parts) => parts.iter().flat_map(numbers).collect(),
    }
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
        results: &Distribution<Value>,
        convert: impl Fn(Result<Datum, Panic>) -> T,
    ) -> Result<Distribution<T>, ModelError> {
        let mut converted = results
            .iter()
            .map(|(result, _)| self.outcome(result).map(&convert))
            .collect::<Result<Vec<T>, _>>()?
            .into_iter();
        let outcomes = results.map(|_| converted.next().expect("each result has been converted"));
        Ok(of_rust_function(
            outcomes,
            !terms_of(self.description.bounds.draws()).is_empty(),
        ))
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
        self.answer(&arguments, limits, |invocation, results| {
            invocation.outcomes(results, |outcome| {
                outcome.map(|datum| B::from_datum(&datum))
            })
        })
    }

    /// Every result with its exact probability, or else the likeliest panic. Each draw is taken as exact.
    pub fn distribution(&self, arguments: A) -> Result<Distribution<B>, ModelError> {
        self.answer(&arguments, Limits::new(), |invocation, results| {
            let outcomes = invocation.outcomes(results, |outcome| outcome)?;
            let panics = outcomes
                .iter()
                .filter_map(|(outcome, probability)| Some((outcome.as_ref().err()?, probability)));
            match panics.min_by_key(|(_, probability)| core::cmp::Reverse(*probability)) {
                Some((panic, probability)) => Err(ModelError::Panics {
                    panic: panic.clone(),
                    probability: probability.clone(),
                }),
                None => Ok(outcomes
                    .map(|outcome| B::from_datum(outcome.as_ref().expect("none is a panic")))),
            }
        })
    }

    fn answer<T>(
        &self,
        arguments: &A,
        limits: Limits<'_>,
        read: impl FnOnce(&Invocation<'_>, &Distribution<Value>) -> Result<T, ModelError>,
    ) -> Result<T, ModelError> {
        let (description, all) = (self.description(), [arguments.to_datum()]);
        let invocation = Invocation::new(
            description,
            if description.parameters.len() == 1 {
                &all
            } else {
                all[0].parts()
            },
        )?;
        let limits = relayed(limits, |found| {
            located(description, &description.name, found)
        });
        read(
            &invocation,
            &self
                .compiled()
                .distribution_within(invocation.arguments(), limits)?,
        )
    }
}
