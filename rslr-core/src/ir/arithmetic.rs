//! The operations on numbers of any length, which take more than constant time.

use std::mem;

use rslr_runtime::word::{length, ones};

use rslr_runtime::{Nat, nat};

/// Each is its namesake in [`nat`]. A division by 0 gives 0, and a difference stops there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    /// `a, b, c, m`: `(a · b + c) mod m`
    MulAddRem,
    Shl,
    Shr,
    And,
    Or,
    Xor,
    Equal,
    Less,
    Length,
    Gcd,
    /// `a, e, m`
    PowMod,
    /// `array, width, index`
    Item,
    /// `array, width, index, value`
    SetItem,
    /// `array, width`
    ReverseItems,
}

impl Arithmetic {
    /// How many inputs it has.
    pub fn arity(self) -> usize {
        match self {
            Arithmetic::Length => 1,
            Arithmetic::PowMod | Arithmetic::Item => 3,
            Arithmetic::MulAddRem | Arithmetic::SetItem => 4,
            _ => 2,
        }
    }

    /// How many of its first inputs it takes over, so as to change them in place. It only looks at the others.
    pub fn consumes(self) -> usize {
        match self {
            Arithmetic::Or | Arithmetic::Xor => 2,
            Arithmetic::Shl | Arithmetic::Shr | Arithmetic::SetItem => 1,
            _ => 0,
        }
    }

    /// Its result. The inputs that it lacks may be anything.
    #[inline]
    pub fn apply(self, [a, b, c, d]: &mut [Nat; 4]) -> Nat {
        match self {
            Arithmetic::Add => nat::add(a, b),
            Arithmetic::Sub => nat::sub(a, b),
            Arithmetic::Mul => nat::mul(a, b),
            Arithmetic::Div => nat::div(a, b),
            Arithmetic::Rem => nat::rem(a, b),
            Arithmetic::MulAddRem => nat::mul_add_rem(a, b, c, d),
            Arithmetic::Shl => nat::shl(mem::take(a), b),
            Arithmetic::Shr => nat::shr(mem::take(a), b),
            Arithmetic::And => nat::and(a, b),
            Arithmetic::Or => nat::or(mem::take(a), mem::take(b)),
            Arithmetic::Xor => nat::xor(mem::take(a), mem::take(b)),
            Arithmetic::Equal => nat::equal(a, b),
            Arithmetic::Less => nat::less(a, b),
            Arithmetic::Length => nat::length(a),
            Arithmetic::Gcd => nat::gcd(a, b),
            Arithmetic::PowMod => nat::pow_mod(a, b, c),
            Arithmetic::Item => nat::item(a, b, c),
            Arithmetic::SetItem => nat::set_item(mem::take(a), b, c, d),
            Arithmetic::ReverseItems => nat::reverse_items(a, b),
        }
    }

