//! The polynomial of every program.
//!
//! The paper proves that one exists. `analysis` finds it, by running the term once on sizes: `recursion` bounds a
//! loop from one run of its step, `weight` stands in for functions that are chosen or built at run time, and
//! `summary` keeps a `def` from being analysed once for each path to it. `attempts` keeps all this within the budget.

mod analysis;
mod attempts;
mod bound;
mod call;
mod cap;
mod coefficient;
mod polynomial;
mod recursion;
mod size;
mod summary;
mod weighing;
mod weight;

use std::fmt;
use std::sync::Arc;

pub use bound::Bound;
pub(crate) use cap::degree_errors;

use self::attempts::Finding;
use self::coefficient::Coefficient;
use self::polynomial::Polynomial;
use crate::checked::{DefId, Module};
use crate::effort;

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
    /// Unrollings, coins and output bits.
    polynomials: [Polynomial; 3],
    names: Arc<[String]>,
}

impl Bounds {
    /// How often a recursion's step can run, over all recursions. Time is at most a constant times this, plus one.
    pub fn unrollings(&self) -> Bound {
        self.bound(0)
    }

    /// How many coins a run can toss.
    pub fn coins(&self) -> Bound {
        self.bound(1)
    }

    /// How many binary digits the result can have. For a tuple, that is its longest part.
    pub fn output_bits(&self) -> Bound {
        self.bound(2)
    }

    /// The names that the bounds use for the program's arguments, in order.
    pub fn arguments(&self) -> &[String] {
        &self.names
    }

    fn bound(&self, index: usize) -> Bound {
        Bound { polynomial: self.polynomials[index].clone(), names: self.names.clone() }
    }

    /// The bounds of each of these first-order `def`s.
    #[doc(hidden)]
    pub fn of(module: &Module, entries: &[DefId]) -> Vec<Bounds> {
        analyse(module, entries).into_iter().map(|(bounds, _)| bounds).collect()
    }

    /// The polynomials as numbers, which is how the macro hands them to the running program.
    #[doc(hidden)]
    pub fn encode(&self) -> Vec<u64> {
        let mut words = Vec::new();
        for polynomial in &self.polynomials {
            words.push(polynomial.all_terms().count() as u64);
            for (monomial, coefficient) in polynomial.all_terms() {
                words.extend([coefficient.shift, coefficient.mantissa, monomial.len() as u64]);
                words.extend(monomial.into_iter().flat_map(<[u64; 2]>::from));
            }
        }
        words
    }

    /// The inverse of [`Self::encode`].
    #[doc(hidden)]
    pub fn decode(words: &[u64], names: &[&str]) -> Bounds {
        let mut words = words.iter().copied();
        let mut next = || words.next().expect("`encode` wrote these words");
        let polynomials = [(); 3].map(|()| {
            Polynomial::sum((0..next()).map(|_| {
                let coefficient = Coefficient { shift: next(), mantissa: next() };
                ((0..next()).map(|_| (next(), next())).collect(), coefficient)
            }))
        });
        Bounds { polynomials, names: names.iter().map(|name| name.to_string()).collect() }
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "unrollings  ≤ {}\ncoins       ≤ {}\noutput bits ≤ {}",
            self.unrollings(),
            self.coins(),
            self.output_bits()
        )
    }
}

impl fmt::Debug for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bounds")
            .field("unrollings", &self.unrollings())
            .field("coins", &self.coins())
            .field("output_bits", &self.output_bits())
            .finish()
    }
}

fn analyse(module: &Module, entries: &[DefId]) -> Vec<(Bounds, Finding)> {
    effort::within(module.budget.for_bounds().min(effort::left()), || {
        let names: Vec<Arc<[String]>> = effort::within(effort::left() / 8, || {
            entries.iter().map(|&entry| module.argument_names(entry).into()).collect()
        });
        let named = |(finding, names): (Finding, _)| {
            let polynomials =
                [&finding.cost.unrollings, &finding.cost.coins, &finding.length].map(Clone::clone);
            (Bounds { polynomials, names }, finding)
        };
        attempts::find(module, entries).into_iter().zip(names).map(named).collect()
    })
}
