//! The functions of a `.rs` file, loaded at run time.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use rslr_runtime::model::{Datum, Description, ModelBounds, Panic, Shape};

use super::answers::{Invocation, load, located};
use super::{Claim, ModelError};
use crate::{BigRational, Bottleneck, Compiled, Distribution, Errors, RunError, Value};

/// Translates each function in `text` that has the attribute `polytime`, or that stands in a module that has it. Errors
/// call the file `name`.
///
/// No rustc stands behind this, so borrows and mutability are not checked.
///
/// ```
/// let functions = rslr::load_rust("twice.rs", "#[rslr::polytime] fn twice(n: i8) -> i8 { n + n }")?;
/// let (program, call) = (functions[0].compiled(), functions[0].call(&["-4"])?);
/// let outcomes = call.outcomes(&program.distribution(call.arguments())?)?;
/// assert_eq!(outcomes.iter().next().unwrap().0.to_string(), "-8");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn load_rust(name: &str, text: &str) -> Result<Vec<RustFunction>, Errors> {
    let models = rslr_rust::translate_file(name, text)?;
    Ok(models
        .into_iter()
        .map(|(path, description)| RustFunction {
            file: name.into(),
            name: path,
            description,
        })
        .collect())
}

/// A function that [`load_rust`] has translated.
#[derive(Clone, Debug)]
pub struct RustFunction {
    file: String,
    name: String,
    description: Description,
}

impl RustFunction {
    /// Its path in the file, such as `stream::reservoir`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The names of its parameters, without the generator.
    pub fn parameters(&self) -> &[String] {
        &self.description.names
    }

    /// Its worst-case cost.
    pub fn bounds(&self) -> &ModelBounds {
        &self.description.bounds
    }

    /// Its model, as the text of a `.rslr` file.
    pub fn text(&self) -> &str {
        &self.description.text
    }

    /// Loads its model.
    pub fn compiled(&self) -> Compiled {
        load(&self.description)
    }

    /// A `bottleneck` of its [loaded model](Self::compiled), with the line and the names of the Rust.
    ///
    /// ```
    /// let text = "#[rslr::polytime]\nfn odd(rng: &mut impl rand::Rng) -> u32 {\nlet word: u32 = rng.random();\nword.count_ones() }";
    /// let (function, mut found) = (&rslr::load_rust("odd.rs", text)?[0], None);
    /// let limits = rslr::Limits::new().states(100).on_refusal(|bottleneck| found = Some(function.locate(bottleneck)));
    /// assert!(function.compiled().distribution_within((), limits).is_err());
    /// assert!(found.unwrap().to_string().contains("odd.rs:3, where `word` has 4294967296 values"));
    /// # Ok::<(), rslr::Errors>(())
    /// ```
    pub fn locate(&self, bottleneck: Bottleneck) -> Bottleneck {
        located(&self.description, &self.file, bottleneck)
    }

    /// The function as a [`Claim`], whose witnesses and results are text.
    ///
    /// ```
    /// let functions = rslr::load_rust("twice.rs", "#[rslr::polytime] fn twice(n: i8) -> i8 { n + n }")?;
    /// assert_eq!(functions[0].claim().panics()?.witness.unwrap().arguments, ["64"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn claim(&self) -> Claim<'_, Vec<String>, String> {
        fn text(shape: &Shape, datum: &Datum) -> String {
            format!("{:?}", shape.show(datum))
        }
        Claim::new(
            &self.description,
            |shapes, all| {
                shapes
                    .iter()
                    .zip(&all)
                    .map(|(shape, datum)| text(shape, datum))
                    .collect()
            },
            text,
        )
    }

    fn parsed(&self, arguments: &[impl AsRef<str>]) -> Result<Vec<Datum>, RunError> {
        let shapes = &self.description.parameters;
        if arguments.len() != shapes.len() {
            return Err(RunError::Arguments(format!(
                "`{}` takes {} argument{}, and was given {}",
                self.name,
                shapes.len(),
                if shapes.len() == 1 { "" } else { "s" },
                arguments.len()
            )));
        }
        let parsed = arguments
            .iter()
            .zip(shapes)
            .map(|(text, shape)| rslr_rust::parse_argument(text.as_ref(), shape));
        parsed
            .zip(1..)
            .map(|(datum, place)| {
                datum.map_err(|cause| RunError::Arguments(format!("argument {place}: {cause}")))
            })
            .collect()
    }

    /// The value of each size of its [bounds](Self::bounds), for these arguments.
    pub fn sizes(&self, arguments: &[impl AsRef<str>]) -> Result<Vec<u128>, RunError> {
        Ok(self.description.measure(&self.parsed(arguments)?))
    }

    /// A call on these arguments, which are written with Rust's literals and constructors.
    pub fn call(&self, arguments: &[impl AsRef<str>]) -> Result<RustCall<'_>, RunError> {
        Invocation::new(&self.description, &self.parsed(arguments)?).map(RustCall)
    }
}

impl<'f> From<&'f RustFunction> for Claim<'f, Vec<String>, String> {
    fn from(function: &'f RustFunction) -> Self {
        function.claim()
    }
}

/// Arguments for a [`RustFunction`]. It translates them for the model, and the model's results back.
#[derive(Debug)]
pub struct RustCall<'f>(Invocation<'f>);

impl<'f> RustCall<'f> {
    /// The arguments for the model.
    pub fn arguments(&self) -> Vec<Value> {
        self.0.arguments()
    }

    /// What one of the model's results stands for.
    pub fn outcome(&self, result: &Value) -> Result<RustOutcome<'f>, ModelError> {
        Ok(RustOutcome {
            outcome: self.0.outcome(result)?,
            shape: &self.0.description.result,
        })
    }

    /// What the model's results stand for.
    pub fn outcomes(
        &self,
        results: &Distribution<Value>,
    ) -> Result<Distribution<RustOutcome<'f>>, ModelError> {
        self.0.outcomes(results.clone(), |outcome| RustOutcome {
            outcome,
            shape: &self.0.description.result,
        })
    }
}

/// A result or a panic of a [`RustFunction`]. A result prints as its derived `Debug` does.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct RustOutcome<'f> {
    outcome: Result<Datum, Panic>,
    shape: &'f Shape,
}

impl RustOutcome<'_> {
    /// The panic, if it is one.
    pub fn panic(&self) -> Option<&Panic> {
        self.outcome.as_ref().err()
    }

    /// The result, if it is an integer.
    pub fn integer(&self) -> Option<BigRational> {
        let number = self
            .outcome
            .as_ref()
            .ok()
            .filter(|_| {
                matches!(
                    self.shape,
                    Shape::Signed(_) | Shape::Unsigned(_) | Shape::Big
                )
            })?
            .number();
        Some(BigRational::from_integer(
            number.to_str_radix(10).parse().ok()?,
        ))
    }
}

impl fmt::Display for RustOutcome<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.outcome {
            Ok(datum) => write!(f, "{:?}", self.shape.show(datum)),
            Err(panic) => panic.fmt(f),
        }
    }
}

impl fmt::Debug for RustOutcome<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
