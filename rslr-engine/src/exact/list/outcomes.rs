//! Takes the outcomes of a toss through the stretch after it, into the next set of states.

use std::mem;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Lister;
use super::burden::{Burden, SMALL};
use super::pieces::{FEW, Piece};
use super::stretch::{Split, Stretch};
use super::trapezoids::Pieces;
use crate::exact::states::{Int, Progression, SHORT, States, advance};
use crate::exact::weight::Weight;
use crate::interpret::{Cell, Frame, Interpreter};
use crate::metering::limits::Method;
use crate::metering::meter::{Meter, Run, words};

/// This many inputs of a head may be new, and then four more for each that is not.
const MISSES: usize = 64;
/// So many states of a progression are run between two chances to pause.
const BATCH: usize = 16;

/// A stretch, and the states that have come through it.
pub(super) struct Continuation<'a> {
    /// How many cells at the start of a row the stretch does not see.
    pub carried: usize,
    pub stretch: &'a Stretch<'a>,
    pub states: States,
    row: Vec<Cell>,
    tally: Tally,
    /// The states that progressions have been turned into so far.
    pub listed: usize,
    /// So many states are only handed on from a loop or a call, where they were a burden already.
    pub inherited: usize,
    /// The outcomes of each split's head on each input, and how often they have served again.
    heads: FxHashMap<(usize, Vec<Cell>), Rc<States>>,
    hits: usize,
}

impl<'a> Continuation<'a> {
    pub fn new(carried: usize, stretch: &'a Stretch<'a>, meter: &Meter<'_>) -> Self {
        Continuation {
            carried,
            stretch,
            states: States::new(meter),
            row: Vec::new(),
            tally: Tally::default(),
            listed: 0,
            inherited: 0,
            heads: FxHashMap::default(),
            hits: 0,
        }
    }

    /// How many points and progressions the toss itself has made.
    fn made(&self) -> usize {
        self.states.len().saturating_sub(self.inherited)
    }

    /// The row that the head of the `split` reads, and that of all else which the tail needs. Gives `None` unless the
    /// head uses up all that moves in `outputs`, and it is worth keeping its outcomes.
    fn divide(
        &self,
        split: &Split<'_>,
        context: Progression<'_>,
        outputs: Progression<'_>,
    ) -> Option<[Vec<Cell>; 2]> {
        let kept = context.first.len().checked_sub(self.carried)?;
        let is_worth = !context.is_point()
            || outputs.length() > FEW.into()
                && self.heads.len() < MISSES + 4 * self.hits
                && split.read.len() < context.first.len() + outputs.first.len();
        if !is_worth || outputs.is_point() || outputs.density.is_some() {
            return None;
        }
        let columns = |inputs: &[usize]| -> [Vec<usize>; 2] {
            let (early, late) = inputs.split_at(inputs.partition_point(|input| *input < kept));
            let late = late.iter().map(|input| input - kept).collect();
            [
                early.iter().map(|input| input + self.carried).collect(),
                late,
            ]
        };
        let ([read_early, read_late], [mut passed_early, passed_late]) =
            (columns(&split.read), columns(&split.passed));
        passed_early.splice(0..0, 0..self.carried);
        let still = |states: Progression<'_>, columns: &[usize]| -> Option<Vec<Cell>> {
            let cell = |column: &usize| {
                (states.slope(*column) == 0).then(|| states.first[*column].clone())
            };
            columns.iter().map(cell).collect()
        };
        let (read, passed) = (still(context, &read_early)?, still(outputs, &passed_late)?);
        Some([
            Progression::point(&read).beside(Progression::decode(&outputs.picked(&read_late))),
            Progression::decode(&context.picked(&passed_early)).beside(Progression::point(&passed)),
        ])
    }
}

