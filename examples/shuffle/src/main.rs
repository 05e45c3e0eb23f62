//! A fair shuffle, and one that only looks fair.

use rslr::{Distribution, Nat, Probability, RunError};

rslr::rslr! {
    /// Fisher and Yates: each item in turn is swapped with itself or one before it.
    #[max_degree(2)]
    pub def shuffle (deck: []N) =
        fst (recursion (bytes::ruler deck) (deck, 0) (fn _ (deck, i).
            (bytes::swap deck i (random::uniform (i + 1)), i + 1)));

    /// Each item in turn is swapped with any.
    pub def careless (deck: []N) =
        fst (recursion (bytes::ruler deck) (deck, 0) (fn _ (deck, i).
            (bytes::swap deck i (random::uniform (bytes::len deck)), i + 1)));
}

/// The probabilities of the rarest order and of the likeliest.
fn extremes(orders: &Distribution<Nat>) -> [&Probability; 2] {
    let probabilities = || orders.iter().map(|(_, probability)| probability);
    [probabilities().min(), probabilities().max()]
        .map(|extreme| extreme.expect("some order happens"))
}

fn main() -> Result<(), RunError> {
    let deck: Vec<u8> = (1..=52).collect();
    println!(
        "{:?}\n",
        shuffle().sample(&mut rand::rng(), &deck).to_bytes()
    );
    for (name, program) in [("shuffle", shuffle()), ("careless", careless())] {
        let orders = program.distribution(b"abcd")?;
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
    let [fair, unfair] =
        [shuffle(), careless()].map(|program| program.distribution(b"abcd").unwrap());
    assert_eq!(
        (fair.len(), extremes(&fair).map(Probability::to_string)),
        (24, ["1/24", "1/24"].map(String::from))
    );
    assert_eq!(
        extremes(&unfair).map(Probability::to_string),
        ["1/32", "15/256"]
    );
}
