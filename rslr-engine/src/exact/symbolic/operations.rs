//! Each simple operation of the intermediate form, on numbers of which some are not known.

use rslr_core::ir::{Arithmetic, Op, Word};

use super::arithmetic::{Digits, constant, digit};
use super::circuit::Gates;
use super::edge::{Edge, FALSE};
use super::value::Value;
use crate::metering::meter::Run;

impl Gates<'_, '_> {
    pub fn operate(&mut self, op: &Op, inputs: &mut Vec<Value>) -> Run<Value> {
        if let Some(verdict) = self.compare_draw(op, inputs)? {
            return Ok(Value::bit(verdict));
        }
        let max = op
            .kind(|index| inputs[index].max())
            .and_then(|kind| kind.max());
        if let Some(result) = self.at_the_end(op, inputs, max)? {
            return Ok(result);
        }
        let numbers = inputs
            .iter()
            .map(|input| self.digits(input))
            .collect::<Run<Vec<Digits>>>()?;
        self.make_room(numbers.iter().map(Vec::len).max().unwrap_or(0) as u64)?;
        let is_on_array = matches!(
            op,
            Op::Arithmetic(
                Arithmetic::Item
                    | Arithmetic::SetItem
                    | Arithmetic::ReverseItems
                    | Arithmetic::Length
            )
        );
        for number in &numbers[usize::from(is_on_array)..] {
            self.circuit.settle_all(number);
        }
        let (a, b) = (&numbers[0], &numbers[numbers.len() - 1]);
        let digits = match op {
            Op::Append => {
                let shifted = self.shl(a, b);
                self.zip(&shifted, &numbers[1], Self::or)
            }
            Op::Drop => self.shr(a, b)?,
            Op::Digit(place) => vec![digit(a, *place as usize)],
            Op::Low => a
                .iter()
                .take(inputs[1].as_word().expect("only sampling has other counts") as usize)
                .copied()
                .collect(),
            Op::Exceeds(length) => vec![self.any(a.iter().skip(*length as usize))],
            Op::Window(length) => {
                let goes_on = self.any(a.iter().skip(*length as usize));
                (0..*length as usize)
                    .map(|place| digit(a, place))
                    .chain([goes_on])
                    .collect()
            }
            Op::Equals => vec![self.equal(a, b)],
            Op::Word(Word::Lookup(table)) => {
                let indices =
                    self.values(&a[..a.len().min(table.len().ilog2() as usize)], u64::MAX)?;
                self.by_cases(indices, &[], |_, index| Ok(constant(table[index as usize])))?
            }
            // These two wrap, as their `max` says.
            Op::Word(Word::Add) => self.add(a, b),
            Op::Word(Word::Mul) => self.mul(a, b, 64)?,
            Op::Word(Word::And) => self.compute(Arithmetic::And, &numbers, inputs)?,
            Op::Word(Word::Or) => self.compute(Arithmetic::Or, &numbers, inputs)?,
            Op::Word(Word::Xor) => self.compute(Arithmetic::Xor, &numbers, inputs)?,
            Op::Word(Word::Sub) => self.compute(Arithmetic::Sub, &numbers, inputs)?,
            Op::Word(Word::Div) => self.compute(Arithmetic::Div, &numbers, inputs)?,
            Op::Word(Word::Rem) => self.compute(Arithmetic::Rem, &numbers, inputs)?,
            Op::Word(Word::Less) => self.compute(Arithmetic::Less, &numbers, inputs)?,
            Op::Word(Word::Select) => unreachable!("`at_the_end` does this"),
            Op::Word(Word::Times(_) | Word::Reverse | Word::Spread(_) | Word::Gather(_))
            | Op::DropAny
            | Op::Save
            | Op::Restore => unreachable!("only sampling has these"),
            Op::Arithmetic(op) => self.compute(*op, &numbers, inputs)?,
            Op::Numeral(_)
            | Op::Coins
            | Op::Uniform
            | Op::Matches(_)
            | Op::Branch(_)
            | Op::Loop(_)
            | Op::Invoke(_)
            | Op::Lambda
            | Op::Close(_)
            | Op::Call => unreachable!("`unroll` does these"),
        };
        Ok(self.number(digits, max))
    }

