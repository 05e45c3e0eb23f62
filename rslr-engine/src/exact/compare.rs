//! Two programs on all inputs, by a race between one diagram for them all and a list of the inputs.

use std::cmp::Reverse;

use rslr_core::ir::FunctionId;
use rslr_runtime::{Nat, word};

use super::Engines;
use super::coroutine::{Afresh, Coroutine, Yielder};
use super::extremes::{Claim, Extremes, Outcome, Peak, gap, shortfall};
use super::race::{Entrant, Shares, race};
use super::side_by_side::SideBySide;
use super::symbolic::{Sides, widest_gaps};
use crate::interpret::Cell;
use crate::metering::meter::{Meter, Run, Stop};
use crate::{Engine, Probability, Ratio};

/// The two engines get equal work. On one input the diagram gets less, since the list has one of its own for that.
fn shares(inputs: &[u64]) -> Shares {
    Shares {
        work: if inputs.is_empty() { 4 } else { 1 },
        per_state: 0,
        at_first: 0,
    }
}

/// The extremes, unless the claim has no input.
pub(crate) fn compare(claim: Claim<'_>, meter: &mut Meter<'_>) -> Run<Option<Extremes>> {
    let list = || Coroutine::new(async move |turns| on_each_input(claim, turns).await);
    Coroutine::run(meter, async |turns| {
        let diagram = Entrant::new(Engine::Diagram, || Sides::new(claim));
        race(
            Entrant::new(Engine::List, list),
            &mut [(diagram, shares(claim.digits))],
            turns,
        )
        .await
    })
}

/// Up to `count` results on one `input`, from that with the widest [`gap`]. Ties are in ascending order.
pub(crate) fn contrast<'w>(
    claim: Claim<'_>,
    input: &[Nat],
    count: usize,
    meter: &mut Meter<'w>,
) -> Run<Vec<Outcome>> {
    let list = || {
        Coroutine::new(async move |turns| {
            let (both, _) = both_sides(&Engines::new(claim.runnable), input, turns).await?;
            let mut outcomes = Vec::new();
            for class in both.classes(count, &mut turns.meter)? {
                let [left, right] = &class.probabilities;
                let gap = gap(left, right, claim.ratio);
                let results = class
                    .results
                    .into_iter()
                    .filter(|_| gap != Probability::ZERO);
                outcomes.extend(
                    results
                        .map(|result| (Reverse(gap.clone()), result, class.probabilities.clone())),
                );
            }
            outcomes.sort_unstable();
            Ok(outcomes
                .into_iter()
                .take(count)
                .map(|(_, result, both)| (result, both))
                .collect())
        })
    };
    let diagram = || Afresh(|meter: &mut Meter<'w>| widest_gaps(claim, input, count, meter));
    Coroutine::run(meter, async |turns| {
        let diagram = Entrant::new(Engine::Diagram, diagram);
        race(
            Entrant::new(Engine::List, list),
            &mut [(diagram, shares(&[]))],
            turns,
        )
        .await
    })
}

/// The two distributions on one input, and whether a draw was taken as exactly uniform.
async fn both_sides(
    engines: &Engines<'_>,
    input: &[Nat],
    turns: &mut Yielder<'_>,
) -> Run<(SideBySide, bool)> {
    let mut left = engines.solve(FunctionId::new(0), input, turns).await?;
    let mut right = engines.solve(FunctionId::new(1), input, turns).await?;
    left.states.list_graded(turns).await?;
    right.states.list_graded(turns).await?;
    let has_idealised = left.draws.are_idealised() || right.draws.are_idealised();
    Ok((
        SideBySide::new([left, right], &mut turns.meter)?,
        has_idealised,
    ))
}

/// Goes through the inputs in lexicographic order. Each input counts as a state.
async fn on_each_input(claim: Claim<'_>, turns: &mut Yielder<'_>) -> Run<Option<Extremes>> {
    let mut digits = claim.digits.iter();
    let digits = digits.try_fold(0_u32, |all, digits| {
        all.checked_add((*digits).try_into().ok()?)
    });
    let inputs = digits.and_then(|digits| 1_u64.checked_shl(digits));
    let inputs = inputs.filter(|inputs| *inputs <= turns.meter.limits().states as u64);
    let (engines, mut found) = (Engines::new(claim.runnable), None::<Extremes>);
    for index in 0..inputs.ok_or(Stop::States)? {
        let mut after: u64 = claim.digits.iter().sum();
        let number = |digits: &u64| {
            after -= digits;
            Nat::from(word::low(index >> after, *digits))
        };
        let input: Vec<Nat> = claim.digits.iter().map(number).collect();
        if let Some(next) = on_input(claim, &engines, &input, turns).await? {
            found = Some(match found {
                Some(earlier) => earlier.or_higher(next),
                None => next,
            });
        }
    }
    Ok(found)
}

async fn on_input(
    claim: Claim<'_>,
    engines: &Engines<'_>,
    input: &[Nat],
    turns: &mut Yielder<'_>,
) -> Run<Option<Extremes>> {
    if claim.has_condition() {
        let holds = engines
            .solve(FunctionId::new(Claim::CONDITION), input, turns)
            .await?;
        if holds
            .states
            .rows()
            .all(|verdict| verdict.first[0] == Cell::ZERO)
        {
            return Ok(None);
        }
    }
    let (both, has_idealised) = both_sides(engines, input, turns).await?;
    let classes = both.classes(0, &mut turns.meter)?;
    let total = |each: &dyn Fn(&Probability, &Probability) -> Probability| -> Probability {
        let shares = classes.iter().map(|class| {
            each(&class.probabilities[0], &class.probabilities[1]).repeated(&class.size)
        });
        shares.sum()
    };
    let peak = |value| Peak {
        value,
        witness: input.to_vec(),
    };
    let delta = |ratio: &Ratio| {
        let one_way = total(&|left, right| ratio.excess(left, right));
        one_way.max(total(&|left, right| ratio.excess(right, left)))
    };
    let shortfalls = classes
        .iter()
        .map(|class| shortfall(&class.probabilities[0], &class.probabilities[1]));
    Ok(Some(Extremes {
        distance: peak(total(&Probability::excess_over)),
        shortfall: peak(shortfalls.max().unwrap_or(Probability::ZERO)),
        delta: claim.ratio.map(delta).map(peak),
        has_idealised,
    }))
}
