//! The answer to a comparison.

use std::f64::consts::LN_2;

use num_rational::BigRational;
use num_traits::{One, ToPrimitive};
use rslr_runtime::Nat;

use crate::{Probability, Value};

/// How far apart the two terms of a [`Comparison`](crate::Comparison) are at most. See there for an example.
///
/// Each witness is the lexicographically first input that reaches its value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference<W = Vec<(String, Nat)>> {
    /// The greatest total variation distance between the two terms' distributions on one input.
    pub distance: Probability,
    /// The input on which the two terms are `distance` apart.
    pub witness: W,
    /// The greatest ratio between the two terms' probabilities of one result on one input, either way round. The ratio
    /// is `None` if some result is possible for only one of the terms.
    pub ratio: Option<BigRational>,
    /// The input that has that ratio.
    pub ratio_witness: W,
    /// The δ, if the comparison was given a [`Ratio`](crate::Ratio).
    pub delta: Option<Delta<W>>,
    /// How far the distance between sampled runs can be from `distance`. This is 0 unless there is a
    /// [draw that coins can only approximate](crate::Distribution::sampling_distance).
    pub sampling_distance: Probability,
}

/// The least δ with which no event is likelier on one side than R times its probability on the other, plus δ. See
/// [`Comparison::ratio`](crate::Comparison::ratio) for an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Delta<W = Vec<(String, Nat)>> {
    /// The greatest, over the inputs and both ways round, of the sum over the results of max(0, p − R·q).
    pub probability: Probability,
    /// The input that has it.
    pub witness: W,
}

/// One result, with its probability on each side. See [`Comparison::contrast`](crate::Comparison::contrast) for an
/// example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Contrast<R = Value> {
    /// The result.
    pub result: R,
    /// Its probability on the left.
    pub left: Probability,
    /// Its probability on the right.
    pub right: Probability,
}

impl<W> Difference<W> {
    /// The natural logarithm of the ratio: the least ε of pure differential privacy. It may be infinite.
    ///
    /// ```
    /// let nothing = rslr::Compiler::new().definitions("")?;
    /// let response = nothing.compare("rand && rand", "rand || rand", &[])?.difference()?;
    /// assert_eq!(format!("{:.4}", response.epsilon()), "1.0986");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn epsilon(&self) -> f64 {
        let Some(ratio) = &self.ratio else {
            return f64::INFINITY;
        };
        // An `f64` holds neither a huge ratio nor one that is barely above 1.
        let twos = (ratio.numer().bits() - ratio.denom().bits()).saturating_sub(64);
        let scaled = BigRational::new_raw(ratio.numer().clone(), ratio.denom() << twos);
        (scaled - BigRational::one())
            .to_f64()
            .map_or(f64::INFINITY, f64::ln_1p)
            + twos as f64 * LN_2
    }

    /// The same answer, with each witness in another form.
    ///
    /// ```
    /// let nothing = rslr::Compiler::new().definitions("")?;
    /// let found = nothing.compare("n == 5", "0", &[("n", 3)])?.difference()?;
    /// assert_eq!(found.map(|inputs| inputs[0].1.to_string()).witness, "5");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn map<V>(self, mut change: impl FnMut(W) -> V) -> Difference<V> {
        Difference {
            distance: self.distance,
            witness: change(self.witness),
            ratio: self.ratio,
            ratio_witness: change(self.ratio_witness),
            delta: self.delta.map(
                |Delta {
                     probability,
                     witness,
                 }| Delta {
                    probability,
                    witness: change(witness),
                },
            ),
            sampling_distance: self.sampling_distance,
        }
    }
}
