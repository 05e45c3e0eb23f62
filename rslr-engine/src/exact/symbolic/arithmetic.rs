//! Arithmetic as gates. A number is its digits from the least significant, up to the longest that it can be.

use rslr_runtime::{Nat, word};

use super::circuit::Gates;
use super::edge::{Edge, FALSE, TRUE};
use crate::metering::meter::Run;

pub(super) type Digits = Vec<Edge>;

pub(super) fn digit(number: &[Edge], place: usize) -> Edge {
    number.get(place).copied().unwrap_or(FALSE)
}

pub(super) fn constant(value: u64) -> Digits {
    (0..word::length(value))
        .map(|place| Edge::from(word::digit(value, place) == 1))
        .collect()
}

pub(super) fn trimmed(mut number: Digits) -> Digits {
    while number.pop_if(|top| *top == FALSE).is_some() {}
    number
}

/// The number, if every digit is a constant.
pub(super) fn known<'e>(digits: impl DoubleEndedIterator<Item = &'e Edge>) -> Option<Nat> {
    digits.rev().try_fold(Nat::ZERO, |high, digit| {
        digit
            .is_constant()
            .then(|| rslr_runtime::nat::append(high, (*digit == TRUE).into(), 1))
    })
}

impl Gates<'_, '_> {
    /// Combines `a` and `b` digit by digit, with `gate`.
    pub fn zip(
        &mut self,
        a: &[Edge],
        b: &[Edge],
        mut gate: impl FnMut(&mut Self, Edge, Edge) -> Edge,
    ) -> Digits {
        trimmed(
            (0..a.len().max(b.len()))
                .map(|place| {
                    let from = [digit(a, place), digit(b, place)];
                    let result = gate(self, from[0], from[1]);
                    self.circuit.inherit(result, from)
                })
                .collect(),
        )
    }

    pub fn choose(&mut self, condition: Edge, then: &[Edge], otherwise: &[Edge]) -> Digits {
        self.zip(then, otherwise, |gates, then, otherwise| {
            gates.select(condition, then, otherwise)
        })
    }

