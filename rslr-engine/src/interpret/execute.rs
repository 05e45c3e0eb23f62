//! The interpreter's loop, and the instructions that are short enough to be a part of it.

use std::mem;
use std::ops::Range;

use rslr_runtime::{Coins, Nat, nat, word};

use super::instruction::{Instruction, Opcode, Register, Routine};
use super::words::{self, Words, on_words};
use super::{Cell, Frame, Interpreter, View};
use crate::metering::meter::Run;

/// The work of a draw below a word, besides that of its instruction.
const DRAW: usize = 8;
/// The work of making a number a word longer.
const NEW_WORD: usize = 12;

impl<'c> Interpreter<'_, 'c, '_> {
    /// Runs these instructions of the `routine`. No jump may leave them, other than to their end.
    pub fn run(&mut self, routine: &Routine, range: Range<usize>, frame: &mut Frame) -> Run<()> {
        let (instructions, mut next) = (&routine.instructions[..range.end], range.start);
        let mut frame = frame.view();
        while let Some(instruction) = instructions.get(next) {
            next = self.step::<true>(routine, instruction, next + 1, &mut frame)?;
        }
        Ok(())
    }

    /// Runs one instruction, and gives the index of the one to run next: `next`, unless it jumps. With `LEAPS`, it may
    /// run a whole loop at once.
    #[inline(always)]
    pub fn step<const LEAPS: bool>(
        &mut self,
        routine: &Routine,
        instruction: &Instruction,
        next: usize,
        frame: &mut View<'_>,
    ) -> Run<usize> {
        // Each arm reads only the operands that it has.
        macro_rules! input {
            ($index:literal) => {
                instruction.inputs[$index]
            };
        }
        macro_rules! to_word {
            ($function:expr, $($index:literal)*) => {{
                let result = $function($(frame.word(input!($index))),*);
                frame.words[instruction.output.word_index()] = result;
            }};
        }
        macro_rules! on_cell {
            ($function:path) => {
                to_word!(
                    |count| frame.look(input!(0), |number| $function(number, count)),
                    1
                )
            };
        }
        on_words!(frame.words, routine, instruction, {
            Opcode::Coins => to_word!(|count| self.coins().take(count), 0),
            Opcode::Uniform => {
                self.meter.count(DRAW);
                to_word!(|range| self.coins().uniform_word(range), 0)
            }
            Opcode::CellLow => on_cell!(nat::low),
            Opcode::CellDigit => on_cell!(nat::digit),
            Opcode::CellExceeds => on_cell!(nat::exceeds),
            Opcode::CellWindow => on_cell!(nat::window),
            Opcode::CellEqual => {
                to_word!(|key| u64::from(frame.as_word(input!(0)) == Some(key)), 1)
            }
            Opcode::CellAppend => {
                let (digits, count) = (frame.word(input!(1)), frame.word(input!(2)));
                self.append(frame.cell(input!(0)), digits, count);
            }
            Opcode::CellDrop => {
                let count = frame.word(input!(1));
                drop_digits(frame.cell(input!(0)), count);
            }
            Opcode::Assign => match frame.as_word(input!(0)) {
                Some(word) => frame.set_word(instruction.output, word),
                None => assign(instruction.output, input!(0), frame.lend()),
            },
            Opcode::Length => {
                let length = frame.look(input!(0), Nat::bits);
                frame.set_word(instruction.output, length);
            }
            Opcode::Arithmetic(op) => {
                let words = frame.as_word(input!(0)).zip(frame.as_word(input!(1)));
                match words.and_then(|(x, y)| op.apply_to_words(x, y)) {
                    Some(word) => {
                        self.meter.count(op.work_on_words());
                        frame.set_word(instruction.output, word);
                    }
                    None => self.arithmetic(op, instruction, frame.lend())?,
                }
            }
            Opcode::Item => self.item(instruction, frame.lend())?,
            Opcode::SetItem => self.set_item(instruction, frame.lend())?,
            Opcode::LongUniform => self.uniform(instruction, frame.lend())?,
            Opcode::CellDropAny => self.drop_any(instruction, frame.lend()),
            Opcode::Save => self.save(instruction, frame.lend()),
            Opcode::Restore => self.restore(instruction, frame.lend()),
            Opcode::Numeral(id) => self.numeral(id, instruction.output, frame.lend()),
            Opcode::Matches(id) => self.matches(id, instruction, frame.lend())?,
            Opcode::Invoke(function, site) => {
                self.invoke(Some(function), &routine.sites[site as usize], frame.lend())?;
            }
            Opcode::Call(site) => self.invoke(None, &routine.sites[site as usize], frame.lend())?,
            Opcode::Close(function, site) => {
                self.close(function, &routine.sites[site as usize], frame.lend());
            }
            Opcode::Jump { target, work } => {
                self.meter.count(work as usize);
                return Ok(target as usize);
            }
            Opcode::Branch { target, work } => {
                if frame.word(input!(0)) != frame.word(input!(1)) {
                    self.meter.count(work as usize);
                    return Ok(target as usize);
                }
            }
            Opcode::Switch(switch) => {
                return Ok(routine.switches[switch as usize].target(frame.word(input!(0))));
            }
            Opcode::Enter {
                target,
                reads_digits,
            } => {
                if reads_digits {
                    enter(instruction.inputs, frame.lend());
                } else {
                    frame.words[input!(0).word_index()] = frame.look(input!(3), Nat::bits);
                }
                return Ok(target as usize);
            }
            Opcode::Repeat { target, work, is_on_words: true } if LEAPS && frame.words.len() == words::WINDOW => {
                let body = &routine.instructions[target as usize..next - 1];
                self.leap(routine, body, input!(0), work, frame.words)?;
            }
            Opcode::Repeat { target, work, .. } => {
                let left = frame.words.at(input!(0));
                if *left > 0 {
                    *left -= 1;
                    self.meter.progress.steps += 1;
                    self.meter.spend(work as usize)?;
                    return Ok(target as usize);
                }
            }
            Opcode::Round {
                target,
                work,
                stride,
                reads_digits,
                has_steps,
            } => {
                let mut left = frame.word(input!(0));
                if left == 0 {
                    if !reads_digits || frame.word(input!(2)) == 0 {
                        return Ok(next);
                    }
                    left = next_word(instruction.inputs, frame.lend());
                }
                let length = left.min(stride.into());
                frame.words[input!(0).word_index()] = left - length;
                frame.words[instruction.output.word_index()] = length;
                if reads_digits {
                    let digits = frame.word(input!(1));
                    frame.words[input!(3).word_index()] = digits >> (64 - length);
                    frame.words[input!(1).word_index()] = digits << (length & 63);
                }
                self.meter.progress.steps += length * u64::from(has_steps);
                self.meter.spend(work as usize)?;
                return Ok(target as usize);
            }
        });
        Ok(next)
    }

