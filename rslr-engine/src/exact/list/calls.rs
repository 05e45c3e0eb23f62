//! Takes a table of states through a loop or a call.
//!
//! Neither sees the *context*, the cells that are only needed after it. So a row falls into three parts: its
//! context, its *callee* and its *arguments*. With a coin `c` that is live across `f x`, the rows might be:
//!
//! ```text
//! context   callee   arguments
//! c = 0     f        x = 5
//! c = 0     f        x = 6
//! c = 1     f        x = 5
//! ```
//!
//! *By context*, `f` runs on the table {5, 6} and then on {5}, so that states can merge inside it. *By input*, it runs
//! on 5 and then on 6, and the first outcomes serve two rows. The way with fewer runs is taken. But a context
//! that is a progression goes by input, and arguments that are one go by context.

use std::rc::Rc;
use std::{iter, mem};

use rslr_core::ir::{FunctionId, Op};

use super::Lister;
use super::outcomes::Continuation;
use super::plan::Toss;
use crate::exact::states::{Int, Progression, States, encode};
use crate::exact::table::{Rows, Table};
use crate::exact::weight::{Weight, product_work};
use crate::interpret::{Cell, Frame, Register};
use crate::metering::limits::Method;
use crate::metering::meter::Run;

/// The most runs by context that progressions are kept whole for. Each may have to list them after all.
const FEW_GROUPS: usize = 8;

/// The rows of a table, grouped by context and by input.
struct Calls<'t> {
    /// How many cells a context has, and how many a callee.
    context: usize,
    callee: usize,
    /// Each distinct callee with its arguments.
    inputs: Rows,
    /// How many distinct pairs of a context and a callee there are.
    groups: usize,
    rows: Vec<Row<'t>>,
}

#[derive(Clone, Copy)]
struct Row<'t> {
    states: Progression<'t>,
    weight: &'t Weight,
    /// The index of this row's group. `input` is the index of its input.
    group: usize,
    input: usize,
}

impl<'t> Calls<'t> {
    fn context(&self, row: Row<'t>) -> Progression<'t> {
        row.states.columns(0..self.context)
    }

    fn callee(&self, row: Row<'_>) -> &[Cell] {
        &self.inputs.get(row.input)[..self.callee]
    }

    fn arguments(&self, row: Row<'_>) -> &[Cell] {
        &self.inputs.get(row.input)[self.callee..]
    }
}

impl<'p> Lister<'p, '_, '_> {
    pub(super) async fn loop_or_call(
        &mut self,
        toss: &Toss<'p>,
        states: &States,
        context: usize,
        next: &mut Continuation<'_>,
        frame: &mut Frame,
    ) -> Run<()> {
        let mut calls = self.sort_out(toss, states, context, frame)?;
        let is_by_context = match toss.statement.op {
            // `toss` has listed the progressions unless they all move in the context alone, or all in the arguments alone.
            _ if states.has_progressions() => states
                .progressions()
                .all(|(one, _)| one.columns(0..context).is_point()),
            Op::Loop(_) => calls.groups <= calls.inputs.len(),
            // Only outcomes by input are remembered from one call of a function to the next.
            _ => calls.groups == 1 && calls.inputs.len() > 1,
        };
        if is_by_context {
            calls.rows.sort_by_key(|row| row.group);
            for rows in calls.rows.chunk_by(|left, right| left.group == right.group) {
                self.by_context(toss, &calls, rows, next, frame).await?;
            }
        } else {
            calls.rows.sort_by_key(|row| row.input);
            for rows in calls.rows.chunk_by(|left, right| left.input == right.input) {
                self.by_input(toss, &calls, rows, next, frame).await?;
            }
        }
        Ok(())
    }