    /// Whether any digit is 1. It starts at the top, so that a number shares these gates with its prefixes.
    pub fn any<'e>(&mut self, digits: impl DoubleEndedIterator<Item = &'e Edge>) -> Edge {
        let mut any = FALSE;
        for digit in digits.rev() {
            any = self.or(any, *digit);
            if any == TRUE {
                break;
            }
        }
        any
    }

    pub fn equal(&mut self, a: &[Edge], b: &[Edge]) -> Edge {
        self.zip(a, b, Self::xor)
            .into_iter()
            .fold(TRUE, |equal, differs| self.and(equal, !differs))
    }

    pub fn less(&mut self, a: &[Edge], b: &[Edge]) -> Edge {
        (0..a.len().max(b.len())).fold(FALSE, |less, place| {
            let differs = self.xor(digit(a, place), digit(b, place));
            self.select(differs, digit(b, place), less)
        })
    }

    pub fn add(&mut self, a: &[Edge], b: &[Edge]) -> Digits {
        let (mut sum, carry) = self.columns(a, b, |a, _, carry| [carry, a]);
        sum.push(carry);
        trimmed(sum)
    }

    /// `a − b`, or 0.
    pub fn sub(&mut self, a: &[Edge], b: &[Edge]) -> Digits {
        let (difference, is_less) = self.difference(a, b);
        self.choose(is_less, &[], &difference[..a.len()])
    }

    /// The last digits of `a − b`, and whether that is negative.
    fn difference(&mut self, a: &[Edge], b: &[Edge]) -> (Digits, Edge) {
        self.columns(a, b, |_, b, borrow| [b, borrow])
    }

    /// `passed_on` gives what a column hands to the next if its two digits differ, and if they agree.
    fn columns(
        &mut self,
        a: &[Edge],
        b: &[Edge],
        passed_on: impl Fn(Edge, Edge, Edge) -> [Edge; 2],
    ) -> (Digits, Edge) {
        let mut carry = FALSE;
        let column = |place: usize| {
            let (a, b) = (digit(a, place), digit(b, place));
            let differ = self.xor(a, b);
            let (result, [if_differ, if_agree]) = (self.xor(differ, carry), passed_on(a, b, carry));
            carry = self.select(differ, if_differ, if_agree);
            result
        };
        let result: Digits = (0..a.len().max(b.len())).map(column).collect();
        self.circuit.settle_all(&result);
        (result, carry)
    }

    /// The last `most` digits of `a · b`.
    pub fn mul(&mut self, a: &[Edge], b: &[Edge], most: usize) -> Run<Digits> {
        let rows = |number: &[Edge]| number.iter().filter(|digit| **digit != FALSE).count();
        let (a, b) = if rows(a) < rows(b) { (b, a) } else { (a, b) };
        let mut product = Digits::new();
        for (place, &factor) in b
            .iter()
            .enumerate()
            .take(most)
            .filter(|(_, factor)| **factor != FALSE)
        {
            self.make_room(0)?;
            product.resize(product.len().max(place), FALSE);
            let row = self.choose(factor, &a[..a.len().min(most - place)], &[]);
            let higher = self.add(&product.split_off(place), &row);
            product.extend(higher.into_iter().take(most - place));
        }
        Ok(trimmed(product))
    }

    /// The quotient and the remainder, which are both 0 where `b` is.
    pub fn divide(&mut self, a: &[Edge], b: &[Edge]) -> Run<(Digits, Digits)> {
        let (mut quotient, mut remainder) = (vec![FALSE; a.len()], Digits::new());
        for place in (0..a.len()).rev() {
            self.make_room(0)?;
            remainder.insert(0, a[place]);
            let (difference, is_less) = self.difference(&remainder, b);
            quotient[place] = !is_less;
            let kept = remainder.len().min(b.len());
            remainder = self.choose(is_less, &remainder[..kept], &difference[..kept]);
        }
        let has_divisor = self.any(b.iter());
        Ok((
            self.choose(has_divisor, &quotient, &[]),
            self.choose(has_divisor, &remainder, &[]),
        ))
    }

    pub fn rem(&mut self, a: &[Edge], b: &[Edge]) -> Run<Digits> {
        Ok(self.divide(a, b)?.1)
    }

    pub fn mul_add_rem(&mut self, a: &[Edge], b: &[Edge], c: &[Edge], m: &[Edge]) -> Run<Digits> {
        let product = self.mul(a, b, usize::MAX)?;
        let sum = self.add(&product, c);
        self.rem(&sum, m)
    }

    pub fn pow_mod(&mut self, a: &[Edge], e: &[Edge], m: &[Edge]) -> Run<Digits> {
        let base = self.rem(a, m)?;
        e.iter()
            .rev()
            .try_fold(self.rem(&[TRUE], m)?, |power, &digit| {
                let square = self.mul_add_rem(&power, &power, &[], m)?;
                let product = if digit == FALSE {
                    Digits::new()
                } else {
                    self.mul_add_rem(&square, &base, &[], m)?
                };
                Ok(self.choose(digit, &product, &square))
            })
    }

    /// The gcd, by Euclid's algorithm. By Lamé's theorem, that takes fewer than 1.5 divisions for each digit of the
    /// shorter number.
    pub fn gcd(&mut self, a: &[Edge], b: &[Edge]) -> Run<Digits> {
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        for _ in 0..a.len().min(b.len()) * 3 / 2 + 3 {
            let (goes_on, remainder) = (self.any(b.iter()), self.rem(&a, &b)?);
            (a, b) = (self.choose(goes_on, &b, &a), remainder);
        }
        Ok(a)
    }

    /// `a · 2^count`, for a count of a few digits.
    pub fn shl(&mut self, a: &[Edge], count: &[Edge]) -> Digits {
        count
            .iter()
            .enumerate()
            .fold(a.to_vec(), |a, (place, &digit)| {
                self.choose(digit, &[&vec![FALSE; 1 << place], &a[..]].concat(), &a)
            })
    }

    /// `⌊a / 2^count⌋`
    pub fn shr(&mut self, a: &[Edge], count: &[Edge]) -> Run<Digits> {
        let (within, beyond) =
            count.split_at(count.len().min(word::length(a.len() as u64) as usize));
        let is_beyond = self.any(beyond.iter());
        within
            .iter()
            .enumerate()
            .try_fold(self.choose(is_beyond, &[], a), |a, (place, &digit)| {
                self.make_room(0)
                    .map(|()| self.choose(digit, a.get(1 << place..).unwrap_or_default(), &a))
            })
    }

    /// Each length that `a` can have, with the condition on which it does.
    pub fn lengths(&mut self, a: &[Edge]) -> Vec<(Edge, usize)> {
        let (mut lengths, mut is_longer) = (Vec::new(), FALSE);
        for length in (0..=a.len()).rev() {
            let reaches = length.checked_sub(1).map_or(TRUE, |place| a[place]);
            lengths.extend(
                Some((self.and(!is_longer, reaches), length))
                    .filter(|(condition, _)| *condition != FALSE),
            );
            is_longer = self.or(is_longer, reaches);
        }
        lengths
    }

    /// Each value up to `most` that `a` can have, with the condition on which it does.
    pub fn values(&mut self, a: &[Edge], most: u64) -> Run<Vec<(Edge, u64)>> {
        // From the top, so that values with a common prefix share its gates.
        let mut prefixes = vec![(TRUE, 0_u64)];
        for (place, &digit) in a.iter().enumerate().rev() {
            self.make_room(2 * prefixes.len() as u64)?;
            let one = u32::try_from(place)
                .ok()
                .and_then(|place| 1_u64.checked_shl(place));
            let mut longer = Vec::new();
            for (condition, value) in prefixes {
                longer.push((self.and(condition, !digit), value));
                let with_one = one.map(|one| value | one).filter(|value| *value <= most);
                longer.extend(with_one.map(|value| (self.and(condition, digit), value)));
            }
            longer.retain(|(condition, _)| *condition != FALSE);
            prefixes = longer;
        }
        Ok(prefixes)
    }

    /// What `case` gives for the one of the `cases` whose condition holds, or else `otherwise`.
    pub fn by_cases<T>(
        &mut self,
        cases: Vec<(Edge, T)>,
        otherwise: &[Edge],
        mut case: impl FnMut(&mut Self, T) -> Run<Digits>,
    ) -> Run<Digits> {
        cases
            .into_iter()
            .try_fold(otherwise.to_vec(), |others, (condition, value)| {
                let result = case(self, value)?;
                self.make_room(0)
                    .map(|()| self.choose(condition, &result, &others))
            })
    }
}
