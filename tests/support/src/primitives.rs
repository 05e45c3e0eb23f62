//! Each primitive as `docs/language.md` and `docs/library.md` give it, with the digits that `docs/bounds.md` counts.

use num_bigint::BigUint;
use rslr_core::language::primitive::Primitive;
use rslr_core::tree::{Form, Module, Operation};

/// The result, and the digits that were worked through, unless the coins run out.
pub fn apply(
    module: &Module,
    operation: &Operation,
    operands: &[BigUint],
    coin: &mut dyn FnMut() -> Option<bool>,
) -> Option<(BigUint, u64)> {
    let (a, b) = (&operands[0], &operands[operands.len() - 1]);
    let (longer, shorter, product) = (
        a.bits().max(b.bits()),
        a.bits().min(b.bits()),
        a.bits() * b.bits(),
    );
    let unless_zero = |work: &dyn Fn() -> BigUint| {
        if *b == BigUint::ZERO {
            BigUint::ZERO
        } else {
            work()
        }
    };
    let count = u64::try_from(b).unwrap_or(u64::MAX);
    let compared = |holds: bool| (holds.into(), shorter);
    Some(match operation.primitive {
        Primitive::Mul => (a * b, product),
        Primitive::Div => (unless_zero(&|| a / b), product),
        Primitive::Rem => (unless_zero(&|| a % b), product),
        Primitive::Add => (a + b, longer),
        Primitive::Sub => (a.max(b) - b, longer),
        Primitive::Shl => (a << count, count),
        Primitive::Shr if matches!(module[operation.operands[1]], Form::Numeral(_)) => {
            (a >> count, count.min(a.bits()))
        }
        Primitive::Shr => (a >> count, a.bits()),
        Primitive::And => (a & b, shorter),
        Primitive::Xor => (a ^ b, shorter),
        Primitive::Or => (a | b, shorter),
        Primitive::Eq => compared(a == b),
        Primitive::Ne => compared(a != b),
        Primitive::Lt => compared(a < b),
        Primitive::Le => compared(a <= b),
        Primitive::Gt => compared(a > b),
        Primitive::Ge => compared(a >= b),
        Primitive::Length => (a.bits().into(), 1),
        Primitive::Gcd => (euclid(a.clone(), b.clone()), product),
        Primitive::PowMod => (
            unless_zero(&|| a.modpow(&operands[1], b)),
            product + operands[1].bits() * b.bits().pow(2),
        ),
        Primitive::Uniform => (uniform(a, coin)?, 128 * a.bits()),
        on_array => (
            array(on_array, a.bits(), &operands[1..]),
            operands[1].bits(),
        ),
    })
}

fn euclid(a: BigUint, b: BigUint) -> BigUint {
    if b == BigUint::ZERO {
        a
    } else {
        euclid(b.clone(), a % b)
    }
}

fn uniform(n: &BigUint, coin: &mut dyn FnMut() -> Option<bool>) -> Option<BigUint> {
    for _ in (0..128).take_while(|_| n.bits() > 1) {
        let drawn = (0..(n - 1_u8).bits()).try_fold(BigUint::ZERO, |high, _| {
            Some(high * 2_u8 + u8::from(coin()?))
        })?;
        if drawn < *n {
            return Some(drawn);
        }
    }
    Some(BigUint::ZERO)
}

fn array(primitive: Primitive, width: u64, operands: &[BigUint]) -> BigUint {
    let (base, mut mark, mut items) = (BigUint::ONE << width, operands[0].clone(), Vec::new());
    while width > 0 && mark >= base {
        items.insert(0, &mark % &base);
        mark /= &base;
    }
    let index = operands
        .get(1)
        .and_then(|index| usize::try_from(index).ok());
    match (primitive, index.and_then(|index| items.get_mut(index))) {
        (Primitive::Get, item) => return item.cloned().unwrap_or_default(),
        (Primitive::Set, Some(item)) => *item = &operands[2] % &base,
        (Primitive::Reverse, _) => items.reverse(),
        _ => {}
    }
    items
        .into_iter()
        .fold(mark, |array, item| array * &base + item)
}
