//! Polynomials over the natural numbers, of bounded size. Every operation gives an upper bound of its exact result.
//!
//! An operation that can take far longer than its operands took to make returns [`Spent`] once the allowance runs out.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

pub(super) use rslr_runtime::bounds::Symbol;
use rslr_runtime::bounds::{self, Bound, Coefficient, Monomial, Terms, degree};

use crate::support::budget::{self, Spent};

/// What a part of the analysis gives, unless its allowance ends first.
pub(super) type Run<T> = Result<T, Spent>;

/// The work of making a term, and of each symbol in it.
const TERM: usize = 300;
const SYMBOL: usize = 20;

/// Past this many terms, a polynomial gives way to a coarser one of the same degree.
const MAX_TERMS: usize = 64;

/// A higher power of a sum is bounded, and not multiplied out.
const MAX_EXPANDED_POWER: u64 = 16;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Polynomial {
    pub constant: Coefficient,
    /// The terms other than the constant, never an empty map. They are shared, since most operations touch only the
    /// constant.
    terms: Option<Arc<Terms>>,
}

impl Polynomial {
    pub const ZERO: Polynomial = Polynomial::constant(0);

    pub const fn constant(value: u64) -> Self {
        Polynomial {
            constant: Coefficient::new(value),
            terms: None,
        }
    }

    pub fn symbol(symbol: Symbol) -> Self {
        Polynomial::sum([(vec![(symbol, 1)], Coefficient::ONE)])
    }

    pub fn sum(terms: impl IntoIterator<Item = (Monomial, Coefficient)>) -> Self {
        let sum = Polynomial::merge(terms, Coefficient::plus);
        if sum.terms().count() > MAX_TERMS {
            sum.coarsened()
        } else {
            sum
        }
    }

    fn merge(
        terms: impl IntoIterator<Item = (Monomial, Coefficient)>,
        combine: fn(Coefficient, Coefficient) -> Coefficient,
    ) -> Self {
        let mut merged: Terms = BTreeMap::new();
        for (monomial, coefficient) in terms
            .into_iter()
            .filter(|(_, coefficient)| *coefficient != Coefficient::ZERO)
        {
            budget::count(TERM + SYMBOL * monomial.len());
            let total = merged.entry(monomial).or_default();
            *total = combine(*total, coefficient);
        }
        let constant = merged.remove(&Vec::new()).unwrap_or_default();
        Polynomial {
            constant,
            terms: (!merged.is_empty()).then(|| Arc::new(merged)),
        }
    }

    /// An upper bound with one power for each symbol. On natural numbers, `x^i·y^j ≤ x^(i+j) + y^(i+j)`, and
    /// `x^i ≤ x^(i+1)` for `i ≥ 1`.
    fn coarsened(&self) -> Self {
        let mut powers: BTreeMap<Symbol, (u64, Coefficient)> = BTreeMap::new();
        for (monomial, coefficient) in self.terms() {
            for (symbol, _) in monomial {
                let (exponent, total) = powers.entry(*symbol).or_default();
                (*exponent, *total) = (degree(monomial).max(*exponent), total.plus(coefficient));
            }
        }
        let terms = powers
            .into_iter()
            .map(|(symbol, (exponent, coefficient))| (vec![(symbol, exponent)], coefficient));
        Polynomial {
            constant: self.constant,
            ..Polynomial::merge(terms, Coefficient::plus)
        }
    }

    /// This polynomial as users see it, with a name for each symbol from 0.
    pub fn named(&self, names: Arc<[String]>) -> Bound {
        bounds::bound(self.constant, self.terms.clone().unwrap_or_default(), names)
    }

    /// The terms other than the constant.
    pub fn terms(&self) -> impl Iterator<Item = (&Monomial, Coefficient)> {
        budget::count(self.terms.as_ref().map_or(0, |terms| 5 * terms.len()));
        self.terms
            .iter()
            .flat_map(|terms| terms.iter())
            .map(|(monomial, coefficient)| (monomial, *coefficient))
    }

    /// Every term, with the constant under the empty monomial.
    pub fn all_terms(&self) -> impl Iterator<Item = (Monomial, Coefficient)> {
        let constant = (self.constant != Coefficient::ZERO).then_some((Vec::new(), self.constant));
        self.terms()
            .map(|(monomial, coefficient)| (monomial.clone(), coefficient))
            .chain(constant)
    }

    /// The sum of the coefficients.
    fn total(&self) -> Coefficient {
        self.terms()
            .fold(self.constant, |sum, (_, coefficient)| sum.plus(coefficient))
    }

    /// The bound `∞`, in the lengths of these `symbols`.
    pub fn endless(symbols: impl Iterator<Item = Symbol>) -> Self {
        let terms: Terms = symbols
            .map(|symbol| (vec![(symbol, u64::MAX)], Coefficient::ENDLESS))
            .collect();
        Polynomial {
            constant: Coefficient::ENDLESS,
            terms: (!terms.is_empty()).then(|| Arc::new(terms)),
        }
    }

    pub fn degree(&self) -> u64 {
        self.terms()
            .map(|(monomial, _)| degree(monomial))
            .max()
            .unwrap_or(0)
    }

