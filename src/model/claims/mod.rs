//! Claims about Rust functions, for all values of their parameters.

mod inputs;
mod program;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use rslr_runtime::model::{Datum, Description, FIRST_PANIC, Panic, Plain, RETURNED, Shape};

use self::program::{Condition, Subject, comparison};
use super::answers::numbers;
use super::{Model, ModelError};
use crate::{Comparison, Contrast, Difference, Limits, Nat, Probability, Ratio};

/// A function, with what narrows a claim about it: conditions on its inputs, and a ratio for δ.
///
/// Each parameter must have a fixed width, and be no size. `A` holds the arguments of a witness, and `B` a result.
///
/// ```
/// #[rslr::polytime]
/// mod sums {
///     pub fn careless(low: u32, high: u32) -> u32 { low + (high - low) / 2 }
///     pub fn wide(low: u32, high: u32) -> u32 { ((low as u64 + high as u64) / 2) as u32 }
///     pub fn ordered(low: u32, high: u32) -> bool { low <= high }
/// }
///
/// # fn main() -> Result<(), rslr::ModelError> {
/// assert_eq!(sums::careless::MODEL.compare(sums::wide::MODEL)?.witness.to_string(), "low = 1, high = 0");
/// let claim = sums::careless::MODEL.claim().only(sums::ordered::MODEL);
/// assert_eq!(claim.compare(sums::wide::MODEL)?.distance, rslr::Probability::ZERO);
/// assert!(claim.panics()?.witness.is_none());
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Claim<'d, A, B> {
    function: &'d Description,
    conditions: Vec<Condition<'d>>,
    ratio: Option<Ratio>,
    arguments: fn(&[Shape], Vec<Datum>) -> A,
    result: fn(&Shape, &Datum) -> B,
}

/// The input that shows a [`Claim`] at its worst. It prints as `low = 1, high = 0`. See [`Claim`] for an example.
#[derive(Clone, PartialEq, Eq)]
pub struct Witness<A> {
    /// The arguments, as the model's other methods take them.
    pub arguments: A,
    /// Each parameter's name, and its value as `{:?}` prints it.
    pub named: Vec<(String, String)>,
    inputs: Vec<(String, Nat)>,
}

/// How likely a function is to panic, at worst. See [`Model::panics`] for an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Panics<A> {
    /// The greatest probability of a panic, on one input.
    pub probability: Probability,
    /// The first input that has it, unless it is 0.
    pub witness: Option<Witness<A>>,
    /// The likeliest panic on that input.
    pub panic: Option<Panic>,
}

impl<A: Plain, B: Plain> Model<A, B> {
    /// How far apart this function and `other` are at most, over all values of their parameters. A panic is one result,
    /// wherever it happens. See [`Claim`] for an example.
    pub fn compare(self, other: Model<A, B>) -> Result<Difference<Witness<A>>, ModelError> {
        self.claim().compare(other)
    }

    /// The greatest probability of a panic, over all values of the parameters.
    ///
    /// ```
    /// #[rslr::polytime]
    /// fn magnitude(n: i32) -> i32 { if n < 0 { -n } else { n } }
    ///
    /// let found = magnitude::MODEL.panics()?;
    /// assert_eq!((found.probability, found.witness.unwrap().arguments), (rslr::Probability::ONE, i32::MIN));
    /// assert_eq!(found.panic.unwrap().why(), "attempt to negate with overflow");
    /// # Ok::<(), rslr::ModelError>(())
    /// ```
    pub fn panics(self) -> Result<Panics<A>, ModelError> {
        self.claim().panics()
    }

    /// The function as a [`Claim`], which can take conditions, a ratio and limits.
    pub fn claim(self) -> Claim<'static, A, B> {
        let arguments = |_: &[Shape], mut all: Vec<Datum>| {
            A::from_datum(&if all.len() == 1 {
                all.remove(0)
            } else {
                Datum::Parts(all)
            })
        };
        Claim::new(self.description(), arguments, |_, result| {
            B::from_datum(result)
        })
    }
}

