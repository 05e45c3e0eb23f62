//! Randomized response, and its exact privacy ratio.

use rslr::{BigRational, RunError};

rslr::rslr! {
    /// The truth with probability `honesty / 2^|w|`, and otherwise a coin.
    pub def respond (w: []N) (honesty: N) (truth: N) = if random::biased w honesty then truth else rand;
}

/// The most by which an answer is likelier under one truth than under the other. Its logarithm is the ε of
/// differential privacy. `eighths` is below 8.
fn privacy_ratio(eighths: u8) -> Result<BigRational, RunError> {
    let (no, yes) = (
        respond().distribution((0b111, eighths, false))?,
        respond().distribution((0b111, eighths, true))?,
    );
    let ratio = |answer: bool| {
        BigRational::from(yes.probability(answer)) / BigRational::from(no.probability(answer))
    };
    Ok(ratio(true).max(ratio(false).recip()))
}

fn main() -> Result<(), RunError> {
    println!(
        "The answers to a true yes, when honest half of the time:\n{}\n",
        respond().distribution((1, 1, true))?
    );
    for eighths in 0..8 {
        println!(
            "honest {eighths}/8 of the time: the privacy ratio is {}",
            privacy_ratio(eighths)?
        );
    }
    Ok(())
}

#[test]
fn the_ratio_is_one_plus_p_over_one_minus_p() {
    for eighths in 0..8 {
        assert_eq!(
            privacy_ratio(eighths),
            Ok(BigRational::new((8 + eighths).into(), (8 - eighths).into()))
        );
    }
}
