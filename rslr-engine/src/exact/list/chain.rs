//! A loop over a weighted set of states.
//!
//! While states recur, the loop is a Markov chain. Its states are numbered and each one's moves are worked out
//! once, so that a round only adds up weights. While the set is doubling, nothing recurs, and each round runs the
//! body on the whole table.

use std::mem;

use num_bigint::BigUint;
use num_traits::{One, Zero};
use rslr_core::language::primitive::price;
use rslr_runtime::{Nat, nat, word};

use super::Lister;
use super::plan::Plan;
use crate::exact::table::{ROW, Rows, Table};
use crate::exact::weight::{Denominator, Weight};
use crate::interpret::{Cell, Frame, Register};
use crate::metering::ledger::Charge;
use crate::metering::meter::{Meter, Run, units, words};

/// Below this many states, numbering them is always worth it.
const SMALL: usize = 1024;

fn is_doubling(before: usize, after: usize) -> bool {
    after > SMALL && 2 * after > 3 * before
}

impl<'p> Lister<'p, '_, '_> {
    pub(super) async fn repeat(
        &mut self,
        subject: &Nat,
        digit_var: Register,
        plan: &Plan<'p>,
        mut table: Table,
        frame: &mut Frame,
    ) -> Run<Table> {
        let digits = nat::words(subject).flat_map(|(word, length)| word::pieces(word, length, 1));
        // If the body ignores its digit, every round counts as a 0, so that each state's moves are found only once.
        let mut digits = digits
            .map(|(digit, _)| if plan.reads_digit { digit } else { 0 })
            .peekable();

        let mut before = table.len();
        while digits.peek().is_some() {
            if let Some(digit) = digits.next_if(|_| is_doubling(before, table.len())) {
                frame.view().set_word(digit_var, digit);
                before = table.len();
                table = self.block(plan, table, 0, frame).await?;
                continue;
            }
            let mut chain = Chain::new(table, &mut self.turns.meter)?;
            for digit in digits.by_ref() {
                before = chain.live.len();
                if let Some(sources) = chain.unexplored(digit as usize, &self.turns.meter) {
                    frame.view().set_word(digit_var, digit);
                    let moves = self.block(plan, sources, 1, frame).await?;
                    chain.learn(digit as usize, &moves, &mut self.turns.meter)?;
                }
                chain.advance(digit as usize, &mut self.turns.meter)?;
                if self.turns.is_due(chain.live.len()) {
                    self.turns.pause().await;
                }
                // Starting again also forgets the states that are no longer live.
                if is_doubling(before, chain.live.len())
                    || chain.states.len() > 4 * (chain.live.len() + SMALL)
                {
                    break;
                }
            }
            table = chain.into_table(&self.turns.meter);
        }
        Ok(table)
    }
}

fn common_denominator(
    start: Denominator,
    table: &Table,
    meter: &mut Meter<'_>,
) -> Run<Denominator> {
    table.weights.iter().try_fold(start, |common, weight| {
        let common = common.join(&weight.denominator, &meter.ledger);
        meter.settle(0).map(|()| common)
    })
}

/// A move to a state, with its probability times [`Chain::move_denominator`].
type Move = (usize, BigUint);

struct Chain {
    states: Rows,
    /// The moves from each state, on each digit. A list is empty until the state is explored on that digit.
    moves: Vec<[Vec<Move>; 2]>,
    move_count: usize,
    move_denominator: Denominator,
    /// The states whose weight is not 0.
    live: Vec<usize>,
    /// For each live state, its probability times `denominator`.
    weights: Vec<BigUint>,
    denominator: Denominator,
    /// The live states and the weights of the next round. Kept, so that rounds allocate nothing.
    next_live: Vec<usize>,
    next_weights: Vec<BigUint>,
    reached: Vec<bool>,
    moves_charge: Charge,
    weights_charge: Charge,
}

impl Chain {
    fn new(table: Table, meter: &mut Meter<'_>) -> Run<Chain> {
        let denominator = common_denominator(Denominator::ONE, &table, meter)?;
        let length = words(denominator.bits());
        // Over one denominator, every weight may be as long as the longest.
        let weights_charge = meter.charge(table.len().saturating_mul(8 * length));
        meter.advance(0, 300 + table.len().saturating_mul(100 + length), 0)?;
        let mut chain = Chain {
            moves: Vec::new(),
            move_count: 0,
            move_denominator: Denominator::ONE,
            live: (0..table.len()).collect(),
            weights: table
                .weights
                .into_iter()
                .map(|weight| {
                    weight
                        .denominator
                        .widen(weight.numerator, &denominator, &meter.ledger)
                })
                .collect(),
            denominator,
            states: table.rows,
            next_live: Vec::new(),
            next_weights: Vec::new(),
            reached: Vec::new(),
            moves_charge: meter.charge(0),
            weights_charge,
        };
        chain.make_room();
        Ok(chain)
    }

