//! Two programs on all inputs, by a race between one diagram for them all and a list of the inputs.

use std::cmp::Reverse;

use rslr_core::ir::FunctionId;
use rslr_runtime::{Nat, word};

use super::extremes::{Claim, Extremes, Outcome, Peak, gap, shortfall};
use super::race::{Afresh, Shares, Solver, Step, Turn, race};
use super::symbolic::{Sides, widest_gaps};
use super::{Outcomes, distribution};
use crate::interpret::Runnable;
use crate::metering::meter::{Meter, Run, Stop};
use crate::{Probability, Ratio};

/// The two engines get equal work.
const SHARES: Shares = Shares {
    work: 1,
    per_state: 0,
};

/// The extremes, unless the claim has no input.
pub(crate) fn compare(claim: Claim<'_>, meter: &mut Meter<'_>) -> Run<Option<Extremes>> {
    race(
        || Listing {
            claim,
            done: 0,
            found: None,
        },
        || Sides::new(claim),
        SHARES,
        meter,
    )
}

/// Up to `count` results on one `input`, from that with the widest [`gap`]. Ties are in ascending order.
pub(crate) fn contrast<'w>(
    claim: Claim<'_>,
    input: &[Nat],
    count: usize,
    meter: &mut Meter<'w>,
) -> Run<Vec<Outcome>> {
    let list = |meter: &mut Meter<'w>| {
        let (mut outcomes, _) = side_by_side(claim.runnable, input, meter)?;
        outcomes.retain(|(_, [left, right])| gap(left, right, claim.ratio) != Probability::ZERO);
        outcomes.sort_by_cached_key(|(result, [left, right])| {
            (Reverse(gap(left, right, claim.ratio)), result.clone())
        });
        outcomes.truncate(count);
        Ok(outcomes)
    };
    let diagram = |meter: &mut Meter<'w>| widest_gaps(claim, input, count, meter);
    race(|| Afresh(list), || Afresh(diagram), SHARES, meter)
}

fn outcomes(
    runnable: &Runnable,
    entry: usize,
    input: &[Nat],
    meter: &mut Meter<'_>,
) -> Run<Outcomes<Vec<Nat>>> {
    let numbers = runnable.code.functions[entry].results.len();
    distribution(runnable, FunctionId::new(entry), input, meter, |next| {
        (0..numbers).map(|_| next()).collect()
    })
}

/// Each result that either side can give, and whether a draw was taken as exactly uniform.
fn side_by_side(
    runnable: &Runnable,
    input: &[Nat],
    meter: &mut Meter<'_>,
) -> Run<(Vec<Outcome>, bool)> {
    let (left, right) = (
        outcomes(runnable, 0, input, meter)?,
        outcomes(runnable, 1, input, meter)?,
    );
    let has_idealised = left.has_idealised || right.has_idealised;
    let (left, right) = (left.distribution, right.distribution);
    let longest = left
        .iter()
        .chain(&right)
        .map(|(_, probability)| probability.denominator().bits())
        .max();
    meter.spend(
        (left.len() + right.len()).saturating_mul(500 + 20 * longest.unwrap_or(0) as usize),
    )?;
    let only_right = right
        .iter()
        .filter(|(result, _)| *left.find(result) == Probability::ZERO);
    let both = left.iter().chain(only_right).map(|(result, _)| {
        (
            result.clone(),
            [&left, &right].map(|side| side.find(result).clone()),
        )
    });
    Ok((both.collect(), has_idealised))
}

/// Goes through the inputs in lexicographic order. Each input counts as a state.
struct Listing<'a> {
    claim: Claim<'a>,
    done: u64,
    found: Option<Extremes>,
}

impl<'w> Solver<'w> for Listing<'_> {
    type Answer = Option<Extremes>;

    fn resume(&mut self, turn: Turn, meter: &mut Meter<'w>) -> Run<Step<Self::Answer>> {
        meter
            .within(turn.work, |meter| self.remaining_inputs(meter))
            .map(Step::from)
    }

    /// When a turn ends in the middle of an input, the next turn starts that input again.
    fn may_restart(&self) -> bool {
        true
    }
}

impl Listing<'_> {
    fn remaining_inputs(&mut self, meter: &mut Meter<'_>) -> Run<Option<Extremes>> {
        let digits = self.claim.digits.iter().try_fold(0_u32, |all, digits| {
            all.checked_add((*digits).try_into().ok()?)
        });
        let inputs = digits.and_then(|digits| 1_u64.checked_shl(digits));
        let inputs = inputs
            .filter(|inputs| *inputs <= meter.limits().states as u64)
            .ok_or(Stop::States)?;
        while self.done < inputs {
            if let Some(next) = self.on_input(&self.input(), meter)? {
                self.found = Some(match self.found.take() {
                    None => next,
                    Some(earlier) => Extremes {
                        distance: earlier.distance.or_higher(next.distance),
                        shortfall: earlier.shortfall.or_higher(next.shortfall),
                        delta: earlier
                            .delta
                            .zip(next.delta)
                            .map(|(earlier, next)| earlier.or_higher(next)),
                        has_idealised: earlier.has_idealised || next.has_idealised,
                    },
                });
            }
            self.done += 1;
        }
        Ok(self.found.take())
    }

    fn input(&self) -> Vec<Nat> {
        let mut after: u64 = self.claim.digits.iter().sum();
        let number = |digits: &u64| {
            after -= digits;
            Nat::from(word::low(self.done >> after, *digits))
        };
        self.claim.digits.iter().map(number).collect()
    }

    fn on_input(&self, input: &[Nat], meter: &mut Meter<'_>) -> Run<Option<Extremes>> {
        let Claim {
            runnable, ratio, ..
        } = self.claim;
        if self.claim.has_condition() {
            let holds = outcomes(runnable, Claim::CONDITION, input, meter)?.distribution;
            if holds.iter().all(|(verdict, _)| verdict[0].is_zero()) {
                return Ok(None);
            }
        }
        let (outcomes, has_idealised) = side_by_side(runnable, input, meter)?;
        let pairs = || outcomes.iter().map(|(_, [left, right])| (left, right));
        let peak = |value| Peak {
            value,
            witness: input.to_vec(),
        };
        let delta = |ratio: &Ratio| {
            let one_way: Probability = pairs().map(|(left, right)| ratio.excess(left, right)).sum();
            one_way.max(pairs().map(|(left, right)| ratio.excess(right, left)).sum())
        };
        Ok(Some(Extremes {
            distance: peak(pairs().map(|(left, right)| left.excess_over(right)).sum()),
            shortfall: peak(pairs().fold(Probability::ZERO, |most, (left, right)| {
                most.max(shortfall(left, right))
            })),
            delta: ratio.map(delta).map(peak),
            has_idealised,
        }))
    }
}
