//! Runs the intermediate form directly: for programs that are loaded at run time, and for the stretches of an exact
//! distribution in which no coin is tossed.

mod cell;
mod frame;
mod kernel;

use rslr_core::ir::{
    self, Arithmetic, Block, FunctionId, Loop, NumeralId, Op, Operand, Statement, Var, taken,
};
use rslr_core::language::primitive::price;
use rslr_runtime::{Coins, Nat, nat, word};

pub(crate) use self::cell::Cell;
pub(crate) use self::frame::Frame;
use crate::metering::meter::{Meter, Metered, Run, units};

/// The work of the interpreter's parts, in the units of [`Limits::work`](crate::Limits::work).
const STATEMENT: usize = 4;
const OPERAND: usize = 3;
const LONG_EDIT: usize = 8;
const DRAW: usize = 10;
const SHORT_ARITHMETIC: usize = 25;
const LONG_ARITHMETIC: usize = 70;
const ALLOCATION: usize = 30;

/// The intermediate form, with its numerals as they run.
pub(crate) struct Runnable {
    pub code: ir::Code,
    numerals: Vec<Nat>,
}

impl Runnable {
    pub fn new(code: ir::Code) -> Runnable {
        Runnable {
            numerals: code
                .numerals
                .iter()
                .map(|numeral| Nat::from(&**numeral))
                .collect(),
            code,
        }
    }

    pub fn numeral(&self, id: NumeralId) -> &Nat {
        &self.numerals[id.index()]
    }
}

pub(crate) struct Interpreter<'a, 'c, 'w> {
    pub runnable: &'a Runnable,
    /// The source of coins. A distribution has none, since it interprets only statements that toss no coin.
    pub coins: Option<&'a mut Coins<'c>>,
    pub meter: &'a mut Meter<'w>,
}

impl<'w> Metered<'w> for Interpreter<'_, '_, 'w> {
    fn meter(&mut self) -> &mut Meter<'w> {
        self.meter
    }
}