    /// Whether the progressions can be taken into a loop or a call as they are. Only their arguments may move. They then
    /// go by context, so there must be few groups.
    pub(super) fn enters_whole(
        &mut self,
        toss: &Toss<'p>,
        states: &States,
        context: usize,
        frame: &mut Frame,
    ) -> Run<bool> {
        let Some(arguments) = argument_registers(toss) else {
            return Ok(false);
        };
        let callee = toss.inputs[..toss.inputs.len() - arguments.len()]
            .iter()
            .chain(&toss.captured);
        let is_fit = |(one, _): (Progression<'_>, _)| {
            one.columns(0..context).is_point()
                && callee
                    .clone()
                    .all(|register| slope_of(toss, one, register) == 0)
        };
        Ok(states.progressions().all(is_fit)
            && self.sort_out(toss, states, context, frame)?.groups <= FEW_GROUPS)
    }

    fn sort_out<'t>(
        &mut self,
        toss: &Toss<'p>,
        states: &'t States,
        context: usize,
        frame: &mut Frame,
    ) -> Run<Calls<'t>> {
        let mut groups = Rows::new(&self.turns.meter);
        let mut calls = Calls {
            context,
            callee: 0,
            inputs: Rows::new(&self.turns.meter),
            groups: 0,
            rows: Vec::new(),
        };
        for (states, weight) in states.iter() {
            let cells = states.first;
            frame.view().copy_all(&toss.read, &cells[context..]);
            let (mut input, arguments) = callee_and_arguments(toss, frame);
            calls.callee = input.len();
            let group = groups.number(&mut [&cells[..context], &input].concat());
            input.extend(arguments);
            calls.rows.push(Row {
                states,
                weight,
                group,
                input: calls.inputs.number(&mut input),
            });
            self.turns.meter.advance(0, 200, 0)?;
        }
        Ok(Calls {
            groups: groups.len(),
            ..calls
        })
    }

    /// Runs the callee once, on a table of the arguments of all `rows`, which share one context and one callee.
    async fn by_context<'t>(
        &mut self,
        toss: &Toss<'p>,
        calls: &Calls<'t>,
        rows: &[Row<'t>],
        next: &mut Continuation<'_>,
        frame: &mut Frame,
    ) -> Run<()> {
        let meter = &mut self.turns.meter;
        let (mut arguments, registers) = (
            States::new(meter),
            argument_registers(toss).unwrap_or_default(),
        );
        for &row in rows {
            let mut cells = calls.arguments(row).to_vec();
            if row.states.is_point() {
                arguments.points.add(&mut cells, row.weight.clone());
                continue;
            }
            meter.progress.note(Method::WholeArgument);
            let captures = iter::repeat_n(0, cells.len() - registers.len());
            let slopes = registers
                .iter()
                .map(|register| slope_of(toss, row.states, register));
            let length = row.states.length();
            encode(
                &mut cells,
                captures.chain(slopes),
                length.cell(&meter.ledger),
            );
            let states = Progression::decode(&cells).with_density(row.states.density);
            arguments.add_part(states, (&Int::ZERO, &length), row.weight, meter)?;
        }
        let mut outcomes = self
            .enter(toss, calls.callee(rows[0]), arguments, frame)
            .await?;
        if calls.context == 0 && calls.groups == 1 && next.stretch.changes_nothing() {
            next.states = outcomes;
            return Ok(());
        }
        let context = calls.context(rows[0]);
        next.inherited = next.inherited.max(outcomes.len());
        for (number, weight) in mem::take(&mut outcomes.points.weights)
            .into_iter()
            .enumerate()
        {
            let outputs = Progression::point(outcomes.points.rows.get(number));
            self.pass_on(next, context, outputs, weight, frame).await?;
        }
        for (outputs, weight) in outcomes.progressions() {
            self.pass_on(next, context, outputs, weight.clone(), frame)
                .await?;
        }
        Ok(())
    }

    /// Runs the callee once, and reuses the outcomes for all `rows`, which share one callee and the same arguments.
    async fn by_input<'t>(
        &mut self,
        toss: &Toss<'p>,
        calls: &Calls<'t>,
        rows: &[Row<'t>],
        next: &mut Continuation<'_>,
        frame: &mut Frame,
    ) -> Run<()> {
        let outcomes = self
            .enter_once(toss, calls.callee(rows[0]), calls.arguments(rows[0]), frame)
            .await?;
        for &row in rows {
            let before = row.weight;
            for (outputs, weight) in outcomes.iter() {
                self.turns
                    .meter
                    .count(product_work(&before.numerator, &weight.numerator));
                self.pass_on(
                    next,
                    calls.context(row),
                    outputs,
                    before.times(weight),
                    frame,
                )
                .await?;
            }
        }
        Ok(())
    }

    async fn enter(
        &mut self,
        toss: &Toss<'p>,
        callee: &[Cell],
        arguments: States,
        frame: &mut Frame,
    ) -> Run<States> {
        let outer = (
            mem::take(&mut self.carried),
            mem::take(&mut self.is_exploring),
        );
        let outcomes =
            if let (Some(repeat), [subject, captured @ ..]) = (toss.statement.as_loop(), callee) {
                frame.view().copy_all(&toss.captured, captured);
                let subject = subject.clone().into_nat();
                self.repeat(toss, repeat, &subject, arguments, frame).await
            } else {
                self.function(function_of(callee), arguments).await
            };
        (self.carried, self.is_exploring) = outer;
        outcomes
    }

    /// The outcomes of the callee on one input. A function's outcomes are cached.
    async fn enter_once(
        &mut self,
        toss: &Toss<'p>,
        callee: &[Cell],
        arguments: &[Cell],
        frame: &mut Frame,
    ) -> Run<Rc<States>> {
        let key = toss
            .statement
            .as_loop()
            .is_none()
            .then(|| (function_of(callee), arguments.to_vec()));
        self.turns
            .meter
            .count(100 + 2 * Cell::reading_work(arguments));
        if let Some(known) = key.as_ref().and_then(|key| self.calls.get(key)) {
            return Ok(known.clone());
        }
        let mut outcomes = self
            .enter(
                toss,
                callee,
                Table::certain(arguments.to_vec(), &self.turns.meter).into(),
                frame,
            )
            .await?;
        outcomes.merge_progressions(&mut self.turns.meter)?;
        outcomes
            .points
            .rows
            .charge
            .add(512 + size_of_val(arguments));
        let outcomes = Rc::new(outcomes);
        self.calls.extend(key.map(|key| (key, outcomes.clone())));
        Ok(outcomes)
    }
}

