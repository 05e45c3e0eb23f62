//! Weighted sets of states, in which a draw that has not been cut up stays whole, as a [`Progression`].

mod differences;
mod graded;
mod integer;
mod overlay;
mod polynomial;
mod progression;

use std::mem;

pub(super) use self::differences::{Crossing, Lines, Segment, sweep};
use self::graded::Graded;
pub(super) use self::integer::Int;
pub(super) use self::overlay::Overlay;
pub(super) use self::polynomial::Polynomial;
pub(super) use self::progression::{Progression, advance, encode};
use super::table::Table;
use super::weight::{Draws, Weight};
use crate::interpret::Cell;
use crate::metering::limits::Method;
use crate::metering::meter::{Meter, Run};

/// A progression of at most this many states is kept as points.
pub(super) const SHORT: usize = 16;
/// The most points and progressions that are searched for being one progression.
const GATHERED: usize = 4096;

/// A state may be a point and in several progressions. Its probability is the sum of their weights.
pub(super) struct States {
    pub points: Table,
    /// Each row is a progression, with the weight of each of its states. The first slope that is not 0 is above 0.
    progressions: Option<Box<Table>>,
    /// Those that have a density. Their slopes start in the same way.
    graded: Vec<Graded>,
}

/// A distribution as any engine finds it: each result's numbers with their weight.
pub(super) struct Results {
    pub states: States,
    pub draws: Draws,
}

impl From<Table> for States {
    fn from(points: Table) -> States {
        States {
            points,
            progressions: None,
            graded: Vec::new(),
        }
    }
}

impl States {
    pub fn new(meter: &Meter<'_>) -> States {
        Table::new(meter).into()
    }

    /// How many points and progressions there are.
    pub fn len(&self) -> usize {
        self.points.rows.len()
            + self.progressions.as_ref().map_or(0, |table| table.len())
            + self.graded.len()
    }

    /// The lengths of the progressions, added up. Of those that cannot be merged, only the longest counts.
    pub fn covered(&self) -> usize {
        let (mut sum, mut longest) = (0_usize, 0);
        for (states, _) in self.progressions() {
            let length = states.length().saturated();
            if states.is_on_words() {
                sum = sum.saturating_add(length);
            } else {
                longest = longest.max(length);
            }
        }
        sum.saturating_add(longest)
    }

    pub fn has_progressions(&self) -> bool {
        self.progressions.is_some() || self.has_graded()
    }

    pub fn progressions(&self) -> impl Iterator<Item = (Progression<'_>, &Weight)> + Clone {
        let rows = self.progressions.iter().flat_map(|table| table.iter());
        let graded = self
            .graded
            .iter()
            .map(|graded| (graded.states(), &graded.weight));
        rows.map(|(row, weight)| (Progression::decode(row), weight))
            .chain(graded)
    }

    /// The points, and then the progressions.
    pub fn iter(&self) -> impl Iterator<Item = (Progression<'_>, &Weight)> + Clone {
        let points = self.points.iter();
        let points = points.map(|(row, weight)| (Progression::point(row), weight));
        points.chain(self.progressions())
    }

