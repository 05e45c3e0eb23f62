//! A program that was checked at run time.

mod comparison;
pub mod decider;
mod difference;
mod executable;
mod question;
mod relations;
mod runs;
mod text;

use std::fmt;
use std::sync::{Arc, OnceLock};

use rslr_core::support::error::Errors;
use rslr_core::support::spelling::Spelling;
use rslr_core::tree::{DefId, Module};
use rslr_runtime::admission::lengths;
use rslr_runtime::bounds::Bounds;
use rslr_runtime::{Nat, RunError};

pub use self::comparison::Comparison;
pub use self::difference::{Contrast, Delta, Difference};
use self::executable::Executable;
pub use self::question::Question;
pub use self::relations::calculus_text;
use crate::{Arguments, Type, Value};

/// A checked program, as [`compile`](crate::compile) gives it.
///
/// A `Compiled` does what a `Program` does, with the same result for the same seed, but it works on [`Value`]s and runs
/// on an interpreter. It prints as text that parses back, with all that it imports.
///
/// Every method that takes arguments gives [`RunError::Arguments`] if they are wrong in number or in shape. Every
/// method that runs the program gives [`RunError::TooLarge`] if the program is too large to turn into code.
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
    executable: Executable,
    ty: Type,
    bounds: OnceLock<Bounds>,
    size: OnceLock<u64>,
}

impl Compiled {
    pub(crate) fn new(module: Arc<Module>, entry: DefId, bounds: Option<Bounds>) -> Compiled {
        let bounds = bounds.map(OnceLock::from).unwrap_or_default();
        Compiled(Arc::new(Inner {
            ty: Type(module[entry].ty.clone()),
            executable: Executable::new(module, vec![entry]),
            bounds,
            size: OnceLock::new(),
        }))
    }

    /// The type that the program's `def` declares, or else the program's least type.
    pub fn ty(&self) -> &Type {
        &self.0.ty
    }

    /// Bounds on the program's worst-case cost.
    pub fn bounds(&self) -> &Bounds {
        self.0.bounds.get_or_init(|| {
            rslr_core::analysis::bounds::of(self.module(), &[self.entry()]).remove(0)
        })
    }

    /// How many nodes the program has once every `def` is expanded, saturating at `u64::MAX`. Apart from arithmetic, a
    /// run's time is at most a constant times `size × (unrollings + 1)`.
    ///
    /// ```
    /// assert_eq!(rslr::compile("def twice (x: N) = S1 (S1 x); twice (twice 0)")?.size(), 15);
    /// # Ok::<(), rslr::Errors>(())
    /// ```
    pub fn size(&self) -> u64 {
        *self
            .0
            .size
            .get_or_init(|| self.module().expanded_size(self.entry()))
    }

    /// The primitives that the program uses, as they are written: `+` or `random::uniform`, say. A program without
    /// primitives is a term of the paper's calculus as it stands. A program with primitives may have a type that the
    /// paper's rules do not derive.
    ///
    /// ```
    /// assert_eq!(rslr::compile("1 + random::uniform 6")?.primitives(), ["+", "random::uniform"]);
    /// assert!(rslr::compile("binary::add")?.primitives().is_empty());
    /// # Ok::<(), rslr::Errors>(())
    /// ```
    pub fn primitives(&self) -> Vec<&'static str> {
        self.module()[self.entry()].primitives.texts()
    }

    /// Prepares a comparison of two RSLR terms on all `inputs`. The terms may use the program's items. Each input is a
    /// name and its number of binary digits, as in `("m", 128)`. See [`Comparison`] for an example.
    ///
    /// # Errors
    ///
    /// If a term is rejected, or the two are not numbers or tuples of one shape.
    pub fn compare(
        &self,
        left: &str,
        right: &str,
        inputs: &[(&str, u64)],
    ) -> Result<Comparison, Errors> {
        Comparison::new(self.module(), [left, right], inputs)
    }

    /// The length of each argument, as [`Bound::at`](rslr_runtime::bounds::Bound::at) takes them.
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

    #[track_caller]
    fn numbers(&self, arguments: impl Arguments) -> Result<Vec<Nat>, RunError> {
        self.flatten(&self.values(arguments), false)
            .map_err(RunError::Arguments)
    }

    #[track_caller]
    fn values(&self, arguments: impl Arguments) -> Vec<Value> {
        arguments.into_values(self.ty().arity())
    }

    fn flatten(&self, values: &[Value], may_be_fewer: bool) -> Result<Vec<Nat>, String> {
        let (parameters, _) = self.ty().0.uncurried();
        let described = || {
            let (names, spelling) = (
                self.module().argument_names(self.entry()),
                self.module().sources[0].spelling,
            );
            names
                .iter()
                .zip(&parameters)
                .map(|(name, (_, ty))| format!("`{name}: {}`", ty.text(spelling)))
                .collect::<Vec<String>>()
        };
        if values.len() > parameters.len() || values.len() < parameters.len() && !may_be_fewer {
            let expected = match parameters.len() {
                0 => "no arguments".to_owned(),
                1 => format!("1 argument, {}", described()[0]),
                count => format!("{count} arguments, {}", described().join(" and ")),
            };
            return Err(format!(
                "the program takes {expected}, but was given {}",
                values.len()
            ));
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
        lengths(
            numbers,
            self.ty()
                .0
                .uncurried()
                .0
                .into_iter()
                .map(|(_, ty)| ty.leaves()),
        )
    }

    fn module(&self) -> &Arc<Module> {
        &self.0.executable.module
    }

    fn entry(&self) -> DefId {
        self.0.executable.entries[0]
    }
}

impl fmt::Display for Compiled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spelled(Spelling::Paper).fmt(f)
    }
}

impl fmt::Debug for Compiled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compiled")
            .field("ty", self.ty())
            .finish_non_exhaustive()
    }
}