impl Interpreter<'_, '_, '_> {
    pub fn call(&mut self, function: FunctionId, arguments: Vec<Cell>) -> Run<Vec<Cell>> {
        let function = &self.runnable.code.functions[function];
        self.meter.progress.steps += 1;
        self.meter
            .spend(3 * ALLOCATION + OPERAND * (function.vars.len() + function.results.len()))?;
        let mut frame = Frame::new(function, self.meter);
        frame.set_all(&function.body.parameters, arguments);
        self.deeper(|this| this.run(&function.body.statements, &mut frame))?;
        Ok(frame.take_all(&function.body.results))
    }

    pub fn run(&mut self, statements: &[Statement], frame: &mut Frame) -> Run<()> {
        self.meter.spend(STATEMENT * (1 + statements.len()))?;
        for statement in statements {
            // Words are the common case, and never go through a `Cell`.
            let word = match (&statement.op, statement.inputs.as_slice()) {
                (Op::Coins, &[count]) => self
                    .coins
                    .as_mut()
                    .expect("a run has coins")
                    .take(frame.word(count)),
                (Op::Append, &[x, digits, count]) => {
                    match (frame.as_word(x), frame.word(digits), frame.word(count)) {
                        (Some(x), digits, count) if count <= x.leading_zeros().into() => {
                            word::append(x, digits, count)
                        }
                        (_, digits, count) => {
                            self.meter.count(LONG_EDIT);
                            frame.edit(x, statement.outputs[0], |nat| {
                                nat::append_on(&self.meter.ledger.0, nat, digits, count)
                            });
                            continue;
                        }
                    }
                }
                (Op::Drop, &[x, count]) => match (frame.as_word(x), frame.word(count)) {
                    (Some(x), count) => word::drop(x, count),
                    (None, count) => {
                        self.meter.count(LONG_EDIT);
                        frame.edit(x, statement.outputs[0], |nat| nat::drop(nat, count));
                        continue;
                    }
                },
                (Op::Uniform, &[n]) if frame.as_word(n).is_some() => {
                    self.meter.count(DRAW);
                    self.coins
                        .as_mut()
                        .expect("a run has coins")
                        .uniform_word(frame.word(n))
                }
                (Op::Arithmetic(op), inputs) => {
                    let words = || frame.as_word(inputs[0]).zip(frame.as_word(*inputs.get(1)?));
                    let Some(word) = words().and_then(|(x, y)| op.apply_to_words(x, y)) else {
                        self.arithmetic(*op, inputs, statement.outputs[0], frame)?;
                        continue;
                    };
                    self.meter.count(op.work_on_words());
                    word
                }
                (Op::Low, &[x, count]) => frame.read(x, frame.word(count), word::low, nat::low),
                (Op::Digit(place), &[x]) => frame.read(x, (*place).into(), word::digit, nat::digit),
                (Op::Exceeds(length), &[x]) => {
                    frame.read(x, (*length).into(), word::exceeds, nat::exceeds)
                }
                (Op::Window(length), &[x]) => {
                    frame.read(x, (*length).into(), word::window, nat::window)
                }
                (Op::Equals, &[x, y]) => (frame.as_word(x) == frame.as_word(y)).into(),
                (op @ Op::Word(_), &[x]) => on_words(op, [frame.word(x), 0, 0]),
                (op @ Op::Word(_), &[x, y]) => on_words(op, [frame.word(x), frame.word(y), 0]),
                (op @ Op::Word(_), &[x, y, z]) => {
                    on_words(op, [frame.word(x), frame.word(y), frame.word(z)])
                }
                _ => {
                    self.compound(statement, frame)?;
                    continue;
                }
            };
            frame.set_word(statement.outputs[0], word);
        }
        Ok(())
    }

    /// Runs an arithmetic operation. The operation is paid for before it starts, since it cannot be interrupted.
    #[inline(never)]
    fn arithmetic(
        &mut self,
        op: Arithmetic,
        inputs: &[Operand],
        output: Var,
        frame: &mut Frame,
    ) -> Run<()> {
        let mut numbers = [const { Nat::ZERO }; 4];
        numbers
            .iter_mut()
            .zip(inputs)
            .for_each(|(number, input)| *number = frame.take(*input).into_nat());
        if matches!(op, Arithmetic::Shl | Arithmetic::PowMod)
            || numbers.iter().any(|number| number.bits() > 64)
        {
            self.meter.count(LONG_ARITHMETIC);
            self.meter.afford(op.price(&numbers))?;
        } else {
            self.meter.count(SHORT_ARITHMETIC);
        }
        frame.set_all(&[output], [self.kept(op.apply(&mut numbers))]);
        Ok(())
    }

    /// A number that an operation has just made, with its memory counted.
    #[inline]
    fn kept(&self, mut number: Nat) -> Cell {
        nat::charge(&self.meter.ledger.0, &mut number);
        Cell::number(number)
    }

    #[inline(never)]
    fn compound(&mut self, statement: &Statement, frame: &mut Frame) -> Run<()> {
        let Statement {
            op,
            inputs,
            blocks,
            outputs,
            ..
        } = statement;
        self.meter
            .count(STATEMENT + OPERAND * (inputs.len() + outputs.len()));
        let ledger = &self.meter.ledger;
        let results = match op {
            Op::Branch(keys) => {
                let index = taken(keys, frame.word(inputs[0]));
                self.meter.count(index);
                self.nested(&blocks[index], frame)?;
                frame.pass(&blocks[index].results, outputs);
                return Ok(());
            }
            Op::Loop(_) => self.repeat(statement.as_loop().expect("it is one"), frame)?,
            Op::DropAny => {
                let (number, count) = (frame.take(inputs[0]).into_nat(), frame.word(inputs[1]));
                self.meter.count(units(price::skipping(&number, count)));
                vec![Cell::number(nat::drop_any(number, count))]
            }
            Op::Uniform => {
                let n = frame.take(inputs[0]).into_nat();
                self.meter.afford(price::draw(&n))?;
                let drawn = self.coins.as_mut().expect("a run has coins").uniform(&n);
                vec![self.kept(drawn)]
            }
            Op::Invoke(function) => self.call(*function, frame.take_all(inputs))?,
            Op::Call => {
                let (function, mut arguments) = frame.take(inputs[0]).into_call();
                arguments.extend(inputs[1..].iter().map(|input| frame.take(*input)));
                self.call(function, arguments)?
            }
            Op::Close(function) => vec![Cell::closure(*function, frame.take_all(inputs), ledger)],
            Op::Numeral(index) => vec![Cell::Long(self.runnable.numeral(*index).clone())],
            Op::Matches(index) => {
                let number = inputs[0].var().map(|var| frame.get(var));
                let matches = matches!(number, Some(Cell::Long(nat)) if nat::matches(nat, self.runnable.numeral(*index)));
                frame.set_word(outputs[0], matches.into());
                return self.meter.settle(0);
            }
            Op::Save => {
                let (mut stack, number) = (frame.take(inputs[0]), frame.take(inputs[1]));
                stack.edit_stack(ledger, |cells| cells.push(number));
                vec![stack]
            }
            Op::Restore => {
                let mut stack = frame.take(inputs[0]);
                let top = stack
                    .edit_stack(ledger, Vec::pop)
                    .expect("the loop that restores is as long as the one that saved");
                vec![stack, top]
            }
            Op::Coins
            | Op::Append
            | Op::Drop
            | Op::Low
            | Op::Digit(_)
            | Op::Exceeds(_)
            | Op::Window(_)
            | Op::Equals
            | Op::Word(_)
            | Op::Arithmetic(_) => unreachable!("`run` does these"),
            Op::Lambda | Op::Chance => {
                unreachable!("no lambda is left, and the exact engines take a chance themselves")
            }
        };
        self.meter.count(if let Op::Close(_) = op {
            4 * ALLOCATION
        } else {
            ALLOCATION
        });
        frame.set_all(outputs, results);
        Ok(())
    }

    #[inline]
    fn nested(&mut self, block: &Block, frame: &mut Frame) -> Run<()> {
        if has_blocks(block) {
            self.deeper(|this| this.run(&block.statements, frame))
        } else {
            self.run(&block.statements, frame)
        }
    }

    fn repeat(&mut self, repeat: Loop<'_>, frame: &mut Frame) -> Run<Vec<Cell>> {
        let Loop {
            stride,
            current: state,
            body,
            ..
        } = repeat;
        let subject = frame.take(repeat.subject).into_nat();
        frame.pass(repeat.first, state);
        self.deeper(|this| {
            if subject.is_zero()
                || stride == 1
                    && kernel::run(&this.runnable.code, repeat, &subject, frame, this.meter)?
            {
                return Ok(());
            }
            // A loop over batches leaves its rounds to the loop inside it.
            let has_own_rounds = stride == 1 || !has_blocks(body);
            for (word, length) in nat::words(&subject) {
                for (digits, count) in word::pieces(word, length, stride.into()) {
                    frame.set_word(repeat.piece, digits);
                    frame.set_word(repeat.length, count);
                    this.meter.count(OPERAND * state.len());
                    this.run(&body.statements, frame)?;
                    frame.pass(repeat.next, state);
                }
                this.meter.progress.steps += if has_own_rounds { length } else { 0 };
            }
            Ok(())
        })?;
        Ok(state
            .iter()
            .map(|var| frame.take(Operand::Last(*var)))
            .collect())
    }
}

fn has_blocks(block: &Block) -> bool {
    block
        .statements
        .iter()
        .any(|statement| !statement.blocks.is_empty())
}

#[inline(always)]
fn on_words(op: &Op, inputs: [u64; 3]) -> u64 {
    op.on_words().expect("the operation is pure").apply(inputs)
}