    /// The points and the progressions without their weights, which the last few points may not have yet.
    pub fn rows(&self) -> impl Iterator<Item = Progression<'_>> + Clone {
        let points = (0..self.points.rows.len()).map(|number| self.points.rows.get(number));
        let progressions = self.progressions().map(|(states, _)| states);
        points.map(Progression::point).chain(progressions)
    }

    /// Adds the progression in `row`, which is left empty.
    pub fn add(&mut self, row: &mut Vec<Cell>, weight: &Weight, meter: &mut Meter<'_>) -> Run<()> {
        let states = Progression::decode(row);
        let (length, width) = (states.length(), states.first.len());
        let direction = states.slopes().find(|slope| *slope != 0);
        match direction {
            None => {
                row.truncate(width);
                self.points
                    .add(row, weight.repeated(&length.natural(), meter)?);
            }
            Some(_) if length.saturated() <= SHORT => {
                list(states, weight, &mut self.points, meter)?;
                row.clear();
            }
            Some(slope) => {
                if slope < 0 {
                    *row = states.reversed(&meter.ledger);
                }
                let table = self
                    .progressions
                    .get_or_insert_with(|| Box::new(Table::new(meter)));
                table.add(row, weight.clone());
            }
        }
        meter.advance(0, 10, self.len())
    }

    /// Makes the progressions disjoint that lie on one line. Those with numbers past a word lie on none, and may overlap.
    pub fn merge_progressions(&mut self, meter: &mut Meter<'_>) -> Run<()> {
        if self.progressions().nth(1).is_none() {
            return Ok(());
        }
        let unmerged = States {
            points: Table::new(meter),
            progressions: self.progressions.take(),
            graded: mem::take(&mut self.graded),
        };
        let merged = if unmerged.has_graded() {
            self.add_disjoint_graded(&unmerged, meter)
        } else {
            self.add_disjoint(&unmerged, None, meter)
        };
        // A refusal looks at what there was.
        merged.inspect_err(|_| {
            (self.progressions, self.graded) = (unmerged.progressions, unmerged.graded)
        })
    }

    /// Adds the `others`, each line's as the fewest progressions. The points among them lie on lines of these `slopes`.
    fn add_disjoint(
        &mut self,
        others: &States,
        slopes: Option<&[i64]>,
        meter: &mut Meter<'_>,
    ) -> Run<()> {
        let overlay = Overlay::new([others], slopes, meter)?;
        let [denominator] = &overlay.denominators;
        overlay.segments(meter, |segment, [numerator], meter| {
            let weight = Weight::new(numerator.clone(), denominator.clone());
            self.add(
                &mut overlay.lines.row(segment, &meter.ledger),
                &weight,
                meter,
            )
        })?;
        for (states, weight) in overlay.unplaced {
            self.add(&mut states.beside(Progression::point(&[])), weight, meter)?;
        }
        Ok(())
    }

    /// Turns every progression into points.
    pub fn list(&mut self, meter: &mut Meter<'_>) -> Run<()> {
        self.merge_progressions(meter)?;
        self.list_merged(meter)
    }

    /// Does that for progressions that [have been merged](Self::merge_progressions).
    pub fn list_merged(&mut self, meter: &mut Meter<'_>) -> Run<()> {
        let longest = self.progressions().map(|(states, _)| states.length()).max();
        meter.advance(0, 0, longest.map_or(0, |length| length.saturated()))?;
        for (row, weight) in self.progressions.iter().flat_map(|table| table.iter()) {
            list(Progression::decode(row), weight, &mut self.points, meter)?;
        }
        for graded in &self.graded {
            list(graded.states(), &graded.weight, &mut self.points, meter)?;
        }
        (self.progressions, self.graded) = (None, Vec::new());
        Ok(())
    }

    /// If all the states together are one progression, as the numbers of `k` random digits are, keeps them as that and
    /// gives its length.
    pub fn gather(&mut self, meter: &mut Meter<'_>) -> Run<Option<Int>> {
        if self.has_graded() {
            self.merge_progressions(meter)?;
        }
        if self.len() > GATHERED || self.has_graded() {
            return Ok(None);
        }
        let first = self.progressions().next();
        if let Some(slopes) = first.map(|(states, _)| states.slopes().collect::<Vec<_>>()) {
            let mut merged = States::new(meter);
            merged.add_disjoint(self, Some(&slopes), meter)?;
            *self = merged;
        }
        meter.spend(100 * self.len())?;
        let Some((mut row, weight)) = self.interleaved(meter) else {
            return Ok(None);
        };
        let length = Progression::decode(&row).length();
        if length.saturated() > SHORT {
            meter.progress.note(Method::Gathering);
            *self = States::new(meter);
            self.add(&mut row, &weight, meter)?;
        }
        Ok(Some(length))
    }

    /// The one progression that takes a state from each of these in turn, if there is one.
    fn interleaved(&self, meter: &Meter<'_>) -> Option<(Vec<Cell>, Weight)> {
        let (some, weight) = self.iter().next()?;
        let is_alike = |(other, own): (Progression<'_>, &Weight)| {
            other.length() == some.length()
                && other.slopes().eq(some.slopes())
                && own.equals(weight, &meter.ledger)
        };
        if !self.iter().all(is_alike) {
            return None;
        }
        let word = |cell: &Cell| {
            if let Cell::Word(word) = cell {
                Some(*word)
            } else {
                None
            }
        };
        let mut all: Vec<Progression<'_>> = self.iter().map(|(states, _)| states).collect();
        all.sort_by(|left, right| {
            left.first
                .iter()
                .map(word)
                .cmp(right.first.iter().map(word))
        });
        let steps = |pair: &[Progression<'_>]| -> Option<Vec<i64>> {
            let step = |(from, to): (&Cell, &Cell)| match word(from).zip(word(to)) {
                Some((from, to)) => i64::try_from(i128::from(to) - i128::from(from)).ok(),
                None => (from == to).then_some(0),
            };
            let steps = pair[0].first.iter().zip(pair[1].first).map(step);
            steps
                .map(|step| step.filter(|step| *step != i64::MIN))
                .collect()
        };
        let slopes = all.get(..2).map_or(Some(some.slopes().collect()), steps)?;
        let count = all.len() as i64;
        let wraps = slopes.iter().map(|slope| slope.checked_mul(count));
        if !all
            .windows(2)
            .all(|pair| steps(pair).as_ref() == Some(&slopes))
            || !some.is_point() && !wraps.eq(some.slopes().map(Some))
        {
            return None;
        }
        let mut row = all[0].first.to_vec();
        let length = &some.length() * &count.into();
        encode(&mut row, slopes.into_iter(), length.cell(&meter.ledger));
        Some((row, weight.clone()))
    }
}

fn list(
    states: Progression<'_>,
    weight: &Weight,
    points: &mut Table,
    meter: &mut Meter<'_>,
) -> Run<()> {
    let (mut state, mut row) = (states.first.to_vec(), Vec::new());
    for weight in states.weights(weight, meter)? {
        row.extend_from_slice(&state);
        points.add(&mut row, weight);
        advance(&mut state, states.slopes(), &meter.ledger);
        meter.advance(0, 20, points.len())?;
    }
    Ok(())
}
