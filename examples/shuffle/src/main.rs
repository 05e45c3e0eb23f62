//! A fair shuffle, and one that only looks fair.

use rand::{Rng, RngExt};
use rslr::{Distribution, ModelError, Probability};

/// Fisher and Yates: each item in turn is swapped with itself or one before it.
#[rslr::polytime(max_degree = 1)]
fn shuffle<T>(rng: &mut impl Rng, deck: &mut [T]) {
    for last in 1..deck.len() {
        deck.swap(last, rng.random_range(0..=last));
    }
}

/// Each item in turn is swapped with any.
#[rslr::polytime(max_degree = 1)]
fn careless<T>(rng: &mut impl Rng, deck: &mut [T]) {
    for place in 0..deck.len() {
        deck.swap(place, rng.random_range(0..deck.len()));
    }
}

/// The probabilities of the rarest order and of the likeliest.
fn extremes(orders: &Distribution<Vec<u32>>) -> [&Probability; 2] {
    let probabilities = || orders.iter().map(|(_, probability)| probability);
    [probabilities().min(), probabilities().max()]
        .map(|extreme| extreme.expect("some order happens"))
}

fn main() -> Result<(), ModelError> {
    let mut hand = ['A', 'K', 'Q', 'J'];
    shuffle(&mut rand::rng(), &mut hand);
    careless(&mut rand::rng(), &mut hand);
    println!("{hand:?}\n");
    for (name, model) in [("shuffle", shuffle::MODEL), ("careless", careless::MODEL)] {
        let orders = model.distribution(vec![1, 2, 3, 4])?;
        let [rarest, likeliest] = extremes(&orders);
        println!(
            "{name}: {} orders of four items, from {rarest} to {likeliest}",
            orders.len()
        );
    }
    Ok(())
}

#[test]
fn only_one_is_fair() {
    let [fair, unfair] = [shuffle::MODEL, careless::MODEL]
        .map(|model| model.distribution(vec![1, 2, 3, 4]).unwrap());
    assert_eq!(
        (fair.len(), extremes(&fair).map(Probability::to_string)),
        (24, ["1/24", "1/24"].map(String::from))
    );
    assert_eq!(
        extremes(&unfair).map(Probability::to_string),
        ["1/32", "15/256"]
    );
}
