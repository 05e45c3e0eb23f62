//! A program's polynomials as data. The compiler finds them.

mod bound;
mod coefficient;

use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

pub use bound::{Bound, Monomial, Symbol, Terms, bound, degree, terms};
pub use coefficient::Coefficient;

/// What a program costs at worst, in the lengths of its arguments.
///
/// ```
/// let bounds = rslr::rslr!(unary::mult).bounds();
/// assert_eq!(bounds.arguments(), ["x", "y"]);
/// assert_eq!(bounds.unrollings().to_string(), "|x|·|y| + |x|");
/// assert_eq!(bounds.coins().to_string(), "0");
/// assert_eq!(bounds.output_bits().to_string(), "|x|·|y|");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Bounds {
    unrollings: Bound,
    coins: Bound,
    output_bits: Bound,
    arithmetic: Bound,
}

/// The bounds of one program. All four polynomials must use the same names for the arguments.
pub fn bounds([unrollings, coins, output_bits, arithmetic]: [Bound; 4]) -> Bounds {
    Bounds {
        unrollings,
        coins,
        output_bits,
        arithmetic,
    }
}

impl Bounds {
    /// How often a recursion's step can run, over all recursions.
    pub fn unrollings(&self) -> Bound {
        self.unrollings.clone()
    }

    /// How many coins a run can toss.
    pub fn coins(&self) -> Bound {
        self.coins.clone()
    }

    /// How many binary digits the result can have. For a tuple, this bounds the longest part.
    pub fn output_bits(&self) -> Bound {
        self.output_bits.clone()
    }

    /// How many digits primitives can work through, which is 0 for a program without primitives. A run's time is at
    /// most a constant times `arithmetic + unrollings + 1`.
    ///
    /// ```
    /// let bounds = rslr::rslr!(fn (x: N) (m: N). x * x % m).bounds();
    /// assert_eq!(bounds.arithmetic().to_string(), "|x|^2 + 2·|x|·|m|");
    /// ```
    pub fn arithmetic(&self) -> Bound {
        self.arithmetic.clone()
    }

    /// The names that the bounds use for the program's arguments, in order.
    pub fn arguments(&self) -> &[String] {
        &self.unrollings.names
    }
}

/// The polynomials as numbers, which is how the macro hands them to the running program.
pub fn encode(
    Bounds {
        unrollings,
        coins,
        output_bits,
        arithmetic,
    }: &Bounds,
) -> Vec<u64> {
    let mut words = Vec::new();
    for bound in [unrollings, coins, output_bits, arithmetic] {
        words.push(terms(bound).count() as u64);
        for (monomial, coefficient) in terms(bound) {
            words.extend([
                coefficient.shift,
                coefficient.mantissa,
                monomial.len() as u64,
            ]);
            words.extend(monomial.iter().copied().flat_map(<[u64; 2]>::from));
        }
    }
    words
}

/// The inverse of [`encode`].
pub fn decode(words: &[u64], names: &[&str]) -> Bounds {
    let names: Arc<[String]> = names.iter().copied().map(String::from).collect();
    let mut words = words.iter().copied();
    let mut next = || words.next().expect("`encode` wrote these words");
    bounds([(); 4].map(|()| {
        let mut terms = Terms::new();
        for _ in 0..next() {
            let coefficient = Coefficient {
                shift: next(),
                mantissa: next(),
            };
            terms.insert((0..next()).map(|_| (next(), next())).collect(), coefficient);
        }
        let constant = terms.remove(&Vec::new()).unwrap_or_default();
        bound(constant, Arc::new(terms), names.clone())
    }))
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "unrollings  ≤ {}\ncoins       ≤ {}\noutput bits ≤ {}",
            self.unrollings(),
            self.coins(),
            self.output_bits()
        )?;
        if terms(&self.arithmetic).next().is_some() {
            write!(f, "\narithmetic  ≤ {}", self.arithmetic)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bounds")
            .field("unrollings", &self.unrollings())
            .field("coins", &self.coins())
            .field("output_bits", &self.output_bits())
            .field("arithmetic", &self.arithmetic())
            .finish()
    }
}
