//! A condition on a program's result, and a function of it, which run inside the engines.

use std::fmt;
use std::sync::{Arc, OnceLock};

use rslr_core::analysis::lint;
use rslr_core::check::{self, Clause};
use rslr_core::language::types::Type;
use rslr_core::support::error::{Errors, Warning};
use rslr_runtime::RunError;

use super::Compiled;
use super::text::namer;
use crate::semantics::{Budget, Relation, SemanticsError};
use crate::{Arguments, Distribution, Limits, Value};

/// A program with conditions on its result and functions of it, which apply in the order in which they were added.
///
/// Each condition and each function is the RSLR text of a function of the result, and may use the program's items. Both
/// run inside the engine, so the result that they read may have far too many values to list.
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
    /// The type of the result after the last function, if there is any.
    mapped: Option<Type>,
    /// The program and all clauses as one program. It gives whether the conditions hold, and then the result or zeros.
    event: Arc<OnceLock<Option<Compiled>>>,
}

impl Compiled {
    /// The question with no condition and no function yet, whose distribution is the program's own.
    ///
    /// ```
    /// let (die, conditions) = (rslr::compile("random::uniform 6")?, ["fn n. n > 2", "fn n. n != 4"]);
    /// let question = conditions.iter().try_fold(die.question(), |question, text| question.given(text))?;
    /// assert_eq!(format!("{:?}", question.distribution(())?), "{3: 1/2, 5: 1/2}");
    /// assert_eq!(die.question().distribution(())?, die.distribution(())?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn question(&self) -> Question {
        Question {
            program: self.clone(),
            clauses: Vec::new(),
            mapped: None,
            event: Arc::default(),
        }
    }

    /// Conditions the program on `condition`, the RSLR text of a function of the result: only the runs on which that
    /// function is not 0 are kept. See [`Question`] for an example.
    ///
    /// # Errors
    ///
    /// If `condition` is not a well-typed function from the program's result to a number.
    pub fn given(&self, condition: &str) -> Result<Question, Errors> {
        self.question().given(condition)
    }

    /// Maps the program's result through `function`, which is RSLR text. See [`Question`] for an example.
    ///
    /// # Errors
    ///
    /// If `function` is not a well-typed function from the program's result to a number or a tuple.
    pub fn of(&self, function: &str) -> Result<Question, Errors> {
        self.question().of(function)
    }
}

impl Question {
    /// Adds a clause. Only the new clause is checked, so that many clauses take linear time.
    fn and(&self, clause: Clause) -> Result<Question, Errors> {
        let before = self
            .mapped
            .as_ref()
            .unwrap_or(self.program.ty().0.uncurried().1);
        let after = check::clause(self.program.module(), &clause, before)?;
        let mapped = if let Clause::Of(_) = clause {
            Some(after)
        } else {
            self.mapped.clone()
        };
        let clauses = self.clauses.iter().cloned().chain([clause]).collect();
        Ok(Question {
            program: self.program.clone(),
            clauses,
            mapped,
            event: Arc::default(),
        })
    }

    /// The program and all clauses as one program, or `None` if the clauses exceed a limit together.
    fn event(&self) -> Option<&Compiled> {
        let event = self.event.get_or_init(|| {
            let (module, def) =
                check::event(self.program.module(), self.program.entry(), &self.clauses).ok()?;
            Some(Compiled::new(Arc::new(module), def, None))
        });
        event.as_ref()
    }

    /// The answer, from the distribution that `solve` finds for a program.
    fn answer<E>(
        &self,
        solve: impl FnOnce(&Compiled) -> Result<Distribution<Value>, E>,
        fail: fn(RunError) -> E,
    ) -> Result<Distribution<Value>, E> {
        if self.clauses.is_empty() {
            return solve(&self.program);
        }
        let event = self.event().ok_or_else(|| {
            fail(RunError::TooLarge {
                limit: self.program.module().budget.total,
            })
        })?;
        conditioned(&solve(event)?).ok_or_else(|| fail(RunError::ImpossibleCondition))
    }

