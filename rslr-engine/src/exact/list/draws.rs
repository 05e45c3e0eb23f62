//! Uniform draws, each of which is taken as exactly uniform.

use std::ops::Range;

use num_bigint::BigUint;

use super::plan::RandomStatement;
use super::{Continuation, Lister};
use crate::exact::table::Table;
use crate::exact::weight::{Weight, product_work};
use crate::interpret::{Cell, Frame};
use crate::metering::meter::Run;

impl<'p> Lister<'p, '_, '_> {
    /// Takes a table through a draw, or through the chance that one is below a number.
    pub(super) async fn draw(
        &mut self,
        toss: &RandomStatement<'p>,
        table: &Table,
        context: usize,
        next: &mut Continuation<'_>,
        frame: &mut Frame,
    ) -> Run<()> {
        let mut tally = Tally::default();
        for (row, weight) in table.iter() {
            frame.view().copy_all(&toss.read, &row[context..]);
            let mut inputs = frame
                .view()
                .take_all(&toss.inputs)
                .into_iter()
                .map(|cell| BigUint::from(cell.into_nat()));
            let n = inputs.next().expect("a draw has a range").max(BigUint::ONE);
            let denominator = self.draws.note(n.clone(), &mut self.turns.meter)?;
            self.turns
                .meter
                .spend(100 + 2 * product_work(&weight.numerator, &n))?;
            let each = weight.times(&Weight::new(BigUint::ONE, denominator));
            let share =
                |ways: BigUint| Weight::new(ways * &each.numerator, each.denominator.clone());

            if let Some(threshold) = inputs.next() {
                let hits = threshold.min(n.clone());
                for (outcome, ways) in (0..)
                    .zip([n - &hits, hits])
                    .filter(|(_, ways)| ways.bits() > 0)
                {
                    self.pass_on(
                        next,
                        &row[..context],
                        &[Cell::Word(outcome)],
                        share(ways),
                        frame,
                    )
                    .await?;
                }
                continue;
            }
            // Each outcome is a state for a moment, even if what follows merges them.
            let outcomes = usize::try_from(n).unwrap_or(usize::MAX);
            self.turns.meter.advance(0, 0, outcomes)?;
            if self.turns.is_due(outcomes) {
                self.turns.pause().await;
            }
            let mut left = 0..outcomes as u64;
            while self.tally(&mut left, &row[..context], &mut tally, next, frame)? {
                self.turns.pause().await;
            }
            tally
                .drain()
                .for_each(|(number, ways)| next.table.add_to(number, share(ways.into())));
        }
        Ok(())
    }

    /// Counts the rows that these `outcomes` lead to. Says whether the turn has ended first.
    fn tally(
        &mut self,
        outcomes: &mut Range<u64>,
        context: &[Cell],
        tally: &mut Tally,
        next: &mut Continuation<'_>,
        frame: &mut Frame,
    ) -> Run<bool> {
        for outcome in outcomes {
            tally.count(self.next_row(next, context, &[Cell::Word(outcome)], frame)?);
            if self.turns.is_due(next.table.rows.len()) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// How many outcomes of one draw lead to each row, so that its weight is added once.
#[derive(Default)]
struct Tally {
    ways: Vec<u64>,
    /// The rows that have any, in the order in which they were met.
    reached: Vec<usize>,
}

impl Tally {
    #[inline]
    fn count(&mut self, row: usize) {
        if self.ways.len() <= row {
            self.ways.resize(row + 1, 0);
        }
        self.ways[row] += 1;
        self.reached.extend((self.ways[row] == 1).then_some(row));
    }

    fn drain(&mut self) -> impl Iterator<Item = (usize, u64)> {
        self.reached
            .drain(..)
            .map(|row| (row, std::mem::take(&mut self.ways[row])))
    }
}
