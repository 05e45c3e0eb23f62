//! Two terms, compared on all inputs.

use std::fmt;
use std::sync::Arc;

use num_rational::BigRational;
use rslr_core::analysis::bounds;
use rslr_core::analysis::lint;
use rslr_core::check::sides;
use rslr_core::ir::Purpose;
use rslr_core::support::error::{Errors, Warning};
use rslr_core::tree::Module;
use rslr_runtime::{Nat, RunError};

use super::executable::Executable;
use crate::exact::{self, Extremes};
use crate::{Limits, Probability};

/// Two terms in the scope of a program's items, to be compared on all inputs.
///
/// Each input is a modal variable with a number of binary digits: `("m", 8)` ranges over the numbers below 2^8.
///
/// ```
/// let text = "def encrypt (w: []N) (message: N) = message ^ random::digits w;";
/// let pad = rslr::Compiler::new().definitions(text)?;
///
/// // The ciphertext is noise, whatever the message is.
/// let secrecy = pad.compare("encrypt 128ones m", "random::digits 128ones", &[("m", 128)])?;
/// assert_eq!(secrecy.difference()?.distance, rslr::Probability::ZERO);
///
/// // A key that is one digit short gives that digit away.
/// let leak = pad.compare("encrypt 127ones m", "encrypt 127ones 0", &[("m", 128)])?.difference()?;
/// assert_eq!(leak.witness, [("m".to_owned(), rslr::Nat::from(1_u128 << 127))]);
/// assert_eq!((leak.distance, leak.ratio), (rslr::Probability::ONE, None));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Comparison(Arc<Inner>);

struct Inner {
    program: Arc<Module>,
    /// The code, whose two entries are the two terms.
    executable: Executable,
    names: Vec<String>,
    digits: Vec<u64>,
}

/// How far apart the two terms of a [`Comparison`] are at most. See [`Comparison`] for an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The greatest total variation distance between the two terms' distributions on one input.
    pub distance: Probability,
    /// The lexicographically first input on which the two terms are `distance` apart.
    pub witness: Vec<(String, Nat)>,
    /// The greatest ratio between the two terms' probabilities of one result on one input, either way round. The ratio
    /// is `None` if some result is possible for only one of the terms.
    pub ratio: Option<BigRational>,
    /// How far the distance between sampled runs can be from `distance`. This is 0 unless there is a
    /// [draw that coins can only approximate](crate::Distribution::sampling_distance).
    pub sampling_distance: Probability,
}

impl Comparison {
    pub(crate) fn new(
        program: &Arc<Module>,
        terms: [&str; 2],
        inputs: &[(&str, u64)],
    ) -> Result<Comparison, Errors> {
        let (names, digits): (Vec<&str>, Vec<u64>) = inputs.iter().copied().unzip();
        let (module, sides) = sides(program, terms, &names)?;
        let names = names.into_iter().map(str::to_owned).collect();
        Ok(Comparison(Arc::new(Inner {
            program: program.clone(),
            executable: Executable::new(Arc::new(module), sides.into()),
            names,
            digits,
        })))
    }

    /// Computes exactly how far apart the two terms are, within the default [`Limits`].
    ///
    /// # Errors
    ///
    /// If the computation exceeds the default limits.
    pub fn difference(&self) -> Result<Difference, RunError> {
        self.difference_within(Limits::new())
    }

    /// Computes exactly how far apart the two terms are, within the given `limits`.
    ///
    /// # Errors
    ///
    /// If the computation exceeds the `limits`, or is cancelled.
    pub fn difference_within(&self, limits: Limits<'_>) -> Result<Difference, RunError> {
        let Inner {
            executable,
            names,
            digits,
            ..
        } = &*self.0;
        let Extremes {
            distance,
            witness,
            least_share,
            has_idealised,
        } = executable.run(Purpose::Distribution, limits, |runnable, meter| {
            exact::compare(runnable, digits, meter)
        })?;
        let coins = || {
            bounds::of(&executable.module, &executable.entries)
                .iter()
                .map(|bounds| bounds.coins().at(digits))
                .sum()
        };
        Ok(Difference {
            distance,
            witness: names.iter().cloned().zip(witness).collect(),
            ratio: (least_share != Probability::ZERO)
                .then(|| BigRational::from(least_share).recip()),
            sampling_distance: if has_idealised {
                exact::sampling_distance(coins())
            } else {
                Probability::ZERO
            },
        })
    }

    /// The warnings that the two terms cause, beyond the program's own.
    pub fn warnings(&self) -> Vec<Warning> {
        lint::added_warnings(
            &self.0.program,
            &self.0.executable.module,
            &self.0.executable.entries,
        )
    }
}

impl fmt::Debug for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Comparison")
            .field("inputs", &self.0.names)
            .finish_non_exhaustive()
    }
}
