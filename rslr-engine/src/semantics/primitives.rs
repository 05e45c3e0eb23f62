//! What each primitive gives, as plainly as it can be written. A reduction takes that as one step.

use num_bigint::BigUint;
use num_integer::Integer;
use rslr_core::language::primitive::Primitive;

use super::budget::{Fuel, Result};

/// The value of any primitive but a draw.
pub(super) fn value(
    primitive: Primitive,
    operands: &[&BigUint],
    fuel: &mut Fuel,
) -> Result<BigUint> {
    fuel.spend(price(primitive, operands))?;
    let (a, b) = (operands[0], operands[operands.len() - 1]);
    let count = u64::try_from(b).unwrap_or(u64::MAX);
    Ok(match primitive {
        Primitive::Div | Primitive::Rem | Primitive::PowMod if b.bits() == 0 => BigUint::ZERO,
        Primitive::Mul => a * b,
        Primitive::Div => a / b,
        Primitive::Rem => a % b,
        Primitive::Add => a + b,
        Primitive::Sub => a - a.min(b),
        Primitive::Shl => a << count,
        Primitive::Shr => a >> count,
        Primitive::And => a & b,
        Primitive::Xor => a ^ b,
        Primitive::Or => a | b,
        Primitive::Eq => (a == b).into(),
        Primitive::Ne => (a != b).into(),
        Primitive::Lt => (a < b).into(),
        Primitive::Le => (a <= b).into(),
        Primitive::Gt => (a > b).into(),
        Primitive::Ge => (a >= b).into(),
        Primitive::Length => a.bits().into(),
        Primitive::Gcd => a.gcd(b),
        Primitive::PowMod => a.modpow(operands[1], b),
        Primitive::Get | Primitive::Set | Primitive::Reverse => on_array(primitive, operands),
        Primitive::Uniform => unreachable!("a draw has many values"),
    })
}

fn on_array(primitive: Primitive, operands: &[&BigUint]) -> BigUint {
    let (width, mut digits) = (operands[0].bits() as usize, operands[1].to_radix_be(2));
    let count = (digits.len() - 1).checked_div(width).unwrap_or(0);
    let mark = digits.len() - count * width;
    let index = operands
        .get(2)
        .and_then(|index| usize::try_from(*index).ok())
        .filter(|index| *index < count);
    let number =
        |digits: &[u8]| BigUint::from_radix_be(digits, 2).expect("these are binary digits");
    match (primitive, index.map(|index| mark + index * width)) {
        (Primitive::Get, start) => {
            return start.map_or(BigUint::ZERO, |start| number(&digits[start..][..width]));
        }
        (Primitive::Set, Some(start)) => {
            let item = digits[start..][..width].iter_mut().rev();
            item.zip(0..)
                .for_each(|(digit, place)| *digit = operands[3].bit(place).into());
        }
        (Primitive::Reverse, _) if count > 0 => {
            let backwards: Vec<u8> = digits[mark..].rchunks(width).flatten().copied().collect();
            digits[mark..].copy_from_slice(&backwards);
        }
        _ => {}
    }
    number(&digits)
}

/// In units of the budget, each of which is about what one rule takes.
fn price(primitive: Primitive, operands: &[&BigUint]) -> u64 {
    let digits: u64 = operands.iter().map(|operand| operand.bits()).sum();
    let words = |index: usize| operands[index].bits() / 64 + 1;
    match primitive {
        Primitive::Shl => (digits + u64::try_from(operands[1]).unwrap_or(0)) / 512,
        Primitive::Mul | Primitive::Div | Primitive::Rem => {
            digits / 512 + words(0).saturating_mul(words(1)) / 100
        }
        Primitive::Gcd => digits.saturating_mul(digits / 64) / 100,
        Primitive::PowMod => {
            operands[1]
                .bits()
                .saturating_mul(words(2))
                .saturating_add(words(0))
                .saturating_mul(words(2) + 10)
                / 100
        }
        Primitive::Get | Primitive::Set | Primitive::Reverse => digits / 32,
        _ => digits / 512,
    }
}
