//! Turns arithmetic into operations of constant time, where its numbers are known to fit a word or only their last
//! digits are wanted.
//!
//! ```text
//! take x                          │  take x
//! product = LongMul x 5           │  t1 = LongMul x 5
//! byte≤255 = LongAnd product 255  │  t2≤255 = Low x 8
//! give byte                       │  t3≤1275 = Mul t2 5
//!                                 │  t4≤255 = Low t3 8
//!                                 │  give t4
//! ```

use rslr_runtime::word::{length, ones};

use super::builder::Builder;
use super::{Arithmetic, Op, Operand, Word};

const ZERO: Operand = Operand::Word(0);

/// The most operations that one mask sees through. Shared operands could otherwise make that exponential.
const SEARCH_LIMIT: u32 = 32;

impl Builder<'_> {
    pub fn arithmetic(&mut self, op: Arithmetic, inputs: &[Operand]) -> Operand {
        self.emit(Op::Arithmetic(op), inputs)
    }

    /// Something cheaper that equals `op` on `inputs`.
    pub(super) fn narrow(&mut self, op: Arithmetic, inputs: &[Operand]) -> Option<Operand> {
        let is_word = |input: &Operand| self.max(*input).is_some();
        let exponent = |power: &Operand| match power {
            Operand::Word(power) if power.is_power_of_two() => {
                Some(Operand::Word(power.ilog2().into()))
            }
            _ => None,
        };
        Some(match (op, inputs) {
            (Arithmetic::Add, [x, ZERO] | [ZERO, x]) | (Arithmetic::Sub, [x, ZERO]) => *x,
            (Arithmetic::Shl, &[x, count @ Operand::Word(..=64)]) => {
                self.emit(Op::Append, &[x, ZERO, count])
            }
            (Arithmetic::Shr, &[_, count]) if matches!(self.max(count), Some(..=64)) => {
                self.emit(Op::Drop, inputs)
            }
            (Arithmetic::Mul, [x, power] | [power, x]) if exponent(power).is_some() => {
                self.emit(Op::Append, &[*x, ZERO, exponent(power)?])
            }
            (Arithmetic::Div, [x, power]) if exponent(power).is_some() => {
                self.emit(Op::Drop, &[*x, exponent(power)?])
            }
            (Arithmetic::Rem, &[x, Operand::Word(power)]) if power.is_power_of_two() => {
                self.mask(x, Operand::Word(power - 1))
            }
            (Arithmetic::And, [x, mask @ Operand::Word(_)] | [mask @ Operand::Word(_), x]) => {
                self.mask(*x, *mask)
            }
            (Arithmetic::And, [x, mask] | [mask, x]) if is_word(mask) => self.mask(*x, *mask),
            (Arithmetic::Equal, [x, word] | [word, x]) if is_word(word) => {
                self.emit(Op::Equals, &[*x, *word])
            }
            (
                Arithmetic::Add | Arithmetic::Or | Arithmetic::Xor,
                [shifted, digits] | [digits, shifted],
            ) if self.room_after(*shifted, *digits).is_some() => {
                let (x, count) = self.room_after(*shifted, *digits)?;
                self.emit(Op::Append, &[x, *digits, count])
            }
            (Arithmetic::MulAddRem, &[a, b, c, m]) => {
                let largest = || {
                    self.max(a)?
                        .checked_mul(self.max(b)?)?
                        .checked_add(self.max(c)?)
                };
                exponent(&m).or(largest().map(Operand::Word))?;
                let product = self.arithmetic(Arithmetic::Mul, &[a, b]);
                let sum = self.arithmetic(Arithmetic::Add, &[product, c]);
                self.arithmetic(Arithmetic::Rem, &[sum, m])
            }
            _ if inputs.iter().all(is_word)
                && op.max(|index| self.max(inputs[index])).is_some() =>
            {
                self.word(Word::narrowed(op)?, inputs)
            }
            _ => return None,
        })
    }

    /// If `shifted` is a number with zeros appended, and `digits` fit into those: that number, and their count.
    fn room_after(&self, shifted: Operand, digits: Operand) -> Option<(Operand, Operand)> {
        match self.definition(shifted)? {
            &(Op::Append, [x, ZERO, Operand::Word(count)]) if self.fits(digits, count) => {
                Some((x, Operand::Word(count)))
            }
            _ => None,
        }
    }

    /// `x & mask`, where the mask is a word.
    fn mask(&mut self, x: Operand, mask: Operand) -> Operand {
        let width = self.max(mask).map_or(64, length);
        let last = self.last_word(x, width, &mut { SEARCH_LIMIT });
        if mask == Operand::Word(ones(width)) {
            self.emit(Op::Low, &[last, Operand::Word(width)])
        } else {
            self.word(Word::And, &[last, mask])
        }
    }

    /// A word whose last `width` digits are those of `x`. Those of a sum or a product depend on no others.
    fn last_word(&mut self, x: Operand, width: u64, steps_left: &mut u32) -> Operand {
        if self.max(x).is_some() {
            return x;
        }
        *steps_left = steps_left.saturating_sub(1);
        match self.definition(x).filter(|_| *steps_left > 0).cloned() {
            Some((Op::Append, [_, digits, Operand::Word(count)])) if count >= width => digits,
            Some((Op::Append, [earlier, digits, Operand::Word(count)])) => {
                let earlier = self.last_word(earlier, width, steps_left);
                let shifted = self.word(Word::Mul, &[earlier, Operand::Word(1 << count)]);
                self.word(Word::Or, &[shifted, digits])
            }
            Some((Op::Arithmetic(op), [a, b, _])) if keeps_to_last_digits(op) => {
                let words = [a, b].map(|operand| self.last_word(operand, width, steps_left));
                self.word(
                    Word::narrowed(op).expect("each of these has a form for words"),
                    &words,
                )
            }
            _ => self.emit(Op::Low, &[x, Operand::Word(width)]),
        }
    }
}

fn keeps_to_last_digits(op: Arithmetic) -> bool {
    matches!(
        op,
        Arithmetic::Add | Arithmetic::Mul | Arithmetic::And | Arithmetic::Or | Arithmetic::Xor
    )
}
