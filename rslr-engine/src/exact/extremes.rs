//! What a comparison finds.

use rslr_runtime::Nat;

use crate::Probability;

/// How far apart two programs are at most, on some inputs.
pub(crate) struct Extremes {
    /// The greatest total variation distance on one input.
    pub distance: Probability,
    /// The first input at that distance.
    pub witness: Vec<Nat>,
    /// One over the greatest ratio between the two probabilities of one result.
    pub least_share: Probability,
    /// Whether some draw was taken as exactly uniform, though coins can only approximate it.
    pub has_idealised: bool,
}

impl Extremes {
    /// The smaller of two probabilities as a share of the larger. That is 1 if they are equal, even at 0.
    pub(super) fn share(left: &Probability, right: &Probability) -> Probability {
        if left == right {
            Probability::ONE
        } else {
            left.min(right).share_of(left.max(right))
        }
    }
}
