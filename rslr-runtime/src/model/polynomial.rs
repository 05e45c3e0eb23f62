//! The cost of a Rust function, in its own terms.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigUint;

/// A polynomial in the sizes of a Rust function's parameters.
///
/// ```
/// #[rslr::polytime]
/// fn zeros(rows: usize, columns: usize) -> Vec<u8> { vec![0; rows * columns] }
///
/// let rounds = zeros::MODEL.bounds().rounds();
/// assert_eq!(rounds.to_string(), "rows·columns");
/// assert_eq!((rounds.degree(), rounds.sizes()), (2, &["rows".into(), "columns".into()][..]));
/// assert_eq!(rounds.at(&[3, 4]), 12_u8.into());
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Polynomial {
    sizes: Vec<String>,
    terms: Vec<(u128, Vec<usize>)>,
}

/// The sum of `terms`, of which each is a coefficient and its factors, as sorted indices into `sizes`.
pub fn polynomial(sizes: Vec<String>, mut terms: Vec<(u128, Vec<usize>)>) -> Polynomial {
    terms.sort_by(|(_, left), (_, right)| right.len().cmp(&left.len()).then(left.cmp(right)));
    Polynomial { sizes, terms }
}

/// What [`polynomial`] took.
pub fn terms_of(polynomial: &Polynomial) -> &[(u128, Vec<usize>)] {
    &polynomial.terms
}

impl Polynomial {
    /// The names of all the function's sizes, such as `deck.len()`, in the order of its parameters.
    pub fn sizes(&self) -> &[String] {
        &self.sizes
    }

    /// The degree, which is 0 for a constant.
    pub fn degree(&self) -> usize {
        self.terms.first().map_or(0, |(_, factors)| factors.len())
    }

    /// The value, given one for each of [`sizes`](Self::sizes).
    ///
    /// # Panics
    ///
    /// If the number of values is not the number of sizes.
    #[track_caller]
    pub fn at(&self, values: &[u128]) -> BigUint {
        assert!(
            values.len() == self.sizes.len(),
            "the sizes are {:?}, but {} values were given",
            self.sizes,
            values.len()
        );
        let term = |(coefficient, factors): &(u128, Vec<usize>)| {
            factors
                .iter()
                .map(|&size| values[size])
                .product::<BigUint>()
                * coefficient
        };
        self.terms.iter().map(term).sum()
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |(coefficient, factors): &(u128, Vec<usize>)| {
            let powers = factors.chunk_by(usize::eq).map(|run| match run.len() {
                1 => self.sizes[run[0]].clone(),
                power => alloc::format!("{}^{power}", self.sizes[run[0]]),
            });
            let coefficient =
                (*coefficient != 1 || factors.is_empty()).then(|| alloc::format!("{coefficient}"));
            coefficient
                .into_iter()
                .chain(powers)
                .collect::<Vec<_>>()
                .join("·")
        };
        let sum = self.terms.iter().map(term).collect::<Vec<_>>().join(" + ");
        f.pad(if sum.is_empty() { "0" } else { &sum })
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The worst-case cost of a Rust function.
///
/// ```
/// use rand::{Rng, RngExt};
///
/// #[rslr::polytime]
/// fn heads(rng: &mut impl Rng, n: usize) -> usize { (0..n).filter(|_| rng.random()).count() }
///
/// assert_eq!(heads::MODEL.bounds().rounds().to_string(), "n");
/// assert_eq!(heads::MODEL.bounds().draws().to_string(), "n");
/// assert_eq!(heads::MODEL.bounds().arithmetic().to_string(), "0");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModelBounds {
    rounds: Polynomial,
    draws: Polynomial,
    arithmetic: Polynomial,
}

/// The bounds on rounds, draws and arithmetic.
pub fn model_bounds([rounds, draws, arithmetic]: [Polynomial; 3]) -> ModelBounds {
    ModelBounds {
        rounds,
        draws,
        arithmetic,
    }
}

impl ModelBounds {
    /// The rounds of all loops, with those inside `contains`, `clone`, `==` and the like.
    pub fn rounds(&self) -> &Polynomial {
        &self.rounds
    }

    /// The draws from the generator.
    pub fn draws(&self) -> &Polynomial {
        &self.draws
    }

    /// The operations on binary digits of `BigUint`s, by the schoolbook methods.
    pub fn arithmetic(&self) -> &Polynomial {
        &self.arithmetic
    }

    /// The highest degree of the three, which `max_degree` caps.
    pub fn degree(&self) -> usize {
        self.rounds
            .degree()
            .max(self.draws.degree())
            .max(self.arithmetic.degree())
    }
}
