//! The scheduler, which lets two engines take turns until one has the answer.
//!
//! The `list` of states is far better at long chains with few states, and at multiplication. The decision diagram of
//! `symbolic` is better wherever long random numbers are added or compared. Neither can tell ahead that it will lose.
//!
//! So the list runs first, and earns turns for the diagram as it goes. Turns are counted in work and not in time, so
//! the outcome repeats.

use crate::Engine;
use crate::metering::meter::{Meter, Run, Stop};

/// A shorter turn is of no use to the diagram.
const FIRST_TURN: u64 = 150_000;
/// Where the results themselves are many, the list is as good. So the diagram lists one for this many states.
const STATES_PER_RESULT: usize = 16;

/// An engine at work on one question.
pub(super) trait Solver<'w> {
    type Answer;

    /// Goes on from where it paused.
    fn resume(&mut self, turn: Turn, meter: &mut Meter<'w>) -> Run<Step<Self::Answer>>;

    /// Whether the work of its next turn may be lost if that is too short.
    fn may_restart(&self) -> bool;
}

/// An engine that starts from the beginning in each turn.
pub(super) struct Afresh<F>(pub F);

impl<'w, T, F: Fn(&mut Meter<'w>) -> Run<T>> Solver<'w> for Afresh<F> {
    type Answer = T;

    fn resume(&mut self, turn: Turn, meter: &mut Meter<'w>) -> Run<Step<T>> {
        meter.within(turn.work, &self.0).map(Step::from)
    }

    fn may_restart(&self) -> bool {
        true
    }
}

/// When an engine is to pause: after about this much `work`, or before it lists more `states`.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub work: u64,
    pub states: usize,
}

impl Turn {
    const ENDLESS: Turn = Turn {
        work: u64::MAX,
        states: usize::MAX,
    };
}

/// How a turn ends.
pub(super) enum Step<T> {
    Done(T),
    /// With the most states that the engine has listed at once, or is about to.
    Paused {
        states: usize,
    },
}

impl<T> From<Option<T>> for Step<T> {
    fn from(answer: Option<T>) -> Step<T> {
        answer.map_or(Step::Paused { states: 0 }, Step::Done)
    }
}

/// What the list earns for the diagram.
#[derive(Clone, Copy)]
pub(super) struct Shares {
    /// A unit of work for this many of its own.
    pub work: u64,
    /// This many units for each state that it holds.
    pub per_state: u64,
}

/// The answer of whichever is first. The two functions start an engine, and may be asked to again.
pub(super) fn race<'w, L, D>(
    list: impl Fn() -> L,
    diagram: impl Fn() -> D,
    shares: Shares,
    meter: &mut Meter<'w>,
) -> Run<L::Answer>
where
    L: Solver<'w>,
    D: Solver<'w, Answer = L::Answer>,
{
    match meter.limits().only {
        Some(Engine::List) => return alone(list(), Engine::List, meter),
        Some(Engine::Diagram) => return alone(diagram(), Engine::Diagram, meter),
        None => {}
    }
    let (start, mut rival) = (meter.progress.work, Some(diagram()));
    let cause = match take_turns(list(), &mut rival, shares, meter) {
        Err(cause @ (Stop::States | Stop::Memory)) => cause,
        finished => return finished,
    };
    // The two have shared the memory, so each may yet get through alone.
    let has_crowded = matches!(cause, Stop::Memory) && meter.bytes() > meter.limits().bytes / 64;
    let has_list_run = meter.progress.work > start;
    match alone(rival.unwrap_or_else(diagram), Engine::Diagram, meter) {
        Err(Stop::States | Stop::Memory) if has_crowded => alone(list(), Engine::List, meter),
        Err(Stop::States | Stop::Memory) if has_list_run => Err(cause),
        finished => finished,
    }
}

fn alone<'w, S: Solver<'w>>(
    mut solver: S,
    engine: Engine,
    meter: &mut Meter<'w>,
) -> Run<S::Answer> {
    match solver.resume(Turn::ENDLESS, meter)? {
        Step::Done(answer) => Ok(won(answer, engine, meter)),
        Step::Paused { .. } => Err(Stop::States),
    }
}

fn won<T>(answer: T, engine: Engine, meter: &mut Meter<'_>) -> T {
    meter.progress.winner = Some(engine);
    answer
}

/// Runs both until one has the answer, or the list fails. A `diagram` that runs out of memory is dropped.
fn take_turns<'w, L: Solver<'w>>(
    mut list: L,
    diagram: &mut Option<impl Solver<'w, Answer = L::Answer>>,
    shares: Shares,
    meter: &mut Meter<'w>,
) -> Run<L::Answer> {
    // The work and the most states of the list, and the work that the diagram has been given.
    let (mut listed, mut states, mut given) = (0_u64, 0_usize, 0_u64);
    while let Some(rival) = diagram {
        let earned =
            (listed / shares.work).saturating_add(shares.per_state.saturating_mul(states as u64));
        // Work that starts again must get further each time.
        let least = (if rival.may_restart() || list.may_restart() {
            given
        } else {
            given / 8
        })
        .max(FIRST_TURN);
        let before = meter.progress.work;
        if let missing @ 1.. = given.saturating_add(least).saturating_sub(earned) {
            let more_states = missing
                .checked_div(shares.per_state)
                .and_then(|more| more.try_into().ok());
            let turn = Turn {
                work: missing.saturating_mul(shares.work),
                states: states.saturating_add(more_states.unwrap_or(usize::MAX)),
            };
            match list.resume(turn, meter)? {
                Step::Done(answer) => return Ok(won(answer, Engine::List, meter)),
                Step::Paused { states: held } => states = states.max(held),
            }
            listed += meter.progress.work - before;
            continue;
        }
        match rival.resume(
            Turn {
                work: earned - given,
                states: 256 + states / STATES_PER_RESULT,
            },
            meter,
        ) {
            Ok(Step::Done(answer)) => return Ok(won(answer, Engine::Diagram, meter)),
            Ok(Step::Paused { .. }) => {
                given = given.saturating_add(least.max(meter.progress.work - before))
            }
            Err(Stop::Memory) => *diagram = None,
            Err(Stop::States) => break,
            Err(stop) => return Err(stop),
        }
    }
    alone(list, Engine::List, meter)
}
