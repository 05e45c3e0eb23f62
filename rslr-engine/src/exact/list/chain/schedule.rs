//! The moves to whole segments in one round, as a table of differences.
//!
//! To sort the segments and to find their states costs far more than the arithmetic. So that is done once, and serves for
//! as long as the same states are live.

use num_bigint::BigUint;

use super::moves::Moves;
use super::weights::Weights;
use crate::exact::states::{Crossing, Lines, Segment, sweep};
use crate::exact::table::Rows;
use crate::metering::ledger::Charge;
use crate::metering::meter::{Meter, Run};

/// So many events pass between two looks at the limits.
const BATCH: usize = 64;

/// A move from `source` to each state of a segment.
#[derive(Clone, Copy)]
pub(super) struct Spread {
    pub source: u32,
    pub segment: Segment,
}

#[derive(Clone, Copy)]
enum Event {
    /// The share of the spread at this index joins the running total.
    Join(u32),
    /// The share of the spread at this index leaves the running total.
    Leave(u32),
    /// This state gets the running total.
    Reach(u32),
}

pub(super) struct Schedule {
    /// The live states that it was made for.
    pub sources: Vec<u32>,
    events: Vec<Event>,
    charge: Charge,
}

impl Schedule {
    pub fn new(meter: &Meter<'_>) -> Schedule {
        Schedule {
            sources: Vec::new(),
            events: Vec::new(),
            charge: meter.charge(0),
        }
    }

    /// Plans the moves of the `sources` on `digit`, and numbers the `states` that those reach.
    pub fn plan(
        &mut self,
        (sources, digit): (&[u32], usize),
        (spreads, lines): (&Moves<Spread>, &Lines),
        states: &mut Rows,
        meter: &mut Meter<'_>,
    ) -> Run<()> {
        let taken = sources.iter().copied().flat_map(spreads.on(digit));
        let taken: Vec<u32> = taken.map(|index| index as u32).collect();
        let (mut row, mut state, mut reached) = (Vec::new(), 0, 0_usize);
        self.events.clear();
        let segment = |at: usize| spreads.all[taken[at] as usize].0.segment;
        sweep(taken.len(), segment, meter, |crossing, meter| {
            match crossing {
                Crossing::Start(at) => self.events.push(Event::Join(taken[at])),
                Crossing::End(at) => self.events.push(Event::Leave(taken[at])),
                Crossing::Covered(Segment { line, first, last }) => {
                    let more = usize::try_from(last - first).unwrap_or(usize::MAX);
                    reached = reached.saturating_add(more).saturating_add(1);
                    meter.advance(0, 0, more)?;
                    for position in first..=last {
                        row.extend(lines.state(line, position));
                        // Along a line, states have mostly been met in order.
                        state = states.number_near(&mut row, state + 1);
                        self.events.push(Event::Reach(state as u32));
                        self.charge.set(size_of::<Event>() * self.events.capacity());
                        meter.advance(0, 20, reached.min(states.len()))?;
                    }
                }
            }
            Ok(())
        })?;
        sources.clone_into(&mut self.sources);
        Ok(())
    }

    /// Hands the weights from `before` on to `after`. One share costs `work`.
    pub fn run(
        &self,
        spreads: &Moves<Spread>,
        (before, after): (&Weights, &mut Weights),
        work: usize,
        meter: &mut Meter<'_>,
    ) -> Run<()> {
        let (mut total, mut room) = (BigUint::ZERO, BigUint::ZERO);
        for events in self.events.chunks(BATCH) {
            for event in events {
                match *event {
                    Event::Reach(state) => after.add(state, &total),
                    Event::Join(index) | Event::Leave(index) => {
                        let (spread, factor) = &spreads.all[index as usize];
                        let share =
                            factor.share(&before.numerators[spread.source as usize], &mut room);
                        if let Event::Join(_) = event {
                            total += share
                        } else {
                            total -= share
                        }
                    }
                }
            }
            meter.spend(work.saturating_mul(events.len()))?;
        }
        Ok(())
    }
}
