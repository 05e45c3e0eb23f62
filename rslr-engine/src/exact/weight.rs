//! Probabilities while they are worked out. They are not kept in lowest terms, so coins never need a gcd.

use std::mem;
use std::rc::Rc;

use num_bigint::BigUint;
use rslr_core::language::primitive::price::{self, Price};
use rslr_runtime::nat::{GcdStep, gcd_in_steps};

use crate::data::probability::{Probability, common_factor};
use crate::metering::ledger::Ledger;
use crate::metering::meter::{Meter, Run, units, words};

/// `2^twos · odd`
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Denominator {
    pub twos: u64,
    /// The odd factor. `None` stands for 1, which the factor always is until there is a uniform draw.
    odd: Option<Rc<BigUint>>,
}

impl Denominator {
    pub const ONE: Denominator = Denominator { twos: 0, odd: None };

    pub fn of(number: BigUint) -> Denominator {
        let twos = number.trailing_zeros().unwrap_or(0);
        Denominator {
            twos,
            odd: (number.bits() > twos + 1).then(|| Rc::new(number >> twos)),
        }
    }

    #[inline]
    pub fn bits(&self) -> u64 {
        self.twos + self.odd.as_ref().map_or(0, |odd| odd.bits())
    }

    #[inline]
    pub fn times(&self, other: &Denominator) -> Denominator {
        let odd = match (&self.odd, &other.odd) {
            (Some(mine), Some(theirs)) => Some(Rc::new(&**mine * &**theirs)),
            (mine, theirs) => mine.as_ref().or(theirs.as_ref()).cloned(),
        };
        Denominator {
            twos: self.twos + other.twos,
            odd,
        }
    }

    /// The work of [`Self::times`].
    pub fn product_work(&self, other: &Denominator) -> usize {
        let odd = self.odd.as_ref().zip(other.odd.as_ref());
        odd.map_or(0, |(mine, theirs)| 40 + product_work(mine, theirs))
    }

    /// The least common multiple of this and the denominators of the `weights`.
    pub fn common<'a>(
        &self,
        weights: impl IntoIterator<Item = &'a Weight>,
        meter: &mut Meter<'_>,
    ) -> Run<Denominator> {
        weights
            .into_iter()
            .try_fold(self.clone(), |common, weight| {
                let common = common.join(&weight.denominator, &meter.ledger);
                meter.settle(0).map(|()| common)
            })
    }

    /// The least common multiple of the two denominators.
    #[inline]
    pub fn join(&self, other: &Denominator, ledger: &Ledger) -> Denominator {
        let odd = match (&self.odd, &other.odd) {
            (Some(mine), Some(theirs)) if mine != theirs => {
                Some(least_multiple(mine, theirs, ledger))
            }
            (mine, theirs) => mine.as_ref().or(theirs.as_ref()).cloned(),
        };
        Denominator {
            twos: self.twos.max(other.twos),
            odd,
        }
    }

    /// Rescales a `numerator` over this denominator to one over its `multiple`.
    #[inline]
    pub fn widen(&self, numerator: BigUint, multiple: &Denominator, ledger: &Ledger) -> BigUint {
        let shifted = match multiple.twos - self.twos {
            0 => numerator,
            twos => numerator << twos,
        };
        let Some(whole) = multiple.odd.as_deref().filter(|_| multiple.odd != self.odd) else {
            return shifted;
        };
        let factor = self
            .odd
            .as_deref()
            .map_or_else(|| whole.clone(), |part| whole / part);
        ledger.add_work(100 + 2 * product_work(whole, &factor));
        shifted * factor
    }
}

fn least_multiple(left: &Rc<BigUint>, right: &Rc<BigUint>, ledger: &Ledger) -> Rc<BigUint> {
    let (larger, smaller) = if left > right {
        (left, right)
    } else {
        (right, left)
    };
    let common = common_factor(larger, smaller);
    if common == **smaller {
        ledger.add_work(
            100 + product_work(larger, &(BigUint::ONE << (larger.bits() - smaller.bits()))),
        );
        return larger.clone();
    }
    ledger.add_work(units(price::gcd_step(GcdStep::Halving(smaller.bits()))));
    Rc::new(&**larger * (&**smaller / common))
}

/// A fraction whose two parts are not both even.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Weight {
    pub numerator: BigUint,
    pub denominator: Denominator,
}

impl Weight {
    pub const ONE: Weight = Weight {
        numerator: BigUint::ONE,
        denominator: Denominator::ONE,
    };

    #[inline]
    pub fn new(mut numerator: BigUint, mut denominator: Denominator) -> Weight {
        let twos = numerator
            .trailing_zeros()
            .unwrap_or(0)
            .min(denominator.twos);
        if twos > 0 {
            numerator >>= twos;
            denominator.twos -= twos;
        }
        Weight {
            numerator,
            denominator,
        }
    }

    pub fn halved(&self) -> Weight {
        let mut half = self.clone();
        half.denominator.twos += 1;
        half
    }

