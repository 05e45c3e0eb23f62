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
        let shifted = numerator << (multiple.twos - self.twos);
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
#[derive(Clone, Debug)]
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
    pub fn new(numerator: BigUint, mut denominator: Denominator) -> Weight {
        let twos = numerator
            .trailing_zeros()
            .unwrap_or(0)
            .min(denominator.twos);
        denominator.twos -= twos;
        Weight {
            numerator: numerator >> twos,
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
                Probability::over_smooth(self.numerator, &*odd << twos, &draws.0, |step| {
                    pay_for(step, meter)
                })
            }
            None => Ok(Probability::dyadic(self.numerator, twos)),
        }
    }
}

/// What is known of the draws that were met: a number that has each odd prime of their ranges.
#[derive(Clone, Debug)]
pub(super) struct Draws(BigUint);

impl Draws {
    pub const NONE: Draws = Draws(BigUint::ONE);

    /// The denominator of each outcome of a draw below `range`.
    pub fn note(&mut self, range: BigUint, meter: &mut Meter<'_>) -> Run<Denominator> {
        let denominator = Denominator::of(range);
        if let Some(odd) = denominator.odd.as_deref() {
            let unseen =
                odd / gcd_in_steps(self.0.clone(), odd.clone(), |step| pay_for(step, meter))?;
            meter.spend(product_work(&self.0, &unseen))?;
            self.0 *= unseen;
        }
        Ok(denominator)
    }

    /// Whether some draw had a range that is not a power of two, so that coins can only approximate it.
    pub fn are_idealised(&self) -> bool {
        self.0 != BigUint::ONE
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
