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

use rslr_core::ir::{Op, Var, taken};
use rslr_runtime::Nat;
use rustc_hash::FxHashMap;

use self::plan::{Plan, Planner, Stretch, Toss};
use super::table::{Results, Table};
use super::weight::{Draws, Weight};
use crate::interpret::{Cell, Frame, Interpreter, Runnable};
use crate::metering::meter::{Meter, Run};

/// What the empty tables and lists of one open call hold.
const CALL_BYTES: usize = 2 << 10;

const STEPS_BETWEEN_TURNS: u64 = 32;

/// Is told, now and then, how many states are live. It may work on the meter, and stop the list.
pub(super) type Rival<'r, 'w> = dyn FnMut(&mut Meter<'w>, usize) -> Run<()> + 'r;

/// The results of the function at index `entry`.
pub(super) fn run<'w>(
    runnable: &Runnable,
    entry: usize,
    arguments: &[Nat],
    meter: &mut Meter<'w>,
    rival: &mut Rival<'_, 'w>,
) -> Run<Results> {
    let (plans, _charge) = Planner::plan(&runnable.code, meter)?;
    let arguments = Table::certain(arguments.iter().cloned().map(Cell::number).collect(), meter);
    let mut lister =
        Lister { runnable, plans: &plans, meter, rival, calls: FxHashMap::default(), draws: Draws::NONE };
    Ok(Results { table: lister.function(entry, arguments)?, draws: lister.draws })
}

struct Lister<'p, 'm, 'w> {
    runnable: &'p Runnable,
    plans: &'p [Plan<'p>],
    meter: &'m mut Meter<'w>,
    rival: &'m mut Rival<'m, 'w>,
    /// The results of each function on the arguments that it has met, a closure's captures among them.
    calls: FxHashMap<(usize, Vec<Cell>), Rc<Table>>,
    draws: Draws,
}

/// Takes the outcomes of a toss through the stretch after it, into the next table.
struct Onward<'a> {
    carried: usize,
    kept: &'a [Var],
    outputs: &'a [Var],
    stretch: &'a Stretch<'a>,
    table: Table,
    row: Vec<Cell>,
}

impl Onward<'_> {
    fn changes_nothing(&self) -> bool {
        let given = self.kept.iter().chain(self.outputs).map(|var| Some(*var));
        self.stretch.statements.is_empty() && self.stretch.outputs.iter().map(|output| output.var()).eq(given)
    }
}

impl<'p> Lister<'p, '_, '_> {
    fn function(&mut self, index: usize, arguments: Table) -> Run<Table> {
        let function = &self.runnable.code.functions[index];
        self.meter.advance(0, 200 + 3 * function.vars.len(), 0)?;
        let (mut frame, _open) = (Frame::new(function, self.meter), self.meter.charge(CALL_BYTES));
        self.block(&self.plans[index], arguments, 0, &mut frame)
    }

    /// From rows of `carried` cells and the plan's inputs, to rows of the same cells and the block's results.
    fn block(&mut self, plan: &Plan<'p>, input: Table, carried: usize, frame: &mut Frame) -> Run<Table> {
        let onward = |kept, outputs, stretch, meter: &Meter<'_>| Onward {
            carried,
            kept,
            outputs,
            stretch,
            table: Table::new(meter),
            row: Vec::new(),
        };
        let mut next = onward(&plan.inputs, &[], &plan.start, self.meter);
        if next.changes_nothing() {
            next.table = input;
        } else {
            input
                .iter()
                .try_for_each(|(row, weight)| self.pass_on(&mut next, row, &[], weight.clone(), frame))?;
            drop(input);
        }
        for (toss, stretch) in &plan.tosses {
            let table = std::mem::replace(
                &mut next,
                onward(&toss.kept, &toss.statement.outputs, stretch, self.meter),
            )
            .table;
            self.meter.segment().run(|| self.toss(toss, &table, &mut next, frame))?;
        }
        Ok(next.table)
    }

    /// `context` is what was carried and kept.
    fn pass_on(
        &mut self,
        next: &mut Onward<'_>,
        context: &[Cell],
        outputs: &[Cell],
        weight: Weight,
        frame: &mut Frame,
    ) -> Run<()> {
        let number = self.next_row(next, context, outputs, frame)?;
        next.table.add_to(number, weight);
        Ok(())
    }

    /// The number of the row that this outcome leads to.
    #[inline(always)]
    fn next_row(
        &mut self,
        next: &mut Onward<'_>,
        context: &[Cell],
        outputs: &[Cell],
        frame: &mut Frame,
    ) -> Run<usize> {
        frame.copy_all(next.kept, &context[next.carried..]);
        frame.copy_all(next.outputs, outputs);
        Interpreter { runnable: self.runnable, coins: None, meter: self.meter }
            .run(next.stretch.statements, frame)?;
        let known = match (next.carried, &next.stretch.outputs[..]) {
            (0, &[output]) => frame.as_word(output).and_then(|word| next.table.rows.early_word(word)),
            _ => None,
        };
        let number = known.unwrap_or_else(|| {
            next.row.extend_from_slice(&context[..next.carried]);
            next.row.extend(next.stretch.outputs.iter().map(|output| frame.take(*output)));
            next.table.rows.number(&mut next.row)
        });
        let states = next.table.rows.len();
        self.meter.advance(1, 10 + 5 * (context.len() + outputs.len()), states)?;
        self.offer_turn(1, states).map(|()| number)
    }

    /// Calls the rival, if one of the last so many `steps` has made that due.
    #[inline(always)]
    fn offer_turn(&mut self, steps: usize, states: usize) -> Run<()> {
        let is_due = self.meter.progress.steps % STEPS_BETWEEN_TURNS < steps as u64;
        if is_due { (self.rival)(self.meter, states) } else { Ok(()) }
    }

    fn toss(&mut self, toss: &Toss<'p>, table: &Table, next: &mut Onward<'_>, frame: &mut Frame) -> Run<()> {
        let context = next.carried + toss.kept.len();
        match &toss.statement.op {
            Op::Coins => table.iter().try_for_each(|(row, weight)| {
                (0..2)
                    .try_for_each(|coin| self.pass_on(next, row, &[Cell::Word(coin)], weight.halved(), frame))
            }),
            Op::Uniform | Op::Chance => self.draw(toss, table, context, next, frame),
            Op::Branch(keys) => {
                let mut shares: Vec<Table> = toss.blocks.iter().map(|_| Table::new(self.meter)).collect();
                for (row, weight) in table.iter() {
                    frame.copy_all(&toss.read, &row[context..]);
                    shares[taken(keys, frame.word(toss.statement.inputs[0]))]
                        .add(&mut row.to_vec(), weight.clone());
                    self.meter.advance(0, 40 + keys.len(), 0)?;
                }
                for (plan, share) in toss.blocks.iter().zip(shares).filter(|(_, share)| share.len() > 0) {
                    for (row, weight) in self.block(plan, share, context, frame)?.iter() {
                        self.pass_on(next, &row[..context], &row[context..], weight.clone(), frame)?;
                    }
                }
                Ok(())
            }
            _ => self.loop_or_call(toss, table, context, next, frame),
        }
    }
}