impl<A: Plain, B: Plain> From<Model<A, B>> for Claim<'static, A, B> {
    fn from(model: Model<A, B>) -> Self {
        model.claim()
    }
}

impl<'d, A, B> Claim<'d, A, B> {
    pub(super) fn new(
        function: &'d Description,
        arguments: fn(&[Shape], Vec<Datum>) -> A,
        result: fn(&Shape, &Datum) -> B,
    ) -> Self {
        Claim {
            function,
            conditions: Vec::new(),
            ratio: None,
            arguments,
            result,
        }
    }

    /// Keeps the inputs on which `condition` gives `true`, and so none on which it panics. It may not draw.
    pub fn only<C>(mut self, condition: impl Into<Claim<'d, A, C>>) -> Self {
        let Claim {
            function,
            conditions,
            ..
        } = condition.into();
        self.conditions.extend(
            conditions
                .into_iter()
                .chain([Condition::Function(function)]),
        );
        self
    }

    /// Keeps the inputs on which this term of RSLR is not 0. It can name the parameters that are unsigned or `bool`.
    ///
    /// ```
    /// #[rslr::polytime]
    /// fn ratio(a: u8, b: u8) -> u8 { a / b }
    ///
    /// assert!(ratio::MODEL.claim().only_term("b > 0").panics()?.witness.is_none());
    /// # Ok::<(), rslr::ModelError>(())
    /// ```
    pub fn only_term(mut self, term: &str) -> Self {
        self.conditions.push(Condition::Term(term.into()));
        self
    }

    /// Makes a comparison find the [`delta`](Difference::delta) for `ratio`.
    ///
    /// ```
    /// #[rslr::polytime]
    /// mod survey {
    ///     use rand::{Rng, RngExt};
    ///
    ///     pub fn answer(rng: &mut impl Rng, truth: bool) -> bool { truth != rng.random_ratio(1, 4) }
    ///     pub fn neighbour(rng: &mut impl Rng, truth: bool) -> bool { answer(rng, !truth) }
    /// }
    ///
    /// # fn main() -> Result<(), Box<dyn std::error::Error>> {
    /// let found = survey::answer::MODEL.claim().ratio("2".parse()?).compare(survey::neighbour::MODEL)?;
    /// assert_eq!(found.delta.unwrap().probability.to_string(), "1/4");
    /// # Ok(())
    /// # }
    /// ```
    pub fn ratio(self, ratio: Ratio) -> Self {
        Claim {
            ratio: Some(ratio),
            ..self
        }
    }

    /// [`Model::compare`], on the inputs that both sides keep.
    pub fn compare(&self, other: impl Into<Self>) -> Result<Difference<Witness<A>>, ModelError> {
        self.compare_within(other, Limits::new())
    }

    /// [`compare`](Self::compare), within these limits.
    pub fn compare_within(
        &self,
        other: impl Into<Self>,
        limits: Limits<'_>,
    ) -> Result<Difference<Witness<A>>, ModelError> {
        let (comparison, _) = self.beside(&other.into())?;

        let mut found = comparison.difference_within(limits)?;
        // The functions draw from rand, and never by RSLR's coins.
        found.sampling_distance = Probability::ZERO;
        Ok(found.map(|inputs| self.witness(inputs)))
    }

