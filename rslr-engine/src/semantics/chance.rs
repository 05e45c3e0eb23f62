//! Where a relation gets the outcomes of `rand` and of uniform draws.

use num_bigint::BigUint;
use rslr_runtime::coins::TRIES;

use super::budget::{Fuel, Result, SemanticsError};
use crate::data::probability::Probability;

/// The source of the random outcomes in one run.
pub(super) struct Chance<'c> {
    source: Source<'c>,
    odds: Odds,
    /// How many of the outcomes so far could have been otherwise.
    pub choices: u64,
}

enum Source<'c> {
    /// A list of coins, and how many have been taken from it.
    Coins(&'c mut dyn Iterator<Item = bool>, u64),
    Listing(&'c mut Listing),
}

/// The outcomes so far have a probability of 1 in `2^coins · draws`.
#[derive(Clone)]
pub(super) struct Odds {
    coins: u64,
    draws: BigUint,
}

impl Odds {
    pub const CERTAIN: Odds = Odds {
        coins: 0,
        draws: BigUint::ONE,
    };
}

impl<'c> Chance<'c> {
    pub fn of_coins(coins: &'c mut dyn Iterator<Item = bool>) -> Self {
        Chance {
            source: Source::Coins(coins, 0),
            odds: Odds::CERTAIN,
            choices: 0,
        }
    }

    pub fn of_listing(listing: &'c mut Listing) -> Self {
        Chance {
            source: Source::Listing(listing),
            odds: Odds::CERTAIN,
            choices: 0,
        }
    }

    /// A number below `n`, which is at least 1. A coin is the draw below 2.
    pub fn draw(&mut self, n: &BigUint, fuel: &mut Fuel) -> Result<BigUint> {
        if n.bits() == 1 {
            return Ok(BigUint::ZERO);
        }
        self.choices += 1;
        let twos = n.trailing_zeros().unwrap_or(0);
        self.odds.coins += twos;
        self.odds.draws *= n >> twos;
        fuel.spend((self.odds.draws.bits() + n.bits()) / 512)?;
        let (coins, taken) = match &mut self.source {
            Source::Coins(coins, taken) => (coins, taken),
            Source::Listing(listing) => return Ok(listing.choose(fuel.admit_count(n)?).into()),
        };
        let count = (n - 1_u8).bits();
        for _ in 0..TRIES {
            fuel.spend(count / 32)?;
            let digits: Vec<u8> = coins.take(count as usize).map(u8::from).collect();
            *taken += digits.len() as u64;
            if (digits.len() as u64) < count {
                return Err(SemanticsError::OutOfCoins { given: *taken });
            }
            if let Some(drawn) = BigUint::from_radix_be(&digits, 2).filter(|drawn| drawn < n) {
                return Ok(drawn);
            }
        }
        Ok(BigUint::ZERO)
    }

    pub fn odds(&self) -> Odds {
        self.odds.clone()
    }

    /// The probability of the outcomes since these `odds`, with each draw taken as exactly uniform.
    pub fn probability_since(&self, odds: &Odds) -> Probability {
        Probability::new(
            1_u8,
            (&self.odds.draws / &odds.draws) << (self.odds.coins - odds.coins),
        )
    }
}

/// Goes through all the ways in which a run's outcomes can fall, in alphabetical order.
#[derive(Default)]
pub(super) struct Listing {
    /// Each outcome of the current way, with the number of its options.
    way: Vec<(u64, u64)>,
    given: usize,
}

impl Listing {
    fn choose(&mut self, options: u64) -> u64 {
        if self.given == self.way.len() {
            self.way.push((0, options));
        }
        self.given += 1;
        self.way[self.given - 1].0
    }

    /// Moves on to the next way, and says whether there is one.
    pub fn advance(&mut self) -> bool {
        self.given = 0;
        while self
            .way
            .pop_if(|(outcome, options)| *outcome + 1 == *options)
            .is_some()
        {}
        self.way
            .last_mut()
            .map(|(outcome, _)| *outcome += 1)
            .is_some()
    }
}
