//! A program that was checked at run time.

use std::fmt;
use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;
use rand::Rng;
use rslr_core::bounds::Bounds;
use rslr_core::checked::{DefId, Module, Printer};
use rslr_core::ir::{self, Purpose};
use rslr_core::semantics::{Budget, SemanticsError, Term};
use rslr_core::syntax::Spelling;
use rslr_core::types::Type;

use crate::interpret::{Cell, Interpreter};
use crate::program::{afford, lengths};
use crate::{Arguments, Coins, Distribution, Estimate, Limits, Nat, RunError, Value, coins, exact};

/// From this many nodes, the size of a program counts against a budget too.
const LARGE: u64 = 1 << 16;

/// A checked program, as [`compile`](crate::compile) gives it.
///
/// It does what a [`Program`](crate::Program) does, with the same result for the same seed, but on [`Value`]s and by
/// an interpreter. Every method that takes arguments gives [`RunError::Arguments`] if they are wrong in number or
/// in shape. It prints as text that parses back, with all that it imports.
///
/// ```
/// use rslr::Limits;
///
/// let program = rslr::compile("λx:□N. recursion x 0 (λ_ y. if rand then S1 y else y)")?;
/// assert_eq!(program.ty().to_string(), "□N → N");
/// assert_eq!(program.bounds().unrollings().to_string(), "|x|");
/// assert_eq!(program.replay([true, false, true], 7)?.to_string(), "3");
/// assert_eq!(program.distribution(7)?.probability(3).to_string(), "3/8");
/// assert_eq!(program.distribution_within(7, Limits::new().states(4))?.len(), 4);
///
/// let rng = &mut rand::rng();
/// assert!(program.sample(rng, 7).is_ok() && program.sample(rng, (7, 7)).is_err());
/// assert!(program.sample_within(rng, 7, 3).is_ok() && program.sample_within(rng, 7, 2).is_err());
/// assert_eq!(program.estimate(rng, 0, 100, |value| value.to_string() == "0")?.hits(), 100);
/// assert_eq!(rslr::compile(&program.to_string())?.ty(), program.ty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Compiled(Arc<Inner>);

struct Inner {
    module: Arc<Module>,
    entry: DefId,
    bounds: OnceLock<Bounds>,
    size: OnceLock<u64>,
    for_sampling: OnceLock<ir::Program>,
    for_distribution: OnceLock<ir::Program>,
}

impl Compiled {
    #[doc(hidden)]
    pub fn new(module: Arc<Module>, entry: DefId, bounds: Option<Bounds>) -> Compiled {
        let bounds = bounds.map(OnceLock::from).unwrap_or_default();
        Compiled(Arc::new(Inner {
            module,
            entry,
            bounds,
            size: OnceLock::new(),
            for_sampling: OnceLock::new(),
            for_distribution: OnceLock::new(),
        }))
    }

    /// Its least type, or the one that its `def` declares.
    pub fn ty(&self) -> &Type {
        &self.0.module[self.0.entry].ty
    }

    /// Its worst-case cost.
    pub fn bounds(&self) -> &Bounds {
        self.0.bounds.get_or_init(|| Bounds::of(&self.0.module, &[self.0.entry]).remove(0))
    }

    /// How many nodes its term has once every `def` is expanded, or `u64::MAX`. A run takes at most a constant
    /// times this for each unrolling, and once more.
    ///
    /// ```
    /// assert_eq!(rslr::compile("def twice (x: N) = S1 (S1 x); twice (twice 0)")?.size(), 15);
    /// # Ok::<(), rslr::Errors>(())
    /// ```
    pub fn size(&self) -> u64 {
        *self.0.size.get_or_init(|| self.0.module.expanded_size(self.0.entry))
    }

    /// What a run on arguments of these lengths counts against a budget.
    #[doc(hidden)]
    pub fn work(&self, lengths: &[u64]) -> BigUint {
        let unrollings = self.bounds().unrollings().at(lengths);
        match self.size() / LARGE {
            0 => unrollings,
            weight => (unrollings + 1_u32) * weight,
        }
    }

