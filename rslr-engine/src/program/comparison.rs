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

use super::difference::{Contrast, Delta, Difference};
use super::executable::Executable;
use crate::exact::{self, Claim, Extremes, Peak};
use crate::{Limits, Probability, Ratio, Value};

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
pub struct Comparison {
    inner: Arc<Inner>,
    ratio: Option<Ratio>,
}

struct Inner {
    program: Arc<Module>,
    /// The code, whose entries are the two terms, and then any conditions as one.
    executable: Executable,
    terms: [String; 2],
    conditions: Vec<String>,
    names: Vec<String>,
    digits: Vec<u64>,
}

impl Comparison {
    pub(crate) fn new(
        program: &Arc<Module>,
        terms: [&str; 2],
        inputs: &[(&str, u64)],
    ) -> Result<Comparison, Errors> {
        let (names, digits) = inputs
            .iter()
            .map(|&(name, digits)| (name.to_owned(), digits))
            .unzip();
        Ok(Comparison {
            inner: Inner::new(program, terms.map(str::to_owned), Vec::new(), names, digits)?,
            ratio: None,
        })
    }

    /// This comparison on only those inputs for which the term `condition` is not 0.
    ///
    /// ```
    /// let nothing = rslr::Compiler::new().definitions("")?;
    /// let claim = nothing.compare("a - b + b", "a", &[("a", 64), ("b", 64)])?;
    /// assert_eq!(claim.difference()?.distance, rslr::Probability::ONE);
    /// assert_eq!(claim.only("b <= a")?.difference()?.distance, rslr::Probability::ZERO);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the term is rejected, is no number, or may toss a coin.
    pub fn only(&self, condition: &str) -> Result<Comparison, Errors> {
        let Inner {
            program,
            terms,
            conditions,
            names,
            digits,
            ..
        } = &*self.inner;
        let conditions = [conditions, &[condition.to_owned()][..]].concat();
        Ok(Comparison {
            inner: Inner::new(
                program,
                terms.clone(),
                conditions,
                names.clone(),
                digits.clone(),
            )?,
            ratio: self.ratio.clone(),
        })
    }

    /// This comparison with the [`delta`](Difference::delta) for `ratio`.
    ///
    /// ```
    /// let nothing = rslr::Compiler::new().definitions("")?;
    /// let noisy = nothing.compare("s + random::uniform 10", "s + 1 + random::uniform 10", &[("s", 4)])?;
    /// let found = noisy.ratio("2".parse()?).difference()?;
    /// assert_eq!((found.ratio, found.delta.unwrap().probability.to_string()), (None, "1/10".into()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn ratio(&self, ratio: Ratio) -> Comparison {
        Comparison {
            inner: self.inner.clone(),
            ratio: Some(ratio),
        }
    }

    /// Computes exactly how far apart the two terms are, within the default [`Limits`].
    ///
    /// # Errors
    ///
    /// If the computation exceeds the default limits, or no input meets the conditions.
    pub fn difference(&self) -> Result<Difference, RunError> {
        self.difference_within(Limits::new())
    }

    /// Computes exactly how far apart the two terms are, within the given `limits`.
    ///
    /// # Errors
    ///
    /// If the computation exceeds the `limits`, is cancelled, or finds that no input meets the conditions.
    pub fn difference_within(&self, limits: Limits<'_>) -> Result<Difference, RunError> {
        let Inner {
            executable,
            names,
            digits,
            ..
        } = &*self.inner;
        let ratio = self.ratio.as_ref();
        let found = executable.run(Purpose::Distribution, limits, |runnable, meter| {
            exact::compare(
                Claim {
                    runnable,
                    digits,
                    ratio,
                },
                meter,
            )
        })?;
        let Extremes {
            distance,
            shortfall,
            delta,
            has_idealised,
        } = found.ok_or(RunError::NoInput)?;
        let named = |witness: Vec<Nat>| names.iter().cloned().zip(witness).collect();
        let coins = || {
            bounds::of(&executable.module, &executable.entries)
                .iter()
                .map(|bounds| bounds.coins().at(digits))
                .sum()
        };
        Ok(Difference {
            distance: distance.value,
            witness: named(distance.witness),
            ratio: (shortfall.value != Probability::ONE)
                .then(|| BigRational::from(shortfall.value.complement()).recip()),
            ratio_witness: named(shortfall.witness),
            delta: delta.map(|Peak { value, witness }| Delta {
                probability: value,
                witness: named(witness),
            }),
            sampling_distance: if has_idealised {
                exact::sampling_distance(coins())
            } else {
                Probability::ZERO
            },
        })
    }

    /// Up to `count` results on one `input`, such as a witness, from that whose two probabilities differ most. With a
    /// [`ratio`](Self::ratio), they are those that pass it by most, either way round.
    ///
    /// ```
    /// let nothing = rslr::Compiler::new().definitions("")?;
    /// let biased = nothing.compare("random::digits 3ones % 3", "random::uniform 3", &[])?;
    /// let [worst] = &biased.contrast(&[], 1, rslr::Limits::new())?[..] else { unreachable!() };
    /// assert_eq!(format!("{}: {} and {}", worst.result, worst.left, worst.right), "2: 1/4 and 1/3");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `input` does not have the inputs' names in their order, or if the computation exceeds the `limits`.
    pub fn contrast(
        &self,
        input: &[(String, Nat)],
        count: usize,
        limits: Limits<'_>,
    ) -> Result<Vec<Contrast>, RunError> {
        let (
            Inner {
                executable,
                names,
                digits,
                ..
            },
            ratio,
        ) = (&*self.inner, self.ratio.as_ref());
        if !input.iter().map(|(name, _)| name).eq(names) {
            return Err(RunError::Arguments(format!("the inputs are {names:?}")));
        }
        let input: Vec<Nat> = input.iter().map(|(_, number)| number.clone()).collect();
        let outcomes = executable.run(Purpose::Distribution, limits, |runnable, meter| {
            exact::contrast(
                Claim {
                    runnable,
                    digits,
                    ratio,
                },
                &input,
                count,
                meter,
            )
        })?;
        let (_, ty) = executable.module[executable.entries[0]].ty.uncurried();
        let contrasts = outcomes.into_iter().map(|(numbers, [left, right])| {
            let mut numbers = numbers.into_iter();
            Contrast {
                result: Value::build(ty, &mut || {
                    numbers.next().expect("there is one for each part")
                }),
                left,
                right,
            }
        });
        Ok(contrasts.collect())
    }

    /// The warnings that the two terms cause, beyond the program's own.
    pub fn warnings(&self) -> Vec<Warning> {
        lint::added_warnings(
            &self.inner.program,
            &self.inner.executable.module,
            &self.inner.executable.entries,
        )
    }
}

impl Inner {
    fn new(
        program: &Arc<Module>,
        terms: [String; 2],
        conditions: Vec<String>,
        names: Vec<String>,
        digits: Vec<u64>,
    ) -> Result<Arc<Inner>, Errors> {
        let [tests, inputs] =
            [&conditions, &names].map(|texts| texts.iter().map(String::as_str).collect::<Vec<_>>());
        let (module, entries) = sides(
            program,
            terms.each_ref().map(String::as_str),
            &tests,
            &inputs,
        )?;
        Ok(Arc::new(Inner {
            program: program.clone(),
            executable: Executable::new(Arc::new(module), entries),
            terms,
            conditions,
            names,
            digits,
        }))
    }
}

impl fmt::Debug for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Comparison")
            .field("inputs", &self.inner.names)
            .finish_non_exhaustive()
    }
}
