//! The states that have so far taken the same way through the code as the first.

use num_integer::gcd;

use super::linear::{Linear, Slope};
use crate::exact::states::Int;

/// States that lie in `N` directions from the first. Each question leaves only states that answer as the first does.
pub(super) trait Extent<const N: usize> {
    /// Whether there is still something to follow.
    fn is_moving(&self) -> bool;

    /// No state is 2 to this power steps away, or more.
    fn bits(&self) -> u64;

    /// Keeps no state but the first, so that any slope is right.
    fn single(&mut self) -> Slope<N>;

    fn is_positive(&mut self, number: &Linear<N>) -> bool;

    /// Keeps the states in which a `remainder` that moves has not wrapped round its `divisor`.
    fn confine(&mut self, remainder: &Linear<N>, divisor: &Int);
}

/// The first states of a progression.
pub(super) struct Prefix {
    pub length: Int,
    /// Set if it is better to start again, on every so manieth state. A remainder by 6 is the same in every sixth.
    pub period: Option<i64>,
}

impl Extent<1> for Prefix {
    fn is_moving(&self) -> bool {
        self.period.is_none() && self.length != Int::ONE
    }

    fn bits(&self) -> u64 {
        self.length.bits()
    }

    fn single(&mut self) -> Slope<1> {
        self.length = Int::ONE;
        Slope::ZERO
    }

    #[inline]
    fn is_positive(&mut self, number: &Linear<1>) -> bool {
        let Linear {
            value,
            slope: Slope([slope]),
        } = number;
        let is_positive = *value > Int::ZERO;
        if is_positive && *slope < Int::ZERO {
            shorten(&mut self.length, value.div_ceil(&-slope));
        } else if !is_positive && *slope > Int::ZERO {
            shorten(&mut self.length, (&Int::ONE - value).div_ceil(slope));
        }
        is_positive
    }

    fn confine(&mut self, remainder: &Linear<1>, divisor: &Int) {
        let Linear {
            value,
            slope: Slope([slope]),
        } = remainder;
        let (speed, room) = if *slope > Int::ZERO {
            (slope.clone(), divisor - value)
        } else {
            (-slope, value + &Int::ONE)
        };
        if &speed * &(&self.length - &Int::ONE) >= room {
            self.period = self.period.or_else(|| self.better_period(&speed, divisor));
            if self.period.is_none() {
                shorten(&mut self.length, room.div_ceil(&speed));
            }
        }
    }
}

impl Prefix {
    /// After how many states a remainder comes again, if there are fewer remainders than quotients.
    fn better_period(&self, speed: &Int, divisor: &Int) -> Option<i64> {
        let quotients = (&self.length * speed).div_rem(divisor).0;
        let (speed, divisor) = (speed.narrow::<i64>()?, divisor.narrow::<i64>()?);
        // The gcd is at most the speed, which mostly settles this without it.
        if Int::from(divisor / speed) >= quotients {
            return None;
        }
        let period = divisor / gcd(speed, divisor);
        (Int::from(period) < quotients && Int::from(period) < self.length).then_some(period)
    }
}

#[inline]
pub(super) fn shorten(count: &mut Int, most: Int) {
    if most < *count {
        *count = most;
    }
}
