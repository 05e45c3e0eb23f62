//! The sparse vector technique, and a variant of it that is not private.

use std::error::Error;

use rslr::{Delta, Ratio, Witness};

#[rslr::polytime]
#[allow(
    dead_code,
    unused_variables,
    reason = "only the models run, and two that are compared share their parameters"
)]
mod mechanisms {
    use rand::{Rng, RngExt};

    /// The true answers to three counting queries. Any two of these differ as those of neighbouring data may.
    pub type Answers = [bool; 3];

    /// Discrete Laplace noise, cut off at ±6. Each step away from 0 is `stay / (stay + 1)` times as likely.
    fn noise(rng: &mut impl Rng, stay: u32) -> i32 {
        if rng.random_ratio(1, 2 * stay + 1) {
            return 0;
        }
        let mut size = 1;
        while size < 6 && rng.random_ratio(stay, stay + 1) {
            size += 1;
        }
        if rng.random() { size } else { -size }
    }

    fn first_above(rng: &mut impl Rng, answers: Answers) -> Option<usize> {
        let threshold = noise(rng, 1);
        answers
            .iter()
            .position(|&answer| i32::from(answer) + noise(rng, 2) >= threshold)
    }

    fn each_above(rng: &mut impl Rng, answers: Answers) -> Vec<bool> {
        let threshold = noise(rng, 1);
        answers
            .iter()
            .map(|&answer| i32::from(answer) >= threshold)
            .collect()
    }

    pub fn sound(rng: &mut impl Rng, data: Answers, neighbour: Answers) -> Option<usize> {
        first_above(rng, data)
    }

    pub fn sound_next_door(rng: &mut impl Rng, data: Answers, neighbour: Answers) -> Option<usize> {
        first_above(rng, neighbour)
    }

    pub fn broken(rng: &mut impl Rng, data: Answers, neighbour: Answers) -> Vec<bool> {
        each_above(rng, data)
    }

    pub fn broken_next_door(rng: &mut impl Rng, data: Answers, neighbour: Answers) -> Vec<bool> {
        each_above(rng, neighbour)
    }
}

/// A step of the threshold's noise costs a factor of 2, and two of a query's cost 9/4. This is just above ln(9/2).
const EPSILON: f64 = 1.51;

type Pair = (mechanisms::Answers, mechanisms::Answers);

fn deltas(epsilon: f64) -> Result<[Delta<Witness<Pair>>; 2], Box<dyn Error>> {
    use mechanisms::{broken, broken_next_door, sound, sound_next_door};

    let ratio = Ratio::of_epsilon(epsilon)?;
    let found = [
        sound::MODEL
            .claim()
            .ratio(ratio.clone())
            .compare(sound_next_door::MODEL)?,
        broken::MODEL
            .claim()
            .ratio(ratio)
            .compare(broken_next_door::MODEL)?,
    ];
    Ok(found.map(|difference| difference.delta.expect("there was a ratio")))
}

fn main() -> Result<(), Box<dyn Error>> {
    for (name, delta) in ["sound", "broken"].into_iter().zip(deltas(EPSILON)?) {
        println!(
            "{name}: ε = {EPSILON}, δ = {:.2e}, at {}",
            delta.probability, delta.witness
        );
    }
    Ok(())
}

#[test]
fn only_the_sound_one_is_private() -> Result<(), Box<dyn Error>> {
    let [sound, broken] = deltas(EPSILON)?;
    assert!(sound.probability < "1e-6".parse()?);
    assert_eq!(broken.probability.to_string(), "1/6");
    Ok(())
}
