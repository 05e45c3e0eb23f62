//! How an instruction's result changes along a progression.
//!
//! An instruction runs on the first state alone. Each rule gives the slope of its result, and shortens the progression
//! to the states for which that holds. On `u = 0, 1, …, 999`, `u + 5` has the slope 1 throughout, and `u < 10` has the
//! slope 0 for ten states. Where no rule is known, one state is left, which is always right.

use num_integer::gcd;
use rslr_core::ir::Arithmetic;

use crate::exact::states::Int;
use crate::interpret::{Opcode, Routine};

/// A number in the first state, and what each further state adds to it.
#[derive(Clone, Debug)]
pub(super) struct Linear {
    pub value: Int,
    pub slope: Int,
}

/// The states for which the slopes so far are right.
pub(super) struct Extent {
    pub length: Int,
    /// Set if it is better to start again, on every so manieth state. A remainder by 6 is the same in every sixth.
    pub period: Option<i64>,
}

impl Linear {
    fn constant(value: Int) -> Linear {
        Linear {
            value,
            slope: Int::ZERO,
        }
    }

    fn is_constant(&self) -> bool {
        self.slope == Int::ZERO
    }

    fn plus(&self, other: &Linear) -> Linear {
        Linear {
            value: &self.value + &other.value,
            slope: &self.slope + &other.slope,
        }
    }

    fn minus(&self, other: &Linear) -> Linear {
        Linear {
            value: &self.value - &other.value,
            slope: &self.slope - &other.slope,
        }
    }
}

/// The slopes of a quotient and of a remainder.
struct Division {
    quotient: Int,
    remainder: Int,
}

impl Extent {
    /// The slope of an instruction's result, from its inputs. The caller does what has a `Site`.
    pub fn slope(
        &mut self,
        opcode: Opcode,
        routine: &Routine,
        input: impl Fn(usize) -> Linear,
    ) -> Int {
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
                Int::ZERO
            }
            _ => self.single(),
        }
    }

    fn arithmetic(
        &mut self,
        op: Arithmetic,
        x: Linear,
        y: Linear,
        input: impl Fn(usize) -> Linear,
    ) -> Int {
        match op {
            Arithmetic::Add => &x.slope + &y.slope,
            Arithmetic::Sub if self.is_less(&x, &y) => Int::ZERO,
            Arithmetic::Sub => &x.slope - &y.slope,
            Arithmetic::Mul => self.product(&x, &y).slope,
            Arithmetic::Div => self.divide_by(&x, &y).quotient,
            Arithmetic::Rem => self.divide_by(&x, &y).remainder,
            Arithmetic::MulAddRem => {
                let whole = self.product(&x, &y).plus(&input(2));
                self.divide_by(&whole, &input(3)).remainder
            }
            // A longer shift gives a slope that no word holds.
            Arithmetic::Shl => &x.slope * &self.power(&y, 64),
            Arithmetic::Shr => {
                let power = self.power(&y, self.longest(&x));
                self.divide(&x, &power).quotient
            }
            Arithmetic::And => self.digitwise(x, y, [0, 1]),
            Arithmetic::Or => self.digitwise(x, y, [1, 0]),
            Arithmetic::Xor => self.digitwise(x, y, [1, -1]),
            Arithmetic::Less => {
                self.is_less(&x, &y);
                Int::ZERO
            }
            Arithmetic::Equal => {
                self.equals(&x, &y);
                Int::ZERO
            }
            Arithmetic::Length => {
                let digits = x.value.bits();
                for limit in [digits, digits.saturating_sub(1)] {
                    self.is_less(&x, &Linear::constant(Int::power_of_two(limit)));
                }
                Int::ZERO
            }
            _ => self.single(),
        }
    }

    fn shorten(&mut self, length: Int) {
        if length < self.length {
            self.length = length;
        }
    }

    /// Keeps the first state alone, so that any slope is right.
    pub fn single(&mut self) -> Int {
        self.length = Int::ONE;
        Int::ZERO
    }

    /// The most digits that `x` has in any state.
    fn longest(&self, x: &Linear) -> u64 {
        x.value.bits().max(x.slope.bits() + self.length.bits()) + 1
    }

    /// `2^count`, with `most` in place of a larger count.
    fn power(&mut self, count: &Linear, most: u64) -> Int {
        if !count.is_constant() {
            self.single();
        }
        Int::power_of_two(count.value.narrow().unwrap_or(most).min(most))
    }

    fn is_less(&mut self, x: &Linear, y: &Linear) -> bool {
        let gap = y.minus(x);
        let is_less = gap.value > Int::ZERO;
        if is_less && gap.slope < Int::ZERO {
            self.shorten(gap.value.div_ceil(&-&gap.slope));
        } else if !is_less && gap.slope > Int::ZERO {
            self.shorten((&Int::ONE - &gap.value).div_ceil(&gap.slope));
        }
        is_less
    }

    fn equals(&mut self, x: &Linear, y: &Linear) -> bool {
        self.is_less(x, y) == self.is_less(y, x)
    }

    fn product(&mut self, x: &Linear, y: &Linear) -> Linear {
        if !x.is_constant() && !y.is_constant() {
            self.single();
        }
        Linear {
            value: &x.value * &y.value,
            slope: &(&x.value * &y.slope) + &(&x.slope * &y.value),
        }
    }

    /// The slope of the last word of `x`.
    fn wrapped(&mut self, x: &Linear) -> Int {
        self.divide(x, &Int::power_of_two(64)).remainder
    }

    fn divide_by(&mut self, x: &Linear, divisor: &Linear) -> Division {
        if !divisor.is_constant() {
            self.single();
        }
        if divisor.value == Int::ZERO {
            return self.divide(&Linear::constant(Int::ZERO), &Int::ONE);
        }
        self.divide(x, &divisor.value)
    }

    fn divide(&mut self, x: &Linear, divisor: &Int) -> Division {
        let (quotient, rest) = x.slope.div_rem(divisor);
        if rest == Int::ZERO {
            return Division {
                quotient,
                remainder: Int::ZERO,
            };
        }
        let remainder = x.value.div_rem(divisor).1;
        let (speed, room) = if x.slope > Int::ZERO {
            (x.slope.clone(), divisor - &remainder)
        } else {
            (-&x.slope, &remainder + &Int::ONE)
        };
        if &speed * &(&self.length - &Int::ONE) >= room {
            self.period = self.period.or_else(|| self.better_period(&speed, divisor));
            if self.period.is_none() {
                self.shorten(room.div_ceil(&speed));
            }
        }
        Division {
            quotient: Int::ZERO,
            remainder: x.slope.clone(),
        }
    }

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

    /// The slope of `&`, `|` or `^`. That is `factors[d]` times the operand's, where the other's digits are all `d`.
    fn digitwise(&mut self, x: Linear, y: Linear, factors: [i64; 2]) -> Int {
        let (moving, mask) = if x.is_constant() { (y, x) } else { (x, y) };
        let Some(still) = moving.slope.trailing_zeros().filter(|_| mask.is_constant()) else {
            return self.single();
        };
        let mask = mask.value.div_rem(&Int::power_of_two(still)).0;
        let digit = u64::from(mask.trailing_zeros() == Some(0));
        // The digits above those that the mask treats alike must stay as they are.
        if let Some(alike) = (&mask + &digit.into()).trailing_zeros() {
            self.divide(&moving, &Int::power_of_two(still + alike));
        }
        &moving.slope * &factors[digit as usize].into()
    }
}
