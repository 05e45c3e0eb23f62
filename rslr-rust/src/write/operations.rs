//! Each operation as a term of RSLR. An integer is its bits, in two's complement.

use num_bigint::BigInt;

use super::Writer;
use crate::ir::{Arithmetic, Atom, Op, Sort, Var};
use crate::types::Int;

/// The longest shift that is written as `<<`.
const SHIFT: u32 = 1 << 16;

pub fn numeral(value: &BigInt) -> String {
    if value.bits() > 16 || *value == 0xff.into() || *value == 0xffff.into() {
        format!("{value:#x}")
    } else {
        value.to_string()
    }
}

/// The numerals that one integer type needs.
struct Words {
    /// All its digits.
    mask: String,
    /// Its top digit.
    sign: String,
    /// One more than `mask`.
    whole: String,
}

impl Words {
    fn of(int: Int) -> Words {
        let whole = int.mask() + 1;
        Words {
            mask: numeral(&int.mask()),
            sign: numeral(&(&whole >> 1)),
            whole: numeral(&whole),
        }
    }
}

impl Writer<'_> {
    /// The term, with `$0`, `$1` and `$2` for the operands.
    pub(super) fn template(&mut self, var: Var, op: Op, operands: &[Atom]) -> String {
        let (sort, from) = (self.function.variables[var].sort, operands[0].sort());
        let shift = operands
            .get(1)
            .and_then(Atom::value)
            .and_then(|count| u32::try_from(count).ok())
            .filter(|&count| count <= SHIFT);
        let fixed = || from.int.filter(|_| from.depth == 1).map(|int| int.bits);
        // After a panic the operands mean nothing, and could ask for a draw with very many outcomes.
        let guard = if self.is_sound {
            ""
        } else {
            "if panic then 0 else "
        };
        match op {
            Op::Copy | Op::Within | Op::Data => "$0".into(),
            Op::Eq => "$0 == $1".into(),
            Op::Not => "!$0".into(),
            Op::And => "$0 & $1".into(),
            Op::Or => "$0 | $1".into(),
            Op::Xor => "$0 ^ $1".into(),
            Op::Select => "if $0 then $1 else $2".into(),
            Op::Bits => "bits::length $0".into(),
            Op::PowMod => "math::pow_mod $0 $1 $2".into(),
            Op::Get => format!("array::get {} $0 $1", self.width(sort)),
            Op::Set => format!("array::set {} $0 $1 $2", self.width(sort.item())),
            Op::Push => fixed().map_or_else(
                || format!("array::push {} $0 $1", self.width(sort.item())),
                |bits| format!("$0 << {bits} | $1"),
            ),
            Op::Drop => fixed().map_or_else(
                || format!("$0 >> $1 * bits::length {}", self.width(sort.item())),
                |bits| format!("$0 >> $1 * {bits}"),
            ),
            Op::Chance => format!("{guard}random::chance $0 $1"),
            Op::Draw => format!("{guard}{}", draw(from, operands)),
            Op::Cast | Op::Convert => cast(op, from, sort),
            Op::Exact(Arithmetic::Mul) if from == Sort::BIG => {
                format!("$0 * $1 & unary::encode {}", self.digits(var))
            }
            Op::Shl if from == Sort::BIG && shift.is_none() => format!(
                "let room = unary::encode {} in $0 * (room + 1 >> bits::length room - $1) & room",
                self.digits(var)
            ),
            Op::Shl => match (from.int.map(|int| (int.bits, Words::of(int))), shift) {
                (None, count) => format!("$0 << {}", count.unwrap_or(0)),
                (Some((_, Words { mask, .. })), Some(count)) => format!("$0 << {count} & {mask}"),
                (Some((bits, Words { mask, sign, .. })), None) => {
                    format!("$0 * ({sign} >> {} - $1) & {mask}", bits - 1)
                }
            },
            _ => match from.int {
                Some(int) if int.is_signed => signed(op, &Words::of(int)),
                int => unsigned(op, &Words::of(int.unwrap_or(Int::BOOL))),
            },
        }
    }
}

