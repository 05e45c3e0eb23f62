//! Report noisy max, beside a variant that gives the noisy count away.

use std::error::Error;

use rslr::{Probability, Ratio};

#[rslr::polytime]
#[allow(
    dead_code,
    unused_variables,
    reason = "only the models run, and two that are compared share their parameters"
)]
mod mechanisms {
    use rand::{Rng, RngExt};

    /// The votes of one person for three candidates. Any two of these differ as the counts of neighbouring data may.
    pub type Votes = [bool; 3];

    /// Geometric noise, cut off at 10. Each step up is 2/3 times as likely.
    fn noise(rng: &mut impl Rng) -> u8 {
        (0..10).take_while(|_| rng.random_ratio(2, 3)).count() as u8
    }

    /// The index of the greatest noisy count, and that count.
    fn best(rng: &mut impl Rng, votes: Votes) -> Option<(usize, u8)> {
        let noisy = votes.iter().map(|&vote| u8::from(vote) + noise(rng));
        noisy.enumerate().max_by_key(|&(_, count)| count)
    }

    pub fn winner(rng: &mut impl Rng, data: Votes, neighbour: Votes) -> Option<usize> {
        Some(best(rng, data)?.0)
    }

    pub fn winner_next_door(rng: &mut impl Rng, data: Votes, neighbour: Votes) -> Option<usize> {
        winner(rng, neighbour, data)
    }

    pub fn score(rng: &mut impl Rng, data: Votes, neighbour: Votes) -> Option<u8> {
        Some(best(rng, data)?.1)
    }

    pub fn score_next_door(rng: &mut impl Rng, data: Votes, neighbour: Votes) -> Option<u8> {
        score(rng, neighbour, data)
    }
}

/// The winner may need two more steps of noise, which cost a factor of 9/4. This is just above its logarithm.
const EPSILON: f64 = 0.82;

fn deltas() -> Result<[Probability; 2], Box<dyn Error>> {
    use mechanisms::{score, score_next_door, winner, winner_next_door};

    let ratio = Ratio::of_epsilon(EPSILON)?;
    let found = [
        winner::MODEL
            .claim()
            .ratio(ratio.clone())
            .compare(winner_next_door::MODEL)?,
        score::MODEL
            .claim()
            .ratio(ratio)
            .compare(score_next_door::MODEL)?,
    ];
    Ok(found.map(|difference| difference.delta.expect("there was a ratio").probability))
}

fn main() -> Result<(), Box<dyn Error>> {
    for (name, delta) in ["the winner", "the winner's count"]
        .into_iter()
        .zip(deltas()?)
    {
        println!("{name}: ε = {EPSILON}, δ = {delta:.2e}");
    }
    Ok(())
}

#[test]
fn the_winner_is_private_and_its_count_is_not() -> Result<(), Box<dyn Error>> {
    let [winner, score] = deltas()?;
    assert!(winner < "1e-6".parse()? && score > "1e-2".parse()?);
    Ok(())
}
