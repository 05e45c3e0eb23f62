//! Runs the intermediate form directly: for programs that are loaded at run time, and for the stretches of an exact
//! distribution in which no coin is tossed.

mod cell;
mod frame;
mod kernel;

use rslr_core::ir::{Block, Op, Operand, Program, Statement, Word};
use rslr_core::stack::grow;

pub(crate) use self::cell::Cell;
pub(crate) use self::frame::Frame;
use crate::closure::Stack;
use crate::{Coins, Nat, word};

/// What a run gets its coins from, and reports to.
pub(crate) trait Host {
    type Stop;

    const ROUNDS_BETWEEN_REPORTS: u64;

    fn coins(&mut self, count: u64) -> u64;

    /// Told now and then how many more calls, and rounds of loops, have run.
    fn progress(&mut self, rounds: u64, frame: &Frame) -> Result<(), Self::Stop>;
}

impl Host for Coins<'_> {
    type Stop = std::convert::Infallible;

    const ROUNDS_BETWEEN_REPORTS: u64 = u64::MAX;

    fn coins(&mut self, count: u64) -> u64 {
        self.take(count)
    }

    fn progress(&mut self, _: u64, _: &Frame) -> Result<(), Self::Stop> {
        Ok(())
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
        self.host.progress(1, &frame)?;
        Ok(frame.take_all(&function.body.results))
    }

    pub fn run(&mut self, statements: &[Statement], frame: &mut Frame) -> Result<(), H::Stop> {
        for statement in statements {
            // Words are the common case, and never go through a `Cell`.
            let word = match (&statement.op, statement.inputs.as_slice()) {
                (Op::Coins, &[count]) => self.host.coins(frame.word(count)),
                (Op::Append, &[x, digits, count]) => {
                    match (frame.as_word(x), frame.word(digits), frame.word(count)) {
                        (Some(x), digits, count) if count <= x.leading_zeros().into() => {
                            word::append(x, digits, count)
                        }
                        (_, digits, count) => {
                            frame.edit(x, statement.outputs[0], |nat| nat.append(digits, count));
                            continue;
                        }
                    }
                }
                (Op::Drop, &[x, count]) => match (frame.as_word(x), frame.word(count)) {
                    (Some(x), count) => word::drop(x, count),
                    (None, count) => {
                        frame.edit(x, statement.outputs[0], |nat| nat.drop(count));
                        continue;
                    }
                },
                (Op::Low, &[x, count]) => frame.read(x, frame.word(count), word::low, Nat::low),
                (Op::Digit(place), &[x]) => frame.read(x, (*place).into(), word::digit, Nat::digit),
                (Op::Exceeds(length), &[x]) => frame.read(x, (*length).into(), word::exceeds, Nat::exceeds),
                (Op::Window(length), &[x]) => frame.read(x, (*length).into(), word::window, Nat::window),
                (Op::Equals, &[x, y]) => match (frame.as_word(x), frame.as_word(y)) {
                    (None, None) => (frame.take(x) == frame.take(y)).into(),
                    (x, y) => (x == y).into(),
                },
                (Op::Word(Word::Select), &[condition, x, y]) => {
                    word::select(frame.word(condition), frame.word(x), frame.word(y))
                }
                (Op::Word(op), &[x]) => op.evaluate(&[frame.word(x)]),
                (Op::Word(op), &[x, y]) => op.evaluate(&[frame.word(x), frame.word(y)]),
                _ => {
                    self.compound(statement, frame)?;
                    continue;
                }
            };
            frame.set_word(statement.outputs[0], word);
        }
        Ok(())
    }

    #[inline(never)]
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
            if stride == 1
                && subject.bits() <= H::ROUNDS_BETWEEN_REPORTS
                && kernel::run(self.program, body, &subject, frame)
            {
                return self.host.progress(subject.bits(), frame);
            }
            for (word, length) in subject.words() {
                for (digits, count) in word::pieces(word, length, stride) {
                    frame.set_word(piece[0], digits);
                    frame.set_word(piece[1], count);
                    self.run(&body.statements, frame)?;
                    frame.pass(&body.results, state);
                }
                self.host.progress(length, frame)?;
            }
            Ok(())
        })?;
        Ok(state.iter().map(|var| frame.take(Operand::Last(*var))).collect())
    }
}

fn stack(cell: Cell) -> Stack {
    if let Cell::Stack(stack) = cell { stack } else { Stack::EMPTY }
}
