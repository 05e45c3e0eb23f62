//! The instructions that may allocate, or go through a long number. Each is paid for before it starts.

use std::mem;

use rslr_core::ir::{Arithmetic, FunctionId, NumeralId, Op};
use rslr_core::language::primitive::price;
use rslr_runtime::{Nat, nat, word};

use super::instruction::{Instruction, Register, Site};
use super::{Cell, Interpreter, Runnable, View};
use crate::metering::meter::{Meter, Run, units};

/// The work of these instructions, besides their prices.
const ITEM: usize = 8;
const SHORT_ARITHMETIC: usize = 25;
const LONG_ARITHMETIC: usize = 70;
const ALLOCATION: usize = 30;

/// Setting an item copies at most the array, which up to this many digits is within the work of the instruction.
const SHORT_ARRAY: u64 = 1 << 10;

/// The result of a statement that only computes one number, on these `inputs`.
pub(crate) fn evaluate(
    runnable: &Runnable,
    op: &Op,
    inputs: impl Iterator<Item = Cell>,
    meter: &mut Meter<'_>,
) -> Run<Cell> {
    let mut numbers = [const { Nat::ZERO }; 4];
    for (number, input) in numbers.iter_mut().zip(inputs) {
        *number = input.into_nat();
    }
    let [x, y, z] = [0, 1, 2].map(|index| nat::to_word(&numbers[index]));
    let ([y, z], number) = ([y, z].map(Option::unwrap_or_default), &mut numbers[0]);
    Ok(match *op {
        Op::Arithmetic(op) => compute(op, numbers, meter)?,
        Op::Numeral(id) => Cell::Long(runnable.numeral(id).clone()),
        Op::Matches(id) => Cell::Word(nat::matches(number, runnable.numeral(id)).into()),
        Op::Append => Cell::number(nat::append_on(&meter.ledger.0, mem::take(number), y, z)),
        Op::Drop => Cell::number(nat::drop(mem::take(number), y)),
        Op::Low => Cell::Word(nat::low(number, y)),
        Op::Digit(place) => Cell::Word(nat::digit(number, place.into())),
        Op::Exceeds(length) => Cell::Word(nat::exceeds(number, length.into())),
        Op::Window(length) => Cell::Word(nat::window(number, length.into())),
        Op::Equals => Cell::Word((x == Some(y)).into()),
        _ => {
            let op = op.on_words().expect("any other operation is on words");
            Cell::Word(op.apply([x.unwrap_or_default(), y, z]))
        }
    })
}

fn compute(op: Arithmetic, mut numbers: [Nat; 4], meter: &mut Meter<'_>) -> Run<Cell> {
    if matches!(op, Arithmetic::Shl | Arithmetic::PowMod)
        || numbers.iter().any(|number| nat::to_word(number).is_none())
    {
        meter.count(LONG_ARITHMETIC);
        meter.afford(op.price(&numbers))?;
    } else {
        meter.count(SHORT_ARITHMETIC.max(op.work_on_words()));
    }
    Ok(kept(op.apply(&mut numbers), meter))
}

/// A number that an operation has just made, with its memory counted.
#[inline]
fn kept(mut number: Nat, meter: &Meter<'_>) -> Cell {
    nat::charge(&meter.ledger.0, &mut number);
    Cell::number(number)
}

