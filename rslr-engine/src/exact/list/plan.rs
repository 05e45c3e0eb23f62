//! Cuts each block at the statements that toss coins, and works out which variables are live at each cut.

use std::collections::BTreeSet;
use std::mem;
use std::ops::Range;

use rslr_core::ir::{Block, FunctionId, Op, Operand, Provenance, Statement, Var};
use rslr_core::support::stack::grow;

use super::stretch::{Planned, Stretch, registers};
use crate::interpret::{Register, Routine, Runnable};
use crate::metering::ledger::Charge;
use crate::metering::meter::{Meter, Run};

/// The plan of each function.
pub(in crate::exact) struct Plans<'p> {
    pub(super) functions: Vec<Plan<'p>>,
    /// Each toss lists its live variables, so the total can far exceed the program's size.
    _charge: Charge,
}

/// A block, as it runs on a table. A row holds what the block's caller carries through it, and then live variables.
///
/// What is defined outside the innermost loop, and that loop's digit, are the same in every row. Such *ambient*
/// variables stay in the frame.
pub(super) struct Plan<'p> {
    pub block: &'p Block,
    /// What runs before the first coin.
    pub start: Stretch<'p>,
    pub tosses: Vec<(Toss<'p>, Stretch<'p>)>,
    /// Whether the block reads its loop's digit, if it is the body of a loop.
    pub reads_digit: bool,
}

/// A statement that may toss coins. A row before it holds the variables that are needed after it, and then `read`.
pub(super) struct Toss<'p> {
    pub statement: &'p Statement,
    pub routine: &'p Routine,
    pub inputs: Vec<Register>,
    /// The variables of a row, and how many of them are kept for later.
    pub vars: Vec<Var>,
    pub kept: usize,
    pub read: Vec<Register>,
    /// For a loop, those of `read` that its body uses.
    pub captured: Vec<Register>,
    pub blocks: Vec<Plan<'p>>,
}

impl Toss<'_> {
    /// Where among those that it `read`s a `register` is, unless it is ambient.
    pub fn column(&self, register: Register) -> Option<usize> {
        self.read
            .iter()
            .position(|one| one.number() == register.number())
    }
}

impl Drop for Toss<'_> {
    fn drop(&mut self) {
        grow(|| self.blocks.clear());
    }
}

struct Planner<'p, 'm, 'w> {
    routine: &'p Routine,
    /// The instructions of the statements that are yet to be planned, which are met from the last.
    places: &'p [Range<u32>],
    /// For each function, whether it may toss a coin.
    tosses: Vec<bool>,
    a_closure_tosses: bool,
    meter: &'m mut Meter<'w>,
    charge: Charge,
}

impl<'p> Plans<'p> {
    pub(super) fn new(runnable: &'p Runnable, meter: &mut Meter<'_>) -> Run<Self> {
        let code = &runnable.code;
        let tosses = code.tossing(false);
        let mut functions = code.functions.iter().zip(&tosses);
        let a_closure_tosses = functions.any(|(function, tosses)| {
            matches!(function.provenance, Provenance::Closure { .. }) && *tosses
        });
        let mut planner = Planner {
            routine: runnable.routine(FunctionId::new(0)),
            places: &[],
            tosses: if a_closure_tosses {
                code.tossing(true)
            } else {
                tosses
            },
            a_closure_tosses,
            charge: meter.charge(0),
            meter,
        };
        let plans = code.functions.iter().enumerate().map(|(index, function)| {
            planner.routine = runnable.routine(FunctionId::new(index));
            planner.places = &planner.routine.statements;
            let (mut plan, _) = planner.block(&function.body, Var(function.vars.start))?;
            plan.start.inputs.clone_from(&planner.routine.parameters);
            Ok(plan)
        });
        Ok(Plans {
            functions: plans.collect::<Run<_>>()?,
            _charge: planner.charge,
        })
    }
}

