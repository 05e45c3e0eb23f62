//! The bounds on an operation's result, from those on its operands.

use num_bigint::BigInt;
use proc_macro2::Span;

use super::extent::{Cause, Extent};
use crate::ir::{Arithmetic, Atom, Op, Sort};
use crate::types::Int;

/// The widest type whose every value may count a loop.
const SMALL_BITS: u32 = 16;

/// A number is between `-below` and `above`. For a `BigUint`, `above` bounds its digits. For an array, both are about
/// its items.
#[derive(Clone, Debug, Default)]
pub struct Range {
    pub above: Extent,
    pub below: Extent,
}

impl Range {
    pub fn up_to(above: Extent) -> Range {
        Range {
            above,
            below: Extent::default(),
        }
    }

    pub fn around_zero(magnitude: Extent) -> Range {
        Range {
            above: magnitude.clone(),
            below: magnitude,
        }
    }

    pub fn of_constant(value: &BigInt, sort: Sort) -> Range {
        match (sort.int, sort.depth) {
            (None, 0) => Range::up_to(Extent::constant(value.bits())),
            (Some(_), 0) => Range {
                above: Extent::constant(value.max(&BigInt::ZERO)),
                below: Extent::constant((-value).max(BigInt::ZERO)),
            },
            // Only an array of integers is a constant without being empty.
            (Some(int), 1) => (0..value.bits().saturating_sub(1) / u64::from(int.bits)).fold(
                Range::default(),
                |range, index| {
                    range.join(&Range::of_constant(
                        &int.wrap(value >> (index * u64::from(int.bits))),
                        sort.item(),
                    ))
                },
            ),
            _ => Range::default(),
        }
    }

    pub fn of_type(int: Int) -> Range {
        Range {
            above: Extent::constant(int.greatest()),
            below: Extent::constant(-int.least()),
        }
    }

    pub fn join(&self, other: &Range) -> Range {
        Range {
            above: self.above.max(&other.above),
            below: self.below.max(&other.below),
        }
    }

    fn magnitude(&self) -> Extent {
        self.above.max(&self.below)
    }

    /// The range, with what the type adds to it.
    pub fn within(self, sort: Sort) -> Range {
        let Some(int) = sort.int else {
            return Range::up_to(self.above);
        };
        let whole = Range::of_type(int);
        let cut = |extent: Extent, end: Extent| match (&extent, extent.as_constant()) {
            _ if end.is_zero() || int.bits == 1 => end,
            (Extent::Unbounded(_), _) if is_small(sort) => end,
            (_, constant @ Some(_)) if constant > end.as_constant() => end,
            _ => extent,
        };
        Range {
            above: cut(self.above, whole.above),
            below: cut(self.below, whole.below),
        }
    }
}

pub fn is_small(sort: Sort) -> bool {
    sort.int.is_some_and(|int| int.bits <= SMALL_BITS)
}

/// An operation, with the ranges of its operands.
pub struct Operation<'o> {
    pub op: Op,
    pub atoms: &'o [Atom],
    pub ranges: Vec<Range>,
    pub sort: Sort,
    pub span: Span,
    /// How many sizes the function has.
    pub sizes: usize,
}