impl Interpreter<'_, '_, '_> {
    #[inline(never)]
    pub(super) fn arithmetic(
        &mut self,
        op: Arithmetic,
        instruction: &Instruction,
        mut frame: View<'_>,
    ) -> Run<()> {
        let words = instruction.inputs.map(|input| frame.as_word(input));
        let result = match (op, words) {
            (Arithmetic::MulAddRem, [Some(a), Some(b), Some(c), Some(m)]) => {
                self.meter.count(ITEM);
                Cell::Word(word::mul_add_rem(a, b, c, m))
            }
            _ => {
                let numbers = instruction.inputs.map(|input| frame.take(input).into_nat());
                compute(op, numbers, self.meter)?
            }
        };
        frame.set(instruction.output, result);
        Ok(())
    }

    /// Reads an item where the array lies, since to copy a long number takes an atomic operation.
    #[inline(never)]
    pub(super) fn item(&mut self, instruction: &Instruction, mut frame: View<'_>) -> Run<()> {
        let [array, width, index, _] = instruction.inputs;
        let [width, index] = [frame.word(width), frame.as_word(index).unwrap_or(u64::MAX)];
        let (item, skipped) = frame.look(array, |array| {
            let skipped = (array.bits() > SHORT_ARRAY).then(|| {
                let [width, index] = [width, index].map(nat::from_result);
                price::skipping(array, nat::shape::digits_from_item(array, &width, &index))
            });
            (nat::word_item(array, width, index), skipped)
        });
        frame.set_word(instruction.output, item);
        self.meter.spend(ITEM + units(skipped.unwrap_or(0)))
    }

    #[inline(never)]
    pub(super) fn set_item(&mut self, instruction: &Instruction, mut frame: View<'_>) -> Run<()> {
        let [array, width, index, value] = instruction.inputs;
        let [width, index] = [frame.word(width), frame.as_word(index).unwrap_or(u64::MAX)];
        let value = frame.look(value, |value| nat::low(value, 64));
        self.meter.count(2 * ITEM);
        match frame.cell(array) {
            Cell::Long(array) if array.bits() <= SHORT_ARRAY => {
                nat::set_word_item(array, width, index, value);
                nat::charge(&self.meter.ledger.0, array);
            }
            Cell::Word(word) => {
                let mut array = nat::from_result(*word);
                nat::set_word_item(&mut array, width, index, value);
                *word = nat::low(&array, 64);
            }
            cell => {
                let [width, index, value] = [width, index, value].map(nat::from_result);
                let numbers = [
                    mem::replace(cell, Cell::ZERO).into_nat(),
                    width,
                    index,
                    value,
                ];
                *cell = compute(Arithmetic::SetItem, numbers, self.meter)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn uniform(&mut self, instruction: &Instruction, mut frame: View<'_>) -> Run<()> {
        if let Some(range) = frame.as_word(instruction.inputs[0]) {
            self.meter.count(ITEM);
            frame.set_word(instruction.output, self.coins().uniform_word(range));
            return Ok(());
        }
        let range = frame.take(instruction.inputs[0]).into_nat();
        self.meter.afford(price::draw(&range))?;
        let drawn = self.coins().uniform(&range);
        frame.set(instruction.output, kept(drawn, self.meter));
        Ok(())
    }

    #[inline(never)]
    pub(super) fn drop_any(&mut self, instruction: &Instruction, mut frame: View<'_>) {
        let count = frame.word(instruction.inputs[1]);
        let cell = frame.cell(instruction.inputs[0]);
        let number = mem::replace(cell, Cell::ZERO).into_nat();
        self.meter
            .count(ITEM + units(price::skipping(&number, count)));
        *cell = Cell::number(nat::drop_any(number, count));
    }

    #[inline(never)]
    pub(super) fn save(&mut self, instruction: &Instruction, mut frame: View<'_>) {
        self.meter.count(ALLOCATION);
        let number = frame.take(instruction.inputs[1]);
        let stack = frame.cell(instruction.inputs[0]);
        stack.edit_stack(&self.meter.ledger, |cells| cells.push(number));
    }

    #[inline(never)]
    pub(super) fn restore(&mut self, instruction: &Instruction, mut frame: View<'_>) {
        self.meter.count(ALLOCATION);
        let stack = frame.cell(instruction.inputs[0]);
        let top = stack
            .edit_stack(&self.meter.ledger, Vec::pop)
            .expect("the loop that restores is as long as the one that saved");
        frame.set(instruction.output, top);
    }

    #[inline(never)]
    pub(super) fn numeral(&mut self, id: NumeralId, output: Register, mut frame: View<'_>) {
        self.meter.count(ITEM);
        frame.set(output, Cell::Long(self.runnable.numeral(id).clone()));
    }

    #[inline(never)]
    pub(super) fn matches(
        &mut self,
        id: NumeralId,
        instruction: &Instruction,
        mut frame: View<'_>,
    ) -> Run<()> {
        let numeral = self.runnable.numeral(id);
        let matches = frame.look(instruction.inputs[0], |number| {
            nat::matches(number, numeral)
        });
        frame.set_word(instruction.output, matches.into());
        self.meter.settle(ITEM)
    }

    #[inline(never)]
    pub(super) fn close(&mut self, function: FunctionId, site: &Site, mut frame: View<'_>) {
        self.meter.count(4 * ALLOCATION + 3 * site.inputs.len());
        let closure = Cell::closure(function, frame.take_all(&site.inputs), &self.meter.ledger);
        frame.set(site.outputs[0], closure);
    }
}
