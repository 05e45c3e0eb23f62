//! An exact distribution, and what can be asked of it.

mod csv;
mod decimal;
mod moments;
mod table;

use std::hash::{Hash, Hasher};
use std::{error, fmt, iter, slice, vec};

use rslr_runtime::{Argument, Nat};

pub use self::moments::IntoRational;
pub use self::table::{Table, TableRow};
use crate::Value;
use crate::data::probability::Probability;

/// Every result that can happen, with its exact probability. Two distributions are equal when they give every result
/// the same probability.
///
/// A distribution prints as a [`Table`] of at most 32 rows. A precision sets another limit, as in `{:.100}`.
///
/// ```
/// use rslr::rslr;
///
/// let coins = rslr!(let a = rand in (a, logic::and a rand)).distribution(())?;
/// let listed: Vec<String> = coins.iter().map(|(value, probability)| format!("{value:?} {probability}")).collect();
/// assert_eq!(listed, ["(0, 0) 1/2", "(1, 0) 1/4", "(1, 1) 1/4"]);
/// assert_eq!(coins.len(), 3);
/// assert_eq!(coins.probability((1, 1)).to_string(), "1/4");
/// assert_eq!(coins.probability_that(|(a, b)| a == b).to_string(), "3/4");
///
/// let (first, second) = (coins.map(|(a, _)| a.clone()), coins.map(|(_, b)| b.clone()));
/// assert_eq!(first.total_variation(&second).to_string(), "1/4");
/// assert_eq!(coins.given(|(a, _)| *a == 1)?.map(|(_, b)| b.clone()), first);
/// assert_eq!(second.to_string().lines().next(), Some("0  3/4  0.7500  ████████████████████████████████"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Distribution<T> {
    /// In ascending order, with no probability of 0.
    outcomes: Vec<(T, Probability)>,
    sampling_distance: Probability,
    /// Whether the draws are those of a Rust function, which takes them from `rand`.
    draws_by_rand: bool,
}

impl<T: PartialEq> PartialEq for Distribution<T> {
    fn eq(&self, other: &Self) -> bool {
        self.outcomes == other.outcomes
    }
}

impl<T: Eq> Eq for Distribution<T> {}

impl<T: Hash> Hash for Distribution<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.outcomes.hash(state);
    }
}

/// A [`Distribution`] was conditioned on an event that cannot happen.
///
/// ```
/// let error: rslr::ImpossibleEvent = rslr::rslr!(rand).distribution(())?.given(|coin| *coin == 2).unwrap_err();
/// assert_eq!(error.to_string(), "cannot condition on an event whose probability is 0");
/// # Ok::<(), rslr::RunError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ImpossibleEvent;

impl fmt::Display for ImpossibleEvent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("cannot condition on an event whose probability is 0")
    }
}

impl error::Error for ImpossibleEvent {}

type Iter<'d, T> = iter::Map<
    slice::Iter<'d, (T, Probability)>,
    fn(&'d (T, Probability)) -> (&'d T, &'d Probability),
>;

/// The distribution of a Rust function, which never samples by RSLR's draws, from that of its model. It fails at the first
/// result that `convert` fails at.
pub fn of_rust_function<T, U: Ord, E>(
    model: Distribution<T>,
    has_draws: bool,
    mut convert: impl FnMut(T) -> Result<U, E>,
) -> Result<Distribution<U>, E> {
    let mut outcomes = Vec::with_capacity(model.len());
    for (result, probability) in model.outcomes {
        outcomes.push((convert(result)?, probability));
    }
    Ok(Distribution {
        draws_by_rand: has_draws,
        ..Distribution::merged(outcomes)
    })
}

impl<T> Distribution<T> {
    /// For the distribution of a Rust function that draws, the sentence that says how far sampling may differ from it.
    pub fn note(&self) -> Option<&'static str> {
        self.draws_by_rand
            .then_some("draws are taken as exact: each of rand's is off by at most 2^-48")
    }

    /// The results in ascending order, each with its probability.
    pub fn iter(&self) -> Iter<'_, T> {
        self.outcomes
            .iter()
            .map(|(value, probability)| (value, probability))
    }

    /// How many results can happen.
    #[expect(clippy::len_without_is_empty, reason = "some result always happens")]
    pub fn len(&self) -> usize {
        self.outcomes.len()
    }

    /// A bound on the total variation distance between this distribution and what sampling does.
    ///
    /// The distance is 0, unless the program calls `random::uniform n` where `n` is not a power of two. No bounded
    /// number of coins makes such a draw exactly uniform. A distribution treats the draw as exact, so that a die gives
    /// 1/6.
    ///
    /// ```
    /// let die = rslr::rslr!(random::uniform 6).distribution(())?;
    /// assert_eq!(die.probability(0).to_string(), "1/6");
    /// assert_eq!(die.sampling_distance(), &rslr::Probability::new(1_u8, 2_u8).pow(128));
    /// # Ok::<(), rslr::RunError>(())
    /// ```
    pub fn sampling_distance(&self) -> &Probability {
        &self.sampling_distance
    }

    pub(crate) fn within(self, sampling_distance: Probability) -> Self {
        Distribution {
            sampling_distance,
            ..self
        }
    }

    /// The probability of an event.
    pub fn probability_that(&self, mut event: impl FnMut(&T) -> bool) -> Probability {
        self.iter()
            .filter(|(value, _)| event(value))
            .map(|(_, probability)| probability)
            .sum()
    }

    /// The distribution of a function of the result, such as one part of a tuple.
    pub fn map<U: Ord>(&self, mut function: impl FnMut(&T) -> U) -> Distribution<U> {
        let outcomes = self
            .iter()
            .map(|(value, probability)| (function(value), probability.clone()));
        Distribution {
            draws_by_rand: self.draws_by_rand,
            ..Distribution::merged(outcomes.collect()).within(self.sampling_distance.clone())
        }
    }
}