/// A loop's callee is its subject and what its body captures, and its arguments are its first state. A call's callee
/// is the index of its function, and what a closure captured is among the arguments.
fn callee_and_arguments(toss: &Toss<'_>, frame: &mut Frame) -> (Vec<Cell>, Vec<Cell>) {
    let mut frame = frame.view();
    if let (Op::Loop(_), [subject, first @ ..]) = (&toss.statement.op, &toss.inputs[..]) {
        let mut callee = vec![frame.take(*subject)];
        callee.extend(toss.captured.iter().map(|register| frame.get(*register)));
        return (callee, frame.take_all(first));
    }
    let mut inputs = frame.take_all(&toss.inputs);
    let (function, arguments) = if let Op::Invoke(function) = toss.statement.op {
        (function, inputs)
    } else {
        let (function, mut captures) = inputs.remove(0).into_call();
        captures.append(&mut inputs);
        (function, captures)
    };
    (vec![Cell::Word(function.index() as u64)], arguments)
}

/// The registers of the last arguments, which are all but a closure's captures, if the `toss` is a loop or a call.
fn argument_registers<'t>(toss: &'t Toss<'_>) -> Option<&'t [Register]> {
    match toss.statement.op {
        Op::Invoke(_) => Some(&toss.inputs),
        Op::Loop(_) | Op::Call => Some(&toss.inputs[1..]),
        _ => None,
    }
}

/// The slope of a `register` that the `toss` reads, in these `states`.
fn slope_of(toss: &Toss<'_>, states: Progression<'_>, register: &Register) -> i64 {
    let context = states.first.len() - toss.read.len();
    toss.column(*register)
        .map_or(0, |column| states.slope(context + column))
}

fn function_of(callee: &[Cell]) -> FunctionId {
    let [Cell::Word(function)] = callee else {
        unreachable!("the callee of a call is a function's index")
    };
    FunctionId::new(*function as usize)
}
