//! Linear facts about integers, and what follows from them, by Fourier–Motzkin elimination.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::{BigInt, Sign};
use num_integer::Integer;

/// An integer whose value is not known.
pub type Unknown = usize;

/// The most facts that elimination keeps. Dropping one only weakens what can be proved.
const FACTS: usize = 256;

/// A sum of multiples of unknowns, and a constant. As a *fact*, it says that the sum is not negative.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Linear {
    pub terms: BTreeMap<Unknown, BigInt>,
    pub constant: BigInt,
}

impl Linear {
    pub fn constant(constant: impl Into<BigInt>) -> Linear {
        Linear {
            terms: BTreeMap::new(),
            constant: constant.into(),
        }
    }

    pub fn unknown(unknown: Unknown) -> Linear {
        Linear {
            terms: BTreeMap::from([(unknown, 1.into())]),
            constant: BigInt::ZERO,
        }
    }

    pub fn value(&self) -> Option<&BigInt> {
        self.terms.is_empty().then_some(&self.constant)
    }

    /// The fact that holds exactly when this one does not.
    pub fn denied(self) -> Linear {
        -self - Linear::constant(1)
    }

    /// The same fact with no common factor in its coefficients. Rounding the constant down loses no integer solution.
    fn tightened(mut self) -> Linear {
        let divisor = self
            .terms
            .values()
            .fold(BigInt::ZERO, |divisor, coefficient| {
                divisor.gcd(coefficient)
            });
        if divisor > 1.into() {
            self.terms
                .values_mut()
                .for_each(|coefficient| *coefficient /= &divisor);
            self.constant = self.constant.div_floor(&divisor);
        }
        self
    }
}

impl Add for Linear {
    type Output = Linear;

    fn add(mut self, other: Linear) -> Linear {
        other.terms.into_iter().for_each(|(unknown, coefficient)| {
            *self.terms.entry(unknown).or_default() += coefficient
        });
        self.terms
            .retain(|_, coefficient| *coefficient != BigInt::ZERO);
        self.constant += other.constant;
        self
    }
}

impl Mul<&BigInt> for Linear {
    type Output = Linear;

    fn mul(self, factor: &BigInt) -> Linear {
        let terms = self
            .terms
            .into_iter()
            .map(|(unknown, coefficient)| (unknown, coefficient * factor))
            .filter(|_| *factor != BigInt::ZERO);
        Linear {
            terms: terms.collect(),
            constant: self.constant * factor,
        }
    }
}

impl Neg for Linear {
    type Output = Linear;

    fn neg(self) -> Linear {
        self * &BigInt::from(-1)
    }
}

impl Sub for Linear {
    type Output = Linear;

    fn sub(self, other: Linear) -> Linear {
        self + -other
    }
}

/// Facts that follow from `facts`, and that mention only the unknowns that are `kept`.
pub fn project(
    facts: impl IntoIterator<Item = Linear>,
    kept: impl Fn(Unknown) -> bool,
) -> Vec<Linear> {
    let mut facts: BTreeSet<Linear> = facts.into_iter().map(Linear::tightened).collect();
    loop {
        facts.retain(|fact| fact.value().is_none_or(|value| value.sign() == Sign::Minus));
        let mut signs: BTreeMap<Unknown, [usize; 2]> = BTreeMap::new();
        for (&unknown, coefficient) in facts
            .iter()
            .flat_map(|fact| &fact.terms)
            .filter(|(unknown, _)| !kept(**unknown))
        {
            signs.entry(unknown).or_default()[usize::from(coefficient.sign() == Sign::Minus)] += 1;
        }
        let Some((unknown, _)) = signs
            .into_iter()
            .min_by_key(|(_, [lower, upper])| lower * upper)
        else {
            return facts.into_iter().collect();
        };
        let (bounds, mut rest): (BTreeSet<_>, BTreeSet<_>) = facts
            .into_iter()
            .partition(|fact| fact.terms.contains_key(&unknown));
        let (lower, upper): (Vec<_>, Vec<_>) = bounds
            .into_iter()
            .partition(|fact| fact.terms[&unknown].sign() == Sign::Plus);
        let pairs = lower.iter().flat_map(|low| {
            upper.iter().map(move |high| {
                low.clone() * &-&high.terms[&unknown] + high.clone() * &low.terms[&unknown]
            })
        });
        rest.extend(
            pairs
                .take(FACTS.saturating_sub(rest.len()))
                .map(Linear::tightened),
        );
        facts = rest;
    }
}

/// Whether `goal` is shown to follow from `facts`.
pub fn implies(facts: &[Linear], goal: Linear) -> bool {
    // Only the facts that share unknowns with the goal, directly or not, can matter.
    let (mut unknowns, mut pending): (BTreeSet<Unknown>, Vec<&Linear>) =
        (goal.terms.keys().copied().collect(), facts.iter().collect());
    let mut related = vec![goal.denied()];
    while let Some(index) = pending
        .iter()
        .position(|fact| fact.terms.keys().any(|unknown| unknowns.contains(unknown)))
    {
        let fact = pending.swap_remove(index);
        unknowns.extend(fact.terms.keys());
        related.push(fact.clone());
    }
    !project(related, |_| false).is_empty()
}
