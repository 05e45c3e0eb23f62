//! How an instruction's result changes along a progression.
//!
//! An instruction runs on the first state alone. Each rule gives the slope of its result, and shortens the progression
//! to the states for which that holds. On `u = 0, 1, …, 999`, `u + 5` has the slope 1 throughout, and `u < 10` has the
//! slope 0 for ten states. Where no rule is known, at most one state is left, which is always right.

use rslr_core::ir::Arithmetic;

use super::extent::Extent;
use super::linear::{Linear, Slope};
use crate::exact::states::Int;
use crate::interpret::{Opcode, Routine};

/// The slopes of a quotient and of a remainder.
pub(super) struct Division<const N: usize> {
    quotient: Slope<N>,
    remainder: Slope<N>,
}

impl<const N: usize, E: Extent<N>> Rules<N> for E {}

pub(super) trait Rules<const N: usize>: Extent<N> {
    /// The slope of an instruction's result, from its inputs. The caller does what has a `Site`.
    fn slope(
        &mut self,
        opcode: Opcode,
        routine: &Routine,
        input: impl Fn(usize) -> Linear<N>,
    ) -> Slope<N> {
        let (x, y) = (input(0), input(1));
        match opcode {
            Opcode::Copy | Opcode::Assign => x.slope,
            Opcode::Select if self.equals(&x, &Linear::constant(Int::ZERO)) => input(2).slope,
            Opcode::Select => y.slope,
            Opcode::And => self.arithmetic(Arithmetic::And, x, y, input),
            Opcode::Or => self.arithmetic(Arithmetic::Or, x, y, input),
            Opcode::Xor => self.arithmetic(Arithmetic::Xor, x, y, input),
            Opcode::Sub => self.arithmetic(Arithmetic::Sub, x, y, input),
            Opcode::Div => self.arithmetic(Arithmetic::Div, x, y, input),
            Opcode::Rem => self.arithmetic(Arithmetic::Rem, x, y, input),
            Opcode::Less => self.arithmetic(Arithmetic::Less, x, y, input),
            Opcode::Length => self.arithmetic(Arithmetic::Length, x, y, input),
            Opcode::Drop | Opcode::CellDrop => self.arithmetic(Arithmetic::Shr, x, y, input),
            Opcode::Equal | Opcode::CellEqual | Opcode::Branch { .. } => {
                self.arithmetic(Arithmetic::Equal, x, y, input)
            }
            Opcode::Arithmetic(op) => self.arithmetic(op, x, y, input),
            Opcode::Add => self.wrapped(&x.plus(&y)),
            Opcode::Mul => {
                let product = self.product(&x, &y);
                self.wrapped(&product)
            }
            Opcode::Append | Opcode::CellAppend => {
                let power = Linear::constant(self.power(&input(2), u64::MAX));
                let longer = self.product(&x, &power).plus(&y);
                match opcode {
                    Opcode::Append => self.wrapped(&longer),
                    _ => longer.slope,
                }
            }
            Opcode::Low | Opcode::CellLow => {
                let power = self.power(&y, u64::MAX);
                self.divide(&x, &power).remainder
            }
            Opcode::Digit | Opcode::CellDigit => {
                let power = self.power(&y, u64::MAX);
                let shifted = Linear {
                    slope: self.divide(&x, &power).quotient,
                    value: x.value.div_rem(&power).0,
                };
                self.divide(&shifted, &Int::Short(2)).remainder
            }
            Opcode::Exceeds | Opcode::CellExceeds => {
                let power = Linear::constant(self.power(&y, u64::MAX));
                self.arithmetic(Arithmetic::Less, x, power, input)
            }
            // A `switch` does not tell the longer numbers apart, but their window still shows their last digits.
            Opcode::Window | Opcode::CellWindow => {
                let power = self.power(&y, u64::MAX);
                self.is_less(&x, &Linear::constant(power.clone()));
                self.divide(&x, &power).remainder
            }
            Opcode::Switch(switch) => {
                for (key, _) in &routine.switches[switch as usize].targets {
                    self.equals(&x, &Linear::constant((*key).into()));
                }
                Slope::ZERO
            }
            _ => self.single(),
        }
    }