impl<T: Ord> Distribution<T> {
    /// The distribution of these outcomes, with equal results merged. The probabilities must add up to 1.
    pub(crate) fn merged(mut outcomes: Vec<(T, Probability)>) -> Self {
        outcomes.sort_unstable_by(|(left, _), (right, _)| left.cmp(right));
        outcomes.dedup_by(|(value, probability), (kept, total)| {
            let same = value == kept;
            if same {
                *total += &*probability;
            }
            same
        });
        Distribution {
            outcomes,
            sampling_distance: Probability::ZERO,
            draws_by_rand: false,
        }
    }

    /// The probability of one result, written as an argument would be. After [`map`](Self::map) to a type of your
    /// own, use [`probability_that`](Self::probability_that).
    ///
    /// ```
    /// let pair = rslr::rslr!(random::digits).distribution(0b11)?;
    /// assert_eq!(pair.map(|n| *n == 0).probability(true), pair.probability(0));
    /// # Ok::<(), rslr::RunError>(())
    /// ```
    #[track_caller]
    pub fn probability(&self, value: impl Argument<T>) -> Probability {
        self.find(&value.into_argument()).clone()
    }

    pub(crate) fn find(&self, value: &T) -> &Probability {
        static NEVER: Probability = Probability::ZERO;
        self.outcomes
            .binary_search_by(|(known, _)| known.cmp(value))
            .map_or(&NEVER, |index| &self.outcomes[index].1)
    }

    /// The distribution, given that `event` happens.
    ///
    /// # Errors
    ///
    /// If `event` has probability 0.
    pub fn given(&self, mut event: impl FnMut(&T) -> bool) -> Result<Self, ImpossibleEvent>
    where
        T: Clone,
    {
        let mut outcomes: Vec<(T, Probability)> = self
            .outcomes
            .iter()
            .filter(|(value, _)| event(value))
            .cloned()
            .collect();
        let whole: Probability = outcomes.iter().map(|(_, probability)| probability).sum();
        outcomes
            .iter_mut()
            .for_each(|(_, probability)| *probability = probability.share_of(&whole));
        if outcomes.is_empty() {
            return Err(ImpossibleEvent);
        }
        Ok(Distribution {
            outcomes,
            sampling_distance: (&self.sampling_distance).min(&whole).share_of(&whole),
            draws_by_rand: self.draws_by_rand,
        })
    }

    /// The total variation distance: the greatest difference between the probabilities that the two distributions give
    /// to one event.
    pub fn total_variation(&self, other: &Self) -> Probability {
        self.iter()
            .map(|(value, probability)| probability.excess_over(other.find(value)))
            .sum()
    }
}

impl Distribution<Value> {
    /// This distribution with [`Nat`]s as its results, or `None` if the results are tuples. Only a distribution of
    /// `Nat`s has methods such as `mean` and `acceptance`.
    ///
    /// ```
    /// let coin = rslr::compile("rand")?.distribution(())?;
    /// assert_eq!(coin.numbers().unwrap().mean().to_string(), "1/2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn numbers(&self) -> Option<Distribution<Nat>> {
        let outcomes = self
            .iter()
            .map(|(value, probability)| Some((value.as_nat()?.clone(), probability.clone())));
        Some(Distribution {
            outcomes: outcomes.collect::<Option<_>>()?,
            sampling_distance: self.sampling_distance.clone(),
            draws_by_rand: self.draws_by_rand,
        })
    }
}

impl<'d, T> IntoIterator for &'d Distribution<T> {
    type Item = (&'d T, &'d Probability);
    type IntoIter = Iter<'d, T>;

    fn into_iter(self) -> Iter<'d, T> {
        self.iter()
    }
}

impl<T> IntoIterator for Distribution<T> {
    type Item = (T, Probability);
    type IntoIter = vec::IntoIter<(T, Probability)>;

    fn into_iter(self) -> Self::IntoIter {
        self.outcomes.into_iter()
    }
}

impl<T: fmt::Debug> fmt::Debug for Distribution<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self).finish()
    }
}
