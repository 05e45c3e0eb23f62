//! Upper bounds: the greatest of a few polynomials, or else the reason why there is none.
//!
//! A greatest is kept apart from a sum, since a loop that takes the greater of two numbers does not make them grow.

use std::collections::BTreeMap;
use std::rc::Rc;

use proc_macro2::Span;

use crate::limits;

/// A size, or past the sizes a bound on a variable at the start of a round.
pub type Symbol = usize;

/// The most polynomials in an extent. More are merged into one.
const ALTERNATIVES: usize = 12;
/// A constant above this is a worse bound than a polynomial, since no ruler of its length could be run.
const SMALL: u128 = 1 << 16;

/// The coefficient of each product of symbols, which are sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Poly(pub BTreeMap<Vec<Symbol>, u128>);

impl Poly {
    pub fn constant(value: u128) -> Poly {
        Poly(
            (value > 0)
                .then_some((Vec::new(), value))
                .into_iter()
                .collect(),
        )
    }

    pub fn degree(&self) -> usize {
        self.0.keys().map(Vec::len).max().unwrap_or(0)
    }

    fn is_below(&self, other: &Poly) -> bool {
        self.0.iter().all(|(term, coefficient)| {
            other
                .0
                .get(term)
                .is_some_and(|greater| coefficient <= greater)
        })
    }

    fn sum(terms: impl IntoIterator<Item = (Vec<Symbol>, Option<u128>)>) -> Option<Poly> {
        let mut sum = Poly::default();
        for (term, coefficient) in terms {
            let total = sum.0.entry(term).or_default();
            *total = total.checked_add(coefficient?)?;
        }
        (sum.0.len() <= limits::TERMS && sum.degree() <= limits::DEGREE).then_some(sum)
    }

    fn plus(&self, other: &Poly) -> Option<Poly> {
        Poly::sum(
            self.0
                .iter()
                .chain(&other.0)
                .map(|(term, &coefficient)| (term.clone(), Some(coefficient))),
        )
    }

    fn times(&self, other: &Poly) -> Option<Poly> {
        Poly::sum(self.0.iter().flat_map(|(left, one)| {
            other.0.iter().map(move |(right, other)| {
                let mut term = [&left[..], right].concat();
                term.sort_unstable();
                (term, one.checked_mul(*other))
            })
        }))
    }

    /// The least polynomial that is above all of these, term by term.
    fn envelope(all: &[Poly]) -> Poly {
        let mut envelope = Poly::default();
        for (term, &coefficient) in all.iter().flat_map(|poly| &poly.0) {
            let most = envelope.0.entry(term.clone()).or_default();
            *most = coefficient.max(*most);
        }
        envelope
    }
}

/// Why a number has no bound.
#[derive(Debug)]
pub enum Cause {
    /// It is an input that is no size: its name, its parameter, and whether that could have `#[size]`.
    Data(String, Span, bool),
    /// It comes from an operation, which the text describes.
    Operation(&'static str, Span),
    /// The loop can multiply the variable with this name.
    Grows(String, Span),
    /// The bound would pass the limits on polynomials.
    TooLarge,
}

#[derive(Clone, Debug)]
pub enum Extent {
    AtMost(Rc<[Poly]>),
    Unbounded(Rc<Cause>),
}

impl From<Cause> for Extent {
    fn from(cause: Cause) -> Extent {
        Extent::Unbounded(Rc::new(cause))
    }
}

impl From<Poly> for Extent {
    fn from(poly: Poly) -> Extent {
        Extent::AtMost(Rc::new([poly]))
    }
}

impl Default for Extent {
    fn default() -> Extent {
        Extent::constant(0_u8)
    }
}

impl Extent {
    pub fn constant(value: impl TryInto<u128>) -> Extent {
        value.try_into().map_or_else(
            |_| Cause::TooLarge.into(),
            |value| Poly::constant(value).into(),
        )
    }

    pub fn symbol(symbol: Symbol) -> Extent {
        Poly(BTreeMap::from([(vec![symbol], 1)])).into()
    }

