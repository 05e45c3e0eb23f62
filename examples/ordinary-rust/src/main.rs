//! Routines that are plain Rust, and that have bounds and exact distributions all the same.

use rslr::{BigRational, ModelError, Probability};

#[rslr::polytime(max_degree = 2)]
mod raffle {
    use rand::{Rng, RngExt};

    #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Entrant {
        pub badge: char,
        pub tickets: u32,
    }

    /// The winners, in order. Nobody wins twice.
    pub fn winners(rng: &mut impl Rng, mut entrants: Vec<Entrant>, prizes: usize) -> Vec<char> {
        let mut winners = Vec::new();
        for _ in 0..prizes.min(entrants.len()) {
            let drawn =
                rng.random_range(0..entrants.iter().map(|entrant| entrant.tickets).sum::<u32>());
            let mut sold = 0;
            let holder = entrants.iter().position(|entrant| {
                sold += entrant.tickets;
                drawn < sold
            });
            winners.push(
                entrants
                    .swap_remove(holder.expect("each ticket has a holder"))
                    .badge,
            );
        }
        winners
    }
}

#[rslr::polytime]
mod laplace {
    use rand::{Rng, RngExt};

    const MOST: i32 = 8;

    /// A count from 0 to `MOST` plus noise whose odds halve with each step, cut back to that range.
    pub fn publish(rng: &mut impl Rng, count: u8) -> i32 {
        let mut published = i32::from(count);
        if rng.random_ratio(2, 3) {
            let direction = if rng.random() { 1 } else { -1 };
            for _ in 0..MOST {
                published += direction;
                if rng.random() {
                    break;
                }
            }
        }
        published.clamp(0, MOST)
    }
}

#[rslr::polytime]
mod game {
    use rand::{Rng, RngExt};

    const VALUES: usize = 4;

    /// Whether the adversary tells a random permutation from a random function.
    fn play(
        rng: &mut impl Rng,
        adversary: impl FnOnce(&mut dyn FnMut(usize) -> usize) -> bool,
    ) -> bool {
        let is_permutation = rng.random();
        let (mut answers, mut unused) = ([None; VALUES], (0..VALUES).collect::<Vec<_>>());
        let mut oracle = |question: usize| {
            if answers[question].is_none() {
                let index = rng.random_range(0..unused.len());
                answers[question] = Some(if is_permutation {
                    unused.remove(index)
                } else {
                    index
                });
            }
            answers[question].unwrap()
        };
        adversary(&mut oracle) == is_permutation
    }

    /// The adversary says "permutation" unless two answers collide.
    pub fn wins(rng: &mut impl Rng, questions: usize) -> bool {
        play(rng, |oracle| {
            (0..questions).all(|later| (0..later).all(|earlier| oracle(earlier) != oracle(later)))
        })
    }
}

fn entrants() -> Vec<raffle::Entrant> {
    [('a', 1), ('b', 2), ('c', 3)]
        .map(|(badge, tickets)| raffle::Entrant { badge, tickets })
        .into()
}

/// The greatest factor by which a count of 4, in place of 3, changes the probability of a result.
fn privacy_loss() -> Result<BigRational, ModelError> {
    let (without, with) = (
        laplace::publish::MODEL.distribution(3)?,
        laplace::publish::MODEL.distribution(4)?,
    );
    let ratios = with.iter().map(|(&result, chance)| {
        BigRational::from(chance.clone()) / BigRational::from(without.probability(result))
    });
    Ok(ratios
        .map(|ratio| ratio.recip().max(ratio))
        .max()
        .unwrap_or_default())
}

fn chance_to_win(questions: usize) -> Result<Probability, ModelError> {
    Ok(game::wins::MODEL.distribution(questions)?.probability(true))
}

fn main() -> Result<(), ModelError> {
    let rng = &mut rand::rng();
    println!(
        "winners {:?}, out of\n{}",
        raffle::winners(rng, entrants(), 2),
        raffle::winners::MODEL.distribution((entrants(), 2))?
    );
    println!(
        "\n3 is published as {}, and one person changes its odds by at most {}",
        laplace::publish(rng, 3),
        privacy_loss()?
    );
    println!(
        "\nwith 3 questions the adversary wins {} of the games, and this one: {}",
        chance_to_win(3)?,
        game::wins(rng, 3)
    );
    Ok(())
}

#[test]
fn each_answer_is_the_one_worked_out_on_paper() -> Result<(), ModelError> {
    assert_eq!(
        raffle::winners::MODEL
            .distribution((entrants(), 2))?
            .probability(vec!['c', 'b'])
            .to_string(),
        "1/3"
    );
    assert_eq!(privacy_loss()?.to_string(), "2");
    assert_eq!(chance_to_win(3)?.to_string(), "13/16");
    Ok(())
}
