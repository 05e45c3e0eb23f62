//! Progressions whose states are not equally likely, but have the values of a polynomial as their *density*.
//!
//! The sum of two draws below 1,000 is two of them, with the densities `1 + x` and `999 − x`. Each further draw adds one
//! more, and one to their degree. So their cost does not grow with the width of the draws, until they are listed.

use std::mem;

use num_bigint::BigUint;

use super::differences::Joiner;
use super::{Crossing, Int, Lines, Polynomial, Progression, SHORT, Segment, States, list, sweep};
use crate::exact::coroutine::Yielder;
use crate::exact::table::Rows;
use crate::exact::weight::{Denominator, Weight};
use crate::interpret::Cell;
use crate::metering::ledger::Charge;
use crate::metering::limits::Method;
use crate::metering::meter::{Meter, Run};

/// So many states are listed between two pauses.
const BATCH: u64 = 4096;

pub(super) struct Graded {
    row: Vec<Cell>,
    density: Polynomial,
    /// The weight of a state is this times its density.
    pub weight: Weight,
    _charge: Charge,
}

impl Graded {
    pub fn states(&self) -> Progression<'_> {
        Progression::decode(&self.row).with_density(Some(&self.density))
    }
}

impl States {
    pub fn has_graded(&self) -> bool {
        !self.graded.is_empty()
    }

    /// The squares of the numbers of terms, summed over the densities. The work of a round on them is in proportion.
    pub fn bulk(&self) -> usize {
        self.graded
            .iter()
            .map(|graded| graded.density.terms().pow(2))
            .sum()
    }

    /// Adds the progression in `row`, with a `density` that is above 0 on each of its states.
    pub fn add_graded(
        &mut self,
        mut row: Vec<Cell>,
        mut density: Polynomial,
        weight: &Weight,
        meter: &mut Meter<'_>,
    ) -> Run<()> {
        let states = Progression::decode(&row);
        let length = states.length();
        let direction = states.slopes().find(|slope| *slope != 0);
        if density.terms() == 1 {
            let weight = weight.repeated(density.at(&Int::ZERO, meter)?.magnitude(), meter)?;
            return self.add(&mut row, &weight, meter);
        } else if direction.is_none() {
            let weight = weight.repeated(density.sums().at(&length, meter)?.magnitude(), meter)?;
            self.points.add(&mut states.first.to_vec(), weight);
        } else if length.saturated() <= SHORT.max(2 * density.terms()) {
            list(
                states.with_density(Some(&density)),
                weight,
                &mut self.points,
                meter,
            )?;
        } else {
            if direction < Some(0) {
                density = density.mirrored(&(&length - &Int::ONE), meter)?;
                row = states.reversed(&meter.ledger);
            }
            let bytes = size_of::<Graded>() + size_of_val(&row[..]) + density.bytes();
            self.graded.push(Graded {
                row,
                density,
                weight: weight.clone(),
                _charge: meter.charge(bytes + weight.bytes()),
            });
        }
        meter.advance(0, 10, self.len())
    }

    /// Adds `length` of the `states`, from that at `start`.
    pub fn add_part(
        &mut self,
        states: Progression<'_>,
        (start, length): (&Int, &Int),
        weight: &Weight,
        meter: &mut Meter<'_>,
    ) -> Run<()> {
        let mut row = states.part(start, length, &meter.ledger);
        let Some(density) = states.density else {
            return self.add(&mut row, weight, meter);
        };
        self.add_graded(row, density.window(start, length, meter)?, weight, meter)
    }

    /// Adds the progressions of `others`, of which some are graded, as disjoint ones on each line.
    ///
    /// Each density is taken as a function of the position on its line. So a running total of them needs only additions.
    pub(super) fn add_disjoint_graded(
        &mut self,
        others: &States,
        meter: &mut Meter<'_>,
    ) -> Run<()> {
        let weights = others.progressions().map(|(_, weight)| weight);
        let denominator = Denominator::ONE.common(weights, meter)?;
        let (mut lines, mut placed, mut charge) = (Lines::new(meter), Vec::new(), meter.charge(0));
        // Of those that lie on no line, only equal ones merge.
        let (mut unplaced, mut totals) = (Rows::new(meter), Vec::<Polynomial>::new());
        for (states, weight) in others.progressions() {
            let segment = lines.place(states, states.slopes());
            let origin = -&Int::from(segment.map_or(0, |segment| segment.first));
            let numerator = weight.over(&denominator, &meter.ledger);
            let share = match states.density {
                Some(density) => density.shifted(&origin, meter)?.scaled(&numerator, meter)?,
                None => Polynomial::constant(numerator.into()),
            };
            charge.add(64 + share.bytes());
            meter.advance(0, 100 + 2 * share.step_work(0), 0)?;
            if let Some(segment) = segment {
                placed.push((segment, share));
            } else if let Some(total) =
                totals.get_mut(unplaced.number(&mut states.beside(Progression::point(&[]))))
            {
                *total += &share;
            } else {
                totals.push(share);
            }
        }

        meter.progress.note(Method::Densities);
        let unit = Weight::new(BigUint::ONE, denominator);
        for (number, total) in totals.into_iter().enumerate() {
            self.add_graded(unplaced.get(number).to_vec(), total, &unit, meter)?;
        }
        let mut add = |segment: Segment, total: &Polynomial, meter: &mut Meter<'_>| {
            let (start, row) = (Int::from(segment.first), lines.row(segment, &meter.ledger));
            let length = Progression::decode(&row).length();
            self.add_graded(row, total.window(&start, &length, meter)?, &unit, meter)
        };
        let (mut total, mut joiner) = (Polynomial::default(), Joiner::new(Polynomial::default()));
        let meet = |crossing, meter: &mut Meter<'_>| {
            match crossing {
                Crossing::Start(at) => total += &placed[at].1,
                Crossing::End(at) => total -= &placed[at].1,
                Crossing::Covered(next) => {
                    joiner.take(next, &total, |segment, total| add(segment, total, meter))?
                }
            }
            Ok(())
        };
        sweep(placed.len(), |at| placed[at].0, meter, meet)?;
        joiner.finish(|segment, total| add(segment, total, meter))
    }

    /// Turns the graded progressions into points, and pauses when it is time to.
    pub async fn list_graded(&mut self, turns: &mut Yielder<'_>) -> Run<()> {
        if !self.has_graded() {
            return Ok(());
        }
        self.merge_progressions(&mut turns.meter)?;
        let longest = self
            .graded
            .iter()
            .map(|graded| graded.states().length().saturated());
        turns.meter.advance(0, 0, longest.fold(0, usize::max))?;
        for graded in mem::take(&mut self.graded) {
            let states = graded.states();
            for start in (0..states.length().saturated() as u64).step_by(BATCH as usize) {
                let start = Int::from(start);
                let length = (&states.length() - &start).min(BATCH.into());
                let row = states.part(&start, &length, &turns.meter.ledger);
                let density = graded.density.window(&start, &length, &mut turns.meter)?;
                let batch = Progression::decode(&row).with_density(Some(&density));
                list(batch, &graded.weight, &mut self.points, &mut turns.meter)?;
                if turns.is_due(0) {
                    turns.pause().await?;
                }
            }
        }
        Ok(())
    }
}
