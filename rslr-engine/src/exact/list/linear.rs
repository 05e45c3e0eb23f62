//! Numbers that change in equal steps from one state to the next, in each of `N` directions.

use std::array;

use crate::exact::states::Int;

/// What a step in each direction adds to a number.
#[derive(Clone, Debug)]
pub(super) struct Slope<const N: usize>(pub [Int; N]);

/// A number in the first state, and its slope.
#[derive(Clone, Debug)]
pub(super) struct Linear<const N: usize> {
    pub value: Int,
    pub slope: Slope<N>,
}

impl<const N: usize> From<[i64; N]> for Slope<N> {
    #[inline]
    fn from(steps: [i64; N]) -> Self {
        Slope(array::from_fn(|direction| steps[direction].into()))
    }
}

impl<const N: usize> Slope<N> {
    pub const ZERO: Self = Slope([Int::ZERO; N]);

    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        Slope(array::from_fn(|direction| {
            &self.0[direction] + &other.0[direction]
        }))
    }

    #[inline]
    pub fn minus(&self, other: &Self) -> Self {
        Slope(array::from_fn(|direction| {
            &self.0[direction] - &other.0[direction]
        }))
    }

    #[inline]
    pub fn times(&self, factor: &Int) -> Self {
        Slope(array::from_fn(|direction| &self.0[direction] * factor))
    }

    /// The slope in words, if each fits one and so does its opposite.
    #[inline]
    pub fn narrow(&self) -> Option<[i64; N]> {
        let mut steps = [0; N];
        for (step, long) in steps.iter_mut().zip(&self.0) {
            *step = long.narrow().filter(|step| *step != i64::MIN)?;
        }
        Some(steps)
    }

    /// The most digits of any step.
    pub fn bits(&self) -> u64 {
        self.0.iter().map(Int::bits).fold(0, u64::max)
    }

    /// How many last digits no step changes, unless that is all of them.
    pub fn trailing_zeros(&self) -> Option<u64> {
        self.0.iter().filter_map(Int::trailing_zeros).min()
    }
}

impl<const N: usize> Linear<N> {
    pub fn constant(value: Int) -> Self {
        Linear {
            value,
            slope: Slope::ZERO,
        }
    }

    pub fn is_constant(&self) -> bool {
        self.slope.0.iter().all(|step| *step == Int::ZERO)
    }

    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        Linear {
            value: &self.value + &other.value,
            slope: self.slope.plus(&other.slope),
        }
    }

    #[inline]
    pub fn minus(&self, other: &Self) -> Self {
        Linear {
            value: &self.value - &other.value,
            slope: self.slope.minus(&other.slope),
        }
    }
}
