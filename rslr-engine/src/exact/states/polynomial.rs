//! Polynomials with whole values, as tables of forward differences.
//!
//! The squares 0, 1, 4, 9, … have the differences 1, 3, 5, …, and those have 2, 2, …. So they are kept as `[0, 1, 2]`, and
//! the value at `x` is `0·C(x, 0) + 1·C(x, 1) + 2·C(x, 2)`. In this form no fraction arises, to add up all values so far
//! is to put a 0 in front, and the next value takes one addition for each term.

use std::ops::{AddAssign, SubAssign};
use std::{iter, mem};

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::Int;
use crate::exact::weight::product_work;
use crate::metering::meter::{Meter, Run, words};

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
    fn through(values: impl Iterator<Item = BigInt>) -> Polynomial {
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

    pub fn at(&self, place: &Int, meter: &mut Meter<'_>) -> Run<BigInt> {
        let Polynomial(mut value) = self.window(place, &Int::ONE, meter)?;
        Ok(value.pop().unwrap_or_default())
    }

    /// One that agrees with `x ↦ self(start + x)` on the first `length` values.
    pub fn window(&self, start: &Int, length: &Int, meter: &mut Meter<'_>) -> Run<Polynomial> {
        let terms = self.terms().min(length.saturated());
        meter.spend(100 + 4 * self.step_work(0))?;
        if *start == Int::ZERO {
            return Ok(Polynomial(self.0[..terms].to_vec()).trimmed());
        }
        let (start, mut binomials) = (start.big(), vec![BigInt::from(1)]);
        for order in 1..self.terms() {
            let last = &binomials[order - 1];
            meter.spend(4 * product_work(last.magnitude(), start.magnitude()) + 100)?;
            binomials.push(last * (&start - (order - 1)) / order);
        }
        let difference = |order: usize| {
            let mut sum = BigInt::ZERO;
            for (difference, ways) in self.0[order..].iter().zip(&binomials) {
                meter.spend(40 + product_work(difference.magnitude(), ways.magnitude()))?;
                sum += difference * ways;
            }
            Ok(sum)
        };
        Ok(Polynomial((0..terms).map(difference).collect::<Run<_>>()?).trimmed())
    }

    /// `x ↦ self(start + x)`
    pub fn shifted(&self, start: &Int, meter: &mut Meter<'_>) -> Run<Polynomial> {
        self.window(start, &(self.terms() as u64).into(), meter)
    }

    /// `x ↦ self(start − x)`
    pub fn mirrored(&self, start: &Int, meter: &mut Meter<'_>) -> Run<Polynomial> {
        let terms = self.terms();
        let lowest = self.shifted(&(&(start + &Int::ONE) - &(terms as u64).into()), meter)?;
        meter.spend(2 * terms * lowest.step_work(0))?;
        let values: Vec<BigInt> = lowest.values().take(terms).collect();
        Ok(Polynomial::through(values.into_iter().rev()))
    }

    /// `x ↦ self(0) + … + self(x − 1)`
    pub fn sums(&self) -> Polynomial {
        Polynomial(iter::once(BigInt::ZERO).chain(self.0.clone()).collect()).trimmed()
    }

    pub fn scaled(&self, factor: &BigUint, meter: &mut Meter<'_>) -> Run<Polynomial> {
        let scaled = |term: &BigInt| {
            meter.spend(40 + product_work(term.magnitude(), factor))?;
            Ok(BigInt::from_biguint(term.sign(), term.magnitude() * factor))
        };
        Ok(Polynomial(self.0.iter().map(scaled).collect::<Run<_>>()?).trimmed())
    }

    /// `x ↦ self(x) · (first + step·x)`
    pub fn times_linear(&self, first: &Int, step: &Int, meter: &mut Meter<'_>) -> Run<Polynomial> {
        meter.spend(100 + 2 * self.terms() * self.step_work(0))?;
        let factors = Polynomial(vec![first.big(), step.big()]).values();
        let products = self.values().zip(factors).map(|(x, y)| x * y);
        Ok(Polynomial::through(products.take(self.terms() + 1)))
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

    fn combine(&mut self, other: &Polynomial, each: fn(&mut BigInt, &BigInt)) {
        let mut table = mem::take(&mut self.0);
        table.resize(table.len().max(other.terms()), BigInt::ZERO);
        iter::zip(&mut table, &other.0).for_each(|(mine, theirs)| each(mine, theirs));
        *self = Polynomial(table).trimmed();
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Limits;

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
        let meter = &mut Meter::new(Limits::new());
        for start in [-40_i64, -1, 0, 2, 1000] {
            let place = Int::from(start);
            assert_eq!(polynomial.at(&place, meter).unwrap(), cubic(start));
            assert!(is(polynomial.shifted(&place, meter).unwrap(), &|x| cubic(
                start + x
            )));
            assert!(is(polynomial.mirrored(&place, meter).unwrap(), &|x| cubic(
                start - x
            )));
            let product = polynomial.times_linear(&place, &Int::ONE, meter).unwrap();
            assert!(is(product, &|x| cubic(x) * (start + x)));
        }
        assert!(is(polynomial.sums(), &|x| (0..x).map(cubic).sum()));
    }
}