    /// Runs the rounds that are `left` of a loop on words, and looks at the limits after every few.
    #[inline(always)]
    fn leap(
        &mut self,
        routine: &Routine,
        body: &[Instruction],
        left: Register,
        work: u32,
        words: &mut [u64],
    ) -> Run<()> {
        let words: &mut [u64; words::WINDOW] = words.try_into().expect("the frame is a window");
        for rounds in word::lengths(mem::take(words.at(left)), 64) {
            self.meter.progress.steps += rounds;
            self.meter.spend(rounds as usize * work as usize)?;
            words::repeat(routine, body, rounds, words);
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn coins(&mut self) -> &mut Coins<'c> {
        self.coins.as_mut().expect("a run has coins")
    }

    #[inline(always)]
    fn append(&mut self, cell: &mut Cell, digits: u64, count: u64) {
        match cell {
            Cell::Word(word) if count <= word.leading_zeros().into() => {
                *word = word::append(*word, digits, count);
            }
            Cell::Long(number) => {
                if !nat::append_to_top(number, digits, count) {
                    self.append_slowly(cell, digits, count);
                }
            }
            _ => self.append_slowly(cell, digits, count),
        }
    }

    #[inline(never)]
    fn append_slowly(&mut self, cell: &mut Cell, digits: u64, count: u64) {
        self.meter.count(NEW_WORD);
        let number = mem::replace(cell, Cell::ZERO).into_nat();
        *cell = Cell::number(nat::append_on(&self.meter.ledger.0, number, digits, count));
    }
}

#[inline(always)]
fn drop_digits(cell: &mut Cell, count: u64) {
    #[inline(never)]
    fn slowly(cell: &mut Cell, count: u64) {
        let number = mem::replace(cell, Cell::ZERO).into_nat();
        *cell = Cell::number(nat::drop_many(number, count));
    }
    match cell {
        Cell::Word(word) => *word = word::drop(*word, count),
        Cell::Long(number) => {
            if !nat::drop_from_top(number, count) {
                slowly(cell, count);
            }
        }
        Cell::Record(_) => unreachable!("this register holds a number"),
    }
}

#[inline(never)]
fn assign(target: Register, source: Register, mut frame: View<'_>) {
    let cell = frame.take(source);
    *frame.cell(target) = cell;
}

/// Starts a loop that reads the digits of its `subject`. It has `left` of them at the high end of `digits`, and so
/// many more `words` on the frame's stack.
#[inline(never)]
fn enter([left, digits, words, subject]: [Register; 4], mut frame: View<'_>) {
    let (start, capacity) = (frame.digits.len(), frame.digits.capacity());
    let (first, length) = match frame.get(subject) {
        Cell::Word(word) => (word, word::length(word)),
        long => {
            frame.digits.extend(nat::words(&long.into_nat()));
            frame.digits[start..].reverse();
            let added = frame.digits.capacity() - capacity;
            frame.charge.add(added * size_of::<(u64, u64)>());
            frame.charge.ledger.add_work(frame.digits.len() - start);
            frame.digits.pop().expect("a long number has words")
        }
    };
    frame.set_word(left, length);
    frame.set_word(digits, first << ((64 - length) & 63));
    frame.set_word(words, (frame.digits.len() - start) as u64);
}

/// Goes on to the next word of a loop's subject, and gives its length.
#[inline(never)]
fn next_word([_, digits, words, _]: [Register; 4], mut frame: View<'_>) -> u64 {
    let (word, length) = frame.digits.pop().expect("the loop has counted its words");
    frame.set_word(digits, word << (64 - length));
    frame.set_word(words, frame.word(words) - 1);
    length
}