    fn arithmetic(
        &mut self,
        op: Arithmetic,
        x: Linear<N>,
        y: Linear<N>,
        input: impl Fn(usize) -> Linear<N>,
    ) -> Slope<N> {
        match op {
            Arithmetic::Add => x.slope.plus(&y.slope),
            Arithmetic::Sub if self.is_less(&x, &y) => Slope::ZERO,
            Arithmetic::Sub => x.slope.minus(&y.slope),
            Arithmetic::Mul => self.product(&x, &y).slope,
            Arithmetic::Div => self.divide_by(&x, &y).quotient,
            Arithmetic::Rem => self.divide_by(&x, &y).remainder,
            Arithmetic::MulAddRem => {
                let whole = self.product(&x, &y).plus(&input(2));
                self.divide_by(&whole, &input(3)).remainder
            }
            // A longer shift gives a slope that no word holds.
            Arithmetic::Shl => x.slope.times(&self.power(&y, 64)),
            Arithmetic::Shr => {
                let power = self.power(&y, self.longest(&x));
                self.divide(&x, &power).quotient
            }
            Arithmetic::And => self.digitwise(x, y, [0, 1]),
            Arithmetic::Or => self.digitwise(x, y, [1, 0]),
            Arithmetic::Xor => self.digitwise(x, y, [1, -1]),
            Arithmetic::Less => {
                self.is_less(&x, &y);
                Slope::ZERO
            }
            Arithmetic::Equal => {
                self.equals(&x, &y);
                Slope::ZERO
            }
            Arithmetic::Length => {
                let digits = x.value.bits();
                for limit in [digits, digits.saturating_sub(1)] {
                    self.is_less(&x, &Linear::constant(Int::power_of_two(limit)));
                }
                Slope::ZERO
            }
            _ => self.single(),
        }
    }

    /// The most digits that `x` has in any state.
    fn longest(&self, x: &Linear<N>) -> u64 {
        x.value.bits().max(x.slope.bits() + self.bits()) + 1
    }

    /// `2^count`, with `most` in place of a larger count.
    fn power(&mut self, count: &Linear<N>, most: u64) -> Int {
        if !count.is_constant() {
            self.single();
        }
        Int::power_of_two(count.value.narrow().unwrap_or(most).min(most))
    }

    fn is_less(&mut self, x: &Linear<N>, y: &Linear<N>) -> bool {
        self.is_positive(&y.minus(x))
    }

    fn equals(&mut self, x: &Linear<N>, y: &Linear<N>) -> bool {
        self.is_less(x, y) == self.is_less(y, x)
    }

    fn product(&mut self, x: &Linear<N>, y: &Linear<N>) -> Linear<N> {
        if !x.is_constant() && !y.is_constant() {
            self.single();
        }
        Linear {
            value: &x.value * &y.value,
            slope: y.slope.times(&x.value).plus(&x.slope.times(&y.value)),
        }
    }

    /// The slope of the last word of `x`.
    fn wrapped(&mut self, x: &Linear<N>) -> Slope<N> {
        self.divide(x, &Int::power_of_two(64)).remainder
    }

    fn divide_by(&mut self, x: &Linear<N>, divisor: &Linear<N>) -> Division<N> {
        if !divisor.is_constant() {
            self.single();
        }
        if divisor.value == Int::ZERO {
            return self.divide(&Linear::constant(Int::ZERO), &Int::ONE);
        }
        self.divide(x, &divisor.value)
    }

    /// In each direction, either the quotient moves or the remainder does.
    fn divide(&mut self, x: &Linear<N>, divisor: &Int) -> Division<N> {
        let (mut quotient, mut remainder) = (Slope::ZERO, Slope::ZERO);
        for (direction, slope) in x.slope.0.iter().enumerate() {
            match slope.div_rem(divisor) {
                (whole, Int::Short(0)) => quotient.0[direction] = whole,
                _ => remainder.0[direction] = slope.clone(),
            }
        }
        let mut rest = Linear {
            value: Int::ZERO,
            slope: remainder,
        };
        if !rest.is_constant() {
            rest.value = x.value.div_rem(divisor).1;
            self.confine(&rest, divisor);
        }
        Division {
            quotient,
            remainder: rest.slope,
        }
    }

    /// The slope of `&`, `|` or `^`. That is `factors[d]` times the operand's, where the other's digits are all `d`.
    fn digitwise(&mut self, x: Linear<N>, y: Linear<N>, factors: [i64; 2]) -> Slope<N> {
        let (moving, mask) = if x.is_constant() { (y, x) } else { (x, y) };
        let Some(still) = moving.slope.trailing_zeros().filter(|_| mask.is_constant()) else {
            return self.single();
        };
        let mask = mask.value.div_rem(&Int::power_of_two(still)).0;
        let digit = u64::from(mask.trailing_zeros() == Some(0));
        // The digits above those that the mask treats alike must stay as they are.
        if let Some(alike) = (&mask + &digit.into()).trailing_zeros() {
            let power = Int::power_of_two(still + alike);
            let low = Linear {
                value: moving.value.div_rem(&power).1,
                slope: moving.slope.clone(),
            };
            self.confine(&low, &power);
        }
        moving.slope.times(&factors[digit as usize].into())
    }
}
