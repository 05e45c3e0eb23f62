//! The first engine: the program runs once, on a weighted set of states.
//!
//! Before each statement that tosses coins, a state forgets the variables that are dead, and equal states merge. So
//! the cost follows the number of distinct live states, and not the number of ways in which the coins can fall.
//! Between those statements, each state goes through the plain interpreter.

mod calls;
mod chain;
mod draws;
mod plan;

use std::rc::Rc;

use rslr_core::ir::{FunctionId, Op, taken};
use rslr_runtime::Nat;
use rustc_hash::FxHashMap;

use self::plan::{Plan, Planner, RandomStatement, StraightLine};
use super::coroutine::{Coroutine, Nested, Yielder};
use super::table::{Results, Table};
use super::weight::{Draws, Weight};
use crate::interpret::{Cell, Frame, Interpreter, Register, Runnable};
use crate::metering::meter::{Meter, Run};

/// The engine, at the start of the function `entry`.
pub(super) fn solver<'a, 'w: 'a>(
    runnable: &'a Runnable,
    entry: FunctionId,
    arguments: &'a [Nat],
) -> Coroutine<'a, 'w, Results> {
    Coroutine::new(async move |turns| {
        let (plans, _charge) = Planner::plan(runnable, &mut turns.meter)?;
        let arguments = Table::certain(
            arguments.iter().cloned().map(Cell::number).collect(),
            &turns.meter,
        );
        let mut lister = Lister {
            runnable,
            plans: &plans,
            turns,
            calls: FxHashMap::default(),
            draws: Draws::NONE,
        };
        Ok(Results {
            table: lister.function(entry, arguments).await?,
            draws: lister.draws,
        })
    })
}

struct Lister<'p, 'm, 'w> {
    runnable: &'p Runnable,
    plans: &'p [Plan<'p>],
    turns: &'m mut Yielder<'w>,
    /// The results of each function on the arguments that it has met, a closure's captures among them.
    calls: FxHashMap<(FunctionId, Vec<Cell>), Rc<Table>>,
    draws: Draws,
}

/// Takes the outcomes of a toss through the stretch after it, into the next table.
struct Continuation<'a> {
    carried: usize,
    kept: &'a [Register],
    outputs: &'a [Register],
    stretch: &'a StraightLine<'a>,
    table: Table,
    row: Vec<Cell>,
}

impl Continuation<'_> {
    fn changes_nothing(&self) -> bool {
        let given = self.kept.iter().chain(self.outputs);
        let outputs = self.stretch.outputs.iter();
        self.stretch.instructions.is_empty()
            && outputs
                .map(|output| output.number())
                .eq(given.map(|input| input.number()))
    }
}

impl<'p> Lister<'p, '_, '_> {
    async fn function(&mut self, id: FunctionId, arguments: Table) -> Run<Table> {
        let function = &self.runnable.code.functions[id];
        self.turns
            .meter
            .advance(0, 200 + 3 * function.vars.len(), 0)?;
        let mut frame = Frame::new(self.runnable.routine(id), &self.turns.meter);
        self.block(&self.plans[id.index()], arguments, 0, &mut frame)
            .await
    }

