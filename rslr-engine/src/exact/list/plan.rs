//! Cuts each block at the statements that toss coins, and works out which variables are live at each cut.

use std::collections::BTreeSet;
use std::mem;
use std::ops::Range;

use rslr_core::ir::{Block, FunctionId, Op, Operand, Provenance, Statement, Var};
use rslr_core::support::stack::grow;

use crate::interpret::{INSTRUCTION, Register, Routine, Runnable};
use crate::metering::ledger::Charge;
use crate::metering::meter::{Meter, Run};

/// A block, as it runs on a table. A row holds what the block's caller carries through it, and then live variables.
///
/// What is defined outside the innermost loop, and that loop's digit, are the same in every row. Such *ambient*
/// variables stay in the frame.
pub(super) struct Plan<'p> {
    /// The variables in a row at the start.
    pub inputs: Vec<Register>,
    /// What runs before the first coin.
    pub start: StraightLine<'p>,
    pub tosses: Vec<(RandomStatement<'p>, StraightLine<'p>)>,
    /// Whether the block reads its loop's digit, if it is the body of a loop.
    pub reads_digit: bool,
}

/// Statements without a coin, and what a row holds after them.
pub(super) struct StraightLine<'p> {
    pub routine: &'p Routine,
    pub instructions: Range<usize>,
    pub work: usize,
    pub outputs: Vec<Register>,
}

/// A statement that may toss coins. A row before it holds `kept`, and then `read`.
pub(super) struct RandomStatement<'p> {
    pub statement: &'p Statement,
    pub routine: &'p Routine,
    pub inputs: Vec<Register>,
    pub outputs: Vec<Register>,
    /// The variables that are still needed after the statement.
    pub kept: Vec<Register>,
    pub read: Vec<Register>,
    /// For a loop, those of `read` that its body uses.
    pub captured: Vec<Register>,
    pub blocks: Vec<Plan<'p>>,
}

impl Drop for RandomStatement<'_> {
    fn drop(&mut self) {
        grow(|| self.blocks.clear());
    }
}

pub(super) struct Planner<'p, 'm, 'w> {
    routine: &'p Routine,
    /// The instructions of the statements that are yet to be planned, which are met from the last.
    places: &'p [Range<u32>],
    /// For each function, whether it may toss a coin.
    tosses: Vec<bool>,
    a_closure_tosses: bool,
    meter: &'m mut Meter<'w>,
    /// The memory of the plans. Each toss lists its live variables, so the total can far exceed the program's size.
    charge: Charge,
}

impl<'p> Planner<'p, '_, '_> {
    /// A plan for each function.
    pub fn plan(runnable: &'p Runnable, meter: &mut Meter<'_>) -> Run<(Vec<Plan<'p>>, Charge)> {
        let code = &runnable.code;
        let tosses = code.tossing(false);
        let mut functions = code.functions.iter().zip(&tosses);
        let a_closure_tosses = functions.any(|(function, tosses)| {
            matches!(function.provenance, Provenance::Closure { .. }) && *tosses
        });
        let tosses = if a_closure_tosses {
            code.tossing(true)
        } else {
            tosses
        };
        let mut planner = Planner {
            routine: runnable.routine(FunctionId::new(0)),
            places: &[],
            tosses,
            a_closure_tosses,
            charge: meter.charge(0),
            meter,
        };
        let plans = code.functions.iter().enumerate().map(|(index, function)| {
            planner.routine = runnable.routine(FunctionId::new(index));
            planner.places = &planner.routine.statements;
            let (plan, _) = planner.block(&function.body, Var(function.vars.start))?;
            Ok(Plan {
                inputs: planner.routine.parameters.clone(),
                ..plan
            })
        });
        Ok((plans.collect::<Run<_>>()?, planner.charge))
    }

    /// The plan of `block` without its `inputs`, and the variables that the block reads from outside.
    ///
    /// Variables are numbered in the order of their definitions, so those before `first_local` are the ambient ones.
    fn block(&mut self, block: &'p Block, first_local: Var) -> Run<(Plan<'p>, BTreeSet<Var>)> {
        let mut live: BTreeSet<Var> = block
            .results
            .iter()
            .filter_map(|result| result.var())
            .collect();
        let routine = self.routine;
        let stretch = |outputs| StraightLine {
            routine,
            instructions: 0..0,
            work: 0,
            outputs,
        };
        let (mut tosses, mut after) = (Vec::new(), stretch(registers(routine, &block.results)));
        for statement in block.statements.iter().rev() {
            let place = self
                .places
                .split_off_last()
                .expect("each statement has one");
            statement
                .outputs
                .iter()
                .for_each(|output| _ = live.remove(output));
            let (blocks, used_inside) = self.inner_blocks(statement, first_local)?;
            let mut free = used_inside.clone();
            free.extend(statement.inputs.iter().filter_map(|input| input.var()));
            self.meter
                .spend(100 + 60 * (free.len() + statement.outputs.len()))?;
            if self.tosses_itself(&statement.op)
                || blocks.iter().any(|plan| !plan.tosses.is_empty())
            {
                let locals = |vars: &BTreeSet<Var>| -> Vec<Register> {
                    vars.range(first_local..)
                        .map(|var| routine.register(*var))
                        .collect()
                };
                let (kept, read, captured) = (locals(&live), locals(&free), locals(&used_inside));
                let listed = kept.len() + read.len() * (1 + blocks.len());
                self.charge
                    .add(size_of::<(RandomStatement<'_>, StraightLine<'_>)>() + 24 * listed);
                self.meter.advance(0, 10 * listed, 0)?;

                let inputs = statement
                    .as_loop()
                    .map_or_else(|| read.clone(), |repeat| registers(routine, repeat.current));
                let blocks = blocks
                    .into_iter()
                    .map(|plan| Plan {
                        inputs: inputs.clone(),
                        ..plan
                    })
                    .collect();
                let before = stretch([&kept[..], &read].concat());
                tosses.push((
                    RandomStatement {
                        statement,
                        routine,
                        inputs: registers(routine, &statement.inputs),
                        outputs: registers(routine, &statement.outputs),
                        kept,
                        read,
                        captured,
                        blocks,
                    },
                    mem::replace(&mut after, before),
                ));
            } else {
                let end = after.instructions.end.max(place.end as usize);
                after.instructions = place.start as usize..end;
                after.work += INSTRUCTION;
            }
            live.extend(free);
        }
        tosses.reverse();
        let reads_digit = block
            .parameters
            .first()
            .is_some_and(|digit| live.contains(digit));
        block
            .parameters
            .iter()
            .for_each(|parameter| _ = live.remove(parameter));
        Ok((
            Plan {
                inputs: Vec::new(),
                start: after,
                tosses,
                reads_digit,
            },
            live,
        ))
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

fn registers(routine: &Routine, operands: &[impl Copy + Into<Operand>]) -> Vec<Register> {
    let operands = operands.iter();
    operands.map(|operand| routine.register(*operand)).collect()
}
