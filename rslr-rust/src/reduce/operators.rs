//! Arithmetic, with Rust's panics.

use super::values::{Value, scalar_sort};
use super::{Reduced, Reducer};
use crate::error::Error;
use crate::ir::{Arithmetic, Atom, Op, Sort};
use crate::tree::Operator;
use crate::types::{Head, Ty};

impl<'a> Reducer<'a, '_> {
    /// The library's own arithmetic is not `checked` for overflow, since it tests for that itself where it must.
    pub(super) fn arithmetic(
        &mut self,
        operator: Operator,
        left: Atom,
        right: Atom,
        checked: bool,
    ) -> Reduced<Atom> {
        if matches!(operator, Operator::Shl | Operator::Shr) {
            return self.shift(operator == Operator::Shl, left, right, checked);
        }
        if left.sort() != right.sort() && (left.sort().is_signed() || right.sort().is_signed()) {
            // rustc takes a literal beside a `BigUint` for unsigned.
            if [&left, &right].iter().any(|side| {
                side.sort().is_signed() && side.value().is_none_or(|value| *value < 0.into())
            }) {
                return Err(Error::ill_typed(
                    self.site,
                    "a `BigUint` does not mix with a signed integer",
                )
                .into());
            }
        }
        let sort = if right.sort() == Sort::BIG {
            Sort::BIG
        } else {
            left.sort()
        };
        let operands = [left, right].map(|side| self.op(Op::Convert, [side], sort));
        let op = match operator {
            Operator::Add => self.exact(
                Arithmetic::Add,
                &operands,
                checked,
                "attempt to add with overflow",
            )?,
            Operator::Sub => self.exact(
                Arithmetic::Sub,
                &operands,
                checked,
                "attempt to subtract with overflow",
            )?,
            Operator::Mul => self.exact(
                Arithmetic::Mul,
                &operands,
                checked,
                "attempt to multiply with overflow",
            )?,
            Operator::Div => self.division(
                Op::Div,
                &operands,
                [
                    "attempt to divide by zero",
                    "attempt to divide with overflow",
                ],
            )?,
            Operator::Rem => self.division(
                Op::Rem,
                &operands,
                [
                    "attempt to calculate the remainder with a divisor of zero",
                    "attempt to calculate the remainder with overflow",
                ],
            )?,
            Operator::And => Op::And,
            Operator::Or => Op::Or,
            _ => Op::Xor,
        };
        Ok(self.op(op, operands, sort))
    }

    pub(super) fn overflows(&mut self, arithmetic: Arithmetic, operands: &[Atom]) -> Atom {
        match (arithmetic, operands[0].sort()) {
            (Arithmetic::Sub, sort) if !sort.is_signed() => self.op(Op::Lt, operands, Sort::BOOL),
            (_, Sort::BIG) => Atom::truth(false),
            _ => self.op(Op::Overflows(arithmetic), operands, Sort::BOOL),
        }
    }

    fn exact(
        &mut self,
        arithmetic: Arithmetic,
        operands: &[Atom; 2],
        checked: bool,
        why: &str,
    ) -> Reduced<Op> {
        if checked {
            let fails = self.overflows(arithmetic, operands);
            self.check(fails, why)?;
        }
        Ok(Op::Exact(arithmetic))
    }

    fn equals(&mut self, atom: &Atom, number: impl Into<num_bigint::BigInt>) -> Atom {
        self.op(
            Op::Eq,
            [atom.clone(), Atom::number(number, atom.sort())],
            Sort::BOOL,
        )
    }

    fn division(
        &mut self,
        op: Op,
        [left, right]: &[Atom; 2],
        [by_zero, overflow]: [&str; 2],
    ) -> Reduced<Op> {
        let is_zero = self.equals(right, 0);
        self.check(is_zero, by_zero)?;
        if let Some(int) = left.sort().int.filter(|int| int.is_signed) {
            let (is_least, is_minus_one) = (self.equals(left, int.least()), self.equals(right, -1));
            let fails = self.and(is_least, is_minus_one);
            self.check(fails, overflow)?;
        }
        Ok(op)
    }

    fn shift(&mut self, is_left: bool, number: Atom, count: Atom, checked: bool) -> Reduced<Atom> {
        let why = if is_left {
            "attempt to shift left with overflow"
        } else {
            "attempt to shift right with overflow"
        };
        let (sort, Some(counter)) = (number.sort(), count.sort().int) else {
            return Err(Error::ill_typed(
                self.site,
                "the count of a shift must be a primitive integer",
            )
            .into());
        };
        if checked {
            let is_negative = self.op(
                Op::Lt,
                [count.clone(), Atom::number(0, count.sort())],
                Sort::BOOL,
            );
            self.check(is_negative, why)?;
            if let Some(int) = sort.int {
                let is_too_far = self.op(
                    Op::Lt,
                    [Atom::number(int.bits - 1, count.sort()), count.clone()],
                    Sort::BOOL,
                );
                self.check(is_too_far, why)?;
            }
        }
        let count = self.op(
            Op::Convert,
            [count],
            Sort::of(crate::types::Int {
                is_signed: false,
                ..counter
            }),
        );
        Ok(self.op(
            if is_left { Op::Shl } else { Op::Shr },
            [number, count],
            sort,
        ))
    }

    pub(super) fn negate(&mut self, number: Atom, checked: bool) -> Reduced<Atom> {
        let sort = number.sort();
        if !sort.is_signed() {
            return Err(Error::ill_typed(self.site, "an unsigned number cannot be negated").into());
        }
        let operands = [Atom::number(0, sort), number];
        let op = self.exact(
            Arithmetic::Sub,
            &operands,
            checked,
            "attempt to negate with overflow",
        )?;
        Ok(self.op(op, operands, sort))
    }

    pub(super) fn complement(&mut self, number: Atom) -> Reduced<Atom> {
        let sort = number.sort();
        match sort.int {
            _ if sort == Sort::BOOL => Ok(self.not(number)),
            Some(int) => Ok(self.op(
                Op::Xor,
                [number, Atom::number(int.wrap(int.mask()), sort)],
                sort,
            )),
            None => Err(Error::ill_typed(self.site, "a `BigUint` has no `!`").into()),
        }
    }

    pub(super) fn cast(&mut self, value: Value<'a>, from: &Ty, to: &Ty) -> Reduced<Atom> {
        let sort = scalar_sort(to.head).ok_or_else(|| {
            Error::ill_typed(self.site, "only a number can be the result of `as`")
        })?;
        let (Head::Adt(adt), true) = (from.head, self.is_enum(from)) else {
            let number = self.number(value)?;
            return Ok(self.op(Op::Cast, [number], sort));
        };
        let tag = value.atoms().swap_remove(0);
        let variants = &self.program.adts[adt].variants;
        if variants
            .iter()
            .enumerate()
            .all(|(rank, variant)| variant.discriminant == rank.into())
        {
            return Ok(self.op(Op::Cast, [tag], sort));
        }
        Ok(variants
            .iter()
            .enumerate()
            .fold(Atom::number(0, sort), |other, (rank, variant)| {
                let (is_this, discriminant) = (
                    self.equals(&tag, rank),
                    self.op(
                        Op::Cast,
                        [Atom::number(variant.discriminant.clone(), Sort::BIG)],
                        sort,
                    ),
                );
                self.op(Op::Select, [is_this, discriminant, other], sort)
            }))
    }
}
