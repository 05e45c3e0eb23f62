//! Takes the states through a coin, a uniform draw or a branch.

use rslr_core::ir::{Op, taken};

use super::Lister;
use super::outcomes::Continuation;
use super::plan::Toss;
use crate::exact::coroutine::Nested;
use crate::exact::states::{Int, Progression, States, encode};
use crate::exact::weight::{Denominator, Weight};
use crate::interpret::{Cell, Frame};
use crate::metering::meter::Run;

impl<'p> Lister<'p, '_, '_> {
    pub(super) async fn toss(
        &mut self,
        toss: &Toss<'p>,
        states: &mut States,
        next: &mut Continuation<'_>,
        frame: &mut Frame,
    ) -> Run<()> {
        let context = next.carried + toss.kept;
        if let Op::Branch(keys) = &toss.statement.op {
            return Nested::new(
                self.turns.level(),
                self.branch(toss, keys, states, next, frame),
            )
            .await;
        }
        // A progression can wait beside any toss. It can be an operand only if it goes whole into a loop or a call.
        let is_read = |(states, _): (Progression<'_>, _)| {
            !states.columns(context..states.first.len()).is_point()
        };
        if states.progressions().any(is_read) && !self.enters_whole(toss, states, context, frame)? {
            self.list_all(states).await?;
        } else {
            states.merge_progressions(&mut self.turns.meter)?;
        }
        match &toss.statement.op {
            Op::Coins => {
                for (states, weight) in states.iter() {
                    for coin in 0..2 {
                        let coin = [Cell::Word(coin)];
                        self.pass_on(
                            next,
                            states,
                            Progression::point(&coin),
                            weight.halved(),
                            frame,
                        )
                        .await?;
                    }
                }
                Ok(())
            }
            Op::Uniform => self.draw(toss, states, context, next, frame).await,
            _ => {
                Nested::new(
                    self.turns.level(),
                    self.loop_or_call(toss, states, context, next, frame),
                )
                .await
            }
        }
    }

    /// Each draw is taken as exactly uniform.
    async fn draw(
        &mut self,
        toss: &Toss<'p>,
        states: &States,
        context: usize,
        next: &mut Continuation<'_>,
        frame: &mut Frame,
    ) -> Run<()> {
        // Rows in a row mostly have one range and one denominator, and then share the product of the two.
        let (mut outcomes, mut range) = (Vec::new(), Denominator::ONE);
        let mut product: Option<(&Denominator, Denominator)> = None;
        for (states, weight) in states.iter() {
            frame.view().copy_all(&toss.read, &states.first[context..]);
            let length = match frame.view().take(toss.inputs[0]) {
                Cell::Word(0) => Cell::Word(1),
                length => length,
            };
            if outcomes.last() != Some(&length) {
                range = self
                    .draws
                    .note(length.clone().into_nat().into(), &mut self.turns.meter)?;
                (outcomes, product) = (vec![Cell::ZERO], None);
                encode(&mut outcomes, [1].into_iter(), length);
            }
            product.take_if(|(before, _)| **before != weight.denominator);
            let (_, denominator) = product.get_or_insert_with(|| {
                self.turns
                    .meter
                    .count(weight.denominator.product_work(&range));
                (&weight.denominator, weight.denominator.times(&range))
            });
            let each = Weight::new(weight.numerator.clone(), denominator.clone());
            self.turns.meter.spend(60 + Cell::reading_work(&outcomes))?;
            let (kept, drawn) = (states.columns(0..context), Progression::decode(&outcomes));
            if let Err(stop) = self.pass_on(next, kept, drawn, each, frame).await {
                // The draw itself may be what has too many values, though few states are left after it.
                if next.listed > 2 * next.states.len() {
                    self.count(
                        toss.statement.span,
                        &toss.statement.outputs,
                        [drawn].into_iter(),
                    );
                }
                return Err(stop);
            }
        }
        Ok(())
    }

    /// Runs each arm on the states that take it.
    async fn branch(
        &mut self,
        toss: &Toss<'p>,
        keys: &[u64],
        states: &States,
        next: &mut Continuation<'_>,
        frame: &mut Frame,
    ) -> Run<()> {
        let (context, meter) = (next.carried + toss.kept, &mut self.turns.meter);
        let mut shares: Vec<States> = toss.blocks.iter().map(|_| States::new(meter)).collect();
        let column = toss.column(toss.inputs[0]).map(|index| context + index);
        let arm = |row: &[Cell], frame: &mut Frame| {
            let subject = column.map_or_else(
                || frame.view().get(toss.inputs[0]),
                |column| row[column].clone(),
            );
            let Cell::Word(subject) = subject else {
                unreachable!("a subject is a word")
            };
            taken(keys, subject)
        };
        for (row, weight) in states.points.iter() {
            shares[arm(row, frame)]
                .points
                .add(&mut row.to_vec(), weight.clone());
            meter.advance(0, 40 + keys.len(), 0)?;
        }
        for (states, weight) in states.progressions() {
            meter.spend(100 + 40 * keys.len())?;
            for ends in cuts(states, column, keys).windows(2) {
                let first: Vec<Cell> = states.state(&ends[0], &meter.ledger).collect();
                let part = (&ends[0], &(&ends[1] - &ends[0]));
                shares[arm(&first, frame)].add_part(states, part, weight, meter)?;
            }
        }

        let outer = self.carried.len();
        for (plan, share) in toss
            .blocks
            .iter()
            .zip(shares)
            .filter(|(_, share)| share.len() > 0)
        {
            self.carried.extend(&toss.vars[..toss.kept]);
            let results = self.block(plan, share, context, frame).await;
            self.carried.truncate(outer);
            for (states, weight) in results?.iter() {
                let (kept, outputs) = (
                    states.columns(0..context),
                    states.columns(context..states.first.len()),
                );
                // Where both move, they move together.
                let (kept, outputs) = if kept.is_point() {
                    (kept, outputs)
                } else {
                    (states, Progression::point(&[]))
                };
                self.pass_on(next, kept, outputs, weight.clone(), frame)
                    .await?;
            }
        }
        Ok(())
    }
}

/// The ends of the parts of a progression that each take one arm, by the subject in this `column`.
fn cuts(states: Progression<'_>, column: Option<usize>, keys: &[u64]) -> Vec<Int> {
    let mut cuts = vec![Int::ZERO, states.length()];
    if let Some(column) = column.filter(|column| states.slope(*column) != 0) {
        let (first, slope) = (Int::from(&states.first[column]), states.slope(column));
        for key in keys {
            let distance = &(&Int::from(*key) - &first) * &slope.signum().into();
            let (index, rest) = distance.div_rem(&slope.unsigned_abs().into());
            if rest == Int::ZERO && Int::ZERO <= index && index < states.length() {
                cuts.extend([&index + &Int::ONE, index]);
            }
        }
    }
    cuts.sort_unstable();
    cuts.dedup();
    cuts
}
