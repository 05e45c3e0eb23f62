//! A condition on a program's result, and a function of it, which run inside the engines.

use std::fmt;
use std::sync::Arc;

use rslr_core::analysis::lint;
use rslr_core::check::{Clause, event};
use rslr_core::support::error::{Errors, Warning};
use rslr_runtime::RunError;

use super::Compiled;
use crate::semantics::{Budget, Relation, SemanticsError};
use crate::{Arguments, Distribution, Limits, Value};

/// A program with conditions on its result and functions of it, which apply in the order in which they were added.
///
/// Each is RSLR text for a function of the result, and sees the program's items. They run inside the engine, so the
/// result that they read may have far too many values to list.
///
/// ```
/// let pair = rslr::rslr!((random::digits 128ones, random::digits 128ones));
/// let question = pair.given("fn (a, b). a <= b")?.of("fn (a, _). a >> 127")?;
/// let first_digit = question.distribution(())?;
/// assert_eq!(format!("{:.4}", first_digit.probability(1)), "0.2500");
///
/// let never = pair.given("fn (a, b). a < b && b < a")?.distribution(());
/// assert_eq!(never, Err(rslr::RunError::ImpossibleCondition));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Question {
    program: Compiled,
    clauses: Vec<Clause>,
    /// It gives whether the conditions hold, and then the result or zeros.
    event: Compiled,
}

impl Compiled {
    /// The program, given that this function of its result is not 0. See [`Question`] for an example.
    ///
    /// # Errors
    ///
    /// If the text is no such function.
    pub fn given(&self, condition: &str) -> Result<Question, Errors> {
        Question::new(self, vec![Clause::Given(condition.into())])
    }

    /// The program, and then this function of its result. See [`Question`] for an example.
    ///
    /// # Errors
    ///
    /// If the text is no such function.
    pub fn of(&self, function: &str) -> Result<Question, Errors> {
        Question::new(self, vec![Clause::Of(function.into())])
    }
}

impl Question {
    fn new(program: &Compiled, clauses: Vec<Clause>) -> Result<Question, Errors> {
        let (module, def) = event(&program.0.module.recording, program.0.entry, &clauses)?;
        Ok(Question { program: program.clone(), clauses, event: Compiled::new(Arc::new(module), def, None) })
    }

    fn and(&self, clause: Clause) -> Result<Question, Errors> {
        Question::new(&self.program, [&self.clauses[..], &[clause]].concat())
    }

    /// With one more condition.
    ///
    /// # Errors
    ///
    /// As for [`Compiled::given`].
    pub fn given(&self, condition: &str) -> Result<Question, Errors> {
        self.and(Clause::Given(condition.into()))
    }

    /// With one more function.
    ///
    /// # Errors
    ///
    /// As for [`Compiled::of`].
    pub fn of(&self, function: &str) -> Result<Question, Errors> {
        self.and(Clause::Of(function.into()))
    }

    /// The exact distribution on the program's `arguments`, within the default [`Limits`].
    ///
    /// # Errors
    ///
    /// If a condition is impossible, and as for [`Compiled::distribution`].
    #[track_caller]
    pub fn distribution(&self, arguments: impl Arguments) -> Result<Distribution<Value>, RunError> {
        self.distribution_within(arguments, Limits::new())
    }

    /// The same within other limits.
    ///
    /// # Errors
    ///
    /// If a condition is impossible, and as for [`Compiled::distribution_within`].
    #[track_caller]
    pub fn distribution_within(
        &self,
        arguments: impl Arguments,
        limits: Limits<'_>,
    ) -> Result<Distribution<Value>, RunError> {
        conditioned(&self.event.distribution_within(arguments, limits)?).ok_or(RunError::ImpossibleCondition)
    }

    /// The same by one of the paper's relations.
    ///
    /// # Errors
    ///
    /// If a condition is impossible, and as for [`Compiled::distribution_by`].
    #[track_caller]
    pub fn distribution_by(
        &self,
        relation: Relation,
        arguments: impl Arguments,
        budget: Budget,
    ) -> Result<Distribution<Value>, SemanticsError> {
        conditioned(&self.event.distribution_by(relation, arguments, budget)?)
            .ok_or(SemanticsError::ImpossibleCondition)
    }

    /// The likely slips that the question adds to the program's own.
    ///
    /// ```
    /// let question = rslr::compile("random::digits 5")?.given("fn n. n < random::digits 8")?;
    /// let slips: Vec<_> = question.warnings().iter().map(|slip| slip.labels()[0].excerpt().to_owned()).collect();
    /// assert_eq!(slips, ["8"]);
    /// # Ok::<(), rslr::Errors>(())
    /// ```
    pub fn warnings(&self) -> Vec<Warning> {
        lint::added_warnings(&self.program.0.module, &self.event.0.module)
    }
}

/// Unless the conditions never hold.
fn conditioned(events: &Distribution<Value>) -> Option<Distribution<Value>> {
    let parts = |event: &'_ Value| if let Value::Tuple(parts) = event { parts.clone() } else { Vec::new() };
    let kept = events.given(|event| parts(event)[0].as_nat().is_some_and(|holds| !holds.is_zero()));
    let result = |event: &Value| match &parts(event)[1..] {
        [number] => number.clone(),
        tuple => Value::Tuple(tuple.to_vec()),
    };
    Some(kept.ok()?.map(result))
}

impl fmt::Debug for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Question")
            .field("program", &self.program)
            .field("clauses", &self.clauses)
            .finish_non_exhaustive()
    }
}