impl<'p> Planner<'p, '_, '_> {
    /// The plan of `block` without its first inputs, and the variables that the block reads from outside.
    ///
    /// Variables are numbered in the order of their definitions, so those before `first_local` are the ambient ones.
    fn block(&mut self, block: &'p Block, first_local: Var) -> Run<(Plan<'p>, BTreeSet<Var>)> {
        let routine = self.routine;
        let locals = |vars: &BTreeSet<Var>| vars.range(first_local..).copied().collect::<Vec<_>>();
        let mut live: BTreeSet<Var> = block
            .results
            .iter()
            .filter_map(|result| result.var())
            .collect();
        // The statements between this one and the next toss, from the last, and what a row holds after them.
        let (mut later, mut outputs) = (Vec::new(), block.results.clone());
        let mut tosses = Vec::new();
        for statement in block.statements.iter().rev() {
            let place = self
                .places
                .split_off_last()
                .expect("each statement has one");
            statement
                .outputs
                .iter()
                .for_each(|output| _ = live.remove(output));
            let (mut blocks, used_inside) = self.inner_blocks(statement, first_local)?;
            let mut free = used_inside.clone();
            free.extend(statement.inputs.iter().filter_map(|input| input.var()));
            self.meter
                .spend(100 + 60 * (free.len() + statement.outputs.len()))?;
            let read = locals(&free);
            if self.tosses_itself(&statement.op)
                || blocks.iter().any(|plan| !plan.tosses.is_empty())
            {
                let kept = locals(&live);
                let listed = kept.len() + read.len() * (1 + blocks.len());
                self.charge
                    .add(size_of::<(Toss<'_>, Stretch<'_>)>() + 200 + 32 * listed);
                self.meter.advance(0, 300 + 20 * listed, 0)?;

                let inputs = statement
                    .as_loop()
                    .map_or(&read[..], |repeat| repeat.current);
                for plan in &mut blocks {
                    plan.start.inputs = registers(routine, inputs);
                }
                let vars = [&kept[..], &read].concat();
                later.reverse();
                let given = mem::replace(
                    &mut outputs,
                    vars.iter().copied().map(Operand::Var).collect(),
                );
                let stretch =
                    Stretch::after(statement, &kept, routine, &mem::take(&mut later), &given);
                let split = stretch.splits.len() * (kept.len() + 20);
                self.charge.add(32 * split);
                self.meter.count(20 * split);
                let toss = Toss {
                    statement,
                    routine,
                    inputs: registers(routine, &statement.inputs),
                    vars,
                    kept: kept.len(),
                    read: registers(routine, &read),
                    captured: registers(routine, &locals(&used_inside)),
                    blocks,
                };
                tosses.push((toss, stretch));
            } else {
                later.push(Planned {
                    statement,
                    instructions: place.start as usize..place.end as usize,
                    read,
                });
            }
            live.extend(free);
        }
        tosses.reverse();
        later.reverse();
        let plan = Plan {
            block,
            start: Stretch::new(routine, &[], &later, &outputs),
            tosses,
            reads_digit: block
                .parameters
                .first()
                .is_some_and(|digit| live.contains(digit)),
        };
        block
            .parameters
            .iter()
            .for_each(|parameter| _ = live.remove(parameter));
        Ok((plan, live))
    }

    /// The plans of a statement's blocks, and all that they read from outside.
    fn inner_blocks(
        &mut self,
        statement: &'p Statement,
        first_local: Var,
    ) -> Run<(Vec<Plan<'p>>, BTreeSet<Var>)> {
        let (mut plans, mut used) = (Vec::new(), BTreeSet::new());
        for inner in statement.blocks.iter().rev() {
            let first_local = statement
                .as_loop()
                .map_or(first_local, |repeat| Var(repeat.length.0 + 1));
            let (plan, free) = grow(|| self.block(inner, first_local))?;
            plans.push(plan);
            used.extend(free);
        }
        plans.reverse();
        Ok((plans, used))
    }

    fn tosses_itself(&self, op: &Op) -> bool {
        match op {
            Op::Call => self.a_closure_tosses,
            Op::Invoke(function) => self.tosses[function.index()],
            _ => op.tosses(),
        }
    }
}
