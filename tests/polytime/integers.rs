//! Every operation on integers.

use rslr::{Compiled, Value};

/// What a run of the `model` of `operate` gives on bytes, as text. To plan a distribution for each input would take an hour.
fn run_on(model: &Compiled, (which, a, b): (u8, u8, u8)) -> String {
    fn leaves(value: Value) -> Vec<u128> {
        match value {
            Value::Nat(number) => vec![number.try_into().unwrap()],
            Value::Tuple(parts) => parts.into_iter().flat_map(leaves).collect(),
        }
    }
    let arguments = [which, a, b].map(|byte| Value::Nat(byte.into()));
    match leaves(model.replay([], arguments.to_vec()).unwrap())[..] {
        [0, 1, result] => format!("Some({})", result as i128),
        [0, ..] => "None".into(),
        _ => "panic".into(),
    }
}

/// The operations that all integers have, and `$more`. `operate` picks one by its index.
macro_rules! operations {
    ($module:ident $int:ident $($all_pairs:ident)? |$a:ident, $b:ident| $($more:tt)*) => {
        mod $module {
            use crate::oracle::shown;

            crate::oracle::twice! {
                type Int = $int;

                fn some(value: Option<Int>) -> i128 { value.map_or(i128::MIN, |value| value as i128) }

                pub fn operate((which, a, b): (u8, Int, Int)) -> Option<i128> {
                    let (k, $a, $b) = (b as u8 as u32, a, b);
                    Some(match which {
                        0 => (a + b) as i128,
                        1 => (a - b) as i128,
                        2 => (a * b) as i128,
                        3 => (a / b) as i128,
                        4 => (a % b) as i128,
                        5 => (a & b ^ (a | !b)) as i128,
                        6 => (a << b) as i128,
                        7 => (a >> b) as i128,
                        8 => (a < b) as i128 + 2 * (a <= b) as i128 + 4 * (a > b) as i128 + 8 * (a >= b) as i128 + 16 * (a.ne(&b) && !b.eq(&a)) as i128,
                        9 => a.wrapping_add(b) as i128,
                        10 => a.wrapping_sub(b) as i128,
                        11 => a.wrapping_mul(b) as i128,
                        12 => a.wrapping_div(b) as i128,
                        13 => a.wrapping_rem(b) as i128,
                        14 => (a.wrapping_neg() ^ b.wrapping_shl(3) ^ a.wrapping_shr(k)) as i128,
                        15 => a.wrapping_pow(k) as i128,
                        16 => some(a.checked_add(b)),
                        17 => some(a.checked_sub(b)),
                        18 => some(a.checked_mul(b)),
                        19 => some(a.checked_div(b)) ^ some(b.checked_rem(a)),
                        20 => some(a.checked_neg()) ^ some(a.checked_shl(k)) ^ some(a.checked_shr(k + 1)),
                        21 => some(a.checked_pow(k)),
                        22 => a.saturating_add(b) as i128,
                        23 => a.saturating_sub(b) as i128,
                        24 => a.saturating_mul(b) as i128,
                        25 => a.saturating_div(b) as i128,
                        26 => a.saturating_pow(k) as i128,
                        27 => (a.min(b) ^ a.max(b).rotate_left(1)) as i128,
                        28 => a.clamp(b, 100) as i128,
                        29 => a.cmp(&b) as i128,
                        30 => a.abs_diff(b) as i128,
                        31 => a.pow(k) as i128,
                        32 => a.pow(3) as i128,
                        33 => a.rem_euclid(b) as i128,
                        34 => (a.wrapping_div_euclid(b) ^ a.wrapping_rem_euclid(b)) as i128 ^ some(b.checked_div_euclid(a)) ^ some(b.checked_rem_euclid(a)),
                        35 => (a.rotate_left(k) ^ b.rotate_right(k)) as i128,
                        36 => (a.count_ones() + 256 * a.leading_zeros() + 65536 * a.trailing_zeros()) as i128,
                        37 => a.ilog2() as i128,
                        38 => a.isqrt() as i128,
                        39 => a.midpoint(b) as i128,
                        40 => Int::from_be_bytes(a.to_le_bytes()) as i128 ^ Int::from_le_bytes(b.to_be_bytes()) as i128,
                        41 => a as i16 as i128 + b as u32 as i128 + a as u64 as i8 as i128,
                        42 => i8::try_from(a).map_or(-999, i128::from) + u16::try_from(b).map_or(-99_999, |b| b.into()),
                        43 => { let mut c = a; c += b; c -= 1; c *= 2; c <<= 1; c >>= &1; c /= 2; c %= 7; c |= a; c as i128 }
                        44 => (Int::MIN ^ Int::MAX >> 1) as i128 ^ Int::BITS as i128,
                        $($more)*
                        _ => return None,
                    })
                }
            }

            fn inputs(values: &[$int]) -> impl Iterator<Item = (u8, $int, $int)> {
                let count = (0..).find(|&which| shown(|| plain::operate((which, 1, 1))) == "None").unwrap();
                assert!(count > 45);
                (0..count).flat_map(move |which| values.iter().flat_map(move |&a| values.iter().map(move |&b| (which, a, b))))
            }

            #[test]
            fn agree_round_the_ends() {
                let ends = [0, 1, 2, 7, !0, $int::MIN + 3, $int::MAX / 2 + 1, $int::MIN, $int::MAX];
                crate::oracle::agree!(inputs(&ends) => operate);
            }

            $(
                #[test]
                #[ignore = "it takes a minute, so only `.ci/run` runs it"]
                fn $all_pairs() {
                    for input @ (which, a, b) in inputs(&Vec::from_iter($int::MIN..=$int::MAX)) {
                        let expected = shown(|| plain::operate(input));
                        let modelled = super::run_on(proved::operate::MODEL.compiled(), (which, a as u8, b as u8));
                        assert_eq!(modelled, expected, "the model on {input:?}");
                        assert_eq!(shown(|| proved::operate(input)), expected, "{input:?}");
                    }
                }
            )?
        }
    };
}

macro_rules! signed {
    ($module:ident $int:ident $($all_pairs:ident)?) => {
        operations!($module $int $($all_pairs)? |x, y|
            45 => (-x) as i128,
            46 => x.abs() as i128,
            47 => (x.signum() ^ y.wrapping_abs() ^ x.saturating_neg() ^ y.saturating_abs()) as i128,
            48 => x.unsigned_abs() as i128,
        );
    };
}

macro_rules! unsigned {
    ($module:ident $int:ident $($all_pairs:ident)?) => {
        operations!($module $int $($all_pairs)? |x, y|
            45 => x.div_ceil(y) as i128,
            46 => x.is_multiple_of(y) as i128 + 2 * x.is_power_of_two() as i128,
            47 => x.next_power_of_two() as i128,
            48 => x.wrapping_add_signed(-3) as i128 ^ x.checked_add_signed(-2).unwrap_or(y) as i128,
        );
    };
}

signed!(of_i8 i8 agree_on_all_pairs);
signed!(of_i64 i64);
unsigned!(of_u8 u8 agree_on_all_pairs);
unsigned!(of_u128 u128);