    /// Up to `count` results at a `witness` of the comparison with `other`, from that whose two probabilities differ most.
    /// With a [`ratio`](Self::ratio), they are those that pass it by most, either way round. A panic is `None`.
    ///
    /// ```
    /// #[rslr::polytime]
    /// fn next(n: u8) -> u8 { n + 1 }
    /// #[rslr::polytime]
    /// fn round(n: u8) -> u8 { n.wrapping_add(1) }
    ///
    /// let witness = next::MODEL.compare(round::MODEL)?.witness;
    /// let results = next::MODEL.claim().contrast(round::MODEL, &witness, 4, rslr::Limits::new())?;
    /// assert_eq!(results.iter().map(|row| row.result).collect::<Vec<_>>(), [Some(0), None]);
    /// # Ok::<(), rslr::ModelError>(())
    /// ```
    pub fn contrast(
        &self,
        other: impl Into<Self>,
        witness: &Witness<A>,
        count: usize,
        limits: Limits<'_>,
    ) -> Result<Vec<Contrast<Option<B>>>, ModelError> {
        let ((comparison, capacity), shape) = (self.beside(&other.into())?, &self.function.result);
        let decoded = |Contrast {
                           result,
                           left,
                           right,
                       }| {
            let mut leaves = numbers(&result).into_iter();
            let has_returned = leaves.next() == Some(RETURNED.into());
            Contrast {
                result: has_returned
                    .then(|| (self.result)(shape, &shape.decode(&mut leaves, capacity))),
                left,
                right,
            }
        };
        Ok(comparison
            .contrast(&witness.inputs, count, limits)?
            .into_iter()
            .map(decoded)
            .collect())
    }

    /// [`Model::panics`], on the inputs that are kept.
    pub fn panics(&self) -> Result<Panics<A>, ModelError> {
        self.panics_within(Limits::new)
    }

    /// [`panics`](Self::panics), within `limits`: once for the search, and once to place the panic.
    pub fn panics_within<'w>(
        &self,
        limits: impl Fn() -> Limits<'w>,
    ) -> Result<Panics<A>, ModelError> {
        let (comparison, _) = comparison(Subject::Status(self.function), &self.conditions)?;
        let Difference {
            distance: probability,
            witness,
            ..
        } = comparison.difference_within(limits())?;
        if probability == Probability::ZERO {
            return Ok(Panics {
                probability,
                witness: None,
                panic: None,
            });
        }
        // No status differs more than that of a return, so the likeliest panic is one of the first two.
        let statuses = comparison.contrast(&witness, 2, limits())?;
        let mut statuses = statuses
            .iter()
            .flat_map(|row| numbers(&row.result))
            .flat_map(usize::try_from);
        let index = statuses
            .find(|status| *status != RETURNED)
            .and_then(|status| status.checked_sub(FIRST_PANIC));
        Ok(Panics {
            probability,
            panic: Some(self.function.panics[index.ok_or(ModelError::WrongBound)?].clone()),
            witness: Some(self.witness(witness)),
        })
    }

    fn beside(&self, other: &Self) -> Result<(Comparison, u64), ModelError> {
        let conditions = [&self.conditions[..], &other.conditions].concat();
        let (plain, capacity) = comparison(
            Subject::Outcomes([self.function, other.function]),
            &conditions,
        )?;
        Ok((
            self.ratio
                .iter()
                .fold(plain, |plain, ratio| plain.ratio(ratio.clone())),
            capacity,
        ))
    }

    fn witness(&self, inputs: Vec<(String, Nat)>) -> Witness<A> {
        let Description {
            parameters, names, ..
        } = self.function;
        let mut numbers = inputs.iter().map(|(_, number)| number.into());
        let data: Vec<Datum> = parameters
            .iter()
            .map(|shape| inputs::datum(shape, &mut numbers))
            .collect();
        let values = parameters
            .iter()
            .zip(&data)
            .map(|(shape, datum)| format!("{:?}", shape.show(datum)));
        Witness {
            named: names.iter().cloned().zip(values).collect(),
            arguments: (self.arguments)(parameters, data),
            inputs,
        }
    }
}

impl<A> fmt::Display for Witness<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs = self
            .named
            .iter()
            .map(|(name, value)| format!("{name} = {value}"));
        f.write_str(&pairs.collect::<Vec<_>>().join(", "))
    }
}

impl<A> fmt::Debug for Witness<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
