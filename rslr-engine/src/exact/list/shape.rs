//! The outline of a trapezoid of states, and how a comparison cuts it down.

use super::extent::{Extent, shorten};
use super::linear::{Linear, Slope};
use crate::exact::states::Int;

/// There are so many `rows`. The first has `length` states, each has `growth` more than that above it, and none is empty.
/// A shape that has been given up has no rows.
#[derive(Clone)]
pub(super) struct Shape {
    pub rows: Int,
    pub length: Int,
    pub growth: Int,
}

impl Shape {
    pub fn length_of(&self, row: &Int) -> Int {
        &self.length + &(&self.growth * row)
    }

    /// Keeps the first rows, for as long as a number is above 0 that is `value` in the first and gains `step` in each.
    fn keep_rows(&mut self, value: &Int, step: &Int) {
        if *step < Int::ZERO {
            shorten(&mut self.rows, value.div_ceil(&-step));
        }
    }

    /// Keeps a trapezoid on which a `number` is above 0, as it is in the first state. It is enough to see to the ends of
    /// each row.
    fn keep_positive(&mut self, number: &Linear<2>) {
        let Linear {
            value,
            slope: Slope([across, down]),
        } = number;
        self.keep_rows(value, down);
        let last = value + &(across * &(&self.length - &Int::ONE));
        if last > Int::ZERO {
            return self.keep_rows(&last, &(down + &(across * &self.growth)));
        }
        let (length, (growth, rest)) = (value.div_ceil(&-across), down.div_rem(&-across));
        if rest != Int::ZERO {
            shorten(&mut self.rows, Int::ONE);
        }
        // The new end of a row must not pass the old.
        self.keep_rows(
            &(&(&self.length - &length) + &Int::ONE),
            &(&self.growth - &growth),
        );
        (self.length, self.growth) = (length, growth);
    }

    /// The places on a line between which the rows that cover it change evenly, if their ends move by these steps.
    pub fn corners(&self, start: i64, end: i64) -> Vec<Int> {
        let last = &self.rows - &Int::ONE;
        let mut corners = vec![
            Int::ZERO,
            &last * &start.into(),
            self.length.clone(),
            &self.length + &(&last * &end.into()),
        ];
        corners.sort_unstable();
        corners.dedup();
        corners
    }

    /// The first row that covers a `place` on that line, and that after the last.
    pub fn covering(&self, place: &Int, start: i64, end: i64) -> [Int; 2] {
        let [mut first, mut after] = [Int::ZERO, self.rows.clone()];
        // Row `i` covers it if `step·i ≤ room` at both of its ends.
        for (step, room) in [
            (start, place.clone()),
            (-end, &(&self.length - &Int::ONE) - place),
        ] {
            match step {
                1 => shorten(&mut after, &room + &Int::ONE),
                -1 => first = first.max(-&room),
                _ => {}
            }
        }
        [first, after]
    }
}

impl Extent<2> for Shape {
    fn is_moving(&self) -> bool {
        self.rows > Int::ONE || self.rows == Int::ONE && self.length > Int::ONE
    }

    fn bits(&self) -> u64 {
        (&(&self.rows + &self.length) + &self.length_of(&(&self.rows - &Int::ONE))).bits()
    }

    /// To go on pair by pair would be of no use, so nothing is kept.
    fn single(&mut self) -> Slope<2> {
        self.rows = Int::ZERO;
        Slope::ZERO
    }

    fn is_positive(&mut self, number: &Linear<2>) -> bool {
        let is_positive = number.value > Int::ZERO;
        if is_positive {
            self.keep_positive(number);
        } else {
            self.keep_positive(&Linear::constant(Int::ONE).minus(number));
        }
        is_positive
    }

    fn confine(&mut self, remainder: &Linear<2>, divisor: &Int) {
        self.keep_positive(&remainder.plus(&Linear::constant(Int::ONE)));
        self.keep_positive(&Linear::constant(divisor.clone()).minus(remainder));
    }
}
