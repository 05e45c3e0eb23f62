//! Cuts each block at the statements that toss coins, and works out which variables are live at each cut.

use std::collections::BTreeSet;
use std::mem;

use rslr_core::ir::{Block, Code, Op, Operand, Provenance, Statement, Var};
use rslr_core::support::stack::grow;

use crate::metering::ledger::Charge;
use crate::metering::meter::{Meter, Run};

/// A block, as it runs on a table. A row holds what the block's caller carries through it, and then live variables.
///
/// What is defined outside the innermost loop, and that loop's digit, are the same in every row. Such *ambient*
/// variables stay in the frame.
pub(super) struct Plan<'p> {
    /// The variables in a row at the start.
    pub inputs: Vec<Var>,
    /// What runs before the first coin.
    pub start: StraightLine<'p>,
    pub tosses: Vec<(RandomStatement<'p>, StraightLine<'p>)>,
    /// Whether the block reads its loop's digit, if it is the body of a loop.
    pub reads_digit: bool,
}

/// Statements without a coin, and what a row holds after them.
pub(super) struct StraightLine<'p> {
    pub statements: &'p [Statement],
    pub outputs: Vec<Operand>,
}

/// A statement that may toss coins. A row before it holds `kept`, and then `read`.
pub(super) struct RandomStatement<'p> {
    pub statement: &'p Statement,
    /// The variables that are still needed after the statement.
    pub kept: Vec<Var>,
    pub read: Vec<Var>,
    /// For a loop, those of `read` that its body uses.
    pub captured: Vec<Var>,
    pub blocks: Vec<Plan<'p>>,
}

impl Drop for RandomStatement<'_> {
    fn drop(&mut self) {
        grow(|| self.blocks.clear());
    }
}

pub(super) struct Planner<'m, 'w> {
    /// For each function, whether it may toss a coin.
    tosses: Vec<bool>,
    a_closure_tosses: bool,
    meter: &'m mut Meter<'w>,
    /// The memory of the plans. Each toss lists its live variables, so the total can far exceed the program's size.
    charge: Charge,
}

impl Planner<'_, '_> {
    /// A plan for each function.
    pub fn plan<'p>(code: &'p Code, meter: &mut Meter<'_>) -> Run<(Vec<Plan<'p>>, Charge)> {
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
            tosses,
            a_closure_tosses,
            charge: meter.charge(0),
            meter,
        };
        let plans = code.functions.iter().map(|function| {
            let (plan, _) = planner.block(&function.body, Var(function.vars.start))?;
            Ok(Plan {
                inputs: function.body.parameters.clone(),
                ..plan
            })
        });
        Ok((plans.collect::<Run<_>>()?, planner.charge))
    }

    /// The plan of `block` without its `inputs`, and the variables that the block reads from outside.
    ///
    /// Variables are numbered in the order of their definitions, so those before `first_local` are the ambient ones.
    fn block<'p>(&mut self, block: &'p Block, first_local: Var) -> Run<(Plan<'p>, BTreeSet<Var>)> {
        let mut live: BTreeSet<Var> = block
            .results
            .iter()
            .filter_map(|result| result.var())
            .collect();
        let (mut tosses, mut outputs, mut end) =
            (Vec::new(), block.results.clone(), block.statements.len());
        for (index, statement) in block.statements.iter().enumerate().rev() {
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
                let locals = |vars: &BTreeSet<Var>| -> Vec<Var> {
                    vars.range(first_local..).copied().collect()
                };
                let (kept, read, captured) = (locals(&live), locals(&free), locals(&used_inside));
                let listed = kept.len() + read.len() * (1 + blocks.len());
                self.charge
                    .add(size_of::<(RandomStatement<'_>, StraightLine<'_>)>() + 24 * listed);
                self.meter.advance(0, 10 * listed, 0)?;

                let inputs = statement
                    .as_loop()
                    .map_or(&read[..], |repeat| repeat.current);
                let blocks = blocks
                    .into_iter()
                    .map(|plan| Plan {
                        inputs: inputs.to_vec(),
                        ..plan
                    })
                    .collect();
                let before = kept
                    .iter()
                    .chain(&read)
                    .map(|var| Operand::Var(*var))
                    .collect();
                let after = StraightLine {
                    statements: &block.statements[index + 1..end],
                    outputs: mem::replace(&mut outputs, before),
                };
                tosses.push((
                    RandomStatement {
                        statement,
                        kept,
                        read,
                        captured,
                        blocks,
                    },
                    after,
                ));
                end = index;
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
        let start = StraightLine {
            statements: &block.statements[..end],
            outputs,
        };
        Ok((
            Plan {
                inputs: Vec::new(),
                start,
                tosses,
                reads_digit,
            },
            live,
        ))
    }

    /// The plans of a statement's blocks, and all that they read from outside.
    fn inner_blocks<'p>(
        &mut self,
        statement: &'p Statement,
        first_local: Var,
    ) -> Run<(Vec<Plan<'p>>, BTreeSet<Var>)> {
        let (mut plans, mut used) = (Vec::new(), BTreeSet::new());
        for inner in &statement.blocks {
            let first_local = statement
                .as_loop()
                .map_or(first_local, |repeat| Var(repeat.length.0 + 1));
            let (plan, free) = grow(|| self.block(inner, first_local))?;
            plans.push(plan);
            used.extend(free);
        }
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
