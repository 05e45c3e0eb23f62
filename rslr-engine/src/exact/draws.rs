//! Uniform draws, each of which is taken as exactly uniform.

use num_bigint::BigUint;

use super::plan::Toss;
use super::table::Table;
use super::weight::{Denominator, Weight, product_work};
use super::{Engine, Onward};
use crate::interpret::{Cell, Frame};
use crate::meter::Run;

impl<'p> Engine<'p, '_, '_> {
    /// For a draw, or for the chance that one is below a number.
    pub(super) fn draw(
        &mut self,
        toss: &Toss<'p>,
        table: &Table,
        context: usize,
        next: &mut Onward<'_>,
        frame: &mut Frame,
    ) -> Run<()> {
        for (row, weight) in table.iter() {
            frame.copy_all(&toss.read, &row[context..]);
            let mut inputs =
                frame.take_all(&toss.statement.inputs).into_iter().map(|cell| BigUint::from(cell.into_nat()));
            let n = inputs.next().expect("a draw has a range").max(BigUint::ONE);
            let denominator = Denominator::of(n.clone());
            self.has_idealised |= !denominator.is_dyadic();
            self.meter.spend(100 + 2 * product_work(&weight.numerator, &n))?;
            let share = |ways: BigUint| weight.times(&Weight::new(ways, denominator.clone()));

            if let Some(threshold) = inputs.next() {
                let hits = threshold.min(n.clone());
                for (outcome, ways) in (0..).zip([n - &hits, hits]).filter(|(_, ways)| ways.bits() > 0) {
                    self.pass_on(next, &row[..context], &[Cell::Word(outcome)], share(ways), frame)?;
                }
                continue;
            }
            // Each outcome is a state for a moment, even if what follows merges them.
            let outcomes = usize::try_from(n).unwrap_or(usize::MAX);
            self.meter.advance(0, 0, outcomes)?;
            let each = share(BigUint::ONE);
            for outcome in 0..outcomes as u64 {
                self.pass_on(next, &row[..context], &[Cell::Word(outcome)], each.clone(), frame)?;
            }
        }
        Ok(())
    }
}
