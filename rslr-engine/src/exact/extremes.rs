//! What a comparison asks, and what it finds.

use rslr_runtime::Nat;

use crate::interpret::Runnable;
use crate::{Probability, Ratio};

/// Two programs, which are the first two functions of `runnable`, on the inputs for which the third is not 0.
#[derive(Clone, Copy)]
pub(crate) struct Claim<'a> {
    pub runnable: &'a Runnable,
    /// How many digits each input has.
    pub digits: &'a [u64],
    /// The ratio for δ, if that is wanted.
    pub ratio: Option<&'a Ratio>,
}

impl Claim<'_> {
    /// The index of the function that picks the inputs.
    pub(super) const CONDITION: usize = 2;

    pub(super) fn has_condition(&self) -> bool {
        self.runnable.code.entries > Self::CONDITION
    }
}

/// The greatest value of some measure, and the first input that has it.
pub(crate) struct Peak {
    pub value: Probability,
    pub witness: Vec<Nat>,
}

/// How far apart two programs are at most, on some inputs.
pub(crate) struct Extremes {
    /// The total variation distance.
    pub distance: Peak,
    /// One less the reciprocal of the ratio between the two probabilities of a result. It grows with that ratio.
    pub shortfall: Peak,
    pub delta: Option<Peak>,
    /// Whether some draw was taken as exactly uniform, though coins can only approximate it.
    pub has_idealised: bool,
}

/// A result, with its probability on each side.
pub(crate) type Outcome = (Vec<Nat>, [Probability; 2]);

impl Extremes {
    /// The extremes on these inputs and on some `later` ones together.
    pub(super) fn or_higher(self, later: Extremes) -> Extremes {
        let deltas = self.delta.zip(later.delta);
        Extremes {
            distance: self.distance.or_higher(later.distance),
            shortfall: self.shortfall.or_higher(later.shortfall),
            delta: deltas.map(|(earlier, later)| earlier.or_higher(later)),
            has_idealised: self.has_idealised || later.has_idealised,
        }
    }
}

impl Peak {
    /// The higher of two. On a tie the first is kept.
    fn or_higher(self, later: Peak) -> Peak {
        if later.value > self.value {
            later
        } else {
            self
        }
    }
}

/// By how much the larger of two probabilities is above the smaller, or above that times the `ratio`.
pub(super) fn gap(left: &Probability, right: &Probability, ratio: Option<&Ratio>) -> Probability {
    let (more, less) = (left.max(right), left.min(right));
    ratio.map_or_else(|| more.excess_over(less), |ratio| ratio.excess(more, less))
}

/// The share of the larger of two probabilities by which the smaller falls short of it.
pub(super) fn shortfall(left: &Probability, right: &Probability) -> Probability {
    if left == right {
        Probability::ZERO
    } else {
        left.min(right).share_of(left.max(right)).complement()
    }
}