fn draw(sort: Sort, operands: &[Atom]) -> String {
    let Words { mask, sign, .. } = Words::of(sort.int.unwrap_or(Int::BOOL));
    let count = match (operands[0].value(), operands[1].value()) {
        (Some(low), Some(high)) => numeral(&(high - low + 1_u8).max(BigInt::ZERO)),
        _ if sort.is_signed() => format!("(($1 ^ {sign}) - ($0 ^ {sign}) + 1)"),
        _ if operands[0].is(0) => "($1 + 1)".into(),
        _ => "($1 - $0 + 1)".into(),
    };
    match sort.is_signed() {
        _ if operands[0].is(0) => format!("random::uniform {count}"),
        true => format!("$0 + random::uniform {count} & {mask}"),
        false => format!("$0 + random::uniform {count}"),
    }
}

fn cast(op: Op, from: Sort, to: Sort) -> String {
    let Some(target) = to.int else {
        return "$0".into();
    };
    let Words { mask, whole, .. } = Words::of(target);
    let may_be_negative = from.is_signed() && (op == Op::Cast || target.is_signed);
    match from.int {
        Some(source) if source.bits < target.bits && may_be_negative => format!(
            "($0 ^ {sign}) + {whole} - {sign} & {mask}",
            sign = Words::of(source).sign
        ),
        Some(source) if source.bits <= target.bits => "$0".into(),
        _ => format!("$0 & {mask}"),
    }
}

fn wrapping(arithmetic: Arithmetic, Words { mask, whole, .. }: &Words) -> String {
    match arithmetic {
        Arithmetic::Add => format!("$0 + $1 & {mask}"),
        Arithmetic::Sub => format!("$0 + {whole} - $1 & {mask}"),
        Arithmetic::Mul => format!("$0 * $1 & {mask}"),
    }
}

fn unsigned(op: Op, words: &Words) -> String {
    match op {
        Op::Exact(Arithmetic::Add) => "$0 + $1".into(),
        Op::Exact(Arithmetic::Sub) => "$0 - $1".into(),
        Op::Exact(arithmetic) | Op::Wrapping(arithmetic) => wrapping(arithmetic, words),
        Op::Overflows(Arithmetic::Add) => format!("$0 + $1 > {}", words.mask),
        Op::Overflows(Arithmetic::Mul) => format!("$0 * $1 > {}", words.mask),
        Op::Overflows(Arithmetic::Sub) | Op::Lt => "$0 < $1".into(),
        Op::Div => "$0 / $1".into(),
        Op::Rem => "$0 % $1".into(),
        Op::Shr => "$0 >> $1".into(),
        Op::Min => "math::min $0 $1".into(),
        Op::Max => "math::max $0 $1".into(),
        Op::Gap => "$1 - $0".into(),
        _ => unreachable!("{op:?} does not depend on the sign"),
    }
}

/// Flipping the top digit turns the order of signed numbers into that of unsigned ones.
fn signed(op: Op, words: &Words) -> String {
    let Words { mask, sign, whole } = words;
    let [left, right] = ["$0", "$1"]
        .map(|number| format!("(if {number} < {sign} then {number} else {whole} - {number})"));
    let with_sign = |of: &str, magnitude: String| {
        format!(
            "let magnitude = {magnitude} in if {of} < {sign} then magnitude else {whole} - magnitude & {mask}"
        )
    };
    match op {
        Op::Exact(arithmetic) | Op::Wrapping(arithmetic) => wrapping(arithmetic, words),
        Op::Overflows(Arithmetic::Add) => {
            format!("($0 ^ {sign}) + ($1 ^ {sign}) + {sign} >> bits::length {mask} != 1")
        }
        Op::Overflows(Arithmetic::Sub) => {
            format!("($0 ^ {sign}) + {whole} + {sign} - ($1 ^ {sign}) >> bits::length {mask} != 1")
        }
        Op::Overflows(Arithmetic::Mul) => {
            format!("{left} * {right} >= {sign} + (($0 ^ $1) >= {sign})")
        }
        Op::Lt => format!("($0 ^ {sign}) < ($1 ^ {sign})"),
        Op::Div => with_sign("($0 ^ $1)", format!("{left} / {right}")),
        Op::Rem => with_sign("$0", format!("{left} % {right}")),
        Op::Shr => format!("if $0 < {sign} then $0 >> $1 else ($0 ^ {mask}) >> $1 ^ {mask}"),
        Op::Min => format!("math::min ($0 ^ {sign}) ($1 ^ {sign}) ^ {sign}"),
        Op::Max => format!("math::max ($0 ^ {sign}) ($1 ^ {sign}) ^ {sign}"),
        Op::Gap => format!("($1 ^ {sign}) - ($0 ^ {sign})"),
        _ => unreachable!("{op:?} does not depend on the sign"),
    }
}
