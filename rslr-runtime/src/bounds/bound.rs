//! One polynomial, as users see it.

use alloc::borrow::ToOwned;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt;

use num_bigint::BigUint;

use super::coefficient::Coefficient;

/// An unknown length. In a [`Bound`], it is the index of an argument.
pub type Symbol = u64;

/// Symbols in ascending order, each with an exponent of at least 1. `u64::MAX` stands for any larger exponent too.
pub type Monomial = Vec<(Symbol, u64)>;

/// The terms of a polynomial but for its constant.
pub type Terms = BTreeMap<Monomial, Coefficient>;

/// The degree of a monomial: the sum of its exponents.
pub fn degree(monomial: &[(Symbol, u64)]) -> u64 {
    monomial
        .iter()
        .fold(0, |total, (_, exponent)| total.saturating_add(*exponent))
}

/// [`Bound::at`] gives at most 2 to this power.
const CEILING_BITS: u64 = 1 << 22;
/// A term above 2 to this power is rounded up, since to multiply it out would take long.
const EXACT_BITS: u64 = 1 << 16;

/// A polynomial in the lengths of a program's arguments, which no run exceeds.
///
/// ```
/// let bound = rslr::rslr!(unary::mult).bounds().unrollings();
/// assert_eq!(bound.to_string(), "|x|·|y| + |x|");
/// assert_eq!(bound.degree(), 2);
/// assert_eq!(bound.at(&[10, 20]), 210_u32.into());
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Bound {
    constant: Coefficient,
    terms: Arc<Terms>,
    pub(super) names: Arc<[String]>,
}

/// The polynomial with these terms, in the lengths of the arguments with these `names`.
pub fn bound(constant: Coefficient, terms: Arc<Terms>, names: Arc<[String]>) -> Bound {
    Bound {
        constant,
        terms,
        names,
    }
}

/// Every term, with the constant under the empty monomial.
pub fn terms(bound: &Bound) -> impl Iterator<Item = (&[(Symbol, u64)], Coefficient)> {
    let constant = (bound.constant != Coefficient::ZERO).then_some((&[][..], bound.constant));
    bound
        .terms
        .iter()
        .map(|(monomial, coefficient)| (&monomial[..], *coefficient))
        .chain(constant)
}

impl Bound {
    /// The total degree. `u64::MAX` stands for any larger one too, and prints as `∞`.
    pub fn degree(&self) -> u64 {
        self.terms
            .keys()
            .map(|monomial| degree(monomial))
            .max()
            .unwrap_or(0)
    }

    /// The polynomial's value at these `lengths`, which count binary digits. Give one length for each argument, even a
    /// non-modal one. A tuple's length is that of its longest part.
    ///
    /// The value never overflows. A term above 2^65536 is rounded up. A value above 2^4194304, which no machine could
    /// count to, is given as 2^4194304.
    ///
    /// # Panics
    ///
    /// If there is not exactly one length for each argument.
    #[track_caller]
    pub fn at(&self, lengths: &[u64]) -> BigUint {
        assert!(
            lengths.len() == self.names.len(),
            "`at` takes one length for each of the arguments [{}], but was given {}",
            self.names.join(", "),
            lengths.len()
        );
        let ceiling = || BigUint::ONE << CEILING_BITS;
        let mut sum = BigUint::ZERO;
        for (monomial, coefficient) in terms(self) {
            let factors = || {
                monomial
                    .iter()
                    .map(|&(symbol, exponent)| (lengths[symbol as usize], exponent))
            };
            let power = |(length, exponent): (u64, u64)| Coefficient::new(length).power(exponent);
            let rounded = factors().map(power).fold(coefficient, Coefficient::times);
            sum += match rounded.shift {
                CEILING_BITS.. => return ceiling(),
                0 | EXACT_BITS.. => rounded.value(),
                _ => factors()
                    .filter(|&(length, _)| length > 1)
                    .map(|(length, exponent)| BigUint::from(length).pow(exponent as u32))
                    .fold(coefficient.value(), |product, power| product * power),
            };
        }
        if sum.bits() > CEILING_BITS {
            ceiling()
        } else {
            sum
        }
    }

    fn term(&self, monomial: &[(Symbol, u64)], coefficient: Coefficient) -> String {
        let factors = monomial.iter().map(|&(symbol, exponent)| {
            // In the places that a degree error points at, a step's own lengths have no name.
            let name = usize::try_from(symbol)
                .ok()
                .and_then(|index| self.names.get(index))
                .map_or("…", String::as_str);
            match exponent {
                1 => format!("|{name}|"),
                u64::MAX => format!("|{name}|^∞"),
                _ => format!("|{name}|^{exponent}"),
            }
        });
        let scale = (coefficient != Coefficient::ONE || monomial.is_empty())
            .then(|| coefficient.to_string());
        scale
            .into_iter()
            .chain(factors)
            .collect::<Vec<_>>()
            .join("·")
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut terms: Vec<(&[(Symbol, u64)], Coefficient)> = terms(self).collect();
        terms.sort_by_cached_key(|(monomial, _)| {
            (
                Reverse(degree(monomial)),
                monomial
                    .iter()
                    .map(|&(symbol, exponent)| (symbol, Reverse(exponent)))
                    .collect::<Vec<_>>(),
            )
        });
        let terms: Vec<String> = terms
            .iter()
            .map(|(monomial, coefficient)| self.term(monomial, *coefficient))
            .collect();
        f.pad(&if terms.is_empty() {
            "0".to_owned()
        } else {
            terms.join(" + ")
        })
    }
}

impl fmt::Debug for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
