//! Polynomials with whole values, as tables of forward differences.
//!
//! The squares 0, 1, 4, 9, … have the differences 1, 3, 5, …, and those have 2, 2, …. So they are kept as `[0, 1, 2]`, and
//! the value at `x` is `0·C(x, 0) + 1·C(x, 1) + 2·C(x, 2)`. In this form no fraction arises, to add up all values so far
//! is to put a 0 in front, and the next value takes one addition for each term.

use std::iter;
use std::ops::{AddAssign, SubAssign};

use num_bigint::BigInt;
use num_traits::Zero;
use rslr_core::language::primitive::price;

use super::Int;
use crate::metering::meter::{units, words};

/// Its last difference is not 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::exact) struct Polynomial(Vec<BigInt>);

impl Polynomial {
    fn trimmed(mut self) -> Polynomial {
        while self.0.pop_if(|last| last.is_zero()).is_some() {}
        self
    }

    pub fn constant(value: BigInt) -> Polynomial {
        Polynomial(vec![value]).trimmed()
    }

    /// The one of least degree that has these values at 0, 1, 2, ….
    pub fn through(values: impl Iterator<Item = BigInt>) -> Polynomial {
        let mut table: Vec<BigInt> = values.collect();
        for order in 1..table.len() {
            for index in (order..table.len()).rev() {
                let (before, rest) = table.split_at_mut(index);
                rest[0] -= &before[index - 1];
            }
        }
        Polynomial(table).trimmed()
    }

    /// One more than its degree.
    pub fn terms(&self) -> usize {
        self.0.len()
    }

    /// The values at 0, 1, 2, ….
    pub fn values(&self) -> impl Iterator<Item = BigInt> + use<> {
        let mut table = self.0.clone();
        iter::repeat_with(move || {
            let value = table.first().cloned().unwrap_or_default();
            for index in 1..table.len() {
                let (before, rest) = table.split_at_mut(index);
                before[index - 1] += &rest[0];
            }
            value
        })
    }

    pub fn at(&self, place: &Int) -> BigInt {
        let Polynomial(mut value) = self.window(place, &Int::ONE);
        value.pop().unwrap_or_default()
    }

    /// One that agrees with `x ↦ self(start + x)` on the first `length` values.
    pub fn window(&self, start: &Int, length: &Int) -> Polynomial {
        let terms = self.terms().min(length.saturated());
        if *start == Int::ZERO {
            return Polynomial(self.0[..terms].to_vec()).trimmed();
        }
        let (start, mut binomials) = (start.big(), vec![BigInt::from(1)]);
        for order in 1..self.terms() {
            binomials.push(&binomials[order - 1] * (&start - (order - 1)) / order);
        }
        let difference = |order: usize| {
            let products = self.0[order..].iter().zip(&binomials);
            products.map(|(difference, ways)| difference * ways).sum()
        };
        Polynomial((0..terms).map(difference).collect()).trimmed()
    }

    /// `x ↦ self(start + x)`
    pub fn shifted(&self, start: &Int) -> Polynomial {
        self.window(start, &(self.terms() as u64).into())
    }

    /// `x ↦ self(start − x)`
    pub fn mirrored(&self, start: &Int) -> Polynomial {
        let terms = self.terms();
        let lowest = &(start + &Int::ONE) - &(terms as u64).into();
        let values: Vec<BigInt> = self.shifted(&lowest).values().take(terms).collect();
        Polynomial::through(values.into_iter().rev())
    }

    /// `x ↦ self(0) + … + self(x − 1)`
    pub fn sums(&self) -> Polynomial {
        Polynomial(iter::once(BigInt::ZERO).chain(self.0.clone()).collect()).trimmed()
    }

    pub fn times(&self, other: &Polynomial) -> Polynomial {
        if let [factor] = &other.0[..] {
            return Polynomial(self.0.iter().map(|term| term * factor).collect());
        }
        let products = self.values().zip(other.values()).map(|(x, y)| x * y);
        Polynomial::through(products.take(self.terms() + other.terms()))
    }

    /// A bound on the words of each difference, at a place of so many `digits`.
    fn words(&self, digits: u64) -> usize {
        let each = (0..).zip(&self.0);
        let bits = each.map(|(order, term)| term.bits() + order * digits);
        words(bits.fold(0, u64::max))
    }

    pub fn bytes(&self) -> usize {
        self.terms() * (size_of::<BigInt>() + 8 * self.words(0))
    }

    /// The work of the next value, among places of so many `digits`.
    pub fn step_work(&self, digits: u64) -> usize {
        self.terms() * (8 + self.words(digits))
    }

    /// The work of a window of this `length`, at a place of so many `digits`.
    pub fn window_work(&self, digits: u64, length: &Int) -> usize {
        let binomial = price::words(digits * self.terms() as u64);
        let product = units(price::multiplication(self.words(0) as u64, binomial));
        let products = self.terms() * (4 + self.terms().min(length.saturated()) / 2);
        products.saturating_mul(40 + product)
    }
}

impl AddAssign<&Polynomial> for Polynomial {
    fn add_assign(&mut self, other: &Polynomial) {
        self.combine(other, |mine, theirs| *mine += theirs);
    }
}

impl SubAssign<&Polynomial> for Polynomial {
    fn sub_assign(&mut self, other: &Polynomial) {
        self.combine(other, |mine, theirs| *mine -= theirs);
    }
}

impl Polynomial {
    fn combine(&mut self, other: &Polynomial, each: fn(&mut BigInt, &BigInt)) {
        let mut table = std::mem::take(&mut self.0);
        table.resize(table.len().max(other.terms()), BigInt::ZERO);
        iter::zip(&mut table, &other.0).for_each(|(mine, theirs)| each(mine, theirs));
        *self = Polynomial(table).trimmed();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cubic(x: i64) -> BigInt {
        (2 * x * x * x - 7 * x + 5).into()
    }

    #[test]
    fn each_operation_agrees_with_the_values() {
        let polynomial = Polynomial::through((0..9).map(cubic));
        assert_eq!(polynomial.terms(), 4);
        let is = |found: Polynomial, expected: &dyn Fn(i64) -> BigInt| {
            found.values().take(12).eq((0..12).map(expected))
        };
        for start in [-40_i64, -1, 0, 2, 1000] {
            assert_eq!(polynomial.at(&start.into()), cubic(start));
            assert!(is(polynomial.shifted(&start.into()), &|x| cubic(start + x)));
            assert!(is(polynomial.mirrored(&start.into()), &|x| cubic(
                start - x
            )));
        }
        assert!(is(polynomial.sums(), &|x| (0..x).map(cubic).sum()));
        assert!(is(polynomial.times(&polynomial), &|x| cubic(x) * cubic(x)));
    }
}