    /// From rows of `carried` cells and the plan's inputs, to rows of the same cells and the block's results.
    async fn block(
        &mut self,
        plan: &Plan<'p>,
        input: Table,
        carried: usize,
        frame: &mut Frame,
    ) -> Run<Table> {
        let continuation = |kept, outputs, stretch, meter: &Meter<'_>| Continuation {
            carried,
            kept,
            outputs,
            stretch,
            table: Table::new(meter),
            row: Vec::new(),
        };
        let mut next = continuation(&plan.inputs, &[], &plan.start, &self.turns.meter);
        if next.changes_nothing() {
            next.table = input;
        } else {
            for (row, weight) in input.iter() {
                self.pass_on(&mut next, row, &[], weight.clone(), frame)
                    .await?;
            }
            drop(input);
        }
        for (toss, stretch) in &plan.tosses {
            let table = std::mem::replace(
                &mut next,
                continuation(&toss.kept, &toss.outputs, stretch, &self.turns.meter),
            )
            .table;
            self.toss(toss, &table, &mut next, frame).await?;
        }
        Ok(next.table)
    }

    /// Adds the row that an outcome leads to. `context` is what was carried and kept.
    #[inline(always)]
    async fn pass_on(
        &mut self,
        next: &mut Continuation<'_>,
        context: &[Cell],
        outputs: &[Cell],
        weight: Weight,
        frame: &mut Frame,
    ) -> Run<()> {
        let number = self.next_row(next, context, outputs, frame)?;
        next.table.add_to(number, weight);
        if self.turns.is_due(next.table.len()) {
            self.turns.pause().await;
        }
        Ok(())
    }

    /// The number of the row that this outcome leads to.
    #[inline(always)]
    fn next_row(
        &mut self,
        next: &mut Continuation<'_>,
        context: &[Cell],
        outputs: &[Cell],
        frame: &mut Frame,
    ) -> Run<usize> {
        let stretch = next.stretch;
        frame.view().copy_all(next.kept, &context[next.carried..]);
        frame.view().copy_all(next.outputs, outputs);
        self.turns.meter.count(stretch.work);
        Interpreter::without_coins(self.runnable, &mut self.turns.meter).run(
            stretch.routine,
            stretch.instructions.clone(),
            frame,
        )?;
        let mut frame = frame.view();
        let known = match (next.carried, &next.stretch.outputs[..]) {
            (0, &[output]) => frame
                .as_word(output)
                .and_then(|word| next.table.rows.early_word(word)),
            _ => None,
        };
        let number = known.unwrap_or_else(|| {
            next.row.extend_from_slice(&context[..next.carried]);
            next.row.extend(
                next.stretch
                    .outputs
                    .iter()
                    .map(|output| frame.take(*output)),
            );
            next.table.rows.number(&mut next.row)
        });
        self.turns.meter.advance(
            1,
            10 + 5 * (context.len() + outputs.len()),
            next.table.rows.len(),
        )?;
        Ok(number)
    }

    async fn toss(
        &mut self,
        toss: &RandomStatement<'p>,
        table: &Table,
        next: &mut Continuation<'_>,
        frame: &mut Frame,
    ) -> Run<()> {
        let context = next.carried + toss.kept.len();
        match &toss.statement.op {
            Op::Coins => {
                for (row, weight) in table.iter() {
                    for coin in 0..2 {
                        self.pass_on(next, row, &[Cell::Word(coin)], weight.halved(), frame)
                            .await?;
                    }
                }
                Ok(())
            }
            Op::Uniform | Op::Chance => self.draw(toss, table, context, next, frame).await,
            Op::Branch(keys) => {
                Nested::new(
                    self.turns.level(),
                    self.branch(toss, keys, table, next, frame),
                )
                .await
            }
            _ => {
                Nested::new(
                    self.turns.level(),
                    self.loop_or_call(toss, table, context, next, frame),
                )
                .await
            }
        }
    }

    /// Runs each arm on the rows that take it.
    async fn branch(
        &mut self,
        toss: &RandomStatement<'p>,
        keys: &[u64],
        table: &Table,
        next: &mut Continuation<'_>,
        frame: &mut Frame,
    ) -> Run<()> {
        let context = next.carried + toss.kept.len();
        let mut shares: Vec<Table> = toss
            .blocks
            .iter()
            .map(|_| Table::new(&self.turns.meter))
            .collect();
        for (row, weight) in table.iter() {
            frame.view().copy_all(&toss.read, &row[context..]);
            let subject = frame.view().as_word(toss.inputs[0]);
            shares[taken(keys, subject.expect("a subject is a word"))]
                .add(&mut row.to_vec(), weight.clone());
            self.turns.meter.advance(0, 40 + keys.len(), 0)?;
        }
        for (plan, share) in toss
            .blocks
            .iter()
            .zip(shares)
            .filter(|(_, share)| share.len() > 0)
        {
            for (row, weight) in self.block(plan, share, context, frame).await?.iter() {
                self.pass_on(
                    next,
                    &row[..context],
                    &row[context..],
                    weight.clone(),
                    frame,
                )
                .await?;
            }
        }
        Ok(())
    }
}
