//! The second engine: at given lengths a program is a circuit on its coins, and its models are counted.
//!
//! ```text
//! intermediate form ─ unroll → circuit ─ order, build → diagram ─┬─ count   a distribution
//!                                                                └─ sides   two programs, on all inputs
//! ```
//!
//! This engine takes turns with the list of states. If a turn ends during the unrolling, the next turn starts it again.
//! The later stages continue from where they were.

mod arithmetic;
mod arrays;
mod build;
mod cases;
mod circuit;
mod count;
mod cuts;
mod diagram;
mod draws;
mod edge;
mod numeric;
mod operations;
mod order;
mod peaks;
mod places;
mod sides;
mod unroll;
mod value;

use rslr_core::ir::FunctionId;
use rslr_runtime::Nat;

use self::build::Builder;
use self::circuit::Gates;
use self::count::Counter;
use self::order::Cone;
pub(super) use self::sides::{Sides, widest_gaps};
use self::unroll::Unroller;
use self::value::Value;
use super::coroutine::{Solver, Step, Turn};
use super::states::Results;
use super::weight::{Draws, Weight};
use crate::interpret::{Cell, Runnable};
use crate::metering::meter::{Meter, Run, Stop};

/// The diagram engine's progress towards one distribution.
pub(super) struct Counting<'a> {
    runnable: &'a Runnable,
    entry: FunctionId,
    arguments: &'a [Nat],
    stage: Stage,
    /// Once the program is unrolled, how many digits each number of the result has.
    lengths: Vec<usize>,
    draws: Draws,
}

enum Stage {
    Unrolling,
    /// The diagram is being built. The weight is one over the probability that all draws hit.
    Building(Box<Builder>, Weight),
    Counting(Box<Counter>),
    /// The engine has reached the limit on states, and is out of the race.
    Lost,
}

impl<'w> Solver<'w> for Counting<'_> {
    type Answer = Results;

    fn resume(&mut self, turn: Turn, meter: &mut Meter<'w>) -> Run<Step<Results>> {
        let outcome = meter.within(turn.work, |meter| self.advance(meter, turn.states));
        if let Err(Stop::States) = outcome {
            self.stage = Stage::Lost;
        }
        outcome.map(|answer| answer.flatten().into())
    }

    fn may_restart(&self) -> bool {
        matches!(self.stage, Stage::Unrolling)
    }
}

impl<'a> Counting<'a> {
    pub fn new(runnable: &'a Runnable, entry: FunctionId, arguments: &'a [Nat]) -> Self {
        Counting {
            runnable,
            entry,
            arguments,
            stage: Stage::Unrolling,
            lengths: Vec::new(),
            draws: Draws::NONE,
        }
    }

    /// The results, unless it would have to list more than about `most` of them.
    fn advance(&mut self, meter: &mut Meter<'_>, most: usize) -> Run<Option<Results>> {
        loop {
            self.stage = match &mut self.stage {
                Stage::Unrolling => self.unroll(meter)?,
                Stage::Building(builder, odds) => Stage::Counting(Box::new(Counter::new(
                    builder.resume(meter)?,
                    odds.clone(),
                    meter,
                ))),
                Stage::Counting(counter) => {
                    let Some(rows) = counter.resume(meter, most)? else {
                        return Ok(None);
                    };
                    // Should this be cut short, it all starts again.
                    self.stage = Stage::Unrolling;
                    return Ok(Some(Results {
                        states: count::numbers(rows, &self.lengths, meter)?.into(),
                        draws: self.draws.clone(),
                    }));
                }
                Stage::Lost => return Err(Stop::States),
            }
        }
    }

    fn unroll(&mut self, meter: &mut Meter<'_>) -> Run<Stage> {
        let mut unroller = Unroller::new(self.runnable, Gates::new(meter));
        let arguments = self
            .arguments
            .iter()
            .map(|argument| Value::Known(Cell::number(argument.clone())));
        let results = unroller.call(self.entry, arguments.collect())?;
        let mut gates = unroller.gates;
        let numbers = results
            .iter()
            .map(|result| gates.digits(result))
            .collect::<Run<Vec<_>>>()?;
        let mut roots = numbers.concat();
        let (all_hit, odds) = draws::condition(&mut gates, &roots)?;
        roots.push(all_hit);
        (self.lengths, self.draws) = (
            numbers.iter().map(Vec::len).collect(),
            gates.circuit.draws.clone(),
        );
        Ok(Stage::Building(
            Box::new(Builder::new(Cone::new(gates.circuit, roots, gates.meter))),
            odds,
        ))
    }
}
