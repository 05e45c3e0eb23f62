//! The truncated geometric mechanism, and its exact loss of privacy.

use std::error::Error;

use rslr::BigRational;

rslr::rslr! {
    /// A `count` from 0 to `|range|`, with noise that falls by `a / b` with each step.
    pub def publish (range: []N) (a: N) (b: N) (count: N) =
        // No walk needs more steps than the range has.
        let (steps, _) = recursion range (1, 1) (fn _ (steps, goes_on).
            let goes_on = goes_on && random::chance a b in
            (steps + goes_on, goes_on)) in
        if random::chance (b - a) (b + a) then count
        else if rand then math::min (count + steps) (bits::length range)
        else count - steps;
}

/// The greatest ratio between the counts from 0 to 31 and their successors, where α is `a / b`.
fn privacy_ratio(a: u32, b: u32) -> Result<BigRational, Box<dyn Error>> {
    let [this, next] =
        ["count", "(count + 1)"].map(|count| format!("publish 32ones {a} {b} {count}"));
    let difference = publish()
        .compare(&this, &next, &[("count", 5)])?
        .difference()?;
    Ok(difference.ratio.ok_or("some result gives the count away")?)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!(
        "a count of 2 out of 5, for α = 1/2:\n{}",
        publish().distribution((0b11111, 1, 2, 2))?
    );
    for (a, b) in [(1, 2), (1, 3), (9, 10)] {
        println!("α = {a}/{b}: e^ε = {}", privacy_ratio(a, b)?);
    }
    Ok(())
}

#[test]
fn the_ratio_is_one_over_alpha() {
    let ratios = [(1, 2), (1, 3), (9, 10)].map(|(a, b)| privacy_ratio(a, b).unwrap().to_string());
    assert_eq!(ratios, ["2", "3", "10/9"]);
}

#[test]
fn without_noise_there_is_no_privacy() {
    assert_eq!(
        privacy_ratio(0, 1).unwrap_err().to_string(),
        "some result gives the count away"
    );
}
