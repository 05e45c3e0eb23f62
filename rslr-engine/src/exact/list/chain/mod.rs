//! A loop as a Markov chain. Its states are numbered and each one's moves are worked out once, so that a round only adds
//! up weights.

mod moves;
mod schedule;
mod weights;

use std::mem;

use num_bigint::BigUint;
use rslr_core::language::primitive::price;

use self::moves::{Factor, Moves};
use self::schedule::{Schedule, Spread};
use self::weights::Weights;
use super::burden::Burden;
use crate::exact::states::{Lines, Progression, Segment, States};
use crate::exact::table::{Rows, Table};
use crate::exact::weight::{Denominator, Weight};
use crate::interpret::Cell;
use crate::metering::ledger::Charge;
use crate::metering::limits::Method;
use crate::metering::meter::{Meter, Run, units, words};

/// The work of a move, besides that of its weight, and how many states are moved between two looks at the limits.
const MOVE: usize = 8;
const BATCH: usize = 64;

pub(super) struct Chain {
    states: Rows,
    /// For each digit, how many states have been looked at, and those among them that have no moves yet.
    unexplored: [(usize, Vec<usize>); 2],
    /// The moves to one state.
    steps: Moves<u32>,
    /// The moves to a segment, and what a chain that has any needs for them.
    spreads: Moves<Spread>,
    geometry: Option<Box<(Lines, [Schedule; 2])>>,
    move_denominator: Denominator,
    /// For each state, its probability times `denominator`.
    weights: Weights,
    denominator: Denominator,
    /// Room for the next round's weights.
    next: Weights,
    /// For how many rounds in a row no live state has had its moves already.
    pub novel_rounds: usize,
    moves_charge: Charge,
    weights_charge: Charge,
}

impl Chain {
    pub fn new(table: Table, meter: &mut Meter<'_>) -> Run<Chain> {
        let denominator = Denominator::ONE.common(&table.weights, meter)?;
        let mut chain = Chain {
            states: table.rows,
            unexplored: Default::default(),
            steps: Moves::new(),
            spreads: Moves::new(),
            geometry: None,
            move_denominator: Denominator::ONE,
            weights: Weights::default(),
            denominator,
            next: Weights::default(),
            novel_rounds: 0,
            moves_charge: meter.charge(0),
            weights_charge: meter.charge(0),
        };
        let length = chain.make_room(meter)?;
        meter.spend(300 + chain.known().saturating_mul(100 + length))?;
        for (state, weight) in (0..).zip(table.weights) {
            let numerator = weight.into_over(&chain.denominator, &meter.ledger);
            chain.next.add(state, &numerator);
        }
        mem::swap(&mut chain.weights, &mut chain.next);
        Ok(chain)
    }

    /// Clears the next round's weights, if there is memory for them. Over one denominator each may have as many words as
    /// that, and it gives this length.
    #[inline(always)]
    fn make_room(&mut self, meter: &mut Meter<'_>) -> Run<usize> {
        let length = words(self.denominator.bits());
        self.weights_charge
            .set(self.known().saturating_mul(128 + 16 * length));
        meter.advance(self.live(), 30, self.live())?;
        self.next.clear(self.states.len());
        Ok(length)
    }

    pub fn live(&self) -> usize {
        self.weights.live.len()
    }

    /// How many states have a number.
    pub fn known(&self) -> usize {
        self.states.len()
    }

    pub fn burden(&self) -> Burden {
        match self.geometry {
            None => Burden::Points(self.live()),
            Some(_) => Burden::Spread(self.live()),
        }
    }

