//! Operations whose result is known while translating.

use num_bigint::BigInt;

use crate::ir::{Arithmetic, Atom, Op, Sort};

/// The longest constant that is worked out, in binary digits.
const DIGITS: u64 = 1 << 16;

fn exactly(arithmetic: Arithmetic, left: &BigInt, right: &BigInt) -> BigInt {
    match arithmetic {
        Arithmetic::Add => left + right,
        Arithmetic::Sub => left - right,
        Arithmetic::Mul => left * right,
    }
}

/// The result, if it takes no statement to get it.
pub fn fold(op: Op, operands: &[Atom], sort: Sort) -> Option<Atom> {
    simplified(op, operands, sort).or_else(|| {
        let values: Vec<&BigInt> = operands
            .iter()
            .map(|operand| operand.value().filter(|value| value.bits() <= DIGITS))
            .collect::<Option<_>>()?;
        let value = constant(op, &values, operands.first()?.sort())?;
        Some(Atom::Const(
            match sort.int {
                Some(int) if sort.depth == 0 => int.wrap(value),
                _ => value.max(BigInt::ZERO),
            },
            sort,
        ))
    })
}

fn simplified(op: Op, operands: &[Atom], sort: Sort) -> Option<Atom> {
    let is_truth = sort == Sort::BOOL;
    Some(match (op, operands) {
        (Op::Select, [condition, yes, no]) => if *condition.value()? == BigInt::ZERO {
            no
        } else {
            yes
        }
        .clone(),
        (Op::Exact(Arithmetic::Add) | Op::Or, [zero, other] | [other, zero]) if zero.is(0) => {
            other.clone()
        }
        (Op::Exact(Arithmetic::Sub), [other, zero]) if zero.is(0) => other.clone(),
        (Op::Gap, [zero, other]) if zero.is(0) && other.sort() == sort => other.clone(),
        (Op::And, [one, other] | [other, one]) if is_truth && one.is(1) => other.clone(),
        (Op::And, [zero, _] | [_, zero]) if zero.is(0) => zero.clone(),
        (Op::Lt, [left, zero]) if zero.is(0) && !left.sort().is_signed() => Atom::truth(false),
        (Op::Overflows(Arithmetic::Add), [zero, _] | [_, zero]) if zero.is(0) => Atom::truth(false),
        (Op::Cast | Op::Convert, [same]) if same.sort() == sort => same.clone(),
        _ => return None,
    })
}

/// The result before it is cut to its type. `sort` is that of the first operand.
fn constant(op: Op, values: &[&BigInt], sort: Sort) -> Option<BigInt> {
    Some(match (op, values) {
        (Op::Copy | Op::Cast | Op::Convert | Op::Within, &[value, ..]) => value.clone(),
        (Op::Exact(arithmetic) | Op::Wrapping(arithmetic), &[left, right]) => {
            exactly(arithmetic, left, right)
        }
        (Op::Overflows(arithmetic), &[left, right]) => {
            (!sort.int?.holds(&exactly(arithmetic, left, right))).into()
        }
        (Op::Div, &[left, right]) => left.checked_div(right)?,
        (Op::Rem, &[left, right]) => left - left.checked_div(right)? * right,
        (Op::And, &[left, right]) => left & right,
        (Op::Or, &[left, right]) => left | right,
        (Op::Xor, &[left, right]) => left ^ right,
        (Op::Shl, &[left, count]) => left << u16::try_from(count).ok()?,
        (Op::Shr, &[left, count]) => left >> u16::try_from(count).ok()?,
        (Op::Eq, &[left, right]) => (left == right).into(),
        (Op::Lt, &[left, right]) => (left < right).into(),
        (Op::Not, &[truth]) => 1 - truth,
        (Op::Min, &[left, right]) => left.min(right).clone(),
        (Op::Max, &[left, right]) => left.max(right).clone(),
        (Op::Gap, &[low, high]) => (high - low).max(BigInt::ZERO),
        (Op::Bits, &[value]) => value.bits().into(),
        (Op::Push, &[array, item]) if sort.depth == 1 => {
            array << sort.int?.bits | item & sort.int?.mask()
        }
        _ => return None,
    })
}
