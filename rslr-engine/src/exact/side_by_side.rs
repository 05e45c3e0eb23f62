//! Two distributions, with their results in classes that have the same two probabilities.
//!
//! A 32-digit draw modulo a million and a fair draw below a million make two classes, so nothing need list the million.

use num_bigint::BigUint;
use rslr_runtime::Nat;
use rustc_hash::FxHashMap;

use super::states::{Overlay, Results};
use super::weight::Weight;
use crate::Probability;
use crate::interpret::Cell;
use crate::metering::meter::{Meter, Run};

pub(super) struct SideBySide {
    sides: [Results; 2],
    /// The slopes that all progressions have, if there are any.
    slopes: Option<Vec<i64>>,
}

pub(super) struct Class {
    /// Those of each of its results, on the left and on the right.
    pub probabilities: [Probability; 2],
    pub size: BigUint,
    /// Its first few results, in ascending order.
    pub results: Vec<Vec<Nat>>,
}

impl SideBySide {
    pub fn new(mut sides: [Results; 2], meter: &mut Meter<'_>) -> Run<SideBySide> {
        let all = || sides.iter().flat_map(|side| side.states.progressions());
        let slopes: Option<Vec<i64>> = all().next().map(|(states, _)| states.slopes().collect());
        // Lines that cross have a result in common, which no sweep along one of them would see.
        let are_parallel = all().all(|(states, _)| {
            states.is_on_words() && states.slopes().eq(slopes.iter().flatten().copied())
        });
        if !are_parallel {
            for side in &mut sides {
                side.states.list(meter)?;
            }
        }
        let slopes = slopes.filter(|_| are_parallel);
        Ok(SideBySide { sides, slopes })
    }

    /// The classes, each with up to `shown` of its results.
    pub fn classes(&self, shown: usize, meter: &mut Meter<'_>) -> Run<Vec<Class>> {
        let laid = Overlay::new(
            self.sides.each_ref().map(|side| &side.states),
            self.slopes.as_deref(),
            meter,
        )?;
        let (mut classes, mut known) = (Vec::<Class>::new(), FxHashMap::default());
        let digits: u64 = laid
            .denominators
            .iter()
            .map(|denominator| denominator.bits())
            .sum();
        let mut charge = meter.charge(0);
        laid.segments(meter, |segment, numerators, meter| {
            let index = known.get(numerators).copied().unwrap_or(classes.len());
            if index == classes.len() {
                known.insert(numerators.clone(), index);
                charge.add(500 + digits as usize);
                meter.advance(0, 1000 + 20 * digits as usize, 0)?;
                let [left, right] = [0, 1].map(|side| {
                    let weight =
                        Weight::new(numerators[side].clone(), laid.denominators[side].clone());
                    weight.into_probability(&self.sides[side].draws, meter)
                });
                classes.push(Class {
                    probabilities: [left?, right?],
                    size: BigUint::ZERO,
                    results: Vec::new(),
                });
            }
            let class = &mut classes[index];
            class.size += u128::from(segment.last - segment.first) + 1;
            for position in (segment.first..=segment.last).take(shown) {
                let result: Vec<Nat> = laid
                    .lines
                    .state(segment.line, position)
                    .map(Cell::into_nat)
                    .collect();
                let place = class.results.partition_point(|known| *known < result);
                class.results.insert(place, result);
                class.results.truncate(shown);
                meter.count(100);
            }
            meter.spend(40)
        })?;
        Ok(classes)
    }
}
