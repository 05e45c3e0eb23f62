//! Runs the intermediate form directly: for programs that are loaded at run time, and for the stretches of an exact
//! distribution in which no coin is tossed.

mod cell;

use std::mem;

use rslr_core::ir::{Block, Function, Op, Operand, Program, Statement, Var, Word};
use rslr_core::stack::grow;

pub(crate) use self::cell::Cell;
use crate::closure::Stack;
use crate::{Coins, Nat, word};

/// What a run gets its coins from, and reports to.
pub(crate) trait Host {
    type Stop;

    fn coins(&mut self, count: u64) -> u64;

    /// Called after each word of a loop's subject, with the number of its digits.
    fn progress(&mut self, rounds: u64, frame: &Frame) -> Result<(), Self::Stop>;
}

impl Host for Coins<'_> {
    type Stop = std::convert::Infallible;

    fn coins(&mut self, count: u64) -> u64 {
        self.take(count)
    }

    fn progress(&mut self, _: u64, _: &Frame) -> Result<(), Self::Stop> {
        Ok(())
    }
}

/// The variables of one call of a function.
pub(crate) struct Frame {
    first: usize,
    pub cells: Vec<Cell>,
}

impl Frame {
    pub fn new(function: &Function) -> Frame {
        Frame { first: function.vars.start as usize, cells: vec![Cell::ZERO; function.vars.len()] }
    }

    #[inline(always)]
    pub fn get(&self, var: Var) -> &Cell {
        &self.cells[var.index() - self.first]
    }

    #[inline(always)]
    pub fn set(&mut self, var: Var, cell: Cell) {
        match (&mut self.cells[var.index() - self.first], cell) {
            (Cell::Word(old), Cell::Word(new)) => *old = new,
            (old, new) => *old = new,
        }
    }

    pub fn set_all(&mut self, vars: &[Var], cells: impl IntoIterator<Item = Cell>) {
        vars.iter().zip(cells).for_each(|(var, cell)| self.set(*var, cell));
    }

    /// The operand's value. A word stays in its variable even at its last use.
    #[inline(always)]
    pub fn take(&mut self, operand: Operand) -> Cell {
        match operand {
            Operand::Word(word) => Cell::Word(word),
            Operand::Var(var) | Operand::Last(var) => match &mut self.cells[var.index() - self.first] {
                Cell::Word(word) => Cell::Word(*word),
                cell if matches!(operand, Operand::Last(_)) => mem::replace(cell, Cell::ZERO),
                cell => cell.clone(),
            },
        }
    }

    fn take_all(&mut self, operands: &[Operand]) -> Vec<Cell> {
        operands.iter().map(|operand| self.take(*operand)).collect()
    }

    /// Applies whichever of the two fits the number.
    #[inline(always)]
    fn read(
        &self,
        operand: Operand,
        argument: u64,
        short: fn(u64, u64) -> u64,
        long: fn(&Nat, u64) -> u64,
    ) -> u64 {
        match operand {
            Operand::Word(word) => short(word, argument),
            Operand::Var(var) | Operand::Last(var) => match self.get(var) {
                Cell::Word(word) => short(*word, argument),
                Cell::Long(nat) => long(nat, argument),
                Cell::Closure(_) | Cell::Stack(_) => unreachable!("this variable holds a number"),
            },
        }
    }

    #[inline(always)]
    pub fn word(&self, operand: Operand) -> u64 {
        self.read(operand, 0, |word, _| word, |_, _| unreachable!("this variable holds a word"))
    }

    #[inline]
    fn pass(&mut self, from: &[Operand], to: &[Var]) {
        // Variables are numbered in order, so only a result from among the targets themselves can be overwritten.
        let overlaps =
            |(from, to_var): (&Operand, &Var)| from.var().is_some_and(|var| to[0] <= var && var < *to_var);
        if from.iter().zip(to).any(overlaps) {
            let cells = self.take_all(from);
            return self.set_all(to, cells);
        }
        for (from, to) in from.iter().zip(to) {
            let cell = self.take(*from);
            self.set(*to, cell);
        }
    }
}

/// The index of the block that a branch takes.
pub(crate) fn taken(keys: &[u64], subject: u64) -> usize {
    keys.iter().position(|key| *key == subject).unwrap_or(keys.len())
}

pub(crate) struct Interpreter<'a, H> {
    pub program: &'a Program,
    pub host: &'a mut H,
}

