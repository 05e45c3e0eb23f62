//! Mean and variance.

use num_bigint::BigUint;
use num_integer::Integer;
use num_rational::BigRational;
use rslr_core::probability::{common_factor, rational};

use super::Distribution;
use crate::Nat;

impl Distribution<Nat> {
    /// The expected value.
    ///
    /// ```
    /// let two_digits = rslr::rslr!(random::digits).distribution(0b11)?;
    /// assert_eq!(two_digits.mean().to_string(), "3/2");
    /// assert_eq!(two_digits.variance().to_string(), "5/4");
    /// # Ok::<(), rslr::RunError>(())
    /// ```
    pub fn mean(&self) -> BigRational {
        let ([mean, _], denominator) = self.moments();
        reduced(mean, denominator)
    }

    /// The expected square of the distance from the [`mean`](Self::mean).
    pub fn variance(&self) -> BigRational {
        let ([mean, square], denominator) = self.moments();
        reduced(square * &denominator - &mean * &mean, &denominator * &denominator)
    }

    /// The expected value and the expected square, over one denominator.
    fn moments(&self) -> ([BigUint; 2], BigUint) {
        let denominator =
            self.iter().fold(BigUint::ONE, |multiple, (_, probability)| match probability.denominator() {
                own if multiple.is_multiple_of(own) => multiple,
                own => own / common_factor(&multiple, own) * multiple,
            });
        let mut sums = [BigUint::ZERO; 2];
        for (value, probability) in self {
            let value = BigUint::from(value);
            let term = &denominator / probability.denominator() * probability.numerator() * &value;
            sums[1] += &term * value;
            sums[0] += term;
        }
        (sums, denominator)
    }
}

fn reduced(numerator: BigUint, denominator: BigUint) -> BigRational {
    let common = common_factor(&numerator, &denominator);
    rational(&(numerator / &common), &(denominator / &common))
}