    /// The states, for a census. Those that are not live are the ones that a round was about to reach, or has left.
    pub fn rows(&self) -> impl Iterator<Item = Progression<'_>> + Clone {
        let is_growing = self.known() > 2 * self.live();
        let states =
            (0..self.known()).filter(move |state| is_growing || self.weights.is_live(*state));
        states.map(|state| Progression::point(self.states.get(state)))
    }

    /// The live states whose moves on `digit` are unknown. The caller must have them learnt.
    pub fn unexplored(&mut self, digit: usize) -> Vec<usize> {
        let (seen, unexplored) = &mut self.unexplored[digit];
        unexplored.extend(mem::replace(seen, self.states.len())..self.states.len());
        let is_live = |state: &mut usize| self.weights.is_live(*state);
        let live: Vec<usize> = unexplored.extract_if(.., is_live).collect();
        self.novel_rounds = if live.len() == self.live() {
            self.novel_rounds + 1
        } else {
            0
        };
        live
    }

    /// These `states`, as rows that start with the state's number.
    pub fn sources(&self, states: &[usize], meter: &Meter<'_>) -> Table {
        let (mut table, mut row) = (Table::new(meter), Vec::new());
        for &state in states {
            row.push(Cell::Word(state as u64));
            row.extend_from_slice(self.states.get(state));
            table.add(&mut row, Weight::ONE);
        }
        table
    }

    /// Records `moves`, in which each row is a state's number and then a state that it moves to.
    pub fn learn(&mut self, digit: usize, mut moves: States, meter: &mut Meter<'_>) -> Run<()> {
        assert!(!moves.has_graded(), "a move has one weight");
        let mut place = |(states, _): (Progression<'_>, _)| {
            let targets = states.columns(1..states.first.len());
            let fresh = || Box::new((Lines::new(meter), [(); 2].map(|()| Schedule::new(meter))));
            let (lines, _) = &mut **self.geometry.get_or_insert_with(fresh);
            lines.place(targets, targets.slopes())
        };
        let segments: Option<Vec<Segment>> = moves.progressions().map(&mut place).collect();
        if segments.is_none() {
            moves.list(meter)?;
        }
        self.share_denominator(&moves, meter)?;

        let source = |row: &[Cell]| match *row {
            [Cell::Word(source), ..] => source as usize,
            _ => unreachable!("each row starts with its source's number"),
        };
        let factor = |weight: &Weight| weight.over(&self.move_denominator, &meter.ledger);
        let mut row = Vec::new();
        let steps = moves.points.iter().map(|(cells, weight)| {
            row.extend_from_slice(&cells[1..]);
            // A state that stays where it is needs no search.
            let target = self.states.number_near(&mut row, source(cells));
            (source(cells), target as u32, factor(weight))
        });
        self.steps.add(digit, steps.collect());
        let spreads = moves.progressions().zip(segments.unwrap_or_default());
        let spreads = spreads.map(|((states, weight), segment)| {
            let source = source(states.first);
            (
                source,
                Spread {
                    source: source as u32,
                    segment,
                },
                factor(weight),
            )
        });
        self.spreads.add(digit, spreads.collect());
        Ok(())
    }

    /// Makes room for these `moves`. All moves share one denominator, so a larger one rescales those that are known.
    fn share_denominator(&mut self, moves: &States, meter: &mut Meter<'_>) -> Run<()> {
        let weights = moves.iter().map(|(_, weight)| weight);
        let denominator = self.move_denominator.common(weights, meter)?;
        let length = words(denominator.bits());
        let steps = self.steps.all.len() + moves.points.len();
        let spreads = self.spreads.all.len() + moves.len() - moves.points.len();
        let boxed = if length > 1 { 64 + 8 * length } else { 0 };
        let bytes = [
            (steps, size_of::<(u32, Factor)>()),
            (spreads, size_of::<(Spread, Factor)>()),
        ]
        .map(|(count, size)| count.saturating_mul(size + size / 2 + boxed));
        self.moves_charge.set(bytes[0].saturating_add(bytes[1]));
        meter.advance(0, moves.len().saturating_mul(50 + length), 0)?;
        if denominator != self.move_denominator {
            let ratio = self
                .move_denominator
                .widen(BigUint::ONE, &denominator, &meter.ledger);
            let each = 50 + share_work(length, words(ratio.bits()));
            meter.spend((steps + spreads).saturating_mul(each))?;
            self.steps.scale(&ratio);
            self.spreads.scale(&ratio);
            self.move_denominator = denominator;
        }
        Ok(())
    }

    pub fn advance(&mut self, digit: usize, meter: &mut Meter<'_>) -> Run<()> {
        if let Some((lines, schedules)) = self.geometry.as_deref_mut()
            && schedules[digit].sources != self.weights.live
        {
            let (sources, spreads) = ((&self.weights.live[..], digit), (&self.spreads, &*lines));
            schedules[digit].plan(sources, spreads, &mut self.states, meter)?;
        }
        self.denominator = self.denominator.times(&self.move_denominator);
        let length = self.make_room(meter)?;
        let work = MOVE + share_work(length, words(self.move_denominator.bits()));
        let (before, after, mut room) = (&mut self.weights, &mut self.next, BigUint::ZERO);
        if let Some((_, schedules)) = self.geometry.as_deref() {
            meter.progress.note(Method::Differences);
            schedules[digit].run(&self.spreads, (before, after), work, meter)?;
        }
        // Long weights make even one move worth a look at the limits.
        for sources in before.live.chunks((BATCH * BATCH / work).clamp(1, BATCH)) {
            let taken = after.receive(
                (sources, &mut before.numerators),
                (&self.steps, digit),
                &mut room,
            );
            meter.spend(work.saturating_mul(taken))?;
        }
        self.denominator.twos -= after.cancel_twos(self.denominator.twos);
        mem::swap(&mut self.weights, &mut self.next);
        Ok(())
    }

    pub fn into_table(self, meter: &Meter<'_>) -> Table {
        let Chain {
            states,
            weights:
                Weights {
                    live,
                    mut numerators,
                    ..
                },
            denominator,
            ..
        } = { self };
        let mut weight = |state: u32| {
            Weight::new(
                mem::take(&mut numerators[state as usize]),
                denominator.clone(),
            )
        };
        // Where every state is live, the rows can stay as they are.
        if live.len() == states.len() {
            let mut table = Table {
                rows: states,
                weights: Vec::new(),
            };
            (0..live.len()).for_each(|state| table.add_to(state, weight(state as u32)));
            return table;
        }
        let (mut table, mut row) = (Table::new(meter), Vec::new());
        for state in live {
            row.extend_from_slice(states.get(state as usize));
            table.add(&mut row, weight(state));
        }
        table
    }
}

/// The work of adding a weight times a factor, of so many words.
fn share_work(weight: usize, factor: usize) -> usize {
    match factor {
        ..=1 => weight / 2,
        _ => units(price::multiplication(weight as u64, factor as u64)),
    }
}
