//! Local identities. Above all, a look at a number sees through the digits that were just appended or dropped, so
//! that no number is built only to be read.

use super::builder::Builder;
use super::{Op, Operand, Word};
use crate::support::stack::grow;

const ZERO: Operand = Operand::Word(0);
const ONE: Operand = Operand::Word(1);

/// The most digits that one fused append or drop handles, and the deepest that one read reaches.
const REACH: u64 = 62;

/// A number as one step from another.
#[derive(Clone, Copy)]
enum Step {
    Append(Operand, Operand, u64),
    Drop(Operand, u64),
    Unknown,
}

impl Builder<'_> {
    /// Something simpler that equals `op` on `inputs`.
    pub fn fold(&mut self, op: &Op, inputs: &[Operand]) -> Option<Operand> {
        let constant = |input: &Operand| {
            if let Operand::Word(value) = input {
                Some(*value)
            } else {
                None
            }
        };
        if let Some(value) = inputs
            .iter()
            .map(constant)
            .collect::<Option<Vec<u64>>>()
            .and_then(|values| op.evaluate(&values))
        {
            return Some(Operand::Word(value));
        }
        grow(|| match (op, inputs) {
            (Op::Coins, [ZERO]) | (Op::Uniform, [ZERO | ONE]) => Some(ZERO),
            (Op::Arithmetic(op), _) => self.narrow(*op, inputs),
            (Op::Append, [x, _, ZERO] | [ZERO, x, _]) | (Op::Drop, [x, ZERO]) => Some(*x),
            (Op::Append, &[x, digits, Operand::Word(count)]) => self.fold_append(x, digits, count),
            (Op::Drop, &[x, Operand::Word(count)]) => self.fold_drop(x, count),
            (Op::Low, &[x, ONE]) => Some(self.emit(Op::Digit(0), &[x])),
            (Op::Low, &[x, Operand::Word(count)]) => self.fits(x, count).then_some(x),
            (Op::Digit(place), &[x]) => self.fold_digit(x, (*place).into()),
            (Op::Exceeds(length), &[x]) => self.fold_exceeds(x, (*length).into()),
            (Op::Window(length), &[x]) => self.fits(x, u64::from(*length) + 1).then_some(x),
            (Op::Equals, &[x, Operand::Word(key)]) => self.fold_equals(x, key),
            (Op::Word(Word::Select), &[condition, x, y]) => self.fold_select(condition, x, y),
            (Op::Word(op @ (Word::And | Word::Or | Word::Xor)), &[x, y]) => {
                self.fold_logic(op, x, y)
            }
            (Op::Word(Word::Times(1) | Word::Spread(1) | Word::Gather(1)), &[x]) => Some(x),
            _ => None,
        })
    }

    fn step(&self, x: Operand) -> Step {
        match self.definition(x) {
            Some(&(Op::Append, [earlier, digits, Operand::Word(count)])) => {
                Step::Append(earlier, digits, count)
            }
            Some(&(Op::Drop, [earlier, Operand::Word(count), _])) => Step::Drop(earlier, count),
            _ => Step::Unknown,
        }
    }

    pub(super) fn fits(&self, x: Operand, digits: u64) -> bool {
        self.max(x)
            .is_some_and(|max| max.unbounded_shr(digits as u32) == 0)
    }

    fn fold_append(&mut self, x: Operand, digits: Operand, count: u64) -> Option<Operand> {
        match self.step(x) {
            Step::Append(earlier, first, before)
                if self.max(earlier).is_none() && before + count <= REACH =>
            {
                let digits = self.emit(Op::Append, &[first, digits, Operand::Word(count)]);
                Some(self.emit(
                    Op::Append,
                    &[earlier, digits, Operand::Word(before + count)],
                ))
            }
            _ => None,
        }
    }

    fn fold_drop(&mut self, x: Operand, count: u64) -> Option<Operand> {
        Some(match self.step(x) {
            Step::Drop(earlier, before) if before + count <= REACH => {
                self.emit(Op::Drop, &[earlier, Operand::Word(before + count)])
            }
            Step::Append(earlier, _, added) if added <= count => {
                self.emit(Op::Drop, &[earlier, Operand::Word(count - added)])
            }
            Step::Append(earlier, digits, added) => {
                let kept = self.emit(Op::Drop, &[digits, Operand::Word(count)]);
                self.emit(Op::Append, &[earlier, kept, Operand::Word(added - count)])
            }
            _ => return None,
        })
    }

    fn fold_digit(&mut self, x: Operand, place: u64) -> Option<Operand> {
        let (source, place) = match self.step(x) {
            _ if self.fits(x, place) => return Some(ZERO),
            _ if self.fits(x, 1) => return Some(x),
            Step::Append(_, digits, count) if place < count => (digits, place),
            Step::Append(earlier, _, count) => (earlier, place - count),
            Step::Drop(earlier, count) if place + count <= REACH => (earlier, place + count),
            _ => return None,
        };
        Some(self.emit(Op::Digit(place as u32), &[source]))
    }

    fn fold_exceeds(&mut self, x: Operand, length: u64) -> Option<Operand> {
        let (source, length) = match self.step(x) {
            _ if self.fits(x, length) => return Some(ZERO),
            _ if self.fits(x, 1) => return Some(x),
            Step::Append(earlier, _, count) if count <= length => (earlier, length - count),
            Step::Append(_, Operand::Word(digits), _) if digits >> length != 0 => return Some(ONE),
            Step::Drop(earlier, count) if length + count <= REACH => (earlier, length + count),
            _ => return None,
        };
        Some(self.emit(Op::Exceeds(length as u32), &[source]))
    }

    fn fold_equals(&mut self, x: Operand, key: u64) -> Option<Operand> {
        match (self.max(x), key) {
            (Some(max), _) if max < key => Some(ZERO),
            (Some(1), 1) => Some(x),
            (Some(1), 0) => Some(self.not(x)),
            _ => None,
        }
    }

    /// The bit that `x` is the opposite of.
    fn negated(&self, x: Operand) -> Option<Operand> {
        match self.definition(x) {
            Some(&(Op::Word(Word::Xor), [bit, ONE, _])) if self.fits(bit, 1) => Some(bit),
            _ => None,
        }
    }

    fn fold_select(&mut self, condition: Operand, x: Operand, y: Operand) -> Option<Operand> {
        if condition == ONE || x == y {
            return Some(x);
        } else if condition == ZERO {
            return Some(y);
        } else if let Some(opposite) = self.negated(condition) {
            return Some(self.word(Word::Select, &[opposite, y, x]));
        } else if !self.fits(x, 1) || !self.fits(y, 1) {
            return None;
        }
        let (op, inputs) = match (x, y) {
            (x, ZERO) => (Word::And, [condition, x]),
            (ONE, y) => (Word::Or, [condition, y]),
            (ZERO, y) => (Word::And, [self.not(condition), y]),
            (x, ONE) => (Word::Or, [self.not(condition), x]),
            _ if self.negated(x) == Some(y) || self.negated(y) == Some(x) => {
                (Word::Xor, [condition, y])
            }
            _ => return None,
        };
        Some(self.word(op, &inputs))
    }

    fn fold_logic(&mut self, op: &Word, x: Operand, y: Operand) -> Option<Operand> {
        // One order, with constants last, lets equal operations be shared.
        if x > y {
            return Some(self.word(op.clone(), &[y, x]));
        }
        let bits = self.fits(x, 1) && self.fits(y, 1);
        match (op, y) {
            (Word::And, ZERO) => Some(ZERO),
            (Word::Or | Word::Xor, ZERO) => Some(x),
            (Word::Xor, _) if x == y => Some(ZERO),
            (Word::And | Word::Or, _) if x == y => Some(x),
            (Word::And, ONE) if bits => Some(x),
            (Word::Or, ONE) if bits => Some(ONE),
            (Word::And, _) if self.implies(x, y) => Some(x),
            (Word::And, _) if self.implies(y, x) => Some(y),
            (Word::Xor, ONE) => self.negated(x),
            // Negations move outwards, where they cancel, or show that a select is an exclusive or.
            (Word::Xor, _) if bits => {
                let inputs = self
                    .negated(x)
                    .map(|x| [x, y])
                    .or_else(|| self.negated(y).map(|y| [x, y]))?;
                let opposite = self.word(Word::Xor, &inputs);
                Some(self.not(opposite))
            }
            _ => None,
        }
    }

    /// Whether `premise` is a digit of a number, and `conclusion` says that the number reaches that far.
    fn implies(&self, premise: Operand, conclusion: Operand) -> bool {
        matches!(
            (self.definition(premise), self.definition(conclusion)),
            (Some((Op::Digit(place), x)), Some((Op::Exceeds(length), y))) if x == y && length <= place
        )
    }
}