    /// This question with one more condition: only the runs on which `condition` is not 0 are kept.
    ///
    /// # Errors
    ///
    /// If `condition` is not a well-typed function from the question's result so far to a number.
    pub fn given(&self, condition: &str) -> Result<Question, Errors> {
        self.and(Clause::Given(condition.into()))
    }

    /// This question with its result mapped through `function`.
    ///
    /// # Errors
    ///
    /// If `function` is not a well-typed function from the question's result so far to a number or a tuple.
    pub fn of(&self, function: &str) -> Result<Question, Errors> {
        self.and(Clause::Of(function.into()))
    }

    /// The exact distribution on the program's `arguments`, within the default [`Limits`].
    ///
    /// # Errors
    ///
    /// If a condition has probability 0, and in the same cases as [`Compiled::distribution`].
    #[track_caller]
    pub fn distribution(&self, arguments: impl Arguments) -> Result<Distribution<Value>, RunError> {
        self.distribution_within(arguments, Limits::new())
    }

    /// The exact distribution on the program's `arguments`, within the given `limits`.
    ///
    /// # Errors
    ///
    /// If a condition has probability 0, and in the same cases as [`Compiled::distribution_within`].
    #[track_caller]
    pub fn distribution_within(
        &self,
        arguments: impl Arguments,
        limits: Limits<'_>,
    ) -> Result<Distribution<Value>, RunError> {
        let arguments = self.program.values(arguments);
        self.answer(
            |program| program.distribution_within(arguments, limits),
            |error| error,
        )
    }

    /// The exact distribution on the program's `arguments`, computed by one of the paper's relations.
    ///
    /// # Errors
    ///
    /// If a condition has probability 0, and in the same cases as [`Compiled::distribution_by`].
    #[track_caller]
    pub fn distribution_by(
        &self,
        relation: Relation,
        arguments: impl Arguments,
        budget: Budget,
    ) -> Result<Distribution<Value>, SemanticsError> {
        let arguments = self.program.values(arguments);
        self.answer(
            |program| program.distribution_by(relation, arguments, budget),
            |error| match error {
                RunError::ImpossibleCondition => SemanticsError::ImpossibleCondition,
                other => SemanticsError::Undefined(other.to_string()),
            },
        )
    }

    /// The warnings that the question's conditions and functions cause, beyond the program's own.
    ///
    /// ```
    /// let question = rslr::compile("random::digits 5")?.given("fn n. n < random::digits 8")?;
    /// let warnings: Vec<_> = question.warnings().iter().map(|warning| warning.labels()[0].excerpt().to_owned()).collect();
    /// assert_eq!(warnings, ["8"]);
    /// # Ok::<(), rslr::Errors>(())
    /// ```
    pub fn warnings(&self) -> Vec<Warning> {
        let added = |event: &Compiled| {
            lint::added_warnings(self.program.module(), event.module(), &[event.entry()])
        };
        if self.clauses.is_empty() {
            Vec::new()
        } else {
            self.event().map(added).unwrap_or_default()
        }
    }

    /// A function that formats an answer with the names from `enum`s, or `None` if the answer's type has no `enum`. See
    /// [`Compiled::namer`].
    ///
    /// ```
    /// let text = "enum Size { Small, Large } def size (n: N): Size = if n < 3 then Small else Large; random::uniform 4";
    /// let question = rslr::compile(text)?.of("size")?;
    /// assert_eq!(question.namer().unwrap()(&"2".parse().unwrap()), "Large");
    /// # Ok::<(), rslr::Errors>(())
    /// ```
    pub fn namer(&self) -> Option<impl Fn(&Value) -> String> {
        let module = self.program.module();
        namer(
            module,
            self.mapped
                .as_ref()
                .or_else(|| module.declared_result(self.program.entry()))?,
        )
    }
}

/// The distribution of the result given that the conditions hold, or `None` if they never do.
fn conditioned(events: &Distribution<Value>) -> Option<Distribution<Value>> {
    let parts = |event: &'_ Value| {
        if let Value::Tuple(parts) = event {
            parts.clone()
        } else {
            Vec::new()
        }
    };
    let kept = events.given(|event| {
        parts(event)[0]
            .as_nat()
            .is_some_and(|holds| !holds.is_zero())
    });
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