impl<H: Host> Interpreter<'_, H> {
    pub fn call(&mut self, function: usize, arguments: Vec<Cell>) -> Result<Vec<Cell>, H::Stop> {
        let function = &self.program.functions[function];
        let mut frame = Frame::new(function);
        frame.set_all(&function.body.parameters, arguments);
        grow(|| self.run(&function.body.statements, &mut frame))?;
        Ok(frame.take_all(&function.body.results))
    }

    pub fn run(&mut self, statements: &[Statement], frame: &mut Frame) -> Result<(), H::Stop> {
        for statement in statements {
            let inputs = statement.inputs.as_slice();
            let cell =
                match &statement.op {
                    Op::Coins => Cell::Word(self.host.coins(frame.word(inputs[0]))),
                    Op::Append => {
                        let (digits, count) = (frame.word(inputs[1]), frame.word(inputs[2]));
                        match frame.take(inputs[0]) {
                            Cell::Word(x) if count <= x.leading_zeros().into() => {
                                Cell::Word(word::append(x, digits, count))
                            }
                            long => Cell::Long(long.into_nat().append(digits, count)),
                        }
                    }
                    Op::Drop => match (frame.word(inputs[1]), frame.take(inputs[0])) {
                        (count, Cell::Word(x)) => Cell::Word(word::drop(x, count)),
                        (count, long) => Cell::number(long.into_nat().drop(count)),
                    },
                    Op::Low => Cell::Word(frame.read(inputs[0], frame.word(inputs[1]), word::low, Nat::low)),
                    Op::Digit(place) => {
                        Cell::Word(frame.read(inputs[0], (*place).into(), word::digit, Nat::digit))
                    }
                    Op::Exceeds(length) => {
                        Cell::Word(frame.read(inputs[0], (*length).into(), word::exceeds, Nat::exceeds))
                    }
                    Op::Window(length) => {
                        Cell::Word(frame.read(inputs[0], (*length).into(), word::window, Nat::window))
                    }
                    Op::Equals => Cell::Word((frame.take(inputs[0]) == frame.take(inputs[1])).into()),
                    Op::Word(Word::Select) => {
                        Cell::Word(frame.word(inputs[if frame.word(inputs[0]) == 0 { 2 } else { 1 }]))
                    }
                    Op::Word(op) => Cell::Word(op.evaluate(&[
                        frame.word(inputs[0]),
                        inputs.get(1).map_or(0, |input| frame.word(*input)),
                    ])),
                    _ => {
                        self.compound(statement, frame)?;
                        continue;
                    }
                };
            frame.set(statement.outputs[0], cell);
        }
        Ok(())
    }

    fn compound(
        &mut self,
        Statement { op, inputs, blocks, outputs }: &Statement,
        frame: &mut Frame,
    ) -> Result<(), H::Stop> {
        let results = match op {
            Op::Branch(keys) => {
                let block = &blocks[taken(keys, frame.word(inputs[0]))];
                self.nested(block, frame)?;
                frame.pass(&block.results, outputs);
                return Ok(());
            }
            Op::Loop(stride) => self.repeat((*stride).into(), inputs, &blocks[0], frame)?,
            Op::Invoke(function) => self.call(*function, frame.take_all(inputs))?,
            Op::Call => {
                let (function, mut arguments) = frame.take(inputs[0]).into_call();
                arguments.extend(inputs[1..].iter().map(|input| frame.take(*input)));
                self.call(function, arguments)?
            }
            Op::Close(function) => vec![Cell::closure(*function, frame.take_all(inputs))],
            Op::Numeral(value) => vec![Cell::number(value.into())],
            Op::Save => {
                vec![Cell::Stack(stack(frame.take(inputs[0])).save(frame.take(inputs[1]).into_nat()))]
            }
            Op::Restore => {
                let (rest, top) = stack(frame.take(inputs[0])).restore();
                vec![Cell::Stack(rest), Cell::number(top)]
            }
            _ => unreachable!("`run` does the other operations, and no lambda is left"),
        };
        frame.set_all(outputs, results);
        Ok(())
    }

    #[inline]
    fn nested(&mut self, block: &Block, frame: &mut Frame) -> Result<(), H::Stop> {
        let nests = |statement: &Statement| !statement.blocks.is_empty();
        if block.statements.iter().any(nests) {
            grow(|| self.run(&block.statements, frame))
        } else {
            self.run(&block.statements, frame)
        }
    }

    fn repeat(
        &mut self,
        stride: u64,
        inputs: &[Operand],
        body: &Block,
        frame: &mut Frame,
    ) -> Result<Vec<Cell>, H::Stop> {
        let (subject, (piece, state)) = (frame.take(inputs[0]).into_nat(), body.parameters.split_at(2));
        frame.pass(&inputs[1..], state);
        grow(|| {
            for (word, length) in subject.words() {
                for (digits, count) in word::pieces(word, length, stride) {
                    frame.set(piece[0], Cell::Word(digits));
                    frame.set(piece[1], Cell::Word(count));
                    self.run(&body.statements, frame)?;
                    frame.pass(&body.results, state);
                }
                self.host.progress(length, frame)?;
            }
            Ok(state.iter().map(|var| frame.take(Operand::Last(*var))).collect())
        })
    }
}

fn stack(cell: Cell) -> Stack {
    if let Cell::Stack(stack) = cell { stack } else { Stack::EMPTY }
}
