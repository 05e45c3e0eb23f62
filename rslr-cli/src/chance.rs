//! Where the coins come from: a seed, or a list.

use std::error::Error;
use std::iter;

use clap::Args;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rslr::Nat;

use crate::failure::tell;

#[derive(Debug, Args)]
pub struct Chance {
    /// Draws coins from ChaCha8Rng::seed_from_u64(N). Without it, a seed is chosen and goes to standard error
    #[arg(long, value_name = "N", value_parser = seed)]
    pub seed: Option<u64>,
    /// Takes these coins, from the left: 1001, or 1,0,0,1
    #[arg(long, value_name = "COINS", conflicts_with = "seed", value_parser = coins)]
    pub coins: Option<Box<[bool]>>,
}

fn seed(text: &str) -> Result<u64, Box<dyn Error + Send + Sync>> {
    Ok(text.parse::<Nat>()?.try_into()?)
}

fn coins(text: &str) -> Result<Box<[bool]>, String> {
    let coin = |c: char| {
        c.to_digit(2)
            .map(|digit| digit == 1)
            .ok_or(format!("a coin is 0 or 1, and `{c}` is not"))
    };
    text.chars()
        .filter(|c| !matches!(c, ',' | '_' | ' '))
        .map(coin)
        .collect()
}

impl Chance {
    /// The seed that was given, or else a new one, which is printed so that the run can be repeated.
    pub fn seed(&self) -> u64 {
        self.seed.unwrap_or_else(|| {
            let seed = rand::random();
            tell(&format!("seed: {seed}"));
            seed
        })
    }

    /// The given coins, or else those of the seed, which is chosen only once a coin is needed.
    pub fn coins(&self) -> Box<dyn Iterator<Item = bool> + '_> {
        if let Some(given) = &self.coins {
            return Box::new(given.iter().copied());
        }
        Box::new(iter::once_with(|| ChaCha8Rng::seed_from_u64(self.seed())).flat_map(rslr::coins))
    }
}
