//! Each question in `biodivine-lib-bdd`, with the order that an expert would choose.

use biodivine_lib_bdd::{Bdd, BddVariableSet};
use rslr::BigUint;

use crate::by_hand::Odds;

/// From the least significant digit.
type Number = Vec<Bdd>;

/// The digits of all numbers are interleaved, with the most significant on top.
fn numbers(count: usize, digits: usize) -> (BddVariableSet, Vec<Number>) {
    let set = BddVariableSet::new_anonymous((count * digits) as u16);
    let variables = set.variables();
    let number = |index| {
        (0..digits)
            .rev()
            .map(|place| set.mk_var(variables[place * count + index]))
            .collect()
    };
    let numbers = (0..count).map(number).collect();
    (set, numbers)
}

fn models(bdd: &Bdd) -> BigUint {
    BigUint::from_bytes_le(&bdd.exact_cardinality().to_bytes_le())
}

fn odds(bdd: &Bdd) -> Odds {
    (models(bdd), BigUint::ONE << bdd.num_vars())
}

/// In halves, since each operation of this library copies its operands.
fn all(parts: &[Bdd]) -> Bdd {
    match parts.split_at(parts.len() / 2) {
        ([], [only]) => only.clone(),
        (left, right) => all(left).and(&all(right)),
    }
}

fn same(a: &[Bdd], b: &[Bdd]) -> Bdd {
    all(&a.iter().zip(b).map(|(a, b)| a.iff(b)).collect::<Vec<_>>())
}

/// The sum's last digits, and its carry.
fn add(a: &[Bdd], b: &[Bdd], mut carry: Bdd) -> (Number, Bdd) {
    let column = |(a, b): (&Bdd, &Bdd)| {
        let differ = a.xor(b);
        let digit = differ.xor(&carry);
        carry = Bdd::if_then_else(&differ, &carry, a);
        digit
    };
    (a.iter().zip(b).map(column).collect(), carry)
}

fn less(set: &BddVariableSet, a: &[Bdd], b: &[Bdd]) -> Bdd {
    a.iter().zip(b).fold(set.mk_false(), |less, (a, b)| {
        Bdd::if_then_else(&a.xor(b), b, &less)
    })
}

pub fn equal(digits: usize) -> Odds {
    let (_, numbers) = numbers(2, digits);
    odds(&same(&numbers[0], &numbers[1]))
}

pub fn sum_is_less(digits: usize) -> Odds {
    let (set, numbers) = numbers(3, digits);
    let (sum, carry) = add(&numbers[0], &numbers[1], set.mk_false());
    odds(&less(&set, &sum, &numbers[2]).and_not(&carry))
}

/// Each side is one more than its number, so the condition is `a < b + c + 1`.
pub fn triangle(longest: u32) -> Odds {
    let (set, sides) = numbers(3, longest.ilog2() as usize + 1);
    let constant = |place| {
        if longest >> place & 1 == 1 {
            set.mk_true()
        } else {
            set.mk_false()
        }
    };
    let bound: Number = (0..=longest.ilog2()).map(constant).collect();
    let fits = |index: usize| {
        let (sum, carry) = add(
            &sides[(index + 1) % 3],
            &sides[(index + 2) % 3],
            set.mk_true(),
        );
        less(&set, &sides[index], &sum)
            .or(&carry)
            .and(&less(&set, &sides[index], &bound))
    };
    (models(&all(&[0, 1, 2].map(fits))), longest.pow(3).into())
}

pub fn collision(bytes: usize) -> Odds {
    let (set, bytes) = numbers(bytes, 8);
    let is_old = |later: usize| {
        bytes[..later]
            .iter()
            .fold(set.mk_false(), |is_old, earlier| {
                is_old.or(&same(earlier, &bytes[later]))
            })
    };
    odds(&(1..bytes.len()).fold(set.mk_false(), |found, later| found.or(&is_old(later))))
}

/// A row's most significant digit is its first column.
pub fn freivalds([a, b, c]: &[[u32; 32]; 3]) -> Odds {
    let (set, numbers) = numbers(1, 32);
    let times = |matrix: &[u32; 32], vector: &[Bdd]| -> Number {
        let parity = |row: &u32| {
            let taken = (0..32).filter(|place| row >> place & 1 == 1);
            taken.fold(set.mk_false(), |sum, place| sum.xor(&vector[place]))
        };
        matrix.iter().rev().map(parity).collect()
    };
    odds(&same(
        &times(a, &times(b, &numbers[0])),
        &times(c, &numbers[0]),
    ))
}