    /// What takes no pass over a number: logic on bits, and a change or a look at its last digits.
    fn at_the_end(
        &mut self,
        op: &Op,
        inputs: &mut Vec<Value>,
        max: Option<u64>,
    ) -> Run<Option<Value>> {
        let count = inputs
            .last()
            .and_then(Value::as_word)
            .map(|count| count as usize);
        let bits = inputs[0].as_bit().zip(inputs[inputs.len() - 1].as_bit());
        Ok(Some(match (op, &inputs[0], bits, count) {
            (Op::Word(Word::And), _, Some((a, b)), _) => Value::bit(self.and(a, b)),
            (Op::Word(Word::Or), _, Some((a, b)), _) => Value::bit(self.or(a, b)),
            (Op::Word(Word::Xor), _, Some((a, b)), _) => Value::bit(self.xor(a, b)),
            (Op::Word(Word::Select), condition, ..) => {
                let condition = condition.as_bit().expect("a condition is a bit");
                let [otherwise, then] =
                    [(); 2].map(|()| inputs.pop().expect("a select has three inputs"));
                self.merge(condition, then, otherwise)?
            }
            (Op::Digit(place), Value::Number(number), ..) => {
                Value::bit(number.digits.get(*place as usize).copied().unwrap_or(FALSE))
            }
            (Op::Low, Value::Number(number), _, Some(count)) => {
                self.number(number.digits.iter().take(count).copied().collect(), max)
            }
            (Op::Append, .., Some(count)) => {
                let appended = self.digits(&inputs[1])?;
                if count > 1 {
                    self.circuit.settle_all(&appended);
                }
                let mut number = self.owned(inputs.swap_remove(0))?;
                (0..count)
                    .rev()
                    .for_each(|place| number.digits.push_front(digit(&appended, place)));
                while number.digits.back() == Some(&FALSE) {
                    number.digits.pop_back();
                }
                number.max = max;
                self.edited(number)
            }
            (Op::Drop, .., Some(count)) => {
                let mut number = self.owned(inputs.swap_remove(0))?;
                number.digits.drain(..count.min(number.digits.len()));
                number.max = max.map(|max| rslr_runtime::word::drop(max, count as u64));
                self.edited(number)
            }
            _ => return Ok(None),
        }))
    }

    fn compute(&mut self, op: Arithmetic, numbers: &[Digits], inputs: &[Value]) -> Run<Digits> {
        let [a, b, c, d] =
            [0, 1, 2, 3].map(|index| numbers.get(index).map_or(&[][..], Vec::as_slice));
        Ok(match op {
            Arithmetic::Add => self.add(a, b),
            Arithmetic::Sub => self.sub(a, b),
            Arithmetic::Mul => self.mul(a, b, usize::MAX)?,
            Arithmetic::Div => self.divide(a, b)?.0,
            Arithmetic::Rem => self.rem(a, b)?,
            Arithmetic::MulAddRem => self.mul_add_rem(a, b, c, d)?,
            Arithmetic::Shl => {
                let count = inputs[1].as_word().expect("the count is a numeral");
                self.make_room(count)?;
                std::iter::repeat_n(FALSE, count as usize)
                    .chain(a.iter().copied())
                    .collect()
            }
            Arithmetic::Shr => self.shr(a, b)?,
            Arithmetic::And => self.zip(a, b, Self::and),
            Arithmetic::Or => self.zip(a, b, Self::or),
            Arithmetic::Xor => self.zip(a, b, Self::xor),
            Arithmetic::Equal => vec![self.equal(a, b)],
            Arithmetic::Less => vec![self.less(a, b)],
            Arithmetic::Length => {
                let lengths: Vec<(Edge, usize)> = self.lengths(a);
                self.by_cases(lengths, &[], |_, length| Ok(constant(length as u64)))?
            }
            Arithmetic::Gcd => self.gcd(a, b)?,
            Arithmetic::PowMod => self.pow_mod(a, b, c)?,
            Arithmetic::Item => self.item(a, b, c)?,
            Arithmetic::SetItem => self.set_item(a, b, c, d)?,
            Arithmetic::ReverseItems => self.reverse_items(a, b)?,
        })
    }
}