    /// Substitutes for these `symbols` alone.
    pub fn replace(
        &self,
        symbols: &Range<Symbol>,
        value_of: impl Fn(Symbol) -> Run<Polynomial>,
    ) -> Run<Self> {
        if !self
            .terms()
            .flat_map(|(monomial, _)| monomial)
            .any(|(symbol, _)| symbols.contains(symbol))
        {
            return Ok(self.clone());
        }
        self.substitute(&|symbol| {
            if symbols.contains(&symbol) {
                value_of(symbol)
            } else {
                Ok(Polynomial::symbol(symbol))
            }
        })
    }

    pub fn plus(&self, other: &Self) -> Self {
        if self.terms.is_some() && other.terms.is_some() {
            return Polynomial::sum(self.all_terms().chain(other.all_terms()));
        }
        Polynomial {
            constant: self.constant.plus(other.constant),
            terms: self.terms.clone().or_else(|| other.terms.clone()),
        }
    }

    /// This polynomial with its constant reduced by one, where that is possible.
    pub fn predecessor(&self) -> Self {
        Polynomial {
            constant: self.constant.predecessor(),
            terms: self.terms.clone(),
        }
    }

    /// The larger of the two, coefficient by coefficient.
    pub fn max(&self, other: &Self) -> Self {
        budget::count(SYMBOL);
        if self.terms.is_some() && other.terms.is_some() && !self.terms().eq(other.terms()) {
            return Polynomial::sum(
                Polynomial::merge(self.all_terms().chain(other.all_terms()), Coefficient::max)
                    .all_terms(),
            );
        }
        Polynomial {
            constant: self.constant.max(other.constant),
            terms: self.terms.clone().or_else(|| other.terms.clone()),
        }
    }

    pub fn times(&self, other: &Self) -> Run<Self> {
        // Only polynomials in very many symbols are this long. Their product would be coarsened anyway.
        if self.terms().count() * other.terms().count() > MAX_TERMS * MAX_TERMS {
            let (scale, degree) = (
                self.total().times(other.total()),
                self.degree().saturating_add(other.degree()),
            );
            let symbols = self
                .terms()
                .chain(other.terms())
                .flat_map(|(monomial, _)| monomial);
            let powers = symbols
                .map(|(symbol, _)| vec![(*symbol, degree)])
                .chain([Vec::new()]);
            return Ok(Polynomial::merge(
                powers.map(|monomial| (monomial, scale)),
                Coefficient::max,
            ));
        }
        let mut products = Vec::new();
        for (left, a) in self.all_terms() {
            for (right, b) in other.all_terms() {
                budget::spend(SYMBOL * (left.len() + right.len()))?;
                products.push((multiply(&left, right), a.times(b)));
            }
        }
        Ok(Polynomial::sum(products))
    }

    pub fn power(&self, exponent: u64) -> Run<Self> {
        if exponent <= MAX_EXPANDED_POWER {
            let first = if exponent == 0 {
                Polynomial::constant(1)
            } else {
                self.clone()
            };
            return (1..exponent).try_fold(first, |power, _| power.times(self));
        }
        // A sum is at most the sum of its coefficients times its largest monomial.
        let scale = self.total().power(exponent);
        let raised = |(symbol, own): (Symbol, u64)| (symbol, own.saturating_mul(exponent));
        Ok(Polynomial::sum(self.all_terms().map(|(monomial, _)| {
            (monomial.into_iter().map(raised).collect(), scale)
        })))
    }

    pub fn substitute(&self, value_of: &impl Fn(Symbol) -> Run<Polynomial>) -> Run<Self> {
        let mut sum = Polynomial {
            constant: self.constant,
            terms: None,
        };
        for (monomial, constant) in self.terms() {
            let scale = (constant != Coefficient::ONE).then_some(Ok(Polynomial {
                constant,
                terms: None,
            }));
            let mut factors = monomial
                .iter()
                .map(|&(symbol, exponent)| value_of(symbol)?.power(exponent))
                .chain(scale);
            let first = factors.next().expect("the constant is kept apart")?;
            sum = sum.plus(&factors.try_fold(first, |product, factor| product.times(&factor?))?);
            budget::spend(SYMBOL * monomial.len())?;
        }
        Ok(sum)
    }

    /// `(a, b, d)` such that the polynomial is at most `a + b·symbol^d`, with no `symbol` in `a` or `b`.
    pub fn split(&self, symbol: Symbol) -> (Self, Self, u64) {
        let exponent = |monomial: &Monomial| {
            monomial
                .iter()
                .find(|(found, _)| *found == symbol)
                .map(|(_, exponent)| *exponent)
        };
        let Some(degree) = self
            .terms()
            .filter_map(|(monomial, _)| exponent(monomial))
            .max()
        else {
            return (self.clone(), Polynomial::ZERO, 0);
        };
        let (mut with, without): (Vec<_>, Vec<_>) = self
            .all_terms()
            .partition(|(monomial, _)| exponent(monomial).is_some());
        with.iter_mut()
            .for_each(|(monomial, _)| monomial.retain(|(found, _)| *found != symbol));
        (Polynomial::sum(without), Polynomial::sum(with), degree)
    }
}

fn multiply(left: &Monomial, mut product: Monomial) -> Monomial {
    for &(symbol, exponent) in left {
        match product.binary_search_by_key(&symbol, |(found, _)| *found) {
            Ok(index) => product[index].1 = product[index].1.saturating_add(exponent),
            Err(index) => product.insert(index, (symbol, exponent)),
        }
    }
    product
}
