//! A loop as a Markov chain. Its states are numbered and each one's moves are worked out once, so that a round only adds
//! up weights.

use std::borrow::Cow;
use std::mem;
use std::ops::Range;

use num_bigint::BigUint;
use num_traits::One;
use rslr_core::language::primitive::price;

use crate::exact::states::{Lines, Progression, Segment, States, sweep};
use crate::exact::table::{Rows, Table};
use crate::exact::weight::{Denominator, Weight};
use crate::interpret::Cell;
use crate::metering::ledger::Charge;
use crate::metering::limits::Method;
use crate::metering::meter::{Meter, Run, units, words};

/// The work of a move, besides that of its weight, and how many states are moved between two looks at the limits.
const MOVE: usize = 10;
const BATCH: usize = 64;
/// So many states that are reached by segments cost about as much as one that is reached on its own.
const STATES_PER_SPREAD: usize = 16;

/// A move to a state or to each of a segment's. Its probability is `factor` over [`Chain::move_denominator`].
struct Move<T> {
    target: T,
    factor: BigUint,
}

/// Where one state's moves on one digit are. There are none until it is explored.
#[derive(Clone, Default)]
struct Moves {
    steps: Range<u32>,
    spreads: Range<u32>,
}

fn indices(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

pub(super) struct Chain {
    states: Rows,
    /// For each digit, the moves of each state.
    moves: [Vec<Moves>; 2],
    /// For each digit, the states that have no moves yet, besides those that `moves` has no room for.
    unexplored: [Vec<usize>; 2],
    steps: Vec<Move<usize>>,
    spreads: Vec<Move<Segment>>,
    lines: Option<Lines>,
    move_denominator: Denominator,
    /// The states whose weight is not 0.
    live: Vec<usize>,
    /// For each live state, its probability times `denominator`.
    weights: Vec<BigUint>,
    denominator: Denominator,
    next: Round,
    /// For how many rounds in a row no live state has had its moves already.
    pub novel_rounds: usize,
    moves_charge: Charge,
    weights_charge: Charge,
}

/// The live states and the weights of the next round. Kept, so that rounds allocate nothing.
#[derive(Default)]
struct Round {
    live: Vec<usize>,
    weights: Vec<BigUint>,
    /// How many rounds have begun, and in which of them each state was last reached.
    number: u64,
    reached: Vec<u64>,
}

impl Round {
    /// Says whether the state had no weight yet.
    #[inline(always)]
    fn reach(&mut self, state: usize) -> bool {
        let is_new = mem::replace(&mut self.reached[state], self.number) != self.number;
        if is_new {
            self.live.push(state);
        }
        is_new
    }

    /// Hands on one state's `weight` by its `steps`. `share` is room for a product.
    #[inline(always)]
    fn receive(&mut self, weight: &mut BigUint, steps: &[Move<usize>], share: &mut BigUint) {
        // To save a copy, the weight is moved into the first target that has none yet, its heir.
        let mut heir = None;
        for step @ Move { target, factor } in steps {
            let (is_new, total) = (self.reach(*target), &mut self.weights[*target]);
            match (is_new, factor.is_one()) {
                (true, _) if heir.is_none() => heir = Some(step),
                (true, is_one) => {
                    total.clone_from(weight);
                    if !is_one {
                        *total *= factor;
                    }
                }
                (false, true) => *total += &*weight,
                (false, false) => {
                    share.clone_from(weight);
                    *share *= factor;
                    *total += &*share;
                }
            }
        }
        if let Some(Move { target, factor }) = heir {
            if !factor.is_one() {
                *weight *= factor;
            }
            mem::swap(weight, &mut self.weights[*target]);
        }
    }

    fn make_room(&mut self, states: usize) {
        self.weights.resize(states, BigUint::ZERO);
        self.reached.resize(states, u64::MAX);
    }
}

impl Chain {
    pub fn new(table: Table, meter: &mut Meter<'_>) -> Run<Chain> {
        let denominator = Denominator::ONE.common(&table.weights, meter)?;
        let length = words(denominator.bits());
        // Over one denominator, every weight may be as long as the longest.
        let weights_charge = meter.charge(table.len().saturating_mul(8 * length));
        meter.advance(0, 300 + table.len().saturating_mul(100 + length), 0)?;
        let weights = table.weights.into_iter();
        let weights: Vec<BigUint> = weights
            .map(|weight| weight.into_over(&denominator, &meter.ledger))
            .collect();
        let mut chain = Chain {
            moves: Default::default(),
            unexplored: Default::default(),
            steps: Vec::new(),
            spreads: Vec::new(),
            lines: None,
            move_denominator: Denominator::ONE,
            live: (0..weights.len()).collect(),
            weights,
            denominator,
            states: table.rows,
            next: Round::default(),
            novel_rounds: 0,
            moves_charge: meter.charge(0),
            weights_charge,
        };
        chain.make_room();
        chain.next.reached.fill(0);
        Ok(chain)
    }

    pub fn live(&self) -> usize {
        self.live.len()
    }

    /// How many states have a number.
    pub fn known(&self) -> usize {
        self.states.len()
    }

    /// The live states, as the other engines earn their turns by them.
    pub fn burden(&self) -> usize {
        self.live.len()
            / if self.spreads.is_empty() {
                1
            } else {
                STATES_PER_SPREAD
            }
    }

    fn make_room(&mut self) {
        self.weights.resize(self.states.len(), BigUint::ZERO);
        self.next.make_room(self.states.len());
    }

    pub fn rows(&self) -> impl Iterator<Item = Progression<'_>> + Clone {
        let states = if self.next.live.len() > self.live.len() {
            &self.next.live
        } else {
            &self.live
        };
        states
            .iter()
            .map(|state| Progression::point(self.states.get(*state)))
    }

    /// The live states whose moves on `digit` are unknown. The caller must have them learnt.
    pub fn unexplored(&mut self, digit: usize) -> Vec<usize> {
        let (moves, unexplored) = (&mut self.moves[digit], &mut self.unexplored[digit]);
        unexplored.extend(moves.len()..self.states.len());
        moves.resize_with(self.states.len(), Moves::default);
        let is_live = |state: &mut usize| self.next.reached[*state] == self.next.number;
        let live: Vec<usize> = unexplored.extract_if(.., is_live).collect();
        self.novel_rounds = if live.len() == self.live.len() {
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
        let mut place = |(states, _): (Progression<'_>, _)| {
            let targets = states.columns(1..states.first.len());
            let lines = self.lines.get_or_insert_with(|| Lines::new(meter));
            lines.place(targets, targets.slopes())
        };
        let segments: Option<Vec<Segment>> = moves.progressions().map(&mut place).collect();
        if segments.is_none() {
            moves.list(meter)?;
        }
        let denominator = self
            .move_denominator
            .common(moves.iter().map(|(_, weight)| weight), meter)?;
        let (has_grown, length) = (
            denominator != self.move_denominator,
            words(denominator.bits()),
        );
        let [steps, spreads] = [
            self.steps.len() + moves.points.len(),
            self.spreads.len() + moves.len() - moves.points.len(),
        ];
        let bytes = [
            (steps, size_of::<Move<usize>>()),
            (spreads, size_of::<Move<Segment>>()),
        ]
        .map(|(count, size)| count.saturating_mul(size + size / 2 + 8 * length));
        self.moves_charge.set(bytes[0].saturating_add(bytes[1]));
        let written = if has_grown {
            steps + spreads
        } else {
            moves.len()
        };
        meter.advance(0, written.saturating_mul(50 + length), 0)?;
        // All moves share one denominator, so a larger one rescales the moves that are known already.
        if has_grown {
            let steps = self.steps.iter_mut().map(|step| &mut step.factor);
            for factor in steps.chain(self.spreads.iter_mut().map(|spread| &mut spread.factor)) {
                *factor =
                    self.move_denominator
                        .widen(mem::take(factor), &denominator, &meter.ledger);
            }
            self.move_denominator = denominator;
        }

        let (over, all) = (&self.move_denominator, &mut self.moves[digit]);
        let found = |row: &[Cell], target, weight: &Weight| {
            let [Cell::Word(source), ..] = *row else {
                unreachable!("each row starts with its source's number")
            };
            (source as usize, target, weight.over(over, &meter.ledger))
        };
        let mut row = Vec::new();
        let steps = moves.points.iter().map(|(cells, weight)| {
            row.extend_from_slice(&cells[1..]);
            found(cells, self.states.number(&mut row), weight)
        });
        file(steps.collect(), &mut self.steps, all, |moves| {
            &mut moves.steps
        });
        let segments = segments.unwrap_or_default();
        let spreads = moves.progressions().enumerate();
        let spreads = spreads.map(|(index, (states, weight))| found(states.first, index, weight));
        let spreads = spreads.map(|(source, index, factor)| (source, segments[index], factor));
        file(spreads.collect(), &mut self.spreads, all, |moves| {
            &mut moves.spreads
        });
        self.make_room();
        Ok(())
    }

    /// Counts the memory of the weights, for this many states.
    fn charge(charge: &mut Charge, states: usize, denominator: &Denominator) {
        charge.set(states.saturating_mul(128 + 16 * words(denominator.bits())));
    }

    pub fn advance(&mut self, digit: usize, meter: &mut Meter<'_>) -> Run<()> {
        self.denominator = self.denominator.times(&self.move_denominator);
        Chain::charge(
            &mut self.weights_charge,
            self.states.len(),
            &self.denominator,
        );
        meter.advance(self.live.len(), 30, self.live.len())?;
        let [length, factor_length] =
            [&self.denominator, &self.move_denominator].map(|over| words(over.bits()));
        let move_work = MOVE
            + if factor_length == 1 {
                length / 2
            } else {
                units(price::multiplication(length as u64, factor_length as u64))
            };
        self.next.number += 1;
        if !self.spreads.is_empty() {
            self.spread(digit, move_work, meter)?;
        }

        let (moves, mut share) = (&self.moves[digit], BigUint::ZERO);
        // Long weights make even one move worth a look at the limits.
        for sources in self
            .live
            .chunks((BATCH * BATCH / move_work).clamp(1, BATCH))
        {
            let mut taken = 0;
            for &source in sources {
                let steps = &self.steps[indices(&moves[source].steps)];
                self.next
                    .receive(&mut self.weights[source], steps, &mut share);
                taken += steps.len();
            }
            meter.spend(move_work.saturating_mul(taken))?;
        }
        mem::swap(&mut self.live, &mut self.next.live);
        mem::swap(&mut self.weights, &mut self.next.weights);
        self.next.live.clear();

        // Cancel common factors of two. Otherwise the two weights of a parity would grow as long as its input.
        let mut twos = self.denominator.twos;
        for &state in &self.live {
            twos = twos.min(self.weights[state].trailing_zeros().unwrap_or(0));
            if twos == 0 {
                return Ok(());
            }
        }
        self.live
            .iter()
            .for_each(|&state| self.weights[state] >>= twos);
        self.denominator.twos -= twos;
        Ok(())
    }

    /// Makes the moves to whole segments.
    fn spread(&mut self, digit: usize, move_work: usize, meter: &mut Meter<'_>) -> Run<()> {
        let of_source = |&source: &usize| {
            indices(&self.moves[digit][source].spreads).map(move |index| (source, index))
        };
        let taken: Vec<(usize, usize)> = self.live.iter().flat_map(of_source).collect();
        let share = |at: usize| {
            let (weight, factor) = (
                &self.weights[taken[at].0],
                &self.spreads[taken[at].1].factor,
            );
            (
                0,
                if factor.is_one() {
                    Cow::Borrowed(weight)
                } else {
                    Cow::Owned(weight * factor)
                },
            )
        };
        let (lines, mut row) = (
            self.lines.as_ref().expect("a segment is on a line"),
            Vec::new(),
        );
        let mut state = 0;
        meter.progress.note(Method::Differences);
        let segment = |at: usize| self.spreads[taken[at].1].target;
        sweep(
            taken.len(),
            segment,
            share,
            meter,
            |segment, [total], meter| {
                let count = usize::try_from(segment.last - segment.first).unwrap_or(usize::MAX);
                meter.advance(0, 0, count)?;
                for position in segment.first..=segment.last {
                    row.extend(lines.state(segment.line, position));
                    // Along a line, states have mostly been met in order.
                    state = self.states.number_near(&mut row, state + 1);
                    if state == self.next.reached.len() {
                        self.next.make_room(state + 1);
                        Chain::charge(&mut self.weights_charge, state + 1, &self.denominator);
                    }
                    if self.next.reach(state) {
                        self.next.weights[state].clone_from(total);
                    } else {
                        self.next.weights[state] += total;
                    }
                    meter.advance(0, 3 * move_work, self.next.live.len())?;
                }
                Ok(())
            },
        )?;
        self.make_room();
        Ok(())
    }

    pub fn into_table(self, meter: &Meter<'_>) -> Table {
        let Chain {
            states,
            live,
            mut weights,
            denominator,
            ..
        } = { self };
        let (mut table, mut row) = (Table::new(meter), Vec::new());
        for state in live {
            row.extend_from_slice(states.get(state));
            table.add(
                &mut row,
                Weight::new(mem::take(&mut weights[state]), denominator.clone()),
            );
        }
        table
    }
}

/// Adds the moves that were `found`, each with its source, so that those of one source stand together.
fn file<T>(
    mut found: Vec<(usize, T, BigUint)>,
    known: &mut Vec<Move<T>>,
    all: &mut [Moves],
    range: impl Fn(&mut Moves) -> &mut Range<u32>,
) {
    found.sort_by_key(|(source, ..)| *source);
    for (source, target, factor) in found {
        let (range, end) = (range(&mut all[source]), known.len() as u32);
        *range = if range.end == 0 { end } else { range.start }..end + 1;
        known.push(Move { target, factor });
    }
}