    /// Whether a loop can keep a closure or a number for each of its rounds.
    #[doc(hidden)]
    pub fn grows_with_unrollings(&self) -> bool {
        let program = self.for_sampling();
        let mut found = false;
        for function in &program.functions {
            function.body.walk(&mut |statement| {
                let keeps =
                    |var: &ir::Var| matches!(program.kind(*var), ir::Kind::Closure(_) | ir::Kind::Stack);
                found |= matches!(statement.op, ir::Op::Loop(_)) && statement.outputs.iter().any(keeps);
            });
        }
        found
    }

    /// Its text in the given spelling. `Display` uses the paper's.
    pub fn spelled(&self, spelling: Spelling) -> impl fmt::Display + use<> {
        Printer::program(&self.0.module, self.0.entry, spelling)
    }

    /// Runs it once, as [`Program::sample`](crate::Program::sample) does.
    ///
    /// # Errors
    ///
    /// If the arguments are wrong.
    #[track_caller]
    pub fn sample<R: Rng + ?Sized>(&self, rng: &mut R, arguments: impl Arguments) -> Result<Value, RunError> {
        let numbers = self.numbers(arguments)?;
        Ok(coins::from_rng(rng, |coins| self.run(coins, numbers)))
    }

    /// Runs it once, unless the bound on its unrollings for these arguments is above `budget`.
    ///
    /// Sixty `def`s that each call the last twice would run for ever with no unrolling at all. So where
    /// [`size`](Self::size) is 65,536 or more, each unrolling, and the run itself, counts once for each 65,536 nodes.
    ///
    /// # Errors
    ///
    /// If it is above, or the arguments are wrong. Then no coin is drawn.
    #[track_caller]
    pub fn sample_within<R: Rng + ?Sized>(
        &self,
        rng: &mut R,
        arguments: impl Arguments,
        budget: u64,
    ) -> Result<Value, RunError> {
        let numbers = self.numbers(arguments)?;
        afford(self.work(&self.lengths_of(&numbers)), budget)?;
        Ok(coins::from_rng(rng, |coins| self.run(coins, numbers)))
    }

    /// Runs it on the given coins. It takes no more of them than it needs.
    ///
    /// # Errors
    ///
    /// If they run out, or the arguments are wrong.
    #[track_caller]
    pub fn replay(
        &self,
        coins: impl IntoIterator<Item = bool>,
        arguments: impl Arguments,
    ) -> Result<Value, RunError> {
        let numbers = self.numbers(arguments)?;
        coins::replayed(coins, |coins| self.run(coins, numbers))
    }

    /// Every result with its exact probability, within the default [`Limits`].
    ///
    /// # Errors
    ///
    /// If it passes those limits, or the arguments are wrong.
    #[track_caller]
    pub fn distribution(&self, arguments: impl Arguments) -> Result<Distribution<Value>, RunError> {
        self.distribution_within(arguments, Limits::new())
    }

    /// The same within other limits.
    ///
    /// # Errors
    ///
    /// If it passes them or is cancelled, or the arguments are wrong.
    #[track_caller]
    pub fn distribution_within(
        &self,
        arguments: impl Arguments,
        limits: Limits<'_>,
    ) -> Result<Distribution<Value>, RunError> {
        let result = self.ty().uncurried().1;
        self.exact(self.numbers(arguments)?, limits, |mut next| Value::build(result, &mut next))
    }

    /// How likely `event` is, from this many samples.
    ///
    /// # Errors
    ///
    /// If the arguments are wrong.
    #[track_caller]
    pub fn estimate<R: Rng + ?Sized>(
        &self,
        rng: &mut R,
        arguments: impl Arguments,
        samples: u64,
        mut event: impl FnMut(&Value) -> bool,
    ) -> Result<Estimate, RunError> {
        let numbers = self.numbers(arguments)?;
        Ok(Estimate::count(samples, || {
            event(&coins::from_rng(rng, |coins| self.run(coins, numbers.clone())))
        }))
    }

