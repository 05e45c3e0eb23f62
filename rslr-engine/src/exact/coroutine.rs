//! How an engine pauses and goes on. One that recurs over the program is an `async` function, with no executor but
//! [`Coroutine::resume`].

use std::cell::RefCell;
use std::future::poll_fn;
use std::mem;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use rslr_runtime::stack::{USUAL_ROOM, with_room};

use crate::Limits;
use crate::metering::ledger::Charge;
use crate::metering::meter::{Meter, Run, Stop};

/// What one [`Nested`] call counts for its state and its stack.
const LEVEL_BYTES: usize = 2 << 10;

/// An engine at work on one question.
pub(super) trait Solver<'w> {
    type Answer;

    /// Goes on from where it paused.
    fn resume(&mut self, turn: Turn, meter: &mut Meter<'w>) -> Run<Step<Self::Answer>>;

    /// Whether the work of its next turn may be lost if that is too short.
    fn may_restart(&self) -> bool;

    /// Ends the work, since the race is lost.
    fn give_up(&mut self, _meter: &mut Meter<'w>) {}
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
    pub const ENDLESS: Turn = Turn {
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

/// What passes between the scheduler and the function. There is one real meter, and whoever runs has it. The others
/// hold a blank.
struct Handover<'w> {
    meter: Meter<'w>,
    turn: Turn,
    states: usize,
    is_lost: bool,
}

pub(super) struct Coroutine<'a, 'w, T> {
    future: Pin<Box<dyn Future<Output = Run<T>> + 'a>>,
    handover: Rc<RefCell<Handover<'w>>>,
}

/// The function's side: the meter, and the way to pause.
pub(super) struct Yielder<'w> {
    pub meter: Meter<'w>,
    /// The meter's work at which the turn is over, and the states that it allows.
    end: Turn,
    /// The most states so far.
    states: usize,
    handover: Rc<RefCell<Handover<'w>>>,
}

impl<'a, 'w: 'a, T> Coroutine<'a, 'w, T> {
    pub fn new(function: impl AsyncFnOnce(&mut Yielder<'w>) -> Run<T> + 'a) -> Self {
        let (blank, end) = (|| Meter::new(Limits::new()), Turn { work: 0, states: 0 });
        let handover = Rc::new(RefCell::new(Handover {
            meter: blank(),
            turn: end,
            states: 0,
            is_lost: false,
        }));
        let mut yielder = Yielder {
            meter: blank(),
            end,
            states: 0,
            handover: handover.clone(),
        };
        let future = Box::pin(async move {
            yielder.start_turn();
            let answer = function(&mut yielder).await;
            yielder.end_turn();
            answer
        });
        Coroutine { future, handover }
    }

    /// Runs `function` to its end.
    pub fn run(
        meter: &mut Meter<'w>,
        function: impl AsyncFnOnce(&mut Yielder<'w>) -> Run<T> + 'a,
    ) -> Run<T> {
        let mut coroutine = Coroutine::new(function);
        loop {
            if let Step::Done(answer) = coroutine.resume(Turn::ENDLESS, meter)? {
                return Ok(answer);
            }
        }
    }
}

impl<'w, T> Solver<'w> for Coroutine<'_, 'w, T> {
    type Answer = T;

    fn resume(&mut self, turn: Turn, meter: &mut Meter<'w>) -> Run<Step<T>> {
        self.handover.borrow_mut().turn = turn;
        mem::swap(meter, &mut self.handover.borrow_mut().meter);
        let poll = self
            .future
            .as_mut()
            .poll(&mut Context::from_waker(Waker::noop()));
        mem::swap(meter, &mut self.handover.borrow_mut().meter);
        match poll {
            Poll::Ready(answer) => answer.map(Step::Done),
            Poll::Pending => Ok(Step::Paused {
                states: self.handover.borrow().states,
            }),
        }
    }

    fn may_restart(&self) -> bool {
        false
    }

    /// The pause fails, so that the function unwinds as it would at a limit.
    fn give_up(&mut self, meter: &mut Meter<'w>) {
        self.handover.borrow_mut().is_lost = true;
        _ = self.resume(Turn::ENDLESS, meter);
    }
}

impl Yielder<'_> {
    /// Notes that this many `states` are live, and says whether it is time to [`pause`](Self::pause).
    #[inline(always)]
    pub fn is_due(&mut self, states: usize) -> bool {
        self.states = self.states.max(states);
        self.meter.progress.work >= self.end.work || self.states > self.end.states
    }

    pub fn work_left(&self) -> u64 {
        self.end.work.saturating_sub(self.meter.progress.work)
    }

    /// Ends the turn, and returns at the start of the next.
    pub async fn pause(&mut self) -> Run<()> {
        self.end_turn();
        let mut has_paused = false;
        poll_fn(|_| {
            if mem::replace(&mut has_paused, true) {
                Poll::Ready(())
            } else {
                Poll::Pending
            }
        })
        .await;
        self.start_turn();
        let is_lost = self.handover.borrow().is_lost;
        if is_lost {
            Err(Stop::Cancelled)
        } else {
            Ok(())
        }
    }

    fn start_turn(&mut self) {
        let mut handover = self.handover.borrow_mut();
        mem::swap(&mut self.meter, &mut handover.meter);
        self.end = Turn {
            work: self.meter.progress.work.saturating_add(handover.turn.work),
            ..handover.turn
        };
    }

    fn end_turn(&mut self) {
        let mut handover = self.handover.borrow_mut();
        mem::swap(&mut self.meter, &mut handover.meter);
        handover.states = self.states;
    }

    /// The memory of one more [`Nested`] call.
    pub fn level(&self) -> Charge {
        self.meter.charge(LEVEL_BYTES)
    }
}

/// A recursive call. Such calls may nest as deep as a number is long, so both running and dropping one move to a new
/// segment of stack when they need to.
pub(super) struct Nested<F> {
    future: Option<Pin<Box<F>>>,
    _level: Charge,
}

impl<F: Future> Nested<F> {
    pub fn new(level: Charge, future: F) -> Self {
        Nested {
            future: Some(Box::pin(future)),
            _level: level,
        }
    }
}

impl<F: Future> Future for Nested<F> {
    type Output = F::Output;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<F::Output> {
        let future = self.future.as_mut().expect("only the destructor takes it");
        with_room(USUAL_ROOM, || future.as_mut().poll(context))
    }
}

impl<F> Drop for Nested<F> {
    fn drop(&mut self) {
        with_room(USUAL_ROOM, || self.future = None);
    }
}
