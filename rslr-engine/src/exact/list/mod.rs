//! The first engine: the program runs once, on a weighted set of states.
//!
//! Before each statement that tosses coins, a state forgets the variables that are dead, and equal states merge. So
//! the cost follows the number of distinct live states, and not the number of ways in which the coins can fall.
//!
//! | module | does |
//! |---|---|
//! | `plan`, `stretch` | cut the code into tosses, and the stretches between them |
//! | `tosses`, `calls`, `loops`, `chain` | take the states through a toss: a coin, a draw or a branch; a call; a loop |
//! | `outcomes` | takes what a toss gives through the stretch after it |
//! | `pieces` | does that for a whole draw at once |
//! | `trapezoids`, `shape` | do that for all pairs of values from two draws at once |
//! | `follower`, `slopes`, `linear`, `extent` | serve both: they run code on one state, and find which others go the same way |
//! | `burden` | says how many states the rivals earn their turns by |
//! | `census` | says where the states peaked, if the engine has to give up |

mod burden;
mod calls;
mod census;
mod chain;
mod extent;
mod follower;
mod linear;
mod loops;
mod outcomes;
mod pieces;
mod plan;
mod shape;
mod slopes;
mod stretch;
mod tosses;
mod trapezoids;

use std::cell::OnceCell;
use std::mem;
use std::rc::Rc;

use rslr_core::ir::{FunctionId, Var};
use rslr_runtime::Nat;
use rustc_hash::FxHashMap;

pub(super) use self::census::count_results;
use self::outcomes::Continuation;
use self::pieces::Cutter;
use self::plan::Plan;
pub(super) use self::plan::Plans;
use super::coroutine::{Coroutine, Yielder};
use super::states::{Progression, Results, States};
use super::table::Table;
use super::weight::Draws;
use crate::interpret::{Cell, Frame, Runnable};
use crate::metering::meter::Run;

/// The engine, at the start of the function `entry`. It makes the `plans` unless an earlier run has.
pub(super) fn solver<'a, 'p: 'a, 'w: 'a>(
    runnable: &'p Runnable,
    plans: &'a OnceCell<Plans<'p>>,
    entry: FunctionId,
    arguments: &'a [Nat],
) -> Coroutine<'a, 'w, Results> {
    Coroutine::new(async move |turns| {
        if plans.get().is_none() {
            _ = plans.set(Plans::new(runnable, &mut turns.meter)?);
        }
        let arguments = arguments.iter().cloned().map(Cell::number).collect();
        let arguments = Table::certain(arguments, &turns.meter).into();
        let mut lister = Lister {
            runnable,
            plans: &plans.get().expect("they were just made").functions,
            turns,
            calls: FxHashMap::default(),
            draws: Draws::NONE,
            cutter: Cutter::default(),
            carried: Vec::new(),
            is_exploring: false,
        };
        Ok(Results {
            states: lister.function(entry, arguments).await?,
            draws: lister.draws,
        })
    })
}

struct Lister<'p, 'm, 'w> {
    runnable: &'p Runnable,
    plans: &'p [Plan<'p>],
    turns: &'m mut Yielder<'w>,
    /// The results of each function on the arguments that it has met, a closure's captures among them.
    calls: FxHashMap<(FunctionId, Vec<Cell>), Rc<States>>,
    draws: Draws,
    cutter: Cutter,
    /// The variables that the open branches of this call or round carry.
    carried: Vec<Var>,
    /// Whether the rows of this call or round are the moves of a chain.
    is_exploring: bool,
}

impl<'p> Lister<'p, '_, '_> {
    async fn function(&mut self, id: FunctionId, arguments: States) -> Run<States> {
        let routine = self.runnable.routine(id);
        let work = 200 + routine.words.len() + 3 * routine.cells;
        self.turns.meter.advance(0, work, 0)?;
        let mut frame = Frame::new(routine, &self.turns.meter);
        self.block(&self.plans[id.index()], arguments, 0, &mut frame)
            .await
    }

    /// From rows of `carried` cells and the block's inputs, to rows of the same cells and the block's results.
    async fn block(
        &mut self,
        plan: &Plan<'p>,
        input: States,
        carried: usize,
        frame: &mut Frame,
    ) -> Run<States> {
        let mut next = Continuation::new(carried, &plan.start, &self.turns.meter);
        if plan.start.changes_nothing() {
            next.states = input;
        } else {
            for (states, weight) in input.iter() {
                self.pass_on(
                    &mut next,
                    states,
                    Progression::point(&[]),
                    weight.clone(),
                    frame,
                )
                .await?;
            }
            drop(input);
        }
        for (index, (toss, stretch)) in plan.tosses.iter().enumerate() {
            let after = Continuation::new(carried, stretch, &self.turns.meter);
            let mut before = mem::replace(&mut next, after).states;
            if let Err(stop) = self.toss(toss, &mut before, &mut next, frame).await {
                self.count_toss(plan, index, [&before, &next.states]);
                return Err(stop);
            }
        }
        Ok(next.states)
    }
}