impl Lister<'_, '_, '_> {
    /// Adds what the states of `context` lead to, each with each of the toss's `outputs`. Each pair has this `weight`.
    #[inline(always)]
    pub(super) async fn pass_on(
        &mut self,
        next: &mut Continuation<'_>,
        context: Progression<'_>,
        outputs: Progression<'_>,
        weight: Weight,
        frame: &mut Frame,
    ) -> Run<()> {
        if context.is_point() && outputs.is_point() {
            let number = self.next_row(next, context.first, outputs.first, frame)?;
            next.states.points.add_to(number, weight);
        } else {
            Box::pin(self.pass_progressions(next, context, outputs, &weight, frame)).await?;
            return Ok(());
        }
        if self.is_due(Burden::Points(next.made())) {
            self.turns.pause().await?;
        }
        Ok(())
    }

    /// The number of the row that one outcome leads to.
    #[inline(always)]
    fn next_row(
        &mut self,
        next: &mut Continuation<'_>,
        context: &[Cell],
        outputs: &[Cell],
        frame: &mut Frame,
    ) -> Run<usize> {
        let (stretch, (carried, kept)) = (next.stretch, context.split_at(next.carried));
        let mut registers = frame.view();
        registers.copy_all(&stretch.inputs, kept);
        registers.copy_all(&stretch.inputs[kept.len()..], outputs);
        if !stretch.instructions.is_empty() {
            let mut interpreter = Interpreter::without_coins(self.runnable, &mut self.turns.meter);
            interpreter.run(stretch.routine, stretch.instructions.clone(), frame)?;
        }
        let (mut frame, rows) = (frame.view(), &mut next.states.points.rows);
        let known = match (carried, &stretch.outputs[..]) {
            ([], &[output]) => frame.as_word(output).and_then(|word| rows.early_word(word)),
            _ => None,
        };
        let work = 10 + stretch.work + 5 * (context.len() + outputs.len());
        if let Some(number) = known {
            self.turns.meter.progress.steps += 1;
            return self.turns.meter.spend(work).map(|()| number);
        }
        next.row.extend_from_slice(carried);
        next.row
            .extend(stretch.outputs.iter().map(|output| frame.take(*output)));
        let number = rows.number(&mut next.row);
        self.turns
            .meter
            .advance(1, work, rows.len())
            .map(|()| number)
    }

    async fn pass_progressions(
        &mut self,
        next: &mut Continuation<'_>,
        context: Progression<'_>,
        outputs: Progression<'_>,
        weight: &Weight,
        frame: &mut Frame,
    ) -> Run<()> {
        self.bear(Burden::Rows(next.made())).await?;
        let whole = next.stretch;
        // Beside another progression, the longest head is best that can do without it. Else the shortest is shared most.
        let splits = whole.splits.iter().enumerate();
        let mut splits = splits
            .take(if context.is_point() { 1 } else { usize::MAX })
            .rev();
        let divided = |(index, split)| Some((index, split, next.divide(split, context, outputs)?));
        let Some((index, split, [read, passed])) = splits.find_map(divided) else {
            return self.pairs(next, context, outputs, weight, frame).await;
        };
        self.turns
            .meter
            .spend(200 + 2 * Cell::reading_work(&read))?;
        let key = (index, read);
        let outcomes = if let Some(known) = next.heads.get(&key) {
            self.turns.meter.progress.note(Method::SharedHead);
            next.hits += 1;
            known.clone()
        } else {
            let mut head = Continuation::new(0, &split.head, &self.turns.meter);
            let cut = self
                .cut(&mut head, key.1.clone(), &Weight::ONE, frame)
                .await;
            cut.inspect_err(|_| next.listed = head.listed)?;
            head.states.merge_progressions(&mut self.turns.meter)?;
            head.states
                .points
                .rows
                .charge
                .add(512 + size_of_val(&key.1[..]));
            next.heads
                .entry(key)
                .or_insert(Rc::new(head.states))
                .clone()
        };
        let passed = Progression::decode(&passed).with_density(context.density);
        let passed = passed.columns(0..passed.first.len());
        next.stretch = &split.tail;
        for (outputs, ways) in outcomes.iter() {
            let weight = weight.repeated(&ways.numerator, &mut self.turns.meter)?;
            self.pairs(next, passed, outputs, &weight, frame).await?;
        }
        next.stretch = whole;
        Ok(())
    }

    /// Runs the stretch on each pair of a state from `left` and one from `right`.
    async fn pairs(
        &mut self,
        next: &mut Continuation<'_>,
        left: Progression<'_>,
        right: Progression<'_>,
        weight: &Weight,
        frame: &mut Frame,
    ) -> Run<()> {
        // Only a progression without a density can be cut. Of two such, that is the longer.
        let lists_left = match (left.density, right.density) {
            (Some(_), None) => true,
            (None, Some(_)) => false,
            _ => left.length() <= right.length(),
        };
        let (listed, other) = if lists_left {
            (left, right)
        } else {
            (right, left)
        };
        if listed.is_point() {
            return self.pair_with_point(next, left, right, weight, frame).await;
        }
        if listed.length().saturated() > SHORT {
            let mut interpreter = Interpreter::without_coins(self.runnable, &mut self.turns.meter);
            if let Some(pieces) = Pieces::find(
                next.stretch,
                [left, right],
                lists_left,
                &mut interpreter,
                frame,
            )? {
                self.turns.meter.progress.note(Method::Trapezoids);
                return pieces.add_to(
                    &mut next.states,
                    listed.density,
                    weight,
                    &mut self.turns.meter,
                );
            }
        }
        self.list(next, listed.length().saturated()).await?;
        let mut state = listed.first.to_vec();
        for weight in listed.weights(weight, &mut self.turns.meter)? {
            let point = Progression::point(&state);
            let (left, right) = if lists_left {
                (point, right)
            } else {
                (left, point)
            };
            if other.density.is_some() {
                Box::pin(self.pairs(next, left, right, &weight, frame)).await?;
            } else {
                self.pair_with_point(next, left, right, &weight, frame)
                    .await?;
            }
            advance(&mut state, listed.slopes(), &self.turns.meter.ledger);
            if self.is_due(Burden::Listed(next.listed)) {
                self.turns.pause().await?;
            }
        }
        Ok(())
    }

    /// Does that if one of the two is a point, and the other has no density.
    #[inline(always)]
    async fn pair_with_point(
        &mut self,
        next: &mut Continuation<'_>,
        left: Progression<'_>,
        right: Progression<'_>,
        weight: &Weight,
        frame: &mut Frame,
    ) -> Run<()> {
        if !left.is_point() || !right.is_point() {
            return self.cut(next, left.beside(right), weight, frame).await;
        }
        let number = self.next_row(next, left.first, right.first, frame)?;
        next.states.points.add_to(number, weight.clone());
        Ok(())
    }

    /// Notes that a progression is about to become this many `states`, even if what follows merges them.
    async fn list(&mut self, next: &mut Continuation<'_>, states: usize) -> Run<()> {
        next.listed = next.listed.saturating_add(states);
        self.turns.meter.advance(0, 0, states)?;
        self.bear(Burden::Listed(next.listed)).await
    }

    /// Runs the stretch on the progression in `row`, piece by piece.
    async fn cut(
        &mut self,
        next: &mut Continuation<'_>,
        mut row: Vec<Cell>,
        weight: &Weight,
        frame: &mut Frame,
    ) -> Run<()> {
        let length = Progression::decode(&row).length();
        if next.stretch.changes_nothing() {
            return next.states.add(&mut row, weight, &mut self.turns.meter);
        } else if length <= FEW.into() {
            return self
                .scatter(next, Progression::decode(&row), weight, frame)
                .await;
        }
        self.cutter.start(next.stretch, mem::take(&mut row));
        // Each piece is a state for a moment, and one that is long counts by its words.
        let (mut pieces, mut covered, size) = (0_usize, Int::ZERO, words(length.bits() - 1));
        loop {
            let mut interpreter = Interpreter::without_coins(self.runnable, &mut self.turns.meter);
            let Some(piece) = self
                .cutter
                .next(next.stretch, &mut interpreter, frame, &mut row)?
            else {
                return Ok(());
            };
            let states = Progression::decode(&row);
            covered = &covered + &states.length();
            match piece {
                Piece::Done => {
                    self.turns.meter.progress.note(Method::Pieces);
                    next.states.add(&mut row, weight, &mut self.turns.meter)?;
                    pieces += 1;
                }
                Piece::Scattered => {
                    self.scatter(next, states, weight, frame).await?;
                    pieces += states.length().saturated();
                }
            }
            let counted = self.turns.meter.advance(1, 0, pieces.saturating_mul(size));
            counted.inspect_err(|_| next.listed = pieces)?;
            // While the end is in sight, the other engines earn nothing by the pieces.
            let (so_far, most) = (
                Int::from(pieces as u64),
                Int::from(self.turns.meter.limits().states as u64),
            );
            let is_endless = pieces >= SMALL && &so_far * &length > &most * &covered;
            let burden = match piece {
                _ if is_endless => Burden::Hopeless,
                Piece::Done => Burden::Points(0),
                Piece::Scattered => Burden::Points(pieces),
            };
            if self.is_due(burden) {
                self.turns.pause().await?;
            }
        }
    }

    /// Runs the stretch on each of the `states`.
    async fn scatter(
        &mut self,
        next: &mut Continuation<'_>,
        states: Progression<'_>,
        weight: &Weight,
        frame: &mut Frame,
    ) -> Run<()> {
        let (mut state, mut left) = (states.first.to_vec(), states.length().saturated());
        while self.tally(next, states, &mut state, &mut left, frame)? {
            self.turns.pause().await?;
        }
        for (number, ways) in next.tally.drain() {
            let share = weight.repeated(&ways.into(), &mut self.turns.meter)?;
            next.states.points.add_to(number, share);
        }
        Ok(())
    }

    /// Counts the rows that `left` of the `states` lead to, from `state` on. Says whether the turn has ended first.
    fn tally(
        &mut self,
        next: &mut Continuation<'_>,
        states: Progression<'_>,
        state: &mut [Cell],
        left: &mut usize,
        frame: &mut Frame,
    ) -> Run<bool> {
        let slopes: Vec<i64> = states.slopes().collect();
        // Mostly only the last few numbers move.
        let still = slopes.iter().take_while(|slope| **slope == 0).count();
        while *left > 0 {
            let batch = (*left).min(BATCH);
            for _ in 0..batch {
                let row = self.next_row(next, state, &[], frame)?;
                next.tally.count(row);
                advance(
                    &mut state[still..],
                    slopes[still..].iter().copied(),
                    &self.turns.meter.ledger,
                );
            }
            *left -= batch;
            if self.is_due(Burden::Points(next.states.points.rows.len())) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// How many states of one progression lead to each row, so that its weight is added once.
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
        if self.ways[row] == 1 {
            self.reached.push(row);
        }
    }

    fn drain(&mut self) -> impl Iterator<Item = (usize, u64)> {
        self.reached
            .drain(..)
            .map(|row| (row, mem::take(&mut self.ways[row])))
    }
}