    /// About how many nanoseconds [`Self::apply`] takes, and how many words it holds at once.
    pub fn effort(self, inputs: &[Nat; 4]) -> Effort {
        let [a, b, c, d] = inputs.each_ref().map(|input| input.bits() / 64 + 1);
        let digits = |index: usize| inputs[index].bits();
        let count = nat::to_word(&inputs[1]).unwrap_or(u64::MAX);
        let [first, second, third, _] = inputs;
        let finding = || nat::work::of_finding(first, second, third) as u64;
        let (touched, work) = match self {
            Arithmetic::Add if !nat::work::adding_copies(first, second) => (0, 0),
            Arithmetic::Sub if !nat::work::subtracting_copies(first, second) => (0, 0),
            Arithmetic::Mul | Arithmetic::Div | Arithmetic::Rem if digits(0).min(digits(1)) == 0 => (0, 0),
            Arithmetic::Div | Arithmetic::Rem if digits(0) < digits(1) => (0, 0),
            Arithmetic::SetItem if !nat::work::setting_copies(first, second, third) => (0, finding()),
            Arithmetic::Add | Arithmetic::Sub => (a.max(b), 0),
            Arithmetic::And | Arithmetic::Or | Arithmetic::Xor => (2 * a.min(b), 0),
            Arithmetic::Equal | Arithmetic::Less => (if a == b { a / 2 } else { 0 }, 0),
            Arithmetic::Length => (0, 0),
            Arithmetic::Shl => (if digits(0) == 0 { 0 } else { 2 * (count / 64) }, 0),
            Arithmetic::Shr => (0, nat::work::of_reaching(first, count) as u64),
            Arithmetic::Mul => (a + b, product(a, b)),
            Arithmetic::Div | Arithmetic::Rem => (a + b, quotient(a, b)),
            Arithmetic::MulAddRem => {
                (2 * (a + b) + c + d, product(a, b).saturating_add(quotient(c.max(a + b), d)))
            }
            Arithmetic::Gcd => {
                let halvings = digits(0).min(digits(1)).saturating_mul(3 + a.min(b));
                (a + b, halvings.saturating_add(quotient(a.max(b), a.min(b))))
            }
            Arithmetic::PowMod => {
                let squarings =
                    digits(1).saturating_mul(if c == 1 { 10 } else { c.saturating_mul(2 * c + 30) });
                (a + b + 8 * c, squarings.saturating_add(quotient(a, c)))
            }
            Arithmetic::Item => (if count > 64 { a.min(count / 4) } else { 0 }, finding()),
            Arithmetic::SetItem => (if count > 64 { 2 * a } else { a / 2 }, finding()),
            Arithmetic::ReverseItems => (2 * a, if count == 8 { 0 } else { digits(0) / count.max(1) * 10 }),
        };
        let gathering = |input| nat::work::of_reaching(input, touched.saturating_mul(128)) as u64;
        let overhead = match self {
            _ if touched <= 4 => 10,
            Arithmetic::Shl => 100,
            _ => 100 + inputs.iter().map(gathering).sum::<u64>(),
        };
        // A large block comes fresh from the system each time, page by page.
        let per_word = if touched > 1 << 13 { 12 } else { 4 } * if self.converts() { 3 } else { 1 };
        Effort {
            work: touched.saturating_mul(per_word).saturating_add(work).saturating_add(overhead),
            words: touched.saturating_mul(3),
        }
    }

    /// Whether its long numbers are copied to `BigUint`s, and its result back.
    fn converts(self) -> bool {
        use Arithmetic::{Div, Gcd, Mul, MulAddRem, PowMod, Rem};
        matches!(self, Mul | Div | Rem | MulAddRem | Gcd | PowMod)
    }

    /// The largest result, from the largest value of each input. `None` is for what may not fit a word.
    pub(super) fn max(self, max: impl Fn(usize) -> Option<u64>) -> Option<u64> {
        let least = |left: Option<u64>, right: Option<u64>| left.into_iter().chain(right).min();
        let below = |index: usize| max(index).map(|modulus| modulus.saturating_sub(1));
        match self {
            Arithmetic::Add => max(0)?.checked_add(max(1)?),
            Arithmetic::Mul => max(0)?.checked_mul(max(1)?),
            Arithmetic::Sub | Arithmetic::Div | Arithmetic::Shr => max(0),
            Arithmetic::Rem => least(max(0), below(1)),
            Arithmetic::MulAddRem => below(3),
            Arithmetic::PowMod => below(2),
            Arithmetic::Shl => None,
            Arithmetic::And => least(max(0), max(1)),
            Arithmetic::Or | Arithmetic::Xor => Some(ones(length(max(0)? | max(1)?))),
            Arithmetic::Equal | Arithmetic::Less => Some(1),
            Arithmetic::Length => Some(max(0).map_or(u64::MAX, length)),
            Arithmetic::Gcd => Some(max(0)?.max(max(1)?)),
            Arithmetic::Item => least(max(0), max(1).filter(|width| *width <= 64).map(ones)),
            Arithmetic::SetItem | Arithmetic::ReverseItems => Some(ones(length(max(0)?))),
        }
    }
}

/// What an operation takes, which is known before it starts.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// In units of about a nanosecond.
    pub work: u64,
    /// Of memory, with its result.
    pub words: u64,
}

/// The work of a product of numbers of so many words. Long factors are split, which takes about the root off the
/// shorter one.
pub fn product(left: u64, right: u64) -> u64 {
    let shorter = left.min(right);
    left.max(right).saturating_mul(2 * shorter.min(8 * shorter.isqrt()))
}

fn quotient(dividend: u64, divisor: u64) -> u64 {
    dividend.checked_sub(divisor).map_or(0, |excess| product(excess + 1, divisor).saturating_mul(2))
}