    /// The length of each argument, as [`Bound::at`](rslr_core::bounds::Bound::at) takes them.
    ///
    /// ```
    /// let program = rslr::compile("fn (x: []N) (pair: N * N). x")?;
    /// assert_eq!(program.lengths((13, (1, 255)))?, [4, 8]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the arguments are wrong.
    #[track_caller]
    pub fn lengths(&self, arguments: impl Arguments) -> Result<Vec<u64>, RunError> {
        Ok(self.lengths_of(&self.numbers(arguments)?))
    }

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
        let values = arguments.into_values(self.ty().arity());
        let mut numbers =
            self.flatten(&values, true).map_err(SemanticsError::Undefined)?.into_iter().map(BigUint::from);
        let types = self.ty().uncurried().0.into_iter().take(values.len());
        types
            .map(|(_, ty)| Term::value(ty, &mut numbers))
            .try_fold(Term::expand(&self.0.module, self.0.entry, budget)?, |term, value| term.apply(&value))
    }

    /// The value that a term of this program's result type is.
    #[doc(hidden)]
    pub fn result_of(&self, term: &Term) -> Option<Value> {
        let mut numbers = term.numbers()?.into_iter().map(Nat::from);
        Some(Value::build(self.ty().uncurried().1, &mut || numbers.next().unwrap_or_default()))
    }

    #[track_caller]
    fn numbers(&self, arguments: impl Arguments) -> Result<Vec<Nat>, RunError> {
        self.flatten(&arguments.into_values(self.ty().arity()), false).map_err(RunError::Arguments)
    }

    fn flatten(&self, values: &[Value], may_be_fewer: bool) -> Result<Vec<Nat>, String> {
        let (parameters, _) = self.ty().uncurried();
        let described = || {
            let (names, spelling) =
                (self.0.module.argument_names(self.0.entry), self.0.module.sources[0].spelling);
            names
                .iter()
                .zip(&parameters)
                .map(|(name, (_, ty))| format!("`{name}: {}`", ty.spelled(spelling)))
                .collect::<Vec<String>>()
        };
        if values.len() > parameters.len() || values.len() < parameters.len() && !may_be_fewer {
            let expected = match parameters.len() {
                0 => "no arguments".to_owned(),
                1 => format!("1 argument, {}", described()[0]),
                count => format!("{count} arguments, {}", described().join(" and ")),
            };
            return Err(format!("the program takes {expected}, but was given {}", values.len()));
        }
        let mut numbers = Vec::new();
        for (index, (value, (_, ty))) in values.iter().zip(&parameters).enumerate() {
            if !value.flatten(ty, &mut numbers) {
                let given: String = value.to_string().chars().take(80).collect();
                return Err(format!(
                    "argument {} is {}, but was given `{given}`",
                    index + 1,
                    described()[index]
                ));
            }
        }
        Ok(numbers)
    }

    fn lengths_of(&self, numbers: &[Nat]) -> Vec<u64> {
        lengths(numbers, self.ty().uncurried().0.into_iter().map(|(_, ty)| ty.leaves()))
    }

    fn for_sampling(&self) -> &ir::Program {
        self.0
            .for_sampling
            .get_or_init(|| ir::Program::new(&self.0.module, &[self.0.entry], Purpose::Sampling))
    }

    fn run(&self, coins: &mut Coins<'_>, arguments: Vec<Nat>) -> Value {
        let program = self.for_sampling();
        let Ok(results) =
            Interpreter { program, host: coins }.call(0, arguments.into_iter().map(Cell::number).collect());
        let mut results = results.into_iter();
        Value::build(self.ty().uncurried().1, &mut || {
            results.next().expect("there is a cell for each number of the result").into_nat()
        })
    }

    pub(crate) fn exact<T: Ord>(
        &self,
        arguments: Vec<Nat>,
        limits: Limits<'_>,
        build: impl Fn(&mut dyn FnMut() -> Nat) -> T,
    ) -> Result<Distribution<T>, RunError> {
        let program = self
            .0
            .for_distribution
            .get_or_init(|| ir::Program::new(&self.0.module, &[self.0.entry], Purpose::Distribution));
        exact::distribution(program, arguments, limits, build)
    }
}

impl fmt::Display for Compiled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spelled(Spelling::Paper).fmt(f)
    }
}

impl fmt::Debug for Compiled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compiled").field("ty", self.ty()).finish_non_exhaustive()
    }
}