impl Operation<'_> {
    fn none(&self, why: &'static str) -> Range {
        Range::around_zero(Cause::Operation(why, self.span).into())
    }

    fn best(&self, one: &Extent, other: &Extent) -> Extent {
        one.best(other, self.sizes)
    }

    pub fn range(&self) -> Range {
        let range = match (self.op, &self.ranges[..]) {
            (Op::Copy | Op::Get | Op::Drop, [first, ..]) => first.clone(),
            (Op::Set | Op::Select, [.., last]) => {
                last.join(&self.ranges[usize::from(self.op == Op::Select)])
            }
            (Op::Push, [array, item]) => array.join(item),
            (Op::Eq | Op::Lt | Op::Not | Op::Overflows(_) | Op::Chance, _) => Range::default(),
            _ if self.sort.int.is_none() => Range::up_to(self.digits()),
            (Op::Bits, [number]) => Range::up_to(
                self.atoms[0]
                    .sort()
                    .int
                    .map_or_else(|| number.above.clone(), |int| Extent::constant(int.bits)),
            ),
            _ if self.atoms[0].sort().int.is_none() => {
                self.none("the value of a `BigUint` is exponential in its digits")
            }
            (_, [only]) => self.unary(only),
            (_, [left, right, ..]) => self.binary(left, right),
            (_, []) => Range::default(),
        };
        range.within(self.sort)
    }

    fn unary(&self, number: &Range) -> Range {
        let (Some(from), Some(to)) = (self.atoms[0].sort().int, self.sort.int) else {
            return number.clone();
        };
        let fits = |extent: &Extent, own: BigInt, end: BigInt| {
            own <= end
                || extent
                    .as_constant()
                    .is_some_and(|most| BigInt::from(most) <= end)
        };
        match self.op {
            Op::Data => self.none("this can be any value of its type"),
            Op::Convert => number.clone(),
            _ if fits(&number.above, from.greatest(), to.greatest())
                && fits(&number.below, -from.least(), -to.least()) =>
            {
                number.clone()
            }
            // Cutting off digits may change the sign, but it makes no magnitude larger.
            _ if to.is_signed => Range::around_zero(number.magnitude()),
            _ if number.below.is_zero() => number.clone(),
            _ => self.none("this cast wraps a negative number round to a huge one"),
        }
    }

    fn binary(&self, left: &Range, right: &Range) -> Range {
        let (constant, is_natural) = (
            self.atoms[1].value(),
            left.below.is_zero() && right.below.is_zero(),
        );
        let divided =
            |extent: &Extent, divisor: Option<BigInt>| match (extent.as_constant(), divisor) {
                (Some(most), Some(divisor)) if divisor > BigInt::ZERO => {
                    Extent::constant(most / divisor)
                }
                _ => extent.clone(),
            };
        let power = constant
            .and_then(|count| u8::try_from(count).ok())
            .map(|count| BigInt::from(1) << count);
        let (above, below) = match self.op {
            Op::Exact(Arithmetic::Add) => {
                (left.above.plus(&right.above), left.below.plus(&right.below))
            }
            Op::Exact(Arithmetic::Sub) => {
                (left.above.plus(&right.below), left.below.plus(&right.above))
            }
            Op::Exact(Arithmetic::Mul) => (
                left.above
                    .times(&right.above)
                    .max(&left.below.times(&right.below)),
                left.above
                    .times(&right.below)
                    .max(&left.below.times(&right.above)),
            ),
            Op::Gap => (right.above.plus(&left.below), Extent::default()),
            Op::Div if right.below.is_zero() => {
                (divided(&left.above, constant.cloned()), left.below.clone())
            }
            Op::Div => (left.magnitude(), left.magnitude()),
            Op::Shr => (divided(&left.above, power), left.below.clone()),
            Op::Rem => {
                let divisor = right.magnitude();
                let rest = divisor
                    .as_constant()
                    .map_or(divisor, |most| Extent::constant(most.saturating_sub(1)));
                (self.best(&left.above, &rest), self.best(&left.below, &rest))
            }
            Op::And if is_natural => (self.best(&left.above, &right.above), Extent::default()),
            Op::And if left.below.is_zero() => return left.clone(),
            Op::And if right.below.is_zero() => return right.clone(),
            Op::Or | Op::Xor if is_natural => (left.above.plus(&right.above), Extent::default()),
            Op::Shl if !self.sort.is_signed() && power.is_some() => (
                left.above
                    .times(&Extent::constant(power.unwrap_or_default())),
                Extent::default(),
            ),
            Op::Shl => return self.none("each step of this shift's count doubles the result"),
            Op::Min => (
                self.best(&left.above, &right.above),
                left.below.max(&right.below),
            ),
            Op::Max => (
                left.above.max(&right.above),
                self.best(&left.below, &right.below),
            ),
            // On a tie the limit is taken, since it is the plainer of the two.
            Op::Within => (self.best(&right.above, &left.above), left.below.clone()),
            Op::Draw => (right.above.clone(), left.below.clone()),
            _ => return self.none("this may wrap round to any value of its type"),
        };
        Range { above, below }
    }

    /// The digits of a `BigUint` result.
    fn digits(&self) -> Extent {
        let digits = |index: usize| &self.ranges[index].above;
        match self.op {
            Op::Cast | Op::Convert => self.atoms[0]
                .sort()
                .int
                .map_or_else(|| digits(0).clone(), |int| Extent::constant(int.bits)),
            Op::Exact(Arithmetic::Add) => digits(0).max(digits(1)).plus(&Extent::constant(1)),
            Op::Exact(Arithmetic::Mul) | Op::Shl => digits(0).plus(digits(1)),
            Op::Rem | Op::And => self.best(digits(1), digits(0)),
            Op::Or | Op::Xor => digits(0).max(digits(1)),
            Op::PowMod => digits(2).clone(),
            _ => digits(0).clone(),
        }
    }

    /// The work on the digits of `BigUint`s.
    pub fn arithmetic(&self) -> Extent {
        if self
            .atoms
            .first()
            .is_none_or(|first| first.sort() != Sort::BIG)
        {
            return Extent::default();
        }
        let digits = |index: usize| &self.ranges[index].above;
        match self.op {
            Op::Copy | Op::Bits | Op::Chance => Extent::default(),
            Op::Exact(Arithmetic::Mul) | Op::Div | Op::Rem => digits(0).times(digits(1)),
            Op::PowMod => digits(1).times(digits(2)).plus(digits(0)).times(digits(2)),
            Op::Shl => self.digits(),
            Op::Shr | Op::Cast | Op::Convert => digits(0).clone(),
            _ => digits(0).max(digits(1)),
        }
    }
}