    fn make_room(&mut self) {
        let states = self.states.len();
        self.moves.resize_with(states, Default::default);
        self.weights.resize(states, BigUint::ZERO);
        self.next_weights.resize(states, BigUint::ZERO);
        self.reached.resize(states, false);
    }

    /// The live states whose moves on `digit` are unknown, as rows that start with the state's number.
    fn unexplored(&self, digit: usize, meter: &Meter<'_>) -> Option<Table> {
        let mut table = None;
        for &state in self
            .live
            .iter()
            .filter(|state| self.moves[**state][digit].is_empty())
        {
            let mut row = [&[Cell::Word(state as u64)], self.states.get(state)].concat();
            table
                .get_or_insert_with(|| Table::new(meter))
                .add(&mut row, Weight::ONE);
        }
        table
    }

    /// Records `moves`, in which each row is a state's number and then a state that it moves to.
    fn learn(&mut self, digit: usize, moves: &Table, meter: &mut Meter<'_>) -> Run<()> {
        let denominator = common_denominator(self.move_denominator.clone(), moves, meter)?;
        let has_grown = denominator != self.move_denominator;
        self.move_count += moves.len();
        let written = if has_grown {
            self.move_count
        } else {
            moves.len()
        };
        let length = words(denominator.bits());
        self.moves_charge.set(
            self.move_count
                .saturating_mul(2 * size_of::<Move>() + 8 * length),
        );
        meter.advance(0, written.saturating_mul(50 + length), 0)?;
        // All moves share one denominator, so a larger one rescales the moves that are known already.
        if has_grown {
            for (_, factor) in self.moves.iter_mut().flatten().flatten() {
                *factor =
                    self.move_denominator
                        .widen(mem::take(factor), &denominator, &meter.ledger);
            }
            self.move_denominator = denominator;
        }
        for (row, weight) in moves.iter() {
            let [Cell::Word(source), target @ ..] = row else {
                unreachable!("each row starts with its source's number")
            };
            let target = self.states.number(&mut target.to_vec());
            let factor = weight.denominator.widen(
                weight.numerator.clone(),
                &self.move_denominator,
                &meter.ledger,
            );
            self.moves[*source as usize][digit].push((target, factor));
        }
        self.make_room();
        Ok(())
    }

    fn advance(&mut self, digit: usize, meter: &mut Meter<'_>) -> Run<()> {
        self.denominator = self.denominator.times(&self.move_denominator);
        self.weights_charge.set(
            self.states
                .len()
                .saturating_mul(128 + 16 * words(self.denominator.bits())),
        );
        meter.advance(self.live.len(), 30, self.live.len())?;

        let [length, factor_length] = [&self.denominator, &self.move_denominator]
            .map(|denominator| words(denominator.bits()));
        let move_work = ROW
            + if factor_length == 1 {
                length
            } else {
                units(price::multiplication(length as u64, factor_length as u64))
            };
        for &source in &self.live {
            meter.spend(move_work.saturating_mul(self.moves[source][digit].len()))?;
            // To save a copy, the weight of `source` is moved into its first target that has no weight yet, its heir.
            let (weight, mut heir) = (&mut self.weights[source], None);
            for (target, factor) in &self.moves[source][digit] {
                let total = &mut self.next_weights[*target];
                if !mem::replace(&mut self.reached[*target], true) {
                    self.next_live.push(*target);
                    if heir.is_none() {
                        heir = Some((*target, factor));
                        continue;
                    }
                    total.set_zero();
                }
                if factor.is_one() {
                    *total += &*weight
                } else {
                    *total += &*weight * factor
                }
            }
            if let Some((target, factor)) = heir {
                if !factor.is_one() {
                    *weight *= factor;
                }
                mem::swap(weight, &mut self.next_weights[target]);
            }
        }
        mem::swap(&mut self.live, &mut self.next_live);
        mem::swap(&mut self.weights, &mut self.next_weights);
        self.next_live.clear();

        // Cancel common factors of two. Otherwise the two weights of a parity would grow as long as its input.
        let mut twos = self.denominator.twos;
        for &state in &self.live {
            self.reached[state] = false;
            if twos > 0 {
                twos = twos.min(self.weights[state].trailing_zeros().unwrap_or(0));
            }
        }
        if twos > 0 {
            self.live
                .iter()
                .for_each(|&state| self.weights[state] >>= twos);
            self.denominator.twos -= twos;
        }
        Ok(())
    }

    fn into_table(mut self, meter: &Meter<'_>) -> Table {
        let mut table = Table::new(meter);
        for state in self.live {
            table.add(
                &mut self.states.get(state).to_vec(),
                Weight::new(
                    mem::take(&mut self.weights[state]),
                    self.denominator.clone(),
                ),
            );
        }
        table
    }
}
