//! What a variable of the intermediate form holds while a program is unrolled.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use num_bigint::BigUint;
use rslr_core::ir::FunctionId;
use rslr_core::language::primitive::price::Price;
use rslr_core::support::stack::{Deep, grow};
use rslr_runtime::{nat, word};

use super::arithmetic::{Digits, known, trimmed};
use super::circuit::Gates;
use super::edge::{Edge, FALSE, TRUE};
use crate::interpret::Cell;
use crate::metering::ledger::Charge;
use crate::metering::meter::Run;

#[derive(Clone)]
pub(super) enum Value {
    /// A number that no coin and no input decides.
    Known(Cell),
    Bit(Edge),
    Number(Rc<Number>),
    /// A uniform draw that has no digits until they are asked for.
    Draw(Rc<Draw>),
    Closure(Rc<Deep<(Closure, Charge)>>),
}

/// At least two digits, of which one is no constant.
pub(super) struct Number {
    /// From the least significant. They grow and shrink at that end.
    pub digits: VecDeque<Edge>,
    /// The largest value, if that fits a word. Without it, a sum of n dice would have n digits.
    pub max: Option<u64>,
    pub charge: Charge,
}

/// A uniform draw below a known number.
pub(super) struct Draw {
    /// In ascending order from 0 to its range, numbers that it has been compared with, and whether it is below each.
    pub cuts: RefCell<Vec<(BigUint, Edge)>>,
    pub digits: RefCell<Option<Digits>>,
}

impl Draw {
    pub fn max(&self) -> Option<u64> {
        let cuts = self.cuts.borrow();
        (&cuts[cuts.len() - 1].0 - 1_u8).try_into().ok()
    }
}

pub(super) enum Closure {
    /// The function at this index, with what it captured.
    Code(FunctionId, Vec<Value>),
    /// The first function where the condition holds, and else the second.
    Either(Edge, Value, Value),
}

impl Value {
    pub fn bit(edge: Edge) -> Value {
        if edge.is_constant() {
            Value::Known(Cell::Word((edge == TRUE).into()))
        } else {
            Value::Bit(edge)
        }
    }

    pub fn as_bit(&self) -> Option<Edge> {
        match self {
            Value::Known(Cell::Word(word @ ..=1)) => Some(Edge::from(*word == 1)),
            Value::Bit(edge) => Some(*edge),
            _ => None,
        }
    }

    pub fn into_known(self) -> Option<Cell> {
        if let Value::Known(cell) = self {
            Some(cell)
        } else {
            None
        }
    }

    pub fn as_word(&self) -> Option<u64> {
        if let Value::Known(Cell::Word(word)) = self {
            Some(*word)
        } else {
            None
        }
    }

    pub fn max(&self) -> Option<u64> {
        match self {
            Value::Bit(_) => Some(1),
            Value::Number(number) => number.max,
            Value::Draw(draw) => draw.max(),
            _ => self.as_word(),
        }
    }
}

impl Gates<'_, '_> {
    /// The number that has these digits, and is known to be at most `max`.
    pub fn number(&mut self, mut digits: Digits, max: Option<u64>) -> Value {
        digits.truncate(max.map_or(usize::MAX, |max| word::length(max) as usize));
        let digits = trimmed(digits);
        self.meter.count(30 + digits.len());
        match known(digits.iter()) {
            Some(number) => Value::Known(Cell::number(number)),
            None => self.edited(Number {
                digits: digits.into(),
                max,
                charge: self.meter.charge(0),
            }),
        }
    }

    /// A number whose digits have been changed in place. It may now be known, which only a short one is searched for.
    pub fn edited(&mut self, mut number: Number) -> Value {
        let length = number.digits.len();
        if length <= 64 {
            if let Some(known) = known(number.digits.iter()) {
                return Value::Known(Cell::number(known));
            }
            number.max = Some(word::ones(length as u64).min(number.max.unwrap_or(u64::MAX)));
        }
        number
            .charge
            .set(128 + size_of::<Edge>() * number.digits.capacity());
        if length == 1 {
            Value::Bit(number.digits[0])
        } else {
            Value::Number(Rc::new(number))
        }
    }

    /// The number, to be changed in place. It is copied only if it is shared.
    pub fn owned(&mut self, value: Value) -> Run<Number> {
        let value = match value {
            Value::Number(number) => match Rc::try_unwrap(number) {
                Ok(number) => return Ok(number),
                Err(shared) => Value::Number(shared),
            },
            value => value,
        };
        Ok(Number {
            digits: self.digits(&value)?.into(),
            max: value.max(),
            charge: self.meter.charge(0),
        })
    }

    pub fn digits(&mut self, value: &Value) -> Run<Digits> {
        Ok(match value {
            Value::Known(cell) => {
                let number = cell.clone().into_nat();
                self.meter.afford(Price {
                    work: 20 + 2 * number.bits(),
                    words: number.bits(),
                })?;
                let digits =
                    nat::words(&number).flat_map(|(word, length)| word::pieces(word, length, 1));
                let mut digits: Digits = digits.map(|(digit, _)| Edge::from(digit == 1)).collect();
                digits.reverse();
                digits
            }
            Value::Bit(edge) => vec![*edge],
            Value::Number(number) => {
                self.meter.spend(20 + number.digits.len() / 4)?;
                number.digits.iter().copied().collect()
            }
            Value::Draw(draw) => self.digits_of_draw(draw)?,
            Value::Closure(_) => unreachable!("this variable holds a number"),
        })
    }

    pub fn closure(&mut self, closure: Closure) -> Value {
        let captures = if let Closure::Code(_, captures) = &closure {
            size_of_val(&captures[..])
        } else {
            0
        };
        self.meter.count(100 + captures / 4);
        Value::Closure(Rc::new(Deep::new((
            closure,
            self.meter.charge(200 + captures),
        ))))
    }

    /// `then` where the condition holds, and else `otherwise`.
    pub fn merge(&mut self, condition: Edge, then: Value, otherwise: Value) -> Run<Value> {
        if let Some((then, otherwise)) = then.as_bit().zip(otherwise.as_bit()) {
            return Ok(Value::bit(self.select(condition, then, otherwise)));
        }
        Ok(match (&then, &otherwise) {
            _ if condition == TRUE => then,
            _ if condition == FALSE => otherwise,
            (Value::Known(left), Value::Known(right)) if left == right => then,
            (Value::Number(left), Value::Number(right)) if Rc::ptr_eq(left, right) => then,
            (Value::Draw(left), Value::Draw(right)) if Rc::ptr_eq(left, right) => then,
            (Value::Closure(left), Value::Closure(right)) if Rc::ptr_eq(left, right) => then,
            (Value::Closure(left), Value::Closure(right)) => match (&left.0, &right.0) {
                // One call then serves for both.
                (Closure::Code(function, left), Closure::Code(other, right))
                    if function == other =>
                {
                    self.make_room(0)?;
                    let pairs = left.iter().cloned().zip(right.iter().cloned());
                    let captures =
                        pairs.map(|(left, right)| grow(|| self.merge(condition, left, right)));
                    let captures = captures.collect::<Run<_>>()?;
                    self.closure(Closure::Code(*function, captures))
                }
                _ => self.closure(Closure::Either(condition, then, otherwise)),
            },
            _ => {
                let (left, right) = (self.digits(&then)?, self.digits(&otherwise)?);
                self.make_room(left.len().max(right.len()) as u64)?;
                let digits = self.choose(condition, &left, &right);
                self.number(
                    digits,
                    then.max()
                        .zip(otherwise.max())
                        .map(|(left, right)| left.max(right)),
                )
            }
        })
    }
}
