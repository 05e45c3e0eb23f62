//! The scheduler, which lets several engines take turns until one has the answer.
//!
//! The `list` of states is far better at long chains with few states, and at multiplication. The decision diagram of
//! `symbolic` is better wherever long random numbers are added or compared, and the `network` where a program has many
//! small parts. None can tell ahead that it will lose.
//!
//! So the list runs first, and earns turns for its rivals as it goes. Turns are counted in work and not in time, so
//! the outcome repeats. A race can itself be a part of an engine's work, and so can pause too.

use super::coroutine::{Solver, Step, Turn, Yielder};
use crate::Engine;
use crate::metering::meter::{Run, Stop};

/// A shorter turn is of no use to a rival.
const FIRST_TURN: u64 = 150_000;
/// Where the results themselves are many, the list is as good. So a rival lists one for this many states.
const STATES_PER_RESULT: usize = 16;

type Started<'a, 'w, T> = Box<dyn Solver<'w, Answer = T> + 'a>;

/// What the list earns for a rival.
#[derive(Clone, Copy)]
pub(super) struct Shares {
    /// A unit of work for this many of its own.
    pub work: u64,
    /// This many units for each state that it holds.
    pub per_state: u64,
    /// This many units before it starts.
    pub at_first: u64,
}

/// An engine in a race.
pub(super) struct Entrant<'a, 'w, T> {
    engine: Engine,
    /// Starts the engine, and may be asked to again.
    start: Box<dyn Fn() -> Started<'a, 'w, T> + 'a>,
    solver: Option<Started<'a, 'w, T>>,
    /// The work that it has done, or has been given if that is more.
    work: u64,
    /// Why it has stopped, if it has.
    failure: Option<Stop>,
}

impl<'a, 'w, T> Entrant<'a, 'w, T> {
    pub fn new<S: Solver<'w, Answer = T> + 'a>(engine: Engine, start: impl Fn() -> S + 'a) -> Self {
        Entrant {
            engine,
            start: Box::new(move || Box::new(start())),
            solver: None,
            work: 0,
            failure: None,
        }
    }

    fn may_restart(&self) -> bool {
        self.solver
            .as_ref()
            .is_none_or(|solver| solver.may_restart())
    }

    /// Gives the engine a turn. One that can go on later gets no more than what is left of the race's own turn.
    async fn resume(&mut self, mut turn: Turn, turns: &mut Yielder<'w>) -> Run<Step<T>> {
        if turns.is_due(0) {
            turns.pause().await?;
        }
        let (solver, before) = (
            self.solver.get_or_insert_with(&self.start),
            turns.meter.progress.work,
        );
        let least = if solver.may_restart() {
            self.work.max(FIRST_TURN)
        } else {
            0
        };
        turn.work = turn.work.min(turns.work_left().max(least));
        let step = solver.resume(turn, &mut turns.meter);
        self.work = self.work.saturating_add(turns.meter.progress.work - before);
        match step {
            Ok(Step::Done(_)) => turns.meter.progress.winner = Some(self.engine),
            Ok(Step::Paused { .. }) => {}
            Err(stop) => (self.solver, self.failure) = (None, Some(stop)),
        }
        step
    }

    async fn alone(&mut self, turns: &mut Yielder<'w>) -> Run<T> {
        loop {
            if let Step::Done(answer) = self.resume(Turn::ENDLESS, turns).await? {
                return Ok(answer);
            }
        }
    }

    /// Ends an engine that is paused, so that it takes its census.
    fn give_up(&mut self, turns: &mut Yielder<'w>) {
        if let Some(mut solver) = self.solver.take() {
            solver.give_up(&mut turns.meter);
        }
    }
}

/// The answer of whichever engine is first.
pub(super) async fn race<'w, T>(
    mut list: Entrant<'_, 'w, T>,
    rivals: &mut [(Entrant<'_, 'w, T>, Shares)],
    turns: &mut Yielder<'w>,
) -> Run<T> {
    let only = turns.meter.limits().only;
    if only == Some(Engine::List) {
        return list.alone(turns).await;
    } else if let Some((rival, _)) = rivals
        .iter_mut()
        .find(|(rival, _)| Some(rival.engine) == only)
    {
        return rival.alone(turns).await;
    }
    let cause = match take_turns(&mut list, rivals, turns).await {
        Err(cause @ (Stop::States | Stop::Memory)) => cause,
        finished => return finished.inspect_err(|_| list.give_up(turns)),
    };
    // The engines have shared the memory, so each may yet get through alone.
    let has_crowded =
        matches!(cause, Stop::Memory) && turns.meter.bytes() > turns.meter.limits().bytes / 64;
    let mut cause = (list.work > 0).then_some(cause);
    for (rival, _) in rivals
        .iter_mut()
        .filter(|(rival, _)| !matches!(rival.failure, Some(Stop::States)))
    {
        match rival.alone(turns).await {
            Err(own @ (Stop::States | Stop::Memory)) => cause = cause.or(Some(own)),
            finished => return finished.inspect(|_| turns.meter.census = None),
        }
    }
    if has_crowded {
        return list.alone(turns).await;
    }
    Err(cause.unwrap_or(Stop::States))
}

/// Runs them all until one has the answer, or the list fails. A rival that runs out of room drops out.
async fn take_turns<'w, T>(
    list: &mut Entrant<'_, 'w, T>,
    rivals: &mut [(Entrant<'_, 'w, T>, Shares)],
    turns: &mut Yielder<'w>,
) -> Run<T> {
    // The most states that the list has held.
    let mut states = 0_usize;
    loop {
        let mut turn = Turn::ENDLESS;
        for (rival, shares) in rivals
            .iter_mut()
            .filter(|(rival, _)| rival.failure.is_none())
        {
            let earned = (list.work / shares.work + shares.at_first)
                .saturating_add(shares.per_state.saturating_mul(states as u64));
            // Work that starts again must get further each time.
            let given = rival.work;
            let least = (if rival.may_restart() {
                given
            } else {
                given / 8
            })
            .max(FIRST_TURN);
            if let missing @ 1.. = given.saturating_add(least).saturating_sub(earned) {
                let more_states = missing
                    .checked_div(shares.per_state)
                    .and_then(|more| more.try_into().ok());
                turn.work = turn.work.min(missing.saturating_mul(shares.work));
                turn.states = turn
                    .states
                    .min(states.saturating_add(more_states.unwrap_or(usize::MAX)));
                continue;
            }
            let own = Turn {
                work: earned - given,
                states: 256 + states / STATES_PER_RESULT,
            };
            match rival.resume(own, turns).await {
                Ok(Step::Done(answer)) => return Ok(answer),
                Ok(Step::Paused { .. }) => rival.work = rival.work.max(given.saturating_add(least)),
                Err(Stop::States | Stop::Memory) => {}
                Err(stop) => return Err(stop),
            }
            turn.work = 0;
        }
        if turn.work > 0 {
            match list.resume(turn, turns).await? {
                Step::Done(answer) => return Ok(answer),
                Step::Paused { states: held } => states = states.max(held),
            }
        }
    }
}
