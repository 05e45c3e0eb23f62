//! Primitives, and what is done at once where their operands are numerals.

use num_bigint::BigUint;
use rslr_runtime::{Nat, nat};

use super::numerals::Numeral;
use super::{Lowered, Lowering};
use crate::ir::{Arithmetic, Kind, Op, Operand, Word};
use crate::language::primitive::{self, Primitive};
use crate::support::budget;
use crate::tree::{ExprId, Frame, Operation};

const ZERO: Operand = Operand::Word(0);

/// The longest numeral that is looked into, in digits, and the most work that is done on it ahead of a run.
const KNOWN_DIGITS: u64 = 1 << 15;
const KNOWN_WORK: u64 = 2000;
/// The most items of an array that becomes a table.
const TABLE_ITEMS: u64 = 1024;

impl Lowering<'_, '_> {
    pub(super) fn primitive(&mut self, operation: &Operation, frame: Frame) -> Lowered<Operand> {
        if let (Primitive::Rem, &[dividend, modulus]) =
            (operation.primitive, &operation.operands[..])
            && let Some([a, b, c]) = self.product_and_addend(dividend, frame)?
        {
            let modulus = self.number(modulus, frame)?;
            return Ok(self.product_modulo([a, b, c], modulus));
        }
        let operands = operation
            .operands
            .iter()
            .map(|&operand| self.number(operand, frame));
        let operands: Vec<Operand> = operands.collect::<Lowered<_>>()?;
        let (first, last) = (operands[0], operands[operands.len() - 1]);
        Ok(match operation.primitive.lowering() {
            primitive::Lowering::Call(Arithmetic::Rem) => self.remainder(first, last),
            primitive::Lowering::Call(op) => self.compute(op, &operands),
            primitive::Lowering::Negated(test) => self.unless(test, [first, last]),
            primitive::Lowering::Swapped(test) => self.compute(test, &[last, first]),
            primitive::Lowering::NegatedAndSwapped(test) => self.unless(test, [last, first]),
            primitive::Lowering::OnArray(op) => self.on_array(op, operands),
            primitive::Lowering::Draw => self.builder.emit(Op::Uniform, &operands),
        })
    }

    pub(super) fn numeral(&mut self, numeral: Numeral) -> Operand {
        match numeral {
            Numeral::Word(word) => Operand::Word(word),
            Numeral::Long(index) => {
                let operand =
                    self.builder
                        .statement(Op::Numeral(index), Vec::new(), Vec::new(), [Kind::Nat])[0];
                self.long_numerals.insert(operand, index);
                operand
            }
        }
    }

    fn number(&mut self, expr: ExprId, frame: Frame) -> Lowered<Operand> {
        Ok(self.run(expr, frame)?.data().number())
    }

    /// The value of `operand`, if it is a numeral that is not too long.
    fn known(&self, operand: Operand) -> Option<Nat> {
        if let Operand::Word(word) = operand {
            return Some(word.into());
        }
        let value = Some(self.numerals.get(*self.long_numerals.get(&operand)?))
            .filter(|value| value.bits() <= KNOWN_DIGITS)?;
        budget::count(100 + value.bits() as usize / 16);
        Some(value.into())
    }

    fn compute(&mut self, op: Arithmetic, inputs: &[Operand]) -> Operand {
        let mut known = [const { Nat::ZERO }; 4];
        let all_known = known
            .iter_mut()
            .zip(inputs)
            .all(|(value, input)| self.known(*input).map(|found| *value = found).is_some());
        let work = op.price(&known).work;
        if !all_known || work > KNOWN_WORK {
            return self.builder.arithmetic(op, inputs);
        }
        budget::count(4 * work as usize);
        let numeral = self.numerals.intern_new(op.apply(&mut known).into());
        self.numeral(numeral)
    }

    fn unless(&mut self, test: Arithmetic, inputs: [Operand; 2]) -> Operand {
        let holds = self.compute(test, &inputs);
        self.builder.not(holds)
    }

