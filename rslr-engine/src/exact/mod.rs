//! Exact answers, from a race between two engines.
//!
//! The `list` of states is far better at long chains with few states, and at multiplication. The decision diagram of
//! `symbolic` is better wherever long random numbers are added or compared. Neither can tell ahead that it will lose.
//!
//! So the list runs without a break, and the diagram gets turns beside it: a small share of its work, and more for
//! each state that it holds, since states are what defeats it. Turns are counted in work and not in time, so the
//! outcome repeats.

mod compare;
mod extremes;
mod list;
mod symbolic;
mod table;
mod weight;

use num_bigint::BigUint;
use rslr_runtime::Nat;
use rslr_runtime::coins::TRIES;

pub(crate) use self::compare::compare;
pub(crate) use self::extremes::Extremes;
use self::symbolic::Counting;
use self::table::{Results, Table};
use crate::interpret::{Cell, Runnable};
use crate::metering::meter::{Meter, Run, Stop};
use crate::{Distribution, Engine, Probability};

/// The diagram gets a unit of work for this many of the list's, and this many for each of its states.
const WORK_SHARE: u64 = 64;
const WORK_PER_STATE: u64 = 1000;
/// A shorter turn is of no use.
const FIRST_TURN: u64 = 150_000;
/// Where the results themselves are many, the list is as good. So the diagram lists one for this many states.
const STATES_PER_RESULT: usize = 16;

pub(crate) struct Outcomes<T> {
    pub distribution: Distribution<T>,
    /// Whether it takes a draw as uniform that coins can only come near.
    pub has_idealised: bool,
}

/// The distribution of the function at index `entry`. `build` makes a result of its numbers.
pub(crate) fn distribution<T: Ord>(
    runnable: &Runnable,
    entry: usize,
    arguments: &[Nat],
    meter: &mut Meter<'_>,
    build: impl Fn(&mut dyn FnMut() -> Nat) -> T,
) -> Run<Outcomes<T>> {
    let Results { table: Table { rows, weights }, draws } = match meter.limits().only {
        Some(Engine::List) => list::run(runnable, entry, arguments, meter, &mut |_, _| Ok(())),
        Some(Engine::Diagram) => Counting::new(runnable, entry, arguments).finish(meter),
        None => race(runnable, entry, arguments, meter),
    }?;
    let comparisons = weights.len().ilog2() as usize;
    for (number, weight) in weights.iter().enumerate() {
        meter
            .spend(200 + comparisons * Cell::reading_work(rows.get(number)) + draws.reducing_work(weight))?;
    }
    let outcomes = weights.into_iter().enumerate().map(|(number, weight)| {
        let mut cells = rows.get(number).iter();
        let value = build(&mut || {
            cells.next().expect("there is a cell for each number of the result").clone().into_nat()
        });
        (value, weight.into_probability(&draws))
    });
    Ok(Outcomes {
        distribution: Distribution::merged(outcomes.collect()),
        has_idealised: draws.are_idealised(),
    })
}

/// How far sampling can be from a distribution in which draws are exactly uniform, by the bound on its `coins`.
///
/// A draw that can miss has two digits or more, so that bound allows `2·TRIES` for each. It misses every time with a
/// probability below `2^−TRIES`.
pub(crate) fn sampling_distance(coins: BigUint) -> Probability {
    Probability::dyadic((coins / (2 * TRIES)).min(BigUint::ONE << TRIES), TRIES)
}

fn race(runnable: &Runnable, entry: usize, arguments: &[Nat], meter: &mut Meter<'_>) -> Run<Results> {
    let fresh = || Counting::new(runnable, entry, arguments);
    let mut runner =
        Runner { counting: Some(fresh()), start: meter.progress.work, spent: 0, states: 0, answer: None };
    let listed =
        list::run(runnable, entry, arguments, meter, &mut |meter, states| runner.offer_turn(meter, states));
    let cause = match listed {
        Err(Stop::Overtaken) => return Ok(runner.answer.expect("that is why it stopped")),
        Err(cause @ (Stop::States | Stop::Memory)) => cause,
        finished => return finished,
    };
    // The two have shared the memory, so each may yet get through alone.
    let has_crowded = matches!(cause, Stop::Memory) && meter.ledger.bytes() > meter.limits().bytes / 64;
    match runner.counting.unwrap_or_else(fresh).finish(meter) {
        Err(Stop::States | Stop::Memory) if has_crowded => {
            list::run(runnable, entry, arguments, meter, &mut |_, _| Ok(()))
        }
        Err(Stop::States | Stop::Memory) => Err(cause),
        finished => finished,
    }
}

/// The diagram, while it runs beside the list.
struct Runner<'a> {
    /// `None` once it has run out of memory.
    counting: Option<Counting<'a>>,
    /// The meter's work when the race began, and the diagram's own since.
    start: u64,
    spent: u64,
    /// The most that the list has held.
    states: usize,
    answer: Option<Results>,
}

impl Runner<'_> {
    fn offer_turn(&mut self, meter: &mut Meter<'_>, states: usize) -> Run<()> {
        self.states = self.states.max(states);
        let before = meter.progress.work;
        let earned = (before - self.start - self.spent) / WORK_SHARE + WORK_PER_STATE * self.states as u64;
        let turn = earned.saturating_sub(self.spent);
        // Work that starts again must get further each time.
        let least =
            |counting: &Counting<'_>| if counting.starts_again() { self.spent } else { self.spent / 8 };
        let Some(counting) =
            self.counting.as_mut().filter(|counting| turn >= least(counting).max(FIRST_TURN))
        else {
            return Ok(());
        };
        let outcome =
            meter.within(turn, |meter| counting.resume(meter, 256 + self.states / STATES_PER_RESULT));
        self.spent += meter.progress.work - before;
        match outcome {
            Ok(answer) => self.answer = answer.flatten(),
            Err(Stop::Memory) => self.counting = None,
            Err(Stop::States) => {}
            Err(stop) => return Err(stop),
        }
        if self.answer.is_some() { Err(Stop::Overtaken) } else { Ok(()) }
    }
}
