//! A loaded program under the paper's relations.

use num_bigint::BigUint;
use rslr_core::language::primitive::Primitive;
use rslr_core::support::spelling::Spelling;
use rslr_core::tree::{DefId, Module};
use rslr_runtime::Nat;

use super::Compiled;
use crate::semantics::{Budget, Relation, SemanticsError, Term};
use crate::{Arguments, Distribution, Value};

/// The text of `def` as a term of the calculus, even where it breaks a rule on aspects or on affinity. It is for tests.
///
/// # Errors
///
/// If the term has more nodes than the default budget.
pub fn calculus_text(module: &Module, def: DefId) -> Result<String, SemanticsError> {
    let term = Term::expand(module, def, Budget::default())?;
    Ok(term.spelled(Spelling::Ascii).to_string())
}

impl Compiled {
    /// The program as a term of the paper's calculus, applied to all of its arguments or to the first few.
    ///
    /// ```
    /// use rslr::semantics::Budget;
    ///
    /// let program = rslr::compile("fn (x: N) (y: N). S1 x")?;
    /// assert_eq!(program.apply((), Budget::default())?.to_string(), "λx:■N. λy:■N. S1 x");
    /// assert_eq!(program.apply((2, 3), Budget::default())?.to_string(), "(λx:■N. λy:■N. S1 x) 2 3");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the arguments are wrong, or the term has more nodes than the budget.
    #[track_caller]
    pub fn apply(&self, arguments: impl Arguments, budget: Budget) -> Result<Term, SemanticsError> {
        let values = self.values(arguments);
        let mut numbers = self
            .flatten(&values, true)
            .map_err(SemanticsError::Undefined)?
            .into_iter()
            .map(BigUint::from);
        let types = self.ty().0.uncurried().0.into_iter().take(values.len());
        types.map(|(_, ty)| Term::value(ty, &mut numbers)).try_fold(
            Term::expand(self.module(), self.entry(), budget)?,
            |term, value| term.apply(&value),
        )
    }

    /// The program's distribution by one of the paper's relations, which is far slower than
    /// [`distribution`](Self::distribution).
    ///
    /// ```
    /// use rslr::semantics::{Budget, Relation};
    ///
    /// let digits = rslr::compile("random::digits")?;
    /// assert_eq!(digits.distribution_by(Relation::Reduction, 3, Budget::default())?, digits.distribution(3)?);
    /// assert!(digits.distribution_by(Relation::Rf, 3, Budget::default()).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the arguments are wrong, the budget is spent, or the relation does not lead to values.
    #[track_caller]
    pub fn distribution_by(
        &self,
        relation: Relation,
        arguments: impl Arguments,
        budget: Budget,
    ) -> Result<Distribution<Value>, SemanticsError> {
        let values = self.values(arguments);
        let lengths = self.lengths_of(
            &self
                .flatten(&values, false)
                .map_err(SemanticsError::Undefined)?,
        );
        let outcome = |(term, probability): (Term, _)| {
            let no_value =
                || SemanticsError::Undefined(format!("{relation} gives a term here, and no value"));
            let mut numbers = term
                .numbers()
                .ok_or_else(no_value)?
                .into_iter()
                .map(Nat::from);
            let value = Value::build(self.ty().0.uncurried().1, &mut || {
                numbers.next().unwrap_or_default()
            });
            Ok((value, probability))
        };
        let outcomes = self.apply(values, budget)?.outcomes(relation, budget)?;
        let distribution = Distribution::merged(
            outcomes
                .into_iter()
                .map(outcome)
                .collect::<Result<_, _>>()?,
        );
        let draws = self.module()[self.entry()]
            .primitives
            .iter()
            .any(Primitive::draws);
        Ok(if draws {
            self.idealised(distribution, &lengths)
        } else {
            distribution
        })
    }
}
