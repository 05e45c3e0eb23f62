//! States in which each number goes up or down in equal steps. Unless they have a density, they are equally likely.
//!
//! After `let u = random::uniform 1000 in (7, 2 * u + 1)` there are a thousand states, and one progression:
//!
//! ```text
//! first    slopes   length
//! (7, 1)   (0, 2)   1000
//! ```

use std::ops::Range;

use super::{Int, Polynomial};
use crate::exact::weight::Weight;
use crate::interpret::Cell;
use crate::metering::ledger::Ledger;
use crate::metering::meter::{Meter, Run};

/// A look at a progression. One state alone is a *point*, and has no slopes.
#[derive(Clone, Copy, Debug)]
pub(in crate::exact) struct Progression<'c> {
    pub first: &'c [Cell],
    slopes: &'c [Cell],
    length: Option<&'c Cell>,
    /// What each state's weight is multiplied by, if it is [graded](super::graded). A row does not hold this.
    pub density: Option<&'c Polynomial>,
}

impl<'c> Progression<'c> {
    pub fn point(cells: &'c [Cell]) -> Self {
        Progression {
            first: cells,
            slopes: &[],
            length: None,
            density: None,
        }
    }

    /// The progression that [`encode`] has made a row of.
    pub fn decode(row: &'c [Cell]) -> Self {
        let (length, cells) = row.split_last().expect("a progression has a length");
        let (first, slopes) = cells.split_at(cells.len() / 2);
        Progression {
            first,
            slopes,
            length: Some(length),
            density: None,
        }
    }

    pub fn with_density(self, density: Option<&'c Polynomial>) -> Self {
        Progression { density, ..self }
    }

    pub fn is_point(self) -> bool {
        self.length.is_none()
    }

    pub fn length(self) -> Int {
        self.length.map_or(Int::ONE, Int::from)
    }

    #[inline]
    pub fn slope(self, column: usize) -> i64 {
        match self.slopes.get(column) {
            Some(Cell::Word(slope)) => slope.cast_signed(),
            _ => 0,
        }
    }

    pub fn slopes(self) -> impl Iterator<Item = i64> + Clone {
        (0..self.first.len()).map(move |column| self.slope(column))
    }

    /// Whether each number that moves is a word in all its states.
    pub fn is_on_words(self) -> bool {
        let stays = |(cell, slope): (&Cell, i64)| {
            let last = &Int::from(cell) + &(&slope.into() * &(&self.length() - &Int::ONE));
            matches!(cell, Cell::Word(_)) && last.narrow::<u64>().is_some()
        };
        let mut moving = self
            .first
            .iter()
            .zip(self.slopes())
            .filter(|(_, slope)| *slope != 0);
        self.length().narrow::<u64>().is_some() && moving.all(stays)
    }

    /// These columns alone, which are a point if none of them moves.
    pub fn columns(self, columns: Range<usize>) -> Self {
        if columns.clone().all(|column| self.slope(column) == 0) {
            return Progression::point(&self.first[columns]);
        }
        Progression {
            first: &self.first[columns.clone()],
            slopes: &self.slopes[columns],
            ..self
        }
    }

    /// The row of the columns at these indices.
    pub fn picked(self, columns: &[usize]) -> Vec<Cell> {
        let mut row = Vec::with_capacity(2 * columns.len() + 1);
        row.extend(columns.iter().map(|column| self.first[*column].clone()));
        let slopes = columns.iter().map(|column| self.slope(*column));
        encode(
            &mut row,
            slopes,
            self.length.cloned().unwrap_or(Cell::Word(1)),
        );
        row
    }

    /// The row of both side by side. At most one of them may move.
    pub fn beside(self, other: Progression<'_>) -> Vec<Cell> {
        let mut row = Vec::with_capacity(2 * (self.first.len() + other.first.len()) + 1);
        row.extend(self.first.iter().chain(other.first).cloned());
        let length = self.length.or(other.length).cloned();
        encode(
            &mut row,
            self.slopes().chain(other.slopes()),
            length.unwrap_or(Cell::Word(1)),
        );
        row
    }

    /// One number of the state at `index`.
    #[inline]
    pub fn at(self, column: usize, index: &Int, ledger: &Ledger) -> Cell {
        match self.slope(column) {
            0 => self.first[column].clone(),
            slope => (&Int::from(&self.first[column]) + &(&slope.into() * index)).cell(ledger),
        }
    }

    pub fn state(self, index: &Int, ledger: &Ledger) -> impl Iterator<Item = Cell> {
        (0..self.first.len()).map(move |column| self.at(column, index, ledger))
    }

    /// The row of `length` states, from that at `start`.
    pub fn part(self, start: &Int, length: &Int, ledger: &Ledger) -> Vec<Cell> {
        let mut row = self.state(start, ledger).collect();
        encode(&mut row, self.slopes(), length.cell(ledger));
        row
    }

    /// The row of the same states, from the last.
    pub fn reversed(self, ledger: &Ledger) -> Vec<Cell> {
        let length = self.length();
        let mut row = self.state(&(&length - &Int::ONE), ledger).collect();
        encode(
            &mut row,
            self.slopes().map(|slope| -slope),
            length.cell(ledger),
        );
        row
    }

    /// The weight of each state in turn, if the progression has this `weight`.
    pub fn weights<'w>(
        self,
        weight: &'w Weight,
        meter: &mut Meter<'_>,
    ) -> Run<impl Iterator<Item = Weight> + use<'w>> {
        let (length, ledger) = (self.length(), meter.ledger.clone());
        let scaled = self
            .density
            .map(|density| density.scaled(&weight.numerator, meter));
        let mut graded = scaled
            .transpose()?
            .map(|scaled| (scaled.values(), scaled.step_work(length.bits())));
        Ok((0..length.saturated()).map(move |_| {
            let Some((values, work)) = &mut graded else {
                return weight.clone();
            };
            ledger.add_work(*work);
            let (_, numerator) = values.next().expect("they have no end").into_parts();
            Weight::new(numerator, weight.denominator.clone())
        }))
    }
}

/// Changes one of a progression's states into the next.
#[inline(always)]
pub(in crate::exact) fn advance(
    state: &mut [Cell],
    slopes: impl Iterator<Item = i64>,
    ledger: &Ledger,
) {
    #[cold]
    fn slowly(cell: &mut Cell, slope: i64, ledger: &Ledger) {
        *cell = (&Int::from(&*cell) + &slope.into()).cell(ledger);
    }
    for (cell, slope) in state.iter_mut().zip(slopes) {
        if let Cell::Word(word) = cell
            && let Some(next) = word.checked_add_signed(slope)
        {
            *word = next;
        } else if slope != 0 {
            slowly(cell, slope, ledger);
        }
    }
}

/// Makes a progression's row of its `first` state.
pub(in crate::exact) fn encode(
    first: &mut Vec<Cell>,
    slopes: impl Iterator<Item = i64>,
    length: Cell,
) {
    first.extend(slopes.map(|slope| Cell::Word(slope.cast_unsigned())));
    first.push(length);
}