    /// The mask that does what `% modulus` does, if that is a power of two.
    fn mask_for(&mut self, modulus: Operand) -> Option<Operand> {
        let modulus = BigUint::from(self.known(modulus)?);
        let mask = (modulus.count_ones() == 1).then(|| self.numerals.intern_new(modulus - 1_u8))?;
        Some(self.numeral(mask))
    }

    fn remainder(&mut self, dividend: Operand, modulus: Operand) -> Operand {
        match self.mask_for(modulus) {
            Some(mask) => self.compute(Arithmetic::And, &[dividend, mask]),
            None => self.compute(Arithmetic::Rem, &[dividend, modulus]),
        }
    }

    /// Runs the operands of `a * b`, `a * b + c` or `c + a * b`, if `expr` is one of those.
    fn product_and_addend(&mut self, expr: ExprId, frame: Frame) -> Lowered<Option<[Operand; 3]>> {
        let module = self.module;
        let terms = module[expr]
            .as_operation(Primitive::Add)
            .map_or(std::slice::from_ref(&expr), |sum| &sum.operands);
        let Some(product) = terms
            .iter()
            .position(|&term| module[term].as_operation(Primitive::Mul).is_some())
        else {
            return Ok(None);
        };
        let mut parts = [ZERO; 3];
        for (index, &term) in terms.iter().enumerate() {
            match module[term]
                .as_operation(Primitive::Mul)
                .filter(|_| index == product)
            {
                Some(factors) => {
                    parts[0] = self.number(factors.operands[0], frame)?;
                    parts[1] = self.number(factors.operands[1], frame)?;
                }
                None => parts[2] = self.number(term, frame)?,
            }
        }
        Ok(Some(parts))
    }

    /// `(a · b + c) mod modulus` in one step, so that a product of two words needs no room of its own.
    fn product_modulo(&mut self, [a, b, c]: [Operand; 3], modulus: Operand) -> Operand {
        let Some(mask) = self.mask_for(modulus) else {
            return self.compute(Arithmetic::MulAddRem, &[a, b, c, modulus]);
        };
        let product = self.compute(Arithmetic::Mul, &[a, b]);
        let sum = self.compute(Arithmetic::Add, &[product, c]);
        self.compute(Arithmetic::And, &[sum, mask])
    }

    /// The `operands` start with a ruler and an array, and the operation's inputs with that array and a width.
    fn on_array(&mut self, op: Arithmetic, mut operands: Vec<Operand>) -> Operand {
        (operands[0], operands[1]) = (
            operands[1],
            self.compute(Arithmetic::Length, &operands[..1]),
        );
        match (op, &operands[..]) {
            (
                Arithmetic::Item,
                &[
                    array,
                    width @ Operand::Word(1..=64),
                    index @ Operand::Var(_),
                ],
            ) => self.look_up(array, width, index),
            _ => None,
        }
        .unwrap_or_else(|| self.compute(op, &operands))
    }

    /// An item of an array that is a numeral, from a table.
    fn look_up(&mut self, array: Operand, width: Operand, index: Operand) -> Option<Operand> {
        let (array, width) = (self.known(array)?, self.known(width)?);
        let items = Some(array.bits().saturating_sub(1) / nat::to_word(&width)?)
            .filter(|items| *items <= TABLE_ITEMS)?;
        budget::count(100 * items as usize);
        let item = |index: u64| nat::low(&nat::item(&array, &width, &index.into()), 64);
        let table = (0..items.next_power_of_two()).map(item).collect();
        let last_word = self.builder.emit(Op::Low, &[index, Operand::Word(64)]);
        let item = self.builder.word(Word::Lookup(table), &[last_word]);
        if self
            .builder
            .max(index)
            .is_some_and(|largest| largest < items)
        {
            return Some(item);
        }
        let is_inside = self
            .builder
            .arithmetic(Arithmetic::Less, &[index, Operand::Word(items)]);
        Some(self.builder.word(Word::Select, &[is_inside, item, ZERO]))
    }
}
