//! Samples a program, and asks it for its cost and its distribution.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rslr::{Nat, Program, RunError, rslr};

/// Starts from 1, and appends one coin for each binary digit of `x`.
const DIGITS: Program<Nat, Nat> = rslr!("λx:□N. recursion x 1 (λ_ y. if rand then S1 y else S0 y)");

fn main() -> Result<(), RunError> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    println!(
        "a random number from 16 to 31: {}",
        DIGITS.sample(&mut rng, 13)
    );
    println!("\n{}", DIGITS.bounds());
    println!("\non the argument 3:\n{}", DIGITS.distribution(3)?);
    Ok(())
}

#[test]
fn samples_cover_16_to_31() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let seen: std::collections::BTreeSet<Nat> =
        (0..500).map(|_| DIGITS.sample(&mut rng, 13)).collect();
    assert!(seen.into_iter().eq((16..32_u32).map(Nat::from)));
}