    pub fn alternatives(&self) -> Result<&[Poly], Rc<Cause>> {
        match self {
            Extent::AtMost(polys) => Ok(polys),
            Extent::Unbounded(cause) => Err(cause.clone()),
        }
    }

    /// One polynomial that bounds it.
    pub fn poly(&self) -> Result<Poly, Rc<Cause>> {
        self.alternatives().map(Poly::envelope)
    }

    pub fn as_constant(&self) -> Option<u128> {
        self.poly()
            .ok()
            .filter(|poly| poly.degree() == 0)
            .map(|poly| poly.0.into_values().sum())
    }

    pub fn is_zero(&self) -> bool {
        self.as_constant() == Some(0)
    }

    fn greatest(polys: impl IntoIterator<Item = Option<Poly>>) -> Extent {
        let mut kept: Vec<Poly> = Vec::new();
        for poly in polys {
            let Some(poly) = poly else {
                return Cause::TooLarge.into();
            };
            if !kept.iter().any(|other| poly.is_below(other)) {
                kept.retain(|other| !other.is_below(&poly));
                kept.push(poly);
            }
        }
        if kept.len() > ALTERNATIVES {
            Poly::envelope(&kept).into()
        } else {
            Extent::AtMost(kept.into())
        }
    }

    fn with(&self, other: &Extent, combine: impl FnOnce(&[Poly], &[Poly]) -> Extent) -> Extent {
        match (self, other) {
            (Extent::AtMost(left), Extent::AtMost(right)) => combine(left, right),
            (Extent::Unbounded(_), _) => self.clone(),
            _ => other.clone(),
        }
    }

    fn pairwise(&self, other: &Extent, combine: fn(&Poly, &Poly) -> Option<Poly>) -> Extent {
        self.with(other, |left, right| {
            Extent::greatest(
                left.iter()
                    .flat_map(|one| right.iter().map(move |other| combine(one, other))),
            )
        })
    }

    pub fn plus(&self, other: &Extent) -> Extent {
        self.pairwise(other, Poly::plus)
    }

    pub fn times(&self, other: &Extent) -> Extent {
        if self.is_zero() || other.is_zero() {
            Extent::default()
        } else {
            self.pairwise(other, Poly::times)
        }
    }

    pub fn max(&self, other: &Extent) -> Extent {
        self.with(other, |left, right| {
            if std::ptr::eq(left, right) {
                self.clone()
            } else {
                Extent::greatest(left.iter().chain(right).cloned().map(Some))
            }
        })
    }

    /// How poor a bound it is. A symbol past the first `sizes` may yet turn out to have none.
    pub fn badness(&self, sizes: usize) -> impl Ord + use<> {
        self.poly()
            .map(|poly| {
                let total = poly.0.values().fold(0_u128, |total, coefficient| {
                    total.saturating_add(*coefficient)
                });
                let newest = poly
                    .0
                    .keys()
                    .flatten()
                    .max()
                    .filter(|&&symbol| symbol >= sizes)
                    .copied();
                (
                    newest.is_some(),
                    total > SMALL,
                    newest,
                    poly.degree(),
                    total,
                )
            })
            .map_err(drop)
    }

    /// The better of two bounds on one number.
    pub fn best(&self, other: &Extent, sizes: usize) -> Extent {
        if other.badness(sizes) < self.badness(sizes) {
            other
        } else {
            self
        }
        .clone()
    }

    /// The extent with a bound in place of some of its symbols.
    pub fn substituted(&self, bound: &impl Fn(Symbol) -> Option<Extent>) -> Extent {
        let Extent::AtMost(polys) = self else {
            return self.clone();
        };
        let term = |(symbols, &coefficient): (&Vec<Symbol>, &u128)| {
            symbols
                .iter()
                .fold(Extent::constant(coefficient), |product, &symbol| {
                    product.times(&bound(symbol).unwrap_or_else(|| Extent::symbol(symbol)))
                })
        };
        polys.iter().fold(Extent::default(), |most, poly| {
            most.max(
                &poly
                    .0
                    .iter()
                    .map(term)
                    .fold(Extent::default(), |sum, term| sum.plus(&term)),
            )
        })
    }
}