    pub fn times(&self, other: &Weight) -> Weight {
        Weight::new(
            &self.numerator * &other.numerator,
            self.denominator.times(&other.denominator),
        )
    }

    /// The sum of so many of this weight.
    pub fn repeated(&self, count: &BigUint, meter: &mut Meter<'_>) -> Run<Weight> {
        meter.spend(20 + product_work(&self.numerator, count))?;
        Ok(Weight::new(
            &self.numerator * count,
            self.denominator.clone(),
        ))
    }

    /// What is left without a weight that is no larger, unless that is 0.
    pub fn minus(self, other: &Weight, ledger: &Ledger) -> Option<Weight> {
        let common = self.denominator.join(&other.denominator, ledger);
        let rest = self.into_over(&common, ledger) - other.over(&common, ledger);
        (rest.bits() > 0).then(|| Weight::new(rest, common))
    }

    /// Whether the two are one number, though their denominators may differ.
    pub fn equals(&self, other: &Weight, ledger: &Ledger) -> bool {
        let common = self.denominator.join(&other.denominator, ledger);
        self == other || self.over(&common, ledger) == other.over(&common, ledger)
    }

    /// The numerator over a `multiple` of the denominator.
    pub fn over(&self, multiple: &Denominator, ledger: &Ledger) -> BigUint {
        self.clone().into_over(multiple, ledger)
    }

    pub fn into_over(self, multiple: &Denominator, ledger: &Ledger) -> BigUint {
        self.denominator.widen(self.numerator, multiple, ledger)
    }

    #[inline]
    pub fn add(&mut self, other: Weight, ledger: &Ledger) {
        let common = self.denominator.join(&other.denominator, ledger);
        let mine = self
            .denominator
            .widen(mem::take(&mut self.numerator), &common, ledger);
        *self = Weight::new(
            mine + other.denominator.widen(other.numerator, &common, ledger),
            common,
        );
    }

    /// The memory of this weight, counting the denominator in full, as the final probability writes it out.
    pub fn bytes(&self) -> usize {
        size_of::<Weight>() + 8 * words(self.numerator.bits() + self.denominator.bits())
    }

    /// One over a weight that is at least 1.
    pub fn into_reciprocal(self) -> Probability {
        let Denominator { twos, odd } = self.denominator;
        Probability::new(
            odd.map_or(BigUint::ONE, Rc::unwrap_or_clone) << twos,
            self.numerator,
        )
    }

    pub fn into_probability(self, draws: &Draws, meter: &mut Meter<'_>) -> Run<Probability> {
        let Denominator { twos, odd } = self.denominator;
        match odd {
            Some(odd) => {
                Probability::over_smooth(self.numerator, &*odd << twos, &draws.primes, |step| {
                    pay_for(step, meter)
                })
            }
            None => Ok(Probability::dyadic(self.numerator, twos)),
        }
    }
}

/// What is known of the draws that were met.
#[derive(Clone, Debug)]
pub(super) struct Draws {
    /// A number that has each odd prime of the denominators.
    primes: BigUint,
    are_idealised: bool,
}

impl Draws {
    pub const NONE: Draws = Draws {
        primes: BigUint::ONE,
        are_idealised: false,
    };

    /// The denominator of each outcome of a draw below `range`.
    pub fn note(&mut self, range: BigUint, meter: &mut Meter<'_>) -> Run<Denominator> {
        self.are_idealised |= range.count_ones() > 1;
        self.denominator(range, meter)
    }

    /// The `number` as a denominator. It need not be a draw's whole range.
    pub fn denominator(&mut self, number: BigUint, meter: &mut Meter<'_>) -> Run<Denominator> {
        let denominator = Denominator::of(number);
        if let Some(odd) = denominator.odd.as_deref() {
            let common = gcd_in_steps(self.primes.clone(), odd.clone(), |step| {
                pay_for(step, meter)
            })?;
            let unseen = odd / common;
            meter.spend(product_work(&self.primes, &unseen))?;
            self.primes *= unseen;
        }
        Ok(denominator)
    }

    /// Adds the draws of another part of the program.
    pub fn extend(&mut self, others: Draws, meter: &mut Meter<'_>) -> Run<()> {
        self.are_idealised |= others.are_idealised;
        self.denominator(others.primes, meter).map(drop)
    }

    /// Whether some draw had a range that is not a power of two, so that coins can only approximate it.
    pub fn are_idealised(&self) -> bool {
        self.are_idealised
    }
}

pub(super) fn product_work(left: &BigUint, right: &BigUint) -> usize {
    units(price::multiplication(
        price::words(left.bits()),
        price::words(right.bits()),
    ))
}

/// Pays for one step of a gcd before the step starts, since a gcd of long numbers may take hours.
fn pay_for(step: GcdStep, meter: &mut Meter<'_>) -> Run<()> {
    meter.afford(Price {
        work: 20 + price::gcd_step(step),
        words: 0,
    })
}
