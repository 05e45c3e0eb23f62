//! Bounds on what a term takes.
//!
//! Unrollings depend on modal lengths alone. What a primitive takes depends on its operands too, which may be parts of
//! an accumulator: `recursion` puts their final sizes in, and where there are none, [`ANY_LENGTH`] stands for them.

use std::ops::Range;

use super::blame::{Blame, Culprit};
use super::polynomial::{Polynomial, Run, Symbol};
use super::size::Size;
use crate::support::limits;
use crate::support::source::Span;

/// The symbol for a length that no number of the run exceeds, except an unbounded product. The symbols below it are an
/// entry's arguments.
///
/// No number is longer than the arguments and the longest numeral, plus all that operations have added on the way.
pub(super) const ANY_LENGTH: Symbol = limits::TYPE_SIZE as Symbol;

/// The most places that one error points at.
const MAX_BLAME: usize = 8;

/// What adds up over a run.
#[derive(Clone, Debug, Default)]
pub(super) struct Counts<T> {
    pub unrollings: T,
    pub coins: T,
    pub arithmetic: T,
    /// The digits by which results are longer than their operands.
    pub lengthening: T,
}

impl<T> Counts<T> {
    pub fn map<'a, U>(&'a self, mut change: impl FnMut(&'a T) -> U) -> Counts<U> {
        self.zip(self, |count, _| change(count))
    }

    fn try_map(&self, change: impl Fn(&T) -> Run<T>) -> Run<Counts<T>> {
        let Counts {
            unrollings,
            coins,
            arithmetic,
            lengthening,
        } = self.map(change);
        Ok(Counts {
            unrollings: unrollings?,
            coins: coins?,
            arithmetic: arithmetic?,
            lengthening: lengthening?,
        })
    }

    fn zip<'a, U>(
        &'a self,
        other: &'a Self,
        mut combine: impl FnMut(&'a T, &'a T) -> U,
    ) -> Counts<U> {
        Counts {
            unrollings: combine(&self.unrollings, &other.unrollings),
            coins: combine(&self.coins, &other.coins),
            arithmetic: combine(&self.arithmetic, &other.arithmetic),
            lengthening: combine(&self.lengthening, &other.lengthening),
        }
    }
}

/// Bounds on the cost of a term. Without primitives, only the unrollings and the coins are kept.
#[derive(Clone, Debug, Default)]
pub(super) struct Cost {
    pub counts: Counts<Polynomial>,
    /// The length of the longest number on the way.
    pub longest: Polynomial,
    pub longest_numeral: u64,
    /// What makes the leading terms of the unrollings and the arithmetic.
    pub blame: Vec<Blame>,
}

impl From<Counts<Polynomial>> for Cost {
    fn from(counts: Counts<Polynomial>) -> Cost {
        Cost {
            counts,
            ..Cost::default()
        }
    }
}

impl Cost {
    pub fn plus(self, other: &Cost) -> Cost {
        self.combine(other, Polynomial::plus)
    }

    pub fn max(self, other: &Cost) -> Cost {
        self.combine(other, Polynomial::max)
    }

    fn combine(
        mut self,
        other: &Cost,
        combine: fn(&Polynomial, &Polynomial) -> Polynomial,
    ) -> Cost {
        if !other.blame.is_empty() {
            let (mine, theirs) = (self.degree(), other.degree());
            if theirs > mine {
                self.blame.clear();
            }
            if theirs >= mine {
                self.blame.extend(
                    other
                        .blame
                        .iter()
                        .take(MAX_BLAME.saturating_sub(self.blame.len()))
                        .cloned(),
                );
            }
        }
        Cost {
            counts: self.counts.zip(&other.counts, combine),
            longest: self.longest.max(&other.longest),
            longest_numeral: self.longest_numeral.max(other.longest_numeral),
            blame: self.blame,
        }
    }

    fn degree(&self) -> u64 {
        self.counts
            .unrollings
            .degree()
            .max(self.counts.arithmetic.degree())
    }

    /// This cost, repeated `count` times.
    pub fn times(self, count: &Polynomial) -> Run<Cost> {
        Ok(Cost {
            counts: self.counts.try_map(|each| each.times(count))?,
            ..self
        })
    }

    /// Changes each of its polynomials.
    pub fn map(self, change: impl Fn(&Polynomial) -> Run<Polynomial>) -> Run<Cost> {
        Ok(Cost {
            counts: self.counts.try_map(&change)?,
            longest: change(&self.longest)?,
            ..self
        })
    }

    /// Puts a length in for each of these `symbols`, which are those of operands.
    pub fn resolve(
        self,
        symbols: Range<Symbol>,
        length_of: impl Fn(Symbol) -> Run<Polynomial>,
    ) -> Run<Cost> {
        self.map(|bound| bound.replace(&symbols, &length_of))
    }

    /// Replaces `symbol` by [`ANY_LENGTH`], for an operand of which nothing is known.
    pub fn at_any_length(self, symbol: Symbol) -> Run<Cost> {
        self.resolve(symbol..symbol + 1, |_| Ok(Polynomial::symbol(ANY_LENGTH)))
    }

    /// Puts `span` first among the places to blame, and what made the `sizes` after it.
    pub fn blaming<'a>(
        mut self,
        span: Span,
        culprit: Culprit,
        amount: Polynomial,
        sizes: impl IntoIterator<Item = &'a Size>,
    ) -> Cost {
        if amount.degree() > 0 {
            let growth = sizes
                .into_iter()
                .filter_map(|size| size.grown_by.as_deref().cloned());
            let places = [Blame {
                span,
                culprit,
                amount: Some(amount),
            }]
            .into_iter()
            .chain(self.blame)
            .chain(growth);
            self.blame = places.take(MAX_BLAME).collect();
        }
        self
    }
}
